//! SBML's MathML operators in terms of our own functions.

use std::ops::{Add, Mul};

use crate::expr::ast::{Operator, Relation};
use crate::import::term::{Head, Term};

/// Ours, by MathML's name for it.
const FUNCTIONS: [(&str, &str); 17] = [
    ("abs", "abs"),
    ("exp", "exp"),
    ("ln", "ln"),
    ("floor", "floor"),
    ("ceiling", "ceil"),
    ("sin", "sin"),
    ("cos", "cos"),
    ("tan", "tan"),
    ("sinh", "sinh"),
    ("cosh", "cosh"),
    ("tanh", "tanh"),
    ("arcsin", "asin"),
    ("arccos", "acos"),
    ("arctan", "atan"),
    ("arcsinh", "asinh"),
    ("arccosh", "acosh"),
    ("arctanh", "atanh"),
];
/// `1/f(x)`
const RECIPROCALS: [(&str, &str); 6] =
    [("sec", "cos"), ("csc", "sin"), ("cot", "tan"), ("sech", "cosh"), ("csch", "sinh"), ("coth", "tanh")];
/// `f(1/x)`
const OF_RECIPROCALS: [(&str, &str); 6] = [
    ("arcsec", "acos"),
    ("arccsc", "asin"),
    ("arccot", "atan"),
    ("arcsech", "acosh"),
    ("arccsch", "asinh"),
    ("arccoth", "atanh"),
];
const RELATIONS: [(&str, Relation); 6] = [
    ("eq", Relation::Equal),
    ("neq", Relation::NotEqual),
    ("lt", Relation::Less),
    ("leq", Relation::LessOrEqual),
    ("gt", Relation::Greater),
    ("geq", Relation::GreaterOrEqual),
];

fn find<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(key, _)| *key == name).map(|(_, value)| *value)
}

fn one() -> Term {
    Term::number(1.0)
}

/// None if SBML has no such operator for this many operands. `qualifier` is a `degree` or a `logbase`.
pub fn apply(operator: &str, operands: &[Term], qualifier: Option<Term>) -> Option<Term> {
    variadic(operator, operands).or_else(|| match operands {
        [x] => unary(operator, x.clone(), qualifier),
        [a, b] => binary(operator, a.clone(), b.clone()),
        _ => None,
    })
}

fn variadic(operator: &str, operands: &[Term]) -> Option<Term> {
    let all = |terms: &[Term]| Term::join(terms, Term::and).unwrap_or_else(|| Term::truth(true));
    let indicator = |term: &Term| term.clone().into_condition().into_number();
    Some(match operator {
        "plus" => Term::sum(&spliced(operands, Operator::Add)).into_number(),
        "times" => Term::join(&spliced(operands, Operator::Mul), Term::mul).unwrap_or_else(one).into_number(),
        "and" => all(operands).into_condition(),
        "or" => Term::join(operands, Term::or).unwrap_or_else(|| Term::truth(false)).into_condition(),
        "xor" => {
            let count = Term::sum(&operands.iter().map(indicator).collect::<Vec<_>>());
            Term::call("mod", [count, Term::number(2.0)]).compare(Relation::Equal, one())
        }
        "min" | "max" if operands.len() == 1 => operands[0].clone(),
        "min" if !operands.is_empty() => Term::call("min", operands.to_vec()),
        "max" if !operands.is_empty() => Term::call("max", operands.to_vec()),
        _ => {
            let relation = find(&RELATIONS, operator).filter(|_| operator != "neq" || operands.len() == 2)?;
            let pairs = operands.windows(2).map(|pair| pair[0].clone().compare(relation, pair[1].clone()));
            all(&pairs.collect::<Vec<_>>())
        }
    })
}

/// The operands, with those that are themselves this operation opened up, so that they need no brackets.
fn spliced(operands: &[Term], operator: Operator) -> Vec<Term> {
    // Opening up a long one would turn a balanced tree into a deep one.
    const SHORT: usize = 8;
    let mut flat = Vec::new();
    // The first needs none as it is.
    flat.extend(operands.first().cloned());
    for mut operand in operands.iter().skip(1) {
        let start = flat.len();
        while *operand.head() == Head::Arithmetic(operator) && operand.depth() <= SHORT {
            flat.push(operand.operands()[1].clone());
            operand = &operand.operands()[0];
        }
        flat.push(operand.clone());
        flat[start..].reverse();
    }
    flat
}

fn unary(operator: &str, x: Term, qualifier: Option<Term>) -> Option<Term> {
    Some(match operator {
        "minus" => -x,
        "not" => x.negated(),
        "factorial" => factorial(x),
        "root" => root(x, qualifier.unwrap_or_else(|| Term::number(2.0))),
        "log" => match qualifier.filter(|base| base.as_literal() != Some(10.0)) {
            Some(base) => x.apply("ln") / base.apply("ln"),
            None => x.apply("log10"),
        },
        _ => match (find(&FUNCTIONS, operator), find(&RECIPROCALS, operator)) {
            (Some(function), _) => x.apply(function),
            (_, Some(function)) => one() / x.apply(function),
            _ => (one() / x).apply(find(&OF_RECIPROCALS, operator)?),
        },
    })
}

fn binary(operator: &str, a: Term, b: Term) -> Option<Term> {
    let is_e = *a.head() == Head::Call("exp") && a.operands()[0].as_literal() == Some(1.0);
    Some(match operator {
        "minus" => a - b,
        "divide" => a / b,
        "power" if is_e => b.apply("exp"),
        "power" => a.pow(b),
        "implies" => a.negated().or(b),
        // MathML rounds a quotient towards zero, so a remainder has the sign of the dividend.
        "quotient" => {
            let ratio = a / b;
            ratio.clone().apply("sign") * ratio.apply("abs").apply("floor")
        }
        "rem" => a.clone().apply("sign") * Term::call("mod", [a.apply("abs"), b.apply("abs")]),
        _ => return None,
    })
}

fn root(x: Term, degree: Term) -> Term {
    match degree.as_literal() {
        Some(2.0) => x.apply("sqrt"),
        Some(3.0) => x.apply("cbrt"),
        _ => x.pow(one() / degree),
    }
}

/// n! for a whole number n. We have no gamma function, so this is Stirling's series for ln Γ at n + 7, where
/// five terms give twelve digits, brought back down by the recurrence and rounded.
fn factorial(n: Term) -> Term {
    if let Some(n) = n.as_literal().filter(|n| n.fract() == 0.0 && (0.0..=170.0).contains(n)) {
        return Term::number((1..=n as u32).map(f64::from).product());
    }
    let plus = |k: u8| n.clone() + Term::number(f64::from(k));
    let z = plus(7);
    let leading = (n.clone() + Term::number(6.5)) * z.clone().apply("ln") - z.clone();
    let series = [(12.0, 1.0), (-360.0, 3.0), (1260.0, 5.0), (-1680.0, 7.0), (1188.0, 9.0)].map(|(divisor, power)| {
        let term = one() / (Term::number(f64::abs(divisor)) * z.clone().pow(Term::number(power)));
        if divisor < 0.0 { -term } else { term }
    });
    let recurrence = (2..=6).map(plus).fold(plus(1), Term::mul).apply("ln");
    let logarithm = series.into_iter().fold(leading - recurrence, Term::add);
    ((Term::number(2.0) * Term::pi()).apply("sqrt") * logarithm.apply("exp") + Term::number(0.5)).apply("floor")
}
