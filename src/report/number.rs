//! Numbers as people read them.

/// "10⁻³" for −3.
pub(super) fn power_of_ten(exponent: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raised = |letter: char| letter.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    "10".chars().chain(exponent.to_string().chars().map(raised)).collect()
}

/// Puts a minus sign for each hyphen.
pub(super) fn with_minus(number: &str) -> String {
    number.replace('-', "−")
}

/// The mantissa, with two decimals, and the exponent of a finite value.
pub(super) fn mantissa_and_exponent(value: f64) -> Option<(String, i32)> {
    let text = format!("{value:.2e}");
    let (mantissa, exponent) = text.split_once('e')?;
    Some((mantissa.to_owned(), exponent.parse().ok()?))
}

/// "1.23×10⁻³".
pub(super) fn scientific(value: f64) -> String {
    let typeset = |(mantissa, exponent): (String, i32)| format!("{}×{}", with_minus(&mantissa), power_of_ten(exponent));
    mantissa_and_exponent(value).map_or_else(|| value.to_string(), typeset)
}

/// Two decimals, and no sign on zero.
pub(super) fn rate(value: f64) -> String {
    format!("{:.2}", if value.abs() < 0.005 { 0.0 } else { value })
}

/// At most two decimals: "3", "2.5", "1.33".
pub(super) fn short_rate(value: f64) -> String {
    rate(value).trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// At most four significant digits, with an exponent only for a very large or small value.
pub(super) fn brief(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

/// A step size: "1/64" if it is such a fraction, or else as [`brief`] has it.
pub(super) fn step(length: f64) -> String {
    let count = (1.0 / length).round();
    if count > 1.0 && (count * length - 1.0).abs() < 1e-9 { format!("1/{count}") } else { brief(length) }
}

/// Three significant digits with their trailing zeros, so that a column lines up.
pub(super) fn significant(value: f64) -> String {
    match mantissa_and_exponent(value) {
        Some((_, exponent @ -4..=5)) => format!("{value:.*}", (2 - exponent).max(0) as usize),
        _ => format!("{value:.2e}"),
    }
}

/// "1 cell", "2 cells".
pub(crate) fn counted(count: usize, one: &str, several: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { several })
}
