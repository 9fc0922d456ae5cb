//! `chance`: of one deck becoming another, or of an event.

use crate::arguments::{one_count, svg_path};
use crate::failure::Failure;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
use crate::progress::Bar;
use cardmix::events::{Error, Event, Experiment, Statistic, Tally};
use cardmix::mixing::{transition_chance, transition_trials};
use cardmix::prelude::*;
use cardmix::report::Report;
use std::{path::PathBuf, str::FromStr};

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
    event: Option<Asked>,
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

#[derive(Clone)]
enum Asked {
    Event(Event),
    Statistic(Statistic),
}

impl FromStr for Asked {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        text.parse().map(Self::Statistic).or_else(|_| text.parse().map(Self::Event))
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    match (&arguments.to, &arguments.event) {
        (Some(to), _) => transition(arguments, to).map(Outcome::from),
        (_, Some(asked)) => event(arguments, asked),
        (None, None) => Err(Failure::Input("give --to or --event".to_owned())),
    }
}

fn transition(arguments: &Arguments, to: &Deck) -> Result<Report, Failure> {
    let Arguments { from, shuffle, times, trials, seed, .. } = arguments;
    let bar = Bar::new();
    let count = trials.unwrap_or_else(|| transition_trials(from, to, shuffle, *times));
    let found = transition_chance(from, to, shuffle, *times, &bar.trials(count, *seed))?;
    Ok(Report::of_transition(&found, from, shuffle))
}

fn event(arguments: &Arguments, asked: &Asked) -> Result<Outcome, Failure> {
    let Arguments { from, shuffle, times, seen, plot, trials, seed, .. } = arguments;
    let bar = Bar::new();
    let mut experiment = Experiment::new(from.clone(), shuffle.clone())
        .with_times(*times)
        .with_seed(*seed)
        .with_progress(bar.callback());
    if let Some(trials) = trials {
        experiment = experiment.with_trials(*trials);
    }
    match asked {
        Asked::Event(_) if plot.is_some() => Err(Failure::Input(
            "--plot draws a whole law, so give --event a statistic alone, with no comparison"
                .to_owned(),
        )),
        Asked::Statistic(statistic) if seen.is_some() => Err(Failure::Input(format!(
            "--seen needs an event that either happens or does not, such as `{statistic} >= 2`"
        ))),
        Asked::Event(event) => {
            let chances = experiment.chance(event).map_err(in_event)?;
            Ok(Report::of_event(&experiment, event, &chances, *seen)?.into())
        }
        Asked::Statistic(statistic) => {
            let plot = plot.as_deref().map(PlotFile::checked).transpose()?;
            let law = experiment.law(statistic).map_err(in_event)?;
            Ok(Outcome { report: Report::of_law(&experiment, statistic, &law), plot })
        }
    }
}

/// Says which argument a column is in.
fn in_event(error: Error) -> Failure {
    match error {
        Error::Parse { .. } => Failure::Input(format!("in --event, {error}")),
        other => other.into(),
    }
}
