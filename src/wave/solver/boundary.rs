//! Which sides of the domain are Neumann or absorbing. The rest are Dirichlet.

use crate::error::{Error, Result, nearest};
use crate::formula::Condition;
use crate::mesh::{BoundaryGroup, Mesh, Point};
use crate::wave::vem::{OpenSide, facet_centroid};

#[derive(Clone, Debug, Default)]
pub(crate) struct Boundary {
    pub neumann: Option<Sides>,
    pub absorbing: Option<Sides>,
}

/// Some of the boundary, and the line of the study that chose it.
#[derive(Clone, Debug)]
pub(crate) struct Sides {
    pub selectors: Vec<Selector>,
    pub line: Option<usize>,
}

#[derive(Clone, Debug)]
pub(crate) enum Selector {
    /// The edges or faces at whose centroids the condition holds.
    Condition(Condition),
    /// A physical group of the mesh file, by its name or its tag.
    Group(String),
}

impl Boundary {
    /// The facets that are not Dirichlet, by their positions in [`Mesh::boundary_facets`].
    pub(crate) fn open_sides(&self, mesh: &Mesh) -> Result<Vec<(usize, OpenSide)>> {
        let mut sides = vec![None; mesh.boundary_facets().len()];
        let kinds =
            [("neumann", &self.neumann, OpenSide::Neumann), ("absorbing", &self.absorbing, OpenSide::Absorbing)];
        for (key, chosen, side) in kinds {
            let Some(Sides { selectors, line }) = chosen else { continue };
            let located = |error: Error| line.iter().copied().fold(error, Error::on_line);
            let selected: Result<Vec<_>> = selectors.iter().map(|selector| selector.positions(key, mesh)).collect();
            for position in selected.map_err(located)?.concat() {
                if sides[position].replace(side).is_some_and(|earlier| earlier != side) {
                    return Err(located(selected_twice(mesh, position)));
                }
            }
        }
        Ok(sides.into_iter().enumerate().filter_map(|(position, side)| Some((position, side?))).collect())
    }
}

impl Selector {
    /// Selecting nothing is an error.
    fn positions(&self, key: &str, mesh: &Mesh) -> Result<Vec<usize>> {
        let facets = mesh.boundary_facets();
        match self {
            Self::Condition(condition) => {
                let holds = |&position: &usize| condition.holds_at(&facet_centroid(mesh, facets[position]));
                let positions: Vec<usize> = (0..facets.len()).filter(holds).collect();
                if positions.is_empty() { Err(selects_no_side(key, mesh)) } else { Ok(positions) }
            }
            Self::Group(name) => {
                let groups = groups_called(name, mesh).map_err(|error| error.within(format_args!("in `{key}`")))?;
                let selected = groups.iter().flat_map(|group| &group.facets);
                Ok(selected.filter_map(|facet| facets.binary_search(facet).ok()).collect())
            }
        }
    }
}

/// The groups with this name or, failing that, this tag. They have at least one facet on the boundary.
fn groups_called<'a>(name: &str, mesh: &'a Mesh) -> Result<Vec<&'a BoundaryGroup>> {
    let all = mesh.boundary_groups();
    let mut groups: Vec<_> = all.iter().filter(|group| group.name.as_deref() == Some(name)).collect();
    if groups.is_empty() {
        groups.extend(all.iter().filter(|group| group.tag.to_string() == name));
    }
    if groups.is_empty() {
        return Err(no_such_group(name, all));
    }
    if groups.iter().all(|group| group.facets.is_empty()) {
        return Err(Error::new(format!("the physical group \"{name}\" selects no side: it lies inside the domain")));
    }
    Ok(groups)
}

fn no_such_group(name: &str, groups: &[BoundaryGroup]) -> Error {
    let lacking = format!("the mesh has no physical name or tag \"{name}\"");
    if groups.is_empty() {
        let help = "use a Gmsh file with physical curves or surfaces, or a condition such as \"x > 0.999\"";
        return Error::new(format!("{lacking}, nor any other on its boundary")).with_help(help);
    }
    let shown = |group: &BoundaryGroup| match &group.name {
        Some(name) => format!("\"{name}\" (tag {})", group.tag),
        None => format!("tag {}", group.tag),
    };
    let error = Error::new(format!("{lacking}; it has {}", groups.iter().map(shown).collect::<Vec<_>>().join(", ")));
    match nearest(name, groups.iter().filter_map(|group| group.name.as_deref())) {
        Some(meant) => error.with_help(format!("did you mean \"{meant}\"?")),
        None => error,
    }
}

fn selects_no_side(key: &str, mesh: &Mesh) -> Error {
    let spans = ["x", "y", "z"].iter().zip(mesh.extent()).take(mesh.dimension());
    let spans: Vec<_> = spans.map(|(axis, [low, high])| format!("{} ≤ {axis} ≤ {}", low as f32, high as f32)).collect();
    Error::new(format!("the condition for `{key}` selects no side of the mesh")).with_help(format!(
        "it is tested at the centroid of each boundary {}, and the mesh spans {}",
        facet_word(mesh),
        spans.join(", ")
    ))
}

fn selected_twice(mesh: &Mesh, position: usize) -> Error {
    let centroid: Point = facet_centroid(mesh, mesh.boundary_facets()[position]);
    let coordinates: Vec<_> = centroid.iter().take(mesh.dimension()).map(|&x| (x as f32).to_string()).collect();
    let place = format!("the {} at ({})", facet_word(mesh), coordinates.join(", "));
    Error::new(format!("a side is selected twice: both `neumann` and `absorbing` select {place}"))
        .with_help("narrow one of them, since a side has one condition")
}

fn facet_word(mesh: &Mesh) -> &'static str {
    if mesh.dimension() == 3 { "face" } else { "edge" }
}
