//! Lines that XPPAUT, without a word, reads otherwise than their author can have meant.
//!
//! The results that the author saw may then differ from ours, or both may be wrong, so each gets a warning.

use std::collections::BTreeSet;

use super::Statements;
use super::formulas::{Meaning, Symbol, Symbols};
use super::lines::Line;
use super::statement::{Kind, Statement};
use super::syntax::{Syntax, groups_oddly};
use crate::diagnostic::Diagnostic;

pub fn find(statements: &Statements, symbols: &Symbols) -> Vec<Diagnostic> {
    let with_formula: BTreeSet<String> = (statements.iter())
        .filter_map(|(statement, _)| match statement {
            Statement::InitialFormula(name, _) => Some(name.to_lowercase()),
            _ => None,
        })
        .collect();
    let mut found: Vec<Diagnostic> = Vec::new();
    for (statement, line) in statements {
        let warnings = [
            swallowed_line(line),
            spacing(statement, line, symbols),
            grouping(statement, line),
            too_early(statement, line, symbols, &with_formula),
        ];
        for warning in warnings.into_iter().flatten() {
            // An array repeats its line.
            let mut of_line = found.iter().rev().take_while(|earlier| earlier.place == warning.place);
            if of_line.all(|earlier| earlier.hints != warning.hints) {
                found.push(warning);
            }
        }
    }
    found
}

fn swallowed_line(line: &Line) -> Option<Diagnostic> {
    let (_, from_comment) = line.written().split_once('#').filter(|(code, _)| !code.contains('{'))?;
    let next = from_comment.lines().skip(1).map(str::trim).find(|next| !next.is_empty() && !next.starts_with('#'))?;
    let message = format!("The `\\` in a comment makes `{next}` a part of it, in XPPAUT and here.");
    Some(line.warning(message).hint("remove the backslash if that line should count"))
}

fn spacing(statement: &Statement, line: &Line, symbols: &Symbols) -> Option<Diagnostic> {
    let text = line.text.as_str();
    let (left, right) = text.split_once('=')?;
    let is_spaced = |text: &str| text.contains(char::is_whitespace);
    let (reading, mend) = match statement {
        Statement::Comment(_) | Statement::Display | Statement::Ignored | Statement::Boundary => return None,
        Statement::Initial(_) if left.trim_end().ends_with(')') => {
            let has_loose_sign = right.starts_with(char::is_whitespace) && right.trim_start().starts_with(['-', '+']);
            (has_loose_sign || line.written().contains('#')).then_some(())?;
            ("starts this state at 0", "write the value straight after `=`, with no comment behind it")
        }
        Statement::Formula(Kind::Function(_), ..) => {
            let mut formals = left.split_once('(')?.1.trim_end().trim_end_matches(')').split(',');
            formals.find(|name| is_spaced(name) && symbols.contains_key(&name.trim().to_lowercase()))?;
            ("takes an argument with a space beside it for the quantity of that name", "remove the spaces")
        }
        Statement::Formula(Kind::Equation | Kind::Fixed | Kind::Derived, ..) | Statement::InitialFormula(..) => {
            return None;
        }
        Statement::Options(_) => {
            let sides: Vec<&str> = text.split('=').collect();
            let is_loose = |pair: &[&str]| {
                let key = pair[0].trim_end().rsplit([',', ' ', '\t', '@']).next().unwrap_or_default().to_lowercase();
                ["total", "t0"].contains(&key.as_str())
                    && (pair[0].ends_with(char::is_whitespace) || pair[1].starts_with(char::is_whitespace))
            };
            sides.windows(2).any(is_loose).then_some(())?;
            ("ignores an option with a space beside its `=`", "remove the space")
        }
        _ => {
            let is_separator = |c: char| c == ',' || c == '=' || c.is_whitespace();
            text.split(|c| !is_separator(c)).find(|gap| !gap.is_empty() && gap.chars().all(|c| c == '\t'))?;
            ("ignores what follows a tab", "put a space in place of the tab")
        }
    };
    Some(line.warning(format!("In `{text}`, XPPAUT {reading}. Here the line means what it says.")).hint(mend))
}

fn grouping(statement: &Statement, line: &Line) -> Option<Diagnostic> {
    let is_formula = matches!(statement, Statement::Formula(..) | Statement::InitialFormula(..));
    let (_, formula) = line.text.split_once('=').filter(|(_, formula)| is_formula && groups_oddly(formula))?;
    let message = format!(
        "XPPAUT reads a+b<c as a+(b<c), and a^b^c as (a^b)^c. `{}` is grouped in the same way here.",
        formula.trim()
    );
    Some(line.warning(message).hint("add brackets to say what is meant"))
}

/// A quantity that XPPAUT uses before it has worked out its value.
fn too_early(
    statement: &Statement,
    line: &Line,
    symbols: &Symbols,
    with_formula: &BTreeSet<String>,
) -> Option<Diagnostic> {
    let is_fixed = |symbol: &Symbol| matches!(symbol.meaning, Meaning::Formula(Kind::Fixed, _));
    let is_below = |symbol: &Symbol| is_fixed(symbol) && symbol.line.place.span.start > line.place.span.start;
    let is_unset = |symbol: &Symbol| is_fixed(symbol) || with_formula.contains(&symbol.name.to_lowercase());
    let (name, syntax, is_late, mend): (_, _, &dyn Fn(&Symbol) -> bool, _) = match statement {
        Statement::Formula(Kind::Derived, name, syntax) => {
            (name, syntax, &is_fixed, "declare it with `par`, `number` or `!`")
        }
        Statement::Formula(Kind::Fixed, name, syntax) => (name, syntax, &is_below, "move its line above this one"),
        Statement::InitialFormula(name, syntax) => {
            (name, syntax, &is_unset, "write the initial value in parameters alone")
        }
        _ => return None,
    };
    let late = used(syntax, symbols).into_iter().find(|symbol| is_late(symbol))?.name;
    let message = format!("XPPAUT works out `{name}` before `{late}` has its value. Here `{late}` comes first.");
    Some(line.warning(message).hint(mend))
}

/// What a formula names, itself or in the functions that it calls.
fn used<'s, 'a>(syntax: &'a Syntax, symbols: &'s Symbols<'a>) -> Vec<&'s Symbol<'a>> {
    let (mut found, mut called) = (Vec::new(), BTreeSet::new());
    let mut pending: Vec<(&Syntax, &[String])> = vec![(syntax, &[])];
    while let Some((syntax, formals)) = pending.pop() {
        match syntax {
            Syntax::Number(_) => {}
            Syntax::Name(name) => found.extend(symbols.get(name).filter(|_| !formals.contains(name))),
            Syntax::Chain(first, links) => {
                pending.extend(links.iter().map(|(_, next)| next).chain([&**first]).map(|part| (part, formals)));
            }
            Syntax::Call(name, arguments) => {
                pending.extend(arguments.iter().map(|part| (part, formals)));
                if let Some(Meaning::Formula(Kind::Function(own), body)) = symbols.get(name).map(|it| it.meaning)
                    && called.insert(name)
                {
                    pending.push((body, own));
                }
            }
        }
    }
    found
}
