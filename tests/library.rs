//! The library, as another program sees it.

use std::path::PathBuf;

use nullcline::{BuildOptions, CheckOptions, ErrorKind, Stability, Study, Verdict};
use tempfile::TempDir;

const SIR: &str = r#"[equations]
S = "mu - beta*S*I - mu*S"
I = "beta*S*I - (gamma + mu)*I"
[parameters]
beta = 0.6
gamma = 0.18
mu = 0.02
[equilibria]
Free = { at = { S = "1", I = "0" } }
Endemic = { where = "I > 0" }
[scenarios]
mild = { set = { beta = 0.1 } }
[claims]
right = { iff = "beta < gamma + mu", then = "stable(Free)" }
wrong = { iff = "beta < gamma", then = "stable(Free)" }
"#;

fn saved(text: &str) -> (TempDir, PathBuf) {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("sir.toml");
    std::fs::write(&path, text).unwrap();
    (folder, path)
}

fn loaded(text: &str) -> Study {
    let (_folder, path) = saved(text);
    Study::load(path).unwrap()
}

#[test]
fn equilibria_follow_the_values_and_the_scenario() {
    let mut study = loaded(SIR);
    let before = study.model();
    study.set("beta", 0.8).unwrap();
    assert_eq!(Vec::from_iter(before.states()), ["S", "I"]);
    assert_eq!(before.parameters().next(), Some(("beta", 0.6)));

    let found = study.model().equilibria().unwrap();
    let named = |name: &str| found.points.iter().find(|point| point.names == [name]).unwrap();
    let (free, endemic) = (named("Free"), named("Endemic"));
    assert!(found.complete && found.points.len() == 2 && endemic.isolated);
    assert_eq!((free.stability, endemic.stability), (Stability::Unstable, Stability::Stable));
    assert!((free.eigenvalues.as_ref().unwrap()[0][0] - 0.6).abs() < 1e-14);
    assert!((endemic.state[0] - 0.25).abs() < 1e-14 && (endemic.state[1] - 0.075).abs() < 1e-14);

    let mild = study.scenario("mild").unwrap().equilibria().unwrap().points;
    assert_eq!((mild.len(), mild[0].stability), (1, Stability::Stable));
}

#[test]
fn a_refuted_claim_has_its_counterexample() {
    let found = loaded(SIR).check(&CheckOptions::default()).unwrap();
    let verdicts: Vec<_> = found.iter().map(|finding| finding.verdict).collect();
    assert_eq!(verdicts, [Verdict::Holds, Verdict::Holds, Verdict::Refuted]);
    assert_eq!((&*found[2].study, &*found[2].id, found[2].expected), ("sir", "wrong", Verdict::Holds));
    let values = &found[2].counterexample.as_ref().unwrap().parameters;
    let [beta, gamma, mu] = [0, 1, 2].map(|index| values[index].1);
    assert!(gamma <= beta && beta < gamma + mu, "{values:?}");
}

#[test]
fn a_mistake_in_the_file_has_its_place() {
    let (_folder, path) = saved(&SIR.replace("mu - beta", "mu - bta"));
    let error = Study::load(&path).unwrap_err();
    let (message, place) = (&error.messages()[0], error.messages()[0].location.as_ref().unwrap());
    assert_eq!((error.kind(), &place.path, place.line, place.column), (ErrorKind::Study, &path, 2, 11));
    assert!(message.text.contains("`bta`") && message.hints[0].contains("`beta`"), "{message:?}");
    assert!(error.to_string().contains("sir.toml:2:11"));
}

#[test]
fn each_kind_of_misuse_has_its_kind_of_error() {
    let (mut study, mut options) = (loaded(SIR), CheckOptions::default());
    options.samples = Some(0);
    assert_eq!(Study::load("no such file.toml").unwrap_err().kind(), ErrorKind::Study);
    assert_eq!(study.set("S", 1.0).unwrap_err().kind(), ErrorKind::UnknownName);
    assert_eq!(study.scenario("harsh").unwrap_err().kind(), ErrorKind::UnknownName);
    assert_eq!(study.set("mu", f64::NAN).unwrap_err().kind(), ErrorKind::InvalidValue);
    assert_eq!(study.check(&options).unwrap_err().kind(), ErrorKind::InvalidValue);
    let forced = loaded("[equations]\nx = 'sin(t) - x'").model();
    assert_eq!(forced.equilibria().unwrap_err().kind(), ErrorKind::Unsupported);
}

#[test]
fn a_parameter_is_set_by_any_spelling_of_its_name() {
    let mut study = loaded("[equations]\nx = 'μ - x'\n[parameters]\n'μ' = 1");
    study.set("\u{b5}", 3.0).unwrap();
    assert_eq!(study.model().equilibria().unwrap().points[0].state, [3.0]);
}

#[test]
fn a_build_is_cached_and_a_failed_one_keeps_the_pdf() {
    let (folder, path) = saved(SIR);
    let options = BuildOptions::new(folder.path().join("out"));
    let [first, second] = [(); 2].map(|()| nullcline::build(&path, &options).unwrap().remove(0));
    assert_eq!((&*first.name, first.up_to_date, second.up_to_date), ("sir", false, true));
    assert!(first.warnings.contains("wrong: refuted") && second.warnings.contains("wrong: refuted"));
    assert_eq!(second.findings[2].verdict, Verdict::Refuted);

    std::fs::write(&path, "[equations").unwrap();
    assert_eq!(nullcline::build(&path, &options).unwrap_err().kind(), ErrorKind::Build);
    assert!(std::fs::read(first.pdf).unwrap().starts_with(b"%PDF"));
}
