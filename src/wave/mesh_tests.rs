//! A mesh file, however it is written or placed, gives the errors of the mesh that it stands for.

use approx::assert_relative_eq;

use crate::mesh::generate;
use crate::{Discretisation, Norm, Problem};

/// The `triple` error for k = 3 and r = 2.
fn error_on(points: &[[f64; 2]], cells: &[&[usize]], problem: &Problem) -> f64 {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mesh.off");
    let mut text = format!("OFF\n{} {} 0\n", points.len(), cells.len());
    text.extend(points.iter().map(|[x, y]| format!("{x:?} {y:?}\n")));
    for cell in cells {
        text += &format!("{} {}\n", cell.len(), cell.iter().map(usize::to_string).collect::<Vec<_>>().join(" "));
    }
    std::fs::write(&path, text).unwrap();
    problem.solve(&Discretisation::new(path.to_str().unwrap(), 3, 2, 2).unwrap()).unwrap().error(Norm::Triple)
}

/// In two dimensions the `triple` norm does not change when space and time are stretched alike.
#[test]
fn orientation_units_and_offset_leave_the_error_as_it_is() {
    let mesh = generate("voronoi:12");
    let error = |size: f64, offset: f64, clockwise_cells: usize| {
        let points: Vec<[f64; 2]> = mesh.vertices().iter().map(|p| [p.x, p.y].map(|x| x * size + offset)).collect();
        let mut cells: Vec<Vec<usize>> = (0..mesh.cell_count()).map(|cell| mesh.cell_vertices(cell).to_vec()).collect();
        cells.iter_mut().take(clockwise_cells).for_each(|cell| cell.reverse());
        let u = format!("sin(t/{size}) * sin(pi*(x - {offset})/{size}) * sin(pi*(y - {offset})/{size})");
        let problem = Problem::manufactured(&u, 1.0 / size, size).unwrap();
        error_on(&points, &cells.iter().map(Vec::as_slice).collect::<Vec<_>>(), &problem)
    };
    let unit = error(1.0, 0.0, 0);
    for (size, offset, clockwise_cells) in [(1.0, 0.0, 5), (1.0, 0.0, 12), (1e3, 0.0, 0), (1e-6, 0.0, 0), (1e3, 5e6, 0)]
    {
        assert_relative_eq!(error(size, offset, clockwise_cells), unit, max_relative = 1e-8);
    }
}

const U_SHAPE: [[f64; 2]; 8] = [[0., 0.], [3., 0.], [3., 3.], [2., 3.], [2., 1.], [1., 1.], [1., 3.], [0., 3.]];

#[test]
fn u_shape_passes_the_patch_test() {
    let problem = Problem::manufactured("(1 + t) * (x^3 - x*y + y^2)", 1.0, 1.0).unwrap();
    // The cell that fills the notch makes the sides of the notch inner edges, with unknowns of their own.
    let (u_shape, filling) = ([0, 1, 2, 3, 4, 5, 6, 7], [5, 4, 3, 6]);
    for cells in [&[&u_shape[..]][..], &[&u_shape, &filling]] {
        assert!(error_on(&U_SHAPE, cells, &problem) < 1e-10);
    }
}
