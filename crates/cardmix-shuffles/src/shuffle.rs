//! The trait that every way of shuffling has, and the two ways to join shuffles.

use crate::{Error, Routine};
use cardmix_perm::{Facing, Permutation, SignedPermutation};
use rand::{Rng, distr::Distribution};
use std::{rc::Rc, sync::Arc};

/// A way of shuffling a slice. Position 0 is the top of the deck.
///
/// Shuffling takes any slice and cannot fail. A step that does not fit, such as a cut below the
/// last card, goes as far as the deck allows; [`Model::check`](crate::Model::check) tells.
///
/// A reference, an `Rc` or an `Arc` of a shuffle is a shuffle too, and so is a `Box` of any that
/// this crate defines. The methods are generic, so there is no `dyn Shuffle`: to choose at run
/// time, hold a [`Routine`](crate::Routine).
///
/// # Examples
/// Only [`shuffle`](Self::shuffle) need be written for a shuffle of your own.
/// ```
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use rand::{Rng, SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// struct TurnOver;
///
/// impl Shuffle for TurnOver {
///     fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], _: &mut R) {
///         cards.reverse();
///     }
/// }
///
/// let mut cards = ["ace", "king", "queen", "jack"];
/// Riffle::new().then(TurnOver).times(3).shuffle(&mut cards, &mut Xoshiro256PlusPlus::seed_from_u64(1));
/// ```
///
/// # With `rand` 0.8 or 0.9
/// The generator must be one of `rand` 0.10. With an older one the compiler says that `Rng` is not
/// implemented, or asks for `DerefMut`, because each version has a trait of its own. Seed a newer
/// generator from yours, and keep both:
/// ```
/// # use cardmix_shuffles::{Riffle, Shuffle};
/// # use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
/// # use xoshiro_for_rand_08::rand_core::{RngCore as _, SeedableRng as _};
/// # let mut older = xoshiro_for_rand_08::Xoshiro256PlusPlus::seed_from_u64(1);
/// # let mut cards: Vec<u8> = (0..52).collect();
/// let mut seed = [0; 32];
/// older.fill_bytes(&mut seed);
/// let mut rng = Xoshiro256PlusPlus::from_seed(seed);
/// Riffle::new().shuffle(&mut cards, &mut rng);
/// ```
/// If every draw must come from your generator, wrap it. Here `rand` is the one that `cardmix`
/// re-exports, and `RngCore` is from your own.
/// ```
/// # use cardmix_shuffles::{Riffle, Shuffle};
/// # use xoshiro_for_rand_09::rand_core::{RngCore, SeedableRng as _};
/// use std::convert::Infallible;
///
/// struct Older<R>(R);
///
/// impl<R: RngCore> rand::TryRng for Older<R> {
///     type Error = Infallible;
///
///     fn try_next_u32(&mut self) -> Result<u32, Infallible> {
///         Ok(self.0.next_u32())
///     }
///
///     fn try_next_u64(&mut self) -> Result<u64, Infallible> {
///         Ok(self.0.next_u64())
///     }
///
///     fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
///         self.0.fill_bytes(bytes);
///         Ok(())
///     }
/// }
///
/// # let mut older = xoshiro_for_rand_09::Xoshiro256PlusPlus::from_seed([7; 32]);
/// let mut cards: Vec<u8> = (0..52).collect();
/// Riffle::new().times(7).shuffle(&mut cards, &mut Older(&mut older));
/// # let mut newer = <rand::rngs::Xoshiro256PlusPlus as rand::SeedableRng>::from_seed([7; 32]);
/// # let mut same: Vec<u8> = (0..52).collect();
/// # Riffle::new().times(7).shuffle(&mut same, &mut newer);
/// # assert_eq!(cards, same);
/// ```
pub trait Shuffle {
    /// Shuffles `cards` once.
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R);

    /// The same as `times` calls of [`shuffle`](Self::shuffle). A model may do it faster.
    #[inline]
    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        for _ in 0..times {
            self.shuffle(cards, rng);
        }
    }

    /// Shuffles as [`shuffle`](Self::shuffle) does, and tracks the cards that are turned over.
    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        self.shuffle(cards, rng);
    }

    /// The routine that has the same law, if there is one. Every shuffle of this crate has one, and a
    /// question about it then gets all the formulas. A shuffle of your own may name one too, on trust.
    fn to_routine(&self) -> Option<Routine> {
        None
    }

    /// First this shuffle, then `next`.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Cut, Model, Riffle, Shuffle};
    ///
    /// let both = Riffle::new().then(Cut::new());
    /// assert_eq!((both.to_string(), both.law(4)?.len()), ("riffle cut".to_owned(), 20));
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    fn then<S: Shuffle>(self, next: S) -> Then<Self, S>
    where
        Self: Sized,
    {
        Then { first: self, second: next }
    }

    /// This shuffle done `times` times.
    ///
    /// Where a [`Routine`] is wanted, write `.try_into()?` and not `.into()`, since a routine has a
    /// [limit](crate::limits::MAX_STEPS) on its steps. `Question::of_shuffle` takes it as it is.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Riffle, Routine, Shuffle};
    ///
    /// let seven: Routine = Riffle::new().times(7).try_into()?;
    /// assert_eq!(seven.to_string(), "riffle^7");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    fn times(self, times: u64) -> Times<Self>
    where
        Self: Sized,
    {
        Times { shuffle: self, times }
    }

    /// The permutation that this shuffle makes of `cards` cards, as a `rand` distribution.
    ///
    /// # Errors
    /// If `cards` is above [`MAX_CARDS`](cardmix_perm::limits::MAX_CARDS).
    fn permutations(self, cards: usize) -> Result<RandomPermutation<Self>, Error>
    where
        Self: Sized,
    {
        Ok(RandomPermutation { shuffle: self, start: Permutation::identity(cards)? })
    }
}

/// Implements [`Shuffle`] for a pointer to one.
macro_rules! shuffle_behind {
    ([$($parameters:tt)*] $pointer:ty) => {
        impl<$($parameters)*> Shuffle for $pointer {
            #[inline]
            fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
                (**self).shuffle(cards, rng);
            }

            #[inline]
            fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
                (**self).shuffle_times(times, cards, rng);
            }

            fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
                (**self).shuffle_facing(cards, rng);
            }

            fn to_routine(&self) -> Option<Routine> {
                (**self).to_routine()
            }
        }
    };
}

shuffle_behind!([S: Shuffle + ?Sized] &S);
shuffle_behind!([S: Shuffle + ?Sized] Rc<S>);
shuffle_behind!([S: Shuffle + ?Sized] Arc<S>);
// Not every `Box<S>`: users may implement the trait for a box of their own type, and that would clash.
shuffle_behind!([A: Shuffle, B: Shuffle] Box<Then<A, B>>);
shuffle_behind!([S: Shuffle] Box<Times<S>>);

/// Lets a box of a step or a routine stand wherever its content does.
macro_rules! boxed_shuffle {
    ($content:ty) => {
        $crate::shuffle::shuffle_behind!([] Box<$content>);

        impl From<Box<$content>> for Routine {
            fn from(boxed: Box<$content>) -> Self {
                (*boxed).into()
            }
        }
    };
}

/// Writes [`Shuffle::to_routine`] for a step or a routine.
macro_rules! own_routine {
    () => {
        fn to_routine(&self) -> Option<$crate::Routine> {
            Some(self.to_owned().into())
        }
    };
}
pub(crate) use {boxed_shuffle, own_routine, shuffle_behind};

/// One shuffle after another: see [`Shuffle::then`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Then<A, B> {
    pub(crate) first: A,
    pub(crate) second: B,
}

impl<A: Shuffle, B: Shuffle> Shuffle for Then<A, B> {
    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.first.shuffle(cards, rng);
        self.second.shuffle(cards, rng);
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        self.first.shuffle_facing(cards, rng);
        self.second.shuffle_facing(cards, rng);
    }

    fn to_routine(&self) -> Option<Routine> {
        Routine::sequence([self.first.to_routine()?, self.second.to_routine()?]).ok()
    }
}

/// A shuffle repeated: see [`Shuffle::times`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[must_use]
pub struct Times<S> {
    pub(crate) shuffle: S,
    pub(crate) times: u64,
}

impl<S: Shuffle> Shuffle for Times<S> {
    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle.shuffle_times(self.times, cards, rng);
    }

    fn shuffle_facing<T, R: Rng + ?Sized>(&self, cards: &mut [(T, Facing)], rng: &mut R) {
        for _ in 0..self.times {
            self.shuffle.shuffle_facing(cards, rng);
        }
    }

    fn to_routine(&self) -> Option<Routine> {
        self.shuffle.to_routine()?.repeated(self.times).ok()
    }
}

/// A `rand` distribution over permutations: see [`Shuffle::permutations`].
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let twice = Riffle::new().times(2).permutations(52)?;
/// assert!(Xoshiro256PlusPlus::seed_from_u64(1).sample(&twice).rising_sequences() <= 4);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RandomPermutation<S> {
    shuffle: S,
    start: Permutation,
}

impl<S: Shuffle> RandomPermutation<S> {
    /// Draws a permutation together with the cards that it turns over.
    pub fn sample_signed<R: Rng + ?Sized>(&self, rng: &mut R) -> SignedPermutation {
        let mut cards: Vec<_> = (0..self.start.len()).map(|card| (card, Facing::Down)).collect();
        self.shuffle.shuffle_facing(&mut cards, rng);
        let (arrangement, facings): (Vec<_>, Vec<_>) = cards.into_iter().unzip();
        let undo = SignedPermutation::new(arranged(arrangement).inverse(), facings);
        undo.expect("there is a facing for each card").inverse()
    }
}

impl<S: Shuffle> Distribution<Permutation> for RandomPermutation<S> {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Permutation {
        let mut cards = self.start.destinations().to_vec();
        self.shuffle.shuffle(&mut cards, rng);
        arranged(cards)
    }
}

/// The permutation that `moves` makes of `cards` cards.
pub(crate) fn moved(cards: usize, moves: impl FnOnce(&mut [usize])) -> Permutation {
    let mut arrangement: Vec<usize> = (0..cards).collect();
    moves(&mut arrangement);
    arranged(arrangement)
}

fn arranged(arrangement: Vec<usize>) -> Permutation {
    Permutation::from_arrangement(arrangement).expect("moving the cards of a slice keeps each one")
}
