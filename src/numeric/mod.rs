//! Numerical methods that know nothing of models.

pub mod arclength;
pub mod linear;
pub mod newton;
pub mod numbers;
pub mod quadrature;
pub mod roots;
pub mod search;
pub mod series;
pub mod sign;
pub mod vector;
