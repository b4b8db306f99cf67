//! The Lyapunov-Schmidt reduction at a zero eigenvalue: one equation g(ξ, π) = 0, where ξ runs along the
//! eigenvector and π is the change of the parameter. Its derivatives tell folds and branch points apart.

use super::derivatives::{Direction, PRECISION, Site, fragility, product};
use super::diagram::{Bifurcation, Criticality};
use super::diagram::{Heading, Invasion};
use crate::expr::Rounded;
use crate::numeric::linear::{self, Matrix, dot};
use crate::numeric::numbers::{errors, values};
use crate::numeric::sign::Size;
use crate::numeric::vector::{moved, times};
use crate::reason::Reason;

const NEWTON_STEPS: usize = 10;
/// Relative. A state this near an end of its range is on it, and an entry of the eigenvector this small is zero.
const ON_EDGE: f64 = 1e-9;

/// The derivatives of g, named by their variables, with x for ξ and p for π.
pub struct Reduction {
    pub site: Site,
    pub g: Rounded,
    pub x: Rounded,
    pub p: Rounded,
    pub xx: Rounded,
    pub xp: Rounded,
    pub pp: Rounded,
    pub xxx: Rounded,
    /// The eigenvector, of length 1 over all states.
    pub mode: Vec<f64>,
    /// How the other directions follow the parameter.
    pub follow: Vec<f64>,
    /// The step that solves the equations in the other directions.
    correction: Vec<f64>,
    /// Whether the other eigenvalues are away from zero.
    pub others: Size,
}

fn project(left: &[f64], vector: &[Rounded]) -> Rounded {
    let terms = || left.iter().zip(vector).filter(|(weight, _)| **weight != 0.0);
    let error = terms().map(|(weight, term)| weight.abs() * (term.error + PRECISION * term.value.abs())).sum();
    Rounded::new(terms().map(|(weight, term)| weight * term.value).sum(), error)
}

/// Which coordinates `start` reaches along the links.
fn reached(n: usize, start: usize, link: impl Fn(usize, usize) -> bool) -> Vec<bool> {
    let (mut seen, mut stack) = (vec![false; n], vec![start]);
    while let Some(from) = stack.pop() {
        if !std::mem::replace(&mut seen[from], true) {
            stack.extend((0..n).filter(|&to| !seen[to] && link(from, to)));
        }
    }
    seen
}

/// The right and left vectors of the real eigenvalue nearest zero, with product 1. An entry that the pattern
/// of the matrix makes zero is exactly zero, so that noise in it cannot pass for a coefficient.
fn slowest_mode(site: &Site, jacobian: &Matrix) -> Option<(f64, Vec<f64>, Vec<f64>)> {
    let real = linear::eigenvalues(jacobian)?.into_iter().filter(|z| z.im == 0.0).map(|z| z.re);
    let value = real.min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    let (mut right, mut left) = linear::eigenvectors(jacobian, value)?;
    let n = right.len();
    let source = (0..n).max_by(|&a, &b| (right[a] * left[a]).abs().total_cmp(&(right[b] * left[b]).abs()))?;
    let moves = reached(n, source, |from, to| jacobian[(to, from)] != 0.0);
    let matters = reached(n, source, |from, to| jacobian[(from, to)] != 0.0);
    for i in 0..n {
        (right[i], left[i]) = (if moves[i] { right[i] } else { 0.0 }, if matters[i] { left[i] } else { 0.0 });
    }
    let whole = site.level.lift(&right);
    let right = times(&right, right[source].signum() / dot(&whole, &whole).sqrt());
    let left = times(&left, 1.0 / dot(&left, &right));
    left.iter().all(|entry| entry.is_finite()).then_some((value, right, left))
}

/// The inverse of the Jacobian on the other eigenvectors.
fn resolvent(jacobian: &Matrix, right: &[f64], left: &[f64]) -> Option<Matrix> {
    let n = right.len();
    let bordered = Matrix::from_fn(n + 1, n + 1, |i, j| match (i < n, j < n) {
        (true, true) => jacobian[(i, j)],
        (true, false) => right[i],
        (false, true) => left[j],
        (false, false) => 0.0,
    });
    Some(linear::inverse(&bordered)?.remove_row(n).remove_column(n))
}

impl Reduction {
    /// `None` if the real eigenvalue nearest zero is not simple, or there is none.
    pub fn new(site: Site) -> Option<Self> {
        let (jacobian, jacobian_errors) = site.jacobian(PRECISION, &[]);
        let (eigenvalue, mode, left) = slowest_mode(&site, &jacobian)?;
        let resolvent = resolvent(&jacobian, &mode, &left)?;
        let cancel = |vector: &[Rounded]| times(&product(&resolvent, &values(vector)), -1.0);
        let (rates, drift) = (site.rates(PRECISION), site.drift());
        let (correction, follow) = (cancel(&rates), cancel(&drift));
        let (q, w, c) = (Direction(&mode, 0.0), Direction(&follow, 1.0), Direction(&correction, 0.0));
        let second = |a, b| project(&left, &site.derivative(2, a, b));
        let bend = site.derivative(2, q, q);
        let sag = cancel(&bend);
        let (direct, indirect) = (project(&left, &site.derivative(3, q, q)), second(q, Direction(&sag, 0.0)));
        let sizes = |vector: &[f64]| vector.iter().map(|entry| entry.abs()).collect::<Vec<_>>();
        let eigenvalue_error = dot(&sizes(&left), &product(&jacobian_errors, &sizes(&mode)));
        let p = project(&left, &drift);
        let mut reduction = Self {
            g: project(&left, &rates),
            x: Rounded::new(eigenvalue + second(q, c).value, eigenvalue_error),
            p: Rounded::new(p.value + second(w, c).value, p.error),
            xx: project(&left, &bend),
            xp: second(q, w),
            pp: second(w, w),
            xxx: Rounded::new(direct.value + 3.0 * indirect.value, direct.error + 3.0 * indirect.error),
            others: Size::of(Rounded::new(1.0, fragility(&resolvent, &jacobian_errors))),
            site,
            mode,
            follow,
            correction,
        };
        reduction.allow_for_position();
        errors(&[reduction.g, reduction.x, reduction.xx]).iter().all(|error| error.is_finite()).then_some(reduction)
    }

    /// A coordinate that should be 0 and is 1e-17 has a small relative error, and is still noise.
    /// The length over which the eigenvalue changes by the size of its terms gives an absolute one.
    fn allow_for_position(&mut self) {
        let terms = self.x.error / PRECISION;
        let slack = self.x.error / self.xx.value.abs().max((terms * self.xxx.value.abs()).sqrt());
        if slack.is_finite() {
            self.g.error += self.x.error * slack;
            self.p.error += self.xp.value.abs() * slack;
            self.xx.error += (self.xxx.value.abs() * slack).max(0.0);
        }
    }

    /// Positive where two branches cross, and then the square of the speed at which their eigenvalue passes zero.
    pub fn discriminant(&self) -> Rounded {
        let Self { xx, xp, pp, .. } = self;
        let error = (2.0 * xp.value.abs() + xp.error) * xp.error
            + (xx.value.abs() + xx.error) * pp.error
            + pp.value.abs() * xx.error;
        Rounded::new(xp.value * xp.value - xx.value * pp.value, error)
    }

    /// Newton's method, where `step` gives the changes of ξ and π.
    fn solve(&self, step: impl Fn(&Self) -> [f64; 2]) -> Option<Self> {
        let mut here = Self::new(self.site.clone())?;
        for _ in 0..NEWTON_STEPS {
            let [along, shift] =
                Some(step(&here)).filter(|step| step.iter().all(|x| x.is_finite())).unwrap_or([0.0; 2]);
            let change = moved(&moved(&here.correction, &here.mode, along), &here.follow, shift);
            let site = here.site.moved(Direction(&change, shift));
            let unmoved = |(new, old): (&f64, &f64)| (new - old).abs() <= 1e-13 * old.abs();
            let done =
                site.state.iter().zip(&here.site.state).chain([(&site.value(), &here.site.value())]).all(unmoved);
            here = Self::new(site)?;
            if done {
                break;
            }
        }
        (Size::of(here.x) == Size::Zero).then_some(here)
    }

    /// The nearest point where both first derivatives vanish. Branches cross there if g vanishes too.
    pub fn critical_point(&self) -> Option<Self> {
        let step = |at: &Self| {
            let ([x, p, xx, xp, pp], size) = ([at.x, at.p, at.xx, at.xp, at.pp].map(|c| c.value), at.discriminant());
            [(pp * x - xp * p) / size.value, (xx * p - xp * x) / size.value]
        };
        self.solve(step).filter(|found| Size::of(found.p) == Size::Zero)
    }

    /// The nearest state with a zero eigenvalue at this value of the parameter. It is a fold if g vanishes there.
    pub fn turning_point(&self) -> Option<Self> {
        self.solve(|at| [-at.x.value / at.xx.value, 0.0])
    }

    /// Whether ξ² has a coefficient. Only an exact cancellation makes a pitchfork, so zero is judged more strictly.
    fn curvature(&self) -> Size {
        Size::of(Rounded::new(self.xx.value, 0.03 * self.xx.error))
    }

    /// What a critical point with g = 0 is.
    pub fn crossing(&self) -> Bifurcation {
        let discriminant = self.discriminant();
        match (Size::of(discriminant), self.curvature(), Size::of(self.xxx)) {
            (Size::Zero, ..) => Bifurcation::Other(Reason::ZeroDoesNotCross),
            (Size::Doubtful, ..) => Bifurcation::Unclear(Reason::ZeroTooSlow),
            _ if discriminant.value < 0.0 => Bifurcation::Other(Reason::IsolatedInParameter),
            (_, Size::Clear, _) => {
                Bifurcation::Transcritical { coefficient: self.xx.value / 2.0, invasion: self.invasion() }
            }
            (_, Size::Zero, Size::Clear) => Bifurcation::Pitchfork {
                coefficient: self.xxx.value / 6.0,
                criticality: Criticality::of(self.xxx.value),
            },
            (_, Size::Zero, _) if self.is_vertical() => Bifurcation::Other(Reason::VerticalBranch),
            (_, Size::Zero, _) => Bifurcation::Unclear(Reason::FlatNormalForm),
            (_, Size::Doubtful, _) => Bifurcation::Unclear(Reason::QuadraticNearZero),
        }
    }

    /// The states on an edge that the eigenvector moves, each with its entry counted inwards. The largest comes first.
    fn edges(&self) -> Vec<(usize, f64)> {
        let Site { state, model, level, .. } = &self.site;
        let (mode, sizes) = (level.lift(&self.mode), model.usual_sizes());
        let inward = |i: usize| {
            let is_at = |end: f64| (state[i] - end).abs() <= ON_EDGE * sizes[i].max(end.abs()) && end.is_finite();
            let sign = [1.0, -1.0].into_iter().zip(model.system.ranges[i]).find(|&(_, end)| is_at(end))?.0;
            (mode[i].abs() > ON_EDGE * linear::largest(&mode)).then_some((i, sign * mode[i]))
        };
        let mut edges: Vec<(usize, f64)> = (0..state.len()).filter_map(inward).collect();
        // A state that the others fill up to its end, as S = 1 is, does not set the scale.
        edges.sort_by(|a, b| {
            (state[a.0] != 0.0, -a.1.abs())
                .partial_cmp(&(state[b.0] != 0.0, -b.1.abs()))
                .unwrap_or(std::cmp::Ordering::Equal)
        });
        edges
    }

    /// On the centre manifold ξ' = aξ²/2 + bπξ, so the branch with ξ > 0 lies where bπ has the sign of -a.
    fn invasion(&self) -> Option<Invasion> {
        let edges = self.edges();
        let &(leading, unit) = edges.first()?;
        if (self.site.level.lift(&self.follow)[leading] * self.site.value()).abs()
            > 1e3 * ON_EDGE * self.site.model.usual_size(leading)
        {
            return None;
        }
        let mut spectrum = linear::eigenvalues(&self.site.jacobian(PRECISION, &[]).0)?;
        spectrum.sort_by(|a, b| linear::modulus(*a).total_cmp(&linear::modulus(*b)));
        let (a, is_stable_across) = (self.xx.value / unit, spectrum[1..].iter().all(|value| value.re < 0.0));
        let heading = if a > 0.0 && is_stable_across { Heading::Backward } else { Heading::Forward };
        let direction = edges.iter().all(|edge| edge.1 * unit > 0.0).then_some(heading);
        Some(Invasion { direction, a, b: self.xp.value, margin: self.inward_curvature()?.abs() })
    }

    /// The coefficient of ξ² against the size of its terms, for ξ that grows into the ranges. `None` off their edges.
    pub fn inward_curvature(&self) -> Option<f64> {
        Some(self.edges().first()?.1.signum() * self.xx.value / self.xx.value.abs().max(self.xx.error / PRECISION))
            .filter(|curvature| curvature.is_finite())
    }

    /// Whether equilibria go on along the eigenvector, near and far, with the parameter held.
    fn is_vertical(&self) -> bool {
        let size = linear::largest(&self.site.state);
        [1e-2, 0.1, 0.3].into_iter().all(|distance| {
            let along = times(&self.mode, distance * if size > 0.0 { size } else { 1.0 });
            let start = Self::new(self.site.moved(Direction(&along, 0.0)));
            start.and_then(|start| start.solve(|_| [0.0; 2])).is_some_and(|found| Size::of(found.g) == Size::Zero)
        })
    }

    /// What a turning point with g = 0 is. `None` if it cannot be told from a branch point.
    pub fn turn(&self) -> Option<Bifurcation> {
        let (slope, bend, noise) = (self.p.value.abs(), self.xx.value.abs(), 100.0 * self.g.error);
        if Size::of(self.p) != Size::Clear {
            None
        } else if self.curvature() == Size::Zero && Size::of(self.xxx) == Size::Clear {
            Some(Bifurcation::Other(Reason::Cusp))
        } else if self.curvature() != Size::Clear || bend * bend * bend <= noise * self.xxx.value * self.xxx.value {
            Some(Bifurcation::Unclear(Reason::QuadraticNearZero))
        } else {
            let apart = slope * slope * bend > noise * self.discriminant().value.abs();
            apart.then_some(Bifurcation::Fold { coefficient: self.xx.value / 2.0 })
        }
    }

    /// The tangents of the two branches at a crossing, over all states and then the parameter.
    pub fn tangents(&self) -> [Vec<f64>; 2] {
        let (xx, xp, pp) = (self.xx.value, self.xp.value, self.pp.value);
        let large = -xp - self.discriminant().value.sqrt().copysign(xp);
        [[large, xx], [pp, large]].map(|[along, shift]| {
            let mut tangent = self.site.level.lift(&moved(&times(&self.mode, along), &self.follow, shift));
            tangent.push(shift);
            tangent
        })
    }
}
