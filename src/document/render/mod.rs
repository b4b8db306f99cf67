//! From a report and its results to a tree of Typst files.

mod chapters;
mod citations;
mod engine;
mod facts;
mod inputs;
mod lint;
mod paragraphs;
mod scope;
mod tags;
mod trace;

use std::sync::Arc;

use rayon::prelude::*;

use super::context::Context;
use super::markup::{Markup, optional, string};
use super::tree::{MAIN, Traced, Tree};
use super::words::{LANGUAGES, Words};
use super::{FigureTree, Job, Rendered, Subject, latex, refuted, summary};
use crate::diagnostic::{Diagnostic, Failure, Source};
use crate::figures::{self, Setting};
use crate::study::{Abstract, Reference, listed, read_source};
use engine::{Engine, whole};

macro_rules! embedded {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../templates/", $name)))),*] };
}

/// Plain Typst. The automatic chapter is the one built-in file that minijinja runs.
const BUILT_IN: [(&str, &str); 9] = embedded!(
    "main.typ",
    "style.typ",
    "parts.typ",
    "statements.typ",
    "marks.typ",
    "language.typ",
    "citations.typ",
    "imprint.typ",
    "figure.typ"
);
const AUTOMATIC: [(&str, &str); 1] = embedded!("automatic.typ");

pub fn render(job: Job) -> Result<Rendered, Failure> {
    let words = words(&job)?;
    let context = Arc::new(Context::new(job, words));
    let (engine, project) = (Engine::new(&context)?, &context.job.project);
    let mut tree = Tree::default();
    for (name, text) in BUILT_IN {
        let own = replacement(&context.job, name)?.inspect(|own| context.note_input(name, &own.text));
        tree.add(&project.built_in(name), own.map_or_else(|| text.to_string().into(), |own| Traced::copy(whole(&own))));
    }

    let mut errors = Vec::new();
    let figures = context
        .job
        .subjects
        .iter()
        .flat_map(|subject| draw(&context, &engine, subject, &mut tree, &mut errors))
        .collect();
    let abstract_path = add_abstract(&context, &engine, &mut tree).unwrap_or_else(|error| {
        errors.push(error);
        None
    });
    let chapters = chapters::add(&context, &engine, &mut tree, &mut errors);
    if !errors.is_empty() {
        return Err(Failure(errors));
    }
    let (bibliography, citations) = citations::add(&context, &mut tree)?;
    // These rules stand outside `main.typ`, which a report may have replaced.
    let main = [
        format!("#import {}: citations", string(&project.built_in("citations.typ"))),
        format!("#set text(region: {})", optional(context.words.region.as_deref().map(string))),
        format!("#show: citations.with({citations})"),
        format!("#include {}\n", string(&project.built_in("main.typ"))),
    ];
    tree.add(MAIN, main.join("\n"));
    let parts = facts::Parts { chapters, abstract_path, summary: summary::summary(&context), bibliography };
    let generated = facts::generate(&context, parts, &mut tree)?;
    tree.add(&project.built_in("generated.typ"), generated);
    let warnings = std::mem::take(&mut context.notes().warnings);
    let marked = std::mem::take(&mut context.notes().marked);
    let typed = if context.job.lint { lint::typed_numbers(&context, &engine.templates()) } else { Vec::new() };
    let latex = if context.job.latex { latex::fragments(&context)? } else { Vec::new() };
    Ok(Rendered { tree, figures, latex, warnings, marked, typed })
}

/// The report's own version of a built-in file. A lone study file has none.
fn replacement(job: &Job, name: &str) -> Result<Option<Arc<Source>>, Diagnostic> {
    let (files, path) = (&*job.project.files, job.project.folder.join("templates").join(name));
    let absent = |error: std::io::Error| {
        matches!(error.kind(), std::io::ErrorKind::NotFound | std::io::ErrorKind::NotADirectory)
    };
    if job.report.source.is_none() || files.read(&path).is_err_and(absent) {
        return Ok(None);
    }
    read_source(files, &path).map(Some)
}

/// For `pt-BR`, those of `pt.toml` overlaid with those of `pt-BR.toml`.
fn words(job: &Job) -> Result<Words, Diagnostic> {
    let Some((written, place)) = &job.report.language else {
        return Words::new("en", replacement(job, "lang/en.toml")?);
    };
    let parts: Vec<&str> = written.trim().split(['-', '_']).collect();
    let code = parts[0].to_lowercase();
    let is_word = |part: &str| part.chars().all(|letter| letter.is_ascii_alphabetic());
    let region = parts[1..].iter().find(|part| part.len() == 2 && is_word(part)).map(|part| part.to_uppercase());
    let mut own = Vec::new();
    if (2..=3).contains(&code.len()) && is_word(&code) {
        own.extend(replacement(job, &format!("lang/{code}.toml"))?);
        let usual = region.iter().flat_map(|region| [format!("{code}-{region}"), format!("{code}_{region}")]);
        let as_written = (parts.len() > 1 && parts.iter().all(|part| is_word(part))).then(|| written.trim().to_owned());
        let spellings = as_written.into_iter().chain(usual).flat_map(|name| [name.clone(), name.to_lowercase()]);
        let mut variants = spellings.filter_map(|name| replacement(job, &format!("lang/{name}.toml")).transpose());
        own.extend(variants.next().transpose()?);
    }
    if own.is_empty() && LANGUAGES.iter().all(|(known, _)| *known != code) {
        let hint = format!(
            "choose from {}, or give the report a templates/lang/CODE.toml",
            listed(LANGUAGES.map(|(known, _)| known))
        );
        return Err(Diagnostic::error(format!("unknown language `{written}`")).at(place).hint(hint));
    }
    Ok(Words { region, ..Words::new(&code, own)? })
}

/// What goes before every template, so that none needs an import.
fn prelude(context: &Context) -> String {
    let [parts, marks, statements] =
        ["parts.typ", "marks.typ", "statements.typ"].map(|name| string(&context.job.project.built_in(name)));
    format!("#import {parts} as nullcline\n#import {marks} as nullcline-marks\n#import {statements}: *\n")
}

/// A text file that the report names, after its path for Typst.
fn input(context: &Context, file: &Reference) -> Result<(String, Arc<Source>), Diagnostic> {
    let project = &context.job.project;
    let path = project.locate(file)?;
    let source = read_source(&*project.files, &project.on_disk(&path)).map_err(|error| error.at(&file.place))?;
    context.note_input(&file.path.to_string_lossy(), &source.text);
    Ok((path, source))
}

/// Renders a template of the report's, and gives its path with it.
fn run(
    context: &Context,
    engine: &Engine,
    file: &Reference,
    study: Option<&str>,
) -> Result<(String, Traced), Diagnostic> {
    let (path, source) = input(context, file)?;
    Ok((path, engine.render(&source.text, &whole(&source), &[("study", study)])?))
}

fn add_abstract(context: &Context, engine: &Engine, tree: &mut Tree) -> Result<Option<String>, Diagnostic> {
    let (path, text) = match &context.job.report.summary {
        None => return Ok(None),
        Some(Abstract::Text(text)) => {
            (context.job.project.built_in("abstract.typ"), Markup::paragraphs(text.trim()).typst.into())
        }
        Some(Abstract::Template(file)) => run(context, engine, file, None)?,
    };
    tree.add(&path, text.after(&prelude(context)));
    Ok(Some(path))
}

/// Adds a study's drawings and captions to the tree, and gives each drawing a tree of its own.
fn draw(
    context: &Context,
    engine: &Engine,
    subject: &Subject,
    tree: &mut Tree,
    errors: &mut Vec<Diagnostic>,
) -> Vec<FigureTree> {
    let (project, words) = (&context.job.project, &context.words);
    let library = project.built_in("figure.typ");
    let drawings: Vec<figures::Drawing> = (subject.figures.values().collect::<Vec<_>>().into_par_iter())
        .map(|(spec, plot)| {
            let lookup = |key: &str| words.lookup(key);
            figures::draw(plot, spec, &subject.study, &Setting { words: &lookup, library: &library })
        })
        .collect();
    let mut alone = Vec::new();
    for (index, ((id, (spec, _)), drawing)) in subject.figures.iter().zip(drawings).enumerate() {
        let [drawing_path, caption_path] = context.figure_paths(subject, index);
        context.notes().warnings.extend(drawing.warnings);
        context.notes().warnings.extend(refuted::drawn_in(subject, spec).iter().map(|it| it.warning(id, spec)));
        let variables = [
            ("study", Some(subject.name.as_str())),
            ("scenario", spec.panels.first().and_then(|panel| panel.cases.first()?.scenario.as_deref())),
        ];
        let caption = spec.caption.as_ref().map(|own| engine.render(own.text.trim(), &own.place, &variables));
        match caption.unwrap_or(Ok(drawing.caption.into())) {
            Ok(caption) => tree.add(&caption_path, caption.after(&prelude(context))),
            Err(error) => errors.push(error),
        }
        // A mistake in a label's markup is shown at the figure's table.
        let place = spec.panels.first().and_then(|panel| panel.place.clone());
        tree.add(&drawing_path, Traced::made_by(drawing.typst, place));
        alone.push(FigureTree {
            study: subject.name.clone(),
            id: id.clone(),
            tree: standalone(context, tree, &drawing_path),
        });
    }
    alone
}

fn standalone(context: &Context, whole: &Tree, drawing: &str) -> Tree {
    let (project, words) = (&context.job.project, &context.words);
    let rules = project.built_in("language.typ");
    let mut tree = whole.only(&[drawing, &rules, &project.built_in("figure.typ")]);
    let format = serde_json::to_string(&words.table.get("format")).unwrap_or_default();
    let main = [
        format!("#import {}: language", string(&rules)),
        "#set page(width: auto, height: auto, margin: 3pt)".into(),
        "#set text(font: \"New Computer Modern\", size: 11pt)".into(),
        format!("#show: language.with({}, json(bytes({})))", string(&words.code), string(&format)),
        format!("#include {}\n", string(drawing)),
    ];
    tree.add(MAIN, main.join("\n"));
    tree
}
