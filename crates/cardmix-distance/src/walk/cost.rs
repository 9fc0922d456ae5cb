//! What a distance in floats would cost, so that a caller can budget its work.
//!
//! A step waits on memory rather than arithmetic, so a move is priced by how far it reaches and by
//! the length of the runs that it copies. The constants are nanoseconds, fitted on one core of a
//! recent processor, and good to a factor of about two.

use super::Walk;
use crate::group::{Group, Translation};

/// Starting an edge, however small the group.
const EDGE: f64 = 25.0;

/// Starting a step: its lists of nodes, and its entry in the history.
const STEP: f64 = 200.0;

/// A value in a run that is long enough for vector instructions, from the cache.
const IN_RUN: f64 = 0.3;

/// A value that is looked up by itself, from the cache.
const ALONE: f64 = 0.6;

/// The shortest run that gains from vector instructions.
const SHORTEST_RUN: usize = 6;

/// The floats that stay in a second-level cache, beside the tiles in hand.
const CACHED_VALUES: usize = 1 << 16;

/// How much dearer a value is when its move reaches beyond the cache.
const UNCACHED_FACTOR: f64 = 4.0;

/// Summarising a value after a step, in up to four passes.
const SUMMARY: f64 = 2.0;

/// Adding a value to its class, for a walk that is observed.
const OBSERVATION: f64 = 2.0;

/// About the nanoseconds that `walk` would still need for a total variation in floats after `times`
/// repeats. The repeats that it has kept are not counted.
pub fn walk_cost<G: Group>(walk: &Walk<G>, times: u64) -> f64 {
    let order = walk.group.order() as f64;
    let observation = if walk.observation.is_some() { OBSERVATION } else { 0.0 };
    let mut step = STEP + order * (SUMMARY + observation);
    for stage in walk.pass() {
        for edge in &stage.plan.edges {
            step += EDGE + order * value_cost(&stage.sources[edge.action]);
        }
    }
    step * walk.trajectory.steps_left(times) as f64
}

fn value_cost(source: &Translation) -> f64 {
    let cached = if source.run_length() >= SHORTEST_RUN { IN_RUN } else { ALONE };
    if source.period() > CACHED_VALUES { cached * UNCACHED_FACTOR } else { cached }
}
