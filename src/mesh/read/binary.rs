//! Numbers stored as bytes, and zlib streams of bounded size.

use std::io::Read;

use flate2::read::ZlibDecoder;

use super::words::whole;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

/// A kind of number, with its size in bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    pub fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }

    /// A double holds every count and index of a mesh exactly, so it stands for all kinds.
    pub fn decode(self, bytes: &[u8], order: ByteOrder) -> f64 {
        let shift_in = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = match order {
            ByteOrder::Big => bytes.iter().fold(0, shift_in),
            ByteOrder::Little => bytes.iter().rev().fold(0, shift_in),
        };
        match self {
            Self::Unsigned(_) => bits as f64,
            // Up and down again, which spreads the sign bit.
            Self::Signed(size) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            Self::Float(4) => f64::from(f32::from_bits(bits as u32)),
            Self::Float(_) => f64::from_bits(bits),
        }
    }

    pub fn decode_all(self, bytes: &[u8], order: ByteOrder) -> Vec<f64> {
        bytes.chunks_exact(self.size()).map(|number| self.decode(number, order)).collect()
    }
}

/// Numbers that must all be counts or indices.
pub(super) fn indices(numbers: &[f64]) -> Result<Vec<usize>> {
    let index =
        |&number: &f64| whole(number).ok_or_else(|| Error::new(format!("{number:?} is not an index or a count")));
    numbers.iter().map(index).collect()
}

pub(super) fn find(bytes: &[u8], mark: &[u8]) -> Option<usize> {
    bytes.windows(mark.len()).position(|window| window.eq_ignore_ascii_case(mark))
}

/// Meshes compress some tens of times at most, where zlib allows a thousand.
const MAX_EXPANSION: usize = 200;

/// How many more bytes a file may unpack to.
pub(super) struct Allowance(usize);

impl Allowance {
    pub fn for_file(bytes: &[u8]) -> Self {
        Self(bytes.len().saturating_mul(MAX_EXPANSION).saturating_add(1 << 20))
    }

    pub fn spend(&mut self, bytes: usize) -> Result<()> {
        self.0 = self.0.checked_sub(bytes).ok_or_else(|| {
            Error::new(format!("the data unpack to more than the limit of {MAX_EXPANSION} times the file's size"))
                .with_help("save the mesh by itself, or without compression")
        })?;
        Ok(())
    }

    /// Unpacks a zlib stream, or only its first `most` bytes.
    pub fn inflate(&mut self, stream: &[u8], most: usize) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let read = ZlibDecoder::new(stream).take(most.min(self.0.saturating_add(1)) as u64).read_to_end(&mut bytes);
        read.map_err(|cause| Error::new(format!("the compressed data are damaged: {cause}")))?;
        self.spend(bytes.len())?;
        Ok(bytes)
    }
}
