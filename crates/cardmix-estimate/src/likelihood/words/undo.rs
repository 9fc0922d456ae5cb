//! What undoing one step does to a word.

use crate::likelihood::cuts::{Choice, CutChances, Edges, places};
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::internal::{Action, Describe, PacketRule};
use cardmix_shuffles::{Chance, Step};
use num_traits::ToPrimitive;
use rand::SeedableRng;
use rand_distr::weighted::WeightedIndex;

/// The most packets or piles of one step. A word with more copies would be too long to read.
const MOST_COPIES: usize = 4_096;

/// Draws of an aimed step from which its usual cuts are learnt. They only guide the markers.
const AIMING_DRAWS: usize = 1_000;

/// Riffles are undone from the last step back. Unriffles and shelves are their inverses, so a
/// routine of those is undone as its own inverse: from the first step on, for the inverse order.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Backwards,
    Forwards,
}

/// One copy of the word, for one packet of a riffle.
#[derive(Debug, Clone, Copy)]
pub(super) struct Packet {
    pub(super) weight: f64,
    pub(super) is_reversed: bool,
}

pub(super) enum Undo {
    Riffle(Vec<Packet>),
    Restack(Box<Restack>),
}

pub(super) struct Restack {
    pub(super) law: CutChances,
    direction: Direction,
    pub(super) aim: Option<Aim>,
}

/// Where an aimed step tends to cut.
pub(super) struct Aim {
    /// The law by which the number of markers is drawn, and its chances.
    pub(super) counts: WeightedIndex<f64>,
    pub(super) count_chances: Vec<f64>,
    /// For the commonest number of cuts: each one's mean place, and how far its marker may stray.
    pub(super) usual_cuts: Vec<UsualCut>,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct UsualCut {
    pub(super) place: f64,
    pub(super) variance: f64,
}

impl Undo {
    pub(super) fn of(step: &Step, cards: usize, direction: Direction) -> Option<Self> {
        match (step.action(), direction) {
            (Action::Riffle(rule), Direction::Backwards)
            | (Action::Piles(rule), Direction::Forwards) => Packet::all_of(rule).map(Self::Riffle),
            _ => Restack::new(CutChances::of(step, cards)?, direction)
                .map(|restack| Self::Restack(restack.into())),
        }
    }
}

impl Packet {
    /// The packets of a riffle from the top, unless they are too many.
    fn all_of(rule: PacketRule) -> Option<Vec<Self>> {
        let (count, reversed_parity) = match rule {
            PacketRule::Equal(packets) => (packets.count().to_usize()?, None),
            PacketRule::Alternating { count, first_reversed, .. } => (count, Some(first_reversed)),
            PacketRule::Biased(bias) => {
                let packet = |share: Chance| Self { weight: share.into(), is_reversed: false };
                return Some(vec![packet(bias), packet(bias.complement())]);
            }
        };
        let packet = |index: usize| Self {
            weight: 1.0 / count as f64,
            is_reversed: Some(index % 2) == reversed_parity,
        };
        (count <= MOST_COPIES).then(|| (0..count).map(packet).collect())
    }
}

impl Restack {
    fn new(law: CutChances, direction: Direction) -> Option<Self> {
        let mut restack = Self { law, direction, aim: None };
        if let Choice::Aimed(most) = restack.law.choice {
            restack.aim = Some(restack.learn_aim(most)?);
        }
        Some(restack)
    }

    /// Edges as the step leaves them, seen from the deck that is undone; and back again.
    pub(super) fn oriented(&self, edges: Edges) -> Edges {
        match self.direction {
            Direction::Backwards => edges,
            Direction::Forwards => {
                edges.reverse_bits() >> (Edges::BITS as usize - 1 - self.law.cards)
            }
        }
    }

    /// The chance of these edges, over the chance of drawing the markers that made them.
    pub(super) fn factor(&self, edges: Edges, markers: usize) -> f64 {
        let cards = self.law.cards;
        // The top of the deck is an edge already, so a marker there adds none.
        let marks_the_top = (edges.count_ones() as usize) < markers + 2;
        match self.law.choice {
            // A marker on the top card cuts nothing, which is just what these laws ask.
            Choice::EachGap(_) | Choice::OnePlace => 1.0,
            _ if marks_the_top => 0.0,
            // The markers miss the top card in n − cuts draws out of n, and are then uniform.
            Choice::Gaps(cuts) => cards as f64 / (cards - cuts) as f64,
            // The chance of drawing these markers was divided out when they were drawn.
            Choice::Aimed(_) => self.law.chance(self.oriented(edges)),
        }
    }

    fn learn_aim(&self, most: usize) -> Option<Aim> {
        let cards = self.law.cards;
        // A fixed seed, so that making an estimator takes nothing from the user's trials.
        let mut rng = TrialRng::seed_from_u64(0);
        let cuts_of = |edges| places(edges).filter(|place| (1..cards).contains(place)).collect();
        let draws: Vec<Vec<usize>> =
            (0..AIMING_DRAWS).map(|_| cuts_of(self.oriented(self.law.draw(&mut rng)))).collect();
        // Every number of cuts keeps some chance, or the estimate would be biased.
        let mut seen = vec![1.0; most + 1];
        draws.iter().for_each(|cuts| seen[cuts.len()] += 1.0);
        let commonest = (0..=most).max_by_key(|&count| seen[count] as usize)?;
        let usual: Vec<_> = draws.iter().filter(|cuts| cuts.len() == commonest).collect();
        let target = |index: usize| {
            let mean_of = |term: &dyn Fn(f64) -> f64| {
                usual.iter().map(|cuts| term(cuts[index] as f64)).sum::<f64>() / usual.len() as f64
            };
            let place = mean_of(&|place| place);
            // The number of cards above a point of the word is binomial about the weight above it.
            let blur = place * (cards as f64 - place) / cards as f64;
            UsualCut { place, variance: mean_of(&|other| (other - place).powi(2)) + blur }
        };
        let total: f64 = seen.iter().sum();
        Some(Aim {
            count_chances: seen.iter().map(|count| count / total).collect(),
            counts: WeightedIndex::new(&seen).ok()?,
            usual_cuts: (0..commonest).map(target).collect(),
        })
    }
}
