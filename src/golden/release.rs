//! Golden folders of version 0.1.0, which kept no record. Its files are known by their names and first bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::picture::WHITE;
use crate::text;

pub(super) const FORMAT: u32 = 1;

/// In a folder that was blessed, these are dgvem's to replace even if they are damaged.
pub(super) const USUAL_FILES: [&str; 3] = ["errors.csv", "rates.csv", "convergence.png"];

/// Each table, and how it begins.
const TABLES: [(&str, &str); 5] = [
    ("errors.csv", "series,level,mesh,cells,h,h_max,dofs,k,r,dt,steps,triple,"),
    ("rates.csv", "series,norm,variable,predicted,observed,uncertainty,levels,verdict,reason\n"),
    ("receivers.csv", "series,level,receiver,t,u\n"),
    ("receiver_errors.csv", "series,level,receiver,relative_error\n"),
    ("energy.csv", "series,level,t,energy\n"),
];

/// Each plot, and a table that always came with it.
const PLOTS: [(&str, &str); 4] = [
    ("convergence.png", "errors.csv"),
    ("receivers.png", "receivers.csv"),
    ("snapshots.png", "errors.csv"),
    ("energy.png", "energy.csv"),
];

/// The files in `folder` that dgvem wrote.
pub(super) fn files(folder: &Path) -> Vec<String> {
    let has_header = |(name, header): &(&str, &str)| text::decode(&first_bytes(&folder.join(name))).starts_with(header);
    let tables: Vec<&str> = TABLES.into_iter().filter(has_header).map(|(name, _)| name).collect();
    let is_ours = |(name, table): &(&str, &str)| tables.contains(table) && is_palette_png(&folder.join(name));
    let plots = PLOTS.into_iter().filter(is_ours).map(|(name, _)| name);
    tables.iter().copied().chain(plots).map(str::to_owned).collect()
}

/// Whether it is a PNG of one byte a pixel, whose palette follows its header at once.
fn is_palette_png(file: &Path) -> bool {
    let bytes = first_bytes(file);
    let has = |offset: usize, expected: &[u8]| bytes.get(offset..).is_some_and(|rest| rest.starts_with(expected));
    // The palette begins with the commonest colours, and the paper's white is one of them.
    let has_white = (0..4).any(|colour| has(41 + 3 * colour, &WHITE));
    has(0, b"\x89PNG") && has(24, &[8, 3]) && has(37, b"PLTE") && has_white
}

/// Enough for any header above, and none if the file cannot be read.
fn first_bytes(file: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    if file.is_file() {
        File::open(file).and_then(|file| file.take(256).read_to_end(&mut bytes)).ok();
    }
    bytes
}
