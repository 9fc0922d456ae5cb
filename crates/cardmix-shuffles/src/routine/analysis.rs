//! What a routine does as a whole, found from the steps in its text without writing out the repeats.

use super::{Item, Routine, Step};
use crate::description::{Action, Describe};
use crate::mechanics::{Matrix, Mechanics, Unreduced, Weight};
use crate::model::{check_float_matrix_size, check_matrix_size};
use crate::{CardMatrix, Error, Model, Shuffle};
use cardmix_perm::Permutation;
use num_rational::BigRational;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

impl Routine {
    /// Whether every step can be done with `cards` cards.
    ///
    /// # Errors
    /// For the first step that cannot, such as a cut at 60 with 52 cards.
    pub fn check(&self, cards: usize) -> Result<(), Error> {
        self.written().try_for_each(|(step, _)| step.check(cards))
    }

    /// Whether any step turns cards over, in the whole deck or in a part of it.
    pub fn turns_cards(&self) -> bool {
        self.written().any(|(step, _)| step.action().turns_cards())
            || self.nested_steps().any(|nested| nested.routine().turns_cards())
    }

    /// Whether chance has a say in which cards some step turns.
    pub(super) fn turns_at_random(&self) -> bool {
        let is_random = |action: Action| action.turns_cards() && action != Action::Turn;
        self.written().any(|(step, _)| is_random(step.action()))
            || self.nested_steps().any(|nested| nested.routine().turns_at_random())
    }

    /// Whether some step on the whole deck leaves every order equally likely, as one pass then does.
    ///
    /// # Examples
    /// ```
    /// assert!("fisher-yates cut".parse::<cardmix_shuffles::Routine>()?.is_uniform());
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    pub fn is_uniform(&self) -> bool {
        self.written().any(|(step, _)| step.action() == Action::Uniform)
    }

    /// At least log₂ of the number of outcomes of one pass: the randomness that it can add.
    ///
    /// # Errors
    /// If a step does not fit.
    pub fn outcome_bits(&self, cards: usize) -> Result<f64, Error> {
        self.check(cards)?;
        Ok(self.fitted_bits(cards))
    }

    /// [`outcome_bits`](Self::outcome_bits), for a deck that is known to fit.
    pub(super) fn fitted_bits(&self, cards: usize) -> f64 {
        if cards < 2 {
            return if self.turns_at_random() { cards as f64 } else { 0.0 };
        }
        self.written().map(|(step, count)| step.outcome_bits(cards) * count as f64).sum()
    }

    /// Whether the outcomes on a deck that fits are all even, or all odd.
    pub(super) fn keeps_parity(&self, cards: usize) -> bool {
        let keeps = |step: &Step| step.keeps(cards).parity || step.outcome_bits(cards) == 0.0;
        cards < 2 || self.written().all(|(step, _)| keeps(step))
    }

    /// What the routine does, if it uses no randomness. O(n) for each step in the text.
    ///
    /// # Errors
    /// If a step does not fit, or there are more than
    /// [`MAX_CARDS`](cardmix_perm::limits::MAX_CARDS) cards to move.
    ///
    /// # Examples
    /// ```
    /// let faro: cardmix_shuffles::Routine = "faro(out)".parse()?;
    /// assert_eq!(faro.fixed_permutation(52)?.unwrap().order(), 8u32.into());
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    pub fn fixed_permutation(&self, cards: usize) -> Result<Option<Permutation>, Error> {
        if self.outcome_bits(cards)? > 0.0 {
            return Ok(None);
        }
        self.only_outcome(cards).map(Some)
    }

    fn only_outcome(&self, cards: usize) -> Result<Permutation, Error> {
        let mut total = Permutation::identity(cards)?;
        for (item, count) in &self.items {
            let once = match item {
                Item::Step(step) => step.only_outcome(cards)?,
                Item::Group(group) => group.only_outcome(cards)?,
            };
            total = total.then(&once.times(*count))?;
        }
        Ok(total)
    }

    /// Where one pass takes each card, as [`Model::card_matrix`]. O(n³) operations on fractions for
    /// each step in the text.
    ///
    /// # Errors
    /// As for [`Model::card_matrix`].
    ///
    /// # Examples
    /// ```
    /// let halves: cardmix_shuffles::Routine = "parts(2: fisher-yates) reverse".parse()?;
    /// assert_eq!(halves.card_matrix(4)?.get(0, 3).unwrap().to_string(), "1/2");
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    pub fn card_matrix(&self, cards: usize) -> Result<CardMatrix<BigRational>, Error> {
        check_matrix_size(cards)?;
        self.check(cards)?;
        Ok(self.matrix::<Unreduced>(cards)?.into())
    }

    /// Where one pass takes each card, as [`Model::card_matrix_float`]; each step adds its error.
    /// O(n³) for each step in the text.
    ///
    /// # Errors
    /// As for [`Model::card_matrix_float`].
    pub fn card_matrix_float(&self, cards: usize) -> Result<CardMatrix<f64>, Error> {
        check_float_matrix_size(cards)?;
        self.check(cards)?;
        f64::afford(self.matrix_work(cards), 0.0)?;
        Ok(self.matrix(cards)?.into())
    }

    /// The multiplications that [`matrix`](Self::matrix) takes.
    pub(super) fn matrix_work(&self, cards: usize) -> f64 {
        let products: f64 =
            self.written().map(|(_, count)| 1.0 + Matrix::<f64>::products(count)).sum();
        let inner: f64 = self.nested_steps().map(|nested| nested.matrix_work(cards)).sum();
        products * (cards as f64).powi(3) + inner
    }

    pub(super) fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut total = Matrix::<W>::identity(cards);
        if cards < 2 {
            return Ok(total);
        }
        let work = self.matrix_work(cards);
        for (item, count) in &self.items {
            let once = match item {
                Item::Step(step) => step.matrix::<W>(cards)?,
                Item::Group(group) => group.matrix(cards)?,
            };
            // Fractions grow with every step, so only now is their cost known.
            let bits = total.bits() + once.bits() * *count as f64;
            W::afford(work, bits)?;
            total = total.then(&once.times(*count));
        }
        Ok(total)
    }
}

impl Step {
    /// What a step without randomness does to a deck that it fits.
    pub(super) fn only_outcome(&self, cards: usize) -> Result<Permutation, Error> {
        let Some(nested) = self.nested() else {
            // The generator makes no difference.
            return Ok(Xoshiro256PlusPlus::seed_from_u64(0).sample(self.permutations(cards)?));
        };
        let mut destinations = Permutation::identity(cards)?.destinations().to_vec();
        for piles in nested.split().by_size(cards) {
            let inner = nested.routine().only_outcome(piles.size)?;
            for start in piles.starts() {
                for (card, to) in inner.destinations().iter().enumerate() {
                    destinations[start + card] = start + to;
                }
            }
        }
        Ok(Permutation::from_destinations(destinations)?)
    }
}

/// How a routine turns cards.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Turning {
    /// Not at all.
    None,
    /// Only the whole deck at once.
    WholeDeck,
    /// Only fixed stretches of the deck.
    FixedParts,
    /// As chance has it.
    Random,
}

impl Turning {
    /// That of `routine`.
    pub fn of(routine: &Routine) -> Self {
        match routine.turns_cards() {
            false => Self::None,
            true if routine.turns_at_random() => Self::Random,
            true if routine.nested_steps().any(|nested| nested.routine().turns_cards()) => {
                Self::FixedParts
            }
            true => Self::WholeDeck,
        }
    }
}
