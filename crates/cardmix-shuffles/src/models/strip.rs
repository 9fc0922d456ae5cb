//! The strip, which is an overhand shuffle with a fixed number of packets.

use super::overhand::{cuts_made, packet_matrix, reversal};
use super::parts::*;

/// A dealer's strip: `strip`, `strip(packets=5)`. The deck is cut at distinct uniform gaps, and
/// the packets are stacked in reverse order.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{Model, Strip};
///
/// let order = Permutation::parse_arrangement("3 4 1 2")?;
/// assert_eq!(Strip::with_packets(2)?.chance(&order)?.to_string(), "1/3");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Strip {
    packets: usize,
}

impl Strip {
    /// The strip with five packets.
    pub const fn new() -> Self {
        Self { packets: 5 }
    }

    /// The strip with this many packets, none of them empty.
    ///
    /// # Errors
    /// If `packets` is 0.
    pub fn with_packets(packets: usize) -> Result<Self, Error> {
        if packets == 0 {
            return Err(Error::invalid("a strip needs at least 1 packet, not 0"));
        }
        Ok(Self { packets })
    }

    /// The number of packets.
    pub fn packets(&self) -> usize {
        self.packets
    }
}

impl Default for Strip {
    fn default() -> Self {
        Self::new()
    }
}

impl Shuffle for Strip {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        let cuts = Bits::choose(cards.len().saturating_sub(1), self.packets - 1, rng);
        Kernel::best().restack(1, cards, cuts.replay());
    }
}

describe!(Strip, step => Action::Cuts(Cuts::Gaps(step.packets() - 1)), Cost::new(50.0, 1.3));

impl Mechanics for Strip {
    fn least_cards(&self, cards: usize) -> usize {
        // With no gap to cut there is nothing to do.
        if cards < 2 { 0 } else { self.packets }
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let cuts = self.packets - 1;
        Ok(fraction(
            u32::from(cuts_made(permutation) == Some(cuts)),
            binomial(permutation.len() - 1, cuts),
        ))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        let (gaps, cuts) = (cards - 1, self.packets - 1);
        let ways = binomial(gaps, cuts);
        Ok(packet_matrix(cards, |cut, whole| {
            cuts.checked_sub(cut).map_or_else(W::zero, |others| {
                W::ratio(binomial(gaps - cut - whole, others), ways.clone())
            })
        }))
    }

    fn plan(&self, cards: usize) -> Plan {
        let done = (self.packets + 1, cards);
        let mut plan = Builder::new(cards, (0, 0), done);
        for packet in 0..self.packets {
            for start in 0..cards {
                for end in start + 1..=cards {
                    plan.edge(
                        (packet, start),
                        (packet + 1, end),
                        fraction(1, 1u32),
                        reversal(cards, start, end),
                    );
                }
            }
        }
        plan.edge(
            (self.packets, cards),
            done,
            fraction(1, binomial(cards - 1, self.packets - 1)),
            reversal(cards, 0, cards),
        );
        plan.finish()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        let choices = (self.packets - 1).min(cards - self.packets);
        (choices as f64 * ((cards - 1) as f64).log2()).min(cards as f64)
    }

    fn keeps(&self, _: usize) -> Keeps {
        Keeps { spacing: self.packets == 2, ..Keeps::default() }
    }
}

impl Notation for Strip {
    const NAME: &str = "strip";
    const FORMS: &[&str] = &["strip", "strip(packets=5)"];
    const KEYS: &[&str] = &["packets"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        arguments.value("packets")?.map_or(Ok(Self::new()), Self::with_packets)
    }
}

impl fmt::Display for Strip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::new() {
            f.write_str("strip")
        } else {
            write!(f, "strip(packets={})", self.packets)
        }
    }
}
