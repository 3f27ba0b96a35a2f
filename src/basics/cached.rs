//! A result that is worked out when it is first needed, and then kept.

use once_cell::race::OnceBox;

/// Unlike `OnceLock` it never waits. Threads that come at once each do the work, and the first result stays.
///
/// That is for `fork`, whose child has only the calling thread. A child would wait for ever for a result that
/// another of its parent's threads had begun.
pub struct Cached<T>(OnceBox<T>);

impl<T> Cached<T> {
    pub const fn new() -> Cached<T> {
        Cached(OnceBox::new())
    }

    #[inline]
    pub fn get_or_init(&self, work_out: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(work_out()))
    }
}

impl<T> Default for Cached<T> {
    fn default() -> Cached<T> {
        Cached::new()
    }
}
