//! Study files, good and bad.

use proptest::prelude::*;

use super::*;
use crate::wave::testing::seeded;

const FIXED: &str = r#"[fixed]; mesh = "squares:2"; k = 1; r = 1; dt = 0.5"#;

fn discretisations(study: &Study) -> Vec<super::super::Discretisation> {
    study.cases.iter().map(|case| Setup::of(case).unwrap().discretisation).collect()
}

/// The message for a study that is refused at any stage.
fn refusal(text: &str) -> String {
    run(text).err().unwrap_or_else(|| panic!("accepted:\n{text}")).to_string()
}

fn assert_refusals(cases: &[(String, usize, &str)]) {
    for (text, line, words) in cases {
        let message = refusal(text);
        assert!(
            message.starts_with(&format!("demo.toml:{line}:")) && message.contains(words),
            "{text:.300}\n{message}"
        );
    }
}

#[test]
fn series_and_levels_make_cases_in_the_order_of_their_lists() {
    let rest = r#"T = "1/2"; [fixed]; mesh = "squares:2"; [series]; k = [2, 1]; r = [3, 4]; [refine]; dt = [0.1, "1/12", 0.06]"#;
    let study = parse(&paper(rest)).unwrap();
    assert_eq!(
        study.series().map(|levels| study.solver.label(&levels[0]).0).collect::<Vec<_>>(),
        ["k = 2, r = 3", "k = 1, r = 4"]
    );
    let cases: Vec<_> =
        discretisations(&study).iter().map(|case| (case.k, case.r().unwrap(), case.stepping.slabs.count())).collect();
    assert_eq!(cases, [(2, 3, 5), (2, 3, 6), (2, 3, 9), (1, 4, 5), (1, 4, 6), (1, 4, 9)]);
}

#[test]
fn names_stand_for_numbers_and_formulas_in_any_order_and_any_table() {
    let rest = format!(
        "nu = 'c'; {FIXED}; [define]; wave = 'sin(K*x)'; K = '2*half'; half = 1.5; [series]; c = [1, 10, 'pi']"
    );
    let study = parse(&with_solution("t * wave", &rest)).unwrap();
    for (case, nu) in study.cases.iter().zip([1.0, 10.0, std::f64::consts::PI]) {
        // f = ν sin 3x + 9 t sin 3x.
        let f = Setup::of(case).unwrap().problem.forcing().at([2.0, 0.5, 0.0, 0.0]);
        approx::assert_relative_eq!(f, (nu + 18.0) * 1.5f64.sin(), max_relative = 1e-14);
    }
    assert_eq!(study.solver.label(&study.cases[2]).0, "c = pi");
    let with = |rest: &str| paper(&format!("{FIXED}; {rest}"));
    assert_refusals(&[
        (with("[define]; a = 1"), 9, "nothing uses the name `a`"),
        (with("[series]; c = [1, 2]"), 9, "unknown key `c`"),
        (paper(&format!("nu = 'a'; {FIXED}; [define]; a = 'b'; b = 'a'")), 10, "round in a circle"),
        (paper(&format!("nu = 'a'; {FIXED}; a = 1; [define]; a = 2")), 11, "given twice"),
        (with("[define]; x = 1"), 9, "a coordinate"),
    ]);
}

#[test]
fn slabs_may_have_their_own_lengths_and_degrees() {
    let study =
        parse(&paper(r#"[fixed]; mesh = "squares:2"; k = 1; r = [3, 2, 4]; times = [0, "1/4", 0.5, 1]"#)).unwrap();
    let steps: Vec<_> =
        discretisations(&study)[0].stepping.slabs.clone().into_steps().map(|step| (step.length, step.degree)).collect();
    assert_eq!(steps, [(0.25, 3), (0.25, 2), (0.5, 4)]);
}

#[test]
fn a_mistake_in_the_keys_names_its_line_and_the_mend() {
    let with = |rest: &str| paper(&format!("{FIXED}; {rest}"));
    assert_refusals(&[
        (with("gradng = 2"), 8, "did you mean `grading`?"),
        (with("[chek]"), 8, "did you mean `check`?"),
        (with("tolerance = 0.2"), 8, "it belongs in [check]"),
        (with("k = 2"), 8, "`k` is given twice"),
        (with("K = 2"), 8, "`k` is given twice"),
        (with("[series]; k = [1, 2]"), 9, "line 5 already has `k`"),
        (with("steps = 2"), 8, "line 7 already has `dt`"),
        (with("[series]; grading = [1, 2]; scheme = ['dg']"), 10, "`scheme` has 1 entries, but `grading` has 2"),
        (with("[series]; grading = []"), 9, "at least one entry"),
        (with("grading = [1, 2]"), 8, "lists go in [series]"),
        (with("scheme = 'newmrk'"), 8, "did you mean \"newmark\"?"),
        (with("grading = 1,5"), 8, "with a point"),
        (with("scheme = “dg”"), 8, "curly quotes"),
        (with("[check]; norms = ['tripple']"), 9, "did you mean \"triple\"?"),
        (with("[check]; sharp = ['l2_final']"), 9, "add it to `norms`"),
        (with("[check]; tolerance = nan"), 9, "positive and finite"),
        (with("[output]; snapshots = [2]"), 9, "from 0 to T = 1"),
        (with("[output]; receivers = [[2, 0.5]]"), 9, "[2.0, 0.5] lies outside"),
        (with("[refine]; grading = [1, 1, 1]"), 9, "changes none of h, dt, k and r"),
        (with("[reference]; solve = 'coupled'"), 8, "whose error would be 0"),
        (paper("[fixed]; mesh = 'squares:2'; k = 1; dt = 0.5"), 3, "`r` is missing"),
        (paper("[fixed]; mesh = 'none.off'"), 4, "no mesh file none.off"),
        (paper("[fixed]; mesh = 'squares:2'; k = 1; r = [1, 2]; steps = 3"), 6, "2 degrees for 3 slabs"),
        (paper("[fixed]; times = [0, 0.5, 0.5, 1]"), 4, "increasing"),
        (paper("[fixed]; times = [0, 0.5]"), 4, "ends at T = 1"),
        (
            paper(
                "[fixed]; mesh = 'squares:2'; k = 1; scheme = 'newmark'; [refine]; steps = [1, 2]; [check]; norms = 'triple'",
            ),
            8,
            "none of the judged",
        ),
        (format!("My study\n{}", with("")), 1, "title line with #"),
        (format!("```toml\n{}```", with("")), 1, "Markdown fence"),
        (format!("title = \"•\\ƒG\"\n{}", with("")), 1, "save it as UTF-8"),
        (String::new(), 1, "no problem to solve"),
    ]);
}

#[test]
fn a_mistake_in_the_problem_names_its_line_and_the_mend() {
    let with = |u: &str, rest: &str| with_solution(u, &format!("{rest}; {FIXED}"));
    assert_refusals(&[
        (with("t * sinn(x)", ""), 2, "demo.toml:2:10: in `u`: unknown function `sinn`"),
        (with("t * log(x)", ""), 2, "u = t*log(x) is NaN at t = 0, x = 0, y = 0"),
        (with("x / (1 - t)", ""), 2, "at t = 1"),
        (with("t * z", ""), 2, "two-dimensional"),
        (with("t^2 * x^2", "nu = 3; f = '2*x^2'"), 4, "which implies f = 2*x^2 + 6*t*x^2 - 2*t^2"),
        (with("t * x", "z0 = 0"), 3, "which implies z0 = x"),
        (with("t * x", "nu = -1"), 3, "not negative"),
        (with("t * x", "nu = 'x - 0.5'"), 3, "must not be negative"),
        (with("t * x", "nu = 'x - 0.001'"), 3, "is -0.001 at x = 0"),
        (with("1e-200 * t * x", ""), 5, "outside the limits of 1e-100"),
        (with("1e200 * t * x", ""), 5, "outside the limits of 1e-100"),
        (paper("[fixed]; k = 1; r = 1; dt = 1; [refine]; mesh = ['squares:1', 'cubes:2']"), 8, "another dimension"),
        (with("t * x", "nu = 't'"), 3, "without t"),
        (with("t * x", "T = 0"), 3, "positive"),
        (with("t * x", "regularity = { time = 1 }"), 3, "above 1.5"),
        (with("t * x", "nu = 'x'") + "scheme = 'modal'", 9, "constant `nu`"),
        (
            "[problem]\nf = 1\n[refine]\nk = [1, 2]\n[fixed]\nr = 1\ndt = 1\nmesh = 'squares:2'".into(),
            4,
            "nothing to measure",
        ),
    ]);
    assert!(parse(&with("t^2 * x^2", "nu = 3; f = '2*x^2 + 6*t*x^2 - 2*t^2'; u0 = 0")).is_ok());
}

#[test]
fn input_past_a_limit_is_refused_with_the_limit() {
    let case = |mesh: &str, rest: &str| paper(&format!("[fixed]; mesh = '{mesh}'; {rest}"));
    let ones = |count| format!("{:?}", vec![1; count]);
    assert_refusals(&[
        (case("squares:2", "k = 13"), 5, "limit of 12"),
        (case("cubes:2", "k = 10; r = 1; dt = 1"), 5, "limit of 9"),
        (case("squares:2", "r = 21"), 5, "limit of 20"),
        (case("squares:2", "steps = 10000001"), 5, "limit of 10000000"),
        (case("squares:2", "dt = 1e-300"), 5, "limit of 10000000"),
        (case("squares:4000", ""), 4, "limit"),
        (case("voronoi:10000000", "k = 12; r = 20; dt = 1; solve = 'coupled'"), 4, "of memory, more than the limit"),
        (case("squares:60", "k = 1; scheme = 'modal'"), 4, "limit of 3000"),
        (
            case("squares:2", &format!("dt = 1; [series]; k = {}; [refine]; r = {}", ones(101), ones(100))),
            9,
            "limit of 10000",
        ),
        (with_solution(&"x+".repeat(50_001), ""), 2, "limit of 100000"),
        (with_solution(&"(".repeat(300), ""), 2, "limit of 200"),
    ]);
    let file = tempfile::Builder::new().prefix("large").tempfile().unwrap();
    std::fs::write(&file, "#".repeat(1_000_001)).unwrap();
    assert!(Document::read(file.path()).err().unwrap().to_string().contains("limit of 1 MB"));
}

#[test]
fn a_study_saved_in_another_way_is_the_same_study() {
    let clean = format!(
        "title = 'Δt'\n{}",
        paper("[fixed]; mesh = 'squares:2'; k = 1; [series]; scheme = ['dg']; r = [2]; [refine]; dt = [0.5, 0.25]")
    );
    let folder = tempfile::tempdir().unwrap();
    let read = |bytes: &[u8]| {
        std::fs::write(folder.path().join("demo.toml"), bytes).unwrap();
        let document = Document::read(&folder.path().join("demo.toml")).unwrap();
        let study = Study::new(&document, Arc::new(Wave::new()), &Meshes::default()).unwrap();
        let problem = Setup::of(&study.cases[0]).unwrap().problem;
        format!("{:?}", (&study.title, study.solver.label(&study.cases[0]), problem, discretisations(&study)))
    };
    let utf16 =
        |order: fn(u16) -> [u8; 2]| format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect::<Vec<u8>>();
    let shouted = clean
        .replace("[fixed]", "[Fixed]")
        .replace("mesh = 'squares", "MESH = 'Squares")
        .replace("'dg'", "'DG'")
        .replace("sin", "SIN");
    let saved = [format!("\u{feff}{clean}"), clean.replace('\n', "\r\n"), clean.replace(" = ", "\t=\t"), shouted]
        .map(String::into_bytes);
    for bytes in saved.into_iter().chain([utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)]) {
        assert_eq!(read(&bytes), read(clean.as_bytes()));
    }
    // In the Greek code page Δ is the byte that Windows-1252 has for Ä.
    read(&[b"title = '\xc4t'\n", clean.split_once('\n').unwrap().1.as_bytes()].concat());
    let greek = Document::read(&folder.path().join("demo.toml")).unwrap();
    assert!(Study::new(&greek, Arc::new(Wave::new()), &Meshes::default()).unwrap().warnings[0].contains("\"Ät\""));
}

const SAMPLES: [&str; 3] = [
    include_str!("../../../../studies/validation.toml"),
    include_str!("../../../../studies/graded.toml"),
    include_str!("../../../cli/starter.toml"),
];

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn a_damaged_study_is_read_or_refused_with_its_line(
        sample in prop::sample::select(&SAMPLES[..]),
        edits in prop::collection::vec((0..4000usize, 0..6usize, r#"(\[\]|-1|0|inf|nan|1e999|\n|[\[\]{}=,."'#]|\PC){0,2}"#), 1..3),
    ) {
        let mut text = sample.to_owned();
        for (place, length, inserted) in edits {
            let start = text.floor_char_boundary(place % text.len());
            text.replace_range(start..text.floor_char_boundary(start + length), &inserted);
        }
        match parse(&text) {
            Ok(study) => prop_assert!(discretisations(&study).iter().all(|case| (1..=12).contains(&case.k) && case.stepping.slabs.longest() > 0.0)),
            Err(error) => prop_assert!(error.to_string().strip_prefix("demo.toml:").is_some_and(|rest| rest.starts_with(char::is_numeric)), "{error}"),
        }
    }
}
