//! XPPAUT's own functions in terms of ours.

use crate::expr::ast::{Operator, Relation};
use crate::import::term::{Head, Term};

const SAME: [&str; 15] =
    ["sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "abs", "exp", "ln", "log10", "sqrt", "sign"];

/// What a function stands for, if a study has no way to say it.
pub fn unsupported(name: &str) -> Option<String> {
    match name {
        "delay" | "del_shft" => Some(format!("a delay (`{name}`)")),
        "ran" | "normal" | "poisson" => Some(format!("noise (`{name}`)")),
        "erf" | "erfc" | "lgamma" | "besselj" | "bessely" | "besseli" | "hom_bcs" | "ishift" | "set" => {
            Some(format!("the function `{name}`"))
        }
        _ => None,
    }
}

pub fn apply(name: &str, arguments: &[Term]) -> Option<Term> {
    Some(match (name, arguments) {
        ("-", [x]) => -x.clone(),
        ("not", [x]) => x.clone().negated(),
        ("log", [x]) => x.clone().apply("ln"),
        ("flr", [x]) => x.clone().apply("floor"),
        ("heav", [x]) => heaviside(x),
        ("max", [_, _]) => Term::call("max", arguments.to_vec()),
        ("min", [_, _]) => Term::call("min", arguments.to_vec()),
        ("mod", [_, _]) => Term::call("mod", arguments.to_vec()),
        ("atan2", [y, x]) => angle(y, x),
        ("if", [condition, then, otherwise]) => condition.clone().choose(then.clone(), otherwise.clone()),
        (_, [x]) => x.clone().apply(SAME.into_iter().find(|same| *same == name)?),
        _ => return None,
    })
}

/// 1 at zero.
fn heaviside(x: &Term) -> Term {
    let (left, right) = match (x.head(), x.operands()) {
        (Head::Arithmetic(Operator::Sub), [left, right]) => (left.clone(), right.clone()),
        _ => (x.clone(), Term::number(0.0)),
    };
    left.compare(Relation::GreaterOrEqual, right).into_number()
}

/// In (−π, π].
fn angle(y: &Term, x: &Term) -> Term {
    let is = |term: &Term, relation| term.clone().compare(relation, Term::number(0.0));
    let principal = (y.clone() / x.clone()).apply("atan");
    let behind = principal.clone() + is(y, Relation::Less).choose(-Term::pi(), Term::pi());
    let upright = y.clone().apply("sign") * Term::pi() / Term::number(2.0);
    is(x, Relation::Greater).choose(principal, is(x, Relation::Less).choose(behind, upright))
}
