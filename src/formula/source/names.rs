//! Names that a language accepts, and that clash with nothing.

use std::collections::HashSet;

use super::languages::Language;

/// Fortran allows 63 characters, and a clash adds some.
const LONGEST: usize = 50;

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma \
                     sigma tau upsilon phi chi psi omega";

/// The names that are taken in one file.
pub(super) struct Names {
    language: &'static Language,
    taken: HashSet<String>,
}

impl Names {
    pub(super) fn new(language: &'static Language, stem: &str) -> Self {
        let mut names = Self { language, taken: HashSet::new() };
        let own = language.reserves_stem.then_some(stem);
        names.taken = language.reserved.split_whitespace().chain(own).map(|name| names.folded(name)).collect();
        names
    }

    /// Takes the free name that is nearest to the `wanted` one.
    pub(super) fn claim(&mut self, wanted: &str) -> String {
        let mut name = identifier(wanted);
        if !self.language.has_underscores {
            name.retain(|c| c != '_');
        }
        while !self.taken.insert(self.folded(&name)) {
            name.push(if self.language.has_underscores { '_' } else { '0' });
        }
        name
    }

    /// The free names among s1, s2, …
    pub(super) fn for_locals(&self) -> impl Iterator<Item = String> {
        (1..).map(|number| format!("s{number}")).filter(|name| !self.taken.contains(name))
    }

    fn folded(&self, name: &str) -> String {
        if self.language.ignores_case { name.to_lowercase() } else { name.to_owned() }
    }
}

/// An ASCII letter, followed by letters, digits and underscores. Greek letters are spelt out.
pub(super) fn identifier(text: &str) -> String {
    let mut name = String::new();
    for letter in text.chars() {
        let lower = letter.to_lowercase().next().unwrap_or(letter);
        match ('α'..='ω').zip(GREEK.split(' ')).find(|(greek, _)| *greek == lower) {
            Some((_, spelt)) if letter == lower => name += spelt,
            Some((_, spelt)) => name += &(spelt[..1].to_uppercase() + &spelt[1..]),
            None => name.push(if letter.is_ascii_alphanumeric() { letter } else { '_' }),
        }
    }
    if !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        name.insert(0, 'v');
    }
    name.truncate(LONGEST);
    name
}
