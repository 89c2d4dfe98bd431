//! Keeping what is costly to find out about a matrix. A matrix never changes, so nothing here goes stale.
//!
//! The cache holds one value of each type, and knows none of them. The file that works a value out declares its type
//! [`Cached`], which the compiler allows only once, so each entry has one owner.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::convert::Infallible;
use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A type of which a matrix may keep one value. It should be cheap to clone.
pub trait Cached: Any + Clone + Send + Sync {}

#[derive(Default)]
pub struct Cache(Mutex<Vec<(TypeId, Box<dyn Any + Send + Sync>)>>);

impl Cache {
    pub fn get<T: Cached>(&self) -> Option<T> {
        let entries = lock(&self.0);
        let (_, value) = entries.iter().find(|(id, _)| *id == TypeId::of::<T>())?;
        value.downcast_ref().cloned()
    }

    pub fn get_or<T: Cached>(&self, compute: impl FnOnce() -> T) -> T {
        let Ok(value) = self.try_get_or(|| Ok::<T, Infallible>(compute()));
        value
    }

    /// A failure is not kept. No lock is held during `compute`, which may ask the cache for other values.
    pub fn try_get_or<T: Cached, E>(&self, compute: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if let Some(known) = self.get() {
            return Ok(known);
        }
        let value = compute()?;
        lock(&self.0).push((TypeId::of::<T>(), Box::new(value.clone())));
        // If another thread was quicker, its value comes first, and everyone gets that one.
        Ok(self.get().unwrap_or(value))
    }

    /// Returns the matrix's table of this type, which starts empty.
    pub fn table<Key, T>(&self) -> Table<Key, T>
    where
        Table<Key, T>: Cached,
    {
        self.get_or(|| Table(Arc::default()))
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Cache").finish_non_exhaustive()
    }
}

/// Values that depend on a key as well as on the matrix. Clones share their entries.
#[derive(Clone)]
pub struct Table<Key, T>(Arc<Mutex<HashMap<Key, T>>>);

impl<Key: Eq + Hash, T: Clone> Table<Key, T> {
    /// A failure is not kept.
    pub fn try_get_or<E>(&self, key: Key, compute: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if let Some(known) = lock(&self.0).get(&key) {
            return Ok(known.clone());
        }
        let value = compute()?;
        lock(&self.0).insert(key, value.clone());
        Ok(value)
    }

    pub fn retain(&self, is_kept: impl Fn(&Key) -> bool) {
        lock(&self.0).retain(|key, _| is_kept(key));
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
