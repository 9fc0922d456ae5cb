use crate::arguments::check_repeats;
use crate::failure::Failure;
use cardmix::perm::Facing;
use cardmix::prelude::*;
use cardmix::rand::{self, rngs::ChaCha8Rng};
use cardmix::report::{DeckWriter, Format};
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
    check_repeats(deck.len(), &arguments.shuffle, *times)?;
    let (routine, mut rng) = (
        (&arguments.shuffle).times(*times),
        arguments.seed.map_or_else(rand::make_rng, ChaCha8Rng::seed_from_u64),
    );
    let mut writer = DeckWriter::new(deck, format, out)?;
    let kinds = deck.kinds().iter().copied();
    if arguments.facings {
        let start: Vec<_> = kinds.map(|kind| (kind, Facing::Down)).collect();
        each_copy(&start, *count, |cards| {
            routine.shuffle_facing(cards, &mut rng);
            writer.write_facing(cards)
        })
    } else if let Ok(start) = kinds.map(u8::try_from).collect::<Result<Vec<_>, _>>() {
        // Bytes are what the vector kernels move fastest.
        each_copy(&start, *count, |cards| {
            routine.shuffle(cards, &mut rng);
            writer.write(cards.iter().map(|&kind| usize::from(kind)))
        })
    } else {
        each_copy(deck.kinds(), *count, |cards| {
            routine.shuffle(cards, &mut rng);
            writer.write(cards.iter().copied())
        })
    }?;
    Ok(writer.finish()?)
}

/// Gives `work` a fresh copy of `start`, `count` times.
fn each_copy<T: Copy>(
    start: &[T],
    count: u64,
    mut work: impl FnMut(&mut [T]) -> io::Result<()>,
) -> io::Result<()> {
    let mut cards = start.to_vec();
    (0..count).try_for_each(|_| {
        cards.copy_from_slice(start);
        work(&mut cards)
    })
}
