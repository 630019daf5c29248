//! The wave solver's results as plain data.

use super::{Level, Series, StudyResults};
use crate::rates::Variable;
use crate::results::{self, Cell, Column, Heading, Measurement, NamedMesh, NormInfo, Recorded, Refined, Results};
use crate::results::{Shown, Style};
use crate::wave::solver::Norm;

impl StudyResults {
    pub(crate) fn plain(&self, file: &std::path::Path) -> Results {
        // Graded slabs are fitted against their mean length, and not the longest.
        let uneven = |level: &Level| level.x.is_some_and(|mean| level.dt > mean * (1.0 + 1e-6));
        let graded = self.variable == Some(Variable::Dt) && self.series.iter().flat_map(|s| &s.levels).any(uneven);
        let refined = |variable: Variable| Refined {
            variable,
            name: variable.name().into(),
            symbol: match variable {
                Variable::Dt if graded => "mean Δt".into(),
                Variable::Dt => "Δt".into(),
                _ => variable.name().into(),
            },
            style: if variable == Variable::Dt { Style::Step } else { Style::Decimal },
        };
        let receiver_error = |error: &super::ReceiverError| results::ReceiverError {
            series: error.series,
            level: error.level,
            receiver: error.receiver,
            relative: error.relative,
        };
        Results {
            name: self.name.clone(),
            title: self.title.clone(),
            file: file.to_owned(),
            problem: self.problem.clone(),
            refined: self.variable.map(refined),
            columns: columns(graded),
            norms: Norm::ALL.map(|norm| NormInfo { name: norm.name().into(), symbol: symbol(norm).into() }).to_vec(),
            judged: self.norms.iter().map(|norm| norm.name().into()).collect(),
            series: self.series.iter().map(series).collect(),
            reference: self.reference.as_ref().map(level),
            receivers: self.receivers.clone(),
            receiver_errors: self.receiver_errors.iter().map(receiver_error).collect(),
            plot_cost: self.plot_cost,
            warnings: self.warnings.clone(),
        }
    }
}

fn symbol(norm: Norm) -> &'static str {
    match norm {
        Norm::Triple => "|||u − uₕ|||",
        Norm::TripleDiscrete => "|||ℐₕu − uₕ|||ₕ",
        Norm::EnergyFinal => "energy norm of (u − uₕ)(T)",
        Norm::H1Final => "|(u − uₕ)(T)|₁",
        Norm::L2Final => "‖(u − uₕ)(T)‖",
    }
}

fn columns(graded: bool) -> Vec<Column> {
    let column = |name: &str, typeset: &str, latex, shown, style| Column {
        name: (name != "mean dt").then(|| name.to_owned()),
        heading: Heading { plain: name.into(), typeset: typeset.into(), latex },
        shown,
        style,
    };
    let (longest, mean) = if graded { (Shown::Never, Shown::IfRefined) } else { (Shown::IfRefined, Shown::Never) };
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
        column("mean dt", "mean Δt", Some(r"mean $\Delta t$"), mean, Style::Step),
    ]
}

fn series(series: &Series) -> results::Series {
    let typeset = |part: &str| match part.split_once(" = ") {
        Some(("scheme", "dg")) => "DG".to_owned(),
        Some(("scheme", "newmark")) => "Newmark".to_owned(),
        Some(("scheme" | "mesh", name)) => name.to_owned(),
        Some(("dt", length)) => format!("Δt = {length}"),
        _ => part.to_owned(),
    };
    let rate = |rate: &super::Rate| results::Rate { norm: rate.norm.name().into(), judgement: rate.judgement.clone() };
    results::Series {
        label: series.label.clone(),
        caption: (series.label != "all").then(|| series.label.split(", ").map(typeset).collect::<Vec<_>>().join(", ")),
        levels: series.levels.iter().map(level).collect(),
        rates: series.rates.iter().map(rate).collect(),
    }
}

fn level(level: &Level) -> results::Level {
    let (outcome, mesh) = (&level.outcome, &level.mesh);
    let round_off = |norm| outcome.round_off.get(norm).unwrap_or(0.0);
    let mut measurement = Measurement::default();
    for norm in Norm::ALL {
        if let Some(error) = outcome.errors.get(norm) {
            measurement = measurement.with_error(norm.name(), error, round_off(norm));
        }
    }
    measurement.seconds = outcome.seconds;
    measurement.recorded = Recorded {
        receivers: outcome.receivers.clone(),
        snapshots: outcome.snapshots.clone(),
        energy: outcome.energy.clone(),
        point_round_off: round_off(Norm::L2Final) / mesh.measure().sqrt(),
        energy_round_off: round_off(Norm::EnergyFinal),
    };
    let whole = |number: usize| Cell::Whole(number as i64);
    let cells = vec![
        Cell::Text(level.mesh_name.clone()),
        whole(mesh.cell_count()),
        Cell::Real(mesh.h()),
        Cell::Real(mesh.h_max()),
        whole(outcome.dofs),
        whole(level.k),
        level.r.map_or(Cell::Empty, whole),
        Cell::Real(level.dt),
        whole(level.steps),
        level.x.map_or(Cell::Empty, Cell::Real),
    ];
    let mesh = Some(NamedMesh { name: level.mesh_name.clone(), mesh: mesh.clone() });
    results::Level { cells, x: level.x, mesh, measurement }
}
