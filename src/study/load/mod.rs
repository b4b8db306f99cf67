//! Reads a study file, and the files that it starts from.

mod assumptions;
mod chains;
mod claims;
mod complements;
mod draft;
mod equilibria;
mod figure;
mod rescalings;
mod scenarios;

use super::check::Use;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;

use super::check::Checker;
use super::files::{Files, read_source};
use super::formula::Formula;
use super::limits;
use super::model::Study;
use super::problems::Problems;
use super::table::{Item, Table};
use crate::diagnostic::{Diagnostic, Failure, Place, Source};
use crate::expr::parse::is_name;
use crate::import;
pub use complements::complements;
use draft::Draft;

/// Loads a study file, an SBML model or an XPPAUT file.
pub fn load(files: &dyn Files, path: &Path) -> Result<Study, Failure> {
    from_source(files, &read_source(files, path)?)
}

#[cfg(test)]
pub fn from_text(text: &str) -> Result<Study, Failure> {
    from_source(&super::Disk, &Arc::new(Source { path: "study.toml".into(), text: text.into() }))
}

fn from_source(files: &dyn Files, source: &Arc<Source>) -> Result<Study, Failure> {
    load_with(files, source, |_, own| Some(own))
}

/// A study as if its file went on with these tables. It keeps its present values, and its own warnings.
pub fn extended(study: &Study, tables: &str) -> Result<Study, Failure> {
    let first = &study.sources[0];
    let more = Arc::new(Source { path: format!("{} (as derived)", first.path.display()).into(), text: tables.into() });
    let mut whole = load_with(&Remembered(&study.sources), first, |loader, mut own| {
        Item::root(&more, &loader.problems)?.table(|table| {
            loader.draft.add(table, false);
            let more = Own::read(table);
            own.scenarios.extend(more.scenarios);
            own.claims.extend(more.claims);
            own.figures.extend(more.figures);
            own
        })
    })?;
    (whole.parameters, whole.warnings) = (study.parameters.clone(), study.warnings.clone());
    Ok(whole)
}

/// The files of a study as they were when it was read.
struct Remembered<'a>(&'a [Arc<Source>]);

impl Files for Remembered<'_> {
    fn read(&self, path: &Path) -> std::io::Result<Vec<u8>> {
        let source = self.0.iter().find(|source| source.path == path).ok_or(std::io::ErrorKind::NotFound)?;
        Ok(source.text.clone().into_bytes())
    }
}

/// The model of the file that a rescaling names. What that file claims is left out, so two may name each other.
fn rescaled(files: &dyn Files, path: &Item) -> Option<Study> {
    let model_only = |_: &mut Loader, own: Own| Some(Own::nothing(own.place));
    let report = |failure: Failure| failure.0.into_iter().for_each(|error| path.report(error));
    load_with(files, &named_source(files, path)?, model_only).map_err(report).ok()
}

/// The file that a path names, from the folder of the file in which it stands.
fn named_source(files: &dyn Files, item: &Item) -> Option<Arc<Source>> {
    let path = item.place.source.path.parent().unwrap_or(Path::new("")).join(item.path()?);
    let hint = format!("`{}` is a path from the folder of this file", item.name);
    read_source(files, &path).map_err(|error| item.report(error.at(&item.place).hint(hint))).ok()
}

fn load_with(
    files: &dyn Files,
    source: &Arc<Source>,
    kept: impl FnOnce(&mut Loader, Own) -> Option<Own>,
) -> Result<Study, Failure> {
    let mut loader = Loader { files, problems: Problems::default(), chain: Vec::new(), draft: Draft::default() };
    let own = loader.file(source).and_then(|own| kept(&mut loader, own));
    let study = own.and_then(|own| assemble(loader.draft, &own, files, &loader.problems));
    let (study, warnings) = loader.problems.finish(study)?;
    let rescaled = study.rescalings.values().flat_map(|rescaling| rescaling.to.sources.iter().cloned());
    Ok(Study { sources: loader.chain.into_iter().chain(rescaled).collect(), warnings, ..study })
}

struct Loader<'a> {
    files: &'a dyn Files,
    problems: Problems,
    /// The file that was asked for, then each one's `model`.
    chain: Vec<Arc<Source>>,
    draft: Draft,
}

/// The parts of a file that are not inherited.
struct Own {
    place: Place,
    scenarios: Vec<Item>,
    claims: Vec<Item>,
    figures: Vec<Item>,
    chains: Vec<Item>,
    rescalings: Vec<Item>,
    assumes: Option<Item>,
    derive: Option<bool>,
}

impl Own {
    fn read(table: &mut Table) -> Self {
        let [scenarios, claims, figures, chains, rescalings] =
            ["scenarios", "claims", "figures", "chains", "rescalings"].map(|key| table.entries(key));
        Self {
            place: table.place.clone(),
            scenarios,
            claims,
            figures,
            chains,
            rescalings,
            assumes: table.get("assumes"),
            derive: table.flag("derive"),
        }
    }

    fn nothing(place: Place) -> Self {
        let [scenarios, claims, figures, chains, rescalings] = Default::default();
        Self { place, scenarios, claims, figures, chains, rescalings, assumes: None, derive: None }
    }
}

impl Loader<'_> {
    /// Adds a file to the draft, after its base. Without the base, every name would be unknown, so that is fatal.
    fn file(&mut self, source: &Arc<Source>) -> Option<Own> {
        self.chain.push(source.clone());
        // Like a base, an imported file is not the place to mend an unused parameter.
        let is_base = self.chain.len() > 1 || import::recognises(&source.path);
        Item::root(&self.as_toml(source)?, &self.problems)?.table(|table| {
            let is_readable = table.get("format").is_none_or(|format| is_known_format(&format));
            let has_base = table.get("model").is_none_or(|model| self.base(&model).is_some());
            self.draft.add(table, is_base);
            Some(Own::read(table)).filter(|_| is_readable && has_base)
        })?
    }

    fn as_toml(&self, source: &Arc<Source>) -> Option<Arc<Source>> {
        if !import::recognises(&source.path) {
            return Some(source.clone());
        }
        let report = |failure: Failure| failure.0.into_iter().for_each(|error| self.problems.report(error));
        let path = PathBuf::from(format!("{} (as imported)", source.path.display()));
        let (text, notes) = import::to_study(source).map_err(report).ok()?;
        notes.into_iter().for_each(|note| self.problems.report(note));
        Some(Arc::new(Source { path, text }))
    }

    fn base(&mut self, model: &Item) -> Option<Own> {
        let source = named_source(self.files, model)?;
        // One file can be reached by many paths, so it is known by its name and its text.
        if self.chain.iter().any(|seen| seen.path.file_name() == source.path.file_name() && seen.text == source.text) {
            return model.refuse("these files start from each other in a circle", "remove one `model` line");
        }
        if self.chain.len() >= limits::MODEL_CHAIN {
            let message = format!("this chain of `model` files is longer than the limit of {}", limits::MODEL_CHAIN);
            return model.refuse(message, "merge some of them");
        }
        self.file(&source)
    }
}

fn is_known_format(format: &Item) -> bool {
    let refuse = || format.refuse("this version reads `format = 1` only", "a later format needs a later nullcline");
    format.number().and_then(|number| if number == 1.0 { Some(()) } else { refuse() }).is_some()
}

fn assemble(draft: Draft, own: &Own, files: &dyn Files, problems: &Problems) -> Option<Study> {
    let mut study = draft.model(&own.place, problems)?;
    study.derive = own.derive;
    study.equilibria = draft.equilibria.iter().map(|(name, draft)| (name.clone(), draft.finish(&study))).collect();
    study.scenarios = by_id(&own.scenarios, |item| Some(scenarios::read(item, &study)));
    study.claims = by_id(&own.claims, |item| Some(claims::read(item, &study)));

    let mut checker = Checker::new(&study, problems);
    checker.declarations();
    let constraints: Vec<_> = study.claims.values().map(|claim| claims::check(claim, &mut checker, problems)).collect();
    let initial_values: Vec<bool> = study
        .states
        .values()
        .filter_map(|state| state.initial.formula())
        .map(|formula| checker.accepts(formula, Use::Initial))
        .collect();
    if !initial_values.contains(&false) {
        draft.check_initial_values(&study);
    }
    for (name, place) in draft.own_parameters().filter(|(name, _)| !checker.uses(name)) {
        let warning = Diagnostic::warning(format!("nothing uses the parameter `{name}`"));
        problems.report(warning.at(place).hint("remove it, or look for a misspelling in the equations"));
    }
    for (claim, constraints) in study.claims.values_mut().zip(constraints) {
        claim.constraints = constraints;
    }
    study.figures = by_id(&own.figures, |item| figure::read(item, &study));
    check_ids(&own.chains);
    check_ids(&own.rescalings);
    own.chains.iter().for_each(|item| chains::add(item, &mut study, problems));
    own.rescalings.iter().for_each(|item| rescalings::add(item, &mut study, &|path| rescaled(files, path), problems));
    assumptions::add(&mut study, own.assumes.as_ref(), &own.scenarios, &own.figures, problems);
    claims::link_corrections(&mut study, problems);
    figure::check_refuted(&own.figures, &study);
    if !problems.has_errors() {
        complements::check(&study, &draft.without_range()).into_iter().for_each(|warning| problems.report(warning));
    }
    Some(study)
}

fn by_id<T>(items: &[Item], read: impl Fn(&Item) -> Option<T>) -> IndexMap<String, T> {
    check_ids(items);
    items.iter().filter_map(|item| Some((item.name.clone(), read(item)?))).collect()
}

/// An id may become the name of a file.
fn check_ids(items: &[Item]) {
    let is_unsafe = |c: char| c.is_control() || "/\\:*?\"<>|".contains(c);
    for item in items {
        let id = &item.name;
        if id.trim().is_empty() || id.starts_with('.') || id.len() > 120 || id.contains(is_unsafe) {
            let hint =
                "an id is a short word of letters, digits, `-` and `_`; the name for print goes in `label` or `about`";
            item.report(Diagnostic::error(format!("`{}` cannot be an id", id.escape_debug())).at(&item.key).hint(hint));
        }
    }
}

/// An expression, or a stand-in once its error has been reported.
fn formula(item: &Item) -> Formula {
    item.formula().unwrap_or_else(|| Formula::broken(&item.place))
}

/// Lets a later file's value replace an earlier one's.
fn update<T>(field: &mut Option<T>, value: Option<T>) {
    *field = value.or(field.take());
}

fn describe(description: &mut super::Description, table: &mut Table) {
    update(&mut description.about, table.text("about"));
    update(&mut description.symbol, table.get("symbol").as_ref().and_then(symbol));
}

/// A symbol is pasted into formulas, so it must not be able to end one.
fn symbol(item: &Item) -> Option<String> {
    let symbol = item.text()?;
    let outside_quotes: String = symbol.split('"').step_by(2).collect();
    let open = outside_quotes.chars().try_fold(0usize, |open, c| match c {
        '(' | '[' | '{' => Some(open + 1),
        ')' | ']' | '}' => open.checked_sub(1),
        ',' | ';' if open == 0 => None,
        _ => Some(open),
    });
    let has_markup =
        symbol.contains('\\') || ["$", "#", "&", "//", "/*"].iter().any(|sign| outside_quotes.contains(sign));
    if open != Some(0) || has_markup || symbol.matches('"').count() % 2 == 1 || symbol.trim().is_empty() {
        let hint = "write Typst maths with no `$` or backslash, such as `K_w`, `hat(x)^*` or `beta_\"max\"`";
        return item.refuse("this cannot be a symbol", hint);
    }
    Some(symbol)
}

/// Reports a key that no expression could refer to.
fn check_name(item: &Item) {
    if !is_name(&item.name) {
        let hint = "a name is a letter followed by letters, digits and `_`, and is none of `and`, `or` and `not`";
        let error = Diagnostic::error(format!("`{}` cannot be a name", item.name.escape_debug()));
        item.report(error.at(&item.key).hint(hint));
    }
}
