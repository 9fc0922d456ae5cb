//! Step 4 of [annealing](super): Metropolis chains on the ways to make one order, in the lanes of a
//! vector.
//!
//! A card's *label* has a bit for each riffle, which says which packet it came from. Given the final
//! deck and the cuts, the labels fix every pattern of hands. A move proposes another label for one
//! card, and is valid if undoing the steps still brings that card to its starting place. The other
//! cards keep their order throughout, so they then reach theirs too.
//!
//! The card is taken out of each pattern and put back elsewhere, and counting the bits above it tells
//! where it lay a step earlier. So a move costs a few instructions for each step, whatever the size
//! of the deck. *Energy* is ln of a pattern's weight under the tilt, so more of it is likelier.

use super::plane::{LANES, Plane, as_floats};
use super::tilt::Tilt;
use super::{CutPlaces, Stage};
use crate::likelihood::cuts::places;
use crate::likelihood::hands::{Pattern, first_bits};
use crate::likelihood::start::Start;
use cardmix_engine::internal::TrialRng;
use cardmix_shuffles::internal::below;
use fearless_simd::{Simd, f64x8, mask64x8, prelude::*, u64x8};
use rand::Rng;
use rand_distr::{Distribution, Exp1};

/// Random bits that choose a label. A label has at most 20, so the product fits in 64 bits.
const CHOICE_BITS: u32 = 44;

/// Among cuts a label moves by up to this many times the mean room between two cards' labels, or
/// by `LEAST_STRIDE`. About half of such moves keep the cards in order.
const STRIDES_PER_GAP: u64 = 2;
const LEAST_STRIDE: u64 = 3;

/// Among cuts, one move in this many is a leap by a power of two.
const LEAPS_ONE_IN: usize = 3;

/// One step's pattern of hands or its edges. A riffle also has its cut, and ln of its weight.
#[derive(Clone, Copy)]
struct StepState<S: Simd, const WORDS: usize> {
    plane: Plane<S, WORDS>,
    cut: u64x8<S>,
    energy: f64x8<S>,
}

pub(super) struct Chains<'a, S: Simd, const WORDS: usize> {
    simd: S,
    cards: usize,
    /// The steps from the last one back.
    stages: &'a [Stage],
    riffles: u32,
    states: Vec<StepState<S, WORDS>>,
    proposed: Vec<StepState<S, WORDS>>,
    labels: Vec<u64x8<S>>,
    /// Each card's final position.
    ends: Vec<u64x8<S>>,
    /// The positions that have a card below them.
    gaps: Plane<S, WORDS>,
    /// The state of an xorshift128+ generator (Vigna, 2017) in each lane.
    noise: [u64x8<S>; 2],
}

/// The plane of each step, by undoing the steps on the deck itself.
fn replay(start: &Start, stages: &[Stage], cards: usize) -> Vec<u128> {
    let mut deck = start.arrangement[..cards].to_vec();
    let mut restackings = start.edges.iter();
    let mut riffle = 0;
    let mut undo = |stage: &Stage| {
        if let Stage::Riffle(_) = stage {
            let is_bottom = |card: &u8| start.labels[usize::from(*card)] >> riffle & 1 == 1;
            let pattern = deck
                .iter()
                .rev()
                .fold(0, |pattern, card| pattern << 1 | Pattern::from(!is_bottom(card)));
            // The sort is stable, so it parts the two packets and keeps the order within each.
            deck.sort_by_key(is_bottom);
            riffle += 1;
            return pattern;
        }
        let edges = restackings.next().copied().unwrap_or(0);
        // Reversing each packet and then the whole stacks the packets in reverse.
        for (start, end) in places(edges).zip(places(edges).skip(1)) {
            deck[start..end].reverse();
        }
        deck.reverse();
        edges & first_bits(cards)
    };
    stages.iter().map(&mut undo).collect()
}

/// The starts of all the chains, side by side. Making this needs no vectors, so it is compiled once.
pub(super) struct ByLane {
    /// For each stage.
    planes: Vec<[u128; LANES]>,
    /// For each card.
    labels: Vec<[u64; LANES]>,
    ends: Vec<[u64; LANES]>,
}

impl ByLane {
    pub(super) fn new(starts: [&Start; LANES], stages: &[Stage], cards: usize) -> Self {
        let mut planes = vec![[0; LANES]; stages.len()];
        let mut labels = vec![[0; LANES]; cards];
        let mut ends = labels.clone();
        for (lane, start) in starts.into_iter().enumerate() {
            for (lanes, plane) in planes.iter_mut().zip(replay(start, stages, cards)) {
                lanes[lane] = plane;
            }
            for (position, &card) in start.arrangement[..cards].iter().enumerate() {
                let card = usize::from(card);
                labels[card][lane] = start.labels[card].into();
                ends[card][lane] = position as u64;
            }
        }
        Self { planes, labels, ends }
    }
}

impl<'a, S: Simd, const WORDS: usize> Chains<'a, S, WORDS> {
    #[inline(never)]
    pub(super) fn new(
        simd: S,
        cards: usize,
        stages: &'a [Stage],
        starts: &ByLane,
        rng: &mut TrialRng,
    ) -> Self {
        let mut states = Vec::new();
        for &planes in &starts.planes {
            let plane = Plane::new(simd, planes);
            states.push(StepState { plane, cut: plane.count(), energy: f64x8::splat(simd, 0.0) });
        }
        let vector = |lanes: &[u64; LANES]| u64x8::from_slice(simd, lanes);
        Self {
            simd,
            cards,
            stages,
            riffles: stages.iter().filter(|stage| matches!(stage, Stage::Riffle(_))).count() as u32,
            proposed: states.clone(),
            states,
            labels: starts.labels.iter().map(vector).collect(),
            ends: starts.ends.iter().map(vector).collect(),
            gaps: Plane::new(simd, [first_bits(cards - 1); LANES]),
            noise: [0; 2].map(|_| vector(&[0; LANES].map(|_| rng.next_u64()))),
        }
    }

    /// One chain's pattern of hands at a stage.
    pub(super) fn pattern(&self, stage: usize, lane: usize) -> Pattern {
        self.states[stage].plane.lane(lane)
    }

    /// Makes each chain a copy of its parent. Each keeps its own generator.
    #[inline(never)]
    pub(super) fn copy(&mut self, parents: &[usize]) {
        for (lane, &parent) in parents.iter().enumerate().filter(|(lane, parent)| lane != *parent) {
            self.labels
                .iter_mut()
                .chain(&mut self.ends)
                .for_each(|lanes| lanes[lane] = lanes[parent]);
            for state in &mut self.states {
                state.plane.copy_lane(parent, lane);
                state.cut[lane] = state.cut[parent];
                state.energy[lane] = state.energy[parent];
            }
        }
    }

    #[inline(always)]
    fn energy(&self, tilt: &Tilt, pattern: Plane<S, WORDS>, cut: u64x8<S>) -> f64x8<S> {
        // A change of hand is a bit that differs from the next.
        let changes = pattern.xor(pattern.raised()).and(self.gaps).count();
        let mut energy = as_floats(changes) * tilt.per_change;
        // Most laws leave the ends or the cut alone, and their terms are a third of a move's work.
        if tilt.top_first != 0.0 || tilt.top_last != 0.0 {
            energy += as_floats(pattern.bit(0)) * tilt.top_first
                + as_floats(pattern.bit(self.cards - 1)) * tilt.top_last;
        }
        if tilt.narrowing != 0.0 || tilt.per_card != 0.0 {
            let offset = as_floats(cut) - tilt.centre;
            energy += offset * (offset * -tilt.narrowing + tilt.per_card);
        }
        energy
    }

    /// Weighs the patterns by new tilts, and gives what ln of each chain's weight gains by that.
    #[inline(always)]
    pub(super) fn retilt(&mut self, tilts: &[Tilt]) -> [f64; LANES] {
        let mut gain = f64x8::splat(self.simd, 0.0);
        for (index, stage) in self.stages.iter().enumerate() {
            if let Stage::Riffle(law) = stage {
                let StepState { plane, cut, energy: before } = self.states[index];
                self.states[index].energy = self.energy(&tilts[*law], plane, cut);
                gain += self.states[index].energy - before;
            }
        }
        gain.to_array()
    }

    /// A uniform number below `bound` in each lane.
    #[inline(always)]
    fn below(&mut self, bound: u64x8<S>) -> u64x8<S> {
        let [mut first, second] = self.noise;
        let random = first + second;
        first ^= first << 23;
        self.noise = [second, first ^ second ^ first >> 18 ^ second >> 5];
        ((random >> (u64::BITS - CHOICE_BITS)) * bound) >> CHOICE_BITS
    }

    /// A label for `card`, which is as likely from the old one as the old one is from it.
    #[inline(always)]
    fn propose(&mut self, card: usize, rng: &mut TrialRng) -> u64x8<S> {
        let none = u64x8::splat(self.simd, 0);
        let last_label = (1 << self.riffles) - 1;
        if self.stages.len() > self.riffles as usize {
            // A card that begins a packet must keep its later riffles, so it moves only by leaps.
            let leap = below(LEAPS_ONE_IN * self.riffles as usize, rng);
            if leap < self.riffles as usize {
                // Up or down alike, and round the circle of labels, so that the proposal is
                // symmetric.
                let either_way = self.below(none + 2) << (leap as u32 + 1);
                return (self.labels[card] + either_way - (1 << leap)) & last_label;
            }
            // Cuts scramble the order of the labels, so the card tries one near its own.
            let stride = (STRIDES_PER_GAP * last_label / self.cards as u64).max(LEAST_STRIDE);
            return (self.labels[card] + self.below(none + (2 * stride + 1)) - stride) & last_label;
        }
        // With riffles alone the labels must rise with the cards, and strictly wherever a card ends
        // below the next. So the valid labels are a range, which does not depend on the old one.
        let mut least = none;
        let mut most = none + last_label;
        if card > 0 {
            let must_rise = self.ends[card - 1].simd_gt(self.ends[card]);
            least = must_rise.select(self.labels[card - 1] + 1, self.labels[card - 1]);
        }
        if card + 1 < self.cards {
            let must_rise = self.ends[card].simd_gt(self.ends[card + 1]);
            most = must_rise.select(self.labels[card + 1] - 1, self.labels[card + 1]);
        }
        // Trying the old label would waste the move, so it is passed over unless it is the only one.
        let label = least + self.below(most - least);
        label.simd_lt(self.labels[card]).select(label, (label + 1).min(most))
    }

    /// Tries a move of each card in turn.
    #[inline(always)]
    pub(super) fn sweep(&mut self, tilts: &[Tilt], rng: &mut TrialRng) {
        for card in 0..self.cards {
            // 1. Follow the card back through the steps, by its old label and by a new one.
            let label = self.propose(card, rng);
            let mut old = FollowedCard { position: self.ends[card], label: self.labels[card] };
            let mut new = FollowedCard { position: self.ends[card], label };
            let mut is_valid = label.simd_eq(label);
            let mut gain = f64x8::splat(self.simd, 0.0);
            for (index, stage) in self.stages.iter().enumerate() {
                let StepState { plane, cut, energy } = self.states[index];
                let (from, to) = (Plane::above(old.position), Plane::above(new.position));
                self.proposed[index] = match *stage {
                    Stage::Riffle(law) => {
                        // The card leaves its old position in the pattern, and enters at its new
                        // one.
                        let others = plane.without(from);
                        let moved = others.with(to, new.is_top());
                        // The top packet gains or loses the card if its bit for this riffle
                        // differs.
                        let new_cut = cut + (old.label & 1) - (new.label & 1);
                        old.undo_riffle(plane.and(from).count(), cut);
                        new.undo_riffle(others.and(to).count(), new_cut);
                        let energy = self.energy(&tilts[law], moved, new_cut);
                        StepState { plane: moved, cut: new_cut, energy }
                    }
                    Stage::Restack(cuts) => {
                        // A card that begins a packet stays put, and no other may take the top.
                        let begins = plane.and(from.lowered(1).xor(from)).count().simd_eq(1);
                        let moved = plane.without(from).with(to, begins);
                        let stays = old.position.simd_eq(new.position);
                        is_valid &= stays | !(begins | new.position.simd_eq(0));
                        // Uniform cuts are as likely anywhere, so edges may shift. Aimed ones would
                        // change in chance, which the energy does not count.
                        if cuts == CutPlaces::Aimed {
                            is_valid &= moved.xor(plane).count().simd_eq(0);
                        }
                        old.undo_restack(plane, from, self.cards);
                        new.undo_restack(moved, to, self.cards);
                        StepState { plane: moved, cut, energy }
                    }
                };
                gain += self.proposed[index].energy - energy;
            }

            // 2. Take the move if the card still starts in its own place, by Metropolis's rule. The
            //    lanes share a coin, which leaves each of them an exact chain. An exponential
            //    coin is above −gain with chance min(1, e^gain).
            let coin: f64 = Exp1.sample(rng);
            let taken = is_valid & new.position.simd_eq(card as u64) & gain.simd_gt(-coin);
            self.labels[card] = taken.select(label, self.labels[card]);
            // A mask picks the new state or the old in each lane, so no lane needs a branch.
            for (state, proposed) in self.states.iter_mut().zip(&self.proposed) {
                state.plane = proposed.plane.in_lanes(taken, state.plane);
                state.cut = taken.select(proposed.cut, state.cut);
                state.energy = taken.select(proposed.energy, state.energy);
            }
        }
    }
}

/// A card on its way back through the steps.
struct FollowedCard<S: Simd> {
    position: u64x8<S>,
    /// The bits of the riffles that are still to be undone.
    label: u64x8<S>,
}

impl<S: Simd> FollowedCard<S> {
    #[inline(always)]
    fn is_top(&self) -> mask64x8<S> {
        (self.label & 1).simd_eq(0)
    }

    #[inline(always)]
    fn undo_riffle(&mut self, tops_above: u64x8<S>, cut: u64x8<S>) {
        // The top packet lay first, and the bottom one began at the cut.
        self.position = self.is_top().select(tops_above, cut + self.position - tops_above);
        self.label >>= 1;
    }

    #[inline(always)]
    fn undo_restack<const WORDS: usize>(
        &mut self,
        edges: Plane<S, WORDS>,
        above: Plane<S, WORDS>,
        cards: usize,
    ) {
        // The card keeps its offset in its packet, and the packets below it lay above it.
        let upper_edges = edges.and(above.lowered(1));
        let end = edges.xor(upper_edges).first().min(cards as u64);
        self.position = self.position - upper_edges.last() + cards as u64 - end;
    }
}
