//! `root`, `maximum`, `integral` and `reproduction`.

use super::doubt::Doubt;
use super::logic::NoValue;
use super::program::{Form, FormKind, Kernel};
use super::{Evaluator, Number};
use crate::expr::{Bound, Interval, NodeId, Rounded};
use crate::numeric::linear::{Matrix, inverse, modulus, spectrum};
use crate::numeric::quadrature::integral;
use crate::numeric::roots::{self, subdivide};
use crate::numeric::roots::{LAST_DIGIT, all_zeros, bracketed_root, shares};
use crate::numeric::search::{Evidence, Search};
use crate::numeric::sign::is_tied;
use crate::reason::Reason;

/// Relative. A double root keeps half its digits, whatever its slope suggests. A flatter root gets too small an error,
/// so a formula for it may be called unequal.
const MAX_ROOT_ERROR: f64 = 1e-7;

/// A value that has fallen by this factor in one step is tried as a root, though no sign changed. A double root that
/// the grid passes less closely is missed.
const TOUCHING: f64 = 1e-6;
/// How many stretches are examined before it is left open whether there is a root.
const STRETCHES: usize = 600;

/// A form's body as a function of its variable.
struct Body<'e, 'a> {
    evaluator: &'e mut Evaluator<'a>,
    form: &'a Form,
    tape: Option<Bound<'a, f64>>,
    /// In order, the places where it may have a pulse or a jump.
    marks: Vec<f64>,
}

/// The marks of a body between two ends, in either order. `None` if they are too many.
fn marks(kernel: &Kernel, inputs: &[f64], [a, b]: [f64; 2]) -> Option<Vec<f64>> {
    let (tape, count) = &kernel.signs;
    if *count == 0 || !(a - b).is_normal() {
        return Some(Vec::new());
    }
    let mut tape = tape.bind(&inputs.iter().map(|&input| Interval::point(input)).collect::<Vec<_>>());
    let mut signs = vec![Interval::ZERO; *count];
    let may_vanish = |span: Interval| {
        tape.eval(&[span], &mut signs);
        signs.iter().any(|sign| sign.contains(0.0) && sign.magnitude() > 1e-300)
    };
    match all_zeros(may_vanish, [a.min(b), a.max(b)]) {
        Search::Found(marks, _) => Some(marks),
        Search::Excluded(_) => Some(Vec::new()),
        Search::Open(_) => None,
    }
}

/// A place, with the body's value and slope there.
type Probe = (f64, [f64; 2]);

impl Body<'_, '_> {
    fn at(&mut self, u: f64) -> [f64; 2] {
        let Some(tape) = &mut self.tape else {
            return [self.form.body, self.form.slope].map(|node| self.exactly(node, u).map_or(f64::NAN, |x| x.value));
        };
        let mut values = [0.0; 2];
        tape.eval(&[u], &mut values);
        values
    }

    fn exactly(&mut self, node: NodeId, u: f64) -> Number {
        let ties = self.evaluator.notes.ties;
        let number = self.evaluator.with(&[(self.form.variable, Rounded::decimal(u))], |inner| inner.number(node));
        self.evaluator.notes.ties = ties;
        number
    }

    /// Where the value (0) or the slope (1) changes sign between two probes.
    fn crossing(&mut self, part: usize, a: Probe, b: Probe) -> Option<Probe> {
        (a.1[part] * b.1[part].signum() < 0.0).then(|| {
            let u = bracketed_root([a.0, b.0], [a.1[part], b.1[part]], LAST_DIGIT, |u| self.at(u)[part]);
            (u, self.at(u))
        })
    }

    /// Walks from `lo` to `hi` through a grid, the marks and every turning point between them, until `visit` answers.
    fn walk<T>(
        &mut self,
        [lo, hi]: [f64; 2],
        mut visit: impl FnMut(&mut Self, Probe, Probe) -> Option<T>,
    ) -> Option<T> {
        let mut last = (lo, self.at(lo));
        let place = |&share: &f64| if share == 1.0 { hi } else { lo + (hi - lo) * share };
        let mut places: Vec<f64> = shares(self.evaluator.set.is_thorough()).iter().map(place).collect();
        if !self.marks.is_empty() {
            places.extend(self.marks.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])).chain(self.marks.clone()));
            places.sort_by(f64::total_cmp);
        }
        for u in places {
            let next = (u, self.at(u));
            for probe in self.crossing(1, last, next).into_iter().chain([next]) {
                if let Some(answer) = visit(self, last, probe) {
                    return Some(answer);
                }
                last = probe;
            }
        }
        None
    }

    /// `u` with its error, if the body vanishes there: a pole and a jump change sign too.
    fn as_root(&mut self, (u, [_, slope]): Probe) -> Option<Rounded> {
        let height = self.exactly(self.form.body, u).ok().filter(|height| is_tied(*height))?;
        let reach = (height.error + height.value.abs()) / slope.abs();
        Some(Rounded::new(u, reach.min(MAX_ROOT_ERROR * u.abs()) + f64::EPSILON * u.abs()))
    }

    fn root(&mut self, ends: [f64; 2], inputs: &[f64]) -> Search<Rounded> {
        let found = self.walk(ends, |body, last, next| {
            let crossing = body.crossing(0, last, next).and_then(|probe| body.as_root(probe));
            // A root at an end, or a double one, changes no sign.
            let touches = next.1[0].abs() <= TOUCHING * last.1[0].abs() || ends.contains(&next.0);
            crossing.or_else(|| touches.then(|| body.as_root(next)).flatten())
        });
        found.map_or_else(|| self.root_off_grid(ends, inputs), |root| Search::Found(root, Evidence::SecondMethod))
    }

    /// Halves the stretches in which intervals do not exclude a root.
    fn root_off_grid(&mut self, ends: [f64; 2], inputs: &[f64]) -> Search<Rounded> {
        let Some(kernel) = self.evaluator.program.kernels.get(self.form) else {
            return Search::Open(Reason::NoRootOnGrid);
        };
        let mut tape = kernel.tape.bind(&inputs.iter().map(|&input| Interval::point(input)).collect::<Vec<_>>());
        let (mut root, mut budget) = (None, STRETCHES);
        let search = subdivide(ends, &mut budget, |[from, middle, to]| {
            let mut over = [Interval::ZERO; 2];
            tape.eval(&[Interval::new(from, to)], &mut over);
            let [a, b, c] = [from, middle, to].map(|u| (u, self.at(u)));
            let by_slope = Interval::point(b.1[0]) + over[1] * Interval::new(from - middle, to - middle);
            let is_apart =
                !by_slope.is_empty() && !by_slope.contains(0.0) && self.marks.is_empty() && over[0].width().is_finite();
            // What stays in doubt however narrow it is, and has no root at its sign change, is a pole or a jump.
            if !over[0].contains(0.0) || is_apart || to - from < 1e-9 * (ends[1] - ends[0]) {
                return roots::Probe::Clear;
            }
            root = self.crossing(0, a, b).or_else(|| self.crossing(0, b, c)).and_then(|probe| self.as_root(probe));
            if root.is_some() { roots::Probe::Found } else { roots::Probe::Unknown }
        });
        match (root, search) {
            (Some(root), _) => Search::Found(root, Evidence::SecondMethod),
            (_, Search::Excluded(evidence)) => Search::Excluded(evidence),
            _ => Search::Open(Reason::NoRootOnGrid),
        }
    }

    fn peak(&mut self, ends: [f64; 2]) -> Option<f64> {
        let mut best: Option<Probe> = None;
        self.walk(ends, |_, _, next| {
            if !next.1[0].is_nan() && best.is_none_or(|best| next.1[0] > best.1[0]) {
                best = Some(next);
            }
            None::<()>
        });
        best.map(|best| best.0)
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn form(&mut self, form: &'a Form) -> Number {
        let bounds = [self.number(form.ends[0])?, self.number(form.ends[1])?];
        let ends = bounds.map(|end| end.value);
        let (mut tape, mut found, mut inputs) = (None, Some(Vec::new()), vec![0.0]);
        if let Some(kernel) = self.program.kernels.get(form) {
            for &input in &kernel.inputs {
                inputs.push(match self.number(input) {
                    Err(NoValue::Undefined { .. }) => f64::NAN,
                    known => known?.value,
                });
            }
            (tape, found) = (Some(kernel.tape.bind(&inputs)), marks(kernel, &inputs, ends));
        }
        self.rests_on(Evidence::SecondMethod);
        if found.is_none() && form.kind == FormKind::Integral {
            return Err(Doubt::Unsupported(Reason::IntegrandSwitches).into());
        }
        let mut body = Body { evaluator: self, form, tape, marks: found.unwrap_or_default() };
        if form.kind != FormKind::Integral && ends[0] > ends[1] {
            return Err(NoValue::UNDEFINED);
        }
        // Tells a body that cannot be computed from one that is undefined.
        if let Err(unsupported @ NoValue::Unknown(Doubt::Unsupported(_))) = body.exactly(form.body, ends[1]) {
            return Err(unsupported);
        }
        match form.kind {
            FormKind::Root => match body.root(ends, &inputs) {
                Search::Found(root, _) => Ok(root),
                Search::Excluded(_) => Err(NoValue::UNDEFINED),
                Search::Open(why) => Err(Doubt::Unsupported(why).into()),
            },
            FormKind::Peak => {
                let peak = body.peak(ends).ok_or(NoValue::UNDEFINED)?;
                Ok(bounds.into_iter().find(|end| end.value == peak).unwrap_or(Rounded::new(peak, 1e-15 * peak.abs())))
            }
            FormKind::Integral => {
                let mut cuts = [&ends[..1], &body.marks, &ends[1..]].concat();
                if ends[0] > ends[1] {
                    cuts[1..=body.marks.len()].reverse();
                }
                let mut total = integral(|u| body.at(u)[0], &cuts);
                let from_ends: f64 = bounds.iter().map(|end| (body.at(end.value)[0].abs() * end.error).max(0.0)).sum();
                let inside = body.exactly(form.body, 0.5 * (ends[0] + ends[1])).map_or(0.0, |height| height.error);
                total.error += inside * (ends[1] - ends[0]).abs() + if from_ends.is_finite() { from_ends } else { 0.0 };
                Ok(total)
            }
        }
    }

    /// The values and the errors of a square matrix given row by row.
    pub fn matrix(&mut self, entries: &[NodeId]) -> Result<[Matrix; 2], NoValue> {
        let n = entries.len().isqrt();
        let entries: Vec<Rounded> = entries.iter().map(|&entry| self.number(entry)).collect::<Result<_, _>>()?;
        let parts: [fn(&Rounded) -> f64; 2] = [|entry| entry.value, |entry| entry.error];
        Ok(parts.map(|part| Matrix::from_row_iterator(n, n, entries.iter().map(part))))
    }

    pub(super) fn radius(&mut self, births: &[NodeId], losses: &[NodeId]) -> Number {
        let ([f, f_errors], [v, v_errors]) = (self.matrix(births)?, self.matrix(losses)?);
        let stay = inverse(&v).ok_or(NoValue::UNDEFINED)?;
        let generation = &f * &stay;
        let errors = (f_errors + f.abs() * stay.abs() * (v_errors + v.abs() * f64::EPSILON)) * stay.abs();
        let eigenvalues = spectrum(&generation, &errors).ok_or(NoValue::UNDEFINED)?;
        self.rests_on(Evidence::SecondMethod);
        let sizes = eigenvalues.iter().map(|value| Rounded::new(modulus(value.value()), value.error));
        sizes.max_by(|a, b| a.value.total_cmp(&b.value)).ok_or(NoValue::UNDEFINED)
    }
}
