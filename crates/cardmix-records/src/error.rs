use crate::limits::MAX_ROW_BYTES;
use std::{fmt, io};

/// Why a file of records could not be read.
///
/// # Examples
/// ```
/// use cardmix_records::{Error, Reader};
///
/// let reader = Reader::new().start("1 2 3".parse()?);
/// let doubled_card = reader.read("2 3 1\n3 1 2\n1 1 3\n".as_bytes());
/// assert!(matches!(doubled_card, Err(Error::Invalid { .. })));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The records are damaged, could be read in two ways, or do not suit the reader's settings.
    #[error("{}{problem}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
    #[non_exhaustive]
    Invalid {
        /// The line at fault, counted from 1, if one is.
        line: Option<u64>,
        /// What is wrong, and what would be accepted.
        problem: String,
    },
    /// The bytes did not arrive.
    #[error("cannot read the decks: {0}")]
    Io(#[from] io::Error),
}

impl Error {
    pub(crate) fn new(problem: impl fmt::Display) -> Self {
        Self::Invalid { line: None, problem: problem.to_string() }
    }

    pub(crate) fn at(line: u64, problem: impl fmt::Display) -> Self {
        Self::Invalid { line: Some(line), problem: problem.to_string() }
    }

    pub(crate) fn no_decks() -> Self {
        Self::new("the file holds no decks, only blank lines or comments")
    }

    pub(crate) fn long_line(line: u64) -> Self {
        Self::at(line, format!("it is longer than the limit of {MAX_ROW_BYTES} bytes"))
    }

    pub(crate) fn unknown_card(line: u64, cell: &str) -> Self {
        Self::at(line, format!("`{}` is not one of the deck's cards", excerpt(cell)))
    }

    /// The same error, with more words after its own.
    pub(crate) fn adding(self, words: &str) -> Self {
        match self {
            Self::Invalid { line, problem } => Self::Invalid { line, problem: problem + words },
            other => other,
        }
    }
}

/// The user's text, cut short and with its control characters spelled out.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    text.chars().take(LONGEST).collect::<String>().escape_debug().to_string()
}
