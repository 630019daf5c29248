//! Writes formulas as a source file, with a function of (x, y, z, t) for each.
//!
//! A language is a table of spellings in `languages.rs`, and a template for the file around the statements.

mod body;
mod languages;
mod names;
mod rewrite;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::Path;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::Serde;
use minijinja::{Environment, context};
use serde::Serialize;

use self::body::Body;
use self::languages::{LANGUAGES, Language};
use self::names::Names;
use super::Formula;
use crate::error::{Error, Result};

/// In the first line of every such file, so that it can be told from a user's own.
const MARK: &str = "Written by dgvem from the formulas of a study";

/// A file of formulas, before it has any.
pub(crate) struct SourceFile {
    language: &'static Language,
    /// The file's name without its extension, as a name in the language.
    stem: String,
}

/// What a template knows of a function.
#[derive(Serialize)]
struct Function {
    name: String,
    /// The name that was asked for, if the language cannot take it.
    renamed_from: Option<String>,
    #[serde(flatten)]
    body: Body,
}

impl SourceFile {
    /// The extension of `path` picks the language.
    pub(crate) fn at(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let Some(language) = LANGUAGES.iter().find(|language| language.extensions.contains(&extension.as_str())) else {
            let known = LANGUAGES.each_ref().map(|language| format!(".{} ({})", language.extensions[0], language.name));
            let error = Error::new(format!("the extension of `{}` names no language for formulas", path.display()));
            return Err(error.with_help(format!("use one of {}", known.join(", "))));
        };
        Ok(Self { language, stem: names::identifier(&path.file_stem().unwrap_or_default().to_string_lossy()) })
    }

    /// The environment variable that lists where the language looks for the file.
    pub(crate) fn search_path(&self) -> Option<&'static str> {
        self.language.search_path
    }

    /// Whether [`text`](Self::text) wrote this.
    pub(crate) fn wrote(text: &str) -> bool {
        text.lines().next().is_some_and(|line| line.contains(MARK))
    }

    /// The file with these functions. Of two names that the language cannot tell apart, the later one is changed.
    pub(crate) fn text(&self, formulas: &[(String, Formula)]) -> Result<String> {
        let mut names = Names::new(self.language, &self.stem);
        let spelt: Vec<String> = formulas.iter().map(|(name, _)| names.claim(name)).collect();
        let mut functions = Vec::new();
        for ((wanted, formula), name) in formulas.iter().zip(spelt) {
            let formula = rewrite::for_language(&formula.tidied(), self.language)
                .ok_or_else(|| Error::new(format!("`{wanted}` = {formula:.200} has a part that is not finite")))?;
            let body = Body::new(&formula, self.language, &names, &self.stem);
            functions.push(Function { renamed_from: (name != *wanted).then(|| wanted.clone()), name, body });
        }
        self.render(&functions).map_err(|cause| Error::new(format!("cannot write the file of formulas: {cause}")))
    }

    fn render(&self, functions: &[Function]) -> std::result::Result<String, minijinja::Error> {
        let uses: BTreeSet<&str> = functions.iter().flat_map(|function| function.body.uses.iter().copied()).collect();
        let mut environment = Environment::new();
        environment.set_syntax(SyntaxConfig::builder().trim_blocks(true).keep_trailing_newline(true).build()?);
        let values = context! {
            mark => MARK, stem => self.stem.clone(), functions => Serde(functions), uses => Serde(&uses),
        };
        environment.render_str(self.language.template, values)
    }
}
