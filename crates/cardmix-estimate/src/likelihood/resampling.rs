//! The bookkeeping of sequential Monte Carlo (Del Moral, 2004).
//!
//! A population is weighted step by step. When a few members carry most of the weight, it is
//! replaced by copies in proportion to their weights. The product of the mean weights at those
//! moments stays unbiased, and its variance grows as a sum over the steps, not as a product.
//!
//! There is no bias because a member's mean number of copies is its weight over the mean weight, and
//! each copy carries that mean weight on. So every weighted sum keeps its expectation.

use cardmix_engine::internal::TrialRng;
use rand::RngExt;

/// A population is renewed when its weights are worth less than this share of equal ones.
const LEAST_EFFECTIVE_SHARE: f64 = 0.6;

pub(super) struct Weights {
    each: Vec<f64>,
    /// ln of the product of the mean weights that were taken out.
    ln_taken_out: f64,
}

impl Weights {
    pub(super) fn new(members: usize) -> Self {
        Self { each: vec![1.0; members], ln_taken_out: 0.0 }
    }

    pub(super) fn is_alive(&self, member: usize) -> bool {
        self.each[member] > 0.0
    }

    pub(super) fn multiply(&mut self, member: usize, factor: f64) {
        self.each[member] *= factor;
    }

    /// Multiplies each weight by e to the power of its entry, which may be far beyond floats.
    pub(super) fn multiply_by_logarithms(&mut self, logarithms: &[f64]) {
        let alive = self.each.iter().zip(logarithms).filter(|(weight, _)| **weight > 0.0);
        let largest = alive.map(|(_, logarithm)| *logarithm).fold(f64::MIN, f64::max);
        for (weight, logarithm) in self.each.iter_mut().zip(logarithms) {
            *weight *= libm::exp((logarithm - largest).min(0.0));
        }
        self.ln_taken_out += largest;
    }

    pub(super) fn is_extinct(&self) -> bool {
        self.each.iter().all(|&weight| weight == 0.0)
    }

    /// The estimate so far.
    pub(super) fn estimate(&self) -> f64 {
        let mean = self.each.iter().sum::<f64>() / self.each.len() as f64;
        libm::exp(self.ln_taken_out + libm::log(mean))
    }

    /// If the weights have grown uneven, evens them and gives the member that each one must now be
    /// a copy of. A member that has any copies is itself one of them, so copying needs no spare room.
    pub(super) fn renew(&mut self, rng: &mut TrialRng) -> Option<Vec<usize>> {
        let members = self.each.len();
        let mean = self.each.iter().sum::<f64>() / members as f64;
        // The weights are worth members²/squares equal ones: the effective sample size.
        let squares: f64 = self.each.iter().map(|weight| (weight / mean).powi(2)).sum();
        if mean == 0.0 || members as f64 >= LEAST_EFFECTIVE_SHARE * squares {
            return None;
        }
        // Systematic resampling: evenly spaced points, at one random offset, along the weights.
        let mut parents: Vec<usize> = (0..members).collect();
        let (mut childless, mut spare_copies) = (Vec::new(), Vec::new());
        let mut reached: f64 = rng.random();
        for (member, weight) in self.each.iter().enumerate() {
            let before = reached as usize;
            reached += weight / mean;
            match reached as usize - before {
                0 => childless.push(member),
                copies => spare_copies.extend(std::iter::repeat_n(member, copies - 1)),
            }
        }
        // There are as many spare copies as members with none, so each takes such a place.
        for (member, parent) in childless.into_iter().zip(spare_copies) {
            parents[member] = parent;
        }
        self.ln_taken_out += libm::log(mean);
        self.each.fill(1.0);
        Some(parents)
    }
}
