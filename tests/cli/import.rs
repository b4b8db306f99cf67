//! `import`, and the other commands on SBML and XPPAUT files.

use crate::support::{Project, Run};

/// A decays at rate k in a compartment whose size is 1 + t, so its concentration is 2 exp(−kt)/(1 + t).
const DILUTION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<sbml xmlns="http://www.sbml.org/sbml/level2/version4" level="2" version="4">
  <model name="Décroissance">
    <listOfCompartments><compartment id="cell" size="1" constant="false"/></listOfCompartments>
    <listOfSpecies><species id="A" compartment="cell" initialConcentration="2"/></listOfSpecies>
    <listOfRules>
      <rateRule variable="cell"><math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math></rateRule>
    </listOfRules>
    <listOfReactions>
      <reaction id="decay">
        <listOfReactants><speciesReference species="A"/></listOfReactants>
        <kineticLaw>
          <math xmlns="http://www.w3.org/1998/Math/MathML"><apply><times/><ci>cell</ci><ci>k</ci><ci>A</ci></apply></math>
          <listOfParameters><parameter id="k" value="0.5"/></listOfParameters>
        </kineticLaw>
      </reaction>
    </listOfReactions>
  </model>
</sbml>"#;

const SPRING: &str = "# A spring\r\npar W=2\r\ndx/dt=v\r\nv'=-w^2*X\r\ninit x=1\r\ndone\r\n";

#[track_caller]
fn ends_at(run: Run, expected: f64) {
    let run = run.exits(0);
    let last: f64 = run.stdout.trim_end().rsplit(',').next().unwrap().parse().unwrap();
    assert!((last - expected).abs() < 1e-7, "{last} is not {expected}");
}

fn simulate(project: &Project, file: &str, column: &str, more: &[&str]) -> Run {
    project.run(&[&["simulate", file, "--until", "2", "--points", "2", "--columns", column], more].concat())
}

#[test]
fn an_imported_study_has_the_closed_form_solution() {
    let project = Project::with("dilution.xml", DILUTION);
    let study = project.run(&["import", "dilution.xml"]).exits(0).stdout;
    assert!(study.contains("title = \"Décroissance\"") && study.contains("decay = \"cell*k*A\""), "{study}");
    project.write("dilution.toml", study);
    ends_at(simulate(&project, "dilution.toml", "A", &[]), 2.0 * libm::exp(-1.0) / 3.0);
}

#[test]
fn commands_and_model_take_the_source_directly() {
    let project = Project::with("a spring.ode", SPRING);
    ends_at(simulate(&project, "a spring.ode", "x", &["--set", "W=1"]), libm::cos(2.0));
    project.write("stiffer.toml", "model = \"a spring.ode\"\n[parameters]\nW = 3\n");
    ends_at(simulate(&project, "stiffer.toml", "x", &[]), libm::cos(6.0));
}

#[test]
fn a_refusal_names_each_feature_and_its_line_and_prints_no_study() {
    let project = Project::with("noisy.ode", "x'=w\nwiener w\nglobal 1 x-1 {x=0}\n");
    let run = project.run(&["import", "noisy.ode"]).exits(2);
    assert_eq!(run.stdout, "");
    for words in ["noise", "noisy.ode:2", "event", "noisy.ode:3"] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}
