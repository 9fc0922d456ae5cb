use crate::Equivalence;
use crate::count::reordering_bits;
use crate::error::{Error, afford, check_cards, within};
use crate::limits::MAX_REORDERINGS;
use crate::polynomial::{dot, from_sorted::Recursion, subsequences, to_sorted::Runs};
use cardmix_core::counting::next_order;
use cardmix_core::work::multiplication_cost;
use cardmix_distance::internal::{ExactTally, riffle_weights};
use cardmix_distance::{Float, Metric, RiffleLaw};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::Packets;
use num_bigint::BigUint;
use num_rational::BigRational;
use std::{collections::HashMap, fmt, hash::Hash};

/// The descent polynomial of every outcome of a deck or a deal, and so all five distances after any
/// riffles. Outcomes that share a polynomial are kept as one class.
///
/// Listing N outcomes of n cards costs O(N·n³) at most: about a second for 20 cards in two colours.
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_repeated::Enumeration;
///
/// let (deck, deal) = (Enumeration::of_deck(&"(121212)".parse()?)?, Enumeration::of_deal(&"(121212)".parse()?)?);
/// assert_eq!(deck.distance(&"4".parse()?, Metric::TotalVariation)?.to_string(), "849/5120");
/// assert_eq!(deal.distance(&"4".parse()?, Metric::TotalVariation)?.to_string(), "199/2048");
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Enumeration {
    cards: usize,
    /// Each polynomial, with the number of outcomes that have it.
    classes: Vec<(Vec<BigUint>, u64)>,
}

type Classes = HashMap<Vec<BigUint>, u64>;

impl Enumeration {
    /// For shuffles of `deck`.
    ///
    /// # Errors
    /// Beyond [`MAX_REORDERINGS`], or the other [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// let colours = cardmix_repeated::Enumeration::of_deck(&"R^3 B^3".parse()?)?;
    /// assert_eq!(colours.outcome_count(), 20);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_deck(deck: &Deck) -> Result<Self, Error> {
        let (outcomes, mut classes) = (count_outcomes(deck)?, Classes::new());
        if deck.kind_count() < 2 {
            return Self::of_deal(&deck.clone().into());
        } else if deck.is_sorted() {
            let (mut recursion, related) =
                (Recursion::exact(&deck.counts(), outcomes)?, Equivalence::new(deck).ok());
            let representative = |kinds: &[usize]| {
                related.as_ref().map_or(kinds.to_vec(), |related| related.canonical(kinds))
            };
            for (target, size) in group(deck, representative) {
                *classes.entry(recursion.polynomial(&target)).or_default() += size;
            }
        } else {
            subsequences::to_every_target(deck.kinds(), &mut |polynomial| {
                *classes.entry(polynomial).or_default() += 1
            })?;
        }
        Ok(Self::new(deck.len(), classes))
    }

    /// For shuffles of distinct cards that are then dealt.
    ///
    /// # Errors
    /// Beyond [`MAX_REORDERINGS`], or the other [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// let three_hands = cardmix_repeated::Enumeration::of_deal(&"(1 2 3)^2".parse()?)?;
    /// assert_eq!(three_hands.outcome_count(), 90);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_deal(deal: &Deal) -> Result<Self, Error> {
        let (pattern, mut classes) = (deal.pattern(), Classes::new());
        count_outcomes(pattern)?;
        if deal.is_ordered() {
            let groups = group(pattern, Runs::of);
            afford(
                groups.len() as f64
                    * (deal.len() as f64).powi(2)
                    * multiplication_cost(4.0 * deal.len() as f64),
                0.0,
                "estimate the distance by simulation",
            )?;
            for (runs, size) in groups {
                *classes.entry(runs.polynomial(&pattern.counts())?).or_default() += size;
            }
        } else {
            subsequences::from_every_source(pattern.kinds(), &mut |polynomial| {
                *classes.entry(polynomial).or_default() += 1
            })?;
        }
        Ok(Self::new(deal.len(), classes))
    }

    fn new(cards: usize, classes: Classes) -> Self {
        let mut classes: Vec<_> = classes.into_iter().collect();
        classes.sort_unstable();
        Self { cards, classes }
    }

    /// The number of outcomes.
    pub fn outcome_count(&self) -> u64 {
        self.classes.iter().map(|(_, size)| size).sum()
    }

    /// The number of different polynomials.
    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    /// The exact distance from uniform after an a-shuffle, in O(n) big operations for each class.
    ///
    /// # Errors
    /// If it is not a fraction, or beyond the [`limits`](crate::limits).
    pub fn distance(&self, packets: &Packets, metric: Metric) -> Result<BigRational, Error> {
        Ok(self.tally(packets, metric)?.exact()?)
    }

    /// The distance from uniform in floats, at the same cost.
    ///
    /// # Errors
    /// Beyond the [`limits`](crate::limits).
    pub fn distance_float(&self, packets: &Packets, metric: Metric) -> Result<Float, Error> {
        Ok(self.tally(packets, metric)?.float())
    }

    fn tally(&self, packets: &Packets, metric: Metric) -> Result<ExactTally, Error> {
        let (weights, total) =
            riffle_weights(&RiffleLaw::new(self.cards, packets)?, self.classes.len() as f64 / 4.0)?;
        let mut tally = ExactTally::new(metric, self.outcome_count().into(), total);
        self.classes
            .iter()
            .for_each(|(polynomial, size)| tally.add(&(*size).into(), &dot(polynomial, &weights)));
        Ok(tally)
    }
}

/// The number of reorderings, if they are few enough to list.
pub(crate) fn count_outcomes(deck: &Deck) -> Result<f64, Error> {
    const INSTEAD: &str = "estimate the distance by simulation";
    check_cards(deck.len())?;
    let (outcomes, n) = (reordering_bits(&deck.counts()).exp2().round(), deck.len() as f64);
    within("reorderings", outcomes as u64, MAX_REORDERINGS, INSTEAD)?;
    afford(0.0, outcomes * n * (40.0 + n / 2.0), INSTEAD)?;
    Ok(outcomes)
}

/// Counts the reorderings by a key.
fn group<K: Hash + Eq>(deck: &Deck, key: impl Fn(&[usize]) -> K) -> HashMap<K, u64> {
    let (mut kinds, mut sizes) = (deck.sorted().kinds().to_vec(), HashMap::new());
    loop {
        *sizes.entry(key(&kinds)).or_default() += 1;
        if !next_order(&mut kinds) {
            return sizes;
        }
    }
}

impl fmt::Debug for Enumeration {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Enumeration")
            .field("cards", &self.cards)
            .field("classes", &self.classes.len())
            .finish_non_exhaustive()
    }
}
