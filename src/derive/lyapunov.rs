//! The prover's Lyapunov functions and their derivatives, with their coefficients as the rest of the chapter writes them.

use super::deriver::Deriver;
use super::writer::{Term, Written, replaced};
use crate::algebra::exact::{Budgeted, Fraction, TooLarge};
use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::proof::{Argument, Proof};

/// The terms of a sum or the factors of a product, each with whether it is subtracted or divides.
fn operands(expr: &Expr, [direct, inverse]: [Operator; 2]) -> Vec<(&Expr, bool)> {
    match &expr.kind {
        Kind::Arithmetic(operator, a, b) if [direct, inverse].contains(operator) => {
            let right = operands(b, [direct, inverse])
                .into_iter()
                .map(|(it, is_inverse)| (it, is_inverse != (*operator == inverse)));
            operands(a, [direct, inverse]).into_iter().chain(right).collect()
        }
        _ => vec![(expr, false)],
    }
}

impl Deriver<'_> {
    /// Each formula, and its new form.
    pub fn tidied(&mut self, proof: &Proof) -> Vec<[String; 2]> {
        let formulas = proof.argument.iter().flat_map(|step| match step {
            Argument::Lyapunov { function, derivative, .. } => function.iter().chain(derivative).collect(),
            _ => Vec::new(),
        });
        let tidy = |it: &mut Self, formula: &String| {
            let whole = parse(formula).map_err(|_| TooLarge)?;
            let terms = operands(&whole, [Operator::Add, Operator::Sub])
                .into_iter()
                .map(|(term, is_negative)| it.tidy_term(term, is_negative));
            let terms = terms
                .collect::<Budgeted<Vec<_>>>()?
                .into_iter()
                .map(|term| format!("{} {}", if term.is_negative { "-" } else { "+" }, term.text));
            Ok(replaced(terms.collect::<Vec<_>>().join(" ").trim_start_matches("+ "), &|_| None))
        };
        formulas.filter_map(|formula| Some([formula.clone(), self.attempt(|it| tidy(it, formula)).ok()?])).collect()
    }

    /// The factors without a state become one coefficient. A coordinate in it gives way to its formula if that is shorter.
    fn tidy_term(&mut self, term: &Expr, mut is_negative: bool) -> Budgeted<Term> {
        let (mut coefficients, mut kept) = ([Fraction::from(1), Fraction::from(1)], [Vec::new(), Vec::new()]);
        let mut coordinates = [Vec::new(), Vec::new()];
        for (mut factor, divides) in operands(term, [Operator::Mul, Operator::Div]) {
            if let Kind::Neg(size) = &factor.kind {
                (factor, is_negative) = (size, !is_negative);
            }
            let has_state = factor
                .parts()
                .iter()
                .any(|it| matches!(&it.kind, Kind::Name(name) if self.study.states.contains_key(name)));
            let value = (!has_state).then(|| self.with_formulas(factor)).and_then(Result::ok);
            let is_coordinate = matches!(factor.kind, Kind::Coordinate { .. });
            let spelt = format!("({})", text(factor));
            match value.map(|it| it.power(if divides { -1 } else { 1 })).transpose()? {
                Some(value) => {
                    coefficients[0] = coefficients[0].times(&value);
                    match is_coordinate {
                        true => coordinates[usize::from(divides)].push(spelt),
                        false => coefficients[1] = coefficients[1].times(&value),
                    }
                }
                None => kept[usize::from(divides)].push(spelt),
            }
        }
        let [whole, apart] = [self.writer.write(&coefficients[0])?, self.writer.write(&coefficients[1])?];
        let is_apart = apart.length() + coordinates.concat().len() <= whole.length() + 1;
        let Written(terms) = if is_apart { apart } else { whole };
        let coefficient = match &terms[..] {
            [only] => {
                is_negative ^= only.is_negative;
                only.text.clone()
            }
            _ => format!("({})", Written(terms).text()),
        };
        let [above, below] =
            [0, 1].map(|side| [if is_apart { &coordinates[side][..] } else { &[] }, &kept[side][..]].concat());
        let coefficient = Some(coefficient).filter(|it| it != "1" || above.is_empty());
        let product = coefficient.into_iter().chain(above).collect::<Vec<_>>().join("*");
        Ok(Term {
            is_negative,
            text: if below.is_empty() { product } else { format!("{product}/({})", below.join("*")) },
            effort: 0,
        })
    }

    /// With the formulas of the coordinates, for an equilibrium on the boundary.
    fn with_formulas(&mut self, expr: &Expr) -> Budgeted<Fraction> {
        let plain = expr.rewriting(&mut |part| {
            let Kind::Coordinate { equilibrium, state } = &part.kind else { return None };
            let is_boundary =
                self.draft.outline.equilibria.iter().any(|it| it.name == *equilibrium && !it.absent.is_empty());
            let at = self.draft.equilibria.get(equilibrium).filter(|_| is_boundary).and_then(|it| it.at.as_ref());
            Some(
                at.zip(self.study.states.get_index_of(state))
                    .and_then(|(at, place)| parse(&at[place]).ok())
                    .ok_or(TooLarge),
            )
        })?;
        self.writer.symbols.of_expr(&plain, &[])
    }
}
