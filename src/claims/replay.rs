//! The command that checks a counterexample again.

use super::finding::Counterexample;

/// `overrides` are the `--set` values that were in force.
pub fn replay(file: &str, id: &str, overrides: &[String], counterexample: &Counterexample) -> String {
    // Both forms give back the very same number.
    let digits = |x: f64| if x == 0.0 || (1e-4..1e9).contains(&x.abs()) { format!("{x}") } else { format!("{x:e}") };
    let mut words = ["nullcline", "check", file, "--claim", id, "--here"].map(String::from).to_vec();
    let is_changed = |set: &&String| counterexample.changed.iter().any(|name| set.split('=').next() == Some(name));
    let changed =
        counterexample.changed.iter().map(|name| format!("{name}={}", digits(counterexample.parameters[name])));
    words.extend(
        overrides.iter().filter(|set| !is_changed(set)).cloned().chain(changed).flat_map(|set| ["--set".into(), set]),
    );
    words
        .extend(counterexample.state.iter().flat_map(|(name, &x)| ["--state".into(), format!("{name}={}", digits(x))]));
    words.iter().map(|word| shell_word(word)).collect::<Vec<_>>().join(" ")
}

/// Quoted where a shell would not read it as it is.
pub fn shell_word(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./=+:".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}
