//! Lower bounds that need no simulation.

use crate::Error;
use crate::limits::MAX_ONE_CARD_CARDS;
use crate::sharp::is_distinct;
use crate::solver::End;
use crate::upper::RifflesAndCuts;
use cardmix_distance::internal::{confined_distance, ln_factorial};
use cardmix_distance::{DistanceCurve, Metric, Obstacle, OneCardBound, Symmetric, Walk};
use cardmix_perm::Deal;
use cardmix_shuffles::Routine;
use cardmix_sim::View;
use std::f64::consts::LN_2;

pub(crate) struct Lower {
    view: View,
    routine: Routine,
    /// `None` where fair outcomes are not equally likely.
    ln_outcomes: Option<f64>,
    bits_per_pass: f64,
    obstacle: Option<(Obstacle, f64)>,
    one_card: Option<Option<OneCardBound>>,
    riffles_and_cuts: Option<RifflesAndCuts>,
    /// For a deck that is small enough to walk only without its facings.
    order_alone: Option<Walk<Symmetric>>,
}

/// ln of the number of reorderings of the deck, or else of the deal.
pub(crate) fn ln_outcomes(view: &View) -> f64 {
    let alike = view
        .deck()
        .or(view.deal().map(Deal::pattern))
        .map(|deck| deck.counts())
        .unwrap_or_default();
    ln_factorial(view.cards()) - alike.into_iter().map(ln_factorial).sum::<f64>()
}

/// The least that `metric` can be, given the total variation. For entropy it is Pinsker's inequality.
pub(crate) fn from_variation(variation: f64, metric: Metric) -> f64 {
    match metric {
        Metric::TotalVariation | Metric::Separation => variation,
        Metric::Entropy => 2.0 * variation * variation / LN_2,
        _ => 2.0 * variation,
    }
}

impl Lower {
    pub(crate) fn new(
        view: &View,
        routine: &Routine,
        obstacle: Option<Obstacle>,
        counts_facings: bool,
    ) -> Result<Self, Error> {
        let cards = view.cards();
        let ln_facings = if counts_facings { cards as f64 * LN_2 } else { 0.0 };
        let ln_outcomes = (view.deck().is_none() || view.deal().is_none())
            .then(|| ln_outcomes(view) + ln_facings);
        Ok(Self {
            view: view.clone(),
            routine: routine.clone(),
            ln_outcomes,
            bits_per_pass: routine.outcome_bits(cards)?,
            obstacle: obstacle
                .map(|obstacle| (obstacle.clone(), obstacle.ln_reach(cards) + ln_facings)),
            one_card: None,
            order_alone: (counts_facings && (8..=9).contains(&cards))
                .then(|| Walk::of_routine(cards, routine).ok())
                .flatten(),
            riffles_and_cuts: RifflesAndCuts::of(routine).filter(|_| is_distinct(view)),
        })
    }

    /// The distance of a law on at most e^`ln_reach` outcomes, less its rounding.
    fn confined(&self, ln_reach: f64, metric: Metric) -> f64 {
        self.ln_outcomes
            .map_or(0.0, |all| {
                confined_distance(all * (1.0 - 1e-13) - ln_reach * (1.0 + 1e-13) - 1e-13, metric)
            })
            .min(f64::MAX)
    }

    pub(crate) fn obstacle(&self) -> Option<Obstacle> {
        self.obstacle.as_ref().map(|(obstacle, _)| obstacle.clone())
    }

    /// The obstacle, if it keeps every count above `threshold`.
    pub(crate) fn obstacle_above(&self, threshold: f64, metric: Metric) -> Option<Obstacle> {
        // A walk that fills its coset only in the limit stays above that limit.
        let is_above = |(_, ln_reach): &&(Obstacle, f64)| {
            self.confined(*ln_reach, metric) > threshold * (1.0 - 1e-9)
                && threshold < metric.ceiling()
        };
        self.obstacle.as_ref().filter(is_above).map(|(obstacle, _)| obstacle.clone())
    }

    pub(crate) fn at(&mut self, times: u64, metric: Metric) -> End {
        let ln_reach = (self.bits_per_pass * times as f64 * LN_2)
            .min(self.obstacle.as_ref().map_or(f64::INFINITY, |(_, ln_reach)| *ln_reach));
        let mut low = End::proved(0.0, "trivial");
        low.raise(End::proved(self.confined(ln_reach, metric), "too few outcomes"));
        if low.value > 0.999 * metric.ceiling() {
            return low;
        }
        if let Some(distance) = self
            .riffles_and_cuts
            .as_ref()
            .and_then(|steps| steps.with_cut_before(self.view.cards(), times, metric))
        {
            low.raise(End::proved(distance, "Fulman"));
        }
        if let Some(Ok(distance)) = self
            .order_alone
            .as_mut()
            .filter(|_| times <= 100)
            .map(|walk| walk.distance_float(times, metric))
        {
            low.raise(End::proved(distance.low(), "the order alone"));
        }
        let (view, routine) = (&self.view, &self.routine);
        let one_card = self.one_card.get_or_insert_with(|| {
            let bound = OneCardBound::new(
                Some(view.cards()).filter(|&cards| cards <= MAX_ONE_CARD_CARDS)?,
                routine,
            )
            .ok()?;
            let bound = view.deck().into_iter().try_fold(bound, OneCardBound::with_deck).ok()?;
            view.deal().into_iter().try_fold(bound, OneCardBound::with_deal).ok()
        });
        if let Some(Ok(bounds)) = one_card.as_mut().map(|bound| bound.bounds(times, metric)) {
            low.raise(End::proved(bounds.low(), "one card"));
        }
        low
    }
}
