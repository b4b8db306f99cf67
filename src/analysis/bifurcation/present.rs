//! Whether one equilibrium bifurcates at the present value of a parameter.

use super::SUPPORTED;
use super::derivatives::{Direction, PRECISION, Site, fragility, product};
use super::diagram::{Bifurcation, Criticality};
use super::reduction::Reduction;
use crate::analysis::stability::first_lyapunov;
use crate::expr::Rounded;
use crate::model::Model;
use crate::numeric::linear::{self, Complex, Eigenvalue, Matrix, dot, modulus};
use crate::numeric::numbers::{errors, values};
use crate::numeric::sign::{CLEAR, Size, sign};
use crate::numeric::vector::{difference, moved, times};
use crate::reason::Reason;

/// A pair that would cross the axis further than this from the parameter's value, relatively, is no Hopf point here. A
/// nearer one is not ruled out.
const ELSEWHERE: f64 = 1e-6;

/// What happens to the equilibrium at `state` as parameter `vary` passes its value. The state need be
/// no more exact than a multiple root allows, and the states' ranges play no part.
pub fn bifurcation_at(model: &Model, state: &[f64], vary: usize) -> Bifurcation {
    if !model.without_idle_forcing().system.has_only(SUPPORTED) {
        return Bifurcation::Unclear(Reason::DependsOnTime);
    }
    let site = Site::new(model, state, vary);
    if site.level.free.is_empty() {
        return Bifurcation::Regular;
    }
    if !site.is_smooth() {
        return Bifurcation::Unclear(Reason::NotSmooth);
    }
    let singular = (!is_regular(&site, CLEAR * PRECISION)).then(|| at_zero(&site)).flatten();
    singular.unwrap_or_else(|| at_pair(&site))
}

fn at_pair(site: &Site) -> Bifurcation {
    let Some(Simple { site, inverse, slack }) = Simple::new(site, PRECISION) else {
        return Bifurcation::Unclear(Reason::NearZero);
    };
    let (jacobian, jacobian_errors) = site.jacobian(PRECISION, &slack);
    let (pair, size) = match pairs_near_axis(&jacobian, &jacobian_errors)[..] {
        [] => return Bifurcation::Regular,
        [one] => one,
        [(_, Size::Zero), (_, Size::Zero)] => return Bifurcation::Other(Reason::TwoPairs),
        _ => return Bifurcation::Unclear(Reason::PairNearAxis),
    };
    let speed = crossing_speed(&site, &jacobian, &inverse, pair.value());
    // With fast and slow states the error is that of the fast terms, and hides a slow real part. It is
    // still no Hopf point if that part is above rounding and would vanish at a clearly different value.
    let is_elsewhere = speed.is_some_and(|speed| pair.re.abs() > ELSEWHERE * (speed.value * site.value()).abs())
        && site.value() != 0.0
        && pair.re.abs() > pair.error / CLEAR;
    match speed.map(Size::of) {
        Some(Size::Clear) if is_elsewhere => Bifurcation::Regular,
        _ if size != Size::Zero => Bifurcation::Unclear(Reason::PairNearAxis),
        Some(Size::Clear) => {
            let (lyapunov, criticality) = hopf_coefficient(&site.model, &site.state, pair.im);
            Bifurcation::Hopf { frequency: pair.im, lyapunov, criticality }
        }
        Some(Size::Zero) => Bifurcation::Other(Reason::PairDoesNotCross),
        _ => Bifurcation::Unclear(Reason::PairTooSlow),
    }
}

/// The first Lyapunov coefficient, and its meaning where it is clearly not zero.
pub fn hopf_coefficient(model: &Model, state: &[f64], frequency: f64) -> (Option<f64>, Option<Criticality>) {
    let found = first_lyapunov(model, state, frequency).filter(|found| found.value.is_finite());
    let clear = found.filter(|&found| sign(found).is_some());
    (found.map(|found| found.value), clear.map(|found| Criticality::of(found.value)))
}

/// A root taken to be simple, after one step of Newton's method.
struct Simple {
    site: Site,
    inverse: Matrix,
    /// How far each coordinate may be from the root: the step, and what the error of the inputs adds.
    slack: Vec<f64>,
}

impl Simple {
    fn new(site: &Site, precision: f64) -> Option<Self> {
        let (inverse, rates) = (linear::inverse(&site.jacobian(precision, &[]).0)?, site.rates(precision));
        let step = times(&product(&inverse, &values(&rates)), -1.0);
        let slack = product(&inverse.abs(), &errors(&rates)).iter().zip(&step).map(|(a, b)| a + b.abs()).collect();
        Some(Self { site: site.moved(Direction(&step, 0.0)), inverse, slack })
    }
}

/// Whether the Jacobian stays regular wherever inputs of this precision could put the root.
fn is_regular(site: &Site, precision: f64) -> bool {
    Simple::new(site, precision)
        .is_some_and(|root| fragility(&root.inverse, &site.jacobian(precision, &root.slack).1) < 0.1)
}

fn pairs_near_axis(jacobian: &Matrix, errors: &Matrix) -> Vec<(Eigenvalue, Size)> {
    let is_near = |pair: &Eigenvalue| pair.im > pair.error && pair.re.abs() <= CLEAR * pair.error;
    let pairs = linear::spectrum(jacobian, errors).unwrap_or_default().into_iter().filter(is_near);
    let sized = |pair: Eigenvalue| {
        let error = real_part_error(jacobian, errors, pair).map_or(pair.error, |error| error.min(pair.error));
        (pair, Size::of(Rounded::new(pair.re, error)))
    };
    pairs.map(sized).filter(|pair| pair.1 != Size::Clear).collect()
}

/// The error of a pair without the part that only changes its frequency, which is most of it when damping is weak.
fn real_part_error(jacobian: &Matrix, errors: &Matrix, pair: Eigenvalue) -> Option<f64> {
    let (right, left) = linear::eigenvectors(jacobian, pair.value())?;
    let (n, overlap) = (right.len(), dot(&left, &right));
    let moved = |k: usize| (left[k / n] * right[k % n] / overlap).re.abs() * errors[(k / n, k % n)];
    Some((0..n * n).map(moved).sum::<f64>() + pair.error - pair.sensitivity)
}

/// The derivative of an eigenvalue's real part along the branch.
fn crossing_speed(site: &Site, jacobian: &Matrix, inverse: &Matrix, value: Complex) -> Option<Rounded> {
    let (right, left) = linear::eigenvectors(jacobian, value)?;
    let drift = site.drift();
    let (follow, slack) = (times(&product(inverse, &values(&drift)), -1.0), product(&inverse.abs(), &errors(&drift)));
    let change = |direction: Direction| {
        let part = |take: fn(&Complex) -> f64| {
            site.derivative(2, direction, Direction(&right.iter().map(take).collect::<Vec<_>>(), 0.0))
        };
        let parts = part(|z| z.re).into_iter().zip(part(|z| z.im));
        parts.map(|(re, im)| (Complex::new(re.value, im.value), re.error + im.error)).unzip::<_, _, Vec<_>, Vec<_>>()
    };
    let ((moves, own), (noise, _)) = (change(Direction(&follow, 1.0)), change(Direction(&slack, 0.0)));
    let overlap = dot(&left, &right);
    let error: f64 = (0..left.len()).map(|i| modulus(left[i]) * (own[i] + modulus(noise[i]))).sum();
    Some(Rounded::new((dot(&left, &moves) / overlap).re, error / modulus(overlap)))
}

/// The verdict where the Jacobian is nearly singular; `None` if the singular point is clearly elsewhere.
fn at_zero(site: &Site) -> Option<Bifurcation> {
    let start = Reduction::new(site.clone());
    let Some(start) = start.filter(|start| start.others == Size::Clear) else { return Some(multiple_zero(site)) };
    let mut elsewhere = false;
    // From a fold, Newton's method may run off to where everything is singular.
    if let Some(found) =
        start.critical_point().filter(|found| Size::of(found.g) == Size::Zero && found.others == Size::Clear)
    {
        let gap = (found.site.value() - site.value()) * found.discriminant().value.abs().sqrt();
        match Size::of(Rounded::new(gap, found.x.error)) {
            Size::Zero if is_same_root(site, &found.site) => return Some(alone(&found, found.crossing())),
            size => elsewhere = size != Size::Doubtful,
        }
    }
    if let Some(found) = start.turning_point() {
        match (Size::of(found.g), found.turn()) {
            (Size::Zero, Some(verdict)) if is_same_root(site, &found.site) => return Some(alone(&found, verdict)),
            (size, _) => elsewhere |= size == Size::Clear,
        }
    }
    (!(elsewhere && is_regular(site, f64::EPSILON))).then_some(Bifurcation::Unclear(Reason::NearZero))
}

/// With no simple eigenvalue near zero, either several are zero or nothing can be said.
fn multiple_zero(site: &Site) -> Bifurcation {
    let (jacobian, errors) = site.jacobian(PRECISION, &[]);
    let values = linear::spectrum(&jacobian, &errors).unwrap_or_default();
    let size = linear::largest(jacobian.as_slice());
    match values.iter().filter(|value| modulus(value.value()) <= value.error.min(1e-6 * size)).count() {
        0 | 1 => Bifurcation::Unclear(Reason::NearZero),
        _ => Bifurcation::Other(Reason::MultipleZero),
    }
}

/// A verdict stands only if no other eigenvalue is on the imaginary axis.
fn alone(found: &Reduction, verdict: Bifurcation) -> Bifurcation {
    let (jacobian, errors) = found.site.jacobian(PRECISION, &[]);
    match pairs_near_axis(&jacobian, &errors)[..] {
        _ if found.others != Size::Clear => multiple_zero(&found.site),
        [] => verdict,
        [(_, Size::Zero), ..] => Bifurcation::Other(Reason::ZeroAndPair),
        _ => Bifurcation::Unclear(Reason::ZeroAndPairNearAxis),
    }
}

/// Whether two states stand for one root: the rates do not rise between them.
fn is_same_root(given: &Site, found: &Site) -> bool {
    let at = |fraction: f64| {
        let mut site = given.clone();
        site.state = moved(&given.state, &difference(&found.state, &given.state), fraction);
        site.rates(PRECISION)
    };
    let (first, last) = (at(0.0), at(1.0));
    let is_low = |(i, rate): (usize, &Rounded)| {
        rate.value.abs() <= 2.0 * (first[i].value.abs() + last[i].value.abs()) + 100.0 * rate.error
    };
    [0.3, 0.6].into_iter().all(|fraction| at(fraction).iter().enumerate().all(is_low))
}
