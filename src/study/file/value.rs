//! Values that know their place in the study file, so that every refusal can point at it.

use std::fmt::Display;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, ErrorKind, Result, nearest};
use crate::formula::{Formula, Scope, SyntaxError, Tensor, names_in};

/// A study's text, and where its lines end.
pub(super) struct Source {
    pub text: String,
    line_ends: Vec<usize>,
}

impl Source {
    pub(super) fn new(text: &str) -> Self {
        Self { text: text.to_owned(), line_ends: text.match_indices('\n').map(|(offset, _)| offset).collect() }
    }
}

/// A key's value, or an entry of its list. It is cheap to clone.
#[derive(Clone)]
pub(crate) struct Value {
    key: Arc<str>,
    data: Data,
    /// A value that a probe makes up has none.
    place: Option<Place>,
    /// The names that its formula may use.
    scope: Arc<Scope>,
}

#[derive(Clone)]
enum Data {
    Number(f64),
    Text(Arc<str>),
    Boolean(bool),
    List(Arc<[Value]>),
    Table(Arc<[Value]>),
    Date,
}

#[derive(Clone)]
struct Place {
    source: Arc<Source>,
    key_start: usize,
    span: Range<usize>,
}

impl Value {
    pub(super) fn entries_of(table: &DeTable<'_>, source: &Arc<Source>) -> Vec<Self> {
        let entries = table.iter();
        entries.map(|(key, node)| Self::of_node(&Arc::from(&**key.get_ref()), key.span().start, node, source)).collect()
    }

    fn of_node(key: &Arc<str>, key_start: usize, node: &Spanned<DeValue<'_>>, source: &Arc<Source>) -> Self {
        let data = match node.get_ref() {
            DeValue::Integer(whole) => {
                Data::Number(i128::from_str_radix(whole.as_str(), whole.radix()).map_or(f64::NAN, |n| n as f64))
            }
            DeValue::Float(number) => Data::Number(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::String(text) => Data::Text(Arc::from(&**text)),
            DeValue::Boolean(truth) => Data::Boolean(*truth),
            DeValue::Array(nodes) => {
                Data::List(nodes.iter().map(|node| Self::of_node(key, key_start, node, source)).collect())
            }
            DeValue::Table(table) => Data::Table(Self::entries_of(table, source).into()),
            DeValue::Datetime(_) => Data::Date,
        };
        let place = Some(Place { source: source.clone(), key_start, span: node.span() });
        Self { key: key.clone(), data, place, scope: Arc::default() }
    }

    pub(crate) fn of_number(key: &str, number: f64) -> Self {
        Self::made_up(key, Data::Number(number))
    }

    pub(crate) fn of_text(key: &str, text: &str) -> Self {
        Self::made_up(key, Data::Text(text.into()))
    }

    pub(crate) fn of_list(key: &str, numbers: impl IntoIterator<Item = f64>) -> Self {
        Self::made_up(key, Data::List(numbers.into_iter().map(|number| Self::of_number(key, number)).collect()))
    }

    fn made_up(key: &str, data: Data) -> Self {
        Self { key: key.into(), data, place: None, scope: Arc::default() }
    }

    /// Another text in this value's place, as when a pattern gives way to the files that it matches.
    pub(in crate::study) fn replaced_by(&self, text: &str) -> Self {
        Self { data: Data::Text(text.into()), ..self.clone() }
    }

    /// The key, as a value that stands in the key's place.
    pub(in crate::study) fn key_as_text(&self) -> Self {
        let place = self.place.clone().map(|place| Place { span: place.key_start..place.key_start, ..place });
        Self { key: "norm".into(), place, ..self.replaced_by(&self.key) }
    }

    pub(super) fn renamed(&self, key: &str) -> Self {
        Self { key: key.into(), ..self.clone() }
    }

    /// The same value, whose formulas may use the names in `scope`.
    pub(crate) fn in_scope(&self, scope: &Arc<Scope>) -> Self {
        Self { scope: scope.clone(), ..self.clone() }
    }

    pub(crate) fn key(&self) -> &str {
        &self.key
    }

    pub(crate) fn line(&self) -> Option<usize> {
        let Place { source, span, .. } = self.place.as_ref()?;
        Some(source.line_ends.partition_point(|&end| end < span.start) + 1)
    }

    /// Points an error at the value.
    pub(crate) fn locate(&self, error: Error) -> Error {
        match &self.place {
            Some(place) => error.at(&place.source.text, place.span.start),
            None => error,
        }
    }

    /// Points an error at the key.
    pub(crate) fn locate_key(&self, error: Error) -> Error {
        match &self.place {
            Some(place) => error.at(&place.source.text, place.key_start),
            None => error,
        }
    }

    pub(crate) fn error(&self, cause: impl Into<String>) -> Error {
        let kind = ErrorKind::BadValue { name: self.key.to_string(), value: self.written() };
        self.locate(Error::new(cause).of_kind(kind))
    }

    pub(crate) fn expected(&self, what: impl Display) -> Error {
        self.error(format!("`{}` must be {what}", self.key))
    }

    /// The value as a label shows it.
    pub(crate) fn written(&self) -> String {
        match (&self.data, &self.place) {
            (Data::Text(text), _) => text.trim().to_owned(),
            (Data::List(entries), _) => entries.iter().map(Self::written).collect::<Vec<_>>().join(" "),
            (_, Some(place)) => place.source.text[place.span.clone()].to_owned(),
            (_, None) => self.to_toml(),
        }
    }

    /// The value in TOML. Two values give the same text only if they mean the same.
    pub(crate) fn to_toml(&self) -> String {
        let quoted = |text: &str| toml::Value::from(text).to_string();
        match &self.data {
            Data::Number(number) if number.fract() == 0.0 && number.abs() < 1e15 => number.to_string(),
            Data::Number(number) => format!("{number:?}").to_lowercase(),
            Data::Text(text) => quoted(text),
            Data::Boolean(truth) => truth.to_string(),
            Data::List(entries) => format!("[{}]", entries.iter().map(Self::to_toml).collect::<Vec<_>>().join(", ")),
            Data::Table(entries) => {
                let pairs = entries.iter().map(|entry| format!("{} = {}", quoted(&entry.key), entry.to_toml()));
                format!("{{{}}}", pairs.collect::<Vec<_>>().join(", "))
            }
            Data::Date => self.place.as_ref().map_or("", |place| &place.source.text[place.span.clone()]).to_owned(),
        }
    }

    /// The names that the formulas in it use, at any depth.
    pub(crate) fn names(&self) -> Vec<String> {
        match &self.data {
            Data::Text(text) => names_in(text),
            Data::List(entries) | Data::Table(entries) => entries.iter().flat_map(Self::names).collect(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn is_list(&self) -> bool {
        matches!(self.data, Data::List(_))
    }

    pub(crate) fn is_table(&self) -> bool {
        matches!(self.data, Data::Table(_))
    }

    /// The entries of a list. Any other value is a list of one.
    pub(crate) fn list(&self) -> Vec<Self> {
        let inherit = |entry: &Self| Self { key: self.key.clone(), ..entry.in_scope(&self.scope) };
        match &self.data {
            Data::List(entries) => entries.iter().map(inherit).collect(),
            _ => vec![self.clone()],
        }
    }

    /// The length of [`list`](Self::list).
    pub(in crate::study) fn count(&self) -> usize {
        if let Data::List(entries) = &self.data { entries.len() } else { 1 }
    }

    pub(crate) fn each<T>(&self, convert: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.list().iter().map(convert).collect()
    }

    /// The entries of a table, with their keys as written.
    pub(crate) fn entries(&self) -> Result<Vec<Self>> {
        match &self.data {
            Data::Table(entries) => Ok(entries.iter().map(|entry| entry.in_scope(&self.scope)).collect()),
            _ => Err(self.expected("a table")),
        }
    }

    pub(crate) fn text(&self) -> Result<&str> {
        if let Data::Text(text) = &self.data { Ok(text) } else { Err(self.expected("text in quotes")) }
    }

    pub(crate) fn boolean(&self) -> Result<bool> {
        if let Data::Boolean(truth) = self.data { Ok(truth) } else { Err(self.expected("true or false")) }
    }

    /// The option that the value names, in any letter case.
    pub(crate) fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T> {
        let word = self.text()?.trim();
        if let Some((_, chosen)) = options.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
            return Ok(*chosen);
        }
        let names: Vec<&str> = options.iter().map(|(name, _)| *name).collect();
        let error = self.expected(format_args!("one of {}", names.join(", ")));
        Err(match nearest(word, names) {
            Some(near) => error.with_help(format!("did you mean \"{near}\"?")),
            None => error,
        })
    }

    /// The text as `parse` reads it in the value's scope. A mistake is pointed at within the quotes.
    pub(crate) fn parse<T>(
        &self,
        parse: impl FnOnce(&str, &Scope) -> std::result::Result<T, SyntaxError>,
    ) -> Result<T> {
        let text = self.text()?;
        parse(text, &self.scope).map_err(|SyntaxError { error, offset }| {
            let error =
                error.of_kind(ErrorKind::Syntax { text: text.into() }).within(format_args!("in `{}`", self.key));
            let Some(Place { source, span, .. }) = &self.place else { return error };
            // With escapes, the formula's text is not the file's, and only its start can be shown.
            let inside = source.text[span.clone()][1..].find(text).map_or(0, |start| 1 + start + offset);
            error.at(&source.text, span.start + inside)
        })
    }

    /// A formula in quotes, or a number.
    pub(crate) fn formula(&self) -> Result<Formula> {
        let formula = match &self.data {
            Data::Number(number) => Formula::number(*number),
            Data::Text(_) => self.parse(Formula::parse_in)?,
            Data::List(_) => return Err(self.expected("one value here, not a list")),
            _ => return Err(self.expected("a number, or a formula in quotes")),
        };
        Ok(formula.named(&*self.key, self.line()))
    }

    /// A formula whose value may be a vector or a matrix, or a list with one formula per component.
    pub(crate) fn tensor(&self) -> Result<Tensor<Formula>> {
        match &self.data {
            Data::Text(_) => self.parse(Tensor::parse_in),
            Data::List(_) => {
                Tensor::vector(self.each(Self::formula)?).ok_or_else(|| self.expected("a vector of 2 or 3 components"))
            }
            _ => self.formula().map(Tensor::scalar),
        }
    }

    /// A number or constant formula that `holds`, which `what` puts in words.
    pub(crate) fn real(&self, what: impl Display, holds: impl Fn(f64) -> bool) -> Result<f64> {
        let value = self.formula()?.constant().ok_or_else(|| self.expected("a constant, without t, x, y or z"))?;
        if holds(value) { Ok(value) } else { Err(self.expected(format_args!("{what}, not {value}"))) }
    }

    pub(crate) fn finite(&self) -> Result<f64> {
        self.real("finite", f64::is_finite)
    }

    pub(crate) fn positive(&self) -> Result<f64> {
        self.real("positive and finite", |value| value > 0.0 && value.is_finite())
    }

    pub(crate) fn whole(&self, range: RangeInclusive<usize>) -> Result<usize> {
        let (least, most) = (*range.start() as f64, *range.end() as f64);
        let what = format_args!("a whole number from {least} to the limit of {most}");
        Ok(self.real(what, |value| value.fract() == 0.0 && (least..=most).contains(&value))? as usize)
    }
}
