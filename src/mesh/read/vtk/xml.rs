//! VTK's XML unstructured grids, `.vtu`. The pieces of a file make one mesh, and are welded where they meet.

use roxmltree::{Document, Node};

use super::super::binary::{Allowance, find, indices};
use super::super::words::{quoted, whole};
use super::arrays::{Arrays, integer};
use super::{CONVERT, POLYHEDRON, add_cell, faces, lists_ending_at, points};
use crate::error::{Error, Result};
use crate::mesh::build::{Draft, Label};
use crate::mesh::lists::Lists;
use crate::mesh::read::decode;

/// The XML parser recurses, and VTK's own files are six levels deep.
const MAX_DEPTH: usize = 64;

pub(in crate::mesh::read) fn read(bytes: &[u8]) -> Result<Draft> {
    // Raw appended data are not text, let alone XML, so they are cut off before anything is decoded.
    let decoded;
    let (xml, appended) = match split_off_appended(bytes) {
        Some(parts) => parts,
        None => {
            decoded = decode(bytes);
            split_off_appended(decoded.as_bytes()).unwrap_or_else(|| (decoded.clone(), &[]))
        }
    };
    let document = parse(&xml)?;
    let root = document.root_element();
    let kind = quoted(root.attribute("type").unwrap_or(root.tag_name().name()).as_bytes());
    let grid = child(root, "UnstructuredGrid")
        .map_err(|_| Error::new(format!("the file holds a `{kind}`, and no `UnstructuredGrid`")).with_help(CONVERT))?;
    let arrays = Arrays::new(root, appended, Allowance::for_file(bytes));
    let mut reader = Reader { arrays, draft: Draft::default(), cells_so_far: 0 };
    for piece in grid.children().filter(|node| node.has_tag_name("Piece")) {
        reader.piece(piece)?;
    }
    Ok(reader.draft)
}

/// The XML with `AppendedData` left empty, and the data, which follow an underscore.
fn split_off_appended(bytes: &[u8]) -> Option<(String, &[u8])> {
    let tag = find(bytes, b"<AppendedData")?;
    let content = tag + find(&bytes[tag..], b">")? + 1;
    let data = bytes[content..].trim_ascii_start().strip_prefix(b"_")?;
    Some((decode(&bytes[..content]) + "</AppendedData></VTKFile>", data))
}

fn parse(xml: &str) -> Result<Document<'_>> {
    let mut depth: usize = 0;
    for tag in xml.split('<').skip(1).filter_map(|rest| rest.split('>').next()) {
        let opens = !tag.starts_with(['/', '!', '?']) && !tag.ends_with('/');
        depth = depth.saturating_sub(usize::from(tag.starts_with('/'))) + usize::from(opens);
        if depth > MAX_DEPTH {
            return Err(Error::new(format!("the XML is nested deeper than the limit of {MAX_DEPTH}")));
        }
    }
    Document::parse(xml.trim_start()).map_err(|error| match error {
        roxmltree::Error::UnclosedRootNode | roxmltree::Error::UnexpectedEndOfStream => {
            Error::new("the file ends before its XML does").on_line(xml.lines().count())
        }
        _ => Error::new(format!("the XML is damaged: {error}")).on_line(error.pos().row as usize),
    })
}

fn locate(error: Error, node: Node) -> Error {
    error.on_line(node.document().text_pos_at(node.range().start).row as usize)
}

fn child<'a, 'xml>(parent: Node<'a, 'xml>, tag: &str) -> Result<Node<'a, 'xml>> {
    let missing = || locate(Error::new(format!("`{}` has no `{tag}`", parent.tag_name().name())), parent);
    parent.children().find(|node| node.has_tag_name(tag)).ok_or_else(missing)
}

fn named<'a, 'xml>(cells: Node<'a, 'xml>, name: &str) -> Option<Node<'a, 'xml>> {
    cells.children().find(|node| node.attribute("Name").is_some_and(|own| own.eq_ignore_ascii_case(name)))
}

struct Reader<'a> {
    arrays: Arrays<'a>,
    draft: Draft,
    cells_so_far: usize,
}

impl Reader<'_> {
    fn piece(&mut self, piece: Node) -> Result<()> {
        let declared = |name| integer(piece, name).map_err(|error| locate(error, piece));
        let (point_count, cell_count) = (declared("NumberOfPoints")?, declared("NumberOfCells")?);
        if cell_count == 0 {
            return Ok(());
        }
        let first_vertex = self.draft.vertices.len();
        self.add_points(child(child(piece, "Points")?, "DataArray")?, point_count)?;

        let cells = child(piece, "Cells")?;
        let nodes = self.lists(cells, ["connectivity", "offsets"], Some(cell_count))?;
        let types = self.array(cells, "types", Some(cell_count), indices)?;
        let labels = self.cells_so_far..self.cells_so_far + cell_count;
        self.cells_so_far = labels.end;
        let mut polyhedra = types.contains(&POLYHEDRON).then(|| self.polyhedra(cells, cell_count)).transpose()?;
        for (cell, label) in labels.map(Label::numbered).enumerate() {
            let shift = |vertices: &mut [usize]| {
                if let Some(vertex) = vertices.iter().find(|&&vertex| vertex >= point_count) {
                    return Err(
                        label.error(format_args!("uses vertex {vertex}, but there are {point_count}, numbered from 0"))
                    );
                }
                vertices.iter_mut().for_each(|vertex| *vertex += first_vertex);
                Ok(())
            };
            if let (POLYHEDRON, Some(polyhedra)) = (types[cell], &mut polyhedra) {
                let mut faces = polyhedra.faces(cell, label)?;
                shift(faces.items_mut())?;
                self.draft.add(3, label, faces)?;
            } else {
                let mut nodes = nodes[cell].to_vec();
                shift(&mut nodes)?;
                add_cell(&mut self.draft, label, types[cell], &nodes)?;
            }
        }
        Ok(())
    }

    fn add_points(&mut self, array: Node, count: usize) -> Result<()> {
        let dimension = integer(array, "NumberOfComponents").unwrap_or(3).clamp(2, 3);
        let coordinates = self.numbers(array, Some(count.saturating_mul(dimension)));
        let coordinates = coordinates.map_err(|error| locate(error.within("the array of points"), array))?;
        self.draft.vertices.extend(points(&coordinates, dimension));
        Ok(())
    }

    fn polyhedra(&mut self, cells: Node, count: usize) -> Result<Polyhedra> {
        if named(cells, "face_connectivity").is_some() {
            let faces = self.lists(cells, ["face_connectivity", "face_offsets"], None)?;
            let of_cells = self.lists(cells, ["polyhedron_to_faces", "polyhedron_offsets"], Some(count))?;
            return Ok(Polyhedra::SharedFaces { uses: vec![0; faces.len()], faces, of_cells });
        }
        // A cell of another type has the offset −1.
        let carried = |ends: &[f64]| {
            let carry = |last: &mut usize, &end: &f64| {
                *last = whole(end).unwrap_or(*last);
                Some(*last)
            };
            Ok(ends.iter().scan(0, carry).collect())
        };
        let (streams, ends) =
            (self.array(cells, "faces", None, indices)?, self.array(cells, "faceoffsets", Some(count), carried)?);
        lists_ending_at(streams, ends)
            .map(Polyhedra::Streams)
            .map_err(|error| locate(error.within("`faceoffsets`"), cells))
    }

    fn lists(&mut self, cells: Node, [items, ends]: [&str; 2], count: Option<usize>) -> Result<Lists<usize>> {
        let lists = lists_ending_at(self.array(cells, items, None, indices)?, self.array(cells, ends, count, indices)?);
        lists.map_err(|error| locate(error.within(format_args!("`{ends}`")), cells))
    }

    fn array(
        &mut self,
        cells: Node,
        name: &str,
        count: Option<usize>,
        convert: fn(&[f64]) -> Result<Vec<usize>>,
    ) -> Result<Vec<usize>> {
        let array =
            named(cells, name).ok_or_else(|| locate(Error::new(format!("the array `{name}` is missing")), cells))?;
        let values = self.numbers(array, count).and_then(|numbers| convert(&numbers));
        values.map_err(|error| locate(error.within(format_args!("the array `{name}`")), array))
    }

    fn numbers(&mut self, array: Node, count: Option<usize>) -> Result<Vec<f64>> {
        let numbers = self.arrays.read(array)?;
        match count.filter(|&count| count != numbers.len()) {
            Some(count) => {
                Err(Error::new(format!("it holds {} numbers, where its piece calls for {count}", numbers.len())))
            }
            None => Ok(numbers),
        }
    }
}

/// The two layouts of polyhedra.
enum Polyhedra {
    /// Before file version 2.3: for each cell, its number of faces, then each face after its length.
    Streams(Lists<usize>),
    /// A list of faces, and for each cell the indices of its own.
    SharedFaces { faces: Lists<usize>, of_cells: Lists<usize>, uses: Vec<u8> },
}

impl Polyhedra {
    fn faces(&mut self, cell: usize, label: Label) -> Result<Lists<usize>> {
        match self {
            Self::Streams(streams) => faces(label, &streams[cell]),
            Self::SharedFaces { faces, of_cells, uses } => {
                let mut own = Lists::new();
                for &face in &of_cells[cell] {
                    match uses.get_mut(face) {
                        Some(count @ 0..2) => *count += 1,
                        Some(_) => return Err(label.error(format_args!("is a third cell on face {face}"))),
                        None => {
                            return Err(label.error(format_args!("uses face {face}, but there are {}", faces.len())));
                        }
                    }
                    own.push(faces[face].iter().copied());
                }
                Ok(own)
            }
        }
    }
}
