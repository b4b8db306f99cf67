//! The equations on one face, made ready for Newton's method and for interval arithmetic.

use crate::model::with_each_power_once;
use std::collections::HashMap;

use super::contract::Constraints;
use crate::expr::{Binary, Graph, Interval, Node, NodeId, Rounded, Tape, Unary};
use crate::model::{System, can_jump, divide_out, plateau};
use crate::numeric::linear::Matrix;

/// Stands in for an absent state where a zero would be divided by.
const TINY: f64 = 1e-75;
/// What is allowed for the terms that the stand-in leaves. It enters through the unused variable of time.
pub const STAND_IN_ERROR: f64 = 1e-50;

/// With more unknowns, solving each equation for each of them costs more than it gains.
const MAX_COLLECTED: usize = 60;

pub struct FaceSystem {
    /// The states that are not absent.
    pub unknowns: Vec<usize>,
    /// There may be more equations than unknowns, or fewer.
    pub equations: usize,
    /// The equations, their Jacobian row by row, then the nodes that must be constant for them to be continuous.
    pub(super) tape: Tape,
    pub(super) jumps: usize,
    pub(super) constraints: Constraints,
    /// The variables in exponents and conditions, where a whole number must stay exact.
    pub(super) discrete: Vec<usize>,
    /// Whether there may be roots without end.
    pub(super) is_periodic: bool,
    /// The work of one pass over a box, in rough operations.
    pub cost: usize,
}

impl FaceSystem {
    /// The equations as they are, with the absent states at zero.
    pub fn new(system: &System, graph: &Graph, equations: &[NodeId], absent: &[bool]) -> Self {
        let mut graph = graph.clone();
        let equations = on_face(system, &mut graph, equations, absent);
        Self::compile(system, graph, equations, absent)
    }

    /// As [`Self::new`], without the factors that cannot vanish inside the face. `bounds` is for each variable.
    pub fn reduced(system: &System, graph: &Graph, equations: &[NodeId], absent: &[bool], bounds: &[Interval]) -> Self {
        let mut graph = graph.clone();
        let equations = on_face(system, &mut graph, equations, absent);
        let is_positive = |graph: &Graph, base: NodeId| {
            let value = Tape::new(graph, &[base]).values(bounds)[0];
            value.lo >= 0.0 && system.uses_state(graph, base)
        };
        let mut equations = with_each_power_once(&mut graph, &equations, is_positive);
        for equation in &mut equations {
            for state in
                graph.variables(&[*equation]).into_iter().filter(|&v| v < absent.len() && system.ranges[v][0] >= 0.0)
            {
                let quotients =
                    std::iter::successors(Some(*equation), |&rest| divide_out(&mut graph, rest, state, true));
                *equation = quotients.take(5).last().unwrap_or(*equation);
            }
            *equation = essential_factor(&graph, *equation, bounds);
        }
        Self::compile(system, graph, equations, absent)
    }

    fn compile(system: &System, mut graph: Graph, equations: Vec<NodeId>, absent: &[bool]) -> Self {
        let unknowns: Vec<usize> = (0..absent.len()).filter(|&state| !absent[state]).collect();
        let columns: Vec<Vec<NodeId>> = unknowns.iter().map(|&state| graph.derivatives(&equations, state)).collect();
        let jacobian: Vec<NodeId> =
            (0..equations.len()).flat_map(|i| columns.iter().map(move |column| column[i])).collect();
        let (mut jumps, mut is_periodic) = (Vec::new(), false);
        for id in graph.reachable(&equations) {
            let jump = plateau(&mut graph, id);
            let is_wave = matches!(graph.node(id), Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, _));
            if (is_wave || jump.is_some()) && system.uses_state(&graph, id) {
                is_periodic |= is_wave || !system.staircases.is_empty();
                jumps.extend(jump);
            }
        }
        let mut all = equations.clone();
        for (&state, column) in unknowns.iter().zip(&columns).filter(|_| unknowns.len() <= MAX_COLLECTED) {
            all.extend(equations.iter().zip(column).filter_map(|(&f, &slope)| collected(&mut graph, f, state, slope)));
        }
        let outputs = [&equations[..], &jacobian, &jumps].concat();
        let size = graph.reachable(&outputs).len() + 4 * graph.reachable(&all).len();
        Self {
            cost: 50 + size + unknowns.len().pow(3),
            tape: Tape::staged(&graph, &outputs, absent.len()),
            constraints: Constraints::new(&graph, &all, absent.len()),
            equations: equations.len(),
            jumps: jumps.len(),
            discrete: discrete_variables(&graph, &equations),
            unknowns,
            is_periodic,
        }
    }

    /// The residuals, and the Jacobian by the unknowns. `inputs` is for all the system's variables.
    pub fn at(&self, inputs: &[Rounded]) -> (Vec<Rounded>, Matrix) {
        let mut values = self.tape.values(inputs);
        let (m, k) = (self.equations, self.unknowns.len());
        let jacobian = Matrix::from_fn(m, k, |i, j| values[m + i * k + j].value);
        values.truncate(m);
        (values, jacobian)
    }
}

fn discrete_variables(graph: &Graph, equations: &[NodeId]) -> Vec<usize> {
    let discrete_part = |id: NodeId| match graph.node(id) {
        Node::Binary(Binary::Pow, _, exponent) => Some(exponent),
        node => can_jump(node).then_some(id),
    };
    graph.variables(&graph.reachable(equations).into_iter().filter_map(discrete_part).collect::<Vec<_>>())
}

/// The equations that do not vanish identically when the absent states are zero.
fn on_face(system: &System, graph: &mut Graph, equations: &[NodeId], absent: &[bool]) -> Vec<NodeId> {
    let (zero, tiny, slack) = (graph.constant(0.0), graph.constant(TINY), graph.variable(system.layout.time()));
    let is_absent = |variable: usize| absent.get(variable) == Some(&true);
    let at_zero = |graph: &mut Graph, equation: NodeId| {
        let mut divides_by_zero = false;
        let plain = graph.rewrite(&[equation], |_, _, node| match node {
            Node::Variable(variable) if is_absent(variable) => Some(zero),
            Node::Binary(Binary::Pow, base, _) if base == zero => Some(zero),
            Node::Binary(Binary::Div, _, divisor) => {
                divides_by_zero |= divisor == zero;
                None
            }
            _ => None,
        })[0];
        (!divides_by_zero).then_some(plain)
    };
    // No logarithm outgrows a factor that vanishes, as in Gompertz's law, so a new variable can stand for each.
    let vanishes_despite_logarithms = |graph: &mut Graph, equation: NodeId| {
        let is_logarithm = |node: Node| matches!(node, Node::Unary(Unary::Ln | Unary::Log10, _));
        let mut unused = system.layout.count()..;
        let stand_in =
            |graph: &mut Graph, _, node| is_logarithm(node).then(|| graph.variable(unused.next().unwrap_or(0)));
        let tamed = graph.rewrite(&[equation], stand_in)[0];
        at_zero(graph, tamed) == Some(zero)
    };
    let mut restricted = Vec::new();
    for &equation in equations {
        match at_zero(graph, equation) {
            Some(plain) => restricted.extend(Some(plain).filter(|plain| *plain != zero)),
            None if vanishes_despite_logarithms(graph, equation) => {}
            None => {
                let near = graph.substitute(&[equation], &|variable| is_absent(variable).then_some(tiny))[0];
                restricted.push(graph.add(near, slack));
            }
        }
    }
    restricted
}

/// Drops outer factors that are never zero, which would otherwise underflow or overflow far from the origin.
fn essential_factor(graph: &Graph, mut equation: NodeId, bounds: &[Interval]) -> NodeId {
    let never_zero = |factor: NodeId| {
        matches!(graph.node(factor), Node::Unary(Unary::Exp, _)) || {
            let value = Tape::new(graph, &[factor]).values(bounds)[0];
            value.lo > 0.0 || value.hi < 0.0
        }
    };
    loop {
        equation = match graph.node(equation) {
            Node::Unary(Unary::Neg, a) | Node::Binary(Binary::Div, a, _) => a,
            Node::Binary(Binary::Mul, a, b) if never_zero(b) => a,
            Node::Binary(Binary::Mul, a, b) if never_zero(a) => b,
            _ => return equation,
        };
    }
}

/// `slope·state + rest`, for an equation that is linear in a state but has it in several places.
/// In this form, propagation solves for the state exactly.
fn collected(graph: &mut Graph, equation: NodeId, state: usize, slope: NodeId) -> Option<NodeId> {
    if graph.is_zero(slope) || graph.depends_on(slope, state) {
        return None;
    }
    let mut places: HashMap<NodeId, usize> = HashMap::new();
    for id in graph.reachable(&[equation]) {
        let node = graph.node(id);
        let count =
            node.operands().fold(usize::from(node == Node::Variable(state)), |sum, a| (sum + places[&a]).min(2));
        let is_arithmetic = matches!(node, Node::Variable(_) | Node::Unary(Unary::Neg, _))
            || matches!(node, Node::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div, ..));
        if count > 0 && !is_arithmetic {
            return None;
        }
        places.insert(id, count);
    }
    let (zero, variable) = (graph.constant(0.0), graph.variable(state));
    let rest = graph.substitute(&[equation], &|index| (index == state).then_some(zero))[0];
    let term = graph.mul(slope, variable);
    (places[&equation] > 1).then(|| graph.add(term, rest))
}
