//! Displayed formulas, broken into lines that fit the page.

use super::call::Call;
use crate::diagnostic::Diagnostic;
use crate::document::markup::{Markup, Maths, named, optional, string};
use crate::document::notation::{Notation, width};
use crate::expr::ast::Expr;

/// Ems across the text, less the room for a number.
pub const ROOM: f64 = 37.0;
/// A display with a brace, or one that is shrunk, cannot run over pages, so a longer one is set as several.
const MAX_ROWS: usize = 14;

/// Rows, each with an `&` at which they align.
#[derive(Default)]
pub struct Display {
    rows: Vec<Maths>,
    braced: bool,
    /// In small type, underneath.
    footing: Markup,
}

impl Display {
    pub fn braced(braced: bool) -> Self {
        Self { braced, ..Self::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    pub fn row(&mut self, left: Maths, right: Maths) {
        let [left, right] = [left, right].map(|side| self.full_size(side));
        self.rows.push(left + Maths::new("&") + right);
    }

    /// `left = right`, where a sum goes on over further rows.
    pub fn equation(&mut self, notation: &Notation, left: Maths, right: &Expr) {
        self.continued(notation, left, Maths::new("="), right, ROOM - 6.0);
    }

    /// Several equations to a row, if there are some and all are short. Tells whether it has set them.
    pub fn side_by_side(&mut self, notation: &Notation, equations: &[(Maths, &Expr)]) -> bool {
        let widest = equations.iter().map(|(_, right)| width(right)).fold(0.0, f64::max);
        let most = (((ROOM - 4.0) / (widest + 5.0)) as usize).min(4);
        if most < 2 || equations.len() < 2 {
            return false;
        }
        for row in equations.chunks(equations.len().div_ceil(equations.len().div_ceil(most))) {
            self.punctuate(",");
            let each = row.iter().map(|(left, right)| left.clone() + Maths::new("&=") + notation.expr(right));
            self.rows.push(Maths::join(each, &Maths::new(" \\, & wide ")));
        }
        true
    }

    /// As [`Self::equation`] for any relation, in lines of at most `room` ems.
    pub fn continued(&mut self, notation: &Notation, left: Maths, relation: Maths, right: &Expr, room: f64) {
        let lines: Vec<Maths> = notation.lines(right, room).into_iter().map(|line| self.full_size(line)).collect();
        let mut lines = lines.into_iter();
        self.rows.push(self.full_size(left) + relation.within("&@") + lines.next().unwrap_or_default());
        self.rows.extend(lines.map(|line| Maths::new("& quad \"\"") + line));
    }

    /// Ends the last row with a full stop or the like.
    pub fn punctuate(&mut self, end: &str) {
        punctuate(&mut self.rows, end);
    }

    pub fn close_with(&mut self, footing: Markup) {
        self.footing = footing;
    }

    /// Sets a remark to the right of the last row.
    pub fn annotate(&mut self, remark: Markup) {
        if let Some(last) = self.rows.last_mut() {
            *last = last.clone() + Maths::new("&& quad") + remark.in_maths();
        }
    }

    /// Inside a brace, Typst would set fractions small.
    fn full_size(&self, maths: Maths) -> Maths {
        if self.braced { maths.within("display(#$@$)") } else { maths }
    }

    fn formulas(&self, end: &str) -> Vec<Maths> {
        let mut rows = self.rows.clone();
        punctuate(&mut rows, end);
        let formula = |rows: &[Maths]| match self.braced {
            true => Maths::join(rows.to_vec(), &Maths::new(",\n  ")).within("cases(gap: #0.75em, @)"),
            false => Maths::join(rows.to_vec(), &Maths::new(" \\\n  ")).within("@"),
        };
        rows.chunks(rows.len().div_ceil(rows.len().div_ceil(MAX_ROWS).max(1)).max(1)).map(formula).collect()
    }

    /// Numbered if it is the whole system, or if the options give it a `label` or a `number`.
    pub fn set(&self, call: &Call, is_system: bool) -> Result<Markup, Diagnostic> {
        let name = if is_system || call.option("label").is_some() { call.label("eq", "")? } else { None };
        Ok(self.print(name, call.text_option("number"), &call.text_option("end").unwrap_or_default()))
    }

    /// As [`Self::set`], for one that has its punctuation.
    pub fn set_punctuated(&self, call: &Call) -> Result<Markup, Diagnostic> {
        let name = if call.option("label").is_some() { call.label("eq", "")? } else { None };
        let printed = self.print(name, call.text_option("number"), "");
        if printed.is_empty() || self.footing.is_empty() {
            return Ok(printed);
        }
        Ok(Markup::typst(format!("#nullcline-marks.footed{}{};", printed.content(), self.footing.content())))
    }

    /// One after the other. The first takes the number, and the last the punctuation.
    pub fn set_all(call: &Call, mut displays: Vec<Self>) -> Result<Markup, Diagnostic> {
        displays.retain(|display| !display.rows.is_empty());
        let mut name = if call.option("label").is_some() { call.label("eq", "")? } else { None };
        let (mut number, end) = (call.text_option("number"), call.text_option("end").unwrap_or_default());
        let each = displays.iter().enumerate().map(|(index, display)| {
            display.print(name.take(), number.take(), if index + 1 == displays.len() { &end } else { "" })
        });
        Ok(Markup::join(each, ""))
    }

    /// Unnumbered, and on the page where the next table starts if it is short enough to move there.
    pub fn before_table(&self) -> Markup {
        let printed = self.print(None, None, "");
        if printed.is_empty() || self.rows.len() > MAX_ROWS / 4 {
            return printed;
        }
        Markup::typst(format!("#block(width: 100%, sticky: true, breakable: false){}", printed.content()))
    }

    fn print(&self, mut name: Option<String>, mut number: Option<String>, end: &str) -> Markup {
        let each = self.formulas(end).into_iter().map(|formula| {
            let arguments = named([
                ("name", optional(name.take().as_deref().map(string))),
                ("number", optional(number.take().as_deref().map(string))),
                ("formula", format!("$ {} $", formula.typst)),
            ]);
            Markup::typst(format!("#nullcline.displayed{arguments};"))
        });
        Markup::join(each, "")
    }
}

fn punctuate(rows: &mut [Maths], end: &str) {
    if let Some(last) = rows.last_mut().filter(|_| !end.is_empty()) {
        *last = match end {
            "." => last.clone() + Maths::new(end),
            // Inside a brace, a bare one would end the row.
            "," | ";" => last.clone() + Maths::new(format!("\\{end}")),
            _ => last.clone() + Markup::text(end).in_maths(),
        };
    }
}

pub fn matrix(entries: &[Maths], columns: usize) -> Maths {
    let row = |row: &[Maths]| Maths::join(row.iter().map(|entry| entry.within("display(#$@$)")), &Maths::new(", "));
    let rows = entries.chunks(columns.max(1)).map(row);
    Maths::join(rows, &Maths::new(";\n  ")).within("mat(@)")
}
