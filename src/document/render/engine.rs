//! Runs minijinja, and keeps the way back from its output and its errors to the user's lines.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error as _;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use minijinja::syntax::SyntaxConfig;
use minijinja::value::ValueKind;
use minijinja::{AutoEscape, Environment, Error, ErrorKind, OutputSpanKind, UndefinedBehavior, Value};

use super::automatic;
use super::scope::{Scope, WRAPPER, wrap_calls};
use super::tags::tidy;
use super::trace::{Emitted, trace};
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::document::context::Context;
use crate::document::helpers::{self, Refusal, refuse};
use crate::document::tree::{Origin, Traced};
use crate::study::{read_source, suggest};
use crate::sync::held;

/// Instructions that one template may run. A call of a helper counts as a hundred, and so do 6400 bytes.
const FUEL: u64 = 2_000_000;
/// Bytes of Typst that one template may make.
const OUTPUT: usize = 16 << 20;

/// What is known of the templates that have been read.
#[derive(Default)]
struct Known {
    /// Where the text of each is, by minijinja's name for it.
    places: BTreeMap<String, Located>,
    macros: BTreeSet<String>,
}

type Places = Arc<Mutex<Known>>;

#[derive(Clone)]
struct Located {
    place: Place,
    /// Whether the place holds the template byte for byte, which a TOML string with escapes does not.
    exact: bool,
    /// The bytes that minijinja sees and the user did not write.
    added: Arc<[Range<usize>]>,
}

pub struct Engine {
    environment: Environment<'static>,
    context: Arc<Context>,
    places: Places,
    scope: Arc<Scope>,
    /// What the template that is running has printed so far.
    emitted: Arc<Mutex<Vec<Emitted>>>,
}

pub fn whole(source: &Arc<Source>) -> Place {
    Place { source: source.clone(), span: 0..source.text.len() }
}

impl Engine {
    pub fn new(context: &Arc<Context>) -> Result<Self, Diagnostic> {
        // The usual `{{` and `{#` are common in Typst.
        let mut syntax = SyntaxConfig::builder();
        syntax.block_delimiters("<%", "%>").variable_delimiters("<<=", "=>>").comment_delimiters("<#", "#>");
        syntax.trim_blocks(false).keep_trailing_newline(true);
        let mut environment = Environment::new();
        environment.set_syntax(syntax.build().map_err(|error| Diagnostic::error(error.to_string()))?);
        environment.set_undefined_behavior(UndefinedBehavior::Strict);
        environment.set_fuel(Some(FUEL));
        environment.set_debug(true);
        environment.set_auto_escape_callback(|_| AutoEscape::Custom("typst".into()));
        let emitted = Arc::<Mutex<Vec<Emitted>>>::default();
        let (own, log) = (context.clone(), emitted.clone());
        environment.set_formatter(move |out, state, value| {
            let typst = helpers::print(&own, state, value).map_err(refuse)?.typst;
            out.write_str(&typst)?;
            held(&log).push(Emitted::new(&own, state, typst));
            Ok(())
        });
        helpers::register(&mut environment, context);
        let (places, scope) = (Places::default(), Arc::<Scope>::default());
        let shared = scope.clone();
        environment.add_function(WRAPPER, move |callee: Value| shared.wrap(callee));
        let (own, known) = (context.clone(), places.clone());
        environment.set_loader(move |name| {
            if let Some(source) =
                name.strip_prefix("templates/").map_or(Ok(None), |name| automatic(&own, name)).map_err(refuse)?
            {
                return Ok(Some(prepare(&own, &known, name, &source.text, &whole(&source))));
            }
            let project = &own.job.project;
            let source = read_source(&*project.files, &project.folder.join(name)).map_err(refuse)?;
            own.note_input(name, &source.text);
            Ok(Some(prepare(&own, &known, name, &source.text, &whole(&source))))
        });
        Ok(Self { environment, context: context.clone(), places, scope, emitted })
    }

    /// Renders the `text` that stands at `place`, with some variables set.
    pub fn render(&self, text: &str, place: &Place, variables: &[(&str, Option<&str>)]) -> Result<Traced, Diagnostic> {
        let name = format!("{}:{}", place.source.path.display(), place.span.start);
        let text = &prepare(&self.context, &self.places, &name, text, place);
        self.scope.begin(variables);
        let variables = Value::from_dyn_object(self.scope.clone());
        let template = self.environment.template_from_named_str(&name, text);
        let rendered = template.and_then(|template| template.render_with_spans(variables));
        let emitted = std::mem::take(&mut *held(&self.emitted));
        self.context.notes().asked.clear();
        let (text, spans) = rendered.map_err(|error| self.explain(&error, place))?;
        if text.len() > OUTPUT {
            return Err(Diagnostic::error(format!("this template makes more than {} MiB", OUTPUT >> 20)).at(place));
        }
        let origins = spans.iter().filter_map(|span| {
            let (place, exact) = self.place(span.name(), span.source_range())?;
            let is_raw = span.kind() == OutputSpanKind::Raw;
            Some((Origin { output: span.output_range(), place, verbatim: exact && is_raw, shows: Vec::new() }, is_raw))
        });
        Ok(trace(&self.context, text, origins.collect(), emitted))
    }

    /// Where each template that has run stands.
    pub fn templates(&self) -> Vec<Place> {
        let places = held(&self.places);
        let own = places.places.values().filter(|located| located.exact).map(|located| located.place.clone());
        own.collect()
    }

    fn place(&self, name: &str, bytes: Range<usize>) -> Option<(Place, bool)> {
        let Located { mut place, exact, added } = held(&self.places).places.get(name)?.clone();
        let before = |byte: usize| added.iter().map(|it| byte.min(it.end).saturating_sub(it.start)).sum::<usize>();
        if exact {
            let [start, end] = [bytes.start, bytes.end].map(|byte| place.span.start + byte - before(byte));
            place.span = start..end;
        }
        Some((place, exact))
    }

    fn explain(&self, outermost: &Error, template: &Place) -> Diagnostic {
        // An error in an included template is wrapped in one about the include.
        let chain = std::iter::successors(Some(outermost), |&error| error.source()?.downcast_ref::<Error>());
        let error = chain.last().unwrap_or(outermost);
        let line = || {
            let mut lines = error.template_source()?.split_inclusive('\n');
            let start: usize = lines.by_ref().take(error.line()? - 1).map(str::len).sum();
            Some(start..start + lines.next()?.trim_end().len())
        };
        let place = error.name().zip(error.range().or_else(line)).and_then(|(name, bytes)| self.place(name, bytes));
        let place = place.map_or_else(|| template.clone(), |(place, _)| place);
        if let Some(Refusal(diagnostic)) = error.source().and_then(|source| source.downcast_ref()) {
            return diagnostic.clone().at(&place);
        }
        let written = place.source.text.get(place.span.clone()).unwrap_or_default();
        let message = error.detail().map_or(error.kind().to_string(), |detail| format!("{}: {detail}", error.kind()));
        let message =
            if error.kind() == ErrorKind::OutOfFuel { "this template takes too many steps".into() } else { message };
        let hint = match error.kind() {
            ErrorKind::UnknownFunction => {
                let known = self.environment.globals().filter(|(_, value)| value.kind() == ValueKind::Plain);
                suggest(written.split('(').next().unwrap_or_default().trim(), known.map(|(name, _)| name))
            }
            ErrorKind::UndefinedError => Some("a name of the study goes in quotes, as in `value(\"R0\")`".into()),
            ErrorKind::OutOfFuel => Some(format!("a template may take {FUEL} steps; look for a loop that is too long")),
            _ => None,
        };
        Diagnostic { hints: hint.into_iter().collect(), ..Diagnostic::error(message).at(&place) }
    }
}

/// Notes where a template stands, and gives it as minijinja can read it.
fn prepare(context: &Context, places: &Places, name: &str, text: &str, place: &Place) -> String {
    let mut place = place.clone();
    let offset = place.source.text.get(place.span.clone()).and_then(|written| written.find(text));
    place.span.start += offset.unwrap_or(0);
    let tidied = tidy(text);
    for (typed, bytes) in tidied.compared_with(&helpers::WITH_FORMULAS).filter(|(it, _)| !context.words.mentions(it)) {
        let start = place.span.start;
        let span = if offset.is_some() { start + bytes.start..start + bytes.end } else { place.span.clone() };
        let warning = Diagnostic::warning(format!("this helper prints a formula, which `{typed}` can never match"))
            .hint("compare numbers and conditions, as in `value(\"E.x\") == 0` or `value(\"attracts(E)\")`");
        context.warn(warning.at(&Place { span, ..place.clone() }));
    }
    let known = &mut *held(places);
    let (text, added) = wrap_calls(&tidied, &mut known.macros);
    known.places.insert(name.into(), Located { place, exact: offset.is_some(), added: added.into() });
    text
}
