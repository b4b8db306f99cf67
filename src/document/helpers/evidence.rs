//! What a verdict rests on, in sentences.

use super::call::Call;
use super::equilibria::{spectrum, stability_word};
use super::{proofs, repairs};
use crate::analysis::bifurcation::Invasion;
use crate::claims::Coefficients;
use crate::claims::{Counterexample, Finding, Shown};
use crate::document::markup::{Markup, Maths};
use crate::document::notation::{EXACT_DIGITS, GIVEN_DIGITS, is_round, number};
use crate::document::words::key_of;
use crate::evaluate::{OrbitEnd, Part, Witness};
use crate::expr::ast::{Expr, Kind};
use crate::expr::function::{FormName, Function};
use crate::expr::parse::parse;
use crate::expr::print;
use crate::results::query::{Evaluated, ValueQuery};
use crate::study::Verdict;

/// Of the parts of a compound claim, and of its equilibria, only the first are explained.
const MAX_PARTS: usize = 2;

/// " (misprint)"
pub fn fault(call: &Call, finding: &Finding) -> Markup {
    let word = call.subject.fault(finding).map(|fault| call.words.word(&format!("faults.{}", key_of(&fault))));
    word.map(|word| Markup::text(" (") + word + Markup::text(")")).unwrap_or_default()
}

/// The parameters of a claim about one scenario, once its `let` has had its say.
pub fn fixed_values(call: &Call, finding: &Finding) -> Option<Vec<f64>> {
    let claim = call.study.claims.get(&finding.id)?;
    let mut values = call.study.values(Some(claim.scenario.as_deref()?));
    for (name, formula) in &claim.constraints {
        if let Ok(Evaluated::Number(value)) = call.ask(&values, ValueQuery { text: formula.text.clone(), state: None })
        {
            values[call.study.parameters.get_index_of(name)?] = value;
        }
    }
    Some(values)
}

pub fn evidence(call: &Call, finding: &Finding) -> Markup {
    let call = &call.about(call.study.claims.get(&finding.id).is_some_and(|claim| claim.start.is_some()));
    Markup::join([grounds(call, finding), reference_coefficients(call, finding)], " ")
}

/// Of each `backward` and `forward`. A counterexample gives its own.
pub fn reference_coefficients(call: &Call, finding: &Finding) -> Markup {
    let said = |found: &Coefficients| {
        let place = call.notation.assignments([(&found.parameter, found.value)]);
        let key = if fixed_values(call, finding).is_some() {
            "evidence.coefficients_here"
        } else {
            "evidence.coefficients_at"
        };
        call.words.say(key, &[("place", place), ("coefficients", coefficients(call, &found.invasion))])
    };
    Markup::join(finding.coefficients.iter().filter(|_| finding.counterexample.is_none()).map(said), " ")
}

/// Why a condition at one set of values does not hold, in brief.
pub fn failure(call: &Call, finding: &Finding, condition: &Expr) -> Markup {
    let Some(example) = &finding.counterexample else { return grounds(call, finding) };
    let part = example.parts.first().map(|part| explained(call, part, part.text == print::text(condition)));
    let is_bare = example.parts.first().is_none_or(|part| part.sides.is_none() && part.witness.is_none());
    let shown = example.equilibria.first().filter(|_| is_bare).map(|shown| equilibrium(call, shown));
    let state = example.parts.first().filter(|part| part.sides.is_some()).map(|_| place(call, finding, example));
    Markup::join([state, part, shown].into_iter().flatten(), " ")
}

fn grounds(call: &Call, finding: &Finding) -> Markup {
    let (words, tally) = (call.words, &finding.tally);
    let tried = [("tried", Markup::text(&(tally.drawn + tally.searched).to_string()))];
    match (finding.verdict, &finding.counterexample) {
        _ if let Some(proof) = &finding.proof => proofs::grounds(call, &[(None, proof)]),
        (Verdict::Refuted, Some(example)) => counterexample(call, finding, example),
        (Verdict::Refuted, None) => Markup::default(),
        (Verdict::Holds, _) if fixed_values(call, finding) == Some(call.study.values(None)) => {
            words.word("evidence.holds_at_reference")
        }
        (Verdict::Holds, _) if !finding.general => words.word("evidence.holds_here"),
        (Verdict::Holds, _) if tally.decided == tally.drawn + tally.searched => {
            words.count("evidence.holds_everywhere", tally.decided, &[])
        }
        (Verdict::Holds, _) => words.count("evidence.holds", tally.decided, &tried),
        (Verdict::Vacuous, _) if !finding.absent.is_empty() => {
            let names = words.list(finding.absent.iter().map(|name| call.notation.name(name).inline()));
            words.count("evidence.absent", finding.absent.len(), &[("names", names)])
        }
        (Verdict::Vacuous, _) if !finding.general => words.word("evidence.vacuous_here"),
        (Verdict::Vacuous, _) => words.say("evidence.vacuous", &tried),
        (Verdict::Undecided, _) => {
            let reason = finding.doubt.as_ref().map(|doubt| {
                let kind = words.word(&format!("doubts.{}", key_of(doubt)));
                let detail =
                    doubt.reason().map(|reason| words.word("colon") + Markup::text(" ") + words.reason(reason));
                kind + detail.unwrap_or_default()
            });
            let place = finding.undecided_at.as_ref().map(|values| match values.is_empty() {
                true => words.word("evidence.undecided_at_reference"),
                false => words.say(
                    "evidence.undecided_at",
                    &[("values", call.notation.assignments(values.iter().map(|(name, &value)| (name, value))))],
                ),
            });
            Markup::join(reason.map(|reason| reason.capitalised() + Markup::text(".")).into_iter().chain(place), " ")
        }
    }
}

/// The author's note or a notice that the verdict is not the one expected, and any computed repair. A note is about the
/// expected verdict.
pub fn remarks(call: &Call, finding: &Finding, notes: bool) -> Vec<Markup> {
    let Some(remarks) = call.subject.study.remarks_on(&finding.id) else { return Vec::new() };
    let repair = repairs::remark(call, finding).filter(|_| notes);
    if call.subject.is_unexpected(finding) {
        let expected = call.words.word(&format!("verdicts.{}", key_of(&remarks.expect)));
        return [call.words.say("evidence.unexpected", &[("verdict", expected)]).strong()]
            .into_iter()
            .chain(repair)
            .collect();
    }
    remarks.note.iter().filter(|_| notes).map(|note| call.authored(note.trim())).chain(repair).collect()
}

fn counterexample(call: &Call, finding: &Finding, example: &Counterexample) -> Markup {
    let words = call.words;
    let direction = example.direction.map(|direction| words.word(&format!("evidence.{}", key_of(&direction))));
    let conclusion = call.study.claims.get(&finding.id).map(|claim| print::text(&claim.then.expr));
    // In a table, which is where the notation is roomy, the conclusion stands just above, and need not be repeated.
    let is_whole =
        |part: &Part| call.notation.roomy && example.parts.len() == 1 && conclusion.as_ref() == Some(&part.text);
    let parts = example.parts.iter().take(MAX_PARTS).map(|part| explained(call, part, is_whole(part)));
    let is_about_stability = example.parts.iter().any(|part| part.sides.is_none() && part.witness.is_none());
    let equilibria =
        example.equilibria.iter().take(MAX_PARTS).filter(|_| is_about_stability).map(|shown| equilibrium(call, shown));
    let confirmation = words.word(&format!("evidence.{}", key_of(&example.evidence)));
    let sentences = direction.into_iter().chain([place(call, finding, example)]).chain(parts).chain(equilibria);
    Markup::join(sentences.chain([confirmation]), " ")
}

/// The values, exactly, but for those that come from a formula and have no end.
fn place(call: &Call, finding: &Finding, example: &Counterexample) -> Markup {
    let (words, notation) = (call.words, call.notation.with_digits(GIVEN_DIGITS));
    let is_tied =
        |name: &String| call.study.claims.get(&finding.id).is_some_and(|claim| claim.constraints.contains_key(name));
    let changed: Vec<_> = example
        .parameters
        .iter()
        .filter(|(name, _)| example.changed.contains(name) || is_tied(name))
        .map(|(name, &value)| (name, value))
        .collect();
    let state = example.state.iter().map(|(name, &value)| (name, value));
    let rest = changed.len() < example.parameters.len();
    let (key, values): (_, Vec<_>) = match (finding.general, changed.is_empty() && example.state.is_empty()) {
        (false, _) if example.state.is_empty() => return Markup::default(),
        (false, _) => ("at", state.collect()),
        (true, true) => ("at_reference", Vec::new()),
        (true, false) => (if rest { "at_changed" } else { "at" }, changed.into_iter().chain(state).collect()),
    };
    let assignment = |(name, value): (&String, f64)| {
        let right = if is_round(value) {
            Maths::new("=") + number(value, EXACT_DIGITS, words)
        } else {
            Maths::new("approx") + notation.number(value)
        };
        (notation.name(name) + right).inline().unbroken()
    };
    let values = words.list_by(values.into_iter().map(assignment), notation.separator());
    words.say(&format!("evidence.{key}"), &[("values", values)])
}

fn explained(call: &Call, part: &Part, is_whole: bool) -> Markup {
    let (words, notation) = (call.words, &call.notation);
    let key = if part.holds { "evidence.part_true" } else { "evidence.part_false" };
    let said = words.say(key, &[("part", notation.text(&part.text))]);
    let sides = part.sides.map(|sides| {
        if is_about_a_count(&part.text) {
            return words.say("evidence.counted", &[("n", notation.number(sides[0]).inline())]);
        }
        let telling = notation.with_digits(notation.telling_digits(&sides));
        let [left, right] = sides.map(|side| telling.number(side).inline());
        words.say("evidence.sides", &[("left", left), ("right", right)])
    });
    match sides.or(part.witness.as_ref().and_then(|seen| witness(call, seen))) {
        Some(reason) if is_whole => reason.capitalised() + Markup::text("."),
        None if is_whole => Markup::default(),
        Some(reason) => said + words.word("colon") + Markup::text(" ") + reason + Markup::text("."),
        None => said + Markup::text("."),
    }
}

/// Whether this is `count(…)` against one other number, which prints in words and so has no sides.
fn is_about_a_count(text: &str) -> bool {
    let Ok(Expr { kind: Kind::Compare(first, rest), .. }) = parse(text) else { return false };
    rest.len() == 1 && matches!(&first.kind, Kind::Call(Function::Form(FormName::Count | FormName::Cycles), _))
}

fn witness(call: &Call, witness: &Witness) -> Option<Markup> {
    let (words, notation) = (call.words, &call.notation);
    let number = |value: f64| notation.number(value).inline();
    Some(match witness {
        Witness::Orbit { start, ending } => {
            let fate = match ending {
                OrbitEnd::Rests => words.word("fate.at_rest"),
                OrbitEnd::Equilibrium { state } => words.say("fate.equilibrium", &[("limit", notation.point(state))]),
                OrbitEnd::Cycle { period } => words.say("fate.tends_to_periodic", &[("period", number(*period))]),
                OrbitEnd::Leaves { time, state } => {
                    words.say("fate.leaves", &[("time", number(*time)), ("point", notation.point(state))])
                }
                OrbitEnd::Heteroclinic | OrbitEnd::Unbounded | OrbitEnd::Aperiodic => {
                    words.word(&format!("fate.{}", key_of(ending)))
                }
            };
            words.say("evidence.orbit", &[("start", notation.with_digits(GIVEN_DIGITS).point(start)), ("fate", fate)])
        }
        Witness::EveryOrbit { starts } => words.count("evidence.every_orbit", *starts, &[]),
        Witness::Cycle { period, through } => {
            words.say("evidence.cycle", &[("period", number(*period)), ("point", notation.point(through))])
        }
        Witness::Invasion(invasion) => coefficients(call, invasion),
        Witness::NoCycle => words.word("evidence.no_cycle"),
        Witness::Bifurcation { .. } => return None,
        Witness::Residual { point, state, rate } => {
            let blanks =
                [("point", notation.point(point)), ("state", notation.name(state).inline()), ("rate", number(*rate))];
            words.say("evidence.residual", &blanks)
        }
    })
}

/// "the coefficients of Castillo-Chavez and Song are a = 2 and b = 1"
pub fn coefficients(call: &Call, invasion: &Invasion) -> Markup {
    let [a, b] = [invasion.a, invasion.b].map(|value| call.notation.number(value));
    let [a, b] = [("a", a), ("b", b)].map(|(name, value)| (name, Maths::new(name).equals(value).inline().unbroken()));
    call.words.say("evidence.coefficients", &[a, b])
}

fn equilibrium(call: &Call, shown: &Shown) -> Markup {
    let blanks = [
        ("name", call.notation.name(&shown.name).inline()),
        ("point", call.notation.point(&shown.state)),
        ("stability", stability_word(call, shown.stability)),
        ("eigenvalues", spectrum(call, shown.eigenvalues.as_deref())),
    ];
    call.words.count("evidence.equilibrium", shown.eigenvalues.as_ref().map_or(0, Vec::len), &blanks)
}
