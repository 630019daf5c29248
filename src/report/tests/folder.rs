use super::*;

fn lines(table: crate::error::Result<Vec<u8>>) -> Vec<String> {
    String::from_utf8(table.unwrap()).unwrap().lines().map(str::to_owned).collect()
}

#[test]
fn errors_run_by_series_then_level_and_leave_undefined_norms_empty() {
    let rows = lines(csv::errors(&study("time")));
    let header = "series,level,mesh,h,dofs,r,dt,triple,unmeasured,l2";
    assert_eq!((rows[0].as_str(), rows.len()), (header, 9));
    // The diameter of a square of side 1/4 is 0.35355339059327376.
    let expected = "k = 2,1,squares:4,0.353553390593,9,,0.25,6.25000000000e-2,,7.81250000000e-3";
    assert_eq!(rows[6], expected);
}

#[test]
fn rates_have_a_row_for_each_series_and_norm() {
    let expected = [
        "series,norm,variable,predicted,observed,uncertainty,levels,verdict,reason",
        "k = 1,triple,dt,1.0,1.0000000000,0.0000000000,1 2 3,match,as predicted.",
        "k = 2,triple,dt,3.0,2.0000000000,0.0000000000,1 2 3,below,\"expected 3, but found 2.00. Declare the regularity.\"",
    ];
    assert_eq!(lines(csv::rates(&failing("time"))), expected);
}

#[test]
fn the_reference_comes_last_among_the_receivers_and_is_no_row_of_errors() {
    let results = observed("wave");
    let rows = lines(csv::receivers(&results));
    assert_eq!(rows[..2], ["series,level,receiver,t,u", "k = 1,0,0,0.0,0.00000000000e0"]);
    assert_eq!(rows[6..], ["reference,0,0,1.0,5.00000000000e-1"]);
    assert_eq!(lines(csv::errors(&results)).len(), 3);
    assert_eq!(lines(csv::receiver_errors(&results))[1], "k = 2,0,0,3.40000000000e-2");
}

#[test]
fn a_rerun_removes_its_own_stale_files_and_no_others() {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("wave");
    let written = publish(&observed("wave"), &check(GoldenStatus::Matches), root.path());
    let tables = ["errors.csv", "rates.csv", "receivers.csv", "receiver_errors.csv", "energy.csv"];
    assert_eq!(
        written.golden,
        [&tables[..], &["convergence.png", "receivers.png", "snapshots.png", "energy.png"]].concat()
    );
    assert!(folder.join("cost.png").exists());

    let collection = read(&folder, "reference.pvd");
    let collection = roxmltree::Document::parse(&collection).unwrap();
    let listed = collection.descendants().filter_map(|node| node.attribute("timestep").zip(node.attribute("file")));
    let found: Vec<&str> = listed.filter(|(_, file)| folder.join(file).exists()).map(|(time, _)| time).collect();
    assert_eq!(found, ["0.5", "1"]);

    fs::write(folder.join("mine.png"), "").unwrap();
    fs::write(root.path().join("outside"), "").unwrap();
    fs::write(folder.join(".written"), read(&folder, ".written") + "../outside\n").unwrap();
    write_study(&study("wave"), &folder).unwrap();
    let mut left: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    left.sort();
    let expected = ".written convergence.png convergence.svg errors.csv errors.tex meshes.png mine.png rates.csv";
    assert_eq!(left.join(" ".as_ref()), expected);
    assert!(root.path().join("outside").exists());
}

#[test]
fn the_terminal_shows_pair_rates_and_says_what_to_do() {
    let text = terminal(&failing("time"), false);
    let rows: Vec<String> = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(rows[1], "series level h dt dofs triple rate");
    assert_eq!(rows[6..8], ["k = 2 0 0.707 1/2 1 2.50e-01*", "1 0.354 1/4 9 6.25e-02 2.00"]);
    assert!(
        text.ends_with(
            "FAIL  time  k = 2  triple  below: expected 3, but found 2.00.\n      Declare the regularity.\n"
        )
    );
    assert!(!text.contains('\x1b') && terminal(&failing("time"), true).contains("\x1b[1;31mFAIL\x1b[0m"));
    assert!(terminal(&observed("wave"), false).contains("3.40%"));
}

#[test]
fn pair_rates_follow_the_predicted_law_and_skip_round_off() {
    let mut results = study("order");
    results.refined.as_mut().unwrap().variable = Variable::R;
    cases_mut(&mut results).for_each(|case| case.x = case.x.map(f64::recip));
    set_error(&mut results.series[1].levels[3], "triple", ROUND_OFF, ROUND_OFF);
    let table = table::Table::of_errors(&results, &[&norm("triple")], table::Notation::Plain);
    let rates: Vec<&str> = table.groups[1].iter().map(|row| row.last().unwrap().as_str()).collect();
    assert_eq!(rates, ["", "2.00", "2.00", ""]);
}

#[test]
fn a_note_is_shown_once_with_the_runs_that_it_concerns() {
    let mut results = study("time");
    cases_mut(&mut results).for_each(|case| case.measurement.notes.push("single precision".into()));
    results.series[1].levels[2].measurement.notes.push("not converged".into());
    assert_eq!(runs::notes(&results), ["single precision", "k = 2, Δt = 1/8: not converged"]);
    assert!(terminal(&results, false).contains("\n  Note: single precision\n"));
}
