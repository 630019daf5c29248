//! The left side of an equation L(u) = f, applied to a known u.

use super::{Formula, Scope, SyntaxError, Tensor, parser};

/// A sum of terms, which are all scalars, all vectors or all matrices.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    /// At least one. No two have the same text.
    pub terms: Vec<Term>,
}

/// A summand that stands outside all brackets.
#[derive(Clone, Debug)]
pub(crate) struct Term {
    /// As it is written, on one line and without its sign.
    pub text: String,
    /// Its value on u, with its sign.
    pub value: Tensor<Formula>,
}

impl Equation {
    /// Parses a text such as `-div(a*grad(u)) + u^3`, where the scope gives the unknowns their formulas.
    pub(crate) fn parse_in(text: &str, scope: &Scope) -> Result<Self, SyntaxError> {
        let mut terms: Vec<Term> = Vec::new();
        for (span, value) in parser::summands(text, scope)? {
            let unsigned = text[span].trim_start_matches(['+', '-', '−', '–']);
            let text = unsigned.split_whitespace().collect::<Vec<_>>().join(" ");
            match terms.iter_mut().find(|term| term.text == text) {
                Some(twin) => twin.value = twin.value.plus(&value),
                None => terms.push(Term { text, value }),
            }
        }
        Ok(Self { terms })
    }

    /// f = L(u). A `slip` (text, ε) adds ε times the term with that text, if there is one.
    pub(crate) fn forcing(&self, slip: Option<(&str, f64)>) -> Tensor<Formula> {
        let mut f = self.terms[1..].iter().fold(self.terms[0].value.clone(), |sum, term| sum.plus(&term.value));
        if let Some((text, size)) = slip
            && let Some(term) = self.terms.iter().find(|term| term.text == text)
        {
            f = f.plus(&term.value.map(|entry| Formula::number(size).times(entry)));
        }
        f
    }
}
