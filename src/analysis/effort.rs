//! How hard an analysis tries.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub enum Effort {
    /// For many parameter sets: the same methods as `Thorough`, given up sooner.
    Quick,
    /// For one: seconds may be spent on showing that nothing is missing.
    Thorough,
}
