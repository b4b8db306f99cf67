//! Tries random points, to end a search that cannot succeed.

use crate::algebra::exact::{Budgeted, MAX_VARIABLES, Polynomial, VariableSet, budget};
use crate::expr::Interval;
use crate::proof::checker::Facts;
use crate::proof::formula::Formula;
use crate::proof::signs::Signs;
use crate::random::Random;

/// Values with the signs that the variables must have. The others get 1.
pub fn draw(facts: &Facts, variables: VariableSet, random: &mut Random) -> Vec<f64> {
    let (mut point, reach) = (vec![1.0; MAX_VARIABLES], *random.pick(&[1.0, 2.5, 4.5, 9.0]));
    for variable in variables.iter() {
        let (signs, size) = (facts.variables[variable], libm::exp(reach * random.between(-1.0, 1.0)));
        point[variable] = match (signs.meets(Signs::NEGATIVE), signs.meets(Signs::POSITIVE)) {
            (true, true) => size * random.sign(),
            (_, true) => size,
            (true, false) => -size,
            (false, false) => 0.0,
        };
    }
    point
}

/// A variable for each equation, in an order in which they can be solved one after another.
fn solving_order(facts: &Facts) -> Option<Vec<(usize, &Polynomial)>> {
    let mut left: Vec<_> = facts.known.iter().filter(|(_, signs)| **signs == Signs::ZERO).map(|(it, _)| it).collect();
    let mut order = Vec::new();
    while !left.is_empty() {
        let own = |(index, equation): (usize, &&Polynomial)| {
            let is_own = |variable: &usize| left.iter().filter(|it| it.degree(*variable) > 0).count() == 1;
            equation.variables().iter().filter(is_own).last().map(|variable| (variable, index))
        };
        let (variable, index) = left.iter().enumerate().filter_map(own).max()?;
        order.insert(0, (variable, left.remove(index)));
    }
    Some(order)
}

/// Values that satisfy some of the facts, which share no variable with the others.
#[derive(Clone)]
pub struct Partial {
    pub point: Vec<f64>,
    pub solved: VariableSet,
    pub is_whole: bool,
}

pub fn solve_in_part(facts: &Facts, attempts: usize, random: &mut Random) -> Budgeted<Partial> {
    let mut groups: Vec<VariableSet> = Vec::new();
    for own in
        facts.known.keys().map(Polynomial::variables).chain(facts.open.conjuncts().iter().map(Formula::variables))
    {
        let joined = groups.extract_if(.., |group| group.meets(own)).fold(own, |all, group| all | group);
        groups.push(joined);
    }
    let point =
        facts.variables.map(|signs| if signs.meets(Signs::POSITIVE) { 1.0 } else { -f64::from(signs != Signs::ZERO) });
    let (all, mut partial) = (
        groups.iter().copied().collect::<VariableSet>(),
        Partial { point: point.into(), solved: VariableSet::EMPTY, is_whole: true },
    );
    for group in groups {
        let Some(own) = solution(&facts.without(all - group), attempts, random)? else {
            partial.is_whole = false;
            continue;
        };
        group.iter().for_each(|variable| partial.point[variable] = own[variable]);
        partial.solved = partial.solved | group;
    }
    Ok(partial)
}

/// A point at which floats clearly bear the facts out.
fn solution(facts: &Facts, attempts: usize, random: &mut Random) -> Budgeted<Option<Vec<f64>>> {
    let Some(order) = solving_order(facts) else { return Ok(None) };
    let known = facts.known.iter().filter(|(_, signs)| **signs != Signs::ZERO);
    let formula = Formula::all(known.map(|(it, signs)| Formula::polynomial(it, *signs))) & facts.open.clone();
    let variables = formula.variables() | order.iter().map(|(_, equation)| equation.variables()).collect();
    'attempts: for _ in 0..if variables.len() > order.len() { attempts } else { 2 } {
        budget::spend(10)?;
        let mut point = draw(facts, variables, random);
        for &(variable, equation) in &order {
            let mut roots = sharp_roots(equation, variable, &point)?;
            roots.retain(|root| Signs::of_interval(Interval::point(*root)).meets(facts.variables[variable]));
            if roots.is_empty() {
                continue 'attempts;
            }
            point[variable] = *random.pick(&roots);
        }
        if holds(&formula, &point)? {
            return Ok(Some(point));
        }
    }
    Ok(None)
}

/// Those that floats give to nearly all their digits.
fn sharp_roots(equation: &Polynomial, variable: usize, point: &[f64]) -> Budgeted<Vec<f64>> {
    let degree = equation.degree(variable) as usize;
    budget::spend(10 + equation.len())?;
    if degree > 2 {
        let roots = equation.roots(variable, &point.iter().map(|&x| Interval::point(x)).collect::<Vec<_>>());
        let sharp = roots.iter().filter(|root| root.is_simple && root.enclosure.width() < 1e-12 * root.estimate.abs());
        return Ok(sharp.map(|root| root.estimate).collect());
    }
    let sizes: Vec<[f64; 2]> = equation.coefficients(variable).iter().map(|it| it.estimate(point)).collect();
    let roots = match sizes[..] {
        _ if sizes.iter().any(|[value, scale]| value.abs() < 1e-3 * scale) => Vec::new(),
        [[b, _], [a, _]] => vec![-b / a],
        [[c, _], [b, _], [a, _]] if b * b - 4.0 * a * c > 1e-3 * b * b => {
            let large = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
            vec![large / a, c / large]
        }
        _ => Vec::new(),
    };
    Ok(roots.into_iter().filter(|root| root.is_normal()).collect())
}

fn holds(formula: &Formula, point: &[f64]) -> Budgeted<bool> {
    match formula {
        Formula::Sign(product, signs) => {
            let mut whole = Signs::POSITIVE;
            for (factor, power) in &product.0 {
                budget::spend(1 + factor.len() / 2)?;
                let margin = factor.margin(point);
                whole = whole
                    * if margin == 0.0 { Signs::ANY } else { Signs::of_interval(Interval::point(margin)) }
                        .power(*power);
            }
            Ok(whole.is_within(*signs))
        }
        Formula::All(parts) | Formula::Any(parts) => {
            let is_all = matches!(formula, Formula::All(_));
            for part in parts.iter() {
                if holds(part, point)? != is_all {
                    return Ok(!is_all);
                }
            }
            Ok(is_all)
        }
    }
}
