//! What differs between file systems, for all that touches one.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, Instant};

/// How long another program may keep a file from us. Scanning a large one for viruses takes seconds.
const PATIENCE: Duration = Duration::from_secs(20);

/// Tries again for as long as Windows says that another program has the file.
pub fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    // ERROR_ACCESS_DENIED, which is also the answer for a file that is being deleted or is open while it is
    // replaced; ERROR_SHARING_VIOLATION; ERROR_LOCK_VIOLATION; ERROR_DELETE_PENDING.
    let is_busy =
        |error: &io::Error| cfg!(windows) && matches!(error.raw_os_error(), Some(5 | 32 | 33 | 303));
    let (start, mut pause) = (Instant::now(), Duration::from_millis(1));
    loop {
        match attempt() {
            Err(error) if is_busy(&error) && start.elapsed() < PATIENCE => std::thread::sleep(pause),
            result => return result,
        }
        pause = (2 * pause).min(Duration::from_millis(100));
    }
}

/// Puts a file on disk as firmly as its file system can.
pub fn sync(file: &File) -> io::Result<()> {
    // On macOS the first is F_FULLFSYNC, which network shares refuse although they have the plain call.
    let synced = file.sync_all();
    #[cfg(unix)]
    let synced = synced.or_else(|error| match is_unsupported(&error) {
        true => Ok(rustix::fs::fsync(file)?),
        false => Err(error),
    });
    synced.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

/// Puts the names in a directory on disk, where that is possible.
pub fn sync_directory(path: &Path) -> io::Result<()> {
    if !cfg!(unix) {
        return Ok(());
    }
    match File::open(path) {
        // A directory can be writable and not readable.
        Err(error) if error.kind() == ErrorKind::PermissionDenied => Ok(()),
        directory => sync(&directory?),
    }
}

/// Whether the file system lacks the call. That is no fault of the disk, as a failure to write would be.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    let codes = {
        use rustix::io::Errno;
        [Errno::NOTSUP, Errno::OPNOTSUPP, Errno::INVAL, Errno::NOTTY, Errno::NOSYS].map(Errno::raw_os_error)
    };
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let codes = [1, 50];
    error.raw_os_error().is_some_and(|code| codes.contains(&code))
}

/// Removes a file, unless it is gone already.
pub fn remove(path: &Path) -> io::Result<()> {
    match patiently(|| fs::remove_file(path)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        result => result,
    }
}

/// The absolute path with no links and no `..`, as it will be once any folders that it lacks are made.
pub fn resolved(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(Path::new(".").join(path))?;
    let existing =
        path.ancestors().find_map(|start| Some((start.canonicalize().ok()?, path.strip_prefix(start).ok()?)));
    let Some((start, rest)) = existing else { return Ok(path) };
    Ok(rest.components().fold(start, |so_far, step| match step {
        Component::ParentDir => so_far.parent().unwrap_or(&so_far).into(),
        step => so_far.join(step).canonicalize().unwrap_or_else(|_| so_far.join(step)),
    }))
}

/// Whether a file system tells names apart by their letters' case. Those of Windows and macOS seldom do.
#[derive(Clone, Copy, PartialEq)]
pub enum Case {
    Matters,
    Ignored,
}

impl Case {
    /// That of most of the system's disks.
    pub const USUAL: Case =
        if cfg!(any(windows, target_os = "macos")) { Case::Ignored } else { Case::Matters };

    /// That of the place where a file with a name in lower case lies. If there is none, the system's usual one.
    pub fn beside(file: &Path) -> Case {
        let upper = file.with_file_name(file.file_name().unwrap_or_default().to_ascii_uppercase());
        match (file.exists(), upper.exists()) {
            (true, true) => Case::Ignored,
            (true, false) => Case::Matters,
            (false, _) => Case::USUAL,
        }
    }

    /// What is equal for all spellings of a path, with either of Windows' separators too.
    pub fn key(self, path: impl AsRef<Path>) -> String {
        let path = path.as_ref().to_string_lossy().replace('\\', "/");
        if self == Case::Ignored { path.to_lowercase() } else { path }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_busy_file_on_windows_is_tried_again() {
        for (code, is_busy) in [(5, true), (32, true), (303, true), (2, false), (112, false)] {
            let mut answers = [Err(code), Err(code), Ok(())].into_iter();
            let result = patiently(|| answers.next().unwrap().map_err(io::Error::from_raw_os_error));
            assert_eq!(result.is_ok(), is_busy && cfg!(windows), "error {code}");
        }
    }
}
