//! Whether an equilibrium bifurcates as a parameter passes its present value.

use super::Seen;
use crate::analysis::bifurcation::{Bifurcation, Criticality, bifurcation_at};
use crate::evaluate::Evaluator;
use crate::evaluate::doubt::Doubt;
use crate::evaluate::logic::Decision;
use crate::evaluate::program::BifurcationClaimed;
use crate::evaluate::witness::Witness;
use crate::numeric::search::Evidence;

impl Evaluator<'_> {
    pub(super) fn bifurcates(&mut self, name: usize, parameter: usize, wanted: BifurcationClaimed) -> Seen {
        use BifurcationClaimed::*;
        let member = self.member(name)?;
        let found = bifurcation_at(self.model(), &member.point, parameter);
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
