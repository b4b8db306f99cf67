//! One value of a TOML file, and the ways to read it.

use crate::expr::ast::{Expr, Kind};
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;
use std::sync::Arc;

use indexmap::IndexMap;
use toml::de::{DeTable, DeValue};
use unicode_normalization::UnicodeNormalization;

use super::{Table, syntax};
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::expr::constant::Constant;
use crate::expr::parse::normalise_name;
use crate::study::check::Use;
use crate::study::formula::Formula;
use crate::study::limits;
use crate::study::model::Study;
use crate::study::problems::Problems;
use crate::study::suggest::unknown;

#[derive(Clone)]
pub struct Item {
    /// The key; the elements of a list share the list's.
    pub name: String,
    pub key: Place,
    pub place: Place,
    value: Value,
    problems: Problems,
}

#[derive(Clone)]
enum Value {
    Text(String),
    /// As written, but in decimal.
    Number(String),
    Flag(bool),
    Date,
    List(Rc<[Item]>),
    Table(Rc<[Item]>),
    /// Its syntax error has been reported.
    Broken,
}

/// Turns the parser's tree into items.
struct Builder<'a> {
    source: &'a Arc<Source>,
    problems: &'a Problems,
    broken: &'a [usize],
}

impl Builder<'_> {
    fn item(&self, name: &str, key: Range<usize>, span: Range<usize>, value: Value) -> Item {
        let place =
            |span| Place { source: self.source.clone(), span: syntax::whole_characters(&self.source.text, span) };
        let value = if self.broken.contains(&span.start) { Value::Broken } else { value };
        Item { name: normalise_name(name), key: place(key), place: place(span), value, problems: self.problems.clone() }
    }

    fn table(&self, table: &DeTable) -> Value {
        let mut entries = IndexMap::new();
        for (key, value) in table {
            let name = key.get_ref();
            let item = self.item(name, key.span(), value.span(), self.value(name, &key.span(), value.get_ref()));
            if let Some(twin) = entries.insert(item.name.clone(), item) {
                twin.report(
                    Diagnostic::error(format!("`{}` is given twice, in two spellings", twin.name)).at(&twin.key),
                );
            }
        }
        Value::Table(entries.into_values().collect())
    }

    fn value(&self, name: &str, key: &Range<usize>, value: &DeValue) -> Value {
        match value {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(whole) => Value::Number(
                i128::from_str_radix(whole.as_str(), whole.radix())
                    .map_or_else(|_| whole.to_string(), |n| n.to_string()),
            ),
            DeValue::Float(number) => Value::Number(number.as_str().into()),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(_) => Value::Date,
            DeValue::Array(list) => Value::List(
                list.iter()
                    .map(|v| self.item(name, key.clone(), v.span(), self.value(name, key, v.get_ref())))
                    .collect(),
            ),
            DeValue::Table(table) => self.table(table),
        }
    }
}

impl Item {
    /// A file's top-level table, unless its syntax is past mending.
    pub fn root(source: &Arc<Source>, problems: &Problems) -> Option<Self> {
        if source.text.len() > limits::TOML_BYTES {
            let (path, limit) = (source.path.display(), limits::TOML_BYTES >> 20);
            problems.report(Diagnostic::error(format!("{path} is larger than the limit of {limit} MiB")));
            return None;
        }
        syntax::parse(source, problems, |table, broken| {
            let builder = Builder { source, problems, broken };
            builder.item("", 0..0, 0..0, builder.table(table))
        })
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.problems.report(diagnostic);
    }

    /// Reports an error at this value.
    pub fn error(&self, message: impl Into<String>) {
        self.report(Diagnostic::error(message).at(&self.place));
    }

    /// Reports an error at this value, with its mend.
    pub fn refuse<T>(&self, message: impl Into<String>, hint: impl Into<String>) -> Option<T> {
        self.report(Diagnostic::error(message).at(&self.place).hint(hint));
        None
    }

    fn expected<T>(&self, what: &str, example: &str) -> Option<T> {
        let found = match self.value {
            Value::Text(_) => "text",
            Value::Number(_) => "a number",
            Value::Flag(_) => "true or false",
            Value::Date => "a date",
            Value::List(_) => "a list",
            Value::Table(_) => "a table",
            Value::Broken => return None,
        };
        self.refuse(format!("`{}` needs {what} here, not {found}", self.name), format!("write it like `{example}`"))
    }

    pub fn is_table(&self) -> bool {
        matches!(self.value, Value::Table(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value, Value::List(_))
    }

    pub fn is_text(&self) -> bool {
        matches!(self.value, Value::Text(_))
    }

    /// Text with its accents composed. A bare number or date, such as a year, is taken as written.
    pub fn text(&self) -> Option<String> {
        match &self.value {
            Value::Text(text) => Some(text.nfc().collect()),
            Value::Number(_) | Value::Date => Some(self.place.source.text[self.place.span.clone()].into()),
            _ => self.expected("text", "\"some words\""),
        }
    }

    /// A file's name, with either kind of slash.
    pub fn path(&self) -> Option<std::path::PathBuf> {
        match &self.value {
            Value::Text(text) => Some(text.replace('\\', "/").into()),
            _ => self.expected("a file's name", "\"folder/file.toml\""),
        }
    }

    pub fn flag(&self) -> Option<bool> {
        match self.value {
            Value::Flag(flag) => Some(flag),
            _ => self.expected("true or false", "true"),
        }
    }

    /// A finite number, bare or as a constant expression in quotes.
    pub fn number(&self) -> Option<f64> {
        self.constant().map(|value| value.float)
    }

    /// As [`Item::number`], with its exact value.
    pub fn constant(&self) -> Option<Constant> {
        let value = self.extended_number()?;
        if value.float.is_finite() {
            Some(value)
        } else {
            self.refuse("this number is not finite", "give a finite number")
        }
    }

    fn extended_number(&self) -> Option<Constant> {
        match &self.value {
            Value::Number(text) => {
                let value =
                    text.parse().ok().filter(|value: &f64| !value.is_nan()).map(|value| Constant::typed(value, text));
                value.or_else(|| self.refuse("this is not a number", "write it like `0.5`"))
            }
            Value::Text(text) => match text.trim().replace('−', "-").replace('∞', "inf").as_str() {
                "inf" | "+inf" => Some(f64::INFINITY.into()),
                "-inf" => Some(f64::NEG_INFINITY.into()),
                _ => self.formula()?.constant(&self.problems),
            },
            _ => self.expected("a number", "0.5"),
        }
    }

    pub fn positive(&self) -> Option<f64> {
        let value = self.number()?;
        let refuse = || self.refuse(format!("`{}` must be positive", self.name), "give a number above zero");
        if value > 0.0 { Some(value) } else { refuse() }
    }

    pub fn whole(&self, allowed: RangeInclusive<usize>) -> Option<usize> {
        let value = self.number()?;
        if value.fract() == 0.0 && value >= 0.0 && allowed.contains(&(value as usize)) {
            return Some(value as usize);
        }
        let hint = format!("give a whole number from {} to {}", allowed.start(), allowed.end());
        self.refuse(format!("`{}` cannot be {value}", self.name), hint)
    }

    /// Two finite ends, in order.
    pub fn range(&self) -> Option<[Constant; 2]> {
        self.ends(Self::constant)
    }

    /// Two ends, in order, which may be infinite.
    pub fn unbounded_range(&self) -> Option<[Constant; 2]> {
        let [low, high] = self.ends(Self::extended_number)?;
        let is_empty = low == high && low.float.is_infinite();
        if is_empty { self.refuse("this range holds no number", "write it like `[0, inf]`") } else { Some([low, high]) }
    }

    fn ends(&self, end: fn(&Self) -> Option<Constant>) -> Option<[Constant; 2]> {
        let Value::List(items) = &self.value else { return self.expected("its two ends", "[0, 10]") };
        let [low, high] = &items[..] else {
            let message = format!("a range has two ends, and this has {}", items.len());
            return self.refuse(message, "write it like `[0.5, 10]`, with a point in decimals");
        };
        let (low, high) = end(low).zip(end(high))?;
        if low.float <= high.float {
            Some([low, high])
        } else {
            self.refuse("this range runs backwards", "put the lower end first")
        }
    }

    pub fn choice<T: Clone>(&self, options: &[(&str, T)]) -> Option<T> {
        let word = self.text()?;
        let chosen = options.iter().find(|(name, _)| *name == word).map(|(_, value)| value.clone());
        chosen.or_else(|| {
            let (_, hint) = unknown("", &word, options.iter().map(|(name, _)| name));
            self.refuse(format!("`{}` cannot be `{word}`", self.name), hint)
        })
    }

    /// Text that names one of the `known` things; `what` is their kind, in the singular.
    pub fn member_of<T>(&self, what: &str, known: &IndexMap<String, T>) -> Option<String> {
        let name = normalise_name(&self.text()?);
        self.index_in(&name, &self.place, what, known).map(|_| name)
    }

    /// The index of the `known` thing that this item's key names.
    pub fn key_in<T>(&self, what: &str, known: &IndexMap<String, T>) -> Option<usize> {
        self.index_in(&self.name, &self.key, what, known)
    }

    fn index_in<T>(&self, name: &str, place: &Place, what: &str, known: &IndexMap<String, T>) -> Option<usize> {
        let index = known.get_index_of(name);
        if index.is_none() && !self.problems.is_full() {
            let (message, hint) = unknown(what, name, known.keys());
            self.report(Diagnostic::error(message).at(place).hint(hint));
        }
        index
    }

    pub fn list(&self) -> Vec<Item> {
        match &self.value {
            Value::List(items) => items.to_vec(),
            _ => self.expected("a list", "[first, second]").unwrap_or_default(),
        }
    }

    /// A list, or a lone value that stands for a list of one.
    pub fn one_or_more(&self) -> Vec<Item> {
        if self.is_list() { self.list() } else { vec![self.clone()] }
    }

    fn fields(&self) -> Option<Vec<Item>> {
        match &self.value {
            Value::Table(entries) => Some(entries.to_vec()),
            _ => self.expected("a table", "{ key = value }"),
        }
    }

    /// One entry, if this is a table that has it.
    pub fn entry(&self, key: &str) -> Option<Item> {
        let Value::Table(entries) = &self.value else { return None };
        entries.iter().find(|entry| entry.name == key).cloned()
    }

    /// The entries of a table whose keys the user chooses.
    pub fn entries(&self) -> Vec<Item> {
        let entries = self.fields().unwrap_or_default();
        if entries.len() > limits::ENTRIES {
            self.error(format!("`{}` has {} entries, and the limit is {}", self.name, entries.len(), limits::ENTRIES));
            return Vec::new();
        }
        entries
    }

    /// Reads a table whose keys are fixed, and then reports those that `body` did not ask for.
    pub fn table<T>(&self, body: impl FnOnce(&mut Table) -> T) -> Option<T> {
        Some(self.with_fields(self.fields()?, body))
    }

    /// As [`Self::table`], where a lone value is short for `{ key = value }`.
    pub fn table_or<T>(&self, key: &str, body: impl FnOnce(&mut Table) -> T) -> T {
        match &self.value {
            Value::Table(entries) => self.with_fields(entries.to_vec(), body),
            _ => self.with_fields(vec![Self { name: key.into(), ..self.clone() }], body),
        }
    }

    fn with_fields<T>(&self, entries: Vec<Item>, body: impl FnOnce(&mut Table) -> T) -> T {
        let mut table = Table { place: self.key.clone(), entries, asked: Vec::new(), problems: self.problems.clone() };
        let value = body(&mut table);
        table.report_unknown_keys();
        value
    }

    /// An expression whose names have not been checked.
    pub fn formula(&self) -> Option<Formula> {
        match &self.value {
            Value::Text(text) | Value::Number(text) => Formula::parse(text, &self.place, &self.problems),
            _ => self.expected("an expression", "\"r*x\""),
        }
    }

    /// The expression here, if it is a sound one with a name that `is_declared`. Nothing is reported.
    pub fn formula_naming(&self, is_declared: &dyn Fn(&str) -> bool) -> Option<Formula> {
        fn names(expr: &Expr, is_declared: &dyn Fn(&str) -> bool) -> bool {
            matches!(&expr.kind, Kind::Name(name) if name != "pi" && name != "inf" && is_declared(name))
                || expr.children().into_iter().any(|child| names(child, is_declared))
        }
        let Value::Text(text) = &self.value else { return None };
        Formula::parse(text, &self.place, &Problems::default()).filter(|formula| names(&formula.expr, is_declared))
    }

    /// An expression that makes sense in the study.
    pub fn formula_in(&self, study: &Study, purpose: Use) -> Option<Formula> {
        self.formula().filter(|formula| study.accepts(formula, purpose, &self.problems))
    }
}
