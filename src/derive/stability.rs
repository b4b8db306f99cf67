//! When each equilibrium is stable.

use rayon::prelude::*;

use super::deriver::Deriver;
use super::equilibria::{Equilibrium, Form};
use super::outline::{Gap, Topic};
use super::symbols::Meaning;
use crate::algebra::exact::Polynomial;
use crate::model::Model;
use crate::numeric::linear::{eigenvalues, modulus};
use crate::study::Statement;

/// A real part that is smaller than this against its eigenvalue, or than the next against the largest, decides nothing.
const ON_AXIS: f64 = 1e-7;
const HIDDEN: f64 = 1e-12;

fn is_stable(model: &Model, state: &[f64]) -> Option<bool> {
    let all = eigenvalues(&model.level_set(state).restrict(&model.jacobian(state)))?;
    let (first, largest) = (all.first()?, all.iter().map(|&it| modulus(it)).fold(0.0, f64::max));
    (first.re.abs() > (ON_AXIS * modulus(*first)).max(HIDDEN * largest)).then_some(first.re < 0.0)
}

impl Deriver<'_> {
    pub fn stability(&mut self, equilibrium: &mut Equilibrium) {
        let (model, sets, name) =
            (self.compiled.without_counters(), &self.symbols().samples.sets, equilibrium.name.clone());
        let points = equilibrium.points.samples.par_iter().zip(&equilibrium.points.states);
        equilibrium.stable = points.map(|(&sample, state)| is_stable(&model.at(&sets[sample]), state)).collect();
        let [stable, unstable] = ["stable", "unstable"].map(|word| Statement::that(format!("{word}({name})")));
        // The coefficients of another equilibrium's polynomial would send the reader elsewhere.
        let is_named =
            |it: usize| matches!(self.symbols().meaning(it), Meaning::Named(..)) && !self.writer.is_threshold(it);
        let is_apt =
            |it: &&Polynomial| !matches!(equilibrium.form, Form::Rational(_)) || !it.variables().iter().any(is_named);
        let pool: Vec<Polynomial> =
            equilibrium.criteria.iter().chain(self.thresholds.iter().filter(is_apt)).cloned().collect();
        let mut fitted = |target: &[Option<bool>]| {
            self.attempt(|it| Ok(it.writer.condition(target, &equilibrium.points, &pool, &name))).ok().flatten()
        };
        let exists =
            equilibrium.existence.as_ref().filter(|it| it.is_exact && it.parts().is_some()).and_then(|it| it.text());

        let decided = equilibrium.stable.iter().flatten().count();
        if decided * 10 < equilibrium.stable.len() * 9 || !equilibrium.stable.contains(&Some(true)) {
            let target: Vec<Option<bool>> = equilibrium.stable.iter().map(|it| Some(*it == Some(false))).collect();
            let is_always = decided * 10 >= target.len() * 9;
            let given =
                if is_always { Some(None) } else { fitted(&target).filter(|it| !it.is_never()).map(|it| it.text()) };
            let forms = given.map(|given| unstable.given(given)).into_iter().collect();
            self.draft.conjecture(format!("{name}-unstable"), Topic::Instability, Some(&name), forms).gap =
                is_always.then_some(Gap::Stability);
            if !is_always {
                self.draft.omit(Gap::Critical, vec![name]);
            }
            return;
        }
        equilibrium.stability = fitted(&equilibrium.stable);
        let mut forms = Vec::new();
        if let Some(condition) = &equilibrium.stability {
            match condition.text() {
                None => forms.push(stable.given(exists)),
                text => forms.extend(
                    condition
                        .is_exact
                        .then(|| stable.clone().iff(text.clone()))
                        .into_iter()
                        .chain([stable.given(text)]),
                ),
            }
        }
        self.draft.conjecture(format!("{name}-stable"), Topic::Stability, Some(&name), forms).gap =
            Some(Gap::Stability);
        if let Some([only]) = equilibrium.stability.as_ref().filter(|it| it.is_exact).and_then(|it| it.parts()) {
            let forms = vec![unstable.given(Some(only.reversed().text()))];
            self.draft.conjecture(format!("{name}-unstable"), Topic::Instability, Some(&name), forms);
        }
    }
}
