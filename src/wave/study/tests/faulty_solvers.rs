//! The bundled studies must fail a wrong solver by its rates alone. Probe runs use the wrong solver too.

use std::time::Duration;

use super::hurried::{Hurried, Refined};
use super::*;
use crate::rates::Verdict;
use crate::study::tune::Tuner;
use crate::suite::{Folders, Mode};
use crate::wave::solver::faults::Fault;

fn faulty(fault: Fault) -> Arc<Wave> {
    Arc::new(Wave { fault: Some(fault), ..Wave::new() })
}

/// Runs one series of a bundled study with a fault.
fn judged(fault: Fault, name: &str, label: &str) -> Results {
    let document = Document::read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("studies/{name}.toml"))).unwrap();
    let mut study = Study::new(&document, faulty(fault), &Meshes::default()).unwrap();
    let solver = study.solver.clone();
    study.cases.retain(|case| solver.label(case).0 == label);
    run_plan(&Plan::one(study).unwrap()).unwrap()
}

#[test]
fn faults_that_lower_a_rate_are_below_once_a_hurried_study_is_tuned() {
    let count = std::env::var("DGVEM_FAULTS").map_or(2, |count| count.parse().unwrap());
    type Applies = fn(&Hurried) -> bool;
    let faults: [(Fault, Applies); 3] = [
        (Fault::DegreeInTimeOneShort, |study| study.refined == Refined::Dt && study.r > 1),
        (Fault::LoadOneSlabLate, |study| study.refined == Refined::Dt && study.r > 1),
        (Fault::LoadProjectedOntoConstants, |study| study.refined == Refined::H && study.k > 2),
    ];
    for (fault, lowers_the_rate) in faults {
        let mut verdicts = Vec::new();
        for study in (1000..).map(Hurried::new).filter(lowers_the_rate).take(count) {
            let runner = Arc::new(Runner::new(None, Cache::default().remembering()).unwrap());
            let tuner = Tuner { solver: faulty(fault), runner, budget: Duration::from_secs(60) };
            let tuned =
                tuner.tune(Document::parse(&study.text(""), Path::new("hurried.toml")).unwrap(), &|_| ()).unwrap();
            verdicts.push(tuned.results.series[0].rates[0].judgement.verdict);
        }
        println!("{fault:?}: {verdicts:?}");
        assert!(verdicts.iter().all(|verdict| *verdict == Verdict::Below), "{fault:?}: {verdicts:?}");
    }
}

macro_rules! caught {
    ($($test:ident: $fault:ident by $study:literal, $series:literal;)+) => {$(
        #[test]
        fn $test() {
            let results = judged(Fault::$fault, $study, $series);
            assert!(!results.passed(), "{}", crate::report::terminal(&results, false));
        }
    )+};
}

caught! {
    damping_dropped_from_the_matrix_is_caught: DampingDropped by "time", "r = 2";
    damping_taken_at_one_point_is_caught: DampingTakenAtTheCentre by "damping", "k = 2";
    a_missing_velocity_jump_is_caught: NoVelocityJump by "time", "r = 2";
    a_degree_too_few_in_time_is_caught: DegreeInTimeOneShort by "time", "r = 2";
    a_load_sampled_once_per_slab_is_caught: LoadSampledOncePerSlab by "time", "r = 3";
    a_load_one_slab_late_is_caught: LoadOneSlabLate by "time", "r = 2";
    a_load_projected_onto_constants_is_caught: LoadProjectedOntoConstants by "nonconvex", "k = 3";
    a_forcing_off_by_a_thousandth_is_caught: ForcingOffByAThousandth by "time", "r = 3";
    late_boundary_values_are_caught: BoundaryValuesOneSlabLate by "wave-time", "r = 2";
    an_ignored_initial_velocity_is_caught: InitialVelocityIgnored by "wave-time", "r = 2";
    an_ignored_initial_displacement_is_caught: InitialDisplacementIgnored by "wave-time", "r = 2";
    reversed_edge_unknowns_are_caught: EdgeUnknownsReversed by "nonconvex", "k = 3";
}

#[test]
fn a_study_that_starts_from_rest_is_blind_to_the_initial_velocity() {
    assert!(judged(Fault::InitialVelocityIgnored, "time", "r = 2").passed());
}

#[test]
fn a_doubled_stabilisation_keeps_the_rates_and_is_caught_by_the_golden_files() {
    let folder = tempfile::tempdir().unwrap();
    let folders = Folders::new(&folder.path().join("reports"), &folder.path().join("golden")).unwrap();
    folders.publish(&judged(Fault::None, "nonconvex", "k = 1"), Mode::Bless).unwrap();
    let results = judged(Fault::StabilisationDoubled, "nonconvex", "k = 1");
    assert!(results.passed());
    let differences = folders.publish(&results, Mode::Check { require_golden: true }).unwrap().golden.differences;
    assert!(
        differences.iter().any(|difference| difference.file == "errors.csv" && difference.message.contains("triple"))
    );
}
