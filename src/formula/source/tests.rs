//! Runs the files of formulas, and compares their values with ours.
//!
//! A language whose compiler is absent is skipped with a message, unless `DGVEM_REQUIRE` names the compiler.

use std::io::Write;
use std::process::Command;

use approx::assert_relative_eq;

use super::*;
use crate::testing::formula;

/// (x, y, z, t), on both sides of every branch below, and on the singularity at x = 0.
const POINTS: [[f64; 4]; 3] = [[0.3, 0.45, 0.9, 0.7], [-1.25, 2.0, 0.1, 0.2], [0.0, -0.5, 0.25, 3.0]];

/// Every operation, and each trap: integer division, precision, signs, precedence, long lines and awkward names.
fn formulas() -> Vec<(String, Formula)> {
    let u = "exp(x*y - t)*sin(pi*x + z^2)/(2 + cos(3*y))";
    let cases = [
        ("u", u),
        ("f", &format!("laplacian(laplacian({u})) + ({u})^3")),
        ("u_x", "1/3 + x/2 + 0.1*y + 1e-20*z + 3e10*t^(1/2)"),
        ("lambda", "-x^2 + (-2)^3*y^3 - (y - z) - 2^(-t) + (z^t)^y + z^(t^y) + x/(y*z)/t + (x - 4)^-2"),
        ("end", "7"),
        ("type", "-y"),
        ("real", "tan(x) + asin(z) + acos(z/2) + atan(y) + atan2(y, x) + min(x, -y) + 2*max(x, 1)"),
        ("E", "sinh(x) + cosh(y) + tanh(z) + asinh(y) + acosh(1 + t) + atanh(z)"),
        ("e", "expm1(1e-12*y)*1e12 + log1p(1e-12*t)*1e12 + expm1(-2000*z) + log1p(t) + log(t) + log10(z)"),
        ("ν", "sqrt(t) + abs(y) + sign(x) + erf(y) + 2*erfc(z) + j0(y) + besselj(3, x)"),
        ("s1", "if(x > 0, sqrt(x)*sin(1/x) + sqrt(x)/x^0.3 + log(x)*cos(1/x) + exp(log(x)), -1)"),
        ("value", "if(not (x < 0 or y < 0) and t <= 1 or z < 0.2 and not t > 9, -x, if(y >= 0, 2, 3))*(1 + t)"),
        ("mms", "if(x < y, 1, 2)*sin(if(x < y, t, z)) - if(x < y, x, -y)"),
    ];
    cases.into_iter().map(|(name, text)| (name.to_owned(), formula(text))).collect()
}

/// Writes the file `name` and a `main` that has one `line` per value, runs the commands, and compares what they print.
fn assert_agreement(name: &str, main: (&str, &str), line: &str, commands: &[&[&str]]) {
    let file = SourceFile::at(Path::new(name)).unwrap();
    let text = file.text(&formulas()).unwrap();
    assert!(text.lines().all(|line| line.len() <= 110), "{text}");
    let mut names = Names::new(file.language, "mms");
    let (mut lines, mut expected) = (String::new(), Vec::new());
    for (name, formula) in formulas() {
        let spelt = names.claim(&name);
        for [x, y, z, t] in POINTS {
            let arguments = [x, y, z, t].map(file.language.number).join(", ");
            lines += &(line.replace("CALL", &format!("{spelt}({arguments})")) + "\n");
            expected.push(formula.at([t, x, y, z]));
        }
    }
    let Some(printed) = run(&[(name, &text), (main.0, &main.1.replace("LINES", &lines))], commands) else { return };
    let values: Vec<f64> = printed.split_whitespace().map(|word| word.parse().expect(&printed)).collect();
    assert_eq!(values.len(), expected.len(), "{printed}");
    for (value, expected) in values.into_iter().zip(expected) {
        assert_relative_eq!(value, expected, max_relative = 1e-12);
    }
}

/// What the last command prints, or `None` if the first is not installed.
fn run(files: &[(&str, &str)], commands: &[&[&str]]) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let start = |words: &[&str]| {
        let program = if words[0].starts_with("./") { folder.path().join(words[0]) } else { words[0].into() };
        Command::new(program).args(&words[1..]).current_dir(&folder).output()
    };
    let compiler = commands[0][0];
    let probe: &[&str] = if compiler == "python3" { &[compiler, "-c", "import scipy"] } else { &[compiler, "--help"] };
    if !start(probe).is_ok_and(|output| output.status.success() || compiler != "python3") {
        let required = std::env::var("DGVEM_REQUIRE").unwrap_or_default();
        assert!(!required.split(' ').any(|name| name == compiler), "`{}` fails", probe.join(" "));
        // Unlike `eprintln!`, this shows for a test that passes.
        writeln!(std::io::stderr(), "skipped: the formulas were not run, since `{}` fails", probe.join(" ")).unwrap();
        return None;
    }
    let mut printed = String::new();
    for words in commands {
        let output = start(words).unwrap();
        printed = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{}{printed}\n{}", String::from_utf8_lossy(&output.stderr), files[0].1);
    }
    Some(printed)
}

#[test]
fn python_gives_our_values() {
    let main = ("main.py", "from mms import *\nLINES");
    assert_agreement("mms.py", main, "print(CALL)", &[&["python3", "-W", "error", "main.py"]]);
}

#[test]
fn python_returns_a_new_array_of_the_broadcast_shape() {
    let formulas = [("one".to_owned(), formula("1")), ("same".to_owned(), formula("x"))];
    let text = SourceFile::at(Path::new("mms.py")).unwrap().text(&formulas).unwrap();
    let main = "import numpy, mms\nx = numpy.zeros((2, 1))\nprint(mms.one(x, [1, 2, 3], 0, 0).shape, mms.same(x) is x)";
    if let Some(printed) = run(&[("mms.py", &text), ("main.py", main)], &[&["python3", "main.py"]]) {
        assert_eq!(printed.trim(), "(2, 3) False");
    }
}

#[test]
fn c_and_cpp_give_our_values_without_a_warning() {
    let main = "#include <stdio.h>\n#include \"mms.h\"\nint main(void) {\nLINES}\n";
    for (compiler, standard, name) in [("cc", "-std=c99", "main.c"), ("c++", "-std=c++11", "main.cpp")] {
        let compile = [compiler, standard, "-Wall", "-Wextra", "-pedantic", "-Werror", name, "-o", "main", "-lm"];
        assert_agreement("mms.h", (name, main), r#"printf("%.17g\n", mms_CALL);"#, &[&compile, &["./main"]]);
    }
}

#[test]
fn fortran_gives_our_values_without_a_warning() {
    let main = ("main.f90", "program main\nuse mms\nimplicit none\nLINESend program\n");
    let compile = ["gfortran", "-std=f2008", "-Wall", "-Wextra", "-Werror", "mms.f90", "main.f90", "-o", "main"];
    assert_agreement("mms.f90", main, "print '(es26.17e3)', CALL", &[&compile, &["./main"]]);
}

#[test]
fn rust_gives_our_values_without_a_warning() {
    // The C library stands in for the crate libm.
    let main = r#"mod libm { unsafe extern "C" {
        pub safe fn erf(a: f64) -> f64; pub safe fn erfc(a: f64) -> f64; pub safe fn jn(n: i32, a: f64) -> f64;
    } }
    include!("mms.rs");
    fn main() { LINES }"#;
    let compile = ["rustc", "--edition=2024", "-Dwarnings", "main.rs"];
    assert_agreement("mms.rs", ("main.rs", main), r#"println!("{}", CALL);"#, &[&compile, &["./main"]]);
}

#[test]
fn julia_gives_our_values() {
    // Julia's own C library stands in for the package SpecialFunctions.
    let main = r#"write("SpecialFunctions.jl", """module SpecialFunctions
        erf(a) = ccall((:erf, Base.Math.libm), Float64, (Float64,), a)
        erfc(a) = ccall((:erfc, Base.Math.libm), Float64, (Float64,), a)
        besselj(n, a) = ccall((:jn, Base.Math.libm), Float64, (Cint, Float64), n, a)
        end""")
        pushfirst!(LOAD_PATH, ".")
        include("mms.jl")
        LINES"#;
    assert_agreement("mms.jl", ("main.jl", main), "println(CALL)", &[&["julia", "--compiled-modules=no", "main.jl"]]);
}

#[test]
fn octave_gives_our_values_on_arrays() {
    // Each call takes three points at once, so that a complex value at one would spoil the others.
    let main = "m = mms();\nfirst = @(g) @(x, y, z, t) g([x -1 1], [y y y], z, t)(1);\n\
                m = structfun(first, m, 'UniformOutput', false);\nLINES";
    assert_agreement("mms.m", ("main.m", main), r"printf('%.17g\n', m.CALL);", &[&["octave-cli", "-q", "main.m"]]);
}

#[test]
fn freefem_gives_our_values() {
    let main = ("main.edp", "include \"mms.idp\"\ncout.precision(17);\nLINES");
    assert_agreement("mms.idp", main, "cout << CALL << endl;", &[&["FreeFem++-nw", "-v", "0", "main.edp"]]);
}

#[test]
fn a_common_part_is_computed_once() {
    let formulas = [("f".to_owned(), formula("sin(x + y)*exp(sin(x + y)) + t"))];
    let text = SourceFile::at(Path::new("mms.jl")).unwrap().text(&formulas).unwrap();
    assert!(text.contains("    s1 = sin(x + y)\n    return s1*exp(s1) + t\n") && SourceFile::wrote(&text), "{text}");
}

#[test]
fn an_unknown_extension_and_an_infinite_constant_are_refused() {
    assert!(SourceFile::at(Path::new("mms.f")).err().unwrap().to_string().contains(".f90 (Fortran)"));
    let error = SourceFile::at(Path::new("mms.h")).unwrap().text(&[("a".into(), formula("x + log(0)"))]).unwrap_err();
    assert!(error.to_string().contains("`a` = x + log(0) has a part that is not finite"), "{error}");
}
