//! Puts the compartments of a flow diagram on a grid, by descent from several seeded arrangements.

use crate::figures::geometry::{Spot, spot};
use crate::random::Random;

/// An arrow between two compartments. Matter flows along a strong one; a weak one is an influence.
#[derive(Clone, Copy)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub strong: bool,
}

/// The column and row of each compartment. Those with a place in `fixed` keep it.
pub fn arrange(fixed: &[Option<Spot>], links: &[Link]) -> Vec<Spot> {
    let count = fixed.len();
    let (columns, rows) = (count.clamp(2, 5), 3.max(count.div_ceil(3)));
    let cells: Vec<Spot> =
        (0..columns * rows).map(|cell| spot((cell % columns) as f64, (cell / columns) as f64)).collect();
    let free: Vec<Spot> = cells.into_iter().filter(|cell| !fixed.contains(&Some(*cell))).collect();
    let movable: Vec<usize> = (0..count).filter(|&node| fixed[node].is_none()).collect();
    let mut random = Random::new(0, "flow diagram");
    let attempts = (2000 / (count * links.len()).max(1)).clamp(1, 40);
    let attempt = |_| {
        let mut unused = free.clone();
        let mut draw = || unused.swap_remove(random.below(unused.len()));
        let mut places: Vec<Spot> = fixed.iter().map(|place| place.unwrap_or_else(&mut draw)).collect();
        (descend(&mut places, &movable, &free, links), places)
    };
    (0..attempts).map(attempt).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, places)| places).unwrap_or_default()
}

/// Moves or swaps one compartment at a time while that helps, and gives the cost reached.
fn descend(places: &mut Vec<Spot>, movable: &[usize], cells: &[Spot], links: &[Link]) -> f64 {
    let mut best = cost(places, links);
    for _ in 0..12 {
        let before = best;
        for (&node, &cell) in movable.iter().flat_map(|node| cells.iter().map(move |cell| (node, cell))) {
            let mut tried = places.clone();
            if let Some(other) = places.iter().position(|&place| place == cell) {
                tried[other] = places[node];
            }
            tried[node] = cell;
            let tried_cost = cost(&tried, links);
            if tried_cost < best - 1e-9 {
                (best, *places) = (tried_cost, tried);
            }
        }
        if best == before {
            break;
        }
    }
    best
}

/// Short, straight, uncrossed arrows that run to the right, in a picture that is wider than high.
fn cost(places: &[Spot], links: &[Link]) -> f64 {
    let mut total = 0.0;
    for (index, link) in links.iter().enumerate() {
        let (a, b) = (places[link.from], places[link.to]);
        let step = b - a;
        // An arrow back to an earlier compartment closes a loop, and may run any way.
        let forwards = if link.strong && link.to > link.from { 1.0 } else { 0.0 };
        total += (0.25 + 0.75 * forwards) * step.length();
        total += forwards
            * (1.5 * f64::from(step.x < 0.0) + 0.5 * f64::from(step.x == 0.0) + 0.05 * f64::from(step.y < 0.0));
        total += 0.15 * f64::from(step.x != 0.0 && step.y != 0.0);
        total += 1.5 * places.iter().filter(|&&place| lies_between(place, a, b)).count() as f64;
        let crosses = |other: &&Link| {
            let (c, d) = (places[other.from], places[other.to]);
            side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
        };
        total += 3.0 * links[..index].iter().filter(crosses).count() as f64;
    }
    let rows = places.iter().map(|place| place.y);
    let height = rows.clone().fold(f64::MIN, f64::max) - rows.fold(f64::MAX, f64::min);
    let disorder = places.windows(2).filter(|pair| pair[1].x < pair[0].x).count();
    total + 0.3 * height + 0.02 * disorder as f64
}

fn side(a: Spot, b: Spot, point: Spot) -> f64 {
    (b - a).normal().dot(point - a)
}

fn lies_between(point: Spot, a: Spot, b: Spot) -> bool {
    (point - a).dot(point - b) < 0.0 && side(a, b, point).abs() < 0.3 * (b - a).length()
}
