use crate::error::{Error, within};
use crate::limits::MAX_GAMES;
use cardmix_core::counting::to_f64;
use cardmix_core::scanner::excerpt;
use cardmix_distance::Float;
use cardmix_distance::internal::{capped, float, ordered_bounds};
use cardmix_mixing::Value;
use num_rational::BigRational;
use num_traits::{One, Signed};
use std::{fmt, str::FromStr};

/// Two tallies whose chances differ by less than this share are equally likely. Rounding moves a
/// chance by far less, so it cannot part the two sides of a symmetric law.
const TIE: f64 = 1e-7;

/// Tallies this much rarer than the likeliest are left out. All of them together stay below
/// [`LEFT_OUT`], since their chances go on falling faster than a geometric series.
const NEGLIGIBLE: f64 = 1e-305;
const LEFT_OUT: f64 = 1e-300;

/// The roundings in going from the chance of one tally to the next, with those in the odds.
const ROUNDINGS_A_STEP: f64 = 8.0;

/// How often something was seen, such as `101/126`: in 101 of 126 games.
///
/// # Examples
/// ```
/// use cardmix_events::{Experiment, Tally};
///
/// let playlist = Experiment::new("a^10 x^90".parse()?, "fisher-yates".parse()?);
/// let in_a_row = playlist.chance(&"gap(a, a) = 1".parse()?)?.fair.chance;
/// assert_eq!(in_a_row.to_string(), "0.6287");
/// assert!("101/126".parse::<Tally>()?.p_value(&in_a_row)?.high() < 0.001);
/// # Ok::<(), cardmix_events::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tally {
    seen: u64,
    games: u64,
}

impl Tally {
    /// Seen in `seen` of `games` games.
    ///
    /// # Errors
    /// If there are no games, fewer than `seen`, or more than [`MAX_GAMES`].
    pub fn new(seen: u64, games: u64) -> Result<Self, Error> {
        if games == 0 || seen > games {
            return Err(Error::invalid(format!(
                "{seen}/{games} is no tally: write the games that showed it, over all the games, of which there must be at least 1"
            )));
        }
        within("games in a tally", games, MAX_GAMES, "test a part of them")?;
        Ok(Self { seen, games })
    }

    /// The games that showed it.
    pub fn seen(self) -> u64 {
        self.seen
    }

    /// All the games.
    pub fn games(self) -> u64 {
        self.games
    }

    /// The p-value of the exact two-sided binomial test: if each game shows it with this `chance`, the
    /// chance of a tally that is no likelier than this one. It takes O(√games) time.
    ///
    /// An exact chance gives a float. Any other gives bounds, which hold whenever the chance's own
    /// range does. The p-value is only fair to an event that was chosen before the games were played.
    ///
    /// # Errors
    /// Unless `chance` is from 0 to 1.
    ///
    /// # Examples
    /// ```
    /// use cardmix_events::Tally;
    /// use cardmix_mixing::Value;
    ///
    /// // Of the 1,024 ways to toss ten coins, 22 are as lopsided as nine heads.
    /// let p_value = Tally::new(9, 10)?.p_value(&Value::Exact("1/2".parse()?))?;
    /// assert!((p_value.low()..=p_value.high()).contains(&(22.0 / 1024.0)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn p_value(self, chance: &Value) -> Result<Value, Error> {
        if let Value::Exact(exact) = chance
            && !exact.is_negative()
            && *exact <= BigRational::one()
        {
            let law =
                Binomial::new(self.games, to_f64(exact), to_f64(&(BigRational::one() - exact)));
            return Ok(Value::Float(
                law.chance_of(|_, weight| weight <= law.weight(self.seen) * (1.0 + TIE)),
            ));
        }
        if matches!(chance, Value::Exact(_)) || !(0.0..=1.0).contains(&chance.low()) {
            return Err(Error::invalid(format!("a chance must be from 0 to 1, not {chance}")));
        }
        Ok(self.p_value_within(chance.low(), chance.high().min(1.0)))
    }

    /// The p-value jumps about as the chance moves, so its values at the two ends would not bound it.
    fn p_value_within(self, low: f64, high: f64) -> Value {
        let Self { seen, games } = self;
        let [lowest, highest] =
            [low, high].map(|chance| Binomial::new(games, chance, 1.0 - chance));

        // 1. The p-value holds at least the tally's own tail, which is least at an end of the range.
        let too_many = |law: &Binomial| law.chance_of(|tally, _| tally >= seen);
        let too_few = |law: &Binomial| law.chance_of(|tally, _| tally <= seen);
        let least = too_many(&lowest).low().min(too_few(&highest).low());

        // 2. At the end nearer the tally, its own tail is largest, and so is the set of tallies in the
        //    other tail. The chance of that set is largest at the far end. Those tallies are also no
        //    likelier than this one, which bounds their sum when the ends are far apart.
        let most = |near: &Binomial, far: &Binomial, own_tail: Float| {
            let bar = near.weight(seen) * (1.0 + TIE);
            let is_opposite =
                |tally: u64| if seen > near.mode { tally < seen } else { tally > seen };
            let by_set = far.chance_of(|tally, _| is_opposite(tally) && near.weight(tally) <= bar);
            let by_size =
                near.chance_of(|tally, _| tally == seen).high() * (1.0 + TIE) * games as f64;
            own_tail.high() + by_set.high().min(by_size)
        };
        let most = if seen > highest.mode {
            most(&highest, &lowest, too_many(&highest))
        } else if seen < lowest.mode {
            most(&lowest, &highest, too_few(&lowest))
        } else {
            1.0
        };
        Value::Bounds(ordered_bounds(least, most.min(1.0)))
    }
}

/// The chances of the tallies, each over that of the likeliest. Working outwards from that one needs no
/// factorial, so the error stays small for any number of games.
struct Binomial {
    /// The likeliest tally.
    mode: u64,
    /// The tally of the first weight.
    first: u64,
    weights: Vec<f64>,
}

impl Binomial {
    /// `against` is 1 less the chance, given apart so that it keeps its precision.
    fn new(games: u64, chance: f64, against: f64) -> Self {
        let mode = (((games + 1) as f64 * chance) as u64).min(games);
        // The weights beyond the mode on one side, where `ahead` more games could go that way.
        let side = |behind: u64, ahead: u64, odds: f64| {
            let mut weights = Vec::new();
            let mut weight = 1.0;
            for step in 0..ahead {
                weight *= odds * (ahead - step) as f64 / (behind + step + 1) as f64;
                if weight < NEGLIGIBLE {
                    break;
                }
                weights.push(weight);
            }
            weights
        };
        let mut weights = side(games - mode, mode, against / chance);
        let first = mode - weights.len() as u64;
        weights.reverse();
        weights.push(1.0);
        weights.extend(side(mode, games - mode, chance / against));
        Self { mode, first, weights }
    }

    fn weight(&self, tally: u64) -> f64 {
        let index = tally.checked_sub(self.first).and_then(|index| usize::try_from(index).ok());
        index.and_then(|index| self.weights.get(index)).copied().unwrap_or(0.0)
    }

    /// The chance of the tallies that are `wanted`, which is given each with its weight.
    fn chance_of(&self, wanted: impl Fn(u64, f64) -> bool) -> Float {
        let tallies = (self.first..).zip(self.weights.iter().copied());
        let part = tallies
            .filter(|&(tally, weight)| wanted(tally, weight))
            .fold(0.0, |sum, (_, weight)| sum + weight);
        let chance = part / self.weights.iter().sum::<f64>();
        let rounding = ROUNDINGS_A_STEP * self.weights.len() as f64 * f64::EPSILON;
        capped(float(chance, chance * rounding + LEFT_OUT), 1.0)
    }
}

impl FromStr for Tally {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (seen, games) = text.split_once('/').unwrap_or_default();
        match (seen.trim().parse(), games.trim().parse()) {
            (Ok(seen), Ok(games)) => Self::new(seen, games),
            _ => Err(Error::invalid(format!(
                "`{}` is no tally: write two whole numbers, as in 101/126 for 101 games of 126",
                excerpt(text)
            ))),
        }
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.seen, self.games))
    }
}
