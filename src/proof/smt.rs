//! An obligation in SMT-LIB, for any solver to answer `unsat`.

use dashu_int::Sign;
use dashu_int::ops::UnsignedAbs;

use super::checker::Certificate;
use super::formula::Formula;
use super::signs::Signs;
use crate::algebra::exact::Polynomial;

/// How each script starts.
pub const OPENING: &str = "; Made by nullcline.";

fn applied(operation: &str, mut operands: Vec<String>, neutral: &str) -> String {
    match operands.len() {
        0 => neutral.into(),
        1 => operands.swap_remove(0),
        _ => format!("({operation} {})", operands.join(" ")),
    }
}

fn polynomial(polynomial: &Polynomial) -> String {
    let terms = polynomial.terms().iter().map(|(monomial, size)| {
        let number =
            if size.sign() == Sign::Negative { format!("(- {})", size.unsigned_abs()) } else { size.to_string() };
        let variables = monomial.powers().flat_map(|(variable, power)| (0..power).map(move |_| format!("v{variable}")));
        applied("*", (!size.is_one()).then_some(number).into_iter().chain(variables).collect(), "1")
    });
    applied("+", terms.collect(), "0")
}

fn formula(whole: &Formula) -> String {
    match whole {
        Formula::All(parts) => applied("and", parts.iter().map(formula).collect(), "true"),
        Formula::Any(parts) => applied("or", parts.iter().map(formula).collect(), "false"),
        Formula::Sign(product, signs) => {
            let factors =
                product.0.iter().flat_map(|(factor, power)| std::iter::repeat_n(polynomial(factor), *power as usize));
            let relation = match *signs {
                Signs::NEGATIVE => "<",
                Signs::NONPOSITIVE => "<=",
                Signs::ZERO => "=",
                Signs::NONNEGATIVE => ">=",
                Signs::POSITIVE => ">",
                Signs::NONZERO => "distinct",
                other => return (other == Signs::ANY).to_string(),
            };
            format!("({relation} {} 0)", applied("*", factors.collect(), "1"))
        }
    }
}

/// One script for each obligation.
pub fn scripts(certificate: &Certificate) -> impl Iterator<Item = String> {
    let comment = |text: &str| format!("; {}\n", text.replace(char::is_control, " "));
    certificate.obligations.iter().map(move |obligation| {
        let mut script =
            format!("{OPENING}\n") + &comment(&format!("This has no solution, which shows that {}.", obligation.about));
        script += "(set-logic QF_NRA)\n";
        for variable in obligation.formula.variables().iter() {
            script += &format!("(declare-const v{variable} Real) {}", comment(&certificate.variables[variable]));
        }
        script.extend(obligation.formula.conjuncts().iter().map(|part| format!("(assert {})\n", formula(part))));
        script + "(check-sat)\n"
    })
}
