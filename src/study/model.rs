//! A checked study: every name in it resolves, and no definition depends on itself.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::figure::FigureSpec;
use super::formula::Formula;
use crate::diagnostic::{Diagnostic, Place, Source};
use crate::expr::ast::{Expr, Relation};
use crate::expr::constant::Constant;
use crate::integrate::Scheme;

#[derive(Clone, Debug, Default)]
pub struct Study {
    pub title: Option<String>,
    pub about: Option<String>,
    /// Whether theorems are to be derived from the equations, if the file says.
    pub derive: Option<bool>,
    /// Of `t`.
    pub time: Description,
    pub states: IndexMap<String, State>,
    pub parameters: IndexMap<String, Parameter>,
    pub definitions: IndexMap<String, Formula>,
    /// One for each definition.
    pub definition_descriptions: IndexMap<String, Description>,
    pub equilibria: IndexMap<String, NamedEquilibrium>,
    pub scenarios: IndexMap<String, Scenario>,
    /// The values that the source gives, of parameters or of its results. No edit of a parameter moves them.
    pub quoted: IndexMap<String, Constant>,
    /// Those that the file writes, and then those that its other tables imply. The `E.solves` ones come from `equilibria`.
    pub claims: IndexMap<String, Claim>,
    pub chains: IndexMap<String, Chain>,
    pub rescalings: IndexMap<String, Rescaling>,
    pub reproduction: Option<Reproduction>,
    pub figures: IndexMap<String, FigureSpec>,
    /// The file, and then its chain of `model` files and those of its rescaled models.
    pub sources: Vec<Arc<Source>>,
    pub warnings: Vec<Diagnostic>,
}

/// What is printed about a name, and plays no part in any computation.
#[derive(Clone, Debug, Default)]
pub struct Description {
    pub about: Option<String>,
    pub unit: Option<String>,
    /// Typst maths.
    pub symbol: Option<String>,
    /// Of a parameter's value.
    pub source: Option<String>,
}

impl Description {
    pub fn is_empty(&self) -> bool {
        [&self.about, &self.unit, &self.symbol, &self.source].iter().all(|text| text.is_none())
    }
}

#[derive(Clone, Debug)]
pub struct State {
    pub rate: Formula,
    pub initial: Initial,
    /// Of its range. They are included, and may be infinite.
    pub ends: [Constant; 2],
    pub description: Description,
}

#[derive(Clone, Debug)]
pub enum Initial {
    Number(f64),
    /// In the parameters.
    Formula(Formula),
}

impl Initial {
    pub fn formula(&self) -> Option<&Formula> {
        if let Self::Formula(formula) = self { Some(formula) } else { None }
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub value: Constant,
    /// Of its range, and finite. A default range is fixed from the file's value, so `--set` never moves it.
    pub ends: [Constant; 2],
    pub description: Description,
}

impl State {
    pub fn range(&self) -> [f64; 2] {
        self.ends.each_ref().map(|end| end.float)
    }
}

impl Parameter {
    pub fn range(&self) -> [f64; 2] {
        self.ends.each_ref().map(|end| end.float)
    }
}

#[derive(Clone, Debug)]
pub struct NamedEquilibrium {
    /// One formula for each state, in the states' order.
    pub at: Option<Vec<Formula>>,
    pub condition: Option<Formula>,
    pub keep: Option<(Extreme, Formula)>,
    /// Present in the file that declares `at`, which owns the claim `E.solves`.
    pub solves: Option<Remarks>,
    pub description: Description,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    Largest,
    Smallest,
}

#[derive(Clone, Debug, Default)]
pub struct Scenario {
    pub set: IndexMap<String, Constant>,
    /// A coordinate that the file leaves out has its initial value.
    pub starts: Vec<Vec<Option<f64>>>,
    pub until: Option<f64>,
    /// A fixed-step scheme and its step, where the scenario is about one.
    pub scheme: Option<Scheme>,
    pub step: Option<f64>,
    pub about: Option<String>,
    /// Of its `until`, or else of its id.
    pub place: Option<Place>,
}

#[derive(Clone, Debug)]
pub struct Claim {
    pub then: Formula,
    pub given: Option<Formula>,
    pub iff: Option<Formula>,
    /// The `let` table, ordered so that each formula needs only the constraints before it.
    pub constraints: IndexMap<String, Formula>,
    /// A key of `Study::scenarios`, or `default`.
    pub scenario: Option<String>,
    /// The position of the scenario's one start that the claim is about.
    pub start: Option<usize>,
    /// Functions of the states that the prover tries first.
    pub lyapunov: Option<Formula>,
    pub dulac: Option<Formula>,
    pub role: ClaimRole,
    pub remarks: Remarks,
}

/// Which table of the file a claim comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClaimRole {
    Stated,
    /// Of a chain, with its number from 1.
    Step(String, usize),
    /// Of a rescaling, with a state of the rescaled model.
    Rescaling(String, String),
    ScenarioAssumption(String),
    FigureAssumption(String),
}

impl ClaimRole {
    pub fn is_assumption(&self) -> bool {
        matches!(self, Self::ScenarioAssumption(_) | Self::FigureAssumption(_))
    }
}

/// Equalities and inequalities, each from the right side of the one before.
#[derive(Clone, Debug)]
pub struct Chain {
    /// The claim that it helps to prove.
    pub of: Option<String>,
    pub proviso: Proviso,
    pub first: Expr,
    pub steps: Vec<Step>,
}

/// What a calculation supposes, besides its theorem's hypothesis.
#[derive(Clone, Debug, Default)]
pub struct Proviso {
    /// An equilibrium.
    pub at: Option<String>,
    pub constraints: IndexMap<String, Formula>,
    pub given: Option<Formula>,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// A key of `Study::claims`.
    pub claim: String,
    pub relation: Relation,
    pub right: Expr,
    pub because: Option<String>,
}

/// A change of variables and of time that turns this model into another.
#[derive(Clone, Debug)]
pub struct Rescaling {
    pub to: Arc<Study>,
    /// The other model's states and parameters, in this one's names. One that keeps its name is not here.
    pub substitutions: IndexMap<String, Expr>,
    pub time: Option<NewTime>,
    pub proviso: Proviso,
    /// Keys of `Study::claims`, one for each state of the other model.
    pub claims: Vec<String>,
}

#[derive(Clone, Debug)]
pub enum NewTime {
    Formula(Expr),
    /// Its derivative by the old time, which may depend on the states.
    Rate(Expr),
}

/// What a checked statement may be called. Each is a key of the language files.
pub const STATEMENT_KINDS: [&str; 6] = ["theorem", "lemma", "proposition", "corollary", "remark", "example"];

/// What the author says about a claim, apart from its mathematics.
#[derive(Clone, Debug)]
pub struct Remarks {
    pub expect: Standing,
    pub label: Option<String>,
    /// One of [`STATEMENT_KINDS`], which goes before its number.
    pub kind: Option<&'static str>,
    /// Whether the number in the label is the author's, and not that of the work which the report follows.
    pub own: bool,
    pub note: Option<String>,
    /// The claim in prose, for print.
    pub statement: Option<String>,
    pub fault: Option<Fault>,
    /// The id of the claim that corrects this one.
    pub corrected: Option<String>,
    pub place: Place,
}

/// Why a claim does not hold as printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Fault {
    /// The mathematics is wrong.
    Error,
    Misprint,
    /// The copy that was read is at fault, and perhaps not the original.
    Copy,
    /// The words say more than was meant.
    Wording,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Verdict {
    Holds,
    Refuted,
    Vacuous,
    Undecided,
}

/// A verdict as people read it and expect it, in which a proof is told from samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Standing {
    Proved,
    Holds,
    Refuted,
    Vacuous,
    Undecided,
}

impl From<Verdict> for Standing {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Holds => Self::Holds,
            Verdict::Refuted => Self::Refuted,
            Verdict::Vacuous => Self::Vacuous,
            Verdict::Undecided => Self::Undecided,
        }
    }
}

impl Standing {
    pub const ALL: [Self; 5] = [Self::Proved, Self::Holds, Self::Refuted, Self::Vacuous, Self::Undecided];

    pub fn verdict(self) -> Verdict {
        match self {
            Self::Proved | Self::Holds => Verdict::Holds,
            Self::Refuted => Verdict::Refuted,
            Self::Vacuous => Verdict::Vacuous,
            Self::Undecided => Verdict::Undecided,
        }
    }

    /// Whether an author who expects this is content with what was found.
    pub fn accepts(self, found: Self) -> bool {
        self == found || (self, found) == (Self::Holds, Self::Proved)
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Holds => "holds",
            Self::Refuted => "refuted",
            Self::Vacuous => "vacuous",
            Self::Undecided => "undecided",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Reproduction {
    pub compartments: Vec<String>,
    pub new: IndexMap<String, Formula>,
    pub place: Place,
}

impl Study {
    /// The parameters' values in a scenario; `default`, or no scenario, gives the file's own.
    pub fn values(&self, scenario: Option<&str>) -> Vec<f64> {
        self.constants(scenario).map(|value| value.float).collect()
    }

    /// The same, as they were typed.
    pub fn constants(&self, scenario: Option<&str>) -> impl Iterator<Item = &Constant> {
        let set = scenario.and_then(|name| self.scenarios.get(name)).map(|scenario| &scenario.set);
        self.parameters
            .iter()
            .map(move |(name, parameter)| set.and_then(|set| set.get(name)).unwrap_or(&parameter.value))
    }

    /// The scenario's starts, or else the initial values.
    pub fn starts_in(&self, scenario: Option<&str>, parameters: &[f64]) -> Vec<Vec<f64>> {
        let own = scenario.and_then(|name| self.scenarios.get(name)).map(|scenario| self.starts(scenario, parameters));
        own.filter(|starts| !starts.is_empty()).unwrap_or_else(|| vec![self.initial_state_at(parameters)])
    }

    /// That of an `E.solves` is [`ClaimRole::Stated`].
    pub fn role(&self, id: &str) -> &ClaimRole {
        self.claims.get(id).map_or(&ClaimRole::Stated, |claim| &claim.role)
    }

    /// Every claim by id: each `E.solves`, and then those that the file writes.
    pub fn remarks(&self) -> impl Iterator<Item = (String, &Remarks)> {
        let solves =
            self.equilibria.iter().filter_map(|(name, it)| Some((format!("{name}.solves"), it.solves.as_ref()?)));
        solves.chain(self.claims.iter().map(|(id, claim)| (id.clone(), &claim.remarks)))
    }

    pub fn remarks_on(&self, id: &str) -> Option<&Remarks> {
        let solves = || self.equilibria.get(id.strip_suffix(".solves")?)?.solves.as_ref();
        self.claims.get(id).map(|claim| &claim.remarks).or_else(solves)
    }

    /// What is said about a state, parameter, definition or equilibrium, or about time.
    pub fn description(&self, name: &str) -> Option<&Description> {
        let state = self.states.get(name).map(|state| &state.description);
        let parameter = || self.parameters.get(name).map(|parameter| &parameter.description);
        let equilibrium = || self.equilibria.get(name).map(|equilibrium| &equilibrium.description);
        let named = state.or_else(parameter).or_else(|| self.definition_descriptions.get(name)).or_else(equilibrium);
        named.or((name == "t").then_some(&self.time))
    }
}
