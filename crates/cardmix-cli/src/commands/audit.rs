use crate::failure::Failure;
use cardmix::perm::Deck;
use cardmix::records::{Error, Reader, Reading};
use cardmix::report::Report;
use std::path::{Path, PathBuf};
use std::{fs::File, io};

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
}

pub(crate) fn run(arguments: &Arguments) -> Result<Report, Failure> {
    // The audit checks this too, but only after the whole file has been read.
    let level = arguments.level;
    if !(level > 0.0 && level < 1.0) {
        return Err(Failure::Input(format!("the level must be between 0 and 1, not {level}")));
    }
    let reader = arguments.reader();
    let reading = read(&arguments.file, &reader)?;
    Ok(Report::of_audit(&reader, &reading, &reading.audit.report_at(level)?))
}

/// Reads the file, or standard input for `-`.
fn read(path: &Path, reader: &Reader) -> Result<Reading, Error> {
    if path.as_os_str() == "-" {
        return reader.read(io::stdin().lock());
    }
    let shown = path.display().to_string();
    let with_path = |error: io::Error| io::Error::new(error.kind(), format!("{shown}: {error}"));
    reader.read(File::open(path).map_err(with_path)?)
}
