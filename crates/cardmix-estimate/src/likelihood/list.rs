//! The one list of the estimators of likelihood. A new estimator needs its own files, a constructor
//! on [`Estimator`], and an entry here. Distances and single chances then both try it.

use super::Estimator;
use cardmix_engine::Error;
use cardmix_shuffles::internal::{Action, Cuts, Describe};
use cardmix_shuffles::{Routine, Step};

/// How to make one estimator, and when that is worth trying.
#[derive(Debug, Clone, Copy)]
pub struct Recipe {
    /// Its [name](Estimator::name).
    pub name: &'static str,
    /// What it needs of a question, in words.
    pub suits: &'static str,
    /// Makes it for some cards, a routine and a number of repeats, if it can follow the routine.
    pub make: fn(usize, &Routine, u64) -> Result<Estimator, Error>,
    /// A kind of step without which another estimator always does better.
    needs: Option<fn(Action) -> bool>,
}

/// Every estimator. The order settles ties, so seeded results depend on it: add new ones last.
pub const ESTIMATORS: &[Recipe] = &[
    Recipe {
        name: "words",
        suits: "the total variation, at most 120 cards, and plain, biased or Gilbreath riffles, shelves or unriffles",
        make: Estimator::words,
        needs: None,
    },
    // Plain and biased riffles need no annealing: words weigh them exactly.
    Recipe {
        name: "annealing",
        suits: "the total variation, at most 120 cards, and riffles of two packets",
        make: Estimator::annealing,
        needs: Some(is_riffle_by_hand),
    },
    // It follows other steps too, but only overhands of few packets have no better estimator.
    Recipe {
        name: "reinsertion",
        suits: "the total variation, at most 120 cards, and riffles of two packets, or steps that restack packets",
        make: Estimator::reinsertion,
        needs: Some(is_overhand),
    },
    Recipe {
        name: "routing",
        suits: "the total variation, at most 120 cards, and overhands, riffles or swaps",
        make: Estimator::routing,
        needs: None,
    },
];

impl Recipe {
    /// Whether it may be the best estimator for a routine that has these steps.
    pub fn is_worth_trying<'a>(&self, steps: impl IntoIterator<Item = &'a Step>) -> bool {
        self.needs.is_none_or(|is_needed| steps.into_iter().map(Step::action).any(is_needed))
    }
}

fn is_riffle_by_hand(action: Action) -> bool {
    matches!(action, Action::Hands(_))
}

fn is_overhand(action: Action) -> bool {
    matches!(action, Action::Cuts(Cuts::EachGap(_)))
}
