//! What a step says about itself, so that the code above never asks for its name.
//!
//! A formula or an estimator suits a kind of *action*, such as restacking packets, whichever step
//! does it. So a new step that does what an old one does gets all of the old one's answers. No part
//! of a description has a default: a step that says nothing does not compile.

use crate::{BoxShuffle, Chance, HandRiffle, NeatRiffle, Packets};

/// Every model implements it, beside its sampler.
pub trait Describe {
    /// What the step does to the order of the cards.
    fn action(&self) -> Action;

    /// What sampling it costs.
    fn cost(&self) -> Cost;
}

/// What a step does, in the terms that the methods use.
#[derive(Debug, Clone, PartialEq)]
pub enum Action {
    /// It makes one permutation, with no randomness.
    Fixed,
    /// It leaves every order equally likely.
    Uniform,
    /// It cuts the deck into packets and interleaves them. Each position draws its packet by itself.
    Riffle(PacketRule),
    /// The same backwards: each card draws a pile by itself, and the piles are stacked.
    Piles(PacketRule),
    /// It interleaves two packets, but the hand that a card falls from depends on the others.
    Hands(HandRule),
    /// It cuts the deck into packets, and stacks them in the opposite order.
    Cuts(Cuts),
    /// It swaps cards with uniformly chosen ones.
    Swaps(Swaps),
    /// It interleaves the halves perfectly, but a coin decides which of each pair falls first.
    PairedDrops,
    /// It moves one card, between the top and a uniform position.
    Insertion,
    /// It turns every card, and moves none.
    Turn,
    /// It does a routine to parts of the deck.
    InParts {
        /// The number of equal piles, if the routine leaves each of them uniform and turns no card.
        uniform_piles: Option<usize>,
    },
    /// None of these. It gets only the methods that need no more than a sampler and a law.
    Other,
}

/// How the packets of a riffle, or the piles of a deal, are drawn.
#[derive(Debug, Clone, PartialEq)]
pub enum PacketRule {
    /// From so many, which are equally likely.
    Equal(Packets),
    /// From two, of which the top one has this chance.
    Biased(Chance),
    /// From an even number, which are equally likely. Every other one is in reverse order.
    Alternating {
        /// How many there are.
        count: usize,
        /// The index of the first that is reversed: 0 or 1.
        first_reversed: usize,
        /// How the cards of a reversed one end up facing.
        reversal: Reversal,
    },
}

/// How a packet comes to be in reverse order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Reversal {
    /// Its cards are dealt off one by one, and face as they did.
    Dealt,
    /// It is turned over.
    Turned,
}

/// The law of the two hands of a riffle. [`HandsLaw`](crate::internal::HandsLaw) gives its chances.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum HandRule {
    /// Each hand depends on the one before.
    Chain(NeatRiffle),
    /// The top packet has this many cards, and every interleaving is equally likely.
    CutAt(usize),
    /// A chain, with a law of its own for the cut or the end cards.
    Real(HandRiffle),
}

/// Where a deck is cut.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cuts {
    /// In each gap by itself, with this chance.
    EachGap(Chance),
    /// In every gap, which reverses it.
    EveryGap,
    /// In this many gaps, chosen uniformly.
    Gaps(usize),
    /// Once or not at all, so that each card is equally likely to come to the top.
    Uniform,
    /// Once, below a binomial number of cards.
    Binomial,
    /// Once, below this many cards.
    At(usize),
    /// Near evenly spaced aims. [`BoxLaw`](crate::internal::BoxLaw) gives the chances.
    Aimed(BoxShuffle),
}

/// Which card is swapped with a uniform one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Swaps {
    /// Another uniform one.
    Uniform,
    /// The one at this position.
    At(usize),
    /// The one at each position in turn, from the top.
    EachInTurn,
}

/// A sampler's work in nanoseconds of one core, rounded from the benchmark for cards of four bytes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Cost {
    fixed: f64,
    per_card: f64,
}

impl Cost {
    /// For a sampler that draws a number for each card, or has not been tuned.
    pub(crate) const PLAIN: Self = Self::new(50.0, 6.0);

    /// Beyond this many cards a deck no longer fits the processor's caches, and each card takes
    /// `MEMORY_SLOWDOWN` times as long.
    const CACHED_CARDS: usize = 100_000;
    const MEMORY_SLOWDOWN: f64 = 3.0;

    pub(crate) const fn new(fixed: f64, per_card: f64) -> Self {
        Self { fixed, per_card }
    }

    /// The work for a deck of this size.
    pub fn of(self, cards: usize) -> f64 {
        let slowdown = if cards > Self::CACHED_CARDS { Self::MEMORY_SLOWDOWN } else { 1.0 };
        self.fixed + self.per_card * slowdown * cards as f64
    }
}

impl Action {
    /// Whether it turns cards over itself, and not in a routine within it.
    pub fn turns_cards(&self) -> bool {
        let (Self::Riffle(labels) | Self::Piles(labels)) = self else { return *self == Self::Turn };
        matches!(labels, PacketRule::Alternating { reversal: Reversal::Turned, .. })
    }

    /// The packets, if it is a plain a-shuffle.
    pub fn as_riffle(&self) -> Option<&Packets> {
        match self {
            Self::Riffle(PacketRule::Equal(packets)) => Some(packets),
            _ => None,
        }
    }

    /// Whether it cuts the deck once, and so only rotates it.
    pub fn is_rotation(&self) -> bool {
        matches!(self, Self::Cuts(Cuts::Uniform | Cuts::Binomial | Cuts::At(_)))
    }
}

/// Writes [`Describe`] for a model, from its action and its cost. `$this` names the model in them.
macro_rules! describe {
    ($model:ty, $this:pat => $action:expr, $cost:expr) => {
        impl $crate::description::Describe for $model {
            fn action(&self) -> $crate::description::Action {
                #[allow(unused_variables)]
                let $this = self;
                $action
            }

            fn cost(&self) -> $crate::description::Cost {
                #[allow(unused_variables)]
                let $this = self;
                $cost
            }
        }
    };
}
pub(crate) use describe;
