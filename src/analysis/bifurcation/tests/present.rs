use super::{WHOLE_LINE, model_of};
use crate::analysis::bifurcation::diagram::Bifurcation;
use crate::analysis::bifurcation::present::bifurcation_at;
use crate::random::Random;

/// The verdict's name, as the first parameter varies.
fn verdict(rates: &str, values: &str, state: &[f64]) -> &'static str {
    let model = model_of(rates, WHOLE_LINE, values);
    name(&bifurcation_at(&model, state, 0))
}

fn name(found: &Bifurcation) -> &'static str {
    match found {
        Bifurcation::Regular => "regular",
        Bifurcation::Fold { .. } => "fold",
        Bifurcation::Transcritical { .. } => "transcritical",
        Bifurcation::Pitchfork { .. } => "pitchfork",
        Bifurcation::Hopf { criticality: Some(_), .. } => "hopf",
        Bifurcation::Hopf { .. } => "degenerate hopf",
        Bifurcation::Other(_) => "other",
        Bifurcation::Unclear(_) => "unclear",
    }
}

#[test]
fn scalar_normal_forms_and_their_degenerate_cousins() {
    let cases = [
        ("p - x^2", 0.0, "fold"),
        ("p - x^2", 1e-9, "fold"),
        ("p*x - x^2", 0.0, "transcritical"),
        ("p^2 - x^2", 0.0, "transcritical"),
        ("p*x - x^3", 0.0, "pitchfork"),
        ("p*x - x^3 + x^4", 1e-6, "pitchfork"),
        ("p - x", 0.0, "regular"),
        ("p - x^3", 0.0, "other"),
        ("p^2 + x^2", 0.0, "other"),
        ("p^2*x - x^2", 0.0, "other"),
        ("0*p - x^2", 0.0, "other"),
        ("p*x", 0.0, "other"),
        ("p*x - x^5", 0.0, "unclear"),
        ("p - abs(x)", 0.0, "unclear"),
        ("(x - 5)*(p - x^2)", 5.0, "regular"),
    ];
    for (rate, x, expected) in cases {
        assert_eq!(verdict(&format!("x = {rate}"), "p = 0", &[x]), expected, "{rate} at {x}");
    }
}

#[test]
fn a_hopf_point_needs_a_frequency_and_a_crossing() {
    let rates = "x = m*x - w*y - c*x*(x^2 + y^2); y = w*x + m*y - c*y*(x^2 + y^2)";
    assert_eq!(verdict(rates, "m = 0; w = 1; c = 1", &[0.0; 2]), "hopf");
    assert_eq!(verdict(rates, "m = 0; w = 1; c = 0", &[0.0; 2]), "degenerate hopf");
    assert_eq!(verdict(rates, "m = 0; w = 0; c = 1", &[0.0; 2]), "other");
    assert_eq!(verdict(rates, "w = 1; m = 0; c = 1", &[0.0; 2]), "other");
    assert_eq!(verdict(rates, "m = 1e-6; w = 1; c = 1", &[0.0; 2]), "regular");
    assert_eq!(verdict("x = p*x + y; y = x", "p = 0", &[0.0; 2]), "regular");
    assert_eq!(verdict("x = y; y = p + x^2 + x*y", "p = 0", &[0.0; 2]), "other");
    assert_eq!(verdict("x = x*(p - 0.7*y); y = y*(0.3*x - 1.1)", "p = 1.3", &[1.1 / 0.3, 1.3 / 0.7]), "other");
}

#[test]
fn thresholds_of_random_models_are_recognised_and_their_neighbours_are_regular() {
    let rates = "x = r*x*(1 - x/K) - a*x*y/(h + x); y = y*(e*x/(h + x) - d)";
    let predation = model_of(rates, "[0, inf]", "K = 1; r = 1; a = 1; h = 1; e = 1; d = 1");
    let harvest = model_of("x = r*x*(1 - x/K) - H; y = x - d*y", "[0, inf]", "H = 1; r = 1; K = 1; d = 1");
    let mut random = Random::new(2, "thresholds");
    for _ in 0..300 {
        let [r, e] = [0; 2].map(|_| random.log_between(1e-2, 1e2));
        let [a, h] = [0; 2].map(|_| random.log_between(1e-8, 1e8));
        let d = e * random.between(0.05, 0.95);
        let x = d * h / (e - d);
        for (factor, on) in [(1.0, true), (1.0 + 1e-4, false), (1.0 - 1e-4, false)] {
            let expected = |kind| if on { kind } else { "regular" };
            let at = |capacity: f64, prey: f64| {
                let state = [prey, r * (1.0 - prey / capacity) * (h + prey) / a];
                name(&bifurcation_at(&predation.at(&[capacity, r, a, h, e, d]), &state, 0))
            };
            assert_eq!(at(x * factor, x * factor), expected("transcritical"));
            assert_eq!(at(x * factor, x * (1.0 + f64::EPSILON)), expected("transcritical"));
            assert_eq!(at((h + 2.0 * x) * factor, x), expected("hopf"));
        }
        for (offset, error, expected) in [(0.0, 3e-8, "fold"), (1e-2, 0.0, "regular")] {
            let stock = h / 2.0 * (1.0 + offset + error);
            let found =
                bifurcation_at(&harvest.at(&[r * h / 4.0 * (1.0 - offset * offset), r, h, d]), &[stock, stock / d], 0);
            assert_eq!(name(&found), expected);
        }
    }
}

#[test]
fn a_crossing_written_out_is_never_taken_for_a_fold() {
    for exponent in 2..16 {
        let p = 0.7 + libm::pow(10.0, -f64::from(exponent));
        let found = verdict("x = (p + 0.7)*x - x^2 - 0.7*p", &format!("p = {p}"), &[0.7]);
        let allowed = match exponent {
            ..=6 => ["regular"; 2],
            7..=9 => ["regular", "unclear"],
            10..=12 => ["unclear", "transcritical"],
            _ => ["transcritical"; 2],
        };
        assert!(allowed.contains(&found), "{found} at 1e-{exponent}");
    }
}
