//! Templates for HTML and XML. Every value is escaped unless the template marks it as safe.

use minijinja::syntax::SyntaxConfig;
use minijinja::{Environment, UndefinedBehavior, Value};

use crate::error::{Error, Result};
use crate::report::escape::{line, link, markup};

/// Fills in the template `source` of the page `name`.
pub(super) fn render(name: &str, source: &str, values: Value) -> Result<String> {
    let failed = |cause: minijinja::Error| Error::new(format!("cannot make {name}: {cause}"));
    let syntax = SyntaxConfig::builder().trim_blocks(true).lstrip_blocks(true).keep_trailing_newline(true).build();
    let mut environment = Environment::new();
    environment.set_syntax(syntax.map_err(failed)?);
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    // The engine's own escaping lets through the control characters that XML forbids.
    environment.set_formatter(|out, _, value| {
        let text = if value.is_none() { String::new() } else { value.to_string() };
        Ok(out.write_str(&if value.is_safe() { text } else { markup(&text) })?)
    });
    environment.add_filter("link", link);
    environment.add_filter("one_line", line);
    environment.add_filter("first_line", |text: &str| text.lines().next().unwrap_or_default().to_owned());
    environment.render_named_str(name, source, values).map_err(failed)
}
