//! Equilibria and their stability, against closed forms.

mod edges;
mod fields;
mod planted;

use super::find_equilibria;
use super::outcome::{Coverage, Equilibria, Tie};
use crate::analysis::effort::Effort;
use crate::analysis::linearise::Stability;
use crate::analysis::stability::{Local, local_stability};
use crate::model::Model;

pub struct Example {
    pub model: Model,
}

impl Example {
    /// Equations and parameters are `name = text`, with `;` between them. A state `x` has the default range,
    /// `~x` may have either sign, and `x@2` starts at 2.
    pub fn new(equations: &str, parameters: &str) -> Self {
        let pairs = |list: &str| {
            let pairs = list.split(';').filter_map(|item| item.split_once('='));
            pairs.map(|(name, text)| (name.trim().to_owned(), text.trim().to_owned())).collect::<Vec<_>>()
        };
        let (mut rates, mut states) = (String::new(), String::new());
        for (name, rate) in pairs(equations) {
            let (name, initial) = name.split_once('@').unwrap_or((&name, "1"));
            let (name, low) = name.strip_prefix('~').map_or((name, "0"), |name| (name, "-inf"));
            rates += &format!("{name} = \"{rate}\"\n");
            states += &format!("{name} = {{ initial = {initial}, range = [{low}, inf] }}\n");
        }
        let values: String = pairs(parameters).iter().map(|(name, value)| format!("{name} = \"{value}\"\n")).collect();
        Self::from_toml(&format!("[equations]\n{rates}[states]\n{states}[parameters]\n{values}"))
    }

    pub fn from_toml(text: &str) -> Self {
        let study = crate::study::from_text(text).unwrap_or_else(|failure| panic!("{failure}"));
        Self { model: study.model().unwrap() }
    }

    pub fn local(&self, state: &[f64]) -> Local {
        local_stability(&self.model, state)
    }

    fn find(&self) -> Equilibria {
        find_equilibria(&self.model, Effort::Quick)
    }

    /// Asserts that these are all the equilibria, to 11 digits and with exact zeros.
    #[track_caller]
    fn has(&self, wanted: &[(&[f64], Stability)]) -> Equilibria {
        let found = self.find();
        assert_eq!(found.points.len(), wanted.len(), "{found:?}");
        for (state, stability) in wanted {
            let point = found.points.iter().find(|point| is_close(&point.state, state, 1e-11));
            let point = point.unwrap_or_else(|| panic!("{state:?} is not in {found:?}"));
            let local = self.local(&point.state);
            assert_eq!(local.stability, *stability, "{state:?} {local:?}");
        }
        found
    }

    #[track_caller]
    fn provably_has(&self, wanted: &[(&[f64], Stability)]) -> Equilibria {
        let found = self.has(wanted);
        assert_eq!((found.coverage, found.tie), (Coverage::Proved, None), "{found:?}");
        found
    }

    #[track_caller]
    fn ties(&self, tie: Tie, wanted: &[(&[f64], Stability)]) {
        let found = self.has(wanted);
        assert_eq!((found.coverage, found.tie), (Coverage::Searched, Some(tie)), "{found:?}");
    }
}

fn is_close(found: &[f64], wanted: &[f64], tolerance: f64) -> bool {
    found.iter().zip(wanted).all(|(found, wanted)| (found - wanted).abs() <= tolerance * wanted.abs())
}

/// An independent root of a function of one variable that changes sign once between the ends.
fn bisect(function: impl Fn(f64) -> f64, mut lo: f64, mut hi: f64) -> f64 {
    assert!(function(lo) * function(hi) < 0.0);
    for _ in 0..200 {
        let middle = (lo + hi) / 2.0;
        *if function(middle) * function(lo) > 0.0 { &mut lo } else { &mut hi } = middle;
    }
    lo
}

/// The values are chosen so that (4, 1, 2) is a root.
#[test]
fn like_terms_are_collected_where_elimination_would_be_too_long() {
    let herd = Example::new(
        "S = r*S*(S - A) - m*S - c*S^2 - d*S*I - a*sqrt(S)*P/(1 + b*S) - beta*S*I;
         I = beta*S*I - mu*I - a*I*P/(1 + b*I);
         P = R*P*(1 - P/H) + e*a*sqrt(S)*P/(1 + b*S) + e*a*I*P/(1 + b*I)",
        "r = 1; A = 1; m = 1; c = 0.1; d = 0.1; a = 1; b = 0.25; beta = 1; mu = 2.4; R = 0.9; H = 1; e = 0.5",
    );
    let found = herd.find();
    assert!(found.points.iter().any(|point| is_close(&point.state, &[4.0, 1.0, 2.0], 1e-11)), "{found:?}");
    assert_eq!((found.coverage, found.work), (Coverage::Proved, 0));
}
