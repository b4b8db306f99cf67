//! What every kind of panel starts from: values for its cases and starts, and its expressions ready to evaluate.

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

    /// The value of an annotation, which is left out where it is undefined.
    pub fn value_of(&self, term: &Term, moment: &Moment) -> Result<f64, Failure> {
        Ok(self.value_at(&self.quantity(term)?, moment))
    }

    /// A value that the figure cannot do without.
    pub fn number(&self, term: &Term, moment: &Moment) -> Result<f64, Failure> {
        let undefined = || {
            let error = Diagnostic::error(format!("`{}` has no finite value here", term.0.text));
            error.at(&term.0.place).hint("check it at the parameter values of this figure").into()
        };
        Some(self.value_of(term, moment)?).filter(|value| value.is_finite()).ok_or_else(undefined)
    }

    fn assigned(&self, base: &[f64], assignments: &Assignments, moment: &Moment) -> Result<Vec<f64>, Failure> {
        let mut values = base.to_vec();
        for (index, term) in assignments {
            values[*index] = self.number(term, moment)?;
        }
        Ok(values)
    }

    pub fn setups(&self) -> Result<Vec<Setup>, Failure> {
        let mut setups = self.spec.cases.iter().map(|case| self.setup(case)).collect::<Result<Vec<_>, _>>()?;
        let differs =
            |&index: &usize| setups.iter().any(|setup| setup.parameters[index] != setups[0].parameters[index]);
        let differing: Vec<usize> = (0..self.study.parameters.len()).filter(differs).collect();
        for (setup, case) in setups.iter_mut().zip(&self.spec.cases) {
            setup.name = self.case_name(case, &setup.parameters, &differing).unless(case.look);
        }
        Ok(setups)
    }

    fn setup(&self, case: &Case) -> Result<Setup, Failure> {
        let scenario = case.scenario.as_ref().and_then(|name| self.study.scenarios.get(name));
        let initial = self.study.initial_state();
        let mut moment =
            Moment { state: initial.clone(), time: 0.0, parameters: self.study.values(case.scenario.as_deref()) };
        // In the order written, so that a threshold sees the values set before it.
        for (index, term) in &case.set {
            moment.parameters[*index] = self.number(term, &moment)?;
        }
        let mut starts = match &self.spec.starts {
            Some(starts) => {
                starts.iter().map(|start| self.assigned(&initial, start, &moment)).collect::<Result<_, _>>()?
            }
            None => scenario.map(|scenario| scenario.starts.clone()).unwrap_or_default(),
        };
        let has_starts = !starts.is_empty();
        starts.extend((!has_starts).then_some(initial));
        let until = self.spec.until.as_ref().map(|until| self.number(until, &moment)).transpose()?;
        let until = until.or(scenario.and_then(|scenario| scenario.until));
        Ok(Setup { parameters: moment.parameters, starts, has_starts, until, name: Text::nothing(), look: case.look })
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
        if let Some([low, high]) = &spec.range {
            axis.range = [self.number(low, &setup.moment())?, self.number(high, &setup.moment())?];
        }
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
