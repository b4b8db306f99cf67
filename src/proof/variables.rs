//! The real variables in which a claim is written out, and what is known of each.
//!
//! A variable that stands for a number, such as a square root, has axioms. That number satisfies them whatever the
//! other variables are, so adding them to a formula loses none of its solutions.

use dashu_ratio::RBig;

use super::checker::sign_by_terms;
use super::formula::Formula;
use super::signs::Signs;
use crate::algebra::exact::{Budgeted, Fraction, MAX_VARIABLES, Polynomial, TooLarge, VariableSet, budget, factor};
use crate::expr::{Interval, Scalar, Unary};

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// By its position in the study.
    Parameter(usize),
    /// A free state, or time.
    State(usize),
    /// A coordinate of any equilibrium that fits a name, or of any point of an orbit.
    Coordinate,
    /// A number that its axioms need not single out, such as the smallest root.
    Unknown,
    /// The root of this degree that is not negative, where there is one.
    Root(u32, Polynomial),
    Function(Unary, Fraction),
    /// A decimal so long that it must be a rounding. A proof must hold for all the numbers that it may stand for.
    Rounded(RBig),
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// In the claim language, where it can be said in it.
    pub text: Option<String>,
    pub role: Role,
    pub signs: Signs,
    pub axioms: Formula,
    /// Of a constant.
    pub enclosure: Option<Interval>,
}

#[derive(Default)]
pub struct Variables {
    pub all: Vec<Variable>,
}

impl Variables {
    pub fn add(&mut self, text: Option<String>, role: Role, signs: Signs) -> Budgeted<usize> {
        if self.all.len() == MAX_VARIABLES {
            return Err(TooLarge);
        }
        self.all.push(Variable { text, role, signs, axioms: true.into(), enclosure: None });
        Ok(self.all.len() - 1)
    }

    pub fn add_axiom(&mut self, variable: usize, axiom: Formula) {
        self.all[variable].axioms = self.all[variable].axioms.clone() & axiom;
    }

    pub fn find(&self, role: &Role) -> Option<usize> {
        self.all.iter().position(|variable| variable.role == *role)
    }

    pub fn having(&self, test: impl Fn(&Variable) -> bool) -> VariableSet {
        (0..self.all.len()).filter(|&index| test(&self.all[index])).collect()
    }

    pub fn parameters(&self) -> VariableSet {
        self.having(|variable| matches!(variable.role, Role::Parameter(_)))
    }

    pub fn constants(&self) -> VariableSet {
        self.having(|variable| variable.enclosure.is_some())
    }

    /// What a root or a function is taken of.
    fn arguments(&self, variable: usize) -> VariableSet {
        match &self.all[variable].role {
            Role::Root(_, radicand) => radicand.variables(),
            Role::Function(_, argument) => argument.variables(),
            Role::Parameter(_) | Role::State(_) | Role::Coordinate | Role::Unknown | Role::Rounded(_) => {
                VariableSet::EMPTY
            }
        }
    }

    /// These, and all that their axioms and arguments use.
    pub fn closure(&self, mut set: VariableSet) -> VariableSet {
        let mut pending: Vec<usize> = set.iter().collect();
        while let Some(variable) = pending.pop() {
            let more = (self.all[variable].axioms.variables() | self.arguments(variable)) - set;
            pending.extend(more.iter());
            set = set | more;
        }
        set
    }

    /// The other variables that change with some of these.
    pub fn depending_on(&self, set: VariableSet) -> VariableSet {
        (0..self.all.len()).filter(|&it| self.closure(VariableSet::of(it)).meets(set)).collect::<VariableSet>() - set
    }

    /// With the signs and the axioms of its variables, but for the axioms of those that `is_evaluated` picks.
    pub fn closed(&self, formula: &Formula, is_evaluated: impl Fn(&Role) -> bool) -> Formula {
        let known = |index: usize| {
            let Variable { role, signs, axioms, .. } = &self.all[index];
            let sign = Formula::polynomial(&Polynomial::variable(index), *signs);
            if is_evaluated(role) { true.into() } else { sign & axioms.clone() }
        };
        Formula::all(self.closure(formula.variables()).iter().map(known)) & formula.clone()
    }

    pub fn sign_of(&self, polynomial: &Polynomial) -> Budgeted<Signs> {
        sign_by_terms(polynomial, &self.all.iter().map(|variable| variable.signs).collect::<Vec<_>>())
    }

    /// Without what the signs of the variables settle.
    pub fn simplified(&self, formula: &Formula) -> Budgeted<Formula> {
        let long = formula.polynomials().into_iter().filter(|it| it.len() > 1);
        let factored = long.map(|it| Ok((it.clone(), factor(&it)?))).collect::<Budgeted<_>>()?;
        formula.replacing(&factored)?.simplified(&mut |factor| self.sign_of(factor))
    }

    /// Without the powers of a root that give back its radicand. `None` if a divisor turns out to be zero.
    pub fn reduced(&self, fraction: &Fraction) -> Budgeted<Option<Fraction>> {
        let mut rest = fraction.clone();
        for (variable, Variable { role, .. }) in self.all.iter().enumerate().rev() {
            let (Role::Root(degree, radicand), true) = (role, rest.variables().contains(variable)) else { continue };
            let root = Polynomial::variable(variable);
            let equation = root.power(*degree)?.minus(radicand);
            let remainder = |factor: &Polynomial| match factor.degree(variable) >= *degree {
                true => Fraction::from(&factor.pseudo_divided(&equation, variable)?.2).factored(),
                false => Ok(factor.into()),
            };
            let Some(new) = rest.mapped(VariableSet::of(variable), remainder)? else { return Ok(None) };
            let whole = new.factors().find(|(factor, _)| **factor == root).map_or(0, |(_, it)| it / *degree as i32);
            let replaced = Fraction::from(radicand).factored()?.times(&Fraction::of_factor(&root, -(*degree as i32)));
            rest = new.times(&replaced.power(whole)?);
        }
        Ok(Some(rest))
    }

    /// That a number has one of these signs, where it is defined. A root has the sign of its radicand.
    pub fn sign(&self, value: &Fraction, signs: Signs) -> Formula {
        let radicand = |factor: &Polynomial| match factor.as_variable().map(|it| &self.all[it].role) {
            Some(Role::Root(_, radicand)) => radicand.clone(),
            _ => factor.clone(),
        };
        let mut product = value.numerator();
        product.0.extend(value.denominator().0.into_iter().filter(|_| signs != -signs));
        product.0.iter_mut().for_each(|(factor, _)| *factor = radicand(factor));
        Formula::sign(&product, signs)
    }

    /// The same, for a condition on the way, which is of no interest where it is plain.
    pub fn guard(&self, value: &Fraction, signs: Signs) -> Budgeted<Formula> {
        self.simplified(&self.sign(value, signs))
    }

    /// Its product with its conjugates, which vanishes wherever it does.
    pub fn without_surds(&self, polynomial: &Polynomial) -> Budgeted<Polynomial> {
        let mut norm = polynomial.clone();
        for (variable, Variable { role, .. }) in self.all.iter().enumerate().rev() {
            if let (Role::Root(2, radicand), 1) = (role, norm.degree(variable))
                && let Some([a, b]) = norm.linear(variable)
            {
                norm = a.times(&a)?.minus(&b.times(&b)?.times(radicand)?);
            }
        }
        Ok(norm)
    }

    /// That each root among some variables is real.
    pub fn are_real(&self, set: VariableSet) -> Formula {
        let radicand = |variable: usize| match &self.all[variable].role {
            Role::Root(_, radicand) => Some(Formula::polynomial(radicand, Signs::NONNEGATIVE)),
            _ => None,
        };
        Formula::all(self.closure(set).iter().filter_map(radicand))
    }

    /// That no divisor is zero.
    pub fn is_finite(&self, value: &Fraction) -> Budgeted<Formula> {
        self.simplified(&Formula::sign(&value.denominator(), Signs::NONZERO))
    }

    /// Through roots, exponentials and logarithms too.
    pub fn derivative(&self, value: &Fraction, by: usize) -> Budgeted<Fraction> {
        let mut terms = vec![value.derivative(by)?];
        for inner in (value.variables() & self.depending_on(VariableSet::of(by))).iter() {
            let itself = Fraction::variable(inner);
            let (argument, slope) = match &self.all[inner].role {
                Role::Root(degree, radicand) => {
                    (radicand.into(), itself.over(&Fraction::from(radicand).times(&(*degree as i32).into()))?)
                }
                Role::Function(Unary::Exp, argument) => (argument.clone(), itself),
                Role::Function(Unary::Ln, argument) => (argument.clone(), argument.power(-1)?),
                _ => return Err(TooLarge),
            };
            terms.push(value.derivative(inner)?.times(&slope).times(&self.derivative(&argument, by)?));
        }
        self.reduced(&Fraction::sum(terms)?)?.ok_or(TooLarge)
    }

    /// Gives floats to the roots, functions and constants whose arguments are `known`, and returns all that are.
    pub fn complete(&self, point: &mut [f64], mut known: VariableSet) -> VariableSet {
        for (index, Variable { role, .. }) in self.all.iter().enumerate() {
            if known.contains(index) || !self.arguments(index).is_within(known) || budget::spend(2).is_err() {
                continue;
            }
            point[index] = match role {
                Role::Root(degree, of) => libm::pow(of.estimate(point)[0].max(0.0), 1.0 / f64::from(*degree)),
                Role::Function(function, argument) => f64::unary(*function, argument.estimate(point)),
                Role::Rounded(value) => value.to_f64().value(),
                Role::Parameter(_) | Role::State(_) | Role::Coordinate | Role::Unknown => continue,
            };
            known = known | VariableSet::of(index);
        }
        known
    }

    /// Of a number whose variables are all constants.
    pub fn enclose(&self, value: &Fraction) -> Option<Interval> {
        let enclosures: Vec<Interval> = self.all.iter().map(|it| it.enclosure.unwrap_or(Interval::ENTIRE)).collect();
        value.variables().is_within(self.constants()).then(|| value.enclose(&enclosures))
    }
}
