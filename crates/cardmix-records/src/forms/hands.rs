//! Strings of hands: for each card of a riffled deck, from the top, the packet that it came from.

use crate::error::excerpt;
use crate::labels::{folded, narrowed};
use crate::layout::{MOST_HEADER_ROWS, MOST_INDEX_COLUMNS};
use crate::options::Options;
use crate::row::Row;
use crate::sampled::Sink;
use crate::{Error, Form, Reading};
use cardmix_perm::Deck;
use cardmix_sim::Audit;
use itertools::Itertools;
use std::cmp::Reverse;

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
        // The later half of the rows holds no headers, and a note is rarely the longest cell.
        let later = &rows[rows.len() / 2..];
        let mut uses = std::collections::BTreeMap::new();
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

/// Why the strings would begin in one column and not another, from the weightiest reason down.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    /// A short cell before a long one is an index that happens to be made of the symbols.
    has_no_short_opening: bool,
    rows_of_one_length: usize,
    length: usize,
    index_columns: Reverse<usize>,
}

impl Sink for Hands {
    fn settle(rows: &[Row], options: &Options) -> Result<Self, Error> {
        let symbols = Symbols::find(rows)?;
        let merit = |column: usize| {
            let lengths =
                rows.iter().map(|row| symbols.length(row, column)).filter(|&length| length > 1);
            let (length, rows_of_one_length) =
                lengths.counts().into_iter().max_by_key(|&(length, rows)| (rows, length))?;
            let opens_short = |row: &Row| {
                let mut lengths = symbols.cells(row, column).map(str::len);
                lengths.next().zip(lengths.next()).is_some_and(|(first, second)| 4 * first < second)
            };
            let has_no_short_opening = !rows.iter().all(opens_short);
            Some(Merit {
                has_no_short_opening,
                rows_of_one_length,
                length,
                index_columns: Reverse(column),
            })
        };
        let merits = (0..=MOST_INDEX_COLUMNS).filter_map(merit).collect_vec();
        // A damaged string of spaced symbols also has an undamaged end, which must not win for that.
        let longest = merits.iter().map(|merit| merit.length).max().unwrap_or(0);
        let best = merits.into_iter().filter(|merit| 2 * merit.length > longest).max();
        let Some(Merit { length, index_columns: Reverse(index_columns), .. }) = best else {
            return Err(Error::at(
                rows[0].line,
                "with --hands, each row must be a string of two symbols, such as LRRLLR",
            ));
        };

        let start = match &options.start {
            Some(start) => start.clone(),
            None => Deck::distinct(length).map_err(Error::new)?,
        };
        let audit = Audit::new(&start, options.seed).map_err(Error::new)?;
        let is_header = |row: &&Row| {
            2 * row.cells().flat_map(str::chars).filter(|&symbol| symbols.has(symbol)).count()
                < length
                || row.cells().all(|cell| !cell.chars().all(|symbol| symbols.has(symbol)))
                    && row.len() >= length
        };
        let most_headers = if options.header_rows.is_some() { 0 } else { MOST_HEADER_ROWS };
        let mut reading = Reading::new(audit, Form::Hands);
        reading.header_lines =
            rows.iter().take(most_headers).take_while(is_header).map(|row| row.line).collect();
        reading.index_columns = index_columns;

        let riffles = &rows[reading.header_lines.len()..];
        let mut hands = Self { symbols, reading, from_top: Vec::new(), kinds: Vec::new() };
        riffles.iter().try_for_each(|row| hands.add(row))?;
        Ok(hands)
    }

    fn add(&mut self, row: &Row) -> Result<(), Error> {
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
