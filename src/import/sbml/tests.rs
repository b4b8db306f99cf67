use std::f64::consts::{E, PI};

use crate::import::tests::{Imported, import, refuses};

/// MathML from prefix notation: `(plus x 1)`. `$f` is a function, `@time` a csymbol and `#pi` an empty element.
fn math(formula: &str) -> String {
    const CONTAINERS: [&str; 7] = ["piecewise", "piece", "otherwise", "degree", "logbase", "lambda", "bvar"];
    let spaced = formula.replace(')', " )");
    let mut open = Vec::new();
    let atom = |word: &str| match word.split_at(1) {
        ("@", name) => format!("<csymbol definitionURL='http://www.sbml.org/sbml/symbols/{name}'>s</csymbol>"),
        ("#", name) => format!("<{name}/>"),
        ("<", _) => word.replace('~', " "),
        _ if word.parse::<f64>().is_ok() => format!("<cn> {word} </cn>"),
        _ => format!("<ci> {} </ci>", word.trim_start_matches('$')),
    };
    let words = spaced.split_whitespace().map(|word| match word.strip_prefix('(') {
        Some(head) if CONTAINERS.contains(&head) => {
            open.push(head);
            format!("<{head}>")
        }
        Some(head) => {
            open.push("apply");
            format!("<apply>{}", if head.starts_with(['$', '@']) { atom(head) } else { format!("<{head}/>") })
        }
        None if word == ")" => format!("</{}>", open.pop().unwrap()),
        None => atom(word),
    });
    format!("<math xmlns='http://www.w3.org/1998/Math/MathML'>{}</math>", words.collect::<String>())
}

/// A document from its elements, each of which goes in its list on a line of its own.
fn document(elements: &[String]) -> String {
    let lists: [(&str, &[&str]); 9] = [
        ("FunctionDefinitions", &["<functionDefinition"]),
        ("Compartments", &["<compartment"]),
        ("Species", &["<species"]),
        ("Parameters", &["<parameter"]),
        ("InitialAssignments", &["<initialAssignment"]),
        ("Rules", &["<rateRule", "<assignmentRule", "<algebraicRule"]),
        ("Constraints", &["<constraint"]),
        ("Reactions", &["<reaction"]),
        ("Events", &["<event"]),
    ];
    let list = |(name, tags): (&str, &[&str])| {
        let members = elements.iter().filter(|element| tags.iter().any(|tag| element.starts_with(tag)));
        format!("<listOf{name}>\n{}</listOf{name}>", members.map(|member| member.clone() + "\n").collect::<String>())
    };
    let sbml = "<sbml xmlns='http://www.sbml.org/sbml/level3/version2/core' level='3' version='2'>";
    format!("{sbml}\n<model id='m'>{}</model></sbml>", lists.map(list).concat())
}

fn model(elements: &[String]) -> Imported {
    import(&document(elements))
}

fn cell(size: f64) -> String {
    format!("<compartment id='cell' size='{size}'/>")
}

fn species(id: &str, attributes: &str) -> String {
    format!("<species id='{id}' compartment='cell' {attributes}/>")
}

fn parameter(id: &str, value: f64) -> String {
    format!("<parameter id='{id}' value='{value}'/>")
}

fn assign(id: &str, formula: &str) -> String {
    format!("<assignmentRule variable='{id}'>{}</assignmentRule>", math(formula))
}

fn rate(id: &str, formula: &str) -> String {
    format!("<rateRule variable='{id}'>{}</rateRule>", math(formula))
}

fn initially(id: &str, formula: &str) -> String {
    format!("<initialAssignment symbol='{id}'>{}</initialAssignment>", math(formula))
}

fn function(id: &str, formula: &str) -> String {
    format!("<functionDefinition id='{id}'>{}</functionDefinition>", math(formula))
}

/// Each participant is a species, then any further attributes of its reference.
fn reaction(id: &str, reactants: &[&str], products: &[&str], law: &str) -> String {
    let side = |name: &str, references: &[&str]| {
        let references = references.iter().map(|text| {
            let (species, rest) = text.split_once(' ').unwrap_or((text, ""));
            format!("<speciesReference species='{species}' {rest}/>")
        });
        format!("<listOf{name}>{}</listOf{name}>", references.collect::<String>())
    };
    let sides = side("Reactants", reactants) + &side("Products", products);
    format!("<reaction id='{id}'>{sides}<kineticLaw>{}</kineticLaw></reaction>", math(law))
}

fn with_local(reaction: String, id: &str, value: f64) -> String {
    let list = format!("<listOfLocalParameters><localParameter id='{id}' value='{value}'/></listOfLocalParameters>");
    reaction.replace("</kineticLaw>", &(list + "</kineticLaw>"))
}

pub fn everything() -> String {
    document(&[
        function("f", "(lambda (bvar a) (bvar b) (piecewise (piece a (lt a b)) (otherwise (root (degree 3) b))))"),
        cell(2.0),
        species("A", "initialAmount='6' name='a \"sugar\"&#10;[claims]'"),
        species("B", "initialConcentration='1' conversionFactor='k'"),
        parameter("k", 0.5),
        parameter("p", 0.0),
        parameter("q", 0.0),
        initially("p", "(times 4 k)"),
        assign("q", "(plus @time (@rateOf B))"),
        rate("cell", "1"),
        format!("<constraint>{}</constraint>", math("(gt A 0)")),
        with_local(reaction("v", &["A id='n' stoichiometry='2'"], &["B"], "(times k ($f A p))"), "k", 3.0),
    ])
}

#[test]
fn a_document_with_everything() {
    let all = import(&everything());
    let v = 3.0 * libm::cbrt(2.0);
    all.has(&[("A", 3.0), ("v", v), ("A_amount'", -2.0 * v), ("q", (0.5 * v - 1.0) / 2.0), ("n", 2.0), ("k_v", 3.0)]);
    assert_eq!(all.study.definitions["p"].text, "4*k");
    assert_eq!(all.study.definitions["constraint"].text, "A > 0");
    assert!(all.study.claims.is_empty());
}

#[test]
fn a_species_is_a_concentration_unless_it_has_only_substance_units() {
    let model = model(&[
        cell(2.0),
        species("A", "initialAmount='6' name='sugar'"),
        species("B", "initialConcentration='4' hasOnlySubstanceUnits='true'"),
        species("E", "initialAmount='1'"),
        species("X", "initialAmount='5' boundaryCondition='true'"),
        reaction("v", &["A stoichiometry='2'", "X", "E"], &["B", "E", "B"], "(times A (times E X))"),
    ]);
    model.has(&[("A", 3.0), ("B", 8.0), ("X", 2.5), ("A'", -3.75), ("B'", 7.5)]);
    assert!(model.study.states.keys().eq(["A", "B"]));
    assert_eq!(model.study.states["A"].description.about.as_deref(), Some("sugar"));
    assert_eq!(model.study.states["A"].rate.text, "-2*v/cell");
    assert_eq!(model.study.definitions["v"].text, "A*E*X");
    assert_eq!(model.study.parameters["cell"].range(), [2.0, 2.0]);
}

#[test]
fn a_growing_compartment_dilutes_all_but_the_species_that_a_rule_sets() {
    let model = model(&[
        cell(9.0),
        assign("cell", "(plus 2 @time)"),
        species("A", "initialConcentration='3' boundaryCondition='true'"),
        species("B", "initialAmount='1' constant='true'"),
        species("C", "initialAmount='8'"),
        initially("B", "5"),
        rate("C", "7"),
    ]);
    assert_eq!(["A", "B", "C", "C'"].map(|formula| model.at(2.0, formula)), [1.5, 2.5, 4.0, 7.0]);
}

#[test]
fn the_species_conversion_factor_overrides_the_models() {
    let text = document(&[
        cell(1.0),
        species("A", "initialAmount='1'"),
        species("B", "initialAmount='1' conversionFactor='own'"),
        parameter("own", 3.0),
        parameter("all", 5.0),
        reaction("v", &["A"], &["B"], "2"),
    ]);
    import(&text.replace("<model ", "<model conversionFactor='all' ")).has(&[("A'", -10.0), ("B'", 6.0), ("v", 2.0)]);
}

#[test]
fn a_stoichiometry_may_be_assigned_or_have_a_rate() {
    let level_2 =
        format!("species='D'><stoichiometryMath>{}</stoichiometryMath></speciesReference>", math("(plus A 6)"));
    let mut elements = ["A", "B", "C", "D"].map(|id| species(id, "initialAmount='1'")).to_vec();
    elements.extend([cell(1.0), initially("a", "3"), assign("b", "(plus 4 @time)"), rate("c", "1")]);
    let v = reaction("v", &["A id='a' stoichiometry='9'"], &["B id='b'", "C id='c' stoichiometry='5'", "D"], "2");
    elements.push(v.replace("species='D' />", &level_2));
    model(&elements).has(&[("A'", -6.0), ("B'", 8.0), ("C'", 10.0), ("D'", 14.0), ("c'", 1.0)]);
}

#[test]
fn an_initial_assignment_from_a_state_is_frozen_and_may_come_in_any_order() {
    let mut elements = ["x", "y", "p"].map(|id| format!("<parameter id='{id}'/>")).to_vec();
    elements.extend([initially("p", "(plus y 1)"), assign("y", "(times 2 x)"), initially("x", "4"), rate("x", "p")]);
    elements.push("<parameter id='unused'/>".to_owned());
    assert_eq!(model(&elements).study.values(None), [9.0]);
}

#[test]
fn a_state_has_the_whole_line_only_if_it_can_be_negative() {
    let mut elements = ["fed", "decays", "drained"].map(|id| species(id, "initialAmount='1'")).to_vec();
    elements.extend([cell(1.0), species("low", "initialAmount='-1'"), parameter("V", 1.0), rate("V", "1")]);
    elements.push(reaction("a", &["decays"], &["low"], "decays"));
    elements.extend([reaction("b", &["drained"], &[], "1"), reaction("c", &[], &["fed"], "drained")]);
    let study = model(&elements).study;
    let bounded = study.states.iter().filter(|(_, state)| state.range()[0] == 0.0);
    assert!(bounded.map(|(name, _)| name).eq(["decays"]));
}

#[test]
fn t_and_pi_keep_the_models_meaning() {
    let mut elements = ["t", "pi", "time", "or", "x"].map(|id| parameter(id, 2.0)).to_vec();
    elements.push(rate("x", "(plus (times t pi time or) #pi @time)"));
    model(&elements).has(&[("x'", 16.0 + PI), ("t", 2.0), ("or_", 2.0), ("time_2", 0.0), ("time_2'", 1.0)]);
}

#[test]
fn every_operator_has_its_mathml_meaning() {
    let value = |formula: &str| model(&[parameter("y", 0.0), assign("y", formula)]);
    for (formula, want) in [
        ("(plus (plus) (times) (minus 5 (minus 2)))", 8.0),
        ("(minus 1 (plus 2 3))", -4.0),
        ("(divide 8 (times 2 2))", 2.0),
        ("(power -2 2)", 4.0),
        ("(power (power 2 3) 2)", 64.0),
        ("(power #exponentiale 2)", E * E),
        ("(plus (root 9) (root (degree 3) -8) (root (degree 4) 16))", 3.0),
        ("(plus (log 100) (log (logbase 2) 8) (ln #exponentiale))", 6.0),
        ("(plus (floor -1.5) (ceiling 3.5) (abs -1))", 3.0),
        ("(quotient -7 2)", -3.0),
        ("(rem -7 2)", -1.0),
        ("(rem 7 -2)", 1.0),
        ("(plus (max 1 3 2) (min 5))", 8.0),
        ("(plus (factorial 0) (factorial 5))", 121.0),
        ("(plus (lt 1 2 3) (lt 1 3 2) (eq 1 1 1) (neq 1 2) (geq 2 2 1) (gt 1 1) (leq 1 1))", 5.0),
        ("(plus (and) (or) (xor) (xor #true 5 #true) (xor #true #true) (not 0) (and 1 #false))", 3.0),
        ("(plus (implies #false #false) (implies #true #false) (eq #true (lt 1 2)))", 2.0),
        ("(piecewise (piece 1 #false) (piece 2 #true) (piece 3 #true))", 2.0),
        ("(times (sec 1) (cos 1) (csc 1) (sin 1) (cot 1) (tan 1))", 1.0),
        ("(times (sech 1) (cosh 1) (csch 1) (sinh 1) (coth 1) (tanh 1))", 1.0),
        ("(plus (arcsec (sec 1)) (arccsc (csc 1)) (arccot (cot -1)) (arcsech (sech 1)))", 2.0),
        ("(plus (arccsch (csch 1)) (arccoth (coth 1)) (arcsinh (sinh 1)) (arctan (tan 1)))", 4.0),
        ("@avogadro", 6.022_141_79e23),
        ("(plus <cn~type='rational'>1<sep/>4</cn> <cn~type='e-notation'>1.5<sep/>-1</cn>)", 0.4),
        ("<semantics><cn>7</cn><annotation>seven</annotation></semantics>", 7.0),
    ] {
        value(formula).has(&[("y", want)]);
    }
    assert!(value("(piecewise (piece 1 (gt @time 1)))").at(0.0, "y").is_nan());
}

#[test]
fn the_factorial_of_a_formula_is_exact_when_small_and_good_to_eleven_digits_beyond() {
    let model = model(&[parameter("x", 0.0), rate("x", "(factorial @time)")]);
    let mut exact = 1.0;
    for n in 0..=170 {
        exact *= f64::from(n.max(1));
        let error = (model.at(n.into(), "x'") / exact - 1.0).abs();
        assert!(error <= if n <= 14 { 0.0 } else { 1e-11 }, "{n}! is off by {error}");
    }
}

#[test]
fn a_species_in_a_thousand_reactions_is_no_deep_formula() {
    let mut elements = vec![cell(1.0), species("A", "initialAmount='1'")];
    elements.extend((0..1000).map(|index| reaction(&format!("v{index}"), &["A"], &[], "A")));
    model(&elements).has(&[("A'", -1000.0)]);
}

#[test]
fn what_cannot_be_represented_is_refused_by_name() {
    let base = [cell(1.0), species("A", "initialAmount='1'"), parameter("x", 1.0), "<parameter id='k'/>".to_owned()];
    let noise =
        "<math><apply><csymbol definitionURL='http://www.sbml.org/sbml/symbols/distrib/normal'/></apply></math>";
    for (element, words, near) in [
        ("<event id='dose'/>".to_owned(), "event `dose`", "<event"),
        (format!("<algebraicRule>{}</algebraicRule>", math("x")), "algebraic rule", "<algebraicRule"),
        ("<reaction id='v' fast='true'/>".to_owned(), "fast reaction `v`", "<reaction"),
        ("<reaction id='v'/>".to_owned(), "no kinetic law", "<reaction"),
        (rate("x", "(@delay x 1)"), "delay", "<rateRule"),
        (format!("<rateRule variable='x'>{noise}</rateRule>"), "noise", "<rateRule"),
        (rate("x", "#infinity"), "infinity", "<rateRule"),
        (rate("x", "(curl x)"), "no operator `curl`", "<rateRule"),
        (rate("x", "z"), "does not declare `z`", "<rateRule"),
        (rate("x", "k"), "no finite value", "id='k'"),
        (rate("k", "1"), "no finite initial value", "id='k'"),
        (assign("x", "(plus x 1)"), "depends on itself", "id='x'"),
        (parameter("A", 1.0), "declared twice", "id='A'"),
    ] {
        refuses(&document(&[&base[..], &[element]].concat()), words, near);
    }
}

#[test]
fn an_annotation_overrides_a_functions_stand_in_body() {
    let with = |annotation: &str| {
        let f = function("f", "(lambda (bvar a) 0)")
            .replace("<math", &format!("<annotation>{annotation}</annotation><math"));
        document(&[f, parameter("x", 1.0), parameter("y", 0.0), rate("x", "3"), assign("y", "($f x)")])
    };
    import(&with("<symbols definition='http://en.wikipedia.org/wiki/Derivative'/>")).has(&[("y", 3.0)]);
    refuses(&with("<distribution definition='Poisson'/>"), "noise", "assignmentRule");
}

#[test]
fn a_required_package_is_refused_where_it_is_used() {
    let comp = "<sbml xmlns:c='http://www.sbml.org/sbml/level3/version1/comp/version1' c:required='true' ";
    let text = document(&[parameter("x", 1.0), rate("x", "2")]).replace("<sbml ", comp);
    import(&text).has(&[("x'", 2.0)]);
    refuses(&text.replace("</model>", "\n<c:listOfSubmodels/></model>"), "package `comp`", "Submodels");
}

#[test]
fn other_documents_are_refused() {
    refuses("<html/>", "not SBML", "html");
    refuses("<sbml level='1'/>", "level 1", "sbml");
    refuses("<sbml>\n<model></sbml>", "not well-formed", "<model>");
    refuses("<!DOCTYPE a [<!ENTITY b 'c'><!ENTITY d '&b;&b;'>]>\n<sbml>&d;</sbml>", "DOCTYPE", "DOCTYPE");
}

#[test]
fn a_small_document_cannot_expand_without_bound() {
    let with_rate = |formula: &str, mut elements: Vec<String>| {
        elements.extend([parameter("x", 1.0), rate("x", formula)]);
        document(&elements)
    };
    let mut doubling = vec![function("f0", "(lambda (bvar u) (times u u))")];
    doubling.extend(
        (0..40).map(|n| function(&format!("f{}", n + 1), &format!("(lambda (bvar u) (plus ($f{n} u) ($f{n} u)))"))),
    );
    refuses(&with_rate("($f40 x)", doubling), "written out", "functionDefinition");
    refuses(&with_rate("($f)", vec![function("f", "(lambda ($f))")]), "calls itself", "functionDefinition");
    let deep = "(minus ".repeat(50_000) + "x" + &")".repeat(50_000);
    refuses(&with_rate(&deep, Vec::new()), "nests", "rateRule");
}
