//! Predicates that the Jacobian at an equilibrium decides.

use super::conditions::{Criterion, Mode};
use super::equilibria::Member;
use super::field::Regularity;
use super::number::Number;
use super::spectrum::{is_hyperbolic, is_real, is_stable, mirrored};
use super::{Frame, Translator};
use crate::algebra::exact::Fraction;
use crate::algebra::exact::matrix::{self, Coefficients, Matrix};
use crate::evaluate::program::PredicateCall;
use crate::expr::NodeId;
use crate::expr::predicate::Predicate;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Block, Method};
use crate::proof::signs::Signs;
use crate::proof::text;
use crate::proof::variables::Role;

/// The Jacobian on one side of each switch.
pub struct Site {
    pub guard: Formula,
    pub jacobian: Matrix,
    /// The characteristic polynomials of its diagonal blocks.
    pub blocks: Vec<Coefficients>,
}

impl Translator<'_> {
    pub(super) fn at_equilibrium(
        &mut self,
        call: &PredicateCall,
        name: usize,
        frame: Frame,
        truth: bool,
        mode: Mode,
    ) -> Attempt<Formula> {
        self.require_autonomous()?;
        let mut member = self.member(name)?;
        if mode == Mode::Maybe && call.numbers.is_empty() && call.parameters.is_empty() {
            member = self.without_formula(name, &member)?.unwrap_or(member);
        }
        let is_whole = call.predicate == Predicate::Eigenvalue;
        let varied = call.parameters.first().map(|&index| self.program().layout.parameter(index));
        let (mut regular, sites) = self.sites(&member, is_whole)?;
        regular = regular & self.is_regular(member.frame, varied.map_or(Regularity::Smooth, Regularity::SmoothIn))?;
        // The sum of some shares is conserved only where it is 1.
        if !is_whole && !self.compiled.system().shares.is_empty() {
            regular = regular & self.is_on_level_set(&member)?;
        }
        let numbers = self.numbers(&call.numbers.iter().map(|number| number.0).collect::<Vec<_>>(), frame)?;
        let (arguments, mut cases) = (Number::joint_cases(&numbers)?, Vec::new());
        for (site, (guard, values)) in sites.iter().flat_map(|site| std::iter::repeat(site).zip(arguments.clone())) {
            let criterion = match (call.predicate, varied) {
                (Predicate::Eigenvalue, _) => self.has_eigenvalue(site, call, &values)?,
                (_, Some(varied)) => self.bifurcates(call.predicate, &member, site, varied)?,
                (predicate, None) => {
                    self.has_type(predicate, call.regions.is_empty() && self.setting.states.is_empty(), name, site)?
                }
            };
            cases.push(site.guard.clone() & guard & criterion.formula(truth, mode));
        }
        let holds = Formula::any(cases) & Formula::all(numbers.iter().map(Number::is_known));
        Ok(member.premise(mode)
            & match mode {
                Mode::Maybe => !&regular | holds | Formula::any(numbers.iter().map(|number| number.open.clone())),
                Mode::Surely => regular & holds,
            })
    }

    /// The rates of the free states, in terms of them and of the variables that stand for the totals.
    pub fn reduced_rates(&mut self) -> Attempt<Vec<NodeId>> {
        let field = self.field()?;
        let rates: Vec<NodeId> = field.free.iter().map(|&state| field.rates[state]).collect();
        Ok(self.graph.substitute(&rates, &|variable| field.states.get(variable).copied()))
    }

    /// An equilibrium's frame, in which the totals have the values that they have there.
    pub(super) fn with_own_totals(&mut self, member: &Member) -> Attempt<Frame> {
        let (totals, layout) = (self.field()?.totals, self.program().layout);
        let values = self.numbers(&totals.iter().map(|[own, _]| *own).collect::<Vec<_>>(), member.frame)?;
        Ok(self.binding(member.frame, (layout.total(0)..).zip(values)))
    }

    /// Where the Jacobian is known, and its cases. Unless it `is_whole`, it is that within the level set.
    fn sites(&mut self, member: &Member, is_whole: bool) -> Attempt<(Formula, Vec<Site>)> {
        let (field, frame) = (self.field()?, self.with_own_totals(member)?);
        let (rates, states) = match is_whole {
            true => (field.rates.clone(), (0..field.rates.len()).collect()),
            false => (self.reduced_rates()?, field.free),
        };
        let entries = self.graph.jacobian(&rates, states);
        let (entries, mut sites) = (self.numbers(&entries, frame)?, Vec::new());
        for (guard, values) in Number::joint_cases(&entries)? {
            let jacobian = Matrix::from_rows(&values);
            let blocks = jacobian.blocks().iter().map(Matrix::charpoly).collect::<Result<_, _>>()?;
            sites.push(Site { guard, jacobian, blocks });
        }
        let is_known = Formula::all(entries.iter().map(Number::is_known));
        Ok((is_known & (!rates.is_empty()).into(), sites))
    }

    /// That an equilibrium's level set has room in the ranges for the starts that would leave it.
    fn has_room(&mut self, member: &Member) -> Attempt<Formula> {
        let (field, counters) = (self.field()?, self.compiled.counters());
        let mut here =
            vec![field.free.iter().map(|&state| self.study().states[state].range()).all(|[lo, hi]| lo < hi).into()];
        for state in (0..field.rates.len()).filter(|it| !field.free.contains(it) && !counters.contains(it)) {
            here.push(self.is_within(
                &member.point[state],
                &self.study().states[state].ends,
                Signs::POSITIVE,
                Mode::Surely,
            )?);
        }
        Ok(Formula::all(here) | (self.is_on_level_set(member)? & self.starts_inside()?))
    }

    pub fn is_on_level_set(&mut self, member: &Member) -> Attempt<Formula> {
        let mut all = Vec::new();
        for [own, at_first] in self.field()?.totals {
            let (own, at_first) = (self.number(own, member.frame)?, self.number(at_first, Frame::default())?);
            let gap = self.difference(own, at_first)?;
            all.push(self.has_sign(&gap, Signs::ZERO, Mode::Surely)?);
        }
        Ok(Formula::all(all))
    }

    fn has_type(
        &mut self,
        predicate: Predicate,
        is_of_all_starts: bool,
        name: usize,
        site: &Site,
    ) -> Attempt<Criterion> {
        let each = |test: &dyn Fn(&Coefficients) -> Attempt<Criterion>| {
            site.blocks.iter().map(test).collect::<Attempt<Vec<_>>>().map(Criterion::all)
        };
        let stable = each(&|block| is_stable(self, block))?;
        let criterion = if let Predicate::Saddle | Predicate::Node | Predicate::Focus = predicate {
            let source = each(&|block| is_stable(self, &mirrored(block)))?;
            let one_sided = Criterion::exactly(stable.holds | source.holds);
            match predicate {
                Predicate::Saddle => Criterion::all([each(&|block| is_hyperbolic(self, block))?, one_sided.negated()]),
                Predicate::Node => Criterion::all([one_sided, each(&|block| is_real(self, block))?]),
                _ => Criterion::all([one_sided, each(&|block| is_real(self, block))?.negated()]),
            }
        } else {
            let member = self.member(name)?;
            let stable = Criterion { fails: stable.fails & self.has_room(&member)?, ..stable };
            match predicate {
                Predicate::Stable => stable,
                Predicate::Unstable => stable.negated(),
                Predicate::Neutral => Criterion::only_if(stable.holds | stable.fails).negated(),
                // What tends to an equilibrium with an unstable direction is a meagre set, if orbits are unique.
                Predicate::Attracts if is_of_all_starts && self.has_unique_orbits()? => {
                    Criterion::only_if(stable.fails).negated()
                }
                _ => return Ok(Criterion::only_if(false.into())),
            }
        };
        self.methods.insert(Method::RouthHurwitz);
        if site.guard.is(true) {
            self.note_spectrum(name, site)?;
        }
        Ok(criterion)
    }

    /// Whether the field is plainly Lipschitz all over the ranges.
    fn has_unique_orbits(&mut self) -> Attempt<bool> {
        let coordinates = self.new_coordinates(Role::Coordinate, |_| None)?;
        let (frame, _) = self.on_level_set(&coordinates)?;
        Ok(self.is_regular(frame, Regularity::Lipschitz).is_ok_and(|regular| regular.is(true)))
    }

    fn note_spectrum(&mut self, name: usize, site: &Site) -> Attempt<()> {
        let short = |value: Fraction| {
            let value = self.variables.reduced(&value)?.filter(|it| it.size() < text::MAX_PRINTED);
            Attempt::Ok(text::short(
                value.map(|it| it.factored()).transpose()?.and_then(|it| text::fraction(&self.variables, &it)),
            ))
        };
        let block = |polynomial: &Coefficients| {
            Ok(match &polynomial[..] {
                [constant, _] => Block::Single { eigenvalue: short(constant.negated())? },
                [c, b, _] => Block::Pair { trace: short(b.negated())?, determinant: short(c.clone())? },
                _ => Block::Larger {
                    size: polynomial.len() - 1,
                    hurwitz: short(matrix::hurwitz(polynomial, polynomial.len() - 2)?)?,
                },
            })
        };
        let equilibrium = self.study().equilibria.keys()[name].clone();
        if !self
            .argument
            .iter()
            .any(|step| matches!(step, Argument::Spectrum { equilibrium: it, .. } if *it == equilibrium))
        {
            let blocks = site.blocks.iter().map(block).collect::<Attempt<_>>()?;
            self.argument.push(Argument::Spectrum { equilibrium, blocks });
        }
        Ok(())
    }

    fn has_eigenvalue(&mut self, site: &Site, call: &PredicateCall, parts: &[Fraction]) -> Attempt<Criterion> {
        self.methods.insert(Method::Eigenvalues);
        let unit = |index: usize| call.numbers.get(index).and_then(|it| self.graph.rational(it.1?)).map(Fraction::from);
        let (re, im, units) = (&parts[0], parts.get(1).cloned().unwrap_or_default(), [unit(0), unit(1)]);
        let mut blocks = Vec::new();
        for polynomial in &site.blocks {
            // Horner's rule in complex numbers.
            let (mut x, mut y) = (Fraction::default(), Fraction::default());
            for size in polynomial.iter().rev() {
                (x, y) = (
                    Fraction::sum([x.times(re), y.times(&im).negated(), size.clone()])?,
                    x.times(&im).plus(&y.times(re))?,
                );
            }
            let is_root = self.sign(&x, Signs::ZERO)? & self.sign(&y, Signs::ZERO)?;
            blocks.push(match &units {
                [None, None] => Criterion::exactly(is_root),
                _ => Criterion::only_if(is_root | self.has_root_near(polynomial, [re, &im], &units)?),
            });
        }
        Ok(Criterion::any(blocks))
    }

    /// A part without a unit must be exact.
    fn has_root_near(
        &mut self,
        polynomial: &[Fraction],
        [re, im]: [&Fraction; 2],
        units: &[Option<Fraction>; 2],
    ) -> Attempt<Formula> {
        let changes_sign = |it: &Self, centre: &Fraction, unit: &Fraction| {
            let [lo, hi] = [centre.minus(unit)?, centre.plus(unit)?].map(|end| matrix::value_at(polynomial, &end));
            it.sign(&lo?.times(&hi?), Signs::NEGATIVE)
        };
        if im.is_zero() {
            return units[0].as_ref().map_or(Ok(false.into()), |unit| changes_sign(self, re, unit));
        }
        // The sum and the product of a pair of roots, and where they are known.
        let (sum, product, is_known) = match (polynomial, &units[0]) {
            ([c, b, _], _) => (b.negated(), c.clone(), true.into()),
            ([_, c, b, _], Some(unit)) => {
                let (centre, width) = (b.negated().minus(&re.times(&2.into()))?, unit.times(&2.into()));
                let variable = self.variables.add(None, Role::Unknown, Signs::ANY)?;
                let (third, is_there) = (Fraction::variable(variable), changes_sign(self, &centre, &width)?);
                let is_root = self.sign(&matrix::value_at(polynomial, &third)?, Signs::ZERO)?;
                let is_root = is_root & self.is_near(&third.minus(&centre)?, &width)?;
                // Where a coefficient is undefined, so is the predicate.
                let finite = polynomial.iter().map(|it| self.variables.is_finite(it)).collect::<Result<Vec<_>, _>>()?;
                let real = self.variables.are_real(polynomial.iter().map(Fraction::variables).collect());
                let is_there = is_there & Formula::all(finite) & real;
                self.variables.add_axiom(variable, !&is_there | is_root);
                let rest = b.plus(&third)?;
                (rest.negated(), c.plus(&third.times(&rest))?, is_there)
            }
            _ => return Ok(false.into()),
        };
        let own = sum.over(&2.into())?;
        let (gap, square) = (own.minus(re)?, product.minus(&own.power(2)?)?);
        let real = units[0].as_ref().map_or_else(|| self.sign(&gap, Signs::ZERO), |unit| self.is_near(&gap, unit))?;
        let imaginary = match &units[1] {
            None => self.sign(&square.minus(&im.power(2)?)?, Signs::ZERO)?,
            // A literal is at least one unit from zero, so the square lies between those of the ends.
            Some(unit) => {
                let [lo, hi] = [im.minus(unit)?, im.plus(unit)?].map(|end| square.minus(&end.power(2)?));
                self.sign(&lo?.times(&hi?), Signs::NEGATIVE)?
            }
        };
        Ok(is_known & real & imaginary)
    }
}
