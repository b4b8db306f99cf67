//! When each equilibrium exists, and how many roots its polynomial has by Descartes' rule of signs.

use super::conditions::Condition;
use super::deriver::Deriver;
use super::equilibria::{Equilibrium, Form};
use super::faces::Root;
use super::outline::{Gap, Topic};
use crate::algebra::exact::matrix::value_at;
use crate::algebra::exact::{Budgeted, Fraction, Polynomial};
use crate::study::Statement;

impl Deriver<'_> {
    pub fn existence(&mut self, equilibrium: &mut Equilibrium) {
        let name = equilibrium.name.clone();
        if !equilibrium.exists.contains(&Some(false)) && matches!(equilibrium.form, Form::Rational(_)) {
            equilibrium.existence = Some(Condition { clauses: vec![Vec::new()], is_exact: true });
            return;
        }
        let own = self.attempt(|it| it.existence_criteria(equilibrium)).unwrap_or_default();
        self.thresholds.extend(own);
        let found = self.attempt(|it| {
            Ok(it.writer.condition(&equilibrium.exists, &it.symbols().everywhere, &it.thresholds, &name))
        });
        equilibrium.existence = found.ok().flatten();
        let exists = Statement::that(format!("exists({name})"));
        let forms = equilibrium.existence.iter().flat_map(|condition| {
            let exact = condition.is_exact.then(|| exists.clone().iff(condition.text()));
            exact.into_iter().chain([exists.clone().given(condition.text())])
        });
        self.draft.conjecture(format!("{name}-exists"), Topic::Existence, Some(&name), forms.collect()).gap =
            Some(Gap::Existence);
        let is_printed = self.draft.outline.equilibria.iter().any(|it| it.name == name && it.root.is_some());
        if let Form::Root { root, branch: None, .. } = &equilibrium.form
            && is_printed
        {
            self.attempt(|it| it.descartes(equilibrium, root)).ok();
        }
    }

    pub fn existence_criteria(&mut self, equilibrium: &Equilibrium) -> Budgeted<Vec<Polynomial>> {
        let mut margins = Vec::new();
        for (value, state) in equilibrium.coordinates().into_iter().flatten().zip(self.study.states.values()) {
            for end in state.ends.iter().filter_map(|end| end.rational.clone()) {
                margins.extend(self.symbols().open_factors(&value.minus(&end.into())?));
            }
        }
        let Form::Root { root, .. } = &equilibrium.form else { return Ok(margins) };
        let (varying, mut criteria): (Vec<Polynomial>, _) =
            margins.into_iter().partition(|it| it.degree(root.variable) > 0);
        let mut values = root.coefficients.clone();
        if self.draft.outline.equilibria.iter().any(|it| it.name == equilibrium.name && it.root.is_some()) {
            values.extend(if values[1].is_zero() && equilibrium.branch().is_some() {
                Vec::new()
            } else {
                self.named_coefficients(root)?
            });
            values.extend(
                equilibrium
                    .branch()
                    .filter(|_| !values[1].is_zero())
                    .map(|_| self.named_discriminant(root))
                    .transpose()?,
            );
        }
        // A bound lies between the roots, or on one side of both, as the polynomial and its slope there tell.
        let slope: Vec<Fraction> =
            root.coefficients.iter().zip(0..).skip(1).map(|(size, power)| size.times(&power.into())).collect();
        for [rest, factor] in varying.iter().filter_map(|it| it.linear(root.variable)) {
            let bound = Fraction::from(&rest.negated()).over(&(&factor).into())?;
            values.extend([value_at(&root.coefficients, &bound)?, value_at(&slope, &bound)?, bound, (&factor).into()]);
        }
        criteria.extend(values.iter().flat_map(|value| self.symbols().open_factors(value)));
        Ok(criteria)
    }

    /// For each number of changes of sign among the coefficients, the count that it allows.
    fn descartes(&mut self, equilibrium: &Equilibrium, root: &Root) -> Budgeted<()> {
        let Some(face) = self.face_condition(&equilibrium.present).filter(|_| self.may_be_absent(root.state)) else {
            return Ok(());
        };
        let named = self.named_coefficients(root)?;
        let (symbols, name) = (self.symbols(), &equilibrium.name);
        let mut pool: Vec<Polynomial> = named.iter().flat_map(|it| symbols.open_factors(it)).collect();
        pool.extend(self.thresholds.iter().filter(|it| self.writer.is_excess(it)).cloned());
        let columns: Vec<Vec<f64>> = root
            .coefficients
            .iter()
            .filter(|it| !it.is_zero())
            .map(|it| symbols.values(it, &symbols.everywhere))
            .collect();
        let changes = |sample: usize| {
            let is_clear = columns.iter().all(|column| column[sample].abs() > 0.0);
            is_clear.then(|| columns.windows(2).filter(|pair| pair[0][sample] * pair[1][sample] < 0.0).count())
        };
        let (changes, counts): (Vec<_>, _) =
            ((0..symbols.samples.len()).map(changes).collect(), equilibrium.count(|_| true));
        for most in 0..columns.len() {
            let target: Vec<Option<bool>> = changes.iter().map(|it| it.map(|it| it == most)).collect();
            let condition = self.writer.condition(&target, &self.symbols().everywhere, &pool, name);
            let Some(condition) = condition.filter(|it| it.is_exact && !it.is_never()) else { continue };
            let is_met = |sample: &usize| target[*sample] == Some(true) && equilibrium.exists[*sample].is_some();
            let least = (0..target.len()).filter(is_met).map(|sample| counts[sample]).min().unwrap_or(0).min(most % 2);
            let at_most = format!("count({face}) <= {most}");
            let forms = match least {
                _ if least == most => vec![format!("count({face}) == {most}"), at_most],
                0 => vec![at_most],
                _ => vec![format!("count({face}) >= 1 and {at_most}"), at_most],
            };
            let forms = forms.into_iter().map(|then| Statement::that(then).given(condition.text())).collect();
            self.draft.conjecture(format!("{name}-count-{most}"), Topic::Count, Some(name), forms);
        }
        Ok(())
    }
}
