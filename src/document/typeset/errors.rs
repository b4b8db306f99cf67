//! Typst's messages, moved to the lines that the user wrote.

use std::sync::Arc;

use typst::diag::SourceDiagnostic;
use typst::syntax::{DiagSpan, VirtualRoot};
use typst::{World as _, WorldExt};

use super::world::World;
use crate::diagnostic::{Diagnostic, Place, Severity, Source};
use crate::study::limits;

pub fn explain(messages: &[SourceDiagnostic], world: &World) -> Vec<Diagnostic> {
    let mut explained: Vec<Diagnostic> = Vec::new();
    for message in messages.iter().take(limits::ERRORS) {
        let severity = match message.severity {
            typst::diag::Severity::Error => Severity::Error,
            typst::diag::Severity::Warning => Severity::Warning,
        };
        // The innermost call that is the user's own says more than a line of a built-in file.
        let mut spans = std::iter::once(message.span).chain(message.trace.iter().map(|point| point.span.into()));
        let place = spans.find_map(|span| own_place(span, world)).or_else(|| plain_place(message.span, world));
        let hints = message.hints.iter().map(|hint| hint.v.to_string()).collect();
        let diagnostic = Diagnostic { severity, message: message.message.to_string(), place, hints };
        if !explained.contains(&diagnostic) {
            explained.push(diagnostic);
        }
    }
    explained
}

fn own_place(span: DiagSpan, world: &World) -> Option<Place> {
    let id = span.id()?;
    let path = id.vpath().get_with_slash();
    match id.root() {
        VirtualRoot::Package(_) => None,
        VirtualRoot::Project if world.tree.files.contains_key(path) => world.tree.origin(path, &world.range(span)?),
        VirtualRoot::Project => plain_place(span, world),
    }
}

fn plain_place(span: DiagSpan, world: &World) -> Option<Place> {
    let id = span.id()?;
    let file = id.vpath().get_with_slash();
    let path = match id.root() {
        VirtualRoot::Package(package) => format!("{package}{file}").into(),
        VirtualRoot::Project if world.tree.files.contains_key(file) => format!("(built in) {}", &file[1..]).into(),
        VirtualRoot::Project => world.project.on_disk(file),
    };
    let text = world.source(id).ok()?.text().into();
    Some(Place { source: Arc::new(Source { path, text }), span: world.range(span)? })
}
