//! Theorems from bare models, the chapter that they make, and repairs.

use serde_json::json;

use crate::document::assert_says;
use crate::support::{Project, shipped};

fn bare(name: &str) -> String {
    std::fs::read_to_string(shipped(&format!("tests/bare/{name}.toml"))).unwrap()
}

/// The derived study must pass its check together with these claims, which are the known results in its names.
fn assert_derives(model: &str, known: &[&str]) -> serde_json::Value {
    let project = Project::with("m.toml", model);
    let derived = project.run(&["derive", "m.toml", "--json"]).exits(0).json();
    let mut text = derived["text"].as_str().unwrap().to_owned();
    for (number, claim) in known.iter().enumerate() {
        // `ID: CONDITION` says that the derived claim of that id has an equivalent condition.
        text += &match claim.split_once(": ") {
            Some((id, condition)) => {
                let own = &derived["study"]["claims"][id];
                let own = own["iff"].as_str().or(own["given"].as_str()).unwrap_or_else(|| panic!("no {id} in\n{text}"));
                format!("\n[claims.known-{number}]\nthen = '{own}'\niff = '{condition}'\n")
            }
            None => format!("\n[claims.known-{number}]\nthen = '{claim}'\n"),
        };
    }
    project.write("derived.toml", text);
    project.run(&["check", "derived.toml"]).exits(0);
    derived
}

#[test]
fn epidemics_get_their_reproduction_numbers() {
    let seir = [
        "R0 == beta*sigma*(1 - p)*Lambda/(mu*(sigma + mu)*(gamma + mu + delta))",
        "P_star.I == mu*(R0 - 1)/beta",
        "P0-attracts: R0 < 1",
        "P_star-attracts: R0 > 1",
    ];
    assert_eq!(assert_derives(&bare("seir-vaccination"), &seir)["omitted"], json!([]));
    assert_derives(&bare("ross-macdonald"), &["R0^2 == m*a^2*b*c/(r*g)", "E_star-exists: m*a^2*b*c > r*g"]);
    assert_derives(
        &bare("two-strains"),
        &["R1 == beta1*Lambda/(mu*(gamma1 + mu))", "R0 == max(R1, R2)", "E1-stable: R1 > R2"],
    );
    assert_derives(&bare("logistic-cells"), &["R0 == k*N*E0.T/c", "s - d*E0.T + r*E0.T*(1 - E0.T/Tmax) == 0"]);
    assert_derives(&bare("immune-response"), &["E_star-exists: R0 > 1 + beta*k*b/(c*d*u)"]);
    assert_derives(&bare("closed-epidemic"), &["R0 == 1000*beta/(N*gamma)", "E0-unstable: R0 > 1"]);
}

#[test]
fn saturated_treatment_has_two_roots_and_a_backward_bifurcation() {
    let known = [
        "E0-backward: r*k*A > (d + g + r)^2",
        "beta_c == d*(d + g + r)/A",
        "E_plus.I*E_minus.I == (d*(d + g + r) - A*beta)/(beta*k*(d + g))",
    ];
    assert_derives(&bare("saturated-treatment"), &known);
}

#[test]
fn communities_get_their_thresholds_and_hopf_points() {
    let predator = ["K_H == (e + d*h)/(a*h*(e - d*h))", "E_star-exists: e*a*K/(1 + a*h*K) > d"];
    let derived = assert_derives(&bare("rosenzweig-macarthur"), &predator);
    assert_eq!(derived["study"]["claims"]["E_star-criticality"]["then"], "supercritical(E_star, K)");
    assert_eq!(derived["study"]["scenarios"].as_object().unwrap().len(), 3);
    assert_derives(&bare("competition"), &["E_star-stable: a*b < 1", "E_star-exists: (K - a*L)*(L - b*K) > 0"]);
    assert_derives(&bare("chemostat"), &["E0-stable: m*S0/(a + S0) < D"]);
    assert_derives(&bare("food-chain"), &["E_star-exists: b*K*(1 - a*f/(e*r)) > d"]);
    assert_derives(&bare("lorenz"), &["rho_H == sigma*(sigma + beta + 3)/(sigma - beta - 1)"]);
}

#[test]
fn a_cubic_gets_descartes_cases_and_what_has_no_formula_is_said() {
    let claims =
        assert_derives(&bare("tumour"), &["c0/c3 == eta*(sigma - alpha*delta)/(mu*alpha*beta)"])["study"]["claims"]
            .clone();
    assert!(claims["E_star-count-0"]["then"].as_str().unwrap().ends_with("== 0"), "{claims}");
    assert!(claims["E_star-count-1"]["then"].as_str().unwrap().ends_with("== 1"), "{claims}");
    let derived = assert_derives(&bare("media"), &["E_star-exists: beta*Lambda > mu*(gamma + mu)"]);
    assert_eq!(
        (&derived["omitted"][0]["kind"], &derived["omitted"][0]["names"]),
        (&json!("no-formula"), &json!(["E_star"]))
    );
}

/// Both strains invade each other at the file's values, and their coexistence is too slow to find in every sample.
#[test]
fn a_scenario_says_which_equilibria_were_not_looked_for() {
    let project = Project::with("m.toml", bare("coinfection"));
    let text = project.run(&["derive", "m.toml"]).exits(0).stdout;
    assert!(text.contains("# seen to be stable: P0; not looked for: P_star\n"), "{text}");
    assert!(text.contains("# seen to be stable: P_star\n") && !text.contains("stable: none\n"), "{text}");
}

#[test]
fn the_author_s_names_are_used_and_never_taken() {
    let model = "[equations]\n'é' = 'k1 - β*é*I - m*é'\nI = 'β*é*I - (m + R_0)*I'\n\
                 [parameters]\nk1 = 1\n'β' = 1\nm = 0.5\nR_0 = 0.5\n\
                 [define]\nexit = 'm + R_0'\nnumber = 'β*k1/(m*exit)'\n\
                 [equilibria]\nWell = { at = { 'é' = 'k1/m', I = '0' } }\n";
    let study = assert_derives(model, &[])["study"].clone();
    assert_eq!(study["claims"]["Well-stable"]["iff"], "number < 1");
    assert_eq!(study["equilibria"]["E_star"]["at"]["é"], "exit/β");
}

#[test]
fn a_share_is_supposed_to_be_one() {
    let model = bare("seir-vaccination").replace("{ value = 0.3, range = [0.01, 0.99] }", "0.3");
    let claims = assert_derives(&model, &[])["study"]["claims"].clone();
    assert!(
        claims.as_object().unwrap().values().all(|claim| claim["given"].as_str().unwrap().starts_with("p < 1")),
        "{claims}"
    );
}

#[test]
fn models_with_nothing_to_derive_still_give_a_study() {
    for equations in
        ["x = '1'", "x = '0'", "x = 'sin(t) - x'", "x = 'if(x > 1, -1, 1)'", "x = '1/x'", "x = 'y'\ny = '-x'"]
    {
        assert_derives(&format!("[equations]\n{equations}"), &[]);
    }
    let run = Project::new().run(&["derive", "absent.toml"]).exits(2);
    assert!(run.stderr.contains("no such file"), "{}", run.stderr);
}

#[test]
fn a_bare_model_gives_a_chapter_that_follows_its_values() {
    let project = Project::with("m.toml", bare("seir-vaccination"));
    project.run(&["build", "m.toml", "--latex"]).exits(0);
    let phrases = [
        "Positivity and bounds",
        "At the disease-free equilibrium P0, the compartments E and I are empty.",
        "New infections arise at the rate βSI.",
        "R0 = 2.448",
        "P0 is locally asymptotically stable if and only if R0 < 1.",
        "Consider the function",
        "undergoes a forward bifurcation",
        "Of the four predictions in the table below, the numerics contradict none.",
        "At the reference values the stable equilibrium is P∗. Every derived statement is proved.",
    ];
    assert_says(&project.pdf_text("out/m/m.pdf"), &phrases);
    for figure in ["series", "phase", "series-A", "bifurcation"] {
        assert!(!project.read(&format!("out/m/data/m-{figure}.csv")).is_empty());
    }

    let derives = |project: &Project| {
        let tasks = project.run(&["build", "m.toml", "--json"]).exits(0).json()["reports"][0]["tasks"].clone();
        tasks.as_array().unwrap().iter().any(|task| task["kind"] == "derivation")
    };
    project.write("m.toml", format!("title = 'Vaccination'\n{}", bare("seir-vaccination")));
    assert!(!derives(&project));
    project.write("m.toml", bare("seir-vaccination").replace("beta = 0.001", "beta = 0.0002"));
    assert!(derives(&project));
    assert_says(&project.pdf_text("out/m/m.pdf"), &["R0 = 0.4895", "the stable equilibrium is P0."]);
}

#[test]
fn the_chapter_is_in_french_too_and_may_be_declined() {
    let project = Project::with("r/m.toml", bare("rosenzweig-macarthur"));
    project.write("r/report.toml", "lang = 'fr'");
    project.run(&["build", "r"]).exits(0);
    assert_says(
        &project.pdf_text("out/r/r.pdf"),
        &["L’origine, E0, est toujours un équilibre.", "par une bifurcation de Hopf", "cycle limite"],
    );
    project.write("r/m.toml", format!("derive = false\n{}", bare("rosenzweig-macarthur")));
    assert_eq!(project.run(&["build", "r", "--json"]).exits(0).json()["claims"], json!([]));
}

#[test]
fn an_author_s_template_and_claims_can_join_the_derived_ones() {
    let project =
        Project::with("r/m.toml", format!("derive = true\nclaims.positivity = 'D > 0'\n{}", bare("chemostat")));
    let claims = project.run(&["check", "r/m.toml", "--json"]).exits(0).json()["claims"].clone();
    let ids: Vec<&str> = claims.as_array().unwrap().iter().map(|claim| claim["id"].as_str().unwrap()).collect();
    assert!(["positivity", "positivity-derived", "E0-stable"].iter().all(|id| ids.contains(id)), "{ids:?}");
    project.write("r/report.toml", "chapters = [{ template = 'c.typ', study = 'm' }, { study = 'm' }]");
    project
        .write("r/c.typ", "= Mine\nThere are <<= derived().equilibria | length =>>. <<= statement('E0-attracts') =>>");
    project.run(&["build", "r"]).exits(0);
    assert_says(
        &project.pdf_text("out/r/r.pdf"),
        &["There are 2.", "E0 attracts every interior orbit", "Further statements"],
    );
}

#[test]
fn a_repair_is_shown_as_computed_unless_the_author_has_one() {
    let study = "equations.x = '(a - b)*x'\nparameters = { a = 1, b = 2 }\nequilibria.O.at.x = '0'\n\
                 claims.decay = { iff = 'a > b', then = 'stable(O)', expect = 'refuted' }\n";
    let project = Project::with("r/m.toml", study);
    let claim =
        |flags: &[&str]| project.run(&[&["check", "r/m.toml", "--json"], flags].concat()).json()["claims"][1].clone();
    assert_eq!(
        (&claim(&[])["suggestion"], &claim(&[])["repair"]["kind"]),
        (&json!({ "iff": "a < b" }), &json!("misprint"))
    );
    assert!(claim(&["--no-repairs"])["suggestion"].is_null());

    project.write("r/report.toml", "chapters = [{ template = 'c.typ', study = 'm' }]");
    project.write("r/c.typ", "= Mine\n<<= theorem('decay') =>>\nSo: (<<= suggestion('decay') =>>)");
    project.run(&["build", "r", "--latex"]).exits(0);
    let sentence = "O is locally asymptotically stable if and only if a < b.";
    assert_says(
        &project.pdf_text("out/r/r.pdf"),
        &[&format!("Computed repair (one slip mended). {sentence} Proved."), &format!("So: ({sentence})")],
    );
    assert!(String::from_utf8(project.read("out/r/latex/m-theorem-decay.tex")).unwrap().contains("Computed repair"));

    project.write("r/m.toml", format!("{study}claims.decay-corrected = {{ iff = 'b > a', then = 'stable(O)' }}"));
    project.run(&["build", "r"]).exits(0);
    assert!(!project.pdf_text("out/r/r.pdf").contains("Computed"));
    assert!(!project.run(&["check", "r/m.toml"]).stdout.contains("help:"));
    assert_eq!(claim(&[])["suggestion"], json!({ "iff": "a < b" }));
}
