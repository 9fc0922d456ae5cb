use crate::DescentPolynomial;
use crate::error::{Error, check_cards};
use crate::likelihood::check_sorted;
use cardmix_core::counting::fraction;
use cardmix_distance::internal::exact_float;
use cardmix_distance::{Float, Metric};
use cardmix_perm::{Deal, Deck};
use cardmix_shuffles::Packets;
use num_bigint::BigUint;
use num_rational::BigRational;

/// The rarest and the likeliest outcome of riffles, which are the same for every number of them,
/// and the distances that they settle at full size.
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_repeated::Extremes;
/// use cardmix_shuffles::Packets;
///
/// let bridge = Extremes::of_deal(&"bridge-ordered".parse()?)?;
/// assert_eq!(bridge.least_likely().to_string(), "(W S E N)^13");
/// assert!(bridge.distance_float(&Packets::from_riffles(10)?, Metric::Separation)?.low() > 0.5);
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Extremes {
    outcomes: BigUint,
    least_likely: (Deck, DescentPolynomial),
    likeliest: Option<(Deck, DescentPolynomial)>,
}

impl Extremes {
    /// For a sorted deck: it is likeliest as it was, and rarest reversed (Conger and Viswanath,
    /// theorem 2.1). O(n²) big operations.
    ///
    /// # Errors
    /// Unless the deck is sorted; or beyond the [`limits`](crate::limits).
    ///
    /// # Examples
    /// ```
    /// let extremes = cardmix_repeated::Extremes::of_deck(&"R^3 B^2".parse()?)?;
    /// assert_eq!(*extremes.least_likely(), "B^2 R^3".parse()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn of_deck(deck: &Deck) -> Result<Self, Error> {
        check_cards(deck.len())?;
        check_sorted(deck, "a sorted deck")?;
        let reached =
            |to: Deck| DescentPolynomial::between(deck, &to).map(|polynomial| (to, polynomial));
        Ok(Self {
            outcomes: deck.reordering_count()?,
            least_likely: reached(deck.reversed())?,
            likeliest: Some(reached(deck.clone())?),
        })
    }

    /// For an ordered deal. O(n²) big operations.
    ///
    /// The rarest hands take the cards in rounds from the last hand to the first, with what the
    /// largest hand has over the next in one run. That gives the most descents, with the least
    /// spread, and a permutation's chance is a falling, convex function of its descents.
    ///
    /// # Errors
    /// Unless the deal is ordered; or beyond the [`limits`](crate::limits).
    pub fn of_deal(deal: &Deal) -> Result<Self, Error> {
        check_cards(deal.len())?;
        check_sorted(deal.pattern(), "an ordered deal")?;
        let (counts, mut sizes) = (deal.pattern().counts(), deal.pattern().counts());
        sizes.sort_unstable();
        let rounds = sizes.iter().nth_back(1).copied().unwrap_or(1);
        let mut hands = Vec::new();
        for round in 0..rounds {
            for (hand, &count) in
                counts.iter().enumerate().rev().filter(|(_, count)| **count > round)
            {
                hands.extend(std::iter::repeat_n(
                    hand,
                    if round + 1 == rounds { count - round } else { 1 },
                ));
            }
        }
        let rarest = deal.pattern().with_kinds(hands)?;
        let polynomial = DescentPolynomial::between(&rarest, deal.pattern())?;
        Ok(Self {
            outcomes: rarest.reordering_count()?,
            least_likely: (rarest, polynomial),
            likeliest: None,
        })
    }

    /// An outcome that no other is less likely than.
    pub fn least_likely(&self) -> &Deck {
        &self.least_likely.0
    }

    /// An outcome that no other is likelier than. A deal has none that holds for every shuffle.
    pub fn likeliest(&self) -> Option<&Deck> {
        self.likeliest.as_ref().map(|(deck, _)| deck)
    }

    /// The exact separation after an a-shuffle, or for a deck its l∞, in O(n) big operations.
    ///
    /// # Errors
    /// For any other metric, or beyond [`MAX_EXACT_BITS`](cardmix_distance::limits::MAX_EXACT_BITS).
    pub fn distance(&self, packets: &Packets, metric: Metric) -> Result<BigRational, Error> {
        let likeliest = match (metric, &self.likeliest) {
            (Metric::Separation, _) => None,
            (Metric::LInfinity, Some((_, polynomial))) => Some(polynomial.labellings(packets)?.0),
            _ => {
                return Err(Error::invalid(format!(
                    "the extreme outcomes do not settle the {metric} distance; it needs every outcome, or an estimate"
                )));
            }
        };
        let (rarest, total) = self.least_likely.1.labellings(packets)?;
        let excess = likeliest.map_or(BigUint::ZERO, |ways| ways * &self.outcomes - &total);
        Ok(fraction(excess.max(&total - rarest * &self.outcomes), total))
    }

    /// [`distance`](Self::distance), rounded.
    ///
    /// # Errors
    /// As for [`distance`](Self::distance).
    pub fn distance_float(&self, packets: &Packets, metric: Metric) -> Result<Float, Error> {
        Ok(exact_float(&self.distance(packets, metric)?))
    }
}
