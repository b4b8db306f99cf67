//! From Typst source to PDF and SVG.

mod chapters;
mod errors;
mod packages;
mod world;

use std::collections::BTreeMap;
use std::sync::Once;

use rayon::prelude::*;
use typst_layout::PagedDocument;
use typst_pdf::PdfOptions;

use super::project::Project;
use super::tree::{MAIN, Tree};
use crate::diagnostic::{Diagnostic, Failure};
pub use packages::package_folders;
use world::World;

/// Typst's memory of layouts outlives this many documents, so that `watch` reuses it and it stays bounded.
const REMEMBERED: usize = 5;

pub struct Typeset {
    pub pdf: Vec<u8>,
    /// Each chapter's name, which is safe as a file's stem, and its own PDF.
    pub chapters: Vec<(String, Vec<u8>)>,
    /// The project's files that Typst read. With those of the tree, they are all that plain Typst needs.
    pub read: BTreeMap<String, Vec<u8>>,
    pub warnings: Vec<Diagnostic>,
}

/// A figure on a page of its own size.
pub struct Standalone {
    pub pdf: Vec<u8>,
    pub svg: String,
}

pub fn typeset(tree: &Tree, project: &Project) -> Result<Typeset, Failure> {
    let world = World::new(tree, project)?;
    world.parse_ahead();
    let (document, warnings) = compile(&world)?;
    let chapter = |(name, part): (String, PagedDocument)| Ok((name, export(&part, &world)?));
    let (pdf, chapters) = rayon::join(
        || export(&document, &world),
        || chapters::split(&document).into_par_iter().map(chapter).collect::<Result<_, Failure>>(),
    );
    typst::comemo::evict(REMEMBERED);
    Ok(Typeset { pdf: pdf?, chapters: chapters?, read: world.project_files(), warnings })
}

pub fn typeset_figure(tree: &Tree, project: &Project) -> Result<Standalone, Failure> {
    let world = World::new(tree, project)?;
    let (document, _) = compile(&world)?;
    let svg = typst_svg::svg_merged(&document, &Default::default(), Default::default());
    Ok(Standalone { pdf: export(&document, &world)?, svg })
}

/// Has another core load what Typst needs for any bibliography, which would otherwise hold up the layout.
pub fn prepare_bibliography(project: Project) {
    static BEGUN: Once = Once::new();
    let source = "@a #bibliography(bytes(\"a: { type: misc, title: A }\"))";
    let tree = Tree { files: [(MAIN.into(), source.into())].into(), ..Tree::default() };
    BEGUN.call_once(|| rayon::spawn(move || drop(World::new(&tree, &project).map(|world| compile(&world)))));
}

/// Frees what Typst remembers of earlier documents.
pub fn forget_layouts() {
    typst::comemo::evict(0);
}

fn compile(world: &World) -> Result<(PagedDocument, Vec<Diagnostic>), Failure> {
    let compiled = typst::compile::<PagedDocument>(world);
    let document = compiled.output.map_err(|errors| Failure(errors::explain(&errors, world)))?;
    let mut warnings = errors::explain(&compiled.warnings, world);
    warnings.extend(world.missing_date());
    Ok((document, warnings))
}

fn export(document: &PagedDocument, world: &World) -> Result<Vec<u8>, Failure> {
    let options = PdfOptions { tagged: false, ..PdfOptions::default() };
    typst_pdf::pdf(document, &options).map_err(|errors| Failure(errors::explain(&errors, world)))
}
