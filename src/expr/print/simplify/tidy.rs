//! A search for a shorter way to write a sum. Brackets are opened only where that lets terms meet.

use super::sum::{Base, Factor, Ratio, Sum, Term};

/// Longer sums are left as they are, since every pair of terms is tried.
const MAX_TERMS: usize = 16;
/// The most terms that opening brackets may give.
const MAX_EXPANDED: usize = 48;

pub fn shortest(sum: Sum) -> Sum {
    if sum.0.len() > MAX_TERMS || !sum.0.iter().any(has_brackets) {
        return sum;
    }
    let whole = merged(&sum);
    let opened = expanded(&sum).filter(|(opened, _)| opened.0.len() <= MAX_TERMS).map(|(opened, _)| paired(opened));
    // Of equally short ways, the first is nearest to what the author wrote.
    [Some(paired(sum)), whole, opened].into_iter().flatten().min_by_key(Sum::size).unwrap_or_default()
}

/// With the factors that all terms share taken out, if that is shorter.
pub fn factored(sum: &Sum) -> Sum {
    let (common, rest) = split(sum);
    let product = Sum::from(common).times(&rest);
    if product.size() <= sum.size() { product } else { sum.clone() }
}

fn has_brackets(term: &Term) -> bool {
    term.factors.iter().any(|factor| matches!(factor.base, Base::Group(_)))
}

/// Merges pairs of terms for as long as that shortens the sum.
fn paired(mut sum: Sum) -> Sum {
    loop {
        let pairs = (0..sum.0.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let shorter = pairs.filter(|&(i, j)| has_brackets(&sum.0[i]) || has_brackets(&sum.0[j])).find_map(|(i, j)| {
            let both = merged(&Sum(vec![sum.0[i].clone(), sum.0[j].clone()]))?;
            let after = Sum([&sum.0[i + 1..j], &sum.0[j + 1..]].concat());
            Some(Sum(sum.0[..i].to_vec()).plus(&both).plus(&after)).filter(|new| new.size() < sum.size())
        });
        match shorter {
            Some(shorter) => sum = shorter,
            None => return sum,
        }
    }
}

/// Takes out what the terms share and opens the brackets of the rest, if like terms then meet.
fn merged(sum: &Sum) -> Option<Sum> {
    let (common, rest) = split(sum);
    let (opened, count) = expanded(&rest)?;
    if opened.0.len() == count {
        return None;
    }
    let (more, last) = split(&opened);
    [Sum::from(common.times(&more)).times(&last), Sum::from(common).times(&opened)].into_iter().min_by_key(Sum::size)
}

/// The sum with its brackets opened, and how many terms there were before like ones were collected.
fn expanded(sum: &Sum) -> Option<(Sum, usize)> {
    let (mut total, mut count) = (Sum::default(), 0);
    let mut pending: Vec<Term> = sum.0.iter().rev().cloned().collect();
    while let Some(mut term) = pending.pop() {
        match term.factors.iter().position(|factor| factor.as_group().is_some()) {
            Some(position) => {
                let group = term.factors.remove(position);
                pending.extend(group.as_group()?.0.iter().rev().map(|inner| term.times(inner)));
            }
            None => (total, count) = (total.plus(&Sum(vec![term])), count + 1),
        }
        if count + pending.len() > MAX_EXPANDED {
            return None;
        }
    }
    Some((total, count))
}

/// What all terms share, each factor at its lowest power, and the terms divided by that. Like terms are not collected.
fn split(sum: &Sum) -> (Term, Sum) {
    let [first, others @ ..] = &sum.0[..] else { return (Term::ONE, sum.clone()) };
    let lowest = |factor: &Factor| {
        others.iter().try_fold(factor.clone(), |lowest, term| {
            let other = term.factors.iter().find(|other| other.base == lowest.base)?;
            let gap = other.exponent.plus(&lowest.exponent.negated()).as_number()?;
            Some(if gap < 0.0 { other.clone() } else { lowest })
        })
    };
    let size = Ratio::new(first.ratio.above.abs(), first.ratio.below);
    let is_shared = others.iter().all(|term| term.ratio.value().abs() == size.value());
    let factors = first.factors.iter().filter_map(lowest).collect();
    let common = Term { ratio: if is_shared { size } else { Ratio::ONE }, factors };
    let inverse = common.whole_power(-1.0);
    (common, Sum(sum.0.iter().map(|term| term.times(&inverse)).collect()))
}
