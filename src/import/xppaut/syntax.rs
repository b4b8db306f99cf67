//! XPPAUT's formulas, grouped as XPPAUT groups them.
//!
//! It has three levels, each read from left to right: `+ - |`, then `* / &`, then `^` with the comparisons.
//! So `2^3^2` is 64, and `a+b<c` is `a+(b<c)`. A leading `-` or `not` applies to the tightest level.

use crate::expr::ast::Relation;
use crate::import::limits::{NESTING, too_deep};

#[derive(Debug)]
pub enum Syntax {
    Number(f64),
    /// In lower case, as are the names of calls.
    Name(String),
    /// Also `-`, `not`, and `if` and `sum` with all their brackets' contents.
    Call(String, Vec<Syntax>),
    Chain(Box<Syntax>, Vec<(Infix, Syntax)>),
}

#[derive(Clone, Copy, Debug)]
pub enum Infix {
    Add,
    Sub,
    Or,
    Mul,
    Div,
    And,
    Pow,
    Compare(Relation),
}

/// Loosest first, and a sign before any that it starts with.
const LEVELS: [&[(&str, Infix)]; 3] = [
    &[("+", Infix::Add), ("-", Infix::Sub), ("|", Infix::Or)],
    &[("*", Infix::Mul), ("/", Infix::Div), ("&", Infix::And)],
    &[
        ("^", Infix::Pow),
        ("**", Infix::Pow),
        ("<=", Infix::Compare(Relation::LessOrEqual)),
        (">=", Infix::Compare(Relation::GreaterOrEqual)),
        ("<", Infix::Compare(Relation::Less)),
        (">", Infix::Compare(Relation::Greater)),
        ("==", Infix::Compare(Relation::Equal)),
        ("!=", Infix::Compare(Relation::NotEqual)),
    ],
];
const TIGHTEST: usize = 2;
/// The index of a `sum`.
pub const INDEX: &str = "i'";

pub fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The length of the unsigned decimal number that the text starts with.
pub fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    let mantissa = if text[whole..].starts_with('.') { digits(whole + 1) } else { whole };
    if !text[..mantissa].bytes().any(|byte| byte.is_ascii_digit()) {
        return 0;
    }
    let Some(exponent) = text[mantissa..].strip_prefix(['e', 'E']) else { return mantissa };
    let start = text.len() - exponent.strip_prefix(['+', '-']).unwrap_or(exponent).len();
    if digits(start) > start { digits(start) } else { mantissa }
}

pub fn parse(formula: &str) -> Result<Syntax, String> {
    read(formula).map(|(syntax, _)| syntax)
}

/// Whether the formula has a part such as `a+b<c` or `a^b^c`, which mathematics would group otherwise.
pub fn groups_oddly(formula: &str) -> bool {
    read(formula).is_ok_and(|(_, is_odd)| is_odd)
}

fn read(formula: &str) -> Result<(Syntax, bool), String> {
    let text = formula.replace(char::is_whitespace, "").to_lowercase();
    let mut parser = Parser { rest: &text, depth: 0, is_bare_comparison: false, is_odd: false };
    let syntax = parser.chain(0)?;
    if parser.rest.is_empty() { Ok((syntax, parser.is_odd)) } else { Err(parser.expected("an operator")) }
}

struct Parser<'a> {
    rest: &'a str,
    depth: usize,
    /// Whether the operand just read is a comparison with no brackets round it.
    is_bare_comparison: bool,
    is_odd: bool,
}

impl Parser<'_> {
    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), String> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn expected(&self, what: &str) -> String {
        match self.rest.chars().take(20).collect::<String>().as_str() {
            "" => format!("expected {what} at the end of the formula"),
            next => format!("expected {what} at `{next}`"),
        }
    }

    fn chain(&mut self, level: usize) -> Result<Syntax, String> {
        let first = self.operand(level)?;
        let mut links = Vec::new();
        while let Some(&(_, infix)) = LEVELS[level].iter().find(|(sign, _)| self.eat(sign)) {
            // XPPAUT rejects `x^-2` too, but its meaning is plain. That of `x>-a*b` is not.
            let is_negative_power = matches!(infix, Infix::Pow) && self.eat("-");
            let is_arithmetic = matches!(infix, Infix::Add | Infix::Sub | Infix::Mul | Infix::Div);
            self.is_odd |= is_arithmetic && self.is_bare_comparison;
            let operand = self.operand(level)?;
            self.is_odd |= is_arithmetic && self.is_bare_comparison;
            self.is_odd |= matches!(infix, Infix::Pow) && !links.is_empty();
            links.push((infix, if is_negative_power { Syntax::Call("-".to_owned(), vec![operand]) } else { operand }));
        }
        if level == TIGHTEST {
            self.is_bare_comparison = links.iter().any(|(infix, _)| matches!(infix, Infix::Compare(_)));
        }
        Ok(if links.is_empty() { first } else { Syntax::Chain(Box::new(first), links) })
    }

    fn operand(&mut self, level: usize) -> Result<Syntax, String> {
        match level {
            0 => self.chain(1),
            TIGHTEST => self.atom(),
            _ => self.signed(),
        }
    }

    fn signed(&mut self) -> Result<Syntax, String> {
        self.depth += 1;
        if self.depth > NESTING {
            return Err(too_deep());
        }
        let is_not = self.rest.starts_with("not(");
        let syntax = if is_not && self.eat("not") {
            Syntax::Call("not".to_owned(), vec![self.signed()?])
        } else if self.eat("-") || self.eat("~") {
            let operand = self.signed()?;
            self.is_odd |= self.is_bare_comparison;
            Syntax::Call("-".to_owned(), vec![operand])
        } else if self.eat("+") {
            self.signed()?
        } else {
            self.chain(TIGHTEST)?
        };
        self.depth -= 1;
        Ok(syntax)
    }

    fn atom(&mut self) -> Result<Syntax, String> {
        if self.eat("(") {
            let inner = self.chain(0)?;
            return self.expect(")").map(|()| inner);
        }
        if self.eat(INDEX) {
            return Ok(Syntax::Name(INDEX.to_owned()));
        }
        let (number, rest) = self.rest.split_at(number_length(self.rest));
        if let Ok(value) = number.parse::<f64>() {
            self.rest = rest;
            return if value.is_finite() { Ok(Syntax::Number(value)) } else { Err(format!("`{number}` is too large")) };
        }
        let (name, rest) = self.rest.split_at(self.rest.find(|c| !is_in_name(c)).unwrap_or(self.rest.len()));
        if name.is_empty() {
            let hint = if rest.starts_with('-') { "a bracket round the negative number" } else { "a number or a name" };
            return Err(self.expected(hint));
        }
        self.rest = rest;
        if rest.starts_with('(') { self.call(name.to_owned()) } else { Ok(Syntax::Name(name.to_owned())) }
    }

    fn call(&mut self, name: String) -> Result<Syntax, String> {
        let openings: &[&str] = match name.as_str() {
            "if" => &["(", "then(", "else("],
            "sum" => &["(", "of("],
            _ => &["("],
        };
        let mut arguments = Vec::new();
        for opening in openings {
            self.expect(opening)?;
            arguments.push(self.chain(0)?);
            while self.eat(",") {
                arguments.push(self.chain(0)?);
            }
            self.expect(")")?;
        }
        Ok(Syntax::Call(name, arguments))
    }
}
