//! The figures of a mesh, for a person or a program.

use serde_json::{Value, json};

use super::quality::{Quality, Worst};
use super::show::rounded;
use super::topology::{BoundaryGroup, Mesh};
use super::write::{Format, vtu};
use crate::error::Result;

/// A mesh with its quality measured.
pub(crate) struct Description<'a> {
    pub mesh: &'a Mesh,
    pub quality: Quality,
}

impl<'a> Description<'a> {
    pub(crate) fn of(mesh: &'a Mesh) -> Self {
        Self { mesh, quality: Quality::of(mesh) }
    }

    /// The `notes` say how the mesh was mended.
    pub(crate) fn json(&self, notes: &[String]) -> Value {
        let Self { mesh, quality } = self;
        let (star, distance) = (quality.star(), quality.vertex_distance());
        let group = |group: &BoundaryGroup| json!({"tag": group.tag, "name": group.name, "facets": group.facets.len()});
        json!({
            "dimension": mesh.dimension(),
            "vertices": mesh.vertices().len(),
            "edges": mesh.edges().len(),
            "faces": (mesh.dimension() == 3).then(|| mesh.polygon_count()),
            "cells": mesh.cell_count(),
            "boundary_facets": mesh.boundary_facets().len(),
            "measure": mesh.measure(),
            "boundary_measure": mesh.boundary_measure(),
            "boundary_groups": mesh.boundary_groups().iter().map(group).collect::<Value>(),
            "convex_domain": mesh.is_convex_domain(),
            "h": mesh.h(),
            "h_max": mesh.h_max(),
            "star_ratio": star.value,
            "star_ratio_cell": star.cell,
            "vertex_distance_ratio": distance.value,
            "vertex_distance_ratio_cell": distance.cell,
            "cells_not_star_shaped": quality.cells_not_star_shaped().len(),
            "notes": notes,
        })
    }

    /// A line for each figure.
    pub(crate) fn text(&self) -> String {
        let Self { mesh, quality } = self;
        let [measure, boundary, facets] =
            if mesh.dimension() == 2 { ["area", "perimeter", "edges"] } else { ["volume", "surface area", "faces"] };
        let mut lines = Vec::new();
        let mut add = |name: &str, value: String| lines.push(format!("{name:<16} {value}"));
        add("dimension", mesh.dimension().to_string());
        add("vertices", mesh.vertices().len().to_string());
        add("edges", mesh.edges().len().to_string());
        if mesh.dimension() == 3 {
            add("faces", mesh.polygon_count().to_string());
        }
        add("cells", mesh.cell_count().to_string());
        add(measure, rounded(mesh.measure(), 7));
        add(boundary, rounded(mesh.boundary_measure(), 7));
        for BoundaryGroup { tag, name, facets: members } in mesh.boundary_groups() {
            let name = name.as_ref().map(|name| format!(" {name:?}")).unwrap_or_default();
            add("boundary group", format!("{tag}{name}, {facets}: {}", members.len()));
        }
        add("domain", if mesh.is_convex_domain() { "convex" } else { "not convex" }.to_owned());
        add("h", rounded(mesh.h(), 4));
        add("h_max", rounded(mesh.h_max(), 4));
        let star = match quality.cells_not_star_shaped().len() {
            0 => "radius of the ball that sees the whole cell / diameter".to_owned(),
            count => format!("not star-shaped: {count} of the cells"),
        };
        add("star ratio", self.worst(quality.star(), &star));
        add("vertex distance", self.worst(quality.vertex_distance(), "shortest between a cell's vertices / diameter"));
        lines.join("\n")
    }

    fn worst(&self, Worst { value, cell }: Worst, meaning: &str) -> String {
        let place = self.mesh.show(&self.mesh.cell_centroid(cell));
        format!("{} ({meaning}; least in cell {cell}, at {place})", rounded(value, 3))
    }

    /// The mesh as a file. VTK's format has both ratios of each cell too.
    pub(crate) fn file(&self, format: Format) -> Result<Vec<u8>> {
        let Quality { star_ratios, vertex_ratios } = &self.quality;
        match format {
            Format::Vtu => {
                Ok(vtu(self.mesh, &[], &[("star_ratio", star_ratios), ("vertex_distance_ratio", vertex_ratios)]))
            }
            _ => format.bytes(self.mesh),
        }
    }
}
