//! The real roots of a polynomial in one variable whose coefficients are intervals.
//!
//! On the positive axis, `x⁻ᵃ p(x)` is monotone between the roots of `Σ (k − a) cₖ xᵏ`, which for the right `a` has
//! one change of sign fewer. So the recursion is only as deep as Descartes's bound, and needs no scale.

use crate::expr::Interval;

/// The sizes searched.
const ENDS: [f64; 2] = [1e-100, 1e100];

#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// It starts at zero if the root cannot be told from zero.
    pub enclosure: Interval,
    pub estimate: f64,
    /// Whether the enclosure holds exactly one root for every choice of the coefficients.
    pub is_simple: bool,
}

/// In increasing order. The coefficient of `xᵏ` is at index `k`, and all are finite.
pub fn positive_roots(coefficients: &[Interval]) -> Vec<Root> {
    let is_zero = |c: &&Interval| **c == Interval::ZERO;
    let trimmed = &coefficients[coefficients.iter().take_while(is_zero).count()..];
    let trimmed = &trimmed[..trimmed.len() - trimmed.iter().rev().take_while(is_zero).count()];
    let unsure = trimmed.iter().position(|c| *c != Interval::ZERO && c.contains(0.0));
    let change = || trimmed.iter().position(|c| *c != Interval::ZERO && (c.lo > 0.0) != (trimmed[0].lo > 0.0));
    let Some(pivot) = unsure.or_else(change) else { return Vec::new() };
    let derived = |(k, c): (usize, &Interval)| c.scaled((k as f64 - pivot as f64) / 8.0);
    let turns = positive_roots(&trimmed.iter().enumerate().map(derived).collect::<Vec<_>>());
    Positive(trimmed).roots_between(&turns)
}

/// The roots of either sign, and zero.
pub fn real_roots(coefficients: &[Interval]) -> Vec<Root> {
    let mirrored: Vec<Interval> =
        coefficients.iter().enumerate().map(|(k, &c)| if k % 2 == 1 { -c } else { c }).collect();
    let negative = positive_roots(&mirrored).into_iter().rev();
    let mut roots: Vec<Root> =
        negative.map(|root| Root { enclosure: -root.enclosure, estimate: -root.estimate, ..root }).collect();
    roots.extend(positive_roots(coefficients));
    if coefficients[0].contains(0.0) {
        let near_zero = roots.extract_if(.., |root| root.enclosure.contains(0.0));
        let enclosure = near_zero.fold(Interval::ZERO, |hull, root| hull.hull(root.enclosure));
        roots.push(Root { enclosure, estimate: 0.0, is_simple: !coefficients[1].contains(0.0) });
    }
    roots
}

/// A polynomial on the positive axis, with neither end coefficient exactly zero.
struct Positive<'a>(&'a [Interval]);

impl Positive<'_> {
    /// The sign all over `[lo, hi]`, or 0 if it is not known.
    fn sign(&self, lo: f64, hi: f64) -> i8 {
        let (mut lower, mut upper, mut size) = (0.0, 0.0, 0.0);
        let (mut least, mut most) = (1.0, 1.0);
        // Beyond 1, dividing by the highest power keeps the sign and prevents overflow.
        let (n, reversed) = (self.0.len(), lo > 1.0);
        let (lo, hi) = if reversed { (1.0 / hi, 1.0 / lo) } else { (lo, hi) };
        for c in (0..n).map(|k| self.0[if reversed { n - 1 - k } else { k }]) {
            let low = c.lo * if c.lo > 0.0 { least } else { most };
            let high = c.hi * if c.hi < 0.0 { least } else { most };
            (lower, upper) = (lower + low, upper + high);
            size += c.magnitude() * least;
            (least, most) = (least * lo, most * hi);
        }
        let rounding = 3.0 * n as f64 * f64::EPSILON * size + f64::MIN_POSITIVE;
        i8::from(lower > rounding) - i8::from(upper < -rounding)
    }

    /// The sign over a narrow interval, from its ends and a bound on the curvature: sharper where there is no slope.
    fn sign_at_turn(&self, lo: f64, hi: f64) -> i8 {
        let stretch = self.0.len() as f64 * (hi / lo - 1.0);
        if !(f64::MIN_POSITIVE..0.1).contains(&stretch) {
            return 0;
        }
        let widened: Vec<Interval> =
            self.0.iter().map(|&c| c + Interval::around(0.0, 2.0 * stretch * stretch * c.magnitude())).collect();
        let [left, right] = [lo, hi].map(|x| Positive(&widened).sign(x, x));
        if left == right { left } else { 0 }
    }

    /// `turns` are the places between which the polynomial crosses zero at most once.
    fn roots_between(&self, turns: &[Root]) -> Vec<Root> {
        let end = |x: f64| Root { enclosure: Interval::point(x), estimate: x, is_simple: false };
        let knots = std::iter::once(end(ENDS[0])).chain(turns.iter().copied()).chain([end(ENDS[1])]);
        let mut roots: Vec<Root> = Vec::new();
        let mut previous: Option<(f64, i8)> = None;
        for knot in knots {
            let (lo, hi) = (knot.enclosure.lo.max(ENDS[0]), knot.enclosure.hi);
            let sign = Some(self.sign(lo, hi)).filter(|&sign| sign != 0).unwrap_or_else(|| self.sign_at_turn(lo, hi));
            let mut cluster = Root { is_simple: false, ..knot };
            if let Some(left) = previous {
                // Where the sign is not known, the cluster reaches as far as that remains so.
                let from = if left.1 == 0 { self.reach(left.0, lo) } else { left };
                let to = if sign == 0 { self.reach(lo, from.0) } else { (lo, sign) };
                if let (0, Some(last)) = (left.1, roots.last_mut()) {
                    last.enclosure.hi = last.enclosure.hi.max(from.0);
                }
                if from.1 * to.1 < 0 {
                    roots.push(self.crossing(from, to.0));
                }
                cluster.enclosure.lo = to.0;
            } else {
                cluster.enclosure.lo = 0.0;
            }
            match roots.last_mut() {
                _ if sign != 0 => {}
                Some(last) if !last.is_simple && last.enclosure.hi >= cluster.enclosure.lo => {
                    last.enclosure = last.enclosure.hull(cluster.enclosure);
                }
                _ => roots.push(cluster),
            }
            previous = Some((hi, sign));
        }
        roots
    }

    /// The first point of known sign on the way from `start` to `limit`, or else `limit` with its sign.
    fn reach(&self, start: f64, limit: f64) -> (f64, i8) {
        let mut stretch = 1e-13;
        loop {
            let x =
                if limit > start { (start * (1.0 + stretch)).min(limit) } else { (start / (1.0 + stretch)).max(limit) };
            let sign = self.sign(x, x);
            if sign != 0 || x == limit {
                return (x, sign);
            }
            stretch *= 8.0;
        }
    }

    /// The sums of the positive and of the negative terms, each with its derivative by `ln x`.
    fn parts(&self, x: f64) -> [[f64; 2]; 2] {
        let (n, reversed) = (self.0.len(), x > 1.0);
        let (mut parts, mut power, base) = ([[0.0; 2]; 2], 1.0, if reversed { 1.0 / x } else { x });
        for k in (0..n).map(|k| if reversed { n - 1 - k } else { k }) {
            let term = self.0[k].middle() * power;
            let part = &mut parts[usize::from(term < 0.0)];
            *part = [part[0] + term.abs(), part[1] + k as f64 * term.abs()];
            power *= base;
        }
        parts
    }

    /// The one root between two points of opposite sign. The logarithm of the ratio of the two parts is
    /// nearly linear in `ln x`, so Newton's method on it is quick from any distance.
    fn crossing(&self, (from, sign): (f64, i8), to: f64) -> Root {
        let (mut lo, mut hi) = (from, to);
        let mut x =
            if lo < 1.0 && 1.0 < hi { 1.0 } else { (lo * hi).sqrt().clamp(hi.min(1.0) / 2.0, lo.max(1.0) * 2.0) };
        x = if lo < x && x < hi { x } else { (lo * hi).sqrt() };
        for _ in 0..120 {
            let [[plus, plus_slope], [minus, minus_slope]] = self.parts(x);
            *if (plus > minus) == (sign > 0) { &mut lo } else { &mut hi } = x;
            let step = libm::log(minus / plus) / (plus_slope / plus - minus_slope / minus);
            let next = x * libm::exp(step);
            let is_inside = lo <= next && next <= hi;
            x = if is_inside { next } else { (lo * hi).sqrt() };
            if (is_inside && step.abs() < 1e-10) || hi - lo < 1e-15 * hi {
                break;
            }
        }
        let edge = |limit: f64, wanted: i8| {
            Some(self.reach(x, limit)).filter(|edge| edge.1 == wanted).map_or(limit, |edge| edge.0)
        };
        Root { enclosure: Interval::new(edge(from, sign), edge(to, -sign)), estimate: x, is_simple: true }
    }
}
