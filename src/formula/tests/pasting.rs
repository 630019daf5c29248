//! Formulas as other languages spell them.

use super::*;

fn refusal(text: &str) -> String {
    Formula::parse(text).unwrap_err().error.to_string()
}

#[test]
fn formulas_paste_in_from_matlab_python_cpp_and_fortran() {
    let [t, x, y, z] = PLACE;
    let pi = std::f64::consts::PI;
    let cases = [
        ("x.^2.*y", x * x * y),
        ("@(x,y,t) 1./(1+x.^2) + 2.^y - 3.*t;", 1.0 / (1.0 + x * x) + y.exp2() - 3.0 * t),
        ("(x<0.5).*y + ...\n (x>=0.5).*z", y),
        ("np.exp(x) * math.pi + numpy.arctan2(y, x)", x.exp() * pi + y.atan2(x)),
        ("lambda x, y: np.where((x > 0) & (y > 1), 1, np.power(x, 2)) * np.e", x * x * 1f64.exp()),
        ("np.ones_like(x) + 2*zeros(size(x)) + sinpi(1/6) + S(1)/4 + fabsf(-y)", 1.75 + y),
        ("x if y < 0.5 else z", x),
        ("sp.Piecewise((x, t < 0.5), (sp.Rational(1, 4)*y, True))", y / 4.0),
        ("x[0]*x[1]**2", x * y * y),
        ("std::cos(M_PI*x) + std::pow(y, 2.0f) + fabs(-z);", (pi * x).cos() + y * y + z),
        ("x > 0.5 || !(y > 0.5) ? std::numbers::pi : 1.e-3", pi),
        ("1.5d0", 1.5),
        ("2.D-1*DSIN(X)**2 + 1.0_dp/3._8 + &\n & real(2, dp)", 0.2 * x.sin().powi(2) + 1.0 / 3.0 + 2.0),
        ("merge(x, y, t .gt. 0.5d0 .and. z .le. 1.)", x),
        ("sign(2.0, -x) + 2.**3", 6.0),
    ];
    for (text, value) in cases {
        assert_relative_eq!(formula(text).at(PLACE), value, max_relative = 1e-14);
    }
}

#[test]
fn what_two_languages_read_differently_is_refused() {
    assert!(refusal("x.^2.^3").contains("add the brackets"));
    assert!(refusal("x[1] + x[2]").contains("x, y and z"));
    assert!(refusal("x(1) + x(2)").contains("x, y and z"));
    assert!(refusal("ones(2)").contains("size(x)"));
    assert!(refusal("if(x == 1, 1, 2)").contains("margin"));
}

#[test]
fn each_function_has_its_tabulated_value_and_its_derivative() {
    let (x, sixth) = (0.5f64, std::f64::consts::FRAC_PI_6);
    // erf and the Bessel functions are as in Abramowitz and Stegun's tables 7.1 and 9.1.
    let cases = [
        ("pow(x, 3)", 0.125),
        ("asin(x)", sixth),
        ("acos(x)", 2.0 * sixth),
        ("asinh(x)", (x + 1.25f64.sqrt()).ln()),
        ("acosh(1 + x)", (1.5 + 1.25f64.sqrt()).ln()),
        ("atanh(x)", 3f64.ln() / 2.0),
        ("log10(200*x)", 2.0),
        ("log2(x)", -1.0),
        ("expm1(x) + log1p(x)", x.exp() - 1.0 + 1.5f64.ln()),
        ("erf(x)", 0.520_499_877_8),
        ("erfc(x)", 0.479_500_122_2),
        ("hypot(6*x, 4)", 5.0),
        ("sign(-x)*x", -0.5),
        ("cbrt(-16*x)", -2.0),
        ("sech(x)*cosh(x) + cot(x)*tan(x)", 2.0),
        ("j0(2*x)", 0.765_197_686_6),
        ("besselj(1, 2*x)", 0.440_050_585_7),
        ("scipy.special.jv(2, 2*x)", 0.114_903_484_9),
    ];
    for (text, value) in cases {
        let at = |x: f64| formula(text).at([0.0, x, 0.0, 0.0]);
        assert_abs_diff_eq!(at(x), value, epsilon = 1e-10);
        let slope = formula(text).derivative(Coordinate::X).at([0.0, x, 0.0, 0.0]);
        assert_abs_diff_eq!(slope, (at(x + 1e-6) - at(x - 1e-6)) / 2e-6, epsilon = 1e-8);
    }
}

#[test]
fn advice_never_suggests_another_function() {
    for name in
        ["sinc", "sind", "cosd", "asec", "erfi", "erfinv", "expi", "logb", "bessely", "besseli", "gamma", "floor"]
    {
        let said = refusal(&format!("{name}(x)"));
        assert!(said.contains(&format!("unknown function `{name}`")) && !said.contains("did you mean"), "{said}");
    }
    assert!(refusal("sqtr(x)").contains("did you mean `sqrt`?"));
}

#[test]
fn names_take_their_values_from_the_scope() {
    let mut scope = Scope::default();
    scope.define("lambda", formula("2*x"));
    assert_relative_eq!(Formula::parse_in("d(lambda^2, x)", &scope).unwrap().at(PLACE), 8.0 * PLACE[1]);
    assert!(Formula::parse_in("Lambda", &scope).unwrap_err().error.to_string().contains("Capitals matter"));
    assert_eq!(names_in("c*np.sin(omega*t) + d(c, x) + d"), ["c", "omega", "d"]);
    for taken in ["x", "pi", "sin", "if", "2a", "a b"] {
        assert!(Scope::check_name(taken).is_err(), "{taken}");
    }
}

#[test]
fn conditions_join_comparisons() {
    let holds = |text, x, y| Condition::parse_in(text, &Scope::default()).unwrap().holds_at(&Vector3::new(x, y, 0.0));
    assert!(holds("x > 0.999 or y < 0.001 and x < 0.5", 1.0, 1.0));
    assert!(!holds("(x > 0.999 or y < 0.001) and x < 0.5", 1.0, 1.0));
    assert!(holds("0 < x < 1", 0.5, 0.0) && !holds("0 < x < 1", 2.0, 0.0));
    assert!(!holds("not sqrt(x) > 1", -1.0, 0.0));
    assert!(Condition::parse_in("x + 1", &Scope::default()).is_err());
}
