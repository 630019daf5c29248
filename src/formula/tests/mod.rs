mod equations;
mod jumps;
mod pasting;
mod tidying;

use approx::{assert_abs_diff_eq, assert_relative_eq, relative_eq};
use nalgebra::Vector3;
use proptest::prelude::*;

use super::*;
use crate::testing::{formula, seeded};

const PLACE: [f64; 4] = [0.7, 0.3, 0.45, 0.9];

#[test]
fn operators_bind_as_in_mathematics() {
    let cases = [
        ("-3^2", -9.0),
        ("2^3^2", 512.0),
        ("1/2", 0.5),
        ("4^(1/2)", 2.0),
        ("x**2", 0.09),
        ("2^-1", 0.5),
        ("8/4/2", 1.0),
        ("8-4-2", 2.0),
        ("1e-20*x^3", 2.7e-22),
        ("SIN(Pi/6) − 2·X – 1", -1.1),
        ("if(x >= 0.3, 1, 2) + if(x > 0.3, 10, 20) + if(x <= 0.3, 100, 200) + if(x < 0.3, 1000, 2000)", 2121.0),
        ("if(x < 1, 5, sqrt(-x))", 5.0),
        ("atan2(1, -1) / pi + min(1, 2) + max(10, 20)", 21.75),
    ];
    for (text, value) in cases {
        assert_relative_eq!(formula(text).at(PLACE), value, epsilon = 0.0, max_relative = 1e-14);
    }
}

#[test]
fn a_syntax_error_points_at_the_place_and_suggests_the_mend() {
    let cases = [
        ("sin(x", 3, "add a `)`"),
        ("2x", 1, "2*x"),
        ("sinn(x)", 0, "did you mean `sin`?"),
        ("x + ", 4, "missing"),
        ("0,5*x", 1, "with a point"),
        ("sin(T)", 4, "final time"),
        ("x)", 1, "closes nothing"),
        ("if(x, 1, 2)", 3, "a < b"),
        ("min(x)", 5, "another argument"),
        ("1e999", 0, "finite"),
        ("x²", 1, "x^2"),
    ];
    for (text, offset, advice) in cases {
        let error = Formula::parse(text).unwrap_err();
        assert_eq!(error.offset, offset, "{text}");
        assert!(error.error.to_string().contains(advice), "{text}: {}", error.error);
    }
}

#[test]
fn limits_are_enforced_and_formulas_within_them_work() {
    let nested = |depth| format!("{}x{}", "sin(".repeat(depth), ")".repeat(depth));
    assert!(Formula::parse(&nested(201)).unwrap_err().error.to_string().contains("limit of 200"));
    assert!(Formula::parse(&"-".repeat(50_000)).unwrap_err().error.to_string().contains("limit of 200"));
    assert!(Formula::parse(&"x+".repeat(50_001)).unwrap_err().error.to_string().contains("limit of 100000"));
    let curvature = formula(&nested(200)).derivative(Coordinate::X).derivative(Coordinate::X);
    assert!(curvature.at(PLACE).is_finite() && curvature.to_string().ends_with('…'));
    let long = formula(&format!("{}x", "x*".repeat(49_999)));
    assert_relative_eq!(long.derivative(Coordinate::X).at([1.0; 4]), 50_000.0);
}

#[test]
fn the_derivative_of_a_power_is_finite_at_zero() {
    let acceleration = formula("t^2.5 * x").derivative(Coordinate::T).derivative(Coordinate::T);
    assert_abs_diff_eq!(acceleration.at([0.0, 1.0, 0.0, 0.0]), 0.0);
    assert_eq!(acceleration.to_string(), "3.75*t^0.5*x");
}

#[test]
fn nan_is_never_lost() {
    for text in ["min(log(-x), 1)", "max(1, log(-x))", "if(log(-x) < 1, 1, 2)", "1^log(-x)", "log(-x) - log(-x)"] {
        assert!(formula(text).at(PLACE).is_nan(), "{text}");
    }
}

#[test]
fn a_value_that_is_not_finite_names_the_formula_and_the_point() {
    let program = Program::new([formula("x"), formula("t/(x - 0.5)").named("u", Some(3))]);
    let points = [Vector3::zeros(), Vector3::new(0.25, 1.0, 0.0)];
    let error = program.sampler(&[2.0]).sample(&Vector3::new(0.25, 0.0, 0.0), &points).unwrap_err().to_string();
    assert!(error.starts_with("line 3: u = t/(x - 0.5) is infinite at t = 2, x = 0.5, y = 1"), "{error}");
}

#[test]
fn sine_and_cosine_agree_with_the_standard_library() {
    for step in -20_000..20_000 {
        for angle in [1e-3, 0.37, 49.9, 1e4, std::f64::consts::FRAC_PI_2].map(|scale| scale * f64::from(step)) {
            assert_abs_diff_eq!(operation::Unary::Sin.apply(angle), angle.sin(), epsilon = 4e-16);
            assert_abs_diff_eq!(operation::Unary::Cos.apply(angle), angle.cos(), epsilon = 4e-16);
        }
    }
}

#[test]
fn products_switches_and_plane_waves_separate_but_a_moving_front_does_not() {
    let terms = |text| formula(text).separated().map(|terms| terms.len());
    assert_eq!(terms("sin(t^2)*sin(pi*x)*sin(pi*y)"), Some(1));
    assert_eq!(terms("if(t < 0.1, 0, exp(x))"), Some(2));
    assert_eq!(terms("(t*x)^2/(exp(t)*y) - t*y"), Some(2));
    assert_eq!(terms("sin(t + x)"), Some(2));
    assert_eq!(terms("cos(2*pi*(x*y - 3*t) + 1)"), Some(2));
    assert_eq!(terms("sin(t*x + y)"), None);
    assert_eq!(terms("if(x < t, 0, 1)"), None);
}

/// Formulas that are finite everywhere. Those with `kinks` are only piecewise smooth.
fn formulas(kinks: bool) -> impl Strategy<Value = String> {
    let mut shapes = vec![
        "(A + B)",
        "(A - B)",
        "A*B",
        "-A",
        "A/(2 + (B)^2)",
        "sin(A)",
        "cos(A)",
        "tan(sin(A))",
        "exp(cos(A))",
        "log(1 + (A)^2)",
        "sqrt(2 + sin(A))",
        "sinh(sin(A))",
        "cosh(sin(A))",
        "tanh(A)",
        "atan(A)",
        "(A)^3",
        "(2 + sin(A))^cos(B)",
        "atan2(A, 2 + sin(B))",
        "abs(sin(A) - 2)",
        "min(sin(A), 2 + (B)^2)",
        "max(sin(A), 2 + (B)^2)",
    ];
    if kinks {
        shapes.extend(["if(t < 0.5, A, B)", "if(x < y, A, B)", "if(A <= B, x, t)"]);
    }
    let leaves =
        prop::sample::select(vec!["t", "x", "y", "z", "t", "x", "pi", "0.5", "2", "0", "1"]).prop_map(String::from);
    leaves.prop_recursive(3, 16, 2, move |inner| {
        (prop::sample::select(shapes.clone()), inner.clone(), inner)
            .prop_map(|(shape, a, b)| shape.replace('A', &a).replace('B', &b))
    })
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_text_makes_the_parser_panic(text in r"(sin|if|min|[xtT0-9.eE(),<=^*/+ -]|\PC){0,20}") {
        match Formula::parse(&text) {
            Ok(parsed) => prop_assert!(!parsed.derivative(Coordinate::X).to_string().is_empty()),
            Err(error) => prop_assert!(text.is_char_boundary(error.offset)),
        }
    }

    #[test]
    fn derivatives_agree_with_finite_differences(text in formulas(false), axis in 0..4usize) {
        let (parsed, step) = (formula(&text), 1e-5);
        let moved = |by: f64| parsed.at(std::array::from_fn(|i| PLACE[i] + if i == axis { by } else { 0.0 }));
        let quotient = (moved(step) - moved(-step)) / (2.0 * step);
        let slope = parsed.derivative(Coordinate::ALL[axis]).at(PLACE);
        let epsilon = 1e-5 * (1.0 + moved(0.0).abs());
        prop_assert!(relative_eq!(slope, quotient, epsilon = epsilon, max_relative = 1e-5), "{slope} {quotient}");
    }

    #[test]
    fn printing_separating_and_batching_keep_the_value(text in formulas(true)) {
        let parsed = formula(&text);
        let same = |value: f64| relative_eq!(value, parsed.at(PLACE), epsilon = 1e-9, max_relative = 1e-9);
        prop_assert!(same(formula(&parsed.to_string()).at(PLACE)), "{parsed}");
        if let Some(terms) = parsed.separated() {
            let [t, x, y, z] = PLACE;
            prop_assert!(same(terms.iter().map(|(time, space)| time.at([t, 9.0, 9.0, 9.0]) * space.at([9.0, x, y, z])).sum()));
        }
        let mut points = vec![Vector3::zeros(); 130];
        points.push(Vector3::from_column_slice(&PLACE[1..]));
        let program = Program::new([Formula::number(1.0), parsed.clone()]);
        prop_assert!(same(program.sampler(&[0.1, PLACE[0]]).sample(&Vector3::zeros(), &points).unwrap()[(130, 3)]));
    }
}
