//! Solves one problem on one discretisation, and prints its errors.

use dgvem::{Discretisation, Norm, Problem};

fn main() -> dgvem::Result<()> {
    let (nu, final_time) = (1.0, 1.0);
    let problem = Problem::manufactured("sin(t^2) * sin(pi*x) * sin(pi*y)", nu, final_time)?;
    let (k, r, steps) = (3, 4, 10);
    let solution = problem.solve(&Discretisation::new("voronoi:200", k, r, steps)?)?;

    println!("h = {:.4}, with {} unknowns", solution.h(), solution.unknowns());
    for norm in [Norm::Triple, Norm::H1Final, Norm::L2Final] {
        println!("{:9} {:.3e}", norm.name(), solution.error(norm));
    }
    Ok(())
}
