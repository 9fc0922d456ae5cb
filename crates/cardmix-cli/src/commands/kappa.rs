use crate::failure::Failure;
use crate::output::{Report, table, value_fields};
use crate::progress::Bar;
use cardmix::mixing::Value;
use cardmix::prelude::*;
use cardmix::repeated::{Error, FirstOrder, limits::MAX_SHOE_CARDS};
use cardmix::sim::estimate_kappa;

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
    deck: Option<Deck>,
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
    let (view, exact) = match (&arguments.deal, &arguments.deck) {
        (Some(deal), _) => (View::of_deal(deal), FirstOrder::of_deal(deal)),
        (_, Some(deck)) => (View::of_deck(deck), FirstOrder::of_deck(deck)),
        _ => return Err(Failure::Input("give --deal or --deck".to_owned())),
    };
    let bar = Bar::new();
    let kappa = match (exact, arguments.trials) {
        (Ok(found), _) => Value::Exact(found.kappa().clone()),
        (Err(_), Some(count)) => Value::Estimate(estimate_kappa(
            &view,
            &Trials::new(count).with_seed(arguments.seed).with_progress(bar.callback()),
        )?),
        (Err(error), None) => return Err(refusal(error, view.cards())),
    };
    let json = value_fields(&kappa);
    let fraction = json
        .get("fraction")
        .and_then(|fraction| fraction.as_str())
        .map(|fraction| ["fraction", fraction].map(str::to_owned));
    let kind = match &kappa {
        Value::Estimate(_) => "estimate, at about 95%",
        exact => exact.kind(),
    };
    let lines = [["κ₁".to_owned(), kappa.to_string()], ["kind", kind].map(str::to_owned)]
        .into_iter()
        .chain(fraction);
    let meaning = if kappa.high() == 0.0 {
        "κ₁ is 0, so the next order decides: the total variation falls as 1/4^k or faster after k riffles."
    } else {
        "After k riffles the total variation tends to κ₁/2^k as k grows; halving κ₁ saves one riffle."
    };
    Ok(Report {
        text: format!("{}\n\n{meaning}", table(lines.map(Vec::from))),
        records: vec![json.clone()],
        json,
    })
}
