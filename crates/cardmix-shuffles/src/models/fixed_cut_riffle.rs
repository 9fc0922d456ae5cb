use super::parts::*;
use crate::mechanics::{TopPacket, two_packet_plan};

/// A riffle with an exact cut: `riffle(cut=26)`. All C(n, cut) interleavings are equally likely.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{FixedCutRiffle, Model};
///
/// let order = Permutation::parse_arrangement("1 3 2 4")?;
/// assert_eq!(FixedCutRiffle::new(2).chance(&order)?.to_string(), "1/6");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FixedCutRiffle {
    cut: usize,
}

impl FixedCutRiffle {
    /// A riffle whose top packet has `cut` cards.
    pub const fn new(cut: usize) -> Self {
        Self { cut }
    }

    /// The number of cards in the top packet.
    pub fn cut(&self) -> usize {
        self.cut
    }
}

impl Shuffle for FixedCutRiffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        let word = Bits::choose(cards.len(), self.cut, rng);
        Kernel::best().interleave(1, cards, word.replay());
    }
}

describe!(FixedCutRiffle, step => Action::Hands(HandRule::CutAt(step.cut())), Cost::new(40.0, 2.5));

impl Mechanics for FixedCutRiffle {
    fn drawn_cut(&self, _: usize, _: &mut dyn Rng) -> Option<usize> {
        Some(self.cut)
    }

    fn least_cards(&self, _: usize) -> usize {
        self.cut
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let (top, bottom) = permutation.destinations().split_at(self.cut);
        Ok(fraction(
            u32::from(top.is_sorted() && bottom.is_sorted()),
            binomial(permutation.len(), self.cut),
        ))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut matrix = Matrix::zero(cards);
        // The chance that the top packet has given `taken` cards before this position.
        let mut states = vec![W::one()];
        for position in 0..cards {
            let mut later = vec![W::zero(); position + 2];
            for (taken, state) in states.iter().enumerate().filter(|(_, state)| !state.is_zero()) {
                let (held, top) = (cards - position, self.cut - taken);
                for (gave, left, card) in
                    [(1, top, taken), (0, held - top, self.cut + position - taken)]
                {
                    if left > 0 {
                        let chance = state.mul(&W::ratio(left, held));
                        matrix.add(card, position, &chance);
                        later[taken + gave].add(&chance);
                    }
                }
            }
            states = later;
        }
        Ok(matrix)
    }

    fn plan(&self, cards: usize) -> Plan {
        two_packet_plan(cards, TopPacket::Kept, |position, taken, _| {
            fraction(self.cut.saturating_sub(taken), cards - position)
        })
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        let smaller = self.cut.min(cards - self.cut);
        (smaller as f64 * (cards as f64).log2()).min(cards as f64)
    }
}

impl Notation for FixedCutRiffle {
    const NAME: &str = "riffle";
    const FORMS: &[&str] = &["riffle(cut=26)"];
    const KEYS: &[&str] = &["cut"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        arguments.required::<Self, _>("cut").map(Self::new)
    }
}

impl fmt::Display for FixedCutRiffle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "riffle(cut={})", self.cut)
    }
}
