//! Neighbourhoods that a stable equilibrium is known to attract: level sets of a quadratic Lyapunov function.

use crate::expr::{Interval, Tape};
use crate::model::{Model, System, plateau};
use crate::numeric::linear::{self, Matrix};

/// The Lyapunov equation has n(n + 1)/2 unknowns; beyond this, following the orbit to its end is cheaper.
const MAX_STATES: usize = 12;

/// The rates, their Jacobian by rows, and then every node that can jump.
pub struct TrapTape(Tape);

impl TrapTape {
    pub fn new(system: &System) -> Self {
        let mut graph = system.graph.clone();

        let mut outputs = [system.rates.clone(), system.jacobian_of(&mut graph, &system.rates)].concat();
        outputs.extend(system.graph.reachable(&system.rates).into_iter().filter_map(|id| plateau(&mut graph, id)));
        Self(Tape::new(&graph, &outputs))
    }
}

/// The points whose offset `d` from the equilibrium has `dᵀ form d < 1`.
pub struct TrappingRegion {
    form: Matrix,
    half_widths: Vec<f64>,
}

impl TrappingRegion {
    /// `units` are the states' scales. `None` unless the equilibrium is linearly stable, with a continuous field
    /// nearby.
    pub fn new(model: &Model, slopes: &TrapTape, centre: &[f64], units: &[f64]) -> Option<Self> {
        let n = Some(centre.len()).filter(|&n| n <= MAX_STATES)?;
        let values: Vec<f64> = slopes.0.values(&model.inputs(centre, 0.0));
        let a = Matrix::from_fn(n, n, |i, j| values[n + i * n + j] * units[j] / units[i]);
        let p = Some(&a).filter(|a| a.trace() < 0.0).and_then(lyapunov).filter(is_positive_definite)?;
        let inverse = linear::inverse(&p)?;
        let widest = (0..n).map(|i| inverse[(i, i)]).fold(0.0, f64::max);
        let push = |i: usize| (0..n).map(|j| p[(i, j)] * values[j] / units[j]).sum::<f64>().abs();
        let (residual, narrowest) = ((0..n).map(push).sum::<f64>(), p.trace().recip().sqrt());
        let mut radius = 0.5;
        for _ in 0..10 {
            let level = radius * radius / widest;
            let half_widths: Vec<f64> = (0..n).map(|i| units[i] * (level * inverse[(i, i)]).sqrt()).collect();
            let region: Vec<Interval> = (0..n).map(|i| Interval::around(centre[i], half_widths[i])).collect();
            let enclosed = slopes.0.values(&model.inputs(&region, 0.0));
            let slope = |i: usize, j: usize| enclosed[n + i * n + j] * Interval::point(units[j] / units[i]);
            let is_continuous = enclosed[n + n * n..].iter().all(|value| value.width() == 0.0);
            let excess = if is_continuous { excess(&p, slope) } else { f64::NAN };
            if excess < 0.9 {
                // What is left of the field at the centre must not undo the decrease on the region's surface.
                let form = Matrix::from_fn(n, n, |i, j| p[(i, j)] / (level * units[i] * units[j]));
                return (residual < 0.01 * level.sqrt() * narrowest).then_some(Self { form, half_widths });
            }
            radius /= if excess.is_finite() { (1.2 * excess).clamp(2.0, 1e3) } else { 8.0 };
        }
        None
    }

    pub fn contains(&self, centre: &[f64], state: &[f64]) -> bool {
        let (n, offset) = (centre.len(), |i: usize| state[i] - centre[i]);
        (0..n).all(|i| offset(i).abs() < self.half_widths[i])
            && (0..n).map(|i| offset(i) * (0..n).map(|j| self.form[(i, j)] * offset(j)).sum::<f64>()).sum::<f64>() < 1.0
    }
}

/// The symmetric `P` with `AᵀP + PA = -I`.
fn lyapunov(a: &Matrix) -> Option<Matrix> {
    let n = a.nrows();
    let place = |i: usize, j: usize| i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
    let unknowns = n * (n + 1) / 2;
    let (mut matrix, mut right) = (Matrix::zeros(unknowns, unknowns), vec![0.0; unknowns]);
    for i in 0..n {
        right[place(i, i)] = -1.0;
        for (j, k) in (0..=i).flat_map(|j| (0..n).map(move |k| (j, k))) {
            matrix[(place(i, j), place(k, j))] += a[(k, i)];
            matrix[(place(i, j), place(i, k))] += a[(k, j)];
        }
    }
    let entries = linear::solve(&matrix, &right)?;
    Some(Matrix::from_fn(n, n, |i, j| entries[place(i, j)]))
}

fn is_positive_definite(matrix: &Matrix) -> bool {
    matrix.clone().cholesky().is_some()
}

/// A bound on the norm of `MᵀP + PM + I` over all `M` within the slopes. Below 1, `xᵀPx` falls along every orbit.
fn excess(p: &Matrix, slope: impl Fn(usize, usize) -> Interval) -> f64 {
    let n = p.nrows();
    let product =
        |i: usize, j: usize| (0..n).fold(Interval::ZERO, |sum, k| sum + Interval::point(p[(i, k)]) * slope(k, j));
    let products: Vec<Interval> = (0..n * n).map(|entry| product(entry / n, entry % n)).collect();
    let entry = |i: usize, j: usize| products[i * n + j] + products[j * n + i] + Interval::point(f64::from(i == j));
    (0..n * n).map(|k| entry(k / n, k % n)).map(|entry| entry.magnitude() * entry.magnitude()).sum::<f64>().sqrt()
}
