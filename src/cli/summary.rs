//! How a build went: for a terminal, a script and a CI job's page.

use serde_json::{Value, json};

use super::check::markdown;
use super::{Status, output};
use crate::build::{Built, Change, ReportBuild, in_order};
use crate::claims::{Entry, totals};
use crate::document::Topic;

/// Of the printed values that changed, so many are listed and the rest counted.
const MAX_VALUES: usize = 12;
/// Characters of one value.
const MAX_LENGTH: usize = 90;

pub fn status(outcome: &ReportBuild) -> Status {
    match &outcome.result {
        Err(_) => Status::Failed,
        Ok(built) if built.summary.claims.iter().any(Entry::differs) => Status::VerdictDiffers,
        Ok(built) if !built.summary.marked.is_empty() => Status::VerdictDiffers,
        Ok(_) => Status::Success,
    }
}

pub fn explanation(outcome: &ReportBuild) -> String {
    match &outcome.result {
        Ok(Built { up_to_date: true, .. }) => format!("{}: nothing changed\n", outcome.name),
        _ => outcome.ran.iter().map(|task| format!("{} {}: {}\n", task.kind.name(), task.name, task.reason)).collect(),
    }
}

pub fn text(outcomes: &[ReportBuild]) -> String {
    let shown = outcomes.iter().filter(|outcome| !output::is_quiet() || status(outcome) != Status::Success);
    shown.map(report).collect()
}

fn report(outcome: &ReportBuild) -> String {
    let Ok(built @ Built { pdf, up_to_date, summary, .. }) = &outcome.result else {
        return format!("{}: failed; any earlier outputs are kept\n", outcome.name);
    };
    let state = if *up_to_date { " (up to date)" } else { "" };
    let mut text = format!("{}{state}\n  {}\n", pdf.display(), totals(&summary.claims));
    for entry in summary.claims.iter().filter(|entry| entry.differs()) {
        text += &format!("    {}, {}; {}\n", entry.study, entry.headline(), entry.grounds());
    }
    for (heading, lines) in sections(built).into_iter().take(if output::is_quiet() { 1 } else { usize::MAX }) {
        text.extend((!lines.is_empty()).then(|| format!("  {heading}:\n")));
        text.extend(lines.iter().map(|line| format!("    {line}\n")));
    }
    text
}

/// What is told besides the verdicts, under its headings. The first is told even in a quiet run.
fn sections(Built { summary, changes, overridden, .. }: &Built) -> [(&'static str, Vec<String>); 3] {
    let values = changes.iter().filter(|change| change.kind == Topic::Value).count();
    let (listed, counted) = changes.split_at(changes.len() - values.saturating_sub(MAX_VALUES));
    let rest = (!counted.is_empty()).then(|| {
        let pages = on_pages(&in_order(counted.iter().flat_map(|change| change.pages.clone())));
        format!("and {} more printed values{pages}; --json lists them", counted.len())
    });
    [
        ("Marked as out of date", summary.marked.iter().map(ToString::to_string).collect()),
        ("Changed since the last build", listed.iter().map(described).chain(rest).collect()),
        ("Where a changed value has no effect", overridden.iter().map(ToString::to_string).collect()),
    ]
}

fn described(Change { study, subject, before, after, place, pages, .. }: &Change) -> String {
    // Long values are cut, from a little before where they first differ.
    let alike = before.chars().zip(after.chars()).take_while(|(a, b)| a == b).count();
    let is_long = [before, after].iter().any(|text| text.chars().count() > MAX_LENGTH);
    let skipped = if is_long { alike.saturating_sub(MAX_LENGTH / 4) } else { 0 };
    let [before, after] = [before, after].map(|text| {
        let kept: String = text.chars().skip(skipped).take(MAX_LENGTH).collect();
        let dots = |is_cut: bool| if is_cut { "…" } else { "" };
        format!("{}{kept}{}", dots(skipped > 0), dots(text.chars().count() > skipped + MAX_LENGTH))
    });
    format!("{}, {subject}: {before} -> {after}{}", place.as_ref().unwrap_or(study), on_pages(pages))
}

fn on_pages(pages: &[String]) -> String {
    match pages {
        [] => String::new(),
        [page] => format!(" (p. {page})"),
        _ => format!(" (pp. {})", pages.join(", ")),
    }
}

pub fn json(outcomes: &[ReportBuild]) -> Value {
    let report = |outcome: &ReportBuild| {
        let built = outcome.result.as_ref().ok();
        let changes = built.iter().flat_map(|built| &built.changes);
        let (printed, changes): (Vec<_>, Vec<_>) = changes.partition(|change| change.place.is_some());
        json!({
            "name": outcome.name,
            "status": built.map_or("failed", |built| if built.up_to_date { "up-to-date" } else { "built" }),
            "pdf": built.map(|built| built.pdf.display().to_string()),
            "changes": changes,
            "printed": printed,
            "marked": built.map_or(&[][..], |built| &built.summary.marked),
            "overridden": built.map_or(&[][..], |built| &built.overridden),
            "typed": built.map_or(&[][..], |built| &built.summary.typed),
            "tasks": outcome.ran,
        })
    };
    let claims: Vec<&Entry> =
        outcomes.iter().flat_map(|it| &it.result).flat_map(|built| &built.summary.claims).collect();
    json!({ "reports": outcomes.iter().map(report).collect::<Vec<_>>(), "claims": claims })
}

pub fn markdown(outcomes: &[ReportBuild]) -> String {
    let report = |outcome: &ReportBuild| match &outcome.result {
        Ok(built) => {
            let section = |(heading, lines): (&str, Vec<String>)| {
                let items: String = lines.iter().map(|line| format!("- {}\n", markdown::escape(line))).collect();
                (!items.is_empty()).then(|| format!("{heading}:\n\n{items}\n"))
            };
            let sections: String = sections(built).into_iter().filter_map(section).collect();
            markdown::render(&outcome.name, &built.summary.claims) + &sections
        }
        Err(failure) => {
            // An indented block is literal, and nothing inside it can end it.
            let errors: String = failure.to_string().split(['\n', '\r']).map(|line| format!("    {line}\n")).collect();
            format!("## {}\n\nThe build failed.\n\n{errors}\n", markdown::escape(&outcome.name))
        }
    };
    outcomes.iter().map(report).collect()
}
