//! The shortest condition, made of given comparisons, that is true in just the right samples.

use crate::study::Statement;

/// Of the comparisons on offer, only so many of the cheapest are combined by `or`.
const MAX_COMBINED: usize = 20;
const MAX_CLAUSES: usize = 3;
/// Comparisons in a clause, besides those that all clauses share.
const MAX_DEPTH: usize = 3;
/// A clause that explains fewer samples may be an accident.
const MIN_EXPLAINED: usize = 4;

/// A comparison, by its truth in each sample.
pub struct Literal {
    pub truth: Vec<Option<bool>>,
    pub cost: usize,
}

/// Positions of literals, each with the truth that is asked of it. All must be so.
pub type Clause = Vec<(usize, bool)>;

pub struct Fit {
    /// One of them must hold. None is `false`, and an empty one `true`.
    pub clauses: Vec<Clause>,
    /// Otherwise it is only sufficient.
    pub is_exact: bool,
}

#[derive(Clone, PartialEq)]
struct Rows(Vec<u64>);

impl Rows {
    fn of(truth: &[Option<bool>], wanted: bool) -> Self {
        let word = |chunk: &[Option<bool>]| chunk.iter().fold(0, |word, it| word << 1 | u64::from(*it == Some(wanted)));
        Self(truth.chunks(64).map(word).collect())
    }

    fn and(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & b).collect())
    }

    fn without(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a & !b).collect())
    }

    fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }
}

struct Choice {
    literal: (usize, bool),
    rows: Rows,
    cost: usize,
}

/// None if no condition was found that is even sufficient.
pub fn fit(target: &[Option<bool>], literals: &[Literal]) -> Option<Fit> {
    let [wanted, unwanted] = [true, false].map(|value| Rows::of(target, value));
    if wanted.count() == 0 {
        return Some(Fit { clauses: Vec::new(), is_exact: true });
    }
    let choices = choices(literals, &wanted, &unwanted);
    let (needed, mut others): (Vec<&Choice>, Vec<&Choice>) =
        choices.iter().partition(|it| wanted.without(&it.rows).count() == 0);
    let left = needed.iter().fold(unwanted.clone(), |left, choice| left.and(&choice.rows));
    if left.count() == 0 {
        return Some(Fit { clauses: vec![pruned(needed, &unwanted)], is_exact: true });
    }
    others.truncate(2 * MAX_COMBINED);
    let (mut clauses, mut open) = (Vec::new(), wanted);
    while open.count() > 0 && clauses.len() < MAX_CLAUSES {
        let mut best = None;
        search(&others, &mut Vec::new(), [&open, &left], &mut best);
        let Some((_, chosen)) = best else { break };
        open = open.without(&chosen.iter().fold(open.clone(), |rows, choice| rows.and(&choice.rows)));
        clauses.push(pruned([&needed[..], &chosen[..]].concat(), &unwanted));
    }
    let is_exact = open.count() == 0;
    clauses.truncate(if is_exact { MAX_CLAUSES } else { 1 });
    clauses.sort_by_key(Vec::len);
    (!clauses.is_empty()).then_some(Fit { clauses, is_exact })
}

/// From the cheapest up. Of those that the samples do not tell apart, one is kept.
fn choices(literals: &[Literal], wanted: &Rows, unwanted: &Rows) -> Vec<Choice> {
    let mut order: Vec<usize> = (0..literals.len()).collect();
    order.sort_by_key(|&index| literals[index].cost);
    let mut choices: Vec<Choice> = Vec::new();
    for literal in order.into_iter().flat_map(|index| [(index, true), (index, false)]) {
        let rows = Rows::of(&literals[literal.0].truth, literal.1);
        let is_like = |other: &Choice| [wanted, unwanted].iter().all(|part| other.rows.and(part) == rows.and(part));
        if rows.and(wanted).count() > 0 && unwanted.without(&rows).count() > 0 && !choices.iter().any(is_like) {
            choices.push(Choice { literal, rows, cost: literals[literal.0].cost });
        }
    }
    choices
}

/// The clause that holds in the most `open` rows and in none that are `left`, and then the cheapest.
fn search<'a>(
    choices: &[&'a Choice],
    chosen: &mut Vec<&'a Choice>,
    [open, left]: [&Rows; 2],
    best: &mut Option<((usize, isize), Vec<&'a Choice>)>,
) {
    let score = (open.count(), -(chosen.iter().map(|it| it.cost).sum::<usize>() as isize));
    if score.0 < MIN_EXPLAINED || best.as_ref().is_some_and(|(best, _)| score <= *best) {
        return;
    }
    if left.count() == 0 {
        *best = Some((score, chosen.clone()));
        return;
    }
    for (index, choice) in choices.iter().enumerate().take(if chosen.len() < MAX_DEPTH { usize::MAX } else { 0 }) {
        chosen.push(choice);
        search(&choices[index + 1..], chosen, [&open.and(&choice.rows), &left.and(&choice.rows)], best);
        chosen.pop();
    }
}

/// Without what the rest implies, the dearest going first.
fn pruned(mut clause: Vec<&Choice>, unwanted: &Rows) -> Clause {
    clause.sort_by_key(|choice| choice.cost);
    for index in (0..clause.len()).rev() {
        let others = clause.iter().enumerate().filter(|(other, _)| *other != index);
        if others.fold(unwanted.clone(), |left, (_, choice)| left.and(&choice.rows)).count() == 0 {
            clause.remove(index);
        }
    }
    clause.into_iter().map(|choice| choice.literal).collect()
}

/// Clauses in the claim language. None is `true`. What all have in common stands once, in front.
pub fn joined(clauses: &[Vec<String>]) -> Option<String> {
    let shared: Vec<&String> =
        clauses.first()?.iter().filter(|it| clauses.iter().all(|other| other.contains(it))).collect();
    let own = |clause: &Vec<String>| {
        clause.iter().filter(|it| !shared.contains(it)).cloned().collect::<Vec<_>>().join(" and ")
    };
    let cases = Some(clauses.iter().map(own).collect::<Vec<_>>().join(" or ")).filter(|_| clauses.len() > 1);
    Statement::all(shared.iter().copied().chain(&cases))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    #[test]
    fn a_planted_condition_is_found_among_unrelated_ones() {
        let random = &mut Random::new(1, "logic");
        for round in 0..40 {
            let column = |cost| Literal { truth: (0..500).map(|_| Some(random.chance(0.5))).collect(), cost };
            let literals: Vec<Literal> = (1..9).map(column).collect();
            let mut literal = |index| (index, random.chance(0.5));
            let mut planted = vec![vec![literal(0), literal(3)], vec![literal(2), literal(5), literal(7)]];
            planted.truncate(1 + round % 2);
            let holds = |clauses: &[Clause], row: usize| {
                clauses
                    .iter()
                    .any(|clause| clause.iter().all(|&(index, value)| literals[index].truth[row] == Some(value)))
            };
            let target: Vec<_> = (0..500).map(|row| Some(holds(&planted, row))).collect();
            let found = fit(&target, &literals).unwrap();
            assert!(found.is_exact);
            assert_eq!(found.clauses, planted);
        }
    }

    #[test]
    fn what_the_comparisons_cannot_express_is_not_called_exact() {
        let column = |rule: fn(usize) -> bool| (0..120).map(|row| Some(rule(row))).collect::<Vec<_>>();
        let found =
            fit(&column(|row| row % 2 == 0 || row % 3 == 0), &[Literal { truth: column(|row| row % 2 == 0), cost: 1 }])
                .unwrap();
        assert!(!found.is_exact && found.clauses == [[(0, true)]]);
        assert!(fit(&column(|row| row % 3 == 0), &[Literal { truth: column(|row| row % 2 == 0), cost: 1 }]).is_none());
    }
}
