//! The period of a system that depends on time.

use crate::expr::Graph;
use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use crate::expr::{Binary, Interval, Node, NodeId, Tape, Unary};
use crate::model::Model;
use crate::model::system::System;

/// The common period is at most this many times the longest single one.
const MAX_MULTIPLES: u32 = 400;

/// Periods whose ratio is this near a small fraction have a common one, though they may in truth drift apart slowly.
const COMMENSURATE: f64 = 1e-9;

/// The field repeats itself if it changes by less than this share in a million periods. A slower trend is missed.
const REPEATS: f64 = 1e-5;

/// The argument of a periodic function or a staircase, and its period in that argument.
pub(super) fn periodic_phase(graph: &mut Graph, node: Node) -> Option<(NodeId, NodeId)> {
    Some(match node {
        Node::Unary(Unary::Sin | Unary::Cos, a) => (a, graph.constant(TAU)),
        Node::Unary(Unary::Tan, a) => (a, graph.constant(PI)),
        Node::Unary(Unary::Floor | Unary::Ceil, a) => (a, graph.constant(1.0)),
        Node::Binary(Binary::Mod, a, b) => (a, b),
        _ => return None,
    })
}

struct Clocks {
    /// The period of each periodic function of time.
    periods: Tape,
    /// The switches in time that have no such function in them, and so happen once.
    onsets: Tape,
}

impl Clocks {
    fn new(system: &System) -> Self {
        let (mut graph, time) = (system.graph.clone(), system.layout.time());
        let (mut periodic, mut periods) = (Vec::new(), Vec::new());
        for id in graph.reachable(&system.rates) {
            let node = graph.node(id);
            let Some((phase, turn)) = periodic_phase(&mut graph, node) else { continue };
            let speed = graph.derivative(phase, time);
            let period = graph.div(turn, speed);
            if !graph.is_zero(speed) && graph.variables(&[period]).iter().all(|&variable| variable > time) {
                periodic.push(id);
                periods.push(period);
            }
        }
        let happens_once = |surface: &NodeId| !graph.reachable(&[*surface]).iter().any(|id| periodic.contains(id));
        let timed = system.switches.iter().filter(|switch| switch.timed).map(|switch| switch.surface);
        let onsets: Vec<NodeId> = timed.filter(happens_once).collect();
        Self { periods: Tape::new(&graph, &periods), onsets: Tape::new(&graph, &onsets) }
    }
}

pub struct Forcing {
    pub period: f64,
    clocks: Arc<Clocks>,
    last_transition: f64,
}

impl Forcing {
    /// `None` if the system has no periodic terms, or they have no common period.
    pub fn new(model: &Model) -> Option<Self> {
        let system = Some(&model.system).filter(|system| !system.is_autonomous())?;
        let clocks = system.prepared(|| Clocks::new(system));
        let periods = clocks.periods.values(&model.inputs(&model.initial, 0.0));
        let periods: Vec<f64> = periods.into_iter().map(f64::abs).filter(|period| period.is_normal()).collect();
        let longest = periods.iter().copied().reduce(f64::max)?;
        let is_common =
            |span: &f64| periods.iter().all(|period| (span / period - (span / period).round()).abs() < COMMENSURATE);
        Some(Self {
            period: (1..=MAX_MULTIPLES).map(|k| f64::from(k) * longest).find(is_common)?,
            clocks,
            last_transition: model.transition_times(&model.initial).pop().unwrap_or(0.0),
        })
    }

    /// Whether the field repeats itself from this time on: no single switch or pulse is to come, and no trend shows.
    pub fn is_steady(&self, model: &Model, state: &[f64], time: f64) -> bool {
        let mut inputs = model.inputs(&vec![Interval::ZERO; state.len()], 0.0);
        inputs[model.system.layout.time()] = Interval::new(model.start_time + time, 1e300);
        let repeats = |phase: f64| {
            let field = |turns: f64| model.field(state, time + (phase + turns) * self.period);
            let (now, soon, late, shifted) = (field(0.0), field(7.0), field(1e6), field(0.31));
            (0..state.len()).all(|i| {
                let change = (soon[i] - now[i]).abs().max((late[i] - now[i]).abs());
                change <= REPEATS * (now[i].abs() + shifted[i].abs())
            })
        };
        time >= self.last_transition
            && self.clocks.onsets.values(&inputs).iter().all(|surface| !surface.contains(0.0) || surface.width() == 0.0)
            && [0.137, 0.419, 0.771].into_iter().all(repeats)
    }
}
