//! From syntax tree to graph.

use super::ast::{Expr, Kind, Operator, Relation};
use super::constant::Constant;
use super::function::Function;
use super::graph::{Graph, NodeId};
use super::operation::{Binary, Unary};
use super::tape::Tape;

/// What gives names their meaning.
pub trait Scope {
    fn graph(&mut self) -> &mut Graph;

    /// A name, `x'`, `E.x`, or a call that is no elementary function.
    fn resolve(&mut self, expr: &Expr) -> Result<NodeId, String>;

    /// Lets a scope see an operation before the graph simplifies it.
    fn binary(&mut self, operation: Binary, a: NodeId, b: NodeId) -> NodeId {
        self.graph().binary(operation, a, b)
    }

    /// Lets a scope keep each comparison as it was written.
    fn compare(&mut self, relation: Relation, left: &Expr, right: &Expr) -> Result<NodeId, String>
    where
        Self: Sized,
    {
        let (a, b) = (lower(self, left)?, lower(self, right)?);
        let graph = self.graph();
        Ok(match relation {
            Relation::Less => graph.binary(Binary::Less, a, b),
            Relation::LessOrEqual => graph.binary(Binary::LessOrEqual, a, b),
            Relation::Greater => graph.binary(Binary::Less, b, a),
            Relation::GreaterOrEqual => graph.binary(Binary::LessOrEqual, b, a),
            Relation::Equal => graph.binary(Binary::Equal, a, b),
            Relation::NotEqual => graph.binary(Binary::NotEqual, a, b),
            Relation::About => {
                let unit = last_digit(right).or_else(|| last_digit(left)).ok_or("`~` needs a number on one side")?;
                let (difference, unit) = (graph.sub(a, b), graph.literal(unit.into()));
                let distance = graph.unary(Unary::Abs, difference);
                graph.binary(Binary::Less, distance, unit)
            }
        })
    }
}

pub fn lower(scope: &mut impl Scope, expr: &Expr) -> Result<NodeId, String> {
    let mut binary = |operation, a, b| {
        let (a, b) = (lower(scope, a)?, lower(scope, b)?);
        Ok(scope.binary(operation, a, b))
    };
    match &expr.kind {
        Kind::Arithmetic(Operator::Add, a, b) => binary(Binary::Add, a, b),
        Kind::Arithmetic(Operator::Sub, a, b) => binary(Binary::Sub, a, b),
        Kind::Arithmetic(Operator::Mul, a, b) => binary(Binary::Mul, a, b),
        Kind::Arithmetic(Operator::Div, a, b) => binary(Binary::Div, a, b),
        Kind::Arithmetic(Operator::Pow, a, b) => binary(Binary::Pow, a, b),
        Kind::And(a, b) => binary(Binary::And, a, b),
        Kind::Or(a, b) => binary(Binary::Or, a, b),
        Kind::Number { value, text } => Ok(scope.graph().literal(Constant::typed(*value, text))),
        Kind::Neg(a) => lower(scope, a).map(|a| scope.graph().neg(a)),
        Kind::Not(a) => lower(scope, a).map(|a| scope.graph().unary(Unary::Not, a)),
        Kind::Compare(first, rest) => {
            let (mut left, mut all) = (&**first, scope.graph().constant(1.0));
            for (relation, right) in rest {
                let link = scope.compare(*relation, left, right)?;
                all = scope.graph().binary(Binary::And, all, link);
                left = right;
            }
            Ok(all)
        }
        Kind::Call(function, arguments) => call(scope, expr, function, arguments),
        Kind::Name(_) | Kind::Prime(_) | Kind::Coordinate { .. } => scope.resolve(expr),
    }
}

fn call(scope: &mut impl Scope, whole: &Expr, function: &Function, arguments: &[Expr]) -> Result<NodeId, String> {
    let operation = match (function, arguments) {
        (Function::If, [condition, a, b]) => {
            let (condition, a, b) = (lower(scope, condition)?, lower(scope, a)?, lower(scope, b)?);
            return Ok(scope.graph().branch(condition, a, b));
        }
        (Function::Elementary(function), [a]) => return lower(scope, a).map(|a| scope.graph().unary(*function, a)),
        (Function::Log, [a]) => return lower(scope, a).map(|a| scope.graph().unary(Unary::Ln, a)),
        (Function::Reciprocal(function), [a]) => {
            let a = lower(scope, a)?;
            let graph = scope.graph();
            let (one, divisor) = (graph.constant(1.0), graph.unary(*function, a));
            return Ok(graph.div(one, divisor));
        }
        (Function::Min, [_, ..]) => Binary::Min,
        (Function::Max, [_, ..]) => Binary::Max,
        (Function::Mod, [_, ..]) => Binary::Mod,
        _ => return scope.resolve(whole),
    };
    let first = lower(scope, &arguments[0])?;
    arguments[1..].iter().try_fold(first, |a, b| lower(scope, b).map(|b| scope.graph().binary(operation, a, b)))
}

/// A literal as written, without its sign.
pub fn literal(expr: &Expr) -> Option<&str> {
    match &expr.kind {
        Kind::Number { text, .. } => Some(text),
        Kind::Neg(inner) => literal(inner),
        _ => None,
    }
}

/// One unit of the last written digit of a literal: 1e4 for `9.8e5`.
pub fn last_digit(expr: &Expr) -> Option<f64> {
    let text = literal(expr)?;
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let decimals = digits.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    format!("1e{}", i64::from(exponent.parse::<i32>().ok()?) - decimals as i64).parse().ok()
}

/// The value of an expression whose names are all known numbers. `pi` is π unless `known` has it.
pub fn evaluate(expr: &Expr, known: &dyn Fn(&str) -> Option<f64>) -> Result<f64, String> {
    constant_graph(expr, known).map(|(graph, root)| float_of(&graph, root))
}

/// The value of an expression with no names but `pi`, and its exact value if that is rational.
pub fn evaluate_exactly(expr: &Expr) -> Result<Constant, String> {
    let (graph, root) = constant_graph(expr, &|_| None)?;
    Ok(Constant { float: float_of(&graph, root), rational: graph.exact_value(root) })
}

fn float_of(graph: &Graph, root: NodeId) -> f64 {
    Tape::new(graph, &[root]).values::<f64>(&[])[0]
}

fn constant_graph(expr: &Expr, known: &dyn Fn(&str) -> Option<f64>) -> Result<(Graph, NodeId), String> {
    struct Known<'a>(Graph, &'a dyn Fn(&str) -> Option<f64>);
    impl Scope for Known<'_> {
        fn graph(&mut self) -> &mut Graph {
            &mut self.0
        }

        fn resolve(&mut self, expr: &Expr) -> Result<NodeId, String> {
            let Kind::Name(name) = &expr.kind else { return Err("this is not a constant expression".into()) };
            match self.1(name) {
                Some(float) => Ok(self.0.literal(Constant { float, rational: None })),
                None if name == "pi" || name == "π" => Ok(self.0.pi()),
                None => Err(format!("`{name}` is not a constant")),
            }
        }
    }
    let mut scope = Known(Graph::default(), known);
    let root = lower(&mut scope, expr)?;
    Ok((scope.0, root))
}
