//! The groups that a file puts its boundary in.
//!
//! Mending renumbers vertices and splits faces, so a tagged element finds its facets by where it lies.

use std::collections::BTreeMap;

use super::Draft;
use crate::mesh::geometry::{Bounds, BoxTree, distance_to_facet, gather};
use crate::mesh::lists::{Lists, distinct};
use crate::mesh::topology::{BoundaryGroup, Mesh, Point};

/// Lines and polygons with a tag, which may turn out to lie on the boundary.
#[derive(Clone, Debug, Default)]
pub(in crate::mesh) struct Tagged {
    /// The name of a group, by its dimension and its tag.
    pub names: BTreeMap<(usize, i64), String>,
    tags: Vec<i64>,
    corners: Lists<usize>,
}

impl Tagged {
    /// The corners are indices from 0 into the vertices as the file lists them.
    pub fn add(&mut self, tag: i64, corners: &[usize]) {
        self.tags.push(tag);
        self.corners.push(corners.iter().copied());
    }
}

/// An edge in 2D, or a face in 3D, as its file gives it.
pub(super) struct TaggedFacet {
    tag: i64,
    pub corners: Vec<Point>,
}

impl Draft {
    /// Takes the tagged elements that have the dimension of a facet. The vertices must not have been renumbered.
    pub(super) fn take_tagged_facets(&mut self) -> Vec<TaggedFacet> {
        let (tags, lists) = (std::mem::take(&mut self.tagged.tags), std::mem::take(&mut self.tagged.corners));
        let is_facet = |corners: &[usize]| corners.len().min(3) == self.dimension;
        let facets = tags.into_iter().zip(lists.iter()).filter(|(_, corners)| is_facet(corners));
        facets.map(|(tag, corners)| TaggedFacet { tag, corners: gather(&self.vertices, corners) }).collect()
    }

    pub(super) fn boundary_groups(&self, mesh: &Mesh, tagged: &[TaggedFacet]) -> Vec<BoundaryGroup> {
        if tagged.is_empty() {
            return Vec::new();
        }
        let tolerance = self.tolerance();
        let corners_at = |position: usize| gather(&mesh.vertices, mesh.facet_vertices(mesh.boundary_facets[position]));
        let reach_at = |position: usize| 2.0 * tolerance.gap_beside(mesh.cell_thickness(mesh.boundary_cells[position]));
        let positions = 0..mesh.boundary_facets.len();
        let tree = BoxTree::new(positions.map(|position| Bounds::of(corners_at(position)).widened(reach_at(position))));

        let mut facets_by_tag: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
        for TaggedFacet { tag, corners } in tagged {
            let lies_on_element = |&position: &usize| {
                corners_at(position).iter().all(|point| distance_to_facet(point, corners) <= reach_at(position))
            };
            let positions = tree.meeting(&Bounds::of(corners.iter().copied())).into_iter().filter(lies_on_element);
            facets_by_tag.entry(*tag).or_default().extend(positions.map(|position| mesh.boundary_facets[position]));
        }
        let name = |tag| self.tagged.names.get(&(self.dimension - 1, tag)).cloned();
        let group = |(tag, facets)| BoundaryGroup { tag, name: name(tag), facets: distinct(facets) };
        facets_by_tag.into_iter().map(group).collect()
    }
}
