//! Hands `study`, `scenario` and `digits` on to macros. minijinja gives a macro only the variables that it spells out,
//! so its helpers would be about other values than the text round its call.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use minijinja::value::Object;
use minijinja::{Error, State, Value};

use super::tags::Tidied;
use crate::sync::held;

const SETTINGS: [&str; 3] = ["study", "scenario", "digits"];
/// A call `m(…)` of a macro is rewritten as `_scoped(m)(…)`.
pub const WRAPPER: &str = "_scoped";

/// The variables that every part of a template falls back on: the chapter's, and then those at each open call.
#[derive(Debug, Default)]
pub struct Scope(Mutex<Vec<Vec<(&'static str, Value)>>>);

impl Scope {
    pub fn begin(&self, variables: &[(&str, Option<&str>)]) {
        let value = |name| variables.iter().find(|(other, _)| *other == name)?.1.map(|value| (name, value.into()));
        *held(&self.0) = vec![SETTINGS.into_iter().filter_map(value).collect()];
    }

    /// What [`WRAPPER`] gives.
    pub fn wrap(self: &Arc<Self>, callee: Value) -> Value {
        Value::from_object(Scoped { scope: self.clone(), callee })
    }
}

impl Object for Scope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        held(&self.0).last()?.iter().find(|(name, _)| key.as_str() == Some(name)).map(|(_, value)| value.clone())
    }
}

#[derive(Debug)]
struct Scoped {
    scope: Arc<Scope>,
    callee: Value,
}

impl Object for Scoped {
    fn call(self: &Arc<Self>, state: &mut State, arguments: &[Value]) -> Result<Value, Error> {
        let settings = SETTINGS.into_iter().filter_map(|name| Some((name, state.lookup(name)?))).collect();
        held(&self.scope.0).push(settings);
        let result = self.callee.call(state, arguments);
        held(&self.scope.0).pop();
        result
    }
}

/// The template with its calls of macros wrapped, and the bytes of the result that were added. `macros` has the names
/// of those of earlier templates, and of imported files, and takes in this one's.
pub fn wrap_calls(template: &Tidied, macros: &mut BTreeSet<String>) -> (String, Vec<Range<usize>>) {
    let (mut text, mut added, mut copied) = (String::new(), Vec::new(), 0);
    let word = |token: Option<&Range<usize>>| token.map_or("", |token| &template.text[token.clone()]);
    let tags: Vec<Vec<Range<usize>>> = template.tokens().collect();
    for tokens in &tags {
        let words = tokens.iter().map(|token| word(Some(token))).skip_while(|word| ["-", "+"].contains(word));
        let is_name = |word: &&str| word.starts_with(|letter: char| letter.is_alphabetic() || letter == '_');
        match &words.filter(is_name).collect::<Vec<_>>()[..] {
            ["macro", name, ..] | ["import", .., "as", name] => drop(macros.insert(name.to_string())),
            ["from", "import", names @ ..] => {
                macros.extend(names.iter().filter(|it| **it != "as").map(|it| it.to_string()))
            }
            _ => {}
        }
    }
    for (tokens, first) in tags.iter().flat_map(|tokens| (0..tokens.len()).map(move |first| (tokens, first))) {
        let before = word(first.checked_sub(1).and_then(|index| tokens.get(index)));
        let last = if word(tokens.get(first + 1)) == "." { first + 2 } else { first };
        let is_call = word(tokens.get(last + 1)) == "(" && !["macro", ".", "|", "is"].contains(&before);
        if is_call && macros.contains(word(tokens.get(first))) {
            for (at, addition) in [(tokens[first].start, format!("{WRAPPER}(")), (tokens[last].end, ")".into())] {
                text.push_str(&template.text[copied..at]);
                added.push(text.len()..text.len() + addition.len());
                text.push_str(&addition);
                copied = at;
            }
        }
    }
    (text + &template.text[copied..], added)
}
