//! The checks that a candidate goes through, from the cheapest up, within a budget for each claim.

use crate::claims::{Counterexample, Finding, Referee, Repair, RepairKind};
use crate::evaluate::CompiledClaim;
use crate::expr::predicate::Cost;
use crate::study::{Claim, Statement, Study, Verdict};

/// For one claim: looks at its counterexample, rounds of a few samples, and whole checks. Each is for a claim of
/// formulas, one that searches for equilibria, and one that simulates.
const GLANCES: [usize; 3] = [4000, 600, 12];
const ROUNDS: [usize; 3] = [200, 40, 8];
const CHECKS: [usize; 3] = [8, 4, 2];

pub type Repaired = Option<(Statement, Repair)>;

pub struct Trial<'a> {
    pub referee: &'a Referee<'a>,
    pub study: &'a Study,
    id: &'a str,
    /// The one that is refuted.
    pub claim: Statement,
    pub cost: Cost,
    pub counterexample: &'a Counterexample,
    original: &'a Claim,
    /// What is left of the three budgets.
    left: [usize; 3],
}

impl<'a> Trial<'a> {
    pub fn new(referee: &'a Referee<'a>, finding: &'a Finding) -> Option<Self> {
        let (study, id) = (&referee.compiled.study, finding.id.as_str());
        let (original, counterexample) = (study.claims.get(id)?, finding.counterexample.as_ref()?);
        let cost = CompiledClaim::new(referee.compiled, original).ok()?.cost;
        let left = [GLANCES, ROUNDS, CHECKS].map(|budgets| budgets[cost as usize]);
        Some(Self { referee, study, id, claim: original.statement(), cost, counterexample, original, left })
    }

    fn spend(&mut self, budget: usize) -> Option<()> {
        self.left[budget] = self.left[budget].checked_sub(1)?;
        Some(())
    }

    /// With the functions that the author offers to the prover.
    pub fn compiled(&self, statement: &Statement) -> Option<Claim> {
        Some(Claim {
            lyapunov: self.original.lyapunov.clone(),
            dulac: self.original.dulac.clone(),
            ..self.study.claim(statement)?
        })
    }

    /// Whether it is seen to be true at the counterexample, and a few samples do not refute it.
    pub fn is_borne_out(&mut self, statement: &Statement) -> bool {
        self.is_plausible(statement, false)
    }

    /// The same, but if it `may_leave_out` the counterexample, that will do too.
    pub fn is_plausible(&mut self, statement: &Statement, may_leave_out: bool) -> bool {
        let mut passes = || {
            self.spend(0)?;
            let claim = self.compiled(statement)?;
            self.referee.holds_at(&claim, self.counterexample).unwrap_or(may_leave_out).then_some(())?;
            self.spend(1)?;
            (!self.referee.is_plainly_false(&claim)).then_some(())
        };
        passes().is_some()
    }

    /// What is not proved must hold in two searches, since it was picked for passing.
    pub fn checked(&mut self, statement: Statement, kind: RepairKind) -> Repaired {
        let claim = self.compiled(&statement).filter(|_| statement != self.claim)?;
        self.spend(2)?;
        let finding = Some(self.referee.check(self.id, &claim)).filter(|it| it.verdict == Verdict::Holds)?;
        let is_sure = finding.proof.is_some()
            || self.referee.search(&format!("{} again", self.id), &claim).verdict == Verdict::Holds;
        is_sure.then_some((statement, Repair { kind, proof: finding.proof, samples: finding.tally.decided }))
    }

    pub fn first_that_holds(&mut self, candidates: impl IntoIterator<Item = Statement>, kind: RepairKind) -> Repaired {
        candidates.into_iter().find_map(|it| {
            if self.is_plausible(&it, it.given != self.claim.given) { self.checked(it, kind) } else { None }
        })
    }
}
