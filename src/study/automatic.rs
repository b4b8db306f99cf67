//! The figures of a chapter that nobody wrote.

use indexmap::IndexMap;

use super::figure::kinds::FigureKind;
use super::figure::{AxisSpec, Case, FigureSpec, Look, PanelSpec, Split};
use super::model::Study;

/// A study with more scenarios than this has its first ones drawn.
const MAX_SCENARIOS: usize = 12;

impl Study {
    /// Whether theorems are derived for it: if it asks for that, or else if it states none and has no chapter of its own.
    pub fn is_derived(&self, has_automatic_chapter: bool) -> bool {
        self.derive.unwrap_or(has_automatic_chapter && self.claims.is_empty() && self.equilibria.is_empty())
    }

    /// A time series and a portrait for each scenario, and for the file's own values if no scenario has them.
    pub fn automatic_figures(&self) -> IndexMap<String, FigureSpec> {
        let named = || self.scenarios.keys().take(MAX_SCENARIOS);
        let own = named().all(|name| self.values(Some(name)) != self.values(None)).then_some(None);
        let scenarios = own.into_iter().chain(named().map(Some));
        let is_forced = self.states.len() == 1 && self.model().is_ok_and(|model| !model.system.is_autonomous());
        let mut figures = IndexMap::new();
        for scenario in scenarios {
            let id = |stem: &str| scenario.map_or(stem.to_owned(), |name| format!("{stem}-{name}"));
            let [series, phase] =
                [FigureKind::Series, FigureKind::Phase].map(|kind| self.automatic_panel(kind, scenario));
            if is_forced {
                figures.insert(id("series"), figure(vec![series]));
            } else if self.states.len() <= 3 {
                figures.insert(id("dynamics"), figure(vec![series, phase]));
            } else {
                figures.insert(id("series"), figure(vec![series]));
                figures.insert(id("phase"), figure(vec![phase]));
            }
        }
        figures
    }

    fn automatic_panel(&self, kind: FigureKind, scenario: Option<&String>) -> PanelSpec {
        let in_space = kind == FigureKind::Phase && self.states.len() == 3;
        let split = if self.states.len() <= 3 { Split::UnlikeCurves } else { Split::Curves };
        PanelSpec {
            kind,
            cases: vec![Case { scenario: scenario.cloned(), ..Case::default() }],
            axes: vec![AxisSpec::default(); if in_space { 3 } else { 2 }],
            split: Some(split).filter(|_| kind == FigureKind::Series),
            place: scenario.and_then(|name| self.scenarios[name].place.clone()),
            ..PanelSpec::default()
        }
    }
}

fn figure(panels: Vec<PanelSpec>) -> FigureSpec {
    FigureSpec { panels, looks: vec![Look::default()], ..FigureSpec::default() }
}
