//! Fragments for a thesis written in LaTeX: tables, equations and named numbers.

use super::Subject;
use super::context::{Context, slug};
use super::helpers::{
    Call, HELPERS, Printed, chain_display, claim_rows, constants, proof_paragraphs, rescaling_display,
};
use super::markup::Maths;
use super::notation::GIVEN_DIGITS;
use super::table::{Cell, Column, Row, Table};
use crate::diagnostic::Diagnostic;
use crate::results::DEFAULT;

/// Each helper, and the end of the name of its file.
const FRAGMENTS: [(&str, &str); 8] = [
    ("equations", "equations"),
    ("definitions", "definitions"),
    ("state_table", "states"),
    ("parameter_table", "parameters"),
    ("fate_table", "fates"),
    ("jacobian", "jacobian"),
    ("equilibrium_table", "equilibria"),
    ("theory_table", "theory"),
];
/// The last so many are about equilibria, which equations that depend on time lack.
const ABOUT_EQUILIBRIA: usize = 3;

const HEADER: &str =
    "% Made by nullcline. Needs the packages amsmath, amssymb, array, booktabs, longtable and fontenc (T1).\n";

pub fn fragments(context: &Context) -> Result<Vec<(String, String)>, Diagnostic> {
    let mut files = Vec::new();
    for subject in &context.job.subjects {
        let call = Call::plain(context, subject);
        let mut add = |ending: &str, text: String| {
            if !text.is_empty() {
                files.push((format!("{}-{ending}.tex", slug(&subject.name)), format!("{HEADER}{text}")));
            }
        };
        let usable = FRAGMENTS.len() - if subject.results.scenarios.is_empty() { ABOUT_EQUILIBRIA } else { 0 };
        for (name, ending) in &FRAGMENTS[..usable] {
            for (_, helper) in HELPERS.iter().filter(|(other, _)| other == name) {
                match helper(&call)? {
                    Printed::Text(text) => add(ending, text.latex),
                    Printed::Table(rows, _) => add(ending, table(&rows, subject, ending)),
                    Printed::Value(_) => {}
                }
            }
        }
        add("claims", table(&claim_rows(&call, &subject.statements().collect::<Vec<_>>()), subject, "claims"));
        add(
            "proofs",
            proof_paragraphs(&call)
                .iter()
                .map(|it| format!("{{\\raggedright\\noindent{}\\par}}\\medskip\n\n", it.latex))
                .collect(),
        );
        for (id, chain) in &call.study.chains {
            add(&format!("chain-{}", slug(id)), chain_display(&call, chain)?.latex);
        }
        for (id, rescaling) in &call.study.rescalings {
            add(&format!("rescaling-{}", slug(id)), rescaling_display(&call, rescaling)?.latex);
        }
        add("numbers", numbers(&call));
    }
    Ok(files)
}

/// Whether a cell would crowd the page if it were not wrapped. Commands take no room.
fn is_long(latex: &str) -> bool {
    latex
        .split('\\')
        .enumerate()
        .map(|(index, piece)| if index == 0 { piece } else { piece.trim_start_matches(char::is_alphabetic) }.len())
        .sum::<usize>()
        > 50
}

fn table(table: &Table, subject: &Subject, name: &str) -> String {
    if table.rows.is_empty() {
        return String::new();
    }
    let any_text = |index: usize, test: fn(&str) -> bool| {
        table.cells().any(|cells| matches!(&cells[index], Cell::Text(text) if test(&text.latex)))
    };
    // A paragraph column needs a width, so wrapped columns share what the others are likely to leave.
    let shares: f64 =
        table.columns.iter().map(|(kind, _)| if let Column::Wrapped(share) = kind { *share } else { 0.0 }).sum();
    let fixed = table.columns.iter().filter(|(kind, _)| !matches!(kind, Column::Wrapped(_))).count();
    let left = (0.92 - 0.13 * fixed as f64).max(0.24);
    let paragraph = |width: f64| format!(">{{\\raggedright\\arraybackslash}}p{{{width:.2}\\linewidth}}");
    let specification = table.columns.iter().enumerate().map(|(index, (kind, _))| match kind {
        Column::Wrapped(share) => paragraph(left * share / shares),
        Column::Text if any_text(index, |latex| latex.contains("\\newline")) => paragraph(0.13),
        Column::Text if shares == 0.0 && any_text(index, is_long) => paragraph(0.4),
        Column::Text => "l".into(),
        Column::Decimal => "r@{}l".into(),
    });
    let line = |cells: &[Cell]| {
        let cells = table.columns.iter().zip(cells).map(|((kind, _), cell)| match (kind, cell) {
            (Column::Decimal, Cell::Text(text)) => format!("\\multicolumn{{2}}{{c}}{{{}}}", text.latex),
            (_, Cell::Text(text)) => format!("{{}}{}", text.latex),
            (_, Cell::Number(whole, rest)) => format!("{} & {}", whole.latex, rest.latex),
        });
        format!("{} \\\\\n", cells.collect::<Vec<_>>().join(" & "))
    };
    let width: usize = table.columns.iter().map(|(kind, _)| 1 + usize::from(*kind == Column::Decimal)).sum();
    let rows = table.rows.iter().map(|row| match row {
        Row::Cells(cells) => line(cells),
        Row::Group(text) | Row::Across(text) => {
            let span = |line| format!("\\multicolumn{{{width}}}{{l}}{{{line}}} \\\\*\n");
            "\\addlinespace".to_string() + &text.latex.split("\\newline ").map(span).collect::<String>()
        }
    });
    let head = line(&table.columns.iter().map(|(_, head)| head.clone().into()).collect::<Vec<Cell>>());
    let head = format!("\\toprule\n{head}\\midrule\n");
    format!(
        "{}\\begingroup{}\n\\begin{{longtable}}{{{}}}\n\\caption{{{}}}\\label{{tab:{}:{name}}} \\\\\n\
         {head}\\endfirsthead\n{head}\\endhead\n\
         \\bottomrule\n\\endfoot\n{}\\end{{longtable}}\n\\endgroup\n",
        if table.lead.is_empty() { String::new() } else { format!("{}\n\n", table.lead.latex) },
        if table.small { "\\footnotesize\\setlength{\\tabcolsep}{3pt}" } else { "" },
        specification.collect::<String>(),
        table.caption.latex,
        slug(&subject.name),
        rows.collect::<String>(),
    )
}

/// Defines `\nullcline{STUDY/SCENARIO/NAME}` for each parameter, constant definition and coordinate of an equilibrium.
fn numbers(call: &Call) -> String {
    let mut text = String::from(
        "\\providecommand{\\nullcline}[1]{\\ifcsname nullcline/\\detokenize{#1}\\endcsname\
         \\csname nullcline/\\detokenize{#1}\\endcsname\
         \\else\\PackageError{nullcline}{no number named \\detokenize{#1}}{}\\fi}%\n",
    );
    let (study, given) = (call.study, call.notation.with_digits(GIVEN_DIGITS));
    let define = |key: String, value: Maths| {
        let name = format!("\\csname nullcline/\\detokenize{{{}/{key}}}\\endcsname", slug(&call.subject.name));
        format!("\\expandafter\\def{name}{{\\ensuremath{{{}}}}}%\n", value.latex)
    };
    text.extend(study.quoted.iter().map(|(name, value)| define(name.clone(), given.number(value.float))));
    for scenario in [DEFAULT].into_iter().chain(study.scenarios.keys().map(String::as_str)) {
        let parameters = study.values(Some(scenario));
        let mut named: Vec<_> =
            study.parameters.keys().cloned().zip(parameters.iter().map(|&value| given.number(value))).collect();
        let defined = constants(call, &parameters).into_iter();
        named.extend(defined.map(|(name, value)| (name.clone(), call.notation.number(value))));
        if let Some(known) = call.subject.results.scenarios.get(scenario).map(|known| &known.situation) {
            for name in study.equilibria.keys() {
                let [index] = known.named(name).collect::<Vec<_>>()[..] else { continue };
                let coordinates = study.states.keys().zip(&known.equilibria[index].state);
                named.extend(
                    coordinates.map(|(state, &value)| (format!("{name}.{state}"), call.notation.number(value))),
                );
            }
        }
        text.extend(named.into_iter().map(|(name, value)| define(format!("{}/{name}", slug(scenario)), value)));
    }
    text
}
