//! Legacy `.vtk` files, as text or big-endian binary. Up to version 4.2 each cell follows its length;
//! from 5.1 the cells are two arrays, `OFFSETS` and `CONNECTIVITY`.

mod attributes;

use super::super::binary::{ByteOrder, Scalar, find, indices};
use super::super::words::{Words, quoted};
use super::cell_type::{POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP};
use super::structured::lattice;
use super::{CONVERT, Grid, Wanted, counted_lists, lists_ending_at, points};
use crate::error::Result;
use crate::mesh::lists::Lists;
use crate::mesh::read::decode;
use crate::mesh::{MAX_CELLS, Point};

const INT: Scalar = Scalar::Signed(4);
const DATASETS: [&str; 5] =
    ["UNSTRUCTURED_GRID", "POLYDATA", "STRUCTURED_POINTS", "STRUCTURED_GRID", "RECTILINEAR_GRID"];

impl Grid {
    pub(crate) fn from_legacy(bytes: &[u8], wanted: Wanted) -> Result<Self> {
        if let Ok(reader) = Reader::after_header(bytes)
            && reader.order.is_some()
        {
            return reader.grid(wanted);
        }
        Reader::after_header(decode(bytes).as_bytes())?.grid(wanted)
    }
}

struct Reader<'a> {
    words: Words<'a>,
    /// None in a text file.
    order: Option<ByteOrder>,
    dataset: &'static str,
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
        let known = |word: &str| DATASETS.into_iter().find(|name| name.eq_ignore_ascii_case(word));
        let dataset = words.parse("`UNSTRUCTURED_GRID`", known).map_err(|error| error.with_help(CONVERT))?;
        Ok(Self { words, order, dataset })
    }

    fn grid(mut self, wanted: Wanted) -> Result<Grid> {
        let mut grid = if DATASETS[..2].contains(&self.dataset) { self.unstructured()? } else { self.structured()? };
        if wanted == Wanted::All || Wanted::marks().any(|mark| find(self.words.remainder(), mark.as_bytes()).is_some())
        {
            self.attributes(&mut grid)?;
        }
        Ok(grid)
    }

    /// The next keyword on points and cells, in capitals. Data of the whole set, such as its time, are passed over.
    fn geometry_keyword(&mut self) -> Result<Option<String>> {
        while self.words.accept("FIELD") {
            self.field_arrays()?;
        }
        let keyword = self.words.peek().map(|word| quoted(word).to_uppercase());
        let keyword = keyword.filter(|keyword| keyword != "POINT_DATA" && keyword != "CELL_DATA");
        if keyword.is_some() {
            self.words.next();
        }
        Ok(keyword)
    }

    fn unstructured(&mut self) -> Result<Grid> {
        let mut grid = Grid::default();
        let mut untyped: Option<Lists<usize>> = None;
        let mut typed = Vec::new();
        while let Some(keyword) = self.geometry_keyword()? {
            match keyword.as_str() {
                "POINTS" => grid.points = self.points()?,
                "CELLS" => untyped = Some(self.cells()?),
                "CELL_TYPES" => {
                    let cells = untyped.take().ok_or_else(|| self.words.error("`CELL_TYPES` comes without `CELLS`"))?;
                    let types = self.cell_types(cells.len())?;
                    typed.push((cells, types));
                }
                "VERTICES" => typed.push(self.cells_of_type(POLY_VERTEX)?),
                "LINES" => typed.push(self.cells_of_type(POLY_LINE)?),
                "POLYGONS" => typed.push(self.cells_of_type(POLYGON)?),
                "TRIANGLE_STRIPS" => typed.push(self.cells_of_type(TRIANGLE_STRIP)?),
                _ => return Err(self.words.error(format!("expected a keyword such as `CELLS`, found `{keyword}`"))),
            }
        }
        if untyped.is_some() {
            return Err(self.words.error("`CELL_TYPES` is missing after `CELLS`"));
        }
        for (cells, types) in typed {
            for (nodes, cell_type) in cells.iter().zip(types) {
                grid.add_cell(cell_type, nodes, 0..grid.points.len())?;
            }
        }
        Ok(grid)
    }

    fn structured(&mut self) -> Result<Grid> {
        let mut grid = Grid::default();
        let (mut counts, mut origin, mut spacing) = (None, Point::zeros(), Point::repeat(1.0));
        let mut axes: [Vec<f64>; 3] = Default::default();
        while let Some(keyword) = self.geometry_keyword()? {
            match keyword.as_str() {
                "DIMENSIONS" => counts = Some(self.dimensions()?),
                "ORIGIN" => origin = self.words.point(3)?,
                "SPACING" | "ASPECT_RATIO" => spacing = self.words.point(3)?,
                "POINTS" => grid.points = self.points()?,
                "X_COORDINATES" => axes[0] = self.coordinates()?,
                "Y_COORDINATES" => axes[1] = self.coordinates()?,
                "Z_COORDINATES" => axes[2] = self.coordinates()?,
                _ => {
                    return Err(self
                        .words
                        .error(format!("expected a keyword such as `DIMENSIONS`, found `{keyword}`")));
                }
            }
        }
        let counts = counts.ok_or_else(|| self.words.error("`DIMENSIONS` is missing"))?;
        if self.dataset == "STRUCTURED_POINTS" {
            axes = [0, 1, 2].map(|axis| (0..counts[axis]).map(|i| origin[axis] + i as f64 * spacing[axis]).collect());
        }
        if axes.each_ref().map(Vec::len) == counts {
            grid.points = lattice(&axes);
        }
        if grid.points.len() != counts.iter().product::<usize>() {
            return Err(self.words.error(format!("the points do not make a grid of the dimensions {counts:?}")));
        }
        grid.add_structured_cells(counts)?;
        Ok(grid)
    }

    fn dimensions(&mut self) -> Result<[usize; 3]> {
        let mut counts = [0; 3];
        for count in &mut counts {
            *count = self.words.parse("a number of points", |word| word.parse().ok().filter(|&count| count > 0))?;
        }
        if counts.iter().map(|&count| count as f64).product::<f64>() > MAX_CELLS as f64 {
            return Err(self.words.error(format!("the grid has more points than the limit of {MAX_CELLS}")));
        }
        Ok(counts)
    }

    fn points(&mut self) -> Result<Vec<Point>> {
        let count = self.words.number_of("points")?;
        Ok(points(&self.typed_array(3 * count, "a coordinate")?, 3).collect())
    }

    fn coordinates(&mut self) -> Result<Vec<f64>> {
        let count = self.words.number_of("coordinates")?;
        self.typed_array(count, "a coordinate")
    }

    fn cells(&mut self) -> Result<Lists<usize>> {
        let (count, size) = (self.words.number_of("cells")?, self.words.number_of("indices")?);
        let header = self.words.clone();
        let at_header = |error| header.locate(error);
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

    /// The name of a type, then `count` numbers of it.
    fn typed_array(&mut self, count: usize, what: &str) -> Result<Vec<f64>> {
        let scalar = self.scalar()?;
        self.array(scalar, count, what)
    }

    fn scalar(&mut self) -> Result<Scalar> {
        self.words.parse("a type of number", |name| {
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
        })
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
