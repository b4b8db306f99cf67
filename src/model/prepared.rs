//! What the methods compile from a system, each thing once.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, OnceLock, PoisonError, RwLock};

type Slot = Arc<OnceLock<Arc<dyn Any + Send + Sync>>>;

/// At most one value of each type. A copy starts empty, so that a prepared value may hold a copy of its system.
#[derive(Debug, Default)]
pub struct Prepared(RwLock<HashMap<TypeId, Slot>>);

impl Clone for Prepared {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Prepared {
    pub fn get<T: Any + Send + Sync>(&self, make: impl FnOnce() -> T) -> Arc<T> {
        let key = TypeId::of::<T>();
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner).get(&key).cloned();
        let slot = known
            .unwrap_or_else(|| self.0.write().unwrap_or_else(PoisonError::into_inner).entry(key).or_default().clone());
        slot.get_or_init(|| Arc::new(make())).clone().downcast().expect("a slot is keyed by its type")
    }
}
