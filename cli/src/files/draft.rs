//! Writing a file whole or not at all.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use anyhow::{Context, Result, bail, ensure};

use super::disk::{self, patiently};
use super::interrupt::Unfinished;
use crate::messages::shown;

/// The longest name that common file systems take, in bytes.
const MAX_NAME: usize = 255;

/// How the hidden files that serve `path` begin. It is short however long that file's name is.
pub fn hidden_prefix(path: &Path) -> String {
    format!(".lanenoise-{:016x}-", hash(path.file_name().unwrap_or_default()))
}

/// `path` with a suffix. Where the name would be too long, a hash stands for its end.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.file_name().unwrap_or_default().to_os_string();
    if name.len() + suffix.len() > MAX_NAME {
        let start: String = name.to_string_lossy().chars().take(40).collect();
        name = format!("{start}-{:016x}", hash(&name)).into();
    }
    name.push(suffix);
    path.with_file_name(name)
}

/// FNV-1a, which unlike the standard hasher is the same in every build.
fn hash(name: &OsStr) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
    name.as_encoded_bytes().iter().fold(0xCBF2_9CE4_8422_2325, step)
}

pub fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives `path` what `write` writes, or leaves it as it was. Its directory is made if need be.
/// A kill can leave a hidden file beside it, whose name starts with `prefix`.
pub fn write_whole<T>(
    path: &Path,
    prefix: &str,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<T>,
) -> Result<T> {
    write_then(path, prefix, write, || ())
}

/// As [`write_whole`], calling `named` as soon as the file has its name, before that is on disk.
pub fn write_then<T>(
    path: &Path,
    prefix: &str,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<T>,
    named: impl FnOnce(),
) -> Result<T> {
    let attempt = || -> Result<T> {
        let mut draft = Draft::new(path, prefix)?;
        let mut buffer = BufWriter::with_capacity(1 << 16, &draft.file);
        let result = write(&mut buffer)?;
        disk::sync(buffer.into_inner().map_err(|error| error.into_error())?)?;
        draft.publish()?;
        named();
        // Btrfs skips the first of these for a file without a name.
        disk::sync(&draft.file)?;
        disk::sync_directory(directory_of(&draft.target))?;
        Ok(result)
    };
    attempt().with_context(|| format!("cannot write {}", shown(path)))
}

/// Whether a new file can be made in the directory of `path`.
pub fn can_write_beside(path: &Path, prefix: &str) -> bool {
    Draft::beside(path.into(), prefix).is_ok()
}

/// A file that does not have its name yet.
struct Draft<'a> {
    file: File,
    target: PathBuf,
    prefix: &'a str,
    /// Its name meanwhile. Linux needs none, so a kill there leaves nothing.
    hidden: Option<PathBuf>,
}

impl<'a> Draft<'a> {
    /// Refuses what `cp` would refuse, and like it follows a link and keeps a file's mode and owner.
    fn new(path: &Path, prefix: &'a str) -> Result<Draft<'a>> {
        let (target, earlier) = match fs::metadata(path) {
            Ok(earlier) => {
                ensure!(earlier.is_file(), "it exists, and is not an ordinary file");
                let open = || File::options().write(true).open(path);
                if earlier.permissions().readonly() { open() } else { patiently(open) }?;
                (path.canonicalize()?, Some(earlier))
            }
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            Err(_) if path.is_symlink() => {
                bail!("it is a link to a file that does not exist; remove it, or name that file")
            }
            Err(_) => (path.into(), None),
        };
        fs::create_dir_all(directory_of(&target))?;
        let draft = Draft::beside(target, prefix)?;
        if let Some(earlier) = earlier {
            // Only root may give a file away, and not every file system has modes.
            #[cfg(unix)]
            {
                use std::os::unix::fs::{MetadataExt, fchown};
                let _ = fchown(&draft.file, Some(earlier.uid()), Some(earlier.gid()))
                    .or_else(|_| fchown(&draft.file, None, Some(earlier.gid())));
            }
            let _ = draft.file.set_permissions(earlier.permissions());
        }
        Ok(draft)
    }

    fn beside(target: PathBuf, prefix: &'a str) -> io::Result<Draft<'a>> {
        let (file, hidden) = match unnamed::create(directory_of(&target)) {
            Some(file) => (file, None),
            None => under_new_name(&target, prefix, |name| File::create_new(name))
                .map(|(file, name)| (file, Some(name)))?,
        };
        Ok(Draft { file, target, prefix, hidden })
    }

    fn publish(&mut self) -> io::Result<()> {
        let hidden = match self.hidden.clone() {
            Some(hidden) => hidden,
            None => match unnamed::link(&self.file, &self.target) {
                // Only a rename replaces a file in one step.
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {
                    under_new_name(&self.target, self.prefix, |name| unnamed::link(&self.file, name))?.1
                }
                done => return done,
            },
        };
        let hidden = self.hidden.insert(hidden);
        patiently(|| fs::rename(&hidden, &self.target))?;
        Unfinished::lock().forget(hidden);
        self.hidden = None;
        Ok(())
    }
}

impl Drop for Draft<'_> {
    fn drop(&mut self) {
        if let Some(hidden) = &self.hidden {
            let _ = disk::remove(hidden);
            Unfinished::lock().forget(hidden);
        }
    }
}

/// Calls `make` with hidden names beside `target` until one is free.
fn under_new_name<T>(
    target: &Path,
    prefix: &str,
    make: impl Fn(&Path) -> io::Result<T>,
) -> io::Result<(T, PathBuf)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    loop {
        let name = target.with_file_name(format!(
            "{prefix}draft-{}-{}",
            std::process::id(),
            COUNT.fetch_add(1, Ordering::Relaxed)
        ));
        let mut unfinished = Unfinished::lock();
        match make(&name) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.inspect(|_| unfinished.add(&name)).map(|made| (made, name)),
        }
    }
}

#[cfg(target_os = "linux")]
mod unnamed {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::{File, Path, io};

    /// Not every file system has such files, and naming one needs `/proc`.
    pub fn create(directory: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::openat(CWD, directory, flags, Mode::from_raw_mode(0o666)).ok()?;
        Path::new("/proc/self/fd").exists().then(|| file.into())
    }

    pub fn link(file: &File, name: &Path) -> io::Result<()> {
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(rustix::fs::linkat(CWD, handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod unnamed {
    use super::{File, Path, io};

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
