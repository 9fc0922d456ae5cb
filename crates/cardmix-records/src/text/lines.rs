//! The lines of plain text that hold something. The first can be read again, in another form.

use super::plain::EMPTIED_COMMENT;
use crate::Error;
use crate::limits::MAX_ROW_BYTES;
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read};

const BUFFER_BYTES: usize = 1 << 16;

/// Lines are kept for a second reading up to this size, which three of the longest playlists fit in.
const MOST_KEPT_BYTES: usize = 1 << 24;

/// What came between a line and the one before it, from the weakest break to the strongest.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Gap {
    #[default]
    None,
    Comment,
    Blank,
}

#[derive(Clone, Default)]
pub(crate) struct Line {
    pub(crate) number: u64,
    pub(crate) text: String,
    pub(crate) gap: Gap,
}

pub(crate) struct Lines<R> {
    source: BufReader<R>,
    lines_read: u64,
    bytes: Vec<u8>,
    current: Line,
    /// Every line given so far and their size, until they are forgotten.
    kept: Option<Vec<Line>>,
    kept_bytes: usize,
    to_replay: VecDeque<Line>,
}

impl<R: Read> Lines<R> {
    pub(crate) fn new(plain_text: R) -> Self {
        Self {
            source: BufReader::with_capacity(BUFFER_BYTES, plain_text),
            lines_read: 0,
            bytes: Vec::new(),
            current: Line::default(),
            kept: Some(Vec::new()),
            kept_bytes: 0,
            to_replay: VecDeque::new(),
        }
    }

    pub(crate) fn next(&mut self) -> Result<Option<&Line>, Error> {
        if let Some(line) = self.to_replay.pop_front() {
            self.current = line;
        } else if !self.read_line()? {
            return Ok(None);
        }
        if let Some(kept) = &mut self.kept {
            kept.push(self.current.clone());
            self.kept_bytes += size_of::<Line>() + self.current.text.len();
            if self.kept_bytes > MOST_KEPT_BYTES {
                self.forget();
            }
        }
        Ok(Some(&self.current))
    }

    /// Whether there was another line.
    fn read_line(&mut self) -> Result<bool, Error> {
        self.current.gap = Gap::None;
        loop {
            self.bytes.clear();
            self.lines_read += 1;
            let mut source = self.source.by_ref().take(MAX_ROW_BYTES as u64 + 1);
            let length = source.read_until(b'\n', &mut self.bytes)?;
            if length == 0 {
                return Ok(false);
            }
            if length > MAX_ROW_BYTES {
                return Err(Error::long_line(self.lines_read));
            }
            match self.bytes.strip_suffix(b"\n").unwrap_or(&self.bytes) {
                [] => self.current.gap = Gap::Blank,
                EMPTIED_COMMENT => self.current.gap = self.current.gap.max(Gap::Comment),
                text => {
                    self.current.number = self.lines_read;
                    self.current.text.clear();
                    // The decoder has already mended anything that is not UTF-8.
                    self.current.text.push_str(std::str::from_utf8(text).map_err(Error::new)?);
                    return Ok(true);
                }
            }
        }
    }

    /// Gives up the chance to [`rewind`](Self::rewind).
    pub(crate) fn forget(&mut self) {
        self.kept = None;
    }

    /// Goes back to the first line, and says whether it could.
    pub(crate) fn rewind(&mut self) -> bool {
        let Some(kept) = &mut self.kept else { return false };
        while let Some(line) = kept.pop() {
            self.to_replay.push_front(line);
        }
        self.kept_bytes = 0;
        true
    }
}
