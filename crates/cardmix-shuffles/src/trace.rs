//! What the hands did at each step of a shuffle.
//!
//! The samplers know nothing of this, and so lose no speed to it. Each step is done by its own sampler, to
//! the positions of the cards, and the motion is read off the order that it leaves. Where that order does
//! not show a riffle's cut, the step is shown its random words again.

use crate::description::{Action, Describe, PacketRule};
use crate::error::{Error, within};
use crate::limits::MAX_TRACED_CARDS;
use crate::mechanics::Mechanics;
use crate::{Routine, Shuffle, Step};
use cardmix_core::words::plural;
use cardmix_perm::{Facing, Permutation};
use rand::{Rng, TryRng};
use std::{convert::Infallible, fmt, ops::Range};

/// One step of a [trace](crate::Model::trace). It displays in words, in which positions count from 1.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct TracedStep {
    /// What was done. It is never a `part` or `parts`, whose steps are listed one by one.
    pub step: Step,
    /// The positions that it was done to: all of them, unless it is within a part.
    pub positions: Range<usize>,
    /// What the hands did there.
    pub motion: Motion,
    /// How it moved the whole deck.
    pub permutation: Permutation,
    /// Where the cards that it turned over now lie.
    pub turned: Vec<usize>,
}

/// What the hands did in one [step](TracedStep).
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(tag = "kind", rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Motion {
    /// Some cards went from the top to the bottom.
    #[non_exhaustive]
    Cut {
        /// How many.
        cards: usize,
    },
    /// Packets were taken off the top, and each was put on the one before.
    #[non_exhaustive]
    Packets {
        /// Their sizes, from the top one.
        packets: Vec<usize>,
    },
    /// The deck was cut into packets, which were interleaved.
    #[non_exhaustive]
    Riffle {
        /// Their sizes, from the top one. Of more than two, these are the fewest that give the order.
        packets: Vec<usize>,
        /// For each position from the top, the packet that its card fell from.
        hands: Vec<usize>,
    },
    /// Anything else, which the permutation alone tells.
    Other,
}

pub(crate) fn trace<T, R: Rng + ?Sized>(
    routine: &Routine,
    cards: &mut [T],
    mut rng: &mut R,
) -> Result<Vec<TracedStep>, Error> {
    routine.check(cards.len())?;
    let size = routine.most_placed_steps().saturating_mul(cards.len().max(1) as u64);
    within("cards in a trace", size, MAX_TRACED_CARDS, "trace fewer steps at a time")?;
    let mut tracer = Tracer { cards: cards.len(), rng: &mut rng, steps: Vec::new() };
    tracer.follow(routine, 0..cards.len())?;
    for step in &tracer.steps {
        step.permutation.apply(cards)?;
    }
    Ok(tracer.steps)
}

struct Tracer<'a> {
    cards: usize,
    rng: &'a mut dyn Rng,
    steps: Vec<TracedStep>,
}

impl Tracer<'_> {
    fn follow(&mut self, routine: &Routine, positions: Range<usize>) -> Result<(), Error> {
        for step in routine.steps() {
            let Some(nested) = step.nested() else {
                self.take(step, positions.clone())?;
                continue;
            };
            for pile in nested.split().ranges(positions.len()) {
                self.follow(
                    nested.routine(),
                    positions.start + pile.start..positions.start + pile.end,
                )?;
            }
        }
        Ok(())
    }

    fn take(&mut self, step: &Step, positions: Range<usize>) -> Result<(), Error> {
        let mut cards: Vec<(usize, Facing)> =
            (0..self.cards).map(|card| (card, Facing::Down)).collect();
        let mut tape = Tape { rng: self.rng, words: Vec::new(), played: 0 };
        step.shuffle_facing(&mut cards[positions.clone()], &mut tape);
        tape.played = 0;
        let cut = step.drawn_cut(positions.len(), &mut tape);
        let part = cards[positions.clone()].iter().map(|(card, _)| card - positions.start);
        let motion = Motion::of(step, &Permutation::from_arrangement(Vec::from_iter(part))?, cut);
        let turned = (0..self.cards).filter(|&position| cards[position].1 == Facing::Up).collect();
        let permutation =
            Permutation::from_arrangement(Vec::from_iter(cards.iter().map(|card| card.0)))?;
        self.steps.push(TracedStep { step: step.clone(), positions, motion, permutation, turned });
        Ok(())
    }
}

impl Motion {
    fn of(step: &Step, moves: &Permutation, cut: Option<usize>) -> Self {
        let (to, cards) = (moves.destinations(), moves.len());
        let runs = |goes_on: fn(&usize, &usize) -> bool| {
            to.chunk_by(goes_on).map(<[usize]>::len).collect()
        };
        let packets: Vec<usize> = match (cut, step.action()) {
            (Some(cut), _) => vec![cut, cards - cut],
            (_, Action::Riffle(PacketRule::Equal(_))) => runs(|upper, lower| upper < lower),
            (_, action) if action.is_rotation() => {
                return Self::Cut {
                    cards: to.iter().position(|&position| position == 0).unwrap_or(0),
                };
            }
            (_, Action::Cuts(_)) => {
                return Self::Packets { packets: runs(|upper, lower| upper + 1 == *lower) };
            }
            _ => return Self::Other,
        };
        let mut hands = vec![0; cards];
        let of_cards =
            packets.iter().enumerate().flat_map(|(hand, &size)| std::iter::repeat_n(hand, size));
        of_cards.zip(to).for_each(|(hand, &position)| hands[position] = hand);
        Self::Riffle { packets, hands }
    }
}

/// The hands of a riffle of two packets are `L` for the top one and `R`, as the audit reads them.
impl fmt::Display for TracedStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |numbers: &[usize], from: usize| {
            Vec::from_iter(numbers.iter().map(|number| (number + from).to_string())).join(" ")
        };
        write!(f, "{}", self.step)?;
        if self.positions.len() < self.permutation.len() {
            write!(f, " of cards {}..{}", self.positions.start + 1, self.positions.end)?;
        }
        match &self.motion {
            Motion::Cut { cards: 1 } => f.write_str(": 1 card goes to the bottom"),
            Motion::Cut { cards } => {
                write!(f, ": {} go to the bottom", plural(*cards as u64, "card"))
            }
            Motion::Packets { packets } => write!(f, ": packets of {}", listed(packets, 0)),
            Motion::Riffle { packets, hands } if packets.len() == 2 => {
                let hands: String = hands.iter().map(|&hand| ['L', 'R'][hand]).collect();
                write!(f, ": cut at {}, falling as {hands}", packets[0])
            }
            Motion::Riffle { packets, hands } => {
                write!(f, ": packets of {}, falling as {}", listed(packets, 0), listed(hands, 1))
            }
            Motion::Other => Ok(()),
        }
    }
}

/// A generator that keeps its words, so that they can be played again.
struct Tape<'a> {
    rng: &'a mut dyn Rng,
    words: Vec<u64>,
    played: usize,
}

/// Riffles draw only whole words, so nothing else is kept.
impl TryRng for Tape<'_> {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        if self.played == self.words.len() {
            self.words.push(self.rng.next_u64());
        }
        self.played += 1;
        Ok(self.words[self.played - 1])
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.rng.try_next_u32()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.rng.try_fill_bytes(bytes)
    }
}
