//! VTK's XML unstructured grids, `.vtu`. The pieces of a file make one grid.

use roxmltree::{Document, Node};

use super::super::binary::{Allowance, find, indices};
use super::super::words::{quoted, whole};
use super::arrays::{Arrays, integer};
use super::cell_type::POLYHEDRON;
use super::{CONVERT, Field, Grid, Wanted, lists_ending_at, points};
use crate::error::{Error, Result};
use crate::mesh::build::Label;
use crate::mesh::lists::Lists;
use crate::mesh::read::decode;

/// The XML parser recurses, and VTK's own files are six levels deep.
const MAX_DEPTH: usize = 64;

impl Grid {
    pub(crate) fn from_xml(bytes: &[u8], wanted: Wanted) -> Result<Self> {
        // Raw appended data are not text, let alone XML, so they are cut off before anything is decoded.
        if let Some((xml, appended)) = split_off_appended(bytes) {
            return read(&xml, appended, Allowance::for_file(bytes), wanted);
        }
        let text = decode(bytes);
        match split_off_appended(text.as_bytes()) {
            Some((xml, appended)) => read(&xml, appended, Allowance::for_file(bytes), wanted),
            None => read(&text, &[], Allowance::for_file(bytes), wanted),
        }
    }
}

fn read(xml: &str, appended: &[u8], allowance: Allowance, wanted: Wanted) -> Result<Grid> {
    let document = parse(xml)?;
    let root = document.root_element();
    let Ok(dataset) = child(root, "UnstructuredGrid") else {
        let kind = quoted(root.attribute("type").unwrap_or(root.tag_name().name()).as_bytes());
        let help = if kind == "Collection" { "name one of the `.vtu` files that it lists" } else { CONVERT };
        return Err(Error::new(format!("the file holds a `{kind}`, and no `UnstructuredGrid`")).with_help(help));
    };
    let mut reader = Reader { arrays: Arrays::new(root, appended, allowance), grid: Grid::default(), wanted };
    for piece in dataset.children().filter(|node| node.has_tag_name("Piece")) {
        reader.piece(piece)?;
    }
    Ok(reader.grid)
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
    grid: Grid,
    wanted: Wanted,
}

impl Reader<'_> {
    fn piece(&mut self, piece: Node) -> Result<()> {
        let declared = |name| integer(piece, name).map_err(|error| locate(error, piece));
        let (point_count, cell_count) = (declared("NumberOfPoints")?, declared("NumberOfCells")?);
        if cell_count == 0 {
            return Ok(());
        }
        let (points_before, cells_before) = (self.grid.points.len(), self.grid.types.len());
        self.add_points(child(child(piece, "Points")?, "DataArray")?, point_count)?;
        self.add_cells(child(piece, "Cells")?, cell_count, points_before)?;
        if self.wanted == Wanted::All {
            let fields = self.fields(piece, "PointData", point_count)?;
            append(&mut self.grid.point_data, points_before, fields, point_count);
        }
        let fields = self.fields(piece, "CellData", cell_count)?;
        append(&mut self.grid.cell_data, cells_before, fields, cell_count);
        Ok(())
    }

    fn add_points(&mut self, array: Node, count: usize) -> Result<()> {
        let dimension = integer(array, "NumberOfComponents").unwrap_or(3).clamp(1, 3);
        let coordinates = self.numbers(array, Some(count.saturating_mul(dimension)));
        let coordinates = coordinates.map_err(|error| locate(error.within("the array of points"), array))?;
        self.grid.points.extend(points(&coordinates, dimension));
        Ok(())
    }

    fn add_cells(&mut self, cells: Node, count: usize, first_point: usize) -> Result<()> {
        let nodes = self.lists(cells, ["connectivity", "offsets"], Some(count))?;
        let types = self.array(cells, "types", Some(count), indices)?;
        let streams = if types.contains(&POLYHEDRON) { self.face_streams(cells, count)? } else { Lists::new() };
        for (cell, cell_type) in types.into_iter().enumerate() {
            let nodes = if cell_type == POLYHEDRON { &streams[cell] } else { &nodes[cell] };
            self.grid.add_cell(cell_type, nodes, first_point..self.grid.points.len())?;
        }
        Ok(())
    }

    /// The wanted arrays of numbers in a piece's `PointData` or `CellData`.
    fn fields(&mut self, piece: Node, section: &str, count: usize) -> Result<Vec<Field>> {
        let Ok(section) = child(piece, section) else { return Ok(Vec::new()) };
        let mut fields = Vec::new();
        for array in section.children().filter(|node| node.has_tag_name("DataArray")) {
            let name = array.attribute("Name").unwrap_or_default();
            if !self.wanted.includes(name) || matches!(array.attribute("type"), Some("String" | "Bit")) {
                continue;
            }
            let components = integer(array, "NumberOfComponents").unwrap_or(1).max(1);
            let values = self.numbers(array, Some(count.saturating_mul(components)));
            let place =
                |error: Error| locate(error.within(format_args!("the array `{}`", quoted(name.as_bytes()))), array);
            fields.push(Field { name: name.to_owned(), components, values: values.map_err(place)? });
        }
        Ok(fields)
    }

    /// For each polyhedron its number of faces, then each face after its length.
    fn face_streams(&mut self, cells: Node, count: usize) -> Result<Lists<usize>> {
        // From file version 2.3 there is one list of faces, and each cell has the indices of its own.
        if named(cells, "face_connectivity").is_some() {
            let faces = self.lists(cells, ["face_connectivity", "face_offsets"], None)?;
            let of_cells = self.lists(cells, ["polyhedron_to_faces", "polyhedron_offsets"], Some(count))?;
            return streams_of_shared_faces(&faces, &of_cells, self.grid.types.len());
        }
        // A cell of another type has the offset −1.
        let carried = |ends: &[f64]| {
            let carry = |last: &mut usize, &end: &f64| {
                *last = whole(end).unwrap_or(*last);
                Some(*last)
            };
            Ok(ends.iter().scan(0, carry).collect())
        };
        let streams = self.array(cells, "faces", None, indices)?;
        let ends = self.array(cells, "faceoffsets", Some(count), carried)?;
        lists_ending_at(streams, ends).map_err(|error| locate(error.within("`faceoffsets`"), cells))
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

/// Adds the fields of a piece with `count` points or cells to those of the `before` in earlier pieces.
/// Where a piece lacks a field, its values are NaN.
fn append(fields: &mut Vec<Field>, before: usize, of_piece: Vec<Field>, count: usize) {
    for mut new in of_piece {
        match fields.iter_mut().find(|old| old.name == new.name && old.components == new.components) {
            Some(old) => old.values.append(&mut new.values),
            None => {
                new.values.splice(..0, std::iter::repeat_n(f64::NAN, before * new.components));
                fields.push(new);
            }
        }
    }
    for field in fields {
        field.values.resize((before + count) * field.components, f64::NAN);
    }
}

fn streams_of_shared_faces(faces: &Lists<usize>, of_cells: &Lists<usize>, first_cell: usize) -> Result<Lists<usize>> {
    let mut uses = vec![0u8; faces.len()];
    let mut streams = Lists::new();
    for (own, label) in of_cells.iter().zip((first_cell..).map(Label::numbered)) {
        let mut stream = vec![own.len()];
        for &face in own {
            match uses.get_mut(face) {
                Some(count @ 0..2) => *count += 1,
                Some(_) => return Err(label.error(format_args!("is a third cell on face {face}"))),
                None => return Err(label.error(format_args!("uses face {face}, but there are {}", faces.len()))),
            }
            stream.push(faces[face].len());
            stream.extend(&faces[face]);
        }
        streams.push(stream);
    }
    Ok(streams)
}
