//! Planes of two parameters, coloured by what the numerics find at each point.

use indexmap::IndexSet;

use super::data::{Axes, Axis, Mark, Nature, Role, Text};
use super::landmarks::Landmark;
use super::overlays::{Sheet, painted};
use super::partition::{Mesh, Outline, partition};
use super::planar::grid;
use super::scene::{Quantity, Scene, Setup, trace_name};
use super::window::{extent, round_step, without_poles};
use crate::diagnostic::Failure;
use crate::evaluate::Answer;
use crate::study::{FigureKind, Levels};

/// Divides a window by any answer, and gives the answers that the outlines' classes are the positions of.
pub fn classified<T: std::hash::Hash + Eq>(
    mesh: Mesh,
    mut answer: impl FnMut([f64; 2]) -> T,
) -> (Vec<Outline>, Vec<T>) {
    let mut answers = IndexSet::new();
    let outlines = partition(mesh, |shares| answers.insert_full(answer(shares)).0);
    (outlines, answers.into_iter().collect())
}

/// Paints each answer that covers some area in a tint of its own, in the answers' order; `None` takes the role
/// `missing`.
pub fn tinted<T: Ord>(
    axes: &[Axis],
    (outlines, answers): (Vec<Outline>, Vec<Option<T>>),
    missing: Role,
    paint: impl Fn(&T, Mark) -> Mark,
) -> Vec<Mark> {
    let seen = outlines.iter().filter(|outline| outline.is_visible());
    let mut present: Vec<&T> = seen.filter_map(|outline| answers[outline.class].as_ref()).collect();
    present.sort();
    present.dedup();
    painted(axes, outlines, |class| match &answers[class] {
        Some(answer) => {
            paint(answer, Mark::new(Role::Region(present.partition_point(|known| *known < answer)), Vec::new()))
        }
        None => Mark::new(missing, Vec::new()).meaning_is(Text::word(if missing == Role::Blank {
            "undefined"
        } else {
            "undecided"
        })),
    })
}

impl Scene<'_> {
    pub fn map(&self, setups: &[Setup]) -> Result<Vec<Axes>, Failure> {
        setups.iter().map(|setup| self.map_axes(setup)).collect()
    }

    fn map_axes(&self, setup: &Setup) -> Result<Axes, Failure> {
        let ((across, first), (up, second)) = (self.parameter_axis(0, setup)?, self.parameter_axis(1, setup)?);
        let axes = vec![first, second];
        let variables = [across, up].map(|parameter| Some(self.model.system.layout.parameter(parameter)));
        let sheet = self.sheet(&axes, &variables, setup)?;
        let is_map = self.spec.kind == FigureKind::Map;
        let mut marks = match &self.spec.levels {
            _ if !is_map => Vec::new(),
            Some(levels) => self.bands(levels, &sheet, &axes, setup)?,
            None if self.spec.regions.is_empty() => self.stable_sets(&sheet, &axes),
            None => self.regions(&sheet, &axes)?,
        };
        if self.spec.show.bifurcations.unwrap_or(!is_map) {
            marks.extend(self.bifurcation_curves([across, up], &axes, setup)?);
        }
        self.with_overlays(Axes { axes, marks, ..Axes::default() }, &variables, setup)
    }

    pub fn costly_mesh(&self) -> Mesh {
        Mesh::costly(self.spec.resolution.unwrap_or(if self.study.states.len() <= 3 { 96 } else { 64 }))
    }

    fn mesh_for<'q>(&self, mut quantities: impl Iterator<Item = &'q Quantity>) -> Mesh {
        let is_cheap =
            self.spec.resolution.is_none() && quantities.all(|quantity| matches!(quantity, Quantity::Plain(_)));
        if is_cheap { Mesh::CHEAP } else { self.costly_mesh() }
    }

    /// By which of the author's conditions hold.
    fn regions(&self, sheet: &Sheet, axes: &[Axis]) -> Result<Vec<Mark>, Failure> {
        let terms = || self.spec.regions.iter().map(|trace| &trace.term);
        let mesh = self.mesh_for(terms().map(|term| self.quantity(term)).collect::<Result<Vec<_>, _>>()?.iter());
        let questions = terms().map(|term| self.question(&term.0.expr, term)).collect::<Result<Vec<_>, _>>()?;
        let holding = |shares: [f64; 2]| {
            let moment = sheet.moment(shares);
            Holding::of(&self.compiled.answers(&questions, &moment.parameters, &moment.state))
        };
        let regions = &self.spec.regions;
        let found = classified(mesh, holding);
        let several =
            found.1.iter().flatten().filter(|holding| matches!(holding, Holding::These(indices) if indices.len() > 1));
        let mut several: Vec<Holding> = several.cloned().collect();
        several.sort();
        Ok(tinted(axes, found, Role::Unknown, |holding, mark| match holding {
            // A condition keeps its colour whichever others occur.
            Holding::These(indices) if let [only] = indices[..] => Mark {
                role: Role::Region(only),
                ..mark.meaning_is(trace_name(&regions[only])).looking(regions[only].look)
            },
            Holding::These(indices) => {
                let name = indices
                    .iter()
                    .map(|&index| trace_name(&regions[index]))
                    .reduce(|a, b| Text::phrase("both", [a, b]));
                let role = Role::Region(regions.len() + several.partition_point(|other| other < holding));
                Mark { role, ..mark.meaning_is(name) }
            }
            Holding::Nothing => Mark { role: Role::Rest, ..mark.meaning_is(Text::word("otherwise")) },
            Holding::Undefined => Mark { role: Role::Blank, ..mark.meaning_is(Text::word("absent")) },
        }))
    }

    /// By which equilibria are stable.
    fn stable_sets(&self, sheet: &Sheet, axes: &[Axis]) -> Vec<Mark> {
        let stable = |shares: [f64; 2]| {
            let landmarks = self.landmarks(&sheet.moment(shares).parameters);
            let of_nature = |nature: Nature| landmarks.iter().filter(move |landmark| landmark.nature == nature);
            let mut stable: Vec<Identity> = of_nature(Nature::Stable).map(Identity::of).collect();
            stable.sort();
            of_nature(Nature::Undecided).next().is_none().then_some((stable.is_empty(), stable))
        };
        tinted(axes, classified(self.costly_mesh(), stable), Role::Unknown, |(_, stable), mark| {
            let names = Text::List(stable.iter().map(|identity| identity.text(self)).collect());
            match stable.len() {
                0 => Mark { role: Role::Rest, ..mark.meaning_is(Text::word("none_stable")) },
                1 => mark.meaning_is(Text::phrase("one_stable", [names])),
                _ => mark.meaning_is(Text::phrase("several_stable", [names])),
            }
        })
    }

    /// By the interval that a number is in, or by its value if it is a count.
    fn bands(&self, levels: &Levels, sheet: &Sheet, axes: &[Axis], setup: &Setup) -> Result<Vec<Mark>, Failure> {
        let quantity = self.quantity(&levels.of.term)?;
        let (mesh, name) = (self.mesh_for([&quantity].into_iter()), trace_name(&levels.of));
        let value = |shares: [f64; 2]| Some(sheet.value(&quantity, shares)).filter(|value| !value.is_nan());
        let mut cuts = self.numbers(&levels.at, &setup.moment())?;
        if cuts.is_empty() {
            let samples: Vec<f64> = grid([9, 9]).filter_map(value).collect();
            if samples.iter().all(|value| value.fract() == 0.0 && value.abs() < 12.0) {
                let counts = classified(mesh, |shares| value(shares).map(|value| value.round() as i8));
                return Ok(tinted(axes, counts, Role::Blank, |&count, mark| {
                    mark.meaning_is(name.clone().equals(Text::Number(count.into())))
                }));
            }
            cuts = round_cuts(samples);
        }
        cuts.sort_by(f64::total_cmp);
        let band = |shares: [f64; 2]| value(shares).map(|value| cuts.partition_point(|cut| *cut <= value));
        Ok(tinted(axes, classified(mesh, band), Role::Blank, |&index, mark| {
            let (below, above) = (
                index.checked_sub(1).map(|below| Text::Number(cuts[below])),
                cuts.get(index).copied().map(Text::Number),
            );
            let legend = match (below, above) {
                (Some(low), Some(high)) => Text::phrase("between", [low, high]),
                (Some(low), None) => Text::phrase("at_least", [name.clone(), low]),
                (None, Some(high)) => Text::phrase("below", [name.clone(), high]),
                (None, None) => name.clone(),
            };
            Mark { role: Role::Band { index, count: cuts.len() + 1 }, ..mark.meaning_is(legend) }
        }))
    }
}

/// Which of some conditions hold at a point.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Holding {
    These(Vec<usize>),
    Nothing,
    /// As when they are all about an equilibrium that does not exist.
    Undefined,
}

impl Holding {
    /// `None` if the numerics cannot tell.
    fn of(answers: &[Answer]) -> Option<Self> {
        let is_true = |&index: &usize| matches!(answers[index], Answer::Truth { value: true, .. });
        let holding: Vec<usize> = (0..answers.len()).filter(is_true).collect();
        if answers.iter().any(|answer| matches!(answer, Answer::Unknown(_))) {
            None
        } else if answers.iter().all(|answer| *answer == Answer::Undefined) {
            Some(Self::Undefined)
        } else {
            Some(if holding.is_empty() { Self::Nothing } else { Self::These(holding) })
        }
    }
}

/// What tells an equilibrium from others as parameters move: its name, or else which states are present in it.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Identity {
    Named(String),
    Present(Vec<bool>),
}

impl Identity {
    fn of(Landmark { name, state, .. }: &Landmark) -> Self {
        name.clone().map_or_else(|| Self::Present(state.iter().map(|value| *value != 0.0).collect()), Self::Named)
    }

    fn text(&self, scene: &Scene) -> Text {
        match self {
            Self::Named(name) => Text::Formula(name.clone()),
            Self::Present(present) => {
                let names = scene.study.states.keys().zip(present);
                let coordinates =
                    names.map(|(name, present)| Text::Formula(if *present { name.clone() } else { "0".into() }));
                Text::phrase("point", [Text::List(coordinates.collect())])
            }
        }
    }
}

/// A few round values among the samples: evenly spaced, or by factors if the samples are positive and far apart.
fn round_cuts(samples: Vec<f64>) -> Vec<f64> {
    let least = extent(samples.iter().copied()).map_or(0.0, |[low, _]| low);
    let Some([low, high]) = extent(without_poles(samples.into_iter().map(|value| (value, 1.0)).collect())) else {
        return Vec::new();
    };
    if least > 0.0 && high > 30.0 * least {
        // In halves of a decade, so that 1 is among them whenever it is in range.
        let [first, last] = [least, high].map(|end| (2.0 * libm::log10(end)).floor() as i32);
        let stride = (last - first) / 8 + 1;
        let cut = |half: i32| libm::exp10(half.div_euclid(2).into()) * if half % 2 == 0 { 1.0 } else { 3.0 };
        return (first + 1..=last).filter(|half| half % stride == 0).map(cut).collect();
    }
    let step = round_step((high - low) / 7.0);
    (0..8).map(|index| ((low / step).floor() + f64::from(index + 1)) * step).filter(|cut| *cut < high).collect()
}
