//! Holds the table of card by position against those of known faulty programs.
//!
//! Write d for the table's departure from fair and m for a program's, with each cell scaled by its
//! fair deviation. The program is named if d has a large part along m, that part is about the size of
//! m, and what is left of d is no more than noise.

use super::hands::riffles_suspect;
use super::matrices::Direction::{BottomUp, TopDown};
use super::matrices::Program;
use super::suspect::{Cause, Suspect};
use crate::limits::MAX_DIAGNOSED_CARDS;
use cardmix_core::counting::counts_of;
use cardmix_shuffles::{Model, Overhand, Riffle};

/// Standard deviations by which the table must lean towards a program's.
const LEAST_LEAN: f64 = 4.0;

/// Standard deviations allowed in the size of that lean, and in what is left over.
const STRAY: f64 = 3.5;

/// Real programs differ in small ways, such as where a loop stops. So the lean may also be off by
/// this share, and the leftover may hold this share of the program's own χ².
const LEAN_TOLERANCE: f64 = 0.1;
const LEFTOVER_TOLERANCE: f64 = 0.01;

/// Riffles also leave cards near their start, and are commoner than bugs. So a program must leave
/// less over than up to this many riffles do, by a margin that makes it about 50 times as likely.
const MOST_RIFFLES: usize = 10;
const MARGIN_OVER_RIFFLES: f64 = 8.0;

/// One random byte, which is what makes modulo bias large enough to see.
const BYTE: usize = 256;

const PROGRAMS: [Program; 8] = [
    Program::NaiveSwap(TopDown),
    Program::NaiveSwap(BottomUp),
    Program::Sattolo,
    Program::Modulo { range: BYTE, direction: BottomUp },
    Program::Modulo { range: BYTE, direction: TopDown },
    Program::InsertionSort,
    Program::BinaryInsertionSort,
    Program::MergeSort,
];

/// How often each kind was seen in each of the first positions.
pub(crate) struct Table<'a> {
    /// The kinds before each shuffle.
    pub(crate) start: &'a [usize],
    /// By kind, and then by position.
    pub(crate) counts: &'a [u64],
    /// For each position, the records that reach it.
    pub(crate) records: &'a [u64],
    /// How many copies of a typical record there are, which multiplies every variance.
    pub(crate) copies: f64,
}

/// Sums over the cells, for one program.
#[derive(Default)]
struct Match {
    /// d·m, m·m and |d − m|².
    product: f64,
    strength: f64,
    leftover: f64,
    /// The mean and the variance of `leftover`, if the program made the records.
    noise: f64,
    noise_variance: f64,
    /// The variance of `product`, likewise.
    product_variance: f64,
}

impl Table<'_> {
    /// The program that the table fits, or else riffles if it fits those.
    pub(crate) fn suspect(&self) -> Option<Suspect> {
        if self.start.len() > MAX_DIAGNOSED_CARDS {
            return None;
        }
        let cards = self.start.len();
        let with = |program: Program| {
            (program, self.match_with(program.matrix(cards).iter().map(Vec::as_slice)))
        };
        let fitting = PROGRAMS.into_iter().map(with).filter(|(_, found)| found.fits());
        let best = fitting.min_by(|a, b| a.1.leftover.total_cmp(&b.1.leftover));
        if let Some((Program::InsertionSort, found)) = &best
            && self.match_with_two_overhands()?.leftover < found.leftover
        {
            return None;
        }
        let riffles = self.match_with_riffles()?;
        match best {
            Some((program, found)) if found.leftover + MARGIN_OVER_RIFFLES < riffles.leftover => {
                Some(suspect_of(program))
            }
            _ => riffles.fits().then(riffles_suspect),
        }
    }

    /// The match with the number of riffles that leaves the least over.
    fn match_with_riffles(&self) -> Option<Match> {
        let once = Riffle::new().card_matrix_float(self.start.len()).ok()?;
        let powers = std::iter::successors(Some(once.clone()), |matrix| matrix.then(&once).ok());
        let matches = powers.take(MOST_RIFFLES).map(|matrix| self.match_with(matrix.rows()));
        matches.min_by(|a, b| a.leftover.total_cmp(&b.leftover))
    }

    /// Two overhands move each card a few places, much as insertion sort does.
    fn match_with_two_overhands(&self) -> Option<Match> {
        let once = Overhand::new().card_matrix_float(self.start.len()).ok()?;
        Some(self.match_with(once.then(&once).ok()?.rows()))
    }

    /// `matrix` has, for each card of the start, its chance of each position.
    fn match_with<'m>(&self, matrix: impl Iterator<Item = &'m [f64]>) -> Match {
        let sizes = counts_of(self.start);
        let columns = self.records.len();
        let mut chances = vec![0.0; self.counts.len()];
        for (&kind, of_card) in self.start.iter().zip(matrix) {
            let of_kind = &mut chances[kind * columns..][..columns];
            of_kind.iter_mut().zip(of_card).for_each(|(sum, chance)| *sum += chance);
        }

        let mut found = Match::default();
        for (cell, (&count, &chance)) in self.counts.iter().zip(&chances).enumerate() {
            let records = self.records[cell % columns] as f64 / self.copies;
            if records == 0.0 {
                continue;
            }
            let fair = sizes[cell / columns] as f64 / self.start.len() as f64;
            let deviation = (records * fair).sqrt();
            let seen = (count as f64 / self.copies - records * fair) / deviation;
            let modelled = records * (chance - fair) / deviation;
            let variance = chance * (1.0 - chance) / fair;
            found.product += seen * modelled;
            found.strength += modelled * modelled;
            found.leftover += (seen - modelled).powi(2);
            found.noise += variance;
            // A nearly empty cell adds a Poisson term to the normal one.
            found.noise_variance += 2.0 * variance * variance + variance / (records * fair);
            found.product_variance += modelled * modelled * variance;
        }
        found
    }
}

impl Match {
    fn fits(&self) -> bool {
        let leans = self.product > LEAST_LEAN * self.strength.sqrt();
        let lean_error = STRAY * self.product_variance.sqrt() + LEAN_TOLERANCE * self.strength;
        let leftover_error =
            STRAY * self.noise_variance.sqrt() + LEFTOVER_TOLERANCE * self.strength;
        leans
            && (self.product - self.strength).abs() <= lean_error
            && self.leftover - self.noise <= leftover_error
    }
}

/// For records of which each is one cycle through all the cards.
pub(crate) fn sattolo_by_cycles() -> Suspect {
    let evidence = "Every shuffle is one cycle through all the cards, as in Sattolo's off-by-one.";
    Suspect::new(Cause::Sattolo, format!("{evidence} {SATTOLO_REMEDY}"))
}

const SATTOLO_REMEDY: &str = "Let each card swap with itself too: draw from 0..=i, not 0..i.";

fn suspect_of(program: Program) -> Suspect {
    let (cause, what, remedy) = match program {
        Program::NaiveSwap(_) => (
            Cause::NaiveSwap,
            "the naive swap, in which each position swaps with any other",
            "Swap each position only with itself or one not yet visited (Fisher–Yates).",
        ),
        Program::Sattolo => (Cause::Sattolo, "Sattolo's off-by-one", SATTOLO_REMEDY),
        Program::Modulo { .. } => (
            Cause::ModuloBias,
            "Fisher–Yates with a random byte taken modulo the range",
            "Use the generator's own function for a range, which rejects the uneven remainder.",
        ),
        Program::InsertionSort | Program::BinaryInsertionSort | Program::MergeSort => (
            Cause::RandomComparator,
            "a sort with a random comparator",
            "Use Fisher–Yates, or draw one random key for each card and sort by that.",
        ),
    };
    Suspect::new(cause, format!("The cards' positions match {what}. {remedy}"))
}
