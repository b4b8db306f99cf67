//! Truncated power series in two variables, and the equations evaluated on them.

use super::linear::{Complex, Entry};
use crate::expr::{Binary, Graph, Node, NodeId, Scalar, Unary};

/// Coefficients by total degree, then by the power of the second variable. Missing ones are zero, and
/// the constant term is real.
#[derive(Clone, Debug)]
pub struct Series(Vec<Complex>);

fn index([j, k]: [usize; 2]) -> usize {
    (j + k) * (j + k + 1) / 2 + k
}

impl Series {
    pub fn constant(value: f64) -> Self {
        Self(vec![value.into()])
    }

    pub fn get(&self, powers: [usize; 2]) -> Complex {
        self.0.get(index(powers)).copied().unwrap_or_default()
    }

    pub fn set(&mut self, powers: [usize; 2], value: Complex) {
        self.0.resize(self.0.len().max(index([0, powers[0] + powers[1]]) + 1), Complex::default());
        self.0[index(powers)] = value;
    }

    fn value(&self) -> f64 {
        self.0[0].re
    }

    fn is_constant(&self) -> bool {
        self.0[1..].iter().all(|coefficient| coefficient.size() == 0.0)
    }

    fn degree(&self) -> usize {
        ((8 * self.0.len() + 1).isqrt() - 3) / 2
    }

    fn plus(&self, factor: f64, other: &Self) -> Self {
        let mut sum = self.0.clone();
        sum.resize(sum.len().max(other.0.len()), Complex::default());
        sum.iter_mut().zip(&other.0).for_each(|(sum, term)| *sum += term * factor);
        Self(sum)
    }

    fn times(&self, other: &Self, order: usize) -> Self {
        let order = order.min(self.degree() + other.degree());
        let mut product = vec![Complex::default(); index([0, order]) + 1];
        for d in 0..=self.degree().min(order) {
            for (k, a) in self.0[index([d, 0])..=index([0, d])].iter().enumerate().filter(|(_, a)| a.size() != 0.0) {
                for e in 0..=other.degree().min(order - d) {
                    let targets = &mut product[index([d + e, 0]) + k..];
                    targets.iter_mut().zip(&other.0[index([e, 0])..=index([0, e])]).for_each(|(sum, b)| *sum += a * b);
                }
            }
        }
        Self(product)
    }

    /// A function of this series, from its Taylor coefficients at the constant term.
    fn through(&self, coefficients: impl Iterator<Item = f64>, order: usize) -> Self {
        let coefficients: Vec<f64> = coefficients.take(if self.is_constant() { 1 } else { order + 1 }).collect();
        let mut change = self.clone();
        change.0[0] = Complex::default();
        let step = |(k, &coefficient): (usize, &f64), sum: Self| {
            sum.times(&change, order - k).plus(1.0, &Self::constant(coefficient))
        };
        coefficients.iter().enumerate().rev().fold(Self::constant(0.0), |sum, term| step(term, sum))
    }

    fn power(&self, exponent: f64, order: usize) -> Self {
        let mut binomial = 1.0;
        let coefficient = |k: i32| {
            let value = if binomial == 0.0 { 0.0 } else { binomial * libm::pow(self.value(), exponent - f64::from(k)) };
            binomial *= (exponent - f64::from(k)) / f64::from(k + 1);
            value
        };
        self.through((0..).map(coefficient), order)
    }

    /// For a function whose derivatives repeat.
    fn cyclic(&self, derivatives: &[f64], order: usize) -> Self {
        let mut factorial = 1.0;
        let coefficient = |(k, derivative): (usize, &f64)| {
            factorial *= k.max(1) as f64;
            derivative / factorial
        };
        self.through(derivatives.iter().cycle().enumerate().map(coefficient), order)
    }

    /// For the function `y` with `y' = slope(x, y)`, by Picard's iteration in one variable.
    fn solving(&self, value: f64, order: usize, slope: impl Fn(&Self, &Self) -> Self) -> Self {
        let (mut x, mut y) = (Self::constant(self.value()), Self::constant(value));
        x.set([1, 0], 1.0.into());
        for k in 0..order {
            let coefficient = slope(&x, &y).get([k, 0]) / (k + 1) as f64;
            y.set([k + 1, 0], coefficient);
        }
        self.through((0..).map(|k| y.get([k, 0]).re), order)
    }

    fn unary(&self, operation: Unary, order: usize) -> Self {
        use Unary::*;
        let (x, value) = (self.value(), f64::unary(operation, self.value()));
        let quadratic = |one: f64, sign: f64, of: &Self| Self::constant(one).plus(sign, &of.times(of, order));
        let scaled = |factor: f64, series: &Self| Self::constant(0.0).plus(factor, series);
        let inverse = |sign: f64, [one, square]: [f64; 2], exponent: f64| {
            self.solving(value, order, |x, _| scaled(sign, &quadratic(one, square, x).power(exponent, order)))
        };
        match operation {
            _ if self.is_constant() => Self::constant(value),
            Not | Sign | Floor | Ceil => Self::constant(value),
            Neg => scaled(-1.0, self),
            Abs => scaled(x.signum(), self),
            Sqrt => self.power(0.5, order),
            Cbrt => scaled(x.signum(), &scaled(x.signum(), self).power(1.0 / 3.0, order)),
            Exp => self.cyclic(&[value], order),
            Ln => self.solving(value, order, |x, _| x.power(-1.0, order)),
            Log10 => scaled(std::f64::consts::LOG10_E, &self.unary(Ln, order)),
            Sin => self.cyclic(&[value, libm::cos(x), -value, -libm::cos(x)], order),
            Cos => self.cyclic(&[value, -libm::sin(x), -value, libm::sin(x)], order),
            Sinh => self.cyclic(&[value, libm::cosh(x)], order),
            Cosh => self.cyclic(&[value, libm::sinh(x)], order),
            Tan => self.solving(value, order, |_, y| quadratic(1.0, 1.0, y)),
            Tanh => self.solving(value, order, |_, y| quadratic(1.0, -1.0, y)),
            Asin => inverse(1.0, [1.0, -1.0], -0.5),
            Acos => inverse(-1.0, [1.0, -1.0], -0.5),
            Atan => inverse(1.0, [1.0, 1.0], -1.0),
            Asinh => inverse(1.0, [1.0, 1.0], -0.5),
            Acosh => inverse(1.0, [-1.0, 1.0], -0.5),
            Atanh => inverse(1.0, [1.0, -1.0], -1.0),
        }
    }

    fn binary(&self, operation: Binary, other: &Self, order: usize) -> Self {
        use Binary::*;
        let value = f64::binary(operation, self.value(), other.value());
        match operation {
            Add => self.plus(1.0, other),
            Sub => self.plus(-1.0, other),
            Mul => self.times(other, order),
            Div => self.times(&other.power(-1.0, order), order),
            Pow if other.is_constant() => self.power(other.value(), order),
            Pow => self.unary(Unary::Ln, order).times(other, order).unary(Unary::Exp, order),
            Min | Max => if value == self.value() { self } else { other }.clone(),
            Mod => self.plus(-(self.value() / other.value()).floor(), other),
            Less | LessOrEqual | Equal | NotEqual | And | Or => Self::constant(value),
        }
    }
}

/// The roots to the given order, away from any switch. `constant` gives the value to use for each literal.
pub fn evaluate(
    graph: &Graph,
    roots: &[NodeId],
    inputs: &[Series],
    order: usize,
    constant: impl Fn(f64) -> f64,
) -> Vec<Series> {
    let mut values = vec![Series(Vec::new()); graph.size()];
    for id in graph.reachable(roots) {
        let at = |operand: NodeId| &values[operand.index()];
        values[id.index()] = match graph.node(id) {
            Node::Constant(value, _) => Series::constant(constant(value)),
            Node::Variable(variable) => inputs[variable].clone(),
            Node::Unary(operation, a) => at(a).unary(operation, order),
            Node::Binary(operation, a, b) => at(a).binary(operation, at(b), order),
            Node::If(condition, a, b) => if at(condition).value() != 0.0 { at(a) } else { at(b) }.clone(),
        };
    }
    roots.iter().map(|root| values[root.index()].clone()).collect()
}
