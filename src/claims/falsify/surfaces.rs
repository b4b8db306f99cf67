//! Points on the surfaces of folds, branch points and Hopf points in the ranges of the parameters.
//!
//! A second pair of equilibria or a cycle may live only in a thin region, but that region ends on such a surface. It
//! is thinnest where the coefficient of the normal form changes sign, so those places are sought too.

use super::space::Space;
use crate::analysis::bifurcation::{Constraint, Surface, SurfacePoint};
use crate::analysis::cache::ResultCache;
use crate::evaluate::ParameterSet;
use crate::model::Model;
use crate::random::Random;
use std::sync::OnceLock;

/// How many parameter sets give starts, in a model of up to five states.
const SETS: usize = 48;
/// A surface gets no more starts after this many points, or after this many starts that all failed.
const POINTS: usize = 12;
const FAILURES: usize = 20;
/// Larger models are left to the samples.
const MAX_STATES: usize = 16;
/// How often a change of sign is walked towards, and for how many steps at most.
const WALKS: usize = 4;
const WALK_STEPS: usize = 60;
/// A walk ends after this many steps in a row that gain nothing.
const PATIENCE: usize = 12;
const BISECTIONS: usize = 8;

/// Relative, in the parameters: how far beside a surface a claim is tried. A region thinner than the least is missed.
pub const DISTANCES: [f64; 4] = [2e-2, 1e-3, 3e-5, 1e-6];

/// The points found on one surface.
pub struct SurfaceSample {
    pub surface: Surface,
    /// Each with the coefficient of its normal form, if that has a sign.
    pub points: Vec<(SurfacePoint, Option<f64>)>,
    /// For each point, the parameter sets beside it, which the claims of a study share.
    pub beside: Vec<[OnceLock<ParameterSet>; 2 * DISTANCES.len()]>,
    /// How many of them were found from the samples. The others are near a change of sign.
    pub drawn: usize,
    starts: usize,
}

/// The models over a space of parameters.
pub struct ParameterFamily<'a> {
    pub space: &'a Space,
    /// The values of the parameters that do not vary.
    pub home: &'a [f64],
    pub model_at: &'a dyn Fn(&[f64]) -> Option<Model>,
}

impl ParameterFamily<'_> {
    fn model(&self, place: &[f64]) -> Option<Model> {
        (self.model_at)(&self.space.at(self.home, place))
    }

    pub fn locate(
        &self,
        surface: &Surface,
        start: &SurfacePoint,
        constraint: Option<Constraint>,
    ) -> Option<SurfacePoint> {
        surface.locate(start, &|place| self.model(place), constraint, self.space.has_signs())
    }

    fn examine(&self, surface: &Surface, start: &SurfacePoint) -> Option<(SurfacePoint, Option<f64>)> {
        let point = self.locate(surface, start, None)?;
        let coefficient = surface.coefficient(&self.model(&point.place)?, &point.state);
        Some((point, coefficient))
    }

    /// `visit` hands the results for the set of a number to its second argument, with that set's values.
    pub fn sample_surfaces(
        &self,
        states: usize,
        random: &mut Random,
        visit: impl Fn(usize, &mut dyn FnMut(&[f64], &ResultCache)),
    ) -> Vec<SurfaceSample> {
        let mut samples: Vec<SurfaceSample> = Vec::new();
        let count = if states > MAX_STATES { 0 } else { SETS.min(25 * SETS / (states * states)) };
        for index in 0..count {
            visit(index, &mut |values, results| {
                for state in results.equilibria().isolated().take(16).filter(|_| !results.model.is_forced()) {
                    for surface in Surface::all_from(&results.model, state) {
                        let known = samples.iter().position(|sample| sample.surface == surface).unwrap_or_else(|| {
                            samples.push(SurfaceSample {
                                surface,
                                points: Vec::new(),
                                beside: Vec::new(),
                                drawn: 0,
                                starts: 0,
                            });
                            samples.len() - 1
                        });
                        self.start_from(
                            &mut samples[known],
                            SurfacePoint { state: state.clone(), place: self.space.place(values) },
                        );
                    }
                }
            });
        }
        samples.retain(|sample| !sample.points.is_empty());
        for sample in &mut samples {
            self.seek_changes(sample, random);
            sample.beside.resize_with(sample.points.len(), Default::default);
        }
        samples
    }

    fn start_from(&self, sample: &mut SurfaceSample, start: SurfacePoint) {
        if sample.drawn < POINTS && (sample.starts < FAILURES || sample.drawn > 0) {
            sample.points.extend(self.examine(&sample.surface, &start));
            (sample.starts, sample.drawn) = (sample.starts + 1, sample.points.len());
        }
    }

    /// From several points, lowers the size of the coefficient until it changes sign, and closes in on that place.
    fn seek_changes(&self, sample: &mut SurfaceSample, random: &mut Random) {
        let mut signed: Vec<(SurfacePoint, f64)> =
            sample.points.iter().filter_map(|(point, sign)| Some((point.clone(), (*sign)?))).collect();
        signed.sort_by(|a, b| a.1.abs().total_cmp(&b.1.abs()));
        let starts = [0, 1, signed.len() / 2, signed.len().saturating_sub(1)].into_iter().take(WALKS.min(signed.len()));
        for start in starts.map(|index| signed[index].clone()) {
            let Some(mut ends) = self.walk_to_change(&sample.surface, start, random) else { continue };
            sample.points.push((ends[1].0.clone(), Some(ends[1].1)));
            for step in 0..BISECTIONS {
                let mean = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| 0.5 * (a + b)).collect();
                let [(a, _), (b, _)] = &ends;
                let middle = SurfacePoint { state: mean(&a.state, &b.state), place: mean(&a.place, &b.place) };
                let Some((point, Some(coefficient))) = self.examine(&sample.surface, &middle) else { break };
                let end = usize::from(coefficient * ends[0].1 < 0.0);
                ends[end] = (point, coefficient);
                if step % 3 == 1 {
                    sample.points.extend(ends.iter().map(|(point, coefficient)| (point.clone(), Some(*coefficient))));
                }
            }
        }
    }

    /// A (1+1) evolution strategy on the surface. It gives the last two points, whose coefficients differ in sign.
    fn walk_to_change(
        &self,
        surface: &Surface,
        mut best: (SurfacePoint, f64),
        random: &mut Random,
    ) -> Option<[(SurfacePoint, f64); 2]> {
        let mut idle = 0;
        for _ in 0..WALK_STEPS {
            let mut values = self.space.at(self.home, &best.0.place);
            self.space.nudge(&mut values, random.log_between(0.08, 0.5), random);
            match self.examine(surface, &SurfacePoint { state: best.0.state.clone(), place: self.space.place(&values) })
            {
                Some((point, Some(new))) if new * best.1 < 0.0 => return Some([best, (point, new)]),
                Some((point, Some(new))) if new.abs() < 0.999 * best.1.abs() => (best, idle) = ((point, new), 0),
                _ if idle == PATIENCE => return None,
                _ => idle += 1,
            }
        }
        None
    }
}
