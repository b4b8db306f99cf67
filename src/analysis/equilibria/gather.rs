//! From the roots of the pieces to the equilibria of the system: sides of switches, duplicates and continua.

use std::cmp::Ordering;

use super::continuum::{continuum_dimension, touches_continuum};
use super::face::RootSet;
use super::outcome::{Coverage, Point, Tie};
use super::pieces::SmoothPiece;
use crate::analysis::linearise::may_be_noise;
use crate::expr::Rounded;
use crate::model::{Model, Side};

#[derive(Clone, Copy, PartialEq)]
enum Standing {
    Regular,
    /// On a switch up to rounding, and not by the form of the equations.
    OnSwitch,
    Virtual,
    /// Not a root: a pole, or the open end of a side.
    Spurious,
}

/// The equilibria found so far.
#[derive(Default)]
pub struct Gathered {
    pub points: Vec<Point>,
    pub virtual_points: Vec<Point>,
}

fn standing(model: &Model, piece: &SmoothPiece, state: &[f64], errors: &[f64]) -> Standing {
    let mut inputs = model.inputs_with_errors(state);
    inputs.iter_mut().zip(errors).for_each(|(input, error)| input.error = input.error.max(*error));
    let values = piece.tape.values(&inputs);
    let (rates, surfaces) = values.split_at(state.len());
    let is_clear = |surface: &Rounded| surface.value.is_infinite() || surface.value.abs() > surface.error;
    let is_wrong =
        |(surface, side): (&Rounded, &Side)| is_clear(surface) && (surface.value > 0.0) != (*side == Side::Positive);
    let is_virtual = surfaces.iter().zip(&piece.sides).any(is_wrong);
    let allowance = |rate: &Rounded| if rate.error.is_finite() { 2.0 * rate.error } else { 0.0 };
    let vanishes = rates.iter().all(|rate| rate.value.abs() <= allowance(rate));
    if is_virtual {
        return if vanishes { Standing::Virtual } else { Standing::Spurious };
    }
    if vanishes && surfaces.iter().all(is_clear) {
        return Standing::Regular;
    }
    let actual = model.field(state, 0.0);
    let is_chance = |(surface, side): (&Rounded, &Side)| !is_clear(surface) && surface.error > 0.0 && *side != Side::On;
    let is_on_sign = piece.sides.contains(&Side::On) && vanishes;
    if !is_on_sign && !actual.iter().zip(rates).all(|(actual, rate)| actual.abs() <= 10.0 * allowance(rate)) {
        Standing::Spurious
    } else if surfaces.iter().zip(&piece.sides).any(|pair| is_chance(pair) && pair.0.value.is_finite()) {
        Standing::OnSwitch
    } else {
        Standing::Regular
    }
}

/// Files the roots of one piece.
pub fn sort_out(model: &Model, piece: &SmoothPiece, roots: &mut RootSet, gathered: &mut Gathered) {
    for mut point in std::mem::take(&mut roots.points) {
        snap_to_ends(model, &mut point);
        if let Some(continuum) = &mut point.continuum {
            let is_real = |state: &Vec<f64>| {
                let errors: Vec<f64> = state.iter().map(|x| 1e-10 * x.abs()).collect();
                matches!(standing(model, piece, state, &errors), Standing::Regular | Standing::OnSwitch)
            };
            continuum.samples.retain(is_real);
            let Some(first) = continuum.samples.first() else {
                // The samples may all have missed the part that is on the right side.
                roots.lower(Coverage::Partial);
                continue;
            };
            point.state = first.clone();
            gathered.points.push(point);
            continue;
        }
        match standing(model, piece, &point.state, &point.errors) {
            Standing::Regular => gathered.points.push(point),
            Standing::OnSwitch => gathered.points.push(Point { tie: Some(Tie::Switch), ..point }),
            Standing::Virtual => gathered.virtual_points.push(point),
            Standing::Spurious => {}
        }
    }
}

/// A root within its error of a range's end is put there. That is a tie unless the end always stops the state.
fn snap_to_ends(model: &Model, point: &mut Point) {
    for (i, range) in model.system.ranges.iter().enumerate().filter(|_| point.continuum.is_none()) {
        let Some(&end) = range.iter().find(|&&end| end != 0.0 && (point.state[i] - end).abs() <= point.errors[i])
        else {
            continue;
        };
        point.state[i] = end;
        let shifted =
            |values: &[f64]| values.iter().enumerate().map(|(k, x)| x * (0.9 - 0.01 * k as f64)).collect::<Vec<_>>();
        let mut elsewhere = shifted(&point.state);
        elsewhere[i] = end;
        if model.at(&shifted(&model.parameters)).field(&elsewhere, 0.0)[i] != 0.0 {
            point.tie.get_or_insert(Tie::Boundary);
        }
    }
}

/// A search that cannot be finished may have been lost among points where the rates are only rounding error.
pub fn without_noise(model: &Model, mut point: Point) -> Option<Point> {
    let Some(continuum) = &mut point.continuum else {
        return (!may_be_noise(model, &point.state)).then_some(point);
    };
    let before = continuum.samples.len();
    continuum.samples.retain(|state| !may_be_noise(model, state));
    point.state = continuum.samples.first()?.clone();
    if before > 1 && continuum.samples.len() == 1 {
        point.continuum = None;
    }
    Some(point)
}

/// Leaves one entry for each continuum, which takes in the points and smaller continua that are part of it.
pub fn merge_continua(model: &Model, points: &mut Vec<Point>) {
    let mut continua: Vec<Point> = Vec::new();
    let mut found: Vec<Point> = points.extract_if(.., |point| point.continuum.is_some()).collect();
    let dimension = |point: &Point| point.continuum.as_ref().map_or(0, |continuum| continuum.dimension);
    found.sort_by_key(|point| std::cmp::Reverse(dimension(point)));
    for point in found {
        let is_part = |larger: &&mut Point| {
            let (lower, covers) = (dimension(&point) < dimension(larger), covers(larger, &point));
            if lower {
                covers && continuum_dimension(model, &point.state) > dimension(&point)
            } else {
                covers && self::covers(&point, larger)
            }
        };
        match (continua.iter_mut().find(is_part).and_then(|larger| larger.continuum.as_mut()), &point.continuum) {
            (Some(larger), Some(part)) => larger.samples.extend(part.samples.iter().cloned()),
            _ => continua.push(point),
        }
    }
    for point in std::mem::take(points) {
        let owner = continua.iter_mut().find(|owner| covers(owner, &point)).and_then(|owner| owner.continuum.as_mut());
        match owner.filter(|_| touches_continuum(model, &point.state)) {
            Some(continuum) => continuum.samples.push(point.state),
            None => points.push(point),
        }
    }
    points.extend(continua);
}

/// Whether the point is on the face of the larger one, or on its edge.
fn covers(larger: &Point, point: &Point) -> bool {
    larger.state.iter().zip(&point.state).all(|(large, x)| *large != 0.0 || *x == 0.0)
}

fn is_same(a: &Point, b: &Point) -> bool {
    (0..a.state.len()).all(|i| (a.state[i] - b.state[i]).abs() <= a.errors[i] + b.errors[i])
}

/// Fewest present states first, the earlier states before the later, then by size.
fn order(a: &Point, b: &Point) -> Ordering {
    let present = |point: &Point| point.state.iter().filter(|x| **x != 0.0).count();
    let by_pattern = || a.state.iter().map(|x| *x == 0.0).cmp(b.state.iter().map(|x| *x == 0.0));
    // Sizes are compared in single precision, so that rounding does not order a symmetric pair.
    let key = |x: &f64| (x.abs() as f32, *x < 0.0);
    let by_value = || a.state.iter().map(key).partial_cmp(b.state.iter().map(key)).unwrap_or(Ordering::Equal);
    present(a).cmp(&present(b)).then_with(by_pattern).then_with(by_value)
}

/// Sorts, and keeps one of each root that was found several times, unless it is among `others`.
pub fn distinct(mut points: Vec<Point>, others: &[Point]) -> Vec<Point> {
    let size = |point: &Point| point.errors.iter().sum::<f64>();
    points.sort_by(|a, b| size(a).total_cmp(&size(b)));
    let mut kept: Vec<Point> = Vec::with_capacity(points.len());
    for point in points.into_iter().filter(|point| !others.iter().any(|other| is_same(other, point))) {
        match kept
            .iter_mut()
            .find(|other| point.continuum.is_none() && other.continuum.is_none() && is_same(other, &point))
        {
            Some(same) => same.tie = same.tie.or(point.tie),
            None => kept.push(point),
        }
    }
    kept.sort_by(order);
    kept
}
