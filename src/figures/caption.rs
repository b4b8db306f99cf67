//! The caption of a figure whose author gave none.

use super::letter;
use super::text::{Writer, escaped};
use crate::results::plots::{Axes, Plot, Role, Text};
use crate::study::{FigureKind, FigureSpec, KindTrait, PanelSpec, Study};

/// A scenario that sets more parameters than this is only named.
const MAX_VALUES: usize = 4;

/// What the panels show, and at which values.
pub fn caption(plot: &Plot, spec: &FigureSpec, study: &Study, writer: &Writer) -> String {
    let subjects = plot.panels.iter().map(|chart| subject(chart, &spec.panels[chart.panel], study, writer));
    let subjects: Vec<(usize, String)> = subjects.enumerate().collect();
    let lettered = |run: &[(usize, String)]| match (&run[0], run[run.len() - 1].0) {
        ((_, subject), _) if run.len() == subjects.len() => subject.clone(),
        ((first, subject), last) if *first == last => format!("{subject} ({})", letter(last)),
        ((first, subject), last) => format!("{subject} ({}–{})", letter(*first), letter(last)),
    };
    let runs = subjects.chunk_by(|a, b| a.1 == b.1).map(lettered);
    let shown = runs.reduce(|a, b| writer.phrase("both", &[a, b])).unwrap_or_default();
    let sentence = with_values(shown, spec, study, writer);
    let mut letters = sentence.chars();
    let sentence: String =
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect();
    let has_starts = |chart: &Axes| chart.marks.iter().any(|mark| mark.role == Role::Start(0));
    if plot.panels.iter().any(has_starts) { format!("{sentence} {}", writer.word("caption.starts")) } else { sentence }
}

fn subject(chart: &Axes, panel: &PanelSpec, study: &Study, writer: &Writer) -> String {
    match (panel.kind, study.states.len()) {
        (FigureKind::Phase, 1) if panel.axes[1].of.is_empty() => writer.word("caption.phase_line"),
        (FigureKind::Phase, states) if (1..states).contains(&chart.axes.len()) => {
            let bare = |title: &Text| match title {
                Text::Labelled(_, inner) if let Text::Quantity(name) = &**inner => Text::Formula(name.clone()),
                _ => title.clone(),
            };
            let axes = Text::List(chart.axes.iter().map(|axis| bare(&axis.title)).collect());
            writer.phrase("caption.projection", &[writer.markup(&axes)])
        }
        (kind, _) => writer.word(&format!("caption.{}", kind.name().replace('-', "_"))),
    }
}

/// Names the scenario if all cases have the same, and its values unless the figure changes some.
fn with_values(shown: String, spec: &FigureSpec, study: &Study, writer: &Writer) -> String {
    let mut cases = spec.panels.iter().flat_map(|panel| &panel.cases);
    let is_fixed = |panel: &PanelSpec| panel.kind.has(KindTrait::KeepsValues);
    let keeps_values = spec.panels.iter().all(is_fixed) && cases.clone().all(|case| case.set.is_empty());
    let Some(first) = cases.next().filter(|first| cases.all(|case| case.scenario == first.scenario)) else {
        return shown;
    };
    let Some((name, scenario)) = first.scenario.as_ref().and_then(|name| study.scenarios.get_key_value(name)) else {
        let has_values = keeps_values && !study.parameters.is_empty();
        return if has_values { writer.phrase("caption.at_reference", &[shown]) } else { shown };
    };
    // As in the tables, unless it holds maths, which only the document can set.
    let about = scenario.about.as_deref().filter(|about| !about.contains('$'));
    let name = escaped(about.map_or(name, |about| about.trim().trim_end_matches('.')));
    let shown = writer.phrase("caption.in_scenario", &[shown, name]);
    if !keeps_values || !(1..=MAX_VALUES).contains(&scenario.set.len()) {
        return shown;
    }
    let values = scenario.set.iter().map(|(name, value)| Text::Formula(name.clone()).equals(Text::Number(value.float)));
    format!("{shown} ({})", writer.markup(&Text::List(values.collect())))
}
