//! From unknowns and an equation to its forcing. The expected forcings were worked out on paper.

use super::*;

fn scope(definitions: &[(&str, &str)]) -> Scope {
    let mut scope = Scope::default();
    for (name, text) in definitions {
        let value = Tensor::parse_in(text, &scope).unwrap();
        scope.define_tensor(name, value);
    }
    scope
}

fn assert_forcing(definitions: &[(&str, &str)], equation: &str, expected: &str) {
    let forcing = Equation::parse_in(equation, &scope(definitions)).unwrap().forcing(None);
    let expected = Tensor::parse_in(expected, &Scope::default()).unwrap();
    assert_eq!(forcing.rank(), expected.rank(), "{equation}");
    for (derived, expected) in forcing.entries.iter().zip(&expected.entries) {
        assert_abs_diff_eq!(derived.at(PLACE), expected.at(PLACE), epsilon = 1e-12);
    }
}

#[test]
fn scalar_equations_give_their_forcing() {
    let quadratic = [("u", "x^2 + y"), ("a", "1 + x*y")];
    assert_forcing(&quadratic, "-div(a * grad(u)) + u^3", "-2 - 4*x*y - x + (x^2 + y)^3");
    assert_forcing(&quadratic, "dot([1, 2], grad(u)) - 0.1*laplacian(u) = f", "2*x + 1.8");
    assert_forcing(&[("u", "x/(1 + t)")], "d(u, t) + u*d(u, x)", "0");
    assert_forcing(&[("u", "x^2*y^2*z")], "laplacian(laplacian(u)) + d(u, x, 2, y)", "8*z + 4*y*z");
    assert_forcing(&[("u", "3*x + 4*y + x*z")], "norm(grad(u))", "sqrt((3 + z)^2 + 16 + x^2)");
}

#[test]
fn systems_give_a_forcing_per_component() {
    let flow = [("v", "curl(x^2*y^2)"), ("p", "x*y")];
    assert_forcing(&flow, "div(v)", "0");
    assert_forcing(&flow, "-laplacian(v) + grad(p)", "[-3*y, 5*x]");
    assert_forcing(&[("v", "[y, x^2]")], "grad(v)*v", "[x^2, 2*x*y]");
    let solid = [("w", "[x^2, x*y]"), ("sigma", "2*sym(grad(w)) + 3*div(w)*identity(2)")];
    assert_forcing(&solid, "-div(sigma)", "[-14, 0]");
    assert_forcing(&[("E", "[y^2, z^2, x^2]")], "curl(curl(E))", "[-2, -2, -2]");
}

#[test]
fn a_slip_adds_a_part_of_one_signed_term() {
    let equation = Equation::parse_in("-laplacian(u) +\n 2 * (u - 1) - u^2", &scope(&[("u", "x^2")])).unwrap();
    let texts: Vec<&str> = equation.terms.iter().map(|term| term.text.as_str()).collect();
    assert_eq!(texts, ["laplacian(u)", "2 * (u - 1)", "u^2"]);
    let f = |slip| equation.forcing(slip).entries[0].at([0.0, 3.0, 0.0, 0.0]);
    assert_relative_eq!(f(None), -2.0 + 16.0 - 81.0);
    assert_relative_eq!(f(Some(("u^2", 0.01))), -2.0 + 16.0 - 81.81);
}

#[test]
fn a_bad_equation_is_refused_at_its_place() {
    let cases = [
        ("u + grad(u)", 2, "this term is a vector"),
        ("-div(u)", 5, "cannot take a scalar"),
        ("grad(u)*grad(u)", 7, "dot(a, b)"),
        ("d(u, w)", 5, "unknown name `w`"),
        ("d(u, 2)", 2, "d(u, x, x)"),
        ("u_t - u", 0, "d(u, t)"),
        ("laplacian(u) = u", 13, "move every term to the left"),
        ("-lapalcian(u)", 1, "`laplacian`"),
        ("u - f", 4, "leave f out"),
        ("", 0, "missing"),
        (&"+u".repeat(201), 400, "limit of 200"),
    ];
    for (text, offset, advice) in cases {
        let error = Equation::parse_in(text, &scope(&[("u", "x*y")])).unwrap_err();
        assert_eq!(error.offset, offset, "{text}");
        assert!(error.error.to_string().contains(advice), "{text}: {}", error.error);
    }
}
