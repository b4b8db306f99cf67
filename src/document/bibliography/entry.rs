//! One entry, rewritten so that Typst reads it and prints what BibTeX would.

use indexmap::IndexMap;

use super::database::{Entry, Field};
use super::dates;
use super::macros::Macros;
use super::text::{Text, verbatim};
use crate::diagnostic::Diagnostic;

/// The fields that a citation style can print, by what they may hold.
const NAMES: &str = "author editor editora editorb editorc bookauthor translator holder annotator commentator afterword
    foreword introduction";
const RICH: &str =
    "title shorttitle maintitle booktitle journal journaltitle issuetitle eventtitle series publisher school
    institution organization howpublished note addendum annotation annote abstract address location venue type";
const PLAIN: &str =
    "editortype editoratype editorbtype editorctype edition volume volumes number issue chapter pages pagetotal
    version isbn issn isan ismn iswc eprinttype archiveprefix language langid";
const VERBATIM: &str = "url doi eprint";
const DATES: &str = "date urldate eventdate";
/// Few styles print these, so their faults are not worth a word.
const RARELY_PRINTED: &str = "abstract annotation annote addendum note language langid";

/// The last author of a list that ends in `and others`. Its first character tells it from a style's own "et al.".
pub const OTHERS: &str = "\u{2060}et al.";

fn is_among(names: &str, name: &str) -> bool {
    names.split_ascii_whitespace().any(|other| other == name)
}

pub struct Rewriter<'a> {
    pub macros: &'a Macros,
    /// Gives a number to stand for a year such as "in press".
    pub stand_in: &'a mut dyn FnMut(&str) -> Option<u32>,
}

impl Rewriter<'_> {
    /// Adds to the entry's remarks.
    pub fn rewrite(&mut self, entry: &mut Entry) -> String {
        let mut fields: IndexMap<&str, String> = IndexMap::new();
        let (mut remarks, mut links) = (Vec::new(), Vec::new());
        for (name, Field { value, place }) in &entry.fields {
            if is_among(VERBATIM, name) {
                fields.insert(name, verbatim(value));
            } else if is_among(DATES, name) {
                fields.extend(dates::iso(&Text::new(value).plain(), None, None).map(|date| (name.as_str(), date)));
            } else if [NAMES, RICH, PLAIN].iter().any(|names| is_among(names, name)) {
                let text = Text::new(&self.macros.expand(value));
                if let Some(unknown) = text.unknown.first().filter(|_| !is_among(RARELY_PRINTED, name)) {
                    let warning =
                        Diagnostic::warning(format!("`{unknown}` is not understood, and may not print as meant"));
                    remarks.push(warning.at(place).hint("type the characters themselves, or define it in a @preamble"));
                }
                let plain = text.plain();
                let link = text.links.first().cloned().or_else(|| is_address(&plain).then(|| verbatim(value)));
                let link = link.filter(|_| is_among("howpublished note", name));
                // An address alone is printed as the entry's, and not a second time.
                if link.is_none() || plain.contains(' ') && !plain.contains(link.as_deref().unwrap_or_default()) {
                    fields.insert(
                        name,
                        if is_among(PLAIN, name) {
                            plain.replace(['\\', '{', '}', '$'], "")
                        } else {
                            text.biblatex(is_among(RICH, name))
                        },
                    );
                }
                links.extend(link);
            }
        }
        fields.retain(|_, value| !value.is_empty());
        if !fields.contains_key("date") {
            fields.extend(self.date(entry, &mut remarks).map(|date| ("date", date)));
        }
        let kind = complete(&entry.kind, &mut fields, links);
        let written = keep_readable(kind, entry, fields, &mut remarks);
        entry.remarks.extend(remarks);
        written
    }

    fn date(&mut self, entry: &Entry, remarks: &mut Vec<Diagnostic>) -> Option<String> {
        let plain =
            |name: &str| entry.fields.get(name).map(|field| Text::new(&self.macros.expand(&field.value)).plain());
        let name = ["year", "date"].into_iter().find(|name| entry.fields.contains_key(*name))?;
        let year = plain(name).filter(|year| !year.is_empty())?;
        let date = dates::iso(&year, plain("month").as_deref(), plain("day").as_deref());
        let date = date.or_else(|| (self.stand_in)(&year).map(|number| number.to_string()));
        if date.is_none() {
            let warning = Diagnostic::warning(format!("`{year}` is no year, and is left out"));
            remarks
                .push(warning.at(&entry.fields[name].place).hint("list this file under `bibliography` in report.toml"));
        }
        date
    }
}

fn is_address(text: &str) -> bool {
    ["http://", "https://", "ftp://", "www."].iter().any(|start| text.starts_with(start)) && !text.contains(' ')
}

/// Moves what BibTeX prints to the fields that citation styles print, and gives the entry's kind.
fn complete<'a>(kind: &'a str, fields: &mut IndexMap<&str, String>, links: Vec<String>) -> &'a str {
    let sources = if kind == "unpublished" {
        &["howpublished", "note"][..]
    } else {
        &["school", "institution", "howpublished", "organization"]
    };
    if let Some(source) =
        sources.iter().find(|name| fields.contains_key(**name)).filter(|_| !fields.contains_key("publisher"))
    {
        let publisher = fields.shift_remove(*source).unwrap_or_default();
        // A list of publishers is split at "and".
        fields.insert("publisher", publisher.replace(" and ", " {and} "));
    }
    // Otherwise nothing of it might be printed.
    if let Some(note) = fields.get("note").filter(|_| !fields.contains_key("title") && kind == "misc").cloned() {
        fields.insert("title", note);
    }
    if let Some(link) = fields.get("url").cloned().or(links.into_iter().next()) {
        fields.insert("url", if link.contains(':') { link } else { format!("https://{link}") });
    }
    if let Some(doi) = fields.get_mut("doi") {
        doi.drain(..doi.find("10.").unwrap_or(0));
    }
    for (_, names) in fields.iter_mut().filter(|(name, _)| is_among(NAMES, name)) {
        *names = names.replace(" AND ", " and ").replace(" And ", " and ");
        if let Some(named) = names.strip_suffix(" and others") {
            *names = format!("{named} and {{{OTHERS}}}");
        }
    }
    match kind {
        "webpage" => "online",
        _ if kind.is_empty() || !kind.chars().all(|letter| letter.is_ascii_alphabetic()) => "misc",
        _ => kind,
    }
}

/// The entry as text, less any field that Typst would refuse.
fn keep_readable(
    kind: &str,
    entry: &Entry,
    mut fields: IndexMap<&str, String>,
    remarks: &mut Vec<Diagnostic>,
) -> String {
    let line = |(name, value): (&&str, &String)| format!("  {name} = {{{value}}},\n");
    let whole = |lines: String| format!("@{kind}{{{},\n{lines}}}\n", entry.key);
    let is_read = |text: &str| hayagriva::io::from_biblatex_str(text).is_ok();
    let written = whole(fields.iter().map(line).collect());
    if is_read(&written) {
        return written;
    }
    fields.retain(|name, value| {
        let is_kept = is_read(&whole(line((name, value))));
        if !is_kept {
            let place = entry.fields.get(*name).map_or(&entry.place, |field| &field.place);
            remarks.push(Diagnostic::warning(format!("this `{name}` cannot be read, and is left out")).at(place));
        }
        is_kept
    });
    Some(whole(fields.iter().map(line).collect())).filter(|written| is_read(written)).unwrap_or_default()
}
