//! The functions that a file of formulas holds, and their names.

use super::{Case, Manufactured};
use crate::error::{Error, Result};
use crate::formula::{Coordinate, Formula, Tensor};

type Named = (String, Tensor<Formula>);

/// Those of a study that gives its own equation.
pub(crate) fn of_manufactured(case: &Case) -> Result<Vec<(String, Formula)>> {
    let (unknowns, forcings) = Manufactured::of(case)?.map(|all| (all.unknowns, all.forcings)).unwrap_or_default();
    let functions = of(case, &unknowns, &forcings)?;
    if functions.is_empty() {
        return Err(Error::new("there are no formulas to write").with_help("give `u` and `equation` under [problem]"));
    }
    Ok(functions)
}

/// The unknowns, the forcings, the unknowns' first derivatives, and the names that the study gives to formulas.
///
/// The components of a vector are named like `velocity_1`, and those of a matrix like `sigma_12`.
pub(crate) fn of(case: &Case, unknowns: &[Named], forcings: &[Named]) -> Result<Vec<(String, Formula)>> {
    let mut definitions = definitions(case)?;
    definitions.retain(|(name, _)| unknowns.iter().all(|(unknown, _)| unknown != name));
    let dimension = dimension(unknowns.iter().chain(forcings).chain(&definitions));
    let components = |named: &[Named]| -> Vec<(String, Formula)> {
        named.iter().flat_map(|(name, tensor)| components(name, tensor, dimension)).collect()
    };
    let mut functions = [components(unknowns), components(forcings)].concat();
    for (name, formula) in components(unknowns) {
        functions.extend(Coordinate::ALL.map(|axis| (format!("{name}_{}", axis.name()), formula.derivative(axis))));
    }
    functions.extend(components(&definitions));
    Ok(functions)
}

/// The names of `[define]`, and the parameters in the problem. Others, such as the n of h = 1/n, would make the file
/// differ from level to level, and so need a build for each.
fn definitions(case: &Case) -> Result<Vec<Named>> {
    let (problem, define) = (case.section("problem")?, case.section("define")?);
    let used: Vec<String> = problem.entries.iter().chain(&define.entries).flat_map(|value| value.names()).collect();
    let scope = case.scope()?;
    let named = scope.iter().filter(|(name, _)| define.get(name).is_some() || used.iter().any(|used| used == name));
    Ok(named.map(|(name, value)| (name.to_owned(), value.clone())).collect())
}

/// The number of components of a vector: 3 if anything reaches out of the plane, and else 2.
fn dimension<'a>(mut all: impl Iterator<Item = &'a Named>) -> usize {
    let leaves_plane = |(_, tensor): &Named| {
        let has_third = tensor.rank() == 1 && tensor.entries[2].constant() != Some(0.0);
        has_third || tensor.entries.iter().any(|entry| entry.uses(Coordinate::Z))
    };
    if all.any(leaves_plane) { 3 } else { 2 }
}

fn components(name: &str, tensor: &Tensor<Formula>, dimension: usize) -> Vec<(String, Formula)> {
    let indices = |entry: usize| match tensor.rank() {
        0 => Some(String::new()),
        1 => (entry < dimension).then(|| format!("_{}", entry + 1)),
        _ => (entry / 3 < dimension && entry % 3 < dimension).then(|| format!("_{}{}", entry / 3 + 1, entry % 3 + 1)),
    };
    let entries = tensor.entries.iter().enumerate();
    entries.filter_map(|(entry, formula)| Some((format!("{name}{}", indices(entry)?), formula.clone()))).collect()
}
