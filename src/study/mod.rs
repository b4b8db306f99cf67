//! From bytes to a checked study, every error with its place.

mod automatic;
mod check;
mod discover;
mod expressions;
mod figure;
mod files;
mod formula;
pub mod limits;
mod load;
mod model;
mod overrides;
mod print;
mod problems;
mod reference;
mod report;
mod statement;
mod suggest;
mod system;
pub mod table;
#[cfg(test)]
mod tests;
mod thesis;

pub use check::Use;
pub use discover::{Found, StudyFile, discover};
pub use expressions::{assignment, constant, index_of};
pub use figure::kinds::{FigureKind, KindTrait};
pub use figure::{
    Arrow, BoxSpec, Case, Compartment, Dash, Diagram, FigureSpec, LegendPlace, Levels, Look, LookId, PanelSpec,
    PointSpec, Split, Start, Term, Trace,
};
pub use files::{Disk, Files, decode, is_stream, read_source, spelt_as_on_disk};
pub use formula::Formula;
#[cfg(test)]
pub use load::from_text;
pub use load::{complements, extended, load};
pub use model::{
    Chain, Claim, ClaimRole, Description, Extreme, Fault, Initial, NamedEquilibrium, NewTime, Parameter, Proviso,
    Remarks, Rescaling, STATEMENT_KINDS, Scenario, Standing, State, Study, Verdict,
};
pub use overrides::Override;
pub use reference::Reference;
pub use report::{Chapter, Report};
pub use statement::Statement;
pub use suggest::{listed, suggest, unknown};
pub use system::StudyScope;
pub use thesis::{Abstract, Layout, Person, Prose, Symbol};

pub(crate) use figure::kinds::figure_table;
