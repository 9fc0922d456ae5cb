//! `shuffle`: prints decks as they are made, so that any number of them takes no more memory.

use crate::arguments::check_repeats;
use crate::cards::{Cards, Kinds};
use crate::failure::Failure;
use cardmix::perm::Facing;
use cardmix::prelude::*;
use cardmix::rand::{self, rngs::ChaCha8Rng};
use cardmix::report::{DeckWriter, Format};
use cardmix::shuffles::limits::MAX_TRACED_CARDS;
use std::io::{self, Write};

const EXAMPLES: &str = "\
Examples:
  cardmix shuffle --times 7 --count 3 --seed 1
  cardmix shuffle --deck \"(spell spell land)^20\" --shuffle \"pile(piles=3)\"
  cardmix shuffle --deck 100 --shuffle \"parts(2: riffle^4) restack(1 3 2 4)\" --times 3
  cardmix shuffle --deck 78 --shuffle flip-riffle --times 9 --facings
  cardmix shuffle --deck playing-cards --times 7 --deal bridge
  cardmix shuffle --deck 12 --shuffle \"riffle strip cut\" --trace";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The cards from the top, a deck list or @FILE, or a number of distinct ones [default: 52, or the deal's]
    #[arg(long, allow_hyphen_values = true)]
    deck: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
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
    /// Deal each deck, and print the hands
    #[arg(long, allow_hyphen_values = true)]
    deal: Option<Deal>,
    /// Print what the hands did at each step
    #[arg(long)]
    trace: bool,
}

impl Arguments {
    /// Refuses a deal or a trace that cannot be printed, before anything is.
    fn check_extras(&self, deck: &Deck, format: Format) -> Result<(), Failure> {
        if let Some(deal) = &self.deal {
            deal.hands(deck.kinds())?;
        }
        if self.trace && format == Format::Csv {
            return Err(Failure::Input("a trace has no form in CSV; use table or json".to_owned()));
        }
        let steps =
            if self.trace { self.shuffle.step_count().saturating_mul(self.times) } else { 0 };
        let each =
            steps.saturating_add(self.deal.iter().len() as u64).saturating_mul(deck.len() as u64);
        // Only JSON keeps them all until the end.
        let held = if format == Format::Json { each.saturating_mul(self.count) } else { each };
        if held > MAX_TRACED_CARDS {
            return Err(Failure::Input(format!(
                "the hands and traces would hold {held} cards, and the limit is {MAX_TRACED_CARDS}; use fewer decks or steps"
            )));
        }
        Ok(())
    }
}

pub(crate) fn run(
    arguments: &Arguments,
    format: Format,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let Arguments { times, count, .. } = arguments;
    let numbered = || Deck::distinct(arguments.deal.as_ref().map_or(52, Deal::len));
    let deck = &arguments.kinds.of(arguments.deck.as_ref())?.map_or_else(numbered, Ok)?;
    check_repeats(deck.len(), &arguments.shuffle, *times)?;
    arguments.check_extras(deck, format)?;
    let (routine, mut rng) = (
        (&arguments.shuffle).times(*times),
        arguments.seed.map_or_else(rand::make_rng, ChaCha8Rng::seed_from_u64),
    );
    let mut writer = DeckWriter::new(deck, format, out)?;
    if let Some(deal) = &arguments.deal {
        writer = writer.with_deal(deal);
    }
    let kinds = deck.kinds().iter().copied();
    if arguments.trace {
        for _ in 0..*count {
            let mut cards: Vec<_> = kinds.clone().map(|kind| (kind, Facing::Down)).collect();
            let steps = routine.trace(&mut cards.clone(), &mut rng)?;
            for step in &steps {
                step.permutation.apply(&mut cards)?;
                for &position in step.turned.iter().filter(|_| arguments.facings) {
                    cards[position].1 = cards[position].1.turned();
                }
            }
            writer.write_trace(&steps)?;
            writer.write_facing(&cards)?;
        }
        Ok(())
    } else if arguments.facings {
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
