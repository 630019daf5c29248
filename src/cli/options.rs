//! The arguments of `dgvem run` and `dgvem bless`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;

use crate::study::Shard;
use crate::suite::{DEFAULT_GOLDEN, DEFAULT_REPORTS, DEFAULT_STUDIES};

const RUN_EXAMPLES: &str = "\
Examples:
  dgvem run
  dgvem run studies/space.toml --threads 1 --timings
  dgvem run studies/large --dry-run
  dgvem run --cache cache --shard 0/2; dgvem run --cache cache --shard 1/2; dgvem run --cache cache";

/// Run studies, write their reports, and check their rates and golden files
#[derive(clap::Args)]
#[command(after_help = RUN_EXAMPLES)]
pub(super) struct RunArgs {
    #[command(flatten)]
    pub common: Common,

    /// Fail a study that has no golden files
    #[arg(long)]
    pub require_golden: bool,

    /// Compute only share I of N, counted from 0, into the cache, and write no reports
    #[arg(long, value_name = "I/N", value_parser = shard, requires = "cache")]
    shard: Option<Shard>,

    /// List the cases with their unknowns, estimated memory and predicted rates, and solve nothing
    #[arg(long, conflicts_with = "shard")]
    dry_run: bool,
}

/// Run studies and make their results the golden files, unless their rates fail
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  dgvem bless\n  dgvem bless studies/space.toml")]
pub(super) struct BlessArgs {
    #[command(flatten)]
    pub common: Common,
}

#[derive(clap::Args)]
pub(super) struct Common {
    /// Study files, or folders of them (without their subfolders)
    #[arg(value_name = "PATH", default_value = DEFAULT_STUDIES)]
    pub paths: Vec<PathBuf>,

    /// The folder for the reports
    #[arg(long, value_name = "DIR", default_value = DEFAULT_REPORTS)]
    pub out: PathBuf,

    /// The folder of the golden files
    #[arg(long, value_name = "DIR", default_value = DEFAULT_GOLDEN)]
    pub golden: PathBuf,

    #[command(flatten)]
    pub resources: Resources,

    /// Show where the time went, on standard error
    #[arg(long)]
    pub timings: bool,
}

/// What every command that solves may use.
#[derive(clap::Args)]
pub(super) struct Resources {
    /// How many threads to use; the results do not depend on it [default: one per core]
    #[arg(long, value_name = "N", value_parser = RangedU64ValueParser::<usize>::new().range(1..=1024))]
    pub threads: Option<usize>,

    /// Keep finished cases in this folder, and reuse them
    #[arg(long, value_name = "DIR")]
    pub cache: Option<PathBuf>,
}

/// How far a run goes.
#[derive(Clone, Copy)]
pub(super) enum Action {
    List,
    Compute(Shard),
    Report,
}

impl RunArgs {
    pub(super) fn action(&self) -> Action {
        self.shard.map_or(if self.dry_run { Action::List } else { Action::Report }, Action::Compute)
    }
}

fn shard(text: &str) -> Result<Shard, String> {
    let numbers =
        text.split_once('/').and_then(|(index, count)| index.trim().parse().ok().zip(count.trim().parse().ok()));
    let shard = numbers.filter(|(index, count)| index < count).map(|(index, count)| Shard { index, count });
    shard.ok_or_else(|| "write I/N with I from 0 to N - 1, as in 0/4".to_owned())
}
