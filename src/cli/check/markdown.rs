//! Verdicts as GitHub's Markdown.

use crate::claims::{Entry, totals};

/// The unexpected verdicts come first, and the rest are folded away.
pub fn render(title: &str, entries: &[Entry]) -> String {
    let mut text = format!("## {}\n\n{}.\n\n", escape(title), totals(entries));
    let (differing, expected): (Vec<&Entry>, Vec<&Entry>) = entries.iter().partition(|entry| entry.differs());
    if !differing.is_empty() {
        text += &table(&differing);
    }
    if !expected.is_empty() {
        text += &format!("<details><summary>As expected</summary>\n\n{}</details>\n\n", table(&expected));
    }
    text
}

fn table(entries: &[&Entry]) -> String {
    let row = |entry: &&Entry| {
        let label = entry.label.clone().unwrap_or_default();
        let cells = [&entry.study, &entry.finding.id, &label, &entry.outcome(), &entry.grounds()];
        format!("| {} |\n", cells.map(|cell| escape(cell)).join(" | "))
    };
    let rows: String = entries.iter().map(row).collect();
    format!("| Study | Claim | Label | Verdict | Grounds |\n|---|---|---|---|---|\n{rows}\n")
}

/// Text for a heading or a table's cell, which prints as typed.
pub fn escape(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        '\n' => "<br>".to_owned(),
        _ if letter.is_control() => " ".to_owned(),
        _ if r"\`*_[]()<>#|&~$!@:".contains(letter) => format!("\\{letter}"),
        _ => letter.to_string(),
    });
    escaped.collect()
}
