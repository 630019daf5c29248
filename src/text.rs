//! Decoding of text files as editors and spreadsheets save them.

use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};
use crate::files;

/// Reads and decodes a text file of at most `limit` bytes.
pub(crate) fn read(path: &Path, limit: u64) -> Result<String> {
    Ok(decode(&files::read(path, limit)?))
}

/// Decodes UTF-8, UTF-16 or Windows-1252, drops a byte-order mark, and ends lines with `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let encoding = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| unmarked_utf16(bytes));
    let text = match (encoding, std::str::from_utf8(bytes)) {
        (Some(encoding), _) => encoding.decode(bytes).0,
        (None, Ok(text)) => text.into(),
        (None, Err(_)) => WINDOWS_1252.decode(bytes).0,
    };
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() }
}

/// Whether the bytes are not Unicode. Nothing says which code page they are in, so [`decode`] has to guess.
pub(crate) fn is_in_a_code_page(bytes: &[u8]) -> bool {
    Encoding::for_bom(bytes).is_none() && unmarked_utf16(bytes).is_none() && std::str::from_utf8(bytes).is_err()
}

/// Replaces the text of a user's file, which must still be `old`. Its encoding, line ends and permissions stay.
pub(crate) fn replace(path: &Path, old: &str, new: &str) -> Result<()> {
    if old == new {
        return Ok(());
    }
    // A link stays a link.
    let target = path.canonicalize().map_err(|cause| Error::io("read", path, cause))?;
    let bytes = files::read(path, u64::MAX)?;
    if decode(&bytes) != old {
        return Err(Error::new("the file has changed in the meantime, so it is left as it is").in_file(path));
    }
    let permissions = std::fs::metadata(&target).map_err(|cause| Error::io("read", path, cause))?.permissions();
    if permissions.readonly() {
        return Err(Error::io("write", path, "it is read-only"));
    }
    files::write(&target, encode_like(&bytes, new))?;
    std::fs::set_permissions(&target, permissions).map_err(|cause| Error::io("write", path, cause))
}

/// Encodes `text` as the `sample` is encoded.
fn encode_like(sample: &[u8], text: &str) -> Vec<u8> {
    let marked = Encoding::for_bom(sample).map(|(encoding, _)| encoding);
    let mark = if marked.is_some() { "\u{feff}" } else { "" };
    let line_end = if sample.contains(&b'\r') && sample.contains(&b'\n') { "\r\n" } else { "\n" };
    let text = format!("{mark}{}", text.replace('\n', line_end));
    match marked.or_else(|| unmarked_utf16(sample)) {
        Some(encoding) if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        Some(encoding) if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ if is_in_a_code_page(sample) => WINDOWS_1252.encode(&text).0.into_owned(),
        _ => text.into_bytes(),
    }
}

/// Mostly-ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (0, odd) if 4 * odd > head.len() => Some(UTF_16LE),
        (even, 0) if 4 * even > head.len() => Some(UTF_16BE),
        _ => None,
    }
}
