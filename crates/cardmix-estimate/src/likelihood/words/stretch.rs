//! Chooses the stretch of a routine that is undone on the word.
//!
//! A longer stretch leaves less to chance, but each riffle doubles the word and each cut adds
//! noise. The stretch with the least noise for its work wins. These are only forecasts: every
//! stretch is unbiased.

use super::undo::Undo;
use crate::likelihood::Forecast;
use crate::likelihood::cuts::Choice;
use crate::likelihood::script::DRAW_COST;
use std::ops::Range;

/// Stretches start within this many steps, and are at most this long. A routine repeats itself, so
/// a later start has little new to offer.
const REACH: usize = 128;

/// The longest word that is read, with the first riffles written out.
const MOST_LETTERS: f64 = 2e6;

/// The work, in nanoseconds, of reading a letter, of writing one, of a term of the spans, and of a
/// sample's fixed part for each card.
const READ_COST: f64 = 1.3;
const WRITE_COST: f64 = 4.0;
const SPAN_COST: f64 = 0.5;
const CARD_COST: f64 = 8.0;

/// A marker with w equal copies before it raises ln(1 + variance) by about this times n/w. It was
/// fitted to strips of 52 cards after two, four and eight riffles.
const MARKER_NOISE: f64 = 0.045;

/// An aimed marker adds this much besides, since the rank that it gets is a matter of luck. One
/// that must hit a single rank adds about ln √n more.
const AIMED_NOISE: f64 = 0.6;

/// No sample with anything drawn in it counts as less noisy than this, or costly words would win
/// for noise that the trials could never see.
const LEAST_NOISE: f64 = 0.01;

/// How the riffles that the routine does first, and so are undone last, are dealt with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Finish {
    /// The word is read once for each of their packets.
    Reading,
    /// The weights of the spans are doubled up.
    Doubling,
}

pub(super) struct Stretch {
    pub(super) steps: Range<usize>,
    pub(super) finish: Finish,
    pub(super) forecast: Forecast,
}

/// What is known of a stretch as it grows, a later step at a time.
#[derive(Clone, Copy)]
struct GrowingStretch {
    cards: f64,
    /// Copies of the word that the first riffles make, and the later ones.
    first_copies: f64,
    later_copies: f64,
    first_riffles: f64,
    /// One over the chance that two cards fall in the same packets.
    effective_copies: f64,
    marker_noise: f64,
    can_double: bool,
    has_restacks: bool,
}

impl GrowingStretch {
    fn new(cards: usize) -> Self {
        Self {
            cards: cards as f64,
            first_copies: 1.0,
            later_copies: 1.0,
            first_riffles: 0.0,
            effective_copies: 1.0,
            marker_noise: 0.0,
            can_double: true,
            has_restacks: false,
        }
    }

    fn add(&mut self, undo: &Undo) {
        match undo {
            Undo::Riffle(packets) => {
                self.effective_copies /=
                    packets.iter().map(|packet| packet.weight.powi(2)).sum::<f64>();
                let doubles =
                    packets.len() == 2 && packets.iter().all(|packet| !packet.is_reversed);
                if self.has_restacks {
                    self.later_copies *= packets.len() as f64;
                } else {
                    self.first_copies *= packets.len() as f64;
                    self.first_riffles += 1.0;
                    self.can_double &= doubles;
                }
            }
            Undo::Restack(restack) => {
                self.has_restacks = true;
                let cuts = restack.law.usual_cuts();
                // The more riffles come before a cut, the less it matters where its marker falls.
                self.marker_noise += cuts * MARKER_NOISE * self.cards / self.effective_copies;
                match restack.law.choice {
                    Choice::EachGap(_) | Choice::OnePlace => return,
                    // A sample is lost whenever the top card is a marker.
                    Choice::Gaps(_) => self.marker_noise -= (1.0 - cuts / self.cards).ln(),
                    Choice::Aimed(_) => {
                        let is_fixed = f64::from(restack.law.is_fixed());
                        self.marker_noise +=
                            cuts * (AIMED_NOISE + is_fixed * self.cards.sqrt().ln());
                    }
                }
                // These are weighed on one spelling, which the spans cannot give.
                self.can_double = false;
            }
        }
    }

    fn finish(&self) -> Option<(Finish, f64)> {
        let letters = self.cards * self.later_copies;
        // Reading grows with the copies of the first riffles, and doubling only with their number.
        let reading = READ_COST * letters * self.first_copies;
        let doubling = SPAN_COST
            * self.cards
            * (letters / 2.0 + self.first_riffles * self.cards.powi(2) / 6.0);
        let is_readable = letters * self.first_copies <= MOST_LETTERS;
        let building = WRITE_COST * letters + CARD_COST * self.cards;
        if self.can_double && letters <= MOST_LETTERS && (doubling < reading || !is_readable) {
            return Some((Finish::Doubling, building + doubling));
        }
        is_readable.then_some((Finish::Reading, building + reading))
    }

    /// ln(1 + variance) of the stretch's own L between orders (Bayer and Diaconis, section 4).
    fn spread(&self) -> f64 {
        self.cards.powi(3) / (12.0 * self.effective_copies.powi(2))
    }
}

/// The best stretch of `undos`, which are in the order of the routine, with `None` for a step that
/// cannot be undone.
pub(super) fn choose(
    cards: usize,
    undos: &[Option<&Undo>],
    finishes: &[Finish],
) -> Option<Stretch> {
    let mut best: Option<(f64, Stretch)> = None;
    for start in
        (0..undos.len().min(REACH)).filter(|&start| matches!(undos[start], Some(Undo::Riffle(_))))
    {
        let mut growing = GrowingStretch {
            can_double: finishes.contains(&Finish::Doubling),
            ..GrowingStretch::new(cards)
        };
        for (end, undo) in
            (start + 1..).zip(undos[start..].iter().take(REACH).map_while(|undo| *undo))
        {
            growing.add(undo);
            let Some((finish, cost)) = growing.finish() else { break };
            let drawn = undos.len() - (end - start);
            let cost = cost + DRAW_COST * drawn as f64;
            let steps = start..end;
            // Nothing is left to chance, so no other stretch can do better.
            if drawn == 0 && !growing.has_restacks {
                return Some(Stretch { steps, finish, forecast: Forecast { cost, noise: 0.0 } });
            }
            // The whole routine has that spread too, but there it is the signal.
            let with_spread = growing.marker_noise + growing.spread();
            let ln_noise = if drawn == 0 { growing.marker_noise } else { with_spread };
            // ln of cost × (e^with_spread − 1), with a floor, in a form that cannot overflow.
            let ln_work = cost.ln() + with_spread + (LEAST_NOISE - libm::expm1(-with_spread)).ln();
            if best.as_ref().is_none_or(|(least, _)| ln_work < *least) {
                let forecast = Forecast { cost, noise: libm::expm1(ln_noise) + LEAST_NOISE };
                best = Some((ln_work, Stretch { steps, finish, forecast }));
            }
        }
    }
    best.map(|(_, stretch)| stretch)
}
