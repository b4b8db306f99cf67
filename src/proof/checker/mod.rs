//! What a proof is made of, and the checker that replays it.
//!
//! The checker multiplies, adds and compares polynomials. It does not factor or search, and uses nothing that does.

mod certificate;
mod facts;
mod listing;
mod rules;
mod witness;

use crate::algebra::exact::budget;
pub use certificate::{Certificate, Coordinate, End, Obligation, Rewriting, Step, Tree, Witness};
pub use facts::{Facts, sign_by_terms};
pub use rules::{Rejection, apply, replay, substitution};
pub use witness::Point;

/// Far more than any search is given, so it only ends the replay of a certificate from elsewhere.
const STEPS: u64 = 50_000_000;

impl Certificate {
    pub fn check(&self) -> Result<(), Rejection> {
        self.check_obligations()?;
        if self.witnesses.is_empty() {
            return Err(Rejection::Invalid("nothing shows that the hypothesis can be met"));
        }
        budget::apart(STEPS, || self.witnesses.iter().try_for_each(Witness::check))
    }

    pub fn check_obligations(&self) -> Result<(), Rejection> {
        budget::apart(STEPS, || {
            self.obligations.iter().try_for_each(|it| replay(Facts::new(&it.formula)?, &it.refutation))
        })
    }
}
