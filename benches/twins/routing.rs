//! Overhand shuffles, as a network of two-card switches.
//!
//! Where two cards have a cut above and a cut below, the gap between them decides only which of the
//! two lands on top. Such gaps are left open, and every other is drawn. The cards are then led to
//! their places one at a time, and each sets the open switches that it passes.

use cardmix_perm::Permutation;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};

pub(crate) struct Overhands {
    /// The chance of a cut at each gap.
    pub(crate) cut_chance: f64,
    pub(crate) times: u64,
}

/// A wire is the path that a card would take if no switch crossed. It is named by where it starts.
struct Switch {
    wires: [usize; 2],
    /// The chance that the two cards change wires, which is 0 or 1 once the switch is set.
    crossing: f64,
}

struct Network {
    switches: Vec<Switch>,
    /// The wire that ends at each position.
    ends: Vec<usize>,
}

impl Overhands {
    pub(crate) fn ratio(&self, order: &Permutation, effort: u64, rng: &mut impl Rng) -> f64 {
        super::mean_of(effort, || self.sample(order, rng))
    }

    fn sample(&self, order: &Permutation, rng: &mut impl Rng) -> f64 {
        let mut network = self.network(order.len(), rng);
        let mut cards: Vec<usize> = (0..order.len()).collect();
        cards.shuffle(rng);
        let mut ratio = 1.0;
        for (routed, &card) in cards.iter().enumerate() {
            let chance = network.route(card, order.destinations()[card], rng);
            if chance == 0.0 {
                return 0.0;
            }
            ratio *= (cards.len() - routed) as f64 * chance;
        }
        ratio
    }

    fn network(&self, cards: usize, rng: &mut impl Rng) -> Network {
        let mut wires: Vec<usize> = (0..cards).collect();
        let mut switches = Vec::new();
        for _ in 0..self.times {
            // Gap i lies above position i. The deck's two ends count as cuts.
            let mut is_cut: Vec<bool> = (0..=cards)
                .map(|gap| gap % cards == 0 || rng.random_bool(self.cut_chance))
                .collect();
            let mut gap = 0;
            while gap + 2 <= cards {
                if is_cut[gap] && is_cut[gap + 2] {
                    is_cut[gap + 1] = true;
                    let pair = [wires[gap], wires[gap + 1]];
                    switches.push(Switch { wires: pair, crossing: 1.0 - self.cut_chance });
                }
                // A gap that has been looked at must not be left open, so the scan lands on it.
                gap += if is_cut[gap] { 2 } else { 1 };
            }
            // Reversing each packet, and then the deck, stacks the packets in reverse order.
            let mut top = 0;
            for gap in (1..=cards).filter(|&gap| is_cut[gap]) {
                wires[top..gap].reverse();
                top = gap;
            }
            wires.reverse();
        }
        Network { switches, ends: wires }
    }
}

impl Network {
    /// The chance that `card` ends at `position`. If it can, a path is drawn and its switches set.
    fn route(&mut self, card: usize, position: usize, rng: &mut impl Rng) -> f64 {
        // 1. Push the card's law forwards, and note what reaches each switch.
        let mut law = vec![0.0; self.ends.len()];
        law[card] = 1.0;
        let mut arrivals = Vec::with_capacity(self.switches.len());
        for &Switch { wires: [first, second], crossing } in &self.switches {
            let arriving = [law[first], law[second]];
            law[first] = arriving[0] * (1.0 - crossing) + arriving[1] * crossing;
            law[second] = arriving[1] * (1.0 - crossing) + arriving[0] * crossing;
            arrivals.push(arriving);
        }
        let mut wire = self.ends[position];
        let chance = law[wire];
        if chance == 0.0 {
            return 0.0;
        }

        // 2. Walk back from the end, choosing at each switch by what arrived there.
        for (switch, arriving) in self.switches.iter_mut().zip(arrivals).rev() {
            let Some(side) = switch.wires.iter().position(|&other| other == wire) else { continue };
            let straight = arriving[side] * (1.0 - switch.crossing);
            let across = arriving[1 - side] * switch.crossing;
            if rng.random_bool(across / (straight + across)) {
                switch.crossing = 1.0;
                wire = switch.wires[1 - side];
            } else {
                switch.crossing = 0.0;
            }
        }
        chance
    }
}
