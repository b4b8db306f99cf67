//! Names that the study does not have, and that print like none of its own.

use std::collections::HashSet;

use crate::expr::print::{Notation, Printer};
use crate::study::Study;

pub struct Names {
    taken: HashSet<String>,
}

fn printed(printer: &Printer, name: &str) -> String {
    printer.name(name).replace(['(', ')', ' '], "")
}

impl Names {
    pub fn new(study: &Study) -> Self {
        let printer = study.printer(Notation::Typst);
        let own = study
            .states
            .keys()
            .chain(study.parameters.keys())
            .chain(study.definitions.keys())
            .chain(study.equilibria.keys());
        Self { taken: own.flat_map(|name| [name.clone(), printed(&printer, name)]).chain(["t".into()]).collect() }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name) && !self.taken.contains(&printed(&Printer::new(Notation::Typst), name))
    }

    /// The first that is free, or else the first with a number.
    pub fn take(&mut self, wishes: &[impl AsRef<str>]) -> String {
        let numbered = (1..).map(|number| format!("{}_{number}", wishes[0].as_ref()));
        let mut names = wishes.iter().map(|wish| wish.as_ref().to_owned()).chain(numbered);
        let name = names.find(|name| self.is_free(name)).unwrap_or_default();
        self.taken.extend([name.clone(), printed(&Printer::new(Notation::Typst), &name)]);
        name
    }

    /// `I_star` for `I` at `E_star`.
    pub fn marked(&mut self, name: &str, equilibrium: &str) -> String {
        let mark =
            equilibrium.split_once('_').map_or_else(|| equilibrium.trim_start_matches(char::is_alphabetic), |it| it.1);
        self.take(&[format!("{name}_{mark}"), format!("{name}_{equilibrium}")])
    }

    /// Names of one letter with these endings. A letter that is no name itself is preferred.
    pub fn family(&mut self, letters: &str, endings: &[impl AsRef<str>]) -> Vec<String> {
        let names = |letter: char| endings.iter().map(move |ending| format!("{letter}{}", ending.as_ref()));
        let free = || letters.chars().filter(|&letter| names(letter).all(|name| self.is_free(&name)));
        let letter =
            free().find(|letter| self.is_free(&letter.to_string())).or(free().next()).or(letters.chars().next());
        letter.into_iter().flat_map(names).map(|name| self.take(&[name])).collect()
    }
}
