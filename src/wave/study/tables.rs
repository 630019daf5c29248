//! How reports describe the wave solver's problems, series, levels and norms.

use super::keys::PARAMETERS;
use super::{Setup, checks, mesh_of, theory};
use crate::error::Result;
use crate::formula::Formula;
use crate::rates::Variable;
use crate::results::{Cell, Column, Heading, Measurement, NormInfo, Refined, Shown, Style};
use crate::study::file::Value;
use crate::study::{Case, Outline, Role, Study, general};
use crate::wave::solver::{Norm, Source};

/// The parameters that the usual columns stand for. Any other gets a column of its own.
const IN_USUAL_COLUMNS: [&str; 9] = ["mesh", "k", "r", "dt", "steps", "times", "grading", "scheme", "solve"];

pub(super) fn norm_info(norm: Norm) -> NormInfo {
    let symbol = match norm {
        Norm::Triple => "|||u − uₕ|||",
        Norm::TripleDiscrete => "|||ℐₕu − uₕ|||ₕ",
        Norm::EnergyFinal => "energy norm of (u − uₕ)(T)",
        Norm::H1Final => "|(u − uₕ)(T)|₁",
        Norm::L2Final => "‖(u − uₕ)(T)‖",
    };
    NormInfo { name: norm.name().into(), symbol: symbol.into() }
}

/// `setups` has the cases, and last the reference.
pub(super) fn outline(study: &Study, setups: &[Setup]) -> Result<Outline> {
    let (first, cases) = (&study.cases[0], &setups[..study.cases.len()]);
    let variable = study.refine_line.map(|_| checks::variable(study, cases)).transpose()?;
    let slabs = || cases.iter().map(|setup| &setup.discretisation.stepping.slabs);
    let is_graded = variable == Some(Variable::Dt) && slabs().any(|slabs| slabs.grading() > 1.0 && slabs.count() > 1);
    let receivers = cases[0].recording.receivers.clone();
    // Receivers are compared with the reference at the slab ends of the coarsest case.
    let receiver_times = match slabs().min_by_key(|slabs| slabs.count()) {
        Some(coarsest) if study.reference.is_some() && !receivers.is_empty() => {
            (1..=coarsest.count()).map(|n| coarsest.time(n)).collect()
        }
        _ => Vec::new(),
    };
    let mut columns = usual_columns(is_graded);
    columns.extend(further_parameters(first).map(|name| general::parameter_column(name, first)));
    Ok(Outline {
        problem: description(study, cases)?,
        refined: variable.map(|variable| refined(variable, is_graded)),
        columns,
        receivers,
        receiver_times,
        plot_cost: first.section("output")?.read("cost", Value::boolean)?.unwrap_or(false),
        warnings: Vec::new(),
    })
}

fn refined(variable: Variable, is_graded: bool) -> Refined {
    let (symbol, style) = match variable {
        Variable::Dt if is_graded => ("mean Δt", Style::Step),
        Variable::Dt => ("Δt", Style::Step),
        _ => (variable.name(), Style::Decimal),
    };
    Refined { variable, name: variable.name().into(), symbol: symbol.into(), style }
}

/// Graded slabs are fitted against their mean length, and not the longest.
fn usual_columns(is_graded: bool) -> Vec<Column> {
    let column = |name: &str, typeset: &str, latex, shown, style| Column {
        name: Some(name.to_owned()),
        heading: Heading { plain: name.into(), typeset: typeset.into(), latex },
        shown,
        style,
    };
    let (longest, mean) = if is_graded { (Shown::Never, Shown::IfRefined) } else { (Shown::IfRefined, Shown::Never) };
    vec![
        column("mesh", "mesh", None, Shown::Never, Style::Decimal),
        column("cells", "cells", None, Shown::IfRefined, Style::Decimal),
        column("h", "h", Some("$h$"), Shown::IfRefined, Style::Decimal),
        column("h_max", "h_max", None, Shown::Never, Style::Decimal),
        column("dofs", "dofs", None, Shown::Always, Style::Decimal),
        column("k", "k", Some("$k$"), Shown::IfRefined, Style::Decimal),
        column("r", "r", Some("$r$"), Shown::IfRefined, Style::Decimal),
        column("dt", "Δt", Some(r"$\Delta t$"), longest, Style::Step),
        column("steps", "steps", None, Shown::Never, Style::Decimal),
        Column { name: None, ..column("mean dt", "mean Δt", Some(r"mean $\Delta t$"), mean, Style::Step) },
    ]
}

fn further_parameters(case: &Case) -> impl Iterator<Item = &str> {
    case.parameters().map(|(_, value)| value.key()).filter(|name| !IN_USUAL_COLUMNS.contains(name))
}

pub(super) fn cells(outline: &Outline, case: &Case, measured: &Measurement) -> Result<Vec<Cell>> {
    let (own, mesh) = (Setup::of(case)?.discretisation, mesh_of(case)?);
    let whole = |number: usize| Cell::Whole(number as i64);
    let mut cells = vec![
        Cell::Text(own.mesh_name.clone()),
        whole(mesh.cell_count()),
        Cell::Real(mesh.h()),
        Cell::Real(mesh.h_max()),
        whole(measured.unknowns),
        whole(own.k),
        own.r().map_or(Cell::Empty, whole),
        Cell::Real(own.stepping.slabs.longest()),
        whole(own.stepping.slabs.count()),
        Cell::Real(theory::x(Variable::Dt, case, &own)?),
    ];
    // The reference need not have every further parameter of the cases.
    let further = outline.columns[cells.len()..].iter().map(|column| &column.heading.plain);
    cells.extend(further.map(|name| general::parameter_cell(name.strip_suffix("_value").unwrap_or(name), case)));
    Ok(cells)
}

/// The label as in "scheme = newmark, dt = 1/40", and the caption as in "Newmark, Δt = 1/40".
pub(super) fn label(case: &Case) -> (String, Option<String>) {
    let own = Setup::of(case).ok().map(|setup| setup.discretisation);
    let (mut label, mut caption) = (Vec::new(), Vec::new());
    for (_, value) in case.parameters().filter(|(role, _)| *role == Role::Series) {
        let name = value.key();
        let shown = match (name, &own) {
            ("r", Some(own)) if own.r().is_none() => continue,
            ("mesh", Some(own)) => own.mesh_name.clone(),
            _ if PARAMETERS.iter().any(|key| key.name == name) => value.written().to_lowercase(),
            _ => value.written(),
        };
        label.push(format!("{name} = {shown:.200}"));
        caption.push(match (name, shown.as_str()) {
            ("scheme", "dg") => "DG".to_owned(),
            ("scheme", "newmark") => "Newmark".to_owned(),
            ("scheme" | "mesh", _) => format!("{shown:.200}"),
            ("stiffness_stabilisation", _) => format!("σ_A = {shown:.200}"),
            ("mass_stabilisation", _) => format!("σ_M = {shown:.200}"),
            ("dt", _) => format!("Δt = {shown:.200}"),
            _ => format!("{name} = {shown:.200}"),
        });
    }
    if label.is_empty() { ("all".into(), None) } else { (label.join(", "), Some(caption.join(", "))) }
}

/// The problem as (symbol, formula) pairs.
fn description(study: &Study, cases: &[Setup]) -> Result<Vec<(String, String)>> {
    let lines = lines_of(&cases[0]);
    if cases.iter().all(|setup| setup.problem.fingerprint() == cases[0].problem.fingerprint()) {
        let sides = study.cases[0].section("boundary")?;
        let mut lines: Vec<_> = lines.into_iter().map(|(name, formula)| (name.to_owned(), formula)).collect();
        lines.extend(sides.entries.iter().map(|value| (value.key().to_owned(), value.written())));
        return Ok(lines);
    }
    // The cases' problems differ, so only the study's own text holds for all.
    let tables =
        [study.cases[0].section("problem")?, study.cases[0].section("boundary")?, study.cases[0].section("define")?];
    Ok(tables.iter().flat_map(|table| &table.entries).map(|value| (value.key().to_owned(), value.written())).collect())
}

fn lines_of(Setup { problem, regularity, .. }: &Setup) -> Vec<(&'static str, String)> {
    let mut lines = match &problem.source {
        Source::Solution(u) => vec![("u", u.to_string()), ("f", Formula::tidied(&problem.forcing()).to_string())],
        Source::Data { f, u0, z0 } => vec![("f", f.to_string()), ("u₀", u0.to_string()), ("z₀", z0.to_string())],
    };
    for (name, coefficient) in [("ρ", &problem.medium.rho), ("μ", &problem.medium.mu)] {
        if coefficient.constant() != Some(1.0) {
            lines.push((name, coefficient.to_string()));
        }
    }
    lines.extend([("ν", problem.nu.to_string()), ("T", problem.end.to_string())]);
    for (name, index) in [("regularity in time", regularity.time), ("regularity in space", regularity.space)] {
        if index.is_finite() {
            lines.push((name, index.to_string()));
        }
    }
    lines
}
