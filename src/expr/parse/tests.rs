use super::*;
use crate::expr::lower::evaluate;
use crate::expr::print::text;

#[test]
fn operators_bind_as_in_mathematics() {
    for (source, expected) in [
        ("-3^2", -9.0),
        ("2^3^2", 512.0),
        ("2**-1", 0.5),
        ("2^-1*4", 2.0),
        ("8/4/2", 1.0),
        ("8 - 4 - 2", 2.0),
        ("2 + 3*4", 14.0),
        ("2*-3 + +1", -5.0),
        (".5 + 1. + 1e1 + 25E-2", 11.75),
        ("if(1 < 2 <= 2, 5, 6)", 5.0),
        ("if(3 > 2 > 2, 5, 6)", 6.0),
        ("if(not 1 > 2 and 1 > 2, 5, 6)", 6.0),
        ("if(1 < 2 or 1 < 2 and 2 < 1, 5, 6)", 5.0),
        ("max(1, 7, 3) - min(4, 2)", 5.0),
    ] {
        assert_eq!(evaluate(&parse(source).unwrap(), &|_| None), Ok(expected), "{source}");
    }
}

#[test]
fn typographic_signs_mean_the_plain_ones() {
    for (typed, plain) in [
        ("a − b × c · d ÷ e", "a - b*c*d/e"),
        ("x² + y⁻¹⁰", "x^2 + y^(-10)"),
        ("√x*√(a + b)", "sqrt(x)*sqrt(a + b)"),
        ("0\u{a0}≤\u{202f}x ≥ y ≠ z ≈ 1e−3", "0 <= x >= y != z ~ 1e-3"),
        ("x′ + y’", "x' + y'"),
        ("e\u{301}t\u{200b} + \u{b5}", "ét + μ"),
    ] {
        assert_eq!(text(&parse(typed).unwrap()), plain);
    }
}

#[test]
fn only_three_words_are_reserved() {
    assert!(["e", "if", "det", "android", "β_1", "x₁"].into_iter().all(is_name));
    assert!(!["and", "or", "not", "", "2x", "a-b", "x²"].into_iter().any(is_name));
}

#[test]
fn each_slip_has_its_place_and_its_mend() {
    for (source, place, hint) in [
        ("0,5*x", ",", "`0.5`"),
        ("r*(0,5)", ",", "`0.5`"),
        ("1 + 2x", "2x", "`2*x`"),
        ("(a)(b)", ")(", "`)*(`"),
        ("a = b", "=", "`==`"),
        ("a =< b", "=<", "`<=`"),
        ("“r*x”", "“", "straight quotes"),
        ("\\frac{a}{b}", "\\frac", "`a/b`"),
        ("a*[1 - x]", "[", "round brackets"),
        ("|x|", "|", "`abs(x)`"),
        ("a && b", "&&", "`and`"),
        ("a*(1 - x", "(", "missing `)`"),
        ("a)", ")", "no `(`"),
        ("a + ", "+", "a number, a name"),
        ("x''", "'", "only one"),
        ("1e999", "1e999", "1.8e308"),
        ("10 000", "10 000", "no spaces"),
    ] {
        let errors = parse(source).unwrap_err();
        assert_eq!(errors.len(), 1, "{source}: {errors:?}");
        assert_eq!(&source[errors[0].span.clone()], place, "{source}");
        assert!(errors[0].hint.as_ref().unwrap().contains(hint), "{source}: {errors:?}");
    }
}

#[test]
fn several_slips_are_found_at_once() {
    assert_eq!(parse("2x + 3y + (").unwrap_err().len(), 3);
}

#[test]
fn depth_is_limited_however_it_comes_about() {
    let many = 100_000;
    for source in ["(".repeat(many), "-".repeat(many), "x^".repeat(many), "x+".repeat(many), "f(".repeat(many)] {
        let errors = parse(&(source + "x")).unwrap_err();
        assert!(errors[0].message.contains("deep"), "{errors:?}");
    }
    assert!(parse(&("x+".repeat(MAX_DEPTH - 1) + "x")).is_ok());
}
