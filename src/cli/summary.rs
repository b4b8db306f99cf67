//! How a build went: for a terminal, a script and a CI job's page.

use serde_json::{Value, json};

use super::check::markdown;
use super::{Status, output};
use crate::build::{Built, Change, ReportBuild};
use crate::claims::{Entry, totals};

pub fn status(outcome: &ReportBuild) -> Status {
    match &outcome.result {
        Err(_) => Status::Failed,
        Ok(built) if built.summary.claims.iter().any(Entry::differs) => Status::VerdictDiffers,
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
    let Ok(Built { pdf, up_to_date, summary, changes, .. }) = &outcome.result else {
        return format!("{}: failed; any earlier outputs are kept\n", outcome.name);
    };
    let state = if *up_to_date { " (up to date)" } else { "" };
    let mut text = format!("{}{state}\n  {}\n", pdf.display(), totals(&summary.claims));
    for entry in summary.claims.iter().filter(|entry| entry.differs()) {
        text += &format!("    {}, {}; {}\n", entry.study, entry.headline(), entry.grounds());
    }
    if !changes.is_empty() && !output::is_quiet() {
        text += "  Changed since the last build:\n";
        text.extend(changes.iter().map(|change| format!("    {}\n", described(change))));
    }
    text
}

fn described(Change { study, subject, before, after }: &Change) -> String {
    format!("{study}, {subject}: {before} -> {after}")
}

pub fn json(outcomes: &[ReportBuild]) -> Value {
    let report = |outcome: &ReportBuild| {
        let built = outcome.result.as_ref().ok();
        json!({
            "name": outcome.name,
            "status": built.map_or("failed", |built| if built.up_to_date { "up-to-date" } else { "built" }),
            "pdf": built.map(|built| built.pdf.display().to_string()),
            "changes": built.map_or(&[][..], |built| &built.changes),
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
            let changes: String =
                built.changes.iter().map(|it| format!("- {}\n", markdown::escape(&described(it)))).collect();
            let heading = if changes.is_empty() { "" } else { "Changed since the last build:\n\n" };
            format!("{}{heading}{changes}\n", markdown::render(&outcome.name, &built.summary.claims))
        }
        Err(failure) => {
            // An indented block is literal, and nothing inside it can end it.
            let errors: String = failure.to_string().split(['\n', '\r']).map(|line| format!("    {line}\n")).collect();
            format!("## {}\n\nThe build failed.\n\n{errors}\n", markdown::escape(&outcome.name))
        }
    };
    outcomes.iter().map(report).collect()
}
