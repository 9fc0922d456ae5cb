//! Names the flag that a file seems to need, when its rows are not whole decks.

use crate::Error;
use crate::error::excerpt;
use crate::labels::{Naming, folded};
use crate::layout::{MOST_HEADER_ROWS, guess_with_notes};
use crate::options::Options;
use crate::row::Row;
use itertools::Itertools;

/// A shorter string of two symbols is as likely a card's label.
const SHORTEST_STRING_OF_HANDS: usize = 8;

/// With fewer rows, a few damaged ones look like another form, so the first error is kept as well.
const ROWS_TO_BE_SURE: usize = 6;

/// The headings that a hint lists.
const LISTED_COLUMNS: usize = 8;

/// A wider table is more likely a hand in each row.
const MOST_COLUMNS_OF_A_LOG: usize = 4;

const HANDS: &str =
    "if each is one riffle, as a string of the hands that dropped the cards, add --hands";

/// The later half of the rows, which holds no headers.
fn later(rows: &[Row]) -> &[Row] {
    &rows[rows.len() / 2..]
}

fn are_most(rows: &[Row], holds: impl Fn(&Row) -> bool) -> bool {
    2 * later(rows).iter().filter(|row| holds(row)).count() > later(rows).len()
}

fn has_two_symbols<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let symbols = folded(&cells.collect::<String>());
    symbols.len() >= SHORTEST_STRING_OF_HANDS && symbols.chars().unique().count() == 2
}

pub(crate) fn are_strings_of_hands(rows: &[Row]) -> bool {
    are_most(rows, |row| row.cells().any(|cell| has_two_symbols([cell].into_iter())))
}

/// `error`, or a better one if the rows look like another form.
pub(crate) fn with_flag(error: Error, rows: &[Row], options: &Options) -> Error {
    if rows.is_empty() || matches!(error, Error::Io(_)) {
        return error;
    }
    if are_strings_of_hands(rows) {
        return Error::new(format!("these rows are no decks; {HANDS}"));
    }

    if let Some(hint) = log_hint(rows) {
        return Error::new(format!("the rows do not each hold the same whole deck; {hint}"));
    }

    let is_short = |row: &Row| options.start.as_ref().is_some_and(|start| row.len() < start.len());
    let agreeing = guess_with_notes(rows, None).map_or(0, |(_, guess)| guess.agreeing);
    let are_all_alike = later(rows).iter().map(|row| row.cells().collect_vec()).all_equal();
    let disagree = 2 * agreeing <= rows.len() && !are_all_alike;
    if !disagree && !are_most(rows, is_short) {
        return error;
    }

    let mut hints = Vec::from_iter(column_hint(rows));
    if hints.is_empty() && options.start.is_none() && may_be_titles(rows) {
        hints.push(
            "if each line is one card, such as a song, put a heading above them and name it with --column".to_owned(),
        );
    }
    if are_most(rows, |row| has_two_symbols(row.cells())) {
        hints.push(HANDS.to_owned());
    }
    let start = if options.start.is_some() { "" } else { " and --start" };
    hints.push(format!("if each holds only the first cards of a deck, add --partial{start}"));
    let hints = hints.join("; ");
    if rows.len() < ROWS_TO_BE_SURE || !disagree {
        return error.adding(&format!("; {hints}"));
    }
    Error::new(format!("the rows do not each hold the same whole deck; {hints}"))
}

/// Whether a heading is the name of a column that says which deck each row belongs to.
pub(super) fn names_a_run(heading: &str) -> bool {
    let first_word =
        folded(heading).split(|mark: char| !mark.is_alphabetic()).next().map(str::to_owned);
    first_word.is_some_and(|word| {
        ["run", "game", "session", "shuffle", "deck", "round", "trial", "hand", "draw"]
            .contains(&&*word)
    })
}

/// For a table of one play a row: its header names a run, whose value stays the same over several rows,
/// and at most one other column is numbered as a deck's positions would be.
pub(super) fn log_hint(rows: &[Row]) -> Option<String> {
    let at = rows
        .iter()
        .take(MOST_HEADER_ROWS)
        .position(|row| row.len() > 1 && row.cells().any(names_a_run))?;
    let (header, plays) = (&rows[at], &rows[at + 1..]);
    let is_grouping = |&column: &usize| {
        let runs = plays.iter().map(|row| row.cell(column)).dedup().count();
        header.cell(column).is_some_and(names_a_run)
            && plays.len() >= ROWS_TO_BE_SURE
            && 2 * runs <= plays.len()
    };
    let group = (0..header.len()).find(is_grouping)?;
    let numbered =
        header.cells().filter(|name| name.contains(|digit: char| digit.is_ascii_digit())).count();
    if numbered > 1
        || header.len() > MOST_COLUMNS_OF_A_LOG
        || plays.iter().any(|row| row.len() > header.len())
    {
        return None;
    }
    let others = header
        .cells()
        .enumerate()
        .filter(|&(column, _)| column != group)
        .map(|(_, name)| format!("`{}`", excerpt(name)))
        .join(", ");
    Some(format!(
        "for a log with one card a row, name the cards' column with --column (here {others}) and add --group {}",
        excerpt(header.cell(group)?)
    ))
}

/// Whether the rows all differ, and hold words.
fn may_be_titles(rows: &[Row]) -> bool {
    let has_a_word = |row: &Row| row.cells().any(|cell| Naming::of_cell(cell) == Naming::Other);
    are_most(rows, has_a_word) && rows.iter().map(|row| row.cells().collect_vec()).all_unique()
}

/// For a table with a header, in which some column never repeats a value.
fn column_hint(rows: &[Row]) -> Option<String> {
    let width = later(rows).iter().map(Row::len).min()?;
    let never_repeats = |column: usize| later(rows).iter().map(|row| row.cell(column)).all_unique();
    if !(0..width.min(LISTED_COLUMNS)).any(never_repeats) {
        return None;
    }
    let is_header = |row: &&Row| {
        let is_unseen = |cell: &str| !later(rows).iter().flat_map(Row::cells).contains(&cell);
        let is_name = |cell: &str| Naming::of_cell(cell) == Naming::Other && is_unseen(cell);
        row.len() >= width && row.cells().take(LISTED_COLUMNS).all(is_name)
    };
    let header = rows[..rows.len() / 2].iter().find(is_header)?;
    let names =
        header.cells().take(LISTED_COLUMNS).map(|name| format!("`{}`", excerpt(name))).join(", ");
    Some(format!("if one column holds an order, name it with --column (here {names})"))
}
