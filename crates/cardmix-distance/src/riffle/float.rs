//! The riffle's distances in floats, summed over the counts of descents that matter.

use super::{LikelihoodRatio, eulerian_share::EulerianShare};
use crate::tally::{Class, FloatTally, Sum};
use crate::value::{exact_float, float};
use crate::{Float, Metric};
use cardmix_shuffles::Packets;
use num_rational::BigRational;
use num_traits::Zero;
use std::ops::RangeInclusive;

/// Terms this far, in logarithm, below the greatest add less than one rounding together.
const DEPTH: f64 = 50.0;

/// Beyond this many riffles a distance is below 10⁻²⁵⁰, and only bounded by its value here.
const MOST_RIFFLES: u64 = 900;

struct Classes {
    cards: usize,
    shares: EulerianShare,
    ratio: LikelihoodRatio,
}

impl Classes {
    fn new(cards: usize, packets: &Packets) -> Self {
        Self {
            cards,
            shares: EulerianShare::new(cards),
            ratio: LikelihoodRatio::new(cards, packets),
        }
    }

    fn get(&mut self, descents: usize) -> Class {
        let ((ln_share, share_error), (ln_ratio, ratio_error)) =
            (self.shares.ln(descents), self.ratio.ln(descents));
        Class { ln_share, ln_ratio, share_error, ratio_error }
    }

    /// The counts where share · ratioᵖᵒʷᵉʳ matters. Its logarithm is concave, so they are a range.
    fn window(&mut self, power: u8) -> RangeInclusive<usize> {
        let last = if power == 0 { self.cards - 1 } else { self.ratio.most_descents() };
        let mut height = |descents: usize| {
            let class = self.get(descents);
            class.ln_share + if power == 0 { 0.0 } else { f64::from(power) * class.ln_ratio }
        };
        // Thirds, not neighbours, are compared: in a huge deck those differ by less than rounding.
        let (mut low, mut high) = (0, last);
        while low < high {
            let third = (high - low) / 3;
            if height(low + third) < height(high - third) {
                low += third + 1
            } else {
                high -= third + 1
            }
        }
        let floor = height(low) - DEPTH;
        let mut reach = |room: usize, at: &dyn Fn(usize) -> usize| {
            let mut reach = 1;
            while reach < room && height(at(reach)) > floor {
                reach += reach / 4 + 1;
            }
            at(reach.min(room))
        };
        reach(low, &|far| low - far)..=reach(last - low, &|far| low + far)
    }

    /// Far from uniform the entropy is the mean of ln L, in which the large errors of the shares
    /// cancel if the chances are scaled to sum to 1.
    fn mean_ln_ratio(&mut self, window: RangeInclusive<usize>) -> Float {
        let middle = self.get(window.start().midpoint(*window.end())).ln_ratio;
        let (mut total, mut moment, mut spread, mut worst) =
            (Sum::default(), Sum::default(), 0.0, (0f64, 0f64));
        for class in window.map(|descents| self.get(descents)) {
            let chance = (class.ln_share + class.ln_ratio).exp();
            total.add(chance);
            moment.add(chance * (class.ln_ratio - middle));
            spread += chance * (class.ln_ratio - middle).abs();
            worst = (worst.0.max(class.share_error), worst.1.max(class.ratio_error));
        }
        let error = worst.1 + 4.0 * (worst.0 + worst.1) * spread / total.value();
        float(
            (middle + moment.value() / total.value()) / std::f64::consts::LN_2,
            error / std::f64::consts::LN_2,
        )
    }
}

pub(super) fn distance(cards: usize, packets: &Packets, metric: Metric) -> Float {
    if cards < 2 {
        return exact_float(&BigRational::zero());
    }
    if let Some(most) =
        Packets::from_riffles(MOST_RIFFLES).ok().filter(|most| packets.log2() > most.log2())
    {
        return float(0.0, distance(cards, &most, metric).high());
    }
    let (mut classes, mut tally) = (Classes::new(cards, packets), FloatTally::new(metric));
    let mut windows = match metric {
        Metric::Separation | Metric::LInfinity => vec![0..=0, cards - 1..=cards - 1],
        Metric::TotalVariation => vec![classes.window(0)],
        Metric::L2 => vec![classes.window(0), classes.window(1), classes.window(2)],
        _ => {
            let shuffled = classes.window(1);
            if classes.ratio.ln(*shuffled.end()).0 > DEPTH {
                return classes.mean_ln_ratio(shuffled);
            }
            vec![classes.window(0), shuffled]
        }
    };
    windows.sort_by_key(|window| *window.start());
    let mut next = 0;
    for window in windows {
        (next.max(*window.start())..=*window.end())
            .for_each(|descents| tally.add(classes.get(descents)));
        next = next.max(window.end() + 1);
    }
    tally.finish()
}

pub(super) fn rising_sequence_chance(cards: usize, packets: &Packets, count: usize) -> Float {
    let mut classes = Classes::new(cards, packets);
    if cards == 0 || count == 0 || count > classes.ratio.most_descents() + 1 {
        return exact_float(&BigRational::from_integer(u8::from(cards == 0 && count == 0).into()));
    }
    let class = classes.get(count - 1);
    let chance = (class.ln_share + class.ln_ratio).exp();
    float(
        chance,
        chance
            * (class.share_error + class.ratio_error + f64::EPSILON * class.ln_share.abs())
                .exp_m1(),
    )
}
