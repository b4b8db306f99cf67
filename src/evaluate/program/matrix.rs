//! The forms that come from the Jacobian at an equilibrium.

use super::Term;
use super::compile::Compiler;
use crate::expr::NodeId;
use crate::expr::function::FormName;
use crate::expr::lower::Scope;
use crate::symbolic::matrix::{charpoly, determinant};
use crate::symbolic::next_generation;

impl Compiler<'_> {
    fn jacobian(&mut self) -> Vec<NodeId> {
        self.system.jacobian_of(&mut self.program.graph, &self.system.rates)
    }

    /// `trace`, `det`, `charpoly` or `reproduction`.
    pub(super) fn of_jacobian(
        &mut self,
        form: FormName,
        equilibrium: usize,
        k: Option<NodeId>,
    ) -> Result<NodeId, String> {
        let (n, jacobian, zero) = (self.system.dimension(), self.jacobian(), self.graph().constant(0.0));
        let body = match form {
            FormName::Trace => jacobian.iter().step_by(n + 1).fold(zero, |sum, &entry| self.graph().add(sum, entry)),
            FormName::Det => determinant(self.graph(), &jacobian)?,
            FormName::Charpoly => {
                let k = k.and_then(|k| self.program.graph.as_constant(k)).filter(|k| k.fract() == 0.0 && *k >= 0.0);
                let k = k.ok_or("`charpoly` needs a whole number as its power")?;
                charpoly(self.graph(), &jacobian)?.get(k as usize).copied().unwrap_or(zero)
            }
            FormName::Reproduction => {
                let [births, losses] = next_generation(self.study, self.graph())?;
                self.term(Term::Radius { births, losses })
            }
            FormName::At
            | FormName::Count
            | FormName::Cycles
            | FormName::Maximum
            | FormName::Root
            | FormName::Integral => {
                unreachable!("it needs no Jacobian")
            }
        };
        let body = self.at(equilibrium, body);
        // On a switch the derivatives above are those of one side, which need not be a Jacobian.
        Ok(if self.system.switches.is_empty() { body } else { self.term(Term::Smooth { equilibrium, body }) })
    }

    /// How a coordinate of an equilibrium moves with a parameter, by Cramer's rule.
    pub(super) fn sensitivity(&mut self, equilibrium: usize, state: usize, by: usize) -> Result<NodeId, String> {
        let (n, mut matrix) = (self.system.dimension(), self.jacobian());
        let mut push = self.program.graph.derivatives(&self.system.rates, by);
        // A conserved total takes the place of the equation that it makes redundant.
        let states: Vec<NodeId> = (0..n).map(|i| self.graph().variable(i)).collect();
        for total in &self.system.conserved {
            let graph = &mut self.program.graph;
            let (now, at_first) = (total.at(graph, &states), total.at(graph, &self.system.initial));
            let excess = graph.sub(now, at_first);
            push[total.pivot] = graph.derivative(excess, by);
            matrix[total.pivot * n..][..n].copy_from_slice(&total.weights);
        }
        let denominator = determinant(self.graph(), &matrix)?;
        for (row, push) in push.into_iter().enumerate() {
            matrix[row * n + state] = self.graph().neg(push);
        }
        let ratio = determinant(self.graph(), &matrix).map(|numerator| self.graph().div(numerator, denominator))?;
        Ok(self.at(equilibrium, ratio))
    }
}
