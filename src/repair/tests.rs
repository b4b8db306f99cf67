use super::misprints::neighbours;
use super::{attach, suggestions};
use crate::claims::{Finding, Options, RepairKind, check};
use crate::evaluate::CompiledStudy;
use crate::random::Random;
use crate::study::{Statement, Verdict, from_text};

const SIR: &str = r#"
equations = { S = "mu - beta*S*I - mu*S", I = "beta*S*I - (gamma + mu)*I" }
parameters = { beta = 0.5, gamma = 0.2, mu = 0.1 }
equilibria = { Free.at = { S = "1", I = "0" }, Sick.where = "I > 0" }
"#;

const BRUSSELATOR: &str = r#"
equations = { x = "a - (b + 1)*x + x^2*y", y = "b*x - x^2*y" }
parameters = { a = 1, b = 1.5 }
equilibria.E.at = { x = "a", y = "b/a" }
"#;

fn study(model: &str, claim: &str) -> CompiledStudy {
    CompiledStudy::new(&from_text(&format!("{model}\n[claims.it]\n{claim}")).unwrap()).unwrap()
}

fn finding(compiled: &CompiledStudy) -> Finding {
    let mut finding = check(compiled, &["it".into()], &Options::default()).remove(0);
    if finding.verdict == Verdict::Refuted {
        let suggested = suggestions(compiled, &[&finding], 0);
        attach([&mut finding], suggested);
    }
    finding
}

fn repaired(model: &str, claim: &str) -> Option<(RepairKind, Statement)> {
    let compiled = study(model, claim);
    let finding = finding(&compiled);
    assert_eq!(finding.verdict, Verdict::Refuted, "{claim}");
    Some((finding.repair.as_ref()?.kind, finding.repaired(&compiled.study.claims["it"])?))
}

#[test]
fn each_kind_of_fault_gets_its_repair() {
    use RepairKind::*;
    let cases = [
        (SIR, "iff = 'beta < gamma - mu'\nthen = 'stable(Free)'", Misprint, "iff = \"beta < gamma + mu\""),
        (SIR, "iff = 'beta < gamma'\nthen = 'stable(Free)'", Threshold, "iff = \"gamma + mu > beta\""),
        (SIR, "given = 'beta > gamma + mu'\nthen = 'stable(Free)'", Misprint, "given = \"beta < gamma + mu\""),
        (SIR, "given = 'beta < 3*gamma + 2*mu'\nthen = 'stable(Free)'", Threshold, "given = \"gamma + mu > beta\""),
        (SIR, "then = 'exists(Sick)'", Hypothesis, "given = \"gamma + mu < beta\""),
        (SIR, "then = 'det(Free) == beta'", Recomputed, "then = \"det(Free) == mu*(gamma + mu - beta)\""),
        (SIR, "then = 'attracts(Sick, S >= 0)'", Region, "then = \"attracts(Sick)\""),
        (SIR, "then = 'unstable(Sick)'", Opposite, "then = \"stable(Sick)\""),
        (SIR, "then = 'stable(Sick) and saddle(Sick)'", Weakened, "then = \"stable(Sick)\""),
        (SIR, "scenario = 'default'\nthen = 'Sick.S ~ 0.75'", Recomputed, "then = \"Sick.S ~ 0.60\""),
        (BRUSSELATOR, "let = { b = '1 + a' }\nthen = 'hopf(E, b)'", Misprint, "let = { b = \"1 + a^2\" }"),
        (BRUSSELATOR, "then = 'det(E) == a^3'", Misprint, "then = \"det(E) == a^2\""),
    ];
    for (model, claim, kind, line) in cases {
        let (found, statement) = repaired(model, claim).unwrap_or_else(|| panic!("no repair of {claim}"));
        assert!(
            found == kind && statement.lines().iter().any(|it| it == line),
            "{claim}: {found:?}, {:?}",
            statement.lines()
        );
    }
}

/// The equilibrium is stable on about a share `width` of the range.
#[test]
fn no_hypothesis_is_proposed_that_excludes_nearly_everything() {
    let repair = |width: f64| {
        let model = format!(
            "equations.x = '(a - 1 - {width})*x'\nparameters.a = {{ value = 1.9, range = [1, 2] }}\nequilibria.O.at.x = '0'"
        );
        repaired(&model, "then = 'stable(O)'").map(|(_, statement)| statement)
    };
    assert!(repair(0.5).is_some_and(|it| it.given.is_some()));
    assert_eq!(repair(0.02), None);
}

/// `k > 0` is sufficient, but the samples have no way to show it: the exact condition is `exp(a) <= 3`.
#[test]
fn a_condition_that_only_misses_the_failures_of_a_few_orbits_is_not_proposed() {
    let model =
        "equations.x = 'exp(a) - 2 - x'\nparameters.a = { value = 1.5, range = [0.7, 1.5] }\ndefine.k = '0.95 - a'";
    let finding = finding(&study(model, "then = 'eventually(x <= 1)'"));
    assert_eq!(finding.verdict, Verdict::Refuted);
    assert!(finding.repair.is_none_or(|it| it.proof.is_some()));
}

/// Whatever is proposed for a spoilt theorem must be true. For these, that is known in closed form.
#[test]
fn a_spoilt_threshold_is_restored() {
    let (random, compiled) = (&mut Random::new(7, "spoilt"), study(SIR, "then = '0 < 1'"));
    let (spoilt, mut mended) = (neighbours(&compiled.study, "beta < gamma + mu"), 0);
    for _ in 0..12 {
        let condition = random.pick(&spoilt);
        let compiled = study(SIR, &format!("iff = '{condition}'\nthen = 'stable(Free)'"));
        let Some(new) = finding(&compiled).repaired(&compiled.study.claims["it"]) else { continue };
        let same = study(SIR, &format!("iff = 'beta < gamma + mu'\nthen = '{}'", new.iff.unwrap()));
        assert!(finding(&same).proof.is_some(), "{condition}");
        mended += 1;
    }
    assert!(mended >= 10, "{mended}");
}

#[test]
fn a_formula_for_an_equilibrium_is_mended_or_worked_out() {
    let changes = |at: &str| {
        let compiled = CompiledStudy::new(
            &from_text(&SIR.replace("Sick.where = \"I > 0\"", &format!("Sick.at = {{ {at} }}"))).unwrap(),
        )
        .unwrap();
        let mut finding = check(&compiled, &["Sick.solves".into()], &Options::default()).remove(0);
        let suggested = suggestions(&compiled, &[&finding], 0);
        attach([&mut finding], suggested);
        let changed = finding.repaired_coordinates(&compiled.study).unwrap();
        (
            finding.repair.unwrap().kind,
            changed.into_iter().map(|[state, _, new]| format!("{state} = {new}")).collect::<Vec<_>>(),
        )
    };
    let slip = changes("S = '(gamma + mu)/beta', I = 'mu/(gamma + mu) + mu/beta'");
    assert_eq!(slip, (RepairKind::Misprint, vec!["I = mu/(gamma + mu) - mu/beta".into()]));
    let (kind, changed) = changes("S = '(mu + gamma)/beta', I = 'gamma'");
    assert!(kind == RepairKind::Recomputed && changed.len() == 1 && changed[0].starts_with("I = mu"), "{changed:?}");
}
