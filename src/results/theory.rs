//! Theory against numerics: what the general claims predict of each equilibrium, and whether that is what happens.

use serde::{Deserialize, Serialize};

use super::query::{Condition, conjuncts};
use super::situation::{Equilibrium, Situation};
use crate::analysis::equilibria::Coverage;
use crate::analysis::linearise::Stability;
use crate::analysis::stability::Perturbed;
use crate::evaluate::CompiledStudy;
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::Function;
use crate::expr::predicate::Predicate;
use crate::study::{Claim, Formula, Study};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Row {
    /// Its position among the scenario's equilibria; none for a named one that is absent.
    pub equilibrium: Option<usize>,
    pub name: Option<String>,
    pub predictions: Vec<Prediction>,
    /// Of the eigenvalues, the Routh-Hurwitz test and the perturbed orbits, with one another.
    pub methods: Option<Agreement>,
    /// Of those and of every prediction.
    pub agreement: Agreement,
}

/// One claim, applied to one equilibrium at these values.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Prediction {
    pub claim: String,
    pub conditions: Vec<Condition>,
    /// The single comparisons that settle what is predicted, or that nothing is.
    pub grounds: Vec<Condition>,
    pub property: Property,
    /// Whether the hypothesis is met. If not, nothing is predicted.
    pub applies: bool,
    pub agreement: Agreement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Property {
    Exists,
    Absent,
    Stable,
    NotStable,
    Unstable,
    NotUnstable,
    Neutral,
    /// Of a claim that it attracts every interior orbit. Only its neighbourhood is examined here.
    Attracting,
}

/// Ordered so that the greatest of several speaks for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Agreement {
    Yes,
    /// The numerics could not tell.
    Open,
    No,
}

impl Property {
    /// The equilibrium that a predicate is about, and what it says of it.
    fn of(expr: &Expr) -> Option<(&str, Self)> {
        match &expr.kind {
            Kind::Not(inner) => Self::of(inner).and_then(|(name, _)| Some((name, Self::denied(inner)?))),
            Kind::Call(Function::Predicate(predicate), arguments) => {
                let [Expr { kind: Kind::Name(name), .. }] = &arguments[..] else { return None };
                let property = match predicate {
                    Predicate::Exists => Self::Exists,
                    Predicate::Stable => Self::Stable,
                    Predicate::Unstable | Predicate::Saddle => Self::Unstable,
                    Predicate::Neutral => Self::Neutral,
                    Predicate::Attracts => Self::Attracting,
                    _ => return None,
                };
                Some((name, property))
            }
            _ => None,
        }
    }

    /// What follows from a predicate's being false.
    fn denied(expr: &Expr) -> Option<Self> {
        match &expr.kind {
            Kind::Not(inner) => Self::of(inner).map(|(_, property)| property),
            Kind::Call(Function::Predicate(predicate), _) => match predicate {
                Predicate::Exists => Some(Self::Absent),
                Predicate::Stable => Some(Self::NotStable),
                Predicate::Unstable => Some(Self::NotUnstable),
                _ => None,
            },
            _ => None,
        }
    }

    pub fn is_about_existence(self) -> bool {
        matches!(self, Self::Exists | Self::Absent)
    }

    /// Least for what says most about the numerics beside it.
    pub fn rank(self) -> impl Ord {
        (self.is_about_existence(), self == Self::Attracting)
    }

    fn against(self, found: Option<&Equilibrium>, coverage: Coverage) -> Agreement {
        let repels = found.iter().flat_map(|found| found.eigenvalues.iter().flatten()).any(|[re, _]| *re > 0.0);
        let agrees = match (self, found.map(|found| found.stability)) {
            (_, None) if coverage == Coverage::Partial => return Agreement::Open,
            (Self::Absent, found) => found.is_none(),
            (other, None) => other == Self::NotStable,
            (Self::Exists, _) => true,
            (_, Some(Stability::Undecided)) => return Agreement::Open,
            // Orbits may leave a degenerate equilibrium and all come back to it.
            (Self::Attracting, Some(Stability::Unstable)) if !repels => return Agreement::Open,
            (Self::Stable | Self::Attracting, Some(found)) => found == Stability::Stable,
            (Self::NotStable, Some(found)) => found != Stability::Stable,
            (Self::Unstable, Some(found)) => found == Stability::Unstable,
            (Self::NotUnstable, Some(found)) => found != Stability::Unstable,
            (Self::Neutral, Some(found)) => found == Stability::Neutral,
        };
        if agrees { Agreement::Yes } else { Agreement::No }
    }
}

/// A row for each equilibrium, and one for each absent one whose existence a claim is about.
pub fn rows(compiled: &CompiledStudy, situation: &Situation) -> Vec<Row> {
    let study = compiled.study();
    let general = study.claims.iter().filter(|(_, claim)| claim.scenario.is_none() && claim.constraints.is_empty());
    let applied: Vec<Applied> =
        general.filter_map(|(id, claim)| Applied::new(compiled, situation, id, claim)).collect();
    let row = |index: Option<usize>, names: &[String]| {
        let found = index.map(|index| &situation.equilibria[index]);
        let predictions: Vec<Prediction> =
            applied.iter().filter_map(|claim| claim.prediction(names, found, situation.coverage)).collect();
        let agreements = predictions.iter().map(|prediction| prediction.agreement);
        let methods = found.map(methods_agree);
        let agreement = agreements.chain(methods).max()?;
        Some(Row { equilibrium: index, name: names.first().cloned(), predictions, methods, agreement })
    };
    let present = situation.equilibria.iter().enumerate().map(|(index, found)| row(Some(index), &found.names));
    let absent = study.equilibria.keys().filter(|name| situation.named(name).next().is_none());
    present.chain(absent.map(|name| row(None, std::slice::from_ref(name)))).flatten().collect()
}

fn methods_agree(found: &Equilibrium) -> Agreement {
    let decaying = found.eigenvalues.as_ref().map(|values| values.iter().all(|[re, _]| *re < 0.0));
    let tested = found.hurwitz.as_ref().and_then(|hurwitz| hurwitz.stable);
    match (found.stability, found.perturbed) {
        _ if tested.is_some() && tested != decaying => Agreement::No,
        (Stability::Stable | Stability::Neutral, Perturbed::Departs) => Agreement::No,
        (Stability::Unstable | Stability::Neutral, Perturbed::Returns) => Agreement::No,
        (Stability::Stable, Perturbed::Returns) | (Stability::Unstable, Perturbed::Departs) => Agreement::Yes,
        (Stability::Neutral, Perturbed::Stays) => Agreement::Yes,
        _ => Agreement::Open,
    }
}

/// A claim about equilibria, with its conditions evaluated.
struct Applied<'a> {
    id: &'a str,
    conclusions: Vec<&'a Expr>,
    given: Vec<Condition>,
    iff: Option<Vec<Condition>>,
    grounds: Vec<Condition>,
}

impl<'a> Applied<'a> {
    fn new(compiled: &'a CompiledStudy, situation: &Situation, id: &'a str, claim: &'a Claim) -> Option<Self> {
        let study = compiled.study();
        let conclusions = conjuncts(study, &claim.then.expr);
        conclusions.iter().find_map(|part| Property::of(part))?;
        // A condition on a name that fits several equilibria has no one value.
        let is_shared = |name: &str| situation.named(name).nth(1).is_some();
        if claim.given.iter().chain(&claim.iff).any(|formula| mentions(study, &formula.expr, &is_shared)) {
            return None;
        }
        let conditions = |formula: &Formula| {
            let parts = conjuncts(study, &formula.expr).into_iter();
            parts.map(|part| Condition::new(compiled, part, &situation.parameters)).collect::<Vec<_>>()
        };
        let (given, iff) =
            (claim.given.as_ref().map(conditions).unwrap_or_default(), claim.iff.as_ref().map(conditions));
        let deciding = |formula: &Formula| Condition::deciding(compiled, &formula.expr, &situation.parameters);
        let converse = claim.iff.iter().filter(|_| all_hold(&given) == Some(true));
        let grounds = claim.given.iter().chain(converse).flat_map(deciding).collect();
        Some(Self { id, conclusions, given, iff, grounds })
    }

    fn prediction(&self, names: &[String], found: Option<&Equilibrium>, coverage: Coverage) -> Option<Prediction> {
        let about = self.conclusions.iter().filter_map(|part| Some((*part, Property::of(part)?)));
        let about = about.filter(|(_, (name, _))| names.iter().any(|own| own == name));
        // Of an absent equilibrium a claim can only say that it exists; of another, its stability says more.
        let usable = about.clone().filter(|(_, (_, property))| found.is_some() || property.is_about_existence());
        let (part, (_, property)) = usable.min_by_key(|(_, (_, property))| property.rank())?;
        // A conclusion that fails is blamed on this part only if no other part can be the false one.
        let settled =
            about.clone().filter(|(_, (_, other))| found.is_some() && *other == Property::Exists && *other != property);
        let alone = self.conclusions.len() == 1 + settled.count();
        let properties: Vec<Property> = about.clone().map(|(_, (_, property))| property).collect();
        let is_stable_existence = self.conclusions.len() == 2 && properties == [Property::Exists, Property::Stable];
        let predicts = match (all_hold(&self.given)?, self.iff.as_deref().map(all_hold)) {
            (false, _) if property == Property::Attracting => return None,
            (false, _) => None,
            (true, None | Some(Some(true))) => Some(property),
            (true, Some(Some(false))) if alone => Some(Property::denied(part)?),
            (true, Some(Some(false))) if is_stable_existence => Some(Property::NotStable),
            _ => return None,
        };
        Some(Prediction {
            claim: self.id.into(),
            conditions: self.given.iter().chain(self.iff.iter().flatten()).cloned().collect(),
            grounds: self.grounds.clone(),
            property: predicts.unwrap_or(property),
            applies: predicts.is_some(),
            agreement: predicts.map_or(Agreement::Yes, |property| property.against(found, coverage)),
        })
    }
}

/// Whether an expression uses one of the `chosen` names, itself or through definitions.
fn mentions(study: &Study, expr: &Expr, chosen: &dyn Fn(&str) -> bool) -> bool {
    study.parts_of([expr]).into_iter().filter_map(Expr::name).any(chosen)
}

fn all_hold(conditions: &[Condition]) -> Option<bool> {
    let any = |truth: Option<bool>| conditions.iter().any(|condition| condition.holds == truth);
    if any(Some(false)) { Some(false) } else { (!any(None)).then_some(true) }
}
