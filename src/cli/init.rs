//! `dgvem init`: the paper's studies and a starter, in a folder of the user's own.

use std::path::PathBuf;

use crate::builtin::Builtin;
use crate::error::Result;
use crate::files;
use crate::paths::shell_word;
use crate::suite::DEFAULT_STUDIES;
use crate::suite::Solvers;

const SCHEMA_FILE: &str = "study.schema.json";

const STUDIES: [(&str, &str); 7] = [
    ("starter.toml", include_str!("starter.toml")),
    ("time.toml", include_str!("../../studies/time.toml")),
    ("space.toml", include_str!("../../studies/space.toml")),
    ("coupled.toml", include_str!("../../studies/coupled.toml")),
    ("degree.toml", include_str!("../../studies/degree.toml")),
    ("validation.toml", include_str!("../../studies/validation.toml")),
    ("validation-impulse.toml", include_str!("../../studies/validation-impulse.toml")),
];

/// Write the paper's studies and a commented starter into DIR/studies, overwriting nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  dgvem init demo && cd demo && dgvem run")]
pub(super) struct Args {
    /// The project's folder, which is made if need be [default: the current one]
    dir: Option<PathBuf>,
}

/// Returns what was done, for the terminal.
pub(super) fn run(args: &Args) -> Result<String> {
    let folder = args.dir.clone().unwrap_or_default().join(DEFAULT_STUDIES);
    // Editors built on Taplo and Tombi find a file's schema through this comment.
    let studies = STUDIES.map(|(name, text)| (name, format!("#:schema ./{SCHEMA_FILE}\n\n{text}")));
    let mut said = String::new();
    for (name, contents) in studies.into_iter().chain([(SCHEMA_FILE, format!("{:#}\n", Builtin.schema()))]) {
        let path = folder.join(name);
        let verb =
            if path.symlink_metadata().is_ok() { "kept " } else { files::write(&path, contents).map(|()| "wrote")? };
        said += &format!("{verb} {}\n", path.display());
    }
    let enter = args.dir.as_deref().map(|dir| format!("cd {} && ", shell_word(dir)));
    Ok(format!("{said}Next: {}dgvem run\n", enter.unwrap_or_default()))
}
