//! Planes of starts, coloured by where each ends.

use super::data::{Axes, Role, Text};
use super::map::{classified, tinted};
use super::paths::at_shares;
use super::phase::View;
use super::scene::{Scene, Setup};
use crate::analysis::Effort;
use crate::analysis::limit_set::{Attractors, Fate, limit_set};
use crate::diagnostic::Failure;

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Destination {
    Equilibrium(usize),
    /// One that the search did not list, as on a continuum.
    OtherEquilibrium,
    Cycle(usize),
    ClosedOrbit,
    Aperiodic,
    Boundary,
    Unbounded,
}

impl Scene<'_> {
    pub fn basins(&self, setups: &[Setup]) -> Result<Vec<Axes>, Failure> {
        setups.iter().map(|setup| self.basins_axes(setup)).collect()
    }

    fn basins_axes(&self, setup: &Setup) -> Result<Axes, Failure> {
        let curves = self.phase_axes()?;
        let view = View { scene: self, curves: &curves, setup };
        let plane =
            view.plane().ok_or_else(|| self.error("basins need two states on the axes", "make `x` and `y` states"))?;
        let mut chart = self.portrait(&curves, std::slice::from_ref(setup))?;
        let landmarks = self.landmarks(&setup.parameters);
        let states: Vec<Vec<f64>> = landmarks.iter().map(|landmark| landmark.state.clone()).collect();
        let attractors = Attractors::new(&self.compiled.without_counters().at(&setup.parameters), &states);
        let mut periods: Vec<f64> = Vec::new();
        let destination = |shares: [f64; 2]| {
            let start = Some(view.state_at(plane, &at_shares(&chart.axes, &shares)))
                .filter(|start| self.model.system.in_range(start))?;
            Some(match limit_set(&attractors, &start, Effort::Quick).fate {
                Fate::Equilibrium { index, .. } => {
                    index.map_or(Destination::OtherEquilibrium, Destination::Equilibrium)
                }
                Fate::Cycle { isolated: false, .. } => Destination::ClosedOrbit,
                Fate::Cycle { period, .. } => Destination::Cycle(position_of(period, &mut periods)),
                Fate::Aperiodic { .. } => Destination::Aperiodic,
                Fate::Heteroclinic => Destination::Boundary,
                Fate::Unbounded { .. } => Destination::Unbounded,
                Fate::Unresolved { .. } => return None,
            })
        };
        let found = classified(self.costly_mesh(), destination);
        let regions = tinted(&chart.axes, found, Role::Unknown, |destination, mark| {
            mark.meaning_is(match *destination {
                Destination::Equilibrium(index) => {
                    Text::phrase("tends_to", [landmarks[index].text().unwrap_or_else(|| Text::point(&states[index]))])
                }
                Destination::OtherEquilibrium => Text::word("tends_to_other"),
                Destination::Cycle(index) => Text::phrase("tends_to_cycle", [Text::Number(periods[index])]),
                Destination::ClosedOrbit => Text::word("closed_orbit"),
                Destination::Aperiodic => Text::word("aperiodic"),
                Destination::Boundary => Text::word("heteroclinic"),
                Destination::Unbounded => Text::word("unbounded"),
            })
        });
        chart.marks.extend(regions);
        self.with_overlays(chart, &plane.map(Some), setup)
    }
}

/// Cycles are told apart by their periods.
fn position_of(period: f64, periods: &mut Vec<f64>) -> usize {
    periods.iter().position(|known| (known - period).abs() < 0.02 * period).unwrap_or_else(|| {
        periods.push(period);
        periods.len() - 1
    })
}
