//! The vector field on the level set of its conserved totals, and where it is smooth.

use dashu_ratio::RBig;

use super::conditions::Mode;
use super::number::Number;
use super::parameters::signs_of;
use super::{Frame, Translator};
use crate::algebra::exact::Fraction;
use crate::evaluate::program::Term;
use crate::expr::constant::Constant;
use crate::expr::{Binary, Exact, Node, NodeId, Unary};
use crate::model::Conserved;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, Unproved, unsupported};
use crate::proof::signs::Signs;
use crate::proof::variables::Role;
use crate::study::Initial;

#[derive(Clone)]
pub struct Field {
    /// Those of the counters are zero.
    pub rates: Vec<NodeId>,
    /// With the counters running.
    pub running: Vec<NodeId>,
    /// The states that no total determines.
    pub free: Vec<usize>,
    /// Every state, in terms of the free ones and of the variables that stand for the totals.
    pub states: Vec<NodeId>,
    /// Each total in terms of the states, and at the initial values.
    pub totals: Vec<[NodeId; 2]>,
    pub initial: Vec<NodeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Regularity {
    /// Locally, in the states. Kinks are allowed.
    Lipschitz,
    /// Analytic in the states.
    Smooth,
    /// In a parameter too, by its variable.
    SmoothIn(usize),
    /// In one variable alone.
    SmoothAlong(usize),
}

impl Translator<'_> {
    pub fn field(&mut self) -> Attempt<Field> {
        if let Some(field) = &self.field {
            return Ok(field.clone());
        }
        let (study, system) = (self.study(), self.compiled.system());
        let (mut running, mut initial) = (Vec::new(), Vec::new());
        for state in study.states.values() {
            running.push(study.lower(&mut self.graph, &state.rate.expr).map_err(Unproved::Unsupported)?);
            initial.push(match &state.initial {
                Initial::Number(value) => self.graph.literal((*value).into()),
                Initial::Formula(formula) => {
                    study.lower(&mut self.graph, &formula.expr).map_err(Unproved::Unsupported)?
                }
            });
        }
        let mut rates = running.clone();
        self.compiled.counters().iter().for_each(|&counter| rates[counter] = self.graph.constant(0.0));
        let own: Vec<NodeId> = (0..rates.len()).map(|state| self.graph.variable(state)).collect();
        let (mut states, mut totals, mut drifts) = (own.clone(), Vec::new(), Vec::new());
        for (index, total) in system.conserved.iter().enumerate() {
            let weights = total.weights.iter().map(|&weight| self.exact_weight(weight)).collect();
            let (total, graph) = (Conserved { weights, pivot: total.pivot }, &mut self.graph);
            states[total.pivot] = graph.constant(0.0);
            let (value, others) = (graph.variable(system.layout.total(index)), total.at(graph, &states));
            states[total.pivot] = graph.sub(value, others);
            totals.push([total.at(graph, &own), total.at(graph, &initial)]);
            drifts.push(total.at(graph, &rates));
        }
        let free = (0..rates.len()).filter(|&state| system.conserved.iter().all(|it| it.pivot != state)).collect();
        let field = Field { rates, running, free, states, totals, initial };
        self.field = Some(field.clone());
        if !drifts.is_empty() && !self.are_kept(&drifts)? {
            self.field = None;
            return unsupported("a total that is not conserved exactly");
        }
        Ok(field)
    }

    /// A weight that is a number has been rounded to a float.
    fn exact_weight(&mut self, weight: NodeId) -> NodeId {
        match self.graph.node(weight) {
            Node::Constant(float, Exact::Float) => {
                let rational =
                    if float.fract() == 0.0 { RBig::try_from(float).ok() } else { RBig::simplest_from_f64(float) };
                self.graph.literal(Constant { float, rational })
            }
            _ => weight,
        }
    }

    /// Whether these rates of the totals vanish on the level set.
    fn are_kept(&mut self, drifts: &[NodeId]) -> Attempt<bool> {
        let coordinates = self.new_coordinates(Role::Coordinate, |_| None)?;
        let (frame, _) = self.on_level_set(&coordinates)?;
        Ok(self.numbers(drifts, frame)?.iter().all(|drift| drift.cases.iter().all(|(_, value)| value.is_zero())))
    }

    /// A new variable for each free state, with the signs of its range.
    pub(super) fn new_coordinates(
        &mut self,
        role: Role,
        text: impl Fn(&str) -> Option<String>,
    ) -> Attempt<Vec<Fraction>> {
        let mut coordinates = Vec::new();
        for state in self.field()?.free {
            let (name, state) = self.study().states.get_index(state).expect("it is a state");
            coordinates.push(Fraction::variable(self.variables.add(
                text(name),
                role.clone(),
                signs_of(state.range()),
            )?));
        }
        Ok(coordinates)
    }

    /// The point with these free states, as a frame and as all its states.
    pub fn on_level_set(&mut self, coordinates: &[Fraction]) -> Attempt<(Frame, Vec<Number>)> {
        let (field, layout) = (self.field()?, self.program().layout);
        let mut bindings: Vec<_> =
            field.free.iter().copied().zip(coordinates.iter().cloned().map(Number::from)).collect();
        for (index, [_, at_first]) in field.totals.iter().enumerate() {
            bindings.push((layout.total(index), self.number(*at_first, Frame::default())?));
        }
        let partial = self.binding(Frame::default(), bindings);
        let point = self.numbers(&field.states, partial)?;
        Ok((self.binding(partial, point.iter().cloned().enumerate()), point))
    }

    pub fn at_point(&mut self, point: &[Number]) -> Frame {
        self.binding(Frame::default(), point.iter().cloned().enumerate())
    }

    /// The states that are in a total, with their initial values.
    fn in_totals(&mut self) -> Attempt<Vec<(usize, Number)>> {
        let system = self.compiled.system();
        let is_in_total =
            |state: &usize| system.conserved.iter().any(|total| !system.graph.is_zero(total.weights[*state]));
        let states = (0..system.dimension()).filter(is_in_total);
        states
            .map(|state| Ok((state, self.field().and_then(|it| self.number(it.initial[state], Frame::default()))?)))
            .collect()
    }

    /// That the initial values which fix the totals are defined. Elsewhere there is no model.
    pub fn has_initial_values(&mut self, mode: Mode) -> Attempt<Formula> {
        let values = self.in_totals()?;
        values
            .iter()
            .map(|(_, it)| it.such_that(mode, |_| Ok(true.into())))
            .collect::<Attempt<Vec<_>>>()
            .map(Formula::all)
    }

    /// That the totals have weights, and that the initial values put them within the ranges.
    pub fn has_level_set(&mut self) -> Attempt<Formula> {
        let mut all = Vec::new();
        for (state, initial) in self.in_totals()? {
            all.push(self.is_within(&initial, &self.study().states[state].ends, Signs::NONNEGATIVE, Mode::Surely)?);
        }
        let weights: Vec<NodeId> =
            self.compiled.system().conserved.iter().flat_map(|total| total.weights.clone()).collect();
        let weights: Vec<NodeId> = weights.into_iter().map(|weight| self.exact_weight(weight)).collect();
        Ok(Formula::all(all) & Formula::all(self.numbers(&weights, Frame::default())?.iter().map(Number::is_known)))
    }

    /// That the states which the totals determine start strictly inside their ranges, so that the level set has an interior.
    pub fn starts_inside(&mut self) -> Attempt<Formula> {
        let (free, mut all) = (self.field()?.free, Vec::new());
        let counters = self.compiled.counters();
        for (state, initial) in
            self.in_totals()?.into_iter().filter(|(it, _)| !free.contains(it) && !counters.contains(it))
        {
            all.push(self.is_within(&initial, &self.study().states[state].ends, Signs::POSITIVE, Mode::Surely)?);
        }
        Ok(Formula::all(all)
            & free.iter().map(|&state| self.study().states[state].range()).all(|[lo, hi]| lo < hi).into())
    }

    /// Where the field surely has this regularity.
    pub fn is_regular(&mut self, frame: Frame, regularity: Regularity) -> Attempt<Formula> {
        let rates = self.field()?.rates;
        self.are_regular(&rates, frame, regularity)
    }

    pub fn are_regular(&mut self, functions: &[NodeId], frame: Frame, regularity: Regularity) -> Attempt<Formula> {
        let (program, mut varying) = (self.program(), std::collections::HashSet::new());
        let is_moved = |variable: usize| match regularity {
            Regularity::SmoothAlong(only) => variable == only,
            _ => variable <= program.layout.time() || regularity == Regularity::SmoothIn(variable),
        };
        let mut all: Vec<Formula> = self.numbers(functions, frame)?.iter().map(Number::is_known).collect();
        for id in self.graph.reachable(functions) {
            let (node, term) = (self.graph.node(id), self.term(id));
            let varies = match node {
                Node::Variable(_) if term.is_some() => program.needs(&[id]).variables.into_iter().any(is_moved),
                Node::Variable(variable) => is_moved(variable),
                _ => node.operands().any(|operand| varying.contains(&operand)),
            };
            if !varies {
                continue;
            }
            varying.insert(id);
            let is_kink = matches!(node, Node::Binary(Binary::Min | Binary::Max, ..) | Node::Unary(Unary::Abs, _));
            let (edge, signs) = match node {
                _ if is_kink && regularity == Regularity::Lipschitz => continue,
                Node::Variable(_) if let Some(Term::Let { values, body }) = term => {
                    let inner = self.letting(values, frame)?;
                    let values: Vec<NodeId> = values.iter().map(|(_, value)| *value).collect();
                    all.extend([
                        self.are_regular(&values, frame, regularity)?,
                        self.are_regular(&[*body], inner, regularity)?,
                    ]);
                    continue;
                }
                Node::Variable(_) if let Some(Term::Smooth { body, .. } | Term::Derived { value: body, .. }) = term => {
                    all.push(self.are_regular(&[*body], frame, regularity)?);
                    continue;
                }
                Node::Variable(_) if matches!(term, Some(Term::Bound(_))) => continue,
                Node::Variable(_)
                    if let Some(&Term::Compare { left, right, unit: None, .. }) = term
                        && regularity != Regularity::Lipschitz =>
                {
                    all.push(self.are_regular(&[left, right], frame, regularity)?);
                    let (left, right) = (self.number(left, frame)?, self.number(right, frame)?);
                    (self.difference(left, right)?, Signs::NONZERO)
                }
                Node::Variable(_) if term.is_some() => return unsupported("a form inside a function of the states"),
                Node::Unary(Unary::Sqrt, a) => (self.number(a, frame)?, Signs::POSITIVE),
                Node::Binary(Binary::Pow, a, b) if varying.contains(&b) || !self.is_whole(b, frame)? => {
                    (self.number(a, frame)?, Signs::POSITIVE)
                }
                Node::Unary(Unary::Abs | Unary::Cbrt, a) => (self.number(a, frame)?, Signs::NONZERO),
                Node::Unary(Unary::Sign, a) if regularity != Regularity::Lipschitz => {
                    (self.number(a, frame)?, Signs::NONZERO)
                }
                Node::Binary(operation, a, b)
                    if is_kink || (operation.is_comparison() && regularity != Regularity::Lipschitz) =>
                {
                    let (a, b) = (self.number(a, frame)?, self.number(b, frame)?);
                    (self.difference(a, b)?, Signs::NONZERO)
                }
                Node::Binary(operation, ..) if operation.is_comparison() => return unsupported("equations that jump"),
                Node::Unary(Unary::Sign | Unary::Floor | Unary::Ceil, _) | Node::Binary(Binary::Mod, ..) => {
                    return unsupported("equations that jump");
                }
                _ => continue,
            };
            all.push(self.has_sign(&edge, signs, Mode::Surely)?);
        }
        Ok(self.variables.simplified(&Formula::all(all))?)
    }

    fn is_whole(&mut self, exponent: NodeId, frame: Frame) -> Attempt<bool> {
        let exponent = self.number(exponent, frame)?;
        Ok(exponent.cases.iter().all(|(_, value)| value.as_rational().is_some_and(RBig::is_int)))
    }

    pub fn require_autonomous(&mut self) -> Attempt<()> {
        let rates = self.field()?.running;
        let is_forced = self.graph.variables(&rates).contains(&self.program().layout.time());
        if is_forced { unsupported("equations that depend on time") } else { Ok(()) }
    }
}
