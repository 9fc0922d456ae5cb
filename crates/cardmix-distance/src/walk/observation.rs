use crate::Metric;
use crate::group::Group;
use crate::tally::{ExactTally, Sum};
use num_bigint::BigUint;
use std::{collections::HashMap, hash::Hash};

/// A partition of a group into the classes that an observer can tell apart.
#[derive(Debug, Clone)]
pub(super) struct Observation {
    class_of: Vec<u32>,
    sizes: Vec<usize>,
    pub(super) shares: Vec<f64>,
}

impl Observation {
    pub(super) fn new<G: Group, K: Hash + Eq>(
        group: &G,
        mut feature: impl FnMut(&G::Element) -> K,
    ) -> Self {
        let (mut classes, mut sizes) = (HashMap::new(), Vec::new());
        let classify = |index| {
            let class = *classes.entry(feature(&group.element(index))).or_insert_with(|| {
                sizes.push(0);
                sizes.len() - 1
            });
            sizes[class] += 1;
            class as u32
        };
        let class_of = (0..group.order()).map(classify).collect();
        Self {
            class_of,
            shares: sizes.iter().map(|&size| size as f64 / group.order() as f64).collect(),
            sizes,
        }
    }

    /// The mean of `values` over each class.
    pub(super) fn means(&self, values: &[f64]) -> Vec<f64> {
        let mut sums = vec![Sum::default(); self.sizes.len()];
        self.class_of
            .iter()
            .zip(values)
            .for_each(|(&class, &value)| sums[class as usize].add(value));
        sums.into_iter().zip(&self.sizes).map(|(sum, &size)| sum.value() / size as f64).collect()
    }

    pub(super) fn tally(
        &self,
        numerators: &[BigUint],
        denominator: &BigUint,
        metric: Metric,
    ) -> ExactTally {
        let mut masses = vec![BigUint::ZERO; self.sizes.len()];
        self.class_of
            .iter()
            .zip(numerators)
            .for_each(|(&class, numerator)| masses[class as usize] += numerator);
        let sizes: Vec<BigUint> = self.sizes.iter().map(|&size| size.into()).collect();
        ExactTally::of_classes(metric, &sizes, &masses, denominator)
    }
}
