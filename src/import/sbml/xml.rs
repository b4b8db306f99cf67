//! Reading the elements and attributes of an SBML document.

use std::sync::Arc;

use roxmltree::{Document, Error};

use crate::diagnostic::{Diagnostic, Place, Source};
use crate::import::limits::check_name;

pub fn parse(source: &Arc<Source>) -> Result<Document<'_>, Diagnostic> {
    // The default options refuse a DTD, and with it every entity that could expand.
    Document::parse(&source.text).map_err(|error| {
        let (message, start) = match error {
            Error::DtdDetected => (
                "SBML has no DOCTYPE, and its entities are not read".to_owned(),
                source.text.find("<!DOCTYPE").unwrap_or(0),
            ),
            _ => (format!("this is not well-formed XML: {error}"), offset(&source.text, error.pos())),
        };
        Diagnostic::error(message).at(&Place { source: source.clone(), span: start..start })
    })
}

fn offset(text: &str, position: roxmltree::TextPos) -> usize {
    let line: usize = text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
    text[line..].char_indices().nth(position.col as usize - 1).map_or(text.len(), |(column, _)| line + column)
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub node: roxmltree::Node<'a, 'a>,
    pub source: &'a Arc<Source>,
}

impl<'a> Element<'a> {
    pub fn tag(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        self.node.children().filter(roxmltree::Node::is_element).map(move |node| Element { node, ..self })
    }

    pub fn child(self, tag: &str) -> Option<Element<'a>> {
        self.children().find(|child| child.tag() == tag)
    }

    /// The members of a `listOf…` child.
    pub fn list(self, tag: &'a str) -> impl Iterator<Item = Element<'a>> {
        let lists = self.children().filter(move |child| child.tag() == tag);
        let namespace = self.node.tag_name().namespace();
        lists.flat_map(Element::children).filter(move |member| {
            member.node.tag_name().namespace() == namespace && !matches!(member.tag(), "notes" | "annotation")
        })
    }

    /// The content of the `math` child. Level 3 version 2 lets either be absent.
    pub fn math(self) -> Option<Element<'a>> {
        self.child("math")?.children().next()
    }

    /// The character data, in the pieces that `<sep/>` divides it into.
    pub fn texts(self) -> Vec<String> {
        let mut pieces = vec![String::new()];
        for child in self.node.children() {
            if child.is_element() {
                pieces.push(String::new());
            } else if let (true, Some(piece)) = (child.is_text(), pieces.last_mut()) {
                piece.push_str(child.text().unwrap_or_default().trim());
            }
        }
        pieces
    }

    pub fn text(self) -> String {
        self.texts().concat()
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let mut own = self.node.attributes().filter(|attribute| attribute.namespace().is_none());
        own.find(|attribute| attribute.name() == name).map(|attribute| attribute.value().trim())
    }

    pub fn required(self, name: &str) -> Result<&'a str, Diagnostic> {
        let value = self.attribute(name).filter(|value| !value.is_empty());
        let value = value.ok_or_else(|| format!("this `{}` has no `{name}`", self.tag()));
        value.and_then(check_name).map_err(|message| self.error(message))
    }

    /// False when absent, which is level 2's default for every flag that we read.
    pub fn flag(self, name: &str) -> Result<bool, Diagnostic> {
        match self.attribute(name) {
            None | Some("false" | "0") => Ok(false),
            Some("true" | "1") => Ok(true),
            Some(other) => Err(self.error(format!("`{name}` must be true or false, not `{other}`"))),
        }
    }

    /// None when absent, `NaN` or infinite: a study has no such values.
    pub fn number(self, name: &str) -> Result<Option<f64>, Diagnostic> {
        let Some(text) = self.attribute(name) else { return Ok(None) };
        let value: f64 = text.parse().map_err(|_| self.error(format!("`{name}` must be a number, not `{text}`")))?;
        Ok(Some(value).filter(|value| value.is_finite()))
    }

    /// The element's name in its opening tag.
    pub fn place(self) -> Place {
        let range = self.node.range();
        let length = self.source.text[range.clone()].find(|c: char| c.is_whitespace() || c == '>' || c == '/');
        Place { source: self.source.clone(), span: range.start..range.start + length.unwrap_or(0) }
    }

    pub fn error(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(&self.place())
    }
}
