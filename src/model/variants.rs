//! Forms of a model that agree with it where an analysis looks, and are easier to analyse.

use super::Conserved;
use crate::expr::NodeId;
use std::sync::Arc;

use super::shares::{ONE_WITHIN, keeping_sums};
use super::totals::conserved_totals;
use super::{Model, System};
use crate::expr::Tape;
use crate::numeric::linear::largest;

struct WithoutCounters(Vec<usize>, Option<Arc<System>>);
struct KeepingShares(Arc<System>);
struct PlanarCore(Option<(Vec<usize>, Arc<System>)>);
struct Relaxed(Arc<System>);

impl Model {
    /// The states that only count, such as cumulative cases: they may grow without bound, and act on no rate.
    pub fn counters(&self) -> Vec<usize> {
        self.counted().0.clone()
    }

    /// The same model with its counters held at their initial values. Its equilibria are those of the other states.
    pub fn without_counters(&self) -> Self {
        self.counted().1.clone().map_or_else(|| self.clone(), |system| self.of(system))
    }

    fn counted(&self) -> Arc<WithoutCounters> {
        self.system.prepared(|| {
            let counters = self.find_counters();
            let held = (!counters.is_empty()).then(|| Arc::new(self.system.holding(&counters)));
            WithoutCounters(counters, held)
        })
    }

    fn find_counters(&self) -> Vec<usize> {
        let (system, used) = (&self.system, self.system.graph.variables(&self.system.rates));
        let is_sink = |i: usize| used.binary_search(&i).is_err();
        let (mut sinks, others): (Vec<usize>, Vec<usize>) = (0..system.dimension()).partition(|&i| is_sink(i));
        let grows = |i: usize| system.ranges[i][0].is_finite() && system.ranges[i][1].is_infinite();
        sinks.retain(|&i| grows(i) && !system.graph.is_zero(system.rates[i]));
        if sinks.is_empty() || others.is_empty() {
            return Vec::new();
        }
        // What only receives from the others, as the recovered do in a closed population, is a compartment.
        let (mut graph, last) = (system.graph.clone(), (0..system.dimension()).map(|i| f64::from(is_sink(i))));
        for total in conserved_totals(&mut graph, &system.rates, &last.collect::<Vec<_>>()) {
            let weights = Tape::new(&graph, &total.weights).values(&vec![1.0; system.layout.count()]);
            if others.iter().any(|&i| weights[i] != 0.0) && (0..weights.len()).all(|i| !is_sink(i) || weights[i] >= 0.0)
            {
                sinks.retain(|&i| weights[i] == 0.0);
            }
        }
        sinks
    }

    /// If two states drive all the others, which act neither back nor in a loop: those others, and the model in which
    /// they are held. It has a cycle wherever this one has.
    pub fn planar_core(&self) -> Option<(Vec<usize>, Self)> {
        let system = &self.system;
        let find = || {
            let uses: Vec<Vec<usize>> = system.rates.iter().map(|&rate| system.graph.variables(&[rate])).collect();
            let (mut core, mut driven): (Vec<usize>, _) = ((0..system.dimension()).collect(), Vec::new());
            while let Some(last) = core.iter().position(|i| core.iter().all(|j| j == i || !uses[*j].contains(i))) {
                driven.push(core.remove(last));
            }
            let is_tied = |total: &Conserved<NodeId>| core.iter().any(|&i| !system.graph.is_zero(total.weights[i]));
            let applies = core.len() == 2 && !driven.is_empty() && !system.conserved.iter().any(is_tied);
            PlanarCore(applies.then(|| (driven.clone(), Arc::new(system.holding(&driven)))))
        };
        system.prepared(find).0.clone().map(|(driven, core)| (driven, self.of(core)))
    }

    /// Whether there are shares, and each group of them adds up to 1 at `state`.
    pub fn is_on_shares(&self, state: &[f64]) -> bool {
        let adds_up = |group: &Vec<usize>| (group.iter().map(|&i| state[i]).sum::<f64>() - 1.0).abs() <= ONE_WITHIN;
        !self.system.shares.is_empty() && self.system.shares.iter().all(adds_up)
    }

    /// The equations in a form in which an error in the sum of the shares does not grow.
    pub fn keeping_shares(&self) -> Arc<System> {
        let system = &self.system;
        let kept = || {
            system.changed(|equations| {
                equations.rates = keeping_sums(&mut equations.graph, &system.rates, &system.shares)
            })
        };
        system.prepared(|| KeepingShares(Arc::new(kept()))).0.clone()
    }

    /// A model with no totals, in which the level set attracts at the rate of one more parameter. It has the same
    /// bifurcations, and its derivatives by a parameter show how the level set moves.
    pub fn relaxed(&self, state: &[f64]) -> Self {
        let system = self.system.prepared(|| Relaxed(Arc::new(relaxed(&self.keeping_shares())))).0.clone();
        let diagonal: Vec<f64> = self.jacobian(state).into_iter().step_by(state.len() + 1).collect();
        let rate = Some(largest(&diagonal)).filter(|rate| rate.is_normal()).unwrap_or(1.0);
        Self::new(system, [&self.parameters[..], &[rate]].concat(), self.start_time)
    }
}

fn relaxed(system: &System) -> System {
    system.changed(|equations| {
        let graph = &mut equations.graph;
        let rate = graph.variable(system.layout.parameter(system.layout.parameters));
        let state: Vec<_> = (0..system.dimension()).map(|i| graph.variable(i)).collect();
        for total in std::mem::take(&mut equations.conserved) {
            let (now, at_first) = (total.at(graph, &state), total.at(graph, &system.initial));
            let excess = graph.sub(now, at_first);
            let pull = graph.mul(rate, excess);
            equations.rates[total.pivot] = graph.sub(equations.rates[total.pivot], pull);
        }
        equations.shares.clear();
        equations.parameter_names.push("relaxation".into());
    })
}
