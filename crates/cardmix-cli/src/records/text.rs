//! Bytes in any usual encoding, as UTF-8 with plain line ends and no comments.

use super::Fault;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, Cursor, Read};

/// The bytes that decide the encoding.
const SNIFFED: u64 = 1 << 16;

pub(super) fn decoded(mut bytes: impl Read, keeps_comments: bool) -> Result<impl Read, Fault> {
    let mut head = Vec::new();
    bytes.by_ref().take(SNIFFED).read_to_end(&mut head)?;
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding(&head)?)).strip_bom(true);
    Ok(Plain {
        text: builder.build(Cursor::new(head).chain(bytes)),
        keeps_comments,
        state: State::LineStart,
        after_return: false,
    })
}

fn encoding(head: &[u8]) -> Result<&'static Encoding, Fault> {
    let refuse =
        |what: &str| Err(Fault(format!("this is {what}; save the decks as CSV or text, in UTF-8")));
    let zeros =
        |parity: usize| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match head {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => refuse("UTF-32"),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse("a spreadsheet or an archive")
        }
        [0x1f, 0x8b, ..] => refuse("a compressed file"),
        _ => match (Encoding::for_bom(head), zeros(0), zeros(1)) {
            (Some((encoding, _)), ..) => Ok(encoding),
            (None, 0, 0)
                if std::str::from_utf8(head).is_err_and(|error| {
                    error.error_len().is_some() || head.len() < SNIFFED as usize
                }) =>
            {
                Ok(WINDOWS_1252)
            }
            (None, 0, 0) => Ok(UTF_8),
            (None, even, odd) if odd > 8 * even && 8 * odd > head.len() => Ok(UTF_16LE),
            (None, even, odd) if even > 8 * odd && 8 * even > head.len() => Ok(UTF_16BE),
            _ => refuse("not text in UTF-8, UTF-16 or Windows-1252"),
        },
    }
}

#[derive(PartialEq)]
enum State {
    LineStart,
    Text,
    Comment,
}

/// Ends every line with a line feed, and empties those that begin with `#`.
struct Plain<R> {
    text: R,
    keeps_comments: bool,
    state: State,
    after_return: bool,
}

impl<R: Read> Read for Plain<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let (length, mut kept) = (self.text.read(buffer)?, 0);
            for index in 0..length {
                let (byte, after_return) = (
                    buffer[index],
                    std::mem::replace(&mut self.after_return, buffer[index] == b'\r'),
                );
                match byte {
                    b'\n' if after_return => continue,
                    b'\n' | b'\r' => self.state = State::LineStart,
                    b'#' if self.state == State::LineStart && !self.keeps_comments => {
                        self.state = State::Comment
                    }
                    b' ' | b'\t' => {}
                    _ if self.state == State::LineStart => self.state = State::Text,
                    _ => {}
                }
                buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(self.state != State::Comment);
            }
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}
