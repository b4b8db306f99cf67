//! From a report and its results to a tree of Typst files.

mod chapters;
mod citations;
mod engine;
mod facts;
mod front;
mod inputs;
mod languages;
mod lint;
mod paragraphs;
mod scope;
mod tags;
mod trace;
mod twin;

use std::sync::Arc;

use rayon::prelude::*;

use super::context::{Context, fragment_name, slug};
use super::markup::{optional, string};
use super::printed::plain;
use super::tree::{MAIN, Traced, Tree};
use super::{Archival, FigureTree, Job, Rendered, Subject, refuted, summary};
use crate::diagnostic::{Diagnostic, Failure, Source};
use crate::figures::{self, Setting};
use crate::study::{Reference, read_source};
use engine::{Engine, whole};

macro_rules! embedded {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../templates/", $name)))),*] };
}

/// Plain Typst. Only the files of the automatic chapter are run by minijinja.
const BUILT_IN: [(&str, &str); 15] = embedded!(
    "main.typ",
    "style.typ",
    "layout.typ",
    "front.typ",
    "parts.typ",
    "captions.typ",
    "floats.typ",
    "numbers.typ",
    "verdicts.typ",
    "statements.typ",
    "marks.typ",
    "language.typ",
    "citations.typ",
    "imprint.typ",
    "figure.typ"
);
const LATEX: [(&str, &str); 3] = embedded!("latex/main.typ", "latex/parts.typ", "latex/package.typ");
/// What helpers call, and how a template imports it.
const MODULES: [(&str, &str); 5] = [
    ("parts.typ", " as nullcline"),
    ("marks.typ", " as nullcline-marks"),
    ("numbers.typ", " as nullcline-numbers"),
    ("verdicts.typ", " as nullcline-verdicts"),
    ("statements.typ", ": *"),
];
/// The first includes the second.
const AUTOMATIC: [(&str, &str); 2] = embedded!("automatic.typ", "derived.typ");

pub fn render(job: Job) -> Result<Rendered, Failure> {
    let (words, citable) = (languages::of_report(&job)?, citations::keys(&job));
    let context = Arc::new(Context::new(Arc::new(job), words, citable));
    let (engine, project) = (Engine::new(&context)?, &context.job.project);
    let mut tree = Tree::default();
    add_built_in(&context, &mut tree, &BUILT_IN)?;

    let mut errors = Vec::new();
    let figures = context
        .job
        .subjects
        .iter()
        .flat_map(|subject| draw(&context, &engine, subject, &mut tree, &mut errors))
        .collect();
    let front = front::add(&context, &engine, &mut tree).map_err(|error| errors.push(error)).unwrap_or_default();
    let chapters = chapters::add(&context, &engine, &mut tree, &mut errors);
    if !errors.is_empty() {
        return Err(Failure(errors));
    }
    let (bibliography, citations, library) = citations::add(&context, &mut tree)?;
    // These rules stand outside `main.typ`, which a report may have replaced.
    let main = [
        format!("#import {}: citations", string(&project.built_in("citations.typ"))),
        format!("#set text(region: {})", optional(context.words.region.as_deref().map(string))),
        format!("#show: citations.with({citations})"),
        // The built-in style applies these itself.
        match context.job.report.style {
            Some(_) => format!("#import {}: defaults\n#show: defaults", string(&project.built_in("layout.typ"))),
            None => String::new(),
        },
        format!("#include {}\n", string(&project.built_in("main.typ"))),
    ];
    tree.add(MAIN, main.join("\n"));
    let parts = facts::Parts { chapters, front, summary: summary::summary(&context), bibliography };
    let generated = facts::generate(&context, parts, &mut tree)?;
    tree.add(&project.built_in("generated.typ"), generated);
    let warnings = std::mem::take(&mut context.notes().warnings);
    let marked = std::mem::take(&mut context.notes().marked);
    let typed = if context.job.lint { lint::typed_numbers(&context, &engine.templates()) } else { Vec::new() };
    let latex = context.job.latex.then(|| twin::new(&context, &tree, library)).transpose()?;
    Ok(Rendered { tree, figures, latex, warnings, marked, typed })
}

/// Each gives way to the report's own version.
fn add_built_in(context: &Context, tree: &mut Tree, files: &[(&str, &str)]) -> Result<(), Diagnostic> {
    for (name, text) in files {
        let own = replacement(&context.job, name)?.inspect(|own| context.note_input(name, &own.text));
        let text = own.map_or_else(|| text.to_string().into(), |own| Traced::copy(whole(&own)));
        tree.add(&context.job.project.built_in(name), text);
    }
    Ok(())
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

/// A file of the automatic chapter, as the report has it or else as it is built in.
fn automatic(context: &Context, name: &str) -> Result<Option<Arc<Source>>, Diagnostic> {
    let Some((_, built_in)) = AUTOMATIC.iter().find(|(own, _)| *own == name) else { return Ok(None) };
    let own = replacement(&context.job, name)?.inspect(|own| context.note_input(name, &own.text));
    Ok(own.or_else(|| Some(Arc::new(Source { path: format!("(built in) {name}").into(), text: (*built_in).into() }))))
}

/// What goes before every template, so that none needs an import.
fn prelude(context: &Context) -> String {
    let import =
        |(name, names): (&str, &str)| format!("#import {}{names}\n", string(&context.job.project.built_in(name)));
    MODULES.map(import).concat()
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
            figures::draw(
                plot,
                spec,
                &subject.study,
                &Setting {
                    words: &lookup,
                    library: &library,
                    maths_in_text: context.job.report.maths_in_text,
                    is_opaque: context.job.archival == Some(Archival::OneB),
                },
            )
        })
        .collect();
    let mut alone = Vec::new();
    for (index, ((id, (spec, _)), drawing)) in subject.figures.iter().zip(drawings).enumerate() {
        let [drawing_path, caption_path] = context.figure_paths(subject, index);
        context.notes().descriptions.insert(drawing_path.clone(), plain(&drawing.description));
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
            stem: fragment_name(subject, &slug(id)),
            tree: standalone(context, tree, &drawing_path),
        });
    }
    alone
}

fn standalone(context: &Context, whole: &Tree, drawing: &str) -> Tree {
    let (project, words) = (&context.job.project, &context.words);
    let rules = project.built_in("language.typ");
    let mut tree = whole.only(&[drawing, &rules, &project.built_in("figure.typ")]);
    let main = [
        format!("#import {}: language", string(&rules)),
        "#set page(width: auto, height: auto, margin: 3pt)".into(),
        "#set text(font: \"New Computer Modern\", size: 11pt)".into(),
        format!("#show: language.with({}, {})", string(&words.code), words.format()),
        format!("#include {}\n", string(drawing)),
    ];
    tree.add(MAIN, main.join("\n"));
    tree
}
