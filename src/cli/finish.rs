//! What follows a study's verdicts: its report, and the check or the blessing of its golden files.

use std::io::IsTerminal;
use std::path::Path;

use super::Status;
use super::options::{Common, DEFAULT_GOLDEN};
use crate::error::Result;
use crate::golden::{self, Comparison, Floors};
use crate::report::{self, GoldenStatus, one_line};
use crate::study::StudyResults;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Mode {
    Check { require_golden: bool },
    Bless,
}

/// Returns how the study ended, and the text for the terminal.
pub(super) fn finish(results: &StudyResults, file: &Path, options: &Common, mode: Mode) -> Result<(Status, String)> {
    let (folder, golden_folder) = (options.out.join(&results.name), options.golden.join(&results.name));
    let written = report::write_study(results, &folder)?;
    let bless_command = bless_command(file, &options.golden);
    let mut status = match golden::compare(&folder, &golden_folder, &written.golden, &Floors::of(results))? {
        Comparison::NoGolden => GoldenStatus::Missing { required: mode == Mode::Check { require_golden: true } },
        Comparison::Compared(differences) if differences.is_empty() => GoldenStatus::Matches,
        Comparison::Compared(differences) => {
            GoldenStatus::Differs { differences, bless_command: bless_command.clone() }
        }
    };
    let mut details: Vec<String> = Vec::new();
    if let GoldenStatus::Differs { differences, .. } = &status {
        for difference in differences {
            let picture =
                difference.pictures.as_ref().map(|[.., marked]| format!("; see {}", folder.join(marked).display()));
            details.push(format!("{}: {}{}", difference.file, difference.message, picture.unwrap_or_default()));
        }
    }
    let (word, headline) = match (mode, &status) {
        (Mode::Bless, _) if !results.passed() => ("FAIL", "not blessed, because a rate fails".to_owned()),
        (Mode::Bless, GoldenStatus::Matches) => ("PASS", "golden files are unchanged".to_owned()),
        (Mode::Bless, _) => {
            golden::bless(&folder, &golden_folder, &written.golden)?;
            status = GoldenStatus::Blessed;
            let what = if details.is_empty() {
                format!("new: {}", written.golden.join(", "))
            } else {
                "with these changes:".to_owned()
            };
            ("PASS", format!("blessed into {}, {what}", golden_folder.display()))
        }
        (_, GoldenStatus::Missing { required }) => {
            (if *required { "FAIL" } else { "NOTE" }, format!("has no golden files; make them with: {bless_command}"))
        }
        (_, GoldenStatus::Differs { .. }) => {
            details.push(format!("If you can explain the change, keep it with: {bless_command}"));
            ("FAIL", "differs from its golden files".to_owned())
        }
        _ => ("PASS", "golden files match".to_owned()),
    };
    report::record(results, &written, &status, &folder)?;
    let lines = [format!("{word}  {}  {headline}", results.name)]
        .into_iter()
        .chain(details.iter().map(|detail| format!("      {detail}")));
    let text =
        report::terminal(results, wants_colour()) + &lines.map(|line| one_line(&line) + "\n").collect::<String>();
    Ok((Status::of(results.passed() && word != "FAIL"), text))
}

fn wants_colour() -> bool {
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    std::io::stdout().is_terminal() && unset("NO_COLOR") && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

fn bless_command(file: &Path, golden: &Path) -> String {
    // Cargo sets this for `cargo run` and `cargo test`, whose users may have no `dgvem` installed.
    let in_checkout = std::env::var_os("CARGO_PKG_NAME").is_some_and(|name| name == env!("CARGO_PKG_NAME"));
    let program = if in_checkout { "cargo run --release --" } else { "dgvem" };
    let folder = (golden != Path::new(DEFAULT_GOLDEN)).then(|| format!(" --golden {}", shell_word(golden)));
    format!("{program} bless {}{}", shell_word(file), folder.unwrap_or_default())
}

/// A path as one word of a POSIX shell command, which no program takes for a flag.
pub(super) fn shell_word(path: &Path) -> String {
    let text = path.to_string_lossy();
    let text = if text.starts_with('-') { format!("./{text}") } else { text.into_owned() };
    if text.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c)) {
        text
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
