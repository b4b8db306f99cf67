//! The local behaviour at an equilibrium.
