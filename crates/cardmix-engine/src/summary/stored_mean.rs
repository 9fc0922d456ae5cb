//! The stored form of a [`Mean`], and the checks on reading it.

use super::mean::Mean;
use super::moments::{Moments, PLACES};
use super::reading::{agree, in_full, recovered, slack};
use super::sample::Sample;
use crate::error::Error;
use cardmix_core::counting::{fraction, power};
use cardmix_core::stored::text;
use num_bigint::BigInt;
use num_rational::BigRational;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

/// The form for binary formats. They keep floats whole, and many cannot take a further field.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Stored")]
struct Binary {
    sample: Sample,
    #[serde(with = "text")]
    sum: BigRational,
    #[serde(with = "text")]
    squares: BigRational,
    least: f64,
    most: f64,
    range: Option<[f64; 2]>,
}

/// The form for text.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Stored")]
struct Text {
    sample: Sample,
    #[serde(with = "text")]
    sum: BigRational,
    #[serde(with = "text")]
    squares: BigRational,
    least: f64,
    most: f64,
    range: Option<[f64; 2]>,
    #[serde(default, skip_serializing_if = "InFull::is_empty")]
    in_full: InFull,
}

/// The floats that a reader might round, as strings. `low` and `high` are the ends of the range.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct InFull {
    #[serde(skip_serializing_if = "Option::is_none")]
    least: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    most: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    low: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    high: Option<String>,
}

impl InFull {
    fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl Serialize for Mean {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { sample, moments: Moments { sum, squares, least, most }, range } = self.clone();
        let sum = fraction(sum, power(2u32, PLACES));
        let squares = fraction(squares, power(2u32, 2 * PLACES));
        if !serializer.is_human_readable() {
            return Binary { sample, sum, squares, least, most, range }.serialize(serializer);
        }
        let in_full = InFull {
            least: in_full(least),
            most: in_full(most),
            low: range.and_then(|[low, _]| in_full(low)),
            high: range.and_then(|[_, high]| in_full(high)),
        };
        Text { sample, sum, squares, least, most, range, in_full }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Mean {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = if deserializer.is_human_readable() {
            Text::deserialize(deserializer)?
        } else {
            let Binary { sample, sum, squares, least, most, range } =
                Binary::deserialize(deserializer)?;
            Text { sample, sum, squares, least, most, range, in_full: InFull::default() }
        };
        read(stored).and_then(check).map(mended).map_err(D::Error::custom)
    }
}

fn corrupt() -> Error {
    Error::invalid("these are not the sums of any trials")
}

fn read(stored: Text) -> Result<Mean, Error> {
    let whole = |value: BigRational, places: usize| {
        let scaled = value * fraction(power(2u32, places), 1u32);
        if scaled.is_integer() { Ok(scaled.to_integer()) } else { Err(corrupt()) }
    };
    let InFull { least, most, low, high } = stored.in_full;
    let moments = Moments {
        sum: whole(stored.sum, PLACES)?,
        squares: whole(stored.squares, 2 * PLACES)?,
        least: recovered(stored.least, least.as_deref())?,
        most: recovered(stored.most, most.as_deref())?,
    };
    let range = match stored.range {
        Some(ends) => {
            Some([recovered(ends[0], low.as_deref())?, recovered(ends[1], high.as_deref())?])
        }
        None => None,
    };
    Ok(Mean { sample: stored.sample, moments, range })
}

/// Refuses numbers that no trials could give, even allowing for a misreading.
fn check(mean: Mean) -> Result<Mean, Error> {
    let (moments, trials) = (&mean.moments, mean.trials());
    let (least, most) = (moments.least, moments.most);
    let [low, high] = mean.range.unwrap_or([least, most]);
    let rising = [low, least, moments.mean(trials), most, high];
    let is_ordered = rising.iter().all(|value| value.is_finite())
        && rising.is_sorted_by(|a, b| a <= b || agree(*a, *b));
    if !is_ordered || moments.scatter(trials) < BigInt::ZERO {
        return Err(corrupt());
    }
    let widest = most - least + slack(least) + slack(most);
    if moments.deviation(trials) > widest {
        return Err(corrupt());
    }
    Ok(mean)
}

/// Puts misread floats back in order around the exact sums. It changes no float that was read right.
fn mended(mut mean: Mean) -> Mean {
    let trials = mean.trials();
    let moments = &mut mean.moments;
    let centre = moments.mean(trials);
    let never_varied = moments.scatter(trials) == BigInt::ZERO;
    moments.least = if never_varied { centre } else { moments.least.min(centre) };
    moments.most = if never_varied { centre } else { moments.most.max(centre) };
    mean.range = mean.range.map(|[low, high]| [low.min(moments.least), high.max(moments.most)]);
    mean
}
