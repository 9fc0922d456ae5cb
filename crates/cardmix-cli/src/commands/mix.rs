//! `cardmix mix`: how many shuffles are enough. `cardmix methods` takes the same flags.

use crate::arguments::{Counts, Named, svg_path};
use crate::cards::{self, Cards, Kinds};
use crate::failure::Failure;
use crate::interrupt;
use crate::output::Outcome;
use crate::plot_file::PlotFile;
use crate::progress::Bar;
use cardmix::mixing::{self, Answer};
use cardmix::prelude::*;
use cardmix::report::Comparison;
use cardmix_report::internal::level;
use itertools::Itertools;
use std::{path::PathBuf, time::Duration};

const EXAMPLES: &str = "\
Examples:
  cardmix mix --deck 60
  cardmix mix --deck 60 --shuffle mash --quick
  cardmix mix --deck \"land^24 spell^36\" --deal \"hand^7 rest^53\"
  cardmix mix --deck @deck.txt --kind land=Meadow --kind \"spell=*\"
  cardmix mix --shuffle riffle --shuffle overhand --plot compare.svg
  cardmix mix --deck 4 --times 1..3 --exact

`cardmix --help` has the notation for decks, deals and routines.";

/// The most questions that are compared at once.
pub(super) const MAX_CASES: usize = 16;

/// The work between two showings of the answer so far.
pub(super) const SLICE: Duration = Duration::from_millis(200);

#[derive(clap::Parser)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The cards from the top, a deck list or @FILE, or a number of distinct ones [default: 52]
    #[arg(long, allow_hyphen_values = true)]
    deck: Option<Cards>,
    #[command(flatten)]
    kinds: Kinds,
    /// The hand that gets each card; repeat it to compare
    #[arg(long, allow_hyphen_values = true)]
    deal: Vec<Named<Deal>>,
    /// The routine; repeat it to compare
    #[arg(long, value_name = "ROUTINE", default_value = "riffle")]
    shuffle: Vec<Named<Routine>>,
    /// Repeats of the routine: 7, 1..12 or 5,7,9 [default: from unmixed to mixed]
    #[arg(long, allow_hyphen_values = true)]
    pub(super) times: Option<Counts>,
    /// tv, separation, linf, l2 or entropy
    #[arg(long, default_value = "tv")]
    metric: Metric,
    /// The distance that counts as mixed
    #[arg(long, default_value_t = 0.5, value_parser = level, allow_negative_numbers = true)]
    threshold: f64,
    /// Give fractions, or say why there are none
    #[arg(long)]
    exact: bool,
    /// Skip the costly upper bounds: `about` comes in a second or two, but `enough` may be unknown
    #[arg(long)]
    quick: bool,
    /// Use this method alone; `cardmix methods` lists them
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Trials for each simulated row. An upper end for a routine with no formula takes at most this
    /// many, and more work beyond 50000 [default: a few seconds' worth]
    #[arg(long, allow_negative_numbers = true)]
    trials: Option<u64>,
    /// The seed for simulation
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Draw the distance against the shuffles
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    pub(super) plot: Option<PathBuf>,
}

impl Arguments {
    fn question(&self, view: View, routine: &Routine, bar: &Bar) -> Result<Question, Failure> {
        routine.check(view.cards())?;
        let mut question = Question::new(view, routine.clone())
            .with_metric(self.metric)
            .with_threshold(self.threshold)
            .with_seed(self.seed)
            .with_progress(bar.callback());
        question = self
            .times
            .iter()
            .fold(question, |question, times| question.with_times(times.0.iter().copied()));
        question = self.trials.into_iter().fold(question, Question::with_trials);
        question = self.method.iter().fold(question, Question::with_method);
        if self.quick {
            question = question.quick();
        }
        Ok(if self.exact { question.exact() } else { question })
    }

    /// A question for each pair of a routine and a deal. All are checked before any is worked on.
    pub(super) fn questions(&self, bar: &Bar) -> Result<Vec<Question>, Failure> {
        let mut deals: Vec<Option<&Deal>> =
            self.deal.iter().map(|deal| Some(&deal.value)).collect();
        deals.resize(deals.len().max(1), None);
        if deals.len() * self.shuffle.len() > MAX_CASES {
            return Err(Failure::Input(format!(
                "at most {MAX_CASES} pairs of a routine and a deal can be compared"
            )));
        }
        let mut questions = Vec::new();
        for (routine, deal) in self.shuffle.iter().cartesian_product(deals) {
            let view = cards::view(self.deck.as_ref(), &self.kinds, deal)?;
            questions.push(self.question(view, &routine.value, bar)?);
        }
        Ok(questions)
    }

    /// The report names each thing in the words that it was given in.
    fn comparison(&self) -> Result<Comparison, Failure> {
        let mut comparison = Comparison::new(self.shuffle.iter().map(|routine| &routine.name))
            .with_deals(self.deal.iter().map(|deal| &deal.name));
        if let Some(deck) = &self.deck
            && let Some(name) = deck.0.name(&self.kinds.each)?
        {
            comparison = comparison.with_deck(name);
        }
        Ok(if self.exact { comparison.with_fractions() } else { comparison })
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Outcome, Failure> {
    let plot = arguments.plot.as_deref().map(PlotFile::checked).transpose()?;
    let bar = Bar::new();
    let questions = arguments.questions(&bar)?;
    interrupt::catch();
    let answers: Vec<_> = questions.iter().map(|question| answer(question, &bar)).try_collect()?;
    Ok(Outcome { report: arguments.comparison()?.report(&answers)?, plot })
}

/// Answers a question, and shows its verdict as it sharpens. After Ctrl-C it gives the answer so far.
fn answer(question: &Question, bar: &Bar) -> Result<Answer, Failure> {
    let mut solving = question.start()?;
    while !solving.is_finished() && !interrupt::has_come() {
        match solving.refine(SLICE) {
            Err(mixing::Error::Cancelled) => break,
            other => other?,
        }
        bar.show(|| solving.answer().verdict());
    }
    Ok(solving.answer())
}
