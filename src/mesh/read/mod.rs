//! Readers of mesh files. Each lists what its file says in a `Draft`, and leaves mending and checking to `build`.
//!
//! No reader allocates by a count that the file claims: lists grow as their items are read.

mod binary;
mod element;
mod gmsh;
mod matlab;
mod obj;
mod off;
mod rf;
mod typ2;
pub(crate) mod vtk;
mod words;

use std::path::Path;

use self::vtk::{Grid, Wanted};
use super::build::Draft;
use crate::error::{Error, Result};
use crate::{files, text};

const MAX_FILE_BYTES: u64 = 4_000_000_000;
/// How much of a file is searched for the mark of its format.
const HEAD_BYTES: usize = 4096;

#[derive(Clone, Copy)]
enum Format {
    Off,
    Obj,
    Typ2,
    Rf,
    Gmsh,
    LegacyVtk,
    XmlVtk,
    Matlab,
}

/// Each format's extensions, and the words that its files may start with, in lower case.
const FORMATS: [(Format, &[&str], &[&str]); 8] = [
    (Format::Off, &["off"], &["off"]),
    (Format::Obj, &["obj"], &[]),
    (Format::Typ2, &["typ2"], &["vertices"]),
    (Format::Rf, &["ele", "node"], &[]),
    (Format::Gmsh, &["msh"], &["$meshformat", "$comments"]),
    (Format::LegacyVtk, &["vtk"], &["# vtk datafile"]),
    (Format::XmlVtk, &["vtu"], &["<vtkfile"]),
    (Format::Matlab, &["mat"], &["matlab "]),
];

pub(super) fn file(path: &Path) -> Result<Draft> {
    contents(path, &files::read(path, MAX_FILE_BYTES)?)
}

/// Reads `bytes` as the file at `path`.
pub(super) fn contents(path: &Path, bytes: &[u8]) -> Result<Draft> {
    match format(path, bytes)? {
        Format::Off => off::read(&decode(bytes)),
        Format::Obj => obj::read(&decode(bytes)),
        Format::Typ2 => typ2::read(&decode(bytes)),
        Format::Rf => rf::read(path, &decode(bytes)),
        Format::Gmsh => gmsh::read(bytes),
        Format::LegacyVtk => vtk::draft(Grid::from_legacy(bytes, Wanted::Marks)?),
        Format::XmlVtk => vtk::draft(Grid::from_xml(bytes, Wanted::Marks)?),
        Format::Matlab => matlab::read(bytes),
    }
}

/// Text copied from a web page has no-break spaces.
fn decode(bytes: &[u8]) -> String {
    let text = text::decode(bytes);
    if text.is_ascii() { text } else { text.replace(|c: char| c != '\n' && c.is_whitespace(), " ") }
}

/// What the file says that it is, or else what its name says.
fn format(path: &Path, bytes: &[u8]) -> Result<Format> {
    let head = decode(&bytes[..bytes.len().min(HEAD_BYTES)]).to_lowercase();
    let head = head.trim_start();
    let head =
        head.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or(head, |(_, rest)| rest.trim_start());
    if head.is_empty() && bytes.len() <= HEAD_BYTES {
        return Err(Error::new("the file is empty"));
    }
    if head.starts_with("version https://git-lfs") {
        return Err(Error::new("this is a Git LFS pointer, not the mesh").with_help("fetch it with `git lfs pull`"));
    }
    if bytes.starts_with(b"\x1f\x8b") || bytes.starts_with(b"PK\x03\x04") {
        return Err(Error::new("this is a compressed archive").with_help("unpack it, and name the mesh inside"));
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let marked = FORMATS.iter().find(|(.., marks)| marks.iter().any(|mark| head.starts_with(mark)));
    let named = FORMATS.iter().find(|(_, extensions, _)| extensions.contains(&extension.as_str()));
    marked.or(named).map(|&(format, ..)| format).ok_or_else(|| {
        let known = FORMATS.map(|(_, extensions, _)| format!(".{}", extensions[0])).join(" ");
        Error::new("this is not a known kind of mesh file").with_help(format!("convert it to one of {known}"))
    })
}
