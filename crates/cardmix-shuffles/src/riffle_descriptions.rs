use crate::draw::below;
use crate::error::{Error, within};
use crate::{Packets, Riffle, Unriffle};
use cardmix_perm::Permutation;
use num_traits::ToPrimitive;
use rand::Rng;

/// Bayer and Diaconis's four descriptions of the a-shuffle (section 3), each sampled literally.
///
/// They give one law, that of [`Riffle`], which is much faster than any of them.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Packets, RiffleDescription};
/// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
///
/// let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
/// let shuffled = RiffleDescription::Geometric.sample(52, &Packets::new(3u32)?, &mut rng)?;
/// assert!(shuffled.rising_sequences() <= 3);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RiffleDescription {
    /// The cards are uniform points of the unit interval, moved by x → a·x mod 1.
    Geometric,
    /// Each of the aⁿ ways to cut and interleave is equally likely.
    MaximumEntropy,
    /// Dealing each card to a uniform pile, and stacking the piles, undoes the shuffle.
    Inverse,
    /// A multinomial cut; then each card drops from a packet in proportion to its size.
    Sequential,
}

impl RiffleDescription {
    /// Draws one shuffle of `cards` cards, in O(n log n).
    ///
    /// # Errors
    /// If `packets` is 2³² or more, or `cards` is above [`MAX_CARDS`](cardmix_perm::limits::MAX_CARDS).
    pub fn sample<R: Rng + ?Sized>(
        self,
        cards: usize,
        packets: &Packets,
        rng: &mut R,
    ) -> Result<Permutation, Error> {
        let count = packets.count().to_u64().unwrap_or(u64::MAX);
        within("packets for a literal description", count, u32::MAX, "use `Riffle`")?;
        let positions = Permutation::identity(cards)?;
        let mut labels = || -> Vec<usize> {
            positions.destinations().iter().map(|_| below(count as usize, rng)).collect()
        };
        Ok(match self {
            Self::Geometric => {
                let mut points: Vec<u128> = (0..cards)
                    .map(|_| u128::from(rng.next_u64()) << 64 | u128::from(rng.next_u64()))
                    .collect();
                points.sort_unstable();
                let mut arrangement: Vec<usize> = (0..cards).collect();
                arrangement.sort_by_key(|&card| points[card].wrapping_mul(count.into()));
                Permutation::from_arrangement(arrangement)?
            }
            Self::MaximumEntropy => Riffle::permutation_from_labels(&labels()),
            Self::Inverse => Unriffle::permutation_from_labels(&labels()).inverse(),
            Self::Sequential => {
                // Only the packets' sizes are kept. A uniform card of those still held belongs to
                // each packet in proportion to its size.
                let mut held = labels();
                held.sort_unstable();
                let drops: Vec<usize> =
                    (0..cards).map(|_| held.swap_remove(below(held.len(), rng))).collect();
                Riffle::permutation_from_labels(&drops)
            }
        })
    }
}
