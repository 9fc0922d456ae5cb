//! Opens a file of recorded decks, and says how it was read.

use crate::output::plural;
use cardmix::audit::AuditReport;
pub(crate) use cardmix::records::Error as Fault;
use cardmix::records::{Form, Reader, Reading};
use itertools::Itertools;
use std::{fs::File, io, path::Path};

/// The cards of a start that are shown. A playlist would fill the screen.
const SHOWN_CARDS: usize = 120;

/// What the user said of each record's start.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Origin {
    Assumed,
    Given,
    ChainFromFirst,
    ChainFromGiven,
}

/// Reads the file, or standard input for `-`.
pub(crate) fn read(path: &Path, reader: &Reader) -> Result<Reading, Fault> {
    if path.as_os_str() == "-" {
        return reader.read(io::stdin().lock());
    }
    let shown = path.display().to_string();
    let with_path = |error: io::Error| io::Error::new(error.kind(), format!("{shown}: {error}"));
    reader.read(File::open(path).map_err(with_path)?)
}

pub(crate) fn form_name(form: Form) -> &'static str {
    match form {
        Form::CardALine => "card-a-line",
        Form::Hands => "hands",
        Form::Column => "column",
        Form::Partial => "partial",
        Form::Pbn => "pbn",
        _ => "rows",
    }
}

/// What was read, what it was shuffled from, and what was passed over.
pub(crate) fn preamble(reading: &Reading, origin: Origin) -> String {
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

/// A faulty program is known by where it moves each card of the start, so a wrong start hides it.
pub(crate) fn postscript(reading: &Reading, report: &AuditReport, origin: Origin) -> &'static str {
    let is_start_guessed =
        origin == Origin::Assumed && !matches!(reading.form, Form::Pbn | Form::Hands);
    if is_start_guessed && !report.is_fair() && report.suspects.is_empty() {
        "\nNo known cause fits. If the deck began in another order, --start may reveal one."
    } else {
        ""
    }
}

fn what_was_read(reading: &Reading, origin: Origin) -> String {
    let start = reading.audit.start();
    let cards = start.len();
    let records = match reading.form {
        Form::Pbn => {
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
    let origin = match origin {
        Origin::Assumed => "assumed to be shuffled from this order (--start gives another)",
        Origin::Given => "each shuffled from",
        Origin::ChainFromFirst => "each shuffled from the one before, beginning with",
        Origin::ChainFromGiven => "each shuffled from the one before, and the first from",
    };
    let order = if start.is_distinct() { start.labels().join(" ") } else { start.to_string() };
    let mut words = order.split(' ');
    let shown = words.by_ref().take(SHOWN_CARDS).join(" ");
    let rest = words.next_back().map(|last| format!(" … {last}")).unwrap_or_default();
    format!("{records}, {origin}:\n{shown}{rest}")
}
