//! Meshes of the unit square and cube. They use only arithmetic and square roots, so every platform gets the same bits.

mod clipped;
mod grids;
mod voronoi;

use super::MAX_CELLS;
use super::build::Draft;
use super::topology::Mesh;
use crate::error::{Error, Result, nearest};

struct Family {
    name: &'static str,
    dimension: usize,
    /// N counts the cells of a Voronoi mesh, and the cells along a side of any other.
    is_voronoi: bool,
    cells: fn(f64) -> f64,
    make: fn(usize) -> Draft,
}

const FAMILIES: [Family; 8] = [
    Family { name: "voronoi", dimension: 2, is_voronoi: true, cells: |n| n, make: voronoi::polygons },
    Family { name: "squares", dimension: 2, is_voronoi: false, cells: |n| n * n, make: grids::squares },
    Family { name: "triangles", dimension: 2, is_voronoi: false, cells: |n| 2.0 * n * n, make: grids::triangles },
    Family { name: "nonconvex", dimension: 2, is_voronoi: false, cells: |n| n * n, make: grids::nonconvex },
    Family {
        name: "hanging",
        dimension: 2,
        is_voronoi: false,
        cells: |n| n * n + 3.0 * (n * n / 2.0).ceil(),
        make: grids::hanging,
    },
    Family { name: "voronoi3d", dimension: 3, is_voronoi: true, cells: |n| n, make: voronoi::polyhedra },
    Family { name: "cubes", dimension: 3, is_voronoi: false, cells: |n| n * n * n, make: grids::cubes },
    Family { name: "tetrahedra", dimension: 3, is_voronoi: false, cells: |n| 6.0 * n * n * n, make: grids::tetrahedra },
];

/// What is known of a generated mesh before it is made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SizeHint {
    pub dimension: usize,
    pub cells: usize,
    /// Voronoi cells have more vertices and faces than those of a grid.
    pub is_voronoi: bool,
}

/// A family of meshes and the size of one, written `name:N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Generator {
    family: usize,
    size: usize,
}

impl Generator {
    pub fn is_name(name: &str) -> bool {
        family(name).is_some()
    }

    pub fn parse(name: &str, size: &str) -> Result<Self> {
        let (name, size) = (name.trim(), size.trim());
        let Some(family) = family(name) else {
            let names = FAMILIES.map(|family| family.name);
            let help = match nearest(name, names) {
                Some(meant) => format!("did you mean `{meant}:{size}`?"),
                None => format!("the generators are {}", names.join(", ")),
            };
            return Err(Error::new(format!("there is no mesh generator `{name}`")).with_help(help));
        };
        let Some(count) = size.parse::<f64>().ok().filter(|count| *count >= 1.0 && count.fract() == 0.0) else {
            let cause = format!("the generator `{name}` needs a whole number from 1 up, not `{size}`");
            return Err(Error::new(cause).with_help(format!("write, for example, `{name}:8`")));
        };
        if (FAMILIES[family].cells)(count) > MAX_CELLS as f64 {
            return Err(Error::new(format!("`{name}:{size}` has more cells than the limit of {MAX_CELLS}")));
        }
        Ok(Self { family, size: count as usize })
    }

    pub fn size_hint(self) -> SizeHint {
        let Family { dimension, is_voronoi, cells, .. } = FAMILIES[self.family];
        SizeHint { dimension, cells: cells(self.size as f64) as usize, is_voronoi }
    }

    /// The same family with h divided by about `factor`, if that is another mesh and within the limit.
    pub fn scaled(self, factor: f64) -> Option<Self> {
        let family = &FAMILIES[self.family];
        let growth = if family.is_voronoi { factor.powi(family.dimension as i32) } else { factor };
        let size = (self.size as f64 * growth).round();
        let is_valid = factor > 0.0 && (family.cells)(size) <= MAX_CELLS as f64;
        let scaled = Self { size: (size as usize).max(1), ..self };
        (is_valid && scaled != self).then_some(scaled)
    }

    pub fn make(self) -> Result<Mesh> {
        let connected = (FAMILIES[self.family].make)(self.size).connect();
        Ok(connected.map_err(|error| error.within(self))?.mesh)
    }
}

impl std::fmt::Display for Generator {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{}:{}", FAMILIES[self.family].name, self.size)
    }
}

fn family(name: &str) -> Option<usize> {
    FAMILIES.iter().position(|family| family.name.eq_ignore_ascii_case(name.trim()))
}
