//! Why a search or a judgement came to no answer, or what it met instead.

use std::fmt;
use std::sync::LazyLock;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

static ENGLISH: LazyLock<toml::Table> =
    LazyLock::new(|| include_str!("../templates/lang/en.toml").parse().expect("a built-in file is valid"));

/// Each is worded under `[reasons]` in the language files, by its name in snake case. Its fields fill the blanks.
///
/// JSON has the English sentence. The cache has the variant, so that a document can word it in its own language.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(remote = "Self", tag = "kind", rename_all = "snake_case")]
pub enum Reason {
    DependsOnTime,
    EigenvaluesUnderForcing,
    UnsupportedFeature,
    Singular,
    Reached,
    Stopped,
    SearchUnfinished,
    TimeAtLimit,
    NoEdge,
    FlowsOut,
    RootBeyond,
    FewTimes,
    FewCoefficients,
    TooManyPlaces,
    NoRootOnGrid,
    DisparateRates,
    HiddenEigenvalue,
    ZeroAndLeaving,
    GrowthChangesNearer,
    UnclearWithoutJacobian,
    UnclearAtZero,
    StillOscillates,
    NearlyRepeats,
    TooSlow,
    NearRepellingCycle,
    LongWait,
    CirclesTooNear,
    SlowSpiral,
    NearUnstable,
    HiddenDrift,
    SlowRecovery,
    StopsShort,
    UnknownLimit,
    UndefinedAtLimit,
    MayYetReach,
    RoundedOffRegion,
    MissedBasin,
    SwitchOnOpenEdge,
    OtherTotals,
    IntegrandSwitches,
    FormOverParameter,
    NumberAsCondition,
    ShootingFails,
    NearHopf,
    ReturnUnfinished,
    ReturnsSpent,
    ReturnMapJumps,
    NearHomoclinic,
    MissingDivide,
    NoMultipliers,
    AperiodicOrbit,
    MayNotBeIsolated,
    MultipliersNearOne,
    NotSmooth,
    PairNearAxis,
    NearZero,
    TwoPairs,
    PairDoesNotCross,
    PairTooSlow,
    MultipleZero,
    ZeroAndPair,
    ZeroAndPairNearAxis,
    ZeroDoesNotCross,
    ZeroTooSlow,
    IsolatedInParameter,
    VerticalBranch,
    FlatNormalForm,
    QuadraticNearZero,
    Cusp,
    LyapunovNearZero,
    Regular,
    Fold,
    Transcritical,
    Pitchfork,
    SupercriticalHopf,
    SubcriticalHopf,
    DegenerateHopf,
    StepsSpent { steps: usize },
    OutOfReach { until: String },
    Unsettled { steps: usize },
    SingularAt { state: String, value: String },
    RateNotFinite { state: String },
    Overflow { state: String },
    LeavesRange { state: String, edge: String },
    CrossedOften { switch: String, times: usize },
    Chatters { switch: String },
    ChattersSliding { switch: String, slide: String },
    StepTooSmall { step: String, most: usize, until: String },
    SchemeFails { scheme: String },
    BlowsUp { state: String, time: String },
    StopsAt { time: String, why: Box<Reason> },
    NoReference { why: Box<Reason> },
    NotCompiled { message: String },
}

impl Reason {
    /// `phrase` gives the wording for a name.
    pub fn worded(&self, phrase: &dyn Fn(&str) -> Option<String>) -> String {
        let fields = Self::serialize(self, serde_json::value::Serializer).unwrap_or_default();
        let name = fields["kind"].as_str().unwrap_or_default();
        let filling = |blank: &str| match (self, &fields[blank]) {
            (Self::StopsAt { why, .. } | Self::NoReference { why }, _) if blank == "why" => why.worded(phrase),
            (_, serde_json::Value::String(text)) => text.clone(),
            (_, number) => number.to_string(),
        };
        let wording = phrase(name).unwrap_or_else(|| name.to_owned());
        let pieces = wording.split(['{', '}']).enumerate();
        pieces.map(|(position, piece)| if position % 2 == 1 { filling(piece) } else { piece.to_owned() }).collect()
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.worded(&|name| Some(ENGLISH["reasons"].get(name)?.as_str()?.to_owned())))
    }
}

impl Serialize for Reason {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() { serializer.collect_str(self) } else { Self::serialize(self, serializer) }
    }
}

impl<'de> Deserialize<'de> for Reason {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(deserializer)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reason_is_worded_in_each_language_with_its_own_blanks() {
        let source = include_str!("reason.rs");
        let body = source.split("pub enum Reason {\n").nth(1).unwrap().split("\n}").next().unwrap();
        let snake = |c: char| if c.is_uppercase() { format!("_{}", c.to_lowercase()) } else { c.to_string() };
        for language in [include_str!("../templates/lang/en.toml"), include_str!("../templates/lang/fr.toml")] {
            let phrases = language.parse::<toml::Table>().unwrap()["reasons"].as_table().unwrap().clone();
            assert_eq!(phrases.len(), body.lines().count());
            for line in body.lines() {
                let name: String = line.trim().chars().take_while(char::is_ascii_alphabetic).map(snake).collect();
                let blanks: Vec<&str> =
                    phrases[&name[1..]].as_str().unwrap().split(['{', '}']).skip(1).step_by(2).collect();
                assert_eq!(blanks.len(), line.matches(':').count(), "{line}");
                assert!(blanks.iter().all(|blank| line.contains(&format!(" {blank}:"))), "{line}");
            }
        }
    }

    #[test]
    fn json_has_the_sentence_and_the_cache_has_the_variant() {
        let reason = Reason::StopsAt { time: "2".into(), why: Box::new(Reason::StepsSpent { steps: 7 }) };
        let sentence = "the solution stops at t = 2: 7 steps were not enough to go further";
        assert_eq!(serde_json::to_value(&reason).unwrap(), sentence);
        assert_eq!(ciborium::Value::serialized(&reason).unwrap().deserialized::<Reason>().unwrap(), reason);
    }
}
