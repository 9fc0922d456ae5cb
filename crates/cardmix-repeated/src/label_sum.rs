//! Sums of a polynomial over the labels 0 to a − 1, however large a is.

use crate::error::{Error, afford, check_cards};
use cardmix_core::counting::{binomial, fraction, power};
use cardmix_core::work::multiplication_cost;
use cardmix_perm::Deck;
use cardmix_shuffles::Packets;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{One, Zero};

/// Weights w such that Σ f(t) over t below `count` is Σ w(t)·f(t) over the first few t, for every
/// polynomial f of this degree. They come from Newton's series Σ Δᵏf(0) · C(count, k+1).
pub(crate) fn sum_weights(count: &BigUint, degree: usize) -> Vec<BigInt> {
    let mut weights = vec![BigInt::from(count.clone())];
    while weights.len() <= degree && BigUint::from(weights.len()) < *count {
        weights.push(
            &weights[weights.len() - 1] * BigInt::from(count - weights.len()) / (weights.len() + 1),
        );
    }
    // A Taylor shift by −1 turns weights on differences into weights on values.
    for done in 0..weights.len() {
        for t in (done..weights.len() - 1).rev() {
            let (lower, higher) = weights.split_at_mut(t + 1);
            lower[t] -= &higher[0];
        }
    }
    weights
}

/// The exact chance that an a-shuffle turns distinct cards on top of alike ones, as in
/// `1 2 3 x^49`, into `to` (Conger and Viswanath, theorem 2.2). O(n²) big additions.
///
/// # Errors
/// Unless `from` has that form and `to` the same cards; or beyond the [`limits`](crate::limits).
///
/// # Examples
/// ```
/// use cardmix_repeated::chance_from_distinct_top;
///
/// let chance = chance_from_distinct_top(&"A x^3".parse()?, &"A x^3".parse()?, &"2".parse()?)?;
/// assert_eq!(chance.to_string(), "9/16");
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
pub fn chance_from_distinct_top(
    from: &Deck,
    to: &Deck,
    packets: &Packets,
) -> Result<BigRational, Error> {
    check_cards(from.len())?;
    let (target, n, a) = (from.kinds_of(to)?, from.len(), packets.count());
    let distinct = from.kind_count().saturating_sub(1);
    if from.kinds().iter().enumerate().any(|(position, &kind)| kind != position.min(distinct)) {
        return Err(Error::invalid(
            "this needs distinct cards on top of one run of alike cards, such as `1 2 3 x^49`",
        ));
    }
    if distinct == 0 {
        return Ok(BigRational::one());
    }
    afford(
        20.0 * n as f64 * multiplication_cost(n as f64 * (packets.log2() + 12.0)),
        0.0,
        "use fewer riffles",
    )?;
    let place = |kind: usize| target.iter().position(|&card| card == kind).unwrap_or(0);
    let strict = (1..distinct).filter(|&kind| place(kind) < place(kind - 1)).count();
    let above = target[..place(distinct - 1)].iter().filter(|&&card| card == distinct).count();
    if a <= strict.into() {
        return Ok(BigRational::zero());
    }
    // The last distinct card has the label `strict + spare`, and each alike card that or more.
    let labels = &a - strict;
    let term = |(spare, weight): (usize, BigInt)| {
        let higher = &labels - spare;
        weight
            * BigInt::from(
                binomial(spare + distinct - 1, distinct - 1)
                    * power(&higher - 1u32, above)
                    * power(higher, n - distinct - above),
            )
    };
    Ok(fraction(
        sum_weights(&labels, n - 1).into_iter().enumerate().map(term).sum::<BigInt>(),
        power(a, n),
    ))
}
