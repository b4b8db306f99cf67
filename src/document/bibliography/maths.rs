//! LaTeX maths as Typst maths.

use std::iter::Peekable;
use std::vec::IntoIter;

use pulldown_latex::event::{Content, Event, Font, Grouping, ScriptPosition, ScriptType, StateChange, Visual};
use pulldown_latex::{Parser, Storage};

/// Far more than a title holds, and few enough that nesting cannot exhaust the stack.
const LONGEST: usize = 1000;

#[derive(Clone, Debug, Default)]
pub struct Formula {
    pub typst: String,
    /// Its signs in a row, for where there can be no maths.
    pub plain: String,
}

/// None for what is not understood.
pub fn formula(latex: &str) -> Option<Formula> {
    // A command that defines another could make the parser run for ever.
    let defines = ["\\def", "\\let", "\\futurelet", "command"].iter().any(|word| latex.contains(word));
    (latex.len() <= LONGEST && !defines).then_some(())?;
    // Publishers write a lone exponent as `$^{2}$`.
    let latex = if latex.trim_start().starts_with(['^', '_']) { format!("{{}}{latex}") } else { latex.into() };
    let storage = Storage::new();
    let events: Vec<Event> = Parser::new(&latex, &storage).collect::<Result<_, _>>().ok()?;
    let mut reader = Reader { events: events.into_iter().peekable(), plain: String::new() };
    Some(Formula { typst: reader.row()?, plain: reader.plain })
}

/// A Typst string that BibLaTeX's reader passes on unharmed.
pub fn quoted(text: &str) -> String {
    let letter = |c: char| if "\"\\${}".contains(c) { escaped(c) } else { c.into() };
    format!("\"{}\"", text.chars().map(letter).collect::<String>())
}

fn escaped(sign: char) -> String {
    format!("\\u{{{:x}}}", u32::from(sign))
}

struct Reader<'a> {
    events: Peekable<IntoIter<Event<'a>>>,
    plain: String,
}

impl Reader<'_> {
    /// Up to the end of the group.
    fn row(&mut self) -> Option<String> {
        let mut parts = Vec::new();
        while let Some(event) = self.events.next_if(|event| *event != Event::End) {
            parts.push(match event {
                Event::StateChange(StateChange::Font(Some(font))) => format!("{}({})", alphabet(font), self.row()?),
                Event::StateChange(_) => continue,
                event => self.element(event)?,
            });
        }
        Some(if parts.is_empty() { "\"\"".into() } else { parts.join(" ") })
    }

    fn operand(&mut self) -> Option<String> {
        let event = self.events.next()?;
        self.element(event)
    }

    fn element(&mut self, event: Event) -> Option<String> {
        Some(match event {
            Event::Content(content) => self.content(content),
            Event::Begin(grouping) => {
                let [left, right] = match grouping {
                    Grouping::Normal => [None, None],
                    Grouping::LeftRight(left, right) => [left, right],
                    _ => return None,
                };
                let parts = [left.map(|sign| self.sign(sign)), Some(self.row()?), right.map(|sign| self.sign(sign))];
                self.events.next();
                parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
            }
            Event::Visual(Visual::SquareRoot) => format!("sqrt({})", self.operand()?),
            Event::Visual(Visual::Root) => format!("root({1}, {0})", self.operand()?, self.operand()?),
            Event::Visual(Visual::Fraction(_)) => format!("frac({}, {})", self.operand()?, self.operand()?),
            Event::Visual(Visual::Negation) => format!("cancel({})", self.operand()?),
            Event::Script { ty, position } => {
                let base = self.operand()?;
                match (ty, self.events.peek()) {
                    (ScriptType::Superscript, Some(&Event::Content(Content::Ordinary { content, .. })))
                        if position == ScriptPosition::AboveBelow =>
                    {
                        self.events.next();
                        format!("accent({base}, {})", quoted(&content.to_string()))
                    }
                    (ScriptType::Superscript, _) => format!("attach({base}, tr: {})", self.operand()?),
                    (ScriptType::Subscript, _) => format!("attach({base}, br: {})", self.operand()?),
                    _ => format!("attach({base}, br: {}, tr: {})", self.operand()?, self.operand()?),
                }
            }
            Event::Space { .. } => "thin".into(),
            _ => return None,
        })
    }

    fn content(&mut self, content: Content) -> String {
        let mut buffer = [0; 8];
        let (text, typst) = match content {
            Content::Text(text) => (text, quoted(text)),
            Content::Number(digits) => (digits, quoted(digits)),
            Content::Function(name) => (name, format!("op({})", quoted(name))),
            Content::Relation { content, .. } => {
                let signs = str::from_utf8(content.encode_utf8_to_buf(&mut buffer)).unwrap_or_default();
                (signs, signs.chars().map(escaped).collect())
            }
            Content::Ordinary { content, .. }
            | Content::LargeOp { content, .. }
            | Content::BinaryOp { content, .. }
            | Content::Delimiter { content, .. }
            | Content::Punctuation(content) => return self.sign(content),
        };
        self.plain.push_str(text);
        typst
    }

    fn sign(&mut self, sign: char) -> String {
        self.plain.push(sign);
        if sign.is_alphabetic() { sign.into() } else { escaped(sign) }
    }
}

fn alphabet(font: Font) -> &'static str {
    match font {
        Font::Script | Font::BoldScript => "cal",
        Font::Bold | Font::BoldItalic | Font::BoldSymbol => "bold",
        Font::Fraktur | Font::BoldFraktur => "frak",
        Font::DoubleStruck | Font::DoubleStruckItalic => "bb",
        Font::Monospace => "mono",
        Font::Italic => "italic",
        Font::UpRight => "upright",
        Font::SansSerif | Font::SansSerifBoldItalic | Font::SansSerifItalic | Font::BoldSansSerif => "sans",
    }
}
