//! Lyapunov functions, and LaSalle's principle.

use std::collections::BTreeMap;

use super::knowledge::{Orbits, Target};
use crate::algebra::exact::{Fraction, Polynomial, VariableSet};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Method};
use crate::proof::signs::Signs;
use crate::proof::translate::Mode;

/// A function V, and the reason why it should not rise: V′ ≤ Σ parts − Σ a(z − 1).
#[derive(Clone, Default)]
pub struct Lyapunov {
    /// By the variables of the coordinates. It is all that the rules need to know of V.
    pub gradient: BTreeMap<usize, Fraction>,
    /// None is positive.
    pub parts: Vec<Fraction>,
    /// Weights a and positive ratios z with Π zᵃ = 1, so that Σ a(z − 1) ≥ 0 by the inequality of the means.
    pub means: Vec<[Fraction; 2]>,
    pub text: Option<String>,
    pub derivative: Option<String>,
}

impl Lyapunov {
    pub fn variables(&self) -> VariableSet {
        self.gradient.keys().copied().collect()
    }

    fn note(&self, on_limit_set: bool) -> Argument {
        let (function, derivative) = (self.text.clone(), self.derivative.clone());
        Argument::Lyapunov { function, derivative, by_means: !self.means.is_empty(), on_limit_set }
    }
}

impl Orbits<'_, '_> {
    fn excludes_all(&mut self, about: &str, context: &Formula, denials: Vec<Formula>) -> Attempt<bool> {
        for denial in denials {
            let denial = self.prover.translator.variables.simplified(&denial)?;
            if !self.prover.excludes(about, context.clone() & denial)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// That a number is undefined, or has none of these signs.
    fn lacks(&self, value: &Fraction, signs: Signs) -> Attempt<Formula> {
        let variables = &self.prover.translator.variables;
        Ok(!&(variables.is_finite(value)? & variables.are_real(value.variables()) & self.sign(value, signs)?))
    }

    /// Whether some rational functions of the coordinates are the gradient of anything.
    pub fn is_gradient(&self, gradient: &BTreeMap<usize, Fraction>) -> Attempt<bool> {
        let slope = |of: usize, by: usize| gradient.get(&of).map_or(Ok(Fraction::default()), |it| it.derivative(by));
        for (&i, own) in gradient {
            for j in self.flow.variables().iter().filter(|&j| j != i) {
                if !slope(i, j)?.minus(&slope(j, i)?)?.is_zero() {
                    return Ok(false);
                }
            }
            if own.variables().meets(self.moving() - self.flow.variables()) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// If V = U − Σ aᵢ ln xᵢ with positive aᵢ and with U smooth on the region, the coordinates xᵢ.
    fn logarithms(&mut self, function: &Lyapunov) -> Attempt<Option<VariableSet>> {
        let (mut logged, mut denials) = (VariableSet::EMPTY, Vec::new());
        for (&variable, slope) in &function.gradient {
            let (mut smooth, itself) = (slope.factored()?, Polynomial::variable(variable));
            if smooth.factors().any(|(factor, power)| *factor == itself && power == -1) {
                smooth = smooth.times(&Fraction::variable(variable));
                let residue =
                    smooth.substituted(variable, &0.into())?.filter(|it| !it.variables().meets(self.flow.variables()));
                let Some(residue) = residue else { return Ok(None) };
                denials.push(self.lacks(&residue, Signs::NEGATIVE)?);
                logged = logged | VariableSet::of(variable);
            }
            denials.push(self.lacks(&smooth, Signs::ANY)?);
        }
        let is_smooth =
            self.is_gradient(&function.gradient)? && self.excludes_all("V is smooth", &self.region(), denials)?;
        Ok(is_smooth.then_some(logged))
    }

    /// If V′ ≤ 0 wherever `context` holds, what vanishes there if V′ does.
    fn decreases(&mut self, function: &Lyapunov, context: &Formula) -> Attempt<Option<Vec<Fraction>>> {
        let (mut denials, mut zeros, mut bound) = (Vec::new(), function.parts.clone(), function.parts.clone());
        let (mut exponents, mut constants) = (BTreeMap::<Polynomial, Vec<Fraction>>::new(), Vec::new());
        for part in &function.parts {
            denials.push(self.lacks(part, Signs::NONPOSITIVE)?);
        }
        for [weight, ratio] in &function.means {
            denials.extend([self.lacks(weight, Signs::NONNEGATIVE)?, self.lacks(ratio, Signs::POSITIVE)?]);
            let excess = weight.times(&ratio.minus(&1.into())?);
            bound.push(excess.negated());
            zeros.push(excess);
            let ratio = ratio.factored()?;
            ratio
                .factors()
                .for_each(|(it, power)| exponents.entry(it.clone()).or_default().push(weight.times(&power.into())));
            constants.push((ratio.coefficient().clone(), weight));
        }
        for (base, powers) in coprime_powers(&constants) {
            exponents.insert(Polynomial::constant(base), powers);
        }
        // The product of the ratios is 1 if the exponent of each factor is 0.
        for powers in exponents.into_values() {
            denials.push(self.sign(&Fraction::sum(powers)?, Signs::NONZERO)?);
        }
        if !self.excludes_all("each part of V′ has its sign", context, denials)? {
            return Ok(None);
        }
        let gradient: Vec<Fraction> = self
            .flow
            .coordinates
            .iter()
            .map(|it| function.gradient.get(&it.variable).cloned().unwrap_or_default())
            .collect();
        let translator = &mut self.prover.translator;
        let speed = self.flow.along(translator, &gradient, |it| &it.rate)?;
        let excess = translator.difference(speed, Fraction::sum(bound)?.into())?;
        let denial = !&translator.has_sign(&excess, Signs::NONPOSITIVE, Mode::Surely)?;
        Ok(self.excludes_all("V′ is at most the sum of its parts", context, vec![denial])?.then_some(zeros))
    }

    fn add_zeros(&mut self, zeros: Vec<Fraction>) -> Attempt<()> {
        for zero in zeros {
            self.limit.facts = self.limit.facts.clone() & self.prover.translator.variables.guard(&zero, Signs::ZERO)?;
            self.limit.zeros.push(zero);
        }
        Ok(())
    }

    fn are_positive(&self, variables: VariableSet) -> Formula {
        Formula::all(variables.iter().map(|it| Formula::polynomial(&Polynomial::variable(it), Signs::POSITIVE)))
    }

    /// Whether V never rises along the orbit. If the orbit is bounded, V is then finite and constant on its limit set.
    pub fn descend(&mut self, function: &Lyapunov) -> Attempt<bool> {
        let Some(logged) = self.logarithms(function)? else { return Ok(false) };
        let Some(zeros) = self.decreases(function, &(self.region() & self.are_positive(logged)))? else {
            return Ok(false);
        };
        for variable in logged.iter() {
            if !self.is_positive(&Fraction::variable(variable))? {
                return Ok(false);
            }
        }
        if self.attempt(|it| it.grows_without_bound(function)) {
            self.bounded = self.bounded | function.variables();
        }
        self.limit.facts = self.limit.facts.clone() & self.are_positive(logged);
        self.add_zeros(zeros)?;
        self.note(Method::Lyapunov, function.note(false));
        Ok(true)
    }

    fn is_separable(&self, function: &Lyapunov) -> bool {
        function
            .gradient
            .iter()
            .all(|(&variable, slope)| self.used_by(slope.variables()).is_within(VariableSet::of(variable)))
    }

    /// Whether V is a sum of functions of one state each, which tend to infinity with it.
    fn grows_without_bound(&mut self, function: &Lyapunov) -> Attempt<bool> {
        let mut denials = Vec::new();
        for (&variable, slope) in &function.gradient {
            let [above, below] =
                [slope.numerator().expand()?, slope.denominator().expand()?].map(|it| it.coefficients(variable));
            let leading = Fraction::from(&above[above.len() - 1]).times(&(&below[below.len() - 1]).into());
            let may_be_negative = self.prover.translator.variables.all[variable].signs.meets(Signs::NEGATIVE);
            if above.len() + 1 < below.len() || (may_be_negative && (above.len() + below.len()) % 2 == 0) {
                return Ok(false);
            }
            denials.push(self.lacks(&leading, Signs::POSITIVE)?);
        }
        Ok(self.is_separable(function) && self.excludes_all("V grows without bound", &true.into(), denials)?)
    }

    /// Whether V is a sum of functions of one state each, which are smallest at the target alone.
    pub fn is_definite(&mut self, function: &Lyapunov, target: &Target) -> Attempt<bool> {
        let mut denials = Vec::new();
        for (&variable, slope) in &function.gradient {
            let offset = Fraction::variable(variable).minus(&target[&variable])?;
            let is_finite = self.prover.translator.variables.is_finite(slope)?;
            denials.push(
                is_finite
                    & self.sign(&offset, Signs::NONZERO)?
                    & self.sign(&slope.times(&offset), Signs::NONPOSITIVE)?,
            );
            let own = self.flow.coordinates.iter().find(|it| it.variable == variable).expect("it is a coordinate");
            let ends = &self.prover.translator.study().states[own.state].ends;
            let translator = &mut self.prover.translator;
            denials.push(!&translator.is_within(
                &target[&variable].clone().into(),
                ends,
                Signs::NONNEGATIVE,
                Mode::Surely,
            )?);
            let Some(there) = slope
                .factored()?
                .denominator()
                .expand()
                .map(|it| Fraction::from(&it))?
                .substituted(variable, &target[&variable])?
            else {
                return Ok(false);
            };
            denials.push(self.sign(&there, Signs::ZERO)?);
        }
        // Only each state's own range is supposed, so the sign holds all the way from the target to any point.
        let finite = function.gradient.iter().map(|(&variable, slope)| {
            let smooth = slope.factored()?.times(&Fraction::variable(variable));
            self.lacks(&smooth, Signs::ANY)
        });
        denials.extend(finite.collect::<Attempt<Vec<_>>>()?);
        Ok(self.is_separable(function)
            && self.excludes_all("V is smallest at the equilibrium", &true.into(), denials)?)
    }

    /// Whether V settles its states on the limit set, though it is known not to rise only there.
    ///
    /// Where V is largest on that set, it was as large at all earlier times. So there is a compact invariant set on
    /// which V′ = 0 and V is largest, and `narrow` must show that V is smallest there.
    pub fn descend_on_limit_set(
        &mut self,
        function: &Lyapunov,
        target: &Target,
        narrow: impl FnOnce(&mut Self) -> Attempt<()>,
    ) -> Attempt<bool> {
        let Some(logged) = self.logarithms(function)? else { return Ok(false) };
        let (whole, facts) = (self.limit.clone(), self.on_limit_set());
        if !self.prover.excludes("V is finite on the limit set", facts.clone() & !&self.are_positive(logged))? {
            return Ok(false);
        }
        let Some(zeros) = self.decreases(function, &(facts & self.are_positive(logged)))? else { return Ok(false) };
        self.add_zeros(zeros)?;
        narrow(self)?;
        let is_smallest = function.variables().iter().all(|it| self.limit.settled.get(&it) == Some(&target[&it]));
        self.limit = whole;
        if !is_smallest || !self.is_definite(function, target)? {
            return Ok(false);
        }
        function.variables().iter().try_for_each(|variable| self.settle(variable, &target[&variable]))?;
        self.note(Method::Lyapunov, function.note(true));
        Ok(true)
    }
}

/// The product of rationals to some powers, as powers of whole numbers that have no common divisor.
fn coprime_powers(constants: &[(dashu_ratio::RBig, &Fraction)]) -> Vec<(dashu_int::UBig, Vec<Fraction>)> {
    use dashu_int::ops::{Gcd, UnsignedAbs};
    let mut pending = Vec::new();
    for (value, weight) in constants.iter().filter(|(value, _)| !value.is_zero()) {
        pending.extend([
            (value.numerator().unsigned_abs(), vec![(*weight).clone()]),
            (value.denominator().clone(), vec![weight.negated()]),
        ]);
    }
    let mut done: Vec<(dashu_int::UBig, Vec<Fraction>)> = Vec::new();
    while let Some((base, powers)) = pending.pop() {
        match done.iter().position(|(other, _)| !(&base).gcd(other).is_one()) {
            _ if base.is_one() => {}
            None => done.push((base, powers)),
            Some(place) => {
                let (other, theirs) = done.swap_remove(place);
                let common = (&base).gcd(&other);
                let both = [powers.clone(), theirs.clone()].concat();
                pending.extend([(base / &common, powers), (other / &common, theirs), (common, both)]);
            }
        }
    }
    done
}
