//! Follows one card through a routine. The deck is no nearer to fair than its worst card.

use crate::card_chain::{MatrixSquares, STEP_ERROR};
use crate::tally::{Class, FloatTally};
use crate::value::ordered_bounds;
use crate::{Bounds, Error, Metric};
use cardmix_core::counting::counts_of;
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::{CardMatrix, Routine};

/// A lower bound for any routine, from where one card goes.
///
/// Following a single card takes only an n × n matrix, and the whole deck is no nearer to uniform
/// than that card is. The bound takes the worst card and the worst position.
///
/// # Examples
/// ```
/// use cardmix_distance::{Metric, OneCardBound};
///
/// let mut overhand = OneCardBound::new(52, &"overhand".parse()?)?;
/// assert!(overhand.bounds(100, Metric::TotalVariation)?.low() > 0.309);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OneCardBound {
    squares: MatrixSquares,
    latest: Option<(u64, CardMatrix<f64>)>,
    steps: u64,
    kinds: Vec<usize>,
    hands: Vec<usize>,
}

impl OneCardBound {
    /// The bound for `cards` distinct cards, all of whose positions matter.
    ///
    /// # Errors
    /// As for [`Routine::card_matrix_float`].
    pub fn new(cards: usize, routine: &Routine) -> Result<Self, Error> {
        let mut squares = MatrixSquares::new(cards, routine);
        squares.first(1)?;
        Ok(Self {
            squares,
            latest: None,
            steps: routine.step_count(),
            kinds: (0..cards).collect(),
            hands: (0..cards).collect(),
        })
    }

    /// The bound where the alike cards of `deck` are not told apart.
    ///
    /// # Errors
    /// If `deck` is of another size.
    pub fn with_deck(self, deck: &Deck) -> Result<Self, Error> {
        Ok(Self { kinds: self.same_size(deck)?, ..self })
    }

    /// The bound where only the hands of `deal` matter.
    ///
    /// # Errors
    /// If `deal` is of another size.
    pub fn with_deal(self, deal: &Deal) -> Result<Self, Error> {
        Ok(Self { hands: self.same_size(deal.pattern())?, ..self })
    }

    fn same_size(&self, deck: &Deck) -> Result<Vec<usize>, Error> {
        if deck.len() != self.kinds.len() {
            return Err(Error::invalid(format!(
                "expected {} cards, but found {}",
                self.kinds.len(),
                deck.len()
            )));
        }
        Ok(deck.kinds().to_vec())
    }

    /// The lower bound after `times` repeats, with its rounding taken off. O(n³ log times).
    ///
    /// # Errors
    /// If that takes more than [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn bounds(&mut self, times: u64, metric: Metric) -> Result<Bounds, Error> {
        let cards = self.kinds.len();
        let error = STEP_ERROR * cards as f64 * self.steps as f64 * times as f64;
        if cards < 2 || error > 0.1 {
            return Ok(ordered_bounds(0.0, metric.ceiling()));
        }
        self.advance(times)?;
        let (kinds, hands) = (sizes(&self.kinds), sizes(&self.hands));
        // The mean number of cards of each kind in each hand.
        let mut held = vec![vec![0.0; hands.len()]; kinds.len()];
        for (from, &kind) in self.kinds.iter().enumerate() {
            match self.latest.as_ref().and_then(|(_, matrix)| matrix.rows().nth(from)) {
                Some(row) => row
                    .iter()
                    .zip(&self.hands)
                    .for_each(|(chance, &hand)| held[kind][hand] += chance),
                None => held[kind][self.hands[from]] += 1.0,
            }
        }
        // A uniform card of one kind shows its hand; a uniform card of one hand shows its kind.
        let by_kind = (0..kinds.len())
            .map(|kind| low(metric, &hands, error, |hand| held[kind][hand] / kinds[kind]));
        let by_hand = (0..hands.len()).map(|hand| {
            low(metric, &kinds, error * cards as f64, |kind| held[kind][hand] / hands[hand])
        });
        Ok(ordered_bounds(by_kind.chain(by_hand).fold(0.0, f64::max), metric.ceiling()))
    }

    fn advance(&mut self, times: u64) -> Result<(), Error> {
        let known = self.latest.take().filter(|(done, _)| *done <= times);
        let (mut done, mut matrix) = known.map_or((0, None), |(done, matrix)| (done, Some(matrix)));
        let products = 2.0 * f64::from((times - done).checked_ilog2().unwrap_or(0) + 1);
        crate::error::afford_work(products * (self.kinds.len() as f64).powi(3), "use simulation")?;
        while done < times {
            let doublings = (times - done).trailing_zeros() as usize;
            let jump = &self.squares.first(doublings + 1)?[doublings];
            matrix = Some(matrix.map_or(Ok(jump.clone()), |matrix| matrix.then(jump))?);
            done += 1 << doublings;
        }
        self.latest = matrix.map(|matrix| (times, matrix));
        Ok(())
    }
}

fn sizes(groups: &[usize]) -> Vec<f64> {
    counts_of(groups).into_iter().map(|size| size as f64).collect()
}

/// The least distance of a law within `error` of `chance` from the one in proportion to `sizes`.
fn low(metric: Metric, sizes: &[f64], error: f64, chance: impl Fn(usize) -> f64) -> f64 {
    let (mut tally, total) = (FloatTally::new(metric), sizes.iter().sum::<f64>());
    for (group, size) in sizes.iter().enumerate() {
        let (fair, chance) = (size / total, chance(group));
        let nearest = fair.clamp(chance - error, chance + error);
        tally.add(Class {
            ln_share: fair.ln(),
            ln_ratio: (nearest / fair).ln(),
            share_error: 0.0,
            ratio_error: 4.0 * f64::EPSILON,
        });
    }
    tally.finish().low()
}
