//! How many equilibria satisfy a condition.
//!
//! The equations are solved for candidates. The count is that of the candidates that are solutions, plus an unknown
//! that is zero unless some solution is not listed. A proof must then refute that too.

use super::conditions::Mode;
use super::number::Number;
use super::{Frame, Translator};
use crate::algebra::exact::triangular::{Family, Problem};
use crate::algebra::exact::{Fraction, Polynomial, VariableSet, between, budget, matrix};
use crate::expr::{Interval, NodeId};
use crate::proof::checker::Facts;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, Method};
use crate::proof::signs::Signs;
use crate::proof::variables::Role;

#[derive(Clone)]
pub struct Candidate {
    coordinates: Vec<Fraction>,
    pub frame: Frame,
    /// Surely.
    pub is_solution: Formula,
}

#[derive(Clone)]
pub struct Listing {
    pub candidates: Vec<Candidate>,
    /// Its unknowns can be given values that satisfy it, unless the candidates that are solutions are all there are.
    incomplete: Formula,
    count: Option<Fraction>,
}

/// The roots of a family's polynomial.
#[derive(Default)]
struct Roots {
    /// Each with where it is one.
    values: Vec<(Formula, Fraction)>,
    /// Here the family's unknown has one of these values, if it is a root.
    covered: Vec<Formula>,
    /// Unless this can be satisfied.
    doubts: Vec<Formula>,
}

/// An open interval. An end that is missing is infinite.
type Cell = [Option<Fraction>; 2];

impl Translator<'_> {
    pub(super) fn count(&mut self, condition: NodeId) -> Attempt<Number> {
        let Listing { candidates, incomplete, count } = self.listing(Some(condition))?;
        if let Some(count) = count {
            return Ok(count.into());
        }
        let mut terms = Vec::new();
        for (index, candidate) in candidates.iter().enumerate() {
            let mut is_new = candidate.is_solution.clone();
            for earlier in &candidates[..index] {
                let gaps = candidate.coordinates.iter().zip(&earlier.coordinates).map(|(own, other)| own.minus(other));
                let differs = gaps.map(|gap| self.sign(&gap?, Signs::NONZERO)).collect::<Attempt<Vec<_>>>()?;
                // A coordinate that is zero in one, and that the other needs to be positive, tells them apart.
                let both = self.variables.closed(&(is_new.clone() & earlier.is_solution.clone()), |_| true);
                let differs = self.variables.simplified(&Formula::any(differs))?;
                if let Some(facts) = Facts::new(&both)? {
                    is_new = is_new & (differs.simplified(&mut |it| facts.sign(it))? | !&earlier.is_solution);
                }
            }
            terms.push(self.unknown_count(is_new.clone(), Signs::ZERO, !&is_new)?);
        }
        terms.push(self.unknown_count(incomplete, Signs::NONNEGATIVE, true.into())?);
        let count = Fraction::sum(terms)?;
        self.listings.entry(Some(condition)).and_modify(|listing| listing.count = Some(count.clone()));
        Ok(count.into())
    }

    /// A number that less 1 has these signs where `some` holds, or else is zero where `none` does.
    fn unknown_count(&mut self, some: Formula, signs: Signs, none: Formula) -> Attempt<Fraction> {
        if some.is(false) || none.is(false) {
            return Ok(i32::from(none.is(false)).into());
        }
        let variable = self.variables.add(None, Role::Unknown, Signs::NONNEGATIVE)?;
        let count = Fraction::variable(variable);
        let some = some & Formula::fraction(&count.minus(&1.into())?, signs);
        self.variables.add_axiom(variable, some | (none & Formula::fraction(&count, Signs::ZERO)));
        Ok(count)
    }

    pub(super) fn listing(&mut self, condition: Option<NodeId>) -> Attempt<Listing> {
        if let Some(listing) = self.listings.get(&condition) {
            return Ok(listing.clone());
        }
        self.require_autonomous()?;
        self.methods.insert(Method::Elimination);
        let coordinates = self.new_coordinates(Role::Unknown, |_| None)?;
        let coordinates = self.narrowed(coordinates, condition)?;
        let (frame, point) = self.on_level_set(&coordinates)?;
        let placed = self.is_placed(&point, condition, Mode::Maybe)?;
        let mut unlisted = self.is_equilibrium(&point, condition, Mode::Maybe)?;
        let (mut candidates, mut doubts) = (Vec::<Candidate>::new(), Vec::new());
        for family in self.families(&coordinates, frame, &placed)? {
            let value = |it: &Fraction| it.variables().only().map_or_else(Fraction::default, |it| family.value(it));
            let values: Vec<Fraction> = coordinates.iter().map(value).collect();
            let mut is_member = Formula::from(true);
            for (own, value) in coordinates.iter().zip(&values) {
                is_member =
                    is_member & self.variables.is_finite(value)? & self.sign(&own.minus(value)?, Signs::ZERO)?;
            }
            let mut points = vec![(Formula::from(true), values.clone())];
            if let Some((unknown, polynomial)) = &family.root {
                let roots = self.roots(&family, &placed)?;
                is_member = is_member & Formula::polynomial(polynomial, Signs::ZERO) & Formula::any(roots.covered);
                doubts.extend(roots.doubts);
                let at = |(guard, root): (Formula, Fraction)| {
                    Ok(self.at_root(&values, *unknown, &root)?.map(|(finite, point)| (guard & finite, point)))
                };
                points = roots.values.into_iter().map(at).filter_map(Result::transpose).collect::<Attempt<_>>()?;
            }
            unlisted = unlisted & !&self.variables.simplified(&is_member)?;
            for (mut guard, coordinates) in points {
                for value in &coordinates {
                    guard = guard & self.variables.is_finite(value)?;
                }
                let (frame, point) = self.on_level_set(&coordinates)?;
                let surely = self.is_equilibrium(&point, condition, Mode::Surely)?;
                let maybe = self.is_equilibrium(&point, condition, Mode::Maybe)?;
                doubts.extend((maybe != surely).then(|| guard.clone() & maybe & !&surely));
                let is_solution = self.variables.simplified(&(guard & surely))?;
                candidates.extend((!is_solution.is(false)).then_some(Candidate { coordinates, frame, is_solution }));
            }
        }
        let listing = Listing { candidates, incomplete: unlisted | Formula::any(doubts), count: None };
        self.listings.insert(condition, listing.clone());
        Ok(listing)
    }

    /// Those that are single points or roots of one polynomial. It does no harm if some are missing.
    fn families(&mut self, coordinates: &[Fraction], frame: Frame, placed: &Formula) -> Attempt<Vec<Family>> {
        let rates = self.field()?.rates;
        let rates = self.numbers(&rates, frame)?;
        let own: VariableSet = coordinates.iter().map(Fraction::variables).collect();
        let inner =
            self.variables.depending_on(own) & self.variables.closure(rates.iter().map(Number::variables).collect());
        let Some(facts) = Facts::new(&self.variables.closed(placed, |_| false))? else { return Ok(Vec::new()) };
        let is_nonzero = |factor: &Polynomial| {
            let both = facts.sign(factor).and_then(|known| Ok(known & self.variables.sign_of(factor)?));
            both.is_ok_and(|signs| !signs.meets(Signs::ZERO))
        };
        let (problem, mut found) = (Problem { unknowns: own | inner, is_nonzero: &is_nonzero }, Vec::new());
        for (_, values) in Number::joint_cases(&rates)? {
            let mut equations = values.iter().map(|rate| rate.numerator().expand()).collect::<Result<Vec<_>, _>>()?;
            for variable in inner.iter() {
                if let Role::Root(degree, radicand) = &self.variables.all[variable].role {
                    equations.push(Polynomial::variable(variable).power(*degree)?.minus(radicand));
                }
            }
            for family in budget::within(budget::left() / 3, || problem.solve(&equations)).unwrap_or_default() {
                let used = own
                    .iter()
                    .map(|it| family.value(it).variables())
                    .chain(family.root.iter().map(|it| it.1.variables()));
                if !used.collect::<VariableSet>().meets(family.free(own | inner)) && !found.contains(&family) {
                    found.push(family);
                }
            }
        }
        Ok(found)
    }

    /// A family's point at one root, and where its divisors are not zero.
    fn at_root(
        &self,
        values: &[Fraction],
        unknown: usize,
        root: &Fraction,
    ) -> Attempt<Option<(Formula, Vec<Fraction>)>> {
        let put = |value: &Fraction| match value.substituted(unknown, root)? {
            Some(new) => self.variables.reduced(&new),
            None => Ok(None),
        };
        let (mut finite, mut point) = (Formula::from(true), Vec::new());
        for value in values {
            let (Some(own), Some(divisor)) = (put(value)?, put(&(&value.denominator().expand()?).into())?) else {
                return Ok(None);
            };
            finite = finite & self.variables.guard(&divisor, Signs::NONZERO)?;
            point.push(own);
        }
        Ok(Some((finite, point)))
    }

    fn roots(&mut self, family: &Family, placed: &Formula) -> Attempt<Roots> {
        let (unknown, polynomial) = family.root.as_ref().expect("this family has a root");
        let coefficients = polynomial
            .coefficients(*unknown)
            .iter()
            .map(|it| Fraction::from(it).factored())
            .collect::<Result<Vec<_>, _>>()?;
        self.has_used_formulas |= coefficients.len() == 3;
        let mut roots = Roots::default();
        if let ([c, b, a], true) = (&coefficients[..], self.uses_formulas) {
            let discriminant = b.power(2)?.minus(&a.times(c).times(&4.into()))?;
            let discriminant = self.value(&discriminant)?;
            let surd = self.combined(&[discriminant], |it, value| it.root(&value[0], 2))?;
            let is_quadratic = self.variables.guard(a, Signs::NONZERO)?;
            for (guard, surd_value) in &surd.cases {
                for signed in [surd_value.clone(), surd_value.negated()] {
                    let value = signed.minus(b)?.over(&a.times(&2.into()))?;
                    roots.values.push((is_quadratic.clone() & guard.clone() & surd.is_known(), value));
                }
            }
            roots.covered.push(is_quadratic.clone());
            if !is_quadratic.is(true) && !b.is_zero() {
                let is_linear = !&is_quadratic & self.variables.guard(b, Signs::NONZERO)?;
                roots.values.push((is_linear.clone(), c.negated().over(b)?));
                roots.covered.push(is_linear);
            }
            return Ok(roots);
        }
        for cell in self.cells(family, placed)? {
            self.root_in_cell(*unknown, &coefficients, &cell, &mut roots)?;
        }
        Ok(roots)
    }

    /// A change of sign gives a root. It is the only one if the polynomial crosses zero the same way at each.
    fn root_in_cell(&mut self, unknown: usize, polynomial: &[Fraction], cell: &Cell, roots: &mut Roots) -> Attempt<()> {
        let leading = &polynomial[polynomial.len() - 1];
        let at_infinity =
            [if polynomial.len().is_multiple_of(2) { leading.negated() } else { leading.clone() }, leading.clone()];
        let (mut ends, mut is_cell) = (Vec::new(), Formula::from(true));
        for (end, at_infinity) in cell.iter().zip(at_infinity) {
            ends.push(end.as_ref().map_or(Ok(at_infinity), |end| matrix::value_at(polynomial, end))?);
            is_cell = is_cell & end.as_ref().map_or(Ok(true.into()), |end| self.variables.is_finite(end))?;
        }
        if let [Some(lo), Some(hi)] = cell {
            is_cell = is_cell & self.sign(&hi.minus(lo)?, Signs::POSITIVE)?;
        }
        let used: VariableSet = polynomial.iter().chain(cell.iter().flatten()).map(Fraction::variables).collect();
        is_cell = is_cell & self.variables.are_real(used);
        let changes = is_cell.clone() & self.sign(&ends[0].times(&ends[1]), Signs::NEGATIVE)?;
        let changes = self.variables.simplified(&changes)?;
        let holds = |it: &Self, value: &Fraction| {
            let sides = cell.iter().zip([Signs::POSITIVE, Signs::NEGATIVE]);
            let within = sides.filter_map(|(end, signs)| end.as_ref().map(|end| it.sign(&value.minus(end)?, signs)));
            Attempt::Ok(is_cell.clone() & Formula::all(within.collect::<Attempt<Vec<_>>>()?))
        };
        // Any variable of either sign would do, but one that is known to be positive makes the algebra shorter.
        let is_positive =
            cell[0].as_ref().and_then(Fraction::as_rational).is_some_and(|lo| lo.sign() == dashu_int::Sign::Positive);
        let signs = if is_positive { Signs::POSITIVE } else { Signs::ANY };
        let [root, other] =
            [self.variables.add(None, Role::Unknown, signs)?, self.variables.add(None, Role::Unknown, signs)?];
        let is_root = |it: &Self, variable: usize| {
            let value = Fraction::variable(variable);
            Attempt::Ok(holds(it, &value)? & it.sign(&matrix::value_at(polynomial, &value)?, Signs::ZERO)?)
        };
        let axiom = self.variables.simplified(&(!&changes | is_root(self, root)?))?;
        self.variables.add_axiom(root, axiom);
        let slope = matrix::value_at(polynomial, &Fraction::variable(other))?.derivative(other)?;
        let crosses = changes.clone() & self.sign(&slope.times(&ends[1]), Signs::POSITIVE)?;
        roots.doubts.push(self.variables.simplified(&(is_root(self, other)? & !&crosses))?);
        roots.covered.push(holds(self, &Fraction::variable(unknown))?);
        roots.values.push((changes, Fraction::variable(root)));
        Ok(())
    }

    /// Intervals that each hold at most one root, and together all that matter, as far as the sample shows.
    fn cells(&mut self, family: &Family, placed: &Formula) -> Attempt<Vec<Cell>> {
        let (unknown, polynomial) = family.root.as_ref().expect("this family has a root");
        let (sample, own) = (self.completed_sample(), VariableSet::of(*unknown));
        let mut ends: Vec<Fraction> = vec![Fraction::default()];
        if (polynomial.variables() - own).is_within(self.variables.constants()) {
            let point: Vec<Interval> = sample.iter().map(|&x| Interval::point(x)).collect();
            let roots = polynomial.roots(*unknown, &point);
            for pair in roots.windows(2).filter(|pair| pair[0].estimate * pair[1].estimate > 0.0) {
                ends.push(between(pair[0].estimate, pair[1].estimate).into());
            }
        } else {
            for (factor, _) in family.values.iter().flat_map(|(_, value)| value.factors()) {
                if let Some([constant, slope]) = factor.linear(*unknown).filter(|_| factor.degree(*unknown) == 1) {
                    ends.push(Fraction::from(&constant.negated()).factored()?.over(&(&slope).into())?);
                }
            }
        }
        ends.retain(|end| end.estimate(&sample).is_finite());
        ends.sort_by(|a, b| a.estimate(&sample).total_cmp(&b.estimate(&sample)));
        ends.dedup();
        let ends: Vec<Option<Fraction>> = [None].into_iter().chain(ends.into_iter().map(Some)).chain([None]).collect();
        let is_numeric = (polynomial.variables() - own).is_within(self.variables.constants());
        let sign = |x: f64| Signs::of_interval(Interval::point(x));
        let fits = |value: f64| {
            let mut point = sample.clone();
            point[*unknown] = value;
            let mut fits = sign(value).meets(self.variables.all[*unknown].signs);
            for (variable, value) in family.values.iter().filter(|_| !is_numeric) {
                point[*variable] = value.estimate(&point);
                fits &= sign(point[*variable]).meets(self.variables.all[*variable].signs);
            }
            let there = placed.simplified(&mut |factor| Ok(sign(factor.margin(&point))));
            fits && (is_numeric || there.is_ok_and(|it| it.is(true)))
        };
        let matters = |cell: &&[Option<Fraction>]| {
            let ends = [&cell[0], &cell[1]].map(|end| end.as_ref().map(|end| end.estimate(&sample)));
            let inside = |step: f64| match ends {
                [Some(lo), Some(hi)] => (lo + hi * step) / (1.0 + step),
                [Some(lo), None] => lo + step * lo.abs().max(1.0),
                [None, hi] => hi.unwrap_or_default() - step * hi.unwrap_or_default().abs().max(1.0),
            };
            (-8..=8).map(|power| inside(libm::scalbn(1.0, 2 * power))).any(fits)
        };
        Ok(ends.windows(2).filter(matters).map(|cell| [cell[0].clone(), cell[1].clone()]).collect())
    }
}
