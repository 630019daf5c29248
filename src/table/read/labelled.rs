//! Values that follow their labels, as in `h = 0.25, L2 error: 1.5e-3`.

/// The label and the value of each pair on a line. A label runs back to the last value or punctuation mark.
pub(crate) fn labelled_values(line: &str) -> Vec<(String, String)> {
    let line = without_colours(line).replace(":=", "=");
    let mut pairs = Vec::new();
    let mut rest = line.as_str();
    while let Some((before, after)) = rest.split_once(['=', ':']) {
        let after = after.trim_start_matches('=').trim_start();
        let (value, beyond) = after.split_at(value_length(after));
        // In "step 5: l2 = 0.1" and "errors: L2 norm = 0.1", what follows the colon is the next label.
        let is_next_label = crate::table::number::parse(&bare_value(value)).is_none()
            && value.starts_with(|c: char| !c.is_ascii_digit() && !"+-.*".contains(c))
            && rest[before.len()..].starts_with(':')
            && after.contains(['=', ':']);
        if is_next_label {
            rest = after;
            continue;
        }
        let label = label(before);
        if label.contains(char::is_alphabetic) && !value.is_empty() {
            pairs.push((label.to_owned(), bare_value(value)));
        }
        rest = beyond;
    }
    pairs
}

fn label(before: &str) -> &str {
    let start = before.rsplit([';', ']', '\t']).find(|part| !part.trim().is_empty()).unwrap_or_default();
    // A comma inside brackets, as in "L2(0,T)", is part of the label.
    let is_separator = |at: usize| start[at..].matches(')').count() <= start[at..].matches('(').count();
    let comma = start.rmatch_indices(',').map(|(at, _)| at + 1).find(|&at| is_separator(at));
    let label = &start[comma.unwrap_or(0)..];
    let label = label.rsplit(" | ").next().unwrap_or(label);
    label
        .trim_start_matches(|c: char| c.is_whitespace() || "{[(\"'-*>#)".contains(c))
        .trim_end_matches([' ', '"', '\'', '.'])
}

/// A value ends at a blank or at punctuation, but not at a decimal comma.
fn value_length(text: &str) -> usize {
    let ends = |&(at, c): &(usize, char)| match c {
        ',' => !text[at + 1..].starts_with(|c: char| c.is_ascii_digit()),
        _ => c.is_whitespace() || ";}]|".contains(c),
    };
    text.char_indices().find(ends).map_or(text.len(), |(at, _)| at)
}

/// Without quotes, a full stop, a closing bracket, or NumPy's `np.float64(…)`.
fn bare_value(value: &str) -> String {
    let value = value.strip_prefix("np.float64(").or_else(|| value.strip_prefix("np.float32(")).unwrap_or(value);
    let value = value.trim_matches(['"', '\'']).trim_end_matches(['.', ':']);
    if value.contains('(') { value } else { value.trim_end_matches(')') }.to_owned()
}

/// Drops the escape codes with which programs colour their output.
fn without_colours(line: &str) -> String {
    let mut parts = line.split('\u{1b}');
    let first = parts.next().unwrap_or_default();
    let after_code = parts.map(|part| part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    [first].into_iter().chain(after_code).collect()
}
