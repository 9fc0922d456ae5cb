//! Strings of hands: for each card of a riffled deck, from the top, the packet that it came from.
//!
//! The file does not say which symbols it uses, or where in a row the string lies. So the two commonest
//! characters of the first rows are taken for the hands, and the string for the cells in which most rows
//! have equally many of them. A string fixes its riffle: the cut is the number of top symbols, and each
//! packet keeps its order.

use crate::error::excerpt;
use crate::labels::{folded, narrowed};
use crate::layout::{EmptyColumns, MOST_HEADER_ROWS, MOST_INDEX_COLUMNS};
use crate::options::Options;
use crate::row::Row;
use crate::sampled::RowForm;
use crate::{Error, Form, Reading};
use cardmix_audit::Audit;
use cardmix_perm::Deck;
use itertools::Itertools;
use std::cmp::Reverse;
use std::collections::BTreeMap;

pub(crate) struct Hands {
    symbols: Symbols,
    reading: Reading,
    /// The riffle in hand: whether each card came from the top packet, and its kind.
    from_top: Vec<bool>,
    kinds: Vec<usize>,
}

/// The two commonest characters, each with its other spellings.
struct Symbols {
    top: Vec<char>,
    bottom: Vec<char>,
}

impl Symbols {
    fn find(rows: &[Row]) -> Result<Self, Error> {
        // The later half of the rows holds no headers, and a cell of many characters is a note.
        let later = &rows[rows.len() / 2..];
        let mut uses = BTreeMap::new();
        for row in later {
            let is_word = |cell: &&str| folded(cell).chars().unique().count() <= 2;
            let has_word = row.cells().any(|cell| is_word(&cell));
            for symbol in row.cells().filter(|cell| !has_word || is_word(cell)).flat_map(str::chars)
            {
                *uses.entry(symbol).or_insert(0_usize) += 1;
            }
        }

        // Letter case is set aside, unless it is all that tells the hands apart.
        let mut groups = Vec::new();
        for spelling in [folded, narrowed] {
            let by_spelling =
                uses.keys().copied().into_group_map_by(|symbol| spelling(&symbol.to_string()));
            groups = Vec::from_iter(by_spelling);
            if groups.len() > 1 {
                break;
            }
        }
        let total = |symbols: &[char]| symbols.iter().map(|symbol| uses[symbol]).sum::<usize>();
        groups.sort_by_key(|(name, symbols)| (Reverse(total(symbols)), name.clone()));
        groups.truncate(2);
        groups.sort();

        let in_any_case = |symbols: &[char], others: &[char]| {
            let cases = symbols
                .iter()
                .flat_map(|symbol| symbol.to_lowercase().chain(symbol.to_uppercase()));
            symbols
                .iter()
                .copied()
                .chain(cases)
                .filter(|symbol| !others.contains(symbol))
                .unique()
                .collect()
        };
        match &groups[..] {
            [(_, top), (_, bottom)] => {
                Ok(Self { top: in_any_case(top, bottom), bottom: in_any_case(bottom, top) })
            }
            _ => Err(Error::at(
                later[0].line,
                "a string of hands needs two symbols, such as L and R",
            )),
        }
    }

    fn has(&self, symbol: char) -> bool {
        self.top.contains(&symbol) || self.bottom.contains(&symbol)
    }

    /// The cells from this column on that hold nothing else. A string may be split into groups.
    fn cells<'a>(&self, row: &'a Row, column: usize) -> impl Iterator<Item = &'a str> {
        row.cells().skip(column).take_while(|cell| cell.chars().all(|symbol| self.has(symbol)))
    }

    fn length(&self, row: &Row, column: usize) -> usize {
        self.cells(row, column).flat_map(str::chars).count()
    }
}

/// Where the strings lie in their rows. Its fields are the reasons to prefer one place to another,
/// from the weightiest down.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    /// A short cell before a long one is an index that happens to be made of the symbols.
    has_no_short_opening: bool,
    rows_of_one_length: usize,
    length: usize,
    index_columns: Reverse<usize>,
}

impl Place {
    /// A first cell is short if the next is over this many times as long.
    const SHORT: usize = 4;

    fn at(column: usize, rows: &[Row], symbols: &Symbols) -> Option<Self> {
        let lengths = rows.iter().map(|row| symbols.length(row, column));
        let rows_by_length = lengths.filter(|&length| length > 1).counts();
        let (length, rows_of_one_length) =
            rows_by_length.into_iter().max_by_key(|&(length, rows)| (rows, length))?;
        let opens_short = |row: &Row| match symbols.cells(row, column).next_tuple() {
            Some((first, second)) => Self::SHORT * first.len() < second.len(),
            None => false,
        };
        Some(Self {
            has_no_short_opening: !rows.iter().all(opens_short),
            rows_of_one_length,
            length,
            index_columns: Reverse(column),
        })
    }

    fn best(rows: &[Row], symbols: &Symbols) -> Option<Self> {
        let columns = 0..=MOST_INDEX_COLUMNS;
        let places = columns.filter_map(|column| Self::at(column, rows, symbols)).collect_vec();
        // A short note may be made of the symbols too, and in more rows than the strings are whole.
        let longest = places.iter().map(|place| place.length).max()?;
        places.into_iter().filter(|place| 2 * place.length > longest).max()
    }

    /// A title has few of the symbols. Names such as `card1, card2` may have many, but never alone.
    fn is_header(&self, row: &Row, symbols: &Symbols) -> bool {
        let found = row.cells().flat_map(str::chars).filter(|&symbol| symbols.has(symbol)).count();
        let is_name = |cell: &str| cell.chars().any(|symbol| !symbols.has(symbol));
        2 * found < self.length || row.len() >= self.length && row.cells().all(is_name)
    }
}

impl RowForm for Hands {
    fn settle(rows: &[Row], options: &Options) -> Result<Self, Error> {
        // 1. Find the two symbols, and then the column where the strings begin.
        let symbols = Symbols::find(rows)?;
        let Some(place) = Place::best(rows, &symbols) else {
            let problem = "with --hands, each row must be a string of two symbols, such as LRRLLR";
            return Err(Error::at(rows[0].line, problem));
        };
        let start = match &options.start {
            Some(start) => start.clone(),
            None => Deck::distinct(place.length).map_err(Error::new)?,
        };
        let audit = Audit::new(&start, options.seed).map_err(Error::new)?;

        // 2. Tell the user what was assumed, and pass over the headers.
        let mut reading = Reading::new(audit, Form::Hands);
        reading.index_columns = place.index_columns.0;
        reading.cautions.push(format!(
            "`{}` is taken for the top packet, and each row is read from the top card.",
            symbols.top[0].escape_debug()
        ));
        if options.header_rows.is_none() {
            let headers =
                rows.iter().take(MOST_HEADER_ROWS).take_while(|row| place.is_header(row, &symbols));
            reading.header_lines = headers.map(|row| row.line).collect();
        }

        // 3. Record the rest. A lone riffle has no other row to show that a cell is missing.
        let riffles = &rows[reading.header_lines.len()..];
        if let ([lone_riffle], None) = (riffles, &options.start) {
            let first = reading.index_columns;
            let cells = symbols.cells(lone_riffle, first).count();
            EmptyColumns::default().check(lone_riffle, first + 1..first + cells)?;
        }
        let mut hands = Self { symbols, reading, from_top: Vec::new(), kinds: Vec::new() };
        riffles.iter().try_for_each(|row| hands.add(row))?;
        Ok(hands)
    }

    fn add(&mut self, row: &Row) -> Result<(), Error> {
        // 1. Read the string, which must have a symbol for each card.
        let start = self.reading.audit.start().kinds();
        let mut columns = self.reading.index_columns;
        self.from_top.clear();
        for cell in self.symbols.cells(row, columns) {
            // A number may follow a whole string, but after spaced symbols it would be one too many.
            if self.from_top.len() == start.len() && columns == self.reading.index_columns + 1 {
                break;
            }
            self.from_top.extend(cell.chars().map(|symbol| self.symbols.top.contains(&symbol)));
            columns += 1;
        }
        if self.from_top.len() != start.len() {
            let stray = row
                .cell(columns)
                .and_then(|cell| cell.chars().find(|&symbol| !self.symbols.has(symbol)));
            let problem = match stray.filter(|_| self.from_top.len() < start.len()) {
                Some(symbol) => format!(
                    "`{}` is neither of the hands `{}` and `{}`",
                    excerpt(&symbol.to_string()),
                    self.symbols.top[0].escape_debug(),
                    self.symbols.bottom[0].escape_debug()
                ),
                None => {
                    format!("this riffle has {} cards, not {}", self.from_top.len(), start.len())
                }
            };
            return Err(Error::at(row.line, problem));
        }

        // 2. Cut the start, and take each card from the packet that its symbol names.
        let cut = self.from_top.iter().filter(|&&from_top| from_top).count();
        let mut top_packet = start[..cut].iter();
        let mut bottom_packet = start[cut..].iter();
        let drop =
            |&from_top: &bool| if from_top { top_packet.next() } else { bottom_packet.next() };
        self.kinds.clear();
        self.kinds.extend(self.from_top.iter().filter_map(drop));
        self.reading.note_columns = self.reading.note_columns.max(row.len() - columns);
        self.reading.record(&self.kinds, row.line)
    }

    fn finish(self) -> Result<Reading, Error> {
        if self.reading.rows == 0 { Err(Error::no_decks()) } else { Ok(self.reading) }
    }
}
