//! What all the steps of a derivation share: the equations as exact algebra, the names, the draft and the budget.

use std::cell::OnceCell;

use super::draft::{Draft, decimal};
use super::names::Names;
use super::symbols::{Meaning, Symbols};
use super::writer::Writer;
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge, budget};
use crate::evaluate::CompiledStudy;
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::function::Function;
use crate::expr::parse::parse;
use crate::expr::print::{is_condition, text};
use crate::expr::{NodeId, Unary};
use crate::study::{State, Study, constant};
use crate::symbolic::{budgeted, cost};

/// Steps of exact arithmetic, for a whole derivation and for one result. A million take about a twentieth of a second.
const ALL_STEPS: u64 = 60_000_000;
const STEPS: u64 = 2_000_000;
/// Each takes up one of the algebra's variables.
const MAX_AUTHORED: usize = 12;

/// Of a numerical search: the microseconds for each state at the least, and its operations in a microsecond.
const LEAST_SEARCH_TIME: usize = 40;
const OPERATIONS: usize = 50;

/// A conserved total.
pub struct Total {
    pub weights: Vec<Fraction>,
    pub value: Fraction,
}

pub struct Deriver<'a> {
    pub compiled: &'a CompiledStudy,
    pub study: &'a Study,
    pub writer: Writer<'a>,
    /// That of a counter is zero.
    pub rates: Vec<NodeId>,
    /// An error if the algebra cannot hold them.
    pub totals: Budgeted<Vec<Total>>,
    /// Polynomials in the parameters on whose signs something depends.
    pub thresholds: Vec<Polynomial>,
    /// Lists of coefficients, each with what stands for them in print.
    pub polynomials: Vec<(Vec<Fraction>, Vec<Fraction>)>,
    /// Upper bounds that the orbits are expected to obey.
    pub bounds: Vec<String>,
    pub names: Names,
    pub draft: Draft,
    steps: u64,
    pub search_time: OnceCell<usize>,
}

impl<'a> Deriver<'a> {
    pub fn new(compiled: &'a CompiledStudy) -> Self {
        let (study, mut graph) = (&compiled.study, compiled.system().graph.clone());
        let rate = |(index, state): (usize, &State)| {
            let own = Some(&state.rate.expr).filter(|_| !compiled.counters().contains(&index));
            own.and_then(|expr| study.lower(&mut graph, expr).ok()).unwrap_or(compiled.system().rates[index])
        };
        let rates = study.states.values().enumerate().map(rate).collect();
        let (writer, names) = (Writer::new(Symbols::new(study, graph)), Names::new(study));
        let (thresholds, polynomials, bounds, draft) = Default::default();
        let mut deriver = Self {
            compiled,
            study,
            writer,
            rates,
            totals: Err(TooLarge),
            thresholds,
            polynomials,
            bounds,
            names,
            draft,
            steps: ALL_STEPS,
            search_time: OnceCell::new(),
        };
        deriver.draft.outline.assumption = deriver.writer.symbols.samples.assumption.clone();
        deriver.totals = deriver.attempt(Self::conserved_totals);
        deriver.learn_spellings();
        deriver
    }

    /// All algebra runs through this. It may not hand work to other threads.
    pub fn attempt<T>(&mut self, work: impl FnOnce(&mut Self) -> Budgeted<T>) -> Budgeted<T> {
        let allowed = self.steps.min(STEPS);
        let (result, left) = budgeted(allowed, || (budget::spend(1).and_then(|()| work(self)), budget::left()));
        self.steps = self.steps.saturating_sub(allowed - left);
        result
    }

    /// In microseconds, of a numerical search for the equilibria that took so many operations. As an estimate from a
    /// count, it is the same on every machine.
    pub fn time_of_search(&self, operations: usize) -> usize {
        LEAST_SEARCH_TIME * self.size() + operations / OPERATIONS
    }

    /// The same for a typical search.
    pub fn search_time(&self) -> usize {
        *self.search_time.get_or_init(|| {
            let samples = &self.symbols().samples;
            let probes = [0, samples.in_ranges - 1, samples.in_ranges.saturating_sub(2)];
            let work = |sample: usize| self.compiled.set(&samples.sets[sample]).results.equilibria().equilibria.work;
            self.time_of_search(probes.map(work).iter().sum::<usize>() / probes.len())
        })
    }

    pub fn symbols(&self) -> &Symbols<'a> {
        &self.writer.symbols
    }

    pub fn size(&self) -> usize {
        self.rates.len()
    }

    pub fn state(&self, index: usize) -> &'a String {
        self.study.states.get_index(index).expect("it is a state").0
    }

    pub fn state_names(&self, states: &[usize]) -> Vec<String> {
        states.iter().filter(|it| !self.compiled.counters().contains(it)).map(|&it| self.state(it).clone()).collect()
    }

    /// Whether zero is the lower end of its range.
    pub fn may_be_absent(&self, state: usize) -> bool {
        self.study.states[state].range()[0] == 0.0 && !self.compiled.counters().contains(&state)
    }

    /// Zero for each state that is not `present`.
    pub fn on_face(&self, present: &[usize]) -> Vec<Option<Fraction>> {
        (0..self.size()).map(|state| (!present.contains(&state)).then(Fraction::default)).collect()
    }

    /// A name for a formula, unless it is so short that it needs none.
    pub fn abridged(&mut self, name: &str, value: &Fraction, written: String) -> Budgeted<Fraction> {
        if parse(&written).is_ok_and(|expr| cost(&expr) <= 2) {
            return Ok(value.clone());
        }
        self.draft.define(name, written);
        self.writer.symbols.symbol(Meaning::Named(name.into(), value.clone()))
    }

    /// A total that is a number other than 1 gets a name, so that formulas show where it enters.
    fn conserved_totals(&mut self) -> Budgeted<Vec<Total>> {
        let (system, mut totals) = (self.compiled.system(), Vec::new());
        for total in &system.conserved {
            let weights = self.writer.symbols.of_nodes(&total.weights, &[])?;
            let node = total.at(&mut self.writer.symbols.graph, &system.initial);
            let mut value = self.writer.symbols.of_node(node, &[])?;
            let is_sum = weights.iter().filter(|weight| !weight.is_zero()).count() > 1;
            if is_sum && value.as_rational().is_some_and(|number| !number.is_one() && !number.is_zero()) {
                let name = self.names.take(&["N", "N_0", "N_T", "T"]);
                let float = self.symbols().values(&value, &self.symbols().everywhere)[0];
                let typed = decimal(float);
                let is_decimal = constant(&typed).is_ok_and(|it| it.rational.as_ref() == value.as_rational());
                self.draft.define(&name, if is_decimal { typed } else { self.writer.fraction(&value)?.text() });
                value = self.writer.symbols.symbol(Meaning::Named(name, value))?;
            }
            totals.push(Total { weights, value });
        }
        Ok(totals)
    }

    /// The author's definitions, the sums that the equations have, and each state's rate of loss.
    fn learn_spellings(&mut self) {
        let study = self.study;
        let mut left = MAX_AUTHORED;
        for (name, formula) in study.definitions.iter().filter(|(_, it)| !is_condition(&it.expr)) {
            left -= usize::from(left > 0 && self.attempt(|it| it.learn_definition(name, &formula.expr)).is_ok());
        }
        let is_sum = |part: &&Expr| matches!(part.kind, Kind::Arithmetic(Operator::Add, ..));
        let has_no_state =
            |part: &&Expr| part.parts().iter().filter_map(|it| it.name()).all(|it| study.parameters.contains_key(it));
        let parts = study.parts_of(study.states.values().map(|state| &state.rate.expr));
        let operands = parts.into_iter().filter(|part| !is_sum(part)).flat_map(Expr::children);
        for sum in operands.filter(is_sum).filter(has_no_state).take(MAX_AUTHORED) {
            let kept = self.attempt(|it| {
                let value = it.writer.symbols.of_expr(sum, &[])?;
                it.writer.keep_sum(&value, format!("({})", text(sum)))
            });
            kept.ok();
        }
        for state in 0..self.size().min(MAX_AUTHORED) {
            self.attempt(|it| it.learn_loss(state)).ok();
        }
    }

    fn learn_definition(&mut self, name: &str, expr: &Expr) -> Budgeted<()> {
        // A square root is named through its square.
        let (inner, power) = match &expr.kind {
            Kind::Call(function, inner) if *function == Function::Elementary(Unary::Sqrt) => (&inner[0], 2),
            _ => (expr, 1),
        };
        let value = self.writer.symbols.of_expr(inner, &[])?.factored()?;
        if self.symbols().has_states(value.variables()) || value.variables().len() < 2 {
            return Err(TooLarge);
        }
        if power == 1
            && value.factors().count() == 1
            && value.coefficient().is_one()
            && value.factors().all(|it| it.1 == 1)
        {
            return self.writer.keep_sum(&value, name.into());
        }
        let whole = self.writer.symbols.of_expr(expr, &[])?;
        let variable = self.writer.symbols.variable(Meaning::Named(name.into(), whole))?;
        self.writer.abbreviate(variable, (&value, power), None)
    }

    /// The part of its own coefficient that is the same in all states, as `gamma + mu` in `-gamma*I - mu*I`.
    fn learn_loss(&mut self, state: usize) -> Budgeted<()> {
        let slope = self.writer.symbols.graph.derivative(self.rates[state], state);
        let slope = self.writer.symbols.of_node(slope, &self.on_face(&[]))?;
        let terms = slope.numerator().expand()?.negated();
        let losses = Polynomial::from_terms(terms.terms().iter().filter(|term| term.1 > 0.into()).cloned().collect());
        let losses = Fraction::from(&losses).factored()?;
        let spelling = format!("({})", self.writer.fraction(&losses)?.text());
        self.writer.keep_sum(&losses, spelling)
    }
}
