//! The numbering of a system's variables.

use std::ops::Range;

/// The states come first, then time, the parameters and the conserved totals. A method that needs variables of
/// its own numbers them from [`Layout::count`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Layout {
    pub states: usize,
    pub parameters: usize,
    pub totals: usize,
}

/// What a variable stands for, with its position among those of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    State(usize),
    Time,
    Parameter(usize),
    Total(usize),
}

impl Layout {
    pub fn time(self) -> usize {
        self.states
    }

    pub fn parameter(self, index: usize) -> usize {
        self.states + 1 + index
    }

    pub fn parameter_range(self) -> Range<usize> {
        self.parameter(0)..self.total(0)
    }

    pub fn total(self, index: usize) -> usize {
        self.parameter(self.parameters) + index
    }

    pub fn count(self) -> usize {
        self.total(self.totals)
    }

    /// `variable` is less than the count.
    pub fn meaning(self, variable: usize) -> Variable {
        if variable < self.time() {
            Variable::State(variable)
        } else if variable == self.time() {
            Variable::Time
        } else if variable < self.total(0) {
            Variable::Parameter(variable - self.parameter(0))
        } else {
            Variable::Total(variable - self.total(0))
        }
    }
}
