//! Keeps the tiles of each stage, for all threads.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::lattice::{Basis, Node, place_of, tile_of};
use crate::basics::process::PerProcess;
use crate::kernels::dispatch::Proof;

/// One stage's result for a tile. It must depend on nothing but the basis and the tile's place.
pub trait Stage: Any + Send + Sync {
    fn new(desk: &mut Desk, tile: Node) -> Self;
    /// Those that it has on the heap.
    fn bytes(&self) -> usize;
}

type Key = (TypeId, Node);
type AnyTile = Arc<dyn Any + Send + Sync>;

/// The tiles that were used last.
pub struct Cache {
    most_bytes: usize,
    contents: PerProcess<Contents>,
}

#[derive(Default)]
struct Contents {
    entries: HashMap<Key, Entry>,
    bytes: usize,
    /// Counts the requests.
    clock: u64,
}

#[derive(Default)]
struct Entry {
    /// A thread that wants a tile which another is making waits here. A stage asks only earlier ones, so that ends. A forked
    /// child has contents of its own, and so never waits for a thread that it lacks.
    tile: Arc<OnceLock<AnyTile>>,
    /// 0 until it is made.
    bytes: usize,
    last_used: u64,
}

impl Cache {
    /// For each tile's entry and allocations.
    const OVERHEAD: usize = 512;

    pub fn new(most_bytes: usize) -> Cache {
        Cache { most_bytes, contents: PerProcess::new() }
    }

    fn slot(&self, key: Key) -> Arc<OnceLock<AnyTile>> {
        let contents = &mut *self.contents.lock();
        contents.clock += 1;
        let entry = contents.entries.entry(key).or_default();
        entry.last_used = contents.clock;
        entry.tile.clone()
    }

    /// Counts a tile that has been made. If there are too many, the oldest go until an eighth of the room is free.
    fn count(&self, key: Key, bytes: usize) {
        let Contents { entries, bytes: total, .. } = &mut *self.contents.lock();
        if let Some(entry) = entries.get_mut(&key) {
            entry.bytes = bytes + Cache::OVERHEAD;
            *total += entry.bytes;
        }
        if *total > self.most_bytes {
            let mut made: Vec<(u64, Key)> = entries
                .iter()
                .filter(|it| it.1.bytes > 0)
                .map(|(key, entry)| (entry.last_used, *key))
                .collect();
            made.sort_unstable_by_key(|it| std::cmp::Reverse(it.0));
            while let Some((_, oldest)) = made.pop().filter(|_| *total > self.most_bytes / 8 * 7) {
                *total -= entries.remove(&oldest).map_or(0, |entry| entry.bytes);
            }
        }
    }

    #[cfg(test)]
    pub fn bytes(&self) -> usize {
        self.contents.lock().bytes
    }
}

/// The work on one drawing. It holds each tile that it has used, so that none is made twice however small the cache is.
pub struct Desk<'a> {
    pub basis: &'a Basis,
    /// One that has vectors.
    pub kernel: Proof,
    cache: &'a Cache,
    held: HashMap<Key, AnyTile>,
}

impl<'a> Desk<'a> {
    pub fn new(basis: &'a Basis, cache: &'a Cache, kernel: Proof) -> Desk<'a> {
        Desk { basis, kernel, cache, held: HashMap::new() }
    }

    #[inline(never)]
    pub fn tile<T: Stage>(&mut self, tile: Node) -> Arc<T> {
        let key = (TypeId::of::<T>(), tile);
        let found = match self.held.get(&key) {
            Some(found) => found.clone(),
            None => self.fetch(key, &|desk| {
                let made = Arc::new(T::new(desk, tile));
                (made.bytes() + size_of::<T>(), made)
            }),
        };
        found.downcast().unwrap_or_else(|_| unreachable!("a key has its tile's type"))
    }

    fn fetch(&mut self, key: Key, make: &dyn Fn(&mut Desk) -> (usize, AnyTile)) -> AnyTile {
        let (slot, mut own_bytes) = (self.cache.slot(key), None);
        let found = slot.get_or_init(|| {
            let (bytes, made) = make(self);
            own_bytes = Some(bytes);
            made
        });
        own_bytes.into_iter().for_each(|bytes| self.cache.count(key, bytes));
        self.held.insert(key, found.clone());
        found.clone()
    }
}

/// Quick access to the nodes of one stage. It has a slot for each of 8 × 8 tiles.
pub struct Reader<T>(Vec<Option<(Node, Arc<T>)>>);

impl<T: Stage> Reader<T> {
    pub fn new() -> Reader<T> {
        Reader(vec![None; 64])
    }

    /// A node's tile, and its place there.
    #[inline]
    pub fn find(&mut self, desk: &mut Desk, node: Node) -> (&T, usize) {
        let tile = tile_of(node);
        let slot = &mut self.0[((tile[1] & 7) << 3 | tile[0] & 7) as usize];
        slot.take_if(|slot| slot.0 != tile);
        (&slot.get_or_insert_with(|| (tile, desk.tile(tile))).1, place_of(node))
    }
}
