//! What the loader accepts, later stages can walk on a test thread's small stack.

use super::*;
use crate::expr::print::Notation;

/// `d0` is `x`, each later definition is `step` of the one before, and the last is the rate of `x`.
fn chain(length: usize, step: &str) -> String {
    let definitions = (1..=length).map(|n| format!("d{n} = '{}'\n", step.replace('#', &format!("d{}", n - 1))));
    format!("[equations]\nx = 'd{length}'\n[define]\nd0 = 'x'\n{}", definitions.collect::<String>())
}

#[track_caller]
fn refused(text: &str, words: &str) {
    let failure = from_text(text).expect_err("a refusal");
    assert!(failure.0.iter().any(|error| error.message.contains(words)), "{}", failure.0[0].message);
}

#[test]
fn definitions_cannot_grow_exponentially() {
    assert!(from_text(&chain(15, "# + #")).is_ok());
    refused(&chain(100, "# + #"), "operations when written out");
    refused(&chain(100, "diff(sin(#), x)"), "operations when written out");
    refused(&chain(10, "integral(#, x, 0, x)"), "operations when written out");
}

#[test]
fn depth_counts_through_definitions_in_either_order() {
    let text = chain(5000, "# + 1");
    refused(&text, "deep");
    let mut lines: Vec<_> = text.lines().collect();
    lines[3..].reverse();
    refused(&lines.join("\n"), "deep");
}

#[test]
fn the_deepest_accepted_expressions_can_be_lowered_and_printed() {
    let sum = format!("[equations]\nx = '{}x'", "x + ".repeat(490));
    let nested = format!("[equations]\nx = '{}x{}'", "sin(1 + 2*".repeat(60), ")".repeat(60));
    for text in [chain(240, "sin(#)"), chain(490, "#"), sum, nested] {
        let study = from_text(&text).unwrap_or_else(|failure| panic!("{}", failure.0[0].message));
        assert!(study.model().is_ok());
        assert!(!study.printer(Notation::Typst).expr(&study.states["x"].rate.expr).is_empty());
    }
}

#[test]
fn counts_are_limited() {
    let lines = |count: usize| (0..count).map(|n| format!("x{n} = '1'\n")).collect::<String>();
    assert!(from_text(&format!("[equations]\n{}", lines(crate::study::limits::STATES))).is_ok());
    refused(&format!("[equations]\n{}", lines(1001)), "1001 states");
    refused(&format!("[equations]\ny = '1'\n[define]\n{}", lines(10_001)), "10001 entries");
    refused(&format!("[equations]\ny = '1'\n[scenarios.s]\nstarts = [{}]", "{},".repeat(1001)), "1001 starts");
    refused(&"#".repeat(5 << 20), "4 MiB");
}

#[test]
fn a_chain_of_models_is_limited() {
    let owned: Vec<_> = (0..20).map(|n| (format!("{n}.toml"), format!("model = '{}.toml'", n + 1))).collect();
    let mut files: Vec<_> = owned.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    files.push(("20.toml", "[equations]\nx = '1'"));
    assert!(load_first(&files[5..]).is_ok());
    assert!(load_first(&files[4..]).unwrap_err().0[0].message.contains("limit of 16"));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let failure = from_text(&format!("[equations]\nx = 'max({}x)'", "k, ".repeat(400))).unwrap_err();
    assert_eq!(failure.0.len(), 101);
}

#[test]
fn a_flood_of_warnings_hides_no_error() {
    refused(&format!("[equations]\nx = 'k'\n[scenarios.s]\nstarts = [{}]", "{ x = -1 },".repeat(900)), "unknown name");
}
