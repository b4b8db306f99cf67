//! Two states that act on each other: the theorem of Poincaré and Bendixson, and Dulac's criterion.

use std::collections::BTreeMap;

use super::flow::Coordinate;
use super::knowledge::{Orbits, Target};
use crate::algebra::exact::matrix::Matrix;
use crate::algebra::exact::{Fraction, Polynomial, VariableSet};
use crate::expr::NodeId;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Method};
use crate::proof::signs::Signs;
use crate::proof::translate::{Frame, Number, Regularity, is_sink};
use crate::random::Random;

/// How many functions that look right in floats are tried exactly.
const MAX_TRIED: usize = 6;

/// A positive function B.
#[derive(Clone)]
pub struct Dulac {
    /// Of ln B, by the variables of the coordinates.
    pub gradient: BTreeMap<usize, Fraction>,
    /// B itself, if it is rational.
    pub value: Option<Fraction>,
    pub text: Option<String>,
}

impl Orbits<'_, '_> {
    fn coordinates_of(&self, block: VariableSet) -> Vec<Coordinate> {
        self.flow.coordinates.iter().filter(|it| block.contains(it.variable)).cloned().collect()
    }

    /// Whether these are two coordinates on which no other acts, in a convex region.
    pub fn is_plane(&self, block: VariableSet) -> bool {
        let is_closed =
            |it: &Coordinate| self.used_by(it.rate.variables() | it.written.is_known().variables()).is_within(block);
        let is_flat = |gap: &Fraction| self.flow.has_degree(&self.prover.translator, gap, 1);
        block.len() == 2 && self.coordinates_of(block).iter().all(is_closed) && self.flow.gaps.iter().all(is_flat)
    }

    /// A closed orbit lies here, since one that touches an edge stays in it.
    fn interior(&self, block: VariableSet) -> Attempt<Formula> {
        let mut all = Vec::new();
        for gap in self.flow.gaps.iter().filter(|gap| self.used_by(gap.variables()).is_within(block)) {
            all.push(self.sign(gap, if self.has_slope(gap, block)? { Signs::POSITIVE } else { Signs::NONNEGATIVE })?);
        }
        Ok(Formula::all(all))
    }

    fn may_rest(&mut self, block: VariableSet) -> Attempt<Formula> {
        block
            .iter()
            .map(|it| self.may_move(&Fraction::variable(it), Signs::ZERO))
            .collect::<Attempt<Vec<_>>>()
            .map(Formula::all)
    }

    /// Where the equations of some coordinates are smooth, and their Jacobian there.
    pub fn jacobian(&mut self, block: VariableSet, frame: Frame) -> Attempt<(Formula, Matrix)> {
        let (own, translator) = (self.coordinates_of(block), &mut self.prover.translator);
        let (nodes, states): (Vec<NodeId>, _) = (own.iter().map(|it| it.node).collect(), translator.field()?.states);
        let reduced = translator
            .graph
            .substitute(&nodes, &|state| states.get(state).copied().filter(|_| own.iter().all(|it| it.state != state)));
        let entries = translator.graph.jacobian(&reduced, own.iter().map(|it| it.state));
        let (is_plain, entries) = Number::on_one_case(&translator.numbers(&entries, frame)?, &true.into())?;
        Ok((is_plain & translator.are_regular(&nodes, frame, Regularity::Smooth)?, Matrix::from_rows(&entries)))
    }

    /// Whether the equations of some coordinates have a sink at the target.
    pub fn has_sink(&mut self, block: VariableSet, target: &Target) -> Attempt<bool> {
        let values: Vec<Fraction> = self.flow.coordinates.iter().map(|it| target[&it.variable].clone()).collect();
        let (frame, _) = self.flow.at(&mut self.prover.translator, &values)?;
        let (is_smooth, jacobian) = self.jacobian(block, frame)?;
        let is_sink = is_smooth & is_sink(&self.prover.translator, &jacobian)?;
        self.prover.excludes("the equilibrium is a sink", !&is_sink)
    }

    /// Whether the plane has no closed orbit. One would surround an equilibrium, and no flux of Bf would cross it.
    pub fn has_no_cycle(&mut self, block: VariableSet) -> Attempt<bool> {
        let interior = self.interior(block)?;
        let nodes: Vec<NodeId> = self.coordinates_of(block).iter().map(|it| it.node).collect();
        let is_continuous = self.prover.translator.are_regular(&nodes, self.flow.frame, Regularity::Lipschitz)?;
        let rests = interior & (self.may_rest(block)? | !&is_continuous);
        if self.named_dulac(block)?.is_none() && self.prover.excludes("there is no equilibrium inside", rests)? {
            self.note(Method::PoincareBendixson, Argument::NoInteriorEquilibrium);
            return Ok(true);
        }
        self.has_dulac(block)
    }

    fn has_dulac(&mut self, block: VariableSet) -> Attempt<bool> {
        let (is_smooth, jacobian) = self.jacobian(block, self.flow.frame)?;
        let rates: Vec<Number> = self.coordinates_of(block).into_iter().map(|it| it.written).collect();
        let (is_plain, rates) = Number::on_one_case(&rates, &true.into())?;
        let (interior, trace) = (self.interior(block)?, jacobian.0[0][0].plus(&jacobian.0[1][1])?);
        if !self.prover.excludes("the equations are smooth inside", interior.clone() & !&(is_smooth & is_plain))? {
            return Ok(false);
        }
        let candidates = self
            .named_dulac(block)?
            .map(|it| (it, Signs::NONZERO))
            .into_iter()
            .chain(self.dulac_functions(block, &trace, &rates)?);
        for (function, signs) in candidates.collect::<Vec<_>>() {
            let slopes = block.iter().map(|it| function.gradient.get(&it).cloned().unwrap_or_default());
            // div(Bf)/B
            let divergence =
                Fraction::sum(slopes.zip(&rates).map(|(slope, rate)| slope.times(rate)).chain([trace.clone()]))?;
            let finite = function
                .gradient
                .values()
                .map(|it| self.prover.translator.variables.is_finite(it))
                .collect::<Result<Vec<_>, _>>()?;
            let real = self
                .prover
                .translator
                .variables
                .are_real(function.gradient.values().map(Fraction::variables).collect());
            // On a convex region, what is continuous and nowhere zero keeps one sign.
            let denial = interior.clone() & !&(Formula::all(finite) & real & self.sign(&divergence, signs)?);
            let is_own = function.gradient.values().all(|it| self.used_by(it.variables()).is_within(block));
            if is_own
                && self.is_gradient(&function.gradient)?
                && self.prover.excludes("the divergence keeps its sign", denial)?
            {
                let divergence = function
                    .value
                    .map(|it| it.times(&divergence).factored())
                    .transpose()?
                    .and_then(|it| self.text(&it));
                self.note(Method::Dulac, Argument::Dulac { function: function.text, divergence });
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn named_dulac(&mut self, block: VariableSet) -> Attempt<Option<Dulac>> {
        let Some(named) = &self.prover.translator.claim.dulac else { return Ok(None) };
        let value =
            self.prover.translator.number(named.value, self.flow.frame)?.cases.into_iter().next().map(|(_, it)| it);
        let Some(value) = value.filter(|it| !it.is_zero()) else { return Ok(None) };
        let mut gradient = BTreeMap::new();
        let Ok(slopes) = self.gradient_of(named) else { return Ok(None) };
        for (variable, slope) in slopes.into_iter().filter(|(variable, _)| block.contains(*variable)) {
            gradient.extend(self.prover.translator.variables.reduced(&slope.over(&value)?)?.map(|it| (variable, it)));
        }
        Ok(Some(Dulac { gradient, value: Some(value), text: Some(named.text.clone()) }))
    }

    /// Products of powers of the gaps and of the divisors, with the sign that floats show for their divergence.
    fn dulac_functions(
        &mut self,
        block: VariableSet,
        trace: &Fraction,
        rates: &[Fraction],
    ) -> Attempt<Vec<(Dulac, Signs)>> {
        let is_own = |it: &Polynomial| it.variables().meets(block) && !it.variables().meets(self.moving() - block);
        let mut bases: Vec<(Polynomial, &[i32])> = Vec::new();
        let gaps = self.flow.gaps.iter().flat_map(Fraction::factors).map(|(it, _)| (it, &[-1, 0, -2, 1][..]));
        let divisors =
            rates.iter().flat_map(Fraction::factors).filter(|(_, power)| *power < 0).map(|(it, _)| (it, &[0, 1][..]));
        for (base, powers) in gaps.chain(divisors).filter(|(it, _)| is_own(it)) {
            if bases.len() < 5 && bases.iter().all(|(other, _)| other != base) {
                bases.push((base.clone(), powers));
            }
        }
        let mut growths = Vec::new();
        for (base, _) in &bases {
            let speed =
                Fraction::sum(block.iter().zip(rates).map(|(it, rate)| rate.times(&(&base.derivative(it)).into())))?;
            growths.push(speed.over(&base.into())?);
        }
        let mut choices: Vec<Vec<i32>> = vec![Vec::new()];
        for (_, powers) in &bases {
            choices = choices
                .iter()
                .flat_map(|before| powers.iter().map(move |power| [&before[..], &[*power]].concat()))
                .collect();
        }
        choices.sort_by_key(|powers| powers.iter().map(|power| power.abs()).sum::<i32>());
        let mut seen = vec![Signs::NONE; choices.len()];
        for point in self.draw_points(&self.interior(block)?, None, 80, &mut Random::new(0, "Dulac"))? {
            let (own, growths) =
                (trace.estimate(&point), growths.iter().map(|it| it.estimate(&point)).collect::<Vec<_>>());
            for (powers, seen) in choices.iter().zip(&mut seen) {
                let terms = powers.iter().zip(&growths).map(|(power, growth)| f64::from(*power) * growth).chain([own]);
                let (sum, scale) = terms.fold((0.0, 0.0), |(sum, scale), term: f64| (sum + term, scale + term.abs()));
                *seen = *seen | Signs::of_interval(crate::expr::Interval::around(sum, 1e-12 * scale));
            }
        }
        let mut found = Vec::new();
        for (powers, signs) in choices.iter().zip(seen).filter(|(_, seen)| seen.is_strict()) {
            let value = bases
                .iter()
                .zip(powers)
                .fold(Fraction::from(1), |all, ((base, _), power)| all.times(&Fraction::of_factor(base, *power)));
            let gradient =
                block.iter().map(|it| Ok((it, value.derivative(it)?.over(&value)?))).collect::<Attempt<_>>()?;
            // Its factors have been made to start with a plus sign, which may have made it negative.
            let point = self.draw_points(&self.interior(block)?, None, 1, &mut Random::new(0, "Dulac"))?;
            let value = if point.first().is_some_and(|it| value.estimate(it) < 0.0) { value.negated() } else { value };
            found.push((Dulac { gradient, text: self.text(&value), value: Some(value) }, signs));
            if found.len() == MAX_TRIED {
                break;
            }
        }
        Ok(found)
    }

    /// Whether the plane's limit set is the target.
    ///
    /// It is a closed orbit, or has an equilibrium. If that can only be the target, the rest of it would be loops from
    /// the target to itself. A sink has none, and Dulac's criterion rules them out inside the region.
    pub fn settle_plane(&mut self, block: VariableSet, target: &Target) -> Attempt<bool> {
        let is_other = block.iter().map(|it| self.sign(&Fraction::variable(it).minus(&target[&it])?, Signs::NONZERO));
        let is_other = Formula::any(is_other.collect::<Attempt<Vec<_>>>()?);
        let rests = self.may_rest(block)?;
        if !self.is_plane(block)
            || !self.excludes_on_limit_set("the limit set has no other equilibrium", rests & is_other)?
        {
            return Ok(false);
        }
        let is_inside = self.excludes_on_limit_set("the limit set lies inside", !&self.interior(block)?)?;
        let is_settled = match is_inside && self.has_open_interior(block)? {
            true => self.has_dulac(block)?,
            false => self.has_sink(block, target)? && self.has_no_cycle(block)?,
        };
        if is_settled {
            block.iter().try_for_each(|variable| self.settle(variable, &target[&variable]))?;
            self.note(Method::PoincareBendixson, Argument::PoincareBendixson { finds_cycle: false });
        }
        Ok(is_settled)
    }

    fn has_open_interior(&self, block: VariableSet) -> Attempt<bool> {
        let mut own = self
            .flow
            .gaps
            .iter()
            .filter(|gap| gap.variables().meets(block) && self.used_by(gap.variables()).is_within(block));
        own.try_fold(true, |all, gap| Ok(all && self.has_slope(gap, block)?))
    }

    /// Whether the limit set of an orbit that is no equilibrium is a closed orbit, because it could hold no
    /// equilibrium but a source. For analytic equations, a closed orbit that another one approaches is isolated, and one
    /// from beside a source cannot itself be closed.
    pub fn has_cycle(&mut self) -> Attempt<bool> {
        let block = self.flow.variables();
        if !self.is_plane(block) || !self.has_open_interior(block)? {
            return Ok(false);
        }
        let (is_smooth, jacobian) = self.jacobian(block, self.flow.frame)?;
        let reversed = Matrix(jacobian.0.iter().map(|row| row.iter().map(Fraction::negated).collect()).collect());
        let (is_source, interior) = (is_sink(&self.prover.translator, &reversed)?, self.interior(block)?);
        let rests = interior.clone() & self.may_rest(block)?;
        let has_interior = self.prover.translator.starts_inside()?;
        let is_through = self.prover.excludes("the region has an interior", !&has_interior)?
            && self.excludes_on_limit_set("the limit set lies inside", !&interior)?
            && self.prover.excludes("the equations are smooth inside", interior & !&is_smooth)?
            && self.prover.excludes("each equilibrium inside is a source", rests & !&is_source)?;
        if is_through {
            self.note(Method::PoincareBendixson, Argument::PoincareBendixson { finds_cycle: true });
        }
        Ok(is_through)
    }
}
