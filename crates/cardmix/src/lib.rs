//! The mathematics of card shuffling: how well a way of shuffling mixes your deck for your game, and
//! fast, reproducible, human-like shuffles.
//!
//! ```
//! use cardmix::prelude::*;
//!
//! let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
//! let mut cards: Vec<u8> = (0..52).collect();
//! Riffle::new().times(7).shuffle(&mut cards, &mut rng);
//!
//! let answer = Question::new(View::distinct(52), "riffle".parse()?).answer()?;
//! assert_eq!(answer.enough, Some(7));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Shuffle a slice as hands do | [`shuffles`]: a model such as [`Riffle`](shuffles::Riffle), or a [`Routine`](shuffles::Routine) |
//! | Learn how many shuffles are enough | [`mixing::Question`] |
//! | Get exact distances, bounds and walks on groups | [`distance`] |
//! | Work with repeated cards, or find a better deal | [`repeated`] |
//! | Simulate, play a game, or audit real shuffles | [`sim`] |
//! | Handle permutations and decks | [`perm`] |
//!
//! # Conventions
//!
//! - Decks are indexed from the top: from 0 in code, and from 1 in text.
//! - A [`Permutation`](perm::Permutation) π gives each card's destination. Listing the deck after the
//!   move gives π⁻¹, the *arrangement*. In `a.then(b)`, `a` acts first.
//! - `times` counts shuffles. [`Packets`](shuffles::Packets) is the `a` of an a-shuffle: k riffles are 2ᵏ.
//! - A plain name gives an exact fraction, and its `_float` twin a [`Float`](distance::Float) with
//!   its error (a [`CardMatrix`](shuffles::CardMatrix) has plain floats, and one documented error). The
//!   others are [`Estimate`](sim::Estimate), [`Bounds`](distance::Bounds) and
//!   [`Asymptotic`](distance::Asymptotic).
//! - Each module is also a crate, whose name the examples use: for `cardmix_sim::Trials`, write
//!   `cardmix::sim::Trials`.
//! - Each module has one `Error`, and its `limits`. Work beyond them is refused before it starts.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `parallel` | Simulation on rayon's threads, with the same results |
//! | `proptest` | Strategies for permutations, decks and routines, in `strategy` |
//! | `serde` | Stored forms, which are checked when they are read |

pub use {num_bigint, num_rational, num_traits, rand};

/// What most programs need.
pub mod prelude {
    pub use crate::distance::{ClosedForm, DistanceCurve, Metric, RiffleLaw, Walk};
    pub use crate::mixing::Question;
    pub use crate::perm::{Deal, Deck, Permutation};
    pub use crate::shuffles::{
        Cut, FisherYates, Model, Overhand, Packets, Riffle, Routine, Shuffle, Strip,
    };
    pub use crate::sim::{Simulation, Trials, View};
    pub use num_traits::ToPrimitive as _;
    pub use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
}

/// Permutations, Eulerian numbers, and decks with repeated cards.
pub mod perm {
    pub use cardmix_perm::{
        Deal, Deck, Error, Facing, Permutation, Permutations, Reorderings, SignedPermutation,
        eulerian, eulerian_row, limits,
    };
}

/// Models of the ways people shuffle, and routines made of them.
pub mod shuffles {
    pub use cardmix_shuffles::{
        BiasedRiffle, CardMatrix, Chance, Cut, Error, Faro, FisherYates, FixedCutRiffle,
        FlipRiffle, Gilbreath, Kernel, Model, NaiveSwap, NeatRiffle, Overhand, Packets, Pile,
        RandomPermutation, RandomToTop, Riffle, RiffleDescription, Routine, Shelf, Shuffle, Step,
        Strip, Swap, Then, Thorp, Times, TopIn, Transposition, Unriffle, limits,
    };
}

/// Distances from uniform for distinct cards: closed forms, exact walks, stopping times and bounds.
pub mod distance {
    pub use cardmix_distance::{
        AlgebraElement, Asymptotic, Bounds, ClosedForm, Cube, Cyclic, DistanceCurve, DoublingWalk,
        Eigenvalue, Error, Float, FloatLaw, Group, Law, Metric, Obstacle, OneCardBound, Progress,
        RiffleAlgebra, RiffleLaw, SignedSymmetric, StoppingRule, StoppingTime, Symmetric,
        Variation, Walk, asymptotic, bounds, limits, riffle_then_cut_chance,
    };
}

/// Riffles of decks with repeated cards, and better ways to deal.
pub mod repeated {
    pub use cardmix_repeated::{
        DealAdvice, DescentPolynomial, Enumeration, Equivalence, Error, Extremes, FirstOrder,
        HandLaw, Likelihood, RatedDeal, Table, chance_from_distinct_top, digraph_balance,
        first_order_coefficient, first_order_error, limits, pair_balance, refined_eulerian,
    };
}

/// Simulation with honest error bars, card games, and tests of recorded shuffles.
pub mod sim {
    pub use cardmix_sim::{
        Audit, AuditReport, Error, Estimate, FairnessTest, Game, Histogram, Mean, Proportion,
        RiffleCount, RiffleFit, Simulation, SuitPattern, Trials, View, Witness,
        estimate_by_counting, estimate_chance, estimate_kappa, estimate_variation, limits,
        premo_suspects, sample_stopping_times, statistics, suit_patterns,
    };
}

/// Any question about a deck, a deal and a routine, answered by the best method known.
pub mod mixing {
    pub use cardmix_mixing::{
        Answer, Error, Question, Row, Transition, Value, limits, transition_chance,
    };
}

/// Strategies for your own property tests.
#[cfg(feature = "proptest")]
pub mod strategy {
    pub use cardmix_perm::strategy::{deck, permutation, signed_permutation};
    pub use cardmix_shuffles::strategy::{chance, packets, routine, step};
}
