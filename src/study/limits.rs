//! How large a study may be. `docs/limits.md` states these.

/// Any file that is read, pictures and SBML included.
pub const FILE_BYTES: usize = 64 << 20;
pub const TOML_BYTES: usize = 4 << 20;
/// Files in a chain of `model =`.
pub const MODEL_CHAIN: usize = 16;
pub const STATES: usize = 1000;
/// Parameters, definitions, equilibria, scenarios, claims or figures, each by themselves.
pub const ENTRIES: usize = 10_000;
/// Steps in one chain.
pub const STEPS: usize = 100;
/// Starts in one scenario.
pub const STARTS: usize = 1000;
/// Operations in an expression once its definitions are written out.
pub const OPERATIONS: usize = 1_000_000;
/// Errors shown for one file.
pub const ERRORS: usize = 100;
