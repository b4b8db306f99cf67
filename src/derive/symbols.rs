//! The variables of the exact algebra, what each stands for, and its value in each sample.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};

use super::samples::Samples;
use crate::algebra::exact::{Budgeted, Fraction, MAX_VARIABLES, Polynomial, TooLarge, VariableSet, budget};
use crate::expr::ast::Expr;
use crate::expr::lower::{Scope, lower};
use crate::expr::{Binary, Graph, Node, NodeId, Scalar, Unary};
use crate::study::{Study, StudyScope};

/// Against the sizes of its terms. A smaller sum has no sign, and its sample is passed over.
const CANCELLED: f64 = 1e-11;

/// So many terms are evaluated in the time of one step of exact arithmetic.
const TERMS_PER_STEP: usize = 32;
/// Most polynomials show both signs in so few samples.
const FIRST_LOOK: usize = 40;

/// In the graph, variables from this one on are the names that a derivation has given.
const NAMED: usize = 1 << 24;

#[derive(Clone, PartialEq)]
pub enum Meaning {
    State(usize),
    Parameter(usize),
    Unary(Unary, Fraction),
    Binary(Binary, Fraction, Fraction),
    /// Text that stands for a formula, which the algebra does not look into.
    Named(String, Fraction),
    /// The same for a number that is known only by its value in each sample.
    Measured(String, Vec<f64>),
}

struct Symbol {
    meaning: Meaning,
    /// In each sample. None if it depends on the states.
    values: Option<Vec<f64>>,
}

/// Points at which formulas are evaluated: each has a sample, and perhaps a state.
#[derive(Clone, Default)]
pub struct Points {
    pub samples: Vec<usize>,
    pub states: Vec<Vec<f64>>,
}

/// Values for some states. The others stay variables.
pub type Bindings = [Option<Fraction>];

pub struct Symbols<'a> {
    pub study: &'a Study,
    pub samples: Samples,
    /// Each sample once, with no state.
    pub everywhere: Points,
    pub graph: Graph,
    table: Vec<Symbol>,
    lowered: HashMap<String, NodeId>,
    signs: RefCell<BTreeMap<Polynomial, Option<bool>>>,
}

/// The sign that all have, apart from those that have none. True is positive.
pub fn common_sign(values: &[f64]) -> Option<bool> {
    let [positive, negative] = [1.0, -1.0].map(|sign| values.iter().any(|value| sign * value > 0.0));
    (positive != negative).then_some(positive)
}

impl Scope for Symbols<'_> {
    fn graph(&mut self) -> &mut Graph {
        &mut self.graph
    }

    fn resolve(&mut self, expr: &Expr) -> Result<NodeId, String> {
        self.resolve_in_study(expr)
    }
}

impl<'a> StudyScope<'a> for Symbols<'a> {
    fn study(&self) -> &'a Study {
        self.study
    }

    fn lowered(&mut self) -> &mut HashMap<String, NodeId> {
        &mut self.lowered
    }

    fn variable(&mut self, name: &str) -> Option<usize> {
        let is_it = |symbol: &Symbol| matches!(&symbol.meaning, Meaning::Named(own, _) if own == name);
        self.study.variable(name).or_else(|| Some(NAMED + self.table.iter().position(is_it)?))
    }
}

impl<'a> Symbols<'a> {
    pub fn new(study: &'a Study, graph: Graph) -> Self {
        let samples = Samples::new(study);
        let everywhere = Points { samples: (0..samples.len()).collect(), states: Vec::new() };
        Self {
            study,
            samples,
            everywhere,
            graph,
            table: Vec::new(),
            lowered: HashMap::new(),
            signs: RefCell::default(),
        }
    }

    pub fn meaning(&self, variable: usize) -> &Meaning {
        &self.table[variable].meaning
    }

    fn find(&self, meaning: &Meaning) -> Option<usize> {
        self.table.iter().position(|symbol| symbol.meaning == *meaning)
    }

    pub fn variable(&mut self, meaning: Meaning) -> Budgeted<usize> {
        if let Some(known) = self.find(&meaning) {
            return Ok(known);
        }
        if self.table.len() == MAX_VARIABLES {
            return Err(TooLarge);
        }
        let is_constant = match &meaning {
            Meaning::State(_) => false,
            Meaning::Parameter(_) | Meaning::Measured(..) => true,
            Meaning::Unary(_, a) | Meaning::Named(_, a) => !self.has_states(a.variables()),
            Meaning::Binary(_, a, b) => !self.has_states(a.variables() | b.variables()),
        };
        let values = is_constant.then(|| self.evaluate(&meaning, &self.everywhere));
        self.table.push(Symbol { meaning, values });
        Ok(self.table.len() - 1)
    }

    pub fn symbol(&mut self, meaning: Meaning) -> Budgeted<Fraction> {
        self.variable(meaning).map(Fraction::variable)
    }

    pub fn has_states(&self, variables: VariableSet) -> bool {
        variables.iter().any(|variable| self.table[variable].values.is_none())
    }

    /// Whether a function of the states is among them, so that no polynomial is what it seems.
    pub fn has_functions_of_states(&self, variables: VariableSet) -> bool {
        self.has_states(variables.iter().filter(|it| !matches!(self.meaning(*it), Meaning::State(_))).collect())
    }

    /// These, and all that they stand for.
    pub fn closure(&self, variables: VariableSet) -> VariableSet {
        let inner = |variable: usize| match self.meaning(variable) {
            Meaning::Unary(_, a) | Meaning::Named(_, a) => self.closure(a.variables()),
            Meaning::Binary(_, a, b) => self.closure(a.variables() | b.variables()),
            _ => VariableSet::default(),
        };
        variables | variables.iter().map(inner).collect()
    }

    pub fn of_expr(&mut self, expr: &Expr, at: &Bindings) -> Budgeted<Fraction> {
        let node = lower(self, expr).map_err(|_| TooLarge)?;
        self.of_node(node, at)
    }

    pub fn of_node(&mut self, node: NodeId, at: &Bindings) -> Budgeted<Fraction> {
        Ok(self.of_nodes(&[node], at)?.swap_remove(0))
    }

    /// A division by zero is refused like a formula that is too long, and so is time.
    pub fn of_nodes(&mut self, nodes: &[NodeId], at: &Bindings) -> Budgeted<Vec<Fraction>> {
        let mut known: HashMap<NodeId, Budgeted<Fraction>> = HashMap::new();
        let mut order = self.graph.reachable(nodes);
        order.sort();
        for node in order {
            let value = self.converted(node, at, &known);
            known.insert(node, value);
        }
        nodes.iter().map(|node| self.reduced(&known[node].clone()?)).collect()
    }

    /// With each name written out.
    pub fn expanded(&self, value: &Fraction) -> Budgeted<Fraction> {
        value.variables().iter().try_fold(value.clone(), |value, variable| match self.meaning(variable) {
            Meaning::Named(_, own) => value.substituted(variable, &self.expanded(own)?)?.ok_or(TooLarge),
            _ => Ok(value),
        })
    }

    /// With `a` for `sqrt(a)^2`.
    pub fn reduced(&self, value: &Fraction) -> Budgeted<Fraction> {
        let mut value = value.clone();
        for variable in value.variables().iter() {
            let Meaning::Unary(Unary::Sqrt, square) = self.meaning(variable) else { continue };
            let (root, bare) = (Fraction::variable(variable), Polynomial::variable(variable));
            let power = |power: i32| Ok(square.power(power / 2)?.times(&root.power(power % 2)?));
            let sum = |factor: &Polynomial| {
                let terms = factor
                    .coefficients(variable)
                    .into_iter()
                    .zip(0..)
                    .map(|(size, it)| Ok(Fraction::from(&size).times(&power(it)?)));
                Fraction::sum(terms.collect::<Budgeted<Vec<_>>>()?)
            };
            value = value.mapped(VariableSet::of(variable), sum)?.ok_or(TooLarge)?;
            let own = value.factors().find(|(factor, _)| **factor == bare).map_or(0, |it| it.1);
            value = value.times(&root.power(-own)?).times(&power(own)?);
        }
        Ok(value)
    }

    fn converted(
        &mut self,
        node: NodeId,
        at: &Bindings,
        known: &HashMap<NodeId, Budgeted<Fraction>>,
    ) -> Budgeted<Fraction> {
        let (n, of) = (self.study.states.len(), |node: NodeId| known[&node].clone());
        match self.graph.node(node) {
            Node::Constant(..) if let Some(rational) = self.graph.rational(node) => Ok(rational.into()),
            Node::Constant(..) => {
                let multiple = Fraction::from(self.graph.multiple_of_pi(node).ok_or(TooLarge)?);
                let pi = Meaning::Measured("pi".into(), vec![std::f64::consts::PI; self.samples.len()]);
                Ok(multiple.times(&self.symbol(pi)?))
            }
            Node::Variable(state) if state < n => {
                at.get(state).cloned().flatten().map_or_else(|| self.symbol(Meaning::State(state)), Ok)
            }
            Node::Variable(variable) if let Some(own) = variable.checked_sub(NAMED) => Ok(Fraction::variable(own)),
            Node::Variable(variable) => {
                let index = variable.checked_sub(n + 1).ok_or(TooLarge)?;
                match self.study.parameters.get_index(index).ok_or(TooLarge)?.1.range() {
                    [0.0, 0.0] => Ok(0.into()),
                    _ => self.symbol(Meaning::Parameter(index)),
                }
            }
            Node::Unary(operation, a) => self.unary(operation, of(a)?),
            Node::Binary(operation, a, b) => self.binary(operation, of(a)?, of(b)?),
            Node::If(condition, a, b) => of(if of(condition)?.is_zero() { b } else { a }),
        }
    }

    pub fn unary(&mut self, operation: Unary, a: Fraction) -> Budgeted<Fraction> {
        let at_number = a.as_rational().map(|number| f64::unary(operation, number.to_f64().value()));
        let is_plain = a.is_zero() || a == 1.into();
        match operation {
            Unary::Neg => Ok(a.negated()),
            _ if is_plain && at_number == Some(0.0) => Ok(0.into()),
            _ if is_plain && at_number == Some(1.0) => Ok(1.into()),
            _ if at_number.is_some_and(|value| !value.is_finite()) => Err(TooLarge),
            Unary::Abs if let Some(is_positive) = self.sign(&a) => Ok(if is_positive { a } else { a.negated() }),
            _ => self.symbol(Meaning::Unary(operation, a)),
        }
    }

    /// A comparison is 1 or 0, and refused if the samples differ on it.
    fn binary(&mut self, operation: Binary, a: Fraction, b: Fraction) -> Budgeted<Fraction> {
        match operation {
            Binary::Add => a.plus(&b),
            Binary::Sub => a.minus(&b),
            Binary::Mul | Binary::And => Ok(a.times(&b)),
            Binary::Div => a.over(&b),
            Binary::Pow if let Some(power) = self.whole_number(&b) => a.power(power),
            Binary::Pow if a == 1.into() || (a.is_zero() && self.sign(&b) == Some(true)) => Ok(a),
            Binary::Pow if a.is_zero() => Err(TooLarge),
            Binary::Min | Binary::Max if a == b => Ok(a),
            Binary::Min | Binary::Max if let Some(is_above) = self.sign(&a.minus(&b)?) => {
                Ok(if is_above == (operation == Binary::Max) { a } else { b })
            }
            Binary::Less | Binary::LessOrEqual => Ok(i32::from(self.sign(&b.minus(&a)?).ok_or(TooLarge)?).into()),
            Binary::Equal | Binary::NotEqual | Binary::Or | Binary::Mod => Err(TooLarge),
            Binary::Pow | Binary::Min | Binary::Max => self.symbol(Meaning::Binary(operation, a, b)),
        }
    }

    /// Also that of a parameter which is never varied.
    fn whole_number(&self, value: &Fraction) -> Option<i32> {
        let values = (!self.has_states(value.variables())).then(|| self.values(value, &self.everywhere))?;
        let first = Some(values[0]).filter(|it| it.fract() == 0.0 && it.abs() < 100.0)?;
        values.iter().all(|value| *value == first).then_some(first as i32)
    }

    fn evaluate(&self, meaning: &Meaning, points: &Points) -> Vec<f64> {
        match meaning {
            Meaning::State(state) if points.states.len() == points.samples.len() => {
                points.states.iter().map(|point| point[*state]).collect()
            }
            Meaning::State(_) => vec![f64::NAN; points.samples.len()],
            Meaning::Parameter(index) => points.samples.iter().map(|&row| self.samples.sets[row][*index]).collect(),
            Meaning::Unary(operation, a) => self.values(a, points).iter().map(|&a| f64::unary(*operation, a)).collect(),
            Meaning::Binary(operation, a, b) => {
                let pairs = self.values(a, points).into_iter().zip(self.values(b, points));
                pairs.map(|(a, b)| f64::binary(*operation, a, b)).collect()
            }
            Meaning::Named(_, value) => self.values(value, points),
            Meaning::Measured(_, values) => points.samples.iter().map(|&row| values[row]).collect(),
        }
    }

    pub fn polynomial_values(&self, polynomial: &Polynomial, points: &Points) -> Vec<f64> {
        budget::charge(polynomial.len() * points.samples.len() / TERMS_PER_STEP);
        let column = |variable: usize| match &self.table[variable] {
            Symbol { values: Some(values), .. } => points.samples.iter().map(|&row| values[row]).collect(),
            Symbol { meaning, .. } => self.evaluate(meaning, points),
        };
        let columns: BTreeMap<usize, Vec<f64>> = polynomial.variables().iter().map(|it| (it, column(it))).collect();
        let mut sums = vec![[0.0; 2]; points.samples.len()];
        for (monomial, size) in polynomial.terms() {
            let mut term = vec![size.to_f64().value(); sums.len()];
            for (variable, power) in monomial.powers() {
                (0..power).for_each(|_| term.iter_mut().zip(&columns[&variable]).for_each(|(term, x)| *term *= x));
            }
            sums.iter_mut()
                .zip(term)
                .for_each(|([sum, scale], term)| (*sum, *scale) = (*sum + term, *scale + term.abs()));
        }
        sums.into_iter().map(|[sum, scale]| if sum.abs() <= CANCELLED * scale { 0.0 } else { sum }).collect()
    }

    pub fn values(&self, value: &Fraction, points: &Points) -> Vec<f64> {
        let mut product = vec![value.coefficient().to_f64().value(); points.samples.len()];
        for (factor, power) in value.factors() {
            for (product, x) in product.iter_mut().zip(self.polynomial_values(factor, points)) {
                (0..power.abs()).for_each(|_| *product = if power > 0 { *product * x } else { *product / x });
            }
        }
        product
    }

    /// Whether it is positive, if it has one sign. States count as positive where their ranges say so.
    pub fn polynomial_sign(&self, polynomial: &Polynomial) -> Option<bool> {
        if let Some(&known) = self.signs.borrow().get(polynomial) {
            return known;
        }
        let is_positive = |variable: usize| match &self.table[variable] {
            Symbol { values: Some(values), .. } => common_sign(values) == Some(true),
            Symbol { meaning: Meaning::State(state), .. } => self.study.states[*state].range()[0] >= 0.0,
            Symbol { meaning: Meaning::Unary(operation, _), .. } => matches!(operation, Unary::Exp | Unary::Sqrt),
            Symbol { meaning, .. } => matches!(meaning, Meaning::Binary(Binary::Pow, ..)),
        };
        let states: VariableSet = polynomial.variables().iter().filter(|it| self.table[*it].values.is_none()).collect();
        let sign = if !polynomial.has_both_signs() && polynomial.variables().iter().all(is_positive) {
            polynomial.terms().first().map(|term| term.1 > 0.into())
        } else if states.is_empty() {
            let few = Points { samples: (0..self.samples.len()).rev().take(FIRST_LOOK).collect(), states: Vec::new() };
            let values = self.polynomial_values(polynomial, &few);
            let is_mixed = values.iter().any(|it| *it > 0.0) && values.iter().any(|it| *it < 0.0);
            (!is_mixed).then(|| common_sign(&self.polynomial_values(polynomial, &self.everywhere))).flatten()
        } else {
            let mut signs = polynomial.collected(states).into_values().map(|it| self.polynomial_sign(&it));
            signs
                .next()
                .flatten()
                .filter(|first| states.iter().all(is_positive) && signs.all(|sign| sign == Some(*first)))
        };
        self.signs.borrow_mut().insert(polynomial.clone(), sign);
        sign
    }

    /// The same for a fraction. Zero has none.
    pub fn sign(&self, value: &Fraction) -> Option<bool> {
        let first = (!value.is_zero()).then(|| *value.coefficient() > 0.into())?;
        let mut odd = value.factors().filter(|(_, power)| power % 2 != 0);
        odd.try_fold(first, |sign, (factor, _)| Some(sign == self.polynomial_sign(factor)?))
    }

    /// The factors that may change its sign.
    pub fn open_factors(&self, value: &Fraction) -> Vec<Polynomial> {
        let value = value.factored().unwrap_or_else(|_| value.clone());
        let open = value.factors().filter(|(factor, power)| power % 2 != 0 && self.polynomial_sign(factor).is_none());
        open.map(|(factor, _)| factor.clone()).collect()
    }
}
