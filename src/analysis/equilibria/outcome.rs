//! What a search for equilibria gives.

use serde::{Deserialize, Serialize};

/// From worst to best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Coverage {
    /// The budget ran out, and equilibria may be missing.
    Partial,
    /// The region was covered, and each cluster left over was refined to one root or to none.
    Searched,
    /// Interval arithmetic showed that the region holds no other equilibrium.
    Proved,
}

/// The states within their ranges whose coordinates are each zero, or of a size between these two.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchBounds {
    pub smallest: f64,
    pub largest: f64,
}

/// A change in the last digits of a parameter could change the number of equilibria, or their kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Tie {
    /// Roots that cannot be told apart, reported as one.
    Multiple,
    /// A root is passing through the end of a range, or off to infinity.
    Boundary,
    /// A root is passing through a switch.
    Switch,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Continuum {
    pub dimension: usize,
    /// Some of its points, in no particular order.
    pub samples: Vec<Vec<f64>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Point {
    /// An absent species is exactly zero.
    pub state: Vec<f64>,
    /// How far rounding may have moved each coordinate.
    pub errors: Vec<f64>,
    pub tie: Option<Tie>,
    /// Present when `state` stands for a whole continuum of equilibria.
    pub continuum: Option<Continuum>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Equilibria {
    /// Those with most coordinates zero come first.
    pub points: Vec<Point>,
    /// Equilibria of a piece of the equations that lie on the wrong side of its switch.
    pub virtual_points: Vec<Point>,
    pub coverage: Coverage,
    pub region: SearchBounds,
    /// Set if any point is a tie, and also where a root could be neither found nor ruled out for rounding.
    pub tie: Option<Tie>,
    /// What the search of boxes took, in rough operations.
    pub work: usize,
    /// Whether there are signs of an equilibrium outside the region that was searched.
    pub may_lie_beyond: bool,
}

impl Equilibria {
    pub fn has_continuum(&self) -> bool {
        self.points.iter().any(|point| point.continuum.is_some())
    }

    pub fn states(&self) -> Vec<Vec<f64>> {
        self.points.iter().map(|point| point.state.clone()).collect()
    }
}
