//! The `DataArray`s of VTK's XML formats: text, base64 or appended, and perhaps compressed with zlib.
//!
//! Binary data follow a header. It is their length in bytes or, if they are compressed, the number of blocks, the size
//! of a block, the size of the last, and the compressed size of each.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use roxmltree::Node;

use super::super::binary::{Allowance, ByteOrder, Scalar};
use super::super::words::{Words, quoted, whole};
use crate::error::{Error, Result};

pub(super) struct Arrays<'a> {
    order: ByteOrder,
    header_type: Scalar,
    compressor: Option<&'a str>,
    /// What follows the underscore in `AppendedData`.
    appended: &'a [u8],
    appended_is_raw: bool,
    /// Where the appended arrays start, in increasing order.
    offsets: Vec<usize>,
    allowance: Allowance,
}

impl<'a> Arrays<'a> {
    pub fn new(root: Node<'a, '_>, appended: &'a [u8], allowance: Allowance) -> Self {
        let section = root.children().find(|node| node.has_tag_name("AppendedData"));
        let mut offsets: Vec<usize> = root.descendants().filter_map(|node| integer(node, "offset").ok()).collect();
        offsets.sort_unstable();
        Self {
            order: if root.attribute("byte_order") == Some("BigEndian") { ByteOrder::Big } else { ByteOrder::Little },
            header_type: Scalar::Unsigned(if root.attribute("header_type") == Some("UInt64") { 8 } else { 4 }),
            compressor: root.attribute("compressor").filter(|name| !name.is_empty()),
            appended,
            appended_is_raw: section.and_then(|node| node.attribute("encoding")) == Some("raw"),
            offsets,
            allowance,
        }
    }

    pub fn read(&mut self, array: Node) -> Result<Vec<f64>> {
        let text = || array.children().filter(Node::is_text).filter_map(|node| node.text()).collect::<String>();
        let stored = match array.attribute("format").unwrap_or("ascii") {
            "ascii" => return numbers(&text()),
            "binary" => Cow::Owned(decode_base64(text().as_bytes())?),
            "appended" => self.appended_at(integer(array, "offset")?)?,
            other => return Err(Error::new(format!("`{}` is not a format of array", quoted(other.as_bytes())))),
        };
        let scalar = scalar(array.attribute("type").unwrap_or_default())?;
        Ok(scalar.decode_all(&self.unpack(&stored)?, self.order))
    }

    fn appended_at(&mut self, offset: usize) -> Result<Cow<'a, [u8]>> {
        let next = self.offsets.get(self.offsets.partition_point(|&other| other <= offset));
        let stored = self.appended.get(offset..next.map_or(self.appended.len(), |&next| next.min(self.appended.len())));
        let stored = stored.ok_or_else(|| Error::new("its offset is past the end of the appended data"))?;
        self.allowance.spend(stored.len())?;
        if self.appended_is_raw {
            return Ok(Cow::Borrowed(stored));
        }
        decode_base64(stored.split(|&byte| byte == b'<').next().unwrap_or_default()).map(Cow::Owned)
    }

    fn unpack(&mut self, stored: &[u8]) -> Result<Vec<u8>> {
        let mut packed = Packed { rest: stored, header_type: self.header_type, order: self.order };
        match self.compressor {
            None => {
                let length = packed.size()?;
                Ok(packed.take(length)?.to_vec())
            }
            Some("vtkZLibDataCompressor") => {
                let (block_count, _block_size, _last_size) = (packed.size()?, packed.size()?, packed.size()?);
                let mut bytes = Vec::new();
                for length in (0..block_count).map(|_| packed.size()).collect::<Result<Vec<_>>>()? {
                    bytes.extend(self.allowance.inflate(packed.take(length)?, usize::MAX)?);
                }
                Ok(bytes)
            }
            Some(other) => Err(Error::new(format!("it is compressed with {}", quoted(other.as_bytes())))
                .with_help("save the file with zlib compression, or with none")),
        }
    }
}

/// The header and the data of a binary array, read from the front.
struct Packed<'a> {
    rest: &'a [u8],
    header_type: Scalar,
    order: ByteOrder,
}

impl<'a> Packed<'a> {
    fn size(&mut self) -> Result<usize> {
        let bytes = self.take(self.header_type.size())?;
        whole(self.header_type.decode(bytes, self.order)).ok_or_else(too_short)
    }

    fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..count).ok_or_else(too_short)
    }
}

fn too_short() -> Error {
    Error::new("its data end before the length that their header gives")
}

/// An attribute that is a count or an offset.
pub(super) fn integer(node: Node, name: &str) -> Result<usize> {
    let value = node.attribute(name).and_then(|value| value.trim().parse().ok());
    value.ok_or_else(|| Error::new(format!("the attribute `{name}` is missing, or is not a whole number")))
}

fn scalar(name: &str) -> Result<Scalar> {
    let (kind, bits) = name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
    match (kind, bits.parse::<usize>()) {
        ("Int", Ok(bits @ (8 | 16 | 32 | 64))) => Ok(Scalar::Signed(bits / 8)),
        ("UInt", Ok(bits @ (8 | 16 | 32 | 64))) => Ok(Scalar::Unsigned(bits / 8)),
        ("Float", Ok(bits @ (32 | 64))) => Ok(Scalar::Float(bits / 8)),
        _ => Err(Error::new(format!("`{}` is not a type of number", quoted(name.as_bytes())))),
    }
}

fn numbers(text: &str) -> Result<Vec<f64>> {
    let mut words = Words::without_lines(text.as_bytes());
    let mut numbers = Vec::new();
    while words.peek().is_some() {
        numbers.push(words.number(Scalar::Float(8), None, "a number")?);
    }
    Ok(numbers)
}

/// Writers encode the header and the data together or apart, so padding may come in the middle.
fn decode_base64(text: &[u8]) -> Result<Vec<u8>> {
    let letters: Vec<u8> = text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).collect();
    let mut bytes = Vec::new();
    for run in letters.chunk_by(|&last, &next| last != b'=' || next == b'=') {
        BASE64.decode_vec(run, &mut bytes).map_err(|cause| Error::new(format!("its base64 is damaged: {cause}")))?;
    }
    Ok(bytes)
}
