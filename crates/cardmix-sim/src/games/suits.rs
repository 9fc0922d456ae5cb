use crate::limits::MAX_SUIT_CARDS;
use cardmix_core::counting::{binomial_row, counts_of, fraction, multinomial};
use cardmix_engine::internal::{EachTrial, invalid, within};
use cardmix_engine::{Error, Estimate, Simulation, Trials};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::{Shuffle, internal::below};
use num_bigint::BigUint;
use num_rational::BigRational;

/// How often a hand has some shape, such as 4-3-3-3.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SuitPattern {
    /// The lengths of the four suits, longest first.
    pub lengths: [usize; 4],
    /// Its chance after the shuffle.
    pub shuffled: Estimate,
    /// Its exact chance with a fair deck.
    pub fair: BigRational,
}

/// The shapes of a bridge hand after one `shuffle` of `deck`, commonest first (Aldous and Diaconis,
/// remark f). Each trial deals the cards and looks at a uniform hand.
///
/// # Errors
/// Unless the deck has four equal kinds and the deal four equal hands; beyond [`MAX_SUIT_CARDS`]; or
/// if the trials are not valid, cannot reach their precision, or are cancelled.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Riffle;
/// use cardmix_sim::{Trials, suit_patterns};
///
/// let shapes = suit_patterns(&"suits".parse()?, &"bridge".parse()?, Riffle::new(), &Trials::new(10_000))?;
/// let even = shapes.iter().find(|shape| shape.lengths == [4, 3, 3, 3]).unwrap();
/// assert!(even.shuffled.low > 0.1054);
/// # Ok::<(), cardmix_sim::Error>(())
/// ```
pub fn suit_patterns(
    deck: &Deck,
    deal: &Deal,
    shuffle: impl Shuffle + Sync,
    trials: &Trials,
) -> Result<Vec<SuitPattern>, Error> {
    within(
        "cards for suit patterns",
        deck.len() as u64,
        MAX_SUIT_CARDS as u64,
        "write the pattern as a statistic",
    )?;
    let size = deck.len() / 4;
    if deck.counts() != [size; 4] || deal.pattern().counts() != [size; 4] {
        return Err(invalid(
            "this needs a deck of four equal suits, such as `suits`, and a deal of four equal hands, such as `bridge`",
        ));
    }
    let shapes: Vec<[usize; 4]> = (0..=size)
        .flat_map(|a| {
            (0..=a).flat_map(move |b| {
                (0..=b).filter_map(move |c| {
                    Some([a, b, c, size.checked_sub(a + b + c).filter(|&d| d <= c)?])
                })
            })
        })
        .collect();
    let seen =
        Simulation::new(deck.kinds().to_vec(), shuffle).histogram_with(trials, |suits, rng| {
            let (hand, mut lengths) = (below(4, rng), [0; 4]);
            suits
                .iter()
                .zip(deal.pattern().kinds())
                .filter(|(_, holder)| **holder == hand)
                .for_each(|(&suit, _)| lengths[suit] += 1);
            lengths.sort_unstable_by(|a, b| b.cmp(a));
            shapes.partition_point(|shape| *shape < lengths)
        })?;
    let (choices, hands) = (binomial_row(size), multinomial(&[size, 3 * size]));
    let pattern = |(index, lengths): (usize, &[usize; 4])| {
        let ways: BigUint = lengths.iter().map(|&length| &choices[length]).product();
        SuitPattern {
            lengths: *lengths,
            shuffled: seen.estimate(index),
            fair: fraction(ways * multinomial(&counts_of(lengths)), hands.clone()),
        }
    };
    let mut patterns: Vec<_> = shapes.iter().enumerate().map(pattern).collect();
    patterns.sort_by(|a, b| b.fair.cmp(&a.fair));
    Ok(patterns)
}
