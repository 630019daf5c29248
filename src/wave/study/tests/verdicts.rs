//! Predictions, and the verdicts on real runs.

use super::*;
use crate::rates::{Judgement, Prediction, Variable, Verdict};
use crate::wave::solver::Norm;

fn judgement(text: &str) -> Judgement {
    run(text).unwrap().series[0].rates[0].judgement.clone()
}

const MESHES: &str = r#"mesh = ["squares:2", "squares:4", "squares:8"]"#;

#[test]
fn predictions_follow_the_theory() {
    use Prediction::{Algebraic, Exponential};
    let in_time = r#"[refine]; steps = [2, 4, 8]; [fixed]; mesh = "squares:2"; k = 2"#;
    let in_space = format!("[fixed]; k = 3; r = 2; [refine]; {MESHES}");
    let in_degree = r#"[fixed]; mesh = "squares:2"; steps = 2; [refine]; k = [1, 2, 3]; r = [1, 2, 3]"#;
    let cases = [
        (format!("{in_time}; r = 3"), Norm::Triple, Variable::Dt, Algebraic(2.5)),
        (format!("{in_time}; scheme = 'newmark'"), Norm::L2Final, Variable::Dt, Algebraic(2.0)),
        (format!("regularity.time = 2.75; {in_time}; r = 4"), Norm::Triple, Variable::Dt, Algebraic(1.25)),
        (format!("regularity.time = 2.75; {in_time}; r = 4; grading = 2"), Norm::Triple, Variable::Dt, Algebraic(2.5)),
        (format!("regularity.time = 2.75; {in_time}; r = 4; grading = 4"), Norm::Triple, Variable::Dt, Algebraic(3.5)),
        (format!("{in_time}; r = 3; [check]; expect = '7/4'"), Norm::Triple, Variable::Dt, Algebraic(1.75)),
        (format!("{in_space}; steps = [4, 4, 4]"), Norm::H1Final, Variable::H, Algebraic(3.0)),
        (format!("{in_space}; steps = [4, 4, 4]"), Norm::L2Final, Variable::H, Algebraic(4.0)),
        (format!("regularity.space = 2.5; {in_space}; steps = [4, 4, 4]"), Norm::Triple, Variable::H, Algebraic(1.5)),
        (format!("{in_space}; steps = [2, 4, 8]"), Norm::Triple, Variable::H, Algebraic(1.5)),
        (format!("{in_space}; steps = [2, 6, 16]"), Norm::Triple, Variable::H, Algebraic(2.25)),
        (format!("{in_space}; steps = [2, 16, 128]"), Norm::Triple, Variable::H, Algebraic(3.0)),
        (
            format!("[fixed]; k = 2; steps = 2; [refine]; {MESHES}; r = [2, 3, 4]"),
            Norm::Triple,
            Variable::H,
            Algebraic(2.0),
        ),
        (in_degree.to_owned(), Norm::Triple, Variable::K, Exponential),
        (format!("regularity.time = 5; {in_degree}"), Norm::Triple, Variable::K, Algebraic(2.0)),
        (format!("regularity = {{ time = inf, space = 2.5 }}; {in_degree}"), Norm::Triple, Variable::K, Algebraic(1.5)),
    ];
    for (rest, norm, variable, prediction) in cases {
        let plan = plan(&paper(&rest)).unwrap();
        let expectation = plan.study.expectation(norm.name(), &plan.study.cases).unwrap();
        assert_eq!(
            (plan.outline.refined.unwrap().variable, expectation.prediction),
            (variable, Some(prediction)),
            "{rest}"
        );
    }
}

#[test]
fn a_solution_that_the_scheme_holds_is_exact() {
    let study =
        with_solution("(1+t)*x*(1-x)*y*(1-y)", &format!("[fixed]; k = 4; r = 2; dt = 0.25; [refine]; {MESHES}"));
    assert_eq!(judgement(&study).verdict, Verdict::Exact);
}

#[test]
fn one_or_two_levels_are_inconclusive() {
    for steps in ["[4]", "[4, 8]"] {
        let found = judgement(&paper(&format!("[fixed]; mesh = 'squares:2'; k = 2; r = 1; [refine]; steps = {steps}")));
        assert!(found.verdict == Verdict::Inconclusive && found.reason.contains("Add levels"), "{}", found.reason);
    }
}

#[test]
fn an_error_in_time_that_dominates_is_inconclusive_and_named() {
    let refine = r#"[refine]; mesh = ["voronoi:25", "voronoi:50", "voronoi:100", "voronoi:200"]"#;
    let found = judgement(&paper(&format!("[fixed]; k = 3; r = 2; dt = '1/2'; {refine}")));
    assert_eq!((found.verdict, found.passed), (Verdict::Inconclusive, false));
    assert!(found.reason.contains("r = 4 in place of 2") && found.reason.contains("time error"), "{}", found.reason);
}

#[test]
fn an_error_in_space_that_dominates_is_inconclusive_and_named() {
    let found = judgement(&paper("[fixed]; mesh = 'voronoi:20'; k = 1; r = 3; [refine]; steps = [4, 8, 16, 32]"));
    assert_eq!(found.verdict, Verdict::Inconclusive);
    assert!(found.reason.contains("k = 3 in place of 1") && found.reason.contains("space error"), "{}", found.reason);
}

#[test]
fn a_rough_solution_is_below_until_its_regularity_is_declared() {
    let rest = "[fixed]; mesh = 'squares:2'; k = 4; r = 4; [refine]; steps = [4, 8, 16, 32]";
    for (declared, verdict) in [("", Verdict::Below), ("regularity = { time = 2.75 }; ", Verdict::Match)] {
        let found = judgement(&with_solution("t^2.25 * x*(1-x)*y*(1-y)", &format!("{declared}{rest}")));
        assert_eq!(found.verdict, verdict);
        assert!((found.observed.unwrap() - 1.25).abs() < 0.02);
    }
}

#[test]
fn dg_tends_to_the_semi_discrete_solution_at_beta_minus_three_halves() {
    // On so coarse a mesh the error in space is thousands of times larger than the finest one here.
    let rest = "[fixed]; mesh = 'voronoi:10'; k = 1; [series]; r = [1, 2, 3]; [refine]; steps = [16, 32, 64, 128, 256]";
    let results =
        run(&paper(&format!("{rest}; [reference]; scheme = 'modal'; [check]; norms = ['triple', 'triple_discrete']")))
            .unwrap();
    for (series, rate) in results.series.iter().zip([0.5, 1.5, 2.5]) {
        assert_eq!(series.rates.len(), 2);
        for found in series.rates.iter().map(|rate| &rate.judgement) {
            assert!(
                found.verdict == Verdict::Match && (found.observed.unwrap() - rate).abs() < 0.1,
                "{}",
                found.reason
            );
        }
    }
}

#[test]
fn norms_that_newmark_does_not_define_are_empty_and_not_judged() {
    let rest = "[fixed]; mesh = 'squares:2'; k = 4; r = 2; [series]; scheme = ['newmark', 'dg']; [refine]; steps = [8, 16, 32]";
    let results =
        run(&with_solution("sin(t^2) * x*y", &format!("{rest}; [check]; norms = ['triple', 'l2_final']"))).unwrap();
    let judged =
        |series: &crate::results::Series| series.rates.iter().map(|rate| rate.norm.clone()).collect::<Vec<_>>();
    assert_eq!(results.series.iter().map(judged).collect::<Vec<_>>(), [vec!["l2_final"], vec!["triple", "l2_final"]]);
    assert_eq!(
        results.series[0].levels[0].measurement.norms().collect::<Vec<_>>(),
        ["energy_final", "h1_final", "l2_final"]
    );
}

#[test]
fn golden_files_catch_a_change_of_1e_minus_5_in_any_error_of_a_real_run() {
    use crate::golden::GoldenFolder;
    use crate::report::{floors, write_study};
    let (folder, mut results) = (
        tempfile::tempdir().unwrap(),
        run(&paper(&format!("[fixed]; k = 4; r = 5; dt = 0.25; [refine]; {MESHES}"))).unwrap(),
    );
    let (golden, report) = (folder.path().join("golden"), folder.path().join("report"));
    let (open, file) = (|| GoldenFolder::open(&golden).unwrap(), Path::new(""));
    open().bless(&report, &write_study(&results, &report).unwrap().golden, file, None).unwrap();
    let original = results.series[0].levels[2].measurement.clone();
    for (factor, count) in [(1.0 + 1e-9, 0), (1.0 + 1e-5, 5)] {
        results.series[0].levels[2].measurement = original.norms().fold(original.clone(), |changed, norm| {
            changed.with_error(norm, factor * original.error(norm).unwrap(), original.round_off(norm))
        });
        let written = write_study(&results, &report).unwrap();
        let comparison = open().compare(&report, &written.golden, &floors(&results)).unwrap().unwrap();
        assert_eq!(comparison.differences.len(), count, "{comparison:?}");
    }
}
