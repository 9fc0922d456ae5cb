use super::mix::SLICE;
use crate::arguments::svg_path;
use crate::cards::{self, Cards, Kinds};
use crate::failure::Failure;
use crate::interrupt;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
use crate::progress::Bar;
use cardmix::mixing::{self, Move, Planner};
use cardmix::prelude::*;
use cardmix::report::Report;
use cardmix_report::internal::level;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  cardmix plan --deck 60 --seconds 30
  cardmix plan --move riffle=3 --move cut=2 --threshold 0.1 --quick
  cardmix plan --deck 100 --grip 50 --seconds 90 --plot frontier.svg

`cardmix --help` has the notation for decks, deals and routines.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The cards from the top, a deck list or @FILE, or a number of distinct ones [default: 52]
    #[arg(long, allow_hyphen_values = true)]
    deck: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
    /// The hand that gets each card
    #[arg(long, allow_hyphen_values = true)]
    deal: Option<Deal>,
    /// A routine and the seconds that it takes; repeat it for each move [default: assumed times for a riffle, a strip and a cut]
    #[arg(long = "move", value_name = "ROUTINE=SECONDS")]
    moves: Vec<Move>,
    /// Find the best-mixed deck in this time
    #[arg(long, conflicts_with = "threshold", allow_negative_numbers = true)]
    seconds: Option<f64>,
    /// Find the quickest way to this total variation [default: 0.5]
    #[arg(long, value_parser = level, allow_negative_numbers = true)]
    threshold: Option<f64>,
    /// The most cards that the hands can shuffle at once; a larger deck is worked in parts
    #[arg(long, value_name = "CARDS", allow_negative_numbers = true)]
    grip: Option<usize>,
    /// Skip the costly upper bound for the winner
    #[arg(long)]
    quick: bool,
    /// The seed for the search and the simulations
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Draw the distance against the time
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let plot = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let bar = Bar::new();
    let mut planner = Planner::new(cards::view(
        arguments.deck.as_ref(),
        &arguments.kinds,
        arguments.deal.as_ref(),
    )?)
    .with_moves(arguments.moves.iter().cloned())
    .with_seed(arguments.seed)
    .with_progress(bar.callback());
    planner = arguments.seconds.into_iter().fold(planner, Planner::within);
    planner = arguments.threshold.into_iter().fold(planner, Planner::with_threshold);
    planner = arguments.grip.into_iter().fold(planner, Planner::with_grip);
    if arguments.quick {
        planner = planner.quick();
    }
    let mut planning = planner.start()?;
    interrupt::catch();
    while !planning.is_finished() {
        match planning.refine(SLICE) {
            Err(mixing::Error::Cancelled) => break,
            other => other?,
        }
        bar.show(|| {
            planning
                .plan()
                .map_or(String::new(), |plan| format!("The best so far: {}", plan.best.routine))
        });
    }
    Ok(Outcome { report: Report::of_plan(&planning.plan()?), plot })
}
