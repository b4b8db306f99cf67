//! What every kind of panel starts from: values for its cases and starts, and its expressions ready to evaluate.

use std::cell::RefCell;

use indexmap::IndexSet;

use super::{Axis, Mark, Text, window};
use crate::claims::{Answer, Checker, Question};
use crate::diagnostic::{Diagnostic, Failure};
use crate::dynamics::Dynamics;
use crate::expr::Tape;
use crate::expr::ast::{Expr, Kind};
use crate::study::{Assignments, Case, LookId, PanelSpec, Study, Term, Trace};

pub struct Scene<'a> {
    pub study: &'a Study,
    pub checker: &'a Checker,
    pub dynamics: &'a Dynamics,
    pub spec: &'a PanelSpec,
    /// The expressions that had no usable value.
    pub omitted: RefCell<IndexSet<String>>,
}

/// A case with its numbers.
#[derive(Clone)]
pub struct Setup {
    pub parameters: Vec<f64>,
    /// At least one.
    pub starts: Vec<Vec<f64>>,
    /// Whether the starts are the author's, and not just the initial values.
    pub has_starts: bool,
    pub until: Option<f64>,
    /// The values that an axis should hold, where fitting it to the solutions would hide most of them.
    pub window: Option<[f64; 2]>,
    pub name: Text,
    pub look: LookId,
}

/// An expression that can be evaluated. A condition is worth 1 or 0, and what is undefined is NaN.
pub enum Quantity {
    Plain(Tape),
    /// It needs equilibria, roots or the like.
    Asked(Box<Question>),
}

/// A curve's expression, with what to call it.
pub struct Plotted {
    pub quantity: Quantity,
    pub text: String,
    pub look: Option<LookId>,
    /// Its number among a system's variables, if it is one of them.
    pub variable: Option<usize>,
}

/// Values for a system's variables.
#[derive(Clone)]
pub struct Moment {
    pub state: Vec<f64>,
    pub time: f64,
    pub parameters: Vec<f64>,
}

impl Moment {
    pub fn set(&mut self, variable: usize, value: f64) {
        match variable.checked_sub(self.state.len()) {
            None => self.state[variable] = value,
            Some(0) => self.time = value,
            Some(after) => self.parameters[after - 1] = value,
        }
    }
}

impl Setup {
    pub fn moment(&self) -> Moment {
        Moment { state: self.starts[0].clone(), time: 0.0, parameters: self.parameters.clone() }
    }
}

impl Plotted {
    pub fn name(&self) -> Text {
        let formula = Text::Formula(self.text.clone());
        self.look.into_iter().fold(formula, Text::unless)
    }

    pub fn styled(&self, mark: Mark) -> Mark {
        self.look.into_iter().fold(mark, Mark::looking)
    }
}

impl Trace {
    pub fn name(&self) -> Text {
        Text::Formula(self.term.0.text.clone()).unless(self.look)
    }
}

impl Scene<'_> {
    pub fn error(&self, message: impl Into<String>, hint: impl Into<String>) -> Failure {
        Diagnostic { place: self.spec.place.clone(), ..Diagnostic::error(message).hint(hint) }.into()
    }

    pub fn compile(&self, expr: &Expr, term: &Term) -> Result<Quantity, Failure> {
        let mut graph = self.dynamics.system.graph.clone();
        match self.study.lower(&mut graph, expr) {
            Ok(node) => Ok(Quantity::Plain(Tape::new(&graph, &[node]))),
            Err(_) => self.question(expr, term).map(|question| Quantity::Asked(Box::new(question))),
        }
    }

    pub fn question(&self, expr: &Expr, term: &Term) -> Result<Question, Failure> {
        self.checker.question(expr).map_err(|why| Diagnostic::error(why).at(&term.0.place).into())
    }

    pub fn quantity(&self, term: &Term) -> Result<Quantity, Failure> {
        self.compile(&term.0.expr, term)
    }

    pub fn value(&self, quantity: &Quantity, state: &[f64], time: f64, parameters: &[f64]) -> f64 {
        match quantity {
            Quantity::Plain(tape) => tape.values(&self.dynamics.system.inputs(state, time, parameters))[0],
            Quantity::Asked(question) => {
                match self.checker.answers(std::slice::from_ref(&**question), parameters, state)[..] {
                    [Answer::Number(value)] => value,
                    [Answer::Truth { value, .. }] => f64::from(value),
                    _ => f64::NAN,
                }
            }
        }
    }

    pub fn value_at(&self, quantity: &Quantity, moment: &Moment) -> f64 {
        self.value(quantity, &moment.state, moment.time, &moment.parameters)
    }

    /// A value in the figure's table. One that is undefined is noted, since a changed parameter must not stop a report.
    pub fn number(&self, term: &Term, moment: &Moment) -> Result<Option<f64>, Failure> {
        let value = Some(self.value_at(&self.quantity(term)?, moment)).filter(|value| value.is_finite());
        if value.is_none() {
            self.omit(term);
        }
        Ok(value)
    }

    fn omit(&self, term: &Term) {
        self.omitted.borrow_mut().insert(term.0.text.clone());
    }

    /// The values of those terms that have one.
    pub fn numbers<'t>(&self, terms: impl IntoIterator<Item = &'t Term>, moment: &Moment) -> Result<Vec<f64>, Failure> {
        terms.into_iter().filter_map(|term| self.number(term, moment).transpose()).collect()
    }

    fn start(&self, assignments: &Assignments, moment: &Moment) -> Result<Option<Vec<f64>>, Failure> {
        let mut start = moment.state.clone();
        for (index, term) in assignments {
            let Some(value) = self.number(term, moment)? else { return Ok(None) };
            start[*index] = value;
        }
        Ok(Some(start))
    }

    /// The cases whose parameters all have values.
    pub fn setups(&self) -> Result<Vec<Setup>, Failure> {
        let mut defined = Vec::new();
        for case in &self.spec.cases {
            defined.extend(self.setup(case)?.map(|setup| (case, setup)));
        }
        let differs =
            |&index: &usize| defined.windows(2).any(|pair| pair[0].1.parameters[index] != pair[1].1.parameters[index]);
        let differing: Vec<usize> = (0..self.study.parameters.len()).filter(differs).collect();
        let named = |(case, setup): (&Case, Setup)| Setup {
            name: self.case_name(case, &setup.parameters, &differing).unless(case.look),
            ..setup
        };
        Ok(defined.into_iter().map(named).collect())
    }

    fn setup(&self, case: &Case) -> Result<Option<Setup>, Failure> {
        let scenario = case.scenario.as_ref().and_then(|name| self.study.scenarios.get(name));
        let parameters = self.study.values(case.scenario.as_deref());
        let mut moment = Moment { state: self.study.initial_state(), time: 0.0, parameters };
        // In the order written, so that a threshold sees the values set before it.
        for (index, term) in &case.set {
            let Some(value) = self.number(term, &moment)? else { return Ok(None) };
            moment.parameters[*index] = value;
        }
        let mut starts = match &self.spec.starts {
            Some(starts) => {
                starts.iter().filter_map(|start| self.start(start, &moment).transpose()).collect::<Result<_, _>>()?
            }
            None => scenario.map(|scenario| scenario.starts.clone()).unwrap_or_default(),
        };
        let until = self.numbers(&self.spec.until, &moment)?.pop().or(scenario.and_then(|scenario| scenario.until));
        let has_starts = !starts.is_empty();
        starts.extend((!has_starts).then_some(moment.state));
        Ok(Some(Setup {
            parameters: moment.parameters,
            starts,
            has_starts,
            until,
            window: None,
            name: Text::nothing(),
            look: case.look,
        }))
    }

    /// The author's range for an axis, unless its formulas make none at these parameter values.
    pub fn given_range(&self, index: usize, setup: &Setup) -> Result<Option<[f64; 2]>, Failure> {
        let spec = &self.spec.axes[index];
        let Some(ends) = &spec.range else { return Ok(None) };
        let [low, high] = self.numbers(ends, &setup.moment())?[..] else { return Ok(None) };
        let formula = ends.iter().rfind(|end| names_anything(&end.0.expr));
        let at_fault = formula.filter(|_| low >= high);
        at_fault.inspect(|end| self.omit(end));
        Ok(at_fault.is_none().then_some([low, high]))
    }

    /// The parameters that tell a case from the others, or its scenario if they are too many.
    fn case_name(&self, case: &Case, parameters: &[f64], differing: &[usize]) -> Text {
        if let Some(scenario) = case.scenario.as_ref().filter(|_| differing.is_empty() || differing.len() > 3) {
            return Text::Scenario(scenario.clone());
        }
        let assignment = |&index: &usize| {
            let name = &self.dynamics.system.parameter_names[index];
            let formula = case.set.iter().rfind(|(set, _)| *set == index).map(|(_, term)| &term.0);
            let formula = formula.filter(|formula| names_anything(&formula.expr));
            let value = formula.map_or(Text::Number(parameters[index]), |formula| Text::Formula(formula.text.clone()));
            Text::Formula(name.clone()).equals(value)
        };
        Text::List(differing.iter().map(assignment).collect())
    }

    pub fn state(&self, index: usize) -> Plotted {
        let mut graph = crate::expr::Graph::default();
        let node = graph.variable(index);
        let text = self.dynamics.system.state_names[index].clone();
        Plotted { quantity: Quantity::Plain(Tape::new(&graph, &[node])), text, look: None, variable: Some(index) }
    }

    /// What an axis shows, or these states if the author did not say.
    pub fn plotted(&self, axis: usize, states: impl Iterator<Item = usize>) -> Result<Vec<Plotted>, Failure> {
        let traces = &self.spec.axes[axis].of;
        if traces.is_empty() {
            return Ok(states.map(|index| self.state(index)).collect());
        }
        let plot = |Trace { term, look }: &Trace| {
            let variable = term.name().and_then(|name| self.study.variable(name));
            Ok(Plotted { quantity: self.quantity(term)?, text: term.0.text.clone(), look: Some(*look), variable })
        };
        traces.iter().map(plot).collect()
    }

    /// The title of an axis that shows these curves.
    pub fn title_of(&self, curves: &[&Plotted]) -> Text {
        match curves {
            [only] => only.look.into_iter().fold(Text::Quantity(only.text.clone()), Text::unless),
            _ if curves.len() <= 4 && curves.iter().all(|curve| curve.text.len() <= 10) => {
                Text::List(curves.iter().map(|curve| Text::Formula(curve.text.clone())).collect())
            }
            _ => Text::word("value"),
        }
    }

    /// An axis as the author set it, with the rest taken from `default`, which is told whether the scale is log.
    pub fn axis_or(
        &self,
        index: usize,
        setup: &Setup,
        log: bool,
        default: impl FnOnce(bool) -> Axis,
    ) -> Result<Axis, Failure> {
        let spec = &self.spec.axes[index];
        let mut axis = default(spec.log.unwrap_or(log));
        axis.title = axis.title.unless(spec.look);
        axis.range = self.given_range(index, setup)?.unwrap_or(axis.range);
        let ([low, high], name) = (axis.range, ["x", "y", "z"][index]);
        if !(high - low > 1e-12 * high.abs().max(low.abs()) && (high - low).is_finite()) {
            let message = format!("the `{name}` axis would run from {low} to {high}");
            return Err(self.error(message, "give it a `range` with the lower end first"));
        }
        if axis.log && !(low > 0.0 && (high / low).is_finite()) {
            let message = format!("the `{name}` axis has a log scale, and cannot start at {low}");
            return Err(self.error(message, "give it a `range` of positive numbers"));
        }
        Ok(axis)
    }

    pub fn axis(
        &self,
        index: usize,
        setup: &Setup,
        title: Text,
        values: impl IntoIterator<Item = f64>,
    ) -> Result<Axis, Failure> {
        self.axis_or(index, setup, false, |log| window::fitted(values, log, title))
    }

    /// The parameter that an axis names, by its position, and the axis.
    pub fn parameter_axis(&self, index: usize, setup: &Setup) -> Result<(usize, Axis), Failure> {
        let spec = &self.spec.axes[index];
        let found = spec.of.first().and_then(|trace| self.study.parameters.get_full(trace.term.name()?));
        let (position, name, parameter) = found.ok_or_else(|| self.error("this axis needs a parameter", "name one"))?;
        let range = parameter.range;
        let wide = spec.range.is_none() && range[0] > 0.0 && range[1] > 200.0 * range[0];
        let title = Text::Quantity(name.clone());
        Ok((position, self.axis_or(index, setup, wide, |log| Axis { range, log, title })?))
    }
}

pub fn names_anything(expr: &Expr) -> bool {
    !matches!(expr.kind, Kind::Number { .. })
        && (expr.children().is_empty() || expr.children().into_iter().any(names_anything))
}
