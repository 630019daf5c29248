//! The names that a study gives to numbers and formulas.

use std::collections::BTreeMap;

use super::lexer::{Token, tokens, word_length};
use super::tensor::Tensor;
use super::{Formula, spelling};
use crate::error::{Error, Result};

/// Names that a formula may use, besides the built-in ones. Capitals matter in them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    values: BTreeMap<String, Tensor<Formula>>,
}

impl Scope {
    /// Gives `name` a value, in place of any that it had.
    pub(crate) fn define(&mut self, name: &str, value: Formula) {
        self.define_tensor(name, Tensor::scalar(value));
    }

    /// The same for a value that may be a vector or a matrix.
    pub(crate) fn define_tensor(&mut self, name: &str, value: Tensor<Formula>) {
        self.values.insert(name.to_owned(), value);
    }

    /// Refuses a name that a formula could not use, or that has a meaning already.
    pub(crate) fn check_name(name: &str) -> Result<()> {
        let lower = name.to_lowercase();
        let cause = if !name.starts_with(char::is_alphabetic) || word_length(name) < name.len() {
            "a name is a letter followed by letters, digits and underscores"
        } else if spelling::value(name).is_some() {
            "it is a coordinate or a constant already"
        } else if spelling::reserved_functions().any(|function| function == lower) {
            "it is a function already"
        } else if spelling::KEYWORDS.contains(&lower.as_str()) {
            "it is a word of conditions already"
        } else {
            return Ok(());
        };
        Err(Error::new(format!("`{name:.40}` cannot be used as a name: {cause}")).with_help("choose another name"))
    }

    /// Each name with its value, in alphabetical order.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Tensor<Formula>)> {
        self.values.iter().map(|(name, value)| (name.as_str(), value))
    }

    pub(crate) fn get(&self, name: &str) -> Option<&Tensor<Formula>> {
        self.values.get(name)
    }

    pub(super) fn names(&self) -> Vec<&str> {
        self.values.keys().map(String::as_str).collect()
    }
}

/// The names in `text` that are not built in, each once and in order. Parsing reports what else is wrong with it.
pub(crate) fn names_in(text: &str) -> Vec<String> {
    let mut seen = std::collections::HashSet::new();
    let mut names = Vec::new();
    let tokens = tokens(text).unwrap_or_else(|error| tokens(&text[..error.offset]).unwrap_or_default());
    for pair in tokens.windows(2) {
        let Token::Name(name) = pair[0].1 else { continue };
        let is_call = pair[1].1 == Token::Symbol("(") && spelling::function(name).is_some();
        if !is_call && Scope::check_name(name).is_ok() && seen.insert(name) {
            names.push(name.to_owned());
        }
    }
    names
}
