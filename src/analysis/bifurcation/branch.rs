//! One branch of equilibria, followed both ways from a seed and across switches.

use std::rc::Rc;

use super::diagram::End;
use super::face::FaceEquations;
use super::face_problem::FaceProblem;
use super::family::Family;
use super::walk::{self, Path, Sample, Stop, walk};
use crate::expr::Rounded;
use crate::numeric::arclength::{CurveNode, CurveProblem, correct, factor};
use crate::numeric::sign::sign;
use crate::numeric::vector::moved;

const MAX_PIECES: usize = 200;

/// The part of a branch that lies on one face.
pub struct BranchPiece {
    pub face: Rc<FaceEquations>,
    pub samples: Vec<Sample>,
}

pub struct TracedBranch {
    pub pieces: Vec<BranchPiece>,
    pub ends: [End; 2],
    /// Each switch that the branch meets, by its index, and where.
    pub borders: Vec<(usize, Vec<f64>)>,
}

impl Path for FaceProblem<'_> {
    fn face_problem(&self) -> FaceProblem<'_> {
        *self
    }

    /// The real parts in order. Unlike a determinant, they ignore a neutral saddle and see a double crossing.
    fn tests(&self, point: &[f64]) -> Vec<Rounded> {
        self.spectrum(point).iter().map(|value| Rounded::new(value.re, value.error)).collect()
    }
}

impl BranchPiece {
    pub fn on<'a>(&'a self, family: &'a Family) -> FaceProblem<'a> {
        FaceProblem { family, face: &self.face }
    }
}

impl TracedBranch {
    pub fn new(family: &Family, face: Rc<FaceEquations>, seed: &CurveNode) -> Self {
        let rising = if seed.tangent[family.dimension()] < 0.0 { seed.reversed() } else { seed.clone() };
        let mut borders = Vec::new();
        let (mut ahead, last) = follow(family, face.clone(), rising.clone(), &mut borders);
        if last == End::Closed {
            return Self { pieces: ahead, ends: [last; 2], borders };
        }
        let (mut behind, first) = follow(family, face, rising.reversed(), &mut borders);
        ahead[0].samples = walk::join(behind.remove(0).samples, std::mem::take(&mut ahead[0].samples));
        let behind =
            behind.into_iter().rev().map(|piece| BranchPiece { samples: walk::reverse(piece.samples), ..piece });
        Self { pieces: behind.chain(ahead).collect(), ends: [first, last], borders }
    }

    pub fn passes_through(&self, family: &Family, point: &[f64], pinned: &[bool]) -> bool {
        // A branch on a face and one that leaves it are different, however near they come.
        let mut pieces = self.pieces.iter().filter(|piece| {
            let moving = |i: usize| piece.samples.iter().any(|sample| sample.node.tangent[i].abs() > 0.0);
            (0..pinned.len()).all(|i| if pinned[i] { !moving(i) } else { !piece.face.shape.pinned[i] })
        });
        pieces.any(|piece| walk::passes_through(&piece.on(family), &piece.samples, point))
    }

    /// The first and the last point.
    pub fn extremes(&self) -> [&CurveNode; 2] {
        let last = &self.pieces[self.pieces.len() - 1].samples;
        [&self.pieces[0].samples[0].node, &last[last.len() - 1].node]
    }
}

fn follow(
    family: &Family,
    face: Rc<FaceEquations>,
    seed: CurveNode,
    borders: &mut Vec<(usize, Vec<f64>)>,
) -> (Vec<BranchPiece>, End) {
    let home = seed.point.clone();
    let (mut pieces, mut next) = (Vec::new(), (face, seed));
    while pieces.len() < MAX_PIECES {
        let (face, start) = next;
        let (samples, stop) = walk(&FaceProblem { family, face: &face }, start, &home);
        let last = samples[samples.len() - 1].node.clone();
        pieces.push(BranchPiece { face: face.clone(), samples });
        let Stop::Switch(switch) = stop else { return (pieces, stop.end()) };
        if is_live(family, &face, switch) {
            borders.push((switch, last.point.clone()));
        }
        match cross(FaceProblem { family, face: &face }, &last, switch) {
            Some(beyond) => next = beyond,
            None => return (pieces, End::Switch),
        }
    }
    (pieces, End::Budget)
}

/// Whether a switch changes the equations here, or only a case of an outer one that does not apply.
fn is_live(family: &Family, face: &FaceEquations, switch: usize) -> bool {
    let (mut graph, mut flipped) = (family.system.graph.clone(), face.shape.sides.clone());
    flipped[switch] = flipped[switch].map(|side| !side);
    family.system.piece(&mut graph, &flipped).rates != family.system.piece(&mut graph, &face.shape.sides).rates
}

/// The face beyond a switch, and the way into it. `None` where the equations jump, so that the branch ends.
fn cross(on: FaceProblem, at: &CurveNode, switch: usize) -> Option<(Rc<FaceEquations>, CurveNode)> {
    let mut sides = on.face.shape.sides.clone();
    let beyond = on.surfaces(&moved(&at.point, &at.tangent, 1e-7));
    // One surface may be written twice, as in `abs(x - 1)` and `x < 1`.
    for (index, side) in sides.iter_mut().enumerate() {
        if index == switch || sign(beyond[index]).is_some_and(|sign| Some(!sign) == *side) {
            *side = side.map(|side| !side);
        }
    }
    let wanted = sides[switch]?;
    let face = on.family.face(&at.point, sides);
    let on = FaceProblem { face: &face, ..on };
    let node = settle(&on, &at.point).filter(|node| node.distance(&at.point) < 1e-6)?;
    let surface = |step: f64| on.surfaces(&moved(&node.point, &node.tangent, step))[switch].value;
    let node = if (surface(1e-6) > surface(-1e-6)) == wanted { node } else { node.reversed() };
    Some((face, node))
}

/// The node at a point that is on the curve, or very near it. `None` where the equilibria do not form a curve.
pub fn settle(problem: &impl CurveProblem, point: &[f64]) -> Option<CurveNode> {
    let factors = factor(&problem.equations(point)?.jacobian, &problem.units(point))?;
    correct(problem, point, &factors.right_null())
}
