//! A tidied sum as a syntax tree: in each term the number, the parameters, the states, and then the rest.

use super::sum::{Base, Factor, Head, Sum, Term};
use crate::expr::ast::{Expr, Kind, Operator, Relation};
use crate::expr::function::Function;
use crate::expr::operation::{Binary, Unary};
use crate::expr::print::Notation;
use crate::expr::print::number::number;

pub struct Writer<'a> {
    pub names: &'a [String],
    pub states: usize,
}

fn arithmetic(operator: Operator, a: Expr, b: Expr) -> Expr {
    Expr::new(Kind::Arithmetic(operator, a.into(), b.into()))
}

fn call(function: Function, arguments: Vec<Expr>) -> Expr {
    Expr::new(Kind::Call(function, arguments))
}

/// Fifteen digits hide the rounding of products such as 3*0.1.
fn literal(value: f64) -> Option<Expr> {
    let text = number(value, 15, Notation::Text);
    value.is_finite().then(|| Expr::new(Kind::Number { value: text.parse().unwrap_or(value), text }))
}

impl Writer<'_> {
    pub fn sum(&self, sum: &Sum) -> Option<Expr> {
        let Some((first, rest)) = sum.0.split_first() else { return literal(0.0) };
        rest.iter().try_fold(self.term(first, first.is_negative())?, |left, term| {
            let operator = if term.is_negative() { Operator::Sub } else { Operator::Add };
            Some(arithmetic(operator, left, self.term(term, false)?))
        })
    }

    /// The term's size, with a minus sign if asked.
    fn term(&self, term: &Term, is_negative: bool) -> Option<Expr> {
        let mut factors: Vec<&Factor> = term.factors.iter().collect();
        factors.sort_by_key(|factor| self.rank(&factor.base));
        let (below, above): (Vec<_>, Vec<_>) =
            factors.into_iter().partition(|factor| factor.exponent.is_all_negative());
        let mut above = self.factors(term.ratio.above.abs(), &above)?;
        if above.is_empty() {
            above.push(literal(1.0)?);
        }
        if is_negative {
            above[0] = Expr::new(Kind::Neg(above[0].clone().into()));
        }
        let product = |factors: Vec<Expr>| factors.into_iter().reduce(|a, b| arithmetic(Operator::Mul, a, b));
        let (above, below) = (product(above)?, product(self.factors(term.ratio.below, &below)?));
        Some(below.into_iter().fold(above, |above, below| arithmetic(Operator::Div, above, below)))
    }

    fn rank(&self, base: &Base) -> (u8, usize) {
        match base {
            Base::Group(sum) if sum.as_number().is_some() => (0, 0),
            Base::Pi => (1, 0),
            Base::Variable(index) if *index > self.states => (2, 0),
            Base::Variable(index) => (4, *index),
            Base::Group(sum) if !self.varies(sum) => (3, 0),
            Base::Group(_) => (5, 0),
            Base::Call(..) => (6, 0),
        }
    }

    fn varies(&self, sum: &Sum) -> bool {
        sum.0.iter().flat_map(|term| &term.factors).any(|factor| self.rank(&factor.base).0 > 3)
    }

    fn factors(&self, coefficient: f64, factors: &[&Factor]) -> Option<Vec<Expr>> {
        let coefficient = (coefficient != 1.0).then(|| literal(coefficient));
        coefficient.into_iter().chain(factors.iter().map(|factor| self.power(factor))).collect()
    }

    /// The factor with its exponent made positive.
    fn power(&self, Factor { base, exponent }: &Factor) -> Option<Expr> {
        let exponent = if exponent.is_all_negative() { exponent.negated() } else { exponent.clone() };
        let base = match base {
            Base::Pi => {
                Expr::new(Kind::Name(if self.names.iter().any(|name| name == "pi") { "π" } else { "pi" }.into()))
            }
            Base::Variable(index) => Expr::new(Kind::Name(self.names.get(*index)?.clone())),
            Base::Group(sum) => self.sum(sum)?,
            Base::Call(head, arguments) => {
                applied(*head, arguments.iter().map(|sum| self.sum(sum)).collect::<Option<_>>()?)?
            }
        };
        Some(match exponent.as_number() {
            Some(1.0) => base,
            Some(0.5) => call(Function::Elementary(Unary::Sqrt), vec![base]),
            _ => arithmetic(Operator::Pow, base, self.sum(&exponent)?),
        })
    }
}

fn applied(head: Head, mut arguments: Vec<Expr>) -> Option<Expr> {
    let operation = match head {
        Head::If => return Some(call(Function::If, arguments)),
        Head::Unary(Unary::Not) => return Some(Expr::new(Kind::Not(arguments.pop()?.into()))),
        Head::Unary(Unary::Neg) => return Some(Expr::new(Kind::Neg(arguments.pop()?.into()))),
        Head::Unary(function) => return Some(call(Function::Elementary(function), arguments)),
        Head::Binary(operation) => operation,
    };
    let [a, b]: [Expr; 2] = arguments.try_into().ok()?;
    let [relation, mirrored] = match operation {
        Binary::And => return Some(Expr::new(Kind::And(a.into(), b.into()))),
        Binary::Or => return Some(Expr::new(Kind::Or(a.into(), b.into()))),
        Binary::Min => return Some(call(Function::Min, vec![a, b])),
        Binary::Max => return Some(call(Function::Max, vec![a, b])),
        Binary::Less => [Relation::Less, Relation::Greater],
        Binary::LessOrEqual => [Relation::LessOrEqual, Relation::GreaterOrEqual],
        Binary::Equal => [Relation::Equal; 2],
        Binary::NotEqual => [Relation::NotEqual; 2],
        Binary::Mod => return Some(call(Function::Mod, vec![a, b])),
        // A sum has forms of its own for these.
        Binary::Add | Binary::Sub | Binary::Mul | Binary::Div | Binary::Pow => return None,
    };
    // The graph holds `x > 0` as `0 < x`.
    let (a, relation, b) = if matches!(a.kind, Kind::Number { .. }) { (b, mirrored, a) } else { (a, relation, b) };
    Some(Expr::new(Kind::Compare(a.into(), vec![(relation, b)])))
}
