use crate::cards::{Cards, Kinds};
use crate::failure::Failure;
use crate::progress::Bar;
use cardmix::mixing::{self, Kappa};
use cardmix::prelude::*;
use cardmix::repeated::{Error, limits::MAX_SHOE_CARDS};
use cardmix::report::Report;

const EXAMPLES: &str = "\
Examples:
  cardmix kappa --deal bridge
  cardmix kappa --deck red-black
  cardmix kappa --deck blackjack --trials 100000";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The hand that gets each of some distinct cards
    #[arg(
        long,
        allow_hyphen_values = true,
        required_unless_present = "deck",
        conflicts_with = "deck"
    )]
    deal: Option<Deal>,
    /// The cards from the top
    #[arg(long, allow_hyphen_values = true)]
    deck: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
    /// Estimate it with this many trials, if it is too large to be exact
    #[arg(long, value_parser = clap::value_parser!(u64).range(1..), allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed for simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// Adds the command that estimates κ₁, unless the cards are too many for that as well.
pub(super) fn refusal(error: Error, cards: usize) -> Failure {
    if cards > MAX_SHOE_CARDS {
        return error.into();
    }
    Failure::Input(format!("{error}; `cardmix kappa --trials N` gives an estimate"))
}

pub(crate) fn run(arguments: &Arguments) -> Result<Report, Failure> {
    let bar = Bar::new();
    let trials = arguments.trials.map(|count| bar.trials(count, arguments.seed));
    let (found, cards) = match (&arguments.deal, &arguments.kinds.of(arguments.deck.as_ref())?) {
        (Some(deal), _) => (Kappa::of_deal(deal, trials.as_ref()), deal.len()),
        (_, Some(deck)) => (Kappa::of_deck(deck, trials.as_ref()), deck.len()),
        _ => return Err(Failure::Input("give --deal or --deck".to_owned())),
    };
    match found {
        Err(mixing::Error::Repeated(error)) => Err(refusal(error, cards)),
        found => Ok(Report::of_kappa(&found?)),
    }
}
