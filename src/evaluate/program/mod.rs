//! Claim-language expressions compiled to a graph.
//!
//! What a graph has no operation for (a comparison that allows for rounding, a root, a predicate)
//! is a [`Term`], which stands in the graph as a variable numbered after the system's own.

mod calculus;
mod compile;
mod matrix;
mod region;

use crate::model::Break;
use std::collections::{BTreeSet, HashMap};

use crate::expr::ast::{Expr, Relation};
use crate::expr::predicate::{Cost, Predicate};
use crate::expr::{Binary, Graph, Node, NodeId, Tape};
use crate::model::{Layout, signs_of_pulses};
pub use compile::Compiler;
pub use region::{Region, mirrored};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// A name that a form binds, other than a state or parameter.
    Bound(String),
    /// Of an equilibrium with no formula.
    Coordinate {
        equilibrium: usize,
        state: usize,
    },
    /// `body`, with some variables at other values.
    Let {
        values: Vec<(usize, NodeId)>,
        body: NodeId,
    },
    /// `body`, where the equilibrium has a Jacobian.
    Smooth {
        equilibrium: usize,
        body: NodeId,
    },
    /// `value`, which came from `of` by simplifying or by differentiating, and may be defined where that is not. Only
    /// a claim that is compiled for the prover has it.
    Derived {
        value: NodeId,
        of: NodeId,
        by: Option<usize>,
    },
    Form(Form),
    /// The spectral radius of F V⁻¹, each given row by row.
    Radius {
        births: Vec<NodeId>,
        losses: Vec<NodeId>,
    },
    Count(NodeId),
    /// How many isolated periodic orbits there are.
    Cycles,
    Compare {
        relation: Relation,
        left: NodeId,
        right: NodeId,
        unit: Option<NodeId>,
    },
    Predicate(PredicateCall),
    /// An equilibrium's formula zeroes the equations.
    Solves(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Form {
    pub kind: FormKind,
    pub variable: usize,
    pub body: NodeId,
    /// The derivative of the body by the variable; zero for an integral, which does not need it.
    pub slope: NodeId,
    pub ends: [NodeId; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FormKind {
    Root,
    /// Where the body is largest.
    Peak,
    Integral,
}

/// A predicate with its arguments, sorted by kind. Equilibria and parameters are indices into the study's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PredicateCall {
    pub predicate: Predicate,
    pub equilibria: Vec<usize>,
    pub parameters: Vec<usize>,
    pub regions: Vec<Region>,
    /// Each with the unit of its last digit, if it is a decimal literal.
    pub numbers: Vec<(NodeId, Option<NodeId>)>,
    /// Numbers to watch along orbits.
    pub observed: Vec<NodeId>,
    /// Of the region of `invariant`.
    pub edges: Vec<Edge>,
}

impl PredicateCall {
    /// The arguments that are taken at states of the predicate's own choosing.
    pub fn over_states(&self) -> Vec<NodeId> {
        self.regions.iter().map(|region| region.condition).chain(self.observed.iter().copied()).collect()
    }
}

/// One comparison of a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    pub comparison: NodeId,
    pub relation: Relation,
    /// The left side less the right, and its derivative along the flow.
    pub gap: NodeId,
    pub speed: NodeId,
}

/// What an expression depends on, terms seen through.
#[derive(Clone, Debug, Default)]
pub struct Needs {
    pub variables: BTreeSet<usize>,
    pub cost: Cost,
}

/// A named equilibrium, compiled.
#[derive(Clone, Debug, Default)]
pub struct Named {
    pub formula: Option<Vec<NodeId>>,
    pub condition: Option<NodeId>,
    /// Of the equilibria that fit, keep the one where this is largest.
    pub rank: Option<NodeId>,
}

/// A form's body and slope as a tape of its variable, followed by `inputs`.
pub struct Kernel {
    pub tape: Tape,
    /// Functions of the same inputs that vanish where the body may have a pulse or a jump, and how many they are.
    pub signs: (Tape, usize),
    pub inputs: Vec<NodeId>,
}

#[derive(Default)]
pub struct Program {
    pub graph: Graph,
    pub rates: Vec<NodeId>,
    /// By index in the study; those that are not used are absent.
    pub named: HashMap<usize, Named>,
    pub kernels: HashMap<Form, Kernel>,
    /// Each comparison and predicate as it was written.
    pub written: HashMap<NodeId, Expr>,
    /// By node: whether it depends on a state, on time or on a bound name.
    pub varies: Vec<bool>,
    /// By node: whether it needs more than formulas.
    pub expensive: Vec<bool>,
    /// By node: whether it is a comparison with a `min`, `max`, `abs`, `sign` or `if` in a side.
    pub branches: Vec<bool>,
    /// Of the system's own variables. The terms come after them.
    pub layout: Layout,
    /// Whether its predicates about every orbit are about that of the initial values alone, even on an edge.
    pub is_about_one_orbit: bool,
    terms: Vec<(Term, Needs)>,
}

impl Program {
    pub fn variable_count(&self) -> usize {
        self.layout.count() + self.terms.len()
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.terms.iter().map(|(term, _)| term)
    }

    pub fn term_of(&self, variable: usize) -> Option<&Term> {
        variable.checked_sub(self.layout.count()).map(|index| &self.terms[index].0)
    }

    pub fn term(&self, node: NodeId) -> Option<&Term> {
        if let Node::Variable(variable) = self.graph.node(node) { self.term_of(variable) } else { None }
    }

    pub fn needs(&self, roots: &[NodeId]) -> Needs {
        let mut needs = Needs::default();
        for variable in self.graph.variables(roots) {
            match variable.checked_sub(self.layout.count()).map(|index| &self.terms[index].1) {
                Some(inner) => {
                    needs.variables.extend(&inner.variables);
                    needs.cost = needs.cost.max(inner.cost);
                }
                None => drop(needs.variables.insert(variable)),
            }
        }
        needs
    }

    /// The states that are free in the roots, and time.
    pub fn free_states(&self, roots: &[NodeId]) -> Vec<usize> {
        self.needs(roots).variables.range(..self.layout.parameter(0)).copied().collect()
    }

    /// The operands of a chain of `and`.
    pub fn conjuncts(&self, node: NodeId) -> Vec<NodeId> {
        let (mut found, mut pending) = (Vec::new(), vec![node]);
        while let Some(node) = pending.pop() {
            match self.graph.node(node) {
                Node::Binary(Binary::And, a, b) => pending.extend([b, a]),
                _ => found.push(node),
            }
        }
        found
    }

    /// By node: whether it uses a variable that passes `test`, which is given a term's needs too.
    fn spread(&self, test: impl Fn(usize, Option<&Needs>) -> bool) -> Vec<bool> {
        let mut marks: Vec<bool> = Vec::with_capacity(self.graph.size());
        for node in self.graph.nodes() {
            marks.push(match *node {
                Node::Variable(variable) => {
                    test(variable, variable.checked_sub(self.layout.count()).map(|index| &self.terms[index].1))
                }
                other => other.operands().any(|operand| marks[operand.index()]),
            });
        }
        marks
    }

    /// Works out what is known only once the graph is whole.
    fn finish(&mut self) {
        let varying = |variable: &usize| !self.layout.parameter_range().contains(variable);
        let varies = self
            .spread(|variable, needs| needs.map_or(varying(&variable), |needs| needs.variables.iter().any(varying)));
        self.expensive = self.spread(|_, needs| needs.is_some_and(|needs| needs.cost > Cost::Formulas));
        self.varies = varies;
        let has_branch =
            |id: NodeId| matches!(self.graph.node(id), Node::If(..)) || Break::of(self.graph.node(id)).is_some();
        self.branches = vec![false; self.graph.size()];
        for &node in self.written.keys() {
            if let Some(&Term::Compare { left, right, .. }) = self.term(node) {
                self.branches[node.index()] = self.graph.reachable(&[left, right]).into_iter().any(has_branch);
            }
        }
        let forms =
            self.terms.iter().filter_map(|(term, _)| if let Term::Form(form) = term { Some(*form) } else { None });
        self.kernels = forms.filter_map(|form| Some((form, self.kernel(form)?))).collect();
    }

    /// Turns the inequalities that depend on `variable` into operations, which make no allowance for rounding.
    fn with_plain_inequalities(&self, graph: &mut Graph, roots: &[NodeId], variable: usize) -> Vec<NodeId> {
        graph.rewrite(roots, |graph, id, _| {
            let moving = self.term(id).filter(|_| self.needs(&[id]).variables.contains(&variable));
            let &Term::Compare { relation, left, right, .. } = moving? else { return None };
            let (operation, sides) = match relation {
                Relation::Less => (Binary::Less, [left, right]),
                Relation::LessOrEqual => (Binary::LessOrEqual, [left, right]),
                Relation::Greater => (Binary::Less, [right, left]),
                Relation::GreaterOrEqual => (Binary::LessOrEqual, [right, left]),
                Relation::Equal | Relation::NotEqual | Relation::About => return None,
            };
            let sides = self.with_plain_inequalities(graph, &sides, variable);
            Some(graph.binary(operation, sides[0], sides[1]))
        })
    }

    /// `None` if a term in the body depends on the form's variable, since a tape cannot run terms.
    fn kernel(&self, form: Form) -> Option<Kernel> {
        let mut graph = self.graph.clone();
        let roots = self.with_plain_inequalities(&mut graph, &[form.body, form.slope], form.variable);
        let mut order = graph.variables(&roots);
        order.retain(|&variable| variable != form.variable);
        let inputs: Vec<NodeId> = order.iter().map(|&variable| graph.variable(variable)).collect();
        if self.needs(&inputs).variables.contains(&form.variable) {
            return None;
        }
        order.insert(0, form.variable);
        let renumbered: HashMap<_, _> = order.iter().zip(0..).map(|(&old, new)| (old, graph.variable(new))).collect();
        let roots = graph.substitute(&roots, &|variable| renumbered.get(&variable).copied());
        let signs = signs_of_pulses(&mut graph, roots[0]);
        Some(Kernel {
            tape: Tape::staged(&graph, &roots, 1),
            signs: (Tape::staged(&graph, &signs, 1), signs.len()),
            inputs,
        })
    }
}
