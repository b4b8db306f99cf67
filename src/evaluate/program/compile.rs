//! The meaning of each form and predicate of the claim language.

use std::collections::{BTreeSet, HashMap};

use super::{BifurcationClaimed, Cost, Form, FormKind, Named, Needs, Predicate, Program, Property, Term};
use crate::expr::ast::{Expr, Kind, Relation};
use crate::expr::lower::{Scope, last_digit, literal, lower};
use crate::expr::{Graph, Node, NodeId};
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
        Self { study, system, program, mentioned, asked, lowered, known, slopes }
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
            Term::Form(form) => {
                let needs = joined(&form.ends, &[form.body], &|variable| variable == form.variable);
                Needs { cost: needs.cost.max(Cost::Search), ..needs }
            }
            Term::Radius { births, losses } => joined(births, losses, &|_| false),
            Term::Count(condition) => of_system(Cost::Search, &[], &[*condition]),
            Term::Compare { left, right, .. } => program.needs(&[*left, *right]),
            Term::Predicate(predicate) => match predicate {
                Predicate::Exists(e) | Predicate::Solves(e) | Predicate::Local(e, _) => {
                    of_system(locating(e), &[], &[])
                }
                Predicate::Eigenvalue(e, [re, im]) => of_system(locating(e), &[re.0, im.0], &[]),
                Predicate::Bifurcates(..) => of_system(Cost::Search, &[], &[]),
                _ => of_system(Cost::Orbits, &[], &[]),
            },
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

    fn form(&mut self, name: &str, [body, bound, lo, hi]: &[Expr; 4]) -> Result<NodeId, String> {
        let variable = self.variable(name_of(bound)?).ok_or("a form needs a name to range over")?;
        let (body, ends) = (self.compile(body)?, [self.compile(lo)?, self.compile(hi)?]);
        if name == "integral" {
            return Ok(self.integral(variable, body, ends));
        }
        let (kind, slope) =
            (if name == "root" { FormKind::Root } else { FormKind::Peak }, self.partial(body, variable)?);
        let place = self.term(Term::Form(Form { kind, variable, body, slope, ends }));
        Ok(if name == "root" { place } else { self.bind(vec![(variable, place)], body) })
    }

    pub(super) fn integral(&mut self, variable: usize, body: NodeId, ends: [NodeId; 2]) -> NodeId {
        let slope = self.graph().constant(0.0);
        if body == slope {
            body
        } else {
            self.term(Term::Form(Form { kind: FormKind::Integral, variable, body, slope, ends }))
        }
    }

    fn predicate(&mut self, name: &str, arguments: &[Expr]) -> Result<Option<Predicate>, String> {
        let property = match name.trim_end_matches("_cycle") {
            "stable" => Some(Property::Stable),
            "unstable" => Some(Property::Unstable),
            "neutral" => Some(Property::Neutral),
            "saddle" => Some(Property::Saddle),
            "node" => Some(Property::Node),
            "focus" => Some(Property::Focus),
            _ => None,
        };
        let bifurcation = match name {
            "hopf" => Some(BifurcationClaimed::Hopf),
            "supercritical" => Some(BifurcationClaimed::Supercritical),
            "subcritical" => Some(BifurcationClaimed::Subcritical),
            "fold" => Some(BifurcationClaimed::Fold),
            "transcritical" => Some(BifurcationClaimed::Transcritical),
            "pitchfork" => Some(BifurcationClaimed::Pitchfork),
            _ => None,
        };
        Ok(Some(match (name, arguments) {
            ("exists", [e]) => {
                let index = self.equilibrium(name_of(e)?)?;
                self.asked.insert(index);
                Predicate::Exists(index)
            }
            ("eigenvalue", [e, re, rest @ ..]) => {
                let zero = (self.graph().constant(0.0), None);
                let parts = [self.eigenvalue_part(re)?, rest.first().map_or(Ok(zero), |im| self.eigenvalue_part(im))?];
                Predicate::Eigenvalue(self.equilibrium(name_of(e)?)?, parts)
            }
            ("attracts", [e, rest @ ..]) => {
                let condition = rest.first().map(|condition| self.compile(condition)).transpose()?;
                Predicate::Attracts(self.equilibrium(name_of(e)?)?, condition.map(|node| self.program.region(node)))
            }
            ("invariant", [condition]) => {
                Predicate::Invariant(self.compile(condition).map(|c| self.program.region(c))?)
            }
            ("eventually", [condition]) => Predicate::Eventually(self.compile(condition)?),
            ("permanent", []) => Predicate::Permanent,
            ("cycle" | "stable_cycle" | "unstable_cycle", []) => Predicate::Cycle(property),
            (_, [e]) if let Some(property) = property => Predicate::Local(self.equilibrium(name_of(e)?)?, property),
            (_, [e, parameter]) if let Some(kind) = bifurcation => {
                let parameter =
                    self.study.parameters.get_index_of(name_of(parameter)?).ok_or("a parameter is needed")?;
                Predicate::Bifurcates(self.equilibrium(name_of(e)?)?, parameter, kind)
            }
            _ => return Ok(None),
        }))
    }

    fn eigenvalue_part(&mut self, expr: &Expr) -> Result<(NodeId, Option<NodeId>), String> {
        let unit = last_digit(expr).filter(|_| literal(expr).is_some_and(|text| text.contains('.')));
        Ok((self.compile(expr)?, unit.map(|unit| self.graph().constant(unit))))
    }

    fn call(&mut self, whole: &Expr, name: &str, arguments: &[Expr]) -> Result<NodeId, String> {
        if let Some(predicate) = self.predicate(name, arguments)? {
            let node = self.term(Term::Predicate(predicate));
            self.program.written.entry(node).or_insert_with(|| whole.clone());
            return Ok(node);
        }
        match (name, arguments) {
            ("count", [condition]) => self.compile(condition).map(|condition| self.term(Term::Count(condition))),
            ("maximum" | "root" | "integral", _) if let Ok(arguments) = arguments.try_into() => {
                self.form(name, arguments)
            }
            ("at" | "trace" | "det" | "charpoly" | "reproduction", [e, rest @ ..]) => {
                let equilibrium = self.equilibrium(name_of(e)?)?;
                let second = rest.first().map(|second| self.compile(second)).transpose()?;
                match second {
                    Some(body) if name == "at" => Ok(self.at(equilibrium, body)),
                    _ => self.of_jacobian(name, equilibrium, second),
                }
            }
            _ => self.resolve_in_study(whole),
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
            Kind::Call(name, arguments) => self.call(expr, name, arguments),
            _ => self.resolve_in_study(expr),
        }
    }

    fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Result<NodeId, String> {
        let unit = match relation {
            Relation::About => last_digit(right).or_else(|| last_digit(left)).map(|unit| self.graph().constant(unit)),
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
        let root = self.with_domains(root);
        self.through_terms(root, variable)
    }
}
