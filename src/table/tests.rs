use proptest::prelude::*;

use super::*;
use crate::error::Result;
use crate::rates::Variable;

const CLEAN: [(f64, f64); 3] = [(0.5, 0.04), (0.25, 0.01), (0.125, 0.0025)];

fn read(text: &str, selection: &Selection) -> Result<Vec<Series>> {
    Ok(selection.apply(&Table::parse(text)?, 0)?.series)
}

#[track_caller]
fn found(text: &str, selection: &Selection) -> Vec<Series> {
    read(text, selection).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

#[track_caller]
fn assert_refused(text: &str, selection: &Selection, words: &str) {
    let message = read(text, selection).expect_err(text).to_string();
    assert!(message.contains(words), "{text:.400}\n{message}");
}

fn in_dimension(dimension: u8) -> Selection {
    Selection { dimension: Some(dimension), ..Selection::default() }
}

#[test]
fn numbers_are_read_in_every_usual_spelling() {
    let spellings = [
        "1.5625e-2",
        "1,5625E-02",
        "1.5625D-02",
        ".015625",
        "+0,015625",
        "1/64",
        "1 / 64",
        "2^-6",
        "1/2^6",
        "$2^{-6}$",
    ];
    let printed = [
        "1.5625(-2)",
        "1.5625 × 10^−2",
        "$1.5625 \\times 10^{-2}$",
        "1.5625%",
        "1,5625 %",
        "'0.015625",
        "1.5625-002",
        "１/６４",
    ];
    for cell in spellings.into_iter().chain(printed) {
        assert_eq!(plain_number(cell), Some(0.015625), "{cell}");
    }
    for cell in ["1 048 576", "1,048,576", "1.048.576,0", "1,048,576.00", "1'048'576", "1\u{a0}048\u{a0}576"] {
        assert_eq!(plain_number(cell), Some(1048576.0), "{cell}");
    }
    for cell in [
        "",
        "-",
        "1 2",
        "1,2,3",
        "1.2.3",
        "1-100",
        "01/02/2024",
        "2-Jan",
        "1.23(4)",
        "1e",
        "0x10",
        "1 2/3",
        "d",
        "1,024",
    ] {
        assert_eq!(plain_number(cell), None, "{cell}");
    }
}

#[test]
fn tables_as_people_have_them_give_the_clean_numbers() {
    let tables = [
        "h,error\n0.5,0.04\n0.25,0.01\n0.125,0.0025",
        "Error, H\n0.0025, 0.125\n0.04, 0.5\n0.01, 0.25\n",
        "sep=;\nh;error;\n0,5;0,04;\n;;\n0,25;1,0E-02;\n0,125;0,0025;\n",
        "\"h\",\"L2 error\"\n\"0,5\",\"0,04\"\n\"0,25\", \"0,01\"\n\"0,125\",\"0,0025\"\n",
        "h\terror\n1/2\t\t4.0D-02\n1/4\t\t1.0D-02\n1/8\t2.5D-03\n",
        "h error\n0,5 0,04\n0,25 0,01\n0,125 0,0025\n",
        "0.5 0.04\n0.25 0.01 # a remark\n# 0.2 0.5\n0.125 0.0025 ! another\n",
        "# made by solver 2.1\n# h error\n0.5 0.04\n0.25 0.01\n0.125 0.0025\n",
        "Table 1\nRun 3 of 5\n\nh   L2 error   rate\n---------\n0.5 0.04\n0.25 0.01 2.0\n0.125 0.0025 2.0\n\nDone.\n",
        "Errors of run 2,,\n,h,error\n,[m],[-]\n,0.5,0.04\n,0.25,0.01\n,h,error\n,0.125,0.0025\n",
        "h L2 error rate H1 error rate\n0.5 0.04 1\n0.25 0.01 2 0.5 1\n0.125 0.0025 2 0.25 1\n",
        "cycle h L2 H1\n0 0.5 0.04 - 1 -\n1 0.25 0.01 2.00 0.5 1.00\n2 0.125 0.0025 2.00 0.25 1.00\n",
        "| h | error |\n|---|--:|\n| 0.5 | 0.04 |\n| 0.25 | 0.01 |\n| 0.125 | 0.0025 |\n",
        "\\begin{tabular}{cc}\n$h$ & $\\|e\\|_{L^2}$ \\\\ \\hline\n$2^{-1}$ & 0.04 \\\\\n$2^{-2}$ & 0.01 \\\\\n$2^{-3}$ & 0.0025 \\\\\n\\end{tabular}\n",
        ",mesh,Mesh size h (m),Fehler,CPU time\n0,a,0.5,0.04,1\n1,b,0.25,0.01,2\n2,c,0.125,0.0025,9\n",
        "steps,error\n2,0.04\n4,0.01\n8,0.0025\n\u{1a}",
        "h,dt,error\n0.5,0.1,0.04\n0.25,0.05,0.01\n0.125,0.025,0.0025\n",
        "h,dt,k,error\n0.1,0.5,2,0.04\n0.1,0.25,2,0.01\n0.1,0.125,2,0.0025\n",
        "k,error\n0.5,0.04\n0.25,0.01\n0.125,0.0025\n",
    ];
    for table in tables {
        assert_eq!(found(table, &Selection::default())[0].points(), CLEAN, "{table}");
    }
}

#[test]
fn what_could_be_misread_is_refused_with_its_line() {
    let cases = [
        ("h,error\n0,5,0,04\n0,25,0,01\n", "line 2: this line has 4 cells, but the table has 2 columns"),
        ("h L2 H1\n0.5 1 1\n0.25 0.5\n0.125 0.1 0.2\n", "line 3: this line has 2 cells"),
        ("h,error\n0.5,*****\n0.25,0.01\n0.125,0.0025\n", "line 2: `*****` in column `error` is not a number"),
        ("h,error\n0.5,0.04\n0.25,0.01\n0.125,\n", "line 4: column `error` is empty"),
        ("h,error\n0.5,0.04\n0.25,0.01\n,0.0025\n", "line 4: column `h` is empty"),
        ("h,error\n0.5,0.04\n0.25,0.01\n1/l6,0.0025\n", "line 4: `1/l6`"),
        ("h,error\n0.5,0.04\n0.25,0.01\n#N/A,0.0025\n", "line 4: `#N/A`"),
        ("h,error\n0.5,0.04\nfine,0.02\n0.25,0.01\n", "line 3: `fine`"),
        ("h,error\n0.5,0.04\n-0.25,0.01\n", "line 3: `-0.25` in column `h` is not a positive number"),
        ("h,error\n0.5,0.04\n0.25,0.01\n0.125,0.00\n", "line 4: `0.00` in column `error` has too few digits"),
        ("h;error\n0,5;1.024\n0,25;256\n", "line 2: `1.024` in column `error` may be 1.024 or 1024"),
        ("h;error\n1/2;1,024\n1/4;256\n", "may be 1.024 or 1024"),
        ("k,h,error\n1,0.5,1\n1,0.25,0.5\n2,0.5,0.1\n", "line 4: h = 0.5 is on line 2 too"),
        ("h,dt,error\n0.5,0.25,1\n0.25,0.0625,0.5\n", "both `h` and `dt` vary"),
        ("N,error\n4,1\n8,0.25\n", "--dimension"),
        ("4 1\n8 0.25\n", "--dimension"),
        ("1 2 3\n4 5 6\n", "Name it with --x. The columns are: column 1, column 2, column 3."),
        ("h,lift,drag\n0.5,1,1\n0.25,2,2\n", "Name it with --y"),
        ("h,error\n", "no line holds a number"),
        ("PK\u{3}\u{4}\0\0x", "not a text file"),
    ];
    for (table, words) in cases {
        assert_refused(table, &Selection::default(), words);
    }
}

#[test]
fn tables_past_the_limits_are_refused() {
    assert_refused(&"1 2\n".repeat(20_001), &Selection::default(), "20000 lines");
    assert_refused(
        &(1..=1001).map(|row| format!("{row}.5 2\n")).collect::<String>(),
        &Selection::default(),
        "1000 rows",
    );
    assert_refused(&"1 ".repeat(201), &Selection::default(), "200 columns");
}

#[test]
fn a_count_gives_h_with_its_dimension() {
    for table in [
        "cells;error\n16;0,04\n1.024;1,125\n",
        "h,# cells,error\n9,16,0.04\n1,\"1,024\",1.125\n",
        "16 0.04\n1024 1.125\n",
    ] {
        assert_eq!(found(table, &in_dimension(2))[0].points(), [(0.25, 0.04), (0.03125, 1.125)], "{table}");
    }
    assert_refused("h,error\n0.5,1\n0.25,2\n", &Selection { x: Some("h".into()), ..in_dimension(2) }, "is a step size");
}

#[test]
fn the_variable_follows_the_name() {
    let names =
        [("dx", Variable::H), ("Δt", Variable::Dt), ("steps", Variable::Dt), ("p", Variable::K), ("r", Variable::R)];
    for (name, variable) in names {
        assert_eq!(found(&format!("{name},error\n1,1\n2,0.5\n"), &Selection::default())[0].variable, variable);
    }
    assert_eq!(found("dofs,k,error\n9,1,1\n25,2,0.1\n", &Selection::default())[0].variable, Variable::K);
}

#[test]
fn curves_are_told_apart_by_a_column() {
    let curves = |table, selection| -> Vec<String> {
        found(table, &selection)
            .iter()
            .map(|one| format!("{} {} {}", one.label, one.y_name, one.levels.len()))
            .collect()
    };
    let own = "series,h,triple,l2_final\ndg,0.5,1,1\nnewmark,0.5,,1\ndg,0.25,2,2\n";
    assert_eq!(curves(own, Selection::default()), ["dg triple 2", "dg l2_final 2", "newmark l2_final 1"]);
    assert_refused(
        own,
        &Selection { y: vec!["triple".into()], ..Selection::default() },
        "series `newmark` has nothing",
    );
    let by_k = Selection { by: vec!["K".into()], ..Selection::default() };
    assert_eq!(curves("k,h,e\n1,0.5,1\n2,0.5,1\n1,0.25,1\n", by_k), ["k = 1 e 2", "k = 2 e 1"]);
}

#[test]
fn columns_are_named_or_numbered() {
    let chosen = |x: &str, y: &str| Selection { x: Some(x.into()), y: vec![y.into()], ..Selection::default() };
    let table = "a,A,b,b\n1,0.5,3,4\n";
    assert_eq!(found(table, &chosen("A", "4"))[0].points(), [(0.5, 4.0)]);
    assert_refused(table, &chosen("A", "b"), "2 columns are named `b`");
    assert_refused(table, &chosen("A", "5"), "no column `5`");
    assert_refused(table, &chosen("A", "2"), "both --x and --y");
}

#[test]
fn what_is_left_out_gets_a_warning() {
    let cases = [
        ("h,error\n0.5,1\n0.25,2\nTotal,3\n", "line 4 is not a row"),
        ("mesh,h,error\na,0.5,1\nb,0.25,2\nTotal,0.75,3\nthe end\n", "lines 4, 5 are not rows"),
        ("h error\n0.5 1\ntook 3 seconds\n0.25 2\n", "line 3 is not a row"),
        ("h,error,flux\n0.5,1,0.51\n0.25,0.25,0.5\n", "column `flux` is not fitted"),
        ("h,error^2\n0.5,1\n0.25,0.25\n", "seems to hold squares"),
    ];
    for (table, words) in cases {
        let warnings = Selection::default().apply(&Table::parse(table).unwrap(), 0).unwrap().warnings;
        assert!(matches!(&warnings[..], [only] if only.contains(words)), "{table}{warnings:?}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(2000))]

    #[test]
    fn no_text_causes_a_panic(text in "(h|error|rate|zone|variables=|\\\\frac|\\\\multicolumn|[0-9]{1,3}|[-+.,;:={}\t \n\n#%/^|&\"()eé−²]| |\n|,){0,40}") {
        read(&text, &Selection::default()).ok();
    }

    #[test]
    fn every_separator_and_decimal_mark_gives_the_numbers_back(
        errors in prop::collection::vec(1e-9..1e4f64, 2..7),
        (separator, mark) in prop::sample::select(vec![(",", "."), (", ", "."), (";", ","), (";", "."), ("\t", ","), ("  ", "."), (" ", ",")]),
    ) {
        let points: Vec<(f64, f64)> = (1..).map(|level| 0.5f64.powi(level)).zip(errors).collect();
        let rows: String = points.iter().map(|(h, error)| format!("{h}{separator}{error}\n").replace('.', mark)).collect();
        prop_assert_eq!(found(&format!("h{separator}error\n{rows}"), &Selection::default())[0].points(), points);
    }
}
