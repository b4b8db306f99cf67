//! Results of ordinary size whose intermediate values overflow, as in the slope of a steep sigmoid.

use crate::expr::{Binary, Real, Rounded, Scalar, Tape, Unary, Wide};
use crate::numeric::sign::INPUT_ERROR;

/// The tape's outputs, with those that an overflow spoilt evaluated again on wide numbers.
/// The error of such an output is the sum of what each input's error does to it.
pub fn past_overflow(tape: &Tape, inputs: &[Rounded]) -> Vec<Rounded> {
    let mut outputs = tape.values(inputs);
    let is_finite = |output: &Rounded| output.value.is_finite() && output.error.is_finite();
    if outputs.iter().all(is_finite) {
        return outputs;
    }
    let watched = tape.values(&inputs.iter().map(|input| Watched::constant(input.value)).collect::<Vec<_>>());
    let spoilt: Vec<usize> = (0..outputs.len()).filter(|&k| watched[k].overflowed && !is_finite(&outputs[k])).collect();
    if spoilt.is_empty() {
        return outputs;
    }
    let wide = |moved: Option<usize>| {
        let input = |(k, x): (usize, &Rounded)| Wide::constant(x.value + if moved == Some(k) { x.error } else { 0.0 });
        tape.values(&inputs.iter().enumerate().map(input).collect::<Vec<_>>())
    };
    let centre = wide(None);
    let moved: Vec<Vec<Wide>> = (0..inputs.len()).map(|k| wide(Some(k))).collect();
    for k in spoilt {
        let value = centre[k].value();
        let spread: f64 = moved.iter().map(|other| (other[k].value() - value).abs()).sum();
        outputs[k] = Rounded::new(value, spread + INPUT_ERROR * value.abs());
    }
    outputs
}

/// A number, and whether anything overflowed on the way to it. A pole, which has a zero operand, does not count.
#[derive(Clone, Copy)]
struct Watched {
    value: f64,
    overflowed: bool,
}

impl Watched {
    fn result(value: f64, operands: &[Self]) -> Self {
        let is_new = value.is_infinite() && operands.iter().all(|x| x.value.is_finite() && x.value != 0.0);
        Self { value, overflowed: is_new || operands.iter().any(|x| x.overflowed) }
    }
}

impl Scalar for Watched {
    fn constant(value: f64) -> Self {
        Self { value, overflowed: false }
    }

    fn unary(operation: Unary, a: Self) -> Self {
        Self::result(f64::unary(operation, a.value), &[a])
    }

    fn binary(operation: Binary, a: Self, b: Self) -> Self {
        Self::result(f64::binary(operation, a.value, b.value), &[a, b])
    }

    fn branch(condition: Self, a: Self, b: Self) -> Self {
        Self::result(f64::branch(condition.value, a.value, b.value), &[condition, a, b])
    }
}
