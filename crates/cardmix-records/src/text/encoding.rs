//! Tells the encoding from the first bytes: by a byte-order mark, by where the zeros fall, or else by
//! whether they are UTF-8.

use super::peeked::Peeked;
use super::transcoded::{Encoding, Transcoded};
use crate::Error;
use std::io::Read;

/// The bytes that decide the encoding.
const SNIFFED_BYTES: usize = 1 << 16;

/// In UTF-16 of mostly Latin text, one byte of each pair is nearly always zero and the other nearly
/// never. The zeros must be this many times commoner on one side, and one byte in this many overall.
const LOPSIDED: usize = 8;

/// The text of `bytes`, as UTF-8.
pub(crate) fn decoded<R: Read>(bytes: R) -> Result<impl Read, Error> {
    let bytes = Peeked::new(bytes, SNIFFED_BYTES)?;
    let encoding = encoding_of(bytes.head_bytes()).map_err(|what| {
        Error::new(format!("this is {what}; save the decks as CSV or text, in UTF-8"))
    })?;
    Ok(Transcoded::new(bytes, encoding))
}

/// The encoding, or else what the file is.
fn encoding_of(head: &[u8]) -> Result<Encoding, &'static str> {
    match head {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => return Err("UTF-32"),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err("a spreadsheet or an archive");
        }
        [0x1f, 0x8b, ..] => return Err("a compressed file"),
        [0xef, 0xbb, 0xbf, ..] => return Ok(Encoding::Utf8),
        [0xff, 0xfe, ..] => return Ok(Encoding::Utf16Le),
        [0xfe, 0xff, ..] => return Ok(Encoding::Utf16Be),
        _ => {}
    }
    if !head.contains(&0) {
        return Ok(if is_utf8(head) { Encoding::Utf8 } else { Encoding::Windows1252 });
    }

    let zeros =
        |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let outnumber = |many: usize, few: usize| many > LOPSIDED * few && LOPSIDED * many > head.len();
    let even_zeros = zeros(0);
    let odd_zeros = zeros(1);
    if outnumber(odd_zeros, even_zeros) {
        Ok(Encoding::Utf16Le)
    } else if outnumber(even_zeros, odd_zeros) {
        Ok(Encoding::Utf16Be)
    } else {
        Err("not text in UTF-8, UTF-16 or Windows-1252")
    }
}

fn is_utf8(head: &[u8]) -> bool {
    match std::str::from_utf8(head) {
        Ok(_) => true,
        // A character may be cut short where the sniffing stopped, but not where the file does.
        Err(error) => error.error_len().is_none() && head.len() == SNIFFED_BYTES,
    }
}
