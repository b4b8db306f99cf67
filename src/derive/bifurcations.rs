//! What happens where a condition of stability fails: an exchange and its direction, a fold, or a Hopf bifurcation.

use super::conditions::Inequality;
use super::deriver::Deriver;
use super::equilibria::{Block, Equilibrium, Form};
use super::outline::Topic;
use super::reproduction::Invasion;
use super::symbols::{Meaning, Points, common_sign};
use super::writer::MAX_TERMS;
use crate::algebra::exact::matrix::{Matrix, dot};
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge};
use crate::study::Statement;

/// In symbols, of a parameter's critical value.
const MAX_LENGTH: usize = 60;
/// More statements about exchanges of stability would be a catalogue. Those of the smaller faces come first.
const MAX_EXCHANGES: usize = 7;

/// Where one parameter makes a polynomial vanish.
struct Critical {
    variable: usize,
    value: Fraction,
    /// The parameter's name.
    parameter: String,
    /// It has no conclusion yet.
    setting: Statement,
}

impl Deriver<'_> {
    /// `main` is the parameter that is varied where any would do.
    pub fn bifurcations(&mut self, equilibrium: &Equilibrium, invasion: Option<&Invasion>, main: Option<usize>) {
        let parts =
            equilibrium.stability.as_ref().filter(|it| it.is_exact).and_then(|it| it.parts()).unwrap_or_default();
        for (place, part) in parts.iter().enumerate() {
            let others = [&parts[..place], &parts[place + 1..]].concat();
            for block in &equilibrium.blocks {
                if let Some(crossing) = self.alike(part, &block.hopf, &equilibrium.points) {
                    self.attempt(|it| it.hopf(equilibrium, (part, &crossing), &others, main)).ok();
                } else if let Some(crossing) = self.alike(part, &block.singular, &equilibrium.points) {
                    let invasion = invasion.filter(|it| {
                        it.at == equilibrium.name && block.states.iter().all(|state| it.compartments.contains(state))
                    });
                    self.exchange(
                        equilibrium,
                        block,
                        &crossing,
                        &others,
                        invasion.and_then(|it| it.parameter).or(main),
                        invasion.is_some(),
                    );
                }
            }
        }
        if let (Form::Root { root, branch: Some(-1.0), .. }, Some(main)) = (&equilibrium.form, main)
            && let Ok(discriminant) =
                self.attempt(|it| it.named_discriminant(root).and_then(|value| it.writer.fraction(&value)))
        {
            let name = &equilibrium.name;
            let fold = Statement::that(format!("fold({name}, {})", self.study.parameters.keys()[main]));
            self.draft.conjecture(
                format!("{name}-fold"),
                Topic::Fold,
                Some(name),
                vec![fold.given(Some(format!("{} == 0", discriminant.text())))],
            );
        }
    }

    /// The first of the candidates that changes sign just where the inequality does.
    fn alike(&self, part: &Inequality, candidates: &[Polynomial], points: &Points) -> Option<Polynomial> {
        let own = self.symbols().polynomial_values(&part.polynomial, points);
        let is_alike = |other: &&Polynomial| {
            let products: Vec<f64> =
                self.symbols().polynomial_values(other, points).iter().zip(&own).map(|(a, b)| a * b).collect();
            common_sign(&products).is_some()
        };
        candidates.iter().filter(|it| it.len() <= MAX_TERMS).find(is_alike).cloned()
    }

    /// Solved for the `preferred` parameter if it is linear in that, and else for the one with the plainest value.
    fn critical(&mut self, crossing: &Polynomial, preferred: Option<usize>, mark: &str) -> Budgeted<Critical> {
        let (is_constant, mut options) = (!self.symbols().has_states(crossing.variables()), Vec::new());
        for variable in crossing.variables().iter().filter(|_| is_constant) {
            let symbols = self.symbols();
            let (&Meaning::Parameter(index), Some([rest, slope])) =
                (symbols.meaning(variable), crossing.linear(variable))
            else {
                continue;
            };
            let (value, [lo, hi]) =
                (Fraction::from(&rest.negated()).over(&(&slope).into())?, self.study.parameters[index].range());
            let is_reached = symbols.values(&value, &symbols.everywhere)[..symbols.samples.in_ranges]
                .iter()
                .any(|it| (lo..=hi).contains(it));
            let is_open = lo >= 0.0 && symbols.sign(&value.factored()?).is_none();
            let is_solved = !symbols.closure(value.variables()).contains(variable);
            let written =
                self.writer.without(variable, |it| it.write(&value)).ok().filter(|it| it.length() <= MAX_LENGTH);
            if let Some(written) = written.filter(|_| is_reached && is_solved && lo < hi) {
                options.push((
                    (Some(index) != preferred, is_open, written.effort()),
                    index,
                    variable,
                    value,
                    written.text(),
                ));
            }
        }
        let ((_, is_open, _), index, variable, value, written) =
            options.into_iter().min_by_key(|it| it.0).ok_or(TooLarge)?;
        let parameter = self.study.parameters.keys()[index].clone();
        let is_indexed = parameter.contains(|it: char| it == '_' || it.is_numeric());
        let known = self.draft.definitions.iter().find(|(_, it)| it.value == written).map(|(name, _)| name.clone());
        let name = match known {
            Some(name) => name,
            None if value.size() <= 1 => written,
            None => {
                let name = self.names.take(
                    &[if is_indexed && mark != "H" { "c" } else { mark }, "c", "hat", "bar"]
                        .map(|mark| format!("{parameter}_{mark}")),
                );
                self.draft.define(&name, written);
                name
            }
        };
        let given = is_open.then(|| format!("{name} > 0"));
        Ok(Critical {
            variable,
            value,
            setting: Statement { constraints: [(parameter.clone(), name)].into(), given, ..Statement::default() },
            parameter,
        })
    }

    fn hopf(
        &mut self,
        equilibrium: &Equilibrium,
        (part, crossing): (&Inequality, &Polynomial),
        others: &[Inequality],
        main: Option<usize>,
    ) -> Budgeted<()> {
        let (mut setting, parameter) = match self.critical(crossing, main, "H") {
            Ok(Critical { setting, parameter, .. }) => (setting, parameter),
            Err(_) => (
                Statement::default().given(Some(part.equality())),
                self.study.parameters.keys()[main.ok_or(TooLarge)?].clone(),
            ),
        };
        setting.given = Statement::all(setting.given.into_iter().chain(others.iter().map(Inequality::text)));
        let name = &equilibrium.name;
        let form = |word: &str| Statement { then: format!("{word}({name}, {parameter})"), ..setting.clone() };
        self.draft.conjecture(format!("{name}-hopf"), Topic::Hopf, Some(name), vec![form("hopf")]);
        self.draft.conjecture(
            format!("{name}-criticality"),
            Topic::Criticality,
            Some(name),
            vec![form("supercritical"), form("subcritical")],
        );
        Ok(())
    }

    fn exchange(
        &mut self,
        equilibrium: &Equilibrium,
        block: &Block,
        crossing: &Polynomial,
        others: &[Inequality],
        preferred: Option<usize>,
        is_invasion: bool,
    ) {
        let is_exchange = |topic: Topic| matches!(topic, Topic::Transcritical | Topic::Forward | Topic::Backward);
        if self.draft.conjectures.iter().filter(|it| is_exchange(it.topic)).count() >= MAX_EXCHANGES {
            return;
        }
        let is_transversal = block.states.iter().all(|state| !equilibrium.present.contains(state));
        if equilibrium.explicit.is_none()
            || (!is_transversal && block.states.iter().all(|&state| self.may_be_absent(state)))
        {
            return;
        }
        let number = Some(equilibrium.name.trim_start_matches(char::is_alphabetic))
            .filter(|it| !is_invasion && it.parse::<u8>().is_ok());
        let Ok(mut critical) = self.attempt(|it| it.critical(crossing, preferred, number.unwrap_or("c"))) else {
            return;
        };
        critical.setting.given =
            Statement::all(critical.setting.given.take().into_iter().chain(others.iter().map(Inequality::text)));
        let name = &equilibrium.name;
        let form = |word: &str| Statement {
            then: format!("{word}({name}, {})", critical.parameter),
            ..critical.setting.clone()
        };
        let backward = self.attempt(|it| {
            let bend = Some(it.quadratic_coefficient(equilibrium, block, &critical)?)
                .filter(|_| is_transversal)
                .ok_or(TooLarge)?;
            let symbols = it.symbols();
            // It matters only where the equilibrium exists at the critical value, and has no other way to be unstable.
            let coordinates = equilibrium.present.iter().filter(|&&state| it.may_be_absent(state));
            let coordinates = coordinates.filter_map(|&state| equilibrium.explicit.as_ref()?[state].clone());
            let positive = coordinates.chain(others.iter().map(|it| Fraction::from(&it.polynomial)));
            let placed = positive
                .filter_map(|it| symbols.expanded(&it).ok()?.substituted(critical.variable, &critical.value).ok()?);
            let needed: Vec<Vec<f64>> =
                placed.chain([critical.value.clone()]).map(|it| symbols.values(&it, &symbols.everywhere)).collect();
            let side = |(sample, bend): (usize, f64)| {
                (bend.abs() > 0.0 && needed.iter().all(|it| it[sample] > 0.0)).then_some(bend > 0.0)
            };
            let target: Vec<Option<bool>> =
                symbols.values(&bend, &symbols.everywhere).into_iter().enumerate().map(side).collect();
            let pool = symbols.open_factors(&bend);
            Ok(it.writer.without(critical.variable, |it| it.condition(&target, &it.symbols.everywhere, &pool, name)))
        });
        let mut add = |word: &str, topic, forms| {
            self.draft.conjecture(format!("{name}-{word}"), topic, Some(name), forms);
        };
        match backward.ok().flatten().filter(|it| it.is_exact && !it.is_never()) {
            Some(condition) => {
                add("backward", Topic::Backward, vec![form("backward").iff(condition.text()), form("transcritical")]);
                if let Some([only]) = condition.parts() {
                    add("forward", Topic::Forward, vec![form("forward").supposing(&only.reversed().text())]);
                }
            }
            None if is_invasion => add("direction", Topic::Forward, vec![form("forward"), form("transcritical")]),
            None => add("exchange", Topic::Transcritical, vec![form("transcritical"), form("pitchfork")]),
        }
    }

    /// The coefficient a of Castillo-Chavez and Song, up to a positive factor.
    fn quadratic_coefficient(
        &mut self,
        equilibrium: &Equilibrium,
        block: &Block,
        critical: &Critical,
    ) -> Budgeted<Fraction> {
        let there = |value: &Fraction| value.substituted(critical.variable, &critical.value)?.ok_or(TooLarge);
        let (at, reduction) = (equilibrium.explicit.clone().ok_or(TooLarge)?, self.reduction(&equilibrium.present)?);
        let entries = self.jacobian(&at, &reduction)?.0.iter().flatten().map(there).collect::<Budgeted<Vec<_>>>()?;
        let places: Vec<usize> =
            block.states.iter().filter_map(|state| reduction.free.iter().position(|it| it == state)).collect();
        let null = |matrix: &Matrix, one: usize| {
            matrix.solve_without(one, 1.into(), &vec![Fraction::default(); matrix.size()])?.ok_or(TooLarge)
        };
        let matrix = Matrix::from_rows(&entries);
        let (right, left) = (null(&matrix, places[0])?, null(&matrix.part(&places).transposed(), 0)?);
        let right = reduction.lift.iter().map(|row| dot(row, &right)).collect::<Budgeted<Vec<_>>>()?;
        let mut terms = Vec::new();
        for (&state, weight) in block.states.iter().zip(&left) {
            let (graph, size) = (&mut self.writer.symbols.graph, self.rates.len());
            let slopes = graph.jacobian(&[self.rates[state]], 0..size);
            let bends = graph.jacobian(&slopes, 0..size);
            for (index, bend) in self.writer.symbols.of_nodes(&bends, &at)?.iter().enumerate() {
                terms.push(there(bend)?.times(&right[index / size]).times(&right[index % size]).times(weight));
            }
        }
        Fraction::sum(terms)?.factored()
    }
}
