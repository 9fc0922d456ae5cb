//! The best estimate of the total variation at any count, from estimates at a few.
//!
//! Once a deck is nearly mixed, each repeat multiplies its distance by about the same factor. Before
//! that the distance is pressed against 1. Its inverse hyperbolic tangent is not, so the logarithm of
//! that is all but straight in the count, and is the scale on which the curve is drawn.

use cardmix_core::count_search::CountSearch;

/// A point is clear of its noise if it is this many standard errors above 0.
const CLEAR: f64 = 5.0;

/// A faint point keeps the curve within this many of its standard errors.
const FAINT_PULL: f64 = 2.0;

/// A distance above this says only that the deck is far from mixed.
const SATURATED: f64 = 0.999;

/// The decay is fitted over the last clear points, back to where the distance was this many times
/// as great. It must have been at least `LEAST_FALL` times as great somewhere among them.
const FITTED_FALL: f64 = 5.0;
const LEAST_FALL: f64 = 1.25;

/// Those points lie within this factor of the last one's count, or within `RECENT_COUNTS` of it. A
/// distance that fell long ago and then stayed level is not decaying.
const RECENT_FACTOR: u64 = 4;
const RECENT_COUNTS: u64 = 3;

/// A learned test misses a varying share of the distance, so no point is trusted beyond this.
const LEAST_RELATIVE_ERROR: f64 = 0.04;

/// An estimate at one count.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Point {
    pub(crate) times: u64,
    pub(crate) value: f64,
    /// Its standard error, which is 0 if the value is known.
    pub(crate) error: f64,
}

impl Point {
    fn is_clear(&self) -> bool {
        self.value >= CLEAR * self.error
    }
}

/// The curve at one count.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Reading {
    pub(crate) value: f64,
    /// Whether it lies beyond the last count at which the distance was clear of the noise.
    pub(crate) is_extrapolated: bool,
}

/// A straight line on the curve's scale.
#[derive(Debug, Clone, Copy)]
struct Line {
    times: f64,
    height: f64,
    /// What each repeat takes off.
    decay: f64,
}

impl Line {
    fn through(first: &Point, second: &Point) -> Self {
        let (height, times) = (height(first.value), first.times as f64);
        Self {
            times,
            height,
            decay: (height - self::height(second.value)) / (second.times as f64 - times),
        }
    }

    fn at(self, times: u64) -> f64 {
        (self.height - self.decay * (times as f64 - self.times)).exp().tanh()
    }
}

fn height(distance: f64) -> f64 {
    distance.clamp(f64::MIN_POSITIVE, SATURATED).atanh().ln()
}

pub(crate) struct Curve {
    points: Vec<Point>,
    clear: Vec<Point>,
    /// How it goes on beyond the last clear point, if that can be told.
    tail: Option<Line>,
}

impl Curve {
    /// The points are in rising order of count.
    pub(crate) fn new(points: Vec<Point>) -> Self {
        let clear: Vec<Point> = points.iter().copied().filter(Point::is_clear).collect();
        let tail = clear.last().and_then(|last| {
            // The next point was lost in the noise, so the fall was at least that steep.
            let faint = points.iter().find(|point| point.times > last.times);
            let at_most = |faint: &Point| Point {
                value: faint.value.max(0.0) + FAINT_PULL * faint.error,
                ..*faint
            };
            let least = faint
                .map(|faint| Line::through(last, &at_most(faint)))
                .filter(|line| line.decay > 0.0);
            fitted_decay(&clear).into_iter().chain(least).max_by(|a, b| a.decay.total_cmp(&b.decay))
        });
        Self { points, clear, tail }
    }

    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    pub(crate) fn at(&self, times: u64) -> Option<Reading> {
        let measured = |value| Some(Reading { value, is_extrapolated: false });
        let next = self.clear.partition_point(|point| point.times < times);
        match (next.checked_sub(1).map(|before| &self.clear[before]), self.clear.get(next)) {
            (Some(before), Some(after)) if after.times > times => {
                return measured(Line::through(before, after).at(times));
            }
            (_, Some(after)) => return measured(after.value),
            (_, None) => {}
        }
        let latest = self
            .points
            .partition_point(|point| point.times <= times)
            .checked_sub(1)
            .map(|index| self.points[index]);
        let faint = latest.filter(|point| !point.is_clear());
        let value = match (self.tail, faint) {
            (Some(tail), Some(faint)) if faint.times == times => {
                let pull = FAINT_PULL * faint.error;
                tail.at(times).clamp(faint.value - pull, faint.value + pull)
            }
            (Some(tail), _) => tail.at(times),
            (None, faint) => faint?.value,
        };
        Some(Reading { value: value.max(0.0), is_extrapolated: true })
    }

    /// The least count from `from` at which the curve is within `level`, if it is seen to get there.
    pub(crate) fn crossing(&self, level: f64, from: u64, horizon: u64) -> Option<u64> {
        let is_within = |times: u64| self.at(times).is_some_and(|reading| reading.value <= level);
        // The curve need not fall everywhere, so it is searched only up to the first point within.
        let later = self.points.iter().map(|point| point.times).filter(|&times| times >= from);
        let last = later.clone().find(|&times| is_within(times));
        let first =
            later.take_while(|&times| Some(times) != last).last().map_or(from, |above| above + 1);
        let search = CountSearch::exact(first, last.unwrap_or(horizon).max(first));
        search.first(|times| Ok::<_, ()>(is_within(times))).ok()?
    }
}

/// The line that best fits the last of the clear points, if they fall.
fn fitted_decay(clear: &[Point]) -> Option<Line> {
    let last = clear.last()?;
    let fall = |point: &Point| height(point.value) - height(last.value);
    let is_recent = |point: &&Point| {
        point.times >= last.times / RECENT_FACTOR || last.times - point.times <= RECENT_COUNTS
    };
    let mut fitted: Vec<&Point> = Vec::new();
    for point in clear.iter().rev().take_while(is_recent) {
        // A saturated point understates the fall, so it is used only for want of another.
        let has_fall = |fall_of: f64| fitted.iter().any(|point| fall(point) >= fall_of.ln());
        if has_fall(FITTED_FALL) || (point.value >= SATURATED && has_fall(LEAST_FALL)) {
            break;
        }
        fitted.push(point);
    }
    fitted.iter().find(|point| fall(point) >= LEAST_FALL.ln())?;

    // Least squares, with each point weighted by the precision of its logarithm.
    let weight = |point: &Point| (point.error / point.value).max(LEAST_RELATIVE_ERROR).powi(-2);
    let total: f64 = fitted.iter().map(|point| weight(point)).sum();
    let mean = |of: &dyn Fn(&Point) -> f64| {
        fitted.iter().map(|point| weight(point) * of(point)).sum::<f64>() / total
    };
    let (times, centre) = (mean(&|point| point.times as f64), mean(&|point| height(point.value)));
    let covariance = mean(&|point| (point.times as f64 - times) * (height(point.value) - centre));
    let decay = -covariance / mean(&|point| (point.times as f64 - times).powi(2));
    (decay > 0.0).then_some(Line { times, height: centre, decay })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn curve(points: &[(u64, f64)]) -> Curve {
        Curve::new(
            points.iter().map(|&(times, value)| Point { times, value, error: 0.003 }).collect(),
        )
    }

    #[test]
    fn a_geometric_fall_is_carried_on_and_labelled() {
        // Riffles of 52 cards, which first come within 0.01 at 13 and within 0.000 001 at 26.
        let riffles = curve(&[(4, 1.0), (7, 0.334), (9, 0.085), (11, 0.022), (14, 0.001)]);
        let crossings = [0.5, 0.1, 0.01, 1e-6].map(|level| riffles.crossing(level, 1, 1_000));
        assert_eq!(crossings, [Some(7), Some(9), Some(13), Some(26)]);
        assert!(
            !riffles.at(10).unwrap().is_extrapolated && riffles.at(12).unwrap().is_extrapolated
        );
    }

    #[test]
    fn a_level_distance_is_not_carried_on() {
        let parity = curve(&[(1, 0.9), (2, 0.6), (8, 0.5), (16, 0.503), (32, 0.498)]);
        assert_eq!(parity.crossing(0.1, 1, 1 << 40), None);
    }

    #[test]
    fn a_fall_into_the_noise_ends_there() {
        assert_eq!(curve(&[(1, 0.3), (2, -0.001)]).crossing(0.01, 1, 1_000), Some(2));
        assert_eq!(curve(&[(1, 0.002)]).crossing(0.01, 1, 1_000), Some(1));
    }
}
