//! The numbers that an author has typed, and that equal a parameter or a result.

use std::ops::Range;

use super::tags::tidy;
use crate::diagnostic::Place;
use crate::document::Subject;
use crate::document::context::Context;
use crate::document::helpers::{Call, constants};
use crate::document::printed::TypedNumber;
use crate::expr::print::Decimal;
use crate::results::DEFAULT;

/// A result that agrees with a typed number to fewer significant digits may do so by chance.
const TELLING_DIGITS: usize = 3;

/// A value, and what has it.
struct Known {
    value: f64,
    name: String,
    /// For a parameter, how Typst writes it.
    symbol: Option<String>,
}

/// In chapters and captions.
pub fn typed_numbers(context: &Context, templates: &[Place]) -> Vec<TypedNumber> {
    let printed = std::mem::take(&mut context.notes().numbers);
    let mut known: Vec<Known> = context.job.subjects.iter().flat_map(|subject| values(context, subject)).collect();
    known.extend(printed.into_iter().map(|(value, name)| Known { value, name, symbol: None }));
    let (mut typed, referring) = (Vec::new(), context.words.plain("format.references"));
    for template in templates {
        let text = template.source.text.get(template.span.clone()).unwrap_or_default();
        let prose = without_code(text);
        for bytes in numbers(&prose) {
            let (before, number) = (prose[..bytes.start].trim_end(), &prose[bytes.clone()]);
            if let Some(found) = equal(&known, number, before).filter(|_| !is_reference(&prose, &bytes, referring)) {
                let span = template.span.start + bytes.start..template.span.start + bytes.end;
                typed.push(TypedNumber {
                    place: Place { span, ..template.clone() },
                    text: number.into(),
                    equals: found,
                });
            }
        }
    }
    typed.sort_by_key(|number| (number.place.source.path.clone(), number.place.span.start));
    typed.dedup_by(|a, b| a.place == b.place);
    typed
}

/// The parameters, the constant definitions and the equilibria, in each scenario.
fn values(context: &Context, subject: &Subject) -> Vec<Known> {
    let (call, study, mut known) = (Call::plain(context, subject), &subject.study, Vec::new());
    for scenario in [DEFAULT].into_iter().chain(study.scenarios.keys().map(String::as_str)) {
        let parameters = study.values(Some(scenario));
        let place = if scenario == DEFAULT { String::new() } else { format!(", scenario `{scenario}`") };
        let mut add = |what: String, value: f64, symbol: Option<String>| {
            known.push(Known { value, name: format!("{what} in study `{}`{place}", subject.name), symbol });
        };
        for (name, &value) in study.parameters.keys().zip(&parameters) {
            add(format!("the parameter `{name}`"), value, Some(call.notation.name(name).typst));
        }
        constants(&call, &parameters).into_iter().for_each(|(name, value)| add(format!("`{name}`"), value, None));
        for found in subject.results.scenarios.get(scenario).iter().flat_map(|known| &known.situation.equilibria) {
            let name = found.names.first().map_or("an equilibrium".into(), |name| format!("`{name}`"));
            for (state, &value) in study.states.keys().zip(&found.state) {
                add(format!("`{state}` at {name}"), value, None);
            }
            for part in found.eigenvalues.iter().flatten().flatten() {
                add(format!("an eigenvalue at {name}"), *part, None);
            }
        }
    }
    known
}

/// What a typed number equals. A whole number under 10 counts only where it is given as a parameter's value.
fn equal(known: &[Known], typed: &str, before: &str) -> Option<String> {
    let value: f64 = typed.parse().ok()?;
    let mantissa = typed.split(['e', 'E']).next()?.replace('.', "");
    let digits = mantissa.trim_start_matches('0');
    let digits = if typed.contains('.') { digits.len() } else { digits.trim_end_matches('0').len() };
    let bare = |symbol: &str| symbol.replace(['(', ')', ' ', '"'], "");
    let is_named = |known: &&Known| {
        let left = before.strip_suffix('=').map(bare).zip(known.symbol.as_deref());
        let rest = left.as_ref().and_then(|(left, symbol)| left.strip_suffix(&bare(symbol)));
        known.value == value && value != 0.0 && rest.is_some_and(|rest| rest.ends_with(['$', ',']))
    };
    let is_equal = |known: &&Known| match known.symbol {
        Some(_) if known.value.abs() == value => value >= 10.0 || value.fract() != 0.0,
        _ => digits >= TELLING_DIGITS && Decimal::new(known.value.abs(), digits) == Decimal::new(value, digits),
    };
    known.iter().find(is_named).or_else(|| known.iter().find(is_equal)).map(|known| known.name.clone())
}

/// With spaces for the tags and comments of the template language, and for Typst's strings and labels.
fn without_code(template: &str) -> String {
    let mut prose = template.as_bytes().to_vec();
    let comments = template.match_indices("<#").map(|(at, _)| at..at + template[at..].find("#>").unwrap_or(0));
    let line_comments = template.match_indices("// ").map(|(at, _)| at..at + template[at..].find('\n').unwrap_or(0));
    tidy(template).tags.into_iter().chain(comments).chain(line_comments).for_each(|bytes| prose[bytes].fill(b' '));
    String::from_utf8_lossy(&prose).into_owned()
}

/// Those that stand alone, and so not the 2 of `E_2`, `@fig:2`, `2cm`, `"2"` or `3.2.1`.
fn numbers(prose: &str) -> impl Iterator<Item = Range<usize>> {
    let is_inside = |letter: char| letter.is_alphanumeric() || "._:@\"^".contains(letter);
    let words = prose.split(move |letter: char| !is_inside(letter)).map(|word| word.trim_end_matches(['.', ':']));
    let numbers = words.filter(|word| word.starts_with(|it: char| it.is_ascii_digit()) && word.parse::<f64>().is_ok());
    numbers.map(|word| {
        let start = word.as_ptr() as usize - prose.as_ptr() as usize;
        start..start + word.len()
    })
}

/// As in "Theorem 3.7", "Figures 4.1 and 4.2", "(3.5)" or `@fig:figure-12`. A word refers if it has a capital, or is
/// one of the `referring` ones.
fn is_reference(prose: &str, number: &Range<usize>, referring: &str) -> bool {
    let (before, after) = (&prose[..number.start], &prose[number.end..]);
    let is_in_maths = before.matches('$').count() % 2 == 1;
    let is_listed = |word: &&str| {
        ["", "and", "to", "or", "et", "à"].contains(word) || word.starts_with(|letter: char| letter.is_ascii_digit())
    };
    let word = before.rsplit([' ', '~', '\u{a0}', '\n', '(', '[', '’', '\'']).take(12).find(|word| !is_listed(word));
    let names = |word: &str| {
        let is_title = word.len() > 4 && word.starts_with(char::is_uppercase) && word.chars().all(char::is_alphabetic);
        is_title || referring.split(' ').any(|it| it == word.to_lowercase().trim_end_matches(['s', 'x']))
    };
    let is_joined = before.strip_suffix('-').is_some_and(|rest| rest.ends_with(char::is_alphanumeric));
    !is_in_maths && (is_joined || (before.ends_with('(') && after.starts_with(')')) || word.is_some_and(names))
}
