//! Three-valued logic with signed margins.

use super::doubt::Doubt;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Decision {
    pub value: bool,
    /// Not negative when true, and not positive when false. It nears zero as the value nears a change,
    /// and a size of 1 or more says nothing of how to get there.
    pub margin: f64,
}

/// Why there is no value.
#[derive(Clone, Debug, PartialEq)]
pub enum NoValue {
    /// Mathematically; the margin is negative, and nears zero as the value nears being defined.
    Undefined { margin: f64 },
    /// Numerically.
    Unknown(Doubt),
}

pub type Truth = Result<Decision, NoValue>;

impl Decision {
    pub fn new(value: bool, distance: f64) -> Self {
        let distance = if distance.is_nan() { 1.0 } else { distance.abs() };
        Self { value, margin: if value { distance } else { -distance } }
    }

    pub fn plainly(value: bool) -> Self {
        Self::new(value, 1.0)
    }
}

impl NoValue {
    pub const UNDEFINED: Self = Self::Undefined { margin: -1.0 };
}

impl From<Doubt> for NoValue {
    fn from(doubt: Doubt) -> Self {
        Self::Unknown(doubt)
    }
}

pub fn not(truth: Truth) -> Truth {
    truth.map(|decision| Decision { value: !decision.value, margin: -decision.margin })
}

/// `and`, which skips its second operand when the first is false. The margin then drops by 1,
/// so a search that climbs it satisfies the operands one after another.
pub fn both(first: Truth, second: impl FnOnce() -> Truth) -> Truth {
    match first {
        Ok(Decision { value: false, margin }) => Ok(Decision { value: false, margin: margin - 1.0 }),
        Ok(first) => second().map(|second| Decision { margin: second.margin.min(first.margin), ..second }),
        Err(gap) => match (gap, second()) {
            (NoValue::Undefined { margin }, Ok(Decision { value: false, .. })) => {
                Ok(Decision::new(false, margin - 2.0))
            }
            (_, Ok(second)) if !second.value => Ok(second),
            (NoValue::Undefined { .. }, Err(unknown @ NoValue::Unknown(_))) => Err(unknown),
            (NoValue::Undefined { margin }, _) => Err(NoValue::Undefined { margin: margin - 1.0 }),
            (unknown, _) => Err(unknown),
        },
    }
}
