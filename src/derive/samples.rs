//! The parameter sets at which signs are read. They only guide: every result is checked afterwards.

use std::ops::Range;

use crate::expr::ast::{Expr, Kind, Operator};
use crate::expr::print::text;
use crate::expr::{Graph, Tape};
use crate::random::Random;
use crate::study::{Parameter, Statement, Study, complements};

/// Steps along one parameter, to a decade.
const STEPS: i32 = 12;
/// Only so many parameters are varied one at a time.
const MAX_LINES: usize = 40;
/// Of each kind of random set, for a model of up to eight states.
const DRAWN: usize = 600;

pub struct Samples {
    /// The file's own values come first.
    pub sets: Vec<Vec<f64>>,
    pub lines: Vec<Line>,
    /// The sets in which two parameters differ from the file's, by round values.
    pub pairs: Range<usize>,
    /// The sets before this one lie in the ranges, and the others far round them.
    pub in_ranges: usize,
    /// That factors such as `1 - p` are positive, where the ranges do not see to it. All the sets obey it.
    pub assumption: Option<String>,
}

/// The sets that differ from the file's in one parameter alone, with the file's own, as that parameter rises.
pub struct Line {
    pub parameter: usize,
    pub sets: Vec<usize>,
}

/// To two significant digits.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.1e}").parse().unwrap_or(value)
}

fn within(parameter: &Parameter, random: &mut Random) -> f64 {
    match parameter.range() {
        [lo, hi] if lo == hi => lo,
        [lo, hi] if lo > 0.0 => random.log_between(lo, hi),
        [lo, hi] => random.between(lo, hi),
    }
}

/// With the sign of its range, and of any size. A share keeps to its range.
fn around(parameter: &Parameter, random: &mut Random, decades: f64, near_one: bool) -> f64 {
    let ([lo, hi], inside) = (parameter.range(), within(parameter, random));
    let is_default = (hi - 100.0 * lo).abs() <= 1e-9 * hi;
    if lo == hi || (lo >= 0.0 && hi <= 1.0 && !is_default) {
        return inside;
    }
    libm::pow(10.0, random.between(-decades, decades)) * if near_one { inside.signum() } else { inside }
}

fn steps(parameter: &Parameter) -> Vec<f64> {
    let ([lo, hi], own) = (parameter.range(), parameter.value.float);
    let place = |step: i32| match lo > 0.0 || hi < 0.0 || (lo == 0.0 && own > 0.0) {
        true => own * libm::pow(10.0, f64::from(step) / f64::from(STEPS)),
        false => lo + (hi - lo) * (f64::from(step + 2 * STEPS) + 0.5) / f64::from(4 * STEPS + 1),
    };
    let mut values: Vec<f64> = (-2 * STEPS..=2 * STEPS).filter(|step| *step != 0).map(place).map(rounded).collect();
    values.retain(|value| (lo..=hi).contains(value) && *value != 0.0);
    values.push(own);
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

/// `p + q < 1` for `1 - p - q`.
fn as_bound(complement: &Expr) -> String {
    let (mut whole, mut parts) = (complement, Vec::new());
    while let Kind::Arithmetic(Operator::Sub, rest, part) = &whole.kind {
        parts.insert(0, text(part));
        whole = rest;
    }
    format!("{} < {}", parts.join(" + "), text(whole))
}

impl Samples {
    pub fn new(study: &Study) -> Self {
        let (own, random) = (study.values(None), &mut Random::new(0, "derive"));
        let count = (DRAWN * 8 / study.states.len().max(8)).max(DRAWN / 6);
        let mut shares = Shares::new(study, &own);
        let (mut sets, mut lines) = (vec![own.clone()], Vec::new());
        let varied: Vec<usize> =
            (0..own.len()).filter(|&i| study.parameters[i].range()[0] < study.parameters[i].range()[1]).collect();
        for &parameter in varied.iter().take(MAX_LINES) {
            let mut line = Line { parameter, sets: Vec::new() };
            for value in steps(&study.parameters[parameter]) {
                let mut set = own.clone();
                set[parameter] = value;
                if set == own {
                    line.sets.push(0);
                } else if shares.admit(&set, true) {
                    line.sets.push(sets.len());
                    sets.push(set);
                }
            }
            lines.push(line);
        }
        let first = sets.len();
        for _ in (0..count).filter(|_| lines.len() > 1) {
            let mut set = own.clone();
            for _ in 0..2 {
                let line = random.pick(&lines);
                set[line.parameter] = sets[*random.pick(&line.sets)][line.parameter];
            }
            sets.extend(shares.admit(&set, true).then_some(set));
        }
        let pairs = first..sets.len();
        let mut draw = |in_ranges: bool, index: usize| {
            let mut one = |parameter| match in_ranges {
                true => within(parameter, random),
                false => around(parameter, random, [0.7, 1.5, 1.0, 2.0][index % 4], index % 4 >= 2),
            };
            let mut tries = (0..20).map(|_| study.parameters.values().map(&mut one).collect::<Vec<_>>());
            tries.find(|set| shares.admit(set, in_ranges))
        };
        let count = if varied.is_empty() { 0 } else { count };
        sets.extend((0..count).filter_map(|index| draw(true, index)));
        let in_ranges = sets.len();
        sets.extend((0..2 * count).filter_map(|index| draw(false, index)));
        Self { sets, lines, pairs, in_ranges, assumption: shares.assumption() }
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }
}

/// The factors such as `1 - p` that have parameters alone, and are positive at the file's values.
struct Shares {
    /// Each with its condition, and whether a set in the ranges has broken that.
    factors: Vec<(Tape, String, bool)>,
    /// For the states and time.
    unknown: Vec<f64>,
}

impl Shares {
    fn new(study: &Study, own: &[f64]) -> Self {
        let unknown = vec![f64::NAN; study.states.len() + 1];
        let factor = |(_, expr): (_, &Expr)| {
            let mut graph = Graph::default();
            let node = study.lower(&mut graph, expr).ok()?;
            let tape = Tape::new(&graph, &[node]);
            (tape.values(&[&unknown, own].concat())[0] > 0.0).then(|| (tape, as_bound(expr), false))
        };
        Self { factors: complements(study).into_iter().filter_map(factor).collect(), unknown }
    }

    fn admit(&mut self, set: &[f64], in_ranges: bool) -> bool {
        let (inputs, mut is_admitted) = ([&self.unknown, set].concat(), true);
        for (tape, _, is_broken) in &mut self.factors {
            let value = tape.values(&inputs)[0];
            *is_broken |= in_ranges && value < 0.0;
            is_admitted &= value > 0.0;
        }
        is_admitted
    }

    fn assumption(&self) -> Option<String> {
        Statement::all(self.factors.iter().filter(|factor| factor.2).map(|factor| &factor.1))
    }
}
