//! Studies of a solver that says nothing of itself.

use approx::assert_relative_eq;

use super::*;
use crate::error::{Error, ErrorKind};
use crate::rates::Prediction;

const LEVELS: &str = "[refine]; n = [4, 8, 16]; [check]; h = '1/n'";

#[test]
fn the_expected_rate_is_a_formula_in_the_parameters_of_each_series() {
    let text = format!("[series]; p = [1, 3]; {LEVELS}; expect = {{ L2 = 'p + 1' }}");
    let results = run(&text, |case| Ok(case.number("n")?.powf(-1.0 - case.number("p")?))).unwrap();
    let predicted: Vec<_> = results.series.iter().map(|series| series.rates[0].judgement.prediction).collect();
    assert_eq!(predicted, [2.0, 4.0].map(|rate| Some(Prediction::Algebraic(rate))));
    assert!(results.passed());
    let columns: Vec<_> = results.columns.iter().map(|column| column.name.clone().unwrap()).collect();
    assert_eq!(columns, ["p", "n", "h"]);
}

#[test]
fn the_step_follows_from_dt_steps_or_the_mesh() {
    let steps = |text: &str| {
        let plan = plan(&format!("{text}; [check]; expect = 1"), second_order).unwrap();
        plan.study.cases.iter().map(|case| plan.x(case).unwrap().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(steps("[refine]; dt = [0.5, '1/4']"), [0.5, 0.25]);
    assert_eq!(steps("[problem]; T = 2; [refine]; steps = [4, 8]"), [0.5, 0.25]);
}

#[test]
fn functions_follow_from_the_solution_and_the_equation() {
    let text = "[problem]; u = 't * x^3'; equation = 'd(u, t) - a * laplacian(u)'; [define]; a = '1 + u'";
    let case = plan(text, second_order).unwrap().study.cases.remove(0);
    let at = |name| case.function(name).unwrap().at(2.0, 0.0, 0.0, 0.5);
    // At x = 2 and t = 1/2: u = 4, u_t = 8, u_x = 6, u_xx = 6.
    assert_relative_eq!([at("u"), at("u_t"), at("u_x"), at("a"), at("f")][..], [4.0, 8.0, 6.0, 5.0, 8.0 - 30.0][..]);
    assert_eq!(case.function("g").unwrap_err().kind(), &ErrorKind::Missing { name: "g".into() });
}

#[test]
fn a_mistake_has_its_kind_its_line_and_its_value() {
    let bad_value = |name: &str, value: &str| ErrorKind::BadValue { name: name.into(), value: value.into() };
    let cases = [
        (format!("[fixed]; q = 1; {LEVELS}"), 2, ErrorKind::UnknownName { name: "q".into() }),
        (format!("{LEVELS}; expect = 'n'"), 5, bad_value("expect", "n")),
        (format!("{LEVELS}; expect = -1"), 5, bad_value("expect", "-1")),
        (format!("{LEVELS}; expect = {{ h1 = 1 }}"), 2, ErrorKind::Missing { name: "h1".into() }),
        (format!("{LEVELS}; expect = 2; tighten = {{ n = '2*n' }}"), 6, bad_value("n", "2*n")),
        ("[problem]; u = 'x'; equation = 'div(u'".to_owned(), 3, ErrorKind::Syntax { text: "div(u".into() }),
        ("[refine]; n = [4, 8, 16]; [check]; expect = 2".to_owned(), 2, ErrorKind::Other),
        (LEVELS.to_owned(), 2, ErrorKind::Other),
    ];
    for (text, line, kind) in cases {
        let error = run(&text, second_order).unwrap_err();
        assert_eq!(
            (error.file(), error.line(), error.kind()),
            (Some(Path::new("demo.toml")), Some(line), &kind),
            "{error}"
        );
    }
}

#[test]
fn a_solver_that_gives_up_is_named_with_its_case() {
    let solve = |case: &Case| if case.whole("n")? == 8 { Err(Error::new("no convergence")) } else { Ok(1.0) };
    let error = run(&format!("{LEVELS}; expect = 2"), solve).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Solver { case: "n = 8".into() });
    assert_eq!(error.to_string(), "demo.toml:2: at n = 8: no convergence");
}

#[test]
fn nan_fails_even_where_no_rate_is_judged() {
    assert!(!run("[fixed]; n = 4", |_| Ok(f64::NAN)).unwrap().passed());
    assert!(run("[fixed]; n = 4", |_| Ok(1.0)).unwrap().passed());
}

#[test]
fn a_probe_that_could_not_run_says_so_and_accuses_nobody() {
    let text = "[fixed]; steps = 10; [refine]; n = [4, 8, 16, 32]; [check]; h = '1/n'; expect = 2";
    let first_order = |case: &Case| Ok(1.0 / case.number("n")?);
    assert_eq!(verdict(&run(text, first_order).unwrap()), Verdict::Below);
    let fragile =
        |case: &Case| if case.whole("steps")? > 10 { Err(Error::new("no room")) } else { Ok(1.0 / case.number("n")?) };
    let judgement = run(text, fragile).unwrap().series.remove(0).rates.remove(0).judgement;
    assert_eq!(judgement.verdict, Verdict::Inconclusive);
    assert!(judgement.reason.contains("steps = 40 in place of 10 could not run"), "{}", judgement.reason);
}
