//! A finding beside what its author expected: one row of `check --json` and of `results.json`.

use serde::{Deserialize, Serialize};

use super::finding::Finding;
use crate::evaluate::Doubt;
use crate::expr::print::{Notation, number};
use crate::study::{Remarks, Standing, Verdict};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    /// `REPORT/stem`, or a lone file's stem.
    pub study: String,
    pub label: Option<String>,
    pub expected: Standing,
    /// How many were drawn; the tally has the rest of the account.
    pub samples: usize,
    #[serde(flatten)]
    pub finding: Finding,
}

impl Entry {
    pub fn new(study: &str, remarks: &Remarks, finding: Finding) -> Self {
        let (label, expected) = (remarks.label.clone(), remarks.expect);
        Self { study: study.to_owned(), label, expected, samples: finding.tally.drawn, finding }
    }

    pub fn differs(&self) -> bool {
        !self.expected.accepts(self.finding.standing())
    }

    /// The id, with the label if there is one, and the outcome.
    pub fn headline(&self) -> String {
        let label = self.label.as_ref().map_or_else(String::new, |label| format!(" ({label})"));
        format!("{}{label}: {}", self.finding.id, self.outcome())
    }

    /// The verdict, and what was expected if that was another.
    pub fn outcome(&self) -> String {
        let verdict = self.finding.standing().word();
        if self.differs() { format!("{verdict} (expected: {})", self.expected.word()) } else { verdict.to_owned() }
    }

    pub fn grounds(&self) -> String {
        self.finding.grounds()
    }
}

impl Finding {
    /// The grounds for the verdict, in one line of plain text.
    pub fn grounds(&self) -> String {
        let Self { verdict, general, counterexample, doubt, absent, .. } = self;
        match (verdict, counterexample, doubt) {
            _ if let Some(proof) = &self.proof => proof.to_string(),
            (.., Some(doubt @ Doubt::Contradiction)) => doubt.to_string(),
            (_, Some(found), _) if *general || !found.state.is_empty() => {
                let values = found.parameters.iter().filter(|_| *general).chain(&found.state);
                format!("fails at {}", listed(values))
            }
            (Verdict::Refuted, ..) => "fails at the given values".to_owned(),
            (Verdict::Vacuous, ..) if let [_, others @ ..] = &absent[..] => {
                let verb = if others.is_empty() { "does" } else { "do" };
                format!("{} {verb} not exist at these values", absent.join(" and "))
            }
            (Verdict::Vacuous, ..) if !general => "these values do not satisfy the hypothesis".to_owned(),
            (Verdict::Vacuous, ..) => "no values were found that satisfy the hypothesis".to_owned(),
            (Verdict::Undecided, _, doubt) => {
                let place = self.undecided_at.as_ref().map(|values| match values.is_empty() {
                    true => ", as at the file's values".to_owned(),
                    false => format!(", as at {}", listed(values.iter())),
                });
                doubt.as_ref().map_or_else(String::new, ToString::to_string) + &place.unwrap_or_default()
            }
            (Verdict::Holds, ..) if self.tally.decided == 1 => "true at the given values".to_owned(),
            (Verdict::Holds, ..) => format!("no counterexample in {} samples", self.tally.decided),
        }
    }
}

fn listed<'a>(values: impl Iterator<Item = (&'a String, &'a f64)>) -> String {
    values.map(|(name, value)| format!("{name} = {}", number(*value, 6, Notation::Text))).collect::<Vec<_>>().join(", ")
}

/// Such as `12 claims: 8 proved, 3 hold, 1 refuted; all as expected`.
pub fn totals(entries: &[Entry]) -> String {
    let tally = |verdict: Standing| match entries.iter().filter(|entry| entry.finding.standing() == verdict).count() {
        0 => None,
        count if count > 1 && verdict == Standing::Holds => Some(format!("{count} hold")),
        count => Some(format!("{count} {}", verdict.word())),
    };
    let tallies = Standing::ALL.into_iter().filter_map(tally).collect::<Vec<_>>().join(", ");
    let surprises = match entries.iter().filter(|entry| entry.differs()).count() {
        0 => "all as expected".to_owned(),
        count => format!("{count} not as expected"),
    };
    match entries.len() {
        0 => "no claims".to_owned(),
        1 => format!("1 claim: {}", entries[0].outcome()),
        count => format!("{count} claims: {tallies}; {surprises}"),
    }
}
