//! Each mistake gives one error, at its own place, with a hint that mends it.

use super::*;

/// The dotted keys of each case go in front of this.
const REST: &str = r#"
equations.S = "-beta*S*I"
equations.I = "beta*S*I - gamma*I"
parameters.beta = 1
parameters.gamma = 1
"#;

#[track_caller]
fn each_is_refused(cases: &[(&str, &str, &str)]) {
    for (line, place, words) in cases {
        let failure = from_text(&format!("{line}{REST}")).err().unwrap_or_else(|| panic!("accepted: {line}"));
        assert_eq!(failure.0.iter().map(marked).collect::<Vec<_>>(), [*place], "{line}\n{failure}");
        let error = &failure.0[0];
        assert!(!error.hints.is_empty(), "{failure}");
        assert!(format!("{} {}", error.message, error.hints[0]).contains(words), "{line}\n{failure}");
    }
}

#[test]
fn names() {
    each_is_refused(&[
        ("define.f = 'beta*SI'", "SI", "`S*I`"),
        ("define.f = 'Gamma'", "Gamma", "`gamma`? Upper and lower case"),
        ("define.f = '1 + gama'", "gama", "did you mean `gamma`"),
        ("define.f = 'e^S'", "e", "`exp(x)`"),
        ("define.f = 'beta(1 - S)'", "beta(1 - S)", "`beta*(…)`"),
        ("define.f = 'S(t)'", "S(t)", "`S` alone"),
        ("define.f = 'S(t - 1)'", "S(t - 1)", "delays"),
        ("define.f = 'sqr(S)'", "sqr(S)", "`sqrt`"),
        ("define.f = 'pow(S, 2)'", "pow(S, 2)", "`a^b`"),
        ("define.f = 'beta.S'", "beta.S", "`beta*S`"),
        ("define.f = \"beta'\"", "beta'", "not a state"),
        ("define.beta = '2'", "beta", "both a parameter and a definition"),
        ("define.k-1 = '2'", "k-1", "cannot be a name"),
        ("states.s = 1", "s", "did you mean `S`"),
        ("parameters.k = '2*beta'", "beta", "[define]"),
        ("parameters.k = '1/0'", "'1/0'", "no finite value"),
        ("scenarios.s.set.bta = 1", "bta", "`beta`"),
        ("claims.c = { then = 'S > 0', scenario = 'other' }", "'other'", "no scenario"),
        ("claims.c = { then = 'S > 0', corrected = 'd' }", "c", "unknown claim `d`"),
        ("claims.'../c' = 'S > 0'", "'../c'", "cannot be an id"),
    ]);
}

#[test]
fn types_and_arguments() {
    each_is_refused(&[
        ("claims.c = 'S + 1'", "S + 1", "a condition is needed"),
        ("define.f = '2*(S > 1)'", "S > 1", "a number is needed"),
        ("define.f = 'if(S > 1, 1, S < 0)'", "S < 0", "a number is needed"),
        ("define.f = 'min(S)'", "min(S)", "2 or more"),
        ("define.f = 'exp(0,5*S)'", "exp(0,5*S)", "`0.5`"),
        ("define.f = 'diff(S, 2*I)'", "2*I", "name alone"),
        ("define.f = 'integral(u, u, 0, 1) + u'", "u", "unknown name"),
        ("claims.c = 'S ~ I'", "I", "plain number"),
        ("claims.c = 'stable(E)'", "E", "no equilibrium"),
        ("equilibria.E = {}\nclaims.c = 'E > 0'", "E", "`E.S`"),
        ("equilibria.E = {}\nclaims.c = 'hopf(E, S)'", "S", "unknown parameter"),
        ("equilibria.E = {}\nclaims.c = 'charpoly(E, 3) > 0'", "3", "from 0 to 2"),
        ("equilibria.E = {}\nclaims.c = 'reproduction(E) > 1'", "reproduction(E)", "[reproduction]"),
        ("equations.R = '1 + if(cycle(), 1, 0)'", "cycle()", "only arithmetic"),
        ("define.n = 'count(S > 0)'\nequations.R = 'n*R'", "n*R", "`count`"),
        ("equilibria.E.at = { S = '1', I = '1 - S' }", "S", "cannot depend on `S`"),
        ("equilibria.E.at = { S = '1' }", "{ S = '1' }", "lacks `I`"),
        ("equilibria.E = { expect = 'refuted' }", "expect", "`at`"),
        ("claims.c = { then = 'S > 0', let = { beta = 't' } }", "t", "cannot depend on `t`"),
    ]);
}

#[test]
fn cycles() {
    each_is_refused(&[
        ("define = { a = 'b + 1', b = '2*a' }", "a", "`a`, `b`, `a`"),
        ("equations.R = 'rate(2*R)'", "rate(2*R)", "`R'`"),
        ("define.d = 'E.S'\nequilibria.E.where = 'S > d'", "d", "`d`, `E`, `d`"),
        ("claims.c = { then = 'S > 0', let = { beta = 'gamma', gamma = '2*beta' } }", "'gamma'", "circle"),
    ]);
}

#[test]
fn keys_and_values() {
    each_is_refused(&[
        ("titel = 'a'", "titel", "`title`"),
        ("format = 2", "2", "later"),
        ("claims.c = { then = 'S > 0', expects = 'holds' }", "expects", "`expect`"),
        ("claims.c = { Then = 'S > 0' }", "Then", "`then`"),
        ("claims.c = { given = 'S > 0' }", "c", "`then` is missing"),
        ("claims.c = { then = 'S > 0', expect = 'false' }", "'false'", "`holds`, `refuted`"),
        ("parameters.k = { value = 1, range = [2, 1] }", "[2, 1]", "backwards"),
        ("parameters.k = { value = 1, range = [0,5, 1] }", "[0,5, 1]", "point"),
        ("parameters.k = { value = 1, range = [0, inf] }", "inf", "finite"),
        ("parameters.k = { value = 1, symbol = '\\kappa' }", "'\\kappa'", "Typst"),
        ("parameters.k = { value = 1, symbol = 'k_(a' }", "'k_(a'", "Typst"),
        ("parameters.k = nan", "nan", "not a number"),
        ("parameters.k = true", "true", "needs a number"),
        ("scenarios.s.until = 0", "0", "positive"),
        ("scenarios.s.scheme = 'rk5'", "'rk5'", "`rk4`"),
        ("reproduction = { compartments = ['I'], new = { S = 'I' } }", "S", "unknown compartment"),
    ]);
}

#[test]
fn places_inside_strings_allow_for_escapes() {
    each_is_refused(&[
        ("define.f = \"\\u0053 +\\tbad\"", "bad", "unknown name"),
        ("define.f = \"\"\"\nS + \\\n   bad\"\"\"", "bad", "unknown name"),
        ("define.f = '''S − S²\n + bad'''", "bad", "unknown name"),
        ("define.f = \"S*\\theta\"", "\\theta", "LaTeX"),
    ]);
}

#[test]
fn toml_slips_are_named() {
    for (line, words) in [
        ("parameters.k = 0,5", "`0.5`"),
        ("parameters.k = { value = 0,5 }", "`0.5`"),
        ("parameters.k = .5", "`0.5`"),
        ("parameters.k = 1/10", "in quotes"),
        ("define.f = “S + I”", "straight quotes"),
        ("define.f = \"\\alpha*S\"", "LaTeX"),
        ("equations.R' = \"I\"", "name alone"),
        ("equations.dR/dt = \"I\"", "name alone"),
        ("parameters.beta = 2", "twice"),
    ] {
        let failure = from_text(&format!("{line}{REST}")).unwrap_err();
        assert!(failure.0.len() == 1 && failure.to_string().contains(words), "{line}\n{failure}");
    }
}

#[test]
fn all_of_a_files_errors_come_at_once_and_in_order() {
    let text = "titel = 'T'\n[equations]\nx = 'a*x + k + 2*j'\ny' = '2y'\nz = b*z\n[parameters]\na = 0,5\n\
                [claims.c]\nthen = 'x + y + z'";
    let lines = |failure: &Failure| -> Vec<_> {
        failure
            .0
            .iter()
            .map(|error| text[..error.place.as_ref().unwrap().span.start].matches('\n').count() + 1)
            .collect()
    };
    let failure = from_text(text).unwrap_err();
    assert_eq!(lines(&failure), [1, 3, 3, 4, 4, 5, 7, 9], "{failure}");
}
