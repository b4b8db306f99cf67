//! Finds out on which page each piece of the source is printed.

use std::collections::{BTreeSet, HashMap};

use typst::World as _;
use typst::foundations::Value;
use typst::introspection::{Introspector, MetadataElem};
use typst::layout::{Frame, FrameItem};
use typst::model::Numbering;
use typst::syntax::{Span, SyntaxNode};
use typst_layout::{Page, PagedDocument};

use super::world::{World, file_name};
use crate::document::pages::Pages;

/// The label of what `passage` in `templates/marks.typ` leaves.
const MARKED: &str = "nullcline-marked";

/// What is printed twice, as a caption is, counts where it comes last.
pub fn locate(document: &PagedDocument, world: &World) -> Pages {
    let mut pages = Pages { numbers: document.pages().iter().map(number).collect(), ..Pages::default() };
    let mut printed = HashMap::new();
    document.pages().iter().enumerate().for_each(|(index, page)| note_glyphs(&page.frame, index, &mut printed));
    let files: BTreeSet<_> = printed.keys().filter_map(|span| span.id()).map(|id| id.into_raw()).collect();
    for id in files.into_iter().map(typst::syntax::FileId::from_raw) {
        let (name, mut runs) = (file_name(id), Vec::new());
        if let (None, Ok(source)) = (name.package, world.source(id)) {
            note_runs(source.root(), 0, &printed, &mut runs);
            pages.runs.insert(name.path, runs);
        }
    }
    for element in document.introspector().query_labelled() {
        let page = element.location().and_then(|location| document.introspector().page(location));
        let Some((label, page)) = element.label().zip(page) else { continue };
        match (label.resolve().as_str(), element.to_packed::<MetadataElem>().map(|mark| &mark.value)) {
            (MARKED, Some(Value::Int(number))) => drop(pages.marks.insert(*number, page.get() - 1)),
            (label, _) => drop(pages.labels.insert(label.into(), page.get() - 1)),
        }
    }
    pages
}

fn number(page: &Page) -> String {
    match &page.numbering {
        Some(Numbering::Pattern(pattern)) if let Ok(printed) = pattern.apply(None, &[page.number]) => printed.into(),
        _ => page.number.to_string(),
    }
}

fn note_glyphs(frame: &Frame, page: usize, printed: &mut HashMap<Span, usize>) {
    for (_, item) in frame.items() {
        match item {
            FrameItem::Group(group) => note_glyphs(&group.frame, page, printed),
            FrameItem::Text(text) => {
                printed.extend(text.glyphs.chunk_by(|a, b| a.span.0 == b.span.0).map(|run| (run[0].span.0, page)));
            }
            _ => {}
        }
    }
}

fn note_runs(node: &SyntaxNode, mut offset: usize, printed: &HashMap<Span, usize>, runs: &mut Vec<(usize, usize)>) {
    if let Some(&page) = printed.get(&node.span()) {
        runs.pop_if(|last| last.1 == page);
        runs.push((offset, page));
    }
    for child in node.children() {
        note_runs(child, offset, printed, runs);
        offset += child.len();
    }
}
