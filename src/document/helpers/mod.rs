//! The functions that templates call. `docs/templates.md` describes each.

mod assumptions;
mod call;
mod chains;
mod claims;
mod clauses;
mod definitions;
mod derived;
mod display;
mod equilibria;
mod evidence;
mod matrices;
mod model;
mod orbits;
mod pointers;
mod proofs;
mod refusal;
mod repairs;
mod rescalings;
mod starts;
mod sweeps;
mod symbols;
mod tables;
mod theorems;
mod theory;
mod titles;
mod values;

use std::sync::Arc;

use minijinja::value::{Kwargs, Rest, ValueKind};
use minijinja::{Environment, State, Value};

use super::context::{Asked, Context};
use super::markup::Markup;
use super::notation::{DIGITS, EXACT_DIGITS, is_round, number};
use crate::diagnostic::{Diagnostic, Severity};
use crate::study::listed;
pub use assumptions::{mark_opening, scenario_mark};
pub use call::{Call, Printed};
pub use chains::chain_display;
pub use claims::{KNOWS_PROOFS, claim_rows, formula_rows, is_sound_formula};
pub use definitions::{constants, missing_definitions};
pub use proofs::paragraphs as proof_paragraphs;
pub use refusal::{Refusal, refuse};
pub use rescalings::rescaling_display;
pub use symbols::symbol_groups;
pub use tables::about_study;
pub use titles::{claim_title, main_claims};

/// What a call counts for among a template's steps, since it may start a computation.
const CALL_FUEL: u64 = 100;

type Helper = fn(&Call) -> Result<Printed, Diagnostic>;

pub const HELPERS: &[(&str, Helper)] = &[
    ("model", model::model),
    ("derived", derived::derived),
    ("equations", model::equations),
    ("definitions", definitions::definitions),
    ("jacobian", matrices::jacobian),
    ("reproduction", matrices::reproduction),
    ("maths", values::maths),
    ("formula", values::formula),
    ("value", values::value),
    ("values", values::values),
    ("compare", values::compare),
    ("quoted", values::quoted),
    ("assuming", assumptions::assuming),
    ("state_table", tables::states),
    ("parameter_table", tables::parameters),
    ("value_table", tables::values),
    ("equilibria", equilibria::list),
    ("point", equilibria::point),
    ("eigenvalues", equilibria::eigenvalues),
    ("stability", equilibria::stability),
    ("kind", equilibria::kind),
    ("equilibrium_table", equilibria::table),
    ("theory_table", theory::table),
    ("start", orbits::start),
    ("fate", orbits::fate),
    ("orbit", orbits::orbit),
    ("fate_table", orbits::table),
    ("scheme_errors", orbits::scheme_errors),
    ("scheme_table", orbits::scheme_table),
    ("bifurcation", sweeps::bifurcation),
    ("bifurcations", sweeps::bifurcations),
    ("bifurcation_table", sweeps::table),
    ("cycles", sweeps::cycles),
    ("period", sweeps::period),
    ("theorem", theorems::theorem),
    ("chain", chains::chain),
    ("rescaling", rescalings::rescaling),
    ("statement", claims::statement),
    ("verdict", claims::verdict),
    ("suggestion", repairs::suggestion),
    ("proved", proofs::proved),
    ("argument", proofs::argument),
    ("claim_table", claims::table),
    ("figure", pointers::figure),
    ("refer", pointers::refer),
];

/// Those whose results hold a formula, so that no typed text equals them.
pub const WITH_FORMULAS: [&str; 8] = ["maths", "formula", "values", "compare", "point", "eigenvalues", "start", "fate"];

/// Those whose results depend on the present values.
const ABOUT_VALUES: [&str; 16] = [
    "value",
    "values",
    "compare",
    "equilibria",
    "point",
    "eigenvalues",
    "stability",
    "kind",
    "start",
    "fate",
    "orbit",
    "scheme_errors",
    "bifurcation",
    "bifurcations",
    "cycles",
    "period",
];

/// Those that print no result but a verdict.
pub const NO_RESULTS: [&str; 11] = [
    "derived",
    "suggestion",
    "theorem",
    "argument",
    "chain",
    "rescaling",
    "statement",
    "claim_table",
    "figure",
    "refer",
    "assuming",
];

pub fn register(environment: &mut Environment, context: &Arc<Context>) {
    for &(name, helper) in HELPERS {
        let context = context.clone();
        environment.add_function(name, move |state: &State, arguments: Rest<Value>, options: Kwargs| {
            state.consume_fuel(CALL_FUEL)?;
            match run(&context, (name, helper), state, arguments.0, options) {
                Err(warning) if warning.severity == Severity::Warning => Ok(gap(&context, name, warning)),
                result => result.map_err(refuse),
            }
        });
    }
    let own = context.clone();
    environment.add_filter("digits", move |value: Value, digits: usize| {
        let exact =
            values::exact(&own, &value).ok_or_else(|| refuse(Diagnostic::error("`digits` applies to a number")))?;
        Ok::<_, minijinja::Error>(phrase(&own, number(exact, digits.min(EXACT_DIGITS), &own.words).inline()))
    });
    let own = context.clone();
    environment.add_function("say", move |state: &State, key: &str, blanks: Kwargs| {
        say(&own, state, key, &blanks).map_err(refuse)
    });
}

fn run(
    context: &Context,
    (name, helper): (&'static str, Helper),
    state: &State,
    arguments: Vec<Value>,
    options: Kwargs,
) -> Result<Value, Diagnostic> {
    let call = Call::from_template(context, name, state, arguments, options)?;
    let mut printed = helper(&call)?;
    if let Printed::Table(table, _) = &mut printed {
        let marks = assumptions::caption_marks(&call, table.scenarios.iter().map(|(name, _)| name.as_str()));
        table.more = Markup::join([std::mem::take(&mut table.more), marks], " ");
    }
    call.finish(printed)
}

/// What a helper gives when one of its arguments has no value.
fn gap(context: &Context, helper: &'static str, warning: Diagnostic) -> Value {
    context.warn(warning);
    context.notes().asked.push(Asked { helper, is_undefined: true, ..Asked::default() });
    match helper {
        "value" | "orbit" | "bifurcation" | "period" => f64::NAN.into(),
        "equilibria" | "bifurcations" | "cycles" => Vec::<Value>::new().into(),
        "assuming" => phrase(context, assumptions::undefined(context)),
        _ => phrase(context, context.words.word("undefined")),
    }
}

/// What a template gets for some text.
fn phrase(context: &Context, markup: Markup) -> Value {
    context.phrases.string(&markup).map_or_else(|| Value::from_safe_string(markup.typst), Value::from)
}

/// A phrase of the language file, whose blanks are filled by the options.
fn say(context: &Context, state: &State, key: &str, options: &Kwargs) -> Result<Value, Diagnostic> {
    if !context.words.has(key) {
        return Err(Diagnostic::error(format!("the language file has no phrase `{key}`")));
    }
    let blank = |name| Ok((name, print(context, state, &options.get::<Value>(name).unwrap_or_default())?));
    let blanks = options.args().map(blank).collect::<Result<Vec<_>, Diagnostic>>()?;
    Ok(phrase(
        context,
        match options.get::<usize>("n") {
            Ok(n) if context.words.has(&format!("{key}.one")) => context.words.count(key, n, &blanks),
            _ => context.words.say(key, &blanks),
        },
    ))
}

/// How a value prints between `<<=` and `=>>`.
pub fn print(context: &Context, state: &State, value: &Value) -> Result<Markup, Diagnostic> {
    let words = &context.words;
    match value.kind() {
        ValueKind::String if value.is_safe() => Ok(context.phrases.markup(&value.to_string(), |it| Markup::typst(it))),
        ValueKind::String => Ok(context.phrases.markup(&value.to_string(), Markup::paragraphs)),
        ValueKind::Number if value.as_usize().is_some() && value.is_integer() => Ok(Markup::typst(value.to_string())),
        ValueKind::Number => {
            let value = f64::try_from(value.clone()).unwrap_or(f64::NAN);
            let is_quoted = context.notes().asked.last().is_some_and(|asked| asked.helper == "quoted");
            let digits = state.lookup("digits").and_then(|digits| digits.as_usize()).unwrap_or(DIGITS);
            // A source's number is printed whole, unless it has no end.
            let digits = if is_quoted && is_round(value) { EXACT_DIGITS } else { digits.min(EXACT_DIGITS) };
            Ok(number(value, digits, words).inline())
        }
        ValueKind::Bool => Ok(words.word(if value.is_true() { "true" } else { "false" })),
        ValueKind::Seq | ValueKind::Iterable => {
            let items = value.try_iter().into_iter().flatten().take(call::MAX_ITEMS);
            let items = items.map(|item| print(context, state, &item)).collect::<Result<Vec<_>, _>>()?;
            Ok(words.list_by(items, words.plain("format.separator")))
        }
        ValueKind::Map => {
            let fields = value.try_iter().into_iter().flatten().map(|field| field.to_string());
            Err(Diagnostic::error("a record cannot be printed whole").hint(format!("pick a field: {}", listed(fields))))
        }
        ValueKind::Plain => {
            Err(Diagnostic::error("a helper cannot be printed").hint("call it, with brackets: `equations()`"))
        }
        _ => Err(Diagnostic::error("there is nothing to print here")),
    }
}
