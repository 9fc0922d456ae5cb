//! Labels in quotes that hold spaces or delimiters, such as `"Ace of Spades"`.
//!
//! Quotes also wrap whole decks, as a spreadsheet saves a deck that fills one cell, and hands of
//! numbers or playing cards. Those are many cards, so their quotes must not hold them together.

use crate::labels::Naming;
use std::ops::Range;

/// Columns that may stand before a deck in quotes, such as a number, a date and a time.
const MOST_CELLS_BEFORE_A_DECK: usize = 3;

/// `text` with each quoted label filled by letters, so that it splits only between cells. Every byte
/// keeps its place. `None` if no label needs that.
///
/// `are_labels_phrases` says that the start has a label of several words.
pub(crate) fn masked(text: &str, delimiters: &[char], are_labels_phrases: bool) -> Option<String> {
    let is_break = |mark: char| mark.is_whitespace() || delimiters.contains(&mark);
    let words = |range: Range<usize>| text[range].split(is_break).filter(|word| !word.is_empty());
    let is_label = |inside: &Range<usize>| {
        let mut before = words(0..inside.start - 1);
        let is_whole_deck = words(inside.end + 1..text.len()).next().is_none()
            && before.clone().all(|word| !word.starts_with('"') || word.ends_with('"'))
            && before.nth(MOST_CELLS_BEFORE_A_DECK).is_none();
        let has_a_word = words(inside.clone()).any(|word| Naming::of_cell(word) == Naming::Other);
        text[inside.clone()].contains(is_break)
            && (are_labels_phrases || has_a_word && !is_whole_deck)
    };

    let mut mask: Option<String> = None;
    for inside in quoted_cells(text, is_break).into_iter().filter(is_label) {
        let filling = "x".repeat(inside.len());
        mask.get_or_insert_with(|| text.to_owned()).replace_range(inside, &filling);
    }
    mask
}

/// Whether a quote opens a cell and has no partner on its line.
pub(crate) fn is_left_open(text: &str, delimiters: &[char]) -> bool {
    if memchr::memchr_iter(b'"', text.as_bytes()).count().is_multiple_of(2) {
        return false;
    }
    let is_break = |mark: char| mark.is_whitespace() || delimiters.contains(&mark);
    let opens_a_cell = |place: usize| text[..place].chars().next_back().is_none_or(is_break);
    let closed_up_to = quoted_cells(text, is_break).last().map_or(0, |cell| cell.end + 1);
    text.match_indices('"').any(|(place, _)| place >= closed_up_to && opens_a_cell(place))
}

/// What lies between the quote marks of each cell that opens and closes with one.
fn quoted_cells(text: &str, is_break: impl Fn(char) -> bool) -> Vec<Range<usize>> {
    let mut cells = Vec::new();
    let mut opening = None;
    let mut marks = text.match_indices('"').map(|(place, _)| place).peekable();
    while let Some(place) = marks.next() {
        let Some(start) = opening else {
            let begins_a_cell = text[..place].chars().next_back().is_none_or(&is_break);
            opening = begins_a_cell.then_some(place + 1);
            continue;
        };
        // Within quotes, a quote mark is written twice.
        if marks.next_if_eq(&(place + 1)).is_none() {
            opening = None;
            if text[place + 1..].chars().next().is_none_or(&is_break) {
                cells.push(start..place);
            }
        }
    }
    cells
}
