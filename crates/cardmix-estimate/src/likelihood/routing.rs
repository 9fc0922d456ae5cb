//! An order's likelihood by routing the cards through a [network](super::network) of switches.
//!
//! 1. Draw a network. L is the mean over networks of the L that its switches alone give.
//! 2. Take a card, and push the law of its place through the switches that are still unset.
//! 3. Multiply the weight by its chance of ending where it should, over the fair chance of that.
//! 4. Draw its path backwards from there, set the switches on the path, and take the next card.
//!
//! Sixteen routings of one network run side by side, so that step 2 is a few vector instructions
//! for each switch. The heavy ones are copied over the light ones as they go.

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
            space.push(self.cards, card);
            let end = space.network.ends[usize::from(destinations[card])] as usize;
            let left = (self.cards - routed) as f64;
            for (lane, &chance) in space.chances[end].0.iter().enumerate() {
                weights.multiply(lane, left * f64::from(chance));
            }
            if weights.is_extinct() {
                break;
            }
            space.set_paths(self.cards, end, rng);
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
        self.chances[card] = Lanes([1.0; LANES]);
        let chances = &mut self.chances[..];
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
        while wires.iter().any(|&wire| wire >= cards) {
            for (lane, wire) in wires.iter_mut().enumerate() {
                let Some(output) = wire.checked_sub(cards) else { continue };
                let (index, side) = (output / 2, output % 2);
                let inputs = &switches[index].inputs;
                let (straight, across) = (inputs[side] as usize, inputs[1 - side] as usize);
                let crossing = &mut crossings[index].0[lane];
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
        let meetings = switches / (cards * (cards - 1.0) / 2.0);
        Forecast {
            cost: switches * (SWITCH_COST * cards + PATH_COST * 2.0 * LANES as f64)
                + HANDLING_COST * (handled + self.cards * LANES) as f64,
            noise: libm::expm1(SCARCITY / meetings) + LEAST_NOISE,
        }
    }
}
