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
//! of step 3, and its weight is n! times those. So the mean weight is L.
//!
//! Sixteen routings of one network run side by side, so that step 2 is a few vector instructions for
//! each switch.
//!
//! The last cards bring most of the noise, since by then few switches are left for them to meet at.
//! That also makes them cheap: when a quarter of the cards are left, only a sixteenth of the switches
//! are. So there each routing's open switches are taken out as a small network, which gets sixteen
//! routings of its own. Thorp's shuffle, swaps and riffles have few switches to begin with, so the count
//! of shuffles that routing gives them is true, but a few times too high.

use super::cards::{Card, Cards, fair_order, positions_in};
use super::network::{Network, Piece, Wire, pieces};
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

/// The last one in so many of the cards are routed through small networks. Those then cost about as much
/// as the whole one.
const LAST_SHARE: usize = 4;

/// The work of a switch for each card, of the paths and the small networks for each switch, and of a
/// card in drawing a step, in nanoseconds.
const SWITCH_COST: f64 = 4.0;
const PATHS_COST: f64 = 230.0;
const HANDLING_COST: f64 = 10.0;

/// The relative variance of one network's estimate is about (`SCARCITY` / m) to the power `STEEPNESS`,
/// where m is the number of separate times that two given cards meet at a switch. Both were measured on
/// overhands, Thorp's shuffle and riffles.
const SCARCITY: f64 = 0.55;
const STEEPNESS: i32 = 6;

/// One value for each routing, on a cache line of its own.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f32; LANES]);

pub(super) struct Routing {
    cards: usize,
    pieces: Vec<Piece>,
    schedule: Vec<usize>,
}

/// One card to be routed: the position that it starts in, and the wire that it must end on.
#[derive(Clone, Copy)]
struct Journey {
    start: usize,
    end: Wire,
}

/// Room for routing through one network.
#[derive(Default)]
struct Workspace {
    network: Network,
    /// In the order in which they are routed.
    journeys: Vec<Journey>,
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

    /// One estimate, from a network of its own. The small networks of its last cards go in `rest`.
    fn sample(
        &self,
        wanted: &Cards,
        [whole, rest]: &mut [Workspace; 2],
        rng: &mut TrialRng,
    ) -> f64 {
        // 1. The lanes share the network and the order, and differ in the paths that they draw.
        whole.network.redraw(self.cards, &mut self.scheduled(), rng);
        let destinations = positions_in(&wanted[..self.cards]);
        let journey = |&card: &Card| Journey {
            start: card.into(),
            end: whole.network.ends[usize::from(destinations[usize::from(card)])],
        };
        whole.journeys = fair_order(self.cards, rng)[..self.cards].iter().map(journey).collect();
        let first = self.cards - self.cards / LAST_SHARE;
        let mut weights = whole.route(first, rng);
        for lane in 0..LANES {
            if weights.is_alive(lane) {
                whole.take_out_rest(lane, first, rest);
                weights.multiply(lane, rest.route(self.cards - first, rng).estimate());
            }
        }
        weights.estimate()
    }
}

impl Workspace {
    /// Steps 2 to 5 for the first `count` journeys, from a network in which no switch is set.
    fn route(&mut self, count: usize, rng: &mut TrialRng) -> Weights {
        let switches = &self.network.switches;
        self.crossing.clear();
        self.crossing.extend(switches.iter().map(|switch| Lanes([switch.crossing; LANES])));
        self.chances.resize(self.journeys.len() + 2 * switches.len(), Lanes([0.0; LANES]));
        on_vectors!(self.route_in_lanes(count, rng))
    }

    #[inline(always)]
    fn route_in_lanes(&mut self, count: usize, rng: &mut TrialRng) -> Weights {
        let (cards, mut weights) = (self.journeys.len(), Weights::new(LANES));
        for routed in 0..count {
            let Journey { start, end } = self.journeys[routed];
            // 2. The law of where it ends, in every lane.
            self.push(cards, start);
            // 3. A fair deck would bring it there once in `left` times.
            let left = (cards - routed) as f64;
            for (lane, &chance) in self.chances[end as usize].0.iter().enumerate() {
                weights.multiply(lane, left * f64::from(chance));
            }
            // No lane can make the order any more, so the estimate is 0.
            if weights.is_extinct() {
                break;
            }
            // 4. A lane of weight 0 draws a path too, which is cheaper than skipping it.
            self.set_paths(cards, end as usize, rng);
            // 5. A lane's whole state is its switches. The remainder spares the checks of indices.
            if let Some(parents) = weights.renew(rng) {
                let parents: [usize; LANES] = std::array::from_fn(|lane| parents[lane] % LANES);
                for crossing in &mut self.crossing {
                    crossing.0 = parents.map(|parent| crossing.0[parent]);
                }
            }
        }
        weights
    }

    /// Gives `rest` the journeys after the first `routed`, and the switches that this lane left open.
    fn take_out_rest(&self, lane: usize, routed: usize, rest: &mut Self) {
        let journeys = &self.journeys[routed..];
        let starts = journeys.iter().map(|journey| journey.start);
        let crossings = self.crossing.iter().map(|crossing| crossing.0[lane]);
        let renamed = self.network.contract(starts, crossings, &mut rest.network);
        let journey = |(start, journey): (usize, &Journey)| Journey {
            start,
            end: renamed[journey.end as usize],
        };
        rest.journeys.clear();
        rest.journeys.extend(journeys.iter().enumerate().map(journey));
    }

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
        let mut space = Default::default();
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
        let meetings: f64 = self.scheduled().map(Piece::separate_meetings).sum();
        let pairs = cards * (cards - 1.0) / 2.0;
        Forecast {
            cost: switches * (SWITCH_COST * cards + PATHS_COST)
                + HANDLING_COST * (handled + self.cards * LANES * LANES / LAST_SHARE) as f64,
            noise: (SCARCITY * pairs / meetings).powi(STEEPNESS).max(f64::MIN_POSITIVE),
        }
    }
}
