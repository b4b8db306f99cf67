//! What the predicates about every orbit share: following many starts to their limits.

use super::Ruling;
use super::escape::escape;
use super::starts::{Start, Starts, first_starts};
use crate::analysis::Effort;
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::limit_set::{Fate, LimitSet};
use crate::analysis::linearise::Stability;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue};
use crate::evaluate::program::Region;
use crate::evaluate::witness::{OrbitEnd, Witness};
use crate::evaluate::{Depth, Evaluator};
use crate::model::Feature;
use crate::numeric::numbers::simulated;
use crate::numeric::search::Evidence;
use crate::numeric::search::Search;
use crate::reason::Reason;

/// A few starts always lie near a separatrix, and do not settle. With this many passes for each they are overlooked, so
/// a failure that only they would show is missed.
const PASSES_PER_UNRESOLVED: usize = 9;
/// After so many unresolved orbits the other starts are given up, so a failure that they would show is left open.
const MAX_UNRESOLVED: usize = 8;

/// Relative. A limit has been refined by Newton's method, so it matches its equilibrium this well. One that does not is
/// judged as a point of its own.
pub const SAME_EQUILIBRIUM: f64 = 1e-9;

/// The relative error allowed to an orbit that should stay on a line or surface. One that ends further off is left
/// unresolved, unless it is seen to leave.
const DRIFT_OFF_REGION: f64 = 1e-7;

/// Round a focus with a smaller margin, a simulated cycle counts only if shooting finds it too. Otherwise the orbit is
/// unresolved; above this margin a slow spiral could pass for a cycle.
const WEAK_FOCUS: f64 = 1e-4;

/// Relative, between a simulated cycle and one found by shooting. A worse match leaves the orbit unresolved.
const SAME_PERIOD: f64 = 1e-3;

/// Where an orbit ends up.
pub enum Limit<'o> {
    /// One of the equilibria that the search found.
    Known(&'o KnownEquilibrium),
    Other(&'o LimitSet),
}

/// How many further starts a thorough look may spend on closing in on a failure.
const CLIMBS: usize = 60;

pub fn unresolved<T>(why: Reason) -> Result<T, NoValue> {
    Err(Doubt::Orbit(why).into())
}

/// Whether the limit of every start passes `test`. An unresolved orbit counts for neither side,
/// and more than a tenth of them leave the answer open.
pub fn every_orbit<'a>(
    evaluator: &mut Evaluator<'a>,
    region: Option<&'a Region>,
    mut test: impl FnMut(&mut Evaluator<'a>, Limit) -> Result<Decision, NoValue>,
) -> Result<Ruling, NoValue> {
    let (mut passes, mut gaps, mut starts) =
        (Vec::<(f64, Vec<f64>)>::new(), Vec::new(), first_starts(evaluator, region));
    let mut climber = Starts::new(evaluator, region, &[]);
    let mut climbs = if evaluator.depth == Depth::Thorough && evaluator.start.is_none() { CLIMBS } else { 0 };
    starts.reverse();
    while let Some(start) = starts.pop() {
        // The claim can no longer hold, and each further orbit would use up all its steps.
        if gaps.len() >= MAX_UNRESOLVED
            && matches!(start, Start::Moving(_))
            && gaps.len() * PASSES_PER_UNRESOLVED > passes.len() + starts.len()
        {
            continue;
        }
        match follow(evaluator, &start, region, &mut test) {
            Ok((pass, _)) if pass.value => passes.push((pass.margin, start.point().to_vec())),
            Ok((failure, ending)) => {
                let evidence = if ending == OrbitEnd::Rests { Evidence::SecondMethod } else { Evidence::Simulation };
                evaluator.notes.screened = false;
                return Ok(
                    Ruling::new(failure, evidence).seeing(Witness::Orbit { start: start.point().to_vec(), ending })
                );
            }
            Err(gap) => gaps.push(gap),
        }
        // Where the limit varies with the start, the start that came nearest to failing is varied further.
        while starts.is_empty() && climbs > 0 {
            climbs = if gaps.len() < MAX_UNRESOLVED { climbs - 1 } else { 0 };
            let varies =
                || passes.windows(2).filter(|pair| (pair[0].0 - pair[1].0).abs() > 1e-3).count() * 2 > passes.len();
            let Some(nearest) = passes.iter().min_by(|a, b| a.0.total_cmp(&b.0)).filter(|_| varies()) else {
                break;
            };
            starts.extend(climber.vary(evaluator, &nearest.1));
        }
    }

    let margin = passes.iter().map(|pass| pass.0).fold(1.0, f64::min);
    match gaps.first() {
        Some(gap) if gaps.len() * PASSES_PER_UNRESOLVED > passes.len() => Err(gap.clone()),
        None if passes.is_empty() && evaluator.depth != Depth::Screening => Err(Doubt::NoStart.into()),
        _ => Ok(Ruling::new(Decision::new(true, margin), Evidence::Simulation)
            .seeing(Witness::EveryOrbit { starts: passes.len() })),
    }
}

/// Tests the limit of one start.
fn follow<'a>(
    evaluator: &mut Evaluator<'a>,
    start: &Start,
    region: Option<&Region>,
    test: &mut impl FnMut(&mut Evaluator<'a>, Limit) -> Result<Decision, NoValue>,
) -> Result<(Decision, OrbitEnd), NoValue> {
    let found = evaluator.set.results.equilibria();
    let start = match start {
        Start::Resting(member) => return Ok((test(evaluator, Limit::Known(member))?, OrbitEnd::Rests)),
        Start::Moving(start) => start,
    };
    let mut outcome = evaluator.set.results.limit_set(start, evaluator.set.results.effort);
    if matches!(outcome.fate, Fate::Unresolved { .. }) && evaluator.depth == Depth::Thorough {
        outcome = evaluator.set.results.limit_set(start, Effort::Thorough);
    }
    let ending = orbit_end(evaluator, &outcome.fate)?;
    let known = match &outcome.fate {
        Fate::Equilibrium { state, .. } => found.members.iter().find(|member| member.is_at(state, SAME_EQUILIBRIUM)),
        _ => None,
    };
    let decision = test(evaluator, known.map_or(Limit::Other(&outcome), |member| Limit::Known(member)))?;
    // A pass with no margin may be a tie with zero, which such an equilibrium would be too.
    if (!decision.value || decision.margin == 1.0) && found.equilibria.may_lie_beyond {
        return unresolved(Reason::RootBeyond);
    }
    // Where every equilibrium is known, an orbit that seems to rest elsewhere is only slow.
    if let (Fate::Equilibrium { state, .. }, None, false) = (&outcome.fate, known, decision.value) {
        let system = &evaluator.model().system;
        let are_all_known = !matches!(found.all(), Search::Open(_)) && !found.equilibria.has_continuum();
        if are_all_known
            && system.in_range(state)
            && !system.has(Feature::Jumps)
            && !found.members.iter().any(|member| member.is_at(state, 1e-6))
        {
            return unresolved(Reason::StopsShort);
        }
    }
    // A line or surface that repels sideways is left for a rounding error, which the true orbit does not have.
    if let Some(thin) = region.filter(|region| !decision.value && !region.equalities.is_empty()) {
        let end = simulated(outcome.tail.points.last().unwrap_or(start), DRIFT_OFF_REGION);
        if !evaluator.in_closure(&end, thin.condition)?.value
            && escape(evaluator, start, thin, &[], 0.0).found().is_none()
        {
            return unresolved(Reason::RoundedOffRegion);
        }
    }
    Ok((decision, ending))
}

fn orbit_end(evaluator: &Evaluator, fate: &Fate) -> Result<OrbitEnd, NoValue> {
    // Next to a Hopf point a spiral closes too slowly for a simulation to tell it from a family of closed orbits.
    let has_weak_focus = || {
        let mut locals = evaluator
            .known_equilibria()
            .into_iter()
            .filter(|member| !member.on_continuum)
            .map(|member| evaluator.outline(member));
        locals.any(|local| local.stability != Stability::Neutral && local.margin.abs() < WEAK_FOCUS && local.turns())
    };
    Ok(match fate {
        Fate::Unresolved { reason } => return unresolved(reason.clone()),
        Fate::Cycle { .. } | Fate::Aperiodic { .. } if has_weak_focus() && !has_cycle_like(evaluator, fate) => {
            return unresolved(Reason::SlowSpiral);
        }
        Fate::Equilibrium { state, .. } => OrbitEnd::Equilibrium { state: state.clone() },
        Fate::Cycle { period, .. } => OrbitEnd::Cycle { period: *period },
        Fate::Heteroclinic => OrbitEnd::Heteroclinic,
        Fate::Unbounded { .. } => OrbitEnd::Unbounded,
        Fate::Aperiodic { .. } => OrbitEnd::Aperiodic,
    })
}

/// Whether shooting finds the isolated cycle that a simulation seemed to end on.
fn has_cycle_like(evaluator: &Evaluator, fate: &Fate) -> bool {
    let Fate::Cycle { period, isolated: true, .. } = fate else { return false };
    let found = &evaluator.set.results.cycles(evaluator.set.results.effort).cycles;
    found.iter().any(|cycle| cycle.stability == Stability::Stable && (cycle.period / period - 1.0).abs() < SAME_PERIOD)
}

/// A stable equilibrium attracts some starts, even if its basin is too small for any that was tried.
pub fn unless_stable(
    evaluator: &Evaluator,
    seen: Ruling,
    contradicts: impl Fn(&KnownEquilibrium) -> bool,
) -> Result<Ruling, NoValue> {
    let is_missed =
        |member: &KnownEquilibrium| contradicts(member) && evaluator.outline(member).stability == Stability::Stable;
    let is_sampled = evaluator.start.is_none() && evaluator.depth != Depth::Screening;
    if seen.decision.value && is_sampled && evaluator.known_equilibria().into_iter().any(is_missed) {
        return Err(Doubt::Suspected(Reason::MissedBasin).into());
    }
    Ok(seen)
}
