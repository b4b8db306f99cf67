//! Coordinates for the inside of one face. A state that stays at zero once it is there is taken by its
//! logarithm, so that a trough of 1e-300 is as easy as one of 0.1; absent and conserved states are left out.

use std::sync::{Arc, Mutex};

use crate::expr::{Binary, Bound, Node, NodeId, Real, Scalar, Tape, Unary, Wide};
use crate::model::{LevelSet, Model, tied_states, without_cancellation};
use crate::numeric::linear::{Matrix, irreducible_blocks};
use crate::sync::held;

/// The size at which an absent state's rate of growth is taken, if the state is no factor of its rate.
const RARE: f64 = 1e-200;
/// Below this logarithm, a rate that is divided by its state needs numbers that do not underflow.
const DEEP: f64 = -100.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Absent,
    /// Given by the conserved totals.
    Tied,
    Plain,
    /// With the sign that the state keeps.
    Logarithm(f64),
}

pub struct FaceCoordinates {
    pub roles: Vec<Role>,
    /// The state behind each coordinate.
    pub active: Vec<usize>,
    /// Whether some coordinates act on each other both ways. Otherwise nothing can oscillate.
    pub has_feedback: bool,
    pub rates: Tape,
    /// The rates; their derivatives by each coordinate and by the parameter; the absent states' rates of growth.
    pub linear: Tape,
    state: Tape,
    /// The logarithms of states that are no factors of their rates.
    divided: Vec<usize>,
    vary: Option<usize>,
}

#[derive(Default)]
struct KnownFaces(Mutex<Vec<Arc<FaceCoordinates>>>);

/// Whether zero is a face for this state.
pub fn has_face(model: &Model, state: usize) -> bool {
    model.system.per_capita[state].is_some() || model.system.jacobian_tape().can_be_absent[state]
}

/// The coordinates of the face on which a state lies, with derivatives by parameter `vary`.
pub fn face_coordinates(model: &Model, state: &[f64], vary: Option<usize>) -> Arc<FaceCoordinates> {
    coordinates_for_troughs(model, state, vary, &[])
}

/// The same, with logarithms also of the `deep` states, which others feed and which must be positive.
pub fn coordinates_for_troughs(
    model: &Model,
    state: &[f64],
    vary: Option<usize>,
    deep: &[usize],
) -> Arc<FaceCoordinates> {
    let level = model.level_set(state);
    let role = |i: usize| match has_face(model, i) || deep.contains(&i) {
        _ if !level.free.contains(&i) => Role::Tied,
        true if state[i] == 0.0 => Role::Absent,
        true => Role::Logarithm(state[i].signum()),
        false => Role::Plain,
    };
    let roles: Vec<Role> = (0..state.len()).map(role).collect();
    let cache = model.system.prepared(KnownFaces::default);
    let mut faces = held(&cache.0);
    faces.iter().find(|face| face.roles == roles && face.vary == vary).cloned().unwrap_or_else(|| {
        faces.push(Arc::new(FaceCoordinates::new(model, &level, roles, vary)));
        faces[faces.len() - 1].clone()
    })
}

impl FaceCoordinates {
    fn new(model: &Model, level: &LevelSet, roles: Vec<Role>, vary: Option<usize>) -> Self {
        let system = &model.system;
        let (mut graph, n) = (system.graph.clone(), system.dimension());
        let active: Vec<usize> = (0..n).filter(|&i| matches!(roles[i], Role::Plain | Role::Logarithm(_))).collect();
        let mut state = vec![graph.constant(0.0); n];
        for (k, &i) in active.iter().enumerate() {
            state[i] = graph.variable(k);
            if let Role::Logarithm(sign) = roles[i] {
                let (sign, size) = (graph.constant(sign), graph.unary(Unary::Exp, state[i]));
                state[i] = graph.mul(sign, size);
            }
        }
        let tied = tied_states(&mut graph, system, model, level);
        for i in (0..n).filter(|&i| roles[i] == Role::Tied) {
            state[i] = graph.substitute(&tied[i..=i], &|variable| state.get(variable).copied())[0];
        }
        let rate = |i: usize| {
            system.per_capita[i].unwrap_or_else(|| {
                let rate = graph.rewrite(&system.rates[i..=i], |graph, _, node| match node {
                    Node::Binary(Binary::Sub, a, b) => without_cancellation(graph, a, b),
                    _ => None,
                })[0];
                let (own, rare) = (graph.variable(i), graph.constant(RARE));
                let relative = graph.div(rate, own);
                match roles[i] {
                    Role::Logarithm(_) => relative,
                    Role::Absent => graph.substitute(&[relative], &|variable| (variable == i).then_some(rare))[0],
                    Role::Plain | Role::Tied => rate,
                }
            })
        };
        let absent = (0..n).filter(|&i| roles[i] == Role::Absent);
        let given: Vec<NodeId> = active.iter().copied().chain(absent).map(rate).collect();
        let mut rates = graph.substitute(&given, &|variable| state.get(variable).copied());
        let (m, growth) = (active.len(), rates.split_off(active.len()));
        let mut linear = rates.clone();
        // Nothing depends on time, so its column is zero.
        for variable in (0..m).chain([vary.map_or(system.layout.time(), |vary| system.layout.parameter(vary))]) {
            linear.extend(graph.derivatives(&rates, variable));
        }
        let blocks = irreducible_blocks(m, |i, j| graph.depends_on(rates[i], j));
        linear.extend(growth);
        Self {
            has_feedback: blocks.iter().any(|block| block.len() > 1),
            rates: Tape::staged(&graph, &rates, m),
            linear: Tape::staged(&graph, &linear, m),
            state: Tape::new(&graph, &state),
            divided: (0..m)
                .filter(|&k| roles[active[k]] != Role::Plain && system.per_capita[active[k]].is_none())
                .collect(),
            roles,
            active,
            vary,
        }
    }

    pub fn dimension(&self) -> usize {
        self.active.len()
    }

    /// Whether two sets of coordinates cover the same face, whichever states they tie to the totals.
    pub fn is_same_face(&self, other: &Self) -> bool {
        let agree = |(a, b): (&Role, &Role)| match (a, b) {
            (Role::Tied, role) | (role, Role::Tied) => *role != Role::Absent,
            _ => a == b,
        };
        self.roles.iter().zip(&other.roles).all(agree)
    }

    pub fn absent_count(&self) -> usize {
        self.roles.iter().filter(|&&role| role == Role::Absent).count()
    }

    pub fn is_logarithm(&self, coordinate: usize) -> bool {
        self.roles[self.active[coordinate]] != Role::Plain
    }

    pub fn coordinates(&self, state: &[f64]) -> Vec<f64> {
        let coordinate = |(k, &i): (usize, &usize)| match self.is_logarithm(k) {
            true => libm::log(f64::abs(state[i])),
            false => state[i],
        };
        self.active.iter().enumerate().map(coordinate).collect()
    }

    pub fn state(&self, point: &[f64], parameters: &[f64]) -> Vec<f64> {
        self.state.values(&self.inputs(point, parameters))
    }

    /// The inputs of these coordinates' tapes.
    pub fn inputs(&self, point: &[f64], parameters: &[f64]) -> Vec<f64> {
        let mut inputs = point.to_vec();
        inputs.resize(self.roles.len() + 1, 0.0);
        inputs.extend(parameters);
        inputs
    }

    /// Evaluates one of these coordinates' tapes at any point.
    pub fn bind<'a>(&'a self, tape: &'a Tape, parameters: &[f64]) -> impl FnMut(&[f64], &mut [f64]) + use<'a> {
        let inputs = self.inputs(&[], parameters);
        let (mut plain, mut wide) = (tape.bind(&inputs), None::<Bound<Wide>>);
        let widen = |values: &[f64]| values.iter().map(|&x| Wide::constant(x)).collect::<Vec<_>>();
        move |point, out| {
            if self.divided.iter().all(|&k| point[k] > DEEP) {
                return plain.eval(point, out);
            }
            let mut values = vec![Wide::constant(0.0); out.len()];
            wide.get_or_insert_with(|| tape.bind(&widen(&inputs))).eval(&widen(point), &mut values);
            out.iter_mut().zip(values).for_each(|(out, value)| *out = value.value());
        }
    }

    pub fn jacobian(&self, point: &[f64], parameters: &[f64]) -> Matrix {
        let m = self.dimension();
        Matrix::from_column_slice(m, m, &self.linear.values(&self.inputs(point, parameters))[m..m + m * m])
    }

    /// A large change of each coordinate near a point.
    pub fn sizes(&self, model: &Model, point: &[f64]) -> Vec<f64> {
        let size = |(k, z): (usize, &f64)| {
            let usual = model.usual_size(self.active[k]);
            match self.is_logarithm(k) {
                true => 1.0,
                false if model.system.ranges[self.active[k]][0] >= 0.0 && z.abs() > 1e-14 * usual => z.abs(),
                false => z.abs().max(usual),
            }
        };
        point.iter().enumerate().map(size).collect()
    }
}
