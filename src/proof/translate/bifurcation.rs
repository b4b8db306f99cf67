//! Sotomayor's conditions for a fold, a transcritical bifurcation and a pitchfork.

use super::conditions::{Criterion, Mode};
use super::equilibria::Member;
use super::linearisation::Site;
use super::number::Number;
use super::spectrum::{is_hyperbolic, is_stable};
use super::{Frame, Translator};
use crate::algebra::exact::Fraction;
use crate::algebra::exact::matrix::{Coefficients, dot};
use crate::expr::NodeId;
use crate::expr::predicate::Predicate;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, Method};
use crate::proof::signs::Signs;

/// A change of the free states, and whether the parameter changes by 1 with them.
pub type Direction<'a> = (&'a [Fraction], bool);

/// The field near an equilibrium, as a function of the free states and of one parameter.
pub struct Germ<'a> {
    pub site: &'a Site,
    pub rates: Vec<NodeId>,
    pub free: Vec<usize>,
    frame: Frame,
    varied: usize,
    /// Where all that has been worked out so far is right.
    pub valid: Formula,
}

impl Germ<'_> {
    /// A mixed derivative of some functions.
    pub fn derivative(
        &mut self,
        translator: &mut Translator,
        of: &[NodeId],
        along: &[Direction],
    ) -> Attempt<Vec<Fraction>> {
        let (mut nodes, mut bindings, first) = (of.to_vec(), Vec::new(), translator.program().variable_count());
        for (change, moves_parameter) in along {
            let mut rates = vec![(self.varied, translator.graph.constant(f64::from(*moves_parameter)))];
            for (&state, size) in self.free.iter().zip(*change).filter(|(_, size)| !size.is_zero()) {
                rates.push((state, translator.graph.variable(first + bindings.len())));
                bindings.push((first + bindings.len(), Number::from(size.clone())));
            }
            nodes =
                translator.graph.directional(&nodes, &|it| rates.iter().find(|rate| rate.0 == it).map(|rate| rate.1));
        }
        let frame = translator.binding(self.frame, bindings);
        let (valid, values) = Number::on_one_case(&translator.numbers(&nodes, frame)?, &self.site.guard)?;
        self.valid = self.valid.clone() & valid;
        Ok(values)
    }

    pub fn of_rates(&mut self, translator: &mut Translator, along: &[Direction]) -> Attempt<Vec<Fraction>> {
        self.derivative(translator, &self.rates.clone(), along)
    }

    /// That one block is critical, and that the others are as `rest` says.
    pub fn has_one_critical(
        &self,
        critical: impl Fn(&Coefficients) -> Attempt<Formula>,
        rest: impl Fn(&Coefficients) -> Attempt<Criterion>,
    ) -> Attempt<Formula> {
        let blocks = &self.site.blocks;
        let with = |chosen: usize| {
            let each = |(index, block)| if index == chosen { critical(block) } else { Ok(rest(block)?.holds) };
            blocks.iter().enumerate().map(each).collect::<Attempt<Vec<_>>>().map(Formula::all)
        };
        (0..blocks.len()).map(with).collect::<Attempt<Vec<_>>>().map(Formula::any)
    }
}

impl Translator<'_> {
    pub(super) fn bifurcates(
        &mut self,
        predicate: Predicate,
        member: &Member,
        site: &Site,
        varied: usize,
    ) -> Attempt<Criterion> {
        let (field, layout, rates) = (self.field()?, self.program().layout, self.reduced_rates()?);
        // The level set is that of the initial values, and moves with the parameter as they do.
        let total = |variable: usize| Some(field.totals.get(variable.checked_sub(layout.total(0))?)?[1]);
        let (rates, states) = (self.graph.substitute(&rates, &total), self.graph.substitute(&field.states, &total));
        let valid = self.is_on_level_set(member)?;
        let mut germ = Germ { site, rates, free: field.free, frame: member.frame, varied, valid };
        let mut kinds = Vec::new();
        if matches!(predicate, Predicate::Hopf | Predicate::Supercritical | Predicate::Subcritical) {
            kinds.push(self.is_hopf(predicate, &mut germ)?);
        }
        if predicate != Predicate::Hopf {
            kinds.push(self.is_steady_bifurcation(predicate, &mut germ, member, &states)?);
        }
        Ok(Criterion::any(kinds))
    }

    fn is_steady_bifurcation(
        &mut self,
        predicate: Predicate,
        germ: &mut Germ,
        member: &Member,
        states: &[NodeId],
    ) -> Attempt<Criterion> {
        let (jacobian, n) = (&germ.site.jacobian, germ.free.len());
        let regular = germ.site.blocks.iter().map(|block| self.sign(&block[0], Signs::NONZERO));
        let regular = self.variables.simplified(&Formula::all(regular.collect::<Attempt<Vec<_>>>()?))?;
        let is_absent = |k: usize| member.point[germ.free[k]].cases.iter().all(|(_, value)| value.is_zero());
        let mut pivots = Vec::new();
        for k in (0..n).filter(|_| !regular.is(true)) {
            let minor = jacobian.part(&(0..n).filter(|&i| i != k).collect::<Vec<_>>()).determinant()?;
            pivots.extend(
                self.variables.reduced(&minor)?.filter(|it| !it.is_zero()).map(|it| (!is_absent(k), it.size(), k, it)),
            );
        }
        let Some((.., k, minor)) = pivots.into_iter().min() else { return Ok(Criterion::only_if(regular).negated()) };
        self.methods.insert(Method::Sotomayor);
        let zero = vec![Fraction::default(); n];
        let solve = |right: &[Fraction], value: i32| {
            let right: Vec<Fraction> = right.iter().map(Fraction::negated).collect();
            Attempt::Ok(jacobian.solve_without(k, value.into(), &right)?.unwrap_or_default())
        };
        // The null vectors, and how the equilibrium would follow the parameter with state k held.
        let (v, w) = (solve(&zero, 1)?, jacobian.transposed().solve_without(k, 1.into(), &zero)?.unwrap_or_default());
        let push = germ.of_rates(self, &[(&zero, true)])?;
        let (follow, overlap) = (solve(&push, 0)?, dot(&w, &v)?);
        let (mode, drift) = ((&v[..], false), (&follow[..], true));
        let bend = germ.of_rates(self, &[mode, mode])?;
        // The reduced equation is g(ξ, p) = 0, and these are its derivatives times the overlap.
        let (g_p, g_xx) = (dot(&w, &push)?, dot(&w, &bend)?);
        let is_simple = |rest: &dyn Fn(&[Fraction]) -> Attempt<Criterion>| {
            let critical = |block: &Coefficients| Ok(self.sign(&block[0], Signs::ZERO)? & rest(&block[1..])?.holds);
            germ.has_one_critical(critical, |block| rest(block))
        };
        let (alone, stable_across) = (is_simple(&|it| is_hyperbolic(self, it))?, is_simple(&|it| is_stable(self, it))?);
        let (crosses, bends) = (self.sign(&g_p, Signs::ZERO)?, self.sign(&g_xx, Signs::NONZERO)?);
        let mut kind = Criterion::exactly(!&crosses & bends.clone());
        if predicate != Predicate::Fold {
            let (g_xp, g_pp) =
                (dot(&w, &germ.of_rates(self, &[mode, drift])?)?, dot(&w, &germ.of_rates(self, &[drift, drift])?)?);
            let crosses = crosses & self.sign(&g_xp.power(2)?.minus(&g_xx.times(&g_pp))?, Signs::POSITIVE)?;
            kind = match predicate {
                Predicate::Transcritical => Criterion::exactly(crosses & bends),
                Predicate::Backward | Predicate::Forward => {
                    let enters = self.enters_ranges(germ, member, states, k, [mode, drift])?;
                    let (enters, a) = (enters & self.sign(&g_pp, Signs::ZERO)? & stable_across, g_xx.times(&overlap));
                    let signs = if predicate == Predicate::Backward { Signs::POSITIVE } else { Signs::NEGATIVE };
                    let heading = Criterion {
                        holds: enters.clone() & self.sign(&a, signs)?,
                        fails: enters & self.sign(&a, -signs)?,
                    };
                    Criterion::all([Criterion::exactly(crosses & bends), heading])
                }
                _ => {
                    let second = solve(&bend, 0)?;
                    let mixed = dot(&w, &germ.of_rates(self, &[mode, (&second, false)])?)?.times(&3.into());
                    let g_xxx = dot(&w, &germ.of_rates(self, &[mode, mode, mode])?)?.plus(&mixed)?;
                    let signs = match predicate {
                        Predicate::Supercritical => Signs::NEGATIVE,
                        Predicate::Subcritical => Signs::POSITIVE,
                        _ => Signs::NONZERO,
                    };
                    let cubic = g_xxx.times(&overlap);
                    let cubic = Criterion {
                        holds: self.sign(&cubic, signs)?,
                        fails: self.sign(&cubic, !signs & Signs::NONZERO)?,
                    };
                    Criterion::all([Criterion::exactly(crosses & !&bends), cubic])
                }
            };
        }
        let valid = germ.valid.clone() & self.sign(&minor, Signs::NONZERO)? & alone;
        Ok(Criterion { holds: valid.clone() & kind.holds, fails: regular | (valid & kind.fails) })
    }

    /// That state k is absent, that the mode points into the ranges, and that the equilibrium stays on their edge.
    fn enters_ranges(
        &mut self,
        germ: &mut Germ,
        member: &Member,
        states: &[NodeId],
        k: usize,
        [mode, drift]: [Direction; 2],
    ) -> Attempt<Formula> {
        let (mode, drift) = (germ.derivative(self, states, &[mode])?, germ.derivative(self, states, &[drift])?);
        let (absent, mut all) = (germ.free[k], Vec::new());
        all.push(
            self.has_sign(&member.point[absent], Signs::ZERO, Mode::Surely)?
                & (self.study().states[absent].range()[0] == 0.0).into(),
        );
        for (index, state) in self.study().states.values().enumerate() {
            let inward =
                state.ends.iter().zip([Signs::POSITIVE, Signs::NEGATIVE]).filter(|(end, _)| end.float.is_finite());
            for (gap, (end, inward)) in self.gaps(&member.point[index], &state.ends)?.iter().zip(inward) {
                // A state that the mode leaves on its edge could bend outwards, unless its rate vanishes all over that edge.
                let is_held = self.compiled.counters().contains(&index)
                    || (end.float == 0.0 && self.compiled.system().per_capita[index].is_some());
                let inward = if is_held { inward | Signs::ZERO } else { inward };
                let stays = self.sign(&mode[index], inward)? & self.sign(&drift[index], Signs::ZERO)?;
                all.push(self.has_sign(gap, Signs::POSITIVE, Mode::Surely)? | stays);
            }
        }
        Ok(Formula::all(all))
    }
}
