use cardmix_core::counting::quotient;
use cardmix_shuffles::Packets;

/// How much likelier than fair an a-shuffle makes a permutation: Π (1 + (i−d)/a) over i below n,
/// for d descents.
#[derive(Debug, Clone, Copy)]
pub struct LikelihoodRatio {
    cards: usize,
    packets: f64,
}

impl LikelihoodRatio {
    /// For an a-shuffle of `cards` cards.
    pub fn new(cards: usize, packets: &Packets) -> Self {
        Self { cards, packets: quotient(&packets.count(), &1u32.into()).min(f64::MAX / 4.0) }
    }

    /// The most descents that the shuffle can make.
    pub fn most_descents(&self) -> usize {
        (self.packets as usize).min(self.cards).saturating_sub(1)
    }

    /// The logarithm of the ratio, and its absolute error, in O(1).
    ///
    /// The factors are paired about their middle one, which leaves two sums that do not cancel
    /// within themselves.
    pub fn ln(&self, descents: usize) -> (f64, f64) {
        if descents > self.most_descents() {
            return (f64::NEG_INFINITY, 0.0);
        }
        let n = self.cards as f64;
        let offset = (n - 1.0) / 2.0 - descents as f64;
        let (centre, spread) =
            (n * (offset / self.packets).ln_1p(), paired_sum(self.cards, self.packets + offset));
        (centre + spread, 8.0 * f64::EPSILON * (centre.abs() + spread.abs()))
    }
}

/// Σ ln(1 + j/middle) over the `count` values j that are one apart and centred on 0.
fn paired_sum(mut count: usize, middle: f64) -> f64 {
    /// The Euler–Maclaurin formula is good to the last digit this far from the pole.
    const CLEARANCE: f64 = 100.0;
    let mut peeled = crate::tally::Sum::default();
    while count > 1 && (count < 64 || middle - (count as f64) / 2.0 < CLEARANCE) {
        let j = (count - 1) as f64 / 2.0;
        let y = j / middle;
        peeled.add(if y < 0.7 {
            (-y * y).ln_1p()
        } else {
            ((middle - j) / middle * (1.0 + y)).ln()
        });
        count -= 2;
    }
    if count < 2 {
        return peeled.value();
    }
    let half = count as f64 / 2.0;
    let (y, above, below) = (half / middle, middle + half, middle - half);
    let integral = if y < 0.8 {
        let terms = (1 + (-19.0 / y.ln()) as i32).min(90);
        -half
            * (1..=terms).rev().fold(0.0, |sum, k| (sum + 1.0 / f64::from(k * (2 * k + 1))) * y * y)
    } else {
        above * y.ln_1p() - below * (below / middle).ln() - 2.0 * half
    };
    // below⁻ᵏ − above⁻ᵏ, without subtracting.
    let (p, q) = (below.recip(), above.recip());
    let first = 2.0 * half * p * q;
    let third = first * (p * p + p * q + q * q);
    let fifth = first * (p.powi(4) + p * q * (p * p + p * q + q * q) + q.powi(4));
    peeled.value() + integral + first / 24.0 - third * (7.0 / 2880.0) + fifth * (31.0 / 40320.0)
}
