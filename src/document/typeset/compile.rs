//! Runs Typst on an order.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Mutex;
use std::sync::atomic::Ordering;

use rayon::prelude::*;
use typst::diag::{Severity, SourceDiagnostic, SourceResult};
use typst::foundations::{NativeElement, StyleChain};
use typst::introspection::Introspector;
use typst::layout::{Frame, FrameItem};
use typst::model::{BibliographyElem, CiteElem};
use typst_layout::PagedDocument;
use typst_pdf::PdfOptions;

use super::chapters;
use super::order::{Blob, Fetch, Message, Order, Outcome, Product, Purpose, Span};
use super::pages;
use super::world::World;
use crate::study::limits;
use crate::sync::held;

/// Typst's memory of layouts outlives this many documents, so that `watch` reuses it and it stays bounded.
const REMEMBERED: usize = 5;

/// Of the last document that had any.
static PICTURES: Mutex<Option<u128>> = Mutex::new(None);

pub fn compile(order: Order, fetch: &Fetch) -> Outcome {
    let purpose = order.purpose;
    let world = World::new(order, fetch);
    let mut compiled = typst::compile::<PagedDocument>(&world);
    // Typst remembers an SVG by its own bytes, and would keep the old version of a picture that it links.
    if world.pictures().is_some_and(|now| held(&PICTURES).replace(now).is_some_and(|before| before != now)) {
        typst::comemo::evict(0);
        compiled = typst::compile(&world);
    }
    let product = compiled.output.and_then(|document| export(&document, purpose, &world));
    if purpose == Purpose::Document {
        typst::comemo::evict(REMEMBERED);
    }
    let warnings = messages(&compiled.warnings, &world);
    product.map(|product| Product { warnings, ..product }).map_err(|errors| messages(&errors, &world))
}

pub fn forget() {
    typst::comemo::evict(0);
    *held(&PICTURES) = None;
}

fn export(document: &PagedDocument, purpose: Purpose, world: &World) -> SourceResult<Product> {
    let pdf = |document: &PagedDocument| {
        typst_pdf::pdf(document, &PdfOptions { tagged: false, ..PdfOptions::default() }).map(Blob)
    };
    let mut missing = BTreeMap::new();
    document.pages().iter().for_each(|page| find_missing(&page.frame, world, &mut missing));
    let product = Product {
        missing: missing.into_iter().collect(),
        cited: cited(document),
        asked_for_date: world.asked_for_date.load(Ordering::Relaxed),
        ..Product::default()
    };
    Ok(match purpose {
        Purpose::Trial => product,
        Purpose::Figure => {
            let svg = typst_svg::svg_merged(document, &Default::default(), Default::default());
            Product { pdf: pdf(document)?, svg, ..product }
        }
        Purpose::Document => {
            let chapter = |(name, part): (String, PagedDocument)| Ok((name, pdf(&part)?));
            let chapters = || chapters::split(document).into_par_iter().map(chapter).collect::<SourceResult<_>>();
            let (whole, chapters) = rayon::join(|| pdf(document), chapters);
            Product { pdf: whole?, chapters: chapters?, pages: pages::locate(document, world), ..product }
        }
    })
}

/// A font's glyph 0 is the box that stands for what it lacks.
fn find_missing(frame: &Frame, world: &World, missing: &mut BTreeMap<String, Option<Span>>) {
    for (_, item) in frame.items() {
        match item {
            FrameItem::Group(group) => find_missing(&group.frame, world, missing),
            FrameItem::Text(text) => {
                for glyph in text.glyphs.iter().filter(|glyph| glyph.id == 0) {
                    let letters = text.text.get(glyph.range()).unwrap_or_default();
                    missing.entry(letters.into()).or_insert_with(|| world.locate(glyph.span.0.into()));
                }
            }
            _ => {}
        }
    }
}

fn cited(document: &PagedDocument) -> Option<BTreeSet<String>> {
    let lists = document.introspector().query(&BibliographyElem::ELEM.select());
    let mut lists = lists.iter().filter_map(|list| list.to_packed::<BibliographyElem>());
    let citations = document.introspector().query(&CiteElem::ELEM.select());
    let keys =
        citations.iter().filter_map(|citation| Some(citation.to_packed::<CiteElem>()?.key.resolve().to_string()));
    (!lists.any(|list| list.full.get(StyleChain::default()))).then(|| keys.collect())
}

fn messages(diagnostics: &[SourceDiagnostic], world: &World) -> Vec<Message> {
    let message = |diagnostic: &SourceDiagnostic| {
        let spans = std::iter::once(diagnostic.span).chain(diagnostic.trace.iter().map(|point| point.span.into()));
        Message {
            is_error: diagnostic.severity == Severity::Error,
            text: diagnostic.message.to_string(),
            hints: diagnostic.hints.iter().map(|hint| hint.v.to_string()).collect(),
            spans: spans.filter_map(|span| world.locate(span)).collect(),
        }
    };
    diagnostics.iter().take(limits::ERRORS).map(message).collect()
}
