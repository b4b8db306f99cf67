//! The reproduction number in closed form.

use super::rational::{Atoms, STEPS, budgeted, cost};
use super::{compartments, coordinates, next_generation};
use crate::algebra::exact::matrix::Matrix;
use crate::algebra::exact::{Budgeted, Fraction, TooLarge};
use crate::expr::ast::Expr;
use crate::expr::parse::parse;
use crate::expr::print::text;
use crate::expr::{Graph, NodeId};
use crate::study::{NamedEquilibrium, Study};

/// F and V where the counted compartments are empty, and the other states have the equilibrium's formulas, if any.
pub fn next_generation_at(
    study: &Study,
    graph: &mut Graph,
    at: Option<&NamedEquilibrium>,
) -> Result<[Vec<NodeId>; 2], String> {
    let matrices = next_generation(study, graph)?;
    let point = at.map_or(Ok(Vec::new()), |named| coordinates(study, graph, named))?;
    let (counted, absent) = (compartments(study), graph.constant(0.0));
    let value = |variable: usize| point.get(variable).copied().or(counted.contains(&variable).then_some(absent));
    Ok(matrices.map(|entries| graph.substitute(&entries, &value)))
}

/// The Perron root of F V⁻¹, which is its spectral radius where the split meets the method's sign conditions. If
/// `named`, a factor that the study defines goes by its name.
pub fn reproduction_number(study: &Study, at: &NamedEquilibrium, named: bool) -> Result<Expr, String> {
    at.at.as_ref().ok_or("the equilibrium has no formula")?;
    let (mut graph, mut atoms) = (Graph::default(), Atoms::new(study));
    let matrices = next_generation_at(study, &mut graph, Some(at))?;
    let roots = budgeted(STEPS, || {
        let mut exact = |entries: &[NodeId]| {
            let entry = |node: &NodeId| atoms.fraction(&study.expression(&graph, *node).ok_or(TooLarge)?);
            entries.iter().map(entry).collect::<Budgeted<Vec<_>>>().map(|entries| Matrix::from_rows(&entries))
        };
        let (births, losses) = (exact(&matrices[0])?, exact(&matrices[1])?);
        let atoms = &*atoms.naming(named).spelling();
        perron_roots(&births, &losses, &|value| atoms.expr(&value.factored()?).map(|expr| text(&expr)).ok_or(TooLarge))
    });
    let mut roots = roots
        .map_err(|_| "its formula is too long to work out, or V has no inverse")?
        .ok_or("it is a root of a polynomial of degree three or more")?;
    roots.sort();
    roots.dedup();
    let largest = roots.into_iter().reduce(|a, b| format!("max({a}, {b})")).unwrap_or("0".into());
    parse(&largest).map_err(|_| "its formula is too long to print".into())
}

/// Gives a fraction as text in the claim language.
pub type Written<'a> = &'a dyn Fn(&Fraction) -> Budgeted<String>;

/// Of the irreducible blocks of F V⁻¹, those that are not zero. None if one of them has no formula.
pub fn perron_roots(births: &Matrix, losses: &Matrix, written: Written) -> Budgeted<Option<Vec<String>>> {
    let losses = losses.transposed();
    let row = |row: &Vec<Fraction>| match row.iter().all(Fraction::is_zero) {
        true => Ok(row.clone()),
        false => losses.solve(row)?.ok_or(TooLarge),
    };
    let blocks = Matrix(births.0.iter().map(row).collect::<Budgeted<_>>()?).blocks();
    let roots = blocks.iter().map(|block| perron_root(block, written)).collect::<Budgeted<Option<Vec<_>>>>()?;
    Ok(roots.map(|roots| roots.into_iter().filter(|root| root != "0").collect()))
}

/// Of an irreducible block. None if no root of a number or of a quadratic gives it.
fn perron_root(block: &Matrix, written: Written) -> Budgeted<Option<String>> {
    // The trace of a block of rank one is a sum over routes of infection, and reads well term by term.
    let trace = |whole: &Fraction| {
        let terms = (0..block.size()).map(|i| &block.0[i][i]).filter(|term| !term.is_zero());
        let forms = [terms.map(written).collect::<Budgeted<Vec<_>>>()?.join(" + "), written(whole)?];
        forms.into_iter().min_by_key(|form| parse(form).map_or(usize::MAX, |expr| cost(&expr))).ok_or(TooLarge)
    };
    let coefficients = block.charpoly()?;
    let lowest = coefficients.iter().position(|it| !it.is_zero()).unwrap_or_default();
    Ok(match &coefficients[lowest..] {
        [_] => Some("0".into()),
        [constant, _] => Some(trace(&constant.negated())?),
        [constant, between @ .., _] if between.iter().all(Fraction::is_zero) => Some(match between.len() {
            1 => format!("sqrt({})", written(&constant.negated())?),
            count => format!("({})^(1/{})", written(&constant.negated())?, count + 1),
        }),
        [constant, linear, _] => {
            let (trace, rest) = (trace(&linear.negated())?, written(&constant.times(&(-4).into()))?);
            Some(format!("1/2*({trace} + sqrt(({trace})^2 + {rest}))").replace("+ -", "- "))
        }
        _ => None,
    })
}
