//! Shares independent jobs between threads, with the `parallel` feature.
//!
//! Each job writes only to slices of its own, so no result depends on the threads.

/// Waking a thread takes as long as a pass over about this many values.
#[cfg(feature = "parallel")]
const FEWEST_SHARED_VALUES: usize = 1 << 15;

/// Does every job. Together they write `values` numbers. `new_room` makes working space, which
/// neighbouring jobs share.
#[cfg_attr(not(feature = "parallel"), expect(unused_variables))]
pub(crate) fn for_each_job<Job: Send, Room>(
    jobs: Vec<Job>,
    values: usize,
    new_room: impl Fn() -> Room + Send + Sync,
    work: impl Fn(&mut Room, Job) + Send + Sync,
) {
    #[cfg(feature = "parallel")]
    if values >= FEWEST_SHARED_VALUES {
        use rayon::prelude::*;
        // Jobs may differ greatly in size, so they are handed out one at a time.
        return jobs.into_iter().par_bridge().for_each_init(new_room, work);
    }
    let mut room = new_room();
    for job in jobs {
        work(&mut room, job);
    }
}
