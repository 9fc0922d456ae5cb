//! `chance`: of one deck becoming another, or of an event.

use super::mix::MAX_CASES;
use crate::arguments::{Counts, svg_path};
use crate::cards::{Cards, Kinds};
use crate::failure::Failure;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
use crate::progress::Bar;
use cardmix::events::{Error, Experiment, Tally};
use cardmix::mixing::{transition_chance, transition_trials};
use cardmix::prelude::*;
use cardmix::report::Report;
use cardmix_events::internal::EventOrStatistic;
use itertools::{Itertools, iproduct};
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
  fixed                  positions that hold the kind of card that they began with
  turned(1..10)          cards in these positions that lie turned
Positions may be a list (1,5,9..12), or with --deal a hand. Statistics may be added, with whole weights.
`A given B` is A among the shuffles in which B holds.

Examples:
  cardmix chance --from 1,1,2,2 --to 1,2,2,1
  cardmix chance --from red-black --to \"(R B)^26\" --times 7
  cardmix chance --from \"land^24 spell^36\" --event \"count(land in 1..7) = 0\" --times 3
  cardmix chance --from \"a^10 x^90\" --event \"gap(a, a) = 1\" --seen 101/126
  cardmix chance --from \"S^13 x^39\" --deal bridge --event \"count(S in N) = 0\" --times 1..7
  cardmix chance --from red-black --event \"run(R)\" --times 4 --plot runs.svg";

/// Each chance may take a second.
const MAX_CHANCES: usize = 1_000;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(group = clap::ArgGroup::new("question").required(true).args(["to", "event"]))]
pub(crate) struct Arguments {
    /// The deck before
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    from: Cards,
    /// The deck after
    #[arg(long, value_name = "DECK", allow_hyphen_values = true)]
    to: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
    /// The hand that gets each card, so that an event can name a hand
    #[arg(long, conflicts_with = "to", allow_hyphen_values = true)]
    deal: Option<Deal>,
    /// What the deck shows afterwards, or a statistic alone for its whole law
    #[arg(long, allow_hyphen_values = true)]
    event: Option<EventOrStatistic>,
    /// The routine; for an event, repeat it to compare
    #[arg(long, value_name = "ROUTINE", default_value = "riffle")]
    shuffle: Vec<Routine>,
    /// Repeats of the routine; for an event, also 1..12 or 5,7,9
    #[arg(long, default_value = "1", allow_hyphen_values = true)]
    times: Counts,
    /// How often you saw the event, as in 101/126: is that unusual for fair shuffles?
    #[arg(long, value_name = "TALLY", conflicts_with = "to", allow_hyphen_values = true)]
    seen: Option<Tally>,
    /// Draw a statistic's law beside the fair one, or a chance against the repeats
    #[arg(long, value_name = "FILE.svg", conflicts_with = "to", value_parser = svg_path)]
    plot: Option<PathBuf>,
    /// Trials, if the chance must be estimated [default: a second's worth, or some for --to]
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..), allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed for simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    match (&arguments.to, &arguments.event) {
        (Some(to), _) => transition(arguments, to).map(Outcome::from),
        (_, Some(asked)) => event(arguments, asked),
        (None, None) => Err(Failure::Input("give --to or --event".to_owned())),
    }
}

fn transition(arguments: &Arguments, to: &Cards) -> Result<Report, Failure> {
    let ([shuffle], &[times]) = (&arguments.shuffle[..], &arguments.times.0[..]) else {
        return Err(Failure::Input(
            "--to takes one --shuffle, and one whole number in --times".to_owned(),
        ));
    };
    let (from, to) = (&arguments.from.deck(&arguments.kinds)?, &to.deck(&arguments.kinds)?);
    let bar = Bar::new();
    let count = arguments.trials.unwrap_or_else(|| transition_trials(from, to, shuffle, times));
    let found = transition_chance(from, to, shuffle, times, &bar.trials(count, arguments.seed))?;
    Ok(Report::of_transition(&found, from, shuffle))
}

/// One for each routine and count. Every routine is checked before any is worked on.
fn experiments(arguments: &Arguments, bar: &Bar) -> Result<Vec<Experiment>, Failure> {
    if arguments.shuffle.len() > MAX_CASES {
        return Err(Failure::Input(format!("at most {MAX_CASES} routines can be compared")));
    }
    let deck = arguments.from.deck(&arguments.kinds)?;
    arguments.shuffle.iter().try_for_each(|routine| routine.check(deck.len()))?;
    let experiment = |(routine, &times): (&Routine, &u64)| {
        let mut experiment = Experiment::new(deck.clone(), routine.clone())
            .with_times(times)
            .with_seed(arguments.seed)
            .with_progress(bar.callback());
        experiment = arguments.trials.into_iter().fold(experiment, Experiment::with_trials);
        arguments.deal.clone().into_iter().fold(experiment, Experiment::with_deal)
    };
    if arguments.shuffle.len() * arguments.times.0.len() > MAX_CHANCES {
        return Err(Failure::Input(format!(
            "these routines and counts make more chances than the limit of {MAX_CHANCES}"
        )));
    }
    Ok(iproduct!(&arguments.shuffle, &arguments.times.0).map(experiment).collect())
}

/// Each experiment, with what it finds.
fn rows<T>(
    experiments: Vec<Experiment>,
    find: impl Fn(&Experiment) -> Result<T, Error>,
) -> Result<Vec<(Experiment, T)>, Failure> {
    experiments
        .into_iter()
        .map(|experiment| find(&experiment).map(|found| (experiment, found)))
        .try_collect()
        .map_err(in_event)
}

fn event(arguments: &Arguments, asked: &EventOrStatistic) -> Result<Outcome, Failure> {
    let bar = Bar::new();
    let experiments = experiments(arguments, &bar)?;
    if matches!(asked, EventOrStatistic::Event(_))
        && arguments.plot.is_some()
        && experiments.len() == 1
    {
        return Err(Failure::Input(
            "--plot draws a whole law or a curve, so give --event a statistic alone, with no comparison, or give --times a range".to_owned(),
        ));
    }
    let plot = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let report = match asked {
        EventOrStatistic::Statistic(statistic) if arguments.seen.is_some() => {
            return Err(Failure::Input(format!(
                "--seen needs an event that either happens or does not, such as `{statistic} >= 2`"
            )));
        }
        EventOrStatistic::Event(event) => {
            match &rows(experiments, |experiment| experiment.chance(event))?[..] {
                [(experiment, chances)] => {
                    Report::of_event(experiment, event, chances, arguments.seen)?
                }
                several => Report::of_event_rows(event, several, arguments.seen)?,
            }
        }
        EventOrStatistic::Statistic(statistic) => {
            match &rows(experiments, |experiment| experiment.signed_law(statistic))?[..] {
                [(experiment, law)] => Report::of_law(experiment, statistic, law),
                several => Report::of_law_rows(statistic, several)?,
            }
        }
    };
    Ok(Outcome { report, plot })
}

/// Says which argument a column is in.
fn in_event(error: Error) -> Failure {
    match error {
        Error::Parse { .. } => Failure::Input(format!("in --event, {error}")),
        other => other.into(),
    }
}
