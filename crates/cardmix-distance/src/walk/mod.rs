//! Exact laws on a small group, found by pushing the whole law through each step in turn.

mod coset;
mod cost;
mod float_law;
mod law;
mod named;
mod observation;
mod stage;
mod tiling;

pub use cost::walk_cost;
pub use float_law::FloatLaw;
pub use law::{Law, Variation};

use crate::curve::{check_threshold, search_mixing_time};
use crate::error::{Error, afford_bits, afford_work, within};
use crate::group::{Group, check_order, index_of};
use crate::limits::{MAX_CHAIN_STEPS, MAX_EXACT_GROUP_ORDER};
use crate::obstacle::confined_distance;
use crate::trajectory::{Chain, Spare, Trajectory};
use crate::{DistanceCurve, Float, Metric, Obstacle};
use cardmix_core::counting::{lcm, ln_quotient};
use cardmix_core::work::addition_cost;
use cardmix_shuffles::internal::Plan;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Signed};
use observation::Observation;
use stage::{Stage, check_memory};
use std::{fmt, hash::Hash};

/// A random walk on a finite [`Group`], from its identity: any routine on a small deck, or a step
/// of your own.
///
/// The whole law is pushed through the step as a vector. A repeat costs the order of the group
/// times the step's moves, of which a riffle or an overhand shuffle has about n².
///
/// A walk keeps what it has worked out, in fractions and in floats, and goes on from there. So a
/// benchmark that reuses one times that cache: build or clone a fresh walk for each iteration.
///
/// # Examples
/// ```
/// use cardmix_distance::{DistanceCurve, Metric, Walk};
///
/// let mut overhand = Walk::of_routine(5, &"overhand".parse()?)?;
/// assert_eq!(overhand.distance(2, Metric::TotalVariation)?.to_string(), "733/1920");
///
/// let mut circle = Walk::on_circle(10)?;
/// assert!(circle.mixing_time(Metric::TotalVariation, 0.25).is_err());
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Clone)]
pub struct Walk<G: Group> {
    group: G,
    start: usize,
    stages: Vec<Stage<G::Element>>,
    /// The stages of one repeat, in order.
    schedule: Vec<usize>,
    observation: Option<Observation>,
    trajectory: Trajectory,
    /// The latest exact law: its repeats, numerators and denominator.
    exact: Option<(u64, Vec<BigUint>, BigUint)>,
}

impl<G: Group> Walk<G> {
    /// The walk that multiplies, on the right, by one of these elements with its chance.
    ///
    /// # Errors
    /// If an element is outside the group, or the chances are negative or do not sum to 1; or
    /// beyond [`MAX_GROUP_ORDER`](crate::limits::MAX_GROUP_ORDER) or
    /// [`MAX_WALK_MEMORY`](crate::limits::MAX_WALK_MEMORY).
    pub fn new(
        group: G,
        step: impl IntoIterator<Item = (G::Element, BigRational)>,
    ) -> Result<Self, Error> {
        check_order(group.order())?;
        let step: Vec<_> = step.into_iter().collect();
        common_denominator(&step)?;
        Self::of_plans(group, vec![Plan::choice(step)], vec![0])
    }

    fn of_plans(
        group: G,
        plans: Vec<Plan<G::Element>>,
        schedule: Vec<usize>,
    ) -> Result<Self, Error> {
        let edges: usize = schedule.iter().map(|&stage| plans[stage].edges.len()).sum();
        within("moves in one repeat of a walk", edges, MAX_CHAIN_STEPS, "use a bound")?;
        afford_work(edges as f64 * group.order() as f64, "use a bound")?;
        let mut spent = 0;
        let stages = plans
            .into_iter()
            .map(|plan| Stage::new(&group, plan, &mut spent))
            .collect::<Result<_, _>>()?;
        let start = index_of(&group, &group.identity())?;
        Ok(Self {
            group,
            start,
            stages,
            schedule,
            observation: None,
            trajectory: Trajectory::default(),
            exact: None,
        })
    }

    /// The same walk, whose distances see only `feature` of each element, against its fair law.
    ///
    /// # Examples
    /// ```
    /// use cardmix_distance::{DistanceCurve, Metric, Walk};
    ///
    /// let mut top_card = Walk::of_routine(4, &"riffle".parse()?)?.observing(|order| order.arrangement()[0]);
    /// assert_eq!(top_card.distance(1, Metric::TotalVariation)?.to_string(), "5/16");
    /// # Ok::<(), cardmix_distance::Error>(())
    /// ```
    #[must_use]
    pub fn observing<K: Hash + Eq>(self, feature: impl FnMut(&G::Element) -> K) -> Self {
        Self {
            observation: Some(Observation::new(&self.group, feature)),
            trajectory: Trajectory::default(),
            ..self
        }
    }

    /// The group.
    pub fn group(&self) -> &G {
        &self.group
    }

    /// The operations in one repeat in floats: about a thousand million take a second.
    pub fn step_cost(&self) -> u64 {
        self.pass().map(|stage| stage.plan.edges.len() as u64).sum::<u64>()
            * self.group.order() as u64
    }

    /// Why the walk never becomes uniform on the whole group, or `None` if it does.
    /// O(order · log order).
    ///
    /// # Errors
    /// If the group turns out not to be one.
    pub fn obstacle(&self) -> Result<Option<Obstacle>, Error> {
        Ok(Some(coset::index(self)?)
            .filter(|&index| index > 1)
            .map(|index| Obstacle::Coset { index }))
    }

    /// The exact law after `times` repeats.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_GROUP_ORDER`], [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS) or
    /// [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn law(&mut self, times: u64) -> Result<Law<G>, Error>
    where
        G: Clone,
    {
        let (numerators, denominator) = self.advance(times)?;
        Ok(Law::from_parts(self.group.clone(), numerators, denominator))
    }

    /// The law after `times` repeats, in floats.
    ///
    /// # Errors
    /// Beyond [`MAX_CHAIN_STEPS`] or [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn law_float(&self, times: u64) -> Result<FloatLaw<G>, Error>
    where
        G: Clone,
    {
        within("repeats of a chain", times, MAX_CHAIN_STEPS, "use a bound")?;
        afford_work(times as f64 * self.cost(), "use fewer repeats")?;
        let mut spare = Spare::new();
        let ratios =
            (0..times).fold(self.start(), |ratios, _| self.step_reusing(ratios, &mut spare));
        Ok(FloatLaw::from_parts(
            self.group.clone(),
            ratios,
            self.roundings() * f64::EPSILON * times as f64,
        ))
    }

    fn pass(&self) -> impl Iterator<Item = &Stage<G::Element>> {
        self.schedule.iter().map(|&stage| &self.stages[stage])
    }

    fn advance(&mut self, times: u64) -> Result<(Vec<BigUint>, BigUint), Error> {
        let order = self.group.order();
        check_exact_order(order)?;
        within("repeats of a chain", times, MAX_CHAIN_STEPS, "use floats")?;
        let bits = times as f64
            * self
                .pass()
                .map(|stage| ln_quotient(&stage.denominator, &BigUint::one()))
                .sum::<f64>()
            / std::f64::consts::LN_2;
        let known = self.exact.as_ref().filter(|(done, ..)| *done <= times);
        afford_bits(bits)?;
        afford_work(
            (times - known.map_or(0, |known| known.0)) as f64 * self.cost() * addition_cost(bits),
            "use floats",
        )?;
        let vectors = self.stages.iter().map(|stage| stage.width).max().unwrap_or(0) + 3;
        check_memory(vectors as u64 * order as u64 * (48 + bits as u64 / 8))?;
        let (done, mut numerators, mut denominator) = known.cloned().unwrap_or_else(|| {
            (
                0,
                (0..order).map(|index| u8::from(index == self.start).into()).collect(),
                BigUint::one(),
            )
        });
        for stage in (done..times).flat_map(|_| self.pass()) {
            numerators = stage.push_exact(numerators);
            denominator *= &stage.denominator;
        }
        self.exact = Some((times, numerators.clone(), denominator.clone()));
        Ok((numerators, denominator))
    }
}

/// Each element's chance over its fair one, after one more repeat than `ratios`; or with none, after the first.
pub fn walk_onward<G: Group>(walk: &Walk<G>, ratios: Option<Vec<f64>>) -> Vec<f64> {
    walk.step(ratios.unwrap_or_else(|| walk.start()))
}

fn check_exact_order(order: usize) -> Result<(), Error> {
    within("outcomes for an exact law", order, MAX_EXACT_GROUP_ORDER, "use floats")
}

/// Checks that `chances` are a law, and gives their least common denominator.
fn common_denominator<E>(chances: &[(E, BigRational)]) -> Result<BigUint, Error> {
    let mut common = BigUint::one();
    for (_, chance) in chances {
        if chance.is_negative() {
            return Err(Error::invalid(format!("a chance cannot be negative, as {chance} is")));
        }
        common = lcm(&common, chance.denom().magnitude());
        afford_bits(common.bits() as f64)?;
    }
    let total: BigUint = chances.iter().map(|(_, chance)| scaled(chance, &common)).sum();
    if total != common {
        return Err(Error::invalid(format!(
            "the chances must sum to 1, not {}",
            cardmix_core::counting::fraction(total, common)
        )));
    }
    Ok(common)
}

fn scaled(chance: &BigRational, denominator: &BigUint) -> BigUint {
    chance.numer().magnitude() * (denominator / chance.denom().magnitude())
}

impl<G: Group> Chain for Walk<G> {
    fn start(&self) -> Vec<f64> {
        let mut ratios = vec![0.0; self.group.order()];
        ratios[self.start] = ratios.len() as f64;
        ratios
    }

    fn step(&self, values: Vec<f64>) -> Vec<f64> {
        self.step_reusing(values, &mut Spare::new())
    }

    fn step_reusing(&self, values: Vec<f64>, spare: &mut Spare) -> Vec<f64> {
        self.pass().fold(values, |values, stage| stage.push_float(values, spare))
    }

    fn roundings(&self) -> f64 {
        self.pass().map(|stage| stage.roundings).sum()
    }

    fn cost(&self) -> f64 {
        let edges = self.step_cost() as f64 / self.group.order() as f64;
        self.step_cost() as f64 + 20.0 * edges + 8.0 * self.group.order() as f64
    }

    fn observe(&self, values: &[f64]) -> Option<(Vec<f64>, &[f64])> {
        self.observation
            .as_ref()
            .map(|observation| (observation.means(values), &observation.shares[..]))
    }
}

impl<G: Group> DistanceCurve for Walk<G> {
    fn distance(&mut self, times: u64, metric: Metric) -> Result<BigRational, Error> {
        let (numerators, denominator) = self.advance(times)?;
        match &self.observation {
            Some(observation) => observation.tally(&numerators, &denominator, metric).exact(),
            None => law::tally(&numerators, &denominator, metric).exact(),
        }
    }

    fn distance_float(&mut self, times: u64, metric: Metric) -> Result<Float, Error> {
        let mut trajectory = std::mem::take(&mut self.trajectory);
        let distance = trajectory.distance(self, times, metric);
        self.trajectory = trajectory;
        distance
    }

    fn mixing_time(&mut self, metric: Metric, threshold: f64) -> Result<u64, Error> {
        check_threshold(threshold)?;
        let index = coset::index(self)?;
        if index == 1 {
            return search_mixing_time(self, metric, threshold);
        }
        // An observer may not see the coset, so then only the limits end the search.
        let never = Error::NeverMixes(Obstacle::Coset { index });
        let floor = confined_distance((index as f64).ln(), metric);
        if self.observation.is_none()
            && threshold < metric.ceiling()
            && threshold <= floor * (1.0 + 1e-9)
        {
            return Err(never);
        }
        search_mixing_time(self, metric, threshold)
    }
}

impl<G: Group> fmt::Debug for Walk<G> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk")
            .field("order", &self.group.order())
            .field("step_cost", &self.step_cost())
            .finish_non_exhaustive()
    }
}
