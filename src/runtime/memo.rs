//! A cache that threads share.

use std::hash::Hash;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

/// Remembers the values of a pure function. No lock is held while one is computed, so two threads
/// may both compute it; the first to finish is kept.
pub(crate) struct Memo<K, V>(Mutex<FxHashMap<K, V>>);

impl<K, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memo<K, V> {
    pub(crate) fn try_get<E>(&self, key: K, compute: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        if let Some(value) = lock(&self.0).get(&key) {
            return Ok(value.clone());
        }
        let value = compute()?;
        Ok(lock(&self.0).entry(key).or_insert(value).clone())
    }

    pub(crate) fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        let Ok(value) = self.try_get::<std::convert::Infallible>(key, || Ok(compute()));
        value
    }

    pub(crate) fn peek(&self, key: &K) -> Option<V> {
        lock(&self.0).get(key).cloned()
    }

    /// Forgets everything once it holds so many values.
    pub(crate) fn bounded(&self, most: usize) -> &Self {
        let mut known = lock(&self.0);
        if known.len() >= most {
            known.clear();
        }
        self
    }

    pub(crate) fn retain(&self, keep: impl Fn(&K) -> bool) {
        lock(&self.0).retain(|key, _| keep(key));
    }
}

/// Locks a mutex. Whoever panicked while holding it has reported that already.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
