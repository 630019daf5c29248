//! Rows of a LaTeX table, without the commands that only set them.

/// Commands that hold no content, with their numbers of arguments.
const RULES: [(&str, usize); 16] = [
    ("hline", 0),
    ("toprule", 0),
    ("midrule", 0),
    ("bottomrule", 0),
    ("addlinespace", 0),
    ("tabularnewline", 0),
    ("centering", 0),
    ("bfseries", 0),
    ("cline", 1),
    ("cmidrule", 1),
    ("noalign", 1),
    ("phantom", 1),
    ("hphantom", 1),
    ("rowcolor", 1),
    ("cellcolor", 1),
    ("label", 1),
];
/// Commands that only style their argument.
const STYLES: [&str; 12] = [
    "num",
    "numprint",
    "tablenum",
    "textbf",
    "mathbf",
    "bm",
    "emph",
    "textit",
    "text",
    "mathrm",
    "textrm",
    "ensuremath",
];
const FRACTIONS: [&str; 5] = ["frac", "tfrac", "dfrac", "nicefrac", "sfrac"];
/// Commands within commands are followed so deep.
const DEEPEST: usize = 8;
const WIDEST_CELL: usize = 50;

/// The cells of a row, split by `&`. A cell that spans columns is repeated in each.
pub(super) fn simplified(line: &str) -> String {
    simplify(line, DEEPEST)
}

/// A name as one would type it: `h` for `$h$`, and `Delta t` for `$\Delta t$`.
pub(in crate::table) fn plain_name(name: &str) -> String {
    name.replace(['$', '\\', '{', '}', '*', '`'], "").trim().to_owned()
}

fn simplify(mut rest: &str, depth: usize) -> String {
    if depth == 0 {
        return rest.to_owned();
    }
    let mut plain = String::new();
    while let Some((before, after)) = rest.split_once('\\') {
        plain += before;
        let letters = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
        let command;
        (command, rest) = after.split_at(if letters == 0 { after.ceil_char_boundary(1) } else { letters });
        let mut argument = || simplify(take_argument(&mut rest), depth - 1);
        match command {
            "\\" => skip_options(&mut rest),
            "," | ";" | "!" => {}
            " " => plain.push(' '),
            "(" | ")" => plain.push('$'),
            "%" => plain.push('%'),
            "SI" | "qty" => plain += &[argument(), argument()][0],
            "textcolor" => plain += &[argument(), argument()][1],
            "multirow" => plain += &[argument(), argument(), argument()][2],
            "multicolumn" => {
                let [span, _, content] = [argument(), argument(), argument()];
                let span = span.trim().parse().unwrap_or(1).clamp(1, WIDEST_CELL);
                plain += &vec![content.replace('&', " "); span].join("&");
            }
            _ if STYLES.contains(&command) => plain += &argument(),
            _ if FRACTIONS.contains(&command) => plain += &[argument(), argument()].join("/"),
            _ if let Some(&(_, count)) = RULES.iter().find(|(name, _)| *name == command) => {
                (0..count).for_each(|_| drop(argument()));
                skip_options(&mut rest);
            }
            _ => plain.extend(["\\", command]),
        }
    }
    (plain + rest).replace('~', " ")
}

/// The next argument, which is a group in braces or one character.
fn take_argument<'a>(rest: &mut &'a str) -> &'a str {
    skip_options(rest);
    let text = rest.trim_start();
    let mut depth = 0;
    let mut closes = |c: char| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        depth <= 0
    };
    let end = text.char_indices().find(|&(_, c)| closes(c)).map_or(text.len(), |(at, c)| at + c.len_utf8());
    let argument;
    (argument, *rest) = text.split_at(end);
    argument.strip_prefix('{').and_then(|inner| inner.strip_suffix('}')).unwrap_or(argument)
}

/// As in `\\[2pt]` and `\cmidrule(lr)`.
fn skip_options(rest: &mut &str) {
    for [open, close] in [['[', ']'], ['(', ')']] {
        if let Some((_, after)) = rest.strip_prefix(open).and_then(|inner| inner.split_once(close)) {
            *rest = after;
        }
    }
}
