//! Named equilibria: a formula's point, or new variables that zero the equations.

use std::collections::BTreeSet;

use super::conditions::Mode;
use super::number::Number;
use super::{Frame, Translator};
use crate::algebra::exact::{Fraction, Polynomial, VariableSet};
use crate::expr::NodeId;
use crate::proof::checker::Facts;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, unsupported};
use crate::proof::signs::Signs;
use crate::proof::variables::Role;

/// The equilibrium that a name stands for. Without a formula, its variables are those of any equilibrium that fits
/// the name, and mean nothing if none does.
#[derive(Clone)]
pub struct Member {
    pub point: Vec<Number>,
    pub frame: Frame,
    pub maybe: Formula,
    pub surely: Formula,
    /// Whether the hypothesis says that it exists.
    is_required: bool,
}

impl Member {
    pub fn exists(&self, mode: Mode) -> Formula {
        if mode == Mode::Maybe { self.maybe.clone() } else { self.surely.clone() }
    }

    /// That it exists, unless the hypothesis says so.
    pub fn premise(&self, mode: Mode) -> Formula {
        if self.is_required { true.into() } else { self.exists(mode) }
    }
}

impl Translator<'_> {
    pub fn member(&mut self, name: usize) -> Attempt<Member> {
        if let Some(member) = self.members.get(&name) {
            return Ok(member.clone());
        }
        let named = &self.program().named[&name];
        let point = match &named.formula {
            Some(formula) => self.formula_point(formula)?,
            None => {
                self.require_autonomous()?;
                let (role, label) = (
                    if named.rank.is_some() { Role::Unknown } else { Role::Coordinate },
                    &self.study().equilibria.keys()[name],
                );
                let coordinates = self.new_coordinates(role, |state| Some(format!("{label}.{state}")))?;
                let coordinates = self.narrowed(coordinates, named.condition)?;
                self.on_level_set(&coordinates)?.1
            }
        };
        let (frame, is_required) = (self.at_point(&point), self.claim.names.contains(&(name, true)));
        let [maybe, surely] =
            [Mode::Maybe, Mode::Surely].map(|mode| self.is_equilibrium(&point, named.condition, mode));
        let member = Member { point, frame, maybe: maybe?, surely: surely?, is_required };
        if let Some(rank) = named.rank.filter(|_| named.formula.is_none()) {
            self.rank_first(&member, rank, named.condition)?;
            self.existence.push(member.surely.clone());
        }
        self.members.insert(name, member.clone());
        Ok(member)
    }

    /// An equilibrium that has a formula, known only by its equations and by which states are absent. All that is said
    /// of it holds of the formula's point too, so it serves for what may hold there.
    pub(super) fn without_formula(&mut self, name: usize, member: &Member) -> Attempt<Option<Member>> {
        let is_long =
            |it: &Number| it.cases.iter().any(|(_, value)| value.factors().any(|(factor, _)| factor.len() > 2));
        let named = &self.program().named[&name];
        if named.formula.is_none() || !member.point.iter().any(is_long) || !self.is_on_level_set(member)?.is(true) {
            return Ok(None);
        }
        self.has_used_formulas = true;
        if self.uses_formulas {
            return Ok(None);
        }
        let (label, free) = (&self.study().equilibria.keys()[name], self.field()?.free);
        let coordinates = self.new_coordinates(Role::Coordinate, |state| Some(format!("{label}.{state}")))?;
        let is_absent = |state: usize| member.point[state].cases.iter().all(|(_, value)| value.is_zero());
        let kept = coordinates
            .into_iter()
            .zip(free)
            .map(|(it, state)| if is_absent(state) { Fraction::default() } else { it });
        let kept: Vec<Fraction> = kept.collect();
        let point = self.on_level_set(&kept)?.1;
        let maybe = self.is_equilibrium(&point, named.condition, Mode::Maybe)? & member.premise(Mode::Maybe);
        Ok(Some(Member { frame: self.at_point(&point), point, maybe, surely: false.into(), is_required: false }))
    }

    /// The polynomials that say which points the named equilibria are.
    pub fn defining(&self) -> BTreeSet<Polynomial> {
        self.members.values().flat_map(|member| member.surely.polynomials()).collect()
    }

    /// A counter is held at its initial value, whatever the formula says.
    fn formula_point(&mut self, formula: &[NodeId]) -> Attempt<Vec<Number>> {
        let (mut nodes, initial) = (formula.to_vec(), self.field()?.initial);
        self.compiled.counters().iter().for_each(|&counter| nodes[counter] = initial[counter]);
        self.numbers(&nodes, Frame::default())
    }

    /// Gives new coordinates the signs that a condition demands of them, and puts zero for one that must vanish.
    pub(super) fn narrowed(&mut self, coordinates: Vec<Fraction>, condition: Option<NodeId>) -> Attempt<Vec<Fraction>> {
        let Some(condition) = condition else { return Ok(coordinates) };
        if self.program().needs(&[condition]).variables.contains(&self.program().layout.time()) {
            return unsupported("time in a condition on equilibria");
        }
        let (frame, _) = self.on_level_set(&coordinates)?;
        let fits = self.condition(condition, frame, true, Mode::Maybe)?;
        let Some(facts) = Facts::new(&self.variables.closed(&fits, |_| false))? else { return Ok(coordinates) };
        let narrow = |coordinate: Fraction| {
            let variable = coordinate.variables().only().expect("a new coordinate is a variable");
            let own = &mut self.variables.all[variable].signs;
            *own = *own & facts.variables[variable];
            if *own == Signs::ZERO { Fraction::default() } else { coordinate }
        };
        Ok(coordinates.into_iter().map(narrow).collect())
    }

    /// No equilibrium that is known to fit ranks higher.
    fn rank_first(&mut self, member: &Member, rank: NodeId, condition: Option<NodeId>) -> Attempt<()> {
        let own = self.number(rank, member.frame)?;
        let variables: VariableSet = member.point.iter().map(Number::variables).collect();
        let unknowns = variables & self.variables.having(|it| it.role == Role::Unknown);
        for candidate in self.listing(condition)?.candidates {
            let other = self.number(rank, candidate.frame)?;
            let lead = self.difference(own.clone(), other)?;
            let is_behind = self.has_sign(&lead, Signs::NEGATIVE, Mode::Surely)?;
            let axiom = !&(candidate.is_solution & is_behind);
            unknowns.iter().for_each(|variable| self.variables.add_axiom(variable, axiom.clone()));
        }
        Ok(())
    }

    pub(super) fn coordinate(&mut self, name: usize, state: usize) -> Attempt<Number> {
        let member = self.member(name)?;
        let (own, [maybe, surely]) =
            (member.point[state].clone(), [Mode::Maybe, Mode::Surely].map(|it| member.premise(it)));
        let open = if maybe == surely { own.open } else { own.open | (maybe & !&surely) };
        Ok(Number { open, defined: own.defined & surely, cases: own.cases })
    }

    /// That a point is real, in the ranges, and satisfies a condition.
    pub fn is_placed(&mut self, point: &[Number], condition: Option<NodeId>, mode: Mode) -> Attempt<Formula> {
        let (frame, mut all) = (self.at_point(point), Vec::new());
        for (value, state) in point.iter().zip(self.study().states.values()) {
            all.push(self.is_within(value, &state.ends, Signs::NONNEGATIVE, mode)?);
        }
        all.extend(condition.map(|condition| self.condition(condition, frame, true, mode)).transpose()?);
        Ok(self.variables.simplified(&Formula::all(all))?)
    }

    /// A rate that is undefined may have the limit zero.
    fn rests(&mut self, frame: Frame, mode: Mode) -> Attempt<Formula> {
        let (rates, mut all) = (self.field()?.rates, Vec::new());
        for rate in self.numbers(&rates, frame)? {
            let vanishes = self.has_sign(&rate, Signs::ZERO, Mode::Surely)?;
            all.push(if mode == Mode::Surely { vanishes } else { vanishes | !&rate.is_known() });
        }
        let all = self.variables.simplified(&Formula::all(all))?;
        let time = self.variables.find(&Role::State(self.program().layout.time()));
        if time.is_some_and(|time| self.variables.closure(all.variables()).contains(time)) {
            return unsupported("an equilibrium of equations that depend on time");
        }
        Ok(all)
    }

    pub(super) fn is_equilibrium(
        &mut self,
        point: &[Number],
        condition: Option<NodeId>,
        mode: Mode,
    ) -> Attempt<Formula> {
        let (placed, frame) = (self.is_placed(point, condition, mode)?, self.at_point(point));
        if placed.is(false) {
            return Ok(placed);
        }
        // What the place settles, such as that the rates are defined there, need not be said again.
        let Some(facts) = Facts::new(&self.variables.closed(&placed, |_| true))? else { return Ok(false.into()) };
        Ok(placed & self.rests(frame, mode)?.simplified(&mut |factor| facts.sign(factor))?)
    }

    pub(super) fn exists(&mut self, name: usize, truth: bool, mode: Mode) -> Attempt<Formula> {
        let (member, named) = (self.member(name)?, &self.program().named[&name]);
        match (truth, mode, &named.formula) {
            (true, ..) => Ok(member.exists(mode)),
            (false, Mode::Maybe, Some(_)) => Ok(!&member.surely),
            (false, Mode::Surely, Some(_)) => Ok(!&member.maybe),
            (false, Mode::Maybe, None) if named.rank.is_some() && self.is_rank_doubtful(name)? => Ok(true.into()),
            (false, Mode::Maybe, None) => {
                Ok(!&Formula::any(self.listing(named.condition)?.candidates.into_iter().map(|it| it.is_solution)))
            }
            (false, Mode::Surely, None) => {
                let Some(condition) = named.condition else { return Ok(false.into()) };
                let count = self.count(condition)?;
                self.has_sign(&count, Signs::ZERO, Mode::Surely)
            }
        }
    }

    /// Whether the number by which an equilibrium is picked may be undefined.
    fn is_rank_doubtful(&mut self, name: usize) -> Attempt<bool> {
        let (member, rank) = (self.member(name)?, self.program().named[&name].rank);
        Ok(rank.map(|rank| self.number(rank, member.frame)).transpose()?.is_some_and(|it| !it.is_known().is(true)))
    }

    /// The hypothesis of `E.solves`.
    pub fn is_formula_placed(&mut self, name: usize, mode: Mode) -> Attempt<Formula> {
        let named = &self.program().named[&name];
        let point = self.formula_point(named.formula.as_deref().unwrap_or_default())?;
        self.is_placed(&point, named.condition, mode)
    }

    pub(super) fn solves(&mut self, name: usize, truth: bool, mode: Mode) -> Attempt<Formula> {
        let frame = self.member(name)?.frame;
        let other = if mode == Mode::Maybe { Mode::Surely } else { Mode::Maybe };
        if truth { self.rests(frame, mode) } else { Ok(!&self.rests(frame, other)?) }
    }
}
