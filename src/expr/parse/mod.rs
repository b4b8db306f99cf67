//! Text to an expression, by precedence climbing.

mod lexer;
#[cfg(test)]
mod tests;

use std::ops::Range;

use super::ast::{Expr, Kind, Operator};
use super::function::Function;
use super::operation::Unary;
use lexer::Token;
pub use lexer::{LATEX_HINT, continues_name, is_blank, is_name, normalise_name};

/// The deepest tree that is accepted, so that walking one by recursion is safe. Each term of a sum adds a level.
pub const MAX_DEPTH: usize = 500;

/// How far brackets, signs and exponents may nest, which bounds the parser's own recursion.
const MAX_NESTING: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    /// Bytes in the expression's text.
    pub span: Range<usize>,
    pub hint: Option<String>,
}

impl SyntaxError {
    pub fn new(message: impl Into<String>, span: Range<usize>) -> Self {
        Self { message: message.into(), span, hint: None }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }
}

pub fn parse(text: &str) -> Result<Expr, Vec<SyntaxError>> {
    let mut parser = Parser { text, tokens: lexer::tokenise(text)?, at: 0, nesting: 0, errors: Vec::new() };
    match parser.whole() {
        Ok(expr) if parser.errors.is_empty() => return Ok(expr),
        Ok(_) => {}
        Err(error) => parser.errors.push(error),
    }
    Err(parser.errors)
}

/// How tightly an operator binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Loosest,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
}

struct Tree {
    expr: Expr,
    depth: usize,
}

type Parsed = Result<Tree, SyntaxError>;

struct Parser<'a> {
    text: &'a str,
    tokens: Vec<(Token, Range<usize>)>,
    at: usize,
    nesting: usize,
    /// Mistakes after which the rest can still be read.
    errors: Vec<SyntaxError>,
}

impl Parser<'_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.at].0
    }

    fn span(&self) -> Range<usize> {
        self.tokens[self.at].1.clone()
    }

    fn previous(&self) -> &(Token, Range<usize>) {
        &self.tokens[self.at.saturating_sub(1)]
    }

    fn eat(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    /// A node that runs from `start` to the last token read, over operands `below` levels deep.
    fn node(&self, kind: Kind, start: usize, below: usize) -> Parsed {
        let span = start..self.previous().1.end;
        if below >= MAX_DEPTH {
            let message = format!("this expression is more than {MAX_DEPTH} operations deep");
            return Err(SyntaxError::new(message, self.previous().1.clone())
                .hint("group the terms of a very long sum in brackets"));
        }
        Ok(Tree { expr: Expr { kind, span }, depth: below + 1 })
    }

    fn whole(&mut self) -> Result<Expr, SyntaxError> {
        let tree = self.above(Level::Loosest)?;
        if *self.peek() == Token::End { Ok(tree.expr) } else { Err(self.unexpected()) }
    }

    /// An expression whose operators all bind more tightly than `floor`.
    fn above(&mut self, floor: Level) -> Parsed {
        if self.nesting > MAX_NESTING {
            return Err(SyntaxError::new(format!("this expression nests more than {MAX_NESTING} deep"), self.span()));
        }
        self.nesting += 1;
        let start = self.span().start;
        let mut left = self.operand()?;
        while let Some(level) = self.next_level().filter(|&level| level > floor) {
            left = self.extend(left, start, level)?;
        }
        self.nesting -= 1;
        Ok(left)
    }

    fn next_level(&self) -> Option<Level> {
        Some(match self.peek() {
            Token::Or => Level::Or,
            Token::And => Level::And,
            Token::Relation(_) => Level::Comparison,
            Token::Operator(Operator::Add | Operator::Sub) => Level::Sum,
            Token::Operator(Operator::Mul | Operator::Div) => Level::Product,
            Token::Number(_) | Token::Name(_) | Token::Open | Token::Radical => Level::Product,
            Token::Operator(Operator::Pow) | Token::Superscript(_) => Level::Power,
            _ => return None,
        })
    }

    fn extend(&mut self, left: Tree, start: usize, level: Level) -> Parsed {
        let token = self.peek().clone();
        let right = match &token {
            Token::Relation(_) => return self.chain(left, start),
            Token::Superscript(digits) => self.raised(digits)?,
            Token::Or | Token::And | Token::Operator(_) => {
                self.at += 1;
                self.above(level.min(Level::Product))?
            }
            _ => {
                self.missing_operator();
                self.above(level)?
            }
        };
        let (a, b) = (Box::new(left.expr), Box::new(right.expr));
        let kind = match token {
            Token::Or => Kind::Or(a, b),
            Token::And => Kind::And(a, b),
            Token::Operator(operator) => Kind::Arithmetic(operator, a, b),
            Token::Superscript(_) => Kind::Arithmetic(Operator::Pow, a, b),
            _ => Kind::Arithmetic(Operator::Mul, a, b),
        };
        self.node(kind, start, left.depth.max(right.depth))
    }

    fn chain(&mut self, first: Tree, start: usize) -> Parsed {
        let (mut rest, mut depth) = (Vec::new(), first.depth);
        while let Token::Relation(relation) = *self.peek() {
            self.at += 1;
            let next = self.above(Level::Comparison)?;
            depth = depth.max(next.depth);
            rest.push((relation, next.expr));
        }
        self.node(Kind::Compare(Box::new(first.expr), rest), start, depth + 1)
    }

    fn raised(&mut self, digits: &str) -> Parsed {
        let start = self.span().start;
        let size = self.number(digits.trim_start_matches('-'))?;
        if digits.starts_with('-') { self.node(Kind::Neg(Box::new(size.expr)), start, 1) } else { Ok(size) }
    }

    fn operand(&mut self) -> Parsed {
        let start = self.span().start;
        let (floor, wrap): (Level, fn(Expr) -> Kind) = match self.peek().clone() {
            Token::Number(text) => return self.number(&text),
            Token::Name(name) => return self.named(name),
            Token::Open => return self.bracketed(),
            Token::Operator(Operator::Add) => (Level::Product, |a| a.kind),
            Token::Operator(Operator::Sub) => (Level::Product, |a| Kind::Neg(Box::new(a))),
            Token::Radical => (Level::Product, |a| Kind::Call(Function::Elementary(Unary::Sqrt), vec![a])),
            Token::Not => (Level::And, |a| Kind::Not(Box::new(a))),
            _ => return Err(self.missing_operand()),
        };
        self.at += 1;
        let inner = self.above(floor)?;
        self.node(wrap(inner.expr), start, inner.depth)
    }

    fn number(&mut self, text: &str) -> Parsed {
        let span = self.span();
        self.at += 1;
        match text.parse::<f64>() {
            Ok(value) if value.is_finite() => self.node(Kind::Number { value, text: text.into() }, span.start, 0),
            _ => Err(SyntaxError::new("this number is too large", span).hint("the largest is about 1.8e308")),
        }
    }

    fn named(&mut self, name: String) -> Parsed {
        let start = self.span().start;
        self.at += 1;
        if *self.peek() == Token::Open {
            return self.call(name, start);
        }
        let kind = if self.eat(&Token::Prime) {
            Kind::Prime(name)
        } else if self.eat(&Token::Dot) {
            let Token::Name(state) = self.peek().clone() else {
                return Err(SyntaxError::new("a state's name must follow the dot", self.previous().1.clone())
                    .hint("`E.x` is the coordinate `x` of the equilibrium `E`; a product is written with `*`"));
            };
            self.at += 1;
            Kind::Coordinate { equilibrium: name, state }
        } else {
            Kind::Name(name)
        };
        self.node(kind, start, 0)
    }

    fn call(&mut self, name: String, start: usize) -> Parsed {
        let open = self.span();
        self.at += 1;
        let (mut arguments, mut depth) = (Vec::new(), 0);
        while if arguments.is_empty() { *self.peek() != Token::Close } else { self.eat(&Token::Comma) } {
            let argument = self.above(Level::Loosest)?;
            depth = depth.max(argument.depth);
            arguments.push(argument.expr);
        }
        self.close(open)?;
        self.node(Kind::Call(Function::named(&name), arguments), start, depth)
    }

    fn bracketed(&mut self) -> Parsed {
        let open = self.span();
        self.at += 1;
        let inner = self.above(Level::Loosest)?;
        self.close(open).map(|()| inner)
    }

    fn close(&mut self, open: Range<usize>) -> Result<(), SyntaxError> {
        match self.peek() {
            Token::Close => {
                self.at += 1;
                Ok(())
            }
            Token::End => Err(SyntaxError::new("this bracket is never closed", open).hint("add the missing `)`")),
            _ => Err(self.unexpected()),
        }
    }

    fn missing_operator(&mut self) {
        let (before, after) = (self.previous().1.clone(), self.span());
        let (left, right) = (&self.text[before.clone()], &self.text[after.clone()]);
        let hint = match (&self.previous().0, self.peek()) {
            (_, Token::Name(word)) if ["and", "or"].contains(&word.to_lowercase().as_str()) => {
                format!("write `{}` in lower case", word.to_lowercase())
            }
            (Token::Number(_), Token::Number(_)) => "write a number with no spaces and at most one point".into(),
            _ => format!("a product needs its sign: `{left}*{right}`"),
        };
        let message = format!("an operator is missing between `{left}` and `{right}`");
        self.errors.push(SyntaxError::new(message, before.start..after.end).hint(hint));
    }

    fn missing_operand(&self) -> SyntaxError {
        let hint = "a number, a name or a bracket must come here";
        let (message, span) = match self.peek() {
            Token::End if self.at == 0 => ("this expression is empty".into(), self.span()),
            Token::End => {
                let span = self.previous().1.clone();
                (format!("the expression ends after `{}`", &self.text[span.clone()]), span)
            }
            _ => (format!("a value is missing before `{}`", &self.text[self.span()]), self.span()),
        };
        SyntaxError::new(message, span).hint(hint)
    }

    fn unexpected(&self) -> SyntaxError {
        let span = self.span();
        let hint = match self.peek() {
            Token::Comma if is_decimal_comma(self.text, span.start) => "write decimals with a point: `0.5`, not `0,5`",
            Token::Comma => "a comma only separates a function's arguments; join conditions with `and`",
            Token::Close => "no `(` matches it",
            Token::Prime => "only a state takes a prime, and only one; `rate(f)` is the derivative of `f` in time",
            Token::Not => "write `and not` or `or not`",
            _ => "a product is written with `*`",
        };
        SyntaxError::new(format!("unexpected `{}`", &self.text[span.clone()]), span).hint(hint)
    }
}

/// Whether the byte at `at` is a comma with a digit on each side.
pub fn is_decimal_comma(text: &str, at: usize) -> bool {
    at > 0 && matches!(text.as_bytes().get(at - 1..at + 2), Some([b'0'..=b'9', b',', b'0'..=b'9']))
}
