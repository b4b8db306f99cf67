//! A study's equations as a dynamical system.
