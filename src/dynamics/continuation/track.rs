//! One branch of equilibria, followed both ways from a seed and across switches.

use std::rc::Rc;

use super::End;
use super::arclength::{Node, Problem, correct, factor, moved};
use super::family::Family;
use super::sheet::{OnSheet, Sheet};
use super::walk::{self, Path, Sample, Stop, walk};
use crate::expr::Rounded;

const MOST_LEGS: usize = 200;

/// The part of a branch that lies on one sheet.
pub struct Leg {
    pub sheet: Rc<Sheet>,
    pub samples: Vec<Sample>,
}

pub struct Track {
    pub legs: Vec<Leg>,
    pub ends: [End; 2],
    /// Each switch that the branch meets, by its index, and where.
    pub borders: Vec<(usize, Vec<f64>)>,
}

impl Path for OnSheet<'_> {
    fn on_sheet(&self) -> OnSheet<'_> {
        *self
    }

    /// The real parts in order. Unlike a determinant, they ignore a neutral saddle and see a double crossing.
    fn tests(&self, point: &[f64]) -> Vec<Rounded> {
        self.spectrum(point).iter().map(|value| Rounded::new(value.re, value.error)).collect()
    }
}

impl Leg {
    pub fn on<'a>(&'a self, family: &'a Family) -> OnSheet<'a> {
        OnSheet { family, sheet: &self.sheet }
    }
}

impl Track {
    pub fn new(family: &Family, sheet: Rc<Sheet>, seed: &Node) -> Self {
        let rising = if seed.tangent[family.dimension()] < 0.0 { seed.reversed() } else { seed.clone() };
        let mut borders = Vec::new();
        let (mut ahead, last) = follow(family, sheet.clone(), rising.clone(), &mut borders);
        if last == End::Closed {
            return Self { legs: ahead, ends: [last; 2], borders };
        }
        let (mut behind, first) = follow(family, sheet, rising.reversed(), &mut borders);
        ahead[0].samples = walk::join(behind.remove(0).samples, std::mem::take(&mut ahead[0].samples));
        let behind = behind.into_iter().rev().map(|leg| Leg { samples: walk::reverse(leg.samples), ..leg });
        Self { legs: behind.chain(ahead).collect(), ends: [first, last], borders }
    }

    pub fn passes_through(&self, family: &Family, point: &[f64], pinned: &[bool]) -> bool {
        // A branch on a face and one that leaves it are different, however near they come.
        let mut legs = self.legs.iter().filter(|leg| {
            let moving = |i: usize| leg.samples.iter().any(|sample| sample.node.tangent[i].abs() > 0.0);
            (0..pinned.len()).all(|i| if pinned[i] { !moving(i) } else { !leg.sheet.shape.pinned[i] })
        });
        legs.any(|leg| walk::passes_through(&leg.on(family), &leg.samples, point))
    }

    /// The first and the last point.
    pub fn extremes(&self) -> [&Node; 2] {
        let last = &self.legs[self.legs.len() - 1].samples;
        [&self.legs[0].samples[0].node, &last[last.len() - 1].node]
    }
}

fn follow(family: &Family, sheet: Rc<Sheet>, seed: Node, borders: &mut Vec<(usize, Vec<f64>)>) -> (Vec<Leg>, End) {
    let home = seed.point.clone();
    let (mut legs, mut next) = (Vec::new(), (sheet, seed));
    while legs.len() < MOST_LEGS {
        let (sheet, start) = next;
        let (samples, stop) = walk(&OnSheet { family, sheet: &sheet }, start, &home);
        let last = samples[samples.len() - 1].node.clone();
        legs.push(Leg { sheet: sheet.clone(), samples });
        let Stop::Switch(switch) = stop else { return (legs, stop.end()) };
        if is_live(family, &sheet, switch) {
            borders.push((switch, last.point.clone()));
        }
        match cross(OnSheet { family, sheet: &sheet }, &last, switch) {
            Some(beyond) => next = beyond,
            None => return (legs, End::Switch),
        }
    }
    (legs, End::Budget)
}

/// Whether a switch changes the equations here, or only a case of an outer one that does not apply.
fn is_live(family: &Family, sheet: &Sheet, switch: usize) -> bool {
    let (mut graph, mut flipped) = (family.system.graph.clone(), sheet.shape.sides.clone());
    flipped[switch] = flipped[switch].map(|side| !side);
    family.system.piece(&mut graph, &flipped).rates != family.system.piece(&mut graph, &sheet.shape.sides).rates
}

/// The sheet beyond a switch, and the way into it. `None` where the equations jump, so that the branch ends.
fn cross(on: OnSheet, at: &Node, switch: usize) -> Option<(Rc<Sheet>, Node)> {
    let mut sides = on.sheet.shape.sides.clone();
    let beyond = on.surfaces(&moved(&at.point, &at.tangent, 1e-7));
    // One surface may be written twice, as in `abs(x - 1)` and `x < 1`.
    for (index, side) in sides.iter_mut().enumerate() {
        if index == switch || walk::sign(beyond[index]).is_some_and(|sign| Some(!sign) == *side) {
            *side = side.map(|side| !side);
        }
    }
    let wanted = sides[switch]?;
    let sheet = on.family.sheet(&at.point, sides);
    let on = OnSheet { sheet: &sheet, ..on };
    let node = settle(&on, &at.point).filter(|node| node.distance(&at.point) < 1e-6)?;
    let surface = |step: f64| on.surfaces(&moved(&node.point, &node.tangent, step))[switch].value;
    let node = if (surface(1e-6) > surface(-1e-6)) == wanted { node } else { node.reversed() };
    Some((sheet, node))
}

/// The node at a point that is on the curve, or very near it. `None` where the equilibria do not form a curve.
pub fn settle(problem: &impl Problem, point: &[f64]) -> Option<Node> {
    let factors = factor(&problem.equations(point)?.jacobian, &problem.units(point))?;
    correct(problem, point, &factors.right_null())
}
