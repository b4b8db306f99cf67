//! The equations on a closed region that no orbit leaves, and in which orbits are unique.

use crate::algebra::exact::{Fraction, Polynomial, VariableSet};
use crate::expr::ast::Relation;
use crate::expr::{Binary, Node, NodeId};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, unsupported};
use crate::proof::prover::Prover;
use crate::proof::signs::Signs;
use crate::proof::text;
use crate::proof::translate::{Frame, Mode, Number, Regularity, Translator, signs_of};
use crate::proof::variables::Role;

#[derive(Clone)]
pub struct Coordinate {
    /// Its position among the study's states.
    pub state: usize,
    pub variable: usize,
    /// Its equation, in all the states.
    pub node: NodeId,
    /// As the equation has it, and with its limit where that is 0/0.
    pub written: Number,
    pub rate: Number,
}

#[derive(Clone)]
pub struct Flow {
    /// The states that no total determines, and that are not held at zero.
    pub coordinates: Vec<Coordinate>,
    /// All the states.
    pub point: Vec<Fraction>,
    pub frame: Frame,
    /// Any time from 0 on. It is not the claim's free `t`, of which the hypothesis may say more.
    time: Fraction,
    /// The region is where none of these is negative.
    pub gaps: Vec<Fraction>,
}

impl Flow {
    /// On the states' ranges. Nothing is proved of it yet. The counters are left out unless they are `running`.
    pub fn new(prover: &mut Prover, running: bool) -> Attempt<Self> {
        let translator = &mut prover.translator;
        let (field, study) = (translator.field()?, translator.study());
        let counters = translator.compiled.counters().iter().filter(|_| running);
        let mut coordinates = Vec::new();
        for &state in field.free.iter().chain(counters) {
            let (name, own) = study.states.get_index(state).expect("it is a state");
            let variable = translator.variables.add(Some(name.clone()), Role::State(state), signs_of(own.range()))?;
            let (node, rate) = (field.running[state], Number::undefined());
            coordinates.push(Coordinate { state, variable, node, written: rate.clone(), rate });
        }
        let time =
            Fraction::variable(translator.variables.add(Some("t".into()), Role::Coordinate, Signs::NONNEGATIVE)?);
        let held = translator.compiled.counters().iter().copied().filter(|_| !running).collect::<Vec<_>>();
        let mut flow = Self::of(prover, coordinates, time)?;
        for (_, (value, state)) in
            flow.point.clone().into_iter().zip(study.states.values()).enumerate().filter(|(it, _)| !held.contains(it))
        {
            let gaps = prover.translator.gaps(&value.into(), &state.ends)?;
            flow.add_gaps(gaps.into_iter().flat_map(|gap| gap.cases).map(|(_, gap)| gap));
        }
        Ok(flow)
    }

    /// A free state that is not among the coordinates is zero.
    fn of(prover: &mut Prover, coordinates: Vec<Coordinate>, time: Fraction) -> Attempt<Self> {
        let mut flow = Self { coordinates, time, point: Vec::new(), frame: Frame::default(), gaps: Vec::new() };
        let own: Vec<Fraction> = flow.coordinates.iter().map(|it| Fraction::variable(it.variable)).collect();
        let (frame, point) = flow.at(&mut prover.translator, &own)?;
        let (is_plain, point) = Number::on_one_case(&point, &true.into())?;
        prover.exclude("the conserved totals have one formula", !&is_plain)?;
        for coordinate in &mut flow.coordinates {
            coordinate.written = prover.translator.number(coordinate.node, frame)?;
            coordinate.rate = coordinate.written.clone();
        }
        Ok(Self { point, frame, ..flow })
    }

    /// The frame and all the states, where the coordinates have these values.
    pub fn at(&self, translator: &mut Translator, values: &[Fraction]) -> Attempt<(Frame, Vec<Number>)> {
        let value = |state: &usize| Some(values[self.coordinates.iter().position(|it| it.state == *state)?].clone());
        let free: Vec<Fraction> =
            translator.field()?.free.iter().map(|state| value(state).unwrap_or_default()).collect();
        let (frame, mut point) = translator.on_level_set(&free)?;
        self.coordinates.iter().zip(values).for_each(|(it, value)| point[it.state] = value.clone().into());
        Ok((translator.binding(frame, point.iter().cloned().chain([self.time.clone().into()]).enumerate()), point))
    }

    pub fn add_gaps(&mut self, gaps: impl IntoIterator<Item = Fraction>) {
        for gap in gaps {
            let is_plain = gap.as_rational().is_some_and(|value| value.sign() == dashu_int::Sign::Positive);
            if !is_plain && !self.gaps.contains(&gap) {
                self.gaps.push(gap);
            }
        }
    }

    pub fn variables(&self) -> VariableSet {
        self.coordinates.iter().map(|it| it.variable).collect()
    }

    /// Where each gap has one of these signs.
    pub fn region(&self, translator: &Translator, signs: Signs) -> Formula {
        Formula::all(self.gaps.iter().map(|gap| translator.variables.sign(gap, signs)))
    }

    /// Whether a number is a polynomial in the coordinates, of at most this degree.
    pub fn has_degree(&self, translator: &Translator, value: &Fraction, most: u32) -> bool {
        let own = self.variables();
        let degree = |factor: &Polynomial| {
            factor.terms().iter().map(|term| own.iter().map(|it| term.0.power(it)).sum::<u32>()).max().unwrap_or(0)
        };
        let degrees = value.factors().map(|(factor, power)| (degree(factor), power));
        !value.variables().meets(translator.variables.depending_on(own))
            && degrees.clone().all(|(degree, power)| degree == 0 || power > 0)
            && degrees.map(|(degree, power)| degree * power.unsigned_abs()).sum::<u32>() <= most
    }

    /// The derivative of a number along orbits.
    pub fn speed(&self, translator: &mut Translator, of: &Fraction) -> Attempt<Number> {
        let gradient = self.coordinates.iter().map(|it| translator.variables.derivative(of, it.variable));
        self.along(translator, &gradient.collect::<Result<Vec<_>, _>>()?, |it| &it.rate)
    }

    pub fn along(
        &self,
        translator: &mut Translator,
        gradient: &[Fraction],
        rate: fn(&Coordinate) -> &Number,
    ) -> Attempt<Number> {
        let used = gradient.iter().zip(&self.coordinates).filter(|(slope, _)| !slope.is_zero());
        let (slopes, rates): (Vec<_>, Vec<_>) = used.map(|(slope, it)| (slope.clone(), rate(it).clone())).unzip();
        translator.linear_combination(&slopes, &rates)
    }

    /// Where the speed of a number may have one of these signs, or may be undefined.
    pub fn may_move(&self, translator: &mut Translator, of: &Fraction, signs: Signs) -> Attempt<Formula> {
        let speed = self.speed(translator, of)?;
        Ok(!&translator.has_sign(&speed, !signs, Mode::Surely)?)
    }

    /// The gaps of a region that is a conjunction of comparisons between polynomials, each with whether it is strict.
    pub fn gaps_of(&self, prover: &mut Prover, condition: NodeId) -> Attempt<Vec<(Fraction, bool)>> {
        if let Node::Binary(Binary::And, a, b) = prover.translator.graph.node(condition) {
            return Ok([self.gaps_of(prover, a)?, self.gaps_of(prover, b)?].concat());
        }
        let comparison = prover.translator.comparison(condition);
        let Some((relation, sides, None)) = comparison.filter(|(relation, ..)| *relation != Relation::NotEqual) else {
            return unsupported("a region that is not made of inequalities");
        };
        let [left, right] = sides.map(|side| prover.translator.number(side, self.frame));
        let gap = prover.translator.difference(left?, right?)?;
        let (is_plain, mut values) = Number::on_one_case(&[gap], &true.into())?;
        let gap = values.swap_remove(0);
        let moving = self.variables() | prover.translator.variables.depending_on(self.variables());
        if !self.has_degree(&prover.translator, &gap, u32::MAX) || is_plain.variables().meets(moving) {
            return unsupported("a region whose edge is no polynomial in the states");
        }
        prover.exclude("the region has one formula", !&is_plain)?;
        Ok(match relation {
            Relation::Less | Relation::LessOrEqual => vec![(gap.negated(), relation == Relation::Less)],
            Relation::Equal => vec![(gap.negated(), false), (gap, false)],
            _ => vec![(gap, relation == Relation::Greater)],
        })
    }

    /// Shows that the field is locally Lipschitz on the region.
    pub fn show_unique(&mut self, prover: &mut Prover) -> Attempt<()> {
        const ABOUT: &str = "the equations are locally Lipschitz on the region";
        let nodes: Vec<NodeId> = self.coordinates.iter().map(|it| it.node).collect();
        let regular = prover.translator.are_regular(&nodes, self.frame, Regularity::Lipschitz)?;
        let mut denial = self.region(&prover.translator, Signs::NONNEGATIVE) & !&regular;
        if prover.excludes(ABOUT, denial.clone())? {
            return Ok(());
        }
        if let Some(total) = regular.polynomials().into_iter().find(|it| self.is_total(&prover.translator, it)) {
            self.extend_to_zero(prover, &total)?;
            denial = denial & Formula::polynomial(&total, Signs::NONZERO);
        }
        prover.exclude(ABOUT, denial)
    }

    /// Whether it is a sum of states that are not negative, with positive weights.
    fn is_total(&self, translator: &Translator, polynomial: &Polynomial) -> bool {
        let parts = polynomial.collected(self.variables());
        let is_share = |(monomial, weight): (&crate::algebra::exact::Monomial, &Polynomial)| {
            let state = monomial.variables().only().filter(|&it| monomial.power(it) == 1);
            state.is_some_and(|it| translator.variables.all[it].signs == Signs::NONNEGATIVE)
                && translator.variables.sign_of(weight) == Ok(Signs::POSITIVE)
        };
        self.has_degree(translator, &polynomial.into(), 1) && parts.iter().all(is_share)
    }

    /// A term such as S·I/N has a higher degree above than below, so it is Lipschitz up to N = 0, and zero there.
    fn extend_to_zero(&mut self, prover: &mut Prover, total: &Polynomial) -> Attempt<()> {
        let (shares, region) =
            (total.variables() & self.variables(), self.region(&prover.translator, Signs::NONNEGATIVE));
        let inner = prover.translator.variables.depending_on(self.variables());
        for coordinate in &mut self.coordinates {
            let rate = match &coordinate.written.cases[..] {
                [(guard, rate)] if guard.is(true) && !rate.variables().meets(inner) => rate.factored()?,
                _ => return unsupported("equations that divide by zero on the edge of the ranges"),
            };
            let order = rate.factors().find(|(factor, _)| *factor == total).map_or(0, |(_, power)| (-power).max(0));
            let cleared = rate.times(&Fraction::of_factor(total, order));
            let degree =
                |term: &&(crate::algebra::exact::Monomial, _)| shares.iter().map(|it| term.0.power(it)).sum::<u32>();
            let above = cleared.numerator().expand()?;
            let lowest =
                Polynomial::from_terms(above.terms().iter().filter(|it| degree(it) <= order as u32).cloned().collect());
            let Some(limit) = lowest.over(&total.power(order as u32)?)? else {
                return unsupported("equations that have no limit on the edge of the ranges");
            };
            let is_finite = prover.translator.variables.is_finite(&cleared)?;
            prover.exclude("the equations have a limit on the edge of the ranges", region.clone() & !&is_finite)?;
            let (zero, limit) = (
                Formula::polynomial(total, Signs::ZERO),
                Fraction::from(&limit).over(&(&cleared.denominator().expand()?).into())?,
            );
            coordinate.written = rate.clone().into();
            coordinate.rate = if order == 0 { rate.into() } else { Number::of_cases([(!&zero, rate), (zero, limit)]) };
        }
        Ok(())
    }

    /// By Nagumo's theorem, for the gaps from `first` on. The field may be tangent only to a flat edge.
    pub fn show_invariant(&self, prover: &mut Prover, first: usize) -> Attempt<()> {
        let region = self.region(&prover.translator, Signs::NONNEGATIVE);
        for gap in self.gaps[first..].iter().filter(|gap| gap.variables().meets(self.variables())) {
            let translator = &mut prover.translator;
            let outwards = if self.has_degree(translator, gap, 1) { Signs::NEGATIVE } else { Signs::NONPOSITIVE };
            let denial = region.clone()
                & translator.variables.sign(gap, Signs::ZERO)
                & self.may_move(translator, gap, outwards)?;
            let edge = text::fraction(&translator.variables, gap).unwrap_or("an edge".into());
            prover.exclude(&format!("no orbit leaves where {edge} = 0"), denial)?;
        }
        Ok(())
    }

    /// On the face where some coordinates are zero, if their rates vanish there.
    pub fn on_face(&self, prover: &mut Prover, absent: VariableSet) -> Attempt<Option<Self>> {
        let zero = |variable: usize| Formula::polynomial(&Polynomial::variable(variable), Signs::ZERO);
        let face = self.region(&prover.translator, Signs::NONNEGATIVE) & Formula::all(absent.iter().map(zero));
        for variable in absent.iter() {
            let moves = self.may_move(&mut prover.translator, &Fraction::variable(variable), Signs::NONZERO)?;
            if !prover.excludes("an absent state stays absent", face.clone() & moves)? {
                return Ok(None);
            }
        }
        let mut flow = Self::of(
            prover,
            self.coordinates.iter().filter(|it| !absent.contains(it.variable)).cloned().collect(),
            self.time.clone(),
        )?;
        for gap in &self.gaps {
            flow.add_gaps(
                absent.iter().try_fold(Some(gap.clone()), |gap, it| {
                    gap.map_or(Ok(None), |gap| gap.substituted(it, &0.into()))
                })?,
            );
        }
        flow.show_unique(prover)?;
        Ok(Some(flow))
    }
}
