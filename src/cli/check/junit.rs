//! Verdicts as JUnit XML: a suite for each study, and a case for each claim that fails if its verdict is unexpected.

use crate::claims::Entry;

pub const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"nullcline\"";

pub fn render(entries: &[Entry]) -> String {
    let suite = |entries: &[Entry]| {
        let cases: String = entries.iter().map(case).collect();
        format!("  <testsuite name=\"{}\" {}>\n{cases}  </testsuite>\n", escape(&entries[0].study), counts(entries))
    };
    let suites: String = entries.chunk_by(|a, b| a.study == b.study).map(suite).collect();
    format!("{OPENING} {}>\n{suites}</testsuites>\n", counts(entries))
}

fn counts(entries: &[Entry]) -> String {
    let failures = entries.iter().filter(|entry| entry.differs()).count();
    format!("tests=\"{}\" failures=\"{failures}\" errors=\"0\"", entries.len())
}

fn case(entry: &Entry) -> String {
    let label = entry.label.as_ref().map_or_else(String::new, |label| format!("{label}: "));
    let (message, grounds) = (escape(&(label + &entry.outcome())), escape(&entry.grounds()));
    let body = if entry.differs() {
        format!("<failure message=\"{message}\">{grounds}</failure>")
    } else {
        format!("<system-out>{message}; {grounds}</system-out>")
    };
    format!(
        "    <testcase classname=\"{}\" name=\"{}\">{body}</testcase>\n",
        escape(&entry.study),
        escape(&entry.finding.id)
    )
}

fn escape(text: &str) -> String {
    let escaped = text.chars().map(|letter| match letter {
        // A reader would turn white space in an attribute into plain spaces.
        '&' | '<' | '>' | '"' | '\t' | '\n' | '\r' => format!("&#{};", u32::from(letter)),
        // XML has no way to write these.
        '\0'..'\x20' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER.to_string(),
        _ => letter.to_string(),
    });
    escaped.collect()
}
