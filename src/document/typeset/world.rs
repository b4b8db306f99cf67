//! All that Typst can see: the tree, the project's files, local packages, fonts and a fixed date.

use std::collections::{BTreeMap, HashMap};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex};

use rayon::prelude::*;
use typst::diag::{FileError, FileResult};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::LazyHash;
use typst::{Library, LibraryExt};

use super::packages;
use crate::diagnostic::{Diagnostic, Failure};
use crate::document::project::Project;
use crate::document::tree::{MAIN, Tree};
use crate::study::decode;
use crate::sync::held;

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
static FONTS: LazyLock<Vec<Font>> =
    LazyLock::new(|| typst_assets::fonts().flat_map(|data| Font::iter(Bytes::new(data))).collect());

/// Files that Typst parses as UTF-8, and that a user may have saved otherwise.
const TEXT_FILES: [&str; 5] = ["typ", "bib", "yml", "yaml", "csv"];

pub struct World<'a> {
    pub tree: &'a Tree,
    pub project: &'a Project,
    main: FileId,
    fonts: Vec<Font>,
    book: LazyHash<FontBook>,
    sources: Mutex<HashMap<FileId, FileResult<Source>>>,
    files: Mutex<HashMap<FileId, FileResult<Bytes>>>,
    asked_for_date: AtomicBool,
}

fn file_id(path: &str) -> Result<FileId, Diagnostic> {
    let path = VirtualPath::new(path).map_err(|error| Diagnostic::error(error.to_string()))?;
    Ok(RootedPath::new(VirtualRoot::Project, path).intern())
}

impl<'a> World<'a> {
    pub fn new(tree: &'a Tree, project: &'a Project) -> Result<Self, Failure> {
        let mut fonts = FONTS.clone();
        for path in tree.fonts.iter().map(|path| project.on_disk(path)) {
            let own = project.files.read(&path).into_iter().flat_map(|data| Font::iter(Bytes::new(data)));
            let known = fonts.len();
            fonts.extend(own);
            if fonts.len() == known {
                return Err(Diagnostic::error(format!("{} is not a TrueType or OpenType font", path.display())).into());
            }
        }
        Ok(Self {
            tree,
            project,
            main: file_id(MAIN)?,
            book: LazyHash::new(FontBook::from_fonts(&fonts)),
            fonts,
            sources: Mutex::default(),
            files: Mutex::default(),
            asked_for_date: AtomicBool::new(false),
        })
    }

    /// Parses the tree's sources on all cores. Typst would take them one after the other.
    pub fn parse_ahead(&self) {
        let sources = self.tree.files.iter().filter(|(path, _)| path.ends_with(".typ"));
        let ids: Vec<FileId> = sources.filter_map(|(path, _)| file_id(path).ok()).collect();
        let parsed: Vec<_> = ids.into_par_iter().map(|id| (id, self.parse(id))).collect();
        held(&self.sources).extend(parsed);
    }

    fn parse(&self, id: FileId) -> FileResult<Source> {
        Ok(Source::new(id, decode(&typst::World::file(self, id)?).map_err(|_| FileError::InvalidUtf8)?))
    }

    /// What has been read from the project's folders.
    pub fn project_files(&self) -> BTreeMap<String, Vec<u8>> {
        let files = held(&self.files);
        let own = files.iter().filter(|(id, _)| *id.root() == VirtualRoot::Project);
        let read = own.filter_map(|(id, bytes)| Some((id.vpath().get_with_slash(), bytes.as_ref().ok()?)));
        read.filter(|(path, _)| !self.tree.files.contains_key(*path))
            .map(|(path, bytes)| (path.into(), bytes.to_vec()))
            .collect()
    }

    pub fn missing_date(&self) -> Option<Diagnostic> {
        (self.tree.date.is_none() && self.asked_for_date.load(Ordering::Relaxed)).then(|| {
            Diagnostic::warning("a template asks for today's date, and gets 1 January 1970")
                .hint("set `date = \"2026-06-30\"` in report.toml, or SOURCE_DATE_EPOCH; the clock is never read")
        })
    }

    fn read(&self, id: FileId) -> FileResult<Bytes> {
        let path = id.vpath();
        let (files, location) = match id.root() {
            VirtualRoot::Project => match self.tree.files.get(path.get_with_slash()) {
                Some(text) => return Ok(Bytes::from_string(text.clone())),
                None => (&self.project.files, self.project.on_disk(path.get_with_slash())),
            },
            VirtualRoot::Package(package) => {
                let folder = packages::folder(package, &*self.project.packages)?;
                (&self.project.packages, path.realize(&folder).map_err(FileError::Realize)?)
            }
        };
        let refuse = |reason: String| FileError::Other(Some(format!("{}: {reason}", location.display()).into()));
        let bytes = files.read(&location).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => FileError::NotFound(location.clone()),
            _ => refuse(error.to_string()),
        })?;
        if path.extension().is_some_and(|extension| TEXT_FILES.contains(&extension)) {
            return decode(&bytes).map(Bytes::from_string).map_err(refuse);
        }
        Ok(Bytes::new(bytes))
    }
}

impl typst::World for World<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        self.main
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        held(&self.sources).entry(id).or_insert_with(|| self.parse(id)).clone()
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        held(&self.files).entry(id).or_insert_with(|| self.read(id)).clone()
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _offset: Option<Duration>) -> Option<Datetime> {
        self.asked_for_date.store(true, Ordering::Relaxed);
        self.tree.date.map_or(Datetime::from_ymd(1970, 1, 1), |date| date.typst())
    }
}
