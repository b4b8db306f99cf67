//! The functions, forms and predicates, and what each takes.

use crate::expr::function::{FormName, Function};
use crate::expr::predicate::Slot;

/// How a call is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// By arithmetic, so it may stand in an equation.
    Function,
    /// By analysis of the model; gives a number.
    Form,
    Predicate,
}

pub struct Signature {
    pub class: Class,
    /// The arguments, as a hint shows them.
    pub usage: &'static str,
    pub slots: &'static [Slot],
    pub fewest: usize,
    /// Arguments beyond the slots are like the last.
    pub most: usize,
}

/// `None` for an unknown function.
pub fn signature(function: &Function) -> Option<Signature> {
    use Slot::*;
    let fixed = |class, usage, slots: &'static [Slot]| Signature {
        class,
        usage,
        slots,
        fewest: slots.len(),
        most: slots.len(),
    };
    Some(match function {
        Function::Elementary(_) | Function::Log | Function::Reciprocal(_) => fixed(Class::Function, "x", &[Number]),
        Function::Mod => fixed(Class::Function, "a, b", &[Number, Number]),
        Function::Min | Function::Max => {
            Signature { most: usize::MAX, ..fixed(Class::Function, "a, b, …", &[Number, Number]) }
        }
        Function::If => fixed(Class::Function, "condition, a, b", &[Condition, Either, Either]),
        Function::Diff => fixed(Class::Function, "f, x", &[Number, Variable]),
        Function::Rate => fixed(Class::Function, "V", &[Number]),
        Function::Form(form) => match form {
            FormName::At => fixed(Class::Form, "E, f", &[Equilibrium, AtEquilibrium]),
            FormName::Trace | FormName::Det | FormName::Reproduction => fixed(Class::Form, "E", &[Equilibrium]),
            FormName::Charpoly => fixed(Class::Form, "E, k", &[Equilibrium, Degree]),
            FormName::Cycles => fixed(Class::Form, "", &[]),
            FormName::Count => fixed(Class::Form, "condition", &[Region]),
            FormName::Maximum | FormName::Root | FormName::Integral => {
                fixed(Class::Form, "f, u, low, high", &[Body, Bound, Number, Number])
            }
        },
        Function::Predicate(predicate) => {
            let row = predicate.row();
            Signature { fewest: row.required, ..fixed(Class::Predicate, row.usage, row.slots) }
        }
        Function::Unknown(_) => return None,
    })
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
        "limsup" | "liminf" | "lim" | "limit" => "eventually(x <= bound)",
        "persistent" => "persists(x)",
        "minimum" => "-maximum(-f, u, low, high)",
        _ => return None,
    })
}
