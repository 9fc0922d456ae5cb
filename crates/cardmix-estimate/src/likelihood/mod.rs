//! How likely a routine is to make one given order, where there is no formula.
//!
//! Write L for an order's chance over its fair chance, 1/n!. Each [`Estimator`] gives estimates of
//! L without bias. Their mean is the order's chance. And since total variation is the mean of
//! (1 − L)⁺ over fair orders, and noise can only raise that mean, they give a true upper end for the
//! distance, however little effort is spent on each.
//!
//! ```
//! use cardmix_estimate::likelihood::Estimator;
//! use cardmix_engine::Trials;
//! use cardmix_estimate::View;
//!
//! let words = Estimator::words(52, &"riffle(bias=0.4)".parse()?, 7)?;
//! let distance = words.variation(&View::distinct(52), &Trials::new(5_000))?;
//! assert!(distance.contains(0.462) && distance.high < 0.5);
//! # Ok::<(), cardmix_engine::Error>(())
//! ```
//!
//! | Estimator | Suits |
//! |---|---|
//! | [`words`](Estimator::words) | Plain, biased and Gilbreath riffles, or shelves and unriffles, among strips and cuts |
//! | [`annealing`](Estimator::annealing) | Riffles by real hands: neat, clumpy, or with a set cut or ends; among strips and cuts too |
//! | [`reinsertion`](Estimator::reinsertion) | Overhands of few packets, alone or among plain riffles and cuts |
//! | [`routing`](Estimator::routing) | Overhands of many packets; and, loosely, anything with two-card switches |
//!
//! Any routine is accepted that has a stretch which the estimator can follow. The steps before and
//! after it are drawn at random, which costs noise but no bias. For a deck or a deal, each sample
//! also draws one of the orders that look alike. Each estimator's source opens with its derivation.
//!
//! # Glossary
//!
//! | Term | Meaning |
//! |---|---|
//! | Effort | The number of samples in one estimate of L |
//! | Noise | The variance of one sample, over L² |
//! | Stretch | The consecutive steps that an estimator follows |
//! | Pattern | Which hand fills each position, in a riffle of two packets |
//! | Restacking | A step that cuts packets and stacks them in reverse: a cut, a strip or an overhand |
//! | Edges | The places between a restacking's packets, in the deck after it |
//! | Aimed | Of a restacking: some places are likelier to be cut than others |
//! | Word | A list of *letters*, each a copy of a card with a weight |
//! | Spelling | A subsequence of a word that reads as the starting deck |
//! | Marker | A card that is drawn to begin a packet |
//! | Label | The packet that a card comes from, in one riffle or several |
//! | Tilt | A weight on patterns that turns the plain riffle's law towards a real one |
//! | History | The pattern or the edges of every step of a stretch |
//! | Switch | Two cards that a coin, not yet tossed, may exchange |
//! | Lane | One of several samples that share a vector instruction |

mod annealing;
mod cards;
mod cuts;
mod hands;
pub(crate) mod list;
mod network;
pub(crate) mod outlook;
pub(crate) mod plan;
mod reinsertion;
mod resampling;
mod routing;
mod script;
pub(crate) mod spans;
mod start;
mod target;
pub(crate) mod upper;
mod words;

use crate::View;
use crate::variation::bracket::{self, Assumption, Bracket, Design};
use crate::variation::{chance, fair_outcomes, ln_reorderings};
use cardmix_engine::internal::{Stages, TrialRng, invalid, within};
use cardmix_engine::{Error, Estimate, Trials};
use cardmix_perm::{Deck, Permutation};
use cardmix_shuffles::Routine;
use rand::{Rng, SeedableRng};
use script::Script;
use std::{fmt, sync::Arc};
use target::{Alike, Target};

/// Cards for an [`Estimator`]. The places between them fit in a word of 128 bits.
pub const MAX_CARDS: usize = 120;

/// Steps that an [`Estimator`] follows, with the repeats written out.
pub const MAX_STEPS: u64 = 20_000;

/// The most effort for one estimate. For reinsertion that many histories are held at once.
pub const MAX_EFFORT: u64 = 20_000;

/// With N orders, and estimates of relative variance v, the upper end lies about
/// `SAMPLING / √N + BIAS · v` above a distance near 1/2. Both were measured on 52 cards.
const SAMPLING: f64 = 0.8;
const BIAS: f64 = 0.2;

/// The standard deviation of one order's term of the distance, for runs to a precision.
const TERM_DEVIATION: f64 = 0.4;

/// One way to estimate L.
trait Method: Send + Sync {
    /// An unbiased estimate for `target`, from `effort` samples.
    fn ratio(&self, target: &Target, effort: u64, rng: &mut TrialRng) -> f64;

    fn forecast(&self) -> Forecast;

    /// The forecast is for a deck that is all but mixed. At a distance d the noise is larger by this times d
    /// times itself.
    fn noise_growth(&self) -> f64 {
        0.0
    }
}

/// What a method expects of one sample. It guides the effort, and no result rests on it.
#[derive(Debug, Clone, Copy)]
struct Forecast {
    /// In nanoseconds of one core.
    cost: f64,
    /// The relative variance, which is 0 only if a sample is L itself.
    noise: f64,
}

/// Unbiased estimates of an order's likelihood after some repeats of a routine. Facings are ignored.
///
/// See the [module](self) for which to choose; a `Question` chooses by itself.
///
/// # Examples
/// ```
/// use cardmix_engine::Trials;
/// use cardmix_estimate::View;
/// use cardmix_estimate::likelihood::Estimator;
///
/// let words = Estimator::words(20, &"riffle^7 cut".parse()?, 1)?;
/// assert!(words.variation(&View::distinct(20), &Trials::new(500))?.high < 0.2);
/// # Ok::<(), cardmix_estimate::Error>(())
/// ```
#[derive(Clone)]
pub struct Estimator {
    name: &'static str,
    cards: usize,
    method: Arc<dyn Method>,
    effort: Option<u64>,
}

impl Estimator {
    /// Undoes the routine on a *word* of weighted copies of the cards, and sums the weights of all
    /// the ways to spell the starting deck in it.
    ///
    /// For riffles alone, plain or biased, the result is exact. Each cut adds noise, the more so
    /// the fewer riffles come before it. A sample costs O(n·2ᵏ) for k riffles.
    ///
    /// # Errors
    /// If the routine has no riffle that this can follow, or does not fit; or beyond [`MAX_CARDS`]
    /// or [`MAX_STEPS`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// assert!(Estimator::words(52, &"riffle(bias=0.4)".parse()?, 7)?.is_exact());
    /// assert!(!Estimator::words(52, &"riffle strip".parse()?, 7)?.is_exact());
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn words(cards: usize, routine: &Routine, times: u64) -> Result<Self, Error> {
        let script = Script::new(cards, routine, times)?;
        Ok(Self::new("words", cards, words::Words::new(&script)?))
    }

    /// Starts from ways for plain riffles to make the order, and anneals them towards the law of the
    /// real riffles: neat, clumpy, or with a set cut or set ends. Cuts and strips may lie between.
    ///
    /// A sample is one sweep over the cards, in O(n) for each step. Some tens are needed for a
    /// neatness of 0.6, and thousands for 0.8.
    ///
    /// # Errors
    /// As for [`words`](Self::words), if the routine has no riffle of two packets.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::View;
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// let annealing = Estimator::annealing(12, &"riffle(neatness=0.6)".parse()?, 8)?;
    /// assert!(annealing.variation(&View::distinct(12), &Trials::new(200))?.high < 0.3);
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn annealing(cards: usize, routine: &Routine, times: u64) -> Result<Self, Error> {
        let script = Script::new(cards, routine, times)?;
        Ok(Self::new("annealing", cards, annealing::Annealing::new(&script)?))
    }

    /// Brings a population of real histories of the shuffle to the order, a card at a time: the card
    /// is taken out of each history, and put back along a path that ends in its right place.
    ///
    /// It follows any riffle of two packets and any step that restacks packets, but is noisy where
    /// the riffle is neat, or the number of packets is fixed. A sample is one history, which costs
    /// O(n²) for each step, and a hundred or so are needed.
    ///
    /// # Errors
    /// As for [`words`](Self::words), if the routine has no such step.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::View;
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// let reinsertion = Estimator::reinsertion(8, &"overhand(p=0.2)".parse()?, 30)?;
    /// assert!(reinsertion.variation(&View::distinct(8), &Trials::new(200))?.high < 0.4);
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn reinsertion(cards: usize, routine: &Routine, times: u64) -> Result<Self, Error> {
        let script = Script::new(cards, routine, times)?;
        Ok(Self::new("reinsertion", cards, reinsertion::Reinsertion::new(&script)?))
    }

    /// Draws all of the routine but some independent two-card switches, and routes the cards through
    /// those one at a time.
    ///
    /// The last cards must meet at a switch, so it needs some n²/2 of them to be sharp. An overhand
    /// has that many by the time it mixes; a riffle only after several times the usual count.
    ///
    /// # Errors
    /// As for [`words`](Self::words), if the routine has no switches.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::View;
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// let routing = Estimator::routing(12, &"overhand".parse()?, 60)?;
    /// assert!(routing.variation(&View::distinct(12), &Trials::new(200))?.high < 0.4);
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn routing(cards: usize, routine: &Routine, times: u64) -> Result<Self, Error> {
        let script = Script::new(cards, routine, times)?;
        Ok(Self::new("routing", cards, routing::Routing::new(&script)?))
    }

    fn new(name: &'static str, cards: usize, method: impl Method + 'static) -> Self {
        Self { name, cards, method: Arc::new(method), effort: None }
    }

    /// The same estimator with this many samples in each estimate. By default they grow with the
    /// root of the trials, so that the bias of an upper end falls as its sampling error does.
    ///
    /// # Errors
    /// Unless `effort` is from 1 to [`MAX_EFFORT`].
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// let routing = Estimator::routing(52, &"overhand".parse()?, 300)?;
    /// assert!(routing.clone().with_effort(10).is_ok());
    /// assert!(routing.with_effort(0).is_err());
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn with_effort(self, effort: u64) -> Result<Self, Error> {
        if effort == 0 {
            return Err(invalid("an estimate needs an effort of at least 1, not 0"));
        }
        within("samples in one estimate", effort, MAX_EFFORT, "average several estimates")?;
        Ok(Self { effort: Some(effort), ..self })
    }

    /// `words`, `annealing`, `reinsertion` or `routing`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether [`ratio`](Self::ratio) gives L itself, but for a relative rounding below 10⁻¹⁰.
    pub fn is_exact(&self) -> bool {
        self.method.forecast().noise == 0.0
    }

    /// One unbiased estimate of the chance of `order`, over its fair chance.
    ///
    /// # Errors
    /// If `order` is of another size.
    ///
    /// # Examples
    /// ```
    /// use cardmix_estimate::likelihood::Estimator;
    /// use cardmix_perm::Permutation;
    /// use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
    ///
    /// // One riffle leaves three cards as they were half of the time, and a fair shuffle a sixth.
    /// let words = Estimator::words(3, &"riffle".parse()?, 1)?;
    /// let ratio = words.ratio(&Permutation::identity(3)?, &mut Xoshiro256PlusPlus::seed_from_u64(1))?;
    /// assert!((ratio - 3.0).abs() < 1e-9);
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn ratio<R: Rng + ?Sized>(&self, order: &Permutation, rng: &mut R) -> Result<f64, Error> {
        self.check_size(order.len())?;
        let alike = Alike::of(&View::distinct(self.cards));
        let target = Target::new(&order.arrangement(), &alike);
        let mut rng = TrialRng::seed_from_u64(rng.next_u64());
        Ok(self.method.ratio(&target, self.effort_for(1, &alike), &mut rng))
    }

    /// The total variation for `view`. A trial is one fair outcome.
    ///
    /// The interval runs from a mean that is surely below the truth to one that is surely above it,
    /// so it holds however noisy the estimates are. A [`Witness`](crate::Witness) usually gives the
    /// better lower end.
    ///
    /// # Errors
    /// If the view is of another size; or if the trials are not valid, cannot reach their
    /// precision, or are cancelled.
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::View;
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// let seven_riffles = Estimator::words(52, &"riffle".parse()?, 7)?;
    /// assert!(seven_riffles.variation(&View::distinct(52), &Trials::new(2_000))?.contains(0.334));
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn variation(&self, view: &View, trials: &Trials) -> Result<Estimate, Error> {
        trials.check()?;
        let effort = self.effort_for(trials.expected(TERM_DEVIATION), &Alike::of(view));
        // Two runs share the effort: one chooses the event that the other measures.
        Ok(self.bracket(view, trials, 2, effort.div_ceil(2))?.estimate)
    }

    /// The chance that `from` becomes `to`. A trial is one estimate. The lower end is sure, and the
    /// upper one approximate. If a few trials carry the whole mean, as with a very rare change, the
    /// upper end falls back to 1.
    ///
    /// # Errors
    /// If the decks hold different cards or are of another size; or as for
    /// [`variation`](Self::variation).
    ///
    /// # Examples
    /// ```
    /// use cardmix_engine::Trials;
    /// use cardmix_estimate::likelihood::Estimator;
    ///
    /// let words = Estimator::words(6, &"riffle".parse()?, 2)?;
    /// let chance = words.chance(&"(121212)".parse()?, &"(122112)".parse()?, &Trials::new(500))?;
    /// assert!(chance.contains(59.0 / 1024.0));
    /// # Ok::<(), cardmix_estimate::Error>(())
    /// ```
    pub fn chance(&self, from: &Deck, to: &Deck, trials: &Trials) -> Result<Estimate, Error> {
        self.check_size(from.len())?;
        let alike = Alike::of(&View::of_deck(from));
        let target = Target::of_kinds(from.kinds(), &from.kinds_of(to)?, &alike);
        let effort = self.effort_for(1, &alike);
        // L is relative to the fair chance of the outcome, which is one over the number of
        // outcomes.
        let fair = libm::exp(-ln_reorderings(from));
        chance::mean_chance(trials, 1.0, &|rng| fair * self.method.ratio(&target, effort, rng))
    }

    fn check_size(&self, cards: usize) -> Result<(), Error> {
        if cards != self.cards {
            return Err(invalid(format!(
                "this estimator is for {} cards, not {cards}",
                self.cards
            )));
        }
        Ok(())
    }

    /// Where cards are alike, a sample also draws one of the orders that look the same.
    fn forecast(&self, alike: &Alike) -> Forecast {
        let forecast = self.method.forecast();
        let least_noise = if alike.is_empty() { 0.0 } else { target::ALIKE_NOISE };
        Forecast { noise: forecast.noise.max(least_noise), ..forecast }
    }

    /// The effort that gives the lowest upper end for its work, with this many orders.
    fn effort_for(&self, orders: u64, alike: &Alike) -> u64 {
        // The two parts of the excess are in balance when the bias is half the sampling error.
        let variance = (SAMPLING / (2.0 * BIAS * (orders.max(1) as f64).sqrt())).min(1.0);
        let balanced = (self.forecast(alike).noise / variance).ceil() as u64;
        self.effort.unwrap_or(balanced.clamp(1, MAX_EFFORT))
    }

    fn bracket(
        &self,
        view: &View,
        trials: &Trials,
        runs: usize,
        effort: u64,
    ) -> Result<Bracket, Error> {
        self.check_size(view.cards())?;
        let alike = Alike::of(view);
        // An exact L needs no second run to choose the event of the lower end.
        let design = if self.forecast(&alike).noise == 0.0 {
            Design { runs: 1, assumption: Assumption::Exact }
        } else {
            Design { runs, assumption: Assumption::Nothing }
        };
        let orders = fair_outcomes(&Deck::distinct(self.cards)?);
        bracket::measure(&orders, design, trials, &|order, rng| {
            self.method.ratio(&Target::new(order, &alike), effort, rng) - 1.0
        })
    }
}

impl fmt::Debug for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimator")
            .field("name", &self.name)
            .field("cards", &self.cards)
            .field("effort", &self.effort)
            .finish_non_exhaustive()
    }
}
