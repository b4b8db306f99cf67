//! Equalities of parameters and bifurcations, which no sample meets by chance, so a parameter is solved for.

use super::surfaces::ParameterFamily;
use super::{Falsifier, UNSOLVED};
use crate::analysis::Effort;
use crate::analysis::bifurcation::{BifurcationKind, Surface, SurfacePoint};
use crate::evaluate::program::Term;
use crate::evaluate::{CompiledClaim, Evaluator, ParameterSet, SampleOutcome};
use crate::evaluate::{Decision, NoValue, Truth};
use crate::expr::ast::Relation;
use crate::expr::predicate::Predicate;
use crate::expr::{Binary, NodeId, Rounded, Scalar};
use crate::numeric::numbers::decimals;
use crate::numeric::roots::{LAST_DIGIT, bracketed_root};
use crate::numeric::sign::is_tied;

/// Of the thresholds that a claim may be on, so many get a search of their own.
const MAX_OPTIONAL: usize = 4;
/// So many parameters are tried for an equality, each at so many places.
const MAX_UNKNOWNS: usize = 4;
const PLACES: u32 = 12;
/// The error of a parameter at a bifurcation, against its size, or against its range if that holds zero.
const LOCATED: f64 = 1e-13;

#[derive(Clone, PartialEq)]
pub enum Threshold {
    Equality { sides: [NodeId; 2], unknowns: Vec<usize> },
    Bifurcation { predicate: NodeId, parameter: usize, kinds: &'static [BifurcationKind] },
}

impl Threshold {
    fn of(claim: &CompiledClaim, varied: &[usize], node: NodeId) -> Option<Self> {
        use BifurcationKind::{Branch, Fold, Hopf};
        let program = &claim.program;
        match program.term(node)? {
            &Term::Compare { relation: Relation::Equal, left, right, .. } if !program.varies[node.index()] => {
                let is_count = |node: NodeId| matches!(program.term(node), Some(Term::Count(_) | Term::Cycles));
                let (used, first) = (program.needs(&[node]).variables, program.layout.parameter(0));
                let unknowns: Vec<usize> =
                    varied.iter().copied().filter(|index| used.contains(&(first + index))).collect();
                let is_smooth = !program.graph.reachable(&[left, right]).into_iter().any(is_count);
                (is_smooth && !unknowns.is_empty()).then_some(Self::Equality { sides: [left, right], unknowns })
            }
            Term::Predicate(call) => {
                let parameter = call.parameters.first().copied().filter(|parameter| varied.contains(parameter))?;
                // Branches that cross off the edges of the ranges do so where the determinant vanishes, as at a fold.
                let kinds: &[BifurcationKind] = match call.predicate {
                    Predicate::Hopf => &[Hopf],
                    Predicate::Fold => &[Fold],
                    Predicate::Supercritical | Predicate::Subcritical => &[Hopf, Branch, Fold],
                    _ => &[Branch, Fold],
                };
                claim.constraints.is_empty().then_some(Self::Bifurcation { predicate: node, parameter, kinds })
            }
            _ => None,
        }
    }

    /// The sets of thresholds to search on. Each has those that the hypothesis demands, and the first has no other.
    pub fn choices(claim: &CompiledClaim, varied: &[usize]) -> Vec<Vec<Self>> {
        let (program, given) = (&claim.program, claim.given.as_ref().map(|given| given.condition));
        let among = |nodes: Vec<NodeId>| nodes.into_iter().filter_map(|node| Self::of(claim, varied, node));
        let demanded: Vec<Self> = among(given.map(|given| program.conjuncts(given)).unwrap_or_default()).collect();
        // An equality in the conclusion is an identity, unless it is said to hold just on another threshold.
        let is_on_threshold = claim.iff.is_some_and(|iff| among(program.graph.reachable(&[iff])).next().is_some());
        let concluded =
            among(program.graph.reachable(&[claim.then])).filter(|own| is_on_threshold || own.is_bifurcation());
        let mut choices = vec![demanded.clone()];
        for threshold in among(program.graph.reachable(&[given, claim.iff].into_iter().flatten().collect::<Vec<_>>()))
            .chain(concluded)
        {
            let is_implied = threshold.is_bifurcation() && !demanded.is_empty();
            if !is_implied
                && !choices.iter().flatten().any(|known| *known == threshold)
                && choices.len() <= MAX_OPTIONAL
            {
                choices.push([&demanded[..], &[threshold]].concat());
            }
        }
        choices
    }

    pub fn is_bifurcation(&self) -> bool {
        matches!(self, Self::Bifurcation { .. })
    }
}

impl Falsifier<'_> {
    /// The parameter set in which the thresholds are solved for and `let` has had its say, or the outcome if there is none.
    pub(super) fn parameter_set(&self, values: &[f64], effort: Effort) -> Result<ParameterSet, SampleOutcome> {
        let mut parameters = decimals(&self.solved(values).ok_or(SampleOutcome::Outside(UNSOLVED))?);
        for threshold in &self.thresholds {
            if let Threshold::Bifurcation { parameter, .. } = *threshold {
                let (solved, [lo, hi]) =
                    (&mut parameters[parameter], self.compiled.study.parameters[parameter].range());
                solved.error =
                    LOCATED * if lo < 0.0 && hi > 0.0 && solved.value != 0.0 { hi - lo } else { solved.value.abs() };
            }
        }
        self.claim.constrain(self.compiled, parameters, effort)
    }

    /// Whether the samples are not simply those that were drawn.
    pub(super) fn is_constrained(&self) -> bool {
        !(self.claim.constraints.is_empty() && self.thresholds.is_empty())
    }

    pub(super) fn solved(&self, values: &[f64]) -> Option<Vec<f64>> {
        let (mut values, mut settled) = (values.to_vec(), Vec::new());
        for threshold in &self.thresholds {
            values = match threshold {
                Threshold::Bifurcation { predicate, parameter, kinds } => {
                    self.onto_bifurcation(&values, *predicate, *parameter, kinds)?
                }
                Threshold::Equality { sides, unknowns } => {
                    // A parameter of an earlier equality would spoil that one.
                    let mut free = unknowns.iter().filter(|unknown| !settled.contains(*unknown)).take(MAX_UNKNOWNS);
                    let solved = free.find_map(|&unknown| self.onto_equality(&values, *sides, unknown));
                    settled.extend(unknowns);
                    solved.or_else(|| self.gap(&values, *sides).filter(|gap| is_tied(*gap)).map(|_| values.clone()))?
                }
            };
        }
        Some(values)
    }

    /// The first answer of `body` for some choice of the named equilibria.
    fn for_some_choice<T>(&self, values: &[f64], body: impl Fn(&mut Evaluator) -> Option<T>) -> Option<T> {
        let set = self.claim.constrain(self.compiled, decimals(values), Effort::Quick).ok()?;
        let mut evaluator = Evaluator::new(self.compiled, &self.claim.program, &set);
        self.claim.choices(&mut evaluator).unwrap_or_else(|_| vec![Vec::new()]).into_iter().find_map(|chosen| {
            evaluator.choose(&chosen);
            body(&mut evaluator)
        })
    }

    fn gap(&self, values: &[f64], [left, right]: [NodeId; 2]) -> Option<Rounded> {
        self.for_some_choice(values, |at| {
            Some(Rounded::binary(Binary::Sub, at.number(left).ok()?, at.number(right).ok()?))
        })
    }

    /// The solution in the range of `unknown` that is nearest to its present value.
    fn onto_equality(&self, values: &[f64], sides: [NodeId; 2], unknown: usize) -> Option<Vec<f64>> {
        let (line, with) =
            (self.space.along(unknown), |value: f64| [&values[..unknown], &[value], &values[unknown + 1..]].concat());
        let probe = |value: f64| self.gap(&with(value), sides).map(|gap| (value, gap));
        let own = probe(values[unknown]);
        if own.is_some_and(|(_, gap)| is_tied(gap)) {
            return Some(values.to_vec());
        }
        let (share, mut last) = (line.place(values)[0], [own; 2]);
        for (step, way) in (1..=PLACES).flat_map(|step| [(step, 0), (step, 1)]) {
            let offset = |step: u32| share + f64::from(step) / f64::from(PLACES) * [1.0, -1.0][way];
            if !(0.0..=1.0).contains(&offset(step - 1)) {
                continue;
            }
            let next = probe(line.value(unknown, offset(step)));
            let root = match (std::mem::replace(&mut last[way], next), next) {
                (_, Some((value, gap))) if is_tied(gap) => value,
                (Some(a), Some(b)) if (a.1.value < 0.0) != (b.1.value < 0.0) => {
                    bracketed_root([a.0, b.0], [a.1.value, b.1.value], LAST_DIGIT, |value| {
                        probe(value).map_or(f64::NAN, |at| at.1.value)
                    })
                }
                _ => continue,
            };
            // A pole changes sign too.
            if probe(root).is_some_and(|(_, gap)| is_tied(gap)) {
                return Some(with(root));
            }
        }
        None
    }

    fn onto_bifurcation(
        &self,
        values: &[f64],
        predicate: NodeId,
        parameter: usize,
        kinds: &[BifurcationKind],
    ) -> Option<Vec<f64>> {
        let (line, set) = (self.space.along(parameter), self.compiled.set(values));
        let model_at = |values: &[f64]| Some(self.compiled.without_counters().at(values));
        let family = ParameterFamily { space: &line, home: values, model_at: &model_at };
        let starts = set.results.equilibria().isolated().take(16);
        let surfaces = starts
            .flat_map(|state| Surface::all_from(set.model(), state).into_iter().map(move |surface| (state, surface)));
        surfaces.filter(|(_, surface)| kinds.contains(&surface.kind)).find_map(|(state, surface)| {
            let found =
                family.locate(&surface, &SurfacePoint { state: state.clone(), place: line.place(values) }, None)?;
            let values = line.at(values, &found.place);
            let may_hold =
                |truth: Truth| !matches!(truth, Ok(Decision { value: false, .. }) | Err(NoValue::Undefined { .. }));
            self.for_some_choice(&values, |at| may_hold(at.truth(predicate)).then_some(())).map(|()| values)
        })
    }
}
