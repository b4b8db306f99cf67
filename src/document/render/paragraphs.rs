//! Puts a mark on the paragraph in which a value is printed.

use std::ops::Range;

use indexmap::IndexSet;
use typst::syntax::{LinkedNode, Side, SyntaxKind};

use crate::diagnostic::Place;
use crate::document::tree::{Origin, Traced};

const PASSAGE: &str = "nullcline-marks.passage";

/// Each of the `doubts` is the position of an origin, and a cause. `mark` gives the call that marks a passage for it.
pub fn mark_paragraphs<T: Eq + std::hash::Hash>(
    traced: Traced,
    doubts: Vec<(usize, T)>,
    mark: impl Fn(&T, &Place) -> Option<String>,
) -> Traced {
    if doubts.is_empty() {
        return traced;
    }
    let (root, mut done, mut insertions) = (typst::syntax::parse(&traced.text), IndexSet::new(), Vec::new());
    for (origin, cause) in &doubts {
        let Origin { output, place, .. } = &traced.origins[*origin];
        let Some((bytes, is_whole)) = paragraph(&LinkedNode::new(&root), output.start) else { continue };
        if let Some(call) = done.insert((bytes.start, cause)).then(|| mark(cause, place)).flatten() {
            insertions.push((bytes.start, format!("{call}{}", if is_whole { "[" } else { "; " })));
            insertions.extend(is_whole.then(|| (bytes.end, "];".to_owned())));
        }
    }
    insertions.sort_by_key(|(at, _)| std::cmp::Reverse(*at));
    insertions.into_iter().fold(traced, |traced, (at, text)| traced.with_inserted(at, &text))
}

/// The bytes of the innermost paragraph round one byte, and whether they mean the same inside brackets. None if it is
/// in a passage or a caption that is marked already.
fn paragraph(root: &LinkedNode, at: usize) -> Option<(Range<usize>, bool)> {
    let mut ancestors = std::iter::successors(root.leaf_at(at, Side::After), |node| node.parent().cloned());
    if ancestors.clone().any(|node| is_marked(&node)) {
        return None;
    }
    let own = ancestors.find(|node| node.parent().is_some_and(holds_paragraphs))?;
    let siblings: Vec<LinkedNode> = own.parent()?.children().collect();
    let is_end = |node: &LinkedNode| matches!(node.kind(), SyntaxKind::Parbreak | SyntaxKind::Heading);
    let first = siblings[..own.index()].iter().rposition(is_end).map_or(0, |end| end + 1);
    let mut nodes: &[LinkedNode] = siblings[first..].split(is_end).next()?;
    // A label belongs to what stands before it.
    while let [space, rest @ ..] = nodes
        && matches!(space.kind(), SyntaxKind::Space | SyntaxKind::Label)
    {
        nodes = rest;
    }
    let has_scope = |node: &LinkedNode| node.kind().is_stmt() || node.kind() == SyntaxKind::LineComment;
    let depth = nodes.iter().filter(|node| node.kind() == SyntaxKind::Text).try_fold(0usize, |depth, node| {
        (depth + node.full_text().matches('[').count()).checked_sub(node.full_text().matches(']').count())
    });
    Some((nodes.first()?.offset()..nodes.last()?.range().end, depth == Some(0) && !nodes.iter().any(has_scope)))
}

/// Emphasis, and a passage within one paragraph, are parts of the paragraph round them.
fn holds_paragraphs(node: &LinkedNode) -> bool {
    let call = node.parent().and_then(LinkedNode::parent).and_then(LinkedNode::parent);
    let is_passage = call.is_some_and(|call| is_call_of(call, PASSAGE));
    node.kind() == SyntaxKind::Markup
        && !matches!(node.parent_kind(), Some(SyntaxKind::Strong | SyntaxKind::Emph))
        && (!is_passage || node.children().any(|child| child.kind() == SyntaxKind::Parbreak))
}

fn is_call_of(node: &LinkedNode, function: &str) -> bool {
    node.kind() == SyntaxKind::FuncCall && node.children().next().is_some_and(|callee| callee.full_text() == function)
}

/// Whether it is a call of a passage with a reason, or of a figure or table with a marked passage among its options.
fn is_marked(node: &LinkedNode) -> bool {
    let mut options = node.children().flat_map(|part| part.children()).filter(|it| it.kind() == SyntaxKind::Named);
    if is_call_of(node, PASSAGE) {
        return options.next().is_some();
    }
    node.kind() == SyntaxKind::FuncCall && options.any(|option| option.full_text().contains(PASSAGE))
}
