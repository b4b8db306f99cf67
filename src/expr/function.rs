//! What a call calls. The parser resolves each name once, and nothing later compares names.

use super::operation::Unary;
use super::predicate::Predicate;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Function {
    Elementary(Unary),
    /// Another name for `ln`, which prints as it was written.
    Log,
    /// One over an elementary function.
    Reciprocal(Unary),
    Mod,
    Min,
    Max,
    If,
    Diff,
    Rate,
    /// A number that takes an analysis of the model.
    Form(FormName),
    Predicate(Predicate),
    /// The check of a study refuses it.
    Unknown(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormName {
    At,
    Trace,
    Det,
    Reproduction,
    Charpoly,
    Count,
    Cycles,
    Maximum,
    Root,
    Integral,
}

const OTHERS: [(&str, Function); 17] = [
    ("log", Function::Log),
    ("mod", Function::Mod),
    ("min", Function::Min),
    ("max", Function::Max),
    ("if", Function::If),
    ("diff", Function::Diff),
    ("rate", Function::Rate),
    ("at", Function::Form(FormName::At)),
    ("trace", Function::Form(FormName::Trace)),
    ("det", Function::Form(FormName::Det)),
    ("reproduction", Function::Form(FormName::Reproduction)),
    ("charpoly", Function::Form(FormName::Charpoly)),
    ("count", Function::Form(FormName::Count)),
    ("cycles", Function::Form(FormName::Cycles)),
    ("maximum", Function::Form(FormName::Maximum)),
    ("root", Function::Form(FormName::Root)),
    ("integral", Function::Form(FormName::Integral)),
];

impl Function {
    /// Everything that can be called, by name.
    pub fn all() -> impl Iterator<Item = (&'static str, Self)> + Clone {
        let elementary = Unary::FUNCTIONS.into_iter().map(|(name, function)| (name, Self::Elementary(function)));
        let reciprocals = Unary::RECIPROCALS.into_iter().map(|(name, function)| (name, Self::Reciprocal(function)));
        let predicates = Predicate::ALL.iter().map(|&predicate| (predicate.row().name, Self::Predicate(predicate)));
        elementary.chain(reciprocals).chain(OTHERS).chain(predicates)
    }

    pub fn named(name: &str) -> Self {
        Self::all()
            .find(|(known, _)| *known == name)
            .map_or_else(|| Self::Unknown(name.into()), |(_, function)| function)
    }

    pub fn name(&self) -> &str {
        match self {
            Self::Unknown(name) => name,
            known => Self::all().find(|(_, function)| function == known).map_or("", |(name, _)| name),
        }
    }
}
