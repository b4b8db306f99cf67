//! The times about which a forcing does something once: where a term such as `t - 200` passes zero.

use super::period::periodic_phase;
use crate::expr::{Binary, Node, NodeId, Tape};
use crate::model::{Model, System};

/// How many times are tried in a period.
const PHASES: u32 = 12;

/// The zero of each term that is linear in time and is not just the phase of a periodic function, and the clocks.
struct Transitions(Option<(Tape, Vec<usize>)>);

impl Transitions {
    fn new(system: &System) -> Self {
        let (mut graph, time) = (system.graph.clone(), system.layout.time());
        // A state with a constant rate is a clock. Its start is a further variable.
        let is_clock = |i: usize| {
            !graph.is_zero(system.rates[i])
                && graph.variables(&[system.rates[i]]).iter().all(|&variable| variable > time)
        };
        let clocks: Vec<usize> = (0..time).filter(|&i| is_clock(i)).collect();
        if system.is_autonomous() && clocks.is_empty() {
            return Self(None);
        }
        let reading = |(position, &i): (usize, &usize)| {
            let (start, now) = (graph.variable(system.layout.count() + position), graph.variable(time));
            let run = graph.mul(system.rates[i], now);
            graph.add(start, run)
        };
        let readings: Vec<NodeId> = clocks.iter().enumerate().map(reading).collect();
        let rates = graph.substitute(&system.rates, &|variable| {
            clocks.iter().position(|&i| i == variable).map(|position| readings[position])
        });
        let (nodes, mut is_live) = (graph.reachable(&rates), vec![false; graph.size()]);
        rates.iter().for_each(|rate| is_live[rate.index()] = true);
        let (uses_state, varies) = (graph.uses_variable_below(time), graph.uses_variable_below(time + 1));
        let (zero, mut zeros) = (graph.constant(0.0), Vec::new());
        let mut terms: Vec<NodeId> =
            system.switches.iter().filter(|switch| switch.timed).map(|switch| switch.surface).collect();
        for &id in nodes.iter().rev() {
            let node = graph.node(id);
            if is_live[id.index()] && varies[id.index()] && periodic_phase(&mut graph, node).is_none() {
                node.operands().for_each(|operand| is_live[operand.index()] = true);
                terms.extend(
                    (matches!(node, Node::Binary(Binary::Add | Binary::Sub, ..)) && !uses_state[id.index()])
                        .then_some(id),
                );
            }
        }
        for term in terms {
            let slope = graph.derivative(term, time);
            let is_plain = |id: NodeId| !crate::model::can_jump(graph.node(id));
            if !graph.is_zero(slope)
                && !graph.depends_on(slope, time)
                && graph.reachable(&[term]).into_iter().all(is_plain)
            {
                let at_first = graph.substitute(&[term], &|variable| (variable == time).then_some(zero))[0];
                let ratio = graph.div(at_first, slope);
                zeros.push(graph.neg(ratio));
            }
        }
        Self(Some((Tape::new(&graph, &zeros), clocks)))
    }
}

impl Model {
    /// In order, and counted from the start. A pulse or a step has its centre at one, however narrow or late it is.
    pub fn transition_times(&self, start: &[f64]) -> Vec<f64> {
        let transitions = self.system.prepared(|| Transitions::new(&self.system));
        let Some((tape, clocks)) = &transitions.0 else { return Vec::new() };
        let zeros = tape.values(&[self.inputs(start, 0.0), clocks.iter().map(|&i| start[i]).collect()].concat());
        let mut times: Vec<f64> = zeros
            .into_iter()
            .map(|time| time - self.start_time)
            .filter(|time| time.is_finite() && *time > 0.0)
            .collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        times
    }

    /// Times that show the forcing in each of its forms: through a period after the start and after each transition,
    /// on both sides of each, and where each term is largest and smallest. None is round, so that no usual period hits them all.
    pub fn trial_times(&self) -> Vec<f64> {
        if !self.is_forced() {
            return vec![0.0];
        }
        let (transitions, period) = (
            [self.transition_times(&self.initial), self.extreme_times()],
            super::Forcing::new(self).map(|forcing| forcing.period),
        );
        let [transitions, extremes] = transitions;
        let mut times = vec![0.0, 0.37, 1.9, 13.7, 211.0, 3.1e4];
        times.extend(
            transitions.iter().flat_map(|time| [0.83, 0.999_93, 1.0, 1.000_07, 1.19].map(|factor| factor * time)),
        );
        times.extend(transitions.windows(2).map(|pair| 0.5 * (pair[0] + pair[1])));
        for (from, period) in std::iter::once(&0.0).chain(&transitions).filter_map(|from| Some((from, period?))) {
            times.extend((0..PHASES).map(|k| from + period * (f64::from(k) + 0.382) / f64::from(PHASES)));
        }
        times.extend(extremes);
        times
    }
}
