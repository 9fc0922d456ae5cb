//! `audit`: turns the flags into a reader, and tests the records that it finds.

use crate::arguments::svg_path;
use crate::cards::{Cards, Kinds};
use crate::failure::Failure;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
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
  cardmix audit plays.csv --column track --group run
  cardmix audit lottery.csv --column N1,N2,N3,N4,N5 --partial --start 69
  cardmix audit tally.txt --counts
  cardmix audit openings.csv --partial --start \"land^24 spell^36\"
  cardmix shuffle --times 7 --count 200 | cardmix audit -

With no flag, the file has one deck a row, from the top (text split by commas, semicolons, tabs or
spaces, a JSON array, or JSON Lines); or one card a line, with blank lines or headings between decks;
or Python's lists of tuples; or bridge deals in PBN or LIN.
Cards are numbers, names such as AS, 10h, Th and A♠, or any other labels.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The recorded decks, or - for standard input
    file: PathBuf,
    /// The order before each shuffle [default: the labels in natural order]
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    start: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
    /// Each deck was shuffled from the one before; without --start, the first is the start
    #[arg(long)]
    chained: bool,
    /// Each row is one riffle, as the hand that each card came from: LRRL…, with L the top packet
    #[arg(long, group = "form")]
    hands: bool,
    /// The heading of a column that holds one order, or with --group or --partial, cards; repeat it for several
    #[arg(long, value_name = "NAME", conflicts_with_all = ["hands", "counts"])]
    column: Vec<String>,
    /// For a log with one card a row: rows with the same value under this heading are one deck
    #[arg(long, value_name = "NAME", requires = "column")]
    group: Option<String>,
    /// Each row is an order, and how often it came
    #[arg(long, group = "form")]
    counts: bool,
    /// With --partial: the order within a row says nothing
    #[arg(long, requires = "partial")]
    unordered: bool,
    /// Rows hold only the first cards of each deck, such as opening hands; needs --start
    #[arg(long, group = "form")]
    partial: bool,
    /// How often fair shuffles may be called unfair
    #[arg(long, default_value_t = 0.01, value_parser = cardmix_report::internal::level, allow_negative_numbers = true)]
    level: f64,
    /// The header rows to pass over, not counting blank lines and comments [default: find them]
    #[arg(long, value_name = "N")]
    header_rows: Option<usize>,
    /// The seed for simulated p-values
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Draw the evidence of each test
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

impl Arguments {
    fn reader(&self) -> Result<Reader, Failure> {
        let mut reader = Reader::new().seed(self.seed).kinds(self.kinds.each.clone());
        if let Some(start) = &self.start {
            reader = reader.start(start.0.deck(&[])?);
        }
        if let Some(rows) = self.header_rows {
            reader = reader.header_rows(rows);
        }
        reader = match &self.column[..] {
            [] => reader,
            [name] if !self.partial => reader.column(name),
            names => reader.columns(names),
        };
        reader = self.group.iter().fold(reader, Reader::group);
        if self.counts {
            reader = reader.counts();
        }
        if self.unordered {
            reader = reader.unordered();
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
        Ok(reader)
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    // The audit checks this too, but only after the whole file has been read.
    let level = arguments.level;
    if !(level > 0.0 && level < 1.0) {
        return Err(Failure::Input(format!("the level must be between 0 and 1, not {level}")));
    }
    let plot = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let reader = arguments.reader()?;
    let reading = read(&arguments.file, &reader)?;
    let report = Report::of_audit(&reader, &reading, &reading.audit.report_at(level)?);
    Ok(Outcome { report, plot })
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
