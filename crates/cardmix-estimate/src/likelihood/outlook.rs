//! What an upper end is expected to come to. It only steers, and no bound rests on it.
//!
//! If ln L̂ is normal with standard deviation s, the mean of (1 − L̂)⁺ is close to tanh(0.4·s). The true
//! distance and the estimator's noise each add their variance to s². An estimator's own forecast of its
//! noise has the right trend from count to count, but may be several times off. So every run so far, at
//! any count, goes into one factor that corrects it. One run of a few orders says far too little alone.

use super::upper::Tendency;

/// The slope of the mean against s, near 0.
const MEAN_PER_DEVIATION: f64 = 0.4;

/// A mean above this shows only that s is large.
const BLANK: f64 = 0.98;

/// Before any run, the noise's deviation is taken to be the forecast's, give or take this in its ln.
const PRIOR_DOUBT: f64 = 0.6;

/// No run leaves more doubt than this about the ln of that deviation, at its own count.
const MOST_DOUBT: f64 = 0.35;

/// Terms with a small mean have a standard deviation of about that mean, and never much over this.
const WIDEST_DEVIATION: f64 = 0.3;

/// At the usual risks an end lies this many standard errors above its mean. It must also allow for this
/// many terms of 1 that have not been seen.
const MARGIN_ERRORS: f64 = 3.3;
const UNSEEN_TERMS: f64 = 6.0;

/// What one run showed of an estimator's noise.
#[derive(Debug, Clone, Copy)]
pub struct Sighting {
    pub(super) times: u64,
    pub(super) distance: f64,
    pub(super) variance: f64,
    pub(super) tendency: Tendency,
}

/// What is believed of one estimator at one count.
#[derive(Debug, Clone, Copy)]
pub struct Outlook {
    pub(super) distance: f64,
    /// The variance of its estimates, over its own forecast of that.
    noise_factor: f64,
}

fn deviation_of(mean: f64) -> f64 {
    libm::atanh(mean.clamp(0.0, BLANK)) / MEAN_PER_DEVIATION
}

impl Sighting {
    /// ln of the noise's deviation over the forecast's, and the variance of that.
    fn surprise(&self) -> (f64, f64) {
        let Tendency { mean, deviation, orders } = self.tendency;
        let total = deviation_of(mean);
        let slope = MEAN_PER_DEVIATION * (1.0 - mean.min(BLANK).powi(2));
        let error = (deviation / (orders as f64).sqrt() / slope).min(MOST_DOUBT * total);
        // Noise that hides within the error of the mean is taken to be that large.
        let hidden = (error * total).max(f64::MIN_POSITIVE);
        let noise = (total.powi(2) - deviation_of(self.distance).powi(2)).max(hidden);
        (libm::log(noise / self.variance) / 2.0, (hidden / noise).powi(2))
    }
}

impl Outlook {
    /// The outlook at a count whose distance is thought to be `distance`. The noise is taken to be
    /// `caution` standard errors worse than the sightings make it.
    pub fn new(sightings: &[Sighting], times: u64, distance: f64, caution: f64) -> Self {
        let (mut sum, mut weights) = (0.0, PRIOR_DOUBT.powi(-2));
        for sighting in sightings {
            let (surprise, doubt) = sighting.surprise();
            // The further off its count, the less it says: its doubt grows as the ln of their ratio.
            let drift = libm::log(times.max(1) as f64 / sighting.times.max(1) as f64);
            let weight = (doubt + drift.powi(2)).recip();
            sum += weight * surprise;
            weights += weight;
        }
        let surprise = sum / weights + caution / weights.sqrt();
        // No estimator's mean is below the distance, so a lower mean here corrects the belief.
        let here = sightings.iter().filter(|sighting| sighting.times == times);
        let distance = here.map(|sighting| sighting.tendency.mean).fold(distance, f64::min);
        Self { distance, noise_factor: libm::exp(2.0 * surprise) }
    }

    /// The mean of the terms, where the estimator forecasts this relative variance.
    pub(super) fn mean(self, variance: f64) -> f64 {
        let total = deviation_of(self.distance).powi(2) + self.noise_factor * variance;
        libm::tanh(MEAN_PER_DEVIATION * total.sqrt())
    }
}

/// The standard deviation of terms with this mean, before any has been seen.
pub(super) fn usual_deviation(mean: f64) -> f64 {
    mean.min(WIDEST_DEVIATION)
}

/// How far an end lies above the mean of so many terms.
pub(super) fn margin(mean: f64, deviation: f64, orders: f64) -> f64 {
    libm::hypot(MARGIN_ERRORS * deviation / orders.sqrt(), UNSEEN_TERMS * (1.0 - mean) / orders)
}
