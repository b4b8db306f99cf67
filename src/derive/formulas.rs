//! The formulas of the equilibria, as the study file and the chapter give them.

use super::conditions::at_equilibrium;
use super::deriver::Deriver;
use super::draft::Declared;
use super::equilibria::{Equilibrium, Form};
use super::faces::Root;
use super::outline::{Described, Gap, RootOf, Topic};
use super::symbols::Meaning;
use super::writer::{Written, replaced};
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge};
use crate::expr::Unary;
use crate::study::Statement;

/// In symbols, of one coordinate.
const MAX_LENGTH: usize = 110;
/// A coordinate is given through another if that saves so many symbols.
const MIN_SAVED: usize = 3;
/// So many are tried as that other.
const MAX_KEYS: usize = 3;
/// On the boundary, coordinates of up to so many symbols are written out in any case.
const MAX_PLAIN: usize = 12;

impl Deriver<'_> {
    /// That these states, and no others, are present.
    pub fn face_condition(&self, present: &[usize]) -> Option<String> {
        let sign =
            |state: usize| format!("{} {} 0", self.state(state), if present.contains(&state) { ">" } else { "==" });
        Statement::all((0..self.size()).filter(|&state| self.may_be_absent(state)).map(sign))
    }

    pub fn declare(&mut self, equilibrium: &Equilibrium) {
        let Equilibrium { name, present, form, .. } = equilibrium;
        let absent: Vec<usize> = (0..self.size()).filter(|state| !present.contains(state)).collect();
        let mut described = Described {
            name: name.clone(),
            present: self.state_names(present),
            absent: self.state_names(&absent),
            ..Described::default()
        };
        let at = match form {
            Form::Rational(coordinates) => {
                self.rational_formulas(equilibrium, coordinates).map_err(|_| Gap::LongFormula)
            }
            Form::Root { coordinates, root, branch } if self.is_printable(root, coordinates) => {
                let written = self.attempt(|it| it.root_formulas(name, coordinates, root, *branch));
                written.map_err(|_| Gap::LongFormula).map(|(root, at)| {
                    described.root = Some(root);
                    at
                })
            }
            Form::Root { .. } => Err(Gap::LongFormula),
            Form::Implicit => Err(Gap::NoFormula),
        };
        let at = at.unwrap_or_else(|gap| {
            self.draft.omit(gap, vec![name.clone()]);
            Vec::new()
        });
        described.has_formula = equilibrium.is_authored || !at.is_empty();
        let declared = match equilibrium.coordinates().filter(|_| !at.is_empty()) {
            None => Declared { at: None, condition: self.face_condition(present) },
            Some(coordinates) => Declared { at: Some(at), condition: self.off_the_edges(equilibrium, coordinates) },
        };
        if !equilibrium.is_authored {
            self.draft.equilibria.insert(name.clone(), declared);
        }
        self.draft.outline.equilibria.push(described);
    }

    /// The ranges would let an equilibrium coincide with one of a smaller face. This keeps it from that.
    fn off_the_edges(&self, equilibrium: &Equilibrium, coordinates: &[Fraction]) -> Option<String> {
        let symbols = self.symbols();
        let is_root = |state: usize| matches!(&equilibrium.form, Form::Root { root, .. } if root.state == state);
        let may_vanish = |&state: &usize| {
            self.may_be_absent(state) && (is_root(state) || symbols.sign(&coordinates[state]).is_none())
        };
        let mut open: Vec<usize> = equilibrium.present.iter().copied().filter(may_vanish).collect();
        open.sort_by_key(|&state| !self.is_called_infected(state));
        let values: Vec<Vec<f64>> = coordinates.iter().map(|it| symbols.values(it, &symbols.everywhere)).collect();
        for place in (0..open.len()).rev() {
            let others = || open.iter().filter(|other| **other != open[place]);
            let is_implied =
                |sample: usize| values[open[place]][sample] >= 0.0 || others().any(|&it| values[it][sample] <= 0.0);
            if (0..symbols.samples.len()).all(is_implied) {
                open.remove(place);
            }
        }
        Statement::all(open.iter().map(|&state| format!("{} > 0", self.state(state))))
    }

    fn rational_formulas(&mut self, equilibrium: &Equilibrium, coordinates: &[Fraction]) -> Budgeted<Vec<String>> {
        let mut written: Vec<Option<Written>> =
            coordinates.iter().map(|it| self.attempt(|own| own.writer.write(it)).ok()).collect();
        let length = |it: &Option<Written>| it.as_ref().map_or(usize::from(u16::MAX), Written::length);
        let mut keys: Vec<usize> =
            equilibrium.present.iter().copied().filter(|&it| length(&written[it]) >= MIN_SAVED).collect();
        keys.sort_by_key(|&it| (!self.is_called_infected(it), length(&written[it])));
        let (plain, mut key) = (written.clone(), None);
        let is_plain = equilibrium.present.len() < self.size() && written.iter().all(|it| length(it) <= MAX_PLAIN);
        for &tried in keys.iter().take(MAX_KEYS).filter(|_| !equilibrium.is_authored && !is_plain) {
            let mut own = plain.clone();
            for &state in keys.iter().filter(|it| **it != tried) {
                let ways = [false, true]
                    .map(|solves| self.attempt(|it| it.through(equilibrium, coordinates, [state, tried], solves)));
                let through = ways.into_iter().flatten().min_by_key(Written::effort);
                if length(&through) + MIN_SAVED <= length(&own[state]) {
                    own[state] = through;
                }
            }
            let total = |all: &[Option<Written>]| all.iter().map(length).sum::<usize>();
            if total(&own) + MIN_SAVED <= total(&written) {
                (written, key) = (own, Some(tried));
            }
        }
        let text = |it: Option<Written>| it.filter(|it| it.length() <= MAX_LENGTH).map(|it| it.text()).ok_or(TooLarge);
        let mut at = written.into_iter().map(text).collect::<Budgeted<Vec<_>>>()?;
        if let Some(key) = key {
            let (name, state) = (self.names.marked(self.state(key), &equilibrium.name), self.state(key));
            self.draft.define(&name, std::mem::replace(&mut at[key], state.clone()));
            at = at.iter().map(|formula| replaced(formula, &|it| (it == state).then(|| name.clone()))).collect();
        }
        Ok(at)
    }

    /// One coordinate as a function of the state `key`: what an equation gives if it `solves`, and else a multiple.
    fn through(
        &mut self,
        equilibrium: &Equilibrium,
        coordinates: &[Fraction],
        [state, key]: [usize; 2],
        solves: bool,
    ) -> Budgeted<Written> {
        let (own, other) =
            (self.writer.symbols.variable(Meaning::State(state))?, self.writer.symbols.variable(Meaning::State(key))?);
        let written = |it: &Self, value: &Fraction| {
            let may_vanish = |factor: &Polynomial| {
                !it.symbols().has_states(factor.variables()) && it.symbols().polynomial_sign(factor).is_none()
            };
            if value.denominator().factors().any(may_vanish) { Err(TooLarge) } else { it.writer.write(value) }
        };
        if !solves {
            return written(self, &coordinates[state].over(&coordinates[key])?.times(&Fraction::variable(other)));
        }
        let mut options = Vec::new();
        // A third state that is a plain multiple of the key, or has a short formula, may stand in an equation too.
        let mut at = self.on_face(&equilibrium.present);
        for &third in equilibrium.present.iter().filter(|it| ![state, key].contains(it)) {
            let multiple = coordinates[third].over(&coordinates[key])?.times(&Fraction::variable(other));
            at[third] = [multiple, coordinates[third].clone()].into_iter().min_by_key(Fraction::size);
        }
        for rate in self.writer.symbols.of_nodes(&self.rates.clone(), &at)? {
            for [rest, slope] in rate.factored()?.numerator().factors().filter_map(|factor| factor.linear(own)) {
                let Ok(value) = Fraction::from(&rest.negated()).over(&(&slope).into()) else { continue };
                let is_right = value
                    .substituted(other, &coordinates[key])?
                    .is_some_and(|it| it.minus(&coordinates[state]).is_ok_and(|it| it.is_zero()));
                options.extend(is_right.then_some(value));
            }
        }
        options.iter().filter_map(|it| written(self, it).ok()).min_by_key(Written::effort).ok_or(TooLarge)
    }

    /// The coefficients by their names, which both roots of a quadratic share.
    pub fn named_coefficients(&mut self, root: &Root) -> Budgeted<Vec<Fraction>> {
        if let Some((_, known)) = self.polynomials.iter().find(|(own, _)| *own == root.coefficients) {
            return Ok(known.clone());
        }
        let endings: Vec<String> = (0..root.coefficients.len()).map(|power| power.to_string()).collect();
        let (names, mut named) = (self.names.family("cbqpaABC", &endings), Vec::new());
        for (name, value) in names.iter().zip(&root.coefficients).rev() {
            named.insert(0, self.abridged(name, value, self.writer.write(value)?.text())?);
        }
        self.polynomials.push((root.coefficients.clone(), named.clone()));
        Ok(named)
    }

    pub fn named_discriminant(&mut self, root: &Root) -> Budgeted<Fraction> {
        let [c, b, a] = &self.named_coefficients(root)?[..] else { return Err(TooLarge) };
        let value = b.times(b).minus(&a.times(c).times(&4.into()))?;
        if let Some((_, known)) = self.polynomials.iter().find(|(own, _)| *own == [value.clone()]) {
            return Ok(known[0].clone());
        }
        let name = self.names.take(&["Delta", "D"]);
        let named = self.abridged(&name, &value, self.writer.fraction(&value)?.text())?;
        self.polynomials.push((vec![value], vec![named.clone()]));
        Ok(named)
    }

    /// Of `a*x^2 + c`.
    fn pure_root(&mut self, root: &Root, sign: f64) -> Budgeted<Fraction> {
        let square = root.coefficients[0].negated().over(&root.coefficients[2])?.factored()?;
        Ok(self.writer.symbols.unary(Unary::Sqrt, square)?.times(&(sign as i32).into()))
    }

    fn surd(&mut self, root: &Root, sign: f64) -> Budgeted<Fraction> {
        if root.coefficients[1].is_zero() {
            return self.pure_root(root, sign);
        }
        let (named, discriminant) = (self.named_coefficients(root)?, self.named_discriminant(root)?);
        let surd = self.writer.symbols.unary(Unary::Sqrt, discriminant)?.times(&(sign as i32).into());
        surd.minus(&named[1])?.over(&named[2].times(&2.into()))
    }

    /// The definition of a root of a quadratic, which is made if there is none yet.
    fn root_name(&mut self, equilibrium: &str, root: &Root, sign: f64) -> Budgeted<String> {
        let written = self.surd(root, sign).and_then(|value| self.writer.fraction(&value))?.text();
        if let Some((name, _)) = self.draft.definitions.iter().find(|(_, it)| it.value == written) {
            return Ok(name.clone());
        }
        let name = self.names.marked(self.state(root.state), equilibrium);
        self.draft.define(&name, written);
        Ok(name)
    }

    /// Puts a square root into the coordinates, where it is plain or where an infection may start.
    pub fn make_explicit(&mut self, equilibrium: &mut Equilibrium) {
        let Form::Root { coordinates, root, branch: Some(sign) } = &equilibrium.form else { return };
        let is_free = |state: usize| self.is_called_infected(state) && !equilibrium.present.contains(&state);
        let is_healthy =
            (0..self.size()).any(is_free) && !equilibrium.present.iter().any(|&it| self.is_called_infected(it));
        let explicit = self.attempt(|it| {
            let value = match root.coefficients[1].is_zero() {
                true => it.pure_root(root, *sign)?,
                false if is_healthy => {
                    let meaning = Meaning::Named(it.root_name(&equilibrium.name, root, *sign)?, it.surd(root, *sign)?);
                    it.writer.symbols.symbol(meaning)?
                }
                false => return Err(TooLarge),
            };
            let placed = |own: &Fraction| {
                it.symbols().reduced(&own.substituted(root.variable, &value)?.ok_or(TooLarge)?).map(Some)
            };
            coordinates.iter().map(placed).collect()
        });
        equilibrium.explicit = explicit.ok();
    }

    fn root_formulas(
        &mut self,
        name: &str,
        coordinates: &[Fraction],
        root: &Root,
        branch: Option<f64>,
    ) -> Budgeted<(RootOf, Vec<String>)> {
        let is_pure = branch.is_some() && root.coefficients[1].is_zero();
        let (named, state) =
            (if is_pure { root.coefficients.clone() } else { self.named_coefficients(root)? }, self.state(root.state));
        let mut terms = Vec::new();
        for (power, size) in named.iter().enumerate().rev().filter(|(_, size)| !size.is_zero()) {
            let term = self.writer.fraction(&size.times(&Fraction::variable(root.variable).power(power as i32)?))?;
            terms.push(if terms.is_empty() { term.text() } else { format!("+ {}", term.text()).replace("+ -", "- ") });
        }
        let written = coordinates.iter().map(|it| Ok(self.writer.write(it)?.text())).collect::<Budgeted<Vec<_>>>()?;
        let others = (0..self.size()).filter(|&it| it != root.state && !coordinates[it].is_zero());
        let others: Vec<[String; 2]> = others.map(|it| [self.state(it).clone(), written[it].clone()]).collect();
        let described = RootOf { state: state.clone(), polynomial: terms.join(" "), degree: named.len() - 1, others };
        let Some(sign) = branch else {
            let relations = described.others.iter().map(|[state, value]| format!("{state} == {value}"));
            let all = Statement::all([format!("{} == 0", described.polynomial)].into_iter().chain(relations))
                .ok_or(TooLarge)?;
            let then = at_equilibrium(self.study, &all, name);
            self.draft.conjecture(format!("{name}-root"), Topic::Root, Some(name), vec![Statement::that(then)]);
            return Ok((described, Vec::new()));
        };
        let own = self.root_name(name, root, sign)?;
        Ok((
            described,
            written.iter().map(|formula| replaced(formula, &|it| (it == state).then(|| own.clone()))).collect(),
        ))
    }
}
