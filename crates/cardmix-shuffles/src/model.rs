//! What can be known of a shuffle beyond sampling it: its law, its chances and where it takes one card.

use crate::error::{Error, within};
use crate::limits::{
    MAX_CHANCE_CARDS, MAX_FLOAT_MATRIX_CARDS, MAX_LAW_CARDS, MAX_MATRIX_CARDS, MAX_STEPS,
};
use crate::mechanics::{Matrix, Mechanics, Unreduced};
use crate::trace::{self, TracedStep};
use crate::{Routine, Shuffle};
use cardmix_perm::{Permutation, limits::MAX_NESTING};
use num_rational::BigRational;
use num_traits::One;
use rand::Rng;
use std::{collections::BTreeMap, fmt::Display};

/// A shuffle whose chances are known exactly: any step of this crate, any of them joined by
/// [`then`](Shuffle::then) and [`times`](Shuffle::times), or a [`Routine`]. It displays in the notation, and with the
/// feature `serde` it is stored as that text. Joined steps are read back as a `Routine`.
///
/// The trait is sealed. For a shuffle of your own, implement [`Shuffle`].
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, Riffle};
///
/// let riffle = Riffle::new();
/// assert_eq!(riffle.chance(&Permutation::identity(4)?)?.to_string(), "5/16");
/// assert_eq!(riffle.law(4)?.len(), 12);
/// assert_eq!(riffle.card_matrix(4)?.rows().next().unwrap()[0].to_string(), "9/16");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a shuffle with known chances",
    note = "a shuffle of your own has only its sampler; `Question::of_shuffle_with_law` takes its law"
)]
pub trait Model: Shuffle + Display + sealed::Sealed {
    /// Whether the step can be done with `cards` cards.
    ///
    /// # Errors
    /// If it cannot, such as a cut at 60 with 52 cards.
    fn check(&self, cards: usize) -> Result<(), Error>;

    /// The exact chance that one step makes `permutation`, by a formula: O(n) big operations, or
    /// O(n²) for a few permutations of some models.
    ///
    /// # Errors
    /// If the step does not fit, or beyond [`MAX_CHANCE_CARDS`] or
    /// [`MAX_CHANCE_BITS`](crate::limits::MAX_CHANCE_BITS). [`NaiveSwap`](crate::NaiveSwap) has no
    /// formula, and stops at [`MAX_LAW_CARDS`]. So does each pile of a [`Part`](crate::Part) or
    /// [`Parts`](crate::Parts), and so do several steps, unless they are only riffles or have no randomness.
    fn chance(&self, permutation: &Permutation) -> Result<BigRational, Error>;

    /// Every permutation that one step can make, with its exact chance. It costs n! chances.
    ///
    /// # Errors
    /// If the step does not fit, or `cards` is above [`MAX_LAW_CARDS`].
    fn law(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error>;

    /// The exact chance that one step takes a card from each position to each other. O(n³) at most.
    ///
    /// # Errors
    /// If the step does not fit, or beyond [`MAX_MATRIX_CARDS`] or
    /// [`MAX_MATRIX_WORK`](crate::limits::MAX_MATRIX_WORK).
    fn card_matrix(&self, cards: usize) -> Result<CardMatrix<BigRational>, Error>;

    /// [`card_matrix`](Self::card_matrix) in floats. Each row is within n·10⁻¹⁴ of the truth, summed.
    ///
    /// # Errors
    /// If the step does not fit, or beyond [`MAX_FLOAT_MATRIX_CARDS`] or
    /// [`MAX_MATRIX_WORK`](crate::limits::MAX_MATRIX_WORK).
    fn card_matrix_float(&self, cards: usize) -> Result<CardMatrix<f64>, Error>;

    /// Shuffles `cards`, and tells what the hands did at each step. It draws just what
    /// [`shuffle`](Shuffle::shuffle) draws, so a seed gives the same deck either way. O(n) for each step.
    ///
    /// # Errors
    /// If a step does not fit, or beyond [`MAX_TRACED_CARDS`](crate::limits::MAX_TRACED_CARDS). The cards
    /// are then left as they were.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    /// use cardmix_shuffles::{Cut, Model, Motion, Riffle, Shuffle};
    ///
    /// let mut cards = ['a', 'b', 'c', 'd', 'e', 'f'];
    /// let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    /// let steps = Riffle::new().then(Cut::At(2)).trace(&mut cards, &mut rng)?;
    /// assert!(matches!(&steps[0].motion, Motion::Riffle { hands, .. } if hands.len() == 6));
    /// assert_eq!(steps[1].to_string(), "cut(at=2): 2 cards go to the bottom");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    fn trace<T, R: Rng + ?Sized>(
        &self,
        cards: &mut [T],
        rng: &mut R,
    ) -> Result<Vec<TracedStep>, Error> {
        trace::trace(&routine_of(self)?, cards, rng)
    }
}

/// Our own models have a routine unless they are too long for one.
pub(crate) fn routine_of(model: &(impl Shuffle + ?Sized)) -> Result<Routine, Error> {
    model.to_routine().ok_or_else(|| {
        Error::invalid(format!(
            "these steps make no routine, which has at most {MAX_STEPS} of them, nested at most {MAX_NESTING} deep"
        ))
    })
}

/// Not `Mechanics` itself, whose unchecked methods a bound on [`Model`] would then let users call.
pub(crate) mod sealed {
    pub trait Sealed {}
}

/// Implements [`Model`] from the type's `Mechanics`. A blanket implementation would do the same,
/// but the compiler would then name that hidden trait to anyone who asks a shuffle of their own for its `law`.
macro_rules! implement_model {
    ($model:ty) => {
        const _: () = {
            use $crate::model::{self, CardMatrix};

            impl model::sealed::Sealed for $model {}

            impl model::Model for $model {
                fn check(&self, cards: usize) -> Result<(), Error> {
                    model::check(self, cards)
                }

                fn chance(&self, permutation: &Permutation) -> Result<BigRational, Error> {
                    model::chance(self, permutation)
                }

                fn law(&self, cards: usize) -> Result<BTreeMap<Permutation, BigRational>, Error> {
                    model::law(self, cards)
                }

                fn card_matrix(&self, cards: usize) -> Result<CardMatrix<BigRational>, Error> {
                    model::card_matrix(self, cards)
                }

                fn card_matrix_float(&self, cards: usize) -> Result<CardMatrix<f64>, Error> {
                    model::card_matrix_float(self, cards)
                }
            }
        };
    };
}
pub(crate) use implement_model;

pub(crate) fn check(model: &(impl Mechanics + Display), cards: usize) -> Result<(), Error> {
    match model.least_cards(cards) {
        needed if needed > cards => {
            Err(Error::DoesNotFit { step: model.to_string(), needed, cards })
        }
        _ => model.check_within(cards),
    }
}

pub(crate) fn chance(
    model: &(impl Mechanics + Display),
    permutation: &Permutation,
) -> Result<BigRational, Error> {
    within(
        "cards for an exact chance",
        permutation.len() as u64,
        MAX_CHANCE_CARDS as u64,
        "use simulation",
    )?;
    check(model, permutation.len())?;
    if permutation.len() < 2 {
        return Ok(BigRational::from_integer(1.into()));
    }
    model.chance_of(permutation)
}

pub(crate) fn law(
    model: &(impl Mechanics + Display),
    cards: usize,
) -> Result<BTreeMap<Permutation, BigRational>, Error> {
    check_law_size(cards)?;
    check(model, cards)?;
    if cards < 2 {
        return Ok([(Permutation::identity(cards)?, BigRational::one())].into());
    }
    model.law_of(cards)
}

pub(crate) fn card_matrix(
    model: &(impl Mechanics + Display),
    cards: usize,
) -> Result<CardMatrix<BigRational>, Error> {
    check_matrix_size(cards)?;
    check(model, cards)?;
    Ok(if cards < 2 { Matrix::<Unreduced>::identity(cards) } else { model.matrix(cards)? }.into())
}

pub(crate) fn card_matrix_float(
    model: &(impl Mechanics + Display),
    cards: usize,
) -> Result<CardMatrix<f64>, Error> {
    check_float_matrix_size(cards)?;
    check(model, cards)?;
    Ok(if cards < 2 { Matrix::identity(cards) } else { model.matrix(cards)? }.into())
}

pub(crate) fn check_law_size(cards: usize) -> Result<(), Error> {
    within(
        "cards to list every outcome",
        cards as u64,
        MAX_LAW_CARDS as u64,
        "use the one-card matrix",
    )
}

pub(crate) fn check_matrix_size(cards: usize) -> Result<(), Error> {
    within("cards for an exact one-card matrix", cards, MAX_MATRIX_CARDS, "use floats")
}

pub(crate) fn check_float_matrix_size(cards: usize) -> Result<(), Error> {
    within(
        "cards for a one-card matrix",
        cards as u64,
        MAX_FLOAT_MATRIX_CARDS as u64,
        "use simulation",
    )
}

/// The chance that a card goes from each position to each other: see [`Model::card_matrix`].
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct CardMatrix<T> {
    cards: usize,
    entries: Vec<T>,
}

impl<T> CardMatrix<T> {
    /// The number of cards.
    pub fn cards(&self) -> usize {
        self.cards
    }

    /// The chance that the card at `from` ends at `to`, if both are in the deck.
    pub fn get(&self, from: usize, to: usize) -> Option<&T> {
        self.rows().nth(from)?.get(to)
    }

    /// For each card from the top, the law of where it ends.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.entries.chunks(self.cards.max(1))
    }
}

impl CardMatrix<f64> {
    /// The matrix of this step and then `next`, in O(n³). Their errors add.
    ///
    /// # Errors
    /// If the two differ in size.
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        if self.cards != next.cards {
            return Err(Error::invalid(format!(
                "a matrix of {} cards cannot follow one of {}",
                next.cards, self.cards
            )));
        }
        let [first, second] = [self, next]
            .map(|matrix| Matrix { size: matrix.cards, entries: matrix.entries.clone() });
        Ok(first.then(&second).into())
    }
}

impl From<Matrix<Unreduced>> for CardMatrix<BigRational> {
    fn from(matrix: Matrix<Unreduced>) -> Self {
        let cards = matrix.entries.len().isqrt();
        Self { cards, entries: matrix.entries.into_iter().map(Unreduced::reduced).collect() }
    }
}

impl From<Matrix<f64>> for CardMatrix<f64> {
    fn from(matrix: Matrix<f64>) -> Self {
        Self { cards: matrix.size, entries: matrix.entries }
    }
}
