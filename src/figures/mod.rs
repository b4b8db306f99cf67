//! From numbers to geometry and labels.
