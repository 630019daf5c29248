//! The errors and pair rates as a LaTeX table, for `\input` in a document that loads `booktabs`.

use super::escape::latex;
use super::table::{Notation, STAR_NOTE, Table};
use crate::results::Results;

pub(super) fn errors(results: &Results) -> String {
    // More norms side by side would not fit on a page.
    let abreast = if results.refined.is_some() { 2 } else { 3 };
    let tables = Table::of_errors_abreast(results, abreast, Notation::Latex);
    let body = tables.iter().map(tabular).collect::<Vec<_>>().join("\\par\\medskip\n");
    let starred = tables.iter().any(|table| table.starred);
    let note = if starred { format!("\\par\\smallskip\n* {STAR_NOTE}\n") } else { String::new() };
    let caption = latex(&results.title);
    format!(
        "% Needs \\usepackage{{booktabs}}.\n\\begin{{table}}[htbp]\n\\centering\\small\\setlength{{\\tabcolsep}}{{4pt}}\n\
         \\caption{{{caption}}}\n\\smallskip\n{body}{note}\\end{{table}}\n"
    )
}

fn tabular(table: &Table) -> String {
    let row = |cells: &Vec<String>| format!("{} \\\\\n", cells.join(" & "));
    let groups: Vec<String> = table.groups.iter().map(|rows| rows.iter().map(row).collect()).collect();
    let spaced = table.groups.iter().any(|rows| rows.len() > 1);
    let body = groups.join(if spaced { "\\addlinespace\n" } else { "" });
    let alignment = |column: usize| if column == 0 && table.labelled { 'l' } else { 'r' };
    let columns: String = (0..table.header.len()).map(alignment).collect();
    let header = row(&table.header);
    format!("\\begin{{tabular}}{{{columns}}}\n\\toprule\n{header}\\midrule\n{body}\\bottomrule\n\\end{{tabular}}\n")
}
