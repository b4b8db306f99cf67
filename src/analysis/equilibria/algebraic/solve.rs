//! Solving chains for one parameter set, in interval arithmetic.

use super::compile::{CompiledChain, Link};
use super::{Algebra, Chains};
use crate::algebra::isolation::{Root, positive_roots, real_roots};
use crate::expr::{Interval, Rounded, Scalar, Unary};
use crate::model::Model;

/// A wider enclosure, relative to its size, may hold more than one root of the whole system.
const WIDEST: f64 = 1e-3;
const CONTINUUM_SAMPLES: usize = 9;

/// What a chain gives. Every root on its face is in one of these.
pub enum Candidate {
    Root {
        state: Vec<f64>,
        enclosure: Vec<Interval>,
        is_simple: bool,
    },
    /// Points of a continuum of this dimension.
    Samples {
        dimension: usize,
        states: Vec<Vec<f64>>,
    },
    /// Rounding left this box too wide to tell.
    Unclear(Vec<Interval>),
    /// A root is at zero or at infinity for parameters within rounding of these.
    Escaping,
    /// The whole face needs another method.
    Unsolved,
}

pub struct ChainSolver<'a> {
    model: &'a Model,
    algebra: &'a Algebra,
    /// Of all symbols.
    values: Vec<Interval>,
    estimates: Vec<f64>,
    slots: Vec<Interval>,
    candidates: Vec<Candidate>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Quality {
    Simple,
    Multiple,
    Unclear,
}

impl<'a> ChainSolver<'a> {
    pub fn new(model: &'a Model, algebra: &'a Algebra, inputs: &[Rounded]) -> Option<Self> {
        let (values, estimates) = (algebra.symbol_values(inputs)?, vec![0.0; model.system.dimension()]);
        Some(Self { model, algebra, values, estimates, slots: Vec::new(), candidates: Vec::new() })
    }

    pub fn solve(&mut self, chains: &Chains) -> Vec<Candidate> {
        self.values[..self.estimates.len()].fill(Interval::ZERO);
        self.estimates.fill(0.0);
        for chain in &chains.0 {
            let holds = chain.conditions.iter().all(|condition| {
                let mut value = [Interval::ZERO];
                condition.eval(&self.values, &mut self.slots, &mut value);
                value[0].contains(0.0)
            });
            match chain {
                _ if !holds => {}
                CompiledChain { is_solved: false, .. } => return vec![Candidate::Unsolved],
                _ if chain.free.is_empty() => self.follow(&chain.links, 0, Quality::Simple),
                _ => self.sample(chain),
            }
        }
        std::mem::take(&mut self.candidates)
    }

    /// The values that a state's symbol may take.
    fn domain(&self, state: usize) -> Interval {
        let range = Interval::new(self.model.system.ranges[state][0], self.model.system.ranges[state][1]);
        if self.algebra.symbols.rooted[state] { Interval::unary(Unary::Sqrt, range) } else { range }
    }

    fn follow(&mut self, links: &[Link], next: usize, quality: Quality) {
        let Some(link) = links.get(next) else { return self.finish(links, quality) };
        let mut coefficients = vec![Interval::ZERO; link.degree + 1];
        link.tape.eval(&self.values, &mut self.slots, &mut coefficients);
        let (unknown, domain) = (link.unknown, self.domain(link.unknown));
        let is_finite = coefficients.iter().all(|c| c.width().is_finite());
        if !is_finite || coefficients[link.degree].contains(0.0) {
            if is_finite && link.is_fixed {
                // Another chain has the lower degree.
                return self.candidates.push(Candidate::Escaping);
            }
            self.values[unknown] = domain;
            return self.follow(links, next + 1, Quality::Unclear);
        }
        let is_positive = self.algebra.symbols.positive[unknown];
        for root in roots(&coefficients, is_positive) {
            let enclosure = root.enclosure.intersect(domain);
            if enclosure.is_empty() || (is_positive && enclosure.hi == 0.0) {
                continue;
            }
            let may_be_zero = enclosure.contains(0.0);
            if is_positive && may_be_zero && link.is_fixed {
                self.candidates.push(Candidate::Escaping);
                continue;
            }
            let is_narrow = enclosure.width() <= WIDEST * enclosure.magnitude();
            let is_plain_zero = may_be_zero && !is_positive && (link.is_fixed || enclosure == Interval::ZERO);
            let own = match (is_narrow || is_plain_zero, root.is_simple) {
                (false, _) => Quality::Unclear,
                (true, false) => Quality::Multiple,
                (true, true) => Quality::Simple,
            };
            self.values[unknown] = enclosure;
            self.estimates[unknown] = root.estimate.clamp(enclosure.lo, enclosure.hi);
            self.follow(links, next + 1, if own > quality { own } else { quality });
        }
    }

    fn finish(&mut self, links: &[Link], quality: Quality) {
        let rooted = &self.algebra.symbols.rooted;
        let enclosure = self.values.iter().zip(rooted).map(|(&u, &rooted)| if rooted { u * u } else { u }).collect();
        if quality == Quality::Unclear {
            return self.candidates.push(Candidate::Unclear(enclosure));
        }
        let mut estimates = self.estimates.clone();
        if quality == Quality::Multiple {
            // A multiple root's estimate is far better than its enclosure, and so is what follows from it.
            estimates.extend(self.values[rooted.len()..].iter().map(|value| value.middle()));
            for link in links.iter().filter(|link| link.degree == 1) {
                let coefficients = link.tape.values(&estimates);
                estimates[link.unknown] = -coefficients[0] / coefficients[1] + 0.0;
            }
        }
        let state = estimates.iter().zip(rooted).map(|(&u, &rooted)| if rooted { u * u } else { u }).collect();
        self.candidates.push(Candidate::Root { state, enclosure, is_simple: quality == Quality::Simple });
    }

    /// Tries values for the free unknowns, from the initial state outwards.
    fn sample(&mut self, chain: &CompiledChain) {
        let near = [1.0, 0.5, 0.75, 0.25, 2.0, 0.1, 4.0, 0.02, 0.9, 1.5, 0.6, 0.35];
        let far = (2..=24).flat_map(|k| [1.0, -1.0].map(|sign| libm::pow(3.0, sign * f64::from(k))));
        let mut scales = self.model.usual_sizes();
        for (total, value) in self.model.conserved().filter(|(_, value)| *value != 0.0) {
            let shared = scales.iter_mut().zip(&total.weights).filter(|(_, weight)| **weight != 0.0);
            shared.for_each(|(scale, weight)| *scale = (value / weight).abs());
        }
        let (others, mut states) = (std::mem::take(&mut self.candidates), Vec::new());
        for factor in near.into_iter().chain(far).flat_map(|factor| [factor, -factor]) {
            let inside = chain.free.iter().all(|&unknown| {
                let value = factor
                    * if self.algebra.symbols.rooted[unknown] { scales[unknown].sqrt() } else { scales[unknown] };
                (self.values[unknown], self.estimates[unknown]) = (Interval::point(value), value);
                self.domain(unknown).contains(value)
            });
            if inside && states.len() < CONTINUUM_SAMPLES {
                self.follow(&chain.links, 0, Quality::Simple);
            }
            states.extend(self.candidates.drain(..).filter_map(|candidate| {
                if let Candidate::Root { state, .. } = candidate { Some(state) } else { None }
            }));
        }
        self.candidates = others;
        if !states.is_empty() {
            return self.candidates.push(Candidate::Samples { dimension: chain.free.len(), states });
        }
        // With the free unknowns anywhere in their ranges, the chain may still be seen to have no solution.
        chain.free.iter().for_each(|&unknown| self.values[unknown] = self.domain(unknown));
        self.follow(&chain.links, 0, Quality::Unclear);
    }
}

fn roots(coefficients: &[Interval], is_positive: bool) -> Vec<Root> {
    match *coefficients {
        [constant, slope] => {
            let enclosure = -constant / slope;
            let estimate = if enclosure.contains(0.0) { 0.0 } else { -constant.middle() / slope.middle() };
            vec![Root { enclosure, estimate, is_simple: true }]
        }
        _ if is_positive => positive_roots(coefficients),
        _ => real_roots(coefficients),
    }
}
