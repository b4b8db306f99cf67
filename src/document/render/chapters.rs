//! The chapters in order, with their numbers and the names of their files.

use std::collections::BTreeSet;

use super::engine::{Engine, whole};
use super::{AUTOMATIC, automatic, prelude, run};
use crate::diagnostic::Diagnostic;
use crate::document::context::{Context, slug};
use crate::document::markup::{Markup, named, optional, string};
use crate::document::summary;
use crate::document::tree::{Traced, Tree};
use crate::study::Chapter;

/// Adds each chapter to the tree, and gives its entry for `chapter` in `templates/parts.typ`.
pub fn add(context: &Context, engine: &Engine, tree: &mut Tree, errors: &mut Vec<Diagnostic>) -> Vec<String> {
    let mut chapters: Vec<&Chapter> = context.job.report.chapters.iter().collect();
    chapters.sort_by_key(|chapter| chapter.appendix);
    let mut book = Book { context, tree, entries: Vec::new(), names: BTreeSet::new(), last: [0; 2] };
    for chapter in chapters {
        match text(context, engine, chapter) {
            Ok((name, path, text)) => book.push(chapter, &name, path, text),
            Err(error) => errors.push(error),
        }
    }
    if let Some(text) = summary::appendix(context) {
        book.push(&Chapter { appendix: true, ..Chapter::default() }, "claims", None, text.typst.into());
    }
    book.entries
}

/// A chapter's name, the path of its template and its Typst.
fn text(context: &Context, engine: &Engine, chapter: &Chapter) -> Result<(String, Option<String>, Traced), Diagnostic> {
    let study = chapter.studies.first().map(String::as_str);
    let heading = |title: &str| format!("= {}\n\n", Markup::text(title).typst);
    if let Some(file) = &chapter.template {
        let (path, text) = run(context, engine, file, study)?;
        let name = file.path.file_stem().unwrap_or_default().to_string_lossy().into();
        return Ok((name, Some(path), text.after(&chapter.title.as_deref().map(heading).unwrap_or_default())));
    }
    let source = automatic(context, AUTOMATIC[0].0)?.expect("it is built in");
    let subject = study.and_then(|name| context.subject(name));
    let title = chapter.title.clone().or(subject.map(|subject| context.title(subject)));
    let text = engine.render(&source.text, &whole(&source), &[("study", study)])?;
    Ok((study.unwrap_or_default().into(), None, text.after(&title.as_deref().map(heading).unwrap_or_default())))
}

struct Book<'a> {
    context: &'a Context,
    tree: &'a mut Tree,
    entries: Vec<String>,
    /// In lower case, since some file systems do not tell the cases apart.
    names: BTreeSet<String>,
    /// The latest number of a chapter, and of an appendix.
    last: [usize; 2],
}

impl Book<'_> {
    fn push(&mut self, chapter: &Chapter, name: &str, path: Option<String>, text: Traced) {
        let name = self.fresh(&slug(name));
        let generated = self.context.job.project.built_in(&format!("chapters/{name}.typ"));
        // A template keeps its folder, so that its relative paths do, even when two chapters use it.
        let path = path.map_or(generated, |path| {
            if self.tree.files.contains_key(&path) { format!("{path}.{name}.typ") } else { path }
        });
        self.tree.add(&path, text.after(&prelude(self.context)));
        let last = &mut self.last[usize::from(chapter.appendix)];
        if !chapter.unnumbered {
            *last = chapter.number.unwrap_or(*last + 1);
        }
        let prefix =
            (*last > 0).then(|| format!("numbering(\"{}\", {last})", if chapter.appendix { "A" } else { "1" }));
        self.entries.push(named([
            ("name", string(&name)),
            ("path", string(&path)),
            ("number", optional((!chapter.unnumbered).then(|| last.to_string()))),
            ("prefix", optional(prefix)),
            ("appendix", chapter.appendix.to_string()),
        ]));
    }

    fn fresh(&mut self, stem: &str) -> String {
        let candidates = (1..).map(|n| if n == 1 { stem.to_string() } else { format!("{stem}-{n}") });
        let mut free = candidates.filter(|name| !["", "bibliography", "imprint"].contains(&name.as_str()));
        free.find(|name| self.names.insert(name.to_lowercase())).unwrap_or_default()
    }
}
