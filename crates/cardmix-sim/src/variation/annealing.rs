//! An unbiased estimate of L, the chance that an a-shuffle turns one deck into another over the fair one.
//!
//! L is the mean of ℓ(d) over the permutations that make the change, where d counts descents and ℓ
//! is the ratio for distinct cards. Those permutations are explored by swapping the destinations of
//! two alike cards, in many chains at once.
//!
//! With many riffles, uniform permutations will do, and the exact mean of d is a control variate.
//! With few, ℓ lives on rare ones, so the chains are cooled towards the weight e^(−βd), and carry
//! the weights of annealed importance sampling (Neal, 2001).

use super::chains::{Chains, LANES, Lane, MASKS};
use crate::engine::TrialRng;
use crate::error::{Error, within};
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_shuffles::Packets;
use fearless_simd::{Level, dispatch};
use rand::Rng;

/// Swaps between two temperatures, at the warm end.
const SWAPS_PER_LEVEL: f64 = 12.0;

pub(super) fn check_cards(cards: usize) -> Result<(), Error> {
    within(
        "cards for this estimate",
        cards as u64,
        MAX_SHOE_CARDS as u64,
        "use a `Witness` for a lower bound",
    )
}

/// The positions of each kind, in order.
pub(crate) fn positions(kinds: &[usize]) -> Vec<Vec<usize>> {
    let mut positions = vec![Vec::new(); kinds.iter().max().map_or(0, |last| last + 1)];
    kinds.iter().enumerate().for_each(|(position, &kind)| positions[kind].push(position));
    positions
}

/// The mean of ascents less descents, over the permutations from `source` to these positions.
pub(super) fn theta(source: &[usize], targets: &[Vec<usize>]) -> f64 {
    let lead = |pair: &[usize]| {
        let (upper, lower) = (&targets[pair[0]], &targets[pair[1]]);
        let rising: usize =
            lower.iter().map(|position| upper.partition_point(|other| other < position)).sum();
        let pairs = (upper.len() * lower.len()) as f64;
        (2.0 * rising as f64 - pairs) / pairs
    };
    source.windows(2).filter(|pair| pair[0] != pair[1]).map(lead).sum()
}

/// One estimate of L, held so as to keep its precision.
pub(super) enum Ratio {
    Excess(f64),
    Logarithm(f64),
}

impl Ratio {
    /// L − 1.
    pub(super) fn excess(self) -> f64 {
        match self {
            Self::Excess(excess) => excess,
            Self::Logarithm(ln) => libm::expm1(ln.min(700.0)),
        }
    }

    /// L over a huge number.
    pub(super) fn over(self, ln_divisor: f64) -> f64 {
        match self {
            Self::Excess(excess) => (1.0 + excess) * libm::exp(-ln_divisor),
            Self::Logarithm(ln) => libm::exp((ln - ln_divisor).min(700.0)),
        }
    }
}

pub(super) struct Annealer {
    cards: usize,
    /// The final β, at which the chains have as many descents as the shuffle.
    coldest: f64,
    is_warm: bool,
    /// ln ℓ(d).
    ln_ratios: Vec<f64>,
}

impl Annealer {
    pub(super) fn new(cards: usize, packets: &Packets) -> Result<Self, Error> {
        check_cards(cards)?;
        let (ratio, n) = (LikelihoodRatio::new(cards, packets), cards as f64);
        let coldest = ((n + 1.0) * (-packets.log2()).exp2()).min(2.0 * (n + 2.0).ln());
        let is_warm =
            coldest * ((n + 1.0) / 12.0).sqrt() < 1.0 && ratio.most_descents() + 1 >= cards;
        Ok(Self {
            cards,
            coldest,
            is_warm,
            ln_ratios: (0..=cards).map(|descents| ratio.ln(descents).0).collect(),
        })
    }

    /// The effort at which a run does about this many steps, of some 5 ns each.
    pub(super) fn effort_for(&self, steps: f64) -> u64 {
        let each = if self.is_warm {
            16.0 + self.cards as f64
        } else {
            (0..16).map(|level| self.swaps_at(level, 16) as f64).sum::<f64>() / 16.0
        };
        (steps / each).max(1.0) as u64
    }

    /// Cold chains move more slowly, so they get more swaps.
    fn swaps_at(&self, level: u64, levels: u64) -> u64 {
        let beta = self.coldest * (level + 1) as f64 / levels as f64;
        (SWAPS_PER_LEVEL * libm::exp((beta - 1.5).clamp(0.0, 6.0) / 3.0)) as u64
    }

    /// One estimate, from `effort` temperatures or uniform draws.
    pub(super) fn run(
        &self,
        source: &[usize],
        target: &[usize],
        effort: u64,
        rng: &mut TrialRng,
    ) -> Ratio {
        if self.cards < 255 {
            self.run_in::<i8>(source, target, effort, rng)
        } else {
            self.run_in::<i16>(source, target, effort, rng)
        }
    }

    fn run_in<T: Lane>(
        &self,
        source: &[usize],
        target: &[usize],
        effort: u64,
        rng: &mut TrialRng,
    ) -> Ratio {
        let targets = positions(target);
        let mut chains = Chains::<T>::new(source, &targets, rng);
        if self.is_warm {
            let mean = (self.cards.saturating_sub(1) as f64 - theta(source, &targets)) / 2.0;
            Ratio::Excess(
                dispatch!(Level::new(), _simd => self.average(&mut chains, mean, effort, rng)),
            )
        } else {
            Ratio::Logarithm(
                dispatch!(Level::new(), _simd => self.anneal(&mut chains, effort, rng)),
            )
        }
    }

    #[inline(always)]
    fn average<T: Lane>(
        &self,
        chains: &mut Chains<T>,
        mean_descents: f64,
        draws: u64,
        rng: &mut TrialRng,
    ) -> f64 {
        let mut seen = vec![[0u64; 4]; self.cards + 1];
        for _ in 0..draws {
            chains.redraw(rng);
            chains
                .descents()
                .enumerate()
                .for_each(|(lane, descents)| seen[descents][lane % 4] += 1);
        }
        let slope = self.cards as f64 * self.coldest / (self.cards + 1) as f64;
        let term = |(descents, seen): (usize, &[u64; 4])| {
            seen.iter().sum::<u64>() as f64
                * (libm::expm1(self.ln_ratios[descents])
                    + slope * (descents as f64 - mean_descents))
        };
        seen.iter().enumerate().map(term).sum::<f64>() / (draws as f64 * LANES as f64)
    }

    #[inline(always)]
    fn anneal<T: Lane>(&self, chains: &mut Chains<T>, levels: u64, rng: &mut TrialRng) -> f64 {
        let masks: [[T; LANES]; MASKS] =
            std::array::from_fn(|_| std::array::from_fn(|_| T::wrap(rng.next_u64())));
        let (cooling, mut summed) = (self.coldest / levels as f64, [0u64; LANES]);
        for level in 0..levels {
            summed
                .iter_mut()
                .zip(chains.descents())
                .for_each(|(sum, descents)| *sum += descents as u64);
            chains.wander(
                self.swaps_at(level, levels),
                libm::exp(-cooling * (level + 1) as f64),
                &masks,
                rng,
            );
        }
        // At the last temperature, ℓ(d)·e^(βd) is averaged over a further stretch.
        let tilted: Vec<f64> = self
            .ln_ratios
            .iter()
            .enumerate()
            .map(|(descents, ln)| ln + self.coldest * descents as f64)
            .collect();
        let peak = tilted.iter().copied().fold(f64::MIN, f64::max);
        let (worth, looks, mut averages) = (
            tilted.iter().map(|ln| libm::exp(ln - peak)).collect::<Vec<_>>(),
            levels.div_ceil(16),
            [0.0; LANES],
        );
        for _ in 0..looks {
            averages
                .iter_mut()
                .zip(chains.descents())
                .for_each(|(sum, descents)| *sum += worth[descents]);
            chains.wander(2 * self.swaps_at(0, 1), libm::exp(-self.coldest), &masks, rng);
        }
        let least = summed.iter().copied().min().unwrap_or(0);
        let total: f64 = summed
            .iter()
            .zip(averages)
            .map(|(sum, average)| libm::exp(-cooling * (sum - least) as f64) * average)
            .sum();
        libm::log(total / (looks as f64 * LANES as f64)) - cooling * least as f64 + peak
    }
}
