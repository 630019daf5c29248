//! Gmsh's MSH formats 2.2 and 4.1, as text or binary. Nodes, elements and physical groups are read.

mod fields;
mod groups;
mod types;

use std::collections::HashMap;

use super::binary::find;
use super::element::Element;
use super::words::Words;
use crate::error::{Error, Result};
use crate::mesh::Point;
use crate::mesh::build::{Draft, Label};
use crate::mesh::read::decode;
use fields::Fields;

const CONVERT: &str = "convert it with `gmsh FILE -save -format msh41 -o NEW.msh`";

pub(super) fn read(bytes: &[u8]) -> Result<Draft> {
    let format = find(bytes, b"$MeshFormat").and_then(|start| Words::new(&bytes[start..]).nth(2));
    if format == Some(b"1") { sections(bytes) } else { sections(decode(bytes).as_bytes()) }
}

fn sections(bytes: &[u8]) -> Result<Draft> {
    let mut words = Words::new(bytes);
    while words.accept("$Comments") {
        words.skip_past("$EndComments")?;
    }
    let start = words.clone();
    words.expect("$MeshFormat").map_err(|error| {
        another_format(start).unwrap_or_else(|| {
            error.with_help(format!("`.msh` files are read as Gmsh's; if this is an old one, {CONVERT}"))
        })
    })?;
    let fields = Fields::after_format(words)?;
    let mut reader = Reader { fields, draft: Draft::default(), indices: HashMap::new(), entities: HashMap::new() };
    reader.fields.words.expect("$EndMeshFormat")?;
    while reader.fields.words.peek().is_some() {
        reader.section()?;
    }
    let Reader { mut draft, fields, .. } = reader;
    // Version 2 writes an element once for each of its physical groups, turned over if the group's tag is negative.
    if fields.version == 2 {
        let repeats = draft.drop_repeated_cells();
        draft.note("dropped", repeats, ["copy of an element", "copies of elements"], "in several physical groups");
    }
    Ok(draft)
}

/// The refusal of a file that another program calls `.msh`, known by its first line.
fn another_format(mut words: Words) -> Option<Error> {
    let first_line: Vec<&[u8]> = words.line("anything").ok()?.take(4).collect();
    let (program, help) = if first_line.first()?.starts_with(b"(") {
        (
            "an ANSYS Fluent",
            "convert it with `meshio convert FILE NEW.vtu`; meshio writes Gmsh's format with `-o gmsh22`",
        )
    } else if first_line.len() == 3 && first_line.iter().all(|word| word.iter().all(u8::is_ascii_digit)) {
        ("a FreeFEM", "in FreeFEM, load \"iovtk\" and save it with `savevtk`")
    } else {
        return None;
    };
    Some(Error::new(format!("this is {program} mesh, and `.msh` files are read only in Gmsh's format")).with_help(help))
}

struct Reader<'a> {
    fields: Fields<'a>,
    draft: Draft,
    /// The vertex of each node tag.
    indices: HashMap<usize, usize>,
    entities: groups::Entities,
}

impl Reader<'_> {
    fn section(&mut self) -> Result<()> {
        let name =
            self.fields.words.parse("a section such as `$Nodes`", |word| word.strip_prefix('$').map(str::to_owned))?;
        let end = format!("$End{name}");
        self.fields.end_text_line();
        match (name.to_lowercase().as_str(), self.fields.version) {
            ("nodes", 2) => self.nodes_v2(false)?,
            ("parametricnodes", 2) => self.nodes_v2(true)?,
            ("elements", 2) => self.elements_v2()?,
            ("nodes", _) => self.blocks("nodes", Self::node_block)?,
            ("elements", _) => self.blocks("elements", Self::element_block)?,
            (other, _) => {
                // The cells do not depend on their groups, so a fault there is only noted.
                if let Err(error) = self.groups(other) {
                    self.draft.notes.push(format!("left out the physical groups in `${name}`: {error}"));
                }
                return self.fields.words.skip_past(&end);
            }
        }
        self.fields.words.expect(&end)
    }

    /// Reads ahead in a section, if it is one on physical groups.
    fn groups(&mut self, section: &str) -> Result<()> {
        let fields = self.fields.clone();
        match section {
            "physicalnames" => self.draft.tagged.names = groups::names(fields.words)?,
            "entities" => self.entities.extend(groups::entities(fields, false)?),
            "partitionedentities" => self.entities.extend(groups::entities(fields, true)?),
            _ => {}
        }
        Ok(())
    }

    /// Version 2 writes this count as text even in a binary file.
    fn count_v2(&mut self, things: &str) -> Result<usize> {
        let count = self.fields.words.number_of(things)?;
        self.fields.end_text_line();
        Ok(count)
    }

    fn nodes_v2(&mut self, is_parametric: bool) -> Result<()> {
        for _ in 0..self.count_v2("nodes")? {
            let (tag, point) = (self.fields.size("a node tag")?, self.fields.point(0)?);
            self.add_node(tag, point)?;
            if is_parametric {
                let dimension = self.fields.int("a dimension")?;
                self.fields.skip_ints(1, "an entity")?;
                // Only nodes on curves and surfaces have parameters.
                (0..dimension % 3).try_for_each(|_| self.fields.real().map(drop))?;
            }
        }
        Ok(())
    }

    fn elements_v2(&mut self) -> Result<()> {
        let mut left = self.count_v2("elements")?;
        while left > 0 {
            let read = if self.fields.order.is_none() { self.text_element_v2()? } else { self.binary_run_v2(left)? };
            left -= read;
        }
        Ok(())
    }

    /// Reads one element, and returns 1.
    fn text_element_v2(&mut self) -> Result<usize> {
        let (label, element, tag_count) = (self.label()?, self.element_type()?, self.fields.count("tags")?);
        self.add_tagged_v2(label, element, tag_count).map(|()| 1)
    }

    /// Reads a run of at most `most` elements that share a type and a number of tags, and returns its length.
    fn binary_run_v2(&mut self, most: usize) -> Result<usize> {
        let (element, length, tag_count) =
            (self.element_type()?, self.fields.count("elements")?, self.fields.count("tags")?);
        if length > most {
            return Err(self.fields.words.error("there are more elements than declared"));
        }
        for _ in 0..length {
            let label = self.label()?;
            self.add_tagged_v2(label, element, tag_count)?;
        }
        Ok(length)
    }

    /// The first tag is the physical one.
    fn add_tagged_v2(&mut self, label: Label, element: (Element, usize), tag_count: usize) -> Result<()> {
        let tags = self.fields.ints(tag_count, "a tag")?;
        self.add_element(label, element, &tags[..tag_count.min(1)])
    }

    /// A section of version 4, whose blocks each return how many things they held.
    fn blocks(&mut self, things: &str, block: fn(&mut Self) -> Result<usize>) -> Result<()> {
        let (block_count, declared) = (self.fields.count("blocks")?, self.fields.count(things)?);
        // The least and greatest tags of an empty section are no tags at all.
        let _ = [self.fields.size("the least tag"), self.fields.size("the greatest tag")];
        let found = (0..block_count).map(|_| block(self)).sum::<Result<usize>>()?;
        if found != declared {
            return Err(self
                .fields
                .words
                .error(format!("the section declares {declared} {things}, but holds {found}")));
        }
        Ok(())
    }

    fn node_block(&mut self) -> Result<usize> {
        let dimension = self.fields.int("a dimension")?;
        self.fields.skip_ints(1, "an entity")?;
        let parameters = if self.fields.int("0, or 1 for parametric nodes")? == 0 { 0 } else { dimension };
        let count = self.fields.count("nodes")?;
        for tag in (0..count).map(|_| self.fields.size("a node tag")).collect::<Result<Vec<_>>>()? {
            let point = self.fields.point(parameters)?;
            self.add_node(tag, point)?;
        }
        Ok(count)
    }

    fn element_block(&mut self) -> Result<usize> {
        let entity = (self.fields.int("a dimension")?, self.fields.signed("an entity")?);
        let tags = self.entities.get(&entity).cloned().unwrap_or_default();
        let (element, count) = (self.element_type()?, self.fields.count("elements")?);
        for _ in 0..count {
            let label = self.label()?;
            self.add_element(label, element, &tags)?;
        }
        Ok(count)
    }

    fn add_node(&mut self, tag: usize, point: Point) -> Result<()> {
        match self.indices.insert(tag, self.draft.vertices.len()) {
            Some(earlier) if self.draft.vertices[earlier] != point => {
                return Err(self.fields.words.error(format!("two different nodes have the tag {tag}")));
            }
            _ => self.draft.vertices.push(point),
        }
        Ok(())
    }

    fn label(&mut self) -> Result<Label> {
        Ok(Label { number: self.fields.size("an element tag")?, line: self.fields.words.line_number() })
    }

    fn element_type(&mut self) -> Result<(Element, usize)> {
        let number = self.fields.int("an element type")?;
        types::element(number).ok_or_else(|| self.fields.words.error(format!("elements of type {number} are not read")))
    }

    fn add_element(&mut self, label: Label, (element, node_count): (Element, usize), tags: &[i64]) -> Result<()> {
        let mut nodes = Vec::with_capacity(node_count);
        for _ in 0..node_count {
            let tag = self.fields.size("a node tag")?;
            let missing = || label.error(format_args!("uses node {tag}, which `$Nodes` does not list before it"));
            nodes.push(*self.indices.get(&tag).ok_or_else(missing)?);
        }
        // The tag 0 stands for no group.
        for tag in tags.iter().filter(|&&tag| tag != 0) {
            element.tag(&mut self.draft, tag.saturating_abs(), &nodes);
        }
        element.add_to(&mut self.draft, label, &nodes)
    }
}
