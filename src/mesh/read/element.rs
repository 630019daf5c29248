//! The fixed shapes of finite elements. Gmsh and VTK agree on them: corners come first, the base before the rest.

use crate::error::Result;
use crate::mesh::build::{Draft, Label};
use crate::mesh::lists::{Lists, sides};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Element {
    Point,
    Line,
    Polygon(usize),
    /// A base of so many corners, then the apex.
    Cone(usize),
    /// A base of so many corners, then the corner above each.
    Prism(usize),
}

impl Element {
    pub const TRIANGLE: Self = Self::Polygon(3);
    pub const QUADRILATERAL: Self = Self::Polygon(4);
    pub const TETRAHEDRON: Self = Self::Cone(3);
    pub const PYRAMID: Self = Self::Cone(4);
    pub const WEDGE: Self = Self::Prism(3);
    pub const HEXAHEDRON: Self = Self::Prism(4);

    pub fn corner_count(self) -> usize {
        match self {
            Self::Point => 0,
            Self::Line => 2,
            Self::Polygon(corners) => corners,
            Self::Cone(base) => base + 1,
            Self::Prism(base) => 2 * base,
        }
    }

    /// Puts a line or a polygon in the group with this tag. Its nodes must be among the draft's vertices.
    pub fn tag(self, draft: &mut Draft, tag: i64, nodes: &[usize]) {
        if let (Self::Line | Self::Polygon(_), Some(corners)) = (self, nodes.get(..self.corner_count())) {
            draft.tagged.add(tag, corners);
        }
    }

    /// Adds the element by its corners. Any further nodes are those of a higher order.
    pub fn add_to(self, draft: &mut Draft, label: Label, nodes: &[usize]) -> Result<()> {
        let Some(corners) = nodes.get(..self.corner_count()) else {
            return Err(label.error(format_args!(
                "has {} vertices, but its type needs {}",
                nodes.len(),
                self.corner_count()
            )));
        };
        let mut cycles = Lists::new();
        let dimension = match self {
            Self::Point | Self::Line => 1,
            Self::Polygon(_) => {
                cycles.push(corners.iter().copied());
                2
            }
            Self::Cone(base) => {
                cycles.push(corners[..base].iter().copied());
                sides(&corners[..base]).for_each(|[a, b]| cycles.push([a, b, corners[base]]));
                3
            }
            Self::Prism(base) => {
                let (bottom, top) = corners.split_at(base);
                [bottom, top].iter().for_each(|end| cycles.push(end.iter().copied()));
                sides(bottom).zip(sides(top)).for_each(|([a, b], [c, d])| cycles.push([a, b, d, c]));
                3
            }
        };
        draft.add(dimension, label, cycles)?;
        draft.higher_order_cells += usize::from(dimension == draft.dimension && nodes.len() > corners.len());
        Ok(())
    }
}
