//! A riffle's measured figures, and how they differ from a plain riffle's, in words.

use cardmix_engine::Estimate;

/// An end card that stays this often "rarely moves", and one that moves this often "rarely stays".
const NEARLY_ALWAYS: f64 = 0.75;

pub(super) struct Figures {
    pub(super) cards: usize,
    pub(super) neatness: Estimate,
    pub(super) bias: Estimate,
    pub(super) spread: Estimate,
    pub(super) top: Estimate,
    pub(super) bottom: Estimate,
}

impl Figures {
    /// The standard deviation of the cut, if only the neatness and the bias are set. The hands are
    /// then a two-state chain, in which successive cards have the correlation `memory`.
    fn chain_spread(&self) -> f64 {
        let variance = self.bias.value * (1.0 - self.bias.value);
        let memory = 1.0 - self.neatness.value / (2.0 * variance);
        let (mut sum, mut correlation) = (self.cards as f64, 1.0);
        for apart in 1..self.cards {
            correlation *= memory.max(-1.0);
            sum += 2.0 * (self.cards - apart) as f64 * correlation;
        }
        (variance * sum).max(0.0).sqrt()
    }

    /// Whether the neatness and the bias alone explain the cut's spread and both ends.
    pub(super) fn suit_a_chain(&self) -> bool {
        self.spread.contains(self.chain_spread())
            && self.top.contains(self.bias.value)
            && self.bottom.contains(1.0 - self.bias.value)
    }

    /// A phrase for each figure whose interval leaves out the plain riffle's.
    pub(super) fn habits(&self) -> Vec<String> {
        let mut habits = Vec::new();
        for (end, stays) in [("bottom", self.bottom), ("top", self.top)] {
            let manner = match stays.value {
                _ if stays.contains(0.5) => continue,
                share if share >= NEARLY_ALWAYS => "rarely moves",
                share if share <= 1.0 - NEARLY_ALWAYS => "rarely stays",
                share if share > 0.5 => "stays more often than not",
                _ => "moves more often than not",
            };
            let percent = 100.0 * stays.value;
            habits.push(format!("the {end} card {manner} (it stays in {percent:.0}% of riffles)"));
        }

        let cards = self.cards as f64;
        let plain_spread = cards.sqrt() / 2.0;
        if !self.spread.contains(plain_spread) {
            let manner = if self.spread.value < plain_spread { "steady" } else { "loose" };
            habits.push(format!(
                "the cut is {manner} (it varies by {:.2} cards, where a plain riffle's varies by {plain_spread:.2})",
                self.spread.value
            ));
        }
        if !self.bias.contains(0.5) {
            let packet = if self.bias.value > 0.5 { "larger" } else { "smaller" };
            let size = self.bias.value * cards;
            habits.push(format!("the top packet is the {packet} ({size:.1} of {cards} cards)"));
        }
        if !self.neatness.contains(0.5) {
            let manner = if self.neatness.value > 0.5 { "alternate neatly" } else { "drop clumps" };
            let percent = 100.0 * self.neatness.value;
            habits.push(format!("the hands {manner} (they change after {percent:.0}% of cards)"));
        }
        habits
    }
}
