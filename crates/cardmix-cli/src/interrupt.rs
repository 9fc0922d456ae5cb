//! Ctrl-C, for a command that has something to print when it is stopped.

use std::sync::atomic::{AtomicBool, Ordering};

/// The status by which shells know a program that Ctrl-C stopped.
pub(crate) const STATUS: u8 = 130;

static HAS_COME: AtomicBool = AtomicBool::new(false);

/// From now on the first Ctrl-C is only noted. A second ends the program, in case the work in hand is long.
pub(crate) fn catch() {
    // If no handler can be set, Ctrl-C just ends the program as before.
    let _ = ctrlc::set_handler(|| {
        if HAS_COME.swap(true, Ordering::Relaxed) {
            std::process::exit(STATUS.into());
        }
    });
}

pub(crate) fn has_come() -> bool {
    HAS_COME.load(Ordering::Relaxed)
}
