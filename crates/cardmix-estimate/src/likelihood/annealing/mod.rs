//! An order's likelihood under riffles by real hands, by annealed importance sampling (Neal, 2001).
//!
//! # Derivation
//!
//! A *way* to make the order is a pattern of hands for each riffle, with the edges of any cuts
//! between them. Plain riffles give every pattern the chance 2⁻ⁿ, and their likelihood L₀ is known.
//! A real riffle gives the same patterns other chances. So L = L₀ · E\[w\], where the mean is over the
//! ways that plain riffles make the order, and w is the product of the patterns' true chances over
//! their plain ones.
//!
//! That w varies far too much to be averaged directly. So it is brought in gradually, through
//! *tilts* t₀ = 1, t₁, …, tₘ ≈ w. Let Zₖ = L₀ · E\[tₖ\]. The weighted chains always stand for the plain
//! law times tₖ: for any f, the mean of weight × f is L₀ · E\[tₖ f\], and so the mean weight is Zₖ.
//!
//! 1. **Draw** a way for each chain, with weight L₀ ([`start`](super::start)). That is the case
//!    k = 0. Among cuts L₀ is not known, and [words](super::words) supply a way with an unbiased
//!    weight.
//! 2. **Reweigh** each chain by tₖ₊₁/tₖ at its present way ([`tilt`]). That takes k to k + 1.
//! 3. **Resample** if the weights have grown uneven, which keeps every mean
//!    ([`resampling`](super::resampling)).
//! 4. **Move** each card in turn by Metropolis's rule ([`chains`]), and go back to step 2. The moves
//!    keep the tilted law, so they too keep every mean. They only lower the variance: chains that
//!    have not settled cost noise, but no bias.
//! 5. **Correct** each weight by w/tₘ. The mean weight is then L₀ · E\[w\] = L.

mod chains;
mod plane;
mod tilt;

use super::cuts::{Choice, CutChances};
use super::hands::{HandsTable, Pattern, Shape};
use super::resampling::Weights;
use super::script::{DRAW_COST, OuterSteps, Script};
use super::start::{PlainRiffles, Start};
use super::target::Target;
use super::words::Words;
use super::{Forecast, Method};
use crate::vectors::on_vectors;
use cardmix_distance::internal::LikelihoodRatio;
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, invalid};
use cardmix_shuffles::{Packets, Step};
use chains::{ByLane, Chains};
use fearless_simd::Simd;
use plane::LANES;
use std::f64::consts::LN_2;
use std::ops::Range;
use tilt::Tilt;

/// The most riffles that are followed. Few laws that can be annealed need more for any deck here.
const MOST_RIFFLES: usize = 20;

/// The work of moving one card through one step in all the lanes, what a second word of 64 cards
/// adds to that, and a sweep's fixed part, in nanoseconds. They lie between those
/// of AVX2 and of AVX-512.
const MOVE_COST: f64 = 9.0;
const SECOND_WORD_COST: f64 = 3.0;
const SWEEP_COST: f64 = 150.0;

/// The variance of ln of an estimate, times its sweeps, is about `VARIANCE_PER_SQUARED_LENGTH` times the squared length of
/// the path of tilts. A steep tilt slows the chains, by e to the power of `STIFFNESS` times its slope.
const VARIANCE_PER_SQUARED_LENGTH: f64 = 0.25;
const STIFFNESS: f64 = 2.5;

/// A narrow cut slows them by one more than this times its narrowing.
const CUT_STIFFNESS: f64 = 2.0;

/// Chains among cuts take about this many times as long to settle.
const SLOWING_AMONG_CUTS: f64 = 8.0;

/// Whether a restacking's chance depends on where it cuts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum CutPlaces {
    Anywhere,
    Aimed,
}

#[derive(Debug, Clone, Copy)]
enum Stage {
    /// With the index of its law.
    Riffle(usize),
    Restack(CutPlaces),
}

/// Where step 1 gets its ways.
enum Starts {
    Plain(PlainRiffles, OuterSteps),
    AmongCuts(Words),
}

/// The estimator, for one stretch of one routine.
pub(super) struct Annealing {
    cards: usize,
    starts: Starts,
    /// The law of each different riffle, and the whole tilt that is fitted to it.
    laws: Vec<HandsTable>,
    tilts: Vec<Tilt>,
    /// From the last step back.
    stages: Vec<Stage>,
}

/// The longest run of riffles of two packets.
fn longest_run(script: &Script) -> Range<usize> {
    let is_riffle = script.classify(|step| HandsTable::follows(step, script.cards));
    let mut longest = 0..0;
    let mut start = 0;
    for run in is_riffle.chunk_by(|a, b| a == b) {
        // Of runs that are equally long the first is kept.
        if run[0] && run.len().min(MOST_RIFFLES) > longest.len() {
            longest = start..start + run.len().min(MOST_RIFFLES);
        }
        start += run.len();
    }
    longest
}

impl Annealing {
    pub(super) fn new(script: &Script) -> Result<Self, Error> {
        let cards = script.cards;
        let run = longest_run(script);
        if run.is_empty() {
            return Err(invalid("annealing needs a riffle of two packets"));
        }
        let is_restack = |step: &Step| CutChances::of(step, cards).is_some();
        // Cuts are followed only if the best stretch for words has some. Otherwise the longest run
        // of riffles has the advantage of an exact L₀.
        let among_cuts = Words::of_plain_hands(script).filter(|words| {
            run.len() < MOST_RIFFLES && script.steps[words.stretch()].iter().any(is_restack)
        });
        let (stretch, starts) = match among_cuts {
            Some(words) => (words.stretch(), Starts::AmongCuts(words)),
            None => {
                let ratio = LikelihoodRatio::new(cards, &Packets::from_riffles(run.len() as u64)?);
                let plain = PlainRiffles { cards, riffles: run.len(), ratio };
                (run.clone(), Starts::Plain(plain, script.outer_steps(run)))
            }
        };
        let (mut riffles, mut laws, mut stages) = (Vec::new(), Vec::new(), Vec::new());
        // The chains follow a card from its final position back, so the last step comes first.
        for step in script.steps[stretch].iter().rev() {
            if let Some(law) = CutChances::of(step, cards) {
                let is_aimed = matches!(law.choice, Choice::Aimed(_));
                stages.push(Stage::Restack(if is_aimed {
                    CutPlaces::Aimed
                } else {
                    CutPlaces::Anywhere
                }));
                continue;
            }
            // Repeats of one riffle share a table, which is costly to make.
            if !riffles.contains(&step) {
                riffles.push(step);
                laws.extend(HandsTable::of(step, cards));
            }
            stages.extend(riffles.iter().position(|known| *known == step).map(Stage::Riffle));
        }
        Ok(Self { cards, starts, tilts: laws.iter().map(Tilt::fit).collect(), laws, stages })
    }

    /// Each riffle's stage and law.
    fn riffles(&self) -> impl Iterator<Item = (usize, usize)> {
        self.stages.iter().enumerate().filter_map(|(index, stage)| match stage {
            Stage::Riffle(law) => Some((index, *law)),
            Stage::Restack(_) => None,
        })
    }

    /// The variance of annealing, times its sweeps.
    fn one_sweep_variance(&self) -> f64 {
        // The riffles are tilted independently, so their variances add.
        let of_riffle = |(_, law): (usize, usize)| {
            let tilt = &self.tilts[law];
            tilt.squared_length(self.cards)
                * libm::exp(STIFFNESS * tilt.per_change.abs())
                * (1.0 + CUT_STIFFNESS * tilt.narrowing)
        };
        let among_cuts =
            if matches!(self.starts, Starts::AmongCuts(_)) { SLOWING_AMONG_CUTS } else { 1.0 };
        (VARIANCE_PER_SQUARED_LENGTH * among_cuts * self.riffles().map(of_riffle).sum::<f64>())
            .max(1.0)
    }

    /// How far the tilt has come after this share of the sweeps. The variance is least if its pace
    /// falls as the root of the chains' slowness rises.
    fn progress_after(&self, share: f64) -> f64 {
        let steepest = self.tilts.iter().map(|tilt| tilt.per_change.abs()).fold(0.0, f64::max);
        let ln_slowing = STIFFNESS * steepest / 2.0;
        if ln_slowing == 0.0 {
            return share;
        }
        // The slowness is exponential in the progress, so the progress is a logarithm.
        libm::log1p(share * libm::expm1(ln_slowing)) / ln_slowing
    }

    /// Step 1. A chain with no start has weight 0.
    fn draw_starts(
        &self,
        target: &Target,
        sweeps: u64,
        rng: &mut TrialRng,
    ) -> Vec<Option<(f64, Start)>> {
        match &self.starts {
            Starts::Plain(plain, outer_steps) => {
                // Each chain draws its own outer steps, so the chains average over those too.
                (0..LANES).map(|_| plain.draw(outer_steps.draw(target, rng), rng)).collect()
            }
            Starts::AmongCuts(words) => {
                // The words get the samples that make their noise the same as the annealing's.
                let samples = sweeps as f64 * words.forecast().noise
                    / self.one_sweep_variance()
                    / LANES as f64;
                let samples = (samples.ceil() as u64).clamp(1, super::MAX_EFFORT);
                (0..LANES).map(|_| words.draw_start(target, samples, rng)).collect()
            }
        }
    }

    /// Sets `tilts` to what they are after this share of the sweeps.
    fn advance(&self, tilts: &mut [Tilt], share: f64) {
        let progress = self.progress_after(share);
        for (tilt, whole) in tilts.iter_mut().zip(&self.tilts) {
            *tilt = whole.partly(progress, self.cards);
        }
    }

    /// Steps 2 to 5.
    #[inline(always)]
    fn anneal<S: Simd, const WORDS: usize>(
        &self,
        simd: S,
        starts: &ByLane,
        weights: &mut Weights,
        sweeps: u64,
        rng: &mut TrialRng,
    ) {
        let mut chains = Chains::<S, WORDS>::new(simd, self.cards, &self.stages, starts, rng);
        let mut tilts = self.tilts.clone();
        for sweep in 1..=sweeps {
            // 2. The gain is taken before the moves, at the ways that the last tilt left.
            self.advance(&mut tilts, sweep as f64 / sweeps as f64);
            weights.multiply_by_logarithms(&chains.retilt(&tilts));
            // 3. Resampling comes first, so that the moves can part the copies.
            if let Some(parents) = weights.renew(rng) {
                chains.copy(&parents);
            }
            // 4. One move of each card.
            chains.sweep(&tilts, rng);
        }
        self.correct(weights, &tilts, &|stage, lane| chains.pattern(stage, lane));
    }

    /// Step 5, from the last `tilts` and the pattern of hands at each stage in each lane.
    fn correct(
        &self,
        weights: &mut Weights,
        tilts: &[Tilt],
        pattern: &dyn Fn(usize, usize) -> Pattern,
    ) {
        let mut corrections = [0.0; LANES];
        for (lane, correction) in corrections.iter_mut().enumerate() {
            for (stage, law) in self.riffles() {
                let shape = Shape::of(pattern(stage, lane), self.cards);
                // A pattern that the true law forbids gives −∞, and so weight 0.
                let ln_over_plain =
                    libm::log(self.laws[law].chance(shape)) + self.cards as f64 * LN_2;
                // A tilt is not normalised, but it is divided out here just as it was multiplied
                // in.
                *correction += ln_over_plain - tilts[law].ln_weight(shape);
            }
        }
        weights.multiply_by_logarithms(&corrections);
    }
}

impl Method for Annealing {
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64 {
        // 1. If no chain has a start, every weight is 0, and so is the estimate.
        let drawn = self.draw_starts(target, effort, rng);
        let Some((_, any_start)) = drawn.iter().flatten().next() else { return 0.0 };
        // Every lane must hold a valid way, so one without a start borrows one, at weight 0.
        let mut weights = Weights::new(LANES);
        let starts = std::array::from_fn(|lane| {
            weights.multiply(lane, drawn[lane].as_ref().map_or(0.0, |(ratio, _)| *ratio));
            drawn[lane].as_ref().map_or(any_start, |(_, start)| start)
        });
        let starts = ByLane::new(starts, &self.stages, self.cards);
        // Two words would do for any deck, and narrow vectors are too rare to need a copy for one.
        on_vectors!(simd => if self.cards <= 64 {
            self.anneal::<_, 1>(simd, &starts, &mut weights, effort, rng)
        } else {
            self.anneal::<_, 2>(simd, &starts, &mut weights, effort, rng)
        }, self.anneal::<_, 2>(simd, &starts, &mut weights, effort, rng));
        weights.estimate()
    }

    fn forecast(&self) -> Forecast {
        // Proposing and accepting a move cost about as much as one more stage.
        let moves = self.cards * (self.stages.len() + 1);
        let each_move = MOVE_COST + if self.cards > 64 { SECOND_WORD_COST } else { 0.0 };
        let sweep = each_move * moves as f64 + SWEEP_COST;
        match &self.starts {
            Starts::Plain(_, outer_steps) => {
                // Starting is paid for once, so it is spread over the sweeps that an estimate
                // needs.
                let starting = LANES as f64 * DRAW_COST * (outer_steps.len() + self.cards) as f64;
                Forecast {
                    cost: sweep + starting / self.one_sweep_variance(),
                    noise: self.one_sweep_variance(),
                }
            }
            Starts::AmongCuts(words) => {
                // The words are given as much noise as the annealing, which doubles the whole.
                let Forecast { cost, noise } = words.forecast();
                Forecast {
                    cost: sweep + cost * noise / self.one_sweep_variance(),
                    noise: 2.0 * self.one_sweep_variance(),
                }
            }
        }
    }
}
