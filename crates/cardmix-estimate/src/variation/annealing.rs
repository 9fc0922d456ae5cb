//! An unbiased estimate of L, the chance that an a-shuffle turns one deck into another over the fair
//! one, by annealed importance sampling (Neal, 2001).
//!
//! # Derivation
//!
//! Where cards are alike, many permutations make the same change. One with d descents has the
//! likelihood ℓ(d) that it has for distinct cards, so L is the mean of ℓ(d) over uniform ones. They are
//! explored by exchanging the destinations of alike cards, in many [chains](super::chains) at once.
//!
//! **With many riffles** ℓ varies little, and is simply averaged over uniform draws. The mean of d is
//! known exactly, so a multiple of d less that mean is added. That has mean 0, and cancels most of
//! the noise.
//!
//! **With few riffles** nearly all of L comes from rare permutations with few descents. Since ℓ(d)
//! falls about as e^(−βd) for some β, the chains are cooled towards that weight.
//!
//! 1. **Draw** a uniform permutation for each chain, with weight 1. That is the law at β = 0.
//! 2. **Cool** by equal steps δ. At each *level*, multiply the weight by e^(−δd), and then try swaps
//!    that keep the new law. After each level, the mean of weight × f is the uniform mean of
//!    e^(−βd) f, for any f: the factor raises β, and the swaps change no mean.
//! 3. **Read** f = ℓ(d)·e^(βd) several times at the last β, with more swaps between.
//! 4. **Average** weight × f over the readings and the chains. By step 2, its mean is that of ℓ(d).
//!
//! Chains that have not settled thus cost noise, but no bias.

use super::chains::{Chains, LANES, Lane, MASKS};
use super::kinds::{positions, theta};
use crate::vectors::on_vectors;
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, within};
use cardmix_repeated::limits::MAX_SHOE_CARDS;
use cardmix_shuffles::Packets;
use rand::Rng;

/// Swaps between two temperatures, at the warm end.
const SWAPS_PER_LEVEL: f64 = 12.0;

/// Beyond this β most swaps are refused, so the swaps at each temperature grow e-fold with every
/// `SLOWING` more of it, until they stop growing at `FROZEN`.
const SLUGGISH: f64 = 1.5;
const SLOWING: f64 = 3.0;
const FROZEN: f64 = 7.5;

/// The work of a step of all the chains, and of dealing one card to one chain at the start, in
/// nanoseconds.
const STEP_COST: f64 = 21.0;
const SETUP_COST: f64 = 8.0;

/// A uniform draw costs as many steps as there are cards, and this many more to tally.
const TALLY_STEPS: f64 = 16.0;

/// The mean cost of a temperature is taken over this many of them.
const SAMPLED_LEVELS: u64 = 16;

/// At the last temperature the chains are read once for this many temperatures on the way there.
const LEVELS_PER_READING: u64 = 16;

/// The largest logarithm whose exponential is safely finite.
const LARGEST_LN: f64 = 700.0;

/// Counters for each number of descents, so that neighbouring lanes do not wait for each other.
const COUNTERS: usize = 4;

pub(super) fn check_cards(cards: usize) -> Result<(), Error> {
    within("cards for this estimate", cards as u64, MAX_SHOE_CARDS as u64, "use fewer cards")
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
            Self::Logarithm(ln) => libm::expm1(ln.min(LARGEST_LN)),
        }
    }

    /// L over a huge number.
    pub(super) fn over(self, ln_divisor: f64) -> f64 {
        match self {
            Self::Excess(excess) => (1.0 + excess) * libm::exp(-ln_divisor),
            Self::Logarithm(ln) => libm::exp((ln - ln_divisor).min(LARGEST_LN)),
        }
    }
}

pub(super) struct Annealer {
    cards: usize,
    /// The final β, at which the chains have as many descents as the shuffle.
    coldest: f64,
    /// Whether uniform permutations are near enough to the shuffle's to need no cooling.
    is_warm: bool,
    /// ln ℓ(d).
    ln_ratios: Vec<f64>,
}

impl Annealer {
    pub(super) fn new(cards: usize, packets: &Packets) -> Result<Self, Error> {
        check_cards(cards)?;
        let ratio = LikelihoodRatio::new(cards, packets);
        let n = cards as f64;
        // ln ℓ falls by about (n + 1)/a for each descent. At 2 ln n hardly a descent can be spared.
        let coldest = ((n + 1.0) * (-packets.log2()).exp2()).min(2.0 * (n + 2.0).ln());
        // A uniform permutation's descents have variance (n + 1)/12.
        let spread_of_ln_ratio = coldest * ((n + 1.0) / 12.0).sqrt();
        let is_warm = spread_of_ln_ratio < 1.0 && ratio.most_descents() + 1 >= cards;
        Ok(Self {
            cards,
            coldest,
            is_warm,
            ln_ratios: (0..=cards).map(|descents| ratio.ln(descents).0).collect(),
        })
    }

    /// The effort at which a run does about this many steps.
    pub(super) fn effort_for(&self, steps: f64) -> u64 {
        (steps / self.steps_per_effort()).max(1.0) as u64
    }

    /// The effort at which a run takes about this much work.
    pub(super) fn effort_within(&self, work: f64) -> u64 {
        self.effort_for((work - self.cost(0)) / STEP_COST)
    }

    /// The work of a run, in nanoseconds of one core.
    pub(super) fn cost(&self, effort: u64) -> f64 {
        let steps = effort as f64 * self.steps_per_effort();
        SETUP_COST * (self.cards * LANES) as f64 + STEP_COST * steps
    }

    fn steps_per_effort(&self) -> f64 {
        if self.is_warm {
            return TALLY_STEPS + self.cards as f64;
        }
        let swaps = (0..SAMPLED_LEVELS).map(|level| self.swaps_at(level, SAMPLED_LEVELS));
        swaps.sum::<u64>() as f64 / SAMPLED_LEVELS as f64
    }

    /// Cold chains move more slowly, so they get more swaps.
    fn swaps_at(&self, level: u64, levels: u64) -> u64 {
        let beta = self.coldest * (level + 1) as f64 / levels as f64;
        (SWAPS_PER_LEVEL * libm::exp((beta.clamp(SLUGGISH, FROZEN) - SLUGGISH) / SLOWING)) as u64
    }

    /// One estimate, from `effort` temperatures or uniform draws.
    pub(super) fn run(
        &self,
        source: &[usize],
        target: &[usize],
        effort: u64,
        rng: &mut TrialRng,
    ) -> Ratio {
        // A lane must hold every position, and one value above and below them all.
        if self.cards < usize::from(u8::MAX) {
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
        // 1. The chains start uniform.
        let mut chains = Chains::<T>::new(source, &targets, rng);
        if self.is_warm {
            let seen = on_vectors!(self.tally(&mut chains, effort, rng));
            // Ascents and descents make up n − 1, and θ is the mean of their difference.
            let mean = (self.cards.saturating_sub(1) as f64 - theta(source, &targets)) / 2.0;
            return Ratio::Excess(self.mean_excess(&seen, mean, effort));
        }
        // Drawn once, so that each swap needs one coin and not one for each lane.
        let masks = std::array::from_fn(|_| std::array::from_fn(|_| T::wrap(rng.next_u64())));
        let mut cooling = Cooling::new(self, effort);
        on_vectors!(self.anneal(&mut chains, &mut cooling, &masks, rng));
        Ratio::Logarithm(cooling.ln_ratio())
    }

    /// How often each number of descents comes, in `draws` uniform permutations for each lane.
    #[inline(always)]
    fn tally<T: Lane>(
        &self,
        chains: &mut Chains<T>,
        draws: u64,
        rng: &mut TrialRng,
    ) -> Vec<[u64; COUNTERS]> {
        let mut seen = vec![[0u64; COUNTERS]; self.cards + 1];
        for _ in 0..draws {
            chains.redraw(rng);
            for (lane, descents) in chains.descents().enumerate() {
                seen[descents][lane % COUNTERS] += 1;
            }
        }
        seen
    }

    /// The mean of ℓ(d) − 1 over a tally.
    fn mean_excess(&self, seen: &[[u64; COUNTERS]], mean_descents: f64, draws: u64) -> f64 {
        // The control variate: d has a known mean, and ℓ is nearly linear in it.
        let slope = self.cards as f64 * self.coldest / (self.cards + 1) as f64;
        let term = |(descents, seen): (usize, &[u64; COUNTERS])| {
            seen.iter().sum::<u64>() as f64
                * (libm::expm1(self.ln_ratios[descents])
                    + slope * (descents as f64 - mean_descents))
        };
        seen.iter().enumerate().map(term).sum::<f64>() / (draws as f64 * LANES as f64)
    }

    /// Steps 2 and 3. They share a loop so that the swaps, which are much code, are inlined once.
    #[inline(always)]
    fn anneal<T: Lane>(
        &self,
        chains: &mut Chains<T>,
        cooling: &mut Cooling,
        masks: &[[T; LANES]; MASKS],
        rng: &mut TrialRng,
    ) {
        let Cooling { levels, readings, step, .. } = *cooling;
        for level in 0..levels + readings {
            let (swaps, beta) = if level < levels {
                // 2. The weight is taken before the swaps, at the state that the last level left.
                for (sum, descents) in cooling.descents.iter_mut().zip(chains.descents()) {
                    *sum += descents as u64;
                }
                (self.swaps_at(level, levels), step * (level + 1) as f64)
            } else {
                // 3. Swaps at the last temperature keep its law, so each reading is as good.
                for (sum, descents) in cooling.corrections.iter_mut().zip(chains.descents()) {
                    *sum += cooling.correction_of[descents];
                }
                (2 * self.swaps_at(0, 1), self.coldest)
            };
            chains.try_swaps(swaps, libm::exp(-beta), masks, rng);
        }
    }
}

/// The plan of one run of annealing, and what its chains gather on the way.
struct Cooling {
    levels: u64,
    readings: u64,
    /// What β rises by at each level.
    step: f64,
    /// ℓ(d)·e^(βd) at the last β, over its largest value; and ln of that value.
    correction_of: Vec<f64>,
    ln_peak: f64,
    /// For each chain, its descents summed over the levels, and its corrections over the readings.
    descents: [u64; LANES],
    corrections: [f64; LANES],
}

impl Cooling {
    fn new(annealer: &Annealer, levels: u64) -> Self {
        let tilted = |(descents, ln): (usize, &f64)| ln + annealer.coldest * descents as f64;
        let ln_corrections = annealer.ln_ratios.iter().enumerate().map(tilted);
        let ln_peak = ln_corrections.clone().fold(f64::MIN, f64::max);
        Self {
            levels,
            readings: levels.div_ceil(LEVELS_PER_READING),
            step: annealer.coldest / levels as f64,
            correction_of: ln_corrections.map(|ln| libm::exp(ln - ln_peak)).collect(),
            ln_peak,
            descents: [0; LANES],
            corrections: [0.0; LANES],
        }
    }

    /// Step 4, which gives ln of the estimate.
    fn ln_ratio(&self) -> f64 {
        // The heaviest chain's weight is taken out, since the weights themselves would underflow.
        let least = self.descents.iter().copied().min().unwrap_or(0);
        // The factors e^(−δd) of the levels multiply to e^(−δ·sum).
        let weighted = |(sum, correction): (&u64, f64)| {
            libm::exp(-self.step * (sum - least) as f64) * correction
        };
        let total: f64 = self.descents.iter().zip(self.corrections).map(weighted).sum();
        libm::log(total / (self.readings as f64 * LANES as f64)) - self.step * least as f64
            + self.ln_peak
    }
}
