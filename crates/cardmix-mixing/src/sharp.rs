//! The methods that give a distance itself, as a fraction or a float.

use crate::{Error, Value};
use cardmix_distance::internal::ExactTally;
use cardmix_distance::limits::MAX_EXACT_CARDS;
use cardmix_distance::{ClosedForm, DistanceCurve, Metric, Obstacle, Walk};
use cardmix_perm::internal::{counts_of, factorial, multinomial};
use cardmix_perm::{Deal, Deck, Permutation};
use cardmix_repeated::{Enumeration, Extremes, HandLaw};
use cardmix_shuffles::internal::{Part, parts};
use cardmix_shuffles::{Packets, Routine, Step};
use cardmix_sim::View;
use itertools::Itertools;
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::Zero;
use std::cell::OnceCell;

/// Operations that a walk in floats may take to reach a count.
const WALK_BUDGET: f64 = 2e10;

/// The cards of the largest group that a walk can hold.
pub(crate) const MAX_WALKED_CARDS: usize = 10;

pub(crate) type Found = Result<(Value, &'static str), Error>;

pub(crate) struct Sharp {
    view: View,
    routine: Routine,
    closed: Option<ClosedForm>,
    pub(crate) riffles: Option<Riffles>,
    walk: Option<Result<SmallDeck, Error>>,
}

/// A routine of riffles alone. Unriffles are riffles with the deck and the deal exchanged.
pub(crate) struct Riffles {
    pub(crate) view: View,
    pub(crate) packets: Packets,
    extremes: OnceCell<Result<Extremes, Error>>,
    listed: OnceCell<Result<Enumeration, Error>>,
}

struct SmallDeck {
    curve: Box<dyn DistanceCurve>,
    step_cost: u64,
    obstacle: Option<Obstacle>,
}

pub(crate) fn is_distinct(view: &View) -> bool {
    view.deck().is_none() && view.deal().is_none()
}

/// The kind and the hand of each card after `moves`, in order: all that the view shows.
fn outcome(view: &View, moves: &Permutation) -> Vec<(usize, usize)> {
    let label = |deck: Option<&Deck>, index: usize| deck.map_or(index, |deck| deck.kinds()[index]);
    let seen = |(card, &to): (usize, &usize)| {
        (label(view.deck(), card), label(view.deal().map(Deal::pattern), to))
    };
    moves.destinations().iter().enumerate().map(seen).sorted_unstable().collect()
}

/// A fraction if it comes at no extra cost.
fn either(
    exact: Result<BigRational, Error>,
    wants_fraction: bool,
    float: impl FnOnce() -> Result<Value, Error>,
) -> Result<Value, Error> {
    exact.map(Value::Exact).or_else(|error| if wants_fraction { Err(error) } else { float() })
}

fn on_curve(
    curve: &mut dyn DistanceCurve,
    times: u64,
    metric: Metric,
    wants_fraction: bool,
) -> Result<Value, Error> {
    Ok(if wants_fraction {
        Value::Exact(curve.distance(times, metric)?)
    } else {
        Value::Float(curve.distance_float(times, metric)?)
    })
}

impl Sharp {
    pub(crate) fn new(view: &View, routine: &Routine) -> Result<Self, Error> {
        let closed =
            is_distinct(view).then(|| ClosedForm::new(view.cards(), routine).ok()).flatten();
        Ok(Self {
            view: view.clone(),
            routine: routine.simplified(),
            closed,
            riffles: Riffles::new(view, routine)?,
            walk: None,
        })
    }

    pub(crate) fn counts_facings(&self) -> bool {
        is_distinct(&self.view) && self.routine.turns_cards()
    }

    /// The first method that answers, or the most telling refusal.
    pub(crate) fn distance(&mut self, times: u64, metric: Metric, wants_fraction: bool) -> Found {
        let mut refusal = None;
        if let Some(closed) = &mut self.closed {
            match on_curve(closed, times, metric, wants_fraction) {
                Ok(value) => return Ok((value, closed.method())),
                Err(error @ Error::Distance(cardmix_distance::Error::Irrational(_))) => {
                    return Err(error);
                }
                Err(error) => refusal = Some(error),
            }
        }
        if let Some(plain) = self.plain(times, metric, wants_fraction)? {
            return Ok(plain);
        }
        if let Some(riffles) = self.riffles.as_ref().filter(|_| !is_distinct(&self.view)) {
            match riffles.distance(times, metric, wants_fraction) {
                Ok(found) => return Ok(found),
                Err(error) => refusal = Some(error),
            }
        }
        if self.view.cards() > MAX_WALKED_CARDS {
            return Err(refusal.unwrap_or_else(|| {
                Error::invalid(
                    "no formula is known for this routine, and an exact walk stops at 8 cards",
                )
            }));
        }
        let small = self.small_deck().map_err(Clone::clone)?;
        if times as f64 * small.step_cost as f64 > WALK_BUDGET && small.step_cost > 1_000_000 {
            return Err(Error::invalid("the walk would take too long to get there"));
        }
        Ok((on_curve(&mut *small.curve, times, metric, wants_fraction)?, "exact walk"))
    }

    /// The cases with one outcome, a uniform one, or a certain one.
    fn plain(
        &self,
        times: u64,
        metric: Metric,
        wants_fraction: bool,
    ) -> Result<Option<(Value, &'static str)>, Error> {
        let (cards, decks) =
            (self.view.cards(), [self.view.deck(), self.view.deal().map(Deal::pattern)]);
        if decks.iter().flatten().any(|deck| deck.kind_count() == 1) {
            return Ok(Some((Value::Exact(BigRational::zero()), "one outcome")));
        }
        if times > 0
            && !self.counts_facings()
            && self.routine.steps().take(10_000).any(|step| matches!(step, Step::FisherYates(_)))
        {
            return Ok(Some((Value::Exact(BigRational::zero()), "uniform")));
        }
        if cards > MAX_EXACT_CARDS {
            return Ok(None);
        }
        let moves = if times == 0 {
            Some(Permutation::identity(cards)?)
        } else {
            self.routine.fixed_permutation(cards)?.map(|once| once.times(times))
        };
        let Some(moves) = moves else { return Ok(None) };
        let tally = || {
            let cells: Vec<usize> = outcome(&self.view, &moves)
                .into_iter()
                .dedup_with_count()
                .map(|(count, _)| count)
                .collect();
            let [kinds, hands] = decks.map(|deck| {
                deck.map_or_else(|| factorial(cards), |deck| multinomial(&counts_of(deck.kinds())))
            });
            // Of all the pairs of a reordering of the deck and one of the deal, these show the outcome.
            let (alike, all) = (
                multinomial(&cells),
                (kinds * hands) << if self.counts_facings() { cards } else { 0 },
            );
            ExactTally::of_classes(
                metric,
                &[alike.clone(), all - alike],
                &[1u32.into(), BigUint::ZERO],
                &1u32.into(),
            )
        };
        Ok(Some((
            either(tally().exact().map_err(Error::from), wants_fraction, || {
                Ok(Value::Float(tally().float()))
            })?,
            "no randomness",
        )))
    }

    fn small_deck(&mut self) -> Result<&mut SmallDeck, &Error> {
        let (view, routine, counts_facings) = (&self.view, &self.routine, self.counts_facings());
        let build = || {
            if counts_facings {
                let walk = Walk::of_routine_with_facings(view.cards(), routine)?;
                return Ok(SmallDeck {
                    step_cost: walk.step_cost(),
                    obstacle: walk.obstacle()?,
                    curve: Box::new(walk),
                });
            }
            let mut walk = Walk::of_routine(view.cards(), routine)?;
            if !is_distinct(view) {
                walk = walk.observing(|moves| {
                    outcome(view, moves)
                        .into_iter()
                        .fold(0u128, |key, (kind, hand)| key << 8 | (kind << 4 | hand) as u128)
                });
            }
            Ok(SmallDeck {
                step_cost: walk.step_cost(),
                obstacle: walk.obstacle()?,
                curve: Box::new(walk),
            })
        };
        self.walk.get_or_insert_with(build).as_mut().map_err(|error| &*error)
    }

    /// Why the cards themselves never mix, if that is known.
    pub(crate) fn obstacle(&mut self) -> Result<Option<Obstacle>, Error> {
        let found = Obstacle::find(self.view.cards(), &self.routine)?;
        if found.is_some()
            || self.view.cards() > MAX_WALKED_CARDS
            || self.riffles.is_some()
            || self
                .closed
                .as_mut()
                .is_some_and(|closed| closed.distance_float(2, Metric::Separation).is_ok())
        {
            return Ok(found);
        }
        Ok(self.small_deck().ok().and_then(|small| small.obstacle.clone()))
    }
}

impl Riffles {
    fn new(view: &View, routine: &Routine) -> Result<Option<Self>, Error> {
        let (view, packets) = match (routine.as_riffle(), parts(&routine.simplified())) {
            (Some(packets), _) => (view.clone(), packets),
            (None, [(Part::Step(Step::Unriffle(unriffle)), count)]) => {
                let exchanged =
                    match (view.deal().map(Deal::pattern), view.deck().cloned().map(Deal::from)) {
                        (Some(deck), Some(deal)) => View::of_both(deck, &deal)?,
                        (Some(deck), None) => View::of_deck(deck),
                        (None, Some(deal)) => View::of_deal(&deal),
                        (None, None) => view.clone(),
                    };
                let Ok(packets) = unriffle.packets().times(*count) else { return Ok(None) };
                (exchanged, packets)
            }
            _ => return Ok(None),
        };
        Ok(Some(Self { view, packets, extremes: OnceCell::new(), listed: OnceCell::new() }))
    }

    /// The separation or l∞, from the extreme outcomes of a sorted deck or an ordered deal.
    pub(crate) fn extreme(&self, times: u64, metric: Metric) -> Result<Value, Error> {
        let extremes = self.extremes.get_or_init(|| match (self.view.deck(), self.view.deal()) {
            (Some(deck), None) => Ok(Extremes::of_deck(deck)?),
            (None, Some(deal)) => Ok(Extremes::of_deal(deal)?),
            _ => Err(Error::invalid("the extreme outcomes are known for a deck or a deal alone")),
        });
        Ok(Value::Exact(
            extremes
                .as_ref()
                .map_err(Clone::clone)?
                .distance(&self.packets.times(times)?, metric)?,
        ))
    }

    fn distance(&self, times: u64, metric: Metric, wants_fraction: bool) -> Found {
        let packets = self.packets.times(times)?;
        if let (Some(deck), Some(deal)) = (self.view.deck(), self.view.deal()) {
            let (&[hand, _], true) = (&deal.pattern().counts()[..], deal.is_ordered()) else {
                return Err(Error::invalid(
                    "a deck and a deal together have a formula only for one hand off the top",
                ));
            };
            let law = HandLaw::new(deck, hand, &packets)?;
            return Ok((
                either(law.distance(metric).map_err(Error::from), wants_fraction, || {
                    Ok(Value::Float(law.distance_float(metric)))
                })?,
                "order statistics",
            ));
        }
        if let Some(Ok(value)) = matches!(metric, Metric::Separation | Metric::LInfinity)
            .then(|| self.extreme(times, metric))
        {
            return Ok((value, "Conger-Viswanath"));
        }
        let listed = self.listed.get_or_init(|| {
            Ok(self
                .view
                .deck()
                .map(Enumeration::of_deck)
                .or_else(|| self.view.deal().map(Enumeration::of_deal))
                .ok_or_else(|| Error::invalid("the cards are distinct"))??)
        });
        let listed = listed.as_ref().map_err(Clone::clone)?;
        let float = || Ok(Value::Float(listed.distance_float(&packets, metric)?));
        let is_seldom_a_fraction =
            matches!(metric, Metric::L2 | Metric::Entropy) && !wants_fraction;
        Ok((
            if is_seldom_a_fraction {
                float()
            } else {
                either(
                    listed.distance(&packets, metric).map_err(Error::from),
                    wants_fraction,
                    float,
                )
            }?,
            "enumeration",
        ))
    }
}
