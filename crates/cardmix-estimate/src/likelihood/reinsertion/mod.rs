//! An order's likelihood by bringing real histories of the shuffle to it, a card at a time.
//!
//! # Derivation
//!
//! A *history* is the choice made at every step: each riffle's pattern of hands, each restacking's
//! edges. Let Aₖ be the event that the first k cards to be placed lie as the order wants them. Then Aₙ
//! is the order itself, and its chance is the product of the chances P(Aₖ₊₁ | Aₖ). Sequential Monte
//! Carlo estimates that product, on a population whose weighted histories always stand for the true
//! law cut down to Aₖ.
//!
//! 1. **Draw** the histories from the routine itself, with weight 1. That is the case k = 0.
//! 2. **Remove** the next card from each. What is left is a history of the other cards.
//! 3. **Sum** the chances of all the ways to put the card back, by the gap that it ends in
//!    ([`stage`]). That is its exact law, given the others. Multiply the weight by the chance of
//!    Aₖ₊₁ under that law, given Aₖ ([`landing`]).
//! 4. **Reinsert** the card by one of the ways that give Aₖ₊₁, drawn by its chance. Steps 2 to 4 have
//!    the same mean effect as redrawing the card's path and dropping the history unless Aₖ₊₁ holds.
//!    A redraw from the exact law changes no mean, so the population now stands for Aₖ₊₁.
//! 5. **Resample** if the weights have grown uneven ([`resampling`](super::resampling)), and go on to
//!    the next card.
//!
//! The factors of step 3 also bring in n!, a part at a time. So once every card is placed, the mean
//! weight is an unbiased estimate of L.

mod landing;
mod stage;
mod uniform;

use super::cards::{Card, Cards, IN_ORDER};
use super::cuts::CutChances;
use super::hands::HandsTable;
use super::resampling::Weights;
use super::script::{DRAW_COST, OuterSteps, Script, different_steps};
use super::target::Target;
use super::{Forecast, Method};
use crate::vectors::on_vectors;
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, invalid};
use cardmix_shuffles::Step;
use landing::{Landing, Placement, PlacingOrder, RoomAbove};
use stage::{Bits, Layer, Reduced, Stage};
use std::ops::Range;

/// The most steps that are followed, which bounds the memory of a population. A routine that needs
/// more has so many cuts that routing suits it better.
const MOST_STAGES: usize = 1_000;

/// Up to this many restackings after the last riffle are drawn, not followed, since placing cards
/// from the top is much the less noisy.
const MOST_DRAWN_RESTACKS: usize = 2;

/// Weights are brought back to a largest of 1 after this many steps, long before they leave `f32`.
const STAGES_PER_RESCALE: usize = 8;

/// The work of one card at one step, in nanoseconds: to take it out and put it back, and more for
/// each gap of a riffle or each packet of a restacking.
const STAGE_COST: f64 = 38.0;
const GAP_COST: f64 = 0.6;
const PACKET_COST: f64 = 8.0;

/// The relative variance that each card adds, as measured near the mixing time of 52 cards.
const NOISE_FROM_THE_TOP: f64 = 0.5;
const NOISE_BY_HALVES: f64 = 1.5;

/// Before the deck is mixed, few histories lead near a fair order. This was measured on overhands of few
/// packets, at distances up to 0.3.
const NOISE_GROWTH: f64 = 60.0;

/// Under a rigid law a card's old path outweighs all its others, and the noise is at least this many
/// times as large: 13 times for a neatness of 0.6, and 30 for riffles with strips.
const RIGID_NOISE: f64 = 30.0;

/// The estimator, for one stretch of one routine.
pub(super) struct Reinsertion {
    cards: usize,
    outer_steps: OuterSteps,
    /// The different steps, and the index of each one that is followed.
    laws: Vec<Stage>,
    stages: Vec<usize>,
    order: PlacingOrder,
    placements: Vec<Placement>,
}

#[derive(Clone)]
struct History {
    choices: Vec<Bits>,
    /// The arrangement that the choices make, and the one that is wanted.
    made: Cards,
    wanted: Cards,
    room_above: RoomAbove,
}

/// Room for one card's way through the steps.
struct Workspace {
    reduced: Vec<Reduced>,
    layers: Vec<Layer>,
}

/// The longest stretch of steps that can be followed, and the order of placing that suits its end.
fn choose_stretch(script: &Script) -> Option<(Range<usize>, PlacingOrder)> {
    let is_riffle = |step: &Step| HandsTable::follows(step, script.cards);
    let mut longest = 0..0;
    let mut start = 0;
    let followed =
        script.classify(|step| is_riffle(step) || CutChances::of(step, script.cards).is_some());
    for (index, is_followed) in followed.into_iter().enumerate() {
        if !is_followed {
            start = index + 1;
        } else if index + 1 - start > longest.len() && longest.len() < MOST_STAGES {
            longest = start..index + 1;
        }
    }

    // Cards can be placed from the top only after a riffle, so a few last restackings are left out
    // of the stretch if that makes it end with one.
    let from_the_end = script.steps[longest.clone()].iter().rev();
    match from_the_end.take(MOST_DRAWN_RESTACKS + 1).position(is_riffle) {
        Some(drawn) => Some((longest.start..longest.end - drawn, PlacingOrder::FromTheTop)),
        None => (!longest.is_empty()).then_some((longest, PlacingOrder::ByHalves)),
    }
}

impl Reinsertion {
    pub(super) fn new(script: &Script) -> Result<Self, Error> {
        let (stretch, order) = choose_stretch(script).ok_or_else(|| {
            invalid("reinsertion needs a riffle of two packets, or a step that restacks packets")
        })?;
        let (steps, stages) = different_steps(&script.steps[stretch.clone()]);
        let laws = steps.into_iter().filter_map(|step| Stage::of(step, script.cards)).collect();
        let placements = order.placements(script.cards);
        Ok(Self {
            cards: script.cards,
            outer_steps: script.outer_steps(stretch),
            laws,
            stages,
            order,
            placements,
        })
    }

    #[inline(always)]
    fn stage(&self, index: usize) -> &Stage {
        &self.laws[self.stages[index]]
    }

    /// Step 1.
    fn draw_history(&self, target: &Target, rng: &mut TrialRng) -> History {
        let mut choices = Vec::with_capacity(self.stages.len());
        let mut made = IN_ORDER;
        for index in 0..self.stages.len() {
            let choice = self.stage(index).draw(rng);
            // The deck is kept beside the choices, so that step 2 can find a card at once.
            let before = made;
            for (position, card) in made[..self.cards].iter_mut().enumerate() {
                *card = before[self.stage(index).source(choice, position)];
            }
            choices.push(choice);
        }
        // Each history has its own outer steps, so the population averages over those too.
        let wanted = self.outer_steps.draw(target, rng);
        History { choices, made, wanted, room_above: landing::first_room_above(self.cards) }
    }

    /// Steps 2 to 4 for one history. Gives the factor that its weight gains.
    #[inline(always)]
    fn place(
        &self,
        placement: &Placement,
        history: &mut History,
        space: &mut Workspace,
        rng: &mut TrialRng,
    ) -> f64 {
        let stages = self.stages.len();
        let card = history.wanted[placement.position - 1];
        let made = &mut history.made[..self.cards];
        let find = |cards: &[Card], card: Card| cards.iter().position(|&other| other == card);

        // 2. Take the card out, from the last step back to the first.
        let mut position = find(made, card).unwrap_or(0);
        made.copy_within(position + 1.., position);
        for index in (0..stages).rev() {
            space.reduced[index] = self.stage(index).remove(history.choices[index], position);
            position = self.stage(index).source(history.choices[index], position);
        }

        // 3. Weigh its paths from its starting gap to every other. The deck starts in order, so a
        //    card starts in the gap of its own number.
        space.layers[0].fill(0.0);
        space.layers[0][usize::from(card)] = 1.0;
        for index in 0..stages {
            let (done, to_do) = space.layers.split_at_mut(index + 1);
            self.stage(index).advance(space.reduced[index], &done[index], &mut to_do[0]);
            if (index + 1).is_multiple_of(STAGES_PER_RESCALE) {
                // Only ratios within a layer are ever used, so its scale is free.
                rescale(&mut to_do[0][..self.cards]);
            }
        }
        // The cards that are placed already leave it the gaps from `first` to `last`.
        let others = &made[..self.cards - 1];
        let place_of =
            |position: usize| find(others, *history.wanted.get(position.checked_sub(1)?)?);
        let first = place_of(placement.above).map_or(0, |place| place + 1);
        let last = place_of(placement.below).unwrap_or(self.cards - 1);
        let weights = &space.layers[stages][..self.cards];
        let landing = placement.land(weights, first..=last, &mut history.room_above, rng);
        // No path leads there, or too few for a float: the history is dropped.
        if !landing.factor.is_normal() {
            return 0.0;
        }

        // 4. Put it back, from the last step to the first. The layers say how much weight reaches
        //    each gap, so each step can be drawn from its exact law given the later ones.
        let Landing { mut gap, mut uniform, .. } = landing;
        made.copy_within(gap..self.cards - 1, gap + 1);
        made[gap] = card;
        for index in (0..stages).rev() {
            let layer = &space.layers[index];
            (history.choices[index], gap) =
                self.stage(index).insert(space.reduced[index], layer, gap, &mut uniform, rng);
        }
        landing.factor
    }
}

#[inline(always)]
fn rescale(weights: &mut [f32]) {
    // Floats that are not negative are ordered as their bits are, and a maximum of those vectorises.
    let largest = weights.iter().map(|weight| weight.to_bits()).max().unwrap_or(0);
    let scale = f32::from_bits(largest).recip();
    weights.iter_mut().for_each(|weight| *weight *= scale);
}

impl Method for Reinsertion {
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64 {
        let mut histories: Vec<History> =
            (0..effort).map(|_| self.draw_history(target, rng)).collect();
        let mut space = Workspace {
            reduced: vec![Reduced::default(); self.stages.len()],
            layers: vec![[0.0; size_of::<Layer>() / size_of::<f32>()]; self.stages.len() + 1],
        };
        let mut weights = Weights::new(histories.len());
        for placement in &self.placements {
            for (member, history) in histories.iter_mut().enumerate() {
                // A dropped history lacks a card, and waits to be replaced.
                if weights.is_alive(member) {
                    let space = &mut space;
                    let factor = on_vectors!(self.place(placement, history, space, rng));
                    weights.multiply(member, factor);
                }
            }
            // 5. No parent is overwritten, so the copies can be made in place.
            for (member, parent) in weights.renew(rng).into_iter().flatten().enumerate() {
                if member != parent {
                    histories[member] = histories[parent].clone();
                }
            }
        }
        weights.estimate()
    }

    fn noise_growth(&self) -> f64 {
        NOISE_GROWTH
    }

    fn forecast(&self) -> Forecast {
        let cards = self.cards as f64;
        let stage_cost = |&law: &usize| match &self.laws[law] {
            Stage::Riffle(_) => STAGE_COST + GAP_COST * cards,
            Stage::Restack(law) => STAGE_COST + PACKET_COST * (law.usual_cuts() + 1.0),
        };
        // Every card goes through every step, and is looked for in the deck.
        let each_card = STAGE_COST + cards + self.stages.iter().map(stage_cost).sum::<f64>();
        // With resampling, the variances of the cards add and do not multiply.
        let noise = if self.order == PlacingOrder::FromTheTop {
            NOISE_FROM_THE_TOP
        } else {
            NOISE_BY_HALVES
        };
        let rigidity = if self.laws.iter().any(Stage::is_rigid) { RIGID_NOISE } else { 1.0 };
        Forecast {
            cost: cards * each_card + DRAW_COST * self.outer_steps.len() as f64,
            noise: noise * rigidity * cards,
        }
    }
}
