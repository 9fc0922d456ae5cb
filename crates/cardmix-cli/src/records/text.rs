//! Bytes in any usual encoding, as UTF-8 with plain line ends and no comments.

use super::Fault;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, Cursor, Read};

/// The bytes that decide the encoding.
const SNIFFED: u64 = 1 << 16;

/// What opens a comment, or the fence round text that was pasted from Markdown.
pub(super) const COMMENT_MARKS: [&str; 3] = ["#", "//", "```"];

/// A row that opens with one of these is damaged, and no comment.
const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!"];

/// A mark that occurs in the known `labels` opens no comment.
pub(super) fn decoded<R: Read>(mut bytes: R, labels: &str) -> Result<impl Read + use<R>, Fault> {
    let mut head = Vec::new();
    bytes.by_ref().take(SNIFFED).read_to_end(&mut head)?;
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(Some(encoding(&head)?)).strip_bom(true);
    Ok(Plain {
        text: builder.build(Cursor::new(head).chain(bytes)),
        marks: COMMENT_MARKS.into_iter().filter(|mark| !labels.contains(mark)).collect(),
        opening: Vec::new(),
        ready: Cursor::default(),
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
    /// Nothing but blanks so far, or what may yet be a comment's mark.
    LineStart,
    Text,
    Comment,
}

/// Ends every line with a line feed, and empties those that are comments.
struct Plain<R> {
    text: R,
    marks: Vec<&'static str>,
    state: State,
    opening: Vec<u8>,
    after_return: bool,
    ready: Cursor<Vec<u8>>,
}

impl<R> Plain<R> {
    fn take_in(&mut self, byte: u8) {
        let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
        match (byte, &self.state) {
            (b'\n', _) if after_return => {}
            (b'\n' | b'\r', _) => {
                self.settle_line();
                self.ready.get_mut().push(b'\n');
                self.state = State::LineStart;
            }
            (_, State::Text) => self.ready.get_mut().push(byte),
            (_, State::Comment) => {}
            (b' ' | b'\t', _) if self.opening.is_empty() => {}
            _ => {
                self.opening.push(byte);
                let may_follow = |word: &&str| word.as_bytes().starts_with(&self.opening);
                if !self.marks.iter().chain(&SPREADSHEET_ERRORS).any(may_follow) {
                    self.settle_line();
                }
            }
        }
    }

    fn settle_line(&mut self) {
        let opens = |word: &&str| self.opening.starts_with(word.as_bytes());
        let is_comment = self.marks.iter().any(opens) && !SPREADSHEET_ERRORS.iter().any(opens);
        self.state = if is_comment { State::Comment } else { State::Text };
        self.ready.get_mut().extend(self.opening.drain(..).filter(|_| !is_comment));
    }
}

impl<R: Read> Read for Plain<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.position() == self.ready.get_ref().len() as u64 {
            self.ready.set_position(0);
            self.ready.get_mut().clear();
            let length = self.text.read(buffer)?;
            buffer[..length].iter().for_each(|&byte| self.take_in(byte));
            if length == 0 {
                if !self.opening.is_empty() {
                    self.settle_line();
                }
                break;
            }
        }
        self.ready.read(buffer)
    }
}
