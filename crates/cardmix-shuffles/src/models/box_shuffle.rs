//! A dealer's box. Each cut has a stretch of the deck to itself, so the cuts are independent, and
//! no packet is empty.

use super::overhand::{cuts_made, reversal};
use super::parts::*;
use crate::bell::{Bell, Spread, afford_exact};
use crate::limits::MAX_PILES;
use crate::mechanics::{Unreduced, WideWeight};
use cardmix_core::wide::WideFloat;

/// A dealer's box: `box`, `box(packets=4, spread=2)`. The deck is cut into nearly equal packets,
/// which are stacked in reverse order.
///
/// Each cut aims at its ideal place, and falls on a bell curve about it whose standard deviation is
/// `spread` cards, confined to the gaps that are nearer to that place than to another cut's. No
/// measurements are known to us, so the default spread is an assumption.
///
/// # Examples
/// ```
/// use cardmix_perm::Permutation;
/// use cardmix_shuffles::{BoxShuffle, Model};
///
/// let exact = BoxShuffle::with_packets(3)?.with_spread(0.0)?;
/// assert_eq!(exact.chance(&Permutation::parse_arrangement("5 6 3 4 1 2")?)?.to_string(), "1");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct BoxShuffle {
    packets: usize,
    spread: Spread,
}

impl BoxShuffle {
    /// The box of four packets, with a spread of two cards.
    pub const fn new() -> Self {
        Self { packets: 4, spread: Spread::whole(2) }
    }

    /// The box of this many packets, with a spread of two cards.
    ///
    /// # Errors
    /// Unless `packets` is from 1 to [`MAX_PILES`].
    pub fn with_packets(packets: usize) -> Result<Self, Error> {
        if !(1..=MAX_PILES).contains(&packets) {
            return Err(Error::invalid(format!(
                "a box has 1 to {MAX_PILES} packets, not {packets}"
            )));
        }
        Ok(Self { packets, ..Self::new() })
    }

    /// This box with another spread, rounded to a millionth of a card.
    ///
    /// # Errors
    /// Unless `cards` is from 0 to a million.
    pub fn with_spread(self, cards: f64) -> Result<Self, Error> {
        Ok(Self { spread: Spread::rounded(cards)?, ..self })
    }

    /// The number of packets.
    pub fn packets(&self) -> usize {
        self.packets
    }

    /// The standard deviation of the curve from which each cut is drawn, in cards.
    pub fn spread(&self) -> f64 {
        self.spread.cards()
    }

    /// The law of the number of cards above each cut, from the top one down.
    fn cuts(self, cards: usize) -> impl Iterator<Item = Bell> {
        let packets = self.packets.min(cards);
        // Halfway between two ideal places, rounded up; the end cuts reach the ends of the deck.
        let first_place = move |cut: usize| match cut {
            1 => 1,
            _ if cut == packets => cards,
            _ => ((2 * cut - 1) as u128 * cards as u128).div_ceil(2 * packets as u128) as usize,
        };
        (1..packets).map(move |cut| {
            let places = first_place(cut)..=first_place(cut + 1) - 1;
            Bell::new(cards, (cut as u64, packets as u64), self.spread, places)
        })
    }

    /// The ends of the packets: the top of the deck, each cut, and the bottom. Each is a list of
    /// places with their chances.
    fn ends<W: WideWeight>(self, cards: usize) -> Vec<Vec<(usize, W)>> {
        let mut ends = vec![vec![(0, W::whole(1))]];
        ends.extend(self.cuts(cards).map(|cut| cut.places().zip(cut.law()).collect()));
        ends.push(vec![(cards, W::whole(1))]);
        ends
    }

    /// A bit for each gap that is cut, from the bottom up.
    #[inline(never)]
    fn draw_gaps<R: Rng + ?Sized>(self, cards: usize, rng: &mut R) -> Bits {
        let mut gaps = Bits::new(cards.saturating_sub(1), || 0);
        for cut in self.cuts(cards) {
            gaps.set(cards - 1 - cut.sample(rng));
        }
        gaps
    }

    fn wide_matrix<W: WideWeight>(self, cards: usize) -> Result<Matrix<W>, Error> {
        let mut ends = self.ends::<W>(cards);
        let mut chances: Vec<W> = ends.iter().flatten().map(|(_, chance)| chance.clone()).collect();
        W::share_denominator(&mut chances);
        // Each entry is reduced once; the sums before that cost far less.
        W::afford((cards as f64).powi(2), 2.0 * chances[0].bits())?;
        for ((_, chance), shared) in ends.iter_mut().flatten().zip(chances) {
            *chance = shared;
        }

        let mut matrix = Matrix::zero(cards);
        for packet in ends.windows(2) {
            for (start, of_start) in &packet[0] {
                for (end, of_end) in &packet[1] {
                    let chance = of_start.mul(of_end);
                    for card in *start..*end {
                        matrix.add(card, cards - end + card - start, &chance);
                    }
                }
            }
        }
        Ok(matrix)
    }
}

impl Default for BoxShuffle {
    fn default() -> Self {
        Self::new()
    }
}

impl Shuffle for BoxShuffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        let gaps = self.draw_gaps(cards.len(), rng);
        Kernel::best().restack(1, cards, gaps.replay());
    }
}

describe!(BoxShuffle, step => Action::Cuts(Cuts::Aimed(*step)), Cost::new(70.0 * step.packets() as f64, 0.5));

impl Mechanics for BoxShuffle {
    fn least_cards(&self, cards: usize) -> usize {
        // With no gap to cut there is nothing to do.
        if cards < 2 { 0 } else { self.packets }
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        let cards = permutation.len();
        if cuts_made(permutation) != Some(self.packets - 1) {
            return Ok(fraction(0, 1u32));
        }
        afford_exact(cards, || self.cuts(cards).map(|cut| cut.bits()).sum())?;

        let to = permutation.destinations();
        let places = (1..cards).filter(|&place| to[place - 1] + 1 != to[place]);
        let mut chance = Unreduced::one();
        for (cut, place) in self.cuts(cards).zip(places) {
            if !cut.places().contains(&place) {
                return Ok(fraction(0, 1u32));
            }
            chance = chance.mul(&cut.law::<Unreduced>()[place - cut.places().start()]);
        }
        Ok(chance.reduced())
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(self.wide_matrix::<W::Wide>(cards)?.narrowed())
    }

    fn plan(&self, cards: usize) -> Plan {
        // A node is the number of cards whose packets have been reversed.
        let mut plan = Builder::new(cards, 0, cards + 1);
        for packet in self.ends::<Unreduced>(cards).windows(2) {
            for &(start, _) in &packet[0] {
                for (end, chance) in &packet[1] {
                    plan.edge(start, *end, chance.clone().reduced(), reversal(cards, start, *end));
                }
            }
        }
        plan.edge(cards, cards + 1, fraction(1, 1u32), reversal(cards, 0, cards));
        plan.finish()
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        self.cuts(cards).map(|cut| (cut.outcomes() as f64).log2()).sum()
    }

    fn keeps(&self, _: usize) -> Keeps {
        Keeps { spacing: self.packets == 2, ..Keeps::default() }
    }
}

impl Notation for BoxShuffle {
    const NAME: &str = "box";
    const FORMS: &[&str] = &["box", "box(packets=4, spread=2)"];
    const KEYS: &[&str] = &["packets", "spread"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        let plain = arguments.value("packets")?.map_or(Ok(Self::new()), Self::with_packets)?;
        Ok(Self { spread: arguments.value("spread")?.unwrap_or(plain.spread), ..plain })
    }
}

impl fmt::Display for BoxShuffle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { packets, spread } = *self;
        match (packets == Self::new().packets, spread == Self::new().spread) {
            (true, true) => f.write_str("box"),
            (false, true) => write!(f, "box(packets={packets})"),
            (true, false) => write!(f, "box(spread={spread})"),
            (false, false) => write!(f, "box(packets={packets}, spread={spread})"),
        }
    }
}

/// The law of the cuts of a box, in floats. A *place* is the number of cards above a cut.
#[derive(Debug, Clone)]
pub struct BoxLaw {
    /// For each place, the only cut that can fall there, and the chance that it does.
    places: Vec<Option<(usize, f64)>>,
    cuts: usize,
}

impl BoxLaw {
    /// The law for a deck that `shuffle` fits. O(n).
    pub fn new(shuffle: &BoxShuffle, cards: usize) -> Self {
        let mut law = Self { places: vec![None; cards + 1], cuts: 0 };
        for cut in shuffle.cuts(cards) {
            for (place, chance) in cut.places().zip(cut.law::<WideFloat>()) {
                law.places[place] = Some((law.cuts, chance.to_f64()));
            }
            law.cuts += 1;
        }
        law
    }

    /// The cut, counted from 0 at the top, that can fall at `place`, and the chance that it does.
    pub fn at(&self, place: usize) -> Option<(usize, f64)> {
        self.places.get(place).copied().flatten()
    }

    /// The chance that the cuts fall at `places`, which are sorted. O(packets).
    pub fn chance(&self, places: &[usize]) -> f64 {
        if places.len() != self.cuts {
            return 0.0;
        }
        let chance = |(cut, &place): (usize, &usize)| match self.at(place) {
            Some((owner, chance)) if owner == cut => chance,
            _ => 0.0,
        };
        places.iter().enumerate().map(chance).product()
    }
}
