mod balance;
mod by_deal;
mod by_deck;
mod deal_plan;
mod series;

pub use balance::{digraph_balance, first_order_coefficient, pair_balance};
pub(crate) use by_deal::Ends;

use crate::error::{Error, afford, check_cards};
use cardmix_core::counting::{factorial, fraction, to_f64};
use cardmix_core::work::multiplication_cost;
use cardmix_distance::internal::{exact_float, ordered_bounds, riffle_weights};
use cardmix_distance::{Asymptotic, Bounds, RiffleLaw};
use cardmix_perm::{Deal, Deck, eulerian_row};
use cardmix_shuffles::Packets;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use std::collections::BTreeMap;

/// The first order of riffling: total variation tends to κ₁/a as the packets a grow (Conger and
/// Howald, 2010). Halving κ₁ is worth one riffle.
///
/// Each outcome has a number θ, the mean of ascents less descents over the permutations that make
/// it. Its chance over the fair one is 1 + nθ/2a + O(a⁻²), and κ₁ is n/4 times the mean of |θ|.
///
/// # Examples
/// ```
/// use cardmix_repeated::FirstOrder;
/// use cardmix_shuffles::Packets;
///
/// let poker = FirstOrder::of_deal(&"poker".parse()?)?;
/// assert_eq!(poker.kappa().to_string(), "1041539930128654272599/123600572196960202344");
/// assert_eq!(format!("{:.4}", poker.total_variation(&Packets::from_riffles(10)?)), "0.0082 (asymptotic)");
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct FirstOrder {
    cards: usize,
    thetas: Thetas,
    kappa: BigRational,
}

/// The outcomes for each θ, which is its key over `denominator`, up to a common factor.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Thetas {
    denominator: u64,
    counts: BTreeMap<i64, BigUint>,
}

impl Thetas {
    fn of_distinct(cards: usize) -> Result<Self, Error> {
        let thetas = (0..).map(|descents| cards.saturating_sub(1) as i64 - 2 * descents);
        Ok(Self { denominator: 1, counts: thetas.zip(eulerian_row(cards)?).collect() })
    }
}

impl FirstOrder {
    /// For shuffles of `deck`. Distinct cards take O(n²) big operations, and two colours O(n³).
    /// Otherwise there is a step for each count of each kind: `suits` is quick, `blackjack` refused.
    ///
    /// # Errors
    /// Beyond the [`limits`](crate::limits), from an estimate of the cost.
    ///
    /// # Examples
    /// ```
    /// // Two cards are 1/(2a) from uniform.
    /// let two_cards = cardmix_repeated::FirstOrder::of_deck(&"1 2".parse()?)?;
    /// assert_eq!(two_cards.kappa().to_string(), "1/2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_deck(deck: &Deck) -> Result<Self, Error> {
        check_cards(deck.len())?;
        Ok(Self::new(
            deck.len(),
            if deck.is_distinct() {
                Thetas::of_distinct(deck.len())
            } else {
                by_deck::thetas(deck)
            }?,
        ))
    }

    /// For shuffles of distinct cards that are then dealt, by the generating functions (13). There
    /// is a step for each count of each hand but the largest.
    ///
    /// # Errors
    /// Beyond the [`limits`](crate::limits), from an estimate of the cost.
    ///
    /// # Examples
    /// ```
    /// use cardmix_repeated::FirstOrder;
    ///
    /// let in_turn = FirstOrder::of_deal(&"(1 2)^4".parse()?)?;
    /// let in_blocks = FirstOrder::of_deal(&"1^4 2^4".parse()?)?;
    /// assert!(in_turn.kappa() < in_blocks.kappa());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_deal(deal: &Deal) -> Result<Self, Error> {
        check_cards(deal.len())?;
        if deal.pattern().is_distinct() || deal.pattern().kind_count() < 2 {
            return Self::of_deck(deal.pattern());
        }
        Ok(Self::new(deal.len(), Ends::new(deal, 1)?.thetas(0)))
    }

    /// [`of_deal`](Self::of_deal) after each cut, from 0 to n − 1. A cut changes θ only by the
    /// first and last hands, so all of them together cost one deal for each hand.
    ///
    /// # Errors
    /// Beyond the [`limits`](crate::limits), from an estimate of the cost.
    pub fn of_each_cut(deal: &Deal) -> Result<Vec<Self>, Error> {
        let (cards, pattern) = (deal.len(), deal.pattern());
        check_cards(cards)?;
        if pattern.is_distinct() || pattern.kind_count() < 2 {
            afford(0.0, (cards as f64).powi(3) * 2.0, "with distinct hands every cut is alike")?;
            return Ok(vec![Self::of_deck(pattern)?; cards.max(1)]);
        }
        let ends = Ends::new(deal, cards)?;
        Ok((0..cards).map(|cut| Self::new(cards, ends.thetas(cut))).collect())
    }

    fn new(cards: usize, thetas: Thetas) -> Self {
        let sum: BigUint =
            thetas.counts.iter().map(|(theta, count)| count * theta.unsigned_abs()).sum();
        let kappa = fraction(
            sum * cards,
            thetas.counts.values().sum::<BigUint>() * thetas.denominator * 4u32,
        );
        Self { cards, thetas, kappa }
    }

    /// κ₁, exactly. If it is 0, the distance falls as 1/a² or faster.
    pub fn kappa(&self) -> &BigRational {
        &self.kappa
    }

    /// Each value of θ in rising order, with the share of the outcomes that have it.
    pub fn theta_law(&self) -> Vec<(BigRational, BigRational)> {
        let total: BigUint = self.thetas.counts.values().sum();
        let entry = |(&theta, count): (&i64, &BigUint)| {
            (fraction(theta, self.thetas.denominator), fraction(count.clone(), total.clone()))
        };
        self.thetas.counts.iter().map(entry).collect()
    }

    /// κ₁/a.
    pub fn total_variation(&self, packets: &Packets) -> Asymptotic {
        Asymptotic::new(to_f64(&self.kappa) * (-packets.log2()).exp2())
    }

    /// κ₁/a, widened by [`first_order_error`] into bounds on the total variation.
    ///
    /// # Errors
    /// As for [`first_order_error`].
    pub fn bounds(&self, packets: &Packets) -> Result<Bounds, Error> {
        let error = exact_float(&first_order_error(self.cards, packets)?).high();
        let first = exact_float(&BigRational::new_raw(
            self.kappa.numer().clone(),
            self.kappa.denom() * BigInt::from(packets.count()),
        ));
        Ok(ordered_bounds(first.low() - error, (first.high() + error).min(1.0)))
    }
}

/// The most that κ₁/a differs from the total variation, for any deck or deal of `cards` cards
/// (Conger and Howald, section 7, with Eulerian numbers). O(n²) big operations.
///
/// # Errors
/// Beyond the [`limits`](crate::limits).
///
/// # Examples
/// ```
/// use cardmix_repeated::first_order_error;
///
/// assert!(first_order_error(52, &"4096".parse()?)? < "1/1000".parse().unwrap());
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
pub fn first_order_error(cards: usize, packets: &Packets) -> Result<BigRational, Error> {
    check_cards(cards)?;
    let (n, a) = (cards, BigInt::from(packets.count()));
    afford(
        4.0 * n as f64 * multiplication_cost(n as f64 * (packets.log2() + 12.0)),
        0.0,
        "use fewer riffles",
    )?;
    let (weights, total) = riffle_weights(&RiffleLaw::new(n, packets)?, 2.0)?;
    let (scale, total) = (BigInt::from(factorial(n)) * &a * 2, BigInt::from(total));
    let gap = |(descents, (count, weight)): (usize, (BigUint, BigUint))| {
        let first_order: BigInt = &a * 2 + n as i64 * (n as i64 - 1 - 2 * descents as i64);
        let gap: BigInt = &scale * BigInt::from(weight) - first_order * &total;
        count * gap.magnitude()
    };
    let sum: BigUint = eulerian_row(n)?.into_iter().zip(weights).enumerate().map(gap).sum();
    Ok(fraction(sum, BigInt::into_parts(scale * total * 2).1))
}
