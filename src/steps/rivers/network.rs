//! The rivers of one map, with their cache. Every field that has the same rivers shares one.

use std::fmt;
use std::sync::{Arc, Weak};

use super::cache::{Cache, Desk};
use super::drawing::Drawing;
use super::lattice::{Basis, Node};
use crate::basics::local::{Local, with_local};
use crate::basics::process::PerProcess;
use crate::kernels::dispatch::Proof;
use crate::steps::squares::{Owner, Squares};

/// In one network's cache.
const MOST_BYTES: usize = 64 << 20;

static NETWORKS: PerProcess<Vec<Weak<Network>>> = PerProcess::new();

thread_local! {
    /// The drawings that this thread used last, which it gets without a lock.
    static RECENT: Local<Squares<Arc<Drawing>, 4>> = Local::default();
}

pub struct Network {
    pub basis: Basis,
    pub cache: Cache,
    owner: Owner,
}

impl Network {
    pub fn new(basis: Basis, most_bytes: usize) -> Network {
        Network { basis, cache: Cache::new(most_bytes), owner: Owner::new() }
    }

    /// A description is compiled several times, and each level of detail is a field of its own. They all come to one network,
    /// which lasts as long as any of them.
    #[inline(never)]
    pub fn shared(basis: Basis) -> Arc<Network> {
        let mut all = NETWORKS.lock();
        all.retain(|network| network.strong_count() > 0);
        let is_same = |other: &Arc<Network>| {
            other.basis.map.fingerprint == basis.map.fingerprint && other.basis == basis
        };
        all.iter().filter_map(Weak::upgrade).find(is_same).unwrap_or_else(|| {
            let network = Arc::new(Network::new(basis, MOST_BYTES));
            all.push(Arc::downgrade(&network));
            network
        })
    }

    pub fn desk(&self, kernel: Proof) -> Desk<'_> {
        Desk::new(&self.basis, &self.cache, kernel)
    }

    pub fn drawing(&self, kernel: Proof, tile: Node) -> Arc<Drawing> {
        let key = self.owner.key(kernel, tile);
        with_local(&RECENT, |recent| match recent.get(key) {
            Some(drawing) => drawing.clone(),
            None => recent.put(key, self.desk(kernel).tile(tile)).clone(),
        })
    }
}

impl PartialEq for Network {
    fn eq(&self, other: &Network) -> bool {
        std::ptr::eq(self, other) || self.basis == other.basis
    }
}

impl fmt::Debug for Network {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.basis.fmt(f)
    }
}
