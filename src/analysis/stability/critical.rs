//! Stability when some real parts are zero and the others negative.

use super::integral::has_first_integral;
use super::nearby::{Approach, by_flow, starts_near};
use super::normal_form::NormalForm;
use super::outcome::Grounds;
use super::{Judgement, undecided};
use crate::analysis::equilibria::{is_equilibrium, surrounding_dimension};
use crate::analysis::linearise::has_underflowing_rate;
use crate::analysis::linearise::{Linearised, Stability, absorbs_a_term, linearised};
use crate::expr::{Binary, Node, NodeId};
use crate::model::{Model, System};
use crate::numeric::linear::{Eigenvalue, largest};
use crate::numeric::search::{Evidence, Search};
use crate::reason::Reason;

/// An equilibrium this near the end of a range, against its largest state, is on it if the end is an equilibrium too.
/// Only starts on the inner side are then tried.
const ON_EDGE: f64 = 1e-10;

/// The normal form is taken a little beyond the degree of the equations, within these limits.
const ORDERS: [usize; 2] = [9, 21];

/// The equilibrium in question.
struct Critical<'a> {
    model: &'a Model,
    state: &'a [f64],
    derivatives: &'a Linearised,
}

pub fn judge_critical(model: &Model, state: &[f64], derivatives: &Linearised) -> Judgement {
    let zeros: Vec<Eigenvalue> =
        derivatives.linear.eigenvalues.iter().copied().filter(Eigenvalue::is_critical).collect();
    let point = Critical { model, state, derivatives };
    if point.may_be_rounding() {
        return undecided(Reason::DisparateRates);
    }
    let by_series = match zeros[..] {
        _ if !derivatives.is_analytic => None,
        _ if !zeros.iter().all(Eigenvalue::is_real)
            && has_first_integral(model, state, &derivatives.linear, zeros.len()) =>
        {
            Some((Stability::Neutral, Grounds::FirstIntegral))
        }
        [_] => point.one_zero(),
        [pair, _] if !pair.is_real() => point.one_pair(pair.im.abs()),
        _ => None,
    };
    let by_continuum = || {
        let fills = zeros.iter().all(Eigenvalue::is_real) && surrounding_dimension(model, state) == zeros.len();
        // Equilibria also seem to fill a place where rounding has lost the one term that moves the state.
        let is_rounding = || {
            starts_near(model, state, 3e-3)
                .iter()
                .any(|near| absorbs_a_term(model, near) || has_underflowing_rate(model, near))
        };
        (fills && !is_rounding()).then_some((Stability::Neutral, Grounds::Continuum))
    };
    let drift = zeros.iter().map(|value| value.re.abs() + value.error).fold(0.0, f64::max);
    by_series.or_else(by_continuum).unwrap_or_else(|| by_flow(model, state, Approach::Slow { drift }))
}

/// Whether an eigenvalue at `state` may seem to be zero only because rounding has lost it.
pub fn hides_eigenvalue(model: &Model, state: &[f64]) -> bool {
    let hides = |derivatives| Critical { model, state, derivatives: &derivatives }.may_be_rounding();
    linearised(model, state).is_some_and(hides)
}

impl Critical<'_> {
    fn may_be_rounding(&self) -> bool {
        self.derivatives.linear.eigenvalues.iter().any(|value| value.is_critical() && value.error > 0.0)
            && absorbs_a_term(self.model, &self.on_edges())
    }
    fn normal_form(&self, frequency: f64) -> Option<NormalForm<'_>> {
        let Linearised { level_set, blur, .. } = self.derivatives;
        NormalForm::new(self.model, level_set, self.state, frequency, *blur)
    }

    /// `s' = c sᵏ` repels on each side where it has the sign of `s`.
    fn one_zero(&self) -> Option<Judgement> {
        let mut form = self.normal_form(0.0)?;
        for order in 2..=highest_order(&self.model.system) {
            let c = form.next_coefficient()?;
            if c.value.abs() <= c.error {
                continue;
            }
            let side = if order % 2 == 0 { self.only_side(&form) } else { None };
            let stability = match side {
                Some((_, false)) => {
                    return Some(undecided(Reason::ZeroAndLeaving));
                }
                Some((side, true)) if side * c.value < 0.0 => Stability::Stable,
                None if order % 2 == 1 && c.value < 0.0 => Stability::Stable,
                _ => Stability::Unstable,
            };
            return Some((stability, Grounds::CentreManifold { order, one_sided: side.is_some() }));
        }
        None
    }

    /// The sign of `s` if all starts in range share one, and whether the ranges also hold their orbits.
    fn only_side(&self, form: &NormalForm) -> Option<(f64, bool)> {
        let level_set = &self.derivatives.level_set;
        let left = form.left(&level_set.restrict(&self.model.jacobian(&self.on_edges())));
        let free = &level_set.free;
        let mut side = None;
        let mut edges = Vec::new();
        for k in (0..free.len()).filter(|&k| left[k] != 0.0) {
            let inward = self.inward(free[k])?;
            if *side.get_or_insert(inward * left[k].signum()) != inward * left[k].signum() {
                return None;
            }
            edges.push((free[k], inward));
        }
        Some((side?, edges.iter().all(|&(state, inward)| self.edge_holds(state, inward))))
    }

    /// The state, with each coordinate that is at an end of its range up to rounding put exactly there.
    fn on_edges(&self) -> Vec<f64> {
        let end = |i: usize| self.inward(i).map(|inward| self.model.system.ranges[i][usize::from(inward < 0.0)]);
        (0..self.state.len()).map(|i| end(i).unwrap_or(self.state[i])).collect()
    }

    /// The way into the range, for a coordinate that is at one of its ends up to rounding.
    fn inward(&self, i: usize) -> Option<f64> {
        let system = &self.model.system;
        let is_at = |end: f64| {
            let mut moved = self.state.to_vec();
            moved[i] = end;
            let is_close = (self.state[i] - end).abs() <= ON_EDGE * largest(self.state);
            self.state[i] == end || (is_close && is_equilibrium(self.model, &moved))
        };
        [1.0, -1.0].into_iter().zip(system.ranges[i]).find(|&(_, end)| is_at(end)).map(|(inward, _)| inward)
    }

    /// Whether the flow does not leave through this end of a range, close to the equilibrium.
    fn edge_holds(&self, i: usize, inward: f64) -> bool {
        let (system, slopes) = (&self.model.system, self.model.system.jacobian_tape());
        let holds_at = |mut point: Vec<f64>| {
            point[i] = system.ranges[i][usize::from(inward < 0.0)];
            let rate = slopes.at(&self.model.inputs_with_errors(&point)).rates()[i];
            inward * rate.value >= -rate.error
        };
        (inward > 0.0 && slopes.can_be_absent[i]) || starts_near(self.model, self.state, 1e-3).into_iter().all(holds_at)
    }

    fn one_pair(&self, frequency: f64) -> Option<Judgement> {
        let mut form = self.normal_form(frequency)?;
        let count = highest_order(&self.model.system) / 2;
        Some(match first_lyapunov_term(&mut form, count)? {
            Search::Found((index, value), _) => {
                (if value < 0.0 { Stability::Stable } else { Stability::Unstable }, Grounds::Lyapunov { index })
            }
            // By Bautin's theorem, three speak for all in a quadratic system of the plane.
            _ if self.state.len() == 2 && is_quadratic(&self.model.system) => {
                (Stability::Neutral, Grounds::LyapunovVanish { count })
            }
            Search::Excluded(_) | Search::Open(_) => undecided(Reason::FewCoefficients),
        })
    }
}

/// The index and value of the first of `count` Lyapunov coefficients that does not vanish. `None` if one cannot be
/// computed.
fn first_lyapunov_term(form: &mut NormalForm, count: usize) -> Option<Search<(usize, f64)>> {
    for index in 1..=count {
        let c = form.next_coefficient()?;
        if c.value.abs() > c.error {
            return Some(Search::Found((index, c.value), Evidence::SecondMethod));
        }
    }
    Some(Search::Open(Reason::FewCoefficients))
}

fn is_quadratic(system: &System) -> bool {
    let mut graph = system.graph.clone();
    let third = (0..3).fold(system.rates.clone(), |functions, _| system.jacobian_of(&mut graph, &functions));
    third.into_iter().all(|derivative| graph.is_zero(derivative))
}

/// A term of high degree written into the equations must not be overlooked.
fn highest_order(system: &System) -> usize {
    let mut degrees = vec![0.0_f64; system.graph.size()];
    for id in system.graph.reachable(&system.rates) {
        let (node, of) = (system.graph.node(id), |operand: NodeId| degrees[operand.index()]);
        degrees[id.index()] = match node {
            Node::Variable(index) => f64::from(index < system.dimension()),
            Node::Binary(Binary::Mul | Binary::Div, a, b) => of(a) + of(b),
            Node::Binary(Binary::Pow, a, b) => of(a) * system.graph.as_constant(b).map_or(ORDERS[1] as f64, f64::abs),
            _ => node.operands().map(of).fold(0.0, f64::max),
        };
    }
    (degrees.into_iter().fold(0.0, f64::max) as usize).saturating_add(2).clamp(ORDERS[0], ORDERS[1])
}
