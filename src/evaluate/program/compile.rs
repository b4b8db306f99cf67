//! The meaning of each form and predicate of the claim language.

use super::Edge;
use crate::expr::predicate::Concern;
use std::collections::{BTreeSet, HashMap};

use super::{Form, FormKind, Named, Needs, PredicateCall, Program, Term};
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::function::{FormName, Function};
use crate::expr::lower::{Scope, last_digit, literal, lower};
use crate::expr::predicate::{Cost, Predicate, Slot};
use crate::expr::{Binary, Graph, Node, NodeId};
use crate::model::System;
use crate::study::{Extreme, Study, StudyScope};

pub struct Compiler<'a> {
    pub(super) study: &'a Study,
    pub(super) system: &'a System,
    pub program: Program,
    /// The equilibria that the expressions so far name.
    pub mentioned: BTreeSet<usize>,
    /// Those of them whose existence they ask about.
    pub asked: BTreeSet<usize>,
    /// Whether to keep what each simplified or differentiated expression came from.
    pub keeps_origins: bool,
    lowered: HashMap<String, NodeId>,
    known: HashMap<Term, NodeId>,
    pub(super) slopes: HashMap<(usize, usize), NodeId>,
}

impl<'a> Compiler<'a> {
    pub fn new(study: &'a Study, system: &'a System) -> Self {
        let program = Program {
            graph: system.graph.clone(),
            rates: system.rates.clone(),
            layout: system.layout,
            ..Program::default()
        };
        let (mentioned, asked, lowered, known, slopes) = Default::default();
        Self { study, system, program, mentioned, asked, keeps_origins: false, lowered, known, slopes }
    }

    pub fn compile(&mut self, expr: &Expr) -> Result<NodeId, String> {
        lower(self, expr)
    }

    pub fn finish(mut self) -> Program {
        self.program.finish();
        self.program
    }

    /// The node that stands for a term.
    pub fn term(&mut self, term: Term) -> NodeId {
        if let Some(&node) = self.known.get(&term) {
            return node;
        }
        let (needs, variable) = (self.needs_of(&term), self.program.variable_count());
        let node = self.program.graph.variable(variable);
        self.program.terms.push((term.clone(), needs));
        self.known.insert(term, node);
        node
    }

    fn needs_of(&self, term: &Term) -> Needs {
        let program = &self.program;
        // What `free` needs, and what `inner` needs but for the variables that are bound in it.
        let joined = |free: &[NodeId], inner: &[NodeId], bound: &dyn Fn(usize) -> bool| {
            let (mut needs, inner) = (program.needs(free), program.needs(inner));
            needs.variables.extend(inner.variables.into_iter().filter(|&variable| !bound(variable)));
            Needs { cost: needs.cost.max(inner.cost), ..needs }
        };
        let of_system = |cost: Cost, free: &[NodeId], over_states: &[NodeId]| {
            let mut needs = joined(free, over_states, &|variable| variable < program.layout.parameter(0));
            needs.variables.extend(program.layout.parameter_range());
            Needs { cost: needs.cost.max(cost), ..needs }
        };
        let locating =
            |index: &usize| if program.named[index].formula.is_some() { Cost::Formulas } else { Cost::Search };
        match term {
            Term::Bound(_) => Needs { variables: [program.variable_count()].into(), cost: Cost::Formulas },
            Term::Coordinate { .. } => of_system(Cost::Search, &[], &[]),
            Term::Let { values, body } => {
                let (bound, values): (Vec<usize>, Vec<NodeId>) = values.iter().copied().unzip();
                joined(&values, &[*body], &|variable| bound.contains(&variable))
            }
            Term::Smooth { body, .. } => program.needs(&[*body]),
            Term::Derived { value, of, .. } => program.needs(&[*value, *of]),
            Term::Form(form) => {
                let needs = joined(&form.ends, &[form.body], &|variable| variable == form.variable);
                Needs { cost: needs.cost.max(Cost::Search), ..needs }
            }
            Term::Radius { births, losses } => joined(births, losses, &|_| false),
            Term::Count(condition) => of_system(Cost::Search, &[], &[*condition]),
            Term::Cycles => of_system(Cost::Orbits, &[], &[]),
            Term::Compare { left, right, .. } => program.needs(&[*left, *right]),
            Term::Solves(equilibrium) => of_system(locating(equilibrium), &[], &[]),
            Term::Predicate(call) => {
                let cost = call.equilibria.iter().map(locating).fold(call.predicate.row().cost, Cost::max);
                let numbers: Vec<NodeId> = call.numbers.iter().map(|number| number.0).collect();
                of_system(cost, &numbers, &call.over_states())
            }
        }
    }

    pub fn equilibrium(&mut self, name: &str) -> Result<usize, String> {
        let (index, _, declared) =
            self.study.equilibria.get_full(name).ok_or_else(|| format!("unknown equilibrium `{name}`"))?;
        if !self.program.named.contains_key(&index) {
            // What an equilibrium's own table names is not named by the claim, even if both use one definition.
            let outer = (self.mentioned.clone(), self.asked.clone(), std::mem::take(&mut self.lowered));
            let formula =
                declared.at.as_ref().map(|at| at.iter().map(|x| self.compile(&x.expr)).collect()).transpose()?;
            self.program.named.insert(index, Named { formula: Option::clone(&formula), ..Named::default() });
            let condition = declared.condition.as_ref().map(|condition| self.compile(&condition.expr)).transpose()?;
            let rank = match &declared.keep {
                Some((Extreme::Largest, rank)) => Some(self.compile(&rank.expr)?),
                Some((Extreme::Smallest, rank)) => Some(self.compile(&rank.expr).map(|rank| self.graph().neg(rank))?),
                None => None,
            };
            self.program.named.insert(index, Named { formula, condition, rank });
            (self.mentioned, self.asked, self.lowered) = outer;
        }
        self.mentioned.insert(index);
        Ok(index)
    }

    pub(super) fn coordinate(&mut self, equilibrium: usize, state: usize) -> NodeId {
        match &self.program.named[&equilibrium].formula {
            Some(formula) => formula[state],
            None => self.term(Term::Coordinate { equilibrium, state }),
        }
    }

    pub fn at(&mut self, equilibrium: usize, body: NodeId) -> NodeId {
        let values = (0..self.system.dimension()).map(|state| (state, self.coordinate(equilibrium, state))).collect();
        self.bind(values, body)
    }

    pub(super) fn bind(&mut self, mut values: Vec<(usize, NodeId)>, body: NodeId) -> NodeId {
        let used = self.program.needs(&[body]).variables;
        values.retain(|(variable, _)| used.contains(variable));
        if values.is_empty() { body } else { self.term(Term::Let { values, body }) }
    }

    pub(super) fn bound_variable(&mut self, name: &str) -> usize {
        let node = self.term(Term::Bound(name.into()));
        let Node::Variable(variable) = self.program.graph.node(node) else { unreachable!("a term is a variable") };
        variable
    }

    fn over_interval(&mut self, form: FormName, [body, bound, lo, hi]: &[Expr; 4]) -> Result<NodeId, String> {
        let variable = self.variable(name_of(bound)?).ok_or("a form needs a name to range over")?;
        let (body, ends) = (self.compile(body)?, [self.compile(lo)?, self.compile(hi)?]);
        if form == FormName::Integral {
            return Ok(self.integral(variable, body, ends));
        }
        let (kind, slope) =
            (if form == FormName::Root { FormKind::Root } else { FormKind::Peak }, self.partial(body, variable)?);
        let place = self.term(Term::Form(Form { kind, variable, body, slope, ends }));
        Ok(if form == FormName::Root { place } else { self.bind(vec![(variable, place)], body) })
    }

    pub(super) fn integral(&mut self, variable: usize, body: NodeId, ends: [NodeId; 2]) -> NodeId {
        let slope = self.graph().constant(0.0);
        if body == slope {
            body
        } else {
            self.term(Term::Form(Form { kind: FormKind::Integral, variable, body, slope, ends }))
        }
    }

    fn predicate(&mut self, whole: &Expr, predicate: Predicate, arguments: &[Expr]) -> Result<NodeId, String> {
        let (equilibria, parameters, regions, numbers, observed, edges) = Default::default();
        let mut call = PredicateCall { predicate, equilibria, parameters, regions, numbers, observed, edges };
        for (slot, argument) in predicate.row().slots.iter().zip(arguments) {
            match slot {
                Slot::Equilibrium => call.equilibria.push(self.equilibrium(name_of(argument)?)?),
                Slot::Parameter => call
                    .parameters
                    .push(self.study.parameters.get_index_of(name_of(argument)?).ok_or("a parameter is needed")?),
                Slot::Region => {
                    call.regions.push(self.compile(argument).map(|condition| self.program.region(condition))?)
                }
                Slot::Observed => call.observed.push(self.compile(argument)?),
                Slot::Number => call.numbers.push(self.with_last_digit(argument)?),
                Slot::Condition
                | Slot::Either
                | Slot::AtEquilibrium
                | Slot::Body
                | Slot::Bound
                | Slot::Variable
                | Slot::Degree => return Err(format!("a predicate cannot take an argument of the kind {slot:?}")),
            }
        }
        if predicate.row().concern == Concern::Edges {
            call.edges = self.edges(call.regions[0].condition);
        }
        if predicate == Predicate::Exists {
            self.asked.extend(&call.equilibria);
        }
        let node = self.term(Term::Predicate(call));
        self.program.written.entry(node).or_insert_with(|| whole.clone());
        Ok(node)
    }

    /// The comparisons of a condition that change along an orbit, and that can be differentiated.
    fn edges(&mut self, condition: NodeId) -> Vec<Edge> {
        let nodes = self.program.graph.reachable(&[condition]);
        let edge = |comparison: NodeId| {
            let &Term::Compare { relation, left, right, unit: None } = self.program.term(comparison)? else {
                return None;
            };
            let gap =
                Some(self.graph().sub(left, right)).filter(|&gap| !self.program.free_states(&[gap]).is_empty())?;
            Some(Edge { comparison, relation, gap, speed: self.rate_of(gap).ok()? })
        };
        nodes.into_iter().filter_map(edge).collect()
    }

    fn with_last_digit(&mut self, expr: &Expr) -> Result<(NodeId, Option<NodeId>), String> {
        let unit = last_digit(expr).filter(|_| literal(expr).is_some_and(|text| text.contains('.')));
        Ok((self.compile(expr)?, unit.map(|unit| self.graph().literal(unit.into()))))
    }

    fn form(&mut self, form: FormName, arguments: &[Expr]) -> Result<NodeId, String> {
        let miscounted = || "a form has the wrong number of arguments".to_owned();
        let (first, rest) = (arguments.first().ok_or_else(miscounted), arguments.get(1..).unwrap_or_default());
        match form {
            FormName::Cycles => Ok(self.term(Term::Cycles)),
            FormName::Count => self.compile(first?).map(|condition| self.term(Term::Count(condition))),
            FormName::Maximum | FormName::Root | FormName::Integral => {
                self.over_interval(form, arguments.try_into().map_err(|_| miscounted())?)
            }
            FormName::At => {
                let equilibrium = self.equilibrium(name_of(first?)?)?;
                self.compile(rest.first().ok_or_else(miscounted)?).map(|body| self.at(equilibrium, body))
            }
            FormName::Trace | FormName::Det | FormName::Charpoly | FormName::Reproduction => {
                let equilibrium = self.equilibrium(name_of(first?)?)?;
                let power = rest.first().map(|power| self.compile(power)).transpose()?;
                self.of_jacobian(form, equilibrium, power)
            }
        }
    }
}

fn name_of(expr: &Expr) -> Result<&str, String> {
    if let Kind::Name(name) = &expr.kind { Ok(name) } else { Err("a name is needed here".into()) }
}

impl Scope for Compiler<'_> {
    fn graph(&mut self) -> &mut Graph {
        &mut self.program.graph
    }

    fn resolve(&mut self, expr: &Expr) -> Result<NodeId, String> {
        match &expr.kind {
            Kind::Coordinate { equilibrium, state } => {
                let state = self.study.states.get_index_of(state).ok_or_else(|| format!("unknown state `{state}`"))?;
                self.equilibrium(equilibrium).map(|equilibrium| self.coordinate(equilibrium, state))
            }
            Kind::Call(Function::Predicate(predicate), arguments) => self.predicate(expr, *predicate, arguments),
            Kind::Call(Function::Form(form), arguments) => self.form(*form, arguments),
            _ => self.resolve_in_study(expr),
        }
    }

    fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        let value = self.graph().binary(operation, a, b);
        let is_constant = |node| self.program.graph.as_constant(node).is_some();
        let is_arithmetic = !matches!(operation, Binary::And | Binary::Or);
        match [a, b].into_iter().find(|&operand| !is_constant(operand)) {
            Some(of) if self.keeps_origins && is_arithmetic && is_constant(value) => {
                self.term(Term::Derived { value, of, by: None })
            }
            _ => value,
        }
    }

    fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Result<NodeId, String> {
        let unit = match relation {
            Relation::About => {
                last_digit(right).or_else(|| last_digit(left)).map(|unit| self.graph().literal(unit.into()))
            }
            _ => None,
        };
        let written = Expr::new(Kind::Compare(Box::new(left.clone()), vec![(relation, right.clone())]));
        let (left, right) = (self.compile(left)?, self.compile(right)?);
        let node = self.term(Term::Compare { relation, left, right, unit });
        self.program.written.entry(node).or_insert(written);
        Ok(node)
    }
}

impl<'a> StudyScope<'a> for Compiler<'a> {
    fn study(&self) -> &'a Study {
        self.study
    }

    fn lowered(&mut self) -> &mut HashMap<String, NodeId> {
        &mut self.lowered
    }

    /// The study was checked, so a name that it does not declare is a bound one.
    fn variable(&mut self, name: &str) -> Option<usize> {
        self.study.variable(name).or_else(|| Some(self.bound_variable(name)))
    }

    fn partial(&mut self, root: NodeId, variable: usize) -> Result<NodeId, String> {
        let guarded = self.with_domains(root);
        let value = self.through_terms(guarded, variable)?;
        let is_marked = self.keeps_origins && self.program.needs(&[root]).variables.contains(&variable);
        Ok(if is_marked { self.term(Term::Derived { value, of: root, by: Some(variable) }) } else { value })
    }
}
