//! `attracts`, `permanent` and `cycle`: what orbits do in the long run.

use super::Seen;
use super::starts::{Start, Starts};
use crate::analysis::Effort;
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::analysis::linearise::Stability;
use crate::analysis::stability::{Local, first_lyapunov};
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::{Property, Region};
use crate::evaluate::witness::{OrbitEnd, Witness};
use crate::evaluate::{Depth, Evaluator};
use crate::numeric::numbers::simulated;
use crate::numeric::search::Evidence;

/// Where an orbit ends up.
pub(super) enum Limit<'o> {
    /// One of the equilibria that the search found.
    Known(&'o KnownEquilibrium),
    Other(&'o LimitSet),
}

/// How many further starts a thorough look may spend on closing in on a failure.
const CLIMBS: usize = 60;

fn turns(local: &Local) -> bool {
    local.eigenvalues().is_some_and(|all| all.iter().any(|value| !value.is_real()))
}

pub(super) fn unresolved<T>(why: &str) -> Result<T, NoValue> {
    Err(Doubt::Orbit(why.into()).into())
}

impl<'a> Evaluator<'a> {
    /// Whether the limit of every start passes `test`. An unresolved orbit counts for neither side,
    /// and more than a tenth of them leave the answer open.
    pub(super) fn every_orbit(
        &mut self,
        region: Option<&'a Region>,
        mut test: impl FnMut(&mut Self, Limit) -> Result<Decision, NoValue>,
    ) -> Seen {
        let (mut passes, mut gaps, mut starts) = (Vec::<(f64, Vec<f64>)>::new(), Vec::new(), self.starts(region));
        let mut climber = Starts::new(self, region, &[]);
        let mut climbs = if self.depth == Depth::Thorough && self.start.is_none() { CLIMBS } else { 0 };
        starts.reverse();
        while let Some(start) = starts.pop() {
            match self.follow(&start, region, &mut test) {
                Ok((pass, _)) if pass.value => passes.push((pass.margin, start.point().to_vec())),
                Ok((failure, ending)) => {
                    self.rests_on(if ending == OrbitEnd::Rests {
                        Evidence::SecondMethod
                    } else {
                        Evidence::Simulation
                    });
                    self.notes.screened = false;
                    return Ok((failure, Some(Witness::Orbit { start: start.point().to_vec(), ending })));
                }
                Err(gap) => gaps.push(gap),
            }
            // Where the limit varies with the start, the start that came nearest to failing is varied further.
            while starts.is_empty() && climbs > 0 {
                climbs -= 1;
                let varies =
                    || passes.windows(2).filter(|pair| (pair[0].0 - pair[1].0).abs() > 1e-3).count() * 2 > passes.len();
                let Some(nearest) = passes.iter().min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| varies()) else {
                    break;
                };
                starts.extend(climber.vary(self, &nearest.1));
            }
        }
        self.rests_on(Evidence::Simulation);
        let margin = passes.iter().map(|pass| pass.0).fold(1.0, f64::min);
        match gaps.first() {
            Some(gap) if gaps.len() * 9 > passes.len() => Err(gap.clone()),
            None if passes.is_empty() && self.depth != Depth::Screening => Err(Doubt::NoStart.into()),
            _ => Ok((Decision::new(true, margin), Some(Witness::EveryOrbit { starts: passes.len() }))),
        }
    }

    /// Tests the limit of one start.
    fn follow(
        &mut self,
        start: &Start,
        region: Option<&Region>,
        test: &mut impl FnMut(&mut Self, Limit) -> Result<Decision, NoValue>,
    ) -> Result<(Decision, OrbitEnd), NoValue> {
        let found = self.set.results.equilibria();
        let start = match start {
            Start::Resting(member) => return Ok((test(self, Limit::Known(member))?, OrbitEnd::Rests)),
            Start::Moving(start) => start,
        };
        let mut outcome = self.set.results.limit_set(start, self.set.results.effort);
        if matches!(outcome.fate, Fate::Unresolved { .. }) && self.depth == Depth::Thorough {
            outcome = self.set.results.limit_set(start, Effort::Thorough);
        }
        let ending = self.ending(&outcome.fate)?;
        let known = match &outcome.fate {
            Fate::Equilibrium { state, .. } => found.members.iter().find(|member| member.is_at(state, 1e-9)),
            _ => None,
        };
        let decision = test(self, known.map_or(Limit::Other(&outcome), |member| Limit::Known(member)))?;
        // A pass with no margin may be a tie with zero, which such an equilibrium would be too.
        if (!decision.value || decision.margin == 1.0) && found.may_lie_beyond {
            return unresolved("it may end at an equilibrium too small or too large to compute with");
        }
        // A line or surface that repels sideways is left for a rounding error, which the true orbit does not have.
        if let Some(thin) = region.filter(|region| !decision.value && !region.equalities.is_empty()) {
            let end = simulated(outcome.tail.points.last().unwrap_or(start), 1e-7);
            if !self.in_closure(&end, thin.condition)?.value && self.escape(start, thin).is_none() {
                return unresolved("rounding takes it off the region");
            }
        }
        Ok((decision, ending))
    }

    fn ending(&self, fate: &Fate) -> Result<OrbitEnd, NoValue> {
        // Next to a Hopf point a spiral closes too slowly for a simulation to tell it from a family of closed orbits.
        let has_weak_focus = || {
            let mut locals = self.known_equilibria().into_iter().map(|member| self.local(member));
            locals.any(|local| local.stability != Stability::Neutral && local.margin.abs() < 1e-4 && turns(local))
        };
        Ok(match fate {
            Fate::Unresolved { reason } => return unresolved(reason),
            Fate::Cycle { .. } | Fate::Aperiodic { .. } if has_weak_focus() && !self.has_cycle_like(fate) => {
                return unresolved("it spirals too slowly to tell");
            }
            Fate::Equilibrium { state, .. } => OrbitEnd::Equilibrium { state: state.clone() },
            Fate::Cycle { period, .. } => OrbitEnd::Cycle { period: *period },
            Fate::Heteroclinic => OrbitEnd::Heteroclinic,
            Fate::Unbounded { .. } => OrbitEnd::Unbounded,
            Fate::Aperiodic { .. } => OrbitEnd::Aperiodic,
        })
    }

    /// Whether shooting finds the isolated cycle that a simulation seemed to end on.
    fn has_cycle_like(&self, fate: &Fate) -> bool {
        let Fate::Cycle { period, isolated: true, .. } = fate else { return false };
        let found = &self.set.results.cycles(self.set.results.effort).cycles;
        found.iter().any(|cycle| cycle.stability == Stability::Stable && (cycle.period / period - 1.0).abs() < 1e-3)
    }

    pub(super) fn attracts(&mut self, name: usize, region: Option<&'a Region>) -> Seen {
        let target = self.member(name)?;
        for (total, value) in self.model().conserved() {
            let terms = total.weights.iter().zip(&target.point).map(|(weight, x)| weight * x);
            if (terms.clone().sum::<f64>() - value).abs() > 1e-9 * terms.map(f64::abs).sum::<f64>() {
                return Err(Doubt::Unsupported("the equilibrium has other totals than the initial state".into()).into());
            }
        }
        // An attractor is lost where it loses its stability, so that is where a search should head.
        let local = self.local(target);
        let margin = if local.stability == Stability::Stable { local.margin } else { 1.0 };
        let scales = self.compiled.scales();
        let is_rival = |member: &KnownEquilibrium| region.is_none() && !target.is_at(&member.point, 1e-6);
        let seen = self.every_orbit(region, |_, limit| {
            let state = match limit {
                Limit::Known(member) if target.is_at(&member.point, 1e-9) => return Ok(Decision::new(true, margin)),
                Limit::Known(member) if !target.is_at(&member.point, 1e-6) => return Ok(Decision::plainly(false)),
                Limit::Known(_) => return Err(Doubt::TooClose.into()),
                Limit::Other(LimitSet { fate: Fate::Equilibrium { state, .. }, .. }) => state,
                Limit::Other(_) => return Ok(Decision::plainly(false)),
            };
            let offset = |((x, goal), scale): ((&f64, &f64), &f64)| {
                (x - goal).abs() / if *goal == 0.0 { *scale } else { goal.abs() }
            };
            match state.iter().zip(&target.point).zip(scales).map(offset).fold(0.0, f64::max) {
                0.0..1e-6 => Ok(Decision::new(true, margin)),
                1e-6..1e-3 => Err(Doubt::TooClose.into()),
                _ => Ok(Decision::plainly(false)),
            }
        });
        self.unless_stable(seen?, is_rival)
    }

    /// A stable equilibrium attracts some starts, even if its basin is too small for any that was tried.
    fn unless_stable(
        &self,
        seen: (Decision, Option<Witness>),
        contradicts: impl Fn(&KnownEquilibrium) -> bool,
    ) -> Seen {
        let is_missed =
            |member: &KnownEquilibrium| contradicts(member) && self.local(member).stability == Stability::Stable;
        let is_sampled = self.start.is_none() && self.depth != Depth::Screening;
        if seen.0.value && is_sampled && self.known_equilibria().into_iter().any(is_missed) {
            return Err(Doubt::Suspected("no start fell into the basin of a stable equilibrium".into()).into());
        }
        Ok(seen)
    }

    pub(super) fn permanent(&mut self) -> Seen {
        let equilibria = self.known_equilibria();
        // Permanence is lost where an equilibrium on the boundary gains stability.
        let on_boundary = equilibria.iter().filter(|member| member.point.contains(&0.0));
        let margin = on_boundary.map(|member| self.local(member).margin.abs()).filter(|m| *m > 0.0).fold(1.0, f64::min);
        let seen = self.every_orbit(None, |_, limit| {
            let persists = match limit {
                Limit::Known(member) => !member.point.contains(&0.0),
                Limit::Other(LimitSet { fate: Fate::Heteroclinic | Fate::Unbounded { .. }, .. }) => false,
                Limit::Other(LimitSet { tail, .. }) => {
                    let crosses = tail.low.iter().zip(&tail.high).any(|(low, high)| *low < 0.0 && 0.0 < *high);
                    !crosses && !tail.vanishing.contains(&true)
                }
            };
            Ok(Decision::new(persists, margin))
        });
        self.unless_stable(seen?, |member| member.point.contains(&0.0))
    }

    /// Whether some equilibrium repels in two directions, as it does on one side of a Hopf point.
    pub fn has_repelling_plane(&self) -> bool {
        let repels = |local: &Local| {
            local.eigenvalues().is_some_and(|all| all.iter().filter(|value| value.re > 0.0).count() >= 2)
        };
        // Absent species that invade are no sign of one.
        let counts = |member: &KnownEquilibrium| !member.point.contains(&0.0) || turns(self.local(member));
        self.known_equilibria().into_iter().any(|member| counts(member) && repels(self.local(member)))
    }

    /// Next to a Hopf point, whether it is subcritical, if that can be told.
    pub fn is_subcritical(&self) -> Option<bool> {
        let pairs = self.known_equilibria().into_iter().flat_map(|member| {
            let upper =
                self.local(member).eigenvalues().unwrap_or_default().iter().filter(|value| value.im > value.error);
            upper.map(move |value| (member, value))
        });
        let nearest = pairs.min_by(|a, b| (a.1.re / a.1.im).abs().total_cmp(&(b.1.re / b.1.im).abs()));
        let (member, pair) = nearest.filter(|(_, pair)| pair.re.abs() < 0.1 * pair.im)?;
        let coefficient = first_lyapunov(self.model(), &member.point, pair.im)?;
        Some(coefficient.value > 0.0)
    }

    /// The margin of the least stable equilibrium that turns. Cycles are born where it changes sign.
    fn focus_margin(&self) -> f64 {
        let locals = self.known_equilibria().into_iter().map(|member| self.local(member));
        locals.filter(|local| turns(local)).map(|local| local.margin).fold(1.0, f64::min)
    }

    pub(super) fn cycle(&mut self, stability: Option<Property>) -> Seen {
        let margin = self.focus_margin();
        if self.depth == Depth::Screening {
            self.notes.screened = true;
            return Ok((Decision::new(margin < 0.0, margin), None));
        }
        self.rests_on(Evidence::Simulation);
        let found =
            self.set.results.cycles(if self.depth == Depth::Thorough { Effort::Thorough } else { Effort::Quick });
        let wanted = stability.and_then(Property::stability);
        if let Some(cycle) = found.cycles.iter().find(|cycle| wanted.is_none_or(|wanted| cycle.stability == wanted)) {
            let witness = Witness::Cycle { period: cycle.period, through: cycle.states[0].clone() };
            return Ok((Decision::plainly(true), Some(witness)));
        }
        if let Some((period, through)) = found.simulated.clone().filter(|_| wanted != Some(Stability::Unstable)) {
            return Ok((Decision::plainly(true), Some(Witness::Cycle { period, through })));
        }
        match found.unresolved.first() {
            Some(why) => unresolved(why),
            None if found.cycles.iter().any(|cycle| cycle.stability == Stability::Undecided) => {
                Err(Doubt::Stability("a cycle's multipliers are too near 1".into()).into())
            }
            None => Ok((Decision::new(false, margin), Some(Witness::NoCycle))),
        }
    }
}
