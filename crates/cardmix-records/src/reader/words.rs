//! What was read from a file, in words.

use super::Reader;
use crate::{Form, Reading};
use cardmix_audit::AuditReport;
use cardmix_core::words::plural;
use itertools::Itertools;
use std::fmt;

/// The cards of a start that are shown. A playlist would fill the screen.
const SHOWN_CARDS: usize = 120;

impl Reader {
    /// Whether each record is taken to be shuffled from the one before.
    pub fn is_chained(&self) -> bool {
        self.options.is_chained
    }

    /// The text of a `reading` that this reader made, which also says whether its start was given or
    /// assumed.
    ///
    /// # Examples
    /// ```
    /// let reader = cardmix_records::Reader::new().start("3".parse()?);
    /// let reading = reader.read("2 1 3\n3 1 2\n".as_bytes())?;
    /// assert_eq!(reader.describe(&reading), "2 decks of 3 cards, each shuffled from:\n1 2 3");
    /// assert_eq!(reading.to_string(), "2 decks of 3 cards, starting from:\n1 2 3");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn describe(&self, reading: &Reading) -> String {
        let origin = match &self.options.start {
            None if self.is_chained() => "each shuffled from the one before, beginning with",
            None => "assumed to be shuffled from this order (--start gives another)",
            Some(_) if self.is_chained() => "each shuffled from the one before, and the first from",
            Some(_) => "each shuffled from",
        };
        in_words(reading, origin)
    }

    /// Advice to give the start, if it was assumed and the `report` found a fault but no cause. A faulty
    /// program is known by where it moves each card of the start, so a wrong start hides it.
    pub fn advice(&self, reading: &Reading, report: &AuditReport) -> Option<&'static str> {
        let has_start = !matches!(reading.form, Form::Pbn | Form::Lin | Form::Hands);
        let is_assumed = has_start && self.options.start.is_none() && !self.is_chained();
        (is_assumed && !report.is_fair() && report.suspects.is_empty()).then_some(
            "No known cause fits. If the deck began in another order, --start may reveal one.",
        )
    }
}

/// What was read, its start, and what was passed over.
impl fmt::Display for Reading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&in_words(self, "starting from"))
    }
}

/// The form's name in JSON, such as `card-a-line`.
impl fmt::Display for Form {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rows => "rows",
            Self::CardALine => "card-a-line",
            Self::Hands => "hands",
            Self::Column => "column",
            Self::Partial => "partial",
            Self::Pbn => "pbn",
            Self::Table => "table",
            Self::Counts => "counts",
            Self::Lin => "lin",
        })
    }
}

/// `origin` is the words that lead up to the start.
fn in_words(reading: &Reading, origin: &str) -> String {
    let mut lines = vec![what_was_read(reading, origin)];
    lines.extend(reading.cautions.iter().cloned());
    if !reading.header_lines.is_empty() {
        lines.push(format!(
            "Passed over as a header: line {}.",
            reading.header_lines.iter().join(", ")
        ));
    }
    let passed_over = [
        ("an index", reading.index_columns as u64, "leading column"),
        ("notes", reading.note_columns as u64, "trailing column"),
        ("a board played again", reading.replayed_deals, "deal"),
        ("incomplete", reading.incomplete_deals, "deal"),
    ];
    for (reason, count, noun) in passed_over {
        if count > 0 {
            lines.push(format!("Passed over as {reason}: {}.", plural(count, noun)));
        }
    }
    lines.join("\n")
}

fn what_was_read(reading: &Reading, origin: &str) -> String {
    let start = reading.audit.start();
    let cards = start.len();
    let records = match reading.form {
        Form::Pbn | Form::Lin => {
            let deals = plural(reading.rows, "bridge deal");
            return format!("{deals}. The order within a hand says nothing, and is not tested.");
        }
        Form::Hands => {
            let riffles = plural(reading.rows, "riffle");
            return format!("{riffles} of {cards} cards.");
        }
        Form::Partial => {
            format!("The first cards of {} of {cards} cards", plural(reading.rows, "deck"))
        }
        _ => format!("{} of {cards} cards", plural(reading.rows, "deck")),
    };
    let order = if start.is_distinct() { start.labels().join(" ") } else { start.to_string() };
    let mut words = order.split(' ');
    let shown = words.by_ref().take(SHOWN_CARDS).join(" ");
    let rest = words.next_back().map(|last| format!(" … {last}")).unwrap_or_default();
    format!("{records}, {origin}:\n{shown}{rest}")
}
