use super::*;
use crate::testing::*;
use crate::time::Partition;

#[test]
fn errors_agree_with_an_independent_implementation() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reference");
    let rows: Vec<_> =
        csv::Reader::from_path(folder.join("errors.csv")).unwrap().into_records().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 15);
    for row in rows {
        let number = |column: usize| row[column].parse::<f64>().unwrap();
        let mesh = crate::mesh::MeshSource::parse(&row[1], &folder).unwrap().load().unwrap().mesh;
        let slabs = Partition::graded(number(4), number(7) as usize, number(8), vec![number(6) as usize]);
        let errors =
            outcome(&problem(&row[2], &row[3], number(4)), &space_on(mesh, number(5) as usize), &Stepping::dg(slabs))
                .errors;
        for (norm, column) in Norm::ALL.into_iter().zip(9..) {
            let miss = (errors.get(norm).unwrap() / number(column) - 1.0).abs();
            println!("{} {miss:.1e}", norm.name());
            assert!(miss < 1e-4, "{row:?}: {} is {:?}", norm.name(), errors.get(norm));
        }
    }
}

#[test]
fn calibrate() {
    for (mesh, k, r, steps, end) in [
        ("voronoi:50", 1, 2, 4, 1.0),
        ("voronoi:50", 4, 2, 4, 1.0),
        ("voronoi:200", 7, 7, 10, 1.0),
        ("voronoi:3200", 3, 6, 10, 1.0),
        ("voronoi:3200", 1, 2, 10, 1.0),
        ("squares:4", 4, 2, 4, 1.0),
        ("squares:64", 4, 2, 4, 1.0),
        ("squares:64", 1, 2, 4, 1.0),
        ("triangles:32", 3, 2, 4, 1.0),
        ("triangles:4", 12, 2, 4, 1.0),
        ("voronoi:50", 12, 2, 4, 1.0),
        ("squares:4", 12, 2, 4, 1.0),
        ("voronoi:50", 8, 2, 4, 1.0),
        ("nonconvex:4", 12, 2, 4, 1.0),
        ("nonconvex:16", 4, 2, 4, 1.0),
        ("hanging:16", 4, 2, 4, 1.0),
        ("voronoi:50", 2, 20, 4, 1.0),
        ("voronoi:50", 2, 10, 40, 1.0),
        ("voronoi:50", 2, 2, 4000, 1.0),
        ("voronoi:50", 2, 4, 40, 100.0),
        ("voronoi:50", 2, 4, 4, 0.001),
        ("cubes:4", 4, 2, 4, 1.0),
        ("cubes:2", 5, 2, 4, 1.0),
        ("voronoi3d:27", 3, 2, 4, 1.0),
        ("voronoi3d:8", 5, 2, 4, 1.0),
        ("tetrahedra:2", 5, 2, 4, 1.0),
    ] {
        for u in ["(1+t+t^2)*(1+x+y)", "(1+t)*x*(1-x)*y*(1-y)"] {
            if k < 4 && u.starts_with("(1+t)") {
                continue;
            }
            let space = space(mesh, k);
            let o = outcome(&problem(u, "1", end), &space, &Stepping::dg(Partition::uniform(end, steps, r)));
            let f = |e: &Errors| e.0.map(|v| format!("{:.1e}", v.unwrap())).join(" ");
            println!("{mesh:14} k{k} r{r} n{steps} | {} | {} | {:.2}s", f(&o.errors), f(&o.round_off), o.seconds);
        }
    }
}
