//! Rules that keep an orbit, and its limit set, off the edges of the region.

use super::knowledge::{Orbits, Target, substituted};
use crate::algebra::exact::{Fraction, VariableSet};
use crate::numeric::linear::irreducible_blocks;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Argument, Attempt, Method};
use crate::proof::signs::Signs;
use crate::proof::translate::{Number, is_stable};

/// Groups are looked for among so many states.
const MAX_GROUPED: usize = 8;

impl Orbits<'_, '_> {
    /// Whether a flat gap cannot stay at zero along an orbit with a point where `somewhere` holds. Whatever would feed
    /// it must be zero too, which may be concluded with the help of what is `known` for part of that time.
    fn is_fed(&mut self, gap: &Fraction, known: &Formula, somewhere: &Formula) -> Attempt<bool> {
        let about = format!("{} does not stay at zero", self.text(gap).unwrap_or("a gap".into()));
        let mut others = self.flow.gaps.clone();
        others.retain(|other| self.flow.has_degree(&self.prover.translator, other, 1));
        let (mut absent, mut next, mark) =
            (self.region(), others.contains(gap).then(|| gap.clone()), self.prover.mark());
        while let Some(zero) = next.take() {
            others.retain(|other| *other != zero);
            absent = absent & self.sign(&zero, Signs::ZERO)? & self.may_move(&zero, Signs::ZERO)?;
            if self.prover.excludes(&about, absent.clone() & somewhere.clone())? {
                return Ok(true);
            }
            for other in &others {
                if self.prover.excludes(&about, absent.clone() & known.clone() & self.sign(other, Signs::POSITIVE)?)? {
                    next = Some(other.clone());
                    break;
                }
            }
        }
        self.prover.undo(mark);
        Ok(false)
    }

    /// Whether a flat gap is positive from some time on. One that is positive stays so, and any other is zero from the
    /// start.
    pub fn is_positive(&mut self, gap: &Fraction) -> Attempt<bool> {
        if let Some(&known) = self.positive.get(gap) {
            return Ok(known);
        }
        let starts = self.starts.clone();
        let mut is_positive = self.is_fed(gap, &true.into(), &starts)?;
        self.positive.insert(gap.clone(), is_positive);
        if !is_positive {
            // A product such as S·I feeds a state only once S is known to be positive.
            let mut later = Formula::from(true);
            for other in self.flow.gaps.clone() {
                later =
                    later & if self.is_positive(&other)? { self.sign(&other, Signs::POSITIVE)? } else { true.into() };
            }
            is_positive = !later.is(true) && self.is_fed(gap, &later, &starts)?;
            self.positive.insert(gap.clone(), is_positive);
        }
        Ok(is_positive)
    }

    /// A gap that is zero at a point of the limit set was zero at all earlier times, at points of that set.
    fn is_fed_on_limit_set(&mut self, gap: &Fraction) -> Attempt<bool> {
        let facts = self.on_limit_set();
        let is_fed = self.is_fed(gap, &facts, &facts)?;
        self.limit.facts = facts & if is_fed { self.sign(gap, Signs::POSITIVE)? } else { true.into() };
        Ok(is_fed)
    }

    /// Whether a gap that is positive along the orbit stays away from zero.
    ///
    /// Its speed over itself must be positive where it vanishes on the limit set. If that part of the set lies on a
    /// line, its equilibria are enough, since they carry all its invariant measures (Hutson 1984).
    pub fn persist(&mut self, gap: &Fraction) -> Attempt<bool> {
        if self.confine(gap, Signs::POSITIVE)? || self.is_fed_on_limit_set(gap)? {
            return Ok(true);
        }
        let speed = self.flow.speed(&mut self.prover.translator, gap)?;
        let (is_plain, speed) = Number::on_one_case(&[speed], &true.into())?;
        let growth = speed[0].factored()?.over(gap)?;
        let variables = &self.prover.translator.variables;
        let (moving, is_continuous) = (self.moving(), variables.is_finite(&growth)?);
        if is_plain.variables().meets(moving) && !self.is_open_condition(&is_plain) || !self.is_positive(gap)? {
            return Ok(false);
        }
        let mut edge = self.sign(gap, Signs::ZERO)?;
        if !self.excludes_on_limit_set("a growth rate is continuous", edge.clone() & !&(is_plain & is_continuous))? {
            return Ok(false);
        }
        let acting = self.upstream(self.used_by(gap.variables()));
        if acting.len() <= 2 && self.has_slope(gap, acting)? {
            for variable in acting.iter() {
                edge = edge & self.may_move(&Fraction::variable(variable), Signs::ZERO)?;
            }
        }
        if !self.excludes_on_limit_set("what is rare grows", edge & self.sign(&growth, Signs::NONPOSITIVE)?)? {
            return Ok(false);
        }
        self.limit.facts = self.on_limit_set() & self.sign(gap, Signs::POSITIVE)?;
        if let Some(number) = self.text(gap) {
            self.note(Method::Comparison, Argument::Persistent { numbers: vec![number] });
        }
        Ok(true)
    }

    /// Whether what holds at a point holds near it too.
    fn is_open_condition(&self, formula: &Formula) -> bool {
        let mut is_open = true;
        formula.visit(&mut |product, signs| {
            is_open &= !signs.meets(Signs::ZERO) || !product.factors().any(|it| it.variables().meets(self.moving()));
        });
        is_open
    }

    /// Whether the sum of some states, which can all stay at zero, keeps away from zero.
    ///
    /// The part of the limit set where they vanish is invariant, and `narrow` must show that it is the target alone. If
    /// their Jacobian there is irreducible, not negative off its diagonal, and unstable, then their sum weighted by its
    /// left Perron vector grows wherever it is small.
    pub fn persist_together(
        &mut self,
        group: VariableSet,
        target: &Target,
        narrow: impl FnOnce(&mut Self) -> Attempt<()>,
    ) -> Attempt<bool> {
        let states: Vec<Fraction> = group.iter().map(Fraction::variable).collect();
        let (sum, whole) = (Fraction::sum(states.clone())?, self.limit.clone());
        let face = Formula::all(states.iter().map(|it| self.sign(it, Signs::ZERO)).collect::<Attempt<Vec<_>>>()?);
        let mut is_present = false;
        for state in &states {
            let moves = self.region() & face.clone() & self.may_move(state, Signs::NONZERO)?;
            if !self.flow.gaps.contains(state) || !self.prover.excludes("absent states stay absent", moves)? {
                return Ok(false);
            }
            is_present = is_present || self.is_positive(state)?;
        }
        group.iter().try_for_each(|variable| self.settle(variable, &Fraction::default()))?;
        narrow(self)?;
        let acting = self
            .flow
            .coordinates
            .iter()
            .filter(|it| group.contains(it.variable))
            .map(|it| self.used_by(it.rate.variables()));
        let is_settled =
            acting.collect::<VariableSet>().iter().all(|it| self.limit.settled.get(&it) == Some(&target[&it]));
        self.limit = whole;
        if !is_present || !is_settled {
            return Ok(false);
        }
        let values: Vec<Fraction> = self.flow.coordinates.iter().map(|it| target[&it.variable].clone()).collect();
        let (frame, _) = self.flow.at(&mut self.prover.translator, &values)?;
        let (mut is_repelling, jacobian) = self.jacobian(group, frame)?;
        for (i, row) in jacobian.0.iter().enumerate() {
            for entry in row.iter().enumerate().filter(|(j, entry)| i != *j && !entry.is_zero()) {
                is_repelling = is_repelling & self.sign(entry.1, Signs::POSITIVE)?;
            }
        }
        is_repelling = is_repelling & is_stable(&self.prover.translator, &jacobian.charpoly()?)?.fails;
        let is_irreducible = irreducible_blocks(group.len(), |i, j| !jacobian.0[i][j].is_zero()).len() == 1;
        if !is_irreducible || !self.prover.excludes("what is rare grows", !&is_repelling)? {
            return Ok(false);
        }
        self.limit.facts = self.on_limit_set() & self.sign(&sum, Signs::POSITIVE)?;
        if let Some(sum) = self.text(&sum) {
            self.note(
                Method::Comparison,
                if group.len() > 1 { Argument::Invades { sum } } else { Argument::Persistent { numbers: vec![sum] } },
            );
        }
        Ok(true)
    }

    /// The smallest groups of unsettled states whose rates all vanish with them.
    pub fn groups(&mut self) -> Attempt<Vec<VariableSet>> {
        let states: Vec<usize> = self.unsettled().iter().take(MAX_GROUPED).collect();
        let rates = states.iter().map(|&it| self.speed_of(&[(it, 1.into())].into())).collect::<Attempt<Vec<_>>>()?;
        let mut subsets: Vec<usize> = (1..1 << states.len()).collect();
        subsets.sort_by_key(|bits| bits.count_ones());
        let mut found: Vec<VariableSet> = Vec::new();
        for bits in subsets {
            let members = || (0..states.len()).filter(move |i| bits >> i & 1 == 1);
            let group: VariableSet = members().map(|i| states[i]).collect();
            let zero = group.iter().map(|it| (it, Fraction::default())).collect();
            if !found.iter().any(|it| it.is_within(group))
                && members().all(|i| substituted(&rates[i], &zero).is_ok_and(|it| it.is_zero()))
            {
                found.push(group);
            }
        }
        Ok(found)
    }
}
