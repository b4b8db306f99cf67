//! Whether an equilibrium bifurcates as a parameter passes its present value.

use super::Seen;
use crate::claims::evaluate::{Decision, Evaluator};
use crate::claims::finding::{Doubt, Evidence, Witness};
use crate::claims::program::BifurcationClaimed;
use crate::dynamics::continuation::{Bifurcation, Criticality};

impl Evaluator<'_> {
    pub(super) fn bifurcates(&mut self, name: usize, parameter: usize, wanted: BifurcationClaimed) -> Seen {
        use BifurcationClaimed::*;
        let member = self.member(name)?;
        let found = self.compiled.dynamics().bifurcation_at(&self.set.values, &member.point, parameter);
        self.notes.ties += u32::from(!matches!(found, Bifurcation::Regular));
        self.rests_on(Evidence::SecondMethod);
        let of = |criticality| if criticality == Criticality::Super { Supercritical } else { Subcritical };
        let (kinds, words) = match found {
            Bifurcation::Unclear(why) => return Err(Doubt::Bifurcation(why).into()),
            Bifurcation::Regular => (vec![], "no eigenvalue is on the imaginary axis".into()),
            Bifurcation::Other(why) => (vec![], why),
            Bifurcation::Fold { .. } => (vec![Fold], "a fold".into()),
            Bifurcation::Transcritical { .. } => (vec![Transcritical], "a transcritical bifurcation".into()),
            Bifurcation::Pitchfork { criticality, .. } => (vec![Pitchfork, of(criticality)], "a pitchfork".into()),
            Bifurcation::Hopf { criticality: None, .. } if matches!(wanted, Supercritical | Subcritical) => {
                return Err(Doubt::Bifurcation("the first Lyapunov coefficient cannot be told from zero".into()).into());
            }
            Bifurcation::Hopf { criticality, .. } => {
                let words = match criticality {
                    Some(Criticality::Super) => "a supercritical Hopf bifurcation",
                    Some(Criticality::Sub) => "a subcritical Hopf bifurcation",
                    None => "a degenerate Hopf bifurcation",
                };
                (std::iter::once(Hopf).chain(criticality.map(of)).collect(), words.into())
            }
        };
        Ok((Decision::plainly(kinds.contains(&wanted)), Some(Witness::Bifurcation { found: words })))
    }
}
