//! What was derived from a study's equations, as a record for a template.

use indexmap::IndexSet;
use minijinja::{Value, context};

use super::call::{Call, Printed, finding};
use super::display::Display;
use super::matrices::symbolic_matrix;
use super::{phrase, proofs};
use crate::derive::{Block, Described, Outline, Theorem};
use crate::diagnostic::Diagnostic;
use crate::document::markup::{Markup, Maths};
use crate::document::words::key_of;
use crate::expr::ast::Expr;
use crate::expr::parse::parse;
use crate::proof::{Argument, Proof};

/// The definitions and equilibria that some formulas name.
fn uses<'a>(call: &Call, formulas: impl IntoIterator<Item = &'a String>) -> Vec<String> {
    let parsed: Vec<Expr> = formulas.into_iter().filter_map(|formula| parse(formula).ok()).collect();
    let names = parsed.iter().flat_map(Expr::parts).filter_map(Expr::name);
    names.filter(|name| call.study.definitions.contains_key(*name)).map(String::from).collect()
}

fn listed(call: &Call, formulas: &[String]) -> Value {
    phrase(call.context, call.words.list(formulas.iter().map(|it| call.notation.text(it))))
}

/// Equations, displayed and ending in a full stop.
fn displayed<'a>(call: &Call, equations: impl IntoIterator<Item = (Maths, &'a String)>) -> Result<Markup, Diagnostic> {
    let parsed: Vec<(Maths, Expr)> =
        equations.into_iter().filter_map(|(left, right)| Some((left, parse(right).ok()?))).collect();
    let (equations, mut display): (Vec<(Maths, &Expr)>, _) =
        (parsed.iter().map(|(left, right)| (left.clone(), right)).collect(), Display::default());
    if !display.side_by_side(&call.notation, &equations) {
        for (left, right) in equations {
            display.punctuate(",");
            display.equation(&call.notation, left, right);
        }
    }
    display.punctuate(".");
    display.set_punctuated(call)
}

fn maths(call: &Call, formula: &str) -> Maths {
    parse(formula).map(|expr| call.notation.expr(&expr)).unwrap_or_default()
}

/// None for a study that has no derivation.
pub fn derived(call: &Call) -> Result<Printed, Diagnostic> {
    let Some(outline) = &call.subject.outline else { return Ok(Printed::Value(().into())) };
    let Outline {
        assumption,
        definitions,
        sums,
        edges,
        totals,
        equilibria,
        is_complete,
        reproduction,
        theorems,
        diagram,
        regimes,
        omitted,
    } = outline;
    let (notation, say) = (&call.notation, |markup| phrase(call.context, markup));
    let edge = |[state, rate]: &'_ [String; 2]| {
        (
            Maths::new(format!(
                "lr({} |)_({} = 0)",
                notation.rate_of(notation.name(state)).typst,
                notation.name(state).typst
            )),
            rate.clone(),
        )
    };
    let total = |[name, rate]: &[String; 2]| (notation.rate_of(notation.name(name)), rate.clone());
    let [edges, totals] = [edges.iter().map(edge).collect::<Vec<_>>(), totals.iter().map(total).collect()]
        .map(|rows| displayed(call, rows.iter().map(|(left, right)| (left.clone(), right))));
    let theorems = theorems.iter().map(|it| {
        let claim = call.study.claims.get(&it.id).map(|claim| claim.statement()).unwrap_or_default();
        context! {
            id => it.id.as_str(), topic => key_of(&it.topic), equilibrium => it.equilibrium.as_deref(),
            condition => it.condition.as_ref().map(|it| say(notation.text(it))),
            proof => say(proof(call, it)), exact => it.is_equivalence, proved => it.is_proved,
            critical => claim.constraints.values().next().map_or("", String::as_str),
            uses => uses(call, claim.conditions().into_iter().filter_map(|it| it.1).chain(claim.constraints.values())),
        }
    });
    let reproduction = reproduction.as_ref().map(|it| {
        context! {
            name => it.name.as_str(), at => it.at.as_str(), infection => it.is_infection, formula => it.has_formula,
            compartments => listed(call, &it.compartments), size => it.compartments.len(),
            new => listed(call, &it.new), new_count => it.new.len(),
        }
    });
    Ok(Printed::Value(context! {
        assumption => assumption.as_ref().map(|it| say(notation.text(it))),
        definitions => definitions.clone(), sums => sums.clone(), complete => *is_complete,
        edges => say(edges?), totals => say(totals?), populations => outline.totals.iter().map(|[name, _]| name.as_str()).collect::<Value>(),
        equilibria => equilibria.iter().map(|it| equilibrium(call, it)).collect::<Result<Value, _>>()?,
        reproduction, theorems => theorems.collect::<Value>(),
        diagram => diagram.as_ref().map(|it| context! { figure => it.figure.as_str(), parameter => it.parameter.as_str(), from => it.range[0], to => it.range[1] }),
        regimes => regimes.iter().map(|it| context! {
            scenario => it.scenario.as_str(), changed => it.changed.clone(),
            starts => call.study.scenarios.get(&it.scenario).map_or(1, |it| it.starts.len().max(1)),
        }).collect::<Value>(),
        omitted => omitted.iter().map(|it| context! { kind => key_of(&it.kind), names => listed(call, &it.names), count => it.names.len(), about => it.names.first().map(String::as_str) }).collect::<Value>(),
    }))
}

/// The prover's argument, with any Lyapunov function and its derivative displayed.
fn proof(call: &Call, theorem: &Theorem) -> Markup {
    let Some(proof) = finding(call, &theorem.id).ok().and_then(|it| it.proof.as_ref()) else {
        return Markup::default();
    };
    let (words, roomy) = (call.words, call.with_tall_fractions());
    let shown = |left: &str, formula: &String, end: &str| {
        let tidied = theorem.tidied.iter().find(|[old, _]| old == formula).map_or(formula, |[_, new]| new);
        let mut display = Display::default();
        display.equation(&call.notation, Maths::new(left), &parse(tidied).ok()?);
        display.punctuate(end);
        display.set_punctuated(call).ok()
    };
    let told = |steps: &[Argument]| {
        let whole = || proofs::steps(&roomy, &[&Proof { argument: steps.to_vec(), ..proof.clone() }]);
        let [Argument::Lyapunov { function: Some(function), derivative: Some(derivative), by_means, on_limit_set }] =
            steps
        else {
            return Some(whole());
        };
        let place = words.word(if *on_limit_set { "proofs.on_limit_set" } else { "proofs.along_orbits" });
        let sign =
            words.word("derived.lyapunov.sign") + by_means.then(|| words.word("proofs.means")).unwrap_or_default();
        let rest = on_limit_set.then(|| words.word("proofs.lasalle_on_limit_set")).unwrap_or_default();
        let (function, derivative) = (shown("cal(L)", function, ".")?, shown("cal(L)'", derivative, ".")?);
        let said = [
            words.word("derived.lyapunov.take"),
            function,
            words.say("derived.lyapunov.then", &[("place", place)]),
            derivative,
        ];
        Some(Markup::join(said, "") + Markup::join([sign + Markup::text("."), rest], " "))
    };
    let is_other = |step: &Argument| !matches!(step, Argument::Lyapunov { .. });
    Markup::join(proof.argument.chunk_by(|a, b| is_other(a) && is_other(b)).filter_map(told), " ")
}

/// One that is repeated is said once.
fn eigenvalues(call: &Call, values: &[String]) -> Markup {
    let (roomy, distinct) = (call.with_tall_fractions(), values.iter().collect::<IndexSet<_>>());
    call.words.list(distinct.into_iter().map(|value| {
        let count = values.iter().filter(|it| *it == value).count();
        call.words.count("derived.multiple", count, &[("value", roomy.notation.text(value))])
    }))
}

fn equilibrium(call: &Call, described: &Described) -> Result<Value, Diagnostic> {
    let (notation, say) = (&call.notation, |markup| phrase(call.context, markup));
    let Described { name, present, absent, has_formula, root, jacobian, blocks } = described;
    let root = root.as_ref().map(|it| {
        let mut equation = Display::default();
        equation.row(Maths::default(), maths(call, &it.polynomial) + Maths::new("= 0"));
        equation.punctuate(",");
        Ok::<_, Diagnostic>(context! {
            state => it.state.as_str(), degree => it.degree, equation => say(equation.set_punctuated(call)?),
            coefficients => uses(call, [&it.polynomial]),
            others => say(displayed(call, it.others.iter().map(|[state, value]| (notation.name(state), value)))?),
            uses => uses(call, it.others.iter().map(|it| &it[1])),
        })
    });
    let entries: Vec<Option<Expr>> = jacobian.iter().map(|entry| parse(entry).ok()).collect();
    let mut matrix = Vec::from_iter(
        (!entries.is_empty())
            .then(|| symbolic_matrix(call, notation.name(name).within("J(@)"), "J", &entries))
            .into_iter()
            .flatten(),
    );
    matrix.retain(|display| !display.is_empty());
    matrix.last_mut().into_iter().for_each(|last| last.punctuate("."));
    let single = |block: &Block| if let Block::Eigenvalue(value) = block { Some(value.clone()) } else { None };
    let singles: Vec<String> = blocks.iter().filter_map(single).collect();
    let larger = blocks.iter().filter(|it| single(it).is_none()).map(|it| block(call, it));
    Ok(context! {
        name => name.as_str(), formula => *has_formula, root => root.transpose()?,
        present => listed(call, present), present_count => present.len(), absent => listed(call, absent), absent_count => absent.len(),
        jacobian => say(Display::set_all(call, matrix)?), uses => uses(call, jacobian.iter().chain(&singles)),
        eigenvalues => say(eigenvalues(call, &singles)), eigenvalue_count => singles.len(),
        blocks => larger.collect::<Result<Value, _>>()?,
    })
}

fn block(call: &Call, block: &Block) -> Result<Value, Diagnostic> {
    let say = |markup| phrase(call.context, markup);
    Ok(match block {
        Block::Pair { trace, determinant } => {
            let equations =
                [("op(\"tr\")", trace), ("det", determinant)].map(|(left, right)| (Maths::new(left), right));
            context! { kind => "pair", display => say(displayed(call, equations)?), uses => uses(call, [trace, determinant]) }
        }
        Block::Larger { polynomial, criterion, determinant } => context! {
            kind => "larger", polynomial => say(call.notation.text(polynomial)), criterion => listed(call, criterion),
            uses => uses(call, [polynomial]),
            display => say(displayed(call, determinant.iter().map(|[left, right]| (maths(call, left), right)))?),
        },
        Block::Unstable(symptom, value) => {
            context! { kind => "unstable", symptom => key_of(symptom), value => say(call.with_tall_fractions().notation.text(value)), uses => uses(call, [value]) }
        }
        Block::Invasion(number) => context! { kind => "invasion", number => number.as_str() },
        Block::TooLong(size) => context! { kind => "long", size },
        Block::Eigenvalue(_) => Value::UNDEFINED,
    })
}
