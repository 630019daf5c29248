//! The numbers of a Gmsh file, which come in the same order as text and as bytes.

use super::super::binary::{ByteOrder, Scalar};
use super::super::words::{Words, whole};
use crate::error::Result;
use crate::mesh::Point;

const INT: Scalar = Scalar::Signed(4);

#[derive(Clone)]
pub(super) struct Fields<'a> {
    pub words: Words<'a>,
    /// None in a text file.
    pub order: Option<ByteOrder>,
    /// The type of tags and counts: `int` in version 2, `size_t` in version 4.
    size_type: Scalar,
    pub version: usize,
}

impl<'a> Fields<'a> {
    /// Reads the line after `$MeshFormat`, and in a binary file the integer 1 that shows its byte order.
    pub fn after_format(mut words: Words<'a>) -> Result<Self> {
        let mut line = words.line("the version")?;
        let version = line.parse("the version", |word| word.parse::<f64>().ok())?;
        if !(2.0..3.0).contains(&version) && version != 4.1 {
            let error = line.error(format!("version {version} of Gmsh's format is not read"));
            return Err(error.with_help(super::CONVERT));
        }
        let is_binary =
            line.parse("0 for text or 1 for binary", |word| ["0", "1"].iter().position(|&kind| kind == word))? == 1;
        let size =
            line.parse("the data size, 4 or 8", |word| word.parse().ok().filter(|size| matches!(size, 4 | 8)))?;
        let mark = if is_binary { Some(words.bytes(4, "the byte order")?) } else { None };
        let order = match mark {
            None => None,
            Some([1, 0, 0, 0]) => Some(ByteOrder::Little),
            Some([0, 0, 0, 1]) => Some(ByteOrder::Big),
            Some(_) => return Err(line.error("the binary data are damaged").with_help("was the file saved as text?")),
        };
        let version = version as usize;
        Ok(Self { words, order, size_type: if version == 2 { INT } else { Scalar::Unsigned(size) }, version })
    }

    /// An `int` that is not negative.
    pub fn int(&mut self, what: &str) -> Result<usize> {
        self.whole(INT, what)
    }

    /// A tag or a count.
    pub fn size(&mut self, what: &str) -> Result<usize> {
        self.whole(self.size_type, what)
    }

    pub fn count(&mut self, things: &str) -> Result<usize> {
        let count = self.size(&format!("the number of {things}"))?;
        self.words.check_room(count, things)
    }

    /// `int`s of either sign.
    pub fn ints(&mut self, count: usize, what: &str) -> Result<Vec<i64>> {
        (0..count).map(|_| self.signed(what)).collect()
    }

    pub fn signed(&mut self, what: &str) -> Result<i64> {
        self.words.number(INT, self.order, what).map(|number| number as i64)
    }

    /// Passes over `int`s of either sign.
    pub fn skip_ints(&mut self, count: usize, what: &str) -> Result<()> {
        (0..count).try_for_each(|_| self.words.number(INT, self.order, what).map(drop))
    }

    /// x, y and z, passing over the parametric coordinates after them.
    pub fn point(&mut self, parametric: usize) -> Result<Point> {
        let point = Point::new(self.real()?, self.real()?, self.real()?);
        (0..parametric).try_for_each(|_| self.real().map(drop))?;
        Ok(point)
    }

    pub fn real(&mut self) -> Result<f64> {
        self.words.number(Scalar::Float(8), self.order, "a coordinate")
    }

    /// Binary data start right after a line break, whatever their first byte is.
    pub fn end_text_line(&mut self) {
        if self.order.is_some() {
            self.words.rest_of_line();
        }
    }

    fn whole(&mut self, scalar: Scalar, what: &str) -> Result<usize> {
        let number = self.words.number(scalar, self.order, what)?;
        whole(number).ok_or_else(|| self.words.error(format!("expected {what}, found {number:?}")))
    }
}
