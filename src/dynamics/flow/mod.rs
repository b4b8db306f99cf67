//! Solutions of the equations in time.
