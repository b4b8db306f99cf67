use std::sync::Arc;

use super::keys::Keys;
use super::outputs::Outputs;
use super::tasks::{Kind, Parts, Task, Tasks};
use super::*;
use crate::random::Random;

#[test]
fn every_float_survives_the_cache_to_the_last_bit() {
    let mut random = Random::new(0, "floats");
    let mut values = vec![f64::INFINITY, f64::NEG_INFINITY, f64::NAN, -0.0, 5e-324, f64::MAX, 0.1, 0.5];
    values.extend((0..1000).map(|_| random.sign() * random.log_between(1e-320, 1e308)));
    let out = tempfile::tempdir().unwrap();
    let store = Arc::new(Store::open(out.path(), || ()).unwrap());
    let tasks = || Tasks::new(store.clone(), "report", false, Arc::new(|_| ()));
    let task = Task { kind: Kind::Analysis, name: "floats".into(), parts: Parts::default() };
    tasks().run(&task, || Ok(values.clone())).unwrap();
    let cached: Vec<f64> = tasks().run(&task, || panic!("it ran again")).unwrap();
    assert!(cached.iter().map(|value| value.to_bits()).eq(values.iter().map(|value| value.to_bits())));
}

const STUDY: &str = r#"
equations.x = "growth*x - x^2"
states.x = { initial = 1, range = [0, inf] }
parameters = { r = 2, s = { value = 1, range = [0.5, 3] } }
define = { growth = "r - s", inner = "s + 1", outer = "2*inner", spare = "r^2" }
equilibria = { E = { at.x = "growth", where = "x > outer" }, F = { where = "x == 0" } }
scenarios.low = { set.r = 0.5, until = 9 }
claims.first = { given = "r ~ 2.0", then = "stable(E)", label = "One" }
claims.second = { then = "spare > 0" }
"#;

/// The parts of a claim's key that an edit changes.
fn effect(id: &str, old: &str, new: &str) -> Vec<String> {
    assert!(STUDY.contains(old), "{old}");
    let key = |text: &str| Keys::new(&study::from_text(text).unwrap()).claim(id);
    key(STUDY).differences(&key(&STUDY.replacen(old, new, 1))).into_iter().map(String::from).collect()
}

#[test]
fn a_claims_key_covers_all_that_it_reads() {
    for (old, new, part) in [
        ("r - s", "s - r", "the equations"),
        ("initial = 1", "initial = 2", "the states"),
        ("[0, inf]", "[-inf, inf]", "the states"),
        ("0.5, 3", "0.5, 3.0000000000000004", "the parameters"),
        ("until = 9", "until = 8", "the scenarios"),
        ("s + 1", "s + 2", "the names that it uses"),
        ("x > outer", "x >= outer", "the names that it uses"),
        ("~ 2.0", "~ 2.00", "its statement"),
        ("given", "iff", "its statement"),
        ("label", "scenario = \"low\", label", "its statement"),
    ] {
        assert!(effect("first", old, new).contains(&part.to_owned()), "{new}");
    }
    assert_eq!(effect("E.solves", "s + 1", "s + 2"), ["the names that it uses"]);
}

#[test]
fn a_claims_key_covers_nothing_else() {
    for (old, new) in [
        ("r^2", "r^4"),
        ("x == 0", "x < 1"),
        ("spare > 0", "spare > 1"),
        ("\"One\"", "\"Two\", expect = \"refuted\""),
        ("growth*x - x^2", "(growth × x) - x**2"),
    ] {
        assert_eq!(effect("first", old, new), [""; 0], "{new}");
    }
}

#[test]
fn any_text_gives_one_visible_name_that_is_its_own_name() {
    let mut random = Random::new(0, "names");
    for _ in 0..2000 {
        let length = *random.pick(&[0, 1, 2, 5, 150, 400]);
        let text: String =
            (0..length).map(|_| *random.pick(&['.', '.', '/', '\\', ':', '\0', 'a', 'é', '𝛽'])).collect();
        let name = file_name(&text);
        assert_eq!(Path::new(&name).file_name(), Some(name.as_ref()), "{text:?}");
        assert!(name.len() < 255 && !name.starts_with('.') && !name.contains(['\\', '\0']), "{name:?}");
        assert_eq!(file_name(&name), name);
    }
    assert_eq!(file_name("thèse 2.pdf"), "thèse 2.pdf");
}

#[test]
fn names_that_some_file_system_would_confuse_are_refused() {
    let mut outputs = Outputs::default();
    outputs.add(&["figures", "a:b.svg"], "").unwrap();
    assert!(outputs.add(&["figures", "A/b.svg"], "").is_err());
}
