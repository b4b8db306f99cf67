//! The values of a panel's cases and starts.

use super::data::Text;
use super::scene::{Moment, Scene, Setup, names_anything};
use crate::diagnostic::Failure;
use crate::study::{Case, Start};

impl Scene<'_> {
    /// `usual` are the scenario's.
    fn start(&self, start: &Start, usual: &[Vec<f64>], moment: &Moment) -> Result<Option<Vec<f64>>, Failure> {
        let assignments = match start {
            Start::At(assignments) => assignments,
            Start::OfScenario(index) => {
                let lacking = || self.error(format!("the scenario has no start {}", index + 1), "give its coordinates");
                return usual.get(*index).cloned().map(Some).ok_or_else(lacking);
            }
        };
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
        let mut moment = Moment { state: self.study.initial_state_at(&parameters), time: 0.0, parameters };
        // In the order written, so that a threshold sees the values set before it.
        for (index, term) in &case.set {
            let Some(value) = self.number(term, &moment)? else { return Ok(None) };
            moment.parameters[*index] = value;
            moment.state = self.study.initial_state_at(&moment.parameters);
        }
        let usual = scenario.map(|scenario| self.study.starts(scenario, &moment.parameters)).unwrap_or_default();
        let mut starts = match &self.spec.starts {
            Some(starts) => starts
                .iter()
                .filter_map(|start| self.start(start, &usual, &moment).transpose())
                .collect::<Result<_, _>>()?,
            None => usual,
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

    /// The parameters that tell a case from the others, or its scenario if they are too many.
    fn case_name(&self, case: &Case, parameters: &[f64], differing: &[usize]) -> Text {
        if let Some(scenario) = case.scenario.as_ref().filter(|_| differing.is_empty() || differing.len() > 3) {
            return Text::Scenario(scenario.clone());
        }
        let assignment = |&index: &usize| {
            let name = &self.model.system.parameter_names[index];
            let formula = case.set.iter().rfind(|(set, _)| *set == index).map(|(_, term)| &term.0);
            let formula = formula.filter(|formula| names_anything(&formula.expr));
            let value = formula.map_or(Text::Number(parameters[index]), |formula| Text::Formula(formula.text.clone()));
            Text::Formula(name.clone()).equals(value)
        };
        Text::List(differing.iter().map(assignment).collect())
    }
}
