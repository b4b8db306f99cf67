//! An expression as its author wrote it.

use std::convert::Infallible;
use std::ops::Range;

use super::function::Function;

/// Brackets are not kept: the tree says how terms group, and printers put back the few they need.
#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    /// Bytes in the expression's own text; empty when the program made the expression.
    pub span: Range<usize>,
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// `text` is the literal as written, whose last digit sets the tolerance of `~`.
    Number {
        value: f64,
        text: String,
    },
    Name(String),
    /// `x'`
    Prime(String),
    /// `E.x`
    Coordinate {
        equilibrium: String,
        state: String,
    },
    Neg(Box<Expr>),
    Arithmetic(Operator, Box<Expr>, Box<Expr>),
    /// A chain such as `0 < x <= 1`: the first operand, then each relation with the next one.
    Compare(Box<Expr>, Vec<(Relation, Expr)>),
    Not(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// Functions, forms and predicates alike.
    Call(Function, Vec<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    /// `~`
    About,
}

impl Expr {
    /// An expression with no place in any text.
    pub fn new(kind: Kind) -> Self {
        Self { kind, span: 0..0 }
    }

    /// The name that this is, or the equilibrium of which it is a coordinate.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) | Kind::Coordinate { equilibrium: name, .. } => Some(name),
            _ => None,
        }
    }

    /// Whether it is a number as typed, perhaps with a minus sign.
    pub fn is_literal(&self) -> bool {
        let is_number = |expr: &Expr| matches!(expr.kind, Kind::Number { .. });
        is_number(self) || matches!(&self.kind, Kind::Neg(size) if is_number(size))
    }

    /// With other expressions in place of some names. It takes no notice of the names that a form binds.
    pub fn replacing(&self, replaced: &dyn Fn(&str) -> Option<Expr>) -> Expr {
        let mut name = |part: &Expr| {
            if let Kind::Name(name) = &part.kind { replaced(name).map(Ok::<_, Infallible>) } else { None }
        };
        let Ok(expr) = self.rewriting(&mut name);
        expr
    }

    /// With what `replaced` gives in place of each outermost part for which it gives anything.
    pub fn rewriting<E>(&self, replaced: &mut dyn FnMut(&Expr) -> Option<Result<Expr, E>>) -> Result<Expr, E> {
        if let Some(other) = replaced(self) {
            return other;
        }
        let mut new = |operand: &Expr| operand.rewriting(replaced);
        Ok(Expr::new(match &self.kind {
            Kind::Number { .. } | Kind::Name(_) | Kind::Prime(_) | Kind::Coordinate { .. } => self.kind.clone(),
            Kind::Neg(a) => Kind::Neg(new(a)?.into()),
            Kind::Not(a) => Kind::Not(new(a)?.into()),
            Kind::Arithmetic(operator, a, b) => Kind::Arithmetic(*operator, new(a)?.into(), new(b)?.into()),
            Kind::And(a, b) => Kind::And(new(a)?.into(), new(b)?.into()),
            Kind::Or(a, b) => Kind::Or(new(a)?.into(), new(b)?.into()),
            Kind::Compare(first, rest) => {
                let first = new(first)?.into();
                Kind::Compare(
                    first,
                    rest.iter().map(|(relation, next)| Ok((*relation, new(next)?))).collect::<Result<_, E>>()?,
                )
            }
            Kind::Call(function, arguments) => {
                Kind::Call(function.clone(), arguments.iter().map(new).collect::<Result<_, E>>()?)
            }
        }))
    }

    /// The operands of a run of `and`, or else itself.
    pub fn conjuncts(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::And(a, b) => [a.conjuncts(), b.conjuncts()].concat(),
            _ => vec![self],
        }
    }

    /// Itself and all that it holds, each before its operands.
    pub fn parts(&self) -> Vec<&Expr> {
        std::iter::once(self).chain(self.children().into_iter().flat_map(Expr::parts)).collect()
    }

    /// The operands, in the order written.
    pub fn children(&self) -> Vec<&Expr> {
        match &self.kind {
            Kind::Number { .. } | Kind::Name(_) | Kind::Prime(_) | Kind::Coordinate { .. } => Vec::new(),
            Kind::Neg(a) | Kind::Not(a) => vec![a],
            Kind::Arithmetic(_, a, b) | Kind::And(a, b) | Kind::Or(a, b) => vec![a, b],
            Kind::Compare(first, rest) => std::iter::once(&**first).chain(rest.iter().map(|(_, next)| next)).collect(),
            Kind::Call(_, arguments) => arguments.iter().collect(),
        }
    }
}
