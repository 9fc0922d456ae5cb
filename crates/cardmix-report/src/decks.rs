//! Shuffled decks, one a line. There may be millions, so they are streamed, and each label is put into
//! its format only once.

use crate::{Format, spreadsheet};
use cardmix_perm::{Deck, Facing};
use std::io::{self, Write};

/// Writes orders of one deck's cards, as the audit reads them.
///
/// # Examples
/// ```
/// use cardmix_report::{DeckWriter, Format};
///
/// let (deck, mut text) = ("land^2 spell".parse()?, Vec::new());
/// let mut writer = DeckWriter::new(&deck, Format::Csv, &mut text)?;
/// writer.write([0, 1, 0])?;
/// writer.finish()?;
/// assert_eq!(text, b"land,spell,land\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct DeckWriter<'a, W> {
    deck: &'a Deck,
    format: Format,
    out: W,
    face_down: Labels,
    /// Made when they are first needed.
    face_up: Option<Labels>,
    line: Vec<u8>,
    has_written: bool,
}

impl<'a, W: Write> DeckWriter<'a, W> {
    /// Begins a list of orders of `deck`. The caller should buffer `out`.
    ///
    /// # Errors
    /// If the output fails.
    pub fn new(deck: &'a Deck, format: Format, mut out: W) -> io::Result<Self> {
        if format == Format::Json {
            out.write_all(b"{\"decks\": [\n")?;
        }
        let face_down = Labels::new(deck, format, "")?;
        Ok(Self {
            deck,
            format,
            out,
            face_down,
            face_up: None,
            line: Vec::new(),
            has_written: false,
        })
    }

    /// Writes one order, given as [kinds](Deck::kinds) from the top.
    ///
    /// # Errors
    /// If the output fails.
    ///
    /// # Panics
    /// If the deck has no such kind.
    pub fn write(&mut self, kinds: impl IntoIterator<Item = usize>) -> io::Result<()> {
        for kind in kinds {
            self.line.extend_from_slice(self.face_down.of(kind));
        }
        self.end_line()
    }

    /// The same, with `*` after each card that is face up.
    ///
    /// # Errors
    /// If the output fails.
    ///
    /// # Panics
    /// If the deck has no such kind.
    pub fn write_facing(&mut self, cards: &[(usize, Facing)]) -> io::Result<()> {
        let face_up = match &mut self.face_up {
            Some(labels) => labels,
            unmade => unmade.insert(Labels::new(self.deck, self.format, "*")?),
        };
        for &(kind, facing) in cards {
            let labels = if facing == Facing::Up { &*face_up } else { &self.face_down };
            self.line.extend_from_slice(labels.of(kind));
        }
        self.end_line()
    }

    /// Ends the list, and flushes it.
    ///
    /// # Errors
    /// If the output fails.
    pub fn finish(mut self) -> io::Result<()> {
        if self.format == Format::Json {
            self.out.write_all(if self.has_written { b"\n]}\n" } else { b"]}\n" })?;
        }
        self.out.flush()
    }

    fn end_line(&mut self) -> io::Result<()> {
        // The last card needs no separator.
        self.line.pop();
        if self.format == Format::Json {
            self.out.write_all(if self.has_written { b",\n[" } else { b"[" })?;
            self.line.push(b']');
        } else {
            self.line.push(b'\n');
        }
        self.has_written = true;
        let written = self.out.write_all(&self.line);
        self.line.clear();
        written
    }
}

/// The label of each kind in some format, with its separator.
#[derive(Debug)]
struct Labels {
    text: Vec<u8>,
    starts: Vec<usize>,
}

impl Labels {
    // A deck may have millions of labels, so this is optimised with its caller and not with this crate.
    #[inline]
    fn new(deck: &Deck, format: Format, mark: &str) -> io::Result<Self> {
        let (mut text, mut starts) = (Vec::new(), vec![0]);
        for label in (0..deck.kind_count()).filter_map(|kind| deck.label(kind)) {
            let label = label + mark;
            match format {
                Format::Json => serde_json::to_writer(&mut text, &label)?,
                Format::Csv if !label.chars().all(char::is_alphanumeric) => {
                    let line = spreadsheet::line(&[spreadsheet::as_text(&label).into_owned()]);
                    text.extend(line.trim_ascii_end().bytes());
                }
                Format::Table if label.contains(splits_a_label) => {
                    write!(text, "\"{}\"", label.replace('"', "\"\""))?;
                }
                _ => text.extend(label.bytes()),
            }
            text.push(if format == Format::Table { b' ' } else { b',' });
            starts.push(text.len());
        }
        Ok(Self { text, starts })
    }

    #[inline]
    fn of(&self, kind: usize) -> &[u8] {
        &self.text[self.starts[kind]..self.starts[kind + 1]]
    }
}

/// Whether a label with this character is in quotes in the notation for decks.
#[inline]
fn splits_a_label(c: char) -> bool {
    c.is_whitespace() || ",，、()^⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)
}
