//! Logs in which each value follows its label, as in `h = 0.25  L2 = 1.5e-3`. A level may take several lines.

use std::collections::HashMap;

use super::cells::is_comment;
use super::{Gap, Layout, labelled_values};
use crate::error::Result;
use crate::table::names::{kind, names_error};
use crate::table::number;

type Pairs = Vec<(String, String)>;

struct Line<'a> {
    number: usize,
    text: &'a str,
    pairs: Pairs,
    /// Whether it has two numbers without labels, as a row of a table does.
    is_row: bool,
}

/// None if the text is a table, which may have labelled values in its titles.
pub(super) fn layout(text: &str) -> Result<Option<Layout>> {
    let lines: Vec<Line> = (1..).zip(text.lines()).map(|(number, text)| Line::new(number, text)).collect();
    let counts = Counts::of(&lines);
    let rows = lines.iter().filter(|line| line.is_row).count();
    let levels = match counts.most(names_error) {
        levels if levels >= rows.max(1) && counts.0.len() + levels > 2 => levels,
        _ if rows < 2 && counts.most(|name| kind(name).is_step()) >= 2 => counts.most(|name| kind(name).is_step()),
        _ => return Ok(None),
    };
    // A level that was begun and not finished has a step but no error, and must not pass unseen.
    let is_of_level = |name: &str| {
        let count = counts.of_name(name);
        count == levels || (count > levels && kind(name).is_step()) || (count < levels && names_error(name))
    };

    let mut assembler = Assembler::default();
    for line in &lines {
        if line.pairs.iter().any(|(name, _)| is_of_level(name)) {
            assembler.add_values(line, |name| counts.of_name(name) <= levels || is_of_level(name))?;
        } else if line.pairs.iter().any(|(name, _)| counts.of_name(name) < levels) {
            assembler.add_settings(line)?;
        } else if line.pairs.is_empty() {
            assembler.add_text(line);
        }
    }
    assembler.finish_level()?;
    Ok(Some(assembler.layout))
}

impl<'a> Line<'a> {
    fn new(number: usize, text: &'a str) -> Self {
        if is_comment(text) {
            return Self { number, text, pairs: Vec::new(), is_row: false };
        }
        let pairs = pairs(text);
        let words = text.split(|c: char| c.is_whitespace() || ",;|&=:".contains(c));
        let labelled = pairs.iter().filter(|(_, value)| is_number(value)).count();
        let is_row = words.filter(|word| is_number(word)).count() >= labelled + 2 && labelled < 2;
        Self { number, text, pairs, is_row }
    }
}

fn is_number(text: &str) -> bool {
    number::parse(text).is_some()
}

/// The pairs of a line. Words before a number are its label even without a sign, as in "level 3: h 0.25".
fn pairs(line: &str) -> Pairs {
    let signed = labelled_values(line);
    if signed.is_empty() {
        let (pairs, rest) = unsigned_pairs(line);
        return if rest.is_empty() { pairs } else { Pairs::new() };
    }
    let mut pairs = Pairs::new();
    // What stands before a colon and a further label names the level, or the curve.
    if let Some((head, _)) =
        line.split_once(':').filter(|(head, _)| !head.contains('=') && !head.trim().ends_with(&signed[0].0))
    {
        let (leading, rest) = unsigned_pairs(head);
        pairs.extend(leading);
        pairs.extend(
            (!rest.is_empty() && !rest.contains(|c: char| "[]".contains(c))).then(|| ("case".to_owned(), rest)),
        );
    }
    for (label, value) in signed {
        let (leading, label_alone) = unsigned_pairs(without_unit(&label));
        pairs.extend(leading);
        pairs.push((if label_alone.is_empty() { label } else { label_alone }, value));
    }
    pairs
}

/// In "t = 3 s   L2 = 0.1", the unit of one value stands before the label of the next.
fn without_unit(label: &str) -> &str {
    label.split_once("  ").filter(|(unit, _)| unit.len() <= 3 && !names_error(unit)).map_or(label, |(_, rest)| rest)
}

/// Pairs of words and a number, and the words left over. A number without words before it spoils them all.
fn unsigned_pairs(text: &str) -> (Pairs, String) {
    let (mut pairs, mut label) = (Pairs::new(), Vec::new());
    for word in text.split_whitespace().map(|word| word.trim_end_matches([',', ';', ':'])) {
        let bare = word.trim_matches(['(', ')']);
        if !is_number(bare) {
            label.push(word);
        } else if label.iter().any(|word: &&str| word.contains(char::is_alphabetic)) {
            pairs.push((std::mem::take(&mut label).join(" ").trim_start_matches('(').to_owned(), bare.to_owned()));
        } else {
            return (Pairs::new(), text.trim().to_owned());
        }
    }
    (pairs, label.join(" "))
}

/// On how many lines each label is, by its name in lower case.
struct Counts(HashMap<String, usize>);

impl Counts {
    fn of(lines: &[Line]) -> Self {
        let mut counts = HashMap::new();
        for line in lines {
            let mut names: Vec<String> = line.pairs.iter().map(|(name, _)| name.to_lowercase()).collect();
            names.sort_unstable();
            names.dedup();
            names.into_iter().for_each(|name| *counts.entry(name).or_default() += 1);
        }
        Self(counts)
    }

    fn of_name(&self, name: &str) -> usize {
        self.0.get(&name.to_lowercase()).copied().unwrap_or(0)
    }

    fn most(&self, is_wanted: impl Fn(&str) -> bool) -> usize {
        self.0.iter().filter(|(name, _)| is_wanted(name)).map(|(_, &count)| count).max().unwrap_or(0)
    }
}

/// Gathers lines into levels. A level ends where one of its labels comes again.
#[derive(Default)]
struct Assembler {
    layout: Layout,
    /// Values such as `degree = 2`, which hold for the levels after them.
    settings: Pairs,
    level: Pairs,
    first_line: usize,
    gap_before_level: Option<Gap>,
    gap: Option<Gap>,
    /// The settings as they were when the level began.
    settings_of_level: Pairs,
}

impl Assembler {
    fn add_values(&mut self, line: &Line, is_kept: impl Fn(&str) -> bool) -> Result<()> {
        let pairs: Pairs = line.pairs.iter().filter(|(name, _)| is_kept(name)).cloned().collect();
        let is_known = |name: &str| self.level.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
        if pairs.iter().any(|(name, _)| is_known(name)) {
            self.finish_level()?;
        }
        if self.level.is_empty() {
            (self.first_line, self.gap_before_level) = (line.number, self.gap.clone());
            self.settings_of_level.clone_from(&self.settings);
        }
        self.gap = None;
        self.level.extend(pairs);
        if self.level.len() > super::MOST_COLUMNS { Err(super::too_wide()) } else { Ok(()) }
    }

    fn add_settings(&mut self, line: &Line) -> Result<()> {
        for (name, value) in &line.pairs {
            self.settings.retain(|(own, _)| !own.eq_ignore_ascii_case(name));
            self.settings.push((name.clone(), value.clone()));
        }
        self.gap.get_or_insert_default();
        if self.settings.len() > super::MOST_COLUMNS { Err(super::too_wide()) } else { Ok(()) }
    }

    fn add_text(&mut self, line: &Line) {
        let gap = self.gap.get_or_insert_default();
        let title = line.text.trim_matches(|c: char| !c.is_alphanumeric());
        if !title.is_empty() {
            gap.title = Some(title.to_owned());
        }
        if line.is_row {
            self.layout.left_out.push(line.number);
        }
    }

    fn finish_level(&mut self) -> Result<()> {
        let level = std::mem::take(&mut self.level);
        let is_own = |name: &str| level.iter().any(|(own, _)| own.eq_ignore_ascii_case(name));
        let settings: Pairs = self.settings_of_level.iter().filter(|(name, _)| !is_own(name)).cloned().collect();
        self.layout.push(Some(self.first_line), self.gap_before_level.take(), [level, settings].concat())
    }
}
