//! An order's likelihood by undoing the routine on a *word*: a list of weighted copies of the cards.
//!
//! # Derivation
//!
//! Choose one copy of each card from a word, and read the chosen ones from left to right. That gives
//! a deck, and the product of their weights gives it a weight. If each card's copies weigh 1 in all,
//! a word is thus a law on decks. We keep it equal to the law of the deck that is left when the last
//! steps are undone at random. The routine makes the order exactly as often as undoing all of it
//! leads back to the starting deck.
//!
//! 1. **Start** with the final deck, each card with weight 1. Nothing is undone yet.
//! 2. **Undo a riffle.** Each card goes back to a packet by itself, and the packets are stacked. So
//!    write the word once for each packet, times the packet's chance, and backwards if the packet is
//!    reversed. Choosing a copy is choosing a packet, so nothing needs to be drawn.
//! 3. **Undo a restacking.** Its cuts lie at positions, and a word does not know a card's position.
//!    But cutting above uniform *cards* is cutting at uniform positions, whatever the order. So draw
//!    those *marker* cards, and one copy of each by weight, which is kept with weight 1. Cut the word
//!    before each, and reverse the order of the pieces. Averaged over these draws, the new word is
//!    the right law.
//! 4. **Sum** the weights of the *spellings*: the subsequences that read 0, 1, 2, and so on
//!    ([`spelling`]). The sum is linear in the law, so its mean is the order's chance. It is exact if
//!    step 3 never came.
//! 5. **Correct** for cuts that are not uniform: a strip may not cut above the top card, and a box
//!    aims at certain places. Draw one spelling by weight, which fixes every position, and multiply
//!    by the true chance of its cuts over the chance that step 3 gave them. That is importance
//!    sampling, so the mean is still the order's chance.
//!
//! Unriffles and shelves are the inverses of riffles, and are undone in the other [`Direction`]. So
//! one stretch cannot hold both kinds. [`stretch`] chooses it, and [`word`] does steps 1 to 3.

mod spelling;
mod stretch;
mod undo;
mod word;

use super::cards::{Cards, IN_ORDER, positions_in};
use super::cuts::Choice;
use super::hands::HandsTable;
use super::script::{OuterSteps, Script, different_steps};
use super::spans::Spans;
use super::start::Start;
use super::target::Target;
use super::{Forecast, Method};
use cardmix_core::counting::ln_factorial;
use cardmix_engine::Error;
use cardmix_engine::internal::{TrialRng, invalid};
use cardmix_shuffles::{Riffle, Step};
use rand::RngExt;
use spelling::Repeated;
use std::ops::Range;
use stretch::Finish;
use undo::{Direction, Packet, Undo};
use word::{Markers, Word};

/// The estimator, for one stretch of one routine.
pub(super) struct Words {
    cards: usize,
    outer_steps: OuterSteps,
    stretch: Range<usize>,
    direction: Direction,
    /// The different steps.
    undos: Vec<Option<Undo>>,
    /// Their indices in the order of undoing: those done on the word, and then the first riffles.
    written: Vec<usize>,
    first_riffles: Vec<usize>,
    finish: Finish,
    /// The first riffles as one, if the word is read for each packet.
    packets: Vec<Packet>,
    /// Whether some restacking needs step 5.
    needs_spelling: bool,
    forecast: Forecast,
}

/// What one sample writes, kept so that the next need not allocate.
struct Workspace {
    /// The deck that the word began as.
    arrangement: Cards,
    word: Word,
    /// For each written step: the word's length before it was undone, and any markers.
    steps: Vec<(usize, Markers)>,
    /// For each letter that step 5 reads: its card, and the weight of the spellings up to it.
    record: Vec<(usize, f64)>,
}

impl Words {
    pub(super) fn new(script: &Script) -> Result<Self, Error> {
        // Noise times cost is the work for a given variance, so the least of it wins.
        let work = |words: &Self| words.forecast.noise * words.forecast.cost;
        [Direction::Backwards, Direction::Forwards]
            .into_iter()
            .filter_map(|direction| Self::in_direction(script, direction))
            .min_by(|a, b| work(a).total_cmp(&work(b)))
            .ok_or_else(|| {
                invalid("words need a plain, biased or Gilbreath riffle, an unriffle or a shelf machine")
            })
    }

    /// The words of the routine with every riffle of two packets made plain, and with only those
    /// riffles followed. The steps outside the stretch keep their own laws.
    pub(super) fn of_plain_hands(script: &Script) -> Option<Self> {
        let undo_of = |step: &Step| {
            // Annealing puts the true law back later.
            if HandsTable::follows(step, script.cards) {
                return Undo::of(&Riffle::new().into(), script.cards, Direction::Backwards);
            }
            Undo::of(step, script.cards, Direction::Backwards)
                .filter(|undo| matches!(undo, Undo::Restack(_)))
        };
        Self::with_undos(script, Direction::Backwards, &undo_of, &[Finish::Reading])
    }

    /// The steps that are undone, where that is done backwards.
    pub(super) fn stretch(&self) -> Range<usize> {
        self.stretch.clone()
    }

    fn in_direction(script: &Script, direction: Direction) -> Option<Self> {
        let undo_of = |step: &Step| Undo::of(step, script.cards, direction);
        Self::with_undos(script, direction, &undo_of, &[Finish::Reading, Finish::Doubling])
    }

    fn with_undos(
        script: &Script,
        direction: Direction,
        undo_of: &dyn Fn(&Step) -> Option<Undo>,
        finishes: &[Finish],
    ) -> Option<Self> {
        let (steps, mut indices) = different_steps(&script.steps);
        // The inverse of a routine does the inverses of its steps, in the opposite order.
        if direction == Direction::Forwards {
            indices.reverse();
        }
        // Each different step is prepared once. One that cannot be undone ends any stretch.
        let undos: Vec<_> = steps.into_iter().map(undo_of).collect();
        let in_order: Vec<_> = indices.iter().map(|&index| undos[index].as_ref()).collect();
        let stretch = stretch::choose(script.cards, &in_order, finishes)?;

        // The steps outside are drawn as the routine does them, whatever the direction.
        let outer_steps = script.outer_steps(match direction {
            Direction::Backwards => stretch.steps.clone(),
            Direction::Forwards => {
                indices.len() - stretch.steps.end..indices.len() - stretch.steps.start
            }
        });
        let mut written: Vec<usize> =
            indices[stretch.steps.clone()].iter().rev().copied().collect();
        let is_restack = |&index: &usize| matches!(undos[index], Some(Undo::Restack(_)));
        // No cut follows the riffles that are undone last, so their copies need never be stored.
        let first_riffles =
            written.split_off(written.iter().rposition(is_restack).map_or(0, |last| last + 1));
        // Cuts in each gap, and one uniform cut, are just what uniform markers give. The other
        // kinds need step 5.
        let is_weighed = |&index: &usize| matches!(&undos[index], Some(Undo::Restack(restack)) if matches!(restack.law.choice, Choice::Gaps(_) | Choice::Aimed(_)));
        let mut words = Self {
            cards: script.cards,
            outer_steps,
            stretch: stretch.steps,
            direction,
            needs_spelling: written.iter().any(is_weighed),
            undos,
            written,
            first_riffles,
            finish: stretch.finish,
            packets: Vec::new(),
            forecast: stretch.forecast,
        };
        if words.finish == Finish::Reading {
            words.packets = words.joined_packets();
        }
        Some(words)
    }

    /// Each letter's weight is held times this, the n-th root of n!, so that the sum is L itself
    /// and stays within the range of floats on the way.
    fn scale(&self) -> f64 {
        libm::exp(ln_factorial(self.cards) / self.cards as f64)
    }

    fn first_packets(&self) -> impl Iterator<Item = &[Packet]> {
        self.first_riffles.iter().filter_map(|&index| match &self.undos[index] {
            Some(Undo::Riffle(packets)) => Some(&packets[..]),
            _ => None,
        })
    }

    /// The first riffles as one riffle, which has a packet for each way through them all.
    fn joined_packets(&self) -> Vec<Packet> {
        // Every spelling takes n letters, so the scale comes out as n!.
        let mut joined = vec![Packet { weight: self.scale(), is_reversed: false }];
        for packets in self.first_packets() {
            let inner = std::mem::take(&mut joined);
            for outer in packets {
                let start = joined.len();
                joined.extend(inner.iter().map(|inner| Packet {
                    weight: inner.weight * outer.weight,
                    is_reversed: inner.is_reversed != outer.is_reversed,
                }));
                // Reading a word backwards also meets its inner copies in reverse.
                if outer.is_reversed {
                    joined[start..].reverse();
                }
            }
        }
        joined
    }

    /// Steps 1 to 3. Gives the factor that the markers bring.
    fn write(&self, target: &Target, space: &mut Workspace, rng: &mut TrialRng) -> f64 {
        // The steps outside the stretch are drawn, which leaves the stretch an order of its own to
        // make.
        let arrangement = self.outer_steps.draw(target, rng);
        space.arrangement = arrangement;
        match self.direction {
            // 1. The inverse routine must make the inverse order.
            Direction::Backwards => space.word.restart(&arrangement[..self.cards]),
            Direction::Forwards => {
                space.word.restart(&positions_in(&arrangement[..self.cards])[..self.cards])
            }
        }
        let mut factor = 1.0;
        for (&index, (length, markers)) in self.written.iter().zip(&mut space.steps) {
            *length = space.word.letters.len();
            match &self.undos[index] {
                // 2. Nothing is drawn.
                Some(Undo::Riffle(packets)) => space.word.undo_riffle(packets),
                Some(Undo::Restack(restack)) => {
                    // 3. The markers are kept, since step 5 retraces them.
                    factor *= space.word.undo_restack(restack, markers, rng)
                }
                None => {}
            }
            // Markers that clash stand for no cuts at all, so the sample is 0.
            if factor == 0.0 {
                break;
            }
        }
        factor
    }

    fn repeated<'a>(&'a self, word: &'a Word) -> Repeated<'a> {
        Repeated { letters: &word.letters, packets: &self.packets, cards: self.cards }
    }

    /// Step 4.
    fn spell(&self, word: &Word) -> f64 {
        if self.finish == Finish::Reading {
            return self.repeated(word).total();
        }
        // The first riffles are undone on the table of spans, which does not grow with them.
        let scale = self.scale();
        let letters =
            word.letters.iter().map(|letter| (usize::from(letter.card), letter.weight * scale));
        let undo = |spans: Spans<f64>, packets: &[Packet]| {
            spans.undo_riffle(&packets[0].weight, &packets[1].weight)
        };
        self.first_packets().fold(Spans::of_word(self.cards, letters), undo).whole()
    }

    /// Step 5. Gives the factor that the cuts bring, and the spelling as the choices that it makes.
    fn weigh_a_spelling(&self, space: &mut Workspace, rng: &mut TrialRng) -> (f64, Start) {
        let mut start = Start {
            arrangement: space.arrangement,
            labels: [0; size_of::<Cards>()],
            edges: Vec::new(),
        };
        // For each card, the letter that spells it.
        let mut chosen = self.repeated(&space.word).draw(&mut space.record, rng);
        // A letter's index says which copy of the shorter word it lies in, which is its card's
        // packet, and where it lies in that word.
        let mut unfold = |chosen: &mut [usize], packets: &[Packet], length: usize| {
            for (letter, label) in chosen.iter_mut().zip(&mut start.labels) {
                let (packet, within) = (*letter / length, *letter % length);
                *letter = if packets[packet].is_reversed { length - 1 - within } else { within };
                *label = *label * packets.len() as u32 + packet as u32;
            }
        };
        unfold(&mut chosen, &self.packets, space.word.letters.len());
        let mut factor = 1.0;
        // Follow the chosen letters back to the final deck, through ever shorter words.
        for (&index, (length, markers)) in self.written.iter().zip(&space.steps).rev() {
            match &self.undos[index] {
                Some(Undo::Riffle(packets)) => unfold(&mut chosen, packets, *length),
                Some(Undo::Restack(restack)) => {
                    // With a letter for each card the deck is known, and so is where the markers
                    // cut it.
                    let edges = markers.trace(self.cards, *length, &mut chosen);
                    factor *= restack.factor(edges, markers.indices.len());
                    start.edges.insert(0, edges);
                }
                None => {}
            }
        }
        (factor, start)
    }

    /// Calls `take` with each sample that is not 0, and the room that holds its word.
    fn each_sample(
        &self,
        target: &Target,
        samples: u64,
        rng: &mut TrialRng,
        take: &mut dyn FnMut(f64, &mut Workspace, &mut TrialRng),
    ) {
        let mut space = Workspace {
            arrangement: IN_ORDER,
            word: Word::default(),
            steps: vec![Default::default(); self.written.len()],
            record: Vec::new(),
        };
        for _ in 0..samples {
            let factor = self.write(target, &mut space, rng);
            let total = if factor > 0.0 { factor * self.spell(&space.word) } else { 0.0 };
            if total > 0.0 {
                take(total, &mut space, rng);
            }
        }
    }

    /// An estimate of L from this many samples, and one way to make the order, drawn from among
    /// them by weight. Nothing if the estimate is 0.
    pub(super) fn draw_start(
        &self,
        target: &Target,
        samples: u64,
        rng: &mut TrialRng,
    ) -> Option<(f64, Start)> {
        let mut roulette = Roulette::default();
        let mut sum = 0.0;
        let mut chosen = None;
        self.each_sample(target, samples, rng, &mut |total, space, rng| {
            let (spellings, each) = roulette.spin(total, rng);
            for _ in 0..spellings {
                let (factor, start) = self.weigh_a_spelling(space, rng);
                sum += each * factor;
                // Reservoir sampling: in the end each spelling is the chosen one in proportion to
                // its weight.
                if rng.random::<f64>() * sum < each * factor {
                    chosen = Some(start);
                }
            }
        });
        Some((sum / samples as f64, chosen?))
    }
}

/// The most spellings of one word. Beyond a few, the word's own luck outweighs theirs.
const MOST_SPELLINGS: f64 = 8.0;

/// Gives each sample spellings in proportion to its total. Most are far below the mean so far, and
/// get one only by chance; what they then count for makes up for that, so there is no bias.
#[derive(Default)]
struct Roulette {
    sum: f64,
    count: f64,
}

impl Roulette {
    /// The number of spellings, and what each counts for.
    fn spin(&mut self, total: f64, rng: &mut TrialRng) -> (u32, f64) {
        self.sum += total;
        self.count += 1.0;
        // This total over the mean so far. It may depend on earlier samples, since in both cases
        // below the spellings count for `total` on average.
        let due = (total * self.count / self.sum).min(MOST_SPELLINGS);
        // One spelling with chance `due`, which then counts for 1/`due` times as much.
        if due < 1.0 {
            return (u32::from(rng.random::<f64>() < due), total / due);
        }
        (due as u32, total / due.floor())
    }
}

impl Method for Words {
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64 {
        if self.needs_spelling {
            return self.draw_start(target, effort, rng).map_or(0.0, |(ratio, _)| ratio);
        }
        let mut sum = 0.0;
        self.each_sample(target, effort, rng, &mut |total, _, _| sum += total);
        // The samples that were 0 count too.
        sum / effort as f64
    }

    fn forecast(&self) -> Forecast {
        self.forecast
    }
}
