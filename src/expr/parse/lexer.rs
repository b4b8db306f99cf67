//! Text to tokens. Typographic signs are accepted where they can mean only one thing.

use std::ops::Range;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::SyntaxError;
use crate::expr::ast::{Operator, Relation};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(String),
    Name(String),
    /// A raised whole number, as in `x²` or `x⁻¹`, in ordinary digits.
    Superscript(String),
    Operator(Operator),
    Relation(Relation),
    And,
    Or,
    Not,
    Radical,
    Prime,
    Dot,
    Comma,
    Open,
    Close,
    End,
}

/// Longer spellings come before their prefixes.
const SIGNS: &[(&[&str], Token)] = &[
    (&["**", "^"], Token::Operator(Operator::Pow)),
    (&["+"], Token::Operator(Operator::Add)),
    (&["-", "−", "–", "‐", "‑"], Token::Operator(Operator::Sub)),
    (&["*", "×", "·", "⋅", "∙", "∗"], Token::Operator(Operator::Mul)),
    (&["/", "÷", "∕", "⁄"], Token::Operator(Operator::Div)),
    (&["<=", "≤", "⩽"], Token::Relation(Relation::LessOrEqual)),
    (&[">=", "≥", "⩾"], Token::Relation(Relation::GreaterOrEqual)),
    (&["=="], Token::Relation(Relation::Equal)),
    (&["!=", "≠"], Token::Relation(Relation::NotEqual)),
    (&["<"], Token::Relation(Relation::Less)),
    (&[">"], Token::Relation(Relation::Greater)),
    (&["~", "≈"], Token::Relation(Relation::About)),
    (&["√"], Token::Radical),
    (&["'", "′", "’"], Token::Prime),
    (&["."], Token::Dot),
    (&[","], Token::Comma),
    (&["("], Token::Open),
    (&[")"], Token::Close),
];

/// Habits from other languages and from word processors, each with its mend.
const SLIPS: &[(&[&str], &str)] = &[
    (&["=<"], "write `<=`"),
    (&["=>", "⇒", "→"], "write `>=` to compare; in a claim, a hypothesis goes in `given` and its conclusion in `then`"),
    (&["<>", "~="], "write `!=` for \"differs from\""),
    (&["="], "write `==` to compare; an equation holds only its right-hand side, as in `x = \"r*x\"`"),
    (&["&&", "&", "∧"], "write `and`"),
    (&["||", "∨"], "write `or`"),
    (&["|"], "write `abs(x)` for an absolute value, and `or` between conditions"),
    (&["!", "¬"], "write `not`"),
    (&["[", "]", "{", "}"], "only round brackets group terms, and an index is part of the name, as in `x_1`"),
    (
        &["“", "”", "„", "‘", "«", "»", "\""],
        "remove the quotation mark; an expression has straight quotes around it only",
    ),
    (&["%"], "write `mod(a, b)` for a remainder, and `5/100` for five per cent"),
    (&["∞"], "only the end of a state's range can be infinite, written `inf`"),
    (&[";"], "separate arguments with commas, and conditions with `and`"),
    (&["#"], "a comment goes after the closing quote"),
];

const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

pub const LATEX_HINT: &str = "write `a/b` for `\\frac{a}{b}`, `*` for `\\cdot`, and `beta` for `\\beta`";

pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200b}' | '\u{2060}' | '\u{feff}')
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

pub fn continues_name(c: char) -> bool {
    starts_name(c) || c.is_ascii_digit() || ('₀'..='₉').contains(&c) || is_combining_mark(c)
}

/// Whether an expression can refer to this name.
pub fn is_name(text: &str) -> bool {
    text.starts_with(starts_name) && text.chars().all(continues_name) && !matches!(text, "and" | "or" | "not")
}

/// One spelling for names that look alike: accents composed, and the micro sign as the letter mu.
pub fn normalise_name(name: &str) -> String {
    name.nfc().map(|c| if c == '\u{b5}' { 'μ' } else { c }).collect()
}

/// The tokens, the last of which is `End`.
pub fn tokenise(text: &str) -> Result<Vec<(Token, Range<usize>)>, Vec<SyntaxError>> {
    let (mut tokens, mut errors) = (Vec::new(), Vec::<SyntaxError>::new());
    let mut at = run(text, is_blank);
    while at < text.len() {
        let rest = &text[at..];
        if rest.starts_with(['\\', '$']) {
            let span = at..at + 1 + run(&rest[1..], |c| c.is_ascii_alphabetic());
            return Err(vec![SyntaxError::new("this looks like LaTeX", span).hint(LATEX_HINT)]);
        }
        let (length, token) = next(rest);
        match token {
            Ok(token) => tokens.push((token, at..at + length)),
            // A pair of brackets or bars is one slip.
            Err(hint) if errors.iter().any(|error| error.hint.as_deref() == Some(hint)) => {}
            Err(hint) => {
                let message = format!("`{}` has no meaning in an expression", rest[..length].escape_debug());
                errors.push(SyntaxError::new(message, at..at + length).hint(hint));
            }
        }
        at += length + run(&rest[length..], is_blank);
    }
    let end = text.trim_end_matches(is_blank).len();
    tokens.push((Token::End, end..end));
    if errors.is_empty() { Ok(tokens) } else { Err(errors) }
}

/// The length in bytes of the leading characters that fit.
fn run(text: &str, fits: impl Fn(char) -> bool) -> usize {
    text.find(|c| !fits(c)).unwrap_or(text.len())
}

/// The length of the first token, and the token or a hint on what to write instead.
fn next(rest: &str) -> (usize, Result<Token, &'static str>) {
    if let Some((length, token)) = number(rest).or_else(|| word(rest)).or_else(|| superscript(rest)) {
        return (length, Ok(token));
    }
    let length = |spellings: &[&str]| spellings.iter().find(|sign| rest.starts_with(**sign)).map(|sign| sign.len());
    let sign = SIGNS.iter().find_map(|(spellings, token)| Some((length(spellings)?, Ok(token.clone()))));
    let slip = SLIPS.iter().find_map(|(spellings, hint)| Some((length(spellings)?, Err(*hint))));
    let stray = || (rest.chars().next().map_or(1, char::len_utf8), Err("the operators are `+ - * / ^`"));
    slip.into_iter().chain(sign).max_by_key(|(length, _)| *length).unwrap_or_else(stray)
}

fn number(rest: &str) -> Option<(usize, Token)> {
    let digits = |from: usize| run(&rest[from..], |c| c.is_ascii_digit());
    let mut end = digits(0);
    if rest[end..].starts_with('.') && end + digits(end + 1) > 0 {
        end += 1 + digits(end + 1);
    }
    if end > 0 && rest[end..].starts_with(['e', 'E']) {
        let sign = ["+", "-", "−"].iter().find(|sign| rest[end + 1..].starts_with(**sign)).map_or(0, |sign| sign.len());
        let exponent = digits(end + 1 + sign);
        if exponent > 0 {
            end += 1 + sign + exponent;
        }
    }
    (end > 0).then(|| (end, Token::Number(rest[..end].replace('−', "-"))))
}

fn word(rest: &str) -> Option<(usize, Token)> {
    let end = rest.starts_with(starts_name).then(|| run(rest, continues_name))?;
    let token = match &rest[..end] {
        "and" => Token::And,
        "or" => Token::Or,
        "not" => Token::Not,
        name => Token::Name(normalise_name(name)),
    };
    Some((end, token))
}

fn superscript(rest: &str) -> Option<(usize, Token)> {
    let unsigned = rest.strip_prefix('⁻').unwrap_or(rest);
    let raised = &unsigned[..run(unsigned, |c| RAISED.contains(&c))];
    let digits = raised.chars().filter_map(|c| RAISED.iter().position(|&digit| digit == c)).map(|d| d.to_string());
    let sign = if unsigned.len() < rest.len() { "-" } else { "" };
    let length = rest.len() - unsigned.len() + raised.len();
    (!raised.is_empty()).then(|| (length, Token::Superscript(format!("{sign}{}", digits.collect::<String>()))))
}
