//! Tries a claim on both sides of the bifurcations, at shrinking distances.

use super::Origin;
use super::blind::is_open;
use super::surfaces::DISTANCES;
use super::surfaces::{ParameterFamily, SurfaceSample};
use super::{Case, Falsifier, Samples, Stop};
use crate::analysis::Effort;
use crate::analysis::bifurcation::{BifurcationKind, Surface, SurfacePoint};
use crate::evaluate::Evaluator;
use crate::evaluate::ParameterSet;
use crate::evaluate::{Depth, SampleOutcome};
use crate::expr::NodeId;
use crate::expr::predicate::{Concern, Cost};
use crate::numeric::numbers::decimals;
use crate::random::Random;
use crate::sync::once;
use std::sync::OnceLock;

/// Of each surface and each sign of its coefficient: how many drawn points are tried, and how many near a change.
const POINTS: usize = 5;
/// How far inside a threshold of the claim each further point is put, as a margin.
const INSETS: [f64; 4] = [1e-3, 1e-2, 1e-4, 1e-3];
/// The work that a claim may spend on equilibria beside those further points, in rough operations.
const WORK: usize = 10_000_000;
/// A margin that is smaller than this belongs to the surface's own threshold.
const ON_SURFACE: f64 = 1e-6;

/// After this many samples that were left open, no more orbits are followed beside a surface.
const MAX_OPEN: usize = 8;

/// A point to try a claim beside.
struct Visit<'a> {
    values: Vec<f64>,
    /// Seeds the direction in which the surface is crossed.
    number: usize,
    shared: Option<&'a [OnceLock<ParameterSet>]>,
    /// At how many of the distances orbits are followed. Nearer, they would be too slow.
    simulated: usize,
}

impl Falsifier<'_> {
    pub(super) fn try_beside_bifurcations(&mut self, shared: &Samples) -> Result<(), Stop> {
        let searches = self.claim.cost > Cost::Formulas && (!self.claim.program.named.is_empty() || self.counts());
        let is_about =
            [Concern::Local, Concern::EveryOrbit, Concern::Cycles].into_iter().any(|concern| self.is_about(concern));
        if !self.is_general() || !(searches || is_about) {
            return Ok(());
        }
        let own;
        let samples = if self.claim.constraints.is_empty() {
            shared.surfaces(self.compiled)
        } else {
            own = self.own_surfaces();
            &own
        };
        let mut classes = Vec::new();
        for (sample, sign) in
            samples.iter().flat_map(|sample| [Some(true), Some(false), None].map(|sign| (sample, sign)))
        {
            let members =
                (0..sample.points.len()).filter(|&k| sample.points[k].1.map(|coefficient| coefficient > 0.0) == sign);
            let (drawn, near_change): (Vec<usize>, Vec<usize>) = members.partition(|&k| k < sample.drawn);
            for points in [&drawn, &near_change] {
                let mut tried = 0;
                for &number in points {
                    let (values, shared) =
                        (self.space.at(&self.home, &sample.points[number].0.place), Some(&sample.beside[number][..]));
                    let simulated = self.simulated_beside(&sample.surface, tried);
                    tried +=
                        usize::from(tried < POINTS && self.try_sides(&Visit { values, number, shared, simulated })?.0);
                }
            }
            classes.push((sample, [drawn, near_change].concat()));
        }
        // One round for all the surfaces at a time, so that none uses up the work of the others.
        let mut work = 0;
        for (round, inset) in INSETS.into_iter().enumerate() {
            for (sample, members) in &classes {
                let start = members.get(round).filter(|_| work < WORK).map(|&number| &sample.points[number].0);
                if let Some(point) = start.and_then(|start| self.onto_threshold(&sample.surface, start, inset)) {
                    let (values, simulated) =
                        (self.space.at(&self.home, &point.place), self.simulated_beside(&sample.surface, round));
                    work += self.try_sides(&Visit { values, number: round, shared: None, simulated })?.1;
                }
            }
        }
        Ok(())
    }

    /// For the point of a surface that has had `earlier` ones before it.
    fn simulated_beside(&self, surface: &Surface, earlier: usize) -> usize {
        match surface.kind {
            BifurcationKind::Hopf if self.is_about(Concern::Cycles) && earlier < 3 => 3,
            _ => usize::from(self.simulates() && earlier == 0),
        }
    }

    /// Whether the hypothesis was met, and the work that it took.
    fn try_sides(&mut self, visit: &Visit) -> Result<(bool, usize), Stop> {
        let (mut is_met, mut work, setting) = (false, 0, self.seen[0].0.setting.clone());
        for (index, distance) in DISTANCES.into_iter().enumerate() {
            let depth =
                if index < visit.simulated && self.open_beside < MAX_OPEN { Depth::Normal } else { Depth::Screening };
            let sides = self.space.either_side(
                &visit.values,
                distance,
                &mut Random::new(self.options.seed.wrapping_add(visit.number as u64), "sides"),
            );
            let mut is_too_near = false;
            for (side, values) in sides.into_iter().enumerate() {
                let (case, own) = (Case { values, setting: setting.clone() }, OnceLock::new());
                let cell =
                    visit.shared.filter(|_| self.thresholds.is_empty()).map_or(&own, |cells| &cells[2 * index + side]);
                if cell.get().is_none() {
                    let Ok(set) = self.parameter_set(&case.values, Effort::Quick) else { continue };
                    once(cell, || set);
                }
                let set = cell.get().expect("it was just filled");
                let trial = self
                    .claim
                    .attempt(&mut self.claim.evaluator(self.compiled, set, &setting, depth), &setting.state_sample);
                let outcome = self.record(&case, trial, depth, Origin::Searched)?;
                is_met |= !matches!(outcome, SampleOutcome::Outside(_));
                is_too_near |= is_open(&outcome) && self.claim.cost > Cost::Formulas;
                self.open_beside += usize::from(is_open(&outcome));
                work += own.get().map_or(0, |set| set.results.work());
            }
            if is_too_near || (index == 1 && !is_met && visit.shared.is_some()) || work > WORK {
                break;
            }
        }
        Ok((is_met, work))
    }

    fn with_family<T>(&self, body: impl FnOnce(&ParameterFamily) -> T) -> T {
        let model_at = |values: &[f64]| match self.claim.constraints.is_empty() {
            true => Some(self.compiled.without_counters().at(values)),
            false => {
                self.claim.constrain(self.compiled, decimals(values), Effort::Quick).ok().map(|set| set.results.model)
            }
        };
        body(&ParameterFamily { space: &self.space, home: &self.home, model_at: &model_at })
    }

    /// A `let` changes the family, so its surfaces are not those that the other claims share.
    fn own_surfaces(&self) -> Vec<SurfaceSample> {
        let met: Vec<&Case> = self
            .seen
            .iter()
            .filter(|seen| !matches!(seen.1, SampleOutcome::Outside(_)))
            .map(|seen| &seen.0)
            .take(12)
            .collect();
        self.with_family(|family| {
            family.sample_surfaces(
                self.compiled.system().dimension(),
                &mut Random::new(self.options.seed, "surfaces"),
                |index, take| {
                    if let Some(case) = met.get(index)
                        && let Ok(set) = self.claim.constrain(self.compiled, decimals(&case.values), Effort::Quick)
                    {
                        take(&case.values, &set.results);
                    }
                },
            )
        })
    }

    /// Moves along a surface into the hypothesis, or else to one of the claim's thresholds. A theorem that is slightly
    /// wrong fails where the two meet.
    fn onto_threshold(&mut self, surface: &Surface, start: &SurfacePoint, inset: f64) -> Option<SurfacePoint> {
        let program = &self.claim.program;
        let parts = |condition: Option<NodeId>| -> Vec<NodeId> {
            let conjuncts = condition.into_iter().flat_map(|condition| program.conjuncts(condition));
            conjuncts.filter(|part| !program.varies[part.index()] && !program.expensive[part.index()]).collect()
        };
        let (given, iff) = (parts(self.claim.given.as_ref().map(|given| given.condition)), parts(self.claim.iff));
        let (mut point, choice) = (None::<SurfacePoint>, self.random.below(1 << 20));
        for _ in 0..3 {
            let from = point.as_ref().unwrap_or(start);
            let margins = |parts: &[NodeId]| -> Vec<(NodeId, f64)> {
                let all = parts.iter().filter_map(|&part| Some((part, self.margin_at(part, &from.place)?)));
                all.filter(|(_, margin)| margin.abs() > ON_SURFACE && margin.abs() < 1.0).collect()
            };
            let own = margins(&given);
            let part = match own.iter().filter(|part| part.1 < 0.0).min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some(unmet) => unmet.0,
                None if point.is_some() => break,
                None => {
                    let all = [own, margins(&iff)].concat();
                    all.get((choice / 2).checked_rem(all.len())?)?.0
                }
            };
            // Either side of an `iff` may be the wrong one.
            let goal = if given.contains(&part) || choice.is_multiple_of(2) { inset } else { -inset };
            let margin = |place: &[f64]| {
                self.margin_at(part, place).map(|margin| libm::atanh(margin.clamp(-1.0, 1.0) * (1.0 - 1e-9)) - goal)
            };
            point = Some(self.with_family(|family| family.locate(surface, from, Some(&margin)))?);
        }
        point
    }

    fn margin_at(&self, condition: NodeId, place: &[f64]) -> Option<f64> {
        let set =
            self.claim.constrain(self.compiled, decimals(&self.space.at(&self.home, place)), Effort::Quick).ok()?;
        let mut evaluator = Evaluator::new(self.compiled, &self.claim.program, &set);
        let truth = evaluator.truth(condition).ok()?;
        // A tie has a margin that says nothing, and is the very threshold.
        Some(if evaluator.notes.ties > 0 && truth.margin.abs() == 1.0 { 0.0 } else { truth.margin })
    }
}
