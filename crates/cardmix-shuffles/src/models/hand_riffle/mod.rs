//! A riffle with the habits of one pair of hands.
//!
//! A riffle of two packets is its *word*: the packet that fills each position. The plain, biased
//! and neat riffles draw that word from a two-state chain. Here the user sets the law of up to three
//! features of the word, its two ends and its cut, and the chain fills in the rest, given those.

mod law;
mod named;
mod sample;

pub use law::HandsLaw;
pub(super) use named::named_riffle;

use super::neat_riffle::Hands;
use super::parts::*;
use super::{BiasedRiffle, NeatRiffle};
use crate::bell::{Bell, Spread};
use std::ops::Range;

/// A riffle that can be fitted to real hands:
/// `riffle(neatness=0.62, bias=0.46, spread=1.85, top=0.19, bottom=0.8)`. Any of the five may be
/// left out, so long as one of the last three is given. [`HumanRiffle`](crate::HumanRiffle) has those of a
/// real person.
///
/// | Setting | Meaning |
/// |---|---|
/// | `top` | The chance that the top packet fills the top position, so that the top card stays |
/// | `bottom` | The chance that the bottom packet fills the bottom position, so that its card stays |
/// | `spread` | The standard deviation of the cut, in cards, about the share `bias` of the deck |
///
/// The ends that are set are drawn independently, and then the cut, from a bell curve over the cuts
/// that those ends allow. All else is as in the [`NeatRiffle`] or [`BiasedRiffle`] of the other
/// settings, given what was drawn. So `riffle(spread=0)` is `riffle(cut=26)` for 52 cards.
///
/// # Examples
/// ```
/// use cardmix_shuffles::{HandRiffle, Model};
///
/// let riffle = HandRiffle::builder().spread(1.85).bottom("0.8".parse()?).build()?;
/// assert_eq!(riffle.to_string(), "riffle(spread=1.85, bottom=0.8)");
/// let stays = *riffle.card_matrix_float(52)?.get(51, 51).unwrap();
/// assert!((stays - 0.8).abs() < 1e-12);
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
///
/// # Examples
/// ```
/// use cardmix_shuffles::{Chance, HandRiffle};
///
/// let riffle = HandRiffle::builder().spread(2.0).top(Chance::new(1, 5)?).build()?;
/// assert_eq!(riffle.spread(), Some(2.0));
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct HandRiffle {
    neatness: Option<Chance>,
    chain: Hands,
    spread: Option<Spread>,
    top: Option<Chance>,
    bottom: Option<Chance>,
}

/// The settings of a [`HandRiffle`], not yet checked.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[must_use]
pub struct HandRiffleBuilder {
    neatness: Option<Chance>,
    bias: Option<Chance>,
    spread: Option<f64>,
    top: Option<Chance>,
    bottom: Option<Chance>,
}

/// Each packet must be next at least once in this many cards. Then every end and cut can be met,
/// and the sampler soon meets it.
const RAREST_DROP: u64 = 1_000;

impl HandRiffleBuilder {
    /// The chance of a change of hand after each card, as in a [`NeatRiffle`].
    pub fn neatness(self, neatness: Chance) -> Self {
        Self { neatness: Some(neatness), ..self }
    }

    /// The top packet's share of the cards. The default is 1/2.
    pub fn bias(self, bias: Chance) -> Self {
        Self { bias: Some(bias), ..self }
    }

    /// The standard deviation of the cut, rounded to a millionth of a card. The cuts have it within
    /// 1% if it is at least 0.7, and small beside the packets. With 0 the cut is the nearest one.
    pub fn spread(self, cards: f64) -> Self {
        Self { spread: Some(cards), ..self }
    }

    /// The chance that the top packet fills the top position.
    pub fn top(self, stays: Chance) -> Self {
        Self { top: Some(stays), ..self }
    }

    /// The chance that the bottom packet fills the bottom position.
    pub fn bottom(self, stays: Chance) -> Self {
        Self { bottom: Some(stays), ..self }
    }

    /// The riffle with these settings.
    ///
    /// # Errors
    /// If none of the spread and the ends is set; if the spread is not from 0 to a million; as for
    /// [`NeatRiffle::with_bias`]; or if the neatness and the bias leave a packet, after some card,
    /// a chance below 1/1000 of dropping next.
    pub fn build(self) -> Result<HandRiffle, Error> {
        let Self { neatness, top, bottom, .. } = self;
        if self.spread.is_none() && top.is_none() && bottom.is_none() {
            return Err(Error::invalid(
                "set the spread or an end card, or else use `NeatRiffle` or `BiasedRiffle`",
            ));
        }
        let bias = self.bias.unwrap_or(Chance::HALF);
        let chain = match neatness {
            Some(neatness) => NeatRiffle::with_bias(neatness, bias)?.hands(),
            None => BiasedRiffle::new(bias).hands(),
        };
        let rarest = Chance::new(1, RAREST_DROP)?;
        let is_too_sure = |top_next: Chance| top_next.min(top_next.complement()) < rarest;
        if is_too_sure(chain.after_top) || is_too_sure(chain.after_bottom) {
            return Err(Error::invalid(format!(
                "with a spread or an end card, the neatness and the bias must leave each packet a chance of at least 1/{RAREST_DROP} to drop next; move them towards 0.5"
            )));
        }
        let spread = self.spread.map(Spread::rounded).transpose()?;
        Ok(HandRiffle { neatness, chain, spread, top, bottom })
    }

    /// Takes the settings that `arguments` gives in place of these.
    pub(super) fn read(self, arguments: &Arguments) -> Result<HandRiffle, Error> {
        let settings = Self {
            neatness: arguments.value("neatness")?.or(self.neatness),
            bias: arguments.value("bias")?.or(self.bias),
            spread: arguments.value("spread")?.map(Spread::cards).or(self.spread),
            top: arguments.value("top")?.or(self.top),
            bottom: arguments.value("bottom")?.or(self.bottom),
        };
        settings.build()
    }
}

/// Whether the top packet fills each end position, where that is settled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct SetEnds {
    top_first: Option<bool>,
    top_last: Option<bool>,
}

impl SetEnds {
    fn allow(self, top_first: bool, top_last: bool) -> bool {
        self.top_first != Some(!top_first) && self.top_last != Some(!top_last)
    }
}

impl HandRiffle {
    /// No settings yet.
    pub fn builder() -> HandRiffleBuilder {
        HandRiffleBuilder::default()
    }

    /// The chance of a change of hand in the chain, if it is set.
    pub fn neatness(&self) -> Option<Chance> {
        self.neatness
    }

    /// The top packet's share of the cards.
    pub fn bias(&self) -> Chance {
        self.chain.first
    }

    /// The standard deviation of the cut, if it is set.
    pub fn spread(&self) -> Option<f64> {
        self.spread.map(Spread::cards)
    }

    /// The chance that the top packet fills the top position, if it is set.
    pub fn top(&self) -> Option<Chance> {
        self.top
    }

    /// The chance that the bottom packet fills the bottom position, if it is set.
    pub fn bottom(&self) -> Option<Chance> {
        self.bottom
    }

    /// The law of the cut of two or more cards: each packet must hold the end cards that it gives.
    fn cuts(&self, cards: usize, spread: Spread, ends: SetEnds) -> Bell {
        let given = |top| [ends.top_first, ends.top_last].map(|end| usize::from(end == Some(top)));
        let least: usize = given(true).iter().sum();
        let most = cards - given(false).iter().sum::<usize>();
        Bell::new(cards, (self.bias().numerator(), self.bias().denominator()), spread, least..=most)
    }

    /// Each setting as it is written, unless it is left out.
    pub(super) fn settings(&self) -> impl Iterator<Item = String> {
        let settings = [
            self.neatness.map(|neatness| format!("neatness={neatness}")),
            Some(format!("bias={}", self.bias())),
            self.spread.map(|spread| format!("spread={spread}")),
            self.top.map(|top| format!("top={top}")),
            self.bottom.map(|bottom| format!("bottom={bottom}")),
        ];
        settings.into_iter().flatten()
    }

    /// The settings that are not among the `usual` ones, as a list.
    pub(super) fn settings_beside(&self, usual: impl IntoIterator<Item = String>) -> String {
        let usual: Vec<String> = usual.into_iter().collect();
        self.settings().filter(|setting| !usual.contains(setting)).collect::<Vec<_>>().join(", ")
    }
}

impl Shuffle for HandRiffle {
    own_routine!();

    fn shuffle<T, R: Rng + ?Sized>(&self, cards: &mut [T], rng: &mut R) {
        self.shuffle_times(1, cards, rng);
    }

    fn shuffle_times<T, R: Rng + ?Sized>(&self, times: u64, cards: &mut [T], rng: &mut R) {
        let len = cards.len();
        if Kernel::is_one_word(cards) {
            Kernel::best().interleave(times, cards, || self.draw_short_word(len, rng));
        } else if len >= 2 {
            for _ in 0..times {
                Kernel::best().interleave(1, cards, self.draw_word(len, rng).replay());
            }
        }
    }
}

describe!(HandRiffle, step => Action::Hands(HandRule::Real(*step)), Cost::PLAIN);

impl Mechanics for HandRiffle {
    fn drawn_cut(&self, cards: usize, rng: &mut dyn Rng) -> Option<usize> {
        (cards >= 2).then(|| self.draw_word(cards, rng).count())
    }

    fn chance_of(&self, permutation: &Permutation) -> Result<BigRational, Error> {
        self.exact_chance(permutation)
    }

    fn matrix<W: Weight>(&self, cards: usize) -> Result<Matrix<W>, Error> {
        Ok(self.wide_matrix::<W::Wide>(cards)?.narrowed())
    }

    fn plan(&self, cards: usize) -> Plan {
        self.word_plan(cards)
    }

    fn outcome_bits(&self, cards: usize) -> f64 {
        if self.moved_positions(cards).len() < 2 { 0.0 } else { cards as f64 }
    }

    fn moved_positions(&self, cards: usize) -> Range<usize> {
        let stays = |end: Option<Chance>| usize::from(end == Some(Chance::ONE));
        stays(self.top)..cards - stays(self.bottom)
    }
}

impl Notation for HandRiffle {
    const NAME: &str = "riffle";
    const FORMS: &[&str] = &["riffle(neatness=0.6, bias=0.45, spread=1.85, top=0.2, bottom=0.8)"];
    const KEYS: &[&str] = &["neatness", "bias", "spread", "top", "bottom"];

    fn read(arguments: &Arguments) -> Result<Self, Error> {
        Self::builder().read(arguments)
    }
}

impl fmt::Display for HandRiffle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "riffle({})", self.settings_beside([format!("bias={}", Chance::HALF)]))
    }
}
