use super::deriver::Deriver;
use super::outline::Symptom;
use super::symbols::Meaning;
use super::{Block, derive};
use crate::algebra::exact::Fraction;
use crate::evaluate::{Answer, CompiledStudy};
use crate::expr::parse::parse;
use crate::random::Random;
use crate::study::from_text;

fn compiled(text: &str) -> CompiledStudy {
    CompiledStudy::new(&from_text(text).unwrap()).unwrap()
}

const NAMED: &str = r#"
equations = { x = "A - b*x*y - (m + g)*x", y = "(1 - p)*b*x*y - (m + s + g)*y" }
parameters = { A = 10, b = 0.1, m = 0.1, g = 0.2, s = 0.3, p = 0.4 }
define = { ratio = "A*b/(m + g)", both = "s + p" }
"#;

#[test]
fn what_is_written_reads_back_as_the_same_fraction() {
    let (compiled, random) = (compiled(NAMED), &mut Random::new(3, "writing"));
    let mut deriver = Deriver::new(&compiled);
    let parts =
        ["A", "b", "m", "g", "s", "x", "y", "2", "(m + g)", "(1 - p)", "(m + s + g)", "ratio", "both", "(b - s)"];
    for _ in 0..150 {
        let mut product = |most| (0..=random.below(most)).map(|_| *random.pick(&parts)).collect::<Vec<_>>().join("*");
        let typed = format!("({} - {} + {})/({})", product(4), product(3), product(3), product(2));
        let read = |it: &mut Deriver, text: &str| it.writer.symbols.of_expr(&parse(text).unwrap(), &[]);
        let difference = deriver.attempt(|it| {
            let value = read(it, &typed)?;
            let written = it.writer.write(&value)?.text();
            read(it, &written)?.minus(&value)
        });
        assert_eq!(difference, Ok(Fraction::default()), "{typed}");
    }
}

#[test]
fn an_inequality_is_true_just_where_its_polynomial_is_positive() {
    let (compiled, random) = (compiled(NAMED), &mut Random::new(4, "inequalities"));
    let mut deriver = Deriver::new(&compiled);
    let all = deriver.equilibria();
    deriver.reproduction(&all).unwrap();
    let number = deriver.draft.definitions["R0"].value.clone();
    let study = self::compiled(&NAMED.replace("define = {", &format!("define = {{ R0 = \"{number}\",")));
    for typed in
        ["A*b*(1 - p) - (m + g)*(m + s + g)", "A*b*(1 - p)*s - (m + g)*(m + s + g)*(s + g)", "m + g - A*b", "1 - s*A"]
    {
        let value = deriver.writer.symbols.of_expr(&parse(typed).unwrap(), &[]).unwrap();
        let inequality = deriver.writer.inequality(&value.numerator().expand().unwrap()).unwrap().text();
        let questions = [&inequality, &format!("{typed} > 0")].map(|it| study.question(&parse(it).unwrap()).unwrap());
        for _ in 0..100 {
            let values: Vec<f64> =
                (0..6).map(|index| random.log_between(0.01, if index == 5 { 0.99 } else { 10.0 })).collect();
            let [own, plain] = [0, 1].map(|it| study.answer(&questions[it], &values, &[1.0; 2]).as_truth().unwrap());
            assert_eq!(own, plain, "{inequality} for {typed}");
        }
    }
    assert!(
        matches!(deriver.symbols().meaning(deriver.writer.abbreviations.last().unwrap().variable), Meaning::Named(name, _) if name == "R0")
    );
}

/// The chapter prints these, and no claim states them. The evaluator has its own Jacobian and determinant.
#[test]
fn the_printed_matrices_blocks_and_lyapunov_functions_have_the_right_values() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bare");
    let (random, mut compared, mut tidied) = (&mut Random::new(5, "blocks"), 0, 0);
    for name in ["seir-vaccination", "immune-response", "food-chain", "saturated-treatment", "rosenzweig-macarthur"] {
        let bare = compiled(&std::fs::read_to_string(folder.join(format!("{name}.toml"))).unwrap());
        let derivation = derive(&bare, 0).unwrap();
        let whole = CompiledStudy::new(&derivation.added_to(&bare.study).unwrap()).unwrap();
        let states: Vec<&String> = bare.study.states.keys().collect();
        let typical: Vec<f64> = states.iter().map(|_| random.between(0.5, 2.0)).collect();
        for [old, new] in derivation.outline.theorems.iter().flat_map(|it| &it.tidied) {
            // A formula about an equilibrium that is absent here has no value, or one of no interest.
            let number = |text: &str| {
                whole
                    .answer(&whole.question(&parse(text).unwrap()).unwrap(), &bare.study.values(None), &typical)
                    .as_number()
            };
            if let Some((old, new)) = number(old).zip(number(new)) {
                assert!((old - new).abs() <= 1e-9 * old.abs(), "{name}: {old} and {new}");
                tidied += 1;
            }
        }
        for described in &derivation.outline.equilibria {
            let at = &described.name;
            let value = |block: &Block| match block {
                Block::Eigenvalue(value) => [value.clone(), value.clone()],
                Block::Pair { trace, determinant } => [trace.clone(), determinant.clone()],
                Block::Larger { polynomial, .. } => {
                    let terms: Vec<&str> = polynomial.split(" + ").collect();
                    let sign = if terms.len().is_multiple_of(2) { "-" } else { "" };
                    [format!("-{}", terms[1].split('*').next().unwrap()), format!("{sign}{}", terms[terms.len() - 1])]
                }
                Block::Unstable(Symptom::PositiveEigenvalue, _) => Default::default(),
                other => panic!("{other:?} in {name}"),
            };
            let [traces, determinants] = [0, 1]
                .map(|it| described.blocks.iter().map(|block| format!("({})", value(block)[it])).collect::<Vec<_>>());
            let mut pairs =
                vec![[traces.join(" + "), format!("trace({at})")], [determinants.join("*"), format!("det({at})")]];
            if let [Block::Unstable(Symptom::PositiveEigenvalue, value)] = &described.blocks[..] {
                pairs = vec![[format!("if(eigenvalue({at}, {value}), 1, 0)"), "1".into()]];
            }
            for (index, entry) in described.jacobian.iter().enumerate() {
                pairs.push([
                    entry.clone(),
                    format!("at({at}, diff({}', {}))", states[index / states.len()], states[index % states.len()]),
                ]);
            }
            for _ in 0..10 {
                let values: Vec<f64> =
                    bare.study.values(None).iter().map(|it| it * random.log_between(0.5, 2.0)).collect();
                let answer = |text: &str| {
                    whole.answer(&whole.question(&parse(text).unwrap()).unwrap(), &values, &vec![1.0; states.len()])
                };
                for pair in pairs.iter().filter(|_| answer(&format!("exists({at})")).as_truth() == Some(true)) {
                    let [Answer::Number(own), Answer::Number(other)] = pair.each_ref().map(|it| answer(it)) else {
                        panic!("{pair:?}")
                    };
                    assert!((own - other).abs() <= 1e-8 * own.abs() + 1e-13, "{name}: {pair:?}: {own} and {other}");
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 1000 && tidied >= 12, "{compared}, {tidied}");
}

/// A logistic prey with random whole coefficients: the predator persists just if `c*K > d`.
#[test]
fn random_predators_get_their_threshold() {
    let random = &mut Random::new(6, "predators");
    for _ in 0..4 {
        let [u, v, w] = [(); 3].map(|()| 2 + random.below(5));
        let text = format!(
            "equations = {{ x = '{u}*x*(1 - x/K) - x*y', y = 'y*({v}*c*x - {w}*d)' }}\nparameters = {{ K = 2, c = 1, d = 1 }}"
        );
        let bare = compiled(&text);
        let whole = derive(&bare, 0).unwrap().added_to(&bare.study).unwrap();
        let condition = whole.claims["E_star-exists"].iff.as_ref().unwrap().text.clone();
        let check = compiled(&format!("{text}\nclaims.same = {{ then = '{condition}', iff = '{v}*c*K > {w}*d' }}"));
        assert!(crate::claims::prove_alone(&check, "same").is_ok(), "{condition}");
    }
}
