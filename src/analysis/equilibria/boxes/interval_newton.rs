//! Narrowing one box, by propagation and by the interval Newton method of Hansen and Sengupta.

use super::contract::{Contractor, quotient};
use super::problem::{FaceSystem, STAND_IN_ERROR};
use crate::expr::{Bound, Interval, Rounded};
use crate::numeric::linear::{Factors, Matrix};
use crate::numeric::sign::INPUT_ERROR;

/// A problem whose parameters have their values.
pub struct IntervalNewton<'a> {
    pub(super) problem: &'a FaceSystem,
    contractor: Contractor<'a>,
    tape: Bound<'a, Interval>,
    /// Of the tape, over the box last given to Newton's method.
    outputs: Vec<Interval>,
    /// The residuals at that box's centre, whose widths are the noise of rounding.
    pub(super) noise: Vec<Interval>,
    /// Passes made so far.
    pub(super) passes: usize,
}

pub(super) enum Narrowed {
    Empty,
    /// The box holds no root but the one in this enclosure, which may reach outside it.
    Root(Vec<Interval>),
    Open,
}

/// The preconditioned system `matrix · (x − centre) = right`.
struct Linearised {
    matrix: Vec<Interval>,
    right: Vec<Interval>,
    centre: Vec<f64>,
}

/// Whether some side lost this share of its width, or of the decades that it spans.
fn shrank(old: &[Interval], new: &[Interval], share: f64) -> bool {
    let rose = |old: f64, new: f64| old > 0.0 && new > 4.0 * old;
    old.iter().zip(new).any(|(old, new)| {
        (new.width() < (1.0 - share) * old.width() && old.width() > 1e-200)
            || rose(old.lo, new.lo)
            || rose(-old.hi, -new.hi)
    })
}

impl<'a> IntervalNewton<'a> {
    /// `inputs` is for all the system's variables, of which the first `states` are not read.
    pub fn new(problem: &'a FaceSystem, inputs: &[Rounded], states: usize) -> Self {
        // Whole numbers are doubted too where they can be, so that a threshold at 1 is a tie like any other.
        let widened = |(variable, input): (usize, &Rounded)| {
            let least = if problem.discrete.contains(&variable) { 0.0 } else { INPUT_ERROR * input.value.abs() };
            Interval::around(input.value, input.error.max(least))
        };
        let mut inputs: Vec<Interval> = inputs.iter().enumerate().map(widened).collect();
        inputs[states] = Interval::new(-STAND_IN_ERROR, STAND_IN_ERROR);
        let outputs = vec![Interval::ZERO; problem.equations * (problem.unknowns.len() + 1) + problem.jumps];
        let (contractor, tape) = (problem.constraints.bind(&inputs), problem.tape.bind(&inputs));
        Self { problem, contractor, tape, outputs, noise: Vec::new(), passes: 0 }
    }

    pub(super) fn slope(&self, equation: usize, unknown: usize) -> Interval {
        self.outputs[self.problem.equations + equation * self.problem.unknowns.len() + unknown]
    }

    pub(super) fn residuals(&mut self, region: &[Interval]) -> Vec<Interval> {
        self.contractor.residuals(region, self.problem.equations)
    }

    /// A tight enclosure of the simple root that is at `state` up to rounding.
    pub fn verify_at(&mut self, state: &[f64]) -> Option<Vec<Interval>> {
        let enclosure = self.verify(&state.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>())?;
        self.may_solve(&enclosure).then_some(enclosure)
    }

    fn may_solve(&mut self, region: &[Interval]) -> bool {
        self.residuals(region).iter().all(|residual| residual.contains(0.0))
    }

    /// Whether the equations have neither a pole nor a jump in a box.
    pub(super) fn is_continuous(&mut self, region: &[Interval]) -> bool {
        self.tape.eval(region, &mut self.outputs);
        let (smooth, jumps) = self.outputs.split_at(self.outputs.len() - self.problem.jumps);
        smooth.iter().all(|value| value.width().is_finite()) && jumps.iter().all(|jump| jump.lo == jump.hi)
    }

    pub(super) fn narrow(&mut self, region: &mut [Interval]) -> Narrowed {
        for _ in 0..30 {
            for _ in 0..6 {
                let before = region.to_vec();
                if self.contractor.contract(region).is_none() {
                    self.passes += 1;
                    return Narrowed::Empty;
                }
                if !shrank(&before, region, 0.2) {
                    break;
                }
            }
            let before = region.to_vec();
            let Some(system) = self.linearise(region) else { break };
            if self.sweep(&system, region, Interval::intersect).is_none() {
                return Narrowed::Empty;
            }
            if self.is_contraction(&system)
                && let Some(enclosure) = self.verify(region)
            {
                let meets = enclosure.iter().zip(&*region).all(|(a, b)| !a.intersect(*b).is_empty());
                return if meets && self.may_solve(&enclosure) { Narrowed::Root(enclosure) } else { Narrowed::Empty };
            }
            if !shrank(&before, region, 0.3) {
                break;
            }
        }
        Narrowed::Open
    }

    /// `None` if the equations are not Lipschitz on the box, or are singular at its centre.
    fn linearise(&mut self, region: &[Interval]) -> Option<Linearised> {
        self.passes += 1;
        let (m, k) = (self.problem.equations, self.problem.unknowns.len());
        let is_continuous = self.is_continuous(region);
        let centre: Vec<f64> = region.iter().map(|&side| centre(side)).collect();
        self.noise = self.residuals(&centre.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>());
        if !is_continuous {
            return None;
        }
        let slopes = &self.outputs[m..];
        let factors = Factors::new(&Matrix::from_fn(m, k, |i, j| slopes[i * k + j].middle()), 0.0)?;
        let inverse = Some(factors).filter(|factors| factors.rank() == k)?.inverse();
        let (mut matrix, mut right) = (vec![Interval::ZERO; k * k], vec![Interval::ZERO; k]);
        for (i, row) in (0..k).flat_map(|i| (0..m).map(move |row| (i, row))).filter(|&place| inverse[place] != 0.0) {
            let weight = inverse[(i, row)];
            right[i] = right[i] - self.noise[row].scaled(weight);
            for j in (0..k).filter(|j| slopes[row * k + j] != Interval::ZERO) {
                matrix[i * k + j] = matrix[i * k + j] + slopes[row * k + j].scaled(weight);
            }
        }
        matrix.iter().chain(&right).all(|value| value.width().is_finite()).then_some(Linearised {
            matrix,
            right,
            centre,
        })
    }

    /// One Gauss-Seidel sweep. `keep` makes a new side from the old one and its image; `None` if that is empty.
    fn sweep(
        &self,
        system: &Linearised,
        region: &mut [Interval],
        keep: fn(Interval, Interval) -> Interval,
    ) -> Option<()> {
        let (unknowns, k) = (&self.problem.unknowns, self.problem.unknowns.len());
        for (i, &state) in unknowns.iter().enumerate() {
            let offset = |state: usize| region[state] - Interval::point(system.centre[state]);
            let others = (0..k).filter(|&j| j != i);
            let rest = others.fold(system.right[i], |rest, j| rest - system.matrix[i * k + j] * offset(unknowns[j]));
            let step = quotient(rest, system.matrix[i * k + i], offset(state));
            let image = Interval::point(system.centre[state]) + step;
            region[state] = Some(keep(region[state], image)).filter(|side| !side.is_empty())?;
        }
        Some(())
    }

    /// Whether the preconditioned Jacobian is so near the identity that an attempt at a proof is worth making.
    fn is_contraction(&self, system: &Linearised) -> bool {
        let (k, entry) =
            (self.problem.unknowns.len(), |i: usize, j: usize| system.matrix[i * self.problem.unknowns.len() + j]);
        (0..k).all(|i| {
            let coupling: f64 =
                (0..k).filter(|&j| j != i).map(|j| entry(i, j).magnitude() * entry(j, i).magnitude()).sum();
            entry(i, i).width() < 0.3 && coupling < 0.03
        })
    }

    /// If a box a little larger than this one holds exactly one root, a tight enclosure of it.
    /// With more equations than unknowns, it is a root of as many of them.
    fn verify(&mut self, region: &[Interval]) -> Option<Vec<Interval>> {
        let (unknowns, k) = (&self.problem.unknowns, self.problem.unknowns.len());
        let mut trial = region.to_vec();
        for _ in 0..4 {
            for &state in unknowns {
                let room = 0.1 * trial[state].width() + 1e-13 * trial[state].magnitude() + 1e-200;
                trial[state] = trial[state] + Interval::new(-room, room);
            }
            let (system, mut image) = (self.linearise(&trial)?, trial.clone());
            if (0..k).any(|i| system.matrix[i * k + i].contains(0.0)) {
                return None;
            }
            self.sweep(&system, &mut image, |_, image| image)?;
            if unknowns.iter().all(|&state| trial[state].lo < image[state].lo && image[state].hi < trial[state].hi) {
                return Some(self.tighten(image));
            }
            trial.iter_mut().zip(image).for_each(|(side, image)| *side = side.hull(image));
        }
        None
    }

    fn tighten(&mut self, mut enclosure: Vec<Interval>) -> Vec<Interval> {
        for _ in 0..40 {
            let mut next = enclosure.clone();
            if self.linearise(&next).and_then(|system| self.sweep(&system, &mut next, Interval::intersect)).is_none() {
                break;
            }
            let is_tight = next.iter().all(|side| side.width() < 1e-12 * side.magnitude() + 1e-100);
            let goes_on = shrank(&enclosure, &next, 0.1) && !is_tight;
            enclosure = next;
            if !goes_on {
                break;
            }
        }
        enclosure
    }
}

/// The point about which Newton's method expands. It is small where it can be, to keep rounding small.
pub fn centre(side: Interval) -> f64 {
    match side {
        _ if side.contains(0.0) && side.width() > 1e6 => 1.0_f64.clamp(side.lo, side.hi),
        _ if side.lo < 0.0 && side.hi > 0.0 && side.middle().abs() < 0.4 * side.width() => 0.0,
        _ => side.middle().clamp(side.lo, side.hi),
    }
}
