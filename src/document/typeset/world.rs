//! All that Typst can see: an order's files and those that it fetches, fonts and a fixed date.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{LazyLock, Mutex};

use rayon::prelude::*;
use typst::diag::{FileError, FileResult, PackageError};
use typst::foundations::{Bytes, Datetime, Duration};
use typst::syntax::{DiagSpan, FileId, RootedPath, Source, VirtualPath, VirtualRoot};
use typst::text::{Font, FontBook};
use typst::utils::{LazyHash, hash128};
use typst::{Library, LibraryExt, WorldExt};

use super::order::{Fetch, FileName, Order, Unreadable};
use crate::document::date::Date;
use crate::document::tree::MAIN;
use crate::study::decode;
use crate::sync::held;

static LIBRARY: LazyLock<LazyHash<Library>> = LazyLock::new(|| LazyHash::new(Library::default()));
static FONTS: LazyLock<Vec<Font>> =
    LazyLock::new(|| typst_assets::fonts().flat_map(|data| Font::iter(Bytes::new(data))).collect());

pub struct World<'a> {
    fetch: &'a Fetch<'a>,
    date: Option<Date>,
    fonts: Vec<Font>,
    book: LazyHash<FontBook>,
    sources: Mutex<HashMap<FileId, FileResult<Source>>>,
    files: Mutex<HashMap<FileId, FileResult<Bytes>>>,
    pub asked_for_date: AtomicBool,
}

fn file_id(path: &str) -> Option<FileId> {
    Some(RootedPath::new(VirtualRoot::Project, VirtualPath::new(path).ok()?).intern())
}

pub fn file_name(id: FileId) -> FileName {
    let package = if let VirtualRoot::Package(package) = id.root() { Some(package.to_string()) } else { None };
    FileName { package, path: id.vpath().get_with_slash().into() }
}

pub fn is_font(data: &[u8]) -> bool {
    Font::iter(Bytes::new(data.to_vec())).next().is_some()
}

impl<'a> World<'a> {
    pub fn new(order: Order, fetch: &'a Fetch<'a>) -> Self {
        let own = order.fonts.into_iter().flat_map(|data| Font::iter(Bytes::new(data.0)));
        let fonts: Vec<Font> = FONTS.iter().cloned().chain(own).collect();
        let given: Vec<(FileId, String)> =
            order.files.into_iter().filter_map(|(path, text)| Some((file_id(&path)?, text))).collect();
        // Typst would parse them one after the other.
        let sources = given.par_iter().filter(|(id, _)| id.vpath().extension() == Some("typ"));
        let sources = sources.map(|(id, text)| (*id, parse(*id, text.as_bytes()))).collect();
        Self {
            fetch,
            date: order.date,
            book: LazyHash::new(FontBook::from_fonts(&fonts)),
            fonts,
            sources: Mutex::new(sources),
            files: Mutex::new(given.into_iter().map(|(id, text)| (id, Ok(Bytes::from_string(text)))).collect()),
            asked_for_date: AtomicBool::new(false),
        }
    }

    pub fn locate(&self, span: DiagSpan) -> Option<(FileName, Range<usize>)> {
        Some((file_name(span.id()?), self.range(span)?))
    }

    /// A digest of the pictures that were read, if there were any.
    pub fn pictures(&self) -> Option<u128> {
        let is_picture = |id: &FileId| {
            let extension = id.vpath().extension().unwrap_or_default().to_lowercase();
            !["typ", "toml", "txt", "bib", "yml", "yaml", "csl", "csv", "json"].contains(&extension.as_str())
        };
        let files = held(&self.files);
        let pictures = files.iter().filter(|(id, _)| is_picture(id));
        pictures.map(|(id, bytes)| hash128(&(id, bytes.as_ref().ok()))).reduce(u128::wrapping_add)
    }
}

fn parse(id: FileId, bytes: &[u8]) -> FileResult<Source> {
    Ok(Source::new(id, decode(bytes).map_err(|_| FileError::InvalidUtf8)?))
}

impl typst::World for World<'_> {
    fn library(&self) -> &LazyHash<Library> {
        &LIBRARY
    }

    fn book(&self) -> &LazyHash<FontBook> {
        &self.book
    }

    fn main(&self) -> FileId {
        file_id(MAIN).expect("the main file's path is valid")
    }

    fn source(&self, id: FileId) -> FileResult<Source> {
        held(&self.sources).entry(id).or_insert_with(|| parse(id, &self.file(id)?)).clone()
    }

    fn file(&self, id: FileId) -> FileResult<Bytes> {
        let fetch = || match (self.fetch)(&file_name(id)) {
            Ok(bytes) => Ok(Bytes::new(bytes.0)),
            Err(Unreadable::NotFound(path)) => Err(FileError::NotFound(path.into())),
            Err(Unreadable::Package(reason)) => Err(FileError::Package(PackageError::Other(Some(reason.into())))),
            Err(Unreadable::Other(reason)) => Err(FileError::Other(Some(reason.into()))),
        };
        held(&self.files).entry(id).or_insert_with(fetch).clone()
    }

    fn font(&self, index: usize) -> Option<Font> {
        self.fonts.get(index).cloned()
    }

    fn today(&self, _offset: Option<Duration>) -> Option<Datetime> {
        self.asked_for_date.store(true, Ordering::Relaxed);
        self.date.map_or(Datetime::from_ymd(1970, 1, 1), |date| date.typst())
    }
}
