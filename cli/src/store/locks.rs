//! How the runs on one world know of each other.
//!
//! The locks are the operating system's, so a killed run holds none. Their files are hidden, and
//! the last run to leave removes them.
//!
//! - Every live run holds a shared lock on the file `live`.
//! - A run holds `gate` alone while it joins or leaves. Only then does it look at who is live, or
//!   read or change the manifest. So all the live runs have the manifest's settings.
//! - While it joins, a run also holds the gate that all worlds in its directory share, so that no two
//!   patterns lay claim to one file.
//! - A run holds a lock for each tile that it is making, and the others take other tiles first.

use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use same_file::Handle;

use crate::files::disk::{Case, patiently};
use crate::files::draft::{can_write_beside, directory_of, hidden_prefix};
use crate::messages::{shown, warn};

/// A run that holds the gate for this long has been stopped. Marking a million old tiles is quicker.
const PATIENCE: Duration = Duration::from_secs(120);

/// A lock that one run holds alone. Its file goes with it.
pub struct Lock(Option<(File, PathBuf)>);

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = self.0.as_ref().map(|(_, path)| fs::remove_file(path));
    }
}

pub struct Locks {
    directory: PathBuf,
    /// How the names of this world's hidden files begin.
    pub prefix: String,
    live: Option<File>,
}

impl Locks {
    pub fn new(manifest: &Path, case: Case) -> Locks {
        let name = if case == Case::Ignored { case.key(manifest).into() } else { PathBuf::from(manifest) };
        Locks { directory: directory_of(manifest).into(), prefix: hidden_prefix(&name), live: None }
    }

    /// The gate of all the worlds in a manifest's directory. Its file also shows whether case matters there.
    pub fn common_gate(manifest: &Path) -> Result<(Lock, Case)> {
        let all =
            Locks { directory: directory_of(manifest).into(), prefix: ".lanenoise-".into(), live: None };
        Ok((all.gate()?, Case::beside(&all.path("gate"))))
    }

    /// Whether some run is writing this world, in which this one has no part.
    pub fn is_in_use(&mut self) -> Result<bool> {
        let gate = self.gate()?;
        self.join(&gate).inspect(|_| _ = self.leave(&gate))
    }

    pub fn gate(&self) -> Result<Lock> {
        fs::create_dir_all(&self.directory)
            .with_context(|| format!("cannot make {}", shown(&self.directory)))?;
        let start = Instant::now();
        loop {
            if let Some(gate) = self.try_lock("gate")? {
                return Ok(gate);
            }
            ensure!(
                start.elapsed() < PATIENCE,
                "another run on these tiles has stalled; let it go on, or end it"
            );
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// The right to make a tile, unless another run is at it.
    pub fn tile(&self, [x, y]: [usize; 2]) -> Result<Option<Lock>> {
        self.try_lock(&format!("tile-{x}-{y}"))
    }

    /// Makes this run live, and tells whether another is.
    pub fn join(&mut self, _gate: &Lock) -> Result<bool> {
        let Some(file) = self.open("live")? else { return Ok(false) };
        let others = !held(file.try_lock());
        let _ = file.unlock();
        ensure!(held(file.try_lock_shared()), "another program has locked {}", shown(&self.path("live")));
        self.live = Some(file);
        Ok(others)
    }

    /// Ends this run's part, and tells whether it was the last.
    pub fn leave(&mut self, _gate: &Lock) -> bool {
        let last =
            self.live.take().is_some_and(|file| file.unlock().map_or(true, |()| held(file.try_lock())));
        last && fs::remove_file(self.path("live")).is_ok()
    }

    /// Whether a file is one that only a live run of this world needs, the gate aside.
    pub fn is_litter(&self, name: &str) -> bool {
        name.strip_prefix(&self.prefix).is_some_and(|rest| rest != "gate")
    }

    fn path(&self, name: &str) -> PathBuf {
        self.directory.join(format!("{}{name}", self.prefix))
    }

    /// None in a directory that cannot be written, where this run can harm nothing.
    fn open(&self, name: &str) -> Result<Option<File>> {
        let path = self.path(name);
        let attempt = || match File::options().read(true).write(true).create(true).truncate(false).open(&path)
        {
            Err(error)
                if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem) =>
            {
                // It may be another user's. Or, on Windows, its last holder may be deleting it.
                let readable = File::open(&path).ok();
                if readable.is_none() && cfg!(windows) && can_write_beside(&path, &self.prefix) {
                    Err(error)
                } else {
                    Ok(readable)
                }
            }
            file => file.map(Some),
        };
        patiently(attempt).with_context(|| format!("cannot write in {}", shown(&self.directory)))
    }

    fn try_lock(&self, name: &str) -> Result<Option<Lock>> {
        let path = self.path(name);
        let Some(file) = self.open(name)? else { return Ok(Some(Lock(None))) };
        // Its last holder may have removed the file since it was opened here.
        let is_current =
            || io::Result::Ok(Handle::from_file(file.try_clone()?)? == Handle::from_path(&path)?);
        Ok((held(file.try_lock()) && is_current().unwrap_or(false)).then(|| Lock(Some((file, path)))))
    }
}

/// On a file system without locks, a run goes on as if it were alone.
fn held(attempt: Result<(), TryLockError>) -> bool {
    static WARNING: Once = Once::new();
    if let Err(TryLockError::Error(error)) = &attempt {
        WARNING.call_once(|| warn(&format!("files cannot be locked here ({error}), so start no run with other settings until this one ends")));
    }
    !matches!(attempt, Err(TryLockError::WouldBlock))
}
