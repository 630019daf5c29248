//! The command line: arguments in, messages and an exit status out.

mod dry_run;
mod fit;
mod init;
mod mesh;
mod options;
mod progress;
mod run;

use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::error::{Error, Result};
use crate::study::json_schema;
use crate::suite::{Mode, Status};

const EXAMPLES: &str = "\
Examples:
  dgvem init demo && cd demo && dgvem run    Start from the paper's studies
  dgvem run studies/space.toml               Run one study; see reports/index.html
  dgvem bless                                Keep the results as the golden files
  dgvem fit errors.csv --expect 2            Judge another solver's errors
  dgvem mesh voronoi:200 --write mesh.png    Check and draw a mesh

Exit status: 0 every check passed, 1 a check failed, 2 wrong input or an unfinished run.";

/// Convergence studies for the damped wave equation, with virtual elements in space and discontinuous Galerkin in time
#[derive(Parser)]
#[command(name = "dgvem", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(options::RunArgs),
    Bless(options::BlessArgs),
    Init(init::Args),
    Fit(fit::Args),
    Mesh(mesh::Args),
    /// Print a script that completes dgvem's commands in a shell
    #[command(after_help = "Example:\n  dgvem completions bash > ~/.local/share/bash-completion/completions/dgvem")]
    Completions {
        /// The shell to write it for
        shell: clap_complete::Shell,
    },
    /// Print the JSON Schema by which editors complete and check study files
    #[command(after_help = "Example:\n  dgvem schema > studies/study.schema.json")]
    Schema,
}

/// The `dgvem` program.
pub fn main() -> ExitCode {
    let mut out = Vec::new();
    let status = execute(Cli::parse().command, &mut out);
    // A reader that has closed the pipe, as `head` does, changes no verdict.
    let printed = std::io::stdout().write_all(&out).or_else(|cause| match cause.kind() {
        std::io::ErrorKind::BrokenPipe => Ok(()),
        _ => Err(Error::new(format!("cannot print the results: {cause}"))),
    });
    let status = printed.and(status).unwrap_or_else(|error| {
        tell("error", &error);
        Status::Unfinished
    });
    ExitCode::from(status as u8)
}

fn execute(command: Command, out: &mut Vec<u8>) -> Result<Status> {
    match command {
        Command::Run(args) => {
            return run::run(&args.common, Mode::Check { require_golden: args.require_golden }, args.action(), out);
        }
        Command::Bless(args) => return run::run(&args.common, Mode::Bless, options::Action::Report, out),
        Command::Fit(args) => return fit::run(&args, out).map(Status::of),
        Command::Mesh(args) => mesh::run(&args, out)?,
        Command::Init(args) => out.extend(init::run(&args)?.bytes()),
        Command::Completions { shell } => clap_complete::generate(shell, &mut Cli::command(), "dgvem", out),
        Command::Schema => out.extend(format!("{:#}\n", json_schema()).bytes()),
    }
    Ok(Status::Passed)
}

/// Writes a warning or an error to standard error, or loses it if that is closed.
fn tell(kind: &str, message: &dyn std::fmt::Display) {
    drop(writeln!(std::io::stderr(), "{kind}: {message}"));
}
