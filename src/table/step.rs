//! Which column is refined from row to row, and how it gives the variable that errors are fitted against.

use super::Selection;
use super::curves::Curve;
use super::names::Kind;
use super::sheet::Table;
use crate::error::{Error, Result};
use crate::rates::Variable::{self, Dt, H, K, R};

/// How the numbers of a column give the variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    AsGiven,
    /// They are the step to this power.
    Power(f64),
    /// They are counts N, and the step is N^(−1/d).
    Count(u8),
    /// They count refinements, each by this ratio.
    Refinements(f64),
}

impl Scale {
    pub fn apply(self, given: f64) -> f64 {
        match self {
            Self::AsGiven => given,
            Self::Power(exponent) => libm::pow(given, 1.0 / exponent),
            Self::Count(dimension) => libm::pow(given, -1.0 / f64::from(dimension)),
            Self::Refinements(ratio) => libm::pow(ratio, -given),
        }
    }
}

pub(super) struct Step {
    /// With none, the rows of a curve are its refinements, in order.
    pub column: Option<usize>,
    pub variable: Variable,
    pub scale: Scale,
    /// Which column was taken, and why.
    pub explanation: String,
}

impl Step {
    /// The columns that are `taken` serve another purpose.
    pub fn find(table: &Table, selection: &Selection, curves: &[Curve], taken: &[usize]) -> Result<Self> {
        let named = selection.x.as_deref().map(|name| table.column(name)).transpose()?;
        let candidates = Candidates::new(table, curves, taken);
        if let Some(ratio) = selection.ratio {
            return Ok(Self::of_refinements(table, named, &candidates, ratio));
        }
        let (column, reason) = match named {
            Some(column) => (column, "--x names it"),
            None => candidates.most_likely(selection)?,
        };
        let (variable, scale) = reading(table, selection, column)?;
        let meaning = match scale {
            Scale::Count(_) => "a count",
            Scale::Power(_) => "a power of the step size",
            _ if variable.is_degree() => "a polynomial degree",
            _ => "the step size",
        };
        let explanation = format!("Took column `{}` for {meaning}, because {reason}.", table.name(column));
        Ok(Self { column: Some(column), variable, scale, explanation })
    }

    fn of_refinements(table: &Table, named: Option<usize>, candidates: &Candidates, ratio: f64) -> Self {
        let column = named.or(candidates.first(|kind| kind == Kind::Level));
        let explanation = match column {
            Some(column) => {
                let reason = if named.is_some() { "--x names it" } else { "it numbers the levels" };
                format!(
                    "Took column `{}` for the number of refinements by {ratio}, because {reason}.",
                    table.name(column)
                )
            }
            None => format!("Took each row for {ratio} times finer than the one before, because --ratio says so."),
        };
        Self { column, variable: H, scale: Scale::Refinements(ratio), explanation }
    }

    pub fn name<'a>(&self, table: &'a Table) -> &'a str {
        self.column.map_or("row", |column| table.name(column))
    }

    /// The variable in terms of the column, as in "h = (cells)^(-1/2)".
    pub fn formula(&self, table: &Table) -> String {
        let (variable, name) = (self.variable.name(), self.name(table));
        match self.scale {
            Scale::AsGiven => name.to_owned(),
            Scale::Power(exponent) => format!("{variable} = ({name})^(1/{exponent})"),
            Scale::Count(1) => format!("{variable} = 1/({name})"),
            Scale::Count(dimension) => format!("{variable} = ({name})^(-1/{dimension})"),
            Scale::Refinements(ratio) => format!("{variable} = {ratio}^(-{name})"),
        }
    }
}

fn reading(table: &Table, selection: &Selection, column: usize) -> Result<(Variable, Scale)> {
    let name = table.name(column);
    Ok(match (table.kind(column), selection.dimension) {
        (Kind::Logarithm, _) => return Err(logarithm(name)),
        (Kind::Refined(R), None) => (R, Scale::AsGiven),
        _ if selection.degree => (K, Scale::AsGiven),
        (Kind::Refined(H | Dt) | Kind::Power(..), Some(_)) => {
            let cause = format!("--dimension is for a count, but `{name}` is a step size");
            return Err(Error::new(cause).with_help("Leave out --dimension, or name the count with --x."));
        }
        (Kind::Refined(variable), None) => (variable, Scale::AsGiven),
        (Kind::Power(variable, exponent), None) => (variable, Scale::Power(exponent)),
        (Kind::Reciprocal(variable), dimension) => (variable, Scale::Count(dimension.unwrap_or(1))),
        (Kind::Count | Kind::Level, None) => return Err(needs_meaning(name)),
        (_, Some(dimension)) => (H, Scale::Count(dimension)),
        (_, None) => (H, Scale::AsGiven),
    })
}

pub(super) fn needs_meaning(name: &str) -> Error {
    Error::new(format!("`{name}` is a count, which does not give h by itself")).with_help(
        "Add --dimension 2 or 3 for all the cells or unknowns of a mesh, or --dimension 1 for steps or cells a side. \
         For a number of refinements that each halve h add --ratio 2, and for a polynomial degree --degree.",
    )
}

pub(super) fn logarithm(name: &str) -> Error {
    Error::new(format!("`{name}` seems to be a logarithm"))
        .with_help("Give the steps and the errors themselves, and name their columns with --x and --y.")
}

/// The columns of numbers that vary within a curve.
struct Candidates<'a> {
    table: &'a Table,
    curves: &'a [Curve],
    columns: Vec<usize>,
}

impl<'a> Candidates<'a> {
    fn new(table: &'a Table, curves: &'a [Curve], taken: &[usize]) -> Self {
        let varies = |column: usize| {
            let differs =
                |rows: &[usize]| rows.iter().any(|&row| table.cell(row, column) != table.cell(rows[0], column));
            table.rows().len() == 1 || curves.iter().any(|curve| differs(&curve.rows))
        };
        let columns =
            table.columns().filter(|&column| !taken.contains(&column) && table.has_numbers(column) && varies(column));
        Self { table, curves, columns: columns.collect() }
    }

    fn first(&self, is_wanted: impl Fn(Kind) -> bool) -> Option<usize> {
        self.columns.iter().copied().find(|&column| is_wanted(self.table.kind(column)))
    }

    fn step_size(&self, variable: Variable) -> Option<usize> {
        self.first(|kind| kind == Kind::Refined(variable))
            .or(self.first(|kind| kind == Kind::Reciprocal(variable)))
            .or(self.first(|kind| matches!(kind, Kind::Power(own, _) if own == variable)))
    }

    /// A step size comes before a count, and a count before a degree.
    fn most_likely(&self, selection: &Selection) -> Result<(usize, &'static str)> {
        let table = self.table;
        let (count, degree) = (self.first(|kind| kind == Kind::Count), self.first(Kind::is_degree));
        let by_name = match (self.step_size(H), self.step_size(Dt)) {
            _ if selection.degree => degree,
            _ if selection.dimension.is_some() => count.or(self.first(|kind| matches!(kind, Kind::Reciprocal(_)))),
            (Some(h), Some(dt)) if !self.are_proportional(h, dt) => {
                let cause = format!("both `{}` and `{}` vary", table.name(h), table.name(dt));
                return Err(Error::new(cause).with_help("Say which to fit against with --x."));
            }
            // The unknowns grow with the degree too, so they are not what is refined.
            (None, None) if degree.is_some_and(|degree| self.is_distinct(degree)) => degree,
            (h, dt) => h.or(dt).or(count).or(degree),
        };
        if let Some(column) = by_name {
            self.check_no_twin(column)?;
            return Ok((column, "of its name"));
        }
        if let Some(column) = self.first(|kind| kind == Kind::Logarithm) {
            return Err(logarithm(table.name(column)));
        }
        let column = self.by_elimination(selection).filter(|&column| !may_be_a_power(table.name(column)));
        column.map(|column| (column, "no other can be the step")).ok_or_else(|| {
            let help =
                format!("Name it with --x. {} If none is, and each row halves h, add --ratio 2.", table.list_columns());
            Error::new("it is not obvious which column is refined from row to row").with_help(help)
        })
    }

    /// Tables set side by side each have their own steps.
    fn check_no_twin(&self, column: usize) -> Result<()> {
        let name = self.table.name(column);
        if self
            .columns
            .iter()
            .any(|&other| other != column && self.table.name(other) == name && !self.are_proportional(column, other))
        {
            let help = "Name one by its place with --x, and the errors that belong to it with --y.";
            return Err(Error::new(format!("several columns are named `{name}`, and they differ")).with_help(help));
        }
        Ok(())
    }

    /// The one column that is left beside the errors. Where no name shows which those are, they come last.
    fn by_elimination(&self, selection: &Selection) -> Option<usize> {
        let table = self.table;
        let has_named_errors =
            !selection.y.is_empty() || table.columns().any(|column| table.kind(column) == Kind::Error);
        let is_unnamed = |&column: &usize| table.kind(column) == Kind::Unknown && table.has_numbers(column);
        let errors = if has_named_errors { None } else { Some(table.columns().rfind(is_unnamed)?) };
        let left: Vec<usize> =
            self.columns.iter().copied().filter(|column| is_unnamed(column) && Some(*column) != errors).collect();
        match left[..] {
            [column] => Some(column),
            [] => self.first(|kind| kind == Kind::Level),
            _ => None,
        }
    }

    fn is_distinct(&self, column: usize) -> bool {
        self.curves.iter().all(|curve| {
            let mut seen = std::collections::HashSet::new();
            curve.rows.iter().all(|&row| seen.insert(self.table.cell(row, column)))
        })
    }

    /// Whether two columns give steps in one ratio, to within 1%, and so give the same rate.
    fn are_proportional(&self, first: usize, second: usize) -> bool {
        let step = |row: usize, column: usize| {
            let given = self.table.likely_number(row, column)?;
            Some(match self.table.kind(column) {
                Kind::Reciprocal(_) => 1.0 / given,
                Kind::Power(_, exponent) => Scale::Power(exponent).apply(given),
                _ => given,
            })
        };
        let ratio = |row: usize| Some(step(row, first)? / step(row, second)?);
        self.table
            .rows()
            .all(|row| ratio(row).zip(ratio(0)).is_some_and(|(own, usual)| (own / usual - 1.0).abs() < 0.01))
    }
}

/// Such a column is not taken for h unless --x names it.
fn may_be_a_power(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains(['^', '²', '³', '√', '*']) || ["sq", "area", "vol"].iter().any(|part| name.contains(part))
}
