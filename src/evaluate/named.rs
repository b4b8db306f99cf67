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
use crate::numeric::search::Evidence;
use crate::numeric::search::Search;
use crate::numeric::sign::relative;
use crate::sync::once;

/// The equilibria that satisfy a condition.
struct Fitting {
    members: Vec<Arc<KnownEquilibrium>>,
    /// Whether there are any, with a margin.
    any: Decision,
    /// Whether there may be others, which the search did not reach.
    is_open: bool,
}

impl<'a> Evaluator<'a> {
    pub fn presence(&mut self, name: usize) -> Result<&'a Presence, NoValue> {
        let named = &self.program.named[&name];
        let presence = once(&self.own_set()?.named[name], || {
            let mut inner = Evaluator::new(self.compiled, self.program, self.set);
            let (members, exists, is_open) = match inner.locate(named) {
                Ok(Fitting { members, any, is_open }) if any.value || !is_open => (members, Ok(any), is_open),
                Ok(_) => (Vec::new(), Err(Doubt::SearchIncomplete.into()), true),
                Err(NoValue::Undefined { margin }) => (Vec::new(), Ok(Decision::new(false, margin - 2.0)), false),
                Err(unknown) => (Vec::new(), Err(unknown), false),
            };
            Presence {
                exists,
                members,
                is_open,
                has_blurred_roots: inner.notes.has_blurred_roots,
                ties: inner.notes.ties,
            }
        });
        self.notes.ties += presence.ties;
        self.notes.has_blurred_roots |= presence.has_blurred_roots;
        if named.formula.is_none() && self.set.is_thorough() {
            self.found()?;
        }
        Ok(presence)
    }

    /// The equilibrium that a name stands for.
    pub fn member(&mut self, name: usize) -> Result<&'a KnownEquilibrium, NoValue> {
        let presence = self.presence(name)?;
        let exists = presence.exists.clone()?;
        self.notes.may_miss_members |= presence.is_open;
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

    pub fn outline(&self, member: &'a KnownEquilibrium) -> &'a Local {
        member.outline(self.model())
    }

    /// The equilibria that were found, and whether others may be missing.
    fn found(&mut self) -> Result<(&'a [Arc<KnownEquilibrium>], bool), NoValue> {
        let found = self.own_set()?.results.equilibria();
        self.notes.ties += u32::from(found.equilibria.tie.is_some());
        self.notes.has_blurred_roots |= found.equilibria.tie.is_some();
        let (members, evidence) = match found.all() {
            Search::Found(members, evidence) => (members, evidence),
            Search::Excluded(evidence) => (&[][..], evidence),
            // Among roots that are not simple, a search that ran out may have one twice, or one that is only rounding.
            Search::Open(_) if found.equilibria.tie.is_some() => return Err(Doubt::SearchIncomplete.into()),
            Search::Open(_) => (&found.members[..], Evidence::SecondMethod),
        };
        self.rests_on(evidence);
        Ok((members, matches!(found.all(), Search::Open(_))))
    }

    fn fitting(&mut self, condition: Option<NodeId>) -> Result<Fitting, NoValue> {
        let (mut members, mut margin) = (Vec::new(), -3.0_f64);
        let (found, is_open) = self.found()?;
        for member in found {
            let fits =
                condition.map_or(Ok(Decision::plainly(true)), |node| self.at(&member.state, |at| at.truth(node)));
            match fits {
                Ok(fits) => {
                    members.extend(fits.value.then(|| member.clone()));
                    margin = margin.max(fits.margin);
                    self.nearest_to_counting = self.nearest_to_counting.min(fits.margin.abs());
                }
                Err(NoValue::Undefined { .. }) => {}
                Err(unknown) => return Err(unknown),
            }
        }
        let any = Decision::new(!members.is_empty(), margin);
        Ok(Fitting { members, any, is_open })
    }

    pub(super) fn count(&mut self, condition: NodeId) -> Number {
        let (count, is_open) = self.least_count(condition)?;
        if is_open { Err(Doubt::SearchIncomplete.into()) } else { Ok(Rounded::constant(count)) }
    }

    /// How many equilibria were found to satisfy a condition, and whether there may be more.
    pub(super) fn least_count(&mut self, condition: NodeId) -> Result<(f64, bool), NoValue> {
        let Fitting { members, is_open, .. } = self.fitting(Some(condition))?;
        if members.iter().any(|member| member.on_continuum) {
            return Err(Doubt::Continuum.into());
        }
        Ok((members.len() as f64, is_open))
    }

    fn locate(&mut self, named: &Named) -> Result<Fitting, NoValue> {
        if named.formula.is_some() {
            let (state, placed) = self.place(named)?;
            let exists = both(Ok(placed), || self.residual(&state).map(|rate| Decision::plainly(rate.is_none())))?;
            let members = exists.value.then(|| KnownEquilibrium::new(state, false)).into_iter().collect();
            return Ok(Fitting { members, any: exists, is_open: false });
        }
        let Fitting { members, any, is_open } = self.fitting(named.condition)?;
        let Some(rank) = named.rank else { return Ok(Fitting { members, any, is_open }) };
        if is_open {
            return Err(Doubt::SearchIncomplete.into());
        }
        let mut best: Option<(f64, Arc<KnownEquilibrium>)> = None;
        for member in members {
            if member.on_continuum {
                return Err(Doubt::Continuum.into());
            }
            let rank = self.at(&member.state, |at| at.number(rank))?.value;
            best = best.filter(|best| best.0 >= rank).or(Some((rank, member)));
        }
        Ok(Fitting { members: best.map(|best| best.1).into_iter().collect(), any, is_open })
    }

    /// A formula's point, and whether it is in the ranges and fits `where`.
    pub fn place(&mut self, named: &Named) -> Result<(Vec<Rounded>, Decision), NoValue> {
        let (mut state, mut room) = (Vec::new(), 1.0_f64);
        for (&node, &[lo, hi]) in named.formula.iter().flatten().zip(&self.compiled.system().ranges) {
            // A counter is held at its initial value, whatever the formula says.
            let is_held = self.compiled.counters().contains(&state.len());
            let mut x = if is_held { Rounded::decimal(self.model().initial[state.len()]) } else { self.number(node)? };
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

    /// The equilibria that are known, even if some may be missing. A forced system has none to search for.
    pub fn known_equilibria(&self) -> Vec<&'a KnownEquilibrium> {
        self.set.results.equilibria().members.iter().map(|member| &**member).collect()
    }
}
