use super::{FloatLaw, Walk, check_exact_order, common_denominator, scaled, stage::Stage};
use crate::error::{Error, afford_bits, afford_work};
use crate::group::{Group, index_of};
use crate::{Float, Metric, tally::ExactTally};
use cardmix_core::counting::{fraction, gcd, quotient};
use cardmix_core::work::multiplication_cost;
use cardmix_shuffles::internal::Plan;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// An exact distribution on a finite [`Group`]. Methods cost O(order) unless they say otherwise.
///
/// # Examples
/// ```
/// use cardmix_distance::{Cyclic, Law, Metric};
/// use num_rational::BigRational;
///
/// let half = BigRational::new(1.into(), 2.into());
/// let step = Law::new(Cyclic::new(3)?, [(1, half.clone()), (2, half)])?;
/// assert_eq!(step.times(2)?.distance(Metric::TotalVariation)?.to_string(), "1/6");
/// assert_eq!(step.variation_from(&step.then(&step)?)?.event, [1, 2]);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Law<G> {
    group: G,
    /// In lowest terms together, so that equal laws compare equal.
    numerators: Vec<BigUint>,
    denominator: BigUint,
}

/// The total variation between two laws, and an event that attains it.
///
/// # Examples
/// ```
/// use cardmix_distance::{Cyclic, Law, Walk};
///
/// let one_step = Walk::on_circle(5)?.law(1)?;
/// let variation = one_step.variation_from(&Law::uniform(Cyclic::new(5)?)?)?;
/// assert_eq!(variation.distance.to_string(), "3/5");
/// assert_eq!(variation.event, [1, 4]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Variation<D, E> {
    /// How much likelier the event is under the first law.
    pub distance: D,
    /// The elements that are likelier under the first law.
    pub event: Vec<E>,
}

pub(super) fn tally(numerators: &[BigUint], denominator: &BigUint, metric: Metric) -> ExactTally {
    let (mut tally, one) =
        (ExactTally::new(metric, numerators.len().into(), denominator.clone()), BigUint::one());
    numerators.iter().for_each(|numerator| tally.add(&one, numerator));
    tally
}

pub(super) fn check_same_group<G: PartialEq>(first: &G, second: &G) -> Result<(), Error> {
    if first == second {
        Ok(())
    } else {
        Err(Error::invalid("the two laws must be on the same group"))
    }
}

impl<G: Group + Clone> Law<G> {
    /// The law with these chances. An element that is listed twice gets their sum.
    ///
    /// # Errors
    /// If an element is outside the group, the chances are negative or do not sum to 1, or beyond
    /// [`MAX_EXACT_GROUP_ORDER`](crate::limits::MAX_EXACT_GROUP_ORDER).
    pub fn new(
        group: G,
        chances: impl IntoIterator<Item = (G::Element, BigRational)>,
    ) -> Result<Self, Error> {
        check_exact_order(group.order())?;
        let chances: Vec<_> = chances.into_iter().collect();
        let (denominator, mut numerators) =
            (common_denominator(&chances)?, vec![BigUint::ZERO; group.order()]);
        for (element, chance) in &chances {
            numerators[index_of(&group, element)?] += scaled(chance, &denominator);
        }
        Ok(Self::from_parts(group, numerators, denominator))
    }

    /// The uniform law.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_GROUP_ORDER`](crate::limits::MAX_EXACT_GROUP_ORDER).
    pub fn uniform(group: G) -> Result<Self, Error> {
        check_exact_order(group.order())?;
        index_of(&group, &group.identity())?;
        Ok(Self {
            numerators: vec![BigUint::one(); group.order()],
            denominator: group.order().into(),
            group,
        })
    }

    pub(super) fn from_parts(group: G, numerators: Vec<BigUint>, denominator: BigUint) -> Self {
        let shared = numerators.iter().fold(denominator.clone(), |shared, numerator| {
            if shared.is_one() { shared } else { gcd(&shared, numerator) }
        });
        Self {
            group,
            numerators: numerators.into_iter().map(|numerator| numerator / &shared).collect(),
            denominator: denominator / shared,
        }
    }

    /// The group.
    pub fn group(&self) -> &G {
        &self.group
    }

    /// The chance of `element`, which is 0 for a value outside the group.
    pub fn chance(&self, element: &G::Element) -> BigRational {
        index_of(&self.group, element).map_or_else(
            |_| BigRational::zero(),
            |index| fraction(self.numerators[index].clone(), self.denominator.clone()),
        )
    }

    /// The possible elements, with their chances.
    pub fn iter(&self) -> impl Iterator<Item = (G::Element, BigRational)> {
        let possible =
            self.numerators.iter().enumerate().filter(|(_, numerator)| !numerator.is_zero());
        possible.map(|(index, numerator)| {
            (self.group.element(index), fraction(numerator.clone(), self.denominator.clone()))
        })
    }

    /// The law of the inverse element.
    ///
    /// # Errors
    /// If the group turns out not to be one.
    pub fn inverse(&self) -> Result<Self, Error> {
        Self::new(
            self.group.clone(),
            self.iter().map(|(element, chance)| (self.group.inverse(&element), chance)),
        )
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
        let (plan, bits) =
            (Plan::choice(next.iter()), (self.denominator.bits() + next.denominator.bits()) as f64);
        afford_bits(bits)?;
        afford_work(
            plan.edges.len() as f64 * self.numerators.len() as f64 * multiplication_cost(bits),
            "use floats",
        )?;
        let stage = Stage::new(&self.group, plan, &mut 0)?;
        Ok(Self::from_parts(
            self.group.clone(),
            stage.push_exact(self.numerators.clone()),
            &self.denominator * stage.denominator,
        ))
    }

    /// The convolution power: the law of a walk after `times` steps of this law.
    ///
    /// # Errors
    /// As for [`Walk::law`].
    pub fn times(&self, times: u64) -> Result<Self, Error> {
        Walk::new(self.group.clone(), self.iter())?.law(times)
    }

    /// The exact distance from uniform.
    ///
    /// # Errors
    /// If it is not a fraction.
    pub fn distance(&self, metric: Metric) -> Result<BigRational, Error> {
        tally(&self.numerators, &self.denominator, metric).exact()
    }

    /// The distance from uniform in floats.
    pub fn distance_float(&self, metric: Metric) -> Float {
        tally(&self.numerators, &self.denominator, metric).float()
    }

    /// The total variation between this law and `other`.
    ///
    /// # Errors
    /// If the groups differ.
    pub fn variation_from(&self, other: &Self) -> Result<Variation<BigRational, G::Element>, Error>
    where
        G: PartialEq,
    {
        check_same_group(&self.group, &other.group)?;
        let (mut gap, mut event) = (BigUint::ZERO, Vec::new());
        for (index, (ours, theirs)) in self.numerators.iter().zip(&other.numerators).enumerate() {
            let (ours, theirs) = (ours * &other.denominator, theirs * &self.denominator);
            if ours > theirs {
                gap += ours - theirs;
                event.push(self.group.element(index));
            }
        }
        Ok(Variation { distance: fraction(gap, &self.denominator * &other.denominator), event })
    }

    /// The same law in floats.
    pub fn to_float(&self) -> FloatLaw<G> {
        let ratios = self
            .numerators
            .iter()
            .map(|numerator| quotient(&(numerator * self.numerators.len()), &self.denominator));
        FloatLaw::from_parts(self.group.clone(), ratios.collect(), f64::EPSILON)
    }
}
