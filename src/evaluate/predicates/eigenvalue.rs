//! `eigenvalue`: whether the Jacobian at an equilibrium has a given eigenvalue.

use super::Ruling;
use crate::evaluate::Evaluator;
use crate::evaluate::compare::about;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::{Decision, NoValue, Truth, both};
use crate::evaluate::program::PredicateCall;
use crate::expr::{Rounded, Scalar};
use crate::numeric::linear::{Eigenvalue, modulus};
use crate::numeric::linear::{Matrix, spectrum};
use crate::numeric::search::Evidence;
use crate::numeric::sign::SLACK;

/// An eigenvalue matches a formula only if its error is below this share of its size. A less accurate one leaves the
/// sample undecided; a formula that is wrong by less than the error passes.
const EIGENVALUE_RESOLUTION: f64 = 1e-3;

/// The size against which a smaller eigenvalue, such as zero, is measured.
const MIN_SIZE: f64 = 1e-4;

pub fn decide(evaluator: &mut Evaluator, call: &PredicateCall) -> Result<Ruling, NoValue> {
    let (member, parts) = (evaluator.member(call.equilibria[0])?, &call.numbers);
    let mut eigenvalues = evaluator.local(member).eigenvalues().ok_or(NoValue::UNDEFINED)?.to_vec();
    if let Some(linear) =
        evaluator.local(member).linearisation.as_ref().filter(|_| !evaluator.compiled.system().shares.is_empty())
    {
        // Across the plane of the shares the eigenvalue need not be zero.
        let [whole, errors] = [&linear.jacobian, &linear.errors]
            .map(|entries| Matrix::from_row_slice(member.point.len(), member.point.len(), entries));
        eigenvalues = spectrum(&whole, &errors).ok_or(NoValue::UNDEFINED)?;
    } else if !evaluator.compiled.system().conserved.is_empty() {
        eigenvalues.push(Eigenvalue { re: 0.0, im: 0.0, error: 0.0, sensitivity: 0.0 });
    }
    let mut wanted = Vec::new();
    for (value, unit) in parts {
        wanted.push((evaluator.number(*value)?, unit.map(|unit| evaluator.number(unit)).transpose()?));
    }
    // An imaginary part that is left out is zero.
    wanted.resize(2, (Rounded::constant(0.0), None));
    let size = eigenvalues.iter().map(|value| modulus(value.value())).fold(0.0, f64::max);
    let mut nearest = Ok(Decision::new(false, 3.0));
    for value in &eigenvalues {
        let part = |index: usize, own: f64| matches(Rounded::new(own, value.error), wanted[index], size);
        match both(part(0, value.re), || part(1, value.im)) {
            Ok(found) if found.value => {
                evaluator.notes.ties += u32::from(parts[0].1.is_none());
                return Ok(Ruling::new(found, Evidence::SecondMethod));
            }
            Ok(miss) => nearest = nearest.map(|best| if miss.margin > best.margin { miss } else { best }),
            Err(gap) => nearest = Err(gap),
        }
    }
    nearest.map(|miss| Ruling::new(miss, Evidence::SecondMethod))
}

fn matches(own: Rounded, (wanted, unit): (Rounded, Option<Rounded>), size: f64) -> Truth {
    let difference = own.value - wanted.value;
    if let Some(unit) = unit {
        return about(Rounded::new(difference, own.error / SLACK + wanted.error), unit.value);
    }
    let tolerance = 4.0 * own.error + SLACK * wanted.error;
    if difference.abs() > SLACK * tolerance {
        Ok(Decision::new(false, difference / (own.value.abs() + wanted.value.abs() + size)))
    } else if difference.abs() <= tolerance && own.error <= EIGENVALUE_RESOLUTION * size.max(MIN_SIZE) {
        Ok(Decision::plainly(true))
    } else {
        Err(Doubt::TooClose.into())
    }
}
