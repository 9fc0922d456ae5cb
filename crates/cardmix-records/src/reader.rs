//! The settings of a reading, which choose the form to read a file in.

mod words;

use crate::cards::check_deck_size;
use crate::forms::column::records::{Named, Records};
use crate::forms::{
    FirstCards, Hands, WholeRows, card_a_line, column, counts, foreign, hints, lin, pbn, tuples,
};
use crate::limits::MAX_TABLE_BYTES;
use crate::options::Options;
use crate::row::Row;
use crate::sampled::{RowForm, Sampled};
use crate::split::Splitter;
use crate::text::{self, Lines, Peeked, Plain};
use crate::{Error, Reading, json};
use cardmix_perm::{Deck, Kind};
use std::io::Read;

const COUNTS: &str = "if each is an order and how often it came, add --counts";

/// Reads a file of records. With no settings it finds whole decks, in rows, one card a line or Python's lists
/// of tuples; or bridge deals in PBN or LIN.
///
/// Of [`hands`](Self::hands), [`column`](Self::column), [`counts`](Self::counts) and [`partial`](Self::partial), the last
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
    named: Option<Named>,
}

#[derive(Debug, Clone, Default, PartialEq)]
enum Wanted {
    #[default]
    WholeDecks,
    Hands,
    Column(String),
    Partial,
    Counts,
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

    /// With [`partial`](Self::partial), the order within a record says nothing.
    pub fn unordered(mut self) -> Self {
        self.options.is_unordered = true;
        self
    }

    /// The start's cards are audited in these [kinds](Deck::grouped), though the file names each card.
    pub fn kinds(mut self, kinds: impl IntoIterator<Item = Kind>) -> Self {
        self.options.kinds = kinds.into_iter().collect();
        self
    }

    /// The file is a table, and each row has a record under these headings: a whole deck, or with
    /// [`partial`](Self::partial) its first cards. A cell may hold several numbers.
    ///
    /// # Examples
    /// ```
    /// let draws = "date,first,second,prize\nMay 1,7,30,1500\nMay 8,2,19,12\n";
    /// let reader = cardmix_records::Reader::new().columns(["first", "second"]).partial().start("49".parse()?);
    /// assert_eq!(reader.read(draws.as_bytes())?.rows, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn columns(mut self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        self.named.get_or_insert_default().columns = names.into_iter().map(Into::into).collect();
        self
    }

    /// The file is a log with one card a row, in the column that [`column`](Self::column) or
    /// [`columns`](Self::columns) names. Rows that have the same value under this heading are one record.
    /// For first cards, a start that is only a number serves for cards of any names.
    ///
    /// # Examples
    /// ```
    /// let log = "run,track\n1,Rain\n1,Sun\n2,Sun\n2,Fog\n";
    /// let reader = cardmix_records::Reader::new().columns(["track"]).group("run").partial().start("1700".parse()?);
    /// assert_eq!(reader.read(log.as_bytes())?.rows, 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn group(mut self, name: impl Into<String>) -> Self {
        self.named.get_or_insert_default().group = Some(name.into());
        self
    }

    /// Each row is an order, and how often it came.
    ///
    /// # Examples
    /// ```
    /// let reading = cardmix_records::Reader::new().counts().read("AB: 52\nBA: 48\n".as_bytes())?;
    /// assert!(reading.rows == 100 && reading.audit.report()?.is_fair());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn counts(self) -> Self {
        Self { wanted: Wanted::Counts, ..self }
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

        if options.is_unordered && self.wanted != Wanted::Partial {
            return Err(Error::new(
                "--unordered needs --partial, since a whole deck is nothing but its order",
            ));
        }
        if !options.kinds.is_empty() && options.start.is_none() {
            return Err(Error::new("--kind groups the cards of the start, so give --start too"));
        }

        // 1. Decode the bytes, and see from the first of them whether these are bridge deals.
        let decoded = Peeked::new(text::decoded(bytes)?, pbn::SNIFFED_BYTES)?;
        let head = text::unified(&decoded.head());
        let is_pbn = pbn::begins(&head);
        if is_pbn || lin::begins(&head) {
            if self.wanted != Wanted::WholeDecks
                || self.named.is_some()
                || options.start.is_some()
                || options.is_chained
            {
                let form = if is_pbn { "PBN" } else { "LIN" };
                return Err(Error::new(format!(
                    "this is {form}, which is read without --start, --chained, --hands, --column or --partial"
                )));
            }
            let lines = Lines::new(Plain::with_no_comments(decoded));
            return if is_pbn { pbn::read(lines, options) } else { lin::read(lines, options) };
        }
        foreign::check(&head)?;

        // 2. Named columns have readers of their own.
        match (&self.named, &self.wanted) {
            (Some(_), Wanted::Hands | Wanted::Counts) => {
                return Err(Error::new("--column and --group cannot go with --hands or --counts"));
            }
            (Some(named), Wanted::Partial) => {
                return Records::read(decoded, named)?.as_first_cards(options);
            }
            (Some(named), Wanted::Column(name)) => {
                let named = Named { columns: vec![name.clone()], ..named.clone() };
                return Records::read(decoded, &named)?.as_whole_decks(options);
            }
            (Some(named), _) => return Records::read(decoded, named)?.as_whole_decks(options),
            (None, Wanted::Column(name)) => return column::read(decoded, name, options),
            (None, _) => {}
        }

        // 3. Every other form is read with its comments taken out.
        let mut plain = Plain::new(decoded, &options.label_text());
        let may_be_counts = self.wanted == Wanted::WholeDecks && counts::may_be(&head);
        let mut reading = self.read_plain(&mut plain).map_err(|error| match error {
            Error::Invalid { .. } if may_be_counts => {
                Error::new(format!("these rows are no decks; {COUNTS}"))
            }
            other => other,
        })?;
        reading.cautions.extend(plain.caution());
        if may_be_counts && reading.note_columns + reading.index_columns > 0 {
            reading.cautions.push(format!("Each row is taken for one shuffle; {COUNTS}."));
        }
        Ok(reading)
    }

    /// The forms that are read without their comments.
    fn read_plain(&self, plain: impl Read) -> Result<Reading, Error> {
        let options = &self.options;
        let plain = Peeked::new(plain, json::SNIFFED_BYTES)?;
        let are_tuples = tuples::begin(&plain.head());
        let is_json = json::begins(&plain.head());
        match self.wanted {
            Wanted::Counts => {
                counts::read(&text::whole_text(plain, MAX_TABLE_BYTES, "list")?, options)
            }
            Wanted::Partial if are_tuples => read_tuples::<FirstCards>(plain, options),
            Wanted::WholeDecks if are_tuples => read_tuples::<WholeRows>(plain, options),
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

fn read_tuples<S: RowForm>(text: impl Read, options: &Options) -> Result<Reading, Error> {
    // Only decks are given as rows, so none is a header.
    let options = Options { header_rows: Some(0), ..options.clone() };
    let mut rows = Sampled::<S>::new(&options);
    tuples::each_row(Lines::new(text), |row| rows.push(row))?;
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
