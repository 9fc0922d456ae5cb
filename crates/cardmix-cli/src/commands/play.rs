use crate::Failure;
use crate::arguments::{Counts, shuffle_work};
use crate::output::{Fields, Report, fields, plural, rounded, table, value_fields};
use crate::progress::Bar;
use cardmix::mixing::Value;
use cardmix::prelude::*;
use cardmix::shuffles::Gilbreath;
use cardmix::sim::Game;
use num_traits::ToPrimitive;

const EXAMPLES: &str = "\
Examples:
  cardmix play premo --guesses 2 --times 2..5
  cardmix play guess --cut
  cardmix play new-age --times 7,10";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[arg(value_enum, ignore_case = true)]
    game: Name,
    /// The number of distinct cards
    #[arg(long, default_value_t = 52, allow_negative_numbers = true)]
    cards: usize,
    /// The routine [default: riffle, or gilbreath for that game]
    #[arg(long, value_name = "ROUTINE")]
    shuffle: Option<Routine>,
    /// Repeats of the routine: 7, 1..12 or 5,7,9
    #[arg(long, default_value = "1..10", allow_hyphen_values = true)]
    times: Counts,
    /// For premo, the cards that may be named [default: 1]
    #[arg(long, allow_negative_numbers = true)]
    guesses: Option<usize>,
    /// For guess, cut the deck first
    #[arg(long)]
    cut: bool,
    /// Trials for each row [default: 100000, or fewer if they are long]
    #[arg(long, allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Name {
    /// Find the card that was moved
    Premo,
    /// Guess each card, and then see it
    Guess,
    /// A solitaire that a fair deck wins half the time
    NewAge,
    /// Each four cards hold all four suits
    Gilbreath,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Report, Failure> {
    let (cards, guesses) = (arguments.cards, arguments.guesses.unwrap_or(1));
    if arguments.guesses.is_some() && arguments.game != Name::Premo
        || arguments.cut && arguments.game != Name::Guess
    {
        return Err(Failure::Input(
            "--guesses is only for premo, and --cut only for guess".to_owned(),
        ));
    }
    let (game, score) = match arguments.game {
        Name::Premo => (Game::Premo { guesses }, "chance of finding the card"),
        Name::Guess => {
            (if arguments.cut { Game::GuessAfterCut } else { Game::Guess }, "cards guessed right")
        }
        Name::NewAge => (Game::NewAge, "chance that the first pile wins"),
        Name::Gilbreath => (Game::Gilbreath, "chance that the trick works"),
    };
    let routine = arguments.shuffle.clone().unwrap_or_else(|| {
        if game == Game::Gilbreath { Gilbreath::new().into() } else { Riffle::new().into() }
    });
    let (fair, bar) = (game.fair_value(cards)?, Bar::new());
    shuffle_work(cards, &routine, arguments.times.0.last().copied().unwrap_or(0))?;
    let play = |&times: &u64| {
        let work = shuffle_work(cards, &routine, times)? + (cards * cards) as u64;
        let trials =
            Trials::new(arguments.trials.unwrap_or((1_000_000_000 / work).clamp(1, 100_000)));
        Ok((
            times,
            Value::Estimate(game.play(
                cards,
                (&routine).times(times),
                &trials.with_seed(arguments.seed).with_progress(bar.callback()),
            )?),
        ))
    };
    let rows: Vec<(u64, Value)> =
        arguments.times.0.iter().map(play).collect::<Result<_, Failure>>()?;
    let record = |(times, value): &(u64, Value)| {
        fields! { "times": times }
            .into_iter()
            .chain(value_fields(value))
            .chain(fields! { "method": "simulation", "fair": fair.to_f64() })
            .collect()
    };
    let records: Vec<Fields> = rows.iter().map(record).collect();
    let lines = rows
        .iter()
        .map(|(times, value)| vec![times.to_string(), value.to_string(), rounded(&fair)]);
    let header = ["times", score, "fair deck"].map(str::to_owned).to_vec();
    Ok(Report {
        text: format!(
            "{}, shuffle {routine}\n\n{}\n\nThe scores are estimates, with ranges that hold at 95%; the fair deck's is exact.",
            plural(cards as u64, "card"),
            table([header].into_iter().chain(lines))
        ),
        json: fields! { "cards": cards, "shuffle": routine.to_string(), "score": score, "fair": fair.to_f64(), "fair_fraction": fair.to_string(), "rows": records },
        records,
    })
}
