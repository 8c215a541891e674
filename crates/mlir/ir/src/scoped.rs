//! What a walk over nested blocks has learned on its way in.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::hash::Hash;

/// A map that forgets the entries of a block when the walk leaves it.
pub struct ScopedMap<K, V> {
    entries: HashMap<K, V>,
    /// The keys of `entries`, oldest first.
    order: Vec<K>,
}

/// The state of a [`ScopedMap`] on entering a block.
#[must_use]
pub struct Scope(usize);

impl<K, V> Default for ScopedMap<K, V> {
    fn default() -> Self {
        Self { entries: HashMap::new(), order: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash, V> ScopedMap<K, V> {
    /// Starts a block.
    pub fn enter(&self) -> Scope {
        Scope(self.order.len())
    }

    /// Forgets what was learned since `scope` began.
    pub fn leave(&mut self, scope: Scope) {
        for key in self.order.drain(scope.0..) {
            self.entries.remove(&key);
        }
    }

    /// The value of `key`, from this block or one around it.
    pub fn get(&self, key: &K) -> Option<&V> {
        self.entries.get(key)
    }

    /// Gives `key` a value, unless it has one.
    pub fn learn(&mut self, key: K, value: V) {
        if let Entry::Vacant(entry) = self.entries.entry(key.clone()) {
            entry.insert(value);
            self.order.push(key);
        }
    }
}
