//! A system with one or two parameters set free. Its points are the states followed by those parameters.

use crate::model::LevelSet;
use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

use super::diagram::{End, Sweep};
use super::face::{FaceEquations, Shape};
use super::scales::BranchScales;
use crate::expr::print::{Notation, number};
use crate::expr::{Rounded, Scalar, Tape};
use crate::model::{Model, System};

pub struct Family<'a> {
    pub model: &'a Model,
    /// The equations with time in the place of the first parameter, so that `min(p, 1)` is a switch like any other.
    pub system: System,
    pub sweeps: Vec<Sweep>,
    pub scales: BranchScales,
    surfaces: Tape,
    faces: RefCell<Vec<Rc<FaceEquations>>>,
}

impl<'a> Family<'a> {
    pub fn new(model: &'a Model, sweeps: Vec<Sweep>, scales: BranchScales) -> Self {
        let given = &model.system;
        let system =
            given.substituted(given.layout.parameter(sweeps[0].parameter), |graph| graph.variable(given.layout.time()));
        let surfaces: Vec<_> = system.switches.iter().map(|switch| switch.surface).collect();
        let surfaces = Tape::new(&system.graph, &surfaces);
        Self { model, system, sweeps, scales, surfaces, faces: RefCell::default() }
    }

    pub fn dimension(&self) -> usize {
        self.system.dimension()
    }

    /// The graph's variable for each coordinate of a point.
    pub fn variables(&self) -> Vec<usize> {
        let second = self.sweeps.get(1).map(|sweep| self.system.layout.parameter(sweep.parameter));
        (0..=self.dimension()).chain(second).collect()
    }

    /// The values of all parameters at a point.
    pub fn parameters_at(&self, point: &[f64]) -> Vec<f64> {
        let mut parameters = self.model.parameters.clone();
        self.sweeps.iter().zip(&point[self.dimension()..]).for_each(|(sweep, &at)| parameters[sweep.parameter] = at);
        parameters
    }

    /// The model at a point.
    pub fn model_at(&self, point: &[f64]) -> Model {
        self.model.at(&self.parameters_at(point))
    }

    pub fn inputs<T: Scalar>(&self, state: &[T], point: &[f64]) -> Vec<T> {
        self.system.inputs(state, point[self.dimension()], &self.parameters_at(point))
    }

    /// The same, with the error that Newton's method leaves in a state.
    pub fn rounded_inputs(&self, point: &[f64]) -> Vec<Rounded> {
        let state: Vec<_> = point[..self.dimension()].iter().map(|&x| Rounded::new(x, 1e-14 * x.abs())).collect();
        self.inputs(&state, point)
    }

    pub fn units(&self, point: &[f64]) -> Vec<f64> {
        let mut units = self.scales.units(point);
        units.extend(self.sweeps.iter().zip(&point[self.dimension()..]).map(|(sweep, &value)| sweep.unit(value)));
        units
    }

    /// The interval of each coordinate of a point, and what it means to leave it.
    pub fn bounds(&self) -> impl Iterator<Item = ([f64; 2], End)> {
        let states = self.system.ranges.iter().map(|&range| (range, End::Range));
        states.chain(self.sweeps.iter().map(|sweep| ([sweep.from, sweep.to], End::Interval)))
    }

    /// Whether a point is within the bounds, give or take this many units.
    pub fn holds(&self, point: &[f64], slack: f64) -> bool {
        let within = |((x, unit), ([lo, hi], _)): ((&f64, f64), ([f64; 2], End))| (x - lo).min(hi - x) >= -slack * unit;
        point.iter().zip(self.units(point)).zip(self.bounds()).all(within) && !self.scales.is_unbounded(point)
    }

    /// The level set at a point, with the coordinates of a face. Its slopes are the face's unless a weight varies.
    pub fn level_at<'f>(&self, face: &'f FaceEquations, point: &[f64]) -> Cow<'f, LevelSet> {
        if !self.sweeps.iter().any(|sweep| self.model.system.totals_depend_on(sweep.parameter)) {
            return Cow::Borrowed(&face.level);
        }
        let tied_first: Vec<f64> = (0..self.dimension()).map(|i| f64::from(!face.level.free.contains(&i))).collect();
        let level = self.model_at(point).level_set(&tied_first);
        if level.free == face.level.free { Cow::Owned(level) } else { Cow::Borrowed(&face.level) }
    }

    /// The face on which a point lies.
    pub fn face_at(&self, point: &[f64]) -> Rc<FaceEquations> {
        let side = |surface: Rounded| (surface.value.abs() > 10.0 * surface.error).then_some(surface.value > 0.0);
        self.face(point, self.surfaces.values(&self.rounded_inputs(point)).into_iter().map(side).collect())
    }

    /// The face through a point that is on these sides of the switches.
    pub fn face(&self, point: &[f64], sides: Vec<Option<bool>>) -> Rc<FaceEquations> {
        let level = self.model.level_set(&point[..self.dimension()]);
        let shape = Shape { pinned: self.pinned(point, &sides), sides, free: level.free.clone() };
        let mut faces = self.faces.borrow_mut();
        faces.iter().find(|face| face.shape == shape).cloned().unwrap_or_else(|| {
            faces.push(Rc::new(FaceEquations::new(&self.system, self.model, self.variables(), shape, level)));
            faces[faces.len() - 1].clone()
        })
    }

    /// The states that are at zero or at an end of their range, and stay there whatever the others do.
    fn pinned(&self, point: &[f64], sides: &[Option<bool>]) -> Vec<bool> {
        let n = self.dimension();
        let mut pinned: Vec<bool> =
            (0..n).map(|i| point[i] == 0.0 || self.system.ranges[i].contains(&point[i])).collect();
        // The nudge is too small to cross a switch, unless the point is on one.
        let nudge = if sides.is_empty() { 1e-3 } else { 1e-7 };
        let units = self.units(point);
        while pinned.contains(&true) {
            let shift = |i: usize| if i < n && pinned[i] { 0.0 } else { nudge * units[i] * (i as f64 + 2.0).sqrt() };
            let nudged: Vec<f64> = (0..units.len()).map(|i| point[i] + shift(i)).collect();
            let rates = self.system.field(&nudged[..n], nudged[n], &self.parameters_at(&nudged));
            let moving: Vec<usize> = (0..n).filter(|&i| pinned[i] && rates[i] != 0.0).collect();
            if moving.is_empty() {
                break;
            }
            moving.into_iter().for_each(|i| pinned[i] = false);
        }
        pinned
    }

    /// A point in words, for a warning.
    pub fn place(&self, point: &[f64]) -> String {
        let free = self.sweeps.iter().map(|sweep| &self.system.parameter_names[sweep.parameter]);
        let names = self.system.state_names.iter().chain(free);
        let mut parts: Vec<String> = names.zip(point).map(|(name, &x)| format!("{name} = {}", short(x))).collect();
        parts.rotate_right(self.sweeps.len());
        parts.join(", ")
    }
}

pub fn short(value: f64) -> String {
    number(value, 7, Notation::Text)
}
