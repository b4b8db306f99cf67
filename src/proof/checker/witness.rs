//! Points with rational, algebraic and transcendental coordinates, and the signs of polynomials there.

use dashu_ratio::RBig;

use super::certificate::{Coordinate, Witness};
use super::rules::{Rejection, require};
use crate::algebra::exact::{Budgeted, Fraction, MAX_VARIABLES, Polynomial, VariableSet, enclose};
use crate::expr::{Interval, Scalar, Unary};
use crate::proof::signs::Signs;

#[derive(Clone)]
pub struct Point {
    pub coordinates: Vec<(usize, Coordinate)>,
    pub fixed: VariableSet,
    pub enclosures: Vec<Interval>,
    rationals: Vec<(usize, [Polynomial; 2])>,
    /// Each polynomial is zero at the point, and its leading coefficient in its variable is not.
    roots: Vec<(usize, Polynomial)>,
}

impl Default for Point {
    fn default() -> Self {
        let (coordinates, fixed, rationals, roots) = Default::default();
        Self { coordinates, fixed, enclosures: vec![Interval::ENTIRE; MAX_VARIABLES], rationals, roots }
    }
}

impl Witness {
    pub fn check(&self) -> Result<(), Rejection> {
        let mut point = Point::default();
        self.point.iter().try_for_each(|(variable, coordinate)| point.fix(*variable, coordinate.clone()))?;
        require(self.formula.simplified(&mut |factor| point.sign(factor))?.is(true), "a witness does not fit")
    }
}

impl Point {
    pub fn fix(&mut self, variable: usize, coordinate: Coordinate) -> Result<(), Rejection> {
        require(variable < MAX_VARIABLES && !self.fixed.contains(variable), "a variable has two values")?;
        self.enclosures[variable] = match &coordinate {
            Coordinate::Rational(text) => {
                let (above, below) = text.split_once('/').unwrap_or((text, "1"));
                let parts = above.parse().ok().zip(below.parse().ok().filter(|it: &dashu_int::UBig| !it.is_zero()));
                let value =
                    parts.map(|(a, b)| RBig::from_parts(a, b)).ok_or(Rejection::Invalid("this is no rational"))?;
                let parts = [value.numerator().clone(), value.denominator().clone().into()];
                self.rationals.push((variable, parts.map(Polynomial::constant)));
                enclose(&value)
            }
            Coordinate::Root { of, between: [lo, hi] } => {
                let of = self.with_rationals(of)?;
                require(of.variables() - self.fixed == VariableSet::of(variable), "a root is not determined")?;
                let leading = of.coefficients(variable).pop().expect("there is a zeroth");
                let [below, above] = [lo, hi].map(|&end| {
                    self.enclosures[variable] = Interval::point(end);
                    self.sign_by_intervals(&of)
                });
                let is_bracketed = lo < hi && (hi - lo).is_finite() && below * above == Signs::NEGATIVE;
                require(is_bracketed && self.sign_by_intervals(&leading).is_strict(), "a root is not bracketed")?;
                self.roots.push((variable, of));
                Interval::new(*lo, *hi)
            }
            Coordinate::Function { name, of } => {
                let function = Unary::FUNCTIONS.into_iter().find(|(known, _)| known == name);
                let (_, function) = function.ok_or(Rejection::Invalid("a function is unknown"))?;
                require(of.iter().all(|it| it.variables().is_within(self.fixed)), "an argument has no value")?;
                let [above, below] = of.each_ref().map(|part| Fraction::from(part).enclose(&self.enclosures));
                Interval::unary(function, above / below)
            }
        };
        self.fixed = self.fixed | VariableSet::of(variable);
        self.coordinates.push((variable, coordinate));
        Ok(())
    }

    /// A positive multiple of the polynomial, with the rational coordinates put in.
    pub fn with_rationals(&self, polynomial: &Polynomial) -> Budgeted<Polynomial> {
        let mut used = self.rationals.iter().filter(|(variable, _)| polynomial.degree(*variable) > 0);
        used.try_fold(polynomial.clone(), |rest, (variable, [above, below])| rest.substituted(*variable, above, below))
    }

    fn sign_by_intervals(&self, polynomial: &Polynomial) -> Signs {
        Signs::of_interval(polynomial.enclose_multiple(&self.enclosures))
    }

    /// Intervals tell a sign, and only exact division tells a zero. A variable that is not fixed may be anything.
    pub fn sign(&self, polynomial: &Polynomial) -> Budgeted<Signs> {
        if !polynomial.variables().is_within(self.fixed) {
            return Ok(Signs::ANY);
        }
        crate::algebra::exact::budget::spend(2 * polynomial.len())?;
        let rough = self.sign_by_intervals(polynomial);
        if rough.is_strict() {
            return Ok(rough);
        }
        let mut rest = self.with_rationals(polynomial)?;
        let signs = self.sign_by_intervals(&rest);
        for (variable, root) in self.roots.iter().rev().filter(|_| !signs.is_strict()) {
            rest = rest.pseudo_divided(root, *variable)?.2;
        }
        Ok(if rest.is_zero() { Signs::ZERO } else { signs })
    }
}
