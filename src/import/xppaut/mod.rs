//! XPPAUT's `.ode` files.

mod builtins;
mod formulas;
mod lines;
mod misreadings;
mod settings;
mod statement;
mod syntax;
#[cfg(test)]
pub(super) mod tests;

use std::sync::Arc;

use super::model::{Model, Names, Quantity, Role, Scenario, unsupported};
use super::term::{Term, literal};
use crate::diagnostic::{Diagnostic, Failure, Place, Source};
use formulas::{Formulas, Meaning, Symbol, Symbols};
use lines::Line;
use settings::Options;
use statement::{Kind, Statement};
use syntax::Syntax;

type Statements = [(Statement, Line)];

pub fn read(source: &Arc<Source>) -> Result<Model, Failure> {
    if super::has_extension(&source.path, &["dif"]) {
        let start = Place { source: source.clone(), span: 0..0 };
        return Err(unsupported("a `.dif` file, which XPPAUT reads as a difference equation", &start).into());
    }
    let statements = statements(source)?;
    let mut model = Model { format: "XPPAUT".to_owned(), title: title(&statements), ..Model::default() };
    let options = options(&statements, &mut model)?;
    let symbols = declare(&statements, &mut model)?;
    if !symbols.values().any(|symbol| matches!(symbol.meaning, Meaning::Formula(Kind::Equation, _))) {
        let error = Diagnostic::error("this file has no differential equation");
        let error = error.at(&Place { source: source.clone(), span: 0..0 });
        return Err(error.hint("XPPAUT writes one as `x'=…` or `dx/dt=…`").into());
    }
    model.notes.extend(misreadings::find(&statements, &symbols));
    let auxiliaries = auxiliaries(&statements, &mut model.names);
    let mut formulas = Formulas::new(&symbols, std::mem::take(&mut model.names));
    define(&symbols, &mut formulas, &mut model)?;
    initialise(&statements, &symbols, &mut formulas, &mut model)?;
    for (name, syntax, line) in auxiliaries {
        let role = Role::Definition(formulas.formula(syntax, line)?);
        model.quantities.insert(name, Quantity::new(role, line.place.clone()));
    }
    finish(formulas, &mut model);
    if options.total.is_some() {
        model.scenarios.push(Scenario { name: "run".to_owned(), until: options.total, ..Scenario::default() });
    }
    for (statement, line) in &statements {
        if let Statement::Set(name, pairs) = statement {
            let scenario = settings::scenario((name, pairs, line), options, &symbols, &mut model)?;
            model.scenarios.push(scenario);
        }
    }
    Ok(model)
}

fn statements(source: &Arc<Source>) -> Result<Vec<(Statement, Line)>, Failure> {
    let lines = lines::read(source)?;
    if let Some(line) = lines.first().filter(|line| line.text.parse::<u32>().is_ok()) {
        let error = line.error("cannot import XPPAUT's old style of file, which starts with a number");
        return Err(error.hint("`xppaut -convert` rewrites it in the present style").into());
    }
    let (mut statements, mut errors) = (Vec::new(), Vec::<Diagnostic>::new());
    for line in lines {
        match statement::read(&line) {
            Ok(statement) => statements.push((statement, line)),
            // An array repeats its line.
            Err(_) if errors.last().and_then(|last| Some(&last.place.as_ref()?.span)) == Some(&line.place.span) => {}
            Err(error) => errors.push(error),
        }
    }
    if errors.is_empty() { Ok(statements) } else { Err(Failure(errors)) }
}

/// The first of the opening comments that says more than the file's name.
fn title(statements: &Statements) -> Option<String> {
    let comments = statements.iter().map_while(|(statement, _)| match statement {
        Statement::Comment(text) => Some(text),
        _ => None,
    });
    let words =
        |text: &String| text.split_whitespace().filter(|word| !word.ends_with(".ode")).collect::<Vec<_>>().join(" ");
    comments.map(words).find(|title| title.contains(char::is_alphabetic))
}

fn options(statements: &Statements, model: &mut Model) -> Result<Options, Diagnostic> {
    let mut options = Options::default();
    for (statement, line) in statements {
        match statement {
            Statement::Options(pairs) => pairs.iter().try_for_each(|pair| options.set(pair, line, &mut model.notes))?,
            Statement::Ignored => {
                model.notes.push(line.warning(format!("XPPAUT passes over this line: {}", line.text)))
            }
            Statement::Boundary => {
                model.notes.push(line.warning(format!("A boundary condition, not imposed here: {}", line.text)))
            }
            _ => {}
        }
    }
    model.start_time = options.t0;
    if options.t0 != 0.0 {
        model.notes.push(Diagnostic::warning(format!(
            "The source starts at time {}. Here t counts from then.",
            literal(options.t0)
        )));
    }
    Ok(options)
}

fn declare<'a>(statements: &'a Statements, model: &mut Model) -> Result<Symbols<'a>, Diagnostic> {
    let mut symbols = Symbols::new();
    for (statement, line) in statements {
        let mut add = |name: &'a str, meaning| {
            model.names.reserve(name);
            match symbols.insert(name.to_lowercase(), Symbol { name, meaning, line }) {
                Some(_) => Err(line.error(format!("`{name}` is declared twice")).hint("XPPAUT ignores letter case")),
                None => Ok(()),
            }
        };
        match statement {
            Statement::Parameters(pairs) | Statement::Numbers(pairs) => {
                for pair in pairs {
                    let value = settings::number(pair, line, &mut model.notes)?;
                    add(&pair.0, Meaning::Parameter { value, pinned: matches!(statement, Statement::Numbers(_)) })?;
                }
            }
            Statement::Formula(kind, name, syntax) if *kind != Kind::Auxiliary => {
                add(name, Meaning::Formula(kind, syntax))?;
            }
            _ => {}
        }
    }
    Ok(symbols)
}

fn define<'a>(symbols: &'a Symbols, formulas: &mut Formulas<'a>, model: &mut Model) -> Result<(), Diagnostic> {
    for &Symbol { name, meaning, line } in symbols.values() {
        let role = match meaning {
            Meaning::Parameter { value, pinned } => Role::Parameter { value: Some(Term::number(value)), pinned },
            Meaning::Formula(Kind::Function(_), _) => continue,
            Meaning::Formula(Kind::Equation, syntax) => {
                Role::State { rate: formulas.formula(syntax, line)?, start: Term::number(0.0), signed: true }
            }
            Meaning::Formula(Kind::Derived, syntax) => Role::Derived(formulas.formula(syntax, line)?),
            Meaning::Formula(_, syntax) => Role::Definition(formulas.formula(syntax, line)?),
        };
        model.quantities.insert(name.to_owned(), Quantity::new(role, line.place.clone()));
    }
    Ok(())
}

/// The last value given wins, except that those of whole arrays come after all others.
fn initialise<'a>(
    statements: &'a Statements,
    symbols: &Symbols,
    formulas: &mut Formulas<'a>,
    model: &mut Model,
) -> Result<(), Diagnostic> {
    let (mut plain, mut arrays) = (Vec::new(), Vec::new());
    for (statement, line) in statements {
        match statement {
            Statement::Initial(pairs) => {
                for pair in pairs {
                    plain.push((&pair.0, Term::number(settings::number(pair, line, &mut model.notes)?), line));
                }
            }
            Statement::InitialFormula(name, syntax) => arrays.push((name, formulas.formula(syntax, line)?, line)),
            _ => {}
        }
    }
    for (name, value, line) in plain.into_iter().chain(arrays) {
        let quantity = symbols.get(&name.to_lowercase()).and_then(|symbol| model.quantities.get_mut(symbol.name));
        match quantity.map(|quantity| &mut quantity.role) {
            Some(Role::State { start, .. }) => *start = value,
            _ => return Err(line.error(format!("`{name}` has an initial value and no differential equation"))),
        }
    }
    Ok(())
}

/// No formula can refer to an `aux`, so it may share its name with something else. `aux a=a` only shows `a`.
fn auxiliaries<'a>(statements: &'a Statements, names: &mut Names) -> Vec<(String, &'a Syntax, &'a Line)> {
    let mut auxiliaries = Vec::new();
    for (statement, line) in statements {
        let Statement::Formula(Kind::Auxiliary, label, syntax) = statement else { continue };
        if names.reserve(label) {
            auxiliaries.push((label.clone(), syntax, line));
        } else if !matches!(syntax, Syntax::Name(name) if *name == label.to_lowercase()) {
            auxiliaries.push((names.fresh(&format!("{label}_aux")), syntax, line));
        }
    }
    auxiliaries
}

/// Adds what only the finished formulas tell: the calls that became definitions, and the parameters that were
/// used up in writing out sums.
fn finish(formulas: Formulas, model: &mut Model) {
    for name in formulas.structural {
        let quantity = &mut model.quantities[name];
        if let Some(value) = quantity.role.start() {
            quantity.role = Role::Definition(value.clone());
            quantity.about = Some("sums and shifts were written out for this value".to_owned());
        }
    }
    model.quantities.extend(formulas.definitions);
    model.names = formulas.names;
}
