use super::*;
use crate::expr::print::{Notation, text};

const BASE: &str = r#"
title = "Base"
[equations]
x = "r*x - c*x*y"
y = "c*x*y - y"
[states]
y = { initial = 2, range = [0, 50], about = "hunters" }
[parameters]
r = "1/4"
c = { value = 1, range = [0.05, 5], unit = "1/day" }
[equilibria]
E = { at = { y = "r/c", x = "1/c" }, expect = "refuted" }
[scenarios.fast]
set = { r = 3 }
[claims.kept]
then = "exists(E)"
"#;

#[test]
fn defaults_fill_what_a_file_leaves_out() {
    let study = from_text("[equations]\nx = 'a + b + c'\n[parameters]\na = 2\nb = -2\nc = 0").unwrap();
    assert_eq!((study.initial_state()[0], study.states["x"].range()), (1.0, [0.0, f64::INFINITY]));
    let ranges: Vec<_> = study.parameters.values().map(|parameter| parameter.range()).collect();
    assert_eq!(ranges, [[0.2, 20.0], [-20.0, -0.2], [0.0, 0.0]]);
}

#[test]
fn coordinates_and_starts_follow_the_order_of_the_states() {
    let study = from_text(&format!("{BASE}[scenarios.s]\nstarts = [{{ x = '1/2' }}, {{ y = 3, x = 4 }}]")).unwrap();
    let at: Vec<_> = study.equilibria["E"].at.iter().flatten().map(|formula| formula.text.as_str()).collect();
    assert_eq!(at, ["1/c", "r/c"]);
    assert_eq!(study.starts(&study.scenarios["s"], &study.values(Some("s"))), [[0.5, 2.0], [4.0, 3.0]]);
    assert_eq!(study.values(Some("fast")), [3.0, 1.0]);
}

#[test]
fn a_model_is_overridden_field_by_field() {
    let child = "model = 'm/base.toml'\n[equations]\nz = 'y - z'\nx = '-x'\n[states]\ny = 7\n[parameters]\nc = 2\nr = 3
                 [equilibria]\nE = { at = { z = 'r/c' } }";
    let study = load_first(&[("child.toml", child), ("m/base.toml", BASE)]).unwrap();
    assert_eq!(study.states.keys().collect::<Vec<_>>(), ["x", "y", "z"]);
    assert_eq!((study.title.as_deref(), study.states["x"].rate.text.as_str()), (Some("Base"), "-x"));
    let (y, c) = (&study.states["y"], &study.parameters["c"]);
    assert_eq!(
        (study.initial_state()[study.state_index("y").unwrap()], y.range(), y.description.about.as_deref()),
        (7.0, [0.0, 50.0], Some("hunters"))
    );
    assert_eq!((c.value.float, c.range(), c.description.unit.as_deref()), (2.0, [0.05, 5.0], Some("1/day")));
    assert_eq!(study.parameters["r"].range(), [0.3, 30.0]);
    assert_eq!(study.equilibria["E"].at.as_ref().unwrap().len(), 3);
    assert_eq!(study.equilibria["E"].solves.as_ref().unwrap().expect.verdict(), Verdict::Holds);
}

#[test]
fn claims_and_scenarios_are_not_inherited() {
    let study = load_first(&[("child.toml", "model = 'base.toml'"), ("base.toml", BASE)]).unwrap();
    assert!(study.claims.is_empty() && study.scenarios.is_empty() && study.equilibria["E"].solves.is_none());
    assert_eq!(from_text(BASE).unwrap().equilibria["E"].solves.as_ref().unwrap().expect.verdict(), Verdict::Refuted);
}

#[test]
fn an_error_in_a_model_points_into_that_file() {
    let failure = load_first(&[("a.toml", "model = 'b.toml'"), ("b.toml", "[equations]\nx = 'k*x'")]).unwrap_err();
    assert!(failure.to_string().contains("b.toml:2:6"), "{failure}");
    let failure = load_first(&[("a.toml", "model = 'gone.toml'\n[define]\nd = 'x'")]).unwrap_err();
    assert_eq!(failure.0.iter().map(marked).collect::<Vec<_>>(), ["'gone.toml'"]);
    let failure = load_first(&[("a.toml", "model = 'b.toml'"), ("b.toml", "model = 'a.toml'")]).unwrap_err();
    assert!(failure.0[0].message.contains("circle"), "{failure}");
}

#[test]
fn ties_are_ordered_through_definitions() {
    let text = format!("{BASE}let = {{ r = 'twice', c = 3 }}\n[define]\ntwice = '2*c'");
    assert_eq!(from_text(&text).unwrap().claims["kept"].constraints.keys().collect::<Vec<_>>(), ["c", "r"]);
}

#[test]
fn a_bound_name_hides_a_state_inside_definitions() {
    let study = from_text(&format!("{BASE}[define]\nf = 'x*(r - x)'\nbig = 'f > 1 and stable(E)'")).unwrap();
    assert!(study.formula_as("maximum(f, x, 0, r)", Use::Fixed).is_ok());
    assert!(study.formula_as("maximum(f, u, 0, r)", Use::Fixed).is_err());
    assert!(study.formula_as("at(E, big) or if(big, cycle(), r > 1)", Use::Condition).is_ok());
}

#[test]
fn a_correction_is_found_by_its_id() {
    let claims = "fault = 'misprint'\n[claims.kept-corrected]\nthen = 'r > 0'\ncorrected = 'E.solves'";
    let study = from_text(&format!("{BASE}{claims}")).unwrap();
    let remarks = |id: &str| (study.claims[id].remarks.fault, study.claims[id].remarks.corrected.as_deref());
    assert_eq!(remarks("kept"), (Some(Fault::Misprint), Some("kept-corrected")));
    assert_eq!(remarks("kept-corrected"), (None, Some("E.solves")));
}

#[test]
fn what_is_typed_unambiguously_is_accepted() {
    let typed = "[equations]\nproie\u{301} = \"−β·proié² + µ\"\n[parameters]\nβ\u{a0}=\u{a0}\"0.5\"\nμ = −2e−1 # l'été\n\
                 [states]\nproié = { range = [\"−∞\", inf], about = \"a\u{a0}− b\" }";
    let study = from_text(typed).unwrap_or_else(|failure| panic!("{failure}"));
    let state = &study.states["proié"];
    assert_eq!(text(&state.rate.expr), "-β*proié^2 + μ");
    assert_eq!((study.values(None), state.range()), (vec![0.5, -0.2], [f64::NEG_INFINITY, f64::INFINITY]));
    assert_eq!(state.description.about.as_deref(), Some("a\u{a0}− b"));
}

#[test]
fn symbols_reach_the_printer() {
    let study = from_text(&format!("{BASE}[define]\nxs = {{ value = '1/c', symbol = 'x^*' }}")).unwrap();
    assert_eq!(study.printer(Notation::Typst).expr(&study.formula("xs^2").unwrap().expr), "(x^*)^(2)");
}

#[test]
fn what_is_only_suspicious_is_a_warning() {
    let study =
        from_text("[equations]\nx = 'a'\n[states]\nx = -1\n[parameters]\na = 1\nb = 2\nc = 3\n[claims]\nk = 'c > 0'");
    assert_eq!(study.unwrap().warnings.iter().map(marked).collect::<Vec<_>>(), ["-1", "b"]);
}

#[test]
fn setting_a_value_keeps_the_range() {
    let mut study = from_text(BASE).unwrap();
    let (name, value) = assignment(" r = 2^3").unwrap();
    assert!(study.set(&name, value) && !study.set("x", 1.0.into()));
    assert_eq!((study.parameters["r"].value.float, study.parameters["r"].range()), (8.0, [0.025, 2.5]));
    assert!(["r", "r=", "r=1/0", "r=c", "r=0,5"].into_iter().all(|text| assignment(text).is_err()));
}

#[test]
fn the_shipped_studies_load_with_no_warning() {
    let studies = shipped();
    assert!(studies.len() >= 40);
    for study in studies {
        assert!(study.warnings.is_empty(), "{}", Failure(study.warnings));
    }
}

#[test]
fn the_manuals_example_loads() {
    let manual = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/studies.md")).unwrap();
    let examples: Vec<_> = manual.split("```toml\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    let files = [("variant.toml", examples[1]), ("woodland.toml", examples[0])];
    for first in [0, 1] {
        let study = load_first(&files[first..]).unwrap_or_else(|failure| panic!("{failure}"));
        assert!(study.warnings.is_empty(), "{}", Failure(study.warnings));
    }
}

#[test]
fn values_and_ranges_are_kept_exactly_as_typed() {
    let text = "[equations]\nx = 'a - b*x'\n[states]\nx = { range = [0.1, inf] }\n[parameters]\na = '1/3'\n\
                b = { value = +1_000.5e-3, range = [1e-3, 'pi'] }\n[scenarios]\ns = { set = { a = -0.7 } }";
    let study = from_text(text).unwrap();
    let (a, b) = (&study.parameters["a"], &study.parameters["b"]);
    let all = [&a.value, &b.value, &study.scenarios["s"].set["a"]].into_iter();
    let all = all.chain(&a.ends).chain(&b.ends).chain(&study.states["x"].ends);
    let exact: Vec<String> = all.map(|value| value.rational.as_ref().map_or("-".into(), ToString::to_string)).collect();
    assert_eq!(exact, ["1/3", "2001/2000", "-7/10", "1/30", "10/3", "1/1000", "-", "1/10", "-"]);
}

#[test]
fn a_total_is_conserved_only_if_its_terms_cancel_exactly() {
    let totals = |gain: &str| {
        let study =
            from_text(&format!("[equations]\nx = '-0.1*x - 0.2*x'\ny = '{gain}*x - y*x'\nz = 'y*x + 1'\nw = '-1'"));
        let model = study.unwrap().model().unwrap();
        model.conserved().map(|(total, value)| (total.weights.clone(), value)).collect::<Vec<_>>()
    };
    assert_eq!(totals("0.3"), [(vec![1.0; 4], 4.0)]);
    assert_eq!(totals("0.9"), [(vec![3.0, 1.0, 1.0, 1.0], 6.0)]);
    assert_eq!(totals("0.6*pi")[0].0[0], std::f64::consts::TAU);
    let leaking = from_text("[equations]\nx = 'y - x'\ny = 'x - 1.000000000000001*y'").unwrap();
    assert_eq!(leaking.model().unwrap().conserved().count(), 0);
}

fn warned(text: &str) -> Vec<(String, String)> {
    from_text(text).unwrap().warnings.iter().map(|it| (marked(it).to_owned(), it.message.clone())).collect()
}

#[test]
fn a_form_over_a_name_that_its_operand_lacks_is_warned_of() {
    let study = |claim: &str| {
        format!(
            "equations.x = 'a - x'\nparameters.a = 1\ndefine.d = 'a*x'\nequilibria.E.at.x = 'a'\nclaims.c.then = '{claim} > 0'"
        )
    };
    for (claim, operand) in
        [("maximum(x, t, 0, 9)", "x"), ("integral(d, t, 0, 9)", "d"), ("root(a - 1, u, 0, 9)", "a - 1")]
    {
        let found = warned(&study(claim));
        assert!(
            matches!(&found[..], [(at, message)] if at == operand && message.contains("does not depend")),
            "{found:?}"
        );
    }
    for claim in [
        "maximum(x*t, t, 0, 9)",
        "integral(d, x, 0, 9)",
        "root(d - 1, a, 0, 9)",
        "maximum(integral(u*v, u, 0, 1), v, 0, 1)",
    ] {
        assert_eq!(warned(&study(claim)), [], "{claim}");
    }
    assert!(from_text(&study("maximum(x, t, 0, 9)")).unwrap().warnings[0].hints[1].contains("orbit"));
}

#[test]
fn a_default_range_that_turns_a_complement_negative_is_warned_of() {
    for (rate, p, blamed) in [
        ("(1 - p)*q - x", "0.3", &["p"][..]),
        ("x/(1 - p - q)", "0.06", &["p", "q"]),
        ("q*(1 - p)^2", "0.2", &["p"]),
        ("(1 - p)*q - x", "0.1", &[]),
        ("(1 - p)*q - x", "{ value = 0.3, range = [0, 2] }", &[]),
        ("(1 - p)*q - x", "3", &[]),
        ("(p - q)*x", "0.3", &[]),
        ("q*x*(1 - p*x)", "0.3", &[]),
        ("q*x^(1 - p)", "0.3", &[]),
    ] {
        let found = warned(&format!("equations.x = '{rate}'\n[parameters]\np = {p}\nq = 0.05"));
        assert_eq!(Vec::from_iter(found.iter().map(|(at, _)| at)), blamed, "{rate} with {p}: {found:?}");
    }
}
