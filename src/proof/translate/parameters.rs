//! The claim's own variables: parameters, what `let` ties them to, and free states.

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;
use dashu_ratio::RBig;

use super::conditions::Mode;
use super::number::Number;
use super::{Frame, Translator};
use crate::algebra::exact::{Fraction, enclose};
use crate::expr::Interval;
use crate::expr::constant::Constant;
use crate::model::Variable;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, unsupported};
use crate::proof::signs::Signs;
use crate::proof::variables::Role;

/// A decimal with so many digits is taken for a rounding, as the sampler takes it to lie on a threshold beside it.
const ROUNDED_DIGITS: usize = 11;

/// The signs that a range allows.
pub fn signs_of([lo, hi]: [f64; 2]) -> Signs {
    Signs::of_interval(Interval::new(lo, hi))
}

/// The digits of a decimal, if they are so many that it is a rounding.
fn rounded_digits(value: &RBig) -> Option<usize> {
    let (mut digits, mut below) = (value.numerator().unsigned_abs(), value.denominator().clone());
    for (prime, other) in [(2_u8, 5_u8), (5, 2)] {
        while &below % prime == 0 {
            (below, digits) = (below / prime, digits * other);
        }
    }
    Some(digits.to_string().trim_end_matches('0').len()).filter(|&count| below == UBig::ONE && count >= ROUNDED_DIGITS)
}

impl Translator<'_> {
    /// A number as the user typed it.
    pub(super) fn typed(&mut self, value: RBig) -> Attempt<Number> {
        let Some(digits) = rounded_digits(&value) else { return Ok(Fraction::from(value).into()) };
        let last_digit = Interval::around(1.0, libm::pow(10.0, 1.0 - digits as f64));
        let (role, enclosure) = (Role::Rounded(value.clone()), enclose(&value) * last_digit);
        if self.variables.find(&role).is_none() {
            let text = format!("({})", value.to_f64().value());
            let variable = self.variables.add(Some(text), role.clone(), Signs::ANY)?;
            self.confine(variable, enclosure)?;
        }
        Ok(Fraction::variable(self.variables.find(&role).expect("it has been added")).into())
    }

    pub fn constant(&mut self, constant: &Constant) -> Attempt<Number> {
        constant.rational.clone().map_or_else(|| unsupported("a value that is not rational"), |it| self.typed(it))
    }

    /// A state, time or a parameter, where nothing binds it.
    pub(super) fn own_variable(&mut self, variable: usize) -> Attempt<Number> {
        let (study, layout) = (self.study(), self.program().layout);
        let name = Some(study.variable_names().get(variable).cloned().unwrap_or_default());
        let added = match (variable < layout.count()).then(|| layout.meaning(variable)) {
            _ if let Some(&value) = self.setting.states.get(&variable) => return self.constant(&value.into()),
            Some(Variable::State(state)) => {
                self.variables.add(name, Role::State(state), signs_of(study.states[state].range()))?
            }
            Some(Variable::Time) => self.variables.add(name, Role::State(variable), Signs::NONNEGATIVE)?,
            Some(Variable::Parameter(index)) => {
                if let Some(position) = self.claim.constraints.iter().position(|(tied, _)| *tied == index) {
                    // The hypothesis says that it is defined.
                    return Ok(Number::of_cases(self.tied(position)?.cases));
                }
                let parameter = &study.parameters[index];
                let is_fixed = parameter.ends[0] == parameter.ends[1];
                match self.setting.values.as_ref().map(|values| &values[index]) {
                    Some(value) => return self.constant(value),
                    None if is_fixed && parameter.ends[0].float == 0.0 => return Ok(Fraction::default().into()),
                    None => {}
                }
                let added = self.variables.add(name, Role::Parameter(index), signs_of(parameter.range()))?;
                self.sample[added] = parameter.value.float;
                added
            }
            Some(Variable::Total(_)) | None => return unsupported("a variable without a value"),
        };
        Ok(Fraction::variable(added).into())
    }

    fn tied(&mut self, position: usize) -> Attempt<Number> {
        let (program, constraints) = (self.program(), &self.claim.constraints);
        let needs = program.needs(&[constraints[position].1]).variables;
        if constraints[position..].iter().any(|(tied, _)| needs.contains(&program.layout.parameter(*tied))) {
            return unsupported("a `let` that uses an equilibrium without a formula");
        }
        self.number(constraints[position].1, Frame::default())
    }

    /// That each `let` gives a value with a sign that its range allows.
    pub fn constraints(&mut self, mode: Mode) -> Attempt<Formula> {
        let mut all = Formula::from(true);
        for (position, &(index, formula)) in self.claim.constraints.iter().enumerate() {
            if !self.graph.is_zero(formula) {
                let value = self.tied(position)?;
                let fits = self.has_sign(&value, signs_of(self.study().parameters[index].range()), mode)?;
                // Its cases stand for the parameter, so they must be all that there is to it.
                if !value.open.is(false) {
                    return unsupported("a `let` whose value exact algebra cannot tell");
                }
                all = all & self.variables.simplified(&fits)?;
            }
        }
        Ok(all)
    }

    /// That a number is at least the lower end of a range, and at most the upper one. An infinite end gives nothing.
    pub fn gaps(&mut self, value: &Number, ends: &[Constant; 2]) -> Attempt<Vec<Number>> {
        let mut gaps = Vec::new();
        for (end, sign) in ends.iter().zip([1, -1]).filter(|(end, _)| end.float.is_finite()) {
            // An end is a convention, and no rounding.
            let Some(end) = end.rational.clone() else { return unsupported("a range whose end is not rational") };
            let terms = [value.clone(), Fraction::from(end).into()];
            gaps.push(self.linear_combination(&[sign.into(), (-sign).into()], &terms)?);
        }
        Ok(gaps)
    }

    pub fn is_within(&mut self, value: &Number, ends: &[Constant; 2], signs: Signs, mode: Mode) -> Attempt<Formula> {
        let gaps = self.gaps(value, ends)?;
        let within = gaps.iter().map(|gap| self.has_sign(gap, signs, mode)).collect::<Attempt<Vec<_>>>()?;
        Ok(self.variables.simplified(&(Formula::all(within) & value.such_that(mode, |_| Ok(true.into()))?))?)
    }

    /// The declared range of a parameter or a free state.
    pub fn range_of(&mut self, variable: usize) -> Attempt<Formula> {
        let ends = match self.variables.all[variable].role {
            Role::Parameter(index) => &self.study().parameters[index].ends,
            Role::State(state) if state < self.study().states.len() => &self.study().states[state].ends,
            _ => return Ok(true.into()),
        };
        self.is_within(&Fraction::variable(variable).into(), ends, Signs::NONNEGATIVE, Mode::Surely)
    }
}
