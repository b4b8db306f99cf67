//! Expressions in the syntax of study files.

use crate::expr::ast::{Expr, Kind, Operator, Relation};

/// Text that parses back to the same tree.
pub fn text(expr: &Expr) -> String {
    let own = binding(expr);
    match &expr.kind {
        Kind::Number { text, .. } | Kind::Name(text) => text.clone(),
        Kind::Prime(state) => format!("{state}'"),
        Kind::Coordinate { equilibrium, state } => format!("{equilibrium}.{state}"),
        Kind::Call(function, arguments) => {
            format!("{}({})", function.name(), arguments.iter().map(text).collect::<Vec<_>>().join(", "))
        }
        Kind::Neg(a) => format!("-{}", from(own + 1, a)),
        Kind::Not(a) => format!("not {}", from(own, a)),
        Kind::And(a, b) => format!("{} and {}", from(own, a), from(own + 1, b)),
        Kind::Or(a, b) => format!("{} or {}", from(own, a), from(own + 1, b)),
        Kind::Arithmetic(Operator::Pow, a, b) => format!("{}^{}", from(own + 1, a), from(own + 1, b)),
        Kind::Arithmetic(operator, a, b) => {
            let sign = match operator {
                Operator::Add => " + ",
                Operator::Sub => " - ",
                Operator::Mul => "*",
                _ => "/",
            };
            format!("{}{sign}{}", from(own, a), right_operand(own, b))
        }
        Kind::Compare(first, rest) => rest.iter().fold(from(own + 1, first), |chain, (relation, next)| {
            format!("{chain} {} {}", sign(*relation), from(own + 1, next))
        }),
    }
}

/// A term that follows `+` or `-`.
pub(super) fn later_term(term: &Expr) -> String {
    right_operand(SUM, term)
}

fn right_operand(binding: u8, operand: &Expr) -> String {
    let printed = from(binding + 1, operand);
    if printed.starts_with('-') { format!("({printed})") } else { printed }
}

const SUM: u8 = 4;

fn binding(expr: &Expr) -> u8 {
    match expr.kind {
        Kind::Or(..) => 0,
        Kind::And(..) => 1,
        Kind::Not(_) => 2,
        Kind::Compare(..) => 3,
        Kind::Arithmetic(Operator::Add | Operator::Sub, ..) => SUM,
        Kind::Arithmetic(Operator::Mul | Operator::Div, ..) => 5,
        Kind::Neg(_) => 6,
        Kind::Arithmetic(Operator::Pow, ..) => 7,
        _ => 8,
    }
}

fn from(least: u8, expr: &Expr) -> String {
    if binding(expr) >= least { text(expr) } else { format!("({})", text(expr)) }
}

fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Less => "<",
        Relation::LessOrEqual => "<=",
        Relation::Greater => ">",
        Relation::GreaterOrEqual => ">=",
        Relation::Equal => "==",
        Relation::NotEqual => "!=",
        Relation::About => "~",
    }
}
