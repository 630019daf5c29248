//! Numbers as programs, spreadsheets and papers write them.

/// The value of a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Number {
    /// A value, and the decimal mark that it shows, if any.
    Plain(f64, Option<char>),
    /// As `1,024`, where the mark may be a decimal one or may group thousands.
    Ambiguous { mark: char, decimal: f64, grouped: f64 },
}

/// Spellings of "times ten to the", once spaces, braces and dollar signs are gone.
const TIMES_TEN: [&str; 6] = ["\\times10^", "\\cdot10^", "×10^", "·10^", "x10^", "*10^"];

/// Reads `1.5e-3`, `1,5E-03`, `1.5D-03`, `1.5-103`, `1.5(-3)`, `$1.5\times10^{-3}$`, `1/64`, `2^-6`, `1 024` and `5%`.
pub(super) fn parse(cell: &str) -> Option<Number> {
    let text = with_carets(cell).to_lowercase().replace(['−', '–'], "-").replace(['$', '{', '}', '`'], "");
    // Markdown sets a number in bold between stars, and a spreadsheet keeps it as text after an apostrophe.
    let mut text = text.trim().trim_matches('*').trim_start_matches('\'').replace("**", "^");
    if text.contains(['^', '/', '%']) {
        text = text.split_inclusive(|c: char| !c.is_ascii_digit() && !c.is_whitespace()).map(trim_piece).collect();
    }
    for spelling in TIMES_TEN {
        text = text.replace(spelling, "e");
    }
    let value = |text: &str| match decimal(text)? {
        Number::Plain(value, _) => Some(value),
        Number::Ambiguous { .. } => None,
    };
    let computed = if let Some((numerator, denominator)) = text.split_once('/') {
        value(numerator)? / value(denominator).or_else(|| power(denominator))?
    } else if let Some(percent) = text.strip_suffix('%') {
        percent.replace(',', ".").parse::<f64>().ok()? / 100.0
    } else {
        return decimal(&text).or_else(|| Some(Number::Plain(power(&text)?, None)));
    };
    Some(Number::Plain(computed, None))
}

/// The value of a text that can be read in one way only.
pub(crate) fn plain_number(text: &str) -> Option<f64> {
    match parse(text)? {
        Number::Plain(value, _) => Some(value),
        Number::Ambiguous { .. } => None,
    }
}

/// A number that a program has printed. It has no marks between thousands, so a comma is a decimal one.
pub(crate) fn printed_number(text: &str) -> Option<f64> {
    text.parse().ok().or_else(|| text.replace(',', ".").parse().ok()).or_else(|| plain_number(text))
}

/// `10⁻³` as `10^-3`.
fn with_carets(cell: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    let lowered =
        |c: char| RAISED.chars().zip("0123456789-".chars()).find(|(raised, _)| *raised == c).map(|(_, plain)| plain);
    let (base, exponent) =
        cell.split_at(cell.find(|c: char| !c.is_ascii() && RAISED.contains(c)).unwrap_or(cell.len()));
    let mut text: String = base.chars().map(narrow).collect();
    if !exponent.is_empty() {
        text.push('^');
        text.extend(exponent.chars().map(|c| lowered(c).unwrap_or(c)));
    }
    text
}

/// The ASCII form of a full-width character, as East Asian keyboards type digits.
fn narrow(wide: char) -> char {
    if ('！'..='～').contains(&wide) { char::from(b'!' + (wide as u32 - '！' as u32) as u8) } else { wide }
}

/// Drops the spaces around an operator, but not those between digits.
fn trim_piece(piece: &str) -> String {
    let digits = piece.trim_end_matches(|c: char| !c.is_ascii_digit());
    format!("{}{}", digits.trim(), piece[digits.len()..].trim())
}

fn power(text: &str) -> Option<f64> {
    let (base, exponent) = text.split_once('^')?;
    let exponent: i32 = exponent.trim_start_matches('(').trim_end_matches(')').parse().ok()?;
    Some(libm::pow(base.parse::<u32>().ok()?.into(), exponent.into()))
}

fn decimal(text: &str) -> Option<Number> {
    if matches!(text, "-nan(ind)" | "1.#qnan" | "-1.#ind") {
        return Some(Number::Plain(f64::NAN, None));
    }
    for mark in ['.', ',', ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’', '_'] {
        let (whole, fraction) =
            text.split_at(text.rfind(['.', ',']).filter(|&at| !text[at..].starts_with(mark)).unwrap_or(text.len()));
        if !is_grouped(whole, mark) {
            continue;
        }
        let grouped = format!("{}{}", whole.replace(mark, ""), fraction.replace(',', ".")).parse().ok()?;
        return Some(match text.replace(',', ".").parse() {
            Ok(decimal) => Number::Ambiguous { mark, decimal, grouped },
            Err(_) => Number::Plain(grouped, fraction.chars().next()),
        });
    }
    let mark = text.chars().find(|c| matches!(c, '.' | ','));
    Some(Number::Plain(with_plain_exponent(&text.replace(',', ".")).parse().ok()?, mark))
}

/// Whether `mark` splits the digits into thousands.
fn is_grouped(text: &str, mark: char) -> bool {
    let Some((first, rest)) = text.trim_start_matches(['-', '+']).split_once(mark) else { return false };
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = (1..=3).contains(&first.len()) && is_digits(first) && !first.starts_with('0');
    leads && rest.split(mark).all(|group| group.len() == 3 && is_digits(group))
}

fn with_plain_exponent(text: &str) -> String {
    if let Some((mantissa, exponent)) = text.strip_suffix(')').and_then(|text| text.split_once('(')) {
        // Without a sign, 1.23(4) is a value and its uncertainty.
        return if exponent.starts_with(['-', '+']) { format!("{mantissa}e{exponent}") } else { text.into() };
    }
    // Fortran leaves the letter out to make room for an exponent of three digits.
    match text.rfind(['-', '+']).map(|sign| text.split_at(sign)) {
        Some((mantissa, exponent))
            if exponent.len() == 4 && mantissa.contains('.') && mantissa.parse::<f64>().is_ok() =>
        {
            format!("{mantissa}e{exponent}")
        }
        _ => text.replace(['d', 'q'], "e"),
    }
}

/// Whether the cell is a zero like `0.0000`, which is more likely a small number printed with too few digits.
pub(crate) fn is_rounded_to_zero(cell: &str) -> bool {
    let decimals = cell.strip_prefix("0.").or_else(|| cell.strip_prefix("0,"));
    decimals.is_some_and(|decimals| (2..12).contains(&decimals.len()) && decimals.bytes().all(|digit| digit == b'0'))
}
