//! The `[figures.ID]` tables of a study file.
//!
//! What decides the numbers is in [`PanelSpec`]. What only changes their appearance is in [`Look`]s, which panels
//! name by position, so that a new label or colour leaves the [fingerprint](FigureSpec::fingerprint) as it was.

mod automatic;

use serde::{Deserialize, Serialize, Serializer};

use super::Formula;
use crate::diagnostic::Place;

#[derive(Clone, Debug, Default)]
pub struct FigureSpec {
    pub panels: Vec<PanelSpec>,
    pub looks: Vec<Look>,
    pub caption: Option<Caption>,
    /// The figure's name in the work that the report follows.
    pub label: Option<String>,
    pub columns: Option<usize>,
    /// As a share of the text's width.
    pub width: Option<f64>,
}

/// Typst markup, which may call the helpers of templates.
#[derive(Clone, Debug)]
pub struct Caption {
    pub text: String,
    pub place: Place,
}

/// The author's wishes for the appearance of one panel, axis or curve.
#[derive(Clone, Debug, Default)]
pub struct Look {
    /// Typst markup; empty to print nothing.
    pub label: Option<String>,
    pub colour: Option<[u8; 3]>,
    pub dash: Option<Dash>,
}

/// A position in [`FigureSpec::looks`].
pub type LookId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    Dashed,
    DashDotted,
    Dotted,
    LongDashed,
    DashDotDotted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FigureKind {
    #[default]
    Series,
    Phase,
    Curves,
    Bifurcation,
    BifurcationCurves,
    Map,
    Basins,
    Schemes,
    Convergence,
    Flow,
}

#[derive(Clone, Debug, Default, Serialize)]
pub struct PanelSpec {
    pub kind: FigureKind,
    #[serde(skip)]
    pub place: Option<Place>,
}

/// An expression of a figure.
#[derive(Clone, Debug)]
pub struct Term(pub Formula);

impl Serialize for Term {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0.text)
    }
}

impl FigureSpec {
    /// Everything in the figure's table that its numbers depend on.
    pub fn fingerprint(&self) -> String {
        serde_json::to_string(&self.panels).unwrap_or_default()
    }
}
