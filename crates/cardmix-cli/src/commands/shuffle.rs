use crate::arguments::{Format, shuffle_work};
use crate::failure::Failure;
use crate::output::csv_line;
use crate::spreadsheet;
use cardmix::perm::Facing;
use cardmix::prelude::*;
use cardmix::rand::{self, rngs::ChaCha8Rng};
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  cardmix shuffle --times 7 --count 3 --seed 1
  cardmix shuffle --deck \"(spell spell land)^20\" --shuffle \"pile(piles=3)\"
  cardmix shuffle --deck 100 --shuffle \"parts(2: riffle^4) restack(1 3 2 4)\" --times 3
  cardmix shuffle --deck 78 --shuffle flip-riffle --times 9 --facings";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The cards from the top, or a number of distinct ones
    #[arg(long, default_value = "52", allow_hyphen_values = true)]
    deck: Deck,
    /// The routine
    #[arg(long, value_name = "ROUTINE", default_value = "riffle")]
    shuffle: Routine,
    /// Repeats of the routine for each deck
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    times: u64,
    /// The decks to print, each shuffled from the same start
    #[arg(long, default_value_t = 1, allow_negative_numbers = true)]
    count: u64,
    /// The seed [default: a fresh one from the system]
    #[arg(long)]
    seed: Option<u64>,
    /// Put * after each card that ends face up
    #[arg(long)]
    facings: bool,
}

pub(crate) fn run(
    arguments: &Arguments,
    format: Format,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let Arguments { deck, times, count, .. } = arguments;
    shuffle_work(deck.len(), &arguments.shuffle, *times)?;
    let (routine, mut rng) = (
        (&arguments.shuffle).times(*times),
        arguments.seed.map_or_else(rand::make_rng, ChaCha8Rng::seed_from_u64),
    );
    let mut printer = Printer::new(deck, format, arguments.facings)?;
    out.write_all(if format == Format::Json { b"{\"decks\": [\n" } else { b"" })?;
    if arguments.facings {
        let start: Vec<_> = deck.kinds().iter().map(|&kind| (kind, Facing::Down)).collect();
        let cell = |(kind, facing): (usize, Facing)| {
            kind + deck.kind_count() * usize::from(facing == Facing::Up)
        };
        printer.print(&start, *count, |cards| routine.shuffle_facing(cards, &mut rng), cell, out)
    } else if let Ok(start) =
        deck.kinds().iter().map(|&kind| u8::try_from(kind)).collect::<Result<Vec<_>, _>>()
    {
        // Bytes are what the vector kernels move fastest.
        printer.print(&start, *count, |cards| routine.shuffle(cards, &mut rng), usize::from, out)
    } else {
        printer.print(
            deck.kinds(),
            *count,
            |cards| routine.shuffle(cards, &mut rng),
            |kind| kind,
            out,
        )
    }?;
    out.write_all(if format == Format::Json { b"]}\n" } else { b"" })?;
    Ok(out.flush()?)
}

/// Whether a label with this character is in quotes in the notation for decks.
fn splits_a_label(c: char) -> bool {
    c.is_whitespace() || ",，、()^⁰¹²³⁴⁵⁶⁷⁸⁹".contains(c)
}

/// Each label is written out once, with its separator.
struct Printer {
    format: Format,
    text: Vec<u8>,
    starts: Vec<usize>,
    line: Vec<u8>,
}

impl Printer {
    fn new(deck: &Deck, format: Format, with_facings: bool) -> io::Result<Self> {
        let (mut text, mut starts) = (Vec::new(), vec![0]);
        for mark in ["", "*"].into_iter().take(1 + usize::from(with_facings)) {
            for label in
                (0..deck.kind_count()).filter_map(|kind| deck.label(kind)).map(|label| label + mark)
            {
                match format {
                    Format::Json => serde_json::to_writer(&mut text, &label)?,
                    Format::Csv if !label.chars().all(char::is_alphanumeric) => text.extend(
                        csv_line(&[spreadsheet::as_text(&label).as_bytes()])?.trim_ascii_end(),
                    ),
                    Format::Table if label.contains(splits_a_label) => {
                        write!(text, "\"{}\"", label.replace('"', "\"\""))?
                    }
                    _ => text.extend(label.bytes()),
                }
                text.push(if format == Format::Table { b' ' } else { b',' });
                starts.push(text.len());
            }
        }
        Ok(Self { format, text, starts, line: Vec::new() })
    }

    fn print<T: Copy>(
        &mut self,
        start: &[T],
        count: u64,
        mut shuffle: impl FnMut(&mut [T]),
        cell: impl Fn(T) -> usize,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut cards = start.to_vec();
        for left in (0..count).rev() {
            cards.copy_from_slice(start);
            shuffle(&mut cards);
            self.line.clear();
            cards.iter().map(|&card| cell(card)).for_each(|cell| {
                self.line.extend_from_slice(&self.text[self.starts[cell]..self.starts[cell + 1]])
            });
            self.line.pop();
            let [before, after] = match (self.format, left) {
                (Format::Json, 0) => ["[", "]\n"],
                (Format::Json, _) => ["[", "],\n"],
                _ => ["", "\n"],
            };
            [before.as_bytes(), &self.line, after.as_bytes()]
                .into_iter()
                .try_for_each(|part| out.write_all(part))?;
        }
        Ok(())
    }
}
