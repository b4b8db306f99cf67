//! The evaluators and the derivatives, tested against each other on random graphs.

use super::graph::{Graph, NodeId};
use super::interval::Interval;
use super::operation::{Binary, Unary};
use super::rounded::Rounded;
use super::scalar::Scalar;
use super::tape::Tape;
use crate::random::Random;

const BINARIES: [Binary; 8] =
    [Binary::Add, Binary::Sub, Binary::Mul, Binary::Div, Binary::Pow, Binary::Min, Binary::Max, Binary::Mod];

fn random_node(graph: &mut Graph, random: &mut Random, depth: u32) -> NodeId {
    if depth == 0 {
        return match random.below(4) {
            0 => graph.constant(*random.pick(&[-2.0, -1.0, 0.0, 0.5, 1.0, 2.0, 3.0, 0.1])),
            _ => graph.variable(random.below(2)),
        };
    }
    let [a, b, c] = [(); 3].map(|()| {
        let depth = random.below(depth as usize) as u32;
        random_node(graph, random, depth)
    });
    match random.below(8) {
        0..3 => graph.unary(random.pick(&Unary::FUNCTIONS).1, a),
        3 => {
            let condition = graph.binary(Binary::Less, a, c);
            graph.branch(condition, b, c)
        }
        _ => graph.binary(*random.pick(&BINARIES), a, b),
    }
}

#[test]
fn an_interval_contains_the_value_at_each_of_its_points() {
    let mut random = Random::new(1, "containment");
    let mut checked = 0;
    for _ in 0..4000 {
        let mut graph = Graph::default();
        let root = random_node(&mut graph, &mut random, 3);
        let nodes = graph.reachable(&[root]);
        let tape = Tape::new(&graph, &nodes);
        let boxes = [(); 2].map(|()| {
            let lo = if random.chance(0.2) { 0.0 } else { random.between(-4.0, 4.0) };
            Interval::new(lo, lo + random.log_between(1e-6, 10.0))
        });
        let enclosure = *tape.values(&boxes).last().unwrap();
        for share in [0.0, 1.0, random.unit(), random.unit()] {
            let values = tape.values(&boxes.map(|side| (side.lo + share * side.width()).min(side.hi)));
            if values.iter().all(|value| value.is_finite()) {
                checked += 1;
                assert!(enclosure.contains(*values.last().unwrap()), "{values:?} {enclosure:?} {boxes:?} {graph:?}");
            }
        }
    }
    assert!(checked > 8000);
}

#[test]
fn derivatives_match_difference_quotients() {
    let mut random = Random::new(2, "derivatives");
    let mut checked = 0;
    for _ in 0..3000 {
        let mut graph = Graph::default();
        let root = random_node(&mut graph, &mut random, 3);
        let slope = graph.derivative(root, 0);
        let tape = Tape::new(&graph, &[root, slope]);
        let (x, y, h) = (random.between(-2.0, 2.0), random.between(-2.0, 2.0), 1e-6);
        let [before, at, after] = [x - h, x, x + h].map(|x| tape.values(&[x, y]));
        let (left, right) = ((at[0] - before[0]) / h, (after[0] - at[0]) / h);
        if (left - right).abs() < 1e-4 && at[1].is_finite() && at[0].abs() < 1e3 {
            checked += 1;
            assert!((0.5 * (left + right) - at[1]).abs() < 1e-4, "{left} {at:?} at {x}, {y}: {graph:?}");
        }
    }
    assert!(checked > 1500);
}

#[test]
fn a_bound_tape_equals_a_whole_one() {
    let mut random = Random::new(3, "staging");
    for _ in 0..500 {
        let mut graph = Graph::default();
        let root = random_node(&mut graph, &mut random, 4);
        let (x, y) = (random.unit(), random.unit());
        let mut staged = [0.0];
        Tape::staged(&graph, &[root], 1).bind(&[f64::NAN, y]).eval(&[x], &mut staged);
        let whole = Tape::new(&graph, &[root]).values(&[x, y])[0];
        assert!(staged[0] == whole || (staged[0].is_nan() && whole.is_nan()));
    }
}

#[test]
fn rounding_error_covers_the_terms_that_cancel() {
    let (large, small) = (Rounded::constant(1e9), Rounded::constant(0.1));
    let back = Rounded::binary(Binary::Sub, Rounded::binary(Binary::Add, large, small), large);
    assert!(back.value != 0.1 && (back.value - 0.1).abs() <= back.error && back.error < 1e-6);
    assert_eq!(Rounded::binary(Binary::Mul, Rounded::constant(0.0), small), Rounded::new(0.0, 0.0));
}
