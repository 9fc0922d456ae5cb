//! `chance`: of one deck becoming another, or of an event.

mod event;
mod transition;

use crate::arguments::{one_count, svg_path};
use crate::failure::Failure;
use crate::output::Outcome;
use cardmix::events::{Experiment, Tally};
use cardmix::prelude::*;
use std::path::PathBuf;

const EXAMPLES: &str = "\
An event compares statistics by <, <=, =, !=, >= or >, and joins comparisons with and, or, not and
brackets. KINDS is one label or more, and positions count from 1.
  count(KINDS in 1..7)   cards of these kinds in these positions
  most(KINDS in 1..13)   the most copies there of any one of these kinds
  position(KINDS)        the position of the first such card
  run(KINDS)             the longest unbroken run of such cards
  gap(KINDS, KINDS)      the least distance between two such cards; neighbours are at 1
  neighbours             pairs of cards that lay side by side and still do

Examples:
  cardmix chance --from 1,1,2,2 --to 1,2,2,1
  cardmix chance --from red-black --to \"(R B)^26\" --times 7
  cardmix chance --from \"land^24 spell^36\" --event \"count(land in 1..7) = 0\" --times 3
  cardmix chance --from \"a^10 x^90\" --event \"gap(a, a) = 1\" --seen 101/126
  cardmix chance --from red-black --event \"run(R)\" --times 4 --plot runs.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("question").required(true).args(["to", "event"]))]
pub(crate) struct Arguments {
    /// The deck before
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    from: Deck,
    /// The deck after
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    to: Option<Deck>,
    /// What the deck shows afterwards, or a statistic alone for its whole law
    #[arg(long, allow_hyphen_values = true)]
    event: Option<event::Asked>,
    /// The routine
    #[arg(long, value_name = "ROUTINE", default_value = "riffle")]
    shuffle: Routine,
    /// Repeats of the routine
    #[arg(long, default_value_t = 1, value_parser = one_count, allow_negative_numbers = true)]
    times: u64,
    /// How often you saw the event, as in 101/126: is that unusual for fair shuffles?
    #[arg(long, value_name = "TALLY", conflicts_with = "to", allow_hyphen_values = true)]
    seen: Option<Tally>,
    /// Draw a statistic's law beside the fair one
    #[arg(long, value_name = "FILE.svg", conflicts_with = "to", value_parser = svg_path)]
    plot: Option<PathBuf>,
    /// Trials, if the chance must be estimated [default: some seconds' worth]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..), allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed for simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let Arguments { from, to, event, shuffle, times, seen, plot, trials, seed } = arguments;
    match (to, event) {
        (Some(to), _) => {
            transition::run(from, to, shuffle, *times, *trials, *seed).map(Outcome::from)
        }
        (_, Some(asked)) => {
            let mut experiment =
                Experiment::new(from.clone(), shuffle.clone()).with_times(*times).with_seed(*seed);
            if let Some(trials) = trials {
                experiment = experiment.with_trials(*trials);
            }
            let setting = event::Setting { cards: from.len(), shuffle, times: *times, seed: *seed };
            event::run(experiment, &setting, asked, *seen, plot.as_deref())
        }
        (None, None) => Err(Failure::Input("give --to or --event".to_owned())),
    }
}
