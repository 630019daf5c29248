//! The command line: arguments in, messages and an exit status out.

mod dry_run;
mod fit;
mod formulas;
mod init;
mod mesh;
mod options;
mod run;
mod sensitivity;
mod terminal;
mod tune;

use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::terminal::tell;
use crate::builtin::Builtin;
use crate::error::{Error, Result};
use crate::suite::{Blessing, Folders, Mode, Solvers, Status};

const EXAMPLES: &str = "\
Examples:
  dgvem init demo && cd demo && dgvem run    Start from the paper's studies
  dgvem init mine --solver                   Start a study of your own solver
  dgvem run studies/space.toml               Run one study; see reports/index.html
  dgvem tune studies/space.toml --write      Find the levels that decide its verdicts
  dgvem sensitivity                          See what slips the studies would catch
  dgvem bless                                Keep the results as the golden files
  dgvem fit errors.csv --expect 2            Judge another solver's errors
  dgvem mesh voronoi:200 --write mesh.png    Check and draw a mesh

Exit status: 0 every check passed, 1 a check failed, 2 wrong input or an unfinished run.";

/// Convergence studies for any PDE solver, and for the built-in solver of the damped wave equation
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
    Tune(tune::Args),
    Sensitivity(sensitivity::Args),
    Init(init::Args),
    Formulas(formulas::Args),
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

/// A command line with its solvers.
pub(crate) struct Program<'a> {
    /// What advice tells the user to type.
    pub name: String,
    pub solvers: &'a dyn Solvers,
}

impl Program<'_> {
    fn folders(&self, reports: &Path, golden: &Path) -> Result<Folders> {
        // Cargo sets this for `cargo run` and `cargo test`, whose users may have no `dgvem` installed.
        let in_checkout = std::env::var_os("CARGO_PKG_NAME").is_some_and(|name| name == self.name.as_str());
        let name = if in_checkout { "cargo run --" } else { &self.name };
        Ok(Folders::new(reports, golden)?.blessed_by(Blessing::Program(name.to_owned())))
    }
}

/// The `dgvem` program.
pub fn main() -> ExitCode {
    main_of(&Program { name: env!("CARGO_PKG_NAME").to_owned(), solvers: &Builtin })
}

pub(crate) fn main_of(program: &Program<'_>) -> ExitCode {
    let mut out = Vec::new();
    let status = execute(program, Cli::parse().command, &mut out);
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

fn execute(program: &Program<'_>, command: Command, out: &mut Vec<u8>) -> Result<Status> {
    match command {
        Command::Run(args) => {
            return run::run(
                program,
                &args.common,
                Mode::Check { require_golden: args.require_golden },
                args.action(),
                out,
            );
        }
        Command::Bless(args) => return run::run(program, &args.common, Mode::Bless, options::Action::Report, out),
        Command::Tune(args) => return tune::run(program, &args, out),
        Command::Sensitivity(args) => return sensitivity::run(program, &args, out),
        Command::Fit(args) => return fit::run(&args, out).map(Status::of),
        Command::Mesh(args) => mesh::run(&args, out)?,
        Command::Formulas(args) => out.extend(formulas::run(program, &args)?.bytes()),
        Command::Init(args) => out.extend(init::run(&args)?.bytes()),
        Command::Completions { shell } => clap_complete::generate(shell, &mut Cli::command(), "dgvem", out),
        Command::Schema => out.extend(format!("{:#}\n", program.solvers.schema()).bytes()),
    }
    Ok(Status::Passed)
}
