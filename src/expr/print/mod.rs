//! Expressions as text and as maths.
