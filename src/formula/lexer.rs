//! Cuts the text of a formula into tokens, as it is spelt in MATLAB, Python, C++ or Fortran.

use super::parser::SyntaxError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    /// The last part of a name such as `np.exp` or `std::numbers::pi`, which is never one of the user's.
    LibraryName(&'a str),
    Symbol(&'static str),
    End,
}

/// Each spelling and the symbol that it stands for. A spelling comes before those that it begins with.
#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    // Fortran
    (".and.", "and"), (".or.", "or"), (".not.", "not"), (".lt.", "<"), (".le.", "<="), (".gt.", ">"), (".ge.", ">="),
    (".eq.", "=="), (".ne.", "=="), ("/=", "=="), ("**", "^"),
    // MATLAB
    (".*", "*"), ("./", "/"), (".^", ".^"), ("~=", "=="), ("~", "!"), ("@", "@"),
    // C and NumPy. A test for equality, in any spelling, is only ever refused.
    ("&&", "and"), ("&", "and"), ("||", "or"), ("|", "or"), ("==", "=="), ("!=", "=="), ("!", "!"), ("?", "?"), (":", ":"),
    // Word processors
    ("−", "-"), ("–", "-"), ("·", "*"), ("×", "*"), ("≤", "<="), ("≥", ">="),
    // Everyone
    ("<=", "<="), (">=", ">="), ("<", "<"), (">", ">"), ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("^", "^"),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), (",", ","), ("=", "="),
];

/// Modules and namespaces, as they are commonly imported.
#[rustfmt::skip]
const LIBRARIES: &[&str] = &[
    "np", "numpy", "math", "Math", "sp", "sy", "sym", "smp", "sympy", "scipy", "special", "sc", "sps", "mp", "mpmath",
    "jnp", "jax", "torch", "ufl", "dolfin", "df", "fenics", "firedrake", "fd", "ngsolve", "ngs", "Base", "MathConstants",
    "std", "numbers", "dealii", "boost", "Kokkos", "Foam", "f64", "consts", "libm",
];

/// Casts that C++ needs and real numbers do not.
const CASTS: [&str; 3] = ["static_cast<double>", "(double)", "(float)"];

/// The tokens with their byte offsets. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, SyntaxError> {
    let text = text.trim_end().strip_suffix(';').unwrap_or(text);
    let mut tokens = Vec::new();
    let mut rest = skip_blanks(text);
    while !rest.is_empty() {
        let offset = text.len() - rest.len();
        let (length, token) = first_token(rest, offset)?;
        tokens.push((offset, token));
        rest = skip_blanks(&rest[length..]);
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}

/// Skips spaces, casts, and the marks that continue a line: `...`, `\` and `&`.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let continued = |mark: &str| {
            let after = text.strip_prefix(mark)?.trim_start_matches([' ', '\t', '\r']);
            let next_line = after.strip_prefix('\n')?.trim_start();
            Some(if mark == "&" { next_line.strip_prefix('&').unwrap_or(next_line) } else { next_line })
        };
        let cast = CASTS.iter().find_map(|cast| text.strip_prefix(cast));
        match ["...", "\\", "&"].into_iter().find_map(continued).or(cast) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The token that `text` begins with, and its length.
fn first_token(text: &str, offset: usize) -> Result<(usize, Token<'_>), SyntaxError> {
    if let Some((spelling, symbol)) = symbol_at(text) {
        return Ok((spelling.len(), Token::Symbol(symbol)));
    }
    if text.strip_prefix('.').unwrap_or(text).starts_with(|c: char| c.is_ascii_digit()) {
        return number(text, offset);
    }
    if text.starts_with(char::is_alphabetic) {
        return Ok(name(text));
    }
    let first = text.chars().next().unwrap_or(' ');
    let help = match first {
        '{' | '}' => "use round brackets",
        '²' | '³' => "write powers with ^, as in x^2",
        '√' => "write sqrt(…)",
        '.' => "write functions as sin(x), and decimals as 0.5",
        '\\' => "LaTeX is not read; write sin(pi*x)/2",
        '%' | '#' | ';' => "give one expression, without comments",
        '\'' => "write a derivative as d(u, x)",
        _ => "the operators are + - * / and ^",
    };
    Err(SyntaxError::new(offset, format!("{first:?} cannot stand in a formula")).help(help))
}

fn symbol_at(text: &str) -> Option<(&'static str, &'static str)> {
    let begins_with = |spelling: &str| text.get(..spelling.len()).is_some_and(|s| s.eq_ignore_ascii_case(spelling));
    SYMBOLS.iter().copied().find(|(spelling, _)| begins_with(spelling))
}

/// The length of the letters, digits and underscores that `text` begins with.
pub(super) fn word_length(text: &str) -> usize {
    text.find(|c: char| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_')).unwrap_or(text.len())
}

fn name(text: &str) -> (usize, Token<'_>) {
    let mut start = 0;
    loop {
        let end = start + word_length(&text[start..]);
        let (word, after) = (&text[start..end], &text[end..]);
        match after.strip_prefix("::").or(after.strip_prefix('.')) {
            Some(member) if LIBRARIES.contains(&word) && member.starts_with(char::is_alphabetic) => {
                start = text.len() - member.len();
            }
            _ if start == 0 => return (end, Token::Name(word)),
            _ => return (end, Token::LibraryName(word)),
        }
    }
}

/// Reads `1.5`, `1.5e0`, `1.5d0`, `1.5_dp` and `1_000`.
fn number(text: &str, offset: usize) -> Result<(usize, Token<'_>), SyntaxError> {
    let digits_at = |start: usize| text[start..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = 0;
    loop {
        end += digits_at(end);
        let rest = &text[end..];
        // The point of `2.^x` and of `1.and.` belongs to the operator. That of `2.*x` and `2.**x` may as well not.
        let is_operator = symbol_at(rest).is_some_and(|(_, symbol)| !matches!(symbol, "*" | "/"));
        let is_point = rest.starts_with('.') && !is_operator && !rest.starts_with("...");
        let groups_thousands = rest.starts_with('_') && digits_at(end + 1) == 3;
        if !is_point && !groups_thousands {
            break;
        }
        end += 1;
    }
    if text[end..].starts_with(['e', 'E', 'd', 'D']) {
        let exponent = end + 1 + usize::from(text[end + 1..].starts_with(['+', '-']));
        if digits_at(exponent) > 0 {
            end = exponent + digits_at(exponent);
        }
    }
    let written = &text[..end];
    let kind = if text[end..].starts_with('_') { word_length(&text[end..]) } else { 0 };
    match written.replace(['d', 'D'], "e").replace('_', "").parse::<f64>() {
        Ok(value) if value.is_finite() && is_kind(&text[end..end + kind]) => Ok((end + kind, Token::Number(value))),
        _ => Err(SyntaxError::new(offset, format!("`{:.30}` is not a finite number", &text[..end + kind]))),
    }
}

/// Whether this may follow a number as its Fortran kind.
fn is_kind(suffix: &str) -> bool {
    matches!(suffix, "" | "_4" | "_8" | "_16") || suffix[1..].starts_with(char::is_alphabetic)
}
