//! Which columns to fit.

use super::names::Kind;
use super::series::{Axis, Series};
use super::sheet::Table;
use crate::error::{Error, Result};
use crate::rates::Variable;

/// What the user has said about the columns. The rest is found where it is obvious.
#[derive(Clone, Debug, Default)]
pub(crate) struct Selection {
    pub x: Option<String>,
    pub y: Vec<String>,
    /// The columns whose values tell the curves apart.
    pub by: Vec<String>,
    /// Says that x is a count N, and that h = N^(−1/dimension).
    pub dimension: Option<u8>,
    /// Says that x is a degree.
    pub degree: bool,
    /// Says that y is a computed quantity, not an error.
    pub quantity: bool,
}

/// The rows of one curve.
pub(super) struct Group {
    pub label: String,
    pub rows: Vec<usize>,
}

impl Selection {
    /// The names of the y columns, and a series for each group of rows and y column that has numbers.
    pub fn series(&self, table: &Table) -> Result<(Vec<String>, Vec<Series>)> {
        let mut by = columns(table, &self.by)?;
        if by.is_empty() {
            by.extend(table.column("series"));
        }
        let groups = groups(table, &by);
        let mut ys = columns(table, &self.y)?;
        let x = match &self.x {
            Some(name) => table.column(name)?,
            None => self.find_x(table, &groups, &[&by[..], &ys].concat())?,
        };
        if ys.is_empty() {
            ys = self.find_ys(table, &[&by[..], &[x]].concat())?;
        } else if ys.contains(&x) {
            return Err(Error::new(format!("column `{}` is given as both --x and --y", table.name(x))));
        }
        let axis = self.axis(table, x)?;
        let mut series = Vec::new();
        for group in &groups {
            for y in ys
                .iter()
                .copied()
                .enumerate()
                .filter(|&(_, y)| group.rows.iter().any(|&row| !table.cell(row, y).is_empty()))
            {
                series.push(Series::read(table, group, &axis, y, self.quantity)?);
            }
            if series.last().is_none_or(|last| last.label != group.label) {
                let cause = format!("series `{}` has nothing in column `{}`", group.label, table.name(ys[0]));
                return Err(Error::new(cause).on_line(table.line(group.rows[0])));
            }
        }
        Ok((ys.iter().map(|&y| table.name(y).to_owned()).collect(), series))
    }

    /// The one refined column: a step size before a count, and a count before a degree.
    fn find_x(&self, table: &Table, groups: &[Group], taken: &[usize]) -> Result<usize> {
        let varies = |column: usize| {
            let differs =
                |rows: &[usize]| rows.iter().any(|&row| table.cell(row, column) != table.cell(rows[0], column));
            table.rows().len() == 1 || groups.iter().any(|group| differs(&group.rows))
        };
        let free: Vec<usize> =
            table.columns().filter(|column| !taken.contains(column) && table.has_numbers(*column)).collect();
        let first = |wanted: &[Kind]| {
            free.iter().copied().find(|&column| wanted.contains(&table.kind(column)) && varies(column))
        };
        let [h, dt] =
            [Variable::H, Variable::Dt].map(|step| first(&[Kind::Refined(step)]).or(first(&[Kind::Reciprocal(step)])));
        let count = first(&[Kind::Count]);
        let degree = first(&[Kind::Refined(Variable::K), Kind::Refined(Variable::R)]);
        let found = match (h, dt) {
            _ if self.degree => degree,
            _ if self.dimension.is_some() => {
                count.or(first(&[Kind::Reciprocal(Variable::H), Kind::Reciprocal(Variable::Dt)]))
            }
            (Some(h), Some(dt)) if !are_proportional(table, h, dt) => {
                let cause = format!("both `{}` and `{}` vary", table.name(h), table.name(dt));
                return Err(Error::new(cause).with_help("Say which to fit against with --x."));
            }
            // The unknowns grow with the degree too, so they are not what is refined.
            (None, None) if degree.is_some_and(|degree| is_distinct(table, groups, degree)) => degree,
            _ => h.or(dt).or(count).or(degree),
        };
        let unnamed: Vec<usize> = free.iter().copied().filter(|&column| table.kind(column) == Kind::Unknown).collect();
        let has_y = !self.y.is_empty() || free.iter().any(|&column| table.kind(column) == Kind::Error);
        let obvious = unnamed.first().copied().filter(|_| unnamed.len() == if has_y { 1 } else { 2 });
        found.or(obvious).ok_or_else(|| {
            let help = format!("Name it with --x. {}", table.list_columns());
            Error::new("it is not obvious which column is refined from row to row").with_help(help)
        })
    }

    /// The columns named like errors, or else the only one left.
    fn find_ys(&self, table: &Table, taken: &[usize]) -> Result<Vec<usize>> {
        let of_kind = |kind: Kind| -> Vec<usize> {
            let is_filled = |column: usize| table.rows().any(|row| !table.cell(row, column).is_empty());
            let has_data =
                |column: usize| if kind == Kind::Error { is_filled(column) } else { table.has_numbers(column) };
            table
                .columns()
                .filter(|&column| !taken.contains(&column) && table.kind(column) == kind && has_data(column))
                .collect()
        };
        let (errors, others) = (of_kind(Kind::Error), of_kind(Kind::Unknown));
        if others.len() == 1 && (self.quantity || errors.is_empty()) {
            return Ok(others);
        }
        if errors.is_empty() || (self.quantity && !others.is_empty()) {
            let help = format!("Name it with --y. {}", table.list_columns());
            return Err(Error::new("it is not obvious which column is to be fitted").with_help(help));
        }
        Ok(errors)
    }

    fn axis(&self, table: &Table, column: usize) -> Result<Axis> {
        let is_whole = || {
            table
                .numbers(&table.rows().collect::<Vec<_>>(), column, false)
                .is_ok_and(|xs| xs.iter().all(|x| x.fract() == 0.0))
        };
        let (variable, dimension) = match (table.kind(column), self.dimension) {
            (Kind::Refined(Variable::R), None) if is_whole() => (Variable::R, None),
            _ if self.degree => (Variable::K, None),
            (Kind::Refined(Variable::K), None) if is_whole() => (Variable::K, None),
            (Kind::Refined(step), Some(_)) if !step.is_degree() => {
                let cause = format!("--dimension is for a count, but `{}` is a step size", table.name(column));
                return Err(Error::new(cause).with_help("Leave out --dimension, or name the count with --x."));
            }
            (Kind::Refined(Variable::Dt), _) => (Variable::Dt, None),
            (Kind::Reciprocal(step), dimension) => (step, dimension.or(Some(1))),
            (Kind::Count, None) => return Err(needs_dimension(table.name(column))),
            (Kind::Refined(_), None) => (Variable::H, None),
            (_, None) if is_whole() && !self.quantity => {
                return Ok(Axis { column, variable: Variable::H, dimension: None, may_be_count: true });
            }
            (_, dimension) => (Variable::H, dimension),
        };
        Ok(Axis { column, variable, dimension, may_be_count: false })
    }
}

pub(super) fn needs_dimension(name: &str) -> Error {
    Error::new(format!("`{name}` is a count, which gives h only with a dimension")).with_help(
        "Add --dimension 2 or 3 for all the cells or unknowns of a mesh, or --dimension 1 for steps or cells a side. \
         For a polynomial degree add --degree.",
    )
}

fn columns(table: &Table, names: &[String]) -> Result<Vec<usize>> {
    names.iter().map(|name| table.column(name)).collect()
}

/// The rows by their values in the columns `by`, in order of first appearance.
fn groups(table: &Table, by: &[usize]) -> Vec<Group> {
    let mut groups: Vec<Group> = Vec::new();
    let mut places = std::collections::HashMap::new();
    for row in table.rows() {
        let part = |&column: &usize| match table.name(column) {
            name if name.eq_ignore_ascii_case("series") => table.cell(row, column).to_owned(),
            name => format!("{name} = {}", table.cell(row, column)),
        };
        let label = if by.is_empty() { "all".into() } else { by.iter().map(part).collect::<Vec<_>>().join(", ") };
        let place = *places.entry(label.clone()).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Group { label, rows: Vec::new() });
        }
        groups[place].rows.push(row);
    }
    groups
}

fn is_distinct(table: &Table, groups: &[Group], column: usize) -> bool {
    groups.iter().all(|group| {
        let mut seen = std::collections::HashSet::new();
        group.rows.iter().all(|&row| seen.insert(table.cell(row, column)))
    })
}

/// Whether the two columns are in one ratio, to within 1%, and so give the same rate.
fn are_proportional(table: &Table, first: usize, second: usize) -> bool {
    let rows: Vec<usize> = table.rows().collect();
    let (Ok(a), Ok(b)) = (table.numbers(&rows, first, false), table.numbers(&rows, second, false)) else {
        return false;
    };
    rows.iter().all(|&row| (a[row] * b[0] / (a[0] * b[row]) - 1.0).abs() < 0.01)
}
