//! All equilibria, with no starting guess.
