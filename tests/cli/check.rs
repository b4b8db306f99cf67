//! `check` on textbook theorems, true and subtly false. Each file's `expect` keys are known from the theory.

use serde_json::Value;

use crate::support::{Project, shipped};

const THEOREMS: [&str; 19] = [
    "sir",
    "chemostat",
    "brusselator",
    "language",
    "enzyme",
    "lorenz",
    "toggle",
    "replicator",
    "goldbeter",
    "patches",
    "pulses",
    "allee",
    "seasons",
    "gompertz",
    "competitors",
    "treatment",
    "two-cycles",
    "counted",
    "volumes",
];

fn theorems(name: &str) -> String {
    shipped(&format!("tests/theorems/{name}.toml"))
}

fn claims(arguments: &[&str]) -> Vec<Value> {
    let run = Project::new().run(&[&["check", "--json"], arguments].concat());
    run.json()["claims"].as_array().unwrap().clone()
}

/// Each verdict of the sampler, with the kind of doubt if it has one. A proof may settle a doubt, and change nothing else.
fn verdicts(study: &str) -> Vec<String> {
    let project = Project::with("s.toml", study);
    let [found, proved] =
        [&["--no-proofs"][..], &[]].map(|more| project.run(&[&["check", "s.toml", "--json"], more].concat()).json());
    for (sampled, proved) in found["claims"].as_array().unwrap().iter().zip(proved["claims"].as_array().unwrap()) {
        assert!(sampled["verdict"] == proved["verdict"] || sampled["verdict"] == "undecided", "{study}\n{proved:#}");
    }
    let verdict = |claim: &Value| {
        let words = [&claim["verdict"], &claim["doubt"]["kind"]].into_iter().filter_map(Value::as_str);
        words.collect::<Vec<_>>().join(": ")
    };
    found["claims"].as_array().unwrap().iter().map(verdict).collect()
}

#[track_caller]
fn assert_as_expected(arguments: &[&str]) -> Vec<Value> {
    let claims = claims(arguments);
    let wrong: Vec<_> = claims.iter().filter(|claim| claim["verdict"] != claim["expected"]).collect();
    assert!(!claims.is_empty() && wrong.is_empty(), "{arguments:?}: {wrong:#?}");
    claims
}

#[test]
fn textbook_theorems_get_their_verdicts_for_any_seed() {
    for name in THEOREMS {
        for seed in ["0", "1", "2"] {
            assert_as_expected(&[&theorems(name), "--seed", seed, "--no-proofs"]);
        }
        // A proof may settle what the sampler leaves undecided.
        for claim in claims(&[&theorems(name)]) {
            let is_settled = claim["expected"] == "undecided" && claim["proof"].is_object();
            assert!(claim["verdict"] == claim["expected"] || is_settled, "{claim:#}");
        }
    }
}

#[test]
fn slow_decay_at_a_hopf_point_is_no_cycle() {
    let study = std::fs::read_to_string(theorems("brusselator")).unwrap();
    let study = study + "weakly-attracts = { let = { b = \"1 + a^2\" }, then = \"attracts(E)\" }\n";
    let run =
        Project::with("b.toml", study).run(&["check", "b.toml", "--claim", "weakly-attracts", "--here", "--json"]);
    assert_eq!(run.json()["claims"][0]["verdict"], "holds", "{}", run.stdout);
}

#[test]
fn what_rounding_or_the_range_of_floats_hides_refutes_nothing() {
    let diagonal = "[equations]\nx = 'x*(1 - x - 2*y)'\ny = 'y*(1 - y - 2*x)'\n[equilibria]\nE = { where = 'x*y > 0' }\n\
                    [claims]\nline = { then = 'invariant(x == y)' }\nsaddle = { then = 'attracts(E, x == y and x > 0)' }\n";
    // The positive equilibrium is at 1e-200.
    let minute = "[equations]\nx = '0.01*x^0.99 - x'\n[equilibria]\nE = { where = 'x > 0' }\n\
                  [claims]\nthere = { then = 'exists(E)' }\n";
    // It is at 1e-2000, where the origin would seem to attract.
    let beyond = "[equations]\nx = '0.01*x^0.999 - x'\n[equilibria]\nO = { at = { x = '0' } }\n\
[claims]\ntwo = { then = 'count(x >= 0) == 2' }\nstays = { then = 'permanent()' }\n";
    // The edge x + y = 1 is invariant, and repels.
    let simplex = "[equations]\nx = 'a*x*(x + y - 1)'\ny = 'b*y*(x + y - 1)'\n[parameters]\na = 0.7\nb = 1.3\n\
[claims]\ninside = { then = 'invariant(x + y <= 1)' }\n";
    // The equilibrium x = 1 is where the equation is 0/0.
    let removable =
        "[equations]\nx = '2 - x - (x - 1)/(exp(x - 1) - 1)'\n[claims]\none = { then = 'count(x > 0) == 1' }\n";
    // Every claim is true. Those that the floats put out of reach must say that they are.
    for (study, wanted) in [
        (diagonal, &["holds", "undecided: orbit"][..]),
        (minute, &["undecided: search-incomplete"]),
        (beyond, &["holds", "undecided: search-incomplete", "undecided: orbit"]),
        (simplex, &["holds"]),
        (removable, &["holds"]),
    ] {
        assert_eq!(verdicts(study), wanted, "{study}");
    }
}

#[test]
fn a_claim_does_not_hold_for_want_of_answers_where_it_fails() {
    // False for a > 2, where the equilibria are beyond the range of floats: that is a third of the samples.
    let study = "[equations]\nx = 'x^p - a*x'\n[parameters]\na = { value = 1, range = [0.5, 4] }\n\
p = { value = 0.9999, range = [0.9999, 0.9999] }\n[claims]\nblind = { then = 'a < 2 or count(x > 0) == 0' }\n";
    let found = Project::with("s.toml", study).run(&["check", "s.toml", "--json"]).json();
    assert_eq!(found["claims"][0]["verdict"], "undecided", "{found:#}");
}

#[test]
fn the_reports_get_their_verdicts() {
    assert!(assert_as_expected(&[&shipped("reports"), "--seed", "1"]).len() >= 735);
}

#[test]
fn every_printed_replay_is_refuted_again() {
    let (project, mut replayed) = (Project::new(), 0);
    for name in THEOREMS {
        project.write("study.toml", std::fs::read(theorems(name)).unwrap());
        for line in project.run(&["check", "study.toml", "--no-proofs"]).exits(0).stdout.lines() {
            let Some((_, command)) = line.split_once("replay: nullcline ") else { continue };
            let words: Vec<&str> = command.split(' ').chain(["--json"]).collect();
            assert_eq!(project.run(&words).json()["claims"][0]["verdict"], "refuted", "{command}");
            replayed += 1;
        }
    }
    assert!(replayed >= 30, "{replayed}");
}

#[test]
fn a_counterexample_is_round_and_moves_one_parameter() {
    let found = &claims(&[&theorems("sir"), "--claim", "threshold-off-by-a-thousandth"])[0]["counterexample"];
    let value = |name: &str| found["parameters"][name].as_f64().unwrap();
    let r0 = value("beta") / (value("gamma") + value("mu"));
    assert!(1.0 < r0 && r0 < 1.001, "{found:#}");
    assert_eq!(found["direction"], "not-sufficient");
    assert_eq!(found["evidence"], "intervals");
    assert!(!found["changed"].as_array().unwrap().contains(&"N".into()), "{found:#}");
    assert!(["beta", "gamma", "mu"].iter().all(|name| value(name).to_string().len() <= 8), "{found:#}");

    let found = &claims(&[&theorems("brusselator"), "--claim", "stability-misprinted"])[0]["counterexample"];
    assert_eq!(found["changed"].as_array().unwrap().len(), 1, "{found:#}");
}

#[test]
fn a_wrong_verdict_is_explained_at_its_line() {
    let study = "[equations]\nx = \"r*x\"\n[parameters]\nr = 2\n[equilibria]\nO = { at = { x = \"0\" } }\n\
                 [claims.decay]\nthen = \"r > 0 and stable(O)\"\n";
    let run = Project::with("growth.toml", study).run(&["check", "growth.toml"]).exits(1);
    for expected in ["growth.toml:8:", "`stable(O)` is false", "O = (0) is unstable, with eigenvalues 2", "--here"] {
        assert!(run.stdout.contains(expected), "{expected}: {}", run.stdout);
    }
    assert!(!run.stdout.contains("`r > 0`"));
}

#[test]
fn results_do_not_depend_on_threads_or_on_the_other_claims() {
    let file = theorems("chemostat");
    let together = claims(&[&file, "--jobs", "1"]);
    assert_eq!(together, claims(&[&file, "--jobs", "5"]));
    for id in ["global", "two", "each-is-stable"] {
        assert_eq!(together.iter().find(|claim| claim["id"] == id), claims(&[&file, "--claim", id]).first());
    }
}

#[test]
fn samples_sets_how_many_are_drawn() {
    let drawn = |count: &str| claims(&[&theorems("sir"), "--claim", "r0", "--samples", count])[0]["samples"].as_u64();
    // The file's own values are tried too.
    assert_eq!([drawn("7"), drawn("3000")], [Some(8), Some(3001)]);
}

#[test]
fn a_split_that_breaks_the_sign_conditions_is_warned_of() {
    let study = std::fs::read_to_string(theorems("sir")).unwrap();
    let study = study[..study.find("[claims]").unwrap()].to_owned();
    let good = Project::with("sir.toml", &study).run(&["check", "sir.toml"]).exits(0);
    assert!(good.stdout.contains("F = ((0.5)), V = ((0.22)), R0 = 2.27273") && !good.stderr.contains("negative"));
    let bad = study.replace("new = { I = \"beta*S*I/N\" }", "new = { I = \"-gamma*I\" }");
    assert!(Project::with("sir.toml", bad).run(&["check", "sir.toml"]).stderr.contains("F has a negative entry"));
}

#[test]
fn a_misspelt_claim_or_state_is_an_error() {
    let (project, file) = (Project::new(), theorems("sir"));
    assert!(project.run(&["check", &file, "--claim", "treshold"]).exits(2).stderr.contains("threshold"));
    assert!(project.run(&["check", &file, "--state", "S=-1"]).exits(2).stderr.contains("outside the range"));
}

#[test]
fn a_share_of_a_growing_or_dying_population_is_not_judged_wrongly() {
    // The share of x falls to zero in both. In the first, both states outgrow every number.
    for (rates, wanted) in [
        (["0.009*x", "0.001*x + 0.03*y"], ["undecided: orbit", "refuted"]),
        (["-2*x", "-y"], ["undecided: orbit", "undecided: orbit"]),
        // With the total held up, the share has a limit that can be seen.
        (["-2*x", "1 - y"], ["holds", "refuted"]),
    ] {
        let claims = "[claims]\nright = { then = 'eventually(x/(x + y) == 0)' }\nwrong = { then = 'eventually(x/(x + y) > 0.5)' }";
        assert_eq!(
            verdicts(&format!("[equations]\nx = '{}'\ny = '{}'\n{claims}", rates[0], rates[1])),
            wanted,
            "{rates:?}"
        );
    }
}

/// Each claim is true or false by algebra, at the limits of the numerics.
#[test]
fn rounding_and_switches_give_no_wrong_verdict() {
    let cases = [
        // The origin is a saddle, and the prey's trough is e^-11000 deep.
        (
            "x = '3*x*(1 - x/100) - min(4*x, 0.2316)*y'\ny = 'y*(0.495*min(4*x, 0.2316) - 0.1145)'",
            "permanent()",
            "holds",
        ),
        // The drug is eliminated in finite time.
        ("A = '-2*A'\nC = '2*A - if(C > 0, 0.15, 0)'", "eventually(C == 0)", "holds"),
        // The harvest takes the stock to the threshold, and holds it there, so the claim is false.
        ("x = 'x*(1 - x/100) - if(x > 40, 0.8*x, 0)'", "invariant(x > 40)", "undecided: suspected"),
        // The state with no disease is stable, with a basin of I < 1e-39, so the claim is false.
        ("S = '100 - 0.001*S*I^1.05 - 0.01*S'\nI = '0.001*S*I^1.05 - 0.11*I'", "permanent()", "undecided: suspected"),
        // I - 60 keeps its sign, and alone feeds X.
        (
            "X = '-0.02*X + 1e-5*(I - 60)'\nI = '-0.3*(I - 60)'\n[states]\nX = { initial = 0, range = [-inf, inf] }",
            "invariant(X >= 0 and I >= 60)",
            "holds",
        ),
        // The rate is -r x (x/400)^4, so the claim is true.
        ("x = 'r*x*(1 - (x/400)^4) - h*x'\n[parameters]\nr = 0.5\nh = 0.5", "eventually(x == 0)", "undecided: orbit"),
    ];
    for (model, claim, wanted) in cases {
        let study = format!("[equations]\n{model}\n[claims]\nc = {{ then = '{claim}', scenario = 'default' }}");
        assert_eq!(verdicts(&study), [wanted], "{study}");
    }
}

/// The equilibrium (1, 5/3) repels, and the harvest above x = 3 stops every orbit there.
#[test]
fn a_cycle_that_slides_along_a_switch_counts() {
    let study = "[equations]\nx = 'x*(1 - x/6) - x*y/(1 + x) - if(x > 3, 0.8*x, 0)'\ny = 'y*(x/(1 + x) - 0.5)'\n\
                 [claims]\nc = { then = 'stable_cycle()', scenario = 'default' }";
    Project::with("m.toml", study).run(&["check", "m.toml"]).exits(0);
}

#[test]
fn an_undecided_claim_says_where() {
    // Above a = 1 the positive equilibrium is below the range of floats, and above a = 2 the claim asks for it.
    let study = "[equations]\nx = 'x^0.9999 - a*x'\n[parameters]\na = { value = 1, range = [0.999, 4] }\n\
        [claims]\nthere = { then = 'a < 2 or count(x > 0) == 1' }\n";
    let project = Project::with("s.toml", study);
    let found = project.run(&["check", "s.toml", "--json"]).json();
    assert!(found["claims"][0]["undecided_at"]["a"].as_f64().unwrap() >= 2.0, "{found:#}");
    assert!(project.run(&["check", "s.toml"]).exits(1).stdout.contains("may have missed some, as at a = "));
}

#[test]
fn a_drift_of_rounding_size_makes_no_line_of_equilibria_unstable() {
    let study = "[equations]\nx = 'a*x - d*x'\n[parameters]\na = 0.300000000000002\nd = 0.3\n\
        [equilibria]\nO = { at = { x = '0' } }\n[claims]\ngrows = { scenario = 'default', then = 'unstable(O)' }\n";
    assert_eq!(verdicts(study), ["holds", "refuted"]);
    let found = Project::with("s.toml", study).run(&["analyse", "s.toml", "--json"]).json();
    assert_eq!(found["equilibria"][0]["stability"], "neutral", "{found:#}");
}

#[test]
fn a_root_between_the_places_of_the_grid_is_found() {
    // The dip is 2e-4 wide, and its nearer side is at 0.61803 - 1e-4.
    let study = "[equations]\nx = '-x'\n[claims]\n\
        dip = { then = 'root(1 - 2/(1 + ((u - 0.61803)/1e-4)^2) + u^2/1e9, u, 0, 1) ~ 0.617930' }\n";
    assert_eq!(verdicts(study), ["holds"]);
}

#[test]
fn the_coefficients_of_castillo_chavez_and_song_are_given_and_printed() {
    // I' = (beta - 1 - r)I + (r*alpha - beta)I^2 + ..., so a = 2(r*alpha - beta) = 6 and b = 1 at beta = 2.
    let project = Project::with("t.toml", std::fs::read(theorems("treatment")).unwrap());
    let found = &project.run(&["check", "t.toml", "--claim", "direction", "--json"]).exits(0).json()["claims"][0];
    let swept = project.run(&["bifurcate", "t.toml", "--vary=beta", "--from=1.9", "--to=3", "--json"]).exits(0).json();
    for invasion in [&found["coefficients"][0]["invasion"], &swept["points"][0]["invasion"]] {
        let [a, b] = ["a", "b"].map(|name| invasion[name].as_f64().unwrap());
        assert!((a - 6.0).abs() < 1e-8 && (b - 1.0).abs() < 1e-8 && invasion["direction"] == "backward", "{invasion}");
    }
    project.run(&["build", "t.toml", "--latex"]).exits(0);
    let text = project.pdf_text("out/t/t.pdf");
    assert!(text.contains("backward bifurcation") && text.contains("Chavez and Song are"), "{text}");
}

#[test]
fn what_was_found_settles_what_it_can_though_the_search_is_open() {
    // The equilibria are 0, 1e-2000 and about 1. Only the middle one is out of reach.
    let study = "[equations]\nx = '(0.01*x^0.999 - x)*(1 - x)'\n[equilibria]\nE = { where = 'x > 0' }\n[claims]\n\
        some = { then = 'exists(E) and count(x > 0) >= 1' }\nnone = { then = 'count(x > 0) == 0' }\n\
        one = { then = 'count(x > 0) == 1' }\neach = { then = 'E.x > 0.5' }\nany = { then = 'E.x < 0.5' }\n";
    let open = "undecided: search-incomplete";
    assert_eq!(verdicts(study), ["holds", "refuted", open, open, "refuted"]);
}

#[test]
fn a_trough_too_deep_to_follow_is_no_extinction() {
    // The predator first grows by exp(1000), and takes the prey below any number. The prey still comes back.
    let study = "[equations]\nN = 'N*(1 - N/0.4) - 2*N*P'\nP = 'P*(Q - 0.5)'\nQ = '3*(N - Q)'\n[states]\nQ = 3000\n";
    let found = Project::with("s.toml", study).run(&["fate", "s.toml", "--json"]).json();
    assert_eq!(found["orbits"][0]["fate"], "unresolved", "{found:#}");
}

#[test]
fn a_focus_that_barely_repels_is_not_said_to_attract() {
    // The Hopf point is at g = A + 2*xs = 1.0480838, so the real parts are about 1e-9 and positive.
    let study = "[equations]\nx = 'x*(1 - x/g) - x*y/(A + x)'\ny = 'y*(1.59994*(x + 0.02756)/(A + x) - 0.064886)'\n\
        [parameters]\ng = 1.048084\nA = '1 + 0.7024*0.02756'\n[equilibria]\nE = { where = 'x*y > 0' }\n\
        [claims]\nall = { scenario = 'default', then = 'attracts(E)' }\n";
    assert_eq!(verdicts(study), ["undecided: orbit"]);
}

#[test]
fn a_state_that_decays_beside_one_that_escapes_is_not_said_to_grow() {
    // s' > 1, so s grows without bound, and p follows v/k down to zero.
    let study = "[equations]\ns = '2.1900122052197695 - v'\np = 'v - 4.70099665120151*p'\n[define]\n\
        v = '1.0544614129327965*s/(0.12443051579005651 + s + s^2/3.6131165251275537)'\n\
        [states]\ns = 207.1410858388804\np = 3.165924791622698\n";
    let found = Project::with("s.toml", study).run(&["fate", "s.toml", "--json"]).json();
    assert_eq!(found["orbits"][0]["growing"], serde_json::json!(["s"]), "{found:#}");
}

#[test]
fn the_rarer_of_two_vanishing_states_may_take_over() {
    // X/Y falls by some 1250 e-folds and then grows at the rate 0.1. The endemic state has X + Y = 0.2 and X = 0.8/19.
    let study = "[equations]\nX = 'X*(1.6 - 0.5*(X + Y)) - 1.9*X*Y/(X + Y)'\nY = '1.9*X*Y/(X + Y) - 0.4*Y'\n[states]\nY = 1000\n";
    let found = Project::with("s.toml", study).run(&["fate", "s.toml", "--json"]).json();
    assert!((found["orbits"][0]["state"]["X"].as_f64().unwrap() - 0.8 / 19.0).abs() < 1e-9, "{found:#}");
}
