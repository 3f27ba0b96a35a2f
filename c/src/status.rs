//! How a call ends: its status, and this thread's message.

use std::cell::RefCell;
use std::ffi::{CString, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::mode;

/// The call succeeded.
pub const LANENOISE_OK: c_int = 0;
/// A pointer, a length, a size, a number of dimensions or a setting cannot be used.
pub const LANENOISE_BAD_ARGUMENT: c_int = 1;
/// The recipe has a mistake, or no layer of that name.
pub const LANENOISE_BAD_RECIPE: c_int = 2;
/// A fault in the library itself. It may have left an output partly written.
pub const LANENOISE_INTERNAL_ERROR: c_int = 3;
/// One of your own sources has returned a failure. It may have left an output partly written. The field stays usable.
pub const LANENOISE_SOURCE_FAILED: c_int = 4;

/// What unwinds from a callback that has failed, with the message.
pub(crate) struct SourceFailure(pub String);

pub(crate) struct Failure(Box<(c_int, String)>);

pub(crate) type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    #[cold]
    pub fn argument(message: std::fmt::Arguments) -> Failure {
        Failure(Box::new((LANENOISE_BAD_ARGUMENT, message.to_string())))
    }

    #[cold]
    pub fn dimensions(dimensions: usize) -> Failure {
        Failure::argument(format_args!("dimensions is {dimensions}, but it must be from 1 to 4"))
    }
}

impl From<lanenoise::Error> for Failure {
    #[cold]
    fn from(error: lanenoise::Error) -> Failure {
        let is_recipe = matches!(error, lanenoise::Error::Recipe { .. });
        Failure(Box::new((
            if is_recipe { LANENOISE_BAD_RECIPE } else { LANENOISE_BAD_ARGUMENT },
            error.to_string(),
        )))
    }
}

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// The body of every function that can fail.
#[inline(always)]
pub(crate) fn guarded(work: impl FnOnce() -> Result<()>) -> c_int {
    // A field never changes, and work space holds nothing from one call to the next, so a panic spoils nothing.
    mode::in_default(|| match catch_unwind(AssertUnwindSafe(work)) {
        Ok(Ok(())) => LANENOISE_OK,
        Ok(Err(Failure(failure))) => report(failure.0, &failure.1),
        Err(panic) => {
            if let Some(SourceFailure(message)) = panic.downcast_ref() {
                return report(LANENOISE_SOURCE_FAILED, message);
            }
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref().copied());
            report(LANENOISE_INTERNAL_ERROR, &format!("a fault in lanenoise: {}", cause.unwrap_or("a panic")))
        }
    })
}

#[cold]
fn report(status: c_int, message: &str) -> c_int {
    let message = CString::new(message.replace('\0', "\\0")).unwrap_or_default();
    // A thread that is being torn down has nowhere to keep it.
    let _ = MESSAGE.try_with(|kept| kept.replace(message));
    status
}

/// Why this thread's last failed call failed, in UTF-8, or "" if none has. It is never NULL, and is valid until
/// this thread's next failure or its end.
#[unsafe(no_mangle)]
pub extern "C" fn lanenoise_last_error() -> *const c_char {
    MESSAGE.try_with(|kept| kept.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(guarded(|| panic!("on purpose\0")), LANENOISE_INTERNAL_ERROR);
        MESSAGE.with_borrow(|message| assert_eq!(message.as_c_str(), c"a fault in lanenoise: on purpose\\0"));
    }
}
