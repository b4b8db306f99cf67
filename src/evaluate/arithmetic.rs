//! Operations on numbers, where an operand may lie on a jump, a pole or the edge of a domain up to rounding.

use super::doubt::Doubt;
use super::logic::NoValue;
use super::{Evaluator, Number};
use crate::expr::{Binary, Interval, Rounded, Scalar, Unary};
use crate::numeric::sign::{SLACK, is_tied, relative};

/// A number with a larger error is not rounded to a whole one, and the sample is undecided. With a smaller one, a
/// number just short of a whole one may be taken for it.
const WHOLE_RESOLUTION: f64 = 1e-3;

/// A result below the first size has lost digits to underflow, and a tie within the second may be due to that.
const UNDERFLOW: [f64; 2] = [1e-280, 1e-200];

impl Evaluator<'_> {
    pub(super) fn unary(&mut self, operation: Unary, mut a: Rounded) -> Number {
        if matches!(operation, Unary::Floor | Unary::Ceil)
            && let Some(whole) = self.whole_number(a)?
        {
            return Ok(Rounded::new(whole, 0.0));
        }
        if matches!(operation, Unary::Sqrt | Unary::Ln | Unary::Log10 | Unary::Sign) && self.is_zero(a)? {
            // A discriminant that is zero must not become undefined for its rounding error.
            a = Rounded::new(0.0, a.error + a.value.abs());
            if operation != Unary::Sqrt {
                return if operation == Unary::Sign { Ok(Rounded::constant(0.0)) } else { Err(NoValue::UNDEFINED) };
            }
        }
        let result = Rounded::unary(operation, a);
        self.has_underflowed |= operation == Unary::Exp && result.value < UNDERFLOW[0];
        if result.value.is_nan() { Err(NoValue::Undefined { margin: -relative(a, 0.0).abs() }) } else { Ok(result) }
    }

    pub(super) fn binary(&mut self, operation: Binary, a: Rounded, b: Rounded) -> Number {
        if matches!(operation, Binary::Div | Binary::Mod) && self.is_zero(b)? {
            return Err(NoValue::UNDEFINED);
        }
        if operation == Binary::Mod && self.whole_number(Rounded::binary(Binary::Div, a, b))?.is_some() {
            return Ok(Rounded::constant(0.0));
        }
        let result = Rounded::binary(operation, a, b);
        self.has_underflowed |= result.value.abs() < UNDERFLOW[0]
            && matches!(operation, Binary::Mul | Binary::Div | Binary::Pow)
            && !(is_tied(a) || is_tied(b));
        if !self.set.is_thorough() || result.error == 0.0 {
            return Ok(result);
        }
        let outward = Rounded::within(result.value, Interval::binary(operation, a.interval(), b.interval()));
        Ok(Rounded::new(result.value, outward.error.next_up()))
    }

    /// Whether a number cannot be told from zero, which counts as a tie. One that has underflowed is no zero for that.
    pub(super) fn is_zero(&mut self, number: Rounded) -> Result<bool, Doubt> {
        let is_zero = is_tied(number);
        self.notes.ties += u32::from(is_zero);
        let has_vanished = is_zero && self.has_underflowed && 0.0 < number.error && number.error < UNDERFLOW[1];
        if has_vanished { Err(Doubt::TooClose) } else { Ok(is_zero) }
    }

    /// The whole number that a number is, up to rounding.
    fn whole_number(&mut self, number: Rounded) -> Result<Option<f64>, Doubt> {
        if SLACK * number.error > WHOLE_RESOLUTION {
            return Err(Doubt::TooClose);
        }
        let nearest = number.value.round();
        Ok(self.is_zero(Rounded::new(number.value - nearest, number.error))?.then_some(nearest))
    }
}
