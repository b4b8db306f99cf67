//! Operations on fractions. A root or a transcendental function becomes a variable with axioms.

use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Translator;
use super::number::Number;
use crate::algebra::exact::{Fraction, Polynomial, TooLarge, round_number};
use crate::expr::constant::{exact_binary, exact_unary};
use crate::expr::{Binary, Interval, Scalar, Unary};
use crate::proof::formula::Formula;
use crate::proof::outcome::{Attempt, unsupported};
use crate::proof::signs::Signs;
use crate::proof::text;
use crate::proof::variables::Role;

/// A power with a larger denominator is taken through the logarithm.
const MAX_ROOT: u32 = 6;
/// `exp(k*u)` is a power of `exp(u)` up to this `k`.
const MAX_MULTIPLE: u32 = 8;
/// A constant is known to lie within this share of its size, which is more than any rounding error.
const ENCLOSURE: f64 = 1e-12;

impl Translator<'_> {
    pub(super) fn unary(&mut self, operation: Unary, a: &Fraction) -> Attempt<Number> {
        if let Some(exact) = a.as_rational().and_then(|a| exact_unary(operation, a)) {
            return Ok(Fraction::from(exact).into());
        }
        match operation {
            Unary::Neg => Ok(a.negated().into()),
            Unary::Abs => self.by_sign(a, [a.negated(), a.clone()]),
            Unary::Sign => {
                let case = |(signs, value): (Signs, i32)| Ok((self.variables.guard(a, signs)?, value.into()));
                Ok(Number::of_cases(Signs::ANY.each().zip(-1..).map(case).collect::<Attempt<Vec<_>>>()?))
            }
            Unary::Sqrt => self.root(a, 2),
            Unary::Cbrt => {
                let [size, sign] = [self.unary(Unary::Abs, a)?, self.by_sign(a, [(-1).into(), 1.into()])?];
                let root = self.combined(&[size], |it, size| it.root(&size[0], 3))?;
                self.combined(&[root, sign], |it, both| it.value(&both[0].times(&both[1])))
            }
            Unary::Exp => self.exponential(a),
            Unary::Ln => self.logarithm(a),
            Unary::Log10 => {
                let both = [self.logarithm(a)?, self.logarithm(&10.into())?];
                self.combined(&both, |it, both| it.binary(Binary::Div, &both[0], &both[1]))
            }
            Unary::Sin | Unary::Atan | Unary::Sinh | Unary::Tanh | Unary::Asinh if a.is_zero() => Ok(a.clone().into()),
            Unary::Cos | Unary::Cosh if a.is_zero() => Ok(Fraction::from(1).into()),
            Unary::Sin | Unary::Cos | Unary::Atan | Unary::Sinh | Unary::Cosh | Unary::Tanh | Unary::Asinh => {
                Ok(self.function(operation, a)?.into())
            }
            _ => unsupported("rounding, or a function such as `tan` or `asin`, which has gaps"),
        }
    }

    /// One value where a number is negative, and another elsewhere.
    fn by_sign(&self, of: &Fraction, [negative, other]: [Fraction; 2]) -> Attempt<Number> {
        let guard = self.variables.guard(of, Signs::NEGATIVE)?;
        Ok(Number::of_cases([(!&guard, other), (guard, negative)]))
    }

    pub(super) fn binary(&mut self, operation: Binary, a: &Fraction, b: &Fraction) -> Attempt<Number> {
        match operation {
            Binary::Mul => self.value(&a.times(b)),
            Binary::Div if b.is_zero() => Ok(Number::undefined()),
            Binary::Div => Ok(self.value(&a.over(b)?)?.only_where(self.variables.guard(b, Signs::NONZERO)?)),
            Binary::Pow => self.power(a, b),
            Binary::Min => self.by_sign(&b.minus(a)?, [b.clone(), a.clone()]),
            Binary::Max => self.by_sign(&b.minus(a)?, [a.clone(), b.clone()]),
            _ => match a.as_rational().zip(b.as_rational()).and_then(|(a, b)| exact_binary(operation, a, b)) {
                Some(exact) => Ok(Fraction::from(exact).into()),
                None => unsupported("`mod`"),
            },
        }
    }

    fn whole_power(&mut self, base: &Fraction, exponent: i32) -> Attempt<Number> {
        let power = base.power(exponent.checked_abs().ok_or(TooLarge)?)?;
        if exponent < 0 { self.binary(Binary::Div, &1.into(), &power) } else { self.value(&power) }
    }

    fn power(&mut self, base: &Fraction, exponent: &Fraction) -> Attempt<Number> {
        let parts = |it: &RBig| Some((i32::try_from(it.numerator()).ok()?, u32::try_from(it.denominator()).ok()?));
        match exponent.as_rational().and_then(parts) {
            Some((whole, 1)) => self.whole_power(base, whole),
            Some((above, below @ ..=MAX_ROOT)) => {
                let root = self.root(base, below)?;
                self.combined(&[root], |it, root| it.whole_power(&root[0], above))
            }
            _ => {
                let (logarithm, zero) = (self.logarithm(base)?, self.variables.guard(base, Signs::ZERO)?);
                let inside = self.combined(&[logarithm], |it, ln| it.exponential(&ln[0].times(exponent)))?;
                let vanishes = zero & self.variables.guard(exponent, Signs::POSITIVE)?;
                let positive = self.variables.guard(base, Signs::POSITIVE)?;
                let open = !&(positive.clone() | vanishes.clone());
                let whole = Number::pieced(vec![(positive, inside), (vanishes, Fraction::default().into())])?;
                Ok(Number { open: whole.open | open, ..whole })
            }
        }
    }

    /// Whole powers are taken out, and a variable gets a root of its own, so that equal roots look alike.
    pub(super) fn root(&mut self, value: &Fraction, degree: u32) -> Attempt<Number> {
        let (value, n) = (value.factored()?, degree as i32);
        let defined = self.variables.guard(&value, Signs::NONNEGATIVE)?;
        if value.is_zero() || defined.is(false) {
            return Ok(Number::from(Fraction::default()).only_where(defined));
        }
        let below = value.coefficient().denominator();
        let (whole, rest) = whole_root(value.coefficient().numerator() * below.pow(degree as usize - 1), degree);
        let mut outside = Fraction::from(RBig::from_parts(whole.into(), below.clone()));
        let (mut inside, mut roots) = (Polynomial::constant(rest), Fraction::from(1));
        for (factor, power) in value.factors() {
            outside = outside.times(&Fraction::of_factor(factor, power.div_euclid(n)));
            let left = power.rem_euclid(n);
            if left > 0 && factor.len() == 1 && !self.variables.sign_of(factor)?.meets(Signs::NEGATIVE) {
                roots = roots.times(&self.surd(factor, degree)?.power(left)?);
            } else {
                inside = inside.times(&factor.power(left as u32)?)?;
            }
        }
        // Under an odd root, what is outside may be negative together with what is inside.
        if degree % 2 == 1 && !self.variables.guard(&outside, Signs::NEGATIVE)?.is(false) {
            let [above, below] = [value.numerator().expand()?, value.denominator().expand()?];
            let root = self.surd(&above.times(&below.power(2 * degree - 1)?)?, degree)?;
            return Ok(self.value(&root.over(&Fraction::from(&below).power(2)?)?)?.only_where(defined));
        }
        if inside != Polynomial::constant(1) {
            roots = roots.times(&self.surd(&inside, degree)?);
        }
        let size = self.unary(Unary::Abs, &outside)?;
        Ok(self.combined(&[size], |it, size| it.value(&size[0].times(&roots)))?.only_where(defined))
    }

    fn surd(&mut self, radicand: &Polynomial, degree: u32) -> Attempt<Fraction> {
        let role = Role::Root(degree, radicand.clone());
        if let Some(known) = self.variables.find(&role) {
            return Ok(Fraction::variable(known));
        }
        let inside = text::polynomial(&self.variables, radicand);
        let text = inside.map(|it| if degree == 2 { format!("sqrt({it})") } else { format!("(({it})^(1/{degree}))") });
        let is_positive = self.variables.sign_of(radicand)? == Signs::POSITIVE;
        let root = self.variables.add(text, role, if is_positive { Signs::POSITIVE } else { Signs::NONNEGATIVE })?;
        let equation = Formula::polynomial(&Polynomial::variable(root).power(degree)?.minus(radicand), Signs::ZERO);
        let has_none = self.variables.simplified(&Formula::polynomial(radicand, Signs::NEGATIVE))?;
        self.variables.add_axiom(root, has_none | equation);
        let enclosure = self.variables.enclose(&radicand.into()).filter(|it| it.lo > 0.0);
        let exponent = Interval::point(1.0) / Interval::point(degree.into());
        self.variables.all[root].enclosure = enclosure.map(|it| Interval::binary(Binary::Pow, it, exponent));
        Ok(Fraction::variable(root))
    }

    /// Of a sum it is a product, and of a multiple a power.
    fn exponential(&mut self, argument: &Fraction) -> Attempt<Number> {
        let below = Fraction::from(&argument.denominator().expand()?).power(-1)?;
        let (mut product, mut defined) = (Fraction::from(1), Formula::from(true));
        for (monomial, size) in argument.numerator().expand()?.terms() {
            let term = Fraction::from(monomial).times(&RBig::from(size.clone()).into()).times(&below);
            let multiple = i32::try_from(term.coefficient().numerator()).ok();
            let sign = if *term.coefficient() < RBig::ZERO { -1 } else { 1 };
            let multiple = multiple.filter(|it| it.unsigned_abs() <= MAX_MULTIPLE).unwrap_or(sign);
            let unit = term.over(&multiple.into())?;
            let logarithm = unit.variables().only().filter(|&it| unit == Fraction::variable(it));
            let base = match logarithm.map(|it| self.variables.all[it].role.clone()) {
                Some(Role::Function(Unary::Ln, of)) => {
                    defined = defined & self.variables.guard(&of, Signs::POSITIVE)?;
                    of
                }
                _ => self.function(Unary::Exp, &unit)?,
            };
            product = product.times(&base.power(multiple)?);
        }
        Ok(self.value(&product)?.only_where(defined))
    }

    /// Of a product it is a sum, as far as the factors cannot be negative.
    fn logarithm(&mut self, argument: &Fraction) -> Attempt<Number> {
        let (mut rest, mut terms) = (argument.factored()?, Vec::new());
        let defined = self.variables.guard(&rest, Signs::POSITIVE)?;
        if defined.is(false) {
            return Ok(Number::undefined());
        }
        for (factor, power) in rest.clone().factors() {
            if self.variables.sign_of(factor)?.meets(Signs::NEGATIVE) {
                continue;
            }
            let own = match factor.as_variable().map(|it| self.variables.all[it].role.clone()) {
                Some(Role::Function(Unary::Exp, of)) => of,
                Some(Role::Root(degree, of)) => {
                    self.function(Unary::Ln, &(&of).into())?.over(&(degree as i32).into())?
                }
                _ => self.function(Unary::Ln, &factor.into())?,
            };
            terms.push(own.times(&power.into()));
            rest = rest.times(&Fraction::of_factor(factor, -power));
        }
        if rest != 1.into() {
            terms.push(self.function(Unary::Ln, &rest)?);
        }
        let whole = Fraction::sum(terms)?;
        let logarithms =
            self.variables.having(|it| matches!(it.role, Role::Function(Unary::Ln, _)) && it.enclosure.is_none());
        if let Some(last) = (whole.variables() & logarithms).iter().last() {
            let inside = defined.clone() & self.variables.is_finite(argument)? & self.variables.is_finite(&whole)?;
            // 1 − 1/u ≤ ln u ≤ u − 1
            let above = argument.minus(&1.into())?;
            let gaps = [above.minus(&whole)?, whole.minus(&above.over(argument)?)?];
            let bounds = Formula::all(gaps.iter().map(|gap| Formula::fraction(gap, Signs::NONNEGATIVE)));
            self.variables.add_axiom(last, !&inside | bounds);
        }
        Ok(self.value(&whole)?.only_where(defined))
    }

    pub(super) fn pi(&mut self) -> Attempt<Fraction> {
        let pi = self.function(Unary::Acos, &(-1).into())?;
        pi.variables().iter().for_each(|variable| self.variables.all[variable].text = Some("pi".into()));
        Ok(pi)
    }

    fn function(&mut self, function: Unary, argument: &Fraction) -> Attempt<Fraction> {
        let role = Role::Function(function, argument.clone());
        if let Some(known) = self.variables.find(&role) {
            return Ok(Fraction::variable(known));
        }
        let name = Unary::FUNCTIONS.iter().find(|(_, known)| *known == function).map_or("", |(name, _)| name);
        let text = text::fraction(&self.variables, argument).map(|argument| format!("{name}({argument})"));
        let signs = if matches!(function, Unary::Exp | Unary::Cosh) { Signs::POSITIVE } else { Signs::ANY };
        let variable = self.variables.add(text, role, signs)?;
        let value = Fraction::variable(variable);
        let inside = self.variables.enclose(argument).filter(|it| function != Unary::Ln || it.lo > 0.0);
        if let Some(enclosure) = inside.map(|it| Interval::unary(function, it)).filter(|it| it.magnitude() < 1e300) {
            self.confine(variable, enclosure)?;
            return Ok(value);
        }
        let at_least = |bound: Fraction, signs| Attempt::Ok(Formula::fraction(&value.minus(&bound)?, signs));
        let within_one = |signs: Signs| Attempt::Ok(at_least((-1).into(), signs)? & at_least(1.into(), -signs)?);
        let follows = |shift: i32| {
            let same = |signs| Ok(Formula::fraction(argument, signs) & at_least(shift.into(), signs)?);
            Signs::ANY.each().map(same).collect::<Attempt<Vec<_>>>().map(Formula::any)
        };
        let axiom = match function {
            Unary::Exp => follows(1)? & at_least(argument.plus(&1.into())?, Signs::NONNEGATIVE)?,
            Unary::Sin | Unary::Cos => within_one(Signs::NONNEGATIVE)?,
            Unary::Tanh => follows(0)? & within_one(Signs::POSITIVE)?,
            Unary::Atan | Unary::Sinh | Unary::Asinh => follows(0)?,
            Unary::Cosh => at_least(1.into(), Signs::NONNEGATIVE)?,
            _ => true.into(),
        };
        let axiom = self.variables.simplified(&(!&self.variables.is_finite(argument)? | axiom))?;
        self.variables.add_axiom(variable, axiom);
        Ok(value)
    }

    /// Makes a variable a constant that is known to lie strictly between two short decimals.
    pub(super) fn confine(&mut self, variable: usize, enclosure: Interval) -> Attempt<()> {
        let wider = enclosure + Interval::around(0.0, ENCLOSURE * enclosure.magnitude().max(1e-200));
        let ends = [(wider.lo, Signs::POSITIVE), (wider.hi, Signs::NEGATIVE)];
        for (end, signs) in ends {
            let gap = Fraction::variable(variable).minus(&round_number(end, 14).into())?;
            self.variables.add_axiom(variable, Formula::fraction(&gap, signs));
        }
        let own = &mut self.variables.all[variable];
        (own.signs, own.enclosure) = (own.signs & Signs::of_interval(wider), Some(wider));
        Ok(())
    }
}

/// `(w, r)` with `value = wᵈ·r`. Only small primes are taken out, unless all that is left is a power.
fn whole_root(value: IBig, degree: u32) -> (UBig, IBig) {
    let (sign, mut rest, mut whole) = (value.sign(), value.unsigned_abs(), UBig::ONE);
    for base in (2..60_u8).map(UBig::from) {
        let power = base.pow(degree as usize);
        while (&rest % &power).is_zero() {
            (rest, whole) = (rest / &power, whole * &base);
        }
    }
    let root = rest.nth_root(degree as usize);
    if root.pow(degree as usize) == rest {
        (rest, whole) = (UBig::ONE, whole * root);
    }
    (whole, IBig::from_parts(sign, rest))
}
