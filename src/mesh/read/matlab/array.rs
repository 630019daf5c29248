//! The container of MAT-files of level 5: tagged elements, some of which are arrays of numbers, cells or fields.

use std::borrow::Cow;

use super::super::binary::{Allowance, ByteOrder, Scalar};
use crate::error::{Error, Result};

const HEADER_BYTES: usize = 128;
/// Enough of a variable to hold its class, its dimensions and a name of 63 letters.
const VARIABLE_HEAD_BYTES: usize = 256;

const MATRIX: usize = 14;
const COMPRESSED: usize = 15;

const CELL_CLASS: usize = 1;
const STRUCT_CLASS: usize = 2;
const NUMERIC_CLASSES: std::ops::RangeInclusive<usize> = 6..=15;
const COMPLEX_FLAG: usize = 0x800;

fn damaged() -> Error {
    Error::new("the MAT-file is cut short or damaged")
}

/// A run of tagged elements.
#[derive(Clone, Copy)]
struct Elements<'a> {
    rest: &'a [u8],
    order: ByteOrder,
}

impl<'a> Elements<'a> {
    fn word(&mut self) -> Result<usize> {
        Ok(Scalar::Unsigned(4).decode(self.rest.split_off(..4).ok_or_else(damaged)?, self.order) as usize)
    }

    /// The type and the data of the next element.
    fn next(&mut self) -> Result<(usize, &'a [u8])> {
        let tag = self.word()?;
        // Up to four bytes of data share their eight with the tag.
        if tag >> 16 != 0 {
            let data = self.rest.split_off(..4).and_then(|data| data.get(..tag >> 16));
            return Ok((tag & 0xffff, data.ok_or_else(damaged)?));
        }
        let length = self.word()?;
        let data = self.rest.split_off(..length).ok_or_else(damaged)?;
        if tag != COMPRESSED {
            self.rest = self.rest.get(length.next_multiple_of(8) - length..).unwrap_or_default();
        }
        Ok((tag, data))
    }

    /// MATLAB stores numbers in the smallest type that holds them, whatever their class.
    fn numbers(&mut self) -> Result<Vec<f64>> {
        let (tag, data) = self.next()?;
        let scalar = match tag {
            1 => Scalar::Signed(1),
            2 => Scalar::Unsigned(1),
            3 => Scalar::Signed(2),
            4 => Scalar::Unsigned(2),
            5 => Scalar::Signed(4),
            6 => Scalar::Unsigned(4),
            7 => Scalar::Float(4),
            9 => Scalar::Float(8),
            12 => Scalar::Signed(8),
            13 => Scalar::Unsigned(8),
            _ => return Err(damaged()),
        };
        Ok(scalar.decode_all(data, self.order))
    }

    fn array(&mut self) -> Result<Array<'a>> {
        match self.next()? {
            (MATRIX, data) => Array::new(data, self.order),
            _ => Err(damaged()),
        }
    }
}

/// An array whose contents are read only when they are asked for.
#[derive(Clone)]
pub(super) struct Array<'a> {
    pub name: String,
    pub rows: usize,
    pub columns: usize,
    flags: usize,
    contents: Elements<'a>,
}

impl<'a> Array<'a> {
    pub fn new(data: &'a [u8], order: ByteOrder) -> Result<Self> {
        let mut contents = Elements { rest: data, order };
        let mut array = Self { name: String::new(), rows: 0, columns: 0, flags: 0, contents };
        if !data.is_empty() {
            array.flags = *contents.numbers()?.first().ok_or_else(damaged)? as usize;
        }
        // An empty array has no header at all, and an object has one of its own.
        if (CELL_CLASS..=*NUMERIC_CLASSES.end()).contains(&array.class()) {
            let sizes = contents.numbers()?;
            array.rows = *sizes.first().ok_or_else(damaged)? as usize;
            array.columns = sizes[1..].iter().product::<f64>() as usize;
            array.name = String::from_utf8_lossy(contents.next()?.1).into_owned();
            array.contents = contents;
        }
        Ok(array)
    }

    fn class(&self) -> usize {
        self.flags & 0xff
    }

    pub fn is_cell(&self) -> bool {
        self.class() == CELL_CLASS
    }

    pub fn is_struct(&self) -> bool {
        self.class() == STRUCT_CLASS && (self.rows, self.columns) == (1, 1)
    }

    /// Column by column.
    pub fn numbers(&self) -> Result<Vec<f64>> {
        if !NUMERIC_CLASSES.contains(&self.class()) || self.flags & COMPLEX_FLAG != 0 {
            return Err(Error::new("expected a full array of real numbers"));
        }
        let numbers = self.contents.clone().numbers()?;
        if Some(numbers.len()) == self.rows.checked_mul(self.columns) { Ok(numbers) } else { Err(damaged()) }
    }

    pub fn cells(&self) -> impl Iterator<Item = Result<Array<'a>>> + use<'a> {
        let mut contents = self.contents;
        (0..self.rows.saturating_mul(self.columns)).map(move |_| contents.array())
    }

    /// The fields of a structure, each under its name.
    pub fn fields(&self) -> Result<Vec<Array<'a>>> {
        let mut contents = self.contents;
        let width = contents.numbers()?.first().map(|&width| width as usize).ok_or_else(damaged)?;
        let names = contents.next()?.1.chunks(width.max(1));
        let names = names.map(|name| String::from_utf8_lossy(name.split(|&byte| byte == 0).next().unwrap_or_default()));
        names.map(|name| Ok(Array { name: name.into_owned(), ..contents.array()? })).collect()
    }
}

/// The variables of a file.
pub(super) struct Workspace<'a> {
    pub names: Vec<String>,
    /// The data of the variables that were wanted.
    kept: Vec<Cow<'a, [u8]>>,
    order: ByteOrder,
}

impl<'a> Workspace<'a> {
    /// Unpacks only the variables that are `wanted`, so that large results saved beside a mesh cost nothing.
    pub fn read(bytes: &'a [u8], wanted: impl Fn(&Array) -> bool) -> Result<Self> {
        let order = match bytes.get(HEADER_BYTES - 4..HEADER_BYTES) {
            Some(b"\x00\x01IM") => ByteOrder::Little,
            Some(b"\x01\x00MI") => ByteOrder::Big,
            version => {
                let is_hdf5 = matches!(version, Some(b"\x00\x02IM" | b"\x02\x00MI"));
                let cause = if is_hdf5 {
                    "MATLAB 7.3 files are HDF5, which is not read"
                } else {
                    "this is not a MAT-file of version 5 to 7"
                };
                let help = "in MATLAB or Octave, run `s = load('old.mat'); save('-v7', 'new.mat', '-struct', 's')`";
                return Err(Error::new(cause).with_help(help));
            }
        };
        let mut workspace = Self { names: Vec::new(), kept: Vec::new(), order };
        let mut allowance = Allowance::for_file(bytes);
        let mut elements = Elements { rest: &bytes[HEADER_BYTES..], order };
        while !elements.rest.is_empty() {
            let (tag, stored) = elements.next()?;
            let mut unpack = |most| match tag {
                MATRIX => Ok(Cow::Borrowed(stored)),
                // What is compressed is a matrix with its tag.
                COMPRESSED => Ok(Cow::Owned(allowance.inflate(stored, most)?.get(8..).ok_or_else(damaged)?.to_vec())),
                _ => Err(damaged()),
            };
            let head = unpack(VARIABLE_HEAD_BYTES)?;
            let variable = Array::new(&head, order)?;
            if wanted(&variable) {
                workspace.kept.push(unpack(usize::MAX)?);
            }
            workspace.names.push(variable.name);
        }
        Ok(workspace)
    }

    pub fn variables(&self) -> Result<Vec<Array<'_>>> {
        self.kept.iter().map(|data| Array::new(data, self.order)).collect()
    }
}
