//! `root`, `maximum`, `integral` and `reproduction`.

use super::conditions::Mode;
use super::field::Regularity;
use super::number::Number;
use super::{Frame, Translator};
use crate::algebra::exact::matrix::{self, Matrix};
use crate::algebra::exact::{Fraction, VariableSet};
use crate::evaluate::program::{Form, FormKind};
use crate::expr::{Binary, NodeId, Unary};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, unsupported};
use crate::proof::signs::Signs;
use crate::proof::variables::Role;

impl Translator<'_> {
    pub(super) fn form(&mut self, form: &Form, frame: Frame) -> Attempt<Number> {
        let ends = self.numbers(&form.ends, frame)?;
        let (place, inner) = self.new_place(form, frame)?;
        let body = self.number(form.body, inner)?;
        if form.kind == FormKind::Integral {
            return self.integral(&body, &place, &ends);
        }
        let length = self.difference(ends[1].clone(), ends[0].clone())?;
        let mut open = self.has_sign(&length, Signs::NEGATIVE, Mode::Maybe)? | body.open.clone();
        let [from_lo, to_hi] = self.sides(&place, &ends)?;
        let mut fits = self.has_sign(&from_lo, Signs::NONNEGATIVE, Mode::Surely)?;
        fits = fits & self.has_sign(&to_hi, Signs::NONNEGATIVE, Mode::Surely)?;
        // With a gap or a jump in the interval there need be no smallest root and no largest value.
        let (anywhere, there) = self.new_place(form, frame)?;
        let mut is_rough = !&self.is_smooth_along(form, there)?;
        for side in self.sides(&anywhere, &ends)? {
            is_rough = is_rough & self.has_sign(&side, Signs::NONNEGATIVE, Mode::Maybe)?;
        }
        open = open | is_rough;
        if form.kind == FormKind::Root {
            fits = fits & self.has_sign(&body, Signs::ZERO, Mode::Surely)?;
        } else {
            let slope = self.number(form.slope, inner)?;
            for ((side, signs), end) in [(from_lo, Signs::NONNEGATIVE), (to_hi, Signs::NONPOSITIVE)].iter().zip(&ends) {
                let is_at_end = self.has_sign(side, Signs::ZERO, Mode::Surely)?;
                fits = fits & (is_at_end | self.has_sign(&slope, *signs, Mode::Surely)?);
                let at_end = self.binding(frame, [(form.variable, end.clone())]);
                let at_end = self.number(form.body, at_end)?;
                let lead = self.difference(body.clone(), at_end)?;
                fits = fits & self.has_sign(&lead, Signs::NONNEGATIVE, Mode::Surely)?;
            }
        }
        let (defined, open) = (self.variables.simplified(&fits)?, self.variables.simplified(&open)?);
        self.existence.push(defined.clone());
        Ok(Number { defined, open, ..place.into() })
    }

    fn new_place(&mut self, form: &Form, frame: Frame) -> Attempt<(Fraction, Frame)> {
        let place = Fraction::variable(self.variables.add(None, Role::Unknown, Signs::ANY)?);
        Ok((place.clone(), self.binding(frame, [(form.variable, place.into())])))
    }

    /// How far a place is from each end, inwards.
    fn sides(&mut self, place: &Fraction, ends: &[Number]) -> Attempt<[Number; 2]> {
        Ok([
            self.difference(place.clone().into(), ends[0].clone())?,
            self.difference(ends[1].clone(), place.clone().into())?,
        ])
    }

    fn is_smooth_along(&mut self, form: &Form, frame: Frame) -> Attempt<Formula> {
        self.are_regular(&[form.body], frame, Regularity::SmoothAlong(form.variable))
    }

    /// Of a polynomial in its variable.
    fn integral(&mut self, body: &Number, place: &Fraction, ends: &[Number]) -> Attempt<Number> {
        let variable = place.variables().only().expect("a place is a variable");
        let moving = self.variables.depending_on(place.variables());
        let conditions = body.is_known().variables() | body.cases.iter().map(|(guard, _)| guard.variables()).collect();
        let is_polynomial = |value: &Fraction| value.factors().all(|(it, power)| power > 0 || it.degree(variable) == 0);
        if conditions.meets(moving | place.variables())
            || body.variables().meets(moving)
            || !body.cases.iter().all(|(_, value)| is_polynomial(value))
        {
            return unsupported("an integral of what is no polynomial");
        }
        self.combined(&[body.clone(), ends[0].clone(), ends[1].clone()], |it, values| {
            let [inside, outside] = values[0].separated(VariableSet::of(variable));
            let mut primitive = vec![Fraction::default()];
            for (coefficient, power) in inside.numerator().expand()?.coefficients(variable).iter().zip(1..) {
                primitive.push(Fraction::from(coefficient).over(&power.into())?);
            }
            let [lo, hi] = [&values[1], &values[2]].map(|end| matrix::value_at(&primitive, end));
            it.value(&hi?.minus(&lo?)?.times(&outside))
        })
    }

    pub(super) fn radius(&mut self, births: &[NodeId], losses: &[NodeId], frame: Frame) -> Attempt<Number> {
        let entries = self.numbers(&[births, losses].concat(), frame)?;
        self.combined(&entries, |it, values| {
            let (births, losses) = values.split_at(values.len() / 2);
            let (births, losses) = (Matrix::from_rows(births), Matrix::from_rows(losses).transposed());
            let mut rows = Vec::new();
            for row in &births.0 {
                let Some(row) = losses.solve(row)? else { return Ok(Number::undefined()) };
                rows.push(row);
            }
            let mut largest = Number::from(Fraction::default());
            for (index, block) in Matrix(rows).blocks().iter().filter(|it| it.0 != [[Fraction::default()]]).enumerate()
            {
                let own = it.radius_of_block(block)?;
                largest = match index {
                    0 => own,
                    _ => it.combined(&[largest, own], |it, both| it.binary(Binary::Max, &both[0], &both[1]))?,
                };
            }
            let determinant = it.value(&losses.determinant()?)?;
            Ok(largest.only_where(it.variables.simplified(&it.has_sign(
                &determinant,
                Signs::NONZERO,
                Mode::Surely,
            )?)?))
        })
    }

    fn radius_of_block(&mut self, block: &Matrix) -> Attempt<Number> {
        let mut polynomial = block.charpoly()?;
        polynomial.drain(..polynomial.iter().take_while(|it| it.is_zero()).count());
        let radius = match &polynomial[..] {
            [] | [_] => return Ok(Fraction::default().into()),
            [constant, _] => {
                return self
                    .value(constant)
                    .and_then(|it| self.combined(&[it], |it, one| it.unary(Unary::Abs, &one[0])));
            }
            [c, b, _] => {
                let discriminant = self.value(&b.power(2)?.minus(&c.times(&4.into()))?)?;
                let root = self.combined(&[discriminant], |it, value| it.root(&value[0], 2))?;
                let half = Fraction::from(1).over(&2.into())?;
                self.linear_combination(&[half.clone(), half.negated()], &[root, b.clone().into()])?
            }
            _ => {
                // The Perron root is the one root at which no derivative is negative.
                let variable = self.variables.add(None, Role::Unknown, Signs::NONNEGATIVE)?;
                let mut value = matrix::value_at(&polynomial, &Fraction::variable(variable))?;
                let mut defined = self.sign(&value, Signs::ZERO)?;
                for _ in 2..polynomial.len() {
                    value = value.derivative(variable)?;
                    defined = defined & self.sign(&value, Signs::NONNEGATIVE)?;
                }
                self.existence.push(defined.clone());
                Number::from(Fraction::variable(variable)).only_where(defined)
            }
        };
        let negative = block.0.iter().flatten().map(|entry| self.sign(entry, Signs::NEGATIVE));
        let open = self.variables.simplified(&Formula::any(negative.collect::<Attempt<Vec<_>>>()?))?;
        Ok(Number { open: radius.open | open, ..radius })
    }
}
