//! Where an orbit ends up.
