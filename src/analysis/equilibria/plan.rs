//! The work that depends on the parameters only through their signs: which faces can hold a root, and how to solve
//! each.

use super::algebraic::ORDERS;
use std::sync::OnceLock;

use super::SMALLEST;
use super::algebraic::{Algebra, Chains};
use super::boxes::FaceSystem;
use super::pieces::{SmoothPiece, pieces};
use crate::expr::{Interval, Tape};
use crate::model::{Model, System};
use crate::numeric::sign::with_input_error;

/// Over all pieces.
const MAX_FACES: usize = 4_200;
/// The terms that elimination may produce, over all faces.
const ALLOWANCE: usize = 300_000;
const ORDINARY: [f64; 2] = [1e-30, 1e30];

/// What a plan assumes of one value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Negative,
    Zero,
    Positive,
    /// Too large or too small for its sign to be relied on.
    Extreme,
}

impl Class {
    fn of(value: f64) -> Self {
        match value {
            0.0 => Self::Zero,
            _ if !(ORDINARY[0]..=ORDINARY[1]).contains(&value.abs()) => Self::Extreme,
            _ if value > 0.0 => Self::Positive,
            _ => Self::Negative,
        }
    }

    fn bounds(self) -> Interval {
        match self {
            Self::Negative => -Self::Positive.bounds(),
            Self::Zero => Interval::ZERO,
            Self::Positive => Interval::new(ORDINARY[0], ORDINARY[1]),
            Self::Extreme => Interval::ENTIRE,
        }
    }
}

/// What a plan assumes of a model's values.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pattern {
    /// Of each parameter, then of each total.
    classes: Vec<Class>,
    /// The totals that are small whole numbers. They go into the equations as they are, so that terms cancel exactly.
    whole_totals: Vec<Option<i8>>,
}

impl Pattern {
    pub fn of(model: &Model) -> Self {
        let whole = |&total: &f64| (with_input_error(total).error == 0.0).then_some(total as i8);
        Self {
            classes: model.parameters.iter().chain(&model.totals).map(|&value| Class::of(value)).collect(),
            whole_totals: model.totals.iter().map(whole).collect(),
        }
    }
}

pub struct Plan {
    pub pieces: Vec<PiecePlan>,
    /// False if there are too many faces to try them all.
    pub is_whole: bool,
    /// Of every variable.
    bounds: Vec<Interval>,
}

pub struct PiecePlan {
    pub piece: SmoothPiece,
    /// The first is that of the equations as they are. The others are made only if it fails on some face.
    pub algebras: Vec<Algebra>,
    pub faces: Vec<Face>,
}

/// The states whose range starts at zero are each either absent or positive.
pub struct Face {
    pub absent: Vec<bool>,
    /// `None` where the equations are not rational, or elimination grew too large. With the position of its algebra.
    pub chains: Option<(usize, Chains)>,
    problem: OnceLock<FaceSystem>,
}

impl Plan {
    pub fn new(system: &System, Pattern { classes, whole_totals }: &Pattern) -> Self {
        let pieces = pieces(system, &whole_totals.iter().map(|total| total.map(f64::from)).collect::<Vec<_>>());
        let share = MAX_FACES / pieces.len();
        let states = system.ranges.iter().map(|&[lo, hi]| Interval::new(lo, hi));
        let bounds: Vec<Interval> =
            states.chain([Interval::ZERO]).chain(classes.iter().map(|class| class.bounds())).collect();
        let (mut is_whole, mut allowance) = (true, ALLOWANCE);
        let plan = |piece: SmoothPiece| {
            let all = possible_faces(system, &piece, &bounds, share);
            is_whole &= all.is_some();
            let mut algebras = Vec::from_iter(Algebra::new(system, &piece.graph, &piece.equations, &bounds));
            let mut is_condensed = algebras.is_empty();
            let face = |absent: Vec<bool>| {
                let mut chains =
                    algebras.first().and_then(|algebra| Some((0, algebra.chains(&absent, &mut allowance)?)));
                if chains.is_none() && !std::mem::replace(&mut is_condensed, true) {
                    algebras.extend((0..ORDERS).filter_map(|order| {
                        Algebra::condensed(system, &piece.graph, &piece.equations, &bounds, order)
                    }));
                    algebras.extend(Algebra::collected(system, &piece.graph, &piece.equations, &bounds));
                }
                chains = chains.or_else(|| {
                    (1..algebras.len()).find_map(|k| Some((k, algebras[k].chains(&absent, &mut allowance)?)))
                });
                (!chains.as_ref().is_some_and(|(_, chains)| chains.is_empty())).then(|| Face {
                    absent,
                    chains,
                    problem: OnceLock::new(),
                })
            };
            let faces = all.unwrap_or_else(|| outer_faces(system)).into_iter().filter_map(face).collect();
            PiecePlan { piece, algebras, faces }
        };
        let pieces = pieces.into_iter().map(plan).collect();
        Self { pieces, is_whole, bounds }
    }

    pub fn problem<'a>(&self, system: &System, piece: &SmoothPiece, face: &'a Face) -> &'a FaceSystem {
        face.problem
            .get_or_init(|| FaceSystem::reduced(system, &piece.graph, &piece.equations, &face.absent, &self.bounds))
    }
}

fn optional_states(system: &System) -> Vec<usize> {
    (0..system.dimension()).filter(|&state| system.ranges[state][0] == 0.0).collect()
}

/// Decides one state after another, and drops a choice as soon as some rate has a fixed sign.
/// `None` if more than `most` remain.
fn possible_faces(system: &System, piece: &SmoothPiece, bounds: &[Interval], most: usize) -> Option<Vec<Vec<bool>>> {
    let (tape, n) = (Tape::new(&piece.graph, &piece.equations), system.dimension());
    let mut open = vec![bounds.to_vec()];
    for state in optional_states(system) {
        let present = Interval::new(SMALLEST, f64::INFINITY).intersect(bounds[state]);
        let both = open.iter().flat_map(|inputs| {
            [Interval::ZERO, present].into_iter().filter(|side| !side.is_empty()).map(move |side| {
                let mut inputs = inputs.clone();
                inputs[state] = side;
                inputs
            })
        });
        // An undefined value may yet have a limit.
        open = both
            .filter(|inputs| tape.values(inputs).iter().all(|rate| rate.is_empty() || rate.contains(0.0)))
            .collect();
        if open.len() > most {
            return None;
        }
    }
    Some(open.iter().map(|inputs| inputs[..n].iter().map(|side| *side == Interval::ZERO).collect()).collect())
}

/// The faces with all states present, none, or just one.
fn outer_faces(system: &System) -> Vec<Vec<bool>> {
    let (optional, n) = (optional_states(system), system.dimension());
    let only =
        |present: Option<usize>| (0..n).map(|state| optional.contains(&state) && Some(state) != present).collect();
    [only(None)].into_iter().chain(optional.iter().map(|&state| only(Some(state)))).chain([vec![false; n]]).collect()
}
