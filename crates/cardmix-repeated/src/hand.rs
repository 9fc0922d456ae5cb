use crate::error::{Error, afford, within};
use crate::label_sum::sum_weights;
use crate::limits::MAX_SHOE_CARDS;
use cardmix_core::counting::{binomial_row, fraction, power};
use cardmix_core::work::multiplication_cost;
use cardmix_distance::internal::ExactTally;
use cardmix_distance::{Float, Metric};
use cardmix_perm::Deck;
use cardmix_shuffles::Packets;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::Zero;

/// How many cards of the upper kind are in a hand off the top, after an a-shuffle of a sorted deck
/// of two kinds: the lands in an opening hand.
///
/// # Examples
/// ```
/// use cardmix_distance::Metric;
/// use cardmix_repeated::HandLaw;
/// use cardmix_shuffles::Packets;
///
/// let hand = HandLaw::new(&"land^24 spell^36".parse()?, 7, &Packets::from_riffles(3)?)?;
/// assert!(hand.chances()[0] < hand.fair_chances()[0]);
/// assert!(hand.distance_float(Metric::TotalVariation).value() > 0.1);
/// # Ok::<(), cardmix_repeated::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct HandLaw {
    /// For each count: the labellings that give it, and the hands that have it.
    labellings: Vec<BigUint>,
    hands: Vec<BigUint>,
    total: BigUint,
}

impl HandLaw {
    /// The law for the top `hand` cards, in O(n²) big operations.
    ///
    /// # Errors
    /// Unless the deck is sorted, of two kinds, and no smaller than the hand; or beyond the
    /// [`limits`](crate::limits).
    pub fn new(deck: &Deck, hand: usize, packets: &Packets) -> Result<Self, Error> {
        let (n, a) = (deck.len(), packets.count());
        within("cards for a hand's law", n as u64, MAX_SHOE_CARDS as u64, "use simulation")?;
        let (&[upper, lower], true) = (&deck.counts()[..], deck.is_sorted() && hand <= n) else {
            return Err(Error::invalid(
                "this needs a sorted deck of two kinds, such as `land^24 spell^36`, and a hand no larger than the deck",
            ));
        };
        afford(
            2.0 * (n * n) as f64 * multiplication_cost(n as f64 * (packets.log2() + 1.0)),
            0.0,
            "use fewer riffles",
        )?;
        // Each position draws a label, and the lowest labels get the upper kind; in a tie the hand
        // comes first. So it holds j or more if its j-th lowest label is no higher than the
        // (upper − j + 1)-th lowest of the rest. The sum is over that label of the hand's.
        let mut at_least = vec![BigInt::zero(); hand + 2];
        let mut hand_below = tails(hand, 0, &a);
        for (label, weight) in sum_weights(&a, n).into_iter().enumerate() {
            let (hand_up_to, rest_below) = (tails(hand, label + 1, &a), tails(n - hand, label, &a));
            for j in 1..=hand.min(upper) {
                let rest = &rest_below[0] - rest_below.get(upper - j + 1).unwrap_or(&BigUint::ZERO);
                at_least[j] += &weight * BigInt::from((&hand_up_to[j] - &hand_below[j]) * rest);
            }
            hand_below = hand_up_to;
        }
        let total = power(a, n);
        at_least[0] = total.clone().into();
        let (of_upper, of_lower) = (binomial_row(upper), binomial_row(lower));
        let hands = |j: usize| {
            of_upper.get(j).zip(of_lower.get(hand - j)).map_or(BigUint::ZERO, |(a, b)| a * b)
        };
        Ok(Self {
            labellings: at_least
                .windows(2)
                .map(|pair| (&pair[0] - &pair[1]).into_parts().1)
                .collect(),
            hands: (0..=hand).map(hands).collect(),
            total,
        })
    }

    /// The exact chance of 0, 1, 2, … cards of the upper kind.
    pub fn chances(&self) -> Vec<BigRational> {
        self.labellings.iter().map(|ways| fraction(ways.clone(), self.total.clone())).collect()
    }

    /// The same chances for a fair deck: the hypergeometric law.
    pub fn fair_chances(&self) -> Vec<BigRational> {
        let all: BigUint = self.hands.iter().sum();
        self.hands.iter().map(|hands| fraction(hands.clone(), all.clone())).collect()
    }

    /// The exact distance from the fair law, in O(hand) big operations.
    ///
    /// # Errors
    /// If it is not a fraction.
    pub fn distance(&self, metric: Metric) -> Result<BigRational, Error> {
        Ok(self.tally(metric).exact()?)
    }

    /// The distance from the fair law, in floats.
    pub fn distance_float(&self, metric: Metric) -> Float {
        self.tally(metric).float()
    }

    fn tally(&self, metric: Metric) -> ExactTally {
        ExactTally::of_classes(metric, &self.hands, &self.labellings, &self.total)
    }
}

/// For each j, the labellings of `cards` cards in which j or more are below `label`.
fn tails(cards: usize, label: usize, labels: &BigUint) -> Vec<BigUint> {
    let mut tails = vec![BigUint::ZERO; cards + 1];
    if label == 0 {
        tails[0] = power(labels.clone(), cards);
        return tails;
    }
    let (mut term, mut sum, higher) = (power(label, cards), BigUint::ZERO, labels - label);
    for j in (0..=cards).rev() {
        sum += &term;
        tails[j].clone_from(&sum);
        term = term * &higher * j / (label * (cards - j + 1));
    }
    tails
}
