//! Warns of jumps that put a delta function into the equation, which the derived f lacks.

use crate::error::Result;
use crate::study::{Case, Manufactured};

/// Without a mesh the domain is not known, and the unit cube stands in for it.
pub(super) fn warnings(case: &Case) -> Result<Vec<String>> {
    let Some(problem) = Manufactured::of(case)?.filter(|problem| !problem.forcings.is_empty()) else {
        return Ok(Vec::new());
    };
    let [x, y, z] = case.mesh()?.map_or([[0.0, 1.0]; 3], |named| named.mesh.extent());
    let region = [[0.0, case.final_time()?], x, y, z];
    let mut warnings = Vec::new();
    for (name, solution) in &problem.unknowns {
        if let Some(kink) = solution.entries.iter().find_map(|component| component.kink(&region)) {
            let unknown = if name == "u" { String::new() } else { format!("for u = {name}, ") };
            warnings.push(format!(
                "{unknown}{kink}. f is derived piece by piece, so it is right only if the equation's fluxes do not jump"
            ));
        }
    }
    Ok(warnings)
}
