//! Tecplot's text format: a line `VARIABLES = "h", "error"`, then a `ZONE` of rows for each curve.

use crate::error::{Error, Result};

/// The names of the columns, and the text with each zone's header as a comment and the other headers blank.
pub(super) fn as_blocks(text: &str) -> Result<Option<(Vec<String>, String)>> {
    if !text.lines().any(|line| value_of("variables", line).is_some()) {
        return Ok(None);
    }
    let (mut names, mut blocks) = (Vec::new(), String::new());
    let (mut zones, mut is_in_names) = (0, false);
    for (number, line) in (1..).zip(text.lines()) {
        let keywords = line.to_lowercase().replace(char::is_whitespace, "");
        if keywords.contains("f=block") || keywords.contains("datapacking=block") {
            let error = Error::new("this zone lists its values column by column").on_line(number);
            return Err(error.with_help("Write it with DATAPACKING=POINT."));
        }
        let listed = value_of("variables", line).or((is_in_names && keywords.starts_with('"')).then_some(line));
        is_in_names = listed.is_some() || (is_in_names && keywords.is_empty());
        if let Some(listed) = listed {
            names.extend(words(listed));
        } else if keywords.starts_with("zone") {
            zones += 1;
            blocks += &format!("# zone {}", title(line).unwrap_or_else(|| zones.to_string()));
        } else if !line.contains('=') {
            blocks += line;
        }
        blocks.push('\n');
    }
    Ok(Some((names, blocks)))
}

/// What follows `key =` at the start of a line.
fn value_of<'a>(key: &str, line: &'a str) -> Option<&'a str> {
    let (own, value) = line.split_once('=')?;
    own.trim().eq_ignore_ascii_case(key).then_some(value)
}

fn title(zone: &str) -> Option<String> {
    let mut starts = zone.match_indices([' ', ',', '\t']).map(|(at, _)| &zone[at + 1..]);
    words(starts.find_map(|rest| value_of("t", rest))?).into_iter().next()
}

/// Texts in quotes, and the words between them.
fn words(text: &str) -> Vec<String> {
    let mut words = Vec::new();
    for (index, part) in text.split(['"', '\'']).enumerate() {
        if index % 2 == 1 {
            words.push(part.trim().to_owned());
        } else {
            words.extend(part.split([',', ';', ' ', '\t']).filter(|word| !word.is_empty()).map(String::from));
        }
    }
    words
}
