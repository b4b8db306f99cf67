//! The equations as fractions of polynomials in the states and in symbols for everything else.

use std::collections::{BTreeMap, HashMap};

use super::fraction::Fraction;
use super::polynomial::{MAX_SYMBOLS, Polynomial, Powers, Term};
use crate::expr::{Binary, Exact, Graph, Interval, Node, NodeId, Tape, Unary};

/// A larger expression in the parameters becomes one symbol.
const LARGEST_EXPANDED_CONSTANT: usize = 8;
const HIGHEST_POWER: f64 = 24.0;

/// The states are the first symbols.
#[derive(Clone, Debug, Default)]
pub struct Symbols {
    pub states: usize,
    /// Whether a state's symbol is its square root.
    pub rooted: Vec<bool>,
    /// The value of each later symbol.
    pub constants: Vec<NodeId>,
    /// For all symbols; for a state, where it is not zero.
    pub positive: Vec<bool>,
}

struct Converter<'a> {
    graph: &'a mut Graph,
    /// What is known of each variable's value.
    bounds: &'a [Interval],
    symbols: Symbols,
    known: HashMap<NodeId, Fraction>,
}

/// `None` unless every equation is rational in the states, or in their square roots. `positive` tells for each
/// state whether it is never negative. Each constant among the `whole` ones is one symbol, however short.
pub fn convert(
    positive: Vec<bool>,
    graph: &mut Graph,
    equations: &[NodeId],
    bounds: &[Interval],
    whole: &[NodeId],
) -> Option<(Symbols, Vec<Fraction>)> {
    let (states, nodes) = (positive.len(), graph.reachable(equations));

    let mut rooted = vec![false; states];
    for (state, halves) in nodes.iter().filter_map(|&id| half_power(graph, id, states)) {
        rooted[state] |= halves % 2 != 0 && positive[state];
    }
    let symbols = Symbols { states, rooted, constants: Vec::new(), positive };
    let mut converter = Converter { graph, bounds, symbols, known: HashMap::new() };
    if states > MAX_SYMBOLS {
        return None;
    }
    for &id in whole {
        let symbol = converter.symbol(id)?;
        converter.known.insert(id, symbol);
    }
    let mut varies: HashMap<NodeId, bool> = HashMap::new();
    for id in nodes {
        let node = converter.graph.node(id);
        let uses_state = matches!(node, Node::Variable(index) if index < states) || node.operands().any(|a| varies[&a]);
        varies.insert(id, uses_state);
        if uses_state {
            let fraction = converter.expand(id)?;
            converter.known.insert(id, fraction);
        }
    }
    let fractions = equations.iter().map(|&equation| converter.fraction(equation)).collect::<Option<_>>()?;
    Some((converter.symbols, fractions))
}

/// The same fractions with like terms collected: `r*x - c*x` becomes one new symbol times `x`. A constant that another
/// equation or a denominator has stays apart, since terms with it may cancel later. `None` if there are no such terms.
pub fn with_like_terms_collected(
    graph: &mut Graph,
    bounds: &[Interval],
    (symbols, fractions): (Symbols, Vec<Fraction>),
) -> Option<(Symbols, Vec<Fraction>)> {
    let is_private = |symbol: usize| {
        let has_it = |polynomial: &&Polynomial| polynomial.degree(symbol) > 0;
        symbol >= symbols.states
            && fractions.iter().map(|it| &it.numerator).filter(has_it).count() == 1
            && !fractions.iter().flat_map(|it| &it.denominators).any(|it| has_it(&it))
    };
    let private: [bool; MAX_SYMBOLS] = std::array::from_fn(is_private);
    let (before, mut collected) = (symbols.constants.len(), Vec::new());
    let mut converter = Converter { graph, bounds, symbols, known: HashMap::new() };
    for Fraction { numerator, denominators } in fractions {
        let mut groups = BTreeMap::<Powers, Vec<Term>>::new();
        for &(powers, size) in numerator.terms() {
            let part = |wanted: bool| std::array::from_fn(|k| if private[k] == wanted { powers[k] } else { 0 });
            groups.entry(part(false)).or_default().push((part(true), size));
        }
        let mut terms = Vec::new();
        for (shared, own) in groups {
            let (content, sum) = Polynomial::collect(own)?.primitive();
            let factor = if sum.terms().len() > 1 { converter.symbol_for(&sum)? } else { sum };
            terms.extend(Polynomial::collect(vec![(shared, content)])?.times(&factor)?.terms());
        }
        collected.push(Fraction { numerator: Polynomial::collect(terms)?, denominators });
    }
    (converter.symbols.constants.len() > before).then_some((converter.symbols, collected))
}

/// A state to the power of so many halves.
fn half_power(graph: &Graph, id: NodeId, states: usize) -> Option<(usize, i32)> {
    let (base, halves) = match graph.node(id) {
        Node::Unary(Unary::Sqrt, base) => (base, 1.0),
        Node::Binary(Binary::Pow, base, exponent) => (base, 2.0 * graph.as_constant(exponent)?),
        _ => return None,
    };
    match graph.node(base) {
        Node::Variable(state) if state < states && halves.fract() == 0.0 && (1.0..=HIGHEST_POWER).contains(&halves) => {
            Some((state, halves as i32))
        }
        _ => None,
    }
}

impl Converter<'_> {
    /// Nodes that use a state are known already, so only those in the parameters are worked out here.
    fn fraction(&mut self, id: NodeId) -> Option<Fraction> {
        if let Some(fraction) = self.known.get(&id) {
            return Some(fraction.clone());
        }
        let is_short = self.graph.reachable(&[id]).len() <= 4 * LARGEST_EXPANDED_CONSTANT;
        let expanded = is_short.then(|| self.expand(id)).flatten();
        let small = expanded.filter(|fraction| fraction.numerator.terms().len() <= LARGEST_EXPANDED_CONSTANT);
        let fraction = small.or_else(|| self.symbol(id))?;
        self.known.insert(id, fraction.clone());
        Some(fraction)
    }

    /// A symbol for a value that is constant along orbits, positive if its sign is known.
    fn symbol(&mut self, id: NodeId) -> Option<Fraction> {
        let bounds = Tape::new(self.graph, &[id]).values(self.bounds)[0];
        if bounds == Interval::ZERO {
            return Some(Polynomial::default().into());
        }
        let value = if bounds.hi < 0.0 { self.graph.neg(id) } else { id };
        let constants = &mut self.symbols.constants;
        let place = constants.iter().position(|&other| other == value).unwrap_or_else(|| {
            constants.push(value);
            self.symbols.positive.push(bounds.lo > 0.0 || bounds.hi < 0.0);
            constants.len() - 1
        });
        let symbol = Polynomial::power_of(Some(self.symbols.states + place).filter(|&symbol| symbol < MAX_SYMBOLS)?, 1);
        Some(if value == id { symbol } else { symbol.negated() }.into())
    }

    /// The same for a polynomial in the symbols of constants.
    fn symbol_for(&mut self, polynomial: &Polynomial) -> Option<Polynomial> {
        let mut sum = self.graph.constant(0.0);
        for (powers, size) in polynomial.terms() {
            let mut term = self.graph.constant(*size as f64);
            for (&constant, &power) in self.symbols.constants.iter().zip(&powers[self.symbols.states..]) {
                (0..power).for_each(|_| term = self.graph.mul(term, constant));
            }
            sum = self.graph.add(sum, term);
        }
        Some(self.symbol(sum)?.numerator)
    }

    fn expand(&mut self, id: NodeId) -> Option<Fraction> {
        let states = self.symbols.states;
        if let Some((state, halves)) =
            half_power(self.graph, id, states).filter(|&(state, _)| self.symbols.rooted[state])
        {
            return Some(Polynomial::power_of(state, halves as u8).into());
        }
        match self.graph.node(id) {
            Node::Constant(value, Exact::Float) if value.fract() == 0.0 && value.abs() <= 100.0 => {
                Some(Polynomial::constant(value as i64).into())
            }
            Node::Variable(state) if state < states => {
                Some(Polynomial::power_of(state, 1 + u8::from(self.symbols.rooted[state])).into())
            }
            Node::Unary(Unary::Neg, a) => Some(self.fraction(a)?.negated()),
            Node::Binary(Binary::Add, a, b) => self.fraction(a)?.plus(&self.fraction(b)?),
            Node::Binary(Binary::Sub, a, b) => self.fraction(a)?.plus(&self.fraction(b)?.negated()),
            Node::Binary(Binary::Mul, a, b) => self.fraction(a)?.times(&self.fraction(b)?),
            Node::Binary(Binary::Div, a, b) => self.fraction(a)?.times(&self.inverse(b, 0)?),
            Node::Binary(Binary::Pow, a, b) => {
                let exponent = self.whole_exponent(b)?;
                if exponent < 0.0 { self.inverse(a, 0)? } else { self.fraction(a)? }.power(exponent.abs() as usize)
            }
            _ => None,
        }
    }

    fn whole_exponent(&self, id: NodeId) -> Option<f64> {
        self.graph.as_constant(id).filter(|exponent| exponent.fract() == 0.0 && exponent.abs() <= HIGHEST_POWER)
    }

    /// One over a node, keeping the factors that its author wrote.
    fn inverse(&mut self, id: NodeId, depth: usize) -> Option<Fraction> {
        match self.graph.node(id) {
            Node::Binary(Binary::Mul, a, b) if depth < 6 => {
                self.inverse(a, depth + 1)?.times(&self.inverse(b, depth + 1)?)
            }
            Node::Binary(Binary::Pow, a, b)
                if depth < 6 && self.whole_exponent(b).is_some_and(|exponent| exponent > 0.0) =>
            {
                self.inverse(a, depth + 1)?.power(self.whole_exponent(b)? as usize)
            }
            _ => self.fraction(id)?.inverse(),
        }
    }
}
