//! A guessing strategy that is learned from practice.
//!
//! Before each guess, every unseen card has a few *clues*, such as how far it lies in the old order from
//! the last card shown. Each value of each clue has a weight, and a card's chance of coming next is taken
//! to be in proportion to the product of its clues' weights: a conditional logit model. Practice nudges
//! the weights towards each card that came, by one pass of gradient ascent. That takes only products and
//! quotients, so every processor learns the same weights.

/// The clues of one card, as indices of weights.
type Clues = [usize; 5];

/// The steps of all the practice decks add up to half of this. So a clue that shows once a deck and is
/// always right gains a factor of e²⁰, enough to beat every rival.
const TOTAL_RATE: f64 = 40.0;

/// With little practice, larger steps than this would only overshoot.
const STEEPEST_RATE: f64 = 0.4;

/// Weights stay between this and its inverse, so that their products neither vanish nor overflow.
const LEAST_WEIGHT: f64 = 1e-30;

pub(super) struct Learner {
    weights: Vec<f64>,
}

impl Learner {
    /// Learns from these decks, each of `cards` cards, in O(n²) for each.
    pub(super) fn practised(cards: usize, decks: &[Vec<u16>]) -> Self {
        let mut learner = Self { weights: vec![1.0; Table::weights(cards)] };
        let first_rate = (TOTAL_RATE / decks.len() as f64).min(STEEPEST_RATE);
        for (done, deck) in decks.iter().enumerate() {
            // The steps shrink to nothing, so that the last few decks leave no more mark than the others.
            learner.practise(deck, first_rate * (1.0 - done as f64 / decks.len() as f64));
        }
        learner
    }

    fn practise(&mut self, deck: &[u16], rate: f64) {
        let mut table = Table::new(deck.len());
        let mut candidates = Vec::new();
        for &shown in deck {
            candidates.clear();
            table.each_unseen(|card, clues| candidates.push((card, clues, self.weight(&clues))));
            let total: f64 = candidates.iter().map(|(_, _, weight)| weight).sum();
            for &(card, clues, weight) in &candidates {
                let surprise = f64::from(card == usize::from(shown)) - weight / total;
                // This is about e to the step. Unlike 1 + step, it is undone exactly by the opposite step.
                let factor = (2.0 + rate * surprise) / (2.0 - rate * surprise);
                for clue in clues {
                    self.weights[clue] =
                        (self.weights[clue] * factor).clamp(LEAST_WEIGHT, 1.0 / LEAST_WEIGHT);
                }
            }
            table.show(shown.into());
        }
    }

    #[inline]
    fn weight(&self, clues: &Clues) -> f64 {
        clues.iter().map(|&clue| self.weights[clue]).product()
    }

    /// The right guesses, if each is the likeliest card.
    pub(super) fn right_guesses(&self, deck: &[u16]) -> u32 {
        let mut table = Table::new(deck.len());
        let mut right = 0;
        for &shown in deck {
            let (mut guess, mut heaviest) = (0, 0.0);
            table.each_unseen(|card, clues| {
                let weight = self.weight(&clues);
                if weight > heaviest {
                    (guess, heaviest) = (card, weight);
                }
            });
            right += u32::from(guess == usize::from(shown));
            table.show(shown.into());
        }
        right
    }

    /// The right guesses of a player who sees only `kinds`. Each guess is the likeliest kind, and the card that
    /// is shown is taken to be the likeliest of its kind.
    pub(super) fn right_kinds(&self, deck: &[u16], kinds: &[usize]) -> u32 {
        let mut table = Table::new(deck.len());
        let mut totals = vec![0.0; kinds.iter().max().map_or(0, |last| last + 1)];
        let mut right = 0;
        for &card in deck {
            let (shown, mut taken, mut heaviest) = (kinds[usize::from(card)], 0, -1.0);
            totals.fill(0.0);
            table.each_unseen(|card, clues| {
                let weight = self.weight(&clues);
                totals[kinds[card]] += weight;
                if kinds[card] == shown && weight > heaviest {
                    (taken, heaviest) = (card, weight);
                }
            });
            right += u32::from(
                (0..totals.len()).max_by(|&a, &b| totals[a].total_cmp(&totals[b])) == Some(shown),
            );
            table.show(taken);
        }
        right
    }
}

/// What the player has seen of one deck.
struct Table {
    cards: usize,
    /// In rising order.
    unseen: Vec<usize>,
    /// The turn, from 1, at which each card was shown, or 0. Card c has entry c + 1, and the two entries
    /// at the ends stay 0.
    turns: Vec<usize>,
    /// The last card shown, plus 1. It is 0 at first.
    last: usize,
    is_rising: bool,
}

impl Table {
    fn new(cards: usize) -> Self {
        Self {
            cards,
            unseen: (0..cards).collect(),
            turns: vec![0; cards + 2],
            last: 0,
            is_rising: true,
        }
    }

    /// The number of weights: n for the first three clues, 4n for the fourth, and n² for the last.
    fn weights(cards: usize) -> usize {
        (7 + cards) * cards
    }

    fn shown(&self) -> usize {
        self.cards - self.unseen.len()
    }

    fn show(&mut self, card: usize) {
        self.unseen.remove(self.unseen.partition_point(|&other| other < card));
        self.turns[card + 1] = self.shown();
        self.is_rising = card >= self.last;
        self.last = card + 1;
    }

    #[inline]
    fn each_unseen(&self, mut visit: impl FnMut(usize, Clues)) {
        let (n, shown) = (self.cards, self.shown());
        let turns_since = |turn: usize| if turn == 0 { 0 } else { shown + 1 - turn };
        let mut stretch = 0;
        for &card in self.unseen.iter().rev() {
            let (above, below) = (self.turns[card], self.turns[card + 2]);
            stretch = if below == 0 && card + 1 < n { stretch + 1 } else { 1 };
            let begins_stretch = above != 0 || card == 0;
            visit(
                card,
                [
                    // How long ago each of its old neighbours was shown. Neat riffles part them evenly.
                    turns_since(above),
                    n + turns_since(below),
                    // The length of the unseen stretch that it begins, as for ordinary riffles.
                    2 * n + if begins_stretch { stretch.min(n - 1) } else { 0 },
                    // The step to it from the last card, and which way the step before went.
                    3 * n + (n + card - self.last) + 2 * n * usize::from(self.is_rising),
                    // Which card it is, at which position.
                    7 * n + shown * n + card,
                ],
            );
        }
    }
}
