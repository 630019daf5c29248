//! The verdicts and `dgvem tune` on hurried studies. By default this runs a quick sample.
//!
//! `DGVEM_SEEDS=8000..8300 cargo test --test hurried -- --nocapture --test-threads 1` prints the figures of
//! `docs/verdicts.md`, and leaves the studies and what was said about them in `target/tmp/hurried`.

mod generator;

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

use generator::{ALL_NORMS, Hurried, Refined};

const QUICK_SAMPLE: Range<u64> = 2000..2012;

fn chosen_seeds() -> Option<Range<u64>> {
    let text = std::env::var("DGVEM_SEEDS").ok()?;
    let (first, end) = text.split_once("..").expect("write DGVEM_SEEDS as 0..100");
    Some(first.parse().unwrap()..end.parse().unwrap())
}

/// The quick sample tunes only plane studies. A solid one may use up the budget, and so depends on the machine's speed.
fn seeds_to_tune() -> Vec<u64> {
    match chosen_seeds() {
        Some(seeds) => seeds.collect(),
        None => QUICK_SAMPLE.filter(|&seed| !Hurried::new(seed).is_solid).collect(),
    }
}

/// A study in a file of its own.
struct Trial(PathBuf);

impl Trial {
    fn new(name: &str, text: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("hurried");
        fs::create_dir_all(&folder).unwrap();
        let file = folder.join(format!("{name}.toml"));
        fs::write(&file, text).unwrap();
        Self(file)
    }

    /// The verdict on each curve, from `run` or from `tune`.
    fn verdicts(&self, command: &str) -> Vec<String> {
        let mut program = Command::new(env!("CARGO_BIN_EXE_dgvem"));
        let output = program.current_dir(self.0.parent().unwrap()).arg(command).arg(&self.0).output().unwrap();
        let account = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        fs::write(self.0.with_extension(format!("{command}.txt")), &account).unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{}: {account}", self.0.display());
        let verdict = |line: &str| {
            let is_verdict = |word: &&str| ["match", "above", "exact", "below", "inconclusive"].contains(word);
            line.split([' ', ':']).find(is_verdict).map(str::to_owned)
        };
        let verdicts: Vec<String> = account
            .lines()
            .filter(|line| line.starts_with("PASS") || line.starts_with("FAIL"))
            .filter_map(verdict)
            .collect();
        assert!(!verdicts.is_empty(), "{account}");
        verdicts
    }
}

fn passes(verdict: &String) -> bool {
    verdict != "below" && verdict != "inconclusive"
}

fn count(verdicts: &[String], word: &str) -> usize {
    verdicts.iter().filter(|verdict| *verdict == word).count()
}

/// Runs or tunes the right solver's studies, none of which may be `below`. Returns the seeds of those that fail.
fn failures_of_the_right_solver(command: &str, seeds: &[u64]) -> Vec<u64> {
    let (mut all, mut failing, mut accused) = (Vec::new(), Vec::new(), Vec::new());
    for &seed in seeds {
        let study = Hurried::new(seed).text(ALL_NORMS);
        let verdicts = Trial::new(&format!("right-{command}-{seed}"), &study).verdicts(command);
        if !verdicts.iter().all(passes) {
            failing.push(seed);
        }
        if count(&verdicts, "below") > 0 {
            accused.push(seed);
        }
        all.extend(verdicts);
    }
    let solid = |seeds: &[u64]| seeds.iter().filter(|&&seed| Hurried::new(seed).is_solid).count();
    println!(
        "{command}: {} of {} studies fail, {} of {} in 3D",
        failing.len(),
        seeds.len(),
        solid(&failing),
        solid(seeds)
    );
    let (below, open) = (count(&all, "below"), count(&all, "inconclusive"));
    println!("{command}: of {} curves {below} are below, {open} inconclusive", all.len());
    assert!(accused.is_empty(), "a right solver is below for the seeds {accused:?}");
    failing
}

#[test]
fn the_right_solver_is_never_below_as_written() {
    let seeds: Vec<u64> = chosen_seeds().unwrap_or(QUICK_SAMPLE).collect();
    failures_of_the_right_solver("run", &seeds);
}

#[test]
fn the_right_solver_passes_after_tuning() {
    let seeds = seeds_to_tune();
    let failing = failures_of_the_right_solver("tune", &seeds);
    assert!(50 * failing.len() <= seeds.len(), "more than 2% still fail, with the seeds {failing:?}");
}

/// Tunes the studies that `spoil` makes, whose `triple` is slower than expected.
fn assert_none_passes(name: &str, spoil: impl Fn(Hurried) -> Option<String>) {
    let (mut all, mut passing) = (Vec::new(), Vec::new());
    for seed in seeds_to_tune() {
        let Some(text) = spoil(Hurried::new(seed)) else { continue };
        let verdicts = Trial::new(&format!("{name}-{seed}"), &text).verdicts("tune");
        if verdicts.iter().any(passes) {
            passing.push(seed);
        }
        all.extend(verdicts);
    }
    let (below, open) = (count(&all, "below"), count(&all, "inconclusive"));
    println!("{name}, tuned: of {} curves {} pass, {below} are below, {open} inconclusive", all.len(), passing.len());
    assert!(passing.is_empty(), "a slow curve passes for the seeds {passing:?}");
    assert!(below > open);
}

#[test]
fn a_rate_that_is_a_quarter_too_low_does_not_pass_after_tuning() {
    assert_none_passes("slow", |study| {
        let rate = match study.refined {
            // If u vanishes at 0 and at T, only its velocity counts in `triple`, which then has the rate k + 1.
            Refined::H if study.u.contains("sin(pi*t)") && !study.tables.contains("T = 0.5") => return None,
            Refined::H => study.k as f64,
            Refined::Dt => study.r as f64 - 0.5,
            Refined::K | Refined::R => return None,
        };
        Some(study.text(&format!("expect = {}", rate + 0.25)))
    });
}

#[test]
fn a_rough_solution_does_not_pass_after_tuning() {
    assert_none_passes("rough", |study| {
        // |x|^γ has the rate γ in the plane and γ + 1/2 in space. t^γ has the rate γ − 1.
        let rough = match study.refined {
            Refined::H if study.k > 1 && !study.is_solid => {
                format!("cos(t) * (x^2 + y^2)^{}", (study.k as f64 - 0.5) / 2.0)
            }
            Refined::Dt if study.r > 1 => format!("cos(x + y) * t^{}", study.r as f64 + 0.1),
            Refined::R => "cos(x + y) * t^2.5".to_owned(),
            _ => return None,
        };
        Some(Hurried { u: rough, ..study }.text(""))
    });
}
