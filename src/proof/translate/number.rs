//! A number of the claim language: a rational function on each of some cases.

use super::conditions::Mode;
use super::{Frame, Translator};
use crate::algebra::exact::{Fraction, TooLarge, VariableSet, budget, matrix};
use crate::expr::NodeId;
use crate::proof::formula::Formula;
use crate::proof::outcome::Attempt;
use crate::proof::signs::Signs;

const MAX_CASES: usize = 48;
/// Of the conditions in one formula.
const MAX_CONDITIONS: usize = 3000;

#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    /// Where it is defined and not open, some guard holds, and each that holds gives its value.
    pub cases: Vec<(Formula, Fraction)>,
    pub defined: Formula,
    /// Here nothing is known of it, not even whether it is defined.
    pub open: Formula,
}

impl From<Fraction> for Number {
    fn from(value: Fraction) -> Self {
        Self::of_cases([(true.into(), value)])
    }
}

impl Number {
    pub fn of_cases(cases: impl IntoIterator<Item = (Formula, Fraction)>) -> Self {
        let cases = cases.into_iter().filter(|(guard, _)| !guard.is(false)).collect();
        Self { cases, defined: true.into(), open: false.into() }
    }

    pub fn undefined() -> Self {
        Self::of_cases([]).only_where(false.into())
    }

    pub fn only_where(self, condition: Formula) -> Self {
        Self { defined: self.defined & condition, ..self }
    }

    /// Where its cases give its value.
    pub fn is_known(&self) -> Formula {
        self.defined.clone() & !&self.open
    }

    pub fn variables(&self) -> VariableSet {
        self.cases.iter().map(|(guard, value)| guard.variables() | value.variables()).collect()
    }

    /// Where a statement about its value holds.
    pub fn such_that(&self, mode: Mode, mut holds: impl FnMut(&Fraction) -> Attempt<Formula>) -> Attempt<Formula> {
        let cases = self.cases.iter().map(|(guard, value)| Ok(guard.clone() & holds(value)?));
        let holds = Formula::any(cases.collect::<Attempt<Vec<_>>>()?);
        Ok(match mode {
            Mode::Maybe => self.open.clone() | (self.defined.clone() & holds),
            Mode::Surely => self.is_known() & holds,
        })
    }

    /// Several numbers as one on each guard.
    pub fn pieced(pieces: Vec<(Formula, Self)>) -> Attempt<Self> {
        let mut whole = Self::of_cases([]);
        for (guard, piece) in pieces {
            whole.defined = whole.defined & (!&guard | piece.defined);
            whole.open = whole.open | (guard.clone() & piece.open);
            for (own, value) in piece.cases {
                let own = own & guard.clone();
                match whole.cases.iter_mut().find(|(_, other)| *other == value) {
                    Some((other, _)) => *other = other.clone() | own,
                    None => whole.cases.extend((!own.is(false)).then_some((own, value))),
                }
            }
        }
        let size = whole.defined.size() + whole.open.size() + whole.cases.iter().map(|it| it.0.size()).sum::<usize>();
        budget::spend(4 * size)?;
        if whole.cases.len() > MAX_CASES || size > MAX_CONDITIONS { Err(TooLarge.into()) } else { Ok(whole) }
    }

    /// The cases of several numbers at once, without those whose guards plainly conflict.
    pub fn joint_cases(numbers: &[Self]) -> Attempt<Vec<(Formula, Vec<Fraction>)>> {
        let mut joint = vec![(Formula::from(true), Vec::new())];
        for number in numbers {
            if let [(guard, value)] = &number.cases[..]
                && guard.is(true)
            {
                joint.iter_mut().for_each(|(_, values)| values.push(value.clone()));
                continue;
            }
            let pairs = joint.iter().flat_map(|before| number.cases.iter().map(move |case| (before, case)));
            let both = pairs.map(|((guard, values), (own, value))| {
                (guard.clone() & own.clone(), [&values[..], std::slice::from_ref(value)].concat())
            });
            joint = both.filter(|(guard, _)| !guard.is(false)).collect();
            budget::spend(10 * joint.len())?;
            if joint.len() > MAX_CASES {
                return Err(TooLarge.into());
            }
        }
        Ok(joint)
    }

    /// The values on the first joint case that may go with a guard, and where those are the values.
    pub fn on_one_case(numbers: &[Self], guard: &Formula) -> Attempt<(Formula, Vec<Fraction>)> {
        let mut cases = Self::joint_cases(numbers)?.into_iter();
        let fitting = cases.find(|(own, _)| !(own.clone() & guard.clone()).is(false));
        let (own, values) = fitting.unwrap_or_else(|| (false.into(), vec![Fraction::default(); numbers.len()]));
        Ok((own & Formula::all(numbers.iter().map(Self::is_known)), values))
    }
}

impl Translator<'_> {
    /// An operation on each joint case. The result is defined only where all its operands are.
    pub fn combined(
        &mut self,
        operands: &[Number],
        mut operation: impl FnMut(&mut Self, &[Fraction]) -> Attempt<Number>,
    ) -> Attempt<Number> {
        let mut pieces = Vec::new();
        for (guard, values) in Number::joint_cases(operands)? {
            pieces.push((guard, operation(self, &values)?));
        }
        let whole = Number::pieced(pieces)?.only_where(Formula::all(operands.iter().map(|it| it.defined.clone())));
        Ok(Number { open: Formula::any(operands.iter().map(|it| it.open.clone())) | whole.open, ..whole })
    }

    /// In its normal form.
    pub fn value(&self, value: &Fraction) -> Attempt<Number> {
        Ok(self.variables.reduced(value)?.map_or_else(Number::undefined, Number::from))
    }

    pub fn linear_combination(&mut self, weights: &[Fraction], terms: &[Number]) -> Attempt<Number> {
        self.combined(terms, |it, values| it.value(&matrix::dot(weights, values)?))
    }

    pub fn difference(&mut self, left: Number, right: Number) -> Attempt<Number> {
        self.linear_combination(&[1.into(), (-1).into()], &[left, right])
    }

    pub fn has_sign(&self, number: &Number, signs: Signs, mode: Mode) -> Attempt<Formula> {
        number.such_that(mode, |value| Ok(self.variables.sign(value, signs)))
    }

    /// The sign of a fraction that has been worked out from the values of numbers.
    pub fn sign(&self, value: &Fraction, signs: Signs) -> Attempt<Formula> {
        Ok(self.variables.sign(&self.variables.reduced(value)?.ok_or(TooLarge)?, signs))
    }

    /// `if`, which takes no notice of the branch that it does not need.
    pub(super) fn choice(
        &mut self,
        condition: NodeId,
        frame: Frame,
        mut branch: impl FnMut(&mut Self, bool) -> Attempt<Number>,
    ) -> Attempt<Number> {
        let (mut pieces, mut open) = (Vec::new(), Formula::from(false));
        for truth in [true, false] {
            let [surely, maybe] = [Mode::Surely, Mode::Maybe].map(|mode| self.condition(condition, frame, truth, mode));
            let [surely, maybe] = [self.variables.simplified(&surely?)?, self.variables.simplified(&maybe?)?];
            if surely != maybe {
                open = open | (maybe & !&surely);
            }
            if !surely.is(false) {
                pieces.push((surely, branch(self, truth)?));
            }
        }
        let is_decided = Formula::any(pieces.iter().map(|(guard, _)| guard.clone()));
        let whole = Number::pieced(pieces)?.only_where(is_decided);
        Ok(Number { open: whole.open | open, ..whole })
    }
}
