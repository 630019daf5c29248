//! How a study's results stand to its golden files, and the pictures that show a changed plot.

use std::path::Path;

use super::manifest::Manifest;
use crate::error::Result;
use crate::golden::Difference;

/// The outcome of a golden check, or of a blessing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GoldenStatus {
    /// The run did not look at them.
    NotCompared,
    /// There are none, which fails only if they are `required`.
    Missing {
        required: bool,
    },
    Matches,
    /// The tables match. The plots were not compared, since the golden ones are drawn in an earlier format.
    PlotsOutdated,
    Differs,
    /// This run made or changed them.
    Blessed,
    /// This run replaced plots of an earlier format, and left the tables.
    PlotsUpdated,
}

/// A status with its details.
#[derive(Clone, Debug)]
pub(crate) struct GoldenCheck {
    pub status: GoldenStatus,
    /// After a blessing, those that it accepted.
    pub differences: Vec<Difference>,
    /// The shell command that blesses the study.
    pub bless_command: String,
    /// Another study, from which the golden files were blessed.
    pub other_study: Option<String>,
}

impl GoldenStatus {
    /// `None` if nothing was checked.
    pub fn passed(self) -> Option<bool> {
        match self {
            Self::NotCompared | Self::Missing { required: false } => None,
            Self::Missing { required: true } | Self::Differs => Some(false),
            Self::Matches | Self::PlotsOutdated | Self::Blessed | Self::PlotsUpdated => Some(true),
        }
    }

    /// A word or two.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::NotCompared => "not compared",
            Self::Missing { required: false } => "none",
            Self::Missing { required: true } => "missing",
            Self::Matches => "match",
            Self::PlotsOutdated => "tables match",
            Self::Differs => "differ",
            Self::Blessed | Self::PlotsUpdated => "blessed",
        }
    }
}

impl GoldenCheck {
    /// A sentence on what to do, and the command that it leads up to.
    pub fn advice(&self) -> (String, Option<&str>) {
        let bless = |words: &str| (words.to_owned(), Some(self.bless_command.as_str()));
        match (self.status, &self.other_study) {
            (GoldenStatus::NotCompared, _) => ("This run did not look at the golden files.".into(), None),
            (GoldenStatus::Missing { .. }, _) => bless("This study has no golden files; make them with:"),
            (GoldenStatus::Matches, _) => ("The tables and plots match the golden files.".into(), None),
            (GoldenStatus::PlotsOutdated, _) => {
                bless("The golden plots are in an earlier format and were not compared; bless to update:")
            }
            (GoldenStatus::Differs, Some(other)) => {
                (format!("These golden files were blessed from {other}; rename one of the two studies."), None)
            }
            (GoldenStatus::Differs, None) => bless("If you can explain the change, keep it with:"),
            (GoldenStatus::Blessed | GoldenStatus::PlotsUpdated, _) => {
                ("These results are now the golden files.".into(), None)
            }
        }
    }

    /// Puts the golden plots that differ, and pictures of the differences, into the report's folder.
    pub(super) fn write_evidence(&self, folder: &Path) -> Result<()> {
        let mut manifest = Manifest::read(folder);
        for difference in &self.differences {
            if let (Some(evidence), Some([golden, _, marked])) = (&difference.evidence, pictures(difference)) {
                manifest.write(&golden, &evidence.golden)?;
                manifest.write(&marked, &evidence.marked)?;
            }
        }
        Ok(())
    }
}

/// For a plot that differs: the golden one, the new one and their difference, as names in the report's folder.
pub(crate) fn pictures(difference: &Difference) -> Option<[String; 3]> {
    let stem = difference.file.strip_suffix(".png").filter(|_| difference.evidence.is_some())?;
    Some([format!("{stem}.golden.png"), difference.file.clone(), format!("{stem}.diff.png")])
}
