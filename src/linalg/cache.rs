//! What is costly to find out about a matrix, kept with it. A matrix never changes, so nothing here goes stale.

use std::collections::HashMap;
use std::convert::Infallible;
use std::fmt;
use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::Matrix;
use super::factors::Factorised;
use super::fill_order::FillOrder;
use super::null_space::{Constants, NullSpace};
use super::properties::{Conditioning, SpectralRadius};
use super::saddle::Saddle;
use super::substitution::Substitution;
use super::symbolic::{AssemblyTree, LuPlan};

#[derive(Default)]
pub struct Cache {
    /// The binary exponents of the smallest and the largest entry.
    pub exponents: Slot<Option<[i32; 2]>>,
    /// A divided by a power of two, if its entries are far from 1.
    pub rescaled: Slot<Arc<Matrix>>,
    /// A in an order that suits the processor's cache, if its own is scattered.
    pub renumbered: Slot<Arc<Renumbered>>,
    /// The orders and patterns of the sparse factors.
    pub fill_order: Slot<Arc<FillOrder>>,
    pub symmetric_tree: Slot<Arc<AssemblyTree>>,
    pub lu_plan: Slot<Arc<LuPlan>>,
    /// By the method that made them, written as a user would.
    pub factors: Table<String, Arc<Factorised>>,
    /// The factors with which the answers of iterative methods are checked. Only a small matrix gets them.
    pub audit_factors: Slot<Arc<Factorised>>,
    /// The largest entry of each row, and the ratio of the extremes among those.
    pub row_sizes: Slot<Arc<Vec<f64>>>,
    pub row_spread: Slot<f64>,
    /// By a hash of the right-hand side and the colouring that the choice was made for.
    pub omegas: Table<u64, ChosenOmega>,
    pub conditioning: Slot<Conditioning>,
    pub null_constants: Slot<Constants>,
    /// The null space as inverse iteration finds it.
    pub null_modes: Slot<Option<Arc<NullSpace>>>,
    pub saddle: Slot<Option<Arc<Saddle>>>,
    pub spectral_radii: Table<MethodOnGrid, SpectralRadius>,
}

/// An automatic relaxation factor.
#[derive(Clone)]
pub struct ChosenOmega {
    pub omega: f64,
    /// How it was found, for the user.
    pub remark: String,
}

/// What an iteration matrix depends on, besides A.
#[derive(PartialEq, Eq, Hash)]
pub struct MethodOnGrid {
    /// Written as a user would.
    pub method: String,
    /// The sides of the grid, if one was given.
    pub grid: Option<[usize; 3]>,
    /// The bits of an automatic relaxation parameter, which may depend on b.
    pub automatic: Option<u64>,
}

/// A matrix with its rows and columns in another order.
#[derive(Debug)]
pub struct Renumbered {
    /// Gives the old index of each new unknown.
    pub substitution: Arc<Substitution>,
    pub a: Arc<Matrix>,
}

impl Cache {
    /// Frees the factors of every method but these, also on the copies of A.
    pub fn keep_only_factors_of(&self, methods: &[String]) {
        self.factors
            .lock()
            .retain(|method, _| methods.contains(method));
        if let Some(rescaled) = self.rescaled.get() {
            rescaled.cache.keep_only_factors_of(methods);
        }
        if let Some(renumbered) = self.renumbered.get() {
            renumbered.a.cache.keep_only_factors_of(methods);
        }
    }
}

impl fmt::Debug for Cache {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Cache").finish_non_exhaustive()
    }
}

/// One value, computed when it is first asked for.
///
/// No lock is held while it is computed, since a waiting thread of the pool may pick up a task that asks for it too.
pub struct Slot<T>(OnceLock<T>);

impl<T> Default for Slot<T> {
    fn default() -> Self {
        Self(OnceLock::new())
    }
}

impl<T: Clone> Slot<T> {
    pub fn get(&self) -> Option<T> {
        self.0.get().cloned()
    }

    pub fn get_or(&self, compute: impl FnOnce() -> T) -> T {
        let Ok(value) = self.try_get_or(|| Ok::<T, Infallible>(compute()));
        value
    }

    /// A failure is not kept.
    pub fn try_get_or<E>(&self, compute: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if let Some(known) = self.get() {
            return Ok(known);
        }
        let value = compute()?;
        Ok(self.0.get_or_init(|| value).clone())
    }
}

/// Values by key, each computed when it is first asked for.
pub struct Table<Key, T>(Mutex<HashMap<Key, T>>);

impl<Key, T> Default for Table<Key, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Key: Eq + Hash, T: Clone> Table<Key, T> {
    pub fn get(&self, key: &Key) -> Option<T> {
        self.lock().get(key).cloned()
    }

    /// A failure is not kept.
    pub fn try_get_or<E>(&self, key: Key, compute: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
        if let Some(known) = self.get(&key) {
            return Ok(known);
        }
        let value = compute()?;
        self.lock().insert(key, value.clone());
        Ok(value)
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<Key, T>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
