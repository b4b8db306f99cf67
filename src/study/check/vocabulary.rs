//! The functions, forms and predicates, and what each takes.

use crate::expr::Unary;

/// How a call is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// By arithmetic, so it may stand in an equation.
    Function,
    /// By analysis of the model; gives a number.
    Form,
    Predicate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slot {
    Number,
    Condition,
    /// A number or a condition, which the call then is too.
    Either,
    /// A condition on states of the call's own choosing.
    Region,
    /// A number or a condition, with the states of the equilibrium.
    AtEquilibrium,
    /// A number in which the next argument is a bound name.
    Body,
    Bound,
    Equilibrium,
    Parameter,
    /// A state, a parameter, a bound name or time.
    Variable,
    /// A literal from zero to the number of states.
    Degree,
}

pub struct Signature {
    pub names: &'static [&'static str],
    pub class: Class,
    /// The arguments, as a hint shows them.
    pub usage: &'static str,
    pub slots: &'static [Slot],
    pub fewest: usize,
    /// Arguments beyond the slots are like the last.
    pub most: usize,
}

const fn fixed(class: Class, names: &'static [&'static str], usage: &'static str, slots: &'static [Slot]) -> Signature {
    Signature { names, class, usage, slots, fewest: slots.len(), most: slots.len() }
}

/// For each function of one argument that the graph knows.
const ELEMENTARY: Signature = fixed(Class::Function, &[], "x", &[Slot::Number]);
const LOCAL: &[&str] = &["exists", "stable", "unstable", "neutral", "saddle", "node", "focus"];
const BIFURCATIONS: &[&str] = &["hopf", "fold", "transcritical", "pitchfork", "supercritical", "subcritical"];

const SIGNATURES: &[Signature] = {
    use Class::*;
    use Slot::*;
    &[
        fixed(Function, &["mod"], "a, b", &[Number, Number]),
        Signature { most: usize::MAX, ..fixed(Function, &["min", "max"], "a, b, …", &[Number, Number]) },
        fixed(Function, &["if"], "condition, a, b", &[Condition, Either, Either]),
        fixed(Function, &["diff"], "f, x", &[Number, Variable]),
        fixed(Function, &["rate"], "V", &[Number]),
        fixed(Form, &["at"], "E, f", &[Equilibrium, AtEquilibrium]),
        fixed(Form, &["trace", "det", "reproduction"], "E", &[Equilibrium]),
        fixed(Form, &["charpoly"], "E, k", &[Equilibrium, Degree]),
        fixed(Form, &["count"], "condition", &[Region]),
        fixed(Form, &["maximum", "root", "integral"], "f, u, low, high", &[Body, Bound, Number, Number]),
        fixed(Predicate, LOCAL, "E", &[Equilibrium]),
        Signature { fewest: 2, ..fixed(Predicate, &["eigenvalue"], "E, re, im", &[Equilibrium, Number, Number]) },
        Signature { fewest: 1, ..fixed(Predicate, &["attracts"], "E, condition", &[Equilibrium, Region]) },
        fixed(Predicate, &["invariant", "eventually"], "condition", &[Region]),
        fixed(Predicate, &["permanent", "cycle", "stable_cycle", "unstable_cycle"], "", &[]),
        fixed(Predicate, BIFURCATIONS, "E, p", &[Equilibrium, Parameter]),
    ]
};

pub fn signature(name: &str) -> Option<&'static Signature> {
    let special = SIGNATURES.iter().find(|signature| signature.names.contains(&name));
    special.or_else(|| functions().any(|known| known == name).then_some(&ELEMENTARY))
}

/// Everything that can be called.
pub fn functions() -> impl Iterator<Item = &'static str> {
    let elementary = Unary::FUNCTIONS.into_iter().chain(Unary::RECIPROCALS).map(|(name, _)| name);
    elementary.chain(SIGNATURES.iter().flat_map(|signature| signature.names).copied())
}

/// What to write for a function that other languages have.
pub fn foreign(name: &str) -> Option<&'static str> {
    Some(match name.to_lowercase().as_str() {
        "pow" | "power" => "a^b",
        "heav" | "heaviside" | "step" => "if(x >= 0, 1, 0)",
        "piecewise" | "ifelse" => "if(condition, a, b)",
        "log2" => "ln(x)/ln(2)",
        "arcsin" => "asin(x)",
        "arccos" => "acos(x)",
        "arctan" => "atan(x)",
        "sgn" => "sign(x)",
        "tr" => "trace(E)",
        "globally_stable" | "global" | "gas" => "stable(E) and attracts(E)",
        "limsup" | "liminf" | "lim" | "limit" | "bounded" => "eventually(x <= bound)",
        "persistent" | "persists" => "permanent()",
        "minimum" => "-maximum(-f, u, low, high)",
        _ => return None,
    })
}
