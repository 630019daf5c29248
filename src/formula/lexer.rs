//! Cuts the text of a formula into tokens.

use super::parser::SyntaxError;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Name(&'a str),
    Symbol(&'static str),
    End,
}

/// Each spelling and the symbol that it stands for, longer ones first. Word processors supply the last few.
const SYMBOLS: [(&str, &str); 19] = [
    ("**", "^"),
    ("<=", "<="),
    (">=", ">="),
    ("<", "<"),
    (">", ">"),
    ("+", "+"),
    ("-", "-"),
    ("*", "*"),
    ("/", "/"),
    ("^", "^"),
    ("(", "("),
    (")", ")"),
    (",", ","),
    ("−", "-"),
    ("–", "-"),
    ("·", "*"),
    ("×", "*"),
    ("≤", "<="),
    ("≥", ">="),
];

/// The tokens with their byte offsets. The last is [`Token::End`].
pub(super) fn tokens(text: &str) -> Result<Vec<(usize, Token<'_>)>, SyntaxError> {
    let mut tokens = Vec::new();
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let offset = text.len() - rest.len();
        let (length, token) = if first.is_ascii_digit() || first == '.' {
            let digits = &rest[..number_length(rest)];
            let value = digits.parse().ok().filter(|value: &f64| value.is_finite());
            let unreadable = || SyntaxError::new(offset, format!("`{digits:.30}` is not a finite number"));
            (digits.len(), Token::Number(value.ok_or_else(unreadable)?))
        } else if first.is_alphabetic() {
            let length = rest.find(|c: char| !(c.is_alphabetic() || c.is_ascii_digit() || c == '_'));
            let name = &rest[..length.unwrap_or(rest.len())];
            (name.len(), Token::Name(name))
        } else if let Some((spelling, symbol)) = SYMBOLS.iter().find(|(spelling, _)| rest.starts_with(spelling)) {
            (spelling.len(), Token::Symbol(symbol))
        } else {
            let help = match first {
                '[' | ']' | '{' | '}' => "use round brackets",
                '²' | '³' => "write powers with ^, as in x^2",
                '=' => "write only the right-hand side; conditions compare with <, <=, > or >=",
                _ => "the operators are + - * / and ^",
            };
            return Err(SyntaxError::new(offset, format!("{first:?} cannot stand in a formula")).help(help));
        };
        tokens.push((offset, token));
        rest = rest[length..].trim_start();
    }
    tokens.push((text.len(), Token::End));
    Ok(tokens)
}

fn number_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mantissa = bytes.iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
    let marker = match &bytes[mantissa..] {
        [b'e' | b'E', b'+' | b'-', ..] => 2,
        [b'e' | b'E', ..] => 1,
        _ => return mantissa,
    };
    match bytes[mantissa + marker..].iter().take_while(|byte| byte.is_ascii_digit()).count() {
        0 => mantissa,
        digits => mantissa + marker + digits,
    }
}
