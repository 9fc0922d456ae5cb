//! An order's likelihood by routing the cards through a [network](super::network) of switches.
//!
//! # Derivation
//!
//! Draw all of the routine but some independent coins, each of which may exchange two cards. The
//! order's chance is the mean, over such networks, of the chance that the coins bring every card to
//! its place. That is a product over the cards: the chance that this one arrives, given that the
//! earlier ones did. One card's law is easy to find, given the *paths* of the earlier ones, since a
//! path only fixes the coins that it meets and leaves the rest independent.
//!
//! 1. **Draw** a network, and an order in which to take the cards.
//! 2. **Push** the law of the next card's position through the switches, set or not.
//! 3. **Multiply** the weight by its chance of arriving, and by the number of cards left. Those
//!    numbers make up n!.
//! 4. **Draw its path** backwards from its place, by its law given that it arrives, and set the
//!    switches on it.
//! 5. **Resample** if the weights have grown uneven ([`resampling`](super::resampling)), and go back
//!    to step 2.
//!
//! A setting of the coins that makes the order is drawn with its true chance divided by the chances
//! of step 3, and its weight is n! times those. So the mean weight is L. The last cards bring most of
//! the noise, since by then few switches are left for them to meet at. Thorp's shuffle, swaps and
//! riffles have few switches, so the count of shuffles that routing gives them is true, but several
//! times too high.
//!
//! Sixteen routings of one network run side by side, so that step 2 is a few vector instructions for
//! each switch.

use super::cards::{Card, Cards, fair_order, positions_in};
use super::network::{Network, Piece, pieces};
use super::resampling::Weights;
use super::script::Script;
use super::target::Target;
use super::{Forecast, Method};
use crate::vectors::on_vectors;
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, invalid};
use rand::RngExt;
use std::hint::select_unpredictable;

/// Routings that share a network: one vector of `f32` on the widest processors.
const LANES: usize = 16;

/// The work of a switch for each card, of a step of one path, and of a card in drawing a step, in
/// nanoseconds.
const SWITCH_COST: f64 = 3.6;
const PATH_COST: f64 = 7.0;
const HANDLING_COST: f64 = 10.0;

/// The relative variance of one network's estimate is about e^(`SCARCITY` / m) − 1 + `LEAST_NOISE`,
/// where m is the number of times that two given cards meet at a switch.
const SCARCITY: f64 = 1.3;
const LEAST_NOISE: f64 = 0.2;

/// One value for each routing, on a cache line of its own.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

pub(super) struct Routing {
    cards: usize,
    pieces: Vec<Piece>,
    schedule: Vec<usize>,
}

/// Room for routing through one network.
struct Workspace {
    network: Network,
    /// Each switch's chance of crossing, which is 0 or 1 once it is set.
    crossing: Vec<Lanes>,
    /// The chance that the card in hand is on each wire.
    chances: Vec<Lanes>,
}

impl Routing {
    pub(super) fn new(script: &Script) -> Result<Self, Error> {
        let (pieces, schedule) = pieces(script);
        let routing = Self { cards: script.cards, pieces, schedule };
        if routing.usual_switches() == 0.0 {
            return Err(invalid(
                "routing needs a step with switches, such as an overhand, a riffle or a swap",
            ));
        }
        Ok(routing)
    }

    fn scheduled(&self) -> impl Iterator<Item = &Piece> {
        self.schedule.iter().map(|&piece| &self.pieces[piece])
    }

    fn usual_switches(&self) -> f64 {
        self.scheduled().map(Piece::usual_switches).sum()
    }

    /// One estimate, from a network of its own.
    fn sample(&self, wanted: &Cards, space: &mut Workspace, rng: &mut TrialRng) -> f64 {
        // 1. The lanes share the network and the order, and differ in the paths that they draw.
        space.network.redraw(&mut self.scheduled(), rng);
        space.crossing.clear();
        space
            .crossing
            .extend(space.network.switches.iter().map(|switch| Lanes([switch.crossing; LANES])));
        space.chances.resize(self.cards + 2 * space.crossing.len(), Lanes([0.0; LANES]));
        let destinations = positions_in(&wanted[..self.cards]);
        let order = fair_order(self.cards, rng);
        on_vectors!(self.route(&order[..self.cards], &destinations, space, rng))
    }

    /// Steps 2 to 5, for the cards in `order`.
    #[inline(always)]
    fn route(
        &self,
        order: &[Card],
        destinations: &Cards,
        space: &mut Workspace,
        rng: &mut TrialRng,
    ) -> f64 {
        let mut weights = Weights::new(LANES);
        for (routed, &card) in order.iter().enumerate() {
            let card = usize::from(card);
            // 2. The law of where it ends, in every lane.
            space.push(self.cards, card);
            let end = space.network.ends[usize::from(destinations[card])] as usize;
            // 3. A fair deck would bring it there once in `left` times.
            let left = (self.cards - routed) as f64;
            for (lane, &chance) in space.chances[end].0.iter().enumerate() {
                weights.multiply(lane, left * f64::from(chance));
            }
            // No lane can make the order any more, so the estimate is 0.
            if weights.is_extinct() {
                break;
            }
            // 4. A lane of weight 0 draws a path too, which is cheaper than skipping it.
            space.set_paths(self.cards, end, rng);
            // 5. A lane's whole state is its switches. The remainder spares the checks of indices.
            if let Some(parents) = weights.renew(rng) {
                let parents: [usize; LANES] = std::array::from_fn(|lane| parents[lane] % LANES);
                for crossing in &mut space.crossing {
                    crossing.0 = parents.map(|parent| crossing.0[parent]);
                }
            }
        }
        weights.estimate()
    }
}

impl Workspace {
    /// Step 2.
    #[inline(always)]
    fn push(&mut self, cards: usize, card: usize) {
        self.chances[..cards].fill(Lanes([0.0; LANES]));
        // The first wires are the starting positions, and the card is surely on its own.
        self.chances[card] = Lanes([1.0; LANES]);
        let chances = &mut self.chances[..];
        // The switches are in the order of time, so the inputs of each are known by its turn.
        for (index, (switch, crossing)) in
            self.network.switches.iter().zip(&self.crossing).enumerate()
        {
            let upper = chances[switch.inputs[0] as usize].0;
            let lower = chances[switch.inputs[1] as usize].0;
            let (mut upper_out, mut lower_out) = ([0.0; LANES], [0.0; LANES]);
            for lane in 0..LANES {
                let crosses = crossing.0[lane];
                let stays = 1.0 - crosses;
                upper_out[lane] = stays * upper[lane] + crosses * lower[lane];
                lower_out[lane] = stays * lower[lane] + crosses * upper[lane];
            }
            chances[cards + 2 * index] = Lanes(upper_out);
            chances[cards + 2 * index + 1] = Lanes(lower_out);
        }
    }

    /// Step 4. The lanes take a step each in turn, so that one's loads overlap another's.
    #[inline(always)]
    fn set_paths(&mut self, cards: usize, end: usize, rng: &mut TrialRng) {
        let (switches, chances) = (&self.network.switches[..], &self.chances[..]);
        let crossings = &mut self.crossing[..switches.len()];
        // A copy of the generator can stay in registers.
        let mut coins = rng.clone();
        let mut wires = [end; LANES];
        // The wires below `cards` are the starting positions, where a path ends.
        while wires.iter().any(|&wire| wire >= cards) {
            for (lane, wire) in wires.iter_mut().enumerate() {
                let Some(output) = wire.checked_sub(cards) else { continue };
                // The switch that this wire leaves, and by which of its two ways out.
                let (index, side) = (output / 2, output % 2);
                let inputs = &switches[index].inputs;
                let (straight, across) = (inputs[side] as usize, inputs[1 - side] as usize);
                let crossing = &mut crossings[index].0[lane];
                // Bayes's rule: the share of the chance on this wire that came across. A switch
                // that is set already gives 0 or 1, and so stays as it is.
                let by_crossing = *crossing * chances[across].0[lane];
                let crosses = coins.random::<f32>() * chances[*wire].0[lane] < by_crossing;
                // A branch on a coin would be mispredicted half of the time.
                *crossing = f32::from_bits(select_unpredictable(crosses, 1f32.to_bits(), 0));
                *wire = select_unpredictable(crosses, across, straight);
            }
        }
        *rng = coins;
    }
}

impl Method for Routing {
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64 {
        let mut space = Workspace {
            network: Network::new(self.cards),
            crossing: Vec::new(),
            chances: Vec::new(),
        };
        let mut sum = 0.0;
        for _ in 0..effort {
            sum += self.sample(&target.draw(rng), &mut space, rng);
        }
        sum / effort as f64
    }

    fn forecast(&self) -> Forecast {
        let cards = self.cards as f64;
        let switches = self.usual_switches();
        let handled: usize = self.scheduled().map(Piece::cards_handled).sum();
        // The mean number of switches for each pair of cards.
        let meetings = switches / (cards * (cards - 1.0) / 2.0);
        Forecast {
            cost: switches * (SWITCH_COST * cards + PATH_COST * 2.0 * LANES as f64)
                + HANDLING_COST * (handled + self.cards * LANES) as f64,
            noise: libm::expm1(SCARCITY / meetings) + LEAST_NOISE,
        }
    }
}
