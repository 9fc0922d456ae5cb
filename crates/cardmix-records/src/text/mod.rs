//! From bytes to lines: any usual encoding and line ending, with comments left out.

mod encoding;
mod lines;
mod peeked;
mod plain;
mod transcoded;
mod whole;

pub(crate) use encoding::decoded;
pub(crate) use lines::{Gap, Line, Lines};
pub(crate) use peeked::Peeked;
pub(crate) use plain::{COMMENT_MARKS, FENCE, Plain, SPREADSHEET_ERRORS};
pub(crate) use whole::{unified, whole_text};
