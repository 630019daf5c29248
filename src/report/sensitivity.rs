//! `sensitivity.csv`: how wrong each term could be. It outlives later runs for as long as it stays true.

use std::path::Path;

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::csv;
use super::folder::Written;
use super::manifest::Manifest;
use super::runs::measured_norms;
use super::table::{Notation, Table};
use crate::error::{Error, Result};
use crate::files;
use crate::results::{Results, Sensitivity};

const TABLE: &str = "sensitivity.csv";
const KEPT: &str = ".sensitivity.json";

/// Both files, which come and go together.
pub(super) const FILES: [&str; 2] = [TABLE, KEPT];

const LARGEST_FILE: u64 = 1 << 28;

#[derive(Serialize, Deserialize)]
struct Kept {
    fingerprint: Vec<u8>,
    rows: Vec<Sensitivity>,
}

/// Adds the sensitivity of a study to its report, which has just been `written` into `folder`.
pub(crate) fn write_sensitivity(
    results: &Results,
    rows: &[Sensitivity],
    written: &mut Written,
    folder: &Path,
) -> Result<()> {
    let kept = Kept { fingerprint: fingerprint(results), rows: rows.to_vec() };
    let mut manifest = Manifest::read(folder);
    manifest.write(TABLE, csv::sensitivity(rows)?)?;
    manifest.write(KEPT, serde_json::to_vec(&kept).map_err(|cause| Error::io("write to", folder, cause))?)?;
    if !written.files.iter().any(|name| name == TABLE) {
        written.files.extend(FILES.map(str::to_owned));
    }
    (written.sensitivity, written.blind_terms) = (kept.rows, Sensitivity::blind_terms(rows));
    Ok(())
}

/// The sensitivity in `folder`, if it was found for these very results.
pub(super) fn still_true(results: &Results, folder: &Path) -> Option<Vec<Sensitivity>> {
    let kept: Kept = serde_json::from_slice(&files::read(&folder.join(KEPT), LARGEST_FILE).ok()?).ok()?;
    (folder.join(TABLE).is_file() && kept.fingerprint == fingerprint(results)).then_some(kept.rows)
}

/// It covers the study's file and, since its meshes or its solver may change too, its errors to three digits.
fn fingerprint(results: &Results) -> Vec<u8> {
    let mut hash = Sha256::new();
    hash.update(files::read(&results.file, LARGEST_FILE).unwrap_or_default());
    let errors = Table::of_errors(results, &measured_norms(results), Notation::Plain);
    errors.groups.iter().flatten().for_each(|row| hash.update(row.join(",")));
    hash.finalize().to_vec()
}
