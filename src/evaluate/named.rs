//! Which equilibria a name or a condition picks out.

use std::sync::Arc;

use super::doubt::Doubt;
use super::logic::{Decision, NoValue, both};
use super::parameter_set::Presence;
use super::program::Named;
use super::{Evaluator, Number};
use crate::analysis::cache::KnownEquilibrium;
use crate::analysis::stability::Local;
use crate::expr::{Binary, NodeId, Rounded, Scalar};
use crate::numeric::numbers::values;
use crate::numeric::search::{Evidence, Search};
use crate::numeric::sign::{SLACK, is_tied, relative};
use crate::reason::Reason;
use crate::sync::once;

/// The equilibria that satisfy a condition, and the margin of there being any.
type Fitting = (Vec<Arc<KnownEquilibrium>>, Decision);

impl<'a> Evaluator<'a> {
    pub fn presence(&mut self, name: usize) -> Result<&'a Presence, NoValue> {
        let named = &self.program.named[&name];
        let presence = once(&self.own_set()?.named[name], || {
            let mut inner = Evaluator::new(self.compiled, self.program, self.set);
            let (members, exists) = match inner.locate(named) {
                Ok((members, exists)) => (members, Ok(exists)),
                Err(NoValue::Undefined { margin }) => (Vec::new(), Ok(Decision::new(false, margin - 2.0))),
                Err(unknown) => (Vec::new(), Err(unknown)),
            };
            Presence { exists, members, ties: inner.notes.ties }
        });
        self.notes.ties += presence.ties;
        if named.formula.is_none() && self.set.is_thorough() {
            self.found()?;
        }
        Ok(presence)
    }

    /// The equilibrium that a name stands for.
    pub fn member(&mut self, name: usize) -> Result<&'a KnownEquilibrium, NoValue> {
        let presence = self.presence(name)?;
        let exists = presence.exists.clone()?;
        match (self.chosen.iter().find(|chosen| chosen.0 == name), &presence.members[..]) {
            (_, []) => Err(NoValue::Undefined { margin: exists.margin }),
            (_, [only]) => Ok(only),
            (Some(&(_, index)), members) if index < members.len() => Ok(&members[index]),
            _ => Err(Doubt::Several.into()),
        }
    }

    pub fn local(&self, member: &'a KnownEquilibrium) -> &'a Local {
        member.local(self.model())
    }

    /// All the equilibria, unless some may be missing.
    pub fn found(&mut self) -> Result<&'a [Arc<KnownEquilibrium>], NoValue> {
        let found = self.own_set()?.results.equilibria();
        self.notes.ties += u32::from(found.equilibria.tie.is_some());
        let (members, evidence) = match found.all() {
            Search::Found(members, evidence) => (members, evidence),
            Search::Excluded(evidence) => (&[][..], evidence),
            Search::Open(_) => return Err(Doubt::SearchIncomplete.into()),
        };
        self.rests_on(evidence);
        Ok(members)
    }

    fn fitting(&mut self, condition: Option<NodeId>) -> Result<Fitting, NoValue> {
        let (mut members, mut margin) = (Vec::new(), -3.0_f64);
        for member in self.found()? {
            let fits =
                condition.map_or(Ok(Decision::plainly(true)), |node| self.at(&member.state, |at| at.truth(node)));
            match fits {
                Ok(fits) => {
                    members.extend(fits.value.then(|| member.clone()));
                    margin = margin.max(fits.margin);
                }
                Err(NoValue::Undefined { .. }) => {}
                Err(unknown) => return Err(unknown),
            }
        }
        let any = Decision::new(!members.is_empty(), margin);
        Ok((members, any))
    }

    pub(super) fn count(&mut self, condition: NodeId) -> Number {
        let (members, _) = self.fitting(Some(condition))?;
        if members.iter().any(|member| member.on_continuum) {
            return Err(Doubt::Continuum.into());
        }
        Ok(Rounded::constant(members.len() as f64))
    }

    fn locate(&mut self, named: &Named) -> Result<Fitting, NoValue> {
        if named.formula.is_some() {
            let (state, placed) = self.place(named)?;
            let exists =
                both(Ok(placed), || self.residual(&state).map(|rate| Decision::plainly(rate.found().is_none())))?;
            return Ok((exists.value.then(|| KnownEquilibrium::new(state, false)).into_iter().collect(), exists));
        }
        let (members, any) = self.fitting(named.condition)?;
        let Some(rank) = named.rank else { return Ok((members, any)) };
        let mut best: Option<(f64, Arc<KnownEquilibrium>)> = None;
        for member in members {
            if member.on_continuum {
                return Err(Doubt::Continuum.into());
            }
            let rank = self.at(&member.state, |at| at.number(rank))?.value;
            best = best.filter(|best| best.0 >= rank).or(Some((rank, member)));
        }
        Ok((best.map(|best| best.1).into_iter().collect(), any))
    }

    /// A formula's point, and whether it is in the ranges and fits `where`.
    pub fn place(&mut self, named: &Named) -> Result<(Vec<Rounded>, Decision), NoValue> {
        let (mut state, mut room) = (Vec::new(), 1.0_f64);
        for (&node, &[lo, hi]) in named.formula.iter().flatten().zip(&self.compiled.system().ranges) {
            let mut x = self.number(node)?;
            for (end, inward) in [(lo, 1.0), (hi, -1.0)].into_iter().filter(|(end, _)| end.is_finite()) {
                let offset = Rounded::binary(Binary::Sub, x, Rounded::decimal(end));
                if self.is_zero(offset)? {
                    x = Rounded::new(end, offset.error);
                } else {
                    room = room.min(inward * relative(offset, end.abs()));
                }
            }
            state.push(x);
        }
        let fits = both(Ok(Decision::new(room > 0.0, room)), || {
            named.condition.map_or(Ok(Decision::plainly(true)), |node| self.at(&state, |at| at.truth(node)))
        })?;
        Ok((state, fits))
    }

    /// The first state whose rate is not zero at a point, with that rate.
    pub fn residual(&mut self, state: &[Rounded]) -> Result<Search<(usize, f64)>, NoValue> {
        let (system, ties) = (self.compiled.system(), self.notes.ties);
        let mut doubt = None;
        let times = system.trial_times();
        for (&time, (index, &rate)) in
            times.iter().flat_map(|time| self.program.rates.iter().enumerate().map(move |rate| (time, rate)))
        {
            let point: Vec<Rounded> = state.iter().copied().chain([Rounded::decimal(time)]).collect();
            let rate = self.at(&point, |at| at.number(rate)).or_else(|gap| {
                // 0/0 takes its limit.
                let limit = self.model().field(&values(state), time)[index];
                if limit == 0.0 {
                    Ok(Rounded::constant(0.0))
                } else {
                    limit_with_error(self, state, time, index).ok_or(gap)
                }
            })?;
            if rate.value.abs() > SLACK * SLACK * rate.error {
                return Ok(Search::Found((index, rate.value), Evidence::Intervals));
            }
            doubt = doubt.or((!is_tied(rate)).then_some(Doubt::TooClose));
        }
        self.notes.ties = ties;
        let none =
            if system.is_autonomous() { Search::Excluded(Evidence::Intervals) } else { Search::Open(Reason::FewTimes) };
        doubt.map_or(Ok(none), |doubt| Err(doubt.into()))
    }
}

/// A rate where it has only a limit, with the spread that moving the state in its last digits gives.
fn limit_with_error(evaluator: &Evaluator, state: &[Rounded], time: f64, index: usize) -> Option<Rounded> {
    let rate = |moved: Option<usize>| {
        let shift = |(i, x): (usize, &Rounded)| x.value * if moved == Some(i) { 1.0 + 1e-9 } else { 1.0 };
        evaluator.model().field(&state.iter().enumerate().map(shift).collect::<Vec<_>>(), time)[index]
    };
    let value = rate(None);
    let spread: f64 = (0..state.len()).map(|i| (rate(Some(i)) - value).abs()).sum();
    (value + spread).is_finite().then(|| Rounded::new(value, 1e-3 * spread))
}

impl<'a> Evaluator<'a> {
    /// The equilibria that are known, even if some may be missing. A forced system has none to search for.
    pub fn known_equilibria(&self) -> Vec<&'a KnownEquilibrium> {
        self.set.results.equilibria().members.iter().map(|member| &**member).collect()
    }
}
