//! The equations, and what can be read from their form alone.

mod cancellation;
mod factor;
mod jacobian;
mod level_set;
mod limit;
mod overflow;
mod switches;
mod system;
mod time;
mod totals;
mod uncertain;
mod unforced;

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

pub use cancellation::without_cancellation;
pub use factor::divide_out;
pub use jacobian::JacobianValues;
pub use level_set::{LevelSet, tied_state};
pub use limit::with_limits;
pub use switches::Side;
pub use system::{StateSpec, System};
pub use time::Forcing;
pub use totals::Conserved;

type Slot = Arc<OnceLock<Arc<dyn Any + Send + Sync>>>;

/// A system, with whatever each method has compiled from it. It knows no parameter values.
pub struct Dynamics {
    pub system: System,
    prepared: RwLock<HashMap<TypeId, Slot>>,
}

impl Dynamics {
    pub fn new(system: System) -> Self {
        Self { system, prepared: RwLock::default() }
    }

    /// The one `T` of this system, made on first use.
    pub fn prepared<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let key = TypeId::of::<T>();
        let known = self.prepared.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        let slot = known.unwrap_or_else(|| {
            self.prepared.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone()
        });
        slot.get_or_init(|| Arc::new(make())).clone().downcast().expect("a slot is keyed by its type")
    }
}
