//! The riffles of two packets, as laws on the *pattern* that says which hand fills each position.
//!
//! Every such law here depends only on the cut, the changes of hand, and the hands at the two ends,
//! so a table holds it.

use super::script::draw_sources;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::Step;
use cardmix_shuffles::internal::HandsLaw;
use rand::distr::{Distribution, weighted::WeightedIndex};

/// Bit i is set if position i is filled from the top packet.
pub(super) type Pattern = u128;

/// The bits below `count`.
#[inline(always)]
pub(super) fn first_bits(count: usize) -> u128 {
    (1 << count) - 1
}

/// All that a pattern's chance depends on.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shape {
    pub(super) cut: usize,
    pub(super) changes: usize,
    pub(super) top_first: bool,
    pub(super) top_last: bool,
}

impl Shape {
    #[inline(always)]
    pub(super) fn of(pattern: Pattern, cards: usize) -> Self {
        Self {
            cut: pattern.count_ones() as usize,
            changes: ((pattern ^ pattern >> 1) & first_bits(cards - 1)).count_ones() as usize,
            top_first: pattern & 1 == 1,
            top_last: pattern >> (cards - 1) & 1 == 1,
        }
    }

    /// Whether any pattern has this shape: each hand needs a card for each of its runs, and a run for
    /// its cards.
    pub(super) fn is_possible(self, cards: usize) -> bool {
        let top_runs = (self.changes + 1 + usize::from(self.top_first)) / 2;
        let fits = |runs: usize, held: usize| runs <= held && (runs > 0 || held == 0);
        self.cut <= cards
            && fits(top_runs, self.cut)
            && fits(self.changes + 1 - top_runs, cards - self.cut)
    }

    /// The last hand follows from the first and the changes. Two spare counts of changes let a
    /// caller look up a pattern that cannot be, and ignore the answer.
    #[inline(always)]
    fn index(self, cards: usize) -> usize {
        (self.cut * (cards + 2) + self.changes) * 2 + usize::from(self.top_first)
    }
}

/// The law of one riffle's pattern.
pub(super) struct HandsTable {
    pub(super) cards: usize,
    step: Step,
    chances: Vec<f64>,
    /// The law of the cut, given that the whole top packet fell on top, if it can.
    idle_cuts: Option<WeightedIndex<f64>>,
}

impl HandsTable {
    pub(super) fn follows(step: &Step, cards: usize) -> bool {
        HandsLaw::of(step, cards).is_some()
    }

    pub(super) fn of(step: &Step, cards: usize) -> Option<Self> {
        let law = HandsLaw::of(step, cards)?;
        let mut chances = vec![0.0; (cards + 1) * (cards + 2) * 2];
        for cut in 0..=cards {
            for changes in 0..cards {
                for top_first in [false, true] {
                    let top_last = top_first == changes.is_multiple_of(2);
                    let shape = Shape { cut, changes, top_first, top_last };
                    chances[shape.index(cards)] =
                        libm::exp(law.ln_chance(cut, changes, top_first, top_last));
                }
            }
        }
        let idle = (0..=cards).map(|cut| chances[Shape::of(first_bits(cut), cards).index(cards)]);
        let idle_cuts = WeightedIndex::new(idle).ok();
        Some(Self { cards, step: step.clone(), chances, idle_cuts })
    }

    #[inline(always)]
    pub(super) fn chance(&self, shape: Shape) -> f64 {
        self.chances[shape.index(self.cards)]
    }

    /// Whether patterns with the same cut and ends may differ in chance.
    pub(super) fn minds_changes(&self) -> bool {
        let chance =
            |cut, changes| self.chance(Shape { cut, changes, top_first: true, top_last: false });
        // Chances that differ only by rounding are the same.
        let differs = |cut| (chance(cut, 1) - chance(cut, 3)).abs() > 1e-9 * chance(cut, 1);
        (2..self.cards - 1).any(differs)
    }

    /// The pattern of one riffle by the model's own sampler.
    pub(super) fn draw(&self, rng: &mut TrialRng) -> Pattern {
        let sources = &draw_sources(&self.step, self.cards, rng)[..self.cards];
        // The first card that is out of its place is the first of the bottom packet.
        let Some(moved) = (0..self.cards).find(|&place| usize::from(sources[place]) != place)
        else {
            return first_bits(self.idle_cuts.as_ref().map_or(0, |cuts| cuts.sample(rng)));
        };
        let cut = sources[moved];
        sources.iter().rev().fold(0, |pattern, &source| pattern << 1 | Pattern::from(source < cut))
    }
}
