//! A value behind a lock, which a forked child cannot find locked.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cached::Cached;

/// The child of a `fork` has only the calling thread, so a lock that another thread held then is never freed. Each process
/// therefore has a value of its own, which starts empty. It never touches those of its ancestors.
#[derive(Default)]
pub struct PerProcess<T>(Cached<Generation<T>>);

struct Generation<T> {
    process: u32,
    value: Mutex<T>,
    child: Cached<Generation<T>>,
}

impl<T: Default> PerProcess<T> {
    pub const fn new() -> PerProcess<T> {
        PerProcess(Cached::new())
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        // Only Unix forks, and WebAssembly has no number to ask for.
        let process = if cfg!(unix) { std::process::id() } else { 0 };
        let new = || Generation { process, value: Mutex::default(), child: Cached::new() };
        let mut own = self.0.get_or_init(new);
        while own.process != process {
            own = own.child.get_or_init(new);
        }
        own.value.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
