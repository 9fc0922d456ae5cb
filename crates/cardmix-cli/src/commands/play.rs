//! `play`: games whose scores show the order that a shuffle leaves.

use crate::arguments::{Counts, shuffle_work};
use crate::failure::Failure;
use crate::output::{Fields, Report, fields, plural, rounded, table, value_fields};
use crate::progress::Bar;
use cardmix::mixing::Value;
use cardmix::num_rational::BigRational;
use cardmix::prelude::*;
use cardmix::shuffles::Gilbreath;
use cardmix::sim::{Game, GuessingStrategy, guess_without_feedback};

const EXAMPLES: &str = "\
Examples:
  cardmix play premo --guesses 2 --times 2..5
  cardmix play guess --cut
  cardmix play guess --shuffle shelf --times 1
  cardmix play guess --no-feedback
  cardmix play new-age --times 7,10";

/// The usual trials for a row, and the cards that they may move or look at: about a second.
const USUAL_TRIALS: u64 = 100_000;
const USUAL_WORK: u64 = 1_000_000_000;

const ESTIMATES: &str =
    "The scores are estimates, with ranges that hold at 95%; the fair deck's is exact.";

const LOWER_BOUND: &str = "\
Each strategy was chosen on trials that are not scored. A better one may exist, so a score is only a
lower bound on what a player can win: a low score does not show that a shuffle is safe.";

const OPTIMUM: &str = "\
The scores are computed, not simulated, and no strategy does better than naming the likeliest card
for each position.";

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

/// The score after one count of repeats.
struct Row {
    times: u64,
    score: Value,
    method: &'static str,
    strategy: Option<GuessingStrategy>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Report, Failure> {
    let is_guess = arguments.game == Name::Guess;
    if arguments.guesses.is_some() && arguments.game != Name::Premo
        || (arguments.cut || arguments.no_feedback) && !is_guess
    {
        return Err(Failure::Input(
            "--guesses is only for premo, and --cut and --no-feedback only for guess".to_owned(),
        ));
    }
    let (game, score) = match arguments.game {
        Name::Premo => {
            (Game::Premo { guesses: arguments.guesses.unwrap_or(1) }, "chance of finding the card")
        }
        Name::Guess if arguments.cut => (Game::GuessAfterCut, "cards guessed right"),
        Name::Guess => (Game::Guess, "cards guessed right"),
        Name::NewAge => (Game::NewAge, "chance that the first pile wins"),
        Name::Gilbreath => (Game::Gilbreath, "chance that the trick works"),
    };
    let routine = arguments.shuffle.clone().unwrap_or_else(|| {
        if game == Game::Gilbreath { Gilbreath::new().into() } else { Riffle::new().into() }
    });
    let cards = arguments.cards;
    let fair = game.fair_value(cards)?;
    shuffle_work(cards, &routine, arguments.times.0.last().copied().unwrap_or(0))?;

    let bar = Bar::new();
    let mut rows = Vec::new();
    for &times in &arguments.times.0 {
        rows.push(if arguments.no_feedback {
            without_feedback(arguments, &routine, times)?
        } else {
            simulated(arguments, game, &routine, times, &bar)?
        });
    }
    let (fair, note) = match (arguments.no_feedback, is_guess) {
        // Each of the n guesses is right once in n times.
        (true, _) => (BigRational::from_integer(1.into()), OPTIMUM.to_owned()),
        (false, true) => (fair, format!("{ESTIMATES}\n{LOWER_BOUND}")),
        (false, false) => (fair, ESTIMATES.to_owned()),
    };

    let records: Vec<Fields> = rows.iter().map(|row| row.record(&fair)).collect();
    let mut header = ["times", score, "fair deck"].map(str::to_owned).to_vec();
    if rows.iter().any(|row| row.strategy.is_some()) {
        header.push("strategy".to_owned());
    }
    let lines = table([header].into_iter().chain(rows.iter().map(|row| row.cells(&fair))));
    let mut json = fields! {
        "cards": cards,
        "shuffle": routine.to_string(),
        "score": score,
        "fair": fair.to_f64(),
        "fair_fraction": fair.to_string(),
        "rows": records,
    };
    if is_guess {
        json.extend(
            fields! { "feedback": !arguments.no_feedback, "optimal": arguments.no_feedback },
        );
    }
    let text = format!("{}, shuffle {routine}\n\n{lines}\n\n{note}", plural(cards as u64, "card"));
    Ok(Report { text, json, records })
}

fn simulated(
    arguments: &Arguments,
    game: Game,
    routine: &Routine,
    times: u64,
    bar: &Bar,
) -> Result<Row, Failure> {
    let cards = arguments.cards;
    let work = shuffle_work(cards, routine, times)? + (cards * cards) as u64;
    let count = arguments.trials.unwrap_or((USUAL_WORK / work).clamp(1, USUAL_TRIALS));
    let trials = Trials::new(count).with_seed(arguments.seed).with_progress(bar.callback());
    let score = game.score(cards, routine.times(times), &trials)?;
    Ok(Row {
        times,
        score: Value::Estimate(score.estimate),
        method: "simulation",
        strategy: score.strategy,
    })
}

fn without_feedback(arguments: &Arguments, routine: &Routine, times: u64) -> Result<Row, Failure> {
    let mut whole = routine.repeated(times)?;
    if arguments.cut {
        whole = Routine::sequence([whole, Cut::Binomial.into()])?;
    }
    let best = guess_without_feedback(arguments.cards, &whole)?;
    Ok(Row { times, score: Value::Float(best.score), method: "one-card matrix", strategy: None })
}

impl Row {
    fn record(&self, fair: &BigRational) -> Fields {
        let mut record = fields! { "times": self.times };
        record.extend(value_fields(&self.score));
        record.extend(fields! { "method": self.method, "fair": fair.to_f64() });
        if let Some(strategy) = self.strategy {
            record.extend(fields! { "strategy": strategy.to_string() });
        }
        record
    }

    fn cells(&self, fair: &BigRational) -> Vec<String> {
        let mut cells = vec![self.times.to_string(), self.score.to_string(), rounded(fair)];
        cells.extend(self.strategy.map(|strategy| strategy.to_string()));
        cells
    }
}
