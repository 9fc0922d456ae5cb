//! Riffles and then a uniform cut (McGrath, in Bayer and Diaconis, section 5.2).

use crate::error::{Error, afford_work, within};
use crate::limits::MAX_CUT_CARDS;
use crate::riffle::riffle_weights;
use crate::{Metric, RiffleLaw, tally::ExactTally};
use cardmix_core::counting::{factorial, fraction, power};
use cardmix_core::work::multiplication_cost;
use cardmix_perm::Permutation;
use cardmix_perm::internal::eulerian_by_last;
use cardmix_shuffles::{Packets, internal::labellings};
use num_rational::BigRational;
use num_traits::One;

/// The exact chance that an a-shuffle and then a uniform cut make `permutation`, by McGrath's
/// formula, in O(n) big operations.
///
/// Of the n cuts that could be undone, as many as the places from the last card round to the first
/// leave w rising sequences, where w is the winding number; the others leave w + 1.
///
/// # Errors
/// Beyond [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
///
/// # Examples
/// ```
/// use cardmix_distance::riffle_then_cut_chance;
///
/// let chance = riffle_then_cut_chance(&"[2 1 3]".parse()?, &"2".parse()?)?;
/// assert_eq!(chance.to_string(), "1/12");
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
pub fn riffle_then_cut_chance(
    permutation: &Permutation,
    packets: &Packets,
) -> Result<BigRational, Error> {
    let (to, n, a) = (permutation.destinations(), permutation.len(), packets.count());
    if n < 2 {
        return Ok(BigRational::one());
    }
    crate::error::afford_bits(n as f64 * (packets.log2() + (n as f64).log2()))?;
    let (winding, near) = (permutation.winding_number(), (to[0] + n - to[n - 1]) % n);
    Ok(fraction(
        labellings(n, &a, winding - 1) * near + labellings(n, &a, winding) * (n - near),
        power(a, n) * n,
    ))
}

/// Cut so that the first card is on top, the other n − 1 are classed by their descents and by
/// where the last card lies.
pub(super) fn tally(cards: usize, packets: &Packets, metric: Metric) -> Result<ExactTally, Error> {
    within(
        "cards for riffles and then a cut",
        cards,
        MAX_CUT_CARDS,
        "leave out the cut for an upper bound",
    )?;
    let n = cards as f64;
    afford_work(
        n * n * multiplication_cost(n * (packets.log2() + n.log2())),
        "leave out the cut for an upper bound",
    )?;
    let (weights, total) = riffle_weights(&RiffleLaw::new(cards, packets)?, 1.0)?;
    let mut tally = ExactTally::new(metric, factorial(cards), total * cards);
    for (descents, by_last) in eulerian_by_last(cards - 1).iter().enumerate() {
        for (count, far) in by_last.iter().zip(1usize..) {
            tally.add(
                &(count * cards),
                &(&weights[descents] * (cards - far) + &weights[descents + 1] * far),
            );
        }
    }
    Ok(tally)
}
