//! What sampling finds: kinks, and formulas that are the same function.

use super::*;

const SQUARE: Region = [[0.0, 1.0], [0.0, 1.0], [0.0, 1.0], [0.0, 0.0]];

fn kink(text: &str) -> Option<String> {
    formula(text).kink(&SQUARE).map(|kink| kink.to_string())
}

#[test]
fn a_jump_is_named_with_its_surface() {
    let cases = [
        ("t^2*abs(y - 0.3)", "∇u jumps across y = 0.3"),
        ("sqrt((x - 0.5)^2)", "∇u jumps across x = 0.5"),
        ("max(x, y)", "∇u jumps across x = y"),
        ("x*abs(t - 0.25)", "u_t jumps across t = 0.25"),
        ("if(x^2 + y^2 < 0.25, 1, 2)", "u jumps across x^2 + y^2 = 0.25"),
    ];
    for (text, named) in cases {
        assert_eq!(kink(text).as_deref(), Some(named), "{text}");
    }
}

#[test]
fn a_smooth_join_and_a_kink_outside_the_region_are_none() {
    for text in ["abs(y - 0.3)^3", "abs(y - 0.3)^1.5", "if(t < 0.5, 0, (t - 0.5)^2)", "abs(x - 2)", "abs(x)", "sin(x)"]
    {
        assert_eq!(kink(text), None, "{text}");
    }
}

#[test]
fn a_forcing_whose_terms_cancel_agrees_with_zero_but_a_small_slip_does_not() {
    let forcing = |frequency: &str| {
        let u = format!("cos({frequency}*pi*t)*sin(pi*x)*sin(pi*y)");
        formula(&format!("d({u}, t, t) - laplacian({u})"))
    };
    assert!(forcing("sqrt(2)").agrees_with(&formula("0"), &SQUARE));
    assert!(!forcing("sqrt(2)").agrees_with(&formula("1e-8"), &SQUARE));
    assert!(!forcing("1.414213").agrees_with(&formula("0"), &SQUARE));
    assert!(!formula("x").agrees_with(&formula("x + 0*y + log(x - 0.5)"), &SQUARE));
}
