//! Chooses the form to read a file in.

mod words;

use crate::cards::check_deck_size;
use crate::forms::{FirstCards, Hands, WholeRows, card_a_line, column, hints, pbn};
use crate::options::Options;
use crate::row::Row;
use crate::sampled::{RowForm, Sampled};
use crate::split::Splitter;
use crate::text::{self, Lines, Peeked, Plain};
use crate::{Error, Reading, json};
use cardmix_perm::Deck;
use std::io::Read;

/// Reads a file of records. With no settings it finds whole decks, in rows or one card a line, or
/// bridge deals in PBN.
///
/// Of [`hands`](Self::hands), [`column`](Self::column) and [`partial`](Self::partial), the last
/// that is called holds.
///
/// # Examples
/// ```
/// use cardmix_records::Reader;
///
/// let opening_hands = "land spell spell\nspell land spell spell\n";
/// let reader = Reader::new().partial().start("land^24 spell^36".parse()?);
/// assert_eq!(reader.read(opening_hands.as_bytes())?.rows, 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    options: Options,
    wanted: Wanted,
}

#[derive(Debug, Clone, Default, PartialEq)]
enum Wanted {
    #[default]
    WholeDecks,
    Hands,
    Column(String),
    Partial,
}

impl Reader {
    /// A reader with no settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The order before each shuffle. The default is the labels in natural order.
    pub fn start(mut self, start: Deck) -> Self {
        self.options.start = Some(start);
        self
    }

    /// Each record was shuffled from the one before. Without a start, the first record is the start.
    ///
    /// # Examples
    /// ```
    /// let file = "3 1 2 4\n2 4 3 1\n4 1 2 3\n";
    /// let reading = cardmix_records::Reader::new().chained().read(file.as_bytes())?;
    /// assert_eq!((reading.rows, reading.audit.report()?.decks), (3, 2));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn chained(mut self) -> Self {
        self.options.is_chained = true;
        self
    }

    /// The header rows to pass over, not counting blank lines and comments. The default finds them.
    pub fn header_rows(mut self, rows: usize) -> Self {
        self.options.header_rows = Some(rows);
        self
    }

    /// The audit's seed, for its simulated p-values.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Each row is one riffle: a string of two symbols for the hand that each card came from, from
    /// the top. The lesser symbol is the top packet.
    ///
    /// # Examples
    /// ```
    /// let reading = cardmix_records::Reader::new().hands().read("LRRLLR\nRLLRLR\n".as_bytes())?;
    /// assert_eq!((reading.rows, reading.audit.start().len()), (2, 6));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn hands(self) -> Self {
        Self { wanted: Wanted::Hands, ..self }
    }

    /// The file is a table, and the column with this heading holds one order.
    ///
    /// # Examples
    /// ```
    /// let table = "player,pick\nAda,3\nBen,1\nCy,4\nDee,2\n";
    /// let reading = cardmix_records::Reader::new().column("pick").read(table.as_bytes())?;
    /// assert_eq!((reading.rows, reading.audit.start().len()), (1, 4));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn column(self, name: impl Into<String>) -> Self {
        Self { wanted: Wanted::Column(name.into()), ..self }
    }

    /// Rows hold only the first cards of each deck, and may differ in length. It needs a start.
    pub fn partial(self) -> Self {
        Self { wanted: Wanted::Partial, ..self }
    }

    /// Reads the whole file. It need not be buffered.
    ///
    /// # Errors
    /// If it cannot be read, holds no records, is damaged, could be read in two ways, or is beyond
    /// the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// let reading = cardmix_records::Reader::new().read("[[3, 1, 2], [2, 3, 1]]".as_bytes())?;
    /// assert_eq!(reading.audit.report()?.decks, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read(&self, mut file: impl Read) -> Result<Reading, Error> {
        self.read_bytes(&mut file)
    }

    /// Not generic, so that it is compiled once.
    fn read_bytes(&self, bytes: &mut dyn Read) -> Result<Reading, Error> {
        let options = &self.options;
        options.start.as_ref().map_or(Ok(()), |start| check_deck_size(start.len()))?;

        // 1. Decode the bytes, and see from the first of them whether this is PBN.
        let decoded = Peeked::new(text::decoded(bytes)?, pbn::SNIFFED_BYTES)?;
        if pbn::begins(&decoded.head()) {
            if self.wanted != Wanted::WholeDecks || options.start.is_some() || options.is_chained {
                return Err(Error::new(
                    "this is PBN, which is read without --start, --chained, --hands, --column or --partial",
                ));
            }
            return pbn::read(Lines::new(Plain::with_no_comments(decoded)), options);
        }

        // 2. A named column has a reader of its own.
        if let Wanted::Column(name) = &self.wanted {
            return column::read(decoded, name, options);
        }

        // 3. Every other form is read with its comments taken out.
        let mut plain = Plain::new(decoded, &options.label_text());
        let mut reading = self.read_plain(&mut plain)?;
        reading.cautions.extend(plain.caution());
        Ok(reading)
    }

    /// The forms that are read without their comments.
    fn read_plain(&self, plain: impl Read) -> Result<Reading, Error> {
        let options = &self.options;
        let plain = Peeked::new(plain, json::SNIFFED_BYTES)?;
        let is_json = json::begins(&plain.head());
        match self.wanted {
            Wanted::Hands if is_json => read_json_hands(plain, options),
            Wanted::Hands => read_rows::<Hands>(&mut Lines::new(plain), &mut Sampled::new(options)),
            Wanted::Partial if is_json => {
                read_json::<FirstCards>(plain, &mut Sampled::new(options))
            }
            Wanted::Partial => {
                read_rows::<FirstCards>(&mut Lines::new(plain), &mut Sampled::new(options))
            }
            _ if is_json => {
                let mut rows = Sampled::new(options);
                read_json::<WholeRows>(plain, &mut rows)
                    .map_err(|error| hints::with_flag(error, rows.sample(), options))
            }
            _ => read_whole_decks(Lines::new(plain), options),
        }
    }
}

fn read_json<S: RowForm>(text: impl Read, rows: &mut Sampled<S>) -> Result<Reading, Error> {
    json::each_row(text, &mut |row| rows.push(row))?;
    rows.finish()
}

/// An array holds either the symbols of one riffle, or a string for each of many.
fn read_json_hands(text: impl Read, options: &Options) -> Result<Reading, Error> {
    let mut riffles = Sampled::<Hands>::new(options);
    json::each_row(text, &mut |row| {
        if row.cells().all(|cell| cell.chars().count() == 1) {
            return riffles.push(row);
        }
        row.cells().try_for_each(|cell| riffles.push(&Row::of(row.line, [cell])))
    })?;
    riffles.finish()
}

fn read_rows<S: RowForm>(
    lines: &mut Lines<impl Read>,
    rows: &mut Sampled<S>,
) -> Result<Reading, Error> {
    let splitter = Splitter::new(&rows.options().label_text());
    let mut row = Row::default();
    while let Some(line) = lines.next()? {
        splitter.split(line, &mut row);
        if row.len() > 0 {
            rows.push(&row)?;
        }
        if rows.is_settled() {
            lines.forget();
        }
    }
    rows.finish()
}

/// Rows are tried first, so that another form never takes a file that they can read.
fn read_whole_decks(mut lines: Lines<impl Read>, options: &Options) -> Result<Reading, Error> {
    let mut rows = Sampled::<WholeRows>::new(options);
    let error = match read_rows(&mut lines, &mut rows) {
        Err(error) if !rows.sample().is_empty() => error,
        settled => return settled,
    };
    if !hints::are_strings_of_hands(rows.sample())
        && lines.rewind()
        && let Some(reading) = card_a_line::read(lines, options)?
    {
        return Ok(reading);
    }
    Err(hints::with_flag(error, rows.sample(), options))
}
