//! When each term of a forcing is largest and smallest.

use super::forcing_terms;
use crate::expr::{Interval, Tape};
use crate::model::Model;

/// Nothing later than this is looked at.
const HORIZON: f64 = 1e6;
/// How many stretches are halved for each extreme, and how many scattered times start the search.
const HALVINGS: usize = 120;
const SCATTERED: u32 = 150;
/// A stretch whose bound is within this share of the range of the best value has nothing better.
const NEAR_ENOUGH: f64 = 1e-3;

struct Terms(Vec<Tape>);

impl Model {
    /// By branch and bound, so a pulse is found however narrow it is, unless its intervals are too wide.
    pub(super) fn extreme_times(&self) -> Vec<f64> {
        let (system, time) = (&self.system, self.system.layout.time());
        let terms = system.prepared(|| {
            let nodes = forcing_terms(&system.graph, &system.rates).into_iter();
            Terms(nodes.map(|node| Tape::staged(&system.graph, &[node], time + 1)).collect())
        });
        let (inputs, mut times) = (self.inputs(&vec![Interval::ZERO; time], 0.0), Vec::new());
        for term in &terms.0 {
            let (mut tape, mut value) = (term.bind(&inputs), [Interval::ZERO]);
            for sign in [1.0, -1.0] {
                times.push(highest(|from, to| {
                    tape.eval_with(
                        &inputs[..time],
                        Interval::new(self.start_time + from, self.start_time + to),
                        &mut value,
                    );
                    if sign > 0.0 { value[0].hi } else { -value[0].lo }
                }));
            }
        }
        // A term that only rises or falls has no time of its own.
        times.retain(|time| *time < 0.5 * HORIZON);
        times
    }
}

/// Where a function is highest, given an upper `bound` over any stretch. Of stretches as promising, the earliest is taken.
fn highest(mut bound: impl FnMut(f64, f64) -> f64) -> f64 {
    let (mut best, mut least) = ((bound(0.0, 0.0), 0.0), f64::INFINITY);
    for time in (1..=SCATTERED).map(|k| libm::pow(1.08, f64::from(k))) {
        let value = bound(time, time);
        (best, least) = (if value > best.0 { (value, time) } else { best }, least.min(value));
    }
    let mut open: Vec<(f64, f64, f64)> = vec![(bound(0.0, HORIZON), 0.0, HORIZON)];
    for _ in 0..HALVINGS {
        let next =
            (0..open.len()).max_by(|&a, &b| open[a].0.total_cmp(&open[b].0).then(open[b].1.total_cmp(&open[a].1)));
        let Some((_, from, to)) =
            next.map(|next| open.swap_remove(next)).filter(|top| top.0 - best.0 > NEAR_ENOUGH * (best.0 - least))
        else {
            break;
        };
        let middle = 0.5 * (from + to);
        let value = bound(middle, middle);
        best = if value > best.0 { (value, middle) } else { best };
        open.extend(
            [(bound(from, middle), from, middle), (bound(middle, to), middle, to)]
                .into_iter()
                .filter(|part| part.0 > best.0),
        );
    }
    best.1
}
