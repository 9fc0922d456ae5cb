//! The overhand shuffle: each gap is cut by itself, and the packets are stacked in reverse.

use super::parts::*;

/// The overhand shuffle: `overhand`, `overhand(p=1/4)`. Each gap between cards is cut with chance
/// p, and the packets are stacked in reverse order.
///
/// A permutation with c cuts has chance pᶜ(1−p)ⁿ⁻¹⁻ᶜ.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, Overhand};
///
/// let order = Permutation::parse_arrangement("3 1 2")?;
/// assert_eq!(Overhand::with_cut_chance("1/4".parse()?).chance(&order)?.to_string(), "3/16");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Overhand {
    cut_chance: Chance,
}

impl Overhand {
    /// The shuffle with p = 1/2: packets of two cards on average.
    pub const fn new() -> Self {
        Self::with_cut_chance(Chance::HALF)
    }

    /// The shuffle that cuts each gap with this chance.
    pub const fn with_cut_chance(cut_chance: Chance) -> Self {
        Self { cut_chance }
    }

    /// The chance p that a gap is cut.
    pub fn cut_chance(&self) -> Chance {
        self.cut_chance
    }
}

impl Default for Overhand {
    fn default() -> Self {
        Self::new()
    }
}

impl Shuffle for Overhand {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        Kernel::best().overhand(self.cut_chance, times, cards, rng);
    }
}

describe!(Overhand, step => Action::Cuts(Cuts::EachGap(step.cut_chance())), Cost::new(25.0, 1.2));

impl Mechanics for Overhand {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let gaps = permutation.len() - 1;
        let weight =
            cuts_made(permutation).map(|cuts| sequence_weight(self.cut_chance, cuts, gaps - cuts));
        Ok(fraction(weight.unwrap_or_default(), power(self.cut_chance.denominator(), gaps)))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        // Over one denominator, so that exact sums need no gcd.
        let denominator = self.cut_chance.denominator();
        Ok(packet_matrix(cards, |cut, whole| {
            let others = power(denominator, cards - 1 - cut - whole);
            W::ratio(
                sequence_weight(self.cut_chance, cut, whole) * others,
                power(denominator, cards - 1),
            )
        }))
    }

    fn plan(&self, cards: usize) -> Plan {
        let mut plan = Builder::new(cards, 0, cards + 1);
        for start in 0..cards {
            for end in start + 1..=cards {
                let (cut, whole) = (usize::from(end < cards), end - start - 1);
                let weight = fraction(
                    sequence_weight(self.cut_chance, cut, whole),
                    power(self.cut_chance.denominator(), cut + whole),
                );
                plan.edge(start, end, weight, reversal(cards, start, end));
            }
        }
        plan.edge(cards, cards + 1, fraction(1, 1u32), reversal(cards, 0, cards));
        plan.finish()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        if self.cut_chance.is_certain() { 0.0 } else { (cards - 1) as f64 }
    }
}

/// Reversing each packet, and then the whole deck, stacks the packets in reverse.
pub(super) fn reversal(cards: usize, start: usize, end: usize) -> Permutation {
    moved(cards, |deck| deck[start..end].reverse())
}

/// The number of cuts, if `permutation` only restacks packets in reverse.
pub(super) fn cuts_made(permutation: &Permutation) -> Option<usize> {
    let mut bottom = permutation.len();
    let mut packets = 0;
    for packet in permutation.destinations().chunk_by(|a, b| a + 1 == *b) {
        bottom -= packet.len();
        packets += 1;
        if packet[0] != bottom {
            return None;
        }
    }
    Some(packets - 1)
}

/// The one-card matrix, from the chance that `cut` given gaps are cut and `whole` others are not.
pub(super) fn packet_matrix<W: Weight>(
    cards: usize,
    chance: impl Fn(usize, usize) -> W,
) -> Matrix<W> {
    let chances: Vec<Vec<W>> = (0..3)
        .map(|cut| (0..cards.saturating_sub(cut)).map(|whole| chance(cut, whole)).collect())
        .collect();
    let mut matrix = Matrix::zero(cards);
    for start in 0..cards {
        for end in start + 1..=cards {
            let chance =
                &chances[usize::from(start > 0) + usize::from(end < cards)][end - start - 1];
            for card in start..end {
                matrix.add(card, cards - end + card - start, chance);
            }
        }
    }
    matrix
}

impl Notation for Overhand {
    const NAME: &str = "overhand";
    const FORMS: &[&str] = &["overhand", "overhand(p=1/4)"];
    const KEYS: &[&str] = &["p"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        Ok(arguments.value("p")?.map_or_else(Self::new, Self::with_cut_chance))
    }
}

impl fmt::Display for Overhand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::new() {
            f.write_str("overhand")
        } else {
            write!(f, "overhand(p={})", self.cut_chance)
        }
    }
}
