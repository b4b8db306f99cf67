//! What each predicate about orbits needs to be shown.

use super::flow::Flow;
use super::goal::Goal;
use super::knowledge::{Orbits, Target, substituted};
use super::lyapunov::Lyapunov;
use crate::algebra::exact::{Fraction, VariableSet};
use crate::evaluate::program::{PredicateCall, Program, Term};
use crate::expr::predicate::{Concern, Predicate};
use crate::expr::{Binary, Node, NodeId, Unary};
use crate::proof::checker::Facts;
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, Method, Unproved, unsupported};
use crate::proof::prover::Prover;
use crate::proof::signs::Signs;
use crate::proof::translate::{Mode, Number, Regularity};
use crate::proof::variables::Role;

/// The predicate about orbits that a part of a conclusion asserts or denies outright, if there is a rule for that.
pub fn assertion(program: &Program, part: NodeId) -> Option<(&PredicateCall, bool)> {
    let (node, truth) =
        if let Node::Unary(Unary::Not, denied) = program.graph.node(part) { (denied, false) } else { (part, true) };
    let Term::Predicate(call) = program.term(node)? else { return None };
    let has_rule = match call.predicate.row().concern {
        Concern::Local => false,
        Concern::Cycles => !truth || call.predicate == Predicate::Cycle,
        Concern::EveryOrbit | Concern::Edges => truth,
    };
    has_rule.then_some((call, truth))
}

/// What there is no rule for, in a part that is nothing but such a predicate or its denial.
pub fn out_of_reach(program: &Program, part: NodeId) -> Option<String> {
    let (node, word) =
        if let Node::Unary(Unary::Not, denied) = program.graph.node(part) { (denied, "not ") } else { (part, "") };
    let Term::Predicate(call) = program.term(node)? else { return None };
    let row = call.predicate.row();
    let is_local = row.concern == Concern::Local || (call.predicate == Predicate::Attracts && call.regions.is_empty());
    (!is_local || (call.predicate == Predicate::Neutral && word.is_empty())).then(|| format!("`{word}{}`", row.name))
}

/// Shows such a part. It gives back where there surely is a start that the part is about.
pub fn show(prover: &mut Prover, part: NodeId, about: &str) -> Attempt<Formula> {
    let program = prover.translator.program();
    let (call, truth) = assertion(program, part).expect("this part is an assertion");
    let (named, counters) = (program.needs(&call.over_states()).variables, prover.translator.compiled.counters());
    let is_of_all = matches!(call.predicate, Predicate::Permanent | Predicate::Bounded) && call.observed.is_empty();
    let has_counter = counters.iter().any(|counter| named.contains(counter));
    if named.contains(&program.layout.time()) || (has_counter && call.predicate == Predicate::Attracts) {
        return unsupported("time or a counter in a condition on orbits");
    }
    let mut flow = Flow::new(prover, is_of_all || has_counter)?;
    let region =
        call.regions.first().map(|region| region.condition).filter(|_| call.predicate != Predicate::Eventually);
    let [maybe, surely] = [Mode::Maybe, Mode::Surely].map(|mode| starts(prover, &flow, call, region, mode));
    if call.predicate == Predicate::Invariant {
        show_invariant(prover, &flow, call.regions[0].condition)?;
        return surely;
    }
    prover.translator.require_autonomous()?;
    let (maybe, whole) = (maybe?, flow.clone());
    let mut orbits = match region.map(|region| within(prover, &whole, region)).transpose()?.flatten() {
        Some(basin) => on_starts(prover, basin, maybe)?,
        None => {
            flow.show_unique(prover)?;
            flow.show_invariant(prover, 0)?;
            on_starts(prover, flow, maybe)?
        }
    };
    let is_shown = match (call.predicate, truth) {
        (Predicate::Attracts, _) => {
            let goal = goal(&mut orbits, call.equilibria[0])?;
            orbits.show_attracted(&goal, 2, about).map(|_| true)?
        }
        (_, false) => match orbits.flow.variables() {
            all if all.len() <= 1 => true,
            all => orbits.is_plane(all) && orbits.has_no_cycle(all)?,
        },
        _ => {
            orbits.descend_all(None, 2)?;
            orbits.show_bounded()?;
            of_limit_sets(&mut orbits, call)?
        }
    };
    prover.translator.methods.insert(Method::Comparison);
    if is_shown { surely } else { Err(Unproved::NotShown(about.into())) }
}

fn starts(
    prover: &mut Prover,
    flow: &Flow,
    call: &PredicateCall,
    region: Option<NodeId>,
    mode: Mode,
) -> Attempt<Formula> {
    let translator = &mut prover.translator;
    let is_of_cycles = call.predicate.row().concern == Concern::Cycles;
    let is_one = !translator.setting.states.is_empty() && !is_of_cycles;
    let is_closed = region.is_some() || is_one || (is_of_cycles && call.predicate != Predicate::Cycle);
    let mut all = flow.region(translator, if is_closed { Signs::NONNEGATIVE } else { Signs::POSITIVE });
    for coordinate in flow.coordinates.iter().filter(|_| is_one) {
        let Some(&value) = translator.setting.states.get(&coordinate.state) else { continue };
        let value = translator.constant(&value.into())?;
        let gap = translator.difference(Fraction::variable(coordinate.variable).into(), value)?;
        all = all & translator.has_sign(&gap, Signs::ZERO, mode)?;
    }
    Ok(all & region.map_or(Ok(true.into()), |region| translator.condition(region, flow.frame, true, mode))?)
}

/// A union of invariant regions is invariant. One with strict inequalities is, if its closure is: where orbits are
/// unique, none reaches an edge that the field does not cross.
fn show_invariant(prover: &mut Prover, flow: &Flow, region: NodeId) -> Attempt<()> {
    if let Node::Binary(Binary::Or, a, b) = prover.translator.graph.node(region) {
        return [a, b].into_iter().try_for_each(|part| show_invariant(prover, flow, part));
    }
    let mut flow = flow.clone();
    let gaps = flow.gaps_of(prover, region)?;
    flow.add_gaps(gaps.into_iter().map(|(gap, _)| gap));
    flow.show_unique(prover)?;
    prover.translator.methods.insert(Method::Nagumo);
    flow.show_invariant(prover, 0)
}

/// The flow on the starts' own region, if that has flat edges of its own and is invariant.
fn within(prover: &mut Prover, whole: &Flow, region: NodeId) -> Attempt<Option<Flow>> {
    let (mut flow, before) = (whole.clone(), (prover.mark(), prover.untied.take(), prover.bounds.clone()));
    let program = prover.translator.program();
    let mut is_through = false;
    for part in program.conjuncts(region) {
        let gaps = flow.gaps_of(prover, part).unwrap_or_default().into_iter().map(|(gap, _)| gap);
        // A state that is absent is left to the face, and a sum of states that is positive is no edge.
        let is_edge = |gap: &Fraction| {
            let is_sign = [gap.clone(), gap.negated()]
                .iter()
                .any(|it| prover.translator.variables.guard(it, Signs::NEGATIVE).is_ok_and(|it| it.is(false)));
            whole.has_degree(&prover.translator, gap, 1) && !is_sign
        };
        flow.add_gaps(gaps.filter(is_edge).collect::<Vec<_>>());
    }
    if flow.gaps.len() > whole.gaps.len() {
        is_through = flow.show_unique(prover).and_then(|()| flow.show_invariant(prover, 0)).is_ok();
    }
    (prover.untied, prover.failing) = (before.1, None);
    if !is_through {
        prover.undo(before.0);
        prover.bounds = before.2;
    }
    Ok(is_through.then_some(flow))
}

/// On the smallest face that holds the starts and is invariant.
fn on_starts<'p, 'a>(prover: &'p mut Prover<'a>, mut flow: Flow, mut starts: Formula) -> Attempt<Orbits<'p, 'a>> {
    let facts = Facts::new(&prover.translator.variables.closed(&starts, |_| false))?;
    let is_absent = |variable: &usize| facts.as_ref().is_some_and(|facts| facts.variables[*variable] == Signs::ZERO);
    let absent: VariableSet = flow.variables().iter().filter(is_absent).collect();
    let mark = prover.mark();
    if !absent.is_empty() {
        match flow.on_face(prover, absent)? {
            Some(face) => flow = face,
            None => prover.undo(mark),
        }
    }
    starts = starts & flow.region(&prover.translator, Signs::NONNEGATIVE);
    Ok(Orbits::new(prover, flow, starts))
}

/// Shows that an equilibrium lies on the flow's level set and face.
fn goal(orbits: &mut Orbits, name: usize) -> Attempt<Goal> {
    let translator = &mut orbits.prover.translator;
    let member = translator.member(name)?;
    let (is_plain, point) = Number::on_one_case(&member.point, &true.into())?;
    let target: Target = orbits.flow.coordinates.iter().map(|it| (it.variable, point[it.state].clone())).collect();
    let mut fits = is_plain & member.premise(Mode::Surely);
    for (own, there) in orbits.flow.point.iter().zip(&point) {
        fits = fits & translator.sign(&substituted(own, &target)?.minus(there)?, Signs::ZERO)?;
    }
    orbits.prover.exclude("the equilibrium exists where the orbits run", !&fits)?;
    // Once it is shown that a coordinate without a formula is positive, no later obligation need show it again.
    for variable in
        target.values().filter_map(|it| it.variables().only().filter(|&only| *it == Fraction::variable(only)))
    {
        let (value, is_weak) = (
            Fraction::variable(variable),
            orbits.prover.translator.variables.all[variable].signs == Signs::NONNEGATIVE,
        );
        let is_coordinate = orbits.prover.translator.variables.all[variable].role == Role::Coordinate;
        if is_weak
            && is_coordinate
            && orbits.prover.excludes("the equilibrium has this state", orbits.sign(&value, Signs::ZERO)?)?
        {
            orbits.prover.translator.variables.all[variable].signs = Signs::POSITIVE;
        }
    }
    let label = &orbits.prover.translator.study().equilibria.keys()[name];
    Goal::new(orbits, label, target)
}

/// `bounded`, `eventually`, `permanent`, `persists`, `converges` and `cycle`, once orbits are bounded.
fn of_limit_sets(orbits: &mut Orbits, call: &PredicateCall) -> Attempt<bool> {
    let frame = orbits.flow.frame;
    let observed = call.observed.first().map(|&node| orbits.prover.translator.number(node, frame)).transpose()?;
    if let Some(&node) = call.observed.first() {
        let is_continuous = orbits.prover.translator.are_regular(&[node], frame, Regularity::Lipschitz)?;
        orbits.prover.exclude("the number is continuous on the region", orbits.region() & !&is_continuous)?;
    }
    let mut wanted = Vec::new();
    let holds = match (call.predicate, observed) {
        (Predicate::Bounded, _) => return Ok(true),
        (Predicate::Converges, _) => return Ok(orbits.flow.coordinates.len() <= 1),
        (Predicate::Eventually, _) => {
            wanted = orbits.flow.gaps_of(orbits.prover, call.regions[0].condition).unwrap_or_default();
            orbits.prover.translator.condition(call.regions[0].condition, frame, true, Mode::Surely)?
        }
        (_, Some(number)) => orbits.prover.translator.has_sign(&number, Signs::POSITIVE, Mode::Surely)?,
        _ => {
            let present = orbits.flow.point.iter().map(|state| orbits.sign(state, Signs::POSITIVE));
            Formula::all(present.collect::<Attempt<Vec<_>>>()?)
                & orbits.flow.region(&orbits.prover.translator, Signs::POSITIVE)
        }
    };
    let zero = Fraction::default();
    'progress: while !orbits.excludes_on_limit_set("the limit set lies in the region", !&holds)? {
        for (gap, is_strict) in &wanted {
            let signs = if *is_strict { Signs::NEGATIVE } else { Signs::NONPOSITIVE };
            if orbits.confine_noting([&gap.negated(), &zero], signs, orbits.sides(&gap.negated())) {
                continue 'progress;
            }
        }
        for variable in orbits.unsettled().iter() {
            let state = Fraction::variable(variable);
            if orbits.confine_noting([&state, &zero], Signs::ZERO, [orbits.text(&state), Some("0".into())]) {
                orbits.limit.settled.insert(variable, zero.clone());
                continue 'progress;
            }
        }
        if !orbits.persist_any(None)? && !orbits.cap_any()? {
            return Ok(false);
        }
    }
    if call.predicate == Predicate::Cycle { orbits.has_cycle() } else { Ok(true) }
}

/// Shows that an equilibrium is asymptotically stable, by a function that is smallest there and does not rise. The
/// states that it leaves out must have a sink.
pub fn show_stable(prover: &mut Prover, name: usize) -> Attempt<()> {
    prover.translator.require_autonomous()?;
    let mut flow = Flow::new(prover, false)?;
    flow.show_unique(prover)?;
    flow.show_invariant(prover, 0)?;
    let mut orbits = Orbits::new(prover, flow, true.into());
    let goal = goal(&mut orbits, name)?;
    orbits.starts = orbits.region();
    for gap in orbits.flow.gaps.clone() {
        let there = substituted(&gap, &goal.target)?;
        orbits.starts =
            orbits.starts.clone() & (orbits.sign(&gap, Signs::POSITIVE)? | orbits.sign(&there, Signs::NONPOSITIVE)?);
    }
    let about = "the equilibrium is stable";
    let functions = orbits.show_attracted(&goal, 1, about)?;
    let rest = orbits.flow.variables() - functions.iter().map(Lyapunov::variables).collect();
    let mut is_stable = !functions.is_empty() && (rest.is_empty() || orbits.has_sink(rest, &goal.target)?);
    for function in &functions {
        is_stable = is_stable && orbits.is_definite(function, &goal.target)?;
    }
    if is_stable { Ok(()) } else { Err(Unproved::NotShown(about.into())) }
}
