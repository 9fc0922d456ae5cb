//! The Gilbert–Shannon–Reeds riffle with any number of packets, and its inverse.

use super::parts::*;
use crate::Packets;
use crate::error::within;
use crate::kernel::{Labels, separate};
use crate::limits::MAX_CHANCE_BITS;
use crate::mechanics::{Pass, TopPacket, label_matrix, label_plan, two_packet_plan};
use num_traits::{ToPrimitive, Zero};

/// The riffle of Gilbert, Shannon and Reeds, and the a-shuffle that generalises it: `riffle`,
/// `riffle(packets=3)`.
///
/// The deck is cut into `a` packets, and each of the aⁿ ways to cut and interleave is equally
/// likely. A permutation with r rising sequences has chance C(a+n−r, n) / aⁿ (Bayer and Diaconis,
/// theorem 3).
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Riffle, Shuffle};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let mut cards: Vec<u8> = (0..52).collect();
/// Riffle::new().times(7).shuffle(&mut cards, &mut Xoshiro256PlusPlus::seed_from_u64(1));
/// ```
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Model, Riffle, Unriffle};
///
/// for (moves, chance) in Riffle::new().law(4)? {
///     assert_eq!(Unriffle::new().chance(&moves.inverse())?, chance);
/// }
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Riffle {
    packets: Packets,
}

/// The inverse of a [`Riffle`]: `unriffle`, `unriffle(packets=3)`. Each card goes to a uniform
/// pile, keeping its order, and the piles are stacked.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Unriffle {
    packets: Packets,
}

macro_rules! with_packets {
    ($model:ident, $name:literal) => {
        impl $model {
            /// The ordinary one, with two packets.
            #[inline]
            pub const fn new() -> Self {
                Self { packets: Packets::TWO }
            }

            /// One with any number of packets.
            pub const fn with_packets(packets: Packets) -> Self {
                Self { packets }
            }

            /// The number of packets.
            pub fn packets(&self) -> &Packets {
                &self.packets
            }
        }

        impl Default for $model {
            fn default() -> Self {
                Self::new()
            }
        }

        impl Notation for $model {
            const NAME: &str = $name;
            const FORMS: &[&str] = &[$name, concat!($name, "(packets=3)")];
            const KEYS: &[&str] = &["packets"];

            fn read(arguments: &Arguments) -> Result<Self, Error> {
                Ok(arguments.value("packets")?.map_or_else(Self::new, Self::with_packets))
            }
        }

        impl fmt::Display for $model {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                if self.packets == Packets::TWO {
                    f.write_str($name)
                } else {
                    write!(f, "{}(packets={})", $name, self.packets)
                }
            }
        }
    };
}

with_packets!(Riffle, "riffle");
with_packets!(Unriffle, "unriffle");

impl Riffle {
    /// The a-shuffle of this many packets. [`with_packets`](Self::with_packets) takes more than 64 bits.
    ///
    /// # Errors
    /// If `packets` is 0.
    ///
    /// # Examples
    /// ```
    /// use cardmix_shuffles::{Model, Riffle, Shuffle};
    ///
    /// assert_eq!(Riffle::new().then(Riffle::a_shuffle(3)?).law(4)?, Riffle::a_shuffle(6)?.law(4)?);
    /// # Ok::<(), cardmix_shuffles::Error>(())
    /// ```
    pub fn a_shuffle(packets: u64) -> Result<Self, Error> {
        Packets::new(packets).map(Self::with_packets)
    }

    /// The shuffle that fills position `i` from packet `labels[i]`, the least label being the top
    /// packet. O(n log n).
    ///
    /// # Examples
    /// ```
    /// let shuffle = cardmix_shuffles::Riffle::permutation_from_labels(&[1, 0, 2, 0]);
    /// assert_eq!(shuffle.arrangement(), [2, 0, 3, 1]);
    /// ```
    pub fn permutation_from_labels<L: Ord>(labels: &[L]) -> Permutation {
        Unriffle::permutation_from_labels(labels).inverse()
    }
}

impl Unriffle {
    /// The shuffle that sorts the cards by their labels, keeping the order of equal ones. O(n log n).
    pub fn permutation_from_labels<L: Ord>(labels: &[L]) -> Permutation {
        moved(labels.len(), |cards| cards.sort_by_key(|&card| &labels[card]))
    }
}

impl Shuffle for Riffle {
    own_routine!();

    #[inline]
    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    #[inline]
    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        let Packets { doublings, odd } = &self.packets;
        match odd {
            None => Kernel::best().riffle(doublings.saturating_mul(times), cards, rng),
            Some(odd) => {
                for _ in 0..times {
                    Kernel::best().riffle(*doublings, cards, rng);
                    uniform_labels(cards.len(), odd, rng, &mut |labels| labels.unsort(cards));
                }
            }
        }
    }
}

impl Shuffle for Unriffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        for _ in 0..self.packets.doublings {
            separate(cards, &Bits::new(cards.len(), || rng.next_u64()));
        }
        if let Some(odd) = &self.packets.odd {
            uniform_labels(cards.len(), odd, rng, &mut |labels| labels.sort(cards));
        }
    }
}

/// Gives `work` labels that sort as independent uniform ones below `packets` would. They are below
/// `cards`, so that the sort is linear for any number of packets.
#[inline(never)]
fn uniform_labels<R: Rng + ?Sized>(
    cards: usize,
    packets: &BigUint,
    rng: &mut R,
    work: &mut dyn FnMut(&Labels),
) {
    if let Some(few) = packets.to_usize().filter(|&few| few <= cards) {
        return Labels::with(cards, few, || below(few, rng), work);
    }
    // Only ties and order matter: each card joins a packet in use, or opens one at a uniform place.
    let mut places = Scratch::new();
    let mut labels = Scratch::new();
    for _ in 0..cards {
        let used = places.len();
        let label = small_draw(packets, rng).map_or(used, |drawn| drawn.min(used as u64) as usize);
        if label == used {
            places.push(used);
            places.swap(used, below(used + 1, rng));
        }
        labels.push(label);
    }
    let mut labels = labels.iter();
    Labels::with(cards, places.len(), || labels.next().map_or(0, |&label| places[label]), work)
}

/// Draws a uniform number below `bound`, word by word from the top, and returns it if it fits one.
fn small_draw<R: Rng + ?Sized>(bound: &BigUint, rng: &mut R) -> Option<u64> {
    'draw: loop {
        let (mut mask, mut tight) = (u64::MAX >> (bound.bits().wrapping_neg() % 64), true);
        let (mut large, mut word) = (false, 0);
        for limit in bound.iter_u64_digits().rev() {
            large |= word != 0;
            if large && !tight {
                return None;
            }
            word = rng.next_u64() & std::mem::replace(&mut mask, u64::MAX);
            if tight && word > limit {
                continue 'draw;
            }
            tight &= word == limit;
        }
        if !tight {
            return (!large).then_some(word);
        }
    }
}

/// C(a+n−d−1, n): how many of the aⁿ a-shuffles make one given permutation with d descents.
pub fn labellings(cards: usize, packets: &BigUint, descents: usize) -> BigUint {
    if *packets <= BigUint::from(descents) {
        BigUint::zero()
    } else {
        binomial(packets + cards - descents - 1u32, cards)
    }
}

impl Describe for Riffle {
    fn action(&self) -> Action {
        Action::Riffle(PacketRule::Equal(self.packets().clone()))
    }

    fn cost(&self) -> Cost {
        let riffles = self.packets().log2();
        // Only a power of two is a run of riffles for the vector kernels.
        match self.packets().count().count_ones() {
            1 => Cost::new(8.0 * riffles, 0.4 * riffles),
            _ => Cost::new(50.0, 6.0 + 0.4 * riffles),
        }
    }
}

impl Mechanics for Riffle {
    fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
        (self.packets == Packets::TWO).then(|| Bits::new(cards, || rng.next_u64()).count())
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let (cards, packets) = (permutation.len(), self.packets.count());
        within(
            "bits in an exact chance",
            cards as u64 * packets.bits(),
            MAX_CHANCE_BITS,
            "use fewer shuffles",
        )?;
        Ok(fraction(labellings(cards, &packets, permutation.descents()), power(packets, cards)))
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        // Shuffles multiply, so each prime factor is done alone.
        let (mut factors, mut rest) = (Vec::new(), self.packets.count());
        for factor in 2..1000usize {
            let mut times = 0;
            while (&rest % factor).is_zero() {
                rest /= factor;
                times += 1;
            }
            factors.push((factor, times));
        }
        factors.push((rest.to_usize().unwrap_or(usize::MAX), u64::from(rest.bits() > 1)));
        factors.retain(|&(_, times)| times > 0);
        let products: f64 = factors.iter().map(|&(_, times)| Matrix::<W>::products(times)).sum();
        W::afford((cards as f64).powi(3) * (products - 1.0), cards as f64 * self.packets.log2())?;
        factors.into_iter().try_fold(Matrix::identity(cards), |matrix, (factor, times)| {
            Ok(matrix.then(&label_matrix(cards, factor, |_| false)?.times(times)))
        })
    }

    fn plan(&self, cards: usize) -> Plan {
        if self.packets == Packets::TWO {
            return two_packet_plan(cards, TopPacket::Kept, |_, _, _| Chance::HALF.into());
        }
        // Only packets with cards get a pass: j of them can be chosen in C(a, j) ways.
        let packets = self.packets.count();
        let pass = |used: usize| Pass {
            first: fraction(&packets - used, &packets * (used + 1)),
            later: fraction(1, packets.clone()),
            reversed: false,
            optional: false,
        };
        label_plan(
            cards,
            &(0..packets.to_usize().map_or(cards, |few| few.min(cards)))
                .map(pass)
                .collect::<Vec<_>>(),
        )
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        cards as f64 * self.packets.log2()
    }
}

impl Unriffle {
    fn inverse(&self) -> Riffle {
        Riffle::with_packets(self.packets.clone())
    }
}

describe!(Unriffle, step => Action::Piles(PacketRule::Equal(step.packets().clone())), Cost::new(40.0, 2.0 * step.packets().log2()));

impl Mechanics for Unriffle {
    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        self.inverse().chance_of(&permutation.inverse())
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(self.inverse().matrix(cards)?.transposed())
    }

    fn plan(&self, cards: usize) -> Plan {
        self.inverse().plan(cards).inverse()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        self.inverse().outcome_bits(cards)
    }
}
