//! Curves of bifurcations in a plane of two parameters.

use super::bifurcation::{kind_name, sweep};
use super::data::{Axis, BLACK, Mark, Role, Text};
use super::scene::{Scene, Setup};
use crate::analysis::bifurcation::{Criticality, Curve, bifurcation_curves};
use crate::diagnostic::Failure;
use crate::study::FigureKind;

impl Scene<'_> {
    pub fn bifurcation_curves(
        &self,
        parameters: [usize; 2],
        axes: &[Axis],
        setup: &Setup,
    ) -> Result<Vec<Mark>, Failure> {
        let found = bifurcation_curves(
            &self.compiled.without_counters().at(&setup.parameters),
            [0, 1].map(|axis| sweep(parameters[axis], &axes[axis])),
        );
        Ok(found
            .map_err(|why| self.error(why, "try other ranges for `x` and `y`"))?
            .curves
            .iter()
            .flat_map(|curve| curve_marks(curve, self.spec.kind == FigureKind::Map))
            .collect())
    }
}

/// A Hopf curve is cut where its criticality changes. Over colours, all are black.
fn curve_marks(curve: &Curve, over_colours: bool) -> Vec<Mark> {
    let mut marks: Vec<Mark> = Vec::new();
    let mut criticality = curve.points.iter().find_map(|point| point.criticality);
    for pair in curve.points.windows(2) {
        criticality = pair[0].criticality.or(criticality);
        let (index, word) = kind_name(curve.kind, criticality);
        let style = if criticality == Some(Criticality::Sub) { 3 } else { index };
        let role = Role::Curve { colour: if over_colours { BLACK } else { style }, dash: style };
        let [from, to] = [&pair[0], &pair[1]].map(|point| [point.values[0], point.values[1], 0.0]);
        match marks.last_mut().filter(|mark| mark.role == role) {
            Some(mark) => mark.paths[0].push(to),
            None => marks.push(Mark::new(role, vec![vec![from, to]]).meaning_is(Text::word(word))),
        }
    }
    marks
}
