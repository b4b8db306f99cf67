//! Expressions as text and as mathematics, in their author's order and with few brackets.

mod arithmetic;
mod forms;
mod latex;
mod logic;
mod names;
mod number;
mod simplify;
mod source;
#[cfg(test)]
mod tests;

use super::ast::{Expr, Kind};
pub use latex::latex_text;
pub use logic::{Segment, is_condition};
pub use number::{Decimal, number};
pub use simplify::from_graph;
pub use source::text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The syntax of study files, which parses back to the same expression.
    Text,
    /// What stands between `$` signs.
    Typst,
    /// Maths mode, with the `amsmath` package.
    Latex,
}

type Lookup<'a> = Box<dyn Fn(&str) -> Option<String> + Send + Sync + 'a>;

pub struct Printer<'a> {
    notation: Notation,
    symbols: Lookup<'a>,
    words: Lookup<'a>,
}

/// How tightly printed mathematics holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// Anything with a relation or with words.
    Statement,
    /// A sum or a product with a leading minus sign.
    Negative,
    Sum,
    Product,
    /// Fit to be a factor, but not to take an exponent.
    Factor,
    Atom,
}

#[derive(Clone)]
struct Piece {
    text: String,
    level: Level,
}

impl Level {
    fn of(self, text: impl Into<String>) -> Piece {
        Piece { text: text.into(), level: self }
    }
}

impl<'a> Printer<'a> {
    pub fn new(notation: Notation) -> Self {
        Self { notation, symbols: Box::new(|_| None), words: Box::new(|_| None) }
    }

    /// Gives names their own symbols, in Typst maths.
    pub fn symbols(self, symbols: impl Fn(&str) -> Option<String> + Send + Sync + 'a) -> Self {
        Self { symbols: Box::new(symbols), ..self }
    }

    /// Gives the wording of a language: for `and`, `or`, `not`, `if`, `otherwise` and `equilibria`, and a phrase for
    /// each predicate. A predicate with no phrase prints as a function.
    pub fn words(self, words: impl Fn(&str) -> Option<String> + Send + Sync + 'a) -> Self {
        Self { words: Box::new(words), ..self }
    }

    pub fn expr(&self, expr: &Expr) -> String {
        if self.notation == Notation::Text { text(expr) } else { self.piece(expr).text }
    }

    pub fn name(&self, name: &str) -> String {
        if self.notation == Notation::Text { name.into() } else { self.symbol(name).text }
    }

    fn piece(&self, expr: &Expr) -> Piece {
        match &expr.kind {
            Kind::Number { text, .. } => self.literal(text),
            Kind::Name(name) => self.symbol(name),
            Kind::Prime(state) => self.dotted(state),
            Kind::Coordinate { equilibrium, state } => self.coordinate(state, equilibrium),
            Kind::Neg(_) | Kind::Arithmetic(..) => self.arithmetic(expr),
            Kind::Compare(first, rest) => self.comparison(first, rest),
            Kind::Call(function, arguments) if self.phrase(function, "", arguments).is_none() => {
                self.form(function, arguments)
            }
            Kind::Call(..) | Kind::Not(_) | Kind::And(..) | Kind::Or(..) => self.statement(expr),
        }
    }

    /// The expression, in brackets if it holds together less tightly than `level`.
    fn at_least(&self, level: Level, expr: &Expr) -> String {
        self.raise_to(level, self.piece(expr)).text
    }

    fn raise_to(&self, level: Level, piece: Piece) -> Piece {
        if piece.level >= level { piece } else { Level::Atom.of(self.brackets(&piece.text)) }
    }

    fn pick<T>(&self, typst: T, latex: T) -> T {
        if self.notation == Notation::Latex { latex } else { typst }
    }

    /// Fills the blanks `@1`, `@2`… of this notation's pattern.
    fn fill(&self, typst: &str, latex: &str, parts: &[&str]) -> String {
        let mut pieces = self.pick(typst, latex).split('@');
        let first = pieces.next().unwrap_or_default().to_string();
        pieces.fold(first, |filled, piece| filled + parts[usize::from(piece.as_bytes()[0] - b'1')] + &piece[1..])
    }

    fn brackets(&self, inner: &str) -> String {
        let is_tall = ["\\frac", "\\int", "\\begin", "\\sqrt"].iter().any(|command| inner.contains(command));
        self.fill("(@1)", if is_tall { "\\left(@1\\right)" } else { "(@1)" }, &[inner])
    }

    fn fraction(&self, above: &str, below: &str) -> Piece {
        Level::Factor.of(self.fill("frac(@1, @2)", "\\frac{@1}{@2}", &[above, below]))
    }

    /// `f(x)`
    fn applied(&self, function: &str, arguments: &str) -> Piece {
        // In Typst a bracket straight after an index or a name would be read as part of it.
        Level::Atom.of(self.fill("@1 @2", "@1@2", &[function, &self.brackets(arguments)]))
    }

    /// Upright words, whatever markup they hold.
    fn quoted(&self, words: &str) -> String {
        if self.notation == Notation::Typst {
            return format!("\"{}\"", words.replace('\\', "\\\\").replace('"', "\\\""));
        }
        format!("\\text{{{}}}", latex_text(words))
    }
}
