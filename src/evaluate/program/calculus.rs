//! Derivatives that pass through terms.

use std::collections::HashMap;

use super::compile::Compiler;
use super::{Form, FormKind, Term};
use crate::expr::lower::Scope;
use crate::expr::{Binary, Node, NodeId, Unary};
use crate::symbolic::matrix::pencil;

impl Compiler<'_> {
    /// The same function, in a form whose derivatives are undefined where it is. That of `ln(u)` has a value for
    /// negative `u`, and that of `2*ln(sqrt(u))` has none.
    pub(super) fn with_domains(&mut self, root: NodeId) -> NodeId {
        self.graph().rewrite(&[root], |graph, _, node| match node {
            Node::Unary(logarithm @ (Unary::Ln | Unary::Log10), u)
                if !matches!(graph.node(u), Node::Unary(Unary::Sqrt, _)) =>
            {
                let (two, root) = (graph.constant(2.0), graph.unary(Unary::Sqrt, u));
                let half = graph.unary(logarithm, root);
                Some(graph.mul(two, half))
            }
            _ => None,
        })[0]
    }

    /// The partial derivative by a state, by time, by a parameter or by a bound name.
    pub(super) fn through_terms(&mut self, root: NodeId, by: usize) -> Result<NodeId, String> {
        let mut rates = HashMap::from([(by, self.graph().constant(1.0))]);
        for variable in self.program.graph.variables(&[root]) {
            let node = self.graph().variable(variable);
            if variable == by || !self.program.needs(&[node]).variables.contains(&by) {
                continue;
            }
            let slope = match self.slopes.get(&(variable, by)) {
                Some(&slope) => slope,
                None => self.term_slope(node, by)?,
            };
            self.slopes.insert((variable, by), slope);
            rates.insert(variable, slope);
        }
        Ok(self.graph().directional(&[root], &|variable| rates.get(&variable).copied())[0])
    }

    fn term_slope(&mut self, node: NodeId, by: usize) -> Result<NodeId, String> {
        match self.program.term(node).cloned() {
            Some(Term::Let { values, body }) => self.chain_rule(&values, body, by),
            Some(Term::Smooth { equilibrium, body }) => {
                self.through_terms(body, by).map(|body| self.term(Term::Smooth { equilibrium, body }))
            }
            Some(Term::Derived { value, .. }) => self.through_terms(value, by),
            Some(Term::Coordinate { equilibrium, state }) => self.sensitivity(equilibrium, state, by),
            Some(Term::Form(form)) => match form.kind {
                FormKind::Root => self.implicit(form.body, form.variable, node, by),
                FormKind::Peak => self.peak_slope(form, node, by),
                FormKind::Integral => self.leibniz(form, by),
            },
            Some(Term::Radius { births, losses }) => {
                // No user's name has a space, so this one hides none.
                let variable = self.bound_variable("spectral radius");
                let pencil = pencil(self.graph(), &births, &losses, variable)?;
                self.implicit(pencil, variable, node, by)
            }
            // Counts and conditions are constant between their jumps.
            Some(
                Term::Count(_)
                | Term::Cycles
                | Term::Compare { .. }
                | Term::Predicate(_)
                | Term::Solves(_)
                | Term::Bound(_),
            )
            | None => Ok(self.graph().constant(0.0)),
        }
    }

    /// The derivative of a body in which `bound` may hide the variable.
    fn unless_hidden(&mut self, body: NodeId, hidden: bool, by: usize) -> Result<NodeId, String> {
        if hidden { Ok(self.graph().constant(0.0)) } else { self.through_terms(body, by) }
    }

    fn chain_rule(&mut self, values: &[(usize, NodeId)], body: NodeId, by: usize) -> Result<NodeId, String> {
        let direct = self.unless_hidden(body, values.iter().any(|(variable, _)| *variable == by), by)?;
        let mut total = self.bind(values.to_vec(), direct);
        for &(variable, value) in values {
            let inner = self.through_terms(value, by)?;
            if !self.graph().is_zero(inner) {
                let outer = self.through_terms(body, variable).map(|outer| self.bind(values.to_vec(), outer))?;
                let term = self.graph().mul(outer, inner);
                total = self.graph().add(total, term);
            }
        }
        Ok(total)
    }

    /// How the `solution` of `function = 0` in `variable` moves.
    fn implicit(&mut self, function: NodeId, variable: usize, solution: NodeId, by: usize) -> Result<NodeId, String> {
        let (push, slope) =
            (self.unless_hidden(function, variable == by, by)?, self.through_terms(function, variable)?);
        let ratio = self.graph().div(push, slope);
        let shift = self.graph().neg(ratio);
        Ok(self.bind(vec![(variable, solution)], shift))
    }

    fn peak_slope(&mut self, form: Form, peak: NodeId, by: usize) -> Result<NodeId, String> {
        let mut slope = self.implicit(form.slope, form.variable, peak, by)?;
        for end in form.ends {
            let (at_end, with_end) = (self.graph().binary(Binary::Equal, peak, end), self.through_terms(end, by)?);
            slope = self.graph().branch(at_end, with_end, slope);
        }
        Ok(slope)
    }

    fn leibniz(&mut self, form: Form, by: usize) -> Result<NodeId, String> {
        let inside = self.unless_hidden(form.body, form.variable == by, by)?;
        let mut total = self.integral(form.variable, inside, form.ends);
        for (end, sign) in [(form.ends[1], Binary::Add), (form.ends[0], Binary::Sub)] {
            let (height, speed) = (self.bind(vec![(form.variable, end)], form.body), self.through_terms(end, by)?);
            let term = self.graph().mul(height, speed);
            total = self.graph().binary(sign, total, term);
        }
        Ok(total)
    }
}
