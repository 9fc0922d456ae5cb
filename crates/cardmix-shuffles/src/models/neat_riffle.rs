//! A riffle whose hands change with a chance of their own, which makes them a Markov chain.

use super::parts::*;
use crate::error::within;
use crate::limits::MAX_CHANCE_BITS;
use crate::mechanics::{TopPacket, Unreduced, riffle_words, two_packet_plan};
use num_traits::ToPrimitive;

/// A riffle whose hands alternate more, or less, than by chance: `riffle(neatness=0.8)`, or
/// `riffle(neatness=0.8, bias=0.45)` with an uneven cut too.
///
/// After each card the other hand drops next with chance `neatness`; 1/2 is the plain riffle, and
/// a dealer is near 0.8. With a bias b, the top packet gives way with chance neatness / 2b and the
/// bottom one with neatness / 2(1−b), so that both figures hold on average at every position.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, NeatRiffle};
///
/// let order = Permutation::parse_arrangement("1 3 2 4")?;
/// assert_eq!(NeatRiffle::new("1".parse()?).chance(&order)?.to_string(), "1/2");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct NeatRiffle {
    neatness: Chance,
    hands: Hands,
}

impl NeatRiffle {
    /// A riffle with an even cut on average.
    pub fn new(neatness: Chance) -> Self {
        Self {
            neatness,
            hands: Hands {
                first: Chance::HALF,
                after_top: neatness.complement(),
                after_bottom: neatness,
            },
        }
    }

    /// A riffle whose top packet holds the share `bias` of the cards on average.
    ///
    /// # Errors
    /// If `neatness` is above twice the smaller share, which has too few cards to alternate that
    /// often; if `bias` is 0 or 1; or if the two have more than 18 digits together.
    pub fn with_bias(neatness: Chance, bias: Chance) -> Result<Self, Error> {
        let switch = |share: Chance| {
            let chance = (!share.is_zero()).then(|| {
                BigRational::from(neatness) / BigRational::from(share) / fraction(2, 1u32)
            })?;
            Chance::new(chance.numer().to_u64()?, chance.denom().to_u64()?).ok()
        };
        match (switch(bias), switch(bias.complement())) {
            (Some(from_top), Some(from_bottom)) => Ok(Self {
                neatness,
                hands: Hands {
                    first: bias,
                    after_top: from_top.complement(),
                    after_bottom: from_bottom,
                },
            }),
            _ => Err(Error::invalid(format!(
                "neatness {neatness} cannot go with bias {bias}: each packet's share must be positive and at least half the neatness, in at most 18 digits together"
            ))),
        }
    }

    /// The chance that two successive cards come from different hands.
    pub fn neatness(&self) -> Chance {
        self.neatness
    }

    /// The chance that a position is filled from the top packet.
    pub fn bias(&self) -> Chance {
        self.hands.first
    }

    pub(super) fn hands(&self) -> Hands {
        self.hands
    }
}

impl Shuffle for NeatRiffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        if Kernel::is_one_word(cards) {
            return Kernel::best().interleave(times, cards, || self.hands.words(None, rng)());
        }
        for _ in 0..times {
            Kernel::best().interleave(1, cards, self.hands.words(None, rng));
        }
    }
}

impl Describe for NeatRiffle {
    fn action(&self) -> Action {
        if [self.bias(), self.neatness()] == [Chance::HALF; 2] {
            return Action::Riffle(PacketRule::Equal(crate::Packets::TWO));
        }
        Action::Hands(HandRule::Chain(*self))
    }

    fn cost(&self) -> Cost {
        Cost::new(50.0, 1.3)
    }
}

impl Mechanics for NeatRiffle {
    fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
        Some(Bits::new(cards, self.hands.words(None, rng)).count())
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        self.hands.chance_of(permutation)
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(self.hands.matrix(cards))
    }

    fn plan(&self, cards: usize) -> Plan {
        self.hands.plan(cards)
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        if self.neatness.is_certain() { self.neatness.into() } else { cards as f64 }
    }

    fn keeps(&self, cards: usize) -> Keeps {
        // Perfect neatness is an in or an out faro.
        let faro = self.neatness.complement().is_zero();
        Keeps {
            spacing: faro && cards % 2 == 1,
            mirror: faro && cards.is_multiple_of(2),
            parity: false,
        }
    }
}

impl Notation for NeatRiffle {
    const NAME: &str = "riffle";
    const FORMS: &[&str] = &["riffle(neatness=0.8)", "riffle(neatness=0.8, bias=0.45)"];
    const KEYS: &[&str] = &["neatness", "bias"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        let neatness = arguments.required::<Self, _>("neatness")?;
        arguments
            .value("bias")?
            .map_or(Ok(Self::new(neatness)), |bias| Self::with_bias(neatness, bias))
    }
}

impl fmt::Display for NeatRiffle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.bias() {
            bias if bias == Chance::HALF => write!(f, "riffle(neatness={})", self.neatness),
            bias => write!(f, "riffle(neatness={}, bias={bias})", self.neatness),
        }
    }
}

/// Which hand fills each position: a stationary two-state chain, by the chance of the top packet.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Hands {
    pub(super) first: Chance,
    pub(super) after_top: Chance,
    pub(super) after_bottom: Chance,
}

impl Hands {
    /// Runs the chain, 64 positions at a time, from `top_first` if that is given.
    #[inline]
    pub(super) fn words<R: Rng + ?Sized>(
        self,
        mut top_first: Option<bool>,
        rng: &mut R,
    ) -> impl FnMut() -> u64 {
        let mut last = biased_word(self.first, rng) & 1;
        move || {
            // Each bit is `if previous { a } else { b }`, that is `previous & (a ^ b) ^ b`, and
            // such maps compose in six doublings.
            let mut value = biased_word(self.after_bottom, rng);
            let mut follows = biased_word(self.after_top, rng) ^ value;
            value ^= follows & last;
            if let Some(top) = top_first.take() {
                value = value & !1 | u64::from(top);
            }
            for shift in [1, 2, 4, 8, 16, 32] {
                value ^= follows & value << shift;
                follows &= follows << shift;
            }
            last = value >> 63;
            value
        }
    }

    /// The chance that the hand is `top`, given the one before.
    pub(super) fn next(&self, last: Option<bool>, top: bool) -> Chance {
        let chance =
            last.map_or(self.first, |last| if last { self.after_top } else { self.after_bottom });
        if top { chance } else { chance.complement() }
    }

    pub(super) fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        // Every cut gives the identity, so that takes n + 1 words rather than one.
        let words = if permutation.is_identity() { permutation.len() as u64 / 100 + 1 } else { 1 };
        let bits = u64::from(
            self.after_top.denominator().ilog2() + self.after_bottom.denominator().ilog2(),
        );
        within(
            "bits in an exact chance",
            words * bits * permutation.len() as u64,
            MAX_CHANCE_BITS,
            "use simpler chances or fewer cards",
        )?;
        let mut sum = Unreduced::zero();
        for word in riffle_words(permutation) {
            let mut chance = Unreduced::of(self.next(None, word[0]));
            for (last, top) in [(false, false), (false, true), (true, false), (true, true)] {
                let (count, step) = (
                    word.windows(2).filter(|pair| *pair == [last, top]).count(),
                    self.next(Some(last), top),
                );
                chance = chance.mul(&Unreduced::ratio(
                    power(step.numerator(), count),
                    power(step.denominator(), count),
                ));
            }
            sum.add(&chance);
        }
        Ok(sum.reduced())
    }

    /// The j-th position that the top packet fills gets card j. The chain reads the same
    /// backwards, so the bottom packet is the mirror image.
    pub(super) fn matrix<W: Weight>(&self, cards: usize) -> Matrix<W> {
        let mut matrix = Matrix::zero(cards);
        for hand in [true, false] {
            let place = |index: usize| if hand { index } else { cards - 1 - index };
            // The chance that this hand has given `taken` cards, and that [the other, it] is next.
            let start = [W::of(self.next(None, !hand)), W::of(self.next(None, hand))];
            let steps = [!hand, hand]
                .map(|last| [!hand, hand].map(|next| W::of(self.next(Some(last), next))));
            let mut states = vec![start];
            for position in 0..cards {
                let mut later = vec![[W::zero(), W::zero()]; position + 2];
                for (taken, state) in states.iter().enumerate() {
                    matrix.add(place(taken), place(position), &state[1]);
                    for (gave, next) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                        later[taken + gave][next].add(&state[gave].mul(&steps[gave][next]));
                    }
                }
                states = later;
            }
        }
        matrix
    }

    pub(super) fn plan(&self, cards: usize) -> Plan {
        two_packet_plan(cards, TopPacket::Kept, |position, _, last| {
            self.next((position > 0).then_some(last), true).into()
        })
    }
}
