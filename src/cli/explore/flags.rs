//! Readers for the values of flags.

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::integrate::{Scheme, Tolerance};
use crate::study;

fn checked(text: &str, is_allowed: impl Fn(f64) -> bool, allowed: &str) -> Result<f64, String> {
    study::constant(text)
        .ok()
        .map(|value| value.float)
        .filter(|&value| is_allowed(value))
        .ok_or_else(|| format!("expected {allowed}"))
}

pub fn finite(text: &str) -> Result<f64, String> {
    checked(text, f64::is_finite, "a finite number")
}

pub fn positive(text: &str) -> Result<f64, String> {
    checked(text, |value| value > 0.0 && value.is_finite(), "a positive number")
}

pub fn not_negative(text: &str) -> Result<f64, String> {
    checked(text, |value| value >= 0.0 && value.is_finite(), "zero or a positive number")
}

pub fn relative(text: &str) -> Result<f64, String> {
    checked(text, |value| (Tolerance::TIGHTEST..=0.1).contains(&value), "a number from 1e-14 to 0.1")
}

pub fn scheme() -> impl TypedValueParser<Value = Scheme> {
    PossibleValuesParser::new(Scheme::ALL.map(Scheme::name))
        .try_map(|name| Scheme::from_name(&name).ok_or("no such scheme"))
}
