use std::sync::Arc;

use super::{recognises, sbml, to_study, xppaut};
use crate::diagnostic::{Failure, Source};
use crate::expr::{Graph, Tape};
use crate::random::Random;
use crate::study::{self, Study};

fn convert(text: &str) -> Result<String, Failure> {
    to_study(&Arc::new(Source { path: "model".into(), text: text.to_owned() })).map(|(text, _)| text)
}

/// Each warning, after the number of its line.
pub fn warnings(text: &str) -> Vec<(usize, String)> {
    let (_, warnings) = to_study(&Arc::new(Source { path: "model".into(), text: text.to_owned() })).unwrap();
    warnings.into_iter().map(|it| (it.place.map_or(0, |place| place.line_and_column().0), it.message)).collect()
}

/// The study that the importer's output loads as.
pub struct Imported {
    pub text: String,
    pub study: Study,
}

#[track_caller]
pub fn import(source: &str) -> Imported {
    let text = convert(source).unwrap_or_else(|failure| panic!("{failure}"));
    let study = study::from_text(&text).unwrap_or_else(|failure| panic!("{failure}\n{text}"));
    Imported { text, study }
}

impl Imported {
    /// The value of a formula at the initial state and this time.
    #[track_caller]
    pub fn at(&self, time: f64, formula: &str) -> f64 {
        let formula = self.study.formula(formula).unwrap_or_else(|failure| panic!("{failure}\n{}", self.text));
        let mut graph = Graph::default();
        let node = self.study.lower(&mut graph, &formula.expr).unwrap();
        let inputs = [self.study.initial_state(), vec![time], self.study.values(None)].concat();
        Tape::new(&graph, &[node]).values(&inputs)[0]
    }

    /// Checks the values of formulas at the start.
    #[track_caller]
    pub fn has(&self, expected: &[(&str, f64)]) {
        for &(formula, want) in expected {
            let got = self.at(0.0, formula);
            assert!((got - want).abs() <= 1e-11 * want.abs(), "{formula} is {got}, not {want}, in\n{}", self.text);
        }
    }
}

/// Checks that an error has these words, and is placed on a line that has `near`.
#[track_caller]
pub fn refuses(source: &str, words: &str, near: &str) {
    let failure = convert(source).expect_err("this was imported");
    let error = failure.0.iter().find(|error| error.message.contains(words)).unwrap_or_else(|| panic!("{failure}"));
    let start = error.place.as_ref().unwrap().span.start;
    let line = source.lines().nth(source[..start].matches('\n').count()).unwrap_or_default();
    assert!(line.contains(near), "{failure}");
}

#[test]
fn formats_are_known_by_their_extension() {
    let known = |name: &str| recognises(name.as_ref());
    assert!(known("a.xml") && known("b/a.SBML") && known("a.ode"));
    assert!(!known("a.toml") && !known("ode"));
}

/// Cuts, repeats, swaps or replaces a few words or characters.
fn mutate(text: &str, random: &mut Random) -> String {
    const PIECES: [&str; 24] = [
        "(",
        ")",
        "[",
        "]",
        "..",
        "j",
        "-",
        "0",
        "1e308",
        "NaN",
        "INF",
        "'",
        "=",
        "\\",
        "\n",
        "%",
        "é",
        "t",
        "pi",
        "and",
        "\"",
        "true",
        "{",
        "99999999999",
    ];
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut parts: Vec<String> = if random.chance(0.3) {
        text.split_inclusive('\n').map(str::to_owned).collect()
    } else {
        let characters: Vec<char> = text.chars().collect();
        characters.chunk_by(|a, b| is_word(*a) && is_word(*b)).map(String::from_iter).collect()
    };
    for _ in 0..=random.below(2) {
        let (here, there) = (random.below(parts.len()), random.below(parts.len()));
        parts[here] = match random.below(4) {
            0 => String::new(),
            1 => parts[there].clone(),
            2 => parts[here].clone() + &parts[there],
            _ => (*random.pick(&PIECES)).to_owned(),
        };
    }
    parts.concat()
}

/// `NULLCLINE_FUZZ` sets the number of mutants, for a longer run.
#[test]
fn a_mutated_file_is_refused_with_a_place_or_becomes_a_valid_study() {
    let count = std::env::var("NULLCLINE_FUZZ").map_or(400, |count| count.parse().unwrap());
    for seed in [sbml::tests::everything(), xppaut::tests::EVERYTHING.to_owned()] {
        import(&seed);
        let mut random = Random::new(1, "mutants");
        let mut accepted = 0;
        for _ in 0..count {
            let mutant = mutate(&seed, &mut random);
            match convert(&mutant) {
                Ok(text) => {
                    study::from_text(&text).unwrap_or_else(|failure| panic!("{failure}\n{mutant}\n{text}"));
                    accepted += 1;
                }
                Err(failure) => {
                    let place = failure.0[0].place.as_ref().unwrap_or_else(|| panic!("{failure}\n{mutant}"));
                    assert!(mutant.get(place.span.clone()).is_some(), "{failure}\n{mutant}");
                }
            }
        }
        assert!(accepted > count / 20 && accepted < count, "{accepted} of {count} mutants were accepted");
    }
}
