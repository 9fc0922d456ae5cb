//! Text that is held in memory all at once.

use crate::Error;
use std::io::Read;

/// All of some decoded text, whose lines then end with a line feed. `what` names it if it is over `limit` bytes.
pub(crate) fn whole_text(decoded: impl Read, limit: usize, what: &str) -> Result<String, Error> {
    let mut bytes = Vec::new();
    decoded.take(limit as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit {
        return Err(Error::new(format!("the {what} is longer than the limit of {limit} bytes")));
    }
    Ok(unified(&String::from_utf8_lossy(&bytes)))
}

/// The text with one kind of line ending, and without the end-of-file mark of DOS.
pub(crate) fn unified(text: &str) -> String {
    text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n")
}
