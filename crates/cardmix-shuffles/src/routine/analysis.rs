use super::{Part, Routine, Step};
use crate::mechanics::{Matrix, Mechanics, Weight};
use crate::model::check_float_matrix_size;
use crate::{CardMatrix, Error, Model, Shuffle};
use cardmix_perm::Permutation;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

impl Routine {
    /// Whether every step can be done with `cards` cards.
    ///
    /// # Errors
    /// For the first step that cannot, such as a cut at 60 with 52 cards.
    pub fn check(&self, cards: usize) -> Result<(), Error> {
        self.written().try_for_each(|(step, _)| step.check(cards))
    }

    /// Whether any step turns cards over.
    pub fn turns_cards(&self) -> bool {
        self.written().any(|(step, _)| matches!(step, Step::FlipRiffle(_)))
    }

    /// At least log₂ of the number of outcomes of one pass: the randomness that it can add.
    ///
    /// # Errors
    /// If a step does not fit.
    pub fn outcome_bits(&self, cards: usize) -> Result<f64, Error> {
        self.check(cards)?;
        if cards < 2 {
            return Ok(if self.turns_cards() { cards as f64 } else { 0.0 });
        }
        Ok(self.written().map(|(step, count)| step.outcome_bits(cards) * count as f64).sum())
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
        let mut total = Permutation::identity(cards)?;
        for (part, count) in &self.parts {
            let once = match part {
                // The generator makes no difference.
                Part::Step(step) => {
                    Some(Xoshiro256PlusPlus::seed_from_u64(0).sample(step.permutations(cards)?))
                }
                Part::Group(group) => group.fixed_permutation(cards)?,
            };
            total = once.map_or(Ok(total.clone()), |once| total.then(&once.times(*count)))?;
        }
        Ok(Some(total))
    }

    /// Where one pass takes each card, as [`Model::card_matrix_float`]; each step adds its error.
    /// O(n³) for each step in the text.
    ///
    /// # Errors
    /// As for [`Model::card_matrix_float`].
    pub fn card_matrix_float(&self, cards: usize) -> Result<CardMatrix<f64>, Error> {
        check_float_matrix_size(cards)?;
        self.check(cards)?;
        let products: f64 =
            self.written().map(|(_, count)| 1.0 + Matrix::<f64>::products(count)).sum();
        f64::afford(products * (cards as f64).powi(3), 0.0)?;
        Ok(if cards < 2 { Matrix::identity(cards) } else { self.matrix(cards)? }.into())
    }

    fn matrix(&self, cards: usize) -> Result<Matrix<f64>, Error> {
        self.parts.iter().try_fold(Matrix::identity(cards), |total, (part, count)| {
            let once = match part {
                Part::Step(step) => step.matrix(cards)?,
                Part::Group(group) => group.matrix(cards)?,
            };
            Ok(total.then(&once.times(*count)))
        })
    }
}
