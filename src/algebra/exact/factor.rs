//! Factors of polynomials.
//!
//! A factor is found if it lacks a variable or is linear in one, and in one variable also if it is repeated. Each is
//! split off by an exact division, so the product is right even where a factor has been missed.

use std::cell::RefCell;
use std::collections::BTreeMap;

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::budget::{Budgeted, spend};
use super::monomial::Monomial;
use super::polynomial::Polynomial;
use super::product::Product;
use super::univariate::{rational_roots, repeated_part};

/// The most divisors of an end coefficient that are tried.
const MAX_DIVISORS: usize = 4096;

/// Distinct primitive factors, with their powers.
type Factors = Vec<(Polynomial, u32)>;

thread_local! {
    static KNOWN: RefCell<BTreeMap<Polynomial, Factors>> = const { RefCell::new(BTreeMap::new()) };
}

/// What is remembered saves steps, so each proof starts with nothing, and does not depend on those before it.
pub fn forget_factors() {
    KNOWN.take();
}

/// Any constant comes first. The other factors are primitive, and their first coefficients positive.
pub fn factor(polynomial: &Polynomial) -> Budgeted<Product> {
    spend(1 + polynomial.len() / 4)?;
    let (content, monomial, rest) = polynomial.primitive();
    let constant = (!content.is_one()).then(|| (Polynomial::constant(content), 1));
    let variables = monomial.powers().map(|(variable, power)| (Polynomial::variable(variable), power));
    Ok(Product(constant.into_iter().chain(variables).chain(of_primitive(&rest)?).collect()))
}

fn of_primitive(polynomial: &Polynomial) -> Budgeted<Factors> {
    if polynomial.len() == 1 {
        return Ok(Vec::new());
    }
    if let Some(known) = KNOWN.with_borrow(|known| known.get(polynomial).cloned()) {
        return Ok(known);
    }
    let mut factors = BTreeMap::new();
    match split(polynomial)? {
        None => drop(factors.insert(polynomial.clone(), 1)),
        Some(parts) => {
            for part in &parts {
                of_primitive(part)?.into_iter().for_each(|(it, power)| *factors.entry(it).or_default() += power);
            }
        }
    }
    let factors: Factors = factors.into_iter().collect();
    KNOWN.with_borrow_mut(|known| known.insert(polynomial.clone(), factors.clone()));
    Ok(factors)
}

/// Two or more proper factors whose product this is.
fn split(polynomial: &Polynomial) -> Budgeted<Option<Vec<Polynomial>>> {
    let shortest = |variable: usize| {
        let mut lengths = vec![0; polynomial.degree(variable) as usize + 1];
        polynomial.terms().iter().for_each(|term| lengths[term.0.power(variable) as usize] += 1);
        lengths.into_iter().filter(|&length| length > 0).min()
    };
    spend(polynomial.len() * polynomial.variables().len() / 8)?;
    let mut variables: Vec<usize> = polynomial.variables().iter().collect();
    variables.sort_by_cached_key(|&variable| (polynomial.degree(variable).max(3), shortest(variable)));
    for &variable in &variables {
        let coefficients = polynomial.coefficients(variable);
        // A factor that lacks the variable divides each coefficient.
        let shortest = coefficients.iter().filter(|it| !it.is_zero()).min().expect("it is not zero");
        let candidates = of_primitive(&shortest.primitive().2)?.into_iter().map(|(factor, _)| factor);
        let mut found = divided_out(polynomial, candidates)?;
        if found.is_none() && coefficients.len() > 2 {
            found = divided_out(polynomial, linear_factors(variable, &coefficients)?)?;
        }
        // Up to the third degree, any other factorisation has a linear factor.
        if found.is_some() || polynomial.degree(variable) <= 3 {
            return Ok(found);
        }
    }
    let [variable] = variables[..] else { return Ok(None) };
    let repeated = repeated_part(&polynomial.coefficients(variable).iter().map(image).collect::<Vec<_>>())?;
    let term = |(size, power)| Some((Monomial::ONE.with(variable, power)?, size));
    let repeated = Polynomial::from_terms(repeated.into_iter().zip(0..).filter_map(term).collect());
    divided_out(polynomial, Some(repeated.primitive().2).filter(|it| it.len() > 1))
}

fn divided_out(
    polynomial: &Polynomial,
    candidates: impl IntoIterator<Item = Polynomial>,
) -> Budgeted<Option<Vec<Polynomial>>> {
    let (mut parts, mut rest) = (Vec::new(), polynomial.clone());
    for candidate in candidates {
        while let Some(quotient) = rest.over(&candidate)? {
            parts.push(candidate.clone());
            rest = quotient;
        }
    }
    parts.extend((rest.len() > 1).then_some(rest));
    Ok((parts.len() > 1).then_some(parts))
}

/// The value at one fixed point, whose coordinates are distinct primes.
fn image(polynomial: &Polynomial) -> IBig {
    let primes = (211_u32..).filter(|&n| (2..25).all(|divisor| n % divisor != 0));
    let point: Vec<IBig> =
        primes.take(polynomial.variables().iter().last().map_or(0, |it| it + 1)).map(IBig::from).collect();
    let term = |(monomial, size): &(Monomial, IBig)| {
        monomial.powers().fold(size.clone(), |value, (variable, power)| value * point[variable].pow(power as usize))
    };
    polynomial.terms().iter().map(term).sum()
}

/// Candidates `p*variable + q`. Then `p` divides the last coefficient, `q` the first, and `-q/p` is a root at any point.
fn linear_factors(variable: usize, coefficients: &[Polynomial]) -> Budgeted<Vec<Polynomial>> {
    spend(4 * coefficients.iter().map(Polynomial::len).sum::<usize>())?;
    let images: Vec<IBig> = coefficients.iter().map(image).collect();
    if images[0].is_zero() || images[images.len() - 1].is_zero() {
        return Ok(Vec::new());
    }
    let roots = rational_roots(&images)?;
    if roots.is_empty() {
        return Ok(Vec::new());
    }
    let ends = [&coefficients[coefficients.len() - 1], &coefficients[0]];
    let contents = ends.map(|end| end.primitive().0);
    let mut candidates = Vec::new();
    for root in roots {
        // In lowest terms, the root's denominator divides the image of p, and its numerator that of q.
        let ps = divisors(ends[0], &root.denominator().clone().into(), &contents[0])?;
        let qs = divisors(ends[1], root.numerator(), &contents[1])?;
        spend(ps.len() * qs.len())?;
        for ((p, p_image), (q, q_image)) in ps.iter().flat_map(|p| qs.iter().map(move |q| (p, q))) {
            let ratio = -&root * RBig::from_parts_signed(p_image.clone(), q_image.clone());
            let sizes = [IBig::from(ratio.denominator().clone()), ratio.numerator().clone()];
            let are_coprime = || p.factors().all(|factor| q.factors().all(|other| factor != other));
            if (&contents[0] % &sizes[0]).is_zero() && (&contents[1] % &sizes[1]).is_zero() && are_coprime() {
                let leading = p.expand()?.scaled(&sizes[0]).times(&Polynomial::variable(variable))?;
                candidates.push(leading.plus(&q.expand()?.scaled(&sizes[1])).primitive().2);
            }
        }
    }
    Ok(candidates)
}

/// The primitive divisors whose image, times the content, is a multiple of `part`. Each comes with that image.
fn divisors(polynomial: &Polynomial, part: &IBig, content: &IBig) -> Budgeted<Vec<(Product, IBig)>> {
    let mut all = vec![(Product::default(), IBig::ONE)];
    for (factor, most) in factor(polynomial)?.0.into_iter().filter(|(it, _)| !it.variables().is_empty()) {
        let (value, before) = (image(&factor), all.clone());
        for power in 1..=most {
            let (more, value) = (Product(vec![(factor.clone(), power)]), value.pow(power as usize));
            all.extend(before.iter().map(|(divisor, image)| (divisor.clone().times(&more), image * &value)));
            all.truncate(MAX_DIVISORS);
        }
        spend(all.len())?;
    }
    all.retain(|(_, image)| (image * content % part).is_zero());
    Ok(all)
}
