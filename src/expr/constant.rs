//! Numbers as they were typed: a float for the numerics, and beside it the exact value.

use dashu_ratio::RBig;
use serde::{Serialize, Serializer};

use super::operation::{Binary, Unary};

/// Of a numerator or a denominator. Every float fits, and no input can make exact arithmetic slow.
const MAX_BITS: usize = 2200;

#[derive(Clone, Debug, PartialEq)]
pub struct Constant {
    pub float: f64,
    /// None for a number that is not known to be rational, is infinite, or is too long to keep.
    pub rational: Option<RBig>,
}

impl Constant {
    /// `text` is a decimal such as `-1.5e-3`, which was read as `float`.
    pub fn typed(float: f64, text: &str) -> Self {
        Self { float, rational: decimal(text) }
    }
}

/// The shortest decimal that reads as this float, which is what a person would have typed.
impl From<f64> for Constant {
    fn from(float: f64) -> Self {
        Self::typed(float, &format!("{float:e}"))
    }
}

impl Serialize for Constant {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.float, self.rational.as_ref().map(RBig::to_string)).serialize(serializer)
    }
}

fn decimal(text: &str) -> Option<RBig> {
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, decimals) = digits.split_once('.').unwrap_or((digits, ""));
    let exponent = exponent.parse::<isize>().ok()?.checked_sub_unsigned(decimals.len())?;
    if digits.len() > MAX_BITS || exponent.unsigned_abs() > MAX_BITS {
        return None;
    }
    kept(format!("{whole}{decimals}").parse::<RBig>().ok()? * RBig::from(10).pow(exponent))
}

fn bits(value: &RBig) -> usize {
    value.numerator().as_sign_words().1.len().max(value.denominator().as_words().len())
        * dashu_ratio::Word::BITS as usize
}

/// None if it has grown too long.
pub fn kept(value: RBig) -> Option<RBig> {
    (bits(&value) <= MAX_BITS.next_multiple_of(64)).then_some(value)
}

/// None if the result is undefined, not known to be rational, or too long.
pub fn exact_unary(operation: Unary, a: &RBig) -> Option<RBig> {
    use Unary::*;
    match operation {
        Neg => Some(-a),
        Not => Some(RBig::ONE - a),
        Abs => Some(a * a.signum()),
        Sign => Some(a.signum()),
        Floor => Some(a.floor().into()),
        Ceil => Some(a.ceil().into()),
        Sqrt | Cbrt | Exp | Ln | Log10 | Sin | Cos | Tan | Asin | Acos | Atan | Sinh | Cosh | Tanh | Asinh | Acosh
        | Atanh => None,
    }
}

/// As [`exact_unary`]. A condition is 0 or 1.
pub fn exact_binary(operation: Binary, a: &RBig, b: &RBig) -> Option<RBig> {
    use Binary::*;
    let truth = |holds: bool| RBig::from(u8::from(holds));
    kept(match operation {
        Add => a + b,
        Sub => a - b,
        Mul => a * b,
        Div | Mod if b.is_zero() => return None,
        Div => a / b,
        Mod => a - b * RBig::from((a / b).floor()),
        Pow => {
            let exponent = isize::try_from(b.numerator()).ok().filter(|_| b.is_int())?;
            let is_short = exponent.unsigned_abs().saturating_mul(bits(a)) <= 64 * MAX_BITS;
            (is_short && !(a.is_zero() && exponent < 0)).then(|| a.pow(exponent))?
        }
        Min => a.min(b).clone(),
        Max => a.max(b).clone(),
        Less => truth(a < b),
        LessOrEqual => truth(a <= b),
        Equal => truth(a == b),
        NotEqual => truth(a != b),
        And => truth(!a.is_zero() && !b.is_zero()),
        Or => truth(!a.is_zero() || !b.is_zero()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::expr::lower::evaluate_exactly;
    use crate::expr::parse::parse;

    fn exact(text: &str) -> Option<String> {
        evaluate_exactly(&parse(text).unwrap()).unwrap().rational.map(|value| value.to_string())
    }

    #[test]
    fn a_constant_expression_keeps_the_value_that_was_typed() {
        for (text, value) in [
            ("0.1", "1/10"),
            ("-2.5e-3", "-1/400"),
            (".5 + 5.", "11/2"),
            ("0.1 + 0.2", "3/10"),
            ("2*0.1", "1/5"),
            ("1/(70*365)", "1/25550"),
            ("(2/3)^-2", "9/4"),
            ("1e23", "100000000000000000000000"),
            ("1 - 1.00000000000000000001", "-1/100000000000000000000"),
            ("1.00000000000000000001*3", "300000000000000000003/100000000000000000000"),
            ("floor(0.99999999999999999999)", "0"),
            ("if(0.1 + 0.2 == 0.3, 7, 8)", "7"),
            ("mod(-0.1, 0.3)", "1/5"),
        ] {
            assert_eq!(exact(text).as_deref(), Some(value), "{text}");
        }
    }

    #[test]
    fn what_is_not_a_short_rational_has_no_exact_value() {
        for text in ["pi", "2*pi", "-pi", "sqrt(2)", "2^0.5", "1/0", "0^-1", "1.1^1000000000", "1 + 1e-999999999"] {
            assert_eq!(exact(text), None, "{text}");
        }
    }

    #[test]
    fn a_float_stands_for_its_shortest_decimal() {
        assert_eq!(Constant::from(-0.3).rational.unwrap().to_string(), "-3/10");
        assert_eq!(Constant::from(f64::INFINITY).rational, None);
        assert!([f64::MAX, 5e-324].iter().all(|&x| Constant::from(x).rational.unwrap().to_f64().value() == x));
    }
}
