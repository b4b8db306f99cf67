//! The numbers of a figure. All are finite, and none of the wording is here.

use serde::{Deserialize, Serialize};

use crate::study::LookId;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    pub panels: Vec<Chart>,
}

/// One panel: two axes, three for a view in space, or none for a flow diagram.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Chart {
    pub axes: Vec<Axis>,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    pub range: [f64; 2],
    pub log: bool,
    pub title: Text,
}

/// In the units of the axes; the third coordinate is zero in a plane.
pub type Point = [f64; 3];

/// Lines, outlines or points that mean one thing.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mark {
    pub role: Role,
    pub paths: Vec<Vec<Point>>,
    /// Its entry in the legend, where the role's own word will not do.
    pub legend: Option<Text>,
    /// Printed beside it.
    pub label: Option<Text>,
    /// The later ones win.
    pub looks: Vec<LookId>,
}

/// What a mark means, which decides how it is drawn. Numbers count off colours, dashes and symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Role {
    /// Outlines, to be filled in order: later ones cover earlier ones. `None` is where there is no answer.
    Region(Option<usize>),
    /// As a region, for the `index`-th of `count` intervals of a number.
    Band { index: usize, count: usize },
    /// Outlines of one set; a point is in it when an odd number of them surround it.
    Hatch(usize),
    /// Each path is a point and a second one a short way along the flow.
    Field,
    Level,
    Guide(usize),
    Nullcline(usize),
    Curve { colour: usize, dash: usize },
    /// A line with a symbol on some of its points.
    Samples(usize),
    /// Symbols alone, along an exact solution.
    Exact(usize),
    Orbit(usize),
    Manifold { stable: bool },
    Cycle { stable: bool },
    Branch { stable: bool },
    Envelope { stable: bool },
    Boundary(usize),
    /// Each path is a point of a phase line and a second one in the direction of the flow.
    Heading,
    Start(usize),
    Equilibrium(Nature),
    Bifurcation(usize),
    Dot,
    /// A label with no symbol.
    Note,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Nature {
    Stable,
    Saddle,
    Unstable,
    Neutral,
    Undecided,
}

/// What to say, in no language and no typeface.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Text {
    /// An expression, as written.
    Formula(String),
    /// The same, with its meaning and unit when it is a name that has them.
    Quantity(String),
    Number(f64),
    /// A key of the language's `[figure]` table, and what fills its `{}`s.
    Phrase(String, Vec<Text>),
    Equals(Box<Text>, Box<Text>),
    List(Vec<Text>),
    Scenario(String),
    /// The label of a look, if the author gave one.
    Labelled(LookId, Box<Text>),
}
