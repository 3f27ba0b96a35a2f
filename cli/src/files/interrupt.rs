//! Removes unfinished files when the user ends the command.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// The unfinished files. Whoever holds this may make one, and no interruption comes in between.
pub struct Unfinished(MutexGuard<'static, Vec<PathBuf>>);

impl Unfinished {
    pub fn lock() -> Unfinished {
        static FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
        static LISTENING: Once = Once::new();
        // Without a listener the files are only left behind, as after a kill.
        LISTENING.call_once(|| _ = listen());
        Unfinished(FILES.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn add(&mut self, file: &Path) {
        self.0.push(file.into());
    }

    pub fn forget(&mut self, file: &Path) {
        self.0.retain(|other| other != file);
    }

    /// Keep the result until the process has ended, so that no other thread starts a file.
    fn remove_all() -> Unfinished {
        let unfinished = Unfinished::lock();
        unfinished.0.iter().for_each(|file| _ = std::fs::remove_file(file));
        unfinished
    }
}

#[cfg(unix)]
fn listen() -> anyhow::Result<()> {
    use signal_hook::consts::{SIGINT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM])?;
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let _removed = Unfinished::remove_all();
            // A shell stops its loop only if the command has died of the signal.
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

#[cfg(windows)]
fn listen() -> anyhow::Result<()> {
    /// What Windows itself ends a process with.
    const STATUS_CONTROL_C_EXIT: u32 = 0xC000_013A;

    Ok(ctrlc::set_handler(|| {
        let _removed = Unfinished::remove_all();
        std::process::exit(STATUS_CONTROL_C_EXIT as i32)
    })?)
}

#[cfg(not(any(unix, windows)))]
fn listen() -> anyhow::Result<()> {
    Ok(())
}
