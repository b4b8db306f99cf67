//! Combinations of expressions in which chosen terms cancel, with weights that may depend on the parameters.

use std::collections::{BTreeMap, HashMap};

use dashu_ratio::RBig;

use super::expansion::{Sum, Term, accumulate, inverse, product};
use crate::expr::constant::Constant;
use crate::expr::{Graph, NodeId};

/// The products that one elimination may form. Past it, the combinations that remain are not found.
const ALLOWANCE: usize = 200_000;

/// A sum, as the coefficient of each product of the factors that vary.
type Row = BTreeMap<Term, Sum>;

pub struct Combination {
    /// The last expression in it. Its weight is not zero.
    pub pivot: usize,
    /// By expression; those of weight zero are left out.
    pub weights: BTreeMap<usize, Sum>,
    rest: Row,
}

impl Combination {
    /// What is left when the chosen terms have cancelled.
    pub fn remainder(&self, graph: &mut Graph) -> NodeId {
        let zero = graph.constant(0.0);
        self.rest.iter().fold(zero, |total, (term, coefficient)| {
            let (coefficient, term) =
                (node_of(graph, coefficient), node_of(graph, &Sum::from([(term.clone(), RBig::ONE)])));
            let term = graph.mul(coefficient, term);
            graph.add(total, term)
        })
    }

    /// Takes away the multiple of `other` that cancels its `leading` term. `None` if a product grows too long.
    fn reduce(&mut self, leading: &Term, other: &Self, allowance: &mut usize) -> Option<()> {
        let Some(own) = self.rest.get(leading).cloned() else { return Some(()) };
        let mut times = |a: &Sum, b: &Sum| {
            *allowance = allowance.checked_sub(a.len() * b.len())?;
            product(a, b)
        };
        let factor = match other.rest[leading].iter().collect::<Vec<_>>()[..] {
            [(term, coefficient)] => times(&own, &inverse(term, coefficient))?,
            _ => {
                for sum in self.rest.values_mut().chain(self.weights.values_mut()) {
                    *sum = times(sum, &other.rest[leading])?;
                }
                own
            }
        };
        for (term, sum) in &other.rest {
            subtract(&mut self.rest, term.clone(), times(&factor, sum)?);
        }
        for (&index, sum) in &other.weights {
            subtract(&mut self.weights, index, times(&factor, sum)?);
        }
        Some(())
    }
}

fn subtract<K: Ord>(sums: &mut BTreeMap<K, Sum>, key: K, amount: Sum) {
    let mut sum = sums.remove(&key).unwrap_or_default();
    amount.into_iter().for_each(|(term, coefficient)| accumulate(&mut sum, term, -coefficient));
    if !sum.is_empty() {
        sums.insert(key, sum);
    }
}

/// Gaussian elimination, one sum at a time. A sum whose chosen terms the earlier ones cancel gives a combination.
///
/// Factors that `varies` refuses go into the weights. `cancels` sees the other factors of a term, and chooses it.
pub fn combinations(
    sums: impl IntoIterator<Item = (usize, Sum)>,
    varies: impl Fn(NodeId) -> bool,
    cancels: impl Fn(&Term) -> bool,
) -> Vec<Combination> {
    let one = Sum::from([(Term::new(), RBig::ONE)]);
    let row = |(pivot, sum): (usize, Sum)| {
        let mut rest = Row::new();
        for (term, coefficient) in sum {
            let (varying, fixed) = term.into_iter().partition(|(factor, _)| varies(*factor));
            accumulate(rest.entry(varying).or_default(), fixed, coefficient);
        }
        Combination { pivot, weights: BTreeMap::from([(pivot, one.clone())]), rest }
    };
    let rows = without_lone_terms(sums.into_iter().map(row).collect(), &cancels);
    let (mut independent, mut found, mut allowance) = (Vec::<(Term, Combination)>::new(), Vec::new(), ALLOWANCE);
    for mut row in rows {
        if independent.iter().try_for_each(|(leading, other)| row.reduce(leading, other, &mut allowance)).is_none() {
            continue;
        }
        // A coefficient of one term can be divided by, which keeps the weights short.
        match row.rest.iter().filter(|(term, _)| cancels(term)).min_by_key(|(_, sum)| sum.len()) {
            Some((leading, _)) => independent.push((leading.clone(), row)),
            None => found.push(row),
        }
    }
    found
}

/// A row with a chosen term that no other has is in no combination. That is most rows of most models.
fn without_lone_terms(mut rows: Vec<Combination>, cancels: &impl Fn(&Term) -> bool) -> Vec<Combination> {
    loop {
        let mut counts: HashMap<Term, usize> = HashMap::new();
        for term in rows.iter().flat_map(|row| row.rest.keys()).filter(|term| cancels(term)) {
            *counts.entry(term.clone()).or_default() += 1;
        }
        let before = rows.len();
        rows.retain(|row| row.rest.keys().all(|term| counts.get(term) != Some(&1)));
        if rows.len() == before {
            return rows;
        }
    }
}

/// A sum as an expression again.
pub fn node_of(graph: &mut Graph, sum: &Sum) -> NodeId {
    let mut total = graph.constant(0.0);
    for (term, coefficient) in sum {
        let mut value =
            graph.literal(Constant { float: coefficient.to_f64().value(), rational: Some(coefficient.clone()) });
        for (&factor, &power) in term {
            let factor = graph.power(factor, f64::from(power).abs());
            value = if power > 0 { graph.mul(value, factor) } else { graph.div(value, factor) };
        }
        total = graph.add(total, value);
    }
    total
}
