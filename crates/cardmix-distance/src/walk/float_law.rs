//! A law on a group in floats, with a bound on its rounding.

use super::{Variation, law::check_same_group, stage::Stage};
use crate::error::{Error, afford_work, within};
use crate::group::{Group, index_of};
use crate::limits::MAX_CHAIN_STEPS;
use crate::trajectory::{Spare, metric_of_ratios};
use crate::{Float, Metric, tally::Sum, value::float};
use cardmix_shuffles::internal::Plan;
use num_rational::BigRational;

/// A distribution on a finite [`Group`] in floats: the twin of [`Law`](crate::Law), from
/// [`Law::to_float`](crate::Law::to_float) or [`Walk::law_float`](crate::Walk::law_float).
///
/// Each chance has a small relative error, so a distance has a small absolute one. For tiny
/// distances, ask the [`Walk`](crate::Walk) itself.
///
/// # Examples
/// ```
/// // Two steps round a circle lead back to the start half of the time.
/// let law = cardmix_distance::Walk::on_circle(5)?.law_float(2)?;
/// assert!(law.chance(&0).contains(0.5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct FloatLaw<G> {
    group: G,
    /// Each chance times the order.
    ratios: Vec<f64>,
    relative_error: f64,
}

impl<G: Group + Clone> FloatLaw<G> {
    pub(super) fn from_parts(group: G, ratios: Vec<f64>, relative_error: f64) -> Self {
        Self { group, ratios, relative_error }
    }

    /// The group.
    pub fn group(&self) -> &G {
        &self.group
    }

    /// The chance of `element`, which is 0 for a value outside the group.
    pub fn chance(&self, element: &G::Element) -> Float {
        self.as_chance(index_of(&self.group, element).map_or(0.0, |index| self.ratios[index]))
    }

    /// The possible elements, with their chances.
    pub fn iter(&self) -> impl Iterator<Item = (G::Element, Float)> {
        let possible = self.ratios.iter().enumerate().filter(|(_, ratio)| **ratio > 0.0);
        possible.map(|(index, &ratio)| (self.group.element(index), self.as_chance(ratio)))
    }

    fn as_chance(&self, ratio: f64) -> Float {
        let chance = ratio / self.ratios.len() as f64;
        float(chance, chance * self.relative_error)
    }

    /// The convolution: an element of this law, then one of `next`. O(order) for each possible
    /// element of `next`.
    ///
    /// # Errors
    /// If the groups differ, or beyond the [`limits`](crate::limits).
    pub fn then(&self, next: &Self) -> Result<Self, Error>
    where
        G: PartialEq,
    {
        check_same_group(&self.group, &next.group)?;
        next.follow(self.clone(), 1)
    }

    /// The convolution power: the law of a walk after `times` steps of this law.
    ///
    /// # Errors
    /// Beyond the [`limits`](crate::limits).
    pub fn times(&self, times: u64) -> Result<Self, Error> {
        let mut ratios = vec![0.0; self.ratios.len()];
        ratios[index_of(&self.group, &self.group.identity())?] = self.ratios.len() as f64;
        self.follow(Self::from_parts(self.group.clone(), ratios, 0.0), times)
    }

    fn follow(&self, mut law: Self, times: u64) -> Result<Self, Error> {
        within("repeats of a chain", times, MAX_CHAIN_STEPS, "use a bound")?;
        let possible = self.ratios.iter().filter(|ratio| **ratio > 0.0).count();
        afford_work(
            (times as f64 + 50.0) * possible as f64 * self.ratios.len() as f64,
            "use a walk with a smaller step",
        )?;
        let chances = self.iter().filter_map(|(element, chance)| {
            Some((element, BigRational::from_float(chance.value())?))
        });
        let stage = Stage::new(&self.group, Plan::choice(chances), &mut 0)?;
        let mut spare = Spare::new();
        for _ in 0..times {
            law.ratios = stage.push_float(law.ratios, &mut spare);
            law.relative_error += self.relative_error + (stage.roundings + 1.0) * f64::EPSILON;
        }
        Ok(law)
    }

    /// The distance from uniform, in O(order).
    pub fn distance_float(&self, metric: Metric) -> Float {
        metric_of_ratios(&self.ratios, metric, self.relative_error + f64::EPSILON)
    }

    /// The total variation between this law and `other`, in O(order).
    ///
    /// # Errors
    /// If the groups differ.
    pub fn variation_from(&self, other: &Self) -> Result<Variation<Float, G::Element>, Error>
    where
        G: PartialEq,
    {
        check_same_group(&self.group, &other.group)?;
        let gaps = || {
            self.ratios
                .iter()
                .zip(&other.ratios)
                .map(|(ours, theirs)| ours - theirs)
                .enumerate()
                .filter(|(_, gap)| *gap > 0.0)
        };
        let distance = Sum::of(gaps().map(|(_, gap)| gap)) / self.ratios.len() as f64;
        let event = gaps().map(|(index, _)| self.group.element(index)).collect();
        Ok(Variation {
            distance: float(distance, self.relative_error + other.relative_error),
            event,
        })
    }
}
