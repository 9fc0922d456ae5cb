//! Forms that people send and we do not read, with what to take from each.

use crate::Error;

/// Text that gives a form away, what the form is, and what to extract.
const FORMS: [(&[&str], &str, &str); 6] = [
    (
        &[
            "*** HOLE CARDS ***",
            "PokerStars Hand #",
            "PokerStars Game #",
            "Poker Hand #",
            "** Dealing down cards **",
            "***** Hand History",
        ],
        "a poker site's hand history",
        "Put your own hole cards from every hand in a row each, as in `Ah Kd`, and read those with --partial --unordered --start playing-cards. Leave out the board and the showdowns, since which of them you see depends on the cards",
    ),
    (
        &["\"master_metadata_track_name\"", "\"msPlayed\""],
        "a music service's listening history",
        "Make a table with a row for each shuffled play, a column for the track and one for the run, and read it with --column, --group, --partial and --start",
    ),
    (
        &["[UnityCrossThreadLogger]"],
        "a game client's log",
        "Put each opening hand in a row, those that you sent back included, and read them with --partial and --start",
    ),
    (
        &["\nBoard 01=", "\nDuplicates 01="],
        "a dealing machine's file",
        "Export the boards as PBN or LIN",
    ),
    (&["%PDF-"], "a PDF", "Copy its table into a spreadsheet, and save that as CSV"),
    (
        &["<!DOCTYPE html", "<!doctype html", "<html", "<?xml "],
        "a web page or XML",
        "Copy its table into a spreadsheet, and save that as CSV",
    ),
];

/// Refuses a file that begins like one of them.
pub(crate) fn check(head: &str) -> Result<(), Error> {
    match FORMS.iter().find(|(signs, ..)| signs.iter().any(|sign| head.contains(sign))) {
        Some((_, form, advice)) => {
            Err(Error::new(format!("this is {form}, which is not read. {advice}")))
        }
        None => Ok(()),
    }
}
