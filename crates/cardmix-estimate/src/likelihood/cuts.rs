//! The steps that cut the deck into packets and stack them in reverse: overhands, strips and cuts.

use super::script::draw_sources;
use cardmix_core::counting::ln_factorial;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::Step;
use cardmix_shuffles::internal::{Action, BoxLaw, Cuts, Describe};

/// The edges of the packets in the deck *after* the step. Bit i is the place above card i, so bits
/// 0 and n, the deck's own ends, are always set.
pub(super) type Edges = u128;

/// The set bits of `edges`, from the top.
pub(super) fn places(mut edges: Edges) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (edges != 0).then(|| edges.trailing_zeros() as usize);
        edges &= edges.wrapping_sub(1);
        place
    })
}

/// How a step chooses where to cut.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Choice {
    /// Each gap is cut with this chance.
    EachGap(f64),
    /// This many gaps, any of them as likely as any others.
    Gaps(usize),
    /// One place, where the top of the deck counts as one.
    OnePlace,
    /// Up to this many gaps, some likelier than others.
    Aimed(usize),
}

/// The law of one such step.
pub(super) struct CutChances {
    pub(super) cards: usize,
    pub(super) choice: Choice,
    step: Step,
    /// The chance of one set of cuts: by their number, or for an aimed cut by the cards cut off.
    table: Vec<f64>,
    boxed: Option<BoxLaw>,
}

fn ln_binomial(all: usize, chosen: usize) -> f64 {
    ln_factorial(all) - ln_factorial(chosen) - ln_factorial(all - chosen)
}

impl CutChances {
    pub(super) fn of(step: &Step, cards: usize) -> Option<Self> {
        let Action::Cuts(cuts) = step.action() else { return None };
        let choice = match cuts {
            Cuts::EachGap(chance) => Choice::EachGap(chance.into()),
            Cuts::EveryGap => Choice::EachGap(1.0),
            Cuts::Gaps(count) => Choice::Gaps(count),
            Cuts::Uniform => Choice::OnePlace,
            Cuts::Binomial | Cuts::At(_) => Choice::Aimed(1),
            Cuts::Aimed(shuffle) => Choice::Aimed(shuffle.packets() - 1),
        };
        let gaps = cards - 1;
        let entry = |index: usize| match (choice, cuts) {
            (Choice::EachGap(p), _) => {
                libm::pow(p, index as f64) * libm::pow(1.0 - p, (gaps - index) as f64)
            }
            (Choice::Gaps(cuts), _) if index == cuts => libm::exp(-ln_binomial(gaps, cuts)),
            (Choice::OnePlace, _) if index <= 1 => 1.0 / cards as f64,
            (_, Cuts::At(at)) if index == at % cards => 1.0,
            (_, Cuts::Binomial) => {
                // Cutting all the cards is cutting none.
                let ways = libm::exp(ln_binomial(cards, index)) + f64::from(index == 0);
                libm::ldexp(ways, -(cards as i32))
            }
            _ => 0.0,
        };
        let boxed = match cuts {
            Cuts::Aimed(shuffle) => Some(BoxLaw::new(&shuffle, cards)),
            _ => None,
        };
        Some(Self {
            cards,
            choice,
            step: step.clone(),
            table: (0..cards).map(entry).collect(),
            boxed,
        })
    }

    /// The mean number of cuts, or for aimed ones the most.
    pub(super) fn usual_cuts(&self) -> f64 {
        match self.choice {
            Choice::EachGap(p) => p * (self.cards - 1) as f64,
            Choice::Gaps(cuts) | Choice::Aimed(cuts) => cuts as f64,
            Choice::OnePlace => 1.0,
        }
    }

    /// Whether it always cuts at the same place.
    pub(super) fn is_fixed(&self) -> bool {
        matches!(self.step.action(), Action::Cuts(Cuts::At(_)))
    }

    /// The chance of any one set of this many cuts, unless they are aimed.
    #[inline(always)]
    pub(super) fn chance_of_count(&self, cuts: usize) -> f64 {
        self.table.get(cuts).copied().unwrap_or(0.0)
    }

    /// The chance that the step leaves these edges.
    #[inline(always)]
    pub(super) fn chance(&self, edges: Edges) -> f64 {
        let cuts = edges.count_ones() as usize - 2;
        match self.choice {
            Choice::Aimed(most) if cuts > most => 0.0,
            Choice::Aimed(_) => self.aimed_chance(edges),
            _ => self.chance_of_count(cuts),
        }
    }

    fn aimed_chance(&self, edges: Edges) -> f64 {
        if let Some(boxed) = &self.boxed {
            // The packets lay in the reverse order before the step.
            let cuts = places(edges & !1).take_while(|&edge| edge < self.cards);
            let count = edges.count_ones() as usize - 2;
            let chance_of = |(index, edge): (usize, usize)| match boxed.at(self.cards - edge) {
                Some((cut, chance)) if cut + index + 1 == count => chance,
                _ => 0.0,
            };
            let is_whole = self.choice == Choice::Aimed(count);
            return f64::from(is_whole) * cuts.enumerate().map(chance_of).product::<f64>();
        }
        // The cards below the first edge are those that were cut off.
        self.table[self.cards - (edges & !1).trailing_zeros() as usize]
    }

    pub(super) fn draw(&self, rng: &mut TrialRng) -> Edges {
        let sources = draw_sources(&self.step, self.cards, rng);
        // A packet ends wherever a card does not follow the one that it followed before.
        let mut edges = 1 | 1 << self.cards;
        for place in 1..self.cards {
            edges |= Edges::from(sources[place] != sources[place - 1] + 1) << place;
        }
        edges
    }
}
