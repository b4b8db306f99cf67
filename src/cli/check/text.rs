//! A study's findings as text for a terminal.

use super::Checked;
use crate::claims::Entry;
use crate::claims::explain::coefficients;
use crate::claims::explain::{explain, point, short};
use crate::cli::output;
use crate::evaluate::NextGeneration;
use crate::expr::print::{Notation, number};
use crate::study::Verdict;

pub(super) fn study(checked: &Checked, overrides: &[String]) -> String {
    if checked.entries.is_empty() && checked.generations.is_empty() {
        return String::new();
    }
    let mut text = format!("{}\n", checked.file.id);
    text.extend(checked.generations.iter().map(generation));
    let width = checked.entries.iter().map(|entry| entry.finding.id.chars().count()).max().unwrap_or(0);
    for entry in &checked.entries {
        text += &format!("  {:9}  {:width$}  {}\n", entry.finding.standing().word(), entry.finding.id, account(entry));
        for found in &entry.finding.coefficients {
            let (name, value) = (&found.parameter, short(found.value));
            text += &format!(
                "  {:9}  {:width$}  at {} with {name} = {value}: {}\n",
                "",
                "",
                found.equilibrium,
                coefficients(&found.invasion)
            );
        }
    }
    text.push('\n');
    let (file, colour) = (checked.file.path.display().to_string(), output::wants_colour(&std::io::stdout()));
    for entry in checked.entries.iter().filter(|entry| entry.differs() || entry.finding.counterexample.is_some()) {
        text += &explain(checked.study, entry, &file, overrides).render(colour);
    }
    text
}

fn account(entry: &Entry) -> String {
    let tally = &entry.finding.tally;
    let mut counts = format!("{} drawn and {} searched, {} met", tally.drawn, tally.searched, tally.met);
    counts.extend((entry.finding.verdict != Verdict::Holds).then(|| format!(", {} decided", tally.decided)));
    counts.extend((tally.too_close > 0).then(|| format!(", {} too close", tally.too_close)));
    let open = tally.met.saturating_sub(tally.decided + tally.too_close);
    counts.extend((open > 0).then(|| format!(", {open} left open")));
    counts
        .extend(tally.smallest_margin.map(|margin| format!(", smallest margin {}", number(margin, 2, Notation::Text))));
    match entry.finding.verdict {
        _ if entry.finding.proof.is_some() || tally.drawn + tally.searched <= 1 || !entry.finding.absent.is_empty() => {
            entry.grounds()
        }
        Verdict::Holds => format!("on {} samples ({counts})", tally.decided),
        Verdict::Vacuous => counts,
        Verdict::Undecided => format!("{} ({counts})", entry.grounds()),
        Verdict::Refuted => entry.grounds(),
    }
}

fn generation(found: &NextGeneration) -> String {
    let matrix = |rows: &[Vec<f64>]| rows.iter().map(|row| point(row)).collect::<Vec<_>>().join(", ");
    let (radius, compartments) = (found.radius.map_or("undefined".into(), short), found.compartments.join(", "));
    let (births, losses) = (matrix(&found.births), matrix(&found.losses));
    format!("  at {}, over {compartments}: F = ({births}), V = ({losses}), R0 = {radius}\n", found.equilibrium)
}
