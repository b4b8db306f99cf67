//! What one line says.

use super::lines::{Line, is_integral};
use super::syntax::{Syntax, parse};
use crate::diagnostic::Diagnostic;
use crate::import::limits::check_name;
use crate::import::model::unsupported;

/// `name=value`, with the value as written.
pub type Pairs = Vec<(String, String)>;

pub enum Statement {
    Comment(String),
    Options(Pairs),
    Parameters(Pairs),
    Numbers(Pairs),
    Initial(Pairs),
    Set(String, Pairs),
    /// `x[1..n](0)=…`, the one initial value that may be a formula.
    InitialFormula(String, Syntax),
    Formula(Kind, String, Syntax),
    Boundary,
    /// Concerns only what XPPAUT shows.
    Display,
    /// A line that XPPAUT passes over.
    Ignored,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Kind {
    Equation,
    Fixed,
    Derived,
    Auxiliary,
    /// With the names of its arguments, in lower case.
    Function(Vec<String>),
}

/// XPPAUT tells a command by its first letter or two.
const UNSUPPORTED: [(&str, &str); 10] = [
    ("w", "noise (`wiener`)"),
    ("gr", "a `group`"),
    ("g", "an event (`global`)"),
    ("ma", "a Markov process (`markov`)"),
    ("ta", "a lookup `table`"),
    ("v", "an integral equation (`volterra`)"),
    ("so", "an algebraic equation (`solve`)"),
    ("sp", "a network (`special`)"),
    ("ex", "compiled code (`export`)"),
    ("op", "a separate file of `options`"),
];

pub fn read(line: &Line) -> Result<Statement, Diagnostic> {
    let text = line.text.as_str();
    if text.starts_with("#include") {
        return Err(line.error("cannot import an `#include`").hint("paste the included file in its place"));
    }
    match text.split_at_checked(1) {
        Some(("#", comment)) => return Ok(Statement::Comment(comment.trim_matches(['#', ' ', '\t']).to_owned())),
        Some(("\"" | "%", _)) => return Ok(Statement::Display),
        Some(("@", options)) => return Ok(Statement::Options(pairs(options))),
        _ if is_integral(text) => return Err(unsupported("an integral equation (`int`)", &line.place)),
        _ => {}
    }
    let word_end = text.find(|c: char| c.is_whitespace() || "=/'(".contains(c)).unwrap_or(text.len());
    let (word, rest) = text.split_at(word_end);
    let is_command = rest.starts_with(char::is_whitespace) && !rest.trim_start().starts_with('=');
    if is_command || !text.contains('=') { command(line, &word.to_lowercase(), rest.trim()) } else { assignment(line) }
}

fn command(line: &Line, word: &str, rest: &str) -> Result<Statement, Diagnostic> {
    if let Some((_, what)) = UNSUPPORTED.iter().find(|(prefix, _)| word.starts_with(prefix)) {
        return Err(unsupported(what, &line.place));
    }
    let named = || pairs(rest).into_iter().map(|(key, value)| Ok((name(line, &key)?, value))).collect::<Result<_, _>>();
    Ok(match word.as_bytes() {
        [b'p', ..] => Statement::Parameters(named()?),
        [b'n', ..] => Statement::Numbers(named()?),
        [b'i', ..] => Statement::Initial(named()?),
        [b'b', ..] => Statement::Boundary,
        [b'o', b'n', ..] => Statement::Display,
        [b'a', b'u', ..] => {
            let (label, formula) = rest.split_once('=').ok_or_else(|| line.error("expected `aux name=formula`"))?;
            let label = Some(label.trim()).filter(|label| !label.is_empty());
            let label = label.ok_or_else(|| line.error("expected `aux name=formula`"))?;
            Statement::Formula(Kind::Auxiliary, label.to_owned(), syntax(line, formula)?)
        }
        [b's', b'e', ..] => {
            let parts = rest.split_once('{').and_then(|(name, rest)| Some((name.trim(), rest.split_once('}')?.0)));
            let parts = parts.filter(|(name, _)| !name.is_empty());
            let (name, entries) = parts.ok_or_else(|| line.error("expected `set name {a=1,b=2}`"))?;
            Statement::Set(name.to_owned(), pairs(entries))
        }
        _ if rest.contains('=') => return Err(line.error(format!("XPPAUT has no command `{word}`"))),
        _ => Statement::Ignored,
    })
}

fn assignment(line: &Line) -> Result<Statement, Diagnostic> {
    let (left, right) = line.text.split_once('=').unwrap_or_default();
    let left = left.replace(char::is_whitespace, "");
    let formula = |kind, text: &str| Ok(Statement::Formula(kind, name(line, text)?, syntax(line, right)?));
    if let Some((callee, arguments)) = left.strip_suffix(')').and_then(|left| left.split_once('(')) {
        return match arguments.to_lowercase().as_str() {
            "0" if line.is_ranged => Ok(Statement::InitialFormula(name(line, callee)?, syntax(line, right)?)),
            "0" => Ok(Statement::Initial(vec![(name(line, callee)?, right.trim().to_owned())])),
            "t+1" => Err(unsupported("a difference equation", &line.place)),
            list => formula(Kind::Function(list.split(',').map(|n| name(line, n)).collect::<Result<_, _>>()?), callee),
        };
    }
    let leibniz = left.split_once('/').filter(|(_, below)| below.eq_ignore_ascii_case("dt"));
    let state = left.strip_suffix('\'').or_else(|| leibniz?.0.strip_prefix(['d', 'D']));
    match (state, left.strip_prefix('!')) {
        (Some(state), _) => formula(Kind::Equation, state),
        (_, Some(derived)) => formula(Kind::Derived, derived),
        _ if left == "0" => Err(unsupported("an algebraic equation (`0=`)", &line.place)),
        _ => formula(Kind::Fixed, &left),
    }
}

fn syntax(line: &Line, formula: &str) -> Result<Syntax, Diagnostic> {
    parse(formula).map_err(|message| line.error(message))
}

fn name(line: &Line, text: &str) -> Result<String, Diagnostic> {
    check_name(text).map_err(|message| line.error(message))?;
    let fits = text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text.chars().all(super::syntax::is_in_name);
    if fits { Ok(text.to_owned()) } else { Err(line.error(format!("`{text}` is not a name"))) }
}

/// Entries are set apart by commas or spaces. One with no value is 0.
fn pairs(text: &str) -> Pairs {
    let tight = text.split('=').map(str::trim).collect::<Vec<_>>().join("=");
    let entries = tight.split(|c: char| c == ',' || c.is_whitespace()).filter(|entry| !entry.is_empty());
    let split = entries.map(|entry| entry.split_once('=').unwrap_or((entry, "0")));
    split.map(|(name, value)| (name.to_owned(), value.to_owned())).collect()
}
