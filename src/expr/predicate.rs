//! The table of predicates.

/// Hands the table to a macro, so that each layer takes from it what it needs.
///
/// A row has the predicate's name; its arguments as a hint shows them; what they are, and then the optional ones;
/// what it is about; its cost; the key of its phrase under `[maths]` in the language files, for a call with all its
/// arguments; and the function in `evaluate/predicates` that decides it.
macro_rules! predicate_table {
    ($use:ident) => {
        $use! {
            Exists "exists" "E" [Equilibrium] [] Local Formulas "exists" => exists::decide,
            Stable "stable" "E" [Equilibrium] [] Local Formulas "stable" => local::stable,
            Unstable "unstable" "E" [Equilibrium] [] Local Formulas "unstable" => local::unstable,
            Neutral "neutral" "E" [Equilibrium] [] Local Formulas "neutral" => local::neutral,
            Saddle "saddle" "E" [Equilibrium] [] Local Formulas "saddle" => local::saddle,
            Node "node" "E" [Equilibrium] [] Local Formulas "node" => local::node,
            Focus "focus" "E" [Equilibrium] [] Local Formulas "focus" => local::focus,
            Eigenvalue "eigenvalue" "E, re, im" [Equilibrium, Number] [Number] Local Formulas "eigenvalue_complex"
                => eigenvalue::decide,
            Attracts "attracts" "E, condition" [Equilibrium] [Region] EveryOrbit Orbits "attracts_from"
                => attracts::decide,
            Invariant "invariant" "condition" [Region] [] Edges Orbits "invariant" => invariant::decide,
            Eventually "eventually" "condition" [Region] [] EveryOrbit Orbits "eventually" => eventually::decide,
            Permanent "permanent" "" [] [] EveryOrbit Orbits "permanent" => permanent::decide,
            Bounded "bounded" "f" [] [Observed] EveryOrbit Orbits "bounded_along" => bounded::decide,
            Persists "persists" "f" [Observed] [] EveryOrbit Orbits "persists" => persists::decide,
            Converges "converges" "" [] [] EveryOrbit Orbits "converges" => converges::decide,
            Cycle "cycle" "" [] [] Cycles Orbits "cycle" => cycle::any,
            StableCycle "stable_cycle" "" [] [] Cycles Orbits "stable_cycle" => cycle::stable,
            UnstableCycle "unstable_cycle" "" [] [] Cycles Orbits "unstable_cycle" => cycle::unstable,
            Hopf "hopf" "E, p" [Equilibrium, Parameter] [] Local Search "hopf" => bifurcation::hopf,
            Fold "fold" "E, p" [Equilibrium, Parameter] [] Local Search "fold" => bifurcation::fold,
            Transcritical "transcritical" "E, p" [Equilibrium, Parameter] [] Local Search "transcritical"
                => bifurcation::transcritical,
            Pitchfork "pitchfork" "E, p" [Equilibrium, Parameter] [] Local Search "pitchfork" => bifurcation::pitchfork,
            Backward "backward" "E, p" [Equilibrium, Parameter] [] Local Search "backward"
                => bifurcation::backward,
            Forward "forward" "E, p" [Equilibrium, Parameter] [] Local Search "forward" => bifurcation::forward,
            Supercritical "supercritical" "E, p" [Equilibrium, Parameter] [] Local Search "supercritical"
                => bifurcation::supercritical,
            Subcritical "subcritical" "E, p" [Equilibrium, Parameter] [] Local Search "subcritical"
                => bifurcation::subcritical,
        }
    };
}
pub(crate) use predicate_table;

/// What an argument must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Number,
    Condition,
    /// A number or a condition, which the call then is too.
    Either,
    /// A condition on states of the call's own choosing.
    Region,
    /// A number at states of the call's own choosing.
    Observed,
    /// A number or a condition, with the states of the equilibrium.
    AtEquilibrium,
    /// A number in which the next argument is a bound name.
    Body,
    Bound,
    Equilibrium,
    Parameter,
    /// A state, a parameter, a bound name or time.
    Variable,
    /// A literal from zero to the number of states.
    Degree,
}

/// From cheap to expensive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cost {
    #[default]
    Formulas,
    Search,
    Orbits,
}

/// What a predicate is about, which tells a search where it is likely to fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concern {
    /// One equilibrium and its neighbourhood.
    Local,
    EveryOrbit,
    Cycles,
    /// The edges of a region.
    Edges,
}

/// One row of the table.
pub struct PredicateRow {
    pub name: &'static str,
    pub usage: &'static str,
    pub slots: &'static [Slot],
    /// How many of the slots must be filled.
    pub required: usize,
    pub concern: Concern,
    pub cost: Cost,
    pub phrase: &'static str,
}

macro_rules! declare {
    ($($variant:ident $name:literal $usage:literal [$($slot:ident),*] [$($optional:ident),*] $concern:ident
        $cost:ident $phrase:literal => $decide:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Predicate { $($variant,)* }

        impl Predicate {
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            pub fn row(self) -> PredicateRow {
                match self {
                    $(Self::$variant => PredicateRow {
                        name: $name,
                        usage: $usage,
                        slots: &[$(Slot::$slot,)* $(Slot::$optional,)*],
                        required: <[Slot]>::len(&[$(Slot::$slot,)*]),
                        concern: Concern::$concern,
                        cost: Cost::$cost,
                        phrase: $phrase,
                    },)*
                }
            }
        }
    };
}
predicate_table!(declare);
