//! Fixed-step schemes, for those who study the schemes themselves.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Scheme {
    Euler,
    Midpoint,
    Heun,
    CrankNicolson,
    Rk4,
}

impl Scheme {
    pub const ALL: [Self; 5] = [Self::Euler, Self::Midpoint, Self::Heun, Self::CrankNicolson, Self::Rk4];

    /// As written in files and flags.
    pub fn name(self) -> &'static str {
        match self {
            Self::Euler => "euler",
            Self::Midpoint => "midpoint",
            Self::Heun => "heun",
            Self::CrankNicolson => "crank-nicolson",
            Self::Rk4 => "rk4",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|scheme| scheme.name() == name)
    }

    /// The order of convergence in theory.
    pub fn order(self) -> u32 {
        match self {
            Self::Euler => 1,
            Self::Midpoint | Self::Heun | Self::CrankNicolson => 2,
            Self::Rk4 => 4,
        }
    }
}
