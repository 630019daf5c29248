//! Legacy `.vtk` files, as text or big-endian binary. Up to version 4.2 each cell follows its length;
//! from 5.1 the cells are two arrays, `OFFSETS` and `CONNECTIVITY`.

use super::super::binary::{ByteOrder, Scalar, indices};
use super::super::words::{Words, quoted};
use super::{
    CONVERT, POLYGON, POLYHEDRON, TRIANGLE_STRIP, VERTEX, add_cell, counted_lists, faces, lists_ending_at, points,
};
use crate::error::{Error, Result};
use crate::mesh::build::{Draft, Label};
use crate::mesh::lists::Lists;
use crate::mesh::read::decode;

const INT: Scalar = Scalar::Signed(4);

pub(in crate::mesh::read) fn read(bytes: &[u8]) -> Result<Draft> {
    if let Ok(reader) = Reader::after_header(bytes)
        && reader.order.is_some()
    {
        return reader.dataset();
    }
    Reader::after_header(decode(bytes).as_bytes())?.dataset()
}

struct Reader<'a> {
    words: Words<'a>,
    /// None in a text file.
    order: Option<ByteOrder>,
}

impl<'a> Reader<'a> {
    fn after_header(bytes: &'a [u8]) -> Result<Self> {
        let mut words = Words::new(bytes);
        let mut first = words.line("the header")?;
        if !first.any(|word| word.eq_ignore_ascii_case(b"vtk")) {
            return Err(first.error("a legacy VTK file starts with `# vtk DataFile Version`"));
        }
        // The title may be anything, or empty.
        if !words.clone().nth(1).is_some_and(|word| word.eq_ignore_ascii_case(b"DATASET")) {
            words.line("the title")?;
        }
        let order = words.accept("BINARY").then_some(ByteOrder::Big);
        if order.is_none() {
            words.expect("ASCII")?;
        }
        words.expect("DATASET")?;
        if !words.accept("POLYDATA") {
            words.expect("UNSTRUCTURED_GRID").map_err(|error| error.with_help(CONVERT))?;
        }
        Ok(Self { words, order })
    }

    fn dataset(mut self) -> Result<Draft> {
        let mut draft = Draft::default();
        let mut untyped: Option<Lists<usize>> = None;
        let mut numbers = 0..;
        while let Some(keyword) = self.words.next() {
            let keyword = quoted(keyword).to_uppercase();
            let (cells, types) = match keyword.as_str() {
                "POINTS" => {
                    let count = self.words.number_of("points")?;
                    draft.vertices = points(&self.typed_array(3 * count, "a coordinate")?, 3).collect();
                    continue;
                }
                "FIELD" => {
                    self.skip_field()?;
                    continue;
                }
                "CELLS" => {
                    untyped = Some(self.cells()?);
                    continue;
                }
                "CELL_TYPES" => {
                    let cells = untyped.take().ok_or_else(|| self.words.error("`CELL_TYPES` comes without `CELLS`"))?;
                    let types = self.cell_types(cells.len())?;
                    (cells, types)
                }
                "VERTICES" | "LINES" => self.cells_of_type(VERTEX)?,
                "POLYGONS" => self.cells_of_type(POLYGON)?,
                "TRIANGLE_STRIPS" => self.cells_of_type(TRIANGLE_STRIP)?,
                "POINT_DATA" | "CELL_DATA" => break,
                _ => return Err(self.words.error(format!("expected a keyword such as `CELLS`, found `{keyword}`"))),
            };
            for ((nodes, cell_type), label) in cells.iter().zip(types).zip(numbers.by_ref().map(Label::numbered)) {
                match cell_type {
                    POLYHEDRON => draft.add(3, label, faces(label, nodes)?)?,
                    _ => add_cell(&mut draft, label, cell_type, nodes)?,
                }
            }
        }
        if untyped.is_some() { Err(self.words.error("`CELL_TYPES` is missing after `CELLS`")) } else { Ok(draft) }
    }

    fn cells(&mut self) -> Result<Lists<usize>> {
        let (count, size) = (self.words.number_of("cells")?, self.words.number_of("indices")?);
        let header = self.words.clone();
        let at_header = |error: Error| header.locate(error);
        if !self.words.accept("OFFSETS") {
            let stream = indices(&self.array(INT, size, "an index")?).map_err(at_header)?;
            let mismatch = || header.error(format!("the {size} numbers that follow do not make {count} cells"));
            return counted_lists(&stream, count).ok_or_else(mismatch);
        }
        let offsets = indices(&self.typed_array(count, "an offset")?).map_err(at_header)?;
        self.words.expect("CONNECTIVITY")?;
        let items = indices(&self.typed_array(size, "an index")?).map_err(at_header)?;
        lists_ending_at(items, offsets.into_iter().skip(1).collect()).map_err(at_header)
    }

    fn cells_of_type(&mut self, cell_type: usize) -> Result<(Lists<usize>, Vec<usize>)> {
        let cells = self.cells()?;
        let types = vec![cell_type; cells.len()];
        Ok((cells, types))
    }

    fn cell_types(&mut self, cell_count: usize) -> Result<Vec<usize>> {
        let count = self.words.number_of("cell types")?;
        if count != cell_count {
            return Err(self.words.error(format!("there are {count} cell types for {cell_count} cells")));
        }
        indices(&self.array(INT, count, "a cell type")?).map_err(|error| self.words.locate(error))
    }

    /// Data of the whole set, such as its time, may come before the points.
    fn skip_field(&mut self) -> Result<()> {
        self.words.next();
        for _ in 0..self.words.number_of("arrays")? {
            if self.words.next() == Some(b"NULL_ARRAY") {
                continue;
            }
            let count = self.words.number_of("components")?.saturating_mul(self.words.number_of("tuples")?);
            if self.words.accept("string") {
                self.skip_strings(count)?
            } else {
                drop(self.typed_array(count, "a value")?)
            }
        }
        Ok(())
    }

    /// Text has a line for each string. Binary gives its length first, in 8, 4, 2 or 1 bytes as the top two bits say.
    fn skip_strings(&mut self, count: usize) -> Result<()> {
        self.words.rest_of_line();
        for _ in 0..self.words.check_room(count, "strings")? {
            if self.order.is_none() {
                self.words.rest_of_line();
                continue;
            }
            let first = self.words.bytes(1, "a string")?[0];
            let rest = self.words.bytes((8 >> (first >> 6)) - 1, "a string")?;
            let length = rest.iter().fold(usize::from(first & 0x3f), |length, &byte| length << 8 | usize::from(byte));
            self.words.bytes(length, "a string")?;
        }
        self.skip_metadata();
        Ok(())
    }

    /// The name of a type, then `count` numbers of it.
    fn typed_array(&mut self, count: usize, what: &str) -> Result<Vec<f64>> {
        let scalar = self.words.parse("a type of number", |name| {
            Some(match name.to_lowercase().as_str() {
                "float" | "vtktypefloat32" => Scalar::Float(4),
                "double" | "vtktypefloat64" => Scalar::Float(8),
                "char" | "signed_char" | "vtktypeint8" => Scalar::Signed(1),
                "short" | "vtktypeint16" => Scalar::Signed(2),
                "int" | "vtkidtype" | "vtktypeint32" => INT,
                "long" | "vtktypeint64" => Scalar::Signed(8),
                "unsigned_char" | "vtktypeuint8" => Scalar::Unsigned(1),
                "unsigned_short" | "vtktypeuint16" => Scalar::Unsigned(2),
                "unsigned_int" | "vtktypeuint32" => Scalar::Unsigned(4),
                "unsigned_long" | "vtktypeuint64" => Scalar::Unsigned(8),
                _ => return None,
            })
        })?;
        self.array(scalar, count, what)
    }

    fn array(&mut self, scalar: Scalar, count: usize, what: &str) -> Result<Vec<f64>> {
        if self.order.is_some() {
            self.words.rest_of_line();
        }
        let numbers = (0..count).map(|_| self.words.number(scalar, self.order, what)).collect::<Result<_>>()?;
        self.skip_metadata();
        Ok(numbers)
    }

    /// Any array may be followed by `METADATA`, which runs to the first empty line that does not go on with it.
    fn skip_metadata(&mut self) {
        if self.words.accept("METADATA") {
            self.words.rest_of_line();
            let goes_on = |word: &[u8]| matches!(word, b"INFORMATION" | b"COMPONENT_NAMES" | b"NAME" | b"DATA");
            while self.words.rest_of_line().peek().is_some() || self.words.peek().is_some_and(goes_on) {}
        }
    }
}
