//! On which page each piece of the source is printed.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use serde::{Deserialize, Serialize};
use typst::World as _;
use typst::foundations::Value;
use typst::introspection::{Introspector, MetadataElem};
use typst::layout::{Frame, FrameItem};
use typst::model::Numbering;
use typst::syntax::{Span, SyntaxNode};
use typst_layout::{Page, PagedDocument};

use super::world::{World, file_name};

/// The label of what `passage` in `templates/marks.typ` leaves.
const MARKED: &str = "nullcline-marked";

/// A page is known here by its position, and to the reader by its printed number.
#[derive(Default, Serialize, Deserialize)]
pub struct Pages {
    numbers: Vec<String>,
    /// For each file, the bytes at which printed text starts on another page than the text before.
    turns: BTreeMap<String, Vec<(usize, usize)>>,
    labels: BTreeMap<String, usize>,
    marks: BTreeMap<i64, usize>,
}

impl Pages {
    /// What is printed twice, as a caption is, counts where it comes last.
    pub(super) fn new(document: &PagedDocument, world: &World) -> Self {
        let mut pages = Self { numbers: document.pages().iter().map(number).collect(), ..Self::default() };
        let mut printed = HashMap::new();
        document.pages().iter().enumerate().for_each(|(index, page)| note_glyphs(&page.frame, index, &mut printed));
        let files: BTreeSet<_> = printed.keys().filter_map(|span| span.id()).map(|id| id.into_raw()).collect();
        for id in files.into_iter().map(typst::syntax::FileId::from_raw) {
            let (name, mut turns) = (file_name(id), Vec::new());
            if let (None, Ok(source)) = (name.package, world.source(id)) {
                note_turns(source.root(), 0, &printed, &mut turns);
                pages.turns.insert(name.path, turns);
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

    pub fn of_bytes(&self, path: &str, bytes: Range<usize>) -> Option<&str> {
        let turns = self.turns.get(path)?;
        let next = turns.partition_point(|(at, _)| *at < bytes.start);
        // A helper's own call stands before the first text that it prints.
        let own = turns.get(next).filter(|(at, _)| *at < bytes.end.min(bytes.start + 16));
        self.number(own.or(turns.get(next.saturating_sub(1)))?.1)
    }

    pub fn of_label(&self, label: &str) -> Option<&str> {
        self.number(*self.labels.get(label)?)
    }

    pub fn of_mark(&self, number: usize) -> Option<&str> {
        self.number(*self.marks.get(&i64::try_from(number).ok()?)?)
    }

    fn number(&self, page: usize) -> Option<&str> {
        self.numbers.get(page).map(String::as_str)
    }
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

fn note_turns(node: &SyntaxNode, mut offset: usize, printed: &HashMap<Span, usize>, turns: &mut Vec<(usize, usize)>) {
    if let Some(&page) = printed.get(&node.span()).filter(|page| turns.last().is_none_or(|last| last.1 != **page)) {
        turns.push((offset, page));
    }
    for child in node.children() {
        note_turns(child, offset, printed, turns);
        offset += child.len();
    }
}
