//! Finds the line at which Typst ran away, which a process that was stopped cannot tell.
//!
//! The document is tried again with a probe before each piece of the user's code. A probe reads a file with a name of
//! its own when it is evaluated, shown and laid out, so the last such name says how far Typst came.

use std::ops::Range;
use std::sync::Mutex;
use std::time::Duration;

use typst::syntax::{LinkedNode, SyntaxKind, ast};

use super::order::{Blob, Fetch, FileName, Order, Purpose, Span};
use super::worker::{Limits, Worker};
use crate::sync::held;

const FOLDER: &str = "/_probes/";
/// Typst can name 65,535 files in all.
const MOST_PROBES: usize = 20_000;
/// A line that takes this long is taken for the culprit.
const PATIENCE: Duration = Duration::from_secs(5);
/// In points: some 1,200 pages.
const TALLEST: f64 = 1e6;

/// A `height` that is typed as more than a thesis has pages. Typst would fill them too slowly to meet a limit soon.
pub fn vast_height(text: &str) -> Option<Range<usize>> {
    let root = text.contains("height").then(|| typst::syntax::parse(text))?;
    let mut pending = vec![LinkedNode::new(&root)];
    while let Some(node) = pending.pop() {
        pending.extend(node.children());
        let Some(argument) = node.cast::<ast::Named>().filter(|argument| argument.name().as_str() == "height") else {
            continue;
        };
        let ast::Expr::Numeric(length) = argument.expr() else { continue };
        let (size, unit) = length.get();
        let points = match unit {
            ast::Unit::Mm => 72.0 / 25.4,
            ast::Unit::Cm => 72.0 / 2.54,
            ast::Unit::In => 72.0,
            ast::Unit::Em => 11.0,
            _ => 1.0,
        };
        // Nothing else with a height goes on over pages.
        let callee = node.parent().and_then(LinkedNode::prev_sibling);
        if size * points > TALLEST && callee.is_some_and(|callee| callee.leaf_text() == "block") {
            return Some(node.range());
        }
    }
    None
}

/// `is_own` tells the user's code from ours.
pub fn locate(order: &Order, fetch: &Fetch, limits: Limits, is_own: &(dyn Fn(&Span) -> bool + Sync)) -> Option<Span> {
    let (probes, last) = (Mutex::new(Vec::<Span>::new()), Mutex::new(None));
    let probed = |name: &FileName, text: &str| match name.path.ends_with(".typ") {
        true => with_probes(name, text, is_own, &mut held(&probes)),
        false => text.into(),
    };
    let own =
        |(path, text): &(String, String)| (path.clone(), probed(&FileName { package: None, path: path.clone() }, text));
    let trial = Order { purpose: Purpose::Trial, files: order.files.iter().map(own).collect(), ..order.clone() };
    let fetch = |name: &FileName| match name.path.strip_prefix(FOLDER) {
        Some(probe) => {
            *held(&last) = probe.split('.').next().and_then(|number| number.parse::<usize>().ok());
            Ok(Blob::default())
        }
        None => fetch(name)
            .map(|file| str::from_utf8(&file.0).map_or_else(|_| file.clone(), |it| Blob(probed(name, it).into()))),
    };
    // On one thread, the probes come in order.
    Worker::start(limits, 1)?.run(&trial, &fetch, PATIENCE).err()?;
    held(&probes).get((*held(&last))?).cloned()
}

fn with_probes(name: &FileName, text: &str, is_own: &dyn Fn(&Span) -> bool, probes: &mut Vec<Span>) -> String {
    let root = typst::syntax::parse(text);
    let (mut pending, mut probed, mut copied) = (vec![LinkedNode::new(&root)], String::new(), 0);
    while let Some(node) = pending.pop() {
        pending.extend(node.children().rev());
        let is_code = node.kind() == SyntaxKind::Hash && node.parent_kind() == Some(SyntaxKind::Markup);
        let end = match node.kind() {
            _ if is_code => node.next_sibling().map_or(node.range().end, |code| code.range().end),
            SyntaxKind::Equation
                if node.parent_kind() == Some(SyntaxKind::Markup)
                    && node.prev_sibling_kind() != Some(SyntaxKind::Hash) =>
            {
                node.range().end
            }
            _ => continue,
        };
        let span = (name.clone(), node.offset()..end);
        if probes.len() < MOST_PROBES && is_own(&span) {
            let read = |stage: &str| format!("std.read(\"{FOLDER}{}.{stage}\")", probes.len());
            probed += &text[copied..node.offset()];
            let [evaluated, shown, laid_out] = ["evaluated", "shown", "laid-out"].map(read);
            probed += &format!("#{{{evaluated}; context {shown}; std.layout(_ => {laid_out})}};");
            copied = node.offset();
            probes.push(span);
        }
    }
    probed + &text[copied..]
}
