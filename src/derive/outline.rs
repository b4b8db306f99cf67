//! What a derivation found, as plain data for the chapter. Formulas are text in the claim language.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Outline {
    /// What every theorem supposes of the parameters.
    pub assumption: Option<String>,
    /// All that are added, and then those that name repeated sums.
    pub definitions: Vec<String>,
    pub sums: Vec<String>,
    /// Each state whose range ends at zero, and its rate there.
    pub edges: Vec<[String; 2]>,
    /// The names of populations whose rate bounds them, each with that rate.
    pub totals: Vec<[String; 2]>,
    pub equilibria: Vec<Described>,
    /// Whether every face was solved, so that there is no other isolated equilibrium.
    pub is_complete: bool,
    pub reproduction: Option<Threshold>,
    pub theorems: Vec<Theorem>,
    pub diagram: Option<Diagram>,
    pub regimes: Vec<Regime>,
    pub omitted: Vec<Omission>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Described {
    pub name: String,
    pub present: Vec<String>,
    pub absent: Vec<String>,
    pub has_formula: bool,
    /// Where one coordinate is a root.
    pub root: Option<RootOf>,
    /// Row by row, within the level set of any totals. It is empty if it is too large to print.
    pub jacobian: Vec<String>,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RootOf {
    pub state: String,
    /// In that state.
    pub polynomial: String,
    pub degree: usize,
    /// Other states, as functions of it.
    pub others: Vec<[String; 2]>,
}

/// Of the Jacobian in block-triangular form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Eigenvalue(String),
    Pair {
        trace: String,
        determinant: String,
    },
    /// The characteristic polynomial in a variable, the conditions of Routh and Hurwitz, and perhaps the last of their
    /// determinants with its value.
    Larger {
        polynomial: String,
        criterion: Vec<String>,
        determinant: Option<[String; 2]>,
    },
    /// A value whose sign is plain, and shows that the equilibrium is unstable. It stands for all the blocks.
    Unstable(Symptom, String),
    /// F − V, with the name of the reproduction number.
    Invasion(String),
    TooLong(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Symptom {
    PositiveEigenvalue,
    /// Of a block.
    PositiveTrace,
    /// Of a block's characteristic polynomial.
    NegativeConstant,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Threshold {
    pub name: String,
    /// The equilibrium at which it is taken.
    pub at: String,
    pub compartments: Vec<String>,
    pub new: Vec<String>,
    /// Whether the names and terms are those of an infection.
    pub is_infection: bool,
    pub has_formula: bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Theorem {
    pub id: String,
    pub topic: Topic,
    pub equilibrium: Option<String>,
    /// Its `iff`, or else its hypothesis.
    pub condition: Option<String>,
    pub is_equivalence: bool,
    pub is_proved: bool,
    /// Formulas of its proof, each as the prover gives it and then as it reads better.
    pub tidied: Vec<[String; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Topic {
    Positivity,
    Bounds,
    Reproduction,
    Root,
    Existence,
    Count,
    Stability,
    Instability,
    Attraction,
    Persistence,
    Cycles,
    Transcritical,
    Forward,
    Backward,
    Fold,
    Hopf,
    Criticality,
}

/// The parameter along which the most happens.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagram {
    pub figure: String,
    pub parameter: String,
    pub range: [f64; 2],
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Regime {
    /// `default` where the file's own values and start serve.
    pub scenario: String,
    pub stable: Vec<String>,
    /// The parameters that differ from the file's.
    pub changed: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Omission {
    pub kind: Gap,
    /// Of states, or of one equilibrium.
    pub names: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Gap {
    Time,
    Faces,
    Unsolved,
    Continuum,
    OutOfRange,
    Unconfirmed,
    NoFormula,
    LongFormula,
    NoReproductionFormula,
    Bounds,
    Existence,
    Stability,
    Critical,
    Attraction,
}

/// In English, for the study file. The language files word the chapter's.
impl fmt::Display for Omission {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.names.join(", ");
        out.write_str(&match self.kind {
            Gap::Time => "equilibria, since the equations depend on time".into(),
            Gap::Faces => "some sets of absent states, since there are too many".into(),
            Gap::Unsolved => format!(
                "any equilibrium with {names} present: the equations could not be solved, and a search met none"
            ),
            Gap::Continuum => format!("the equilibria in {names}, which form a continuum"),
            Gap::OutOfRange => format!("an equilibrium with {names} present, which was seen only outside the ranges"),
            Gap::Unconfirmed => format!("an equilibrium with {names} present, whose formula the check did not confirm"),
            Gap::NoFormula => format!("a formula for {names}: the equations could not be solved within the budget"),
            Gap::LongFormula => format!("the formula for {names}, which is too long to read"),
            Gap::NoReproductionFormula => {
                format!("a formula for {names}: it is a root of a cubic or worse, or too long")
            }
            Gap::Bounds => "boundedness, for which no proof was found".into(),
            Gap::Existence => {
                format!("an exact condition for {names} to exist: none was found that is short and passes the check")
            }
            Gap::Stability => format!(
                "an exact condition for {names} to be stable: none was found that is short and passes the check"
            ),
            Gap::Critical => format!("the stability of {names}, which its Jacobian does not decide"),
            Gap::Attraction => format!("the global stability of {names}, for which no proof was found"),
        })
    }
}

impl Outline {
    pub fn formulas_mut(&mut self) -> Vec<&mut String> {
        let mut all: Vec<&mut String> = self.edges.iter_mut().chain(&mut self.totals).map(|[_, rate]| rate).collect();
        for Theorem { condition, tidied, .. } in &mut self.theorems {
            all.extend(tidied.iter_mut().map(|[_, new]| new).chain(condition));
        }
        for described in &mut self.equilibria {
            all.extend(&mut described.jacobian);
            for root in &mut described.root.iter_mut() {
                all.extend(root.others.iter_mut().map(|[_, value]| value).chain([&mut root.polynomial]));
            }
            for block in &mut described.blocks {
                match block {
                    Block::Eigenvalue(value) | Block::Unstable(_, value) => all.push(value),
                    Block::Pair { trace, determinant } => all.extend([trace, determinant]),
                    Block::Larger { polynomial, determinant, .. } => {
                        all.extend(determinant.iter_mut().map(|[_, value]| value).chain([polynomial]));
                    }
                    Block::Invasion(_) | Block::TooLong(_) => {}
                }
            }
        }
        all
    }
}
