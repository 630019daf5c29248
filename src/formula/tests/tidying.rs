//! Formulas as a person would write them.

use super::*;

#[test]
fn like_terms_are_collected_and_common_factors_stand_once() {
    let wave = |u: &str, nu: &str| format!("d({u}, t, t) + {nu}*d({u}, t) - laplacian({u})");
    let cases = [
        (wave("cos(sqrt(5)*pi*t)*sin(pi*x)*sin(2*pi*y)", "0"), "0"),
        (wave("cos(sqrt(5)*pi*t)*sin(pi*x)*sin(pi*y)", "0"), "-3*pi^2*cos(sqrt(5)*pi*t)*sin(pi*x)*sin(pi*y)"),
        (wave("cos(2*x + y - 3*t)", "1"), "3*sin(2*x + y - 3*t) - 4*cos(2*x + y - 3*t)"),
        (wave("t^2*sin(pi*x)*sin(pi*y)", "1"), "2*(1 + t + pi^2*t^2)*sin(pi*x)*sin(pi*y)"),
        ("-laplacian(x*(1 - x)*y*(1 - y))".into(), "2*(y*(1 - y) + x*(1 - x))"),
        ("x/3 + x/3".into(), "2*x/3"),
        ("d(x^0.8, x, x)".into(), "-0.16/x^1.2"),
        ("if(2 > 1, x*x, y)".into(), "x^2"),
    ];
    for (text, tidy) in cases {
        assert_eq!(formula(&text).tidied().to_string(), tidy);
    }
}

#[test]
fn roots_keep_their_signs() {
    for text in ["sqrt(x^2)", "sqrt(x*y)", "(x^2)^1.5/x", "(-x)^0.3*(-y)^0.7"] {
        let place = [0.0, -2.0, -3.0, 0.0];
        assert_relative_eq!(formula(text).tidied().at(place), formula(text).at(place), max_relative = 1e-14);
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn tidying_keeps_the_value(text in formulas(true)) {
        let original = formula(&format!("{text} + d({text}, x, t)"));
        let (value, size) = original.value_and_size(PLACE);
        let tidied = original.tidied();
        prop_assert!(relative_eq!(tidied.at(PLACE), value, epsilon = 1e-12 * (1.0 + size)), "{tidied}");
    }
}
