//! Random transpositions, whose law is constant on cycle types.
//!
//! Early counts follow a chain on the types ([`cycle_types`]), of which 60 cards have a million.
//! Later only the characters with a long first row or column are left (Diaconis and Shahshahani,
//! 1981). [`spectrum`] says when that is, and [`characters`] then sums them for the total variation.

mod characters;
mod cycle_types;
mod spectrum;

use crate::error::{Error, within};
use crate::limits::MAX_CYCLE_TYPE_CARDS;
use crate::partitions::rough_count;
use crate::trajectory::Trajectory;
use crate::{Float, Metric};
use characters::Characters;
use cycle_types::CycleTypes;
use spectrum::Spectrum;

/// With fewer cards, only the single row and the single column are shallow enough to be summed.
const FEWEST_CARDS_FOR_CHARACTERS: usize = 4;

/// Nanoseconds for each cycle type, to find the dimension of the character of that shape.
const SPECTRUM_COST: f64 = 40.0;

/// Nanoseconds for each cycle type, to list its links: about twenty, in fresh memory.
const LISTING_COST: f64 = 250.0;

/// Nanoseconds for each cycle type, to follow those links once.
const STEP_COST: f64 = 25.0;

/// What is left of that in the first 2n/3 steps, which reach few of the types.
const EARLY_STEP_SHARE: f64 = 0.15;

/// The distances of one deck. Each part is built when it is first needed.
#[derive(Clone)]
pub(super) struct Transpositions {
    cards: usize,
    spectrum: Option<Spectrum>,
    characters: Option<Characters>,
    chain: Option<CycleTypes>,
    trajectory: Trajectory,
}

impl Transpositions {
    pub(super) fn new(cards: usize) -> Self {
        Self {
            cards,
            spectrum: None,
            characters: None,
            chain: None,
            trajectory: Trajectory::default(),
        }
    }

    pub(super) fn distance(&mut self, steps: u64, metric: Metric) -> Result<Float, Error> {
        let cards = self.cards;
        within(
            "cards for random transpositions",
            cards,
            MAX_CYCLE_TYPE_CARDS,
            "use Broder's stopping time for a bound",
        )?;
        if cards >= FEWEST_CARDS_FOR_CHARACTERS
            && matches!(metric, Metric::TotalVariation | Metric::L2)
        {
            let spectrum = self.spectrum.get_or_insert_with(|| Spectrum::new(cards));
            if metric == Metric::L2 {
                return Ok(spectrum.l2(steps));
            }
            if let Some(truncation) = spectrum.truncation(steps) {
                let characters =
                    self.characters.get_or_insert_with(|| Characters::new(cards, spectrum.onset()));
                return Ok(characters.total_variation(steps, truncation));
            }
        }
        let chain = self.chain.get_or_insert_with(|| CycleTypes::new(cards));
        self.trajectory.distance(chain, steps, metric)
    }

    /// About the nanoseconds that the total variation after `steps` would still take.
    pub(super) fn cost(&self, steps: u64) -> f64 {
        if self.cards > MAX_CYCLE_TYPE_CARDS {
            return 0.0;
        }
        let types = rough_count(self.cards);
        let (spectrum_cost, onset, depth) = match &self.spectrum {
            Some(spectrum) => {
                let depth = spectrum.truncation(steps).map_or(0, |truncation| truncation.depth);
                (0.0, spectrum.onset(), depth)
            }
            None => {
                let depth = spectrum::greatest_depth(self.cards);
                (SPECTRUM_COST * types, spectrum::rough_onset(self.cards), depth)
            }
        };
        if steps >= onset {
            let building = match self.characters {
                Some(_) => 0.0,
                None => characters::building_cost(self.cards, onset),
            };
            return spectrum_cost + building + characters::summing_cost(self.cards, depth);
        }
        let listing = if self.chain.is_some() { 0.0 } else { LISTING_COST };
        let left = self.trajectory.steps_left(steps) as f64;
        let early = self.trajectory.steps_left(steps.min(2 * self.cards as u64 / 3)) as f64;
        spectrum_cost + types * (listing + STEP_COST * (left - early + EARLY_STEP_SHARE * early))
    }
}
