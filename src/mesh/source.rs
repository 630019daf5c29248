//! Where a mesh comes from: a generator such as `voronoi:200`, or a file.

use std::path::{Path, PathBuf};

use super::build::Loaded;
use super::generate::{Generator, SizeHint};
use super::read;
use crate::error::{Error, Result};

/// A mesh that has been named, but not yet made or read.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MeshSource(Origin);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Origin {
    Generator(Generator),
    File(PathBuf),
}

impl MeshSource {
    /// Reads `name:N` as a generator, and anything else as a path from `base_dir`.
    pub(crate) fn parse(text: &str, base_dir: &Path) -> Result<Self> {
        if text.trim().is_empty() {
            return Err(
                Error::new("the mesh has no name").with_help("name a file, or a generator such as `voronoi:200`")
            );
        }
        let path = base_dir.join(text);
        let (name, size) = text.split_once(':').unwrap_or((text, ""));
        // One letter before a colon is a Windows drive.
        let has_generator_form = text.contains(':') && name.len() > 1 && !text.contains(['/', '\\']);
        if (has_generator_form || Generator::is_name(name)) && !path.is_file() {
            return Generator::parse(name, size).map(|generator| Self(Origin::Generator(generator)));
        }
        Ok(Self(Origin::File(path)))
    }

    /// Makes the mesh, or reads, mends and checks it.
    pub(crate) fn load(&self) -> Result<Loaded> {
        match &self.0 {
            Origin::Generator(generator) => Ok(Loaded { mesh: generator.make()?, notes: Vec::new() }),
            Origin::File(path) => read::file(path).and_then(|draft| draft.build()).map_err(|error| error.in_file(path)),
        }
    }

    /// The dimension and the number of cells, where they are known without loading.
    pub(crate) fn size_hint(&self) -> Option<SizeHint> {
        self.generator().map(Generator::size_hint)
    }

    pub(crate) fn file(&self) -> Option<&Path> {
        match &self.0 {
            Origin::File(path) => Some(path),
            Origin::Generator(_) => None,
        }
    }

    /// The same generator with h divided by about `factor`, and its name. A factor below 1 coarsens.
    /// There is none for a file, or if the nearest mesh is this one or past the limit of cells.
    pub(crate) fn scaled(&self, factor: f64) -> Option<(String, Self)> {
        let scaled = self.generator()?.scaled(factor)?;
        Some((scaled.to_string(), Self(Origin::Generator(scaled))))
    }

    fn generator(&self) -> Option<Generator> {
        match self.0 {
            Origin::Generator(generator) => Some(generator),
            Origin::File(_) => None,
        }
    }
}
