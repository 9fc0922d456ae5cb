use crate::failure::Failure;
use crate::output::{Fields, Report, fields};
use crate::records::{self, Origin};
use cardmix::audit::{AuditReport, FairnessTest};
use cardmix::perm::Deck;
use cardmix::records::{Reader, Reading};
use itertools::Itertools;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  cardmix audit decks.csv
  cardmix audit games.txt --chained
  cardmix audit club.pbn
  cardmix audit riffles.txt --hands
  cardmix audit raffle.csv --column Drawn
  cardmix audit openings.csv --partial --start \"land^24 spell^36\"
  cardmix shuffle --times 7 --count 200 | cardmix audit -

With no flag, the file has one deck a row, from the top (text split by commas, semicolons, tabs or
spaces, a JSON array, or JSON Lines); or one card a line, with blank lines or headings between decks;
or bridge deals in PBN. Cards are numbers, names such as AS, 10h, Th and A♠, or any other labels.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The recorded decks, or - for standard input
    file: PathBuf,
    /// The order before each shuffle [default: the labels in natural order]
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    start: Option<Deck>,
    /// Each deck was shuffled from the one before; without --start, the first is the start
    #[arg(long)]
    chained: bool,
    /// Each row is one riffle, as the hand that each card came from: LRRL…, with L the top packet
    #[arg(long, group = "form")]
    hands: bool,
    /// Read one order, from the column of a table that has this heading
    #[arg(long, group = "form", value_name = "NAME")]
    column: Option<String>,
    /// Rows hold only the first cards of each deck, such as opening hands; needs --start
    #[arg(long, group = "form")]
    partial: bool,
    /// How often fair shuffles may be called unfair
    #[arg(long, default_value_t = 0.01, value_parser = crate::arguments::level, allow_negative_numbers = true)]
    level: f64,
    /// The header rows to pass over, not counting blank lines and comments [default: find them]
    #[arg(long, value_name = "N")]
    header_rows: Option<usize>,
    /// The seed for simulated p-values
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

impl Arguments {
    fn reader(&self) -> Reader {
        let mut reader = Reader::new().seed(self.seed);
        if let Some(start) = &self.start {
            reader = reader.start(start.clone());
        }
        if let Some(rows) = self.header_rows {
            reader = reader.header_rows(rows);
        }
        if let Some(name) = &self.column {
            reader = reader.column(name);
        }
        if self.chained {
            reader = reader.chained();
        }
        if self.hands {
            reader = reader.hands();
        }
        if self.partial {
            reader = reader.partial();
        }
        reader
    }

    fn origin(&self) -> Origin {
        match &self.start {
            None if self.chained => Origin::ChainFromFirst,
            None => Origin::Assumed,
            Some(_) if self.chained => Origin::ChainFromGiven,
            Some(_) => Origin::Given,
        }
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Report, Failure> {
    // The audit checks this too, but only after the whole file has been read.
    let level = arguments.level;
    if !(level > 0.0 && level < 1.0) {
        return Err(Failure::Input(format!("the level must be between 0 and 1, not {level}")));
    }
    let reading = records::read(&arguments.file, &arguments.reader())?;
    let report = reading.audit.report_at(level)?;

    let mut json: Fields = serde_json::to_value(&report)
        .and_then(serde_json::from_value)
        .map_err(|error| Failure::Other(error.to_string()))?;
    // Here `decks` counts the records, of which the start of a chain is one.
    json.extend(fields! {
        "decks": reading.rows,
        "shuffles": report.decks,
        "form": records::form_name(reading.form),
        "start": reading.audit.start().to_string(),
        "chained": arguments.chained,
        "header_lines": reading.header_lines,
        "index_columns": reading.index_columns,
        "note_columns": reading.note_columns,
        "replayed_deals": reading.replayed_deals,
        "incomplete_deals": reading.incomplete_deals,
        "cautions": reading.cautions,
    });
    let preamble = records::preamble(&reading, arguments.origin());
    let postscript = records::postscript(&reading, &report, arguments.origin());
    Ok(Report {
        text: format!("{preamble}\n\n{report}{postscript}"),
        records: csv_rows(&reading, &report),
        json,
    })
}

/// A row for each test, and one for the whole.
fn csv_rows(reading: &Reading, report: &AuditReport) -> Vec<Fields> {
    let row = |test: &FairnessTest| {
        fields! {
            "name": test.name,
            "observed": test.observed,
            "expected": test.expected,
            "p_value": test.p_value,
        }
    };
    let overall = fields! {
        "name": "overall",
        "p_value": report.p_value,
        "fair": report.is_fair(),
        "decks": reading.rows,
        "cards": report.cards,
        "riffles": report.riffles.value,
        "riffles_low": report.riffles.low,
        "riffles_high": report.riffles.high,
        "suspects": report.suspects.iter().map(|suspect| suspect.cause).join(" "),
    };
    report.tests.iter().map(row).chain([overall]).collect()
}
