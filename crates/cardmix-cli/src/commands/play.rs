//! `play`: games whose scores show the order that a shuffle leaves.

use crate::arguments::{Counts, check_repeats};
use crate::cards::{Cards, Kinds};
use crate::failure::Failure;
use crate::progress::Bar;
use cardmix::prelude::*;
use cardmix::report::Report;
use cardmix::shuffles::Cut;
use cardmix::sim::{Game, KindGuessing};

const EXAMPLES: &str = "\
Examples:
  cardmix play premo --guesses 2 --times 2..5
  cardmix play guess --cut
  cardmix play guess --shuffle shelf --times 1
  cardmix play guess --no-feedback
  cardmix play guess --deck blackjack^6 --shuffle shelf --times 1
  cardmix play new-age --times 7,10";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    #[arg(value_enum, ignore_case = true)]
    game: Name,
    /// The number of distinct cards
    #[arg(long, default_value_t = Game::USUAL_CARDS, allow_negative_numbers = true)]
    cards: usize,
    /// For guess, a deck whose kinds are guessed, such as blackjack^6
    #[arg(long, conflicts_with = "cards", allow_hyphen_values = true)]
    deck: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
    /// The routine [default: riffle, or gilbreath for that game]
    #[arg(long, value_name = "ROUTINE")]
    shuffle: Option<Routine>,
    /// Repeats of the routine: 7, 1..12 or 5,7,9
    #[arg(long, default_value_t = Counts(Game::USUAL_TIMES.collect()), allow_hyphen_values = true)]
    times: Counts,
    /// For premo, the cards that may be named [default: 1]
    #[arg(long, allow_negative_numbers = true)]
    guesses: Option<usize>,
    /// For guess, cut the deck first
    #[arg(long)]
    cut: bool,
    /// For guess, show no card until all are guessed; the best score is then computed
    #[arg(long, conflicts_with = "trials")]
    no_feedback: bool,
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
    let is_guess = arguments.game == Name::Guess;
    if arguments.guesses.is_some() && arguments.game != Name::Premo
        || (arguments.cut || arguments.no_feedback || arguments.deck.is_some()) && !is_guess
    {
        return Err(Failure::Input(
            "--guesses is only for premo, and --deck, --cut and --no-feedback only for guess"
                .to_owned(),
        ));
    }
    let game = match arguments.game {
        Name::Premo => Game::Premo { guesses: arguments.guesses.unwrap_or(Game::USUAL_GUESSES) },
        Name::Guess if arguments.cut => Game::GuessAfterCut,
        Name::Guess => Game::Guess,
        Name::NewAge => Game::NewAge,
        Name::Gilbreath => Game::Gilbreath,
    };
    let routine = arguments.shuffle.clone().unwrap_or_else(|| game.usual_routine());
    let deck = arguments.kinds.of(arguments.deck.as_ref())?;
    let (cards, counts) = (deck.as_ref().map_or(arguments.cards, Deck::len), &arguments.times.0);
    // A deck that does not suit the game is refused before any work.
    game.fair_value(cards)?;
    check_repeats(cards, &routine, counts.last().copied().unwrap_or(0))?;
    let of_kinds = deck.filter(|deck| !deck.is_distinct()).map(KindGuessing::new).transpose()?;
    let with_cut = |times: u64| {
        let cut = arguments.cut.then(|| Cut::Binomial.into());
        Routine::sequence([routine.repeated(times)?].into_iter().chain(cut))
    };

    if arguments.no_feedback {
        let mut guesses = Vec::new();
        for &times in counts {
            guesses.push((
                times,
                match &of_kinds {
                    Some(kinds) => kinds.without_feedback(&with_cut(times)?)?,
                    None => game.without_feedback(cards, &routine, times)?,
                },
            ));
        }
        return Ok(Report::of_blind_guesses(cards, &routine, &guesses));
    }
    let bar = Bar::new();
    let mut scores = Vec::new();
    for &times in counts {
        let count = arguments.trials.unwrap_or_else(|| Game::usual_trials(cards, &routine, times));
        let trials = bar.trials(count, arguments.seed);
        scores.push((
            times,
            match &of_kinds {
                Some(kinds) => kinds.score(with_cut(times)?, &trials)?,
                None => game.score_after(cards, &routine, times, &trials)?,
            },
        ));
    }
    Ok(match &of_kinds {
        Some(kinds) => Report::of_kind_scores(kinds, &routine, &scores)?,
        None => Report::of_scores(game, cards, &routine, &scores)?,
    })
}
