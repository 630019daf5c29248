//! The cache, shards, and references.

use std::sync::atomic::{AtomicBool, Ordering};

use super::*;
use crate::study::Shard;

/// The errors of a study's cases, and whether anything had to be solved.
fn with_cache(plan: &Plan, folder: &Path, build: &str) -> (Vec<Option<f64>>, bool) {
    let (runner, solved) =
        (Runner::new(Some(1), Cache::for_build(folder, build.as_bytes()).unwrap()).unwrap(), AtomicBool::new(false));
    let outcomes = runner.solve(&[plan], &|_| solved.store(true, Ordering::Relaxed)).remove(0).unwrap();
    (outcomes.into_iter().map(|outcome| outcome.error("triple")).collect(), solved.into_inner())
}

#[test]
fn the_cache_is_used_only_when_nothing_that_matters_has_changed() {
    let folder = tempfile::tempdir().unwrap();
    let (cache, mesh) = (folder.path().join("cache"), folder.path().join("mesh.off"));
    let write_mesh = |x: f64| {
        std::fs::write(&mesh, format!("OFF\n4 2 0\n0 0 0\n1 0 0\n{x} 1 0\n0 1 0\n3 0 1 2\n3 0 2 3\n")).unwrap()
    };
    let text = paper("nu = 1; T = 1; [fixed]; mesh = 'mesh.off'; k = 2; r = 2; steps = 2");
    let solve = |text: &str, build| {
        with_cache(&Plan::one(parse_at(text, &folder.path().join("demo.toml")).unwrap()).unwrap(), &cache, build)
    };
    write_mesh(1.0);
    let (errors, solved) = solve(&text, "one build");
    assert!(solved);
    assert_eq!(solve(&format!("title = 'Renamed'\n{text}"), "one build"), (errors.clone(), false));

    for damage in [
        |text: String| text[..text.len() / 2].to_owned(),
        |text: String| text.replace("\"unknowns\":3", "\"unknowns\":4"),
    ] {
        let entry = std::fs::read_dir(&cache).unwrap().next().unwrap().unwrap().path();
        std::fs::write(&entry, damage(std::fs::read_to_string(&entry).unwrap())).unwrap();
        assert_eq!(solve(&text, "one build"), (errors.clone(), true));
    }

    assert!(solve(&text, "another build").1);
    let changes = [
        ("t^2", "t^3"),
        ("nu = 1", "nu = 2"),
        ("T = 1", "T = 2"),
        ("k = 2", "k = 3"),
        ("r = 2", "r = 3"),
        ("steps = 2", "steps = 3"),
    ];
    let additions =
        ["grading = 2", "scheme = 'newmark'", "solve = 'coupled'", "[output]\nenergy = true", "[output]\ncost = true"];
    for changed in changes
        .map(|(old, new)| text.replace(old, new))
        .into_iter()
        .chain(additions.map(|line| format!("{text}{line}")))
    {
        assert!(solve(&changed, "one build").1, "{changed}");
    }
    write_mesh(1.001);
    assert!(solve(&text, "one build").1);
}

#[test]
fn shards_together_solve_every_case_once() {
    let folder = tempfile::tempdir().unwrap();
    let plan =
        plan(&paper("[fixed]; mesh = 'squares:3'; r = 2; [series]; k = [1, 2]; [refine]; steps = [2, 4, 8]")).unwrap();
    let runner = Runner::new(Some(1), Cache::for_build(folder.path(), b"build").unwrap()).unwrap();
    let counts = [0, 1, 2, 3].map(|index| runner.solve_shard(&[&plan], Shard { index, count: 4 }, &|_| ()).unwrap());
    assert!(counts.iter().sum::<usize>() == 6 && !counts.contains(&0), "{counts:?}");
    assert!(!with_cache(&plan, folder.path(), "build").1);
}

#[test]
fn receiver_errors_are_relative_to_the_peak_at_the_coarsest_slab_ends() {
    // DG(1) moves the boundary at its final speed, so x·t² becomes x·t(t + Δt), while the reference is exact.
    let steps = "steps = [2, 3, 4, 5, 6, 7, 8, 9, 10, 20]";
    let rest = format!(
        "[fixed]; mesh = 'squares:1'; k = 1; r = 1; [series]; {steps}; [reference]; r = 2; steps = 7; [output]; receivers = [0.5, 0.5]"
    );
    let results = run(&with_solution("x * t^2", &rest)).unwrap();
    assert_eq!(results.receiver_errors.len(), 10);
    for error in &results.receiver_errors {
        approx::assert_relative_eq!(
            error.relative,
            1.0 / f64::from([2, 3, 4, 5, 6, 7, 8, 9, 10, 20][error.series]),
            max_relative = 1e-10
        );
    }
}
