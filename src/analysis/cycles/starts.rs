//! The faces on which cycles are sought, and the starts of the orbits tried on them.

use std::sync::Arc;

use super::coordinates::{FaceCoordinates, Role, face_coordinates, has_face};
use crate::analysis::effort::Effort;
use crate::model::Model;
use crate::random::Random;

/// Up to this many faces are all visited. Of more, only the interior and those that hold an equilibrium.
const MAX_FACES: usize = 32;

/// The coordinates of the faces, lowest dimension first.
pub fn faces(model: &Model, equilibria: &[Vec<f64>]) -> Vec<Arc<FaceCoordinates>> {
    let system = &model.system;
    let sizes = model.largest_sizes(equilibria);
    let choices = |i: usize| {
        let ([lo, hi], usual) = (system.ranges[i], sizes[i]);
        let signs = [(hi > 0.0, usual), (lo < 0.0, -usual), (lo <= 0.0 && hi >= 0.0, 0.0)];
        let count = if has_face(model, i) { 3 } else { 1 };
        signs.into_iter().filter(|(allowed, _)| *allowed).map(|(_, value)| value).take(count).collect::<Vec<f64>>()
    };
    let choices: Vec<Vec<f64>> = (0..system.dimension()).map(choices).collect();
    let count = choices.iter().try_fold(1, |count: usize, choice| count.checked_mul(choice.len()));
    let corner = |mut index: usize| {
        let pick = |choice: &Vec<f64>| {
            let value = choice[index % choice.len()];
            index /= choice.len();
            value
        };
        choices.iter().map(pick).collect::<Vec<f64>>()
    };
    let corners = (0..count.filter(|&count| count <= MAX_FACES).unwrap_or(1)).map(corner);
    let mut faces: Vec<Arc<FaceCoordinates>> = Vec::new();
    for state in equilibria.iter().cloned().chain(corners) {
        let face = face_coordinates(model, &state, None);
        if !faces.iter().any(|known| known.is_same_face(&face)) {
            faces.push(face);
        }
    }
    faces.sort_by_key(|face| face.dimension());
    faces
}

/// The initial state, a point next to each equilibrium inside the face, and points at random.
pub fn on_face(
    model: &Model,
    face: &FaceCoordinates,
    inside: &[&Vec<f64>],
    all: &[Vec<f64>],
    effort: Effort,
) -> Vec<Vec<f64>> {
    let mut random = Random::new(0, "cycles");
    let usual = model.largest_sizes(all);
    let mut wishes = vec![model.initial.clone()];
    for equilibrium in inside {
        let mut nudge = |(x, usual): (&f64, &f64)| {
            random.between(0.01, 0.03) * random.sign() * if *x == 0.0 { *usual } else { x.abs() }
        };
        let nudges: Vec<f64> = equilibrium.iter().zip(&usual).map(&mut nudge).collect();
        let sides = if effort == Effort::Quick { &[1.0][..] } else { &[1.0, -1.0] };
        wishes.extend(sides.iter().map(|side| equilibrium.iter().zip(&nudges).map(|(x, by)| x + side * by).collect()));
    }
    for _ in 0..if effort == Effort::Quick { 2 } else { 12 } {
        wishes.push(usual.iter().map(|usual| usual * random.log_between(0.01, 4.0) * random.sign()).collect());
    }
    wishes.into_iter().filter_map(|wish| place(model, face, wish, &usual)).collect()
}

/// A point next to each of some equilibria.
pub fn beside(model: &Model, face: &FaceCoordinates, some: &[&Vec<f64>], all: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let usual = model.largest_sizes(all);
    let wish = |state: &&Vec<f64>| {
        state.iter().zip(&usual).map(|(x, usual)| if *x == 0.0 { 0.02 * usual } else { 1.02 * x }).collect()
    };
    some.iter().filter_map(|state| place(model, face, wish(state), &usual)).collect()
}

/// The point of the face that is most like `wish`, if one is in the ranges.
fn place(model: &Model, face: &FaceCoordinates, mut wish: Vec<f64>, usual: &[f64]) -> Option<Vec<f64>> {
    let system = &model.system;
    for (i, x) in wish.iter_mut().enumerate() {
        let [lo, hi] = system.ranges[i];
        *x = match face.roles[i] {
            Role::Logarithm(sign) if *x == 0.0 => 0.1 * sign * usual[i],
            Role::Logarithm(sign) => x.copysign(sign),
            _ if *x < lo => 2.0 * lo - *x,
            _ => *x,
        };
        if !(lo..=hi).contains(x) {
            *x = if (hi - lo).is_finite() { lo + (*x - lo).rem_euclid(hi - lo) } else { hi - (*x - hi).abs() };
        }
    }
    // The tied states take up what the others leave of the totals.
    (0..8).find_map(|_| {
        let state = face.state(&face.coordinates(&wish), &model.parameters);
        wish.iter_mut().for_each(|x| *x /= 2.0);
        system.in_range(&state).then_some(state)
    })
}
