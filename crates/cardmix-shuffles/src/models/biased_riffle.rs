use super::neat_riffle::Hands;
use super::parts::*;

/// A riffle with an uneven cut: `riffle(bias=0.4)`. The bias is the chance that a card of
/// the result came from the top packet, independently of the others.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{BiasedRiffle, Model};
///
/// let order = Permutation::parse_arrangement("2 1")?;
/// assert_eq!(BiasedRiffle::new("0.4".parse()?).chance(&order)?.to_string(), "6/25");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct BiasedRiffle {
    bias: Chance,
}

impl BiasedRiffle {
    /// A riffle whose top packet holds this share of the cards on average.
    pub const fn new(bias: Chance) -> Self {
        Self { bias }
    }

    /// The chance that a position is filled from the top packet.
    pub fn bias(&self) -> Chance {
        self.bias
    }

    pub(super) fn hands(&self) -> Hands {
        Hands { first: self.bias, after_top: self.bias, after_bottom: self.bias }
    }
}

impl Shuffle for BiasedRiffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        Kernel::best().interleave(times, cards, || biased_word(self.bias, rng));
    }
}

impl Describe for BiasedRiffle {
    fn action(&self) -> Action {
        let is_fair = self.bias == Chance::HALF;
        Action::Riffle(if is_fair {
            PacketRule::Equal(crate::Packets::TWO)
        } else {
            PacketRule::Biased(self.bias)
        })
    }

    fn cost(&self) -> Cost {
        Cost::new(50.0, 1.3)
    }
}

impl Mechanics for BiasedRiffle {
    fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
        Some(Bits::new(cards, || biased_word(self.bias, rng)).count())
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        self.hands().chance_of(permutation)
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(self.hands().matrix(cards))
    }

    fn plan(&self, cards: usize) -> Plan {
        self.hands().plan(cards)
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        if self.bias.is_certain() { 0.0 } else { cards as f64 }
    }
}

impl Notation for BiasedRiffle {
    const NAME: &str = "riffle";
    const FORMS: &[&str] = &["riffle(bias=0.4)"];
    const KEYS: &[&str] = &["bias"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        arguments.required::<Self, _>("bias").map(Self::new)
    }
}

impl fmt::Display for BiasedRiffle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "riffle(bias={})", self.bias)
    }
}
