//! A filter that ends every line with a line feed, drops its leading spaces, and empties comments.
//!
//! It works on the stream, so that JSON gains comments too, and a comment of any length takes no memory.

use std::io::{self, Cursor, Read};

/// The line above and below text that was pasted from Markdown.
pub(crate) const FENCE: &str = "```";

/// What opens a comment.
pub(crate) const COMMENT_MARKS: [&str; 3] = ["#", "//", FENCE];

/// All that is left of a comment. No other line begins with a space, so it differs from an empty one.
pub(super) const EMPTIED_COMMENT: &[u8] = b" ";

/// A row that opens with one of these is damaged, and no comment.
pub(crate) const SPREADSHEET_ERRORS: [&str; 8] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#ERROR!"];

/// Tabs that are kept at the start of a line, where they may be empty cells.
const MOST_LEADING_TABS: usize = 64;

#[derive(PartialEq)]
enum State {
    /// Nothing but blanks so far, or what may yet be a comment's mark.
    LineStart,
    Text,
    Comment,
}

pub(crate) struct Plain<R> {
    text: R,
    marks: Vec<&'static str>,
    state: State,
    /// The first bytes of the line, while they may yet open a comment.
    opening: Vec<u8>,
    leading_tabs: usize,
    after_return: bool,
    line: u64,
    /// The first comment that opens like `#12`, and so may be a numbered record.
    numbered_comment: Option<u64>,
    ready: Cursor<Vec<u8>>,
}

impl<R> Plain<R> {
    /// A mark that occurs in the start's labels opens no comment.
    pub(crate) fn new(text: R, label_text: &str) -> Self {
        let marks = COMMENT_MARKS.into_iter().filter(|mark| !label_text.contains(mark)).collect();
        Self { marks, ..Self::with_no_comments(text) }
    }

    pub(crate) fn with_no_comments(text: R) -> Self {
        Self {
            text,
            marks: Vec::new(),
            state: State::LineStart,
            opening: Vec::new(),
            leading_tabs: 0,
            after_return: false,
            line: 1,
            numbered_comment: None,
            ready: Cursor::default(),
        }
    }

    pub(crate) fn caution(&self) -> Option<String> {
        let line = self.numbered_comment?;
        Some(format!(
            "Line {line} is passed over as a comment, as is any like it. If it is a record, remove its `#`, or name the cards with --start if the `#` belongs to one."
        ))
    }

    fn take_in(&mut self, mut bytes: &[u8]) {
        loop {
            // Once a line is known to be text or a comment, the rest of it goes in one piece.
            if self.state != State::LineStart {
                let (rest_of_line, later) =
                    bytes.split_at(memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()));
                if self.state == State::Text {
                    self.ready.get_mut().extend_from_slice(rest_of_line);
                }
                bytes = later;
            }
            let Some((&byte, later)) = bytes.split_first() else { return };
            self.take_in_edge(byte);
            bytes = later;
        }
    }

    /// Takes a byte from the opening of a line, or the one that ends it.
    fn take_in_edge(&mut self, byte: u8) {
        let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
        match byte {
            b'\n' if after_return => {}
            b'\n' | b'\r' => {
                self.settle_line();
                self.ready.get_mut().push(b'\n');
                self.state = State::LineStart;
                self.line += 1;
            }
            b' ' if self.opening.is_empty() => {}
            b'\t' if self.opening.is_empty() => {
                self.leading_tabs = MOST_LEADING_TABS.min(self.leading_tabs + 1);
            }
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
        if self.marks.iter().any(opens) && !SPREADSHEET_ERRORS.iter().any(opens) {
            self.state = State::Comment;
            self.ready.get_mut().extend_from_slice(EMPTIED_COMMENT);
            if matches!(self.opening[..], [b'#', b'0'..=b'9']) {
                self.numbered_comment.get_or_insert(self.line);
            }
        } else {
            self.state = State::Text;
            if !self.opening.is_empty() {
                self.ready.get_mut().extend(std::iter::repeat_n(b'\t', self.leading_tabs));
            }
            self.ready.get_mut().extend_from_slice(&self.opening);
        }
        self.opening.clear();
        self.leading_tabs = 0;
    }
}

impl<R: Read> Read for Plain<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.ready.position() == self.ready.get_ref().len() as u64 {
            self.ready.set_position(0);
            self.ready.get_mut().clear();
            let length = self.text.read(buffer)?;
            self.take_in(&buffer[..length]);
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
