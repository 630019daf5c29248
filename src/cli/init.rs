//! `dgvem init`: studies to start from, in a folder of the user's own.

use std::path::PathBuf;

use crate::builtin::Builtin;
use crate::error::Result;
use crate::files;
use crate::paths::shell_word;
use crate::suite::{DEFAULT_STUDIES, Solvers};

const SCHEMA_FILE: &str = "study.schema.json";

const EXAMPLES: &str = "\
Examples:
  dgvem init demo && cd demo && dgvem run             The paper's studies of the built-in solver
  dgvem init mine --solver && cd mine && dgvem run    A study of a small Python solver, to replace with yours
  dgvem init mine --solver fortran";

/// The names and the contents of files in a folder of this package.
macro_rules! bundled {
    ($folder:literal: $($name:literal),+) => {
        vec![$(($name, include_str!(concat!("../../", $folder, "/", $name)))),+]
    };
}

/// Write studies to start from into DIR/studies, overwriting nothing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The project's folder, which is made if need be [default: the current one]
    dir: Option<PathBuf>,

    /// Start a study of an outside solver, with a small solver that passes it [default: numpy]
    #[arg(long, value_name = "KIND", num_args = 0..=1, default_missing_value = "numpy", ignore_case = true)]
    solver: Option<Client>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Client {
    /// Finite differences in Python, which leave a CSV file
    #[value(alias = "python")]
    Numpy,
    /// A nonlinear problem on dgvem's meshes, which leaves a VTK file
    ScikitFem,
    /// A system, Stokes flow, which prints its errors
    Ngsolve,
    /// The heat equation, with a build step
    Fortran,
    /// Advection and diffusion
    Freefem,
    /// A Neumann condition
    Octave,
}

impl Client {
    fn files(self) -> Vec<(&'static str, &'static str)> {
        match self {
            Self::Numpy => bundled!("examples/clients/numpy": "differences.toml", "differences.py"),
            Self::ScikitFem => bundled!("examples/clients/scikit-fem": "nonlinear.toml", "nonlinear.py"),
            Self::Ngsolve => bundled!("examples/clients/ngsolve": "stokes.toml", "stokes.py"),
            Self::Fortran => bundled!("examples/clients/fortran": "heat.toml", "heat.f90"),
            Self::Freefem => bundled!("examples/clients/freefem": "advection.toml", "advection.edp"),
            Self::Octave => bundled!("examples/clients/octave": "neumann.toml", "neumann.m"),
        }
    }
}

fn wave_studies() -> Vec<(&'static str, &'static str)> {
    let paper = bundled!("studies":
        "time.toml", "space.toml", "coupled.toml", "degree.toml", "validation.toml", "validation-impulse.toml");
    [bundled!("src/cli": "starter.toml"), paper].concat()
}

/// Returns what was done, for the terminal.
pub(super) fn run(args: &Args) -> Result<String> {
    let folder = args.dir.clone().unwrap_or_default().join(DEFAULT_STUDIES);
    let schema = format!("{:#}\n", Builtin.schema());
    let mut said = String::new();
    for (name, text) in
        args.solver.map_or_else(wave_studies, Client::files).into_iter().chain([(SCHEMA_FILE, &*schema)])
    {
        // Editors built on Taplo and Tombi find a file's schema through this comment.
        let contents =
            if name.ends_with(".toml") { format!("#:schema ./{SCHEMA_FILE}\n\n{text}") } else { text.into() };
        let path = folder.join(name);
        let verb =
            if path.symlink_metadata().is_ok() { "kept " } else { files::write(&path, contents).map(|()| "wrote")? };
        said += &format!("{verb} {}\n", path.display());
    }
    let enter = args.dir.as_deref().map(|dir| format!("cd {} && ", shell_word(dir)));
    Ok(format!("{said}Next: {}dgvem run\n", enter.unwrap_or_default()))
}
