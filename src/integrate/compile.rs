//! The equations with every switch held on a side that is an input, so that each step sees a smooth field.

use std::sync::OnceLock;

use crate::expr::{Binary, Graph, Node, NodeId, Scalar, Tape, Unary};
use crate::model::{Break, System, forcing_terms, without_cancellation};

/// How a switch's side follows from its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    Sign,
    Floor,
}

pub struct Guard {
    pub rule: Rule,
    /// Whether the argument depends on time and parameters only.
    pub timed: bool,
    /// Whether the rates may jump here, rather than only bend.
    pub jumps: bool,
    /// The first node of the system's graph that switches here.
    pub source: NodeId,
    argument: NodeId,
}

impl Rule {
    pub fn side(self, argument: f64) -> f64 {
        f64::unary(if self == Self::Sign { Unary::Sign } else { Unary::Floor }, argument)
    }

    /// The closed interval of arguments over which a side is held.
    pub fn cell(self, side: f64) -> [f64; 2] {
        match self {
            _ if side.is_nan() => [f64::NAN; 2],
            Self::Floor => [side, side + 1.0],
            Self::Sign => {
                [if side < 0.0 { f64::NEG_INFINITY } else { 0.0 }, if side > 0.0 { f64::INFINITY } else { 0.0 }]
            }
        }
    }
}

/// What can be evaluated at a point.
#[derive(Clone, Copy)]
pub enum FieldOutput {
    Rates,
    /// The rates, then their Jacobian by rows.
    Jacobian,
    /// The guards' arguments.
    Guards,
    /// The arguments' derivatives along the flow.
    Speeds,
    /// The parts of the rates that vary with time and with no state.
    Forcing,
}

pub const OUTPUTS: usize = 5;

/// Its variables are the system's, then the side of each guard.
pub struct CompiledField {
    pub system: System,
    /// Inner guards come first.
    pub guards: Vec<Guard>,
    pub forcing: Vec<NodeId>,
    graph: Graph,
    rates: Vec<NodeId>,
    tapes: [OnceLock<Tape>; OUTPUTS],
}

impl CompiledField {
    pub fn new(system: &System) -> Self {
        let mut graph = system.graph.clone();
        let mut compiler = SwitchCompiler { system, guards: Vec::new() };
        let rates = graph.rewrite(&system.rates, |graph, id, node| compiler.hold(graph, id, node));
        let forcing = forcing_terms(&graph, &rates);
        Self { system: system.clone(), guards: compiler.guards, forcing, graph, rates, tapes: Default::default() }
    }

    pub fn first_side(&self) -> usize {
        self.system.layout.count()
    }

    pub fn tape(&self, program: FieldOutput) -> &Tape {
        self.tapes[program as usize].get_or_init(|| {
            let mut graph = self.graph.clone();
            let arguments: Vec<NodeId> = self.guards.iter().map(|guard| guard.argument).collect();
            let (n, one) = (self.rates.len(), graph.constant(1.0));
            let outputs = match program {
                FieldOutput::Rates => self.rates.clone(),
                FieldOutput::Jacobian => {
                    [self.rates.clone(), self.system.jacobian_of(&mut graph, &self.rates)].concat()
                }
                FieldOutput::Guards => arguments,
                FieldOutput::Speeds => {
                    graph.directional(&arguments, &|i| self.rates.get(i).copied().or((i == n).then_some(one)))
                }
                FieldOutput::Forcing => self.forcing.clone(),
            };
            Tape::staged(&graph, &outputs, n + 1)
        })
    }
}

struct SwitchCompiler<'a> {
    system: &'a System,
    guards: Vec<Guard>,
}

impl SwitchCompiler<'_> {
    fn hold(&mut self, graph: &mut Graph, id: NodeId, node: Node) -> Option<NodeId> {
        let zero = graph.constant(0.0);
        if let Node::Binary(Binary::Sub, a, b) = node {
            return without_cancellation(graph, a, b);
        }
        Break::of(node)?;
        Some(match node {
            Node::Binary(operation @ (Binary::Min | Binary::Max), a, b) => {
                let side = self.compare(graph, id, [a, b], false)?;
                let is_less = graph.binary(Binary::Less, side, zero);
                if operation == Binary::Min { graph.branch(is_less, a, b) } else { graph.branch(is_less, b, a) }
            }
            Node::Binary(operation, a, b) if operation.is_comparison() => {
                let side = self.compare(graph, id, [a, b], true)?;
                graph.binary(operation, side, zero)
            }
            Node::Unary(Unary::Abs, a) => {
                let side = self.compare(graph, id, [a, zero], false)?;
                graph.mul(side, a)
            }
            Node::Unary(Unary::Sign, a) => self.compare(graph, id, [a, zero], true)?,
            Node::Unary(Unary::Floor, a) => self.side(graph, id, Rule::Floor, a, true)?,
            Node::Unary(Unary::Ceil, a) => {
                let opposite = graph.neg(a);
                let side = self.side(graph, id, Rule::Floor, opposite, true)?;
                graph.neg(side)
            }
            Node::Binary(Binary::Mod, a, b) => {
                let ratio = graph.div(a, b);
                let turns = self.side(graph, id, Rule::Floor, ratio, true)?;
                let whole = graph.mul(turns, b);
                graph.sub(a, whole)
            }
            _ => unreachable!("each operation that breaks has a form that holds it"),
        })
    }

    /// The sign of the first operand less the second. `a < b` and `b < a` share one guard.
    fn compare(&mut self, graph: &mut Graph, source: NodeId, [a, b]: [NodeId; 2], jumps: bool) -> Option<NodeId> {
        let argument = graph.sub(a.max(b), a.min(b));
        let side = self.side(graph, source, Rule::Sign, argument, jumps)?;
        Some(if a < b { graph.neg(side) } else { side })
    }

    /// `None` where the argument is constant along an orbit, and there is nothing to hold.
    fn side(&mut self, graph: &mut Graph, source: NodeId, rule: Rule, argument: NodeId, jumps: bool) -> Option<NodeId> {
        let time = self.system.layout.time();
        graph.variables(&[argument]).first().filter(|&&first| first <= time)?;
        let known = self.guards.iter().position(|guard| guard.argument == argument && guard.rule == rule);
        let index = known.unwrap_or_else(|| {
            let timed = graph.variables(&[source]).first() == Some(&time);
            self.guards.push(Guard { rule, timed, jumps, source, argument });
            self.guards.len() - 1
        });
        self.guards[index].jumps |= jumps;
        Some(graph.variable(self.system.layout.count() + index))
    }
}
