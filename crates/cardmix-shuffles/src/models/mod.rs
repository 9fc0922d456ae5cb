//! A file for each way of shuffling, and the macros that write what several have in common.

mod biased_riffle;
mod box_shuffle;
mod cut;
mod faro;
mod fisher_yates;
mod fixed_cut_riffle;
mod fixed_orders;
mod gilbreath;
mod hand_riffle;
mod hindu;
mod human_riffle;
mod in_parts;
mod mash;
mod naive_swap;
mod neat_riffle;
mod overhand;
mod pile;
mod restack;
mod riffle;
mod sattolo;
mod shelf;
mod strip;
mod swap;
mod thorp;
mod top_in;
mod transposition;
mod turn;

pub use biased_riffle::BiasedRiffle;
pub use box_shuffle::{BoxLaw, BoxShuffle};
pub use cut::Cut;
pub use faro::Faro;
pub use fisher_yates::FisherYates;
pub use fixed_cut_riffle::FixedCutRiffle;
pub use fixed_orders::{DownUnder, Milk, Monge, Reverse};
pub use gilbreath::{FlipRiffle, Gilbreath};
pub use hand_riffle::{HandRiffle, HandRiffleBuilder, HandsLaw};
pub use hindu::Hindu;
pub use human_riffle::HumanRiffle;
pub use in_parts::{Part, Parts};
pub use mash::Mash;
pub use naive_swap::NaiveSwap;
pub use neat_riffle::NeatRiffle;
pub use overhand::Overhand;
pub use pile::Pile;
pub use restack::Restack;
pub use riffle::{Riffle, Unriffle, labellings};
pub use sattolo::Sattolo;
pub use shelf::{Shelf, shelf_labellings};
pub use strip::Strip;
pub use swap::Swap;
pub use thorp::Thorp;
pub use top_in::{RandomToTop, TopIn};
pub use transposition::Transposition;
pub use turn::Turn;

/// What every model's file uses.
mod parts {
    pub(super) use crate::description::{
        Action, Cost, Cuts, Describe, HandRule, PacketRule, Reversal, Swaps, describe,
    };
    pub(super) use crate::draw::{Bits, Scratch, below, biased_word};
    pub(super) use crate::mechanics::{Builder, Keeps, Matrix, Mechanics, Plan, Weight};
    pub(super) use crate::routine::{Arguments, Notation, Scan};
    pub(super) use crate::shuffle::{moved, own_routine};
    pub(super) use crate::{Chance, Error, Kernel, Shuffle};
    pub(super) use cardmix_core::counting::{binomial, fraction, power};
    pub(super) use cardmix_perm::Permutation;
    pub(super) use num_bigint::BigUint;
    pub(super) use num_rational::BigRational;
    pub(super) use rand::Rng;
    pub(super) use std::fmt;

    /// Declares a model that has no parameters, with its constructor and its notation.
    macro_rules! plain_model {
        ($(#[$docs:meta])* $model:ident, $name:literal) => {
            $(#[$docs])*
            #[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
            #[non_exhaustive]
            pub struct $model;

            impl $model {
                #[doc = concat!("The step `", $name, "`.")]
                pub const fn new() -> Self {
                    Self
                }
            }

            impl Notation for $model {
                const NAME: &str = $name;
                const FORMS: &[&str] = &[$name];

                fn read(_: &Arguments) -> Result<Self, Error> {
                    Ok(Self)
                }
            }

            impl fmt::Display for $model {
                fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str($name)
                }
            }
        };
    }
    pub(super) use plain_model;

    /// The mechanics of a model that uses no randomness, from its method `permutation(cards)`.
    macro_rules! fixed_mechanics {
        ($model:ident $(, $more:item)?) => {
            impl Mechanics for $model {
                $($more)?

                fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
                    Ok(fraction(
                        u32::from(*permutation == self.permutation(permutation.len())),
                        1u32,
                    ))
                }

                fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
                    Ok(Matrix::of(&self.permutation(cards)))
                }

                fn plan(&self, cards: usize) -> Plan {
                    Plan::certain(self.permutation(cards))
                }

                fn outcome_bits(&self, _: usize) -> f64 {
                    0.0
                }
            }
        };
    }
    pub(super) use fixed_mechanics;

    /// The sampler and the mechanics of a model that is another name for the one in its `$field`.
    macro_rules! same_law {
        ($model:ident, $field:ident) => {
            impl Shuffle for $model {
                own_routine!();

                fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
                    self.$field.shuffle(cards, rng);
                }

                fn shuffle_times<T, R: Rng + ?Sized>(
                    &self,
                    times: u64,
                    cards: &mut [T],
                    rng: &mut R,
                ) {
                    self.$field.shuffle_times(times, cards, rng);
                }
            }

            impl Mechanics for $model {
                fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
                    self.$field.chance_of(permutation)
                }

                fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
                    self.$field.matrix(cards)
                }

                fn plan(&self, cards: usize) -> Plan {
                    self.$field.plan(cards)
                }

                fn outcome_bits(&self, cards: usize) -> f64 {
                    self.$field.outcome_bits(cards)
                }

                fn moved_positions(&self, cards: usize) -> std::ops::Range<usize> {
                    self.$field.moved_positions(cards)
                }

                fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
                    self.$field.drawn_cut(cards, rng)
                }
            }
        };
    }
    pub(super) use same_law;

    /// pᵃ(1−p)ᵇ, as a numerator over the denominator of p to the power a + b.
    pub(super) fn sequence_weight(chance: Chance, hits: usize, misses: usize) -> BigUint {
        power(chance.numerator(), hits) * power(chance.complement().numerator(), misses)
    }
}
