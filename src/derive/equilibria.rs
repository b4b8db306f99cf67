//! The equilibria of each face: how each is given, where it lies in each sample, and its name.

use std::ops::Range;

use rayon::prelude::*;

use super::conditions::Condition;
use super::deriver::Deriver;
use super::faces::{Root, Solution};
use super::outline::Gap;
use super::symbols::Points;
use crate::algebra::exact::{Fraction, Polynomial};
use crate::algebra::isolation::real_roots;
use crate::analysis::equilibria::Coverage;
use crate::expr::Interval;
use crate::study::State;

/// A chapter with more would be a catalogue. The last face is kept in any case.
const MAX_EQUILIBRIA: usize = 12;
/// In symbols. A polynomial with a longer coefficient is not printed.
const MAX_COEFFICIENT: usize = 110;
/// The most samples that are searched for equilibria that have no formula, and the microseconds that they may take.
const SEARCHED: usize = 900;
const SEARCH_TIME: usize = 1_500_000;
/// Fewer samples would suggest nothing.
const MIN_SEARCHED: usize = 24;

#[derive(Clone)]
pub enum Form {
    Rational(Vec<Fraction>),
    /// The coordinates are in the root. `branch` is the sign of the square root, for one root of a quadratic.
    Root {
        coordinates: Vec<Fraction>,
        root: Root,
        branch: Option<f64>,
    },
    Implicit,
}

/// Of the Jacobian in block-triangular form.
pub struct Block {
    pub states: Vec<usize>,
    /// The factors that may change sign in its determinant, and in its last Hurwitz determinant but one.
    pub singular: Vec<Polynomial>,
    pub hopf: Vec<Polynomial>,
}

pub struct Equilibrium {
    pub name: String,
    /// Whether the name is the author's.
    pub is_authored: bool,
    pub present: Vec<usize>,
    pub form: Form,
    /// Its coordinates in the parameters, where any square root has a name or is plain.
    pub explicit: Option<Vec<Option<Fraction>>>,
    /// In each sample. None where it was not looked for, or lies on an edge.
    pub exists: Vec<Option<bool>>,
    /// Where it exists. Without a formula, a sample may have several.
    pub points: Points,
    /// At each of the points. None where the Jacobian does not decide.
    pub stable: Vec<Option<bool>>,
    pub blocks: Vec<Block>,
    /// The polynomials on whose signs its stability depends.
    pub criteria: Vec<Polynomial>,
    pub existence: Option<Condition>,
    pub stability: Option<Condition>,
}

impl Equilibrium {
    pub fn coordinates(&self) -> Option<&[Fraction]> {
        match &self.form {
            Form::Rational(coordinates) | Form::Root { coordinates, .. } => Some(coordinates),
            Form::Implicit => None,
        }
    }

    /// Whether it was looked for in more than the file's own values.
    pub fn is_surveyed(&self) -> bool {
        self.exists.iter().flatten().count() > 1 || self.exists.len() == 1
    }

    pub fn branch(&self) -> Option<f64> {
        if let Form::Root { branch, .. } = self.form { branch } else { None }
    }

    /// How many of its points each sample has that meet a test, which is given the point's position.
    pub fn count(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut counts = vec![0; self.exists.len()];
        self.points.samples.iter().enumerate().for_each(|(row, &sample)| counts[sample] += usize::from(test(row)));
        counts
    }
}

/// `(-b + sign*sqrt(b^2 - 4ac))/(2a)` without cancellation.
fn quadratic_root([c, b, a]: [f64; 3], sign: f64) -> f64 {
    let root = sign * (b * b - 4.0 * a * c).sqrt();
    if root * b <= 0.0 { (root - b) / (2.0 * a) } else { -2.0 * c / (b + root) }
}

impl Deriver<'_> {
    pub fn equilibria(&mut self) -> Vec<Equilibrium> {
        self.on_all_faces(true)
    }

    /// Only those that the algebra gives.
    pub fn solved_equilibria(&mut self) -> Vec<Equilibrium> {
        self.on_all_faces(false)
    }

    fn on_all_faces(&mut self, searches: bool) -> Vec<Equilibrium> {
        let (faces, are_all) = self.faces();
        self.draft.outline.is_complete = true;
        let (mut all, mut unsolved, mut continua) = (Vec::new(), Vec::new(), Vec::new());
        for present in &faces {
            let preferred: Vec<usize> = present.iter().copied().filter(|it| self.is_called_infected(*it)).collect();
            let Ok(solutions) = self.solve(present, &preferred) else {
                unsolved.extend(searches.then(|| present.clone()));
                continue;
            };
            let (flat, isolated): (Vec<Solution>, _) = solutions.into_iter().partition(|it| it.is_continuum);
            continua.extend((!flat.is_empty()).then_some(present));
            for solution in isolated {
                all.extend(self.forms(solution).into_iter().map(|form| self.located(present, form)));
            }
        }
        all.extend(self.searched(&unsolved));
        for present in &continua {
            self.draft.omit(Gap::Continuum, self.state_names(present));
        }
        all.sort_by_key(|it| faces.iter().position(|face| *face == it.present));
        let in_ranges = self.symbols().samples.in_ranges;
        all.retain(|it| match it.points.samples.first() {
            Some(&first) if first >= in_ranges => {
                self.draft.omit(Gap::OutOfRange, self.state_names(&it.present));
                false
            }
            first => first.is_some(),
        });
        if !are_all || all.len() > MAX_EQUILIBRIA {
            let last = all.pop();
            all.truncate(MAX_EQUILIBRIA - 1);
            all.extend(last);
            self.draft.outline.is_complete = false;
            self.draft.omit(Gap::Faces, Vec::new());
        }
        // Of the ends of a continuum, the first stands for all.
        let is_end = |it: &Equilibrium| {
            continua.iter().any(|face| it.present.iter().all(|state| face.contains(state)) && **face != it.present)
        };
        let mut ends = 0;
        all.retain(|it| {
            ends += usize::from(is_end(it));
            !is_end(it) || ends == 1
        });
        self.name(&mut all);
        self.writer.focus_on(all.last().map_or(0, |it| it.points.samples[0]));
        all
    }

    fn forms(&mut self, Solution { coordinates, root, .. }: Solution) -> Vec<Form> {
        let Some(mut root) = root else { return vec![Form::Rational(coordinates)] };
        if self.symbols().sign(&root.coefficients[root.coefficients.len() - 1]) == Some(false) {
            root.coefficients = root.coefficients.iter().map(Fraction::negated).collect();
        }
        let has_formula = root.coefficients.len() == 3 && self.is_printable(&root, &coordinates);
        let branches = if has_formula { vec![Some(1.0), Some(-1.0)] } else { vec![None] };
        branches
            .into_iter()
            .map(|branch| Form::Root { coordinates: coordinates.clone(), root: root.clone(), branch })
            .collect()
    }

    pub fn is_printable(&mut self, root: &Root, coordinates: &[Fraction]) -> bool {
        let is_short =
            |it: &Fraction| self.attempt(|own| own.writer.write(it)).is_ok_and(|it| it.length() <= MAX_COEFFICIENT);
        root.coefficients.iter().chain(coordinates).all(is_short)
    }

    fn blank(&self, present: &[usize], form: Form) -> Equilibrium {
        let (name, is_authored, points, stable, blocks, criteria, existence, stability) = Default::default();
        let (present, exists) = (present.to_vec(), vec![None; self.symbols().samples.len()]);
        let explicit =
            if let Form::Rational(all) = &form { Some(all.iter().cloned().map(Some).collect()) } else { None };
        Equilibrium {
            name,
            is_authored,
            present,
            form,
            explicit,
            exists,
            points,
            stable,
            blocks,
            criteria,
            existence,
            stability,
        }
    }

    /// The real roots in each sample, as points that have no other state yet.
    fn roots(&self, root: &Root, branch: Option<f64>) -> Points {
        let (symbols, mut points) = (self.symbols(), Points::default());
        let columns: Vec<Vec<f64>> =
            root.coefficients.iter().map(|it| symbols.values(it, &symbols.everywhere)).collect();
        for sample in 0..symbols.samples.len() {
            let sizes: Vec<f64> = columns.iter().map(|column| column[sample]).collect();
            let values = match (branch, &sizes[..]) {
                (Some(sign), &[c, b, a]) => {
                    Vec::from_iter((b * b >= 4.0 * a * c).then(|| quadratic_root([c, b, a], sign)))
                }
                _ if sizes.iter().all(|size| size.is_finite()) && sizes[sizes.len() - 1] != 0.0 => {
                    real_roots(&sizes.into_iter().map(Interval::point).collect::<Vec<_>>())
                        .iter()
                        .map(|it| it.estimate)
                        .collect()
                }
                _ => vec![f64::NAN],
            };
            for value in values {
                points.samples.push(sample);
                points.states.push(vec![value; self.size()]);
            }
        }
        points
    }

    fn located(&self, present: &[usize], form: Form) -> Equilibrium {
        let mut found = self.blank(present, form);
        let candidates = match &found.form {
            Form::Root { root, branch, .. } => self.roots(root, *branch),
            _ => self.symbols().everywhere.clone(),
        };
        let columns: Vec<Vec<f64>> =
            found.coordinates().into_iter().flatten().map(|it| self.symbols().values(it, &candidates)).collect();
        found.exists.fill(Some(false));
        for (row, &sample) in candidates.samples.iter().enumerate() {
            let state: Vec<f64> = columns.iter().map(|column| column[row]).collect();
            let is_unclear = |&it: &usize| !state[it].is_finite() || (state[it] == 0.0 && self.may_be_absent(it));
            let is_inside = |(x, own): (&f64, &State)| own.range()[0] <= *x && *x <= own.range()[1];
            if present.iter().any(is_unclear) {
                found.exists[sample] = None;
            } else if state.iter().zip(self.study.states.values()).all(is_inside) {
                found.exists[sample] = found.exists[sample].and(Some(true));
                found.points.samples.push(sample);
                found.points.states.push(state);
            }
        }
        found
    }

    /// Those on the faces that the algebra cannot solve, from a numerical search in some of the samples.
    fn searched(&mut self, faces: &[Vec<usize>]) -> Vec<Equilibrium> {
        let affordable = if faces.is_empty() { 0 } else { SEARCH_TIME / self.search_time() };
        let count = if affordable < MIN_SEARCHED { 1 } else { affordable.min(SEARCHED) };
        let (compiled, sets) = (self.compiled, &self.symbols().samples.sets);
        let search = |&sample: &usize| {
            let set = compiled.set(&sets[sample]);
            let found = &set.results.equilibria().equilibria;
            let is_whole = found.coverage != Coverage::Partial && !found.has_continuum();
            (found.work, (is_whole || sample == 0 && !found.has_continuum()).then(|| (sample, found.states())))
        };
        // Regimes are read from the lines, so these get half of the samples.
        let lines = self.symbols().samples.pairs.start;
        let thinned = |all: Range<usize>| all.clone().step_by((2 * all.len()).div_ceil(count).max(1));
        let chosen: Vec<usize> = thinned(0..lines)
            .chain(thinned(lines..sets.len()).filter(|_| count > 1))
            .filter(|_| !faces.is_empty())
            .collect();
        // In rounds that are each spread over all of them, since some may take far longer than the typical one.
        let (rounds, mut results, mut times) = (chosen.len().div_ceil(MIN_SEARCHED), Vec::new(), Vec::new());
        for round in (0..rounds).map(|first| chosen.iter().copied().skip(first).step_by(rounds).collect::<Vec<_>>()) {
            if times.iter().sum::<usize>() < SEARCH_TIME {
                let (work, found): (Vec<usize>, Vec<_>) = round.par_iter().map(search).unzip();
                times.extend(work.into_iter().map(|it| self.time_of_search(it)));
                results.extend(found.into_iter().flatten());
            }
        }
        results.sort_by_key(|(sample, _)| *sample);
        if times.len() > 1 {
            self.search_time = (times.iter().sum::<usize>() / times.len()).into();
        }
        let mut all: Vec<Equilibrium> = faces.iter().map(|present| self.blank(present, Form::Implicit)).collect();
        for found in &mut all {
            for (sample, states) in &results {
                let is_on_face = |state: &&Vec<f64>| {
                    (0..state.len())
                        .all(|it| !self.may_be_absent(it) || found.present.contains(&it) == (state[it] > 0.0))
                };
                let own: Vec<Vec<f64>> = states.iter().filter(is_on_face).cloned().collect();
                found.exists[*sample] = Some(!own.is_empty());
                found.points.samples.extend(own.iter().map(|_| sample));
                found.points.states.extend(own);
            }
        }
        self.draft.outline.is_complete &= faces.is_empty();
        for unseen in all.iter().filter(|it| it.points.samples.is_empty()) {
            self.draft.omit(Gap::Unsolved, self.state_names(&unseen.present));
        }
        all
    }

    /// Numbers for those on the boundary, and a star or a sign for the others.
    fn name(&mut self, all: &mut [Equilibrium]) {
        for (name, named) in &self.study.equilibria {
            let Some(at) = &named.at else { continue };
            let own = self.attempt(|it| {
                at.iter().map(|formula| it.writer.symbols.of_expr(&formula.expr, &[])?.factored()).collect()
            });
            let is_same =
                |it: &&mut Equilibrium| matches!((&it.form, &own), (Form::Rational(a), Ok::<Vec<_>, _>(b)) if a == b);
            if let Some(same) = all.iter_mut().find(is_same).filter(|it| !it.is_authored && named.condition.is_none()) {
                (same.name, same.is_authored) = (name.clone(), true);
            }
        }
        let mut nameless: Vec<&mut Equilibrium> = all.iter_mut().filter(|it| !it.is_authored).collect();
        let inner: Vec<Option<f64>> =
            nameless.iter().filter(|it| it.present.len() == self.size()).map(|it| it.branch()).collect();
        let is_signed = (0..self.size()).any(|it| self.study.states[it].range()[0] < 0.0);
        let last: &[&str] = match inner[..] {
            [_] => &["_star"],
            [Some(1.0), Some(-1.0)] | [None, Some(1.0), Some(-1.0)] if is_signed || inner.len() == 2 => {
                &["_plus", "_minus"]
            }
            _ => &[],
        };
        let endings = (0..nameless.len() - last.len())
            .map(|number| number.to_string())
            .chain(last.iter().map(|it| it.to_string()));
        let names = self.names.family("EPQXZW", &endings.collect::<Vec<_>>());
        nameless.iter_mut().zip(names).for_each(|(equilibrium, name)| equilibrium.name = name);
    }
}
