//! The algebra that repairs draw on: the model's thresholds, and expressions worked out in the author's names.

use super::conditions::at_equilibrium;
use super::deriver::Deriver;
use super::symbols::Meaning;
use crate::algebra::exact::matrix::Matrix;
use crate::algebra::exact::{Budgeted, Fraction, Polynomial, TooLarge, budget};
use crate::evaluate::CompiledStudy;
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::{FormName, Function};
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::study::Statement;
use crate::symbolic::{cost, reproduction_number};

/// In symbols. A longer formula is no help.
const MAX_LENGTH: usize = 60;
/// A larger model is not solved for a repair.
const MAX_STATES: usize = 8;

pub struct Algebra<'a>(Deriver<'a>);

impl<'a> Algebra<'a> {
    pub fn new(compiled: &'a CompiledStudy) -> Self {
        Self(Deriver::new(compiled))
    }

    /// Inequalities on which the existence or the stability of some equilibrium turns.
    pub fn thresholds(mut self) -> Vec<String> {
        if !self.is_solvable() {
            return Vec::new();
        }
        let deriver = &mut self.0;
        for (place, mut equilibrium) in deriver.solved_equilibria().into_iter().enumerate() {
            deriver.draft.outline.equilibria.push(Default::default());
            deriver.linearise(&mut equilibrium, place, None);
            let own = deriver.attempt(|it| it.existence_criteria(&equilibrium)).unwrap_or_default();
            deriver.thresholds.extend(own);
        }
        let all = std::mem::take(&mut deriver.thresholds);
        self.inequalities(all)
    }

    /// The coordinates of each equilibrium that is rational.
    pub fn equilibria(mut self) -> Vec<Vec<String>> {
        let all = if self.is_solvable() { self.0.solved_equilibria() } else { Vec::new() };
        let written = |at: Vec<Option<Fraction>>| {
            self.0.attempt(|it| at.iter().flatten().map(|value| Ok(it.writer.write(value)?.text())).collect()).ok()
        };
        all.into_iter().filter_map(|it| it.explicit).filter_map(written).collect()
    }

    fn is_solvable(&self) -> bool {
        self.0.size() <= MAX_STATES && self.0.compiled.system().is_autonomous()
    }

    fn inequalities(&mut self, mut all: Vec<Polynomial>) -> Vec<String> {
        all.sort();
        all.dedup();
        all.iter().filter_map(|it| self.0.attempt(|own| own.writer.inequality(it)).ok()).map(|it| it.text()).collect()
    }

    /// The inequalities that decide the sign of an expression.
    pub fn signs(&mut self, expr: &Expr, claim: &Statement) -> Vec<String> {
        let open = self.0.attempt(|it| it.worked_out(expr, claim).map(|value| it.symbols().open_factors(&value)));
        self.inequalities(open.unwrap_or_default())
    }

    /// In states and parameters, under the claim's `let`.
    pub fn formula(&mut self, expr: &Expr, claim: &Statement) -> Option<String> {
        let (inner, name) = match &expr.kind {
            Kind::Call(Function::Form(FormName::At), arguments) if self.0.formula_of(&arguments[0]).is_err() => {
                (&arguments[1], arguments[0].name())
            }
            _ => (expr, None),
        };
        let written =
            self.0.attempt(|it| it.worked_out(inner, claim).and_then(|value| it.writer.write(&value))).ok()?;
        let formula = name.map_or(written.text(), |name| at_equilibrium(self.0.study, &written.text(), name));
        parse(&formula).is_ok_and(|it| cost(&it) <= MAX_LENGTH).then_some(formula)
    }

    /// Those of the equilibrium's eigenvalues that have a block to themselves.
    pub fn eigenvalues(&mut self, equilibrium: &Expr, claim: &Statement) -> Vec<String> {
        let written = self.0.attempt(|it| {
            let blocks = it.named_jacobian(equilibrium)?.blocks().into_iter().filter(|block| block.size() == 1);
            blocks
                .map(|block| {
                    Ok(it.constrained(block.0[0][0].clone(), claim).and_then(|value| it.writer.write(&value))?.text())
                })
                .collect()
        });
        written.unwrap_or_default()
    }
}

impl Deriver<'_> {
    fn formula_of(&mut self, equilibrium: &Expr) -> Budgeted<Vec<Option<Fraction>>> {
        let at = equilibrium.name().and_then(|name| self.study.equilibria.get(name)?.at.as_ref()).ok_or(TooLarge)?;
        self.attempt(|own| at.iter().map(|formula| own.writer.symbols.of_expr(&formula.expr, &[]).map(Some)).collect())
    }

    fn named_jacobian(&mut self, equilibrium: &Expr) -> Budgeted<Matrix> {
        let at = self.formula_of(equilibrium)?;
        self.whole_jacobian(&at)
    }

    fn worked_out(&mut self, expr: &Expr, claim: &Statement) -> Budgeted<Fraction> {
        let value = self.value(expr, &[])?;
        self.constrained(value, claim)
    }

    fn constrained(&mut self, mut value: Fraction, claim: &Statement) -> Budgeted<Fraction> {
        for (name, formula) in claim.constraints.iter().rev() {
            let variable = self
                .writer
                .symbols
                .variable(Meaning::Parameter(self.study.parameters.get_index_of(name).ok_or(TooLarge)?))?;
            let tied = self.value(&parse(formula).map_err(|_| TooLarge)?, &[])?;
            value = value.substituted(variable, &tied)?.ok_or(TooLarge)?;
        }
        Ok(value)
    }

    /// The forms about equilibria are written out first, since the graph has no place for them.
    fn value(&mut self, expr: &Expr, at: &[Option<Fraction>]) -> Budgeted<Fraction> {
        let plain = self.without_forms(expr)?;
        self.writer.symbols.of_expr(&plain, at)
    }

    fn without_forms(&mut self, expr: &Expr) -> Budgeted<Expr> {
        let study = self.study;
        expr.rewriting(&mut |part| match &part.kind {
            Kind::Name(name) => Some(self.without_forms(&study.definitions.get(name)?.expr)),
            Kind::Coordinate { .. } | Kind::Call(Function::Form(_), _) => Some(
                self.form(part).and_then(|value| parse(&self.writer.fraction(&value)?.text()).map_err(|_| TooLarge)),
            ),
            _ => None,
        })
    }

    fn form(&mut self, form: &Expr) -> Budgeted<Fraction> {
        budget::spend(1000)?;
        let (name, arguments) = match &form.kind {
            Kind::Call(Function::Form(name), arguments) if !arguments.is_empty() => (name, arguments),
            Kind::Coordinate { state, .. } => {
                return self
                    .formula_of(form)?
                    .swap_remove(self.study.states.get_index_of(state).ok_or(TooLarge)?)
                    .ok_or(TooLarge);
            }
            _ => return Err(TooLarge),
        };
        match name {
            FormName::At => self.formula_of(&arguments[0]).and_then(|at| self.value(&arguments[1], &at)),
            FormName::Det => self.named_jacobian(&arguments[0])?.determinant(),
            FormName::Trace => Fraction::sum(
                self.named_jacobian(&arguments[0])?.0.into_iter().enumerate().map(|(i, row)| row[i].clone()),
            ),
            FormName::Charpoly => {
                let power: usize = text(&arguments[1]).parse().map_err(|_| TooLarge)?;
                self.named_jacobian(&arguments[0])?.charpoly()?.get(power).cloned().ok_or(TooLarge)
            }
            FormName::Reproduction => {
                let at = arguments[0].name().and_then(|name| self.study.equilibria.get(name)).ok_or(TooLarge)?;
                self.writer.symbols.of_expr(&reproduction_number(self.study, at, false).map_err(|_| TooLarge)?, &[])
            }
            FormName::Count | FormName::Cycles | FormName::Maximum | FormName::Root | FormName::Integral => {
                Err(TooLarge)
            }
        }
    }
}
