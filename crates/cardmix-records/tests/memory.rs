//! A binary of its own, since it counts every allocation of the process.

use cardmix_records::Reader;
use cardmix_shuffles::{FisherYates, Shuffle};
use peak_alloc::PeakAlloc;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// The most bytes in use at once, while so many rows are read and reported on.
fn peak_for(rows: usize) -> usize {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let mut cards = *b"abcdefghijklm";
    let mut file = Vec::new();
    for _ in 0..rows {
        FisherYates::new().shuffle(&mut cards, &mut rng);
        file.extend(cards.iter().flat_map(|&card| [card, b' ']).chain([b'\n']));
    }
    let before = ALLOCATOR.current_usage();
    ALLOCATOR.reset_peak_usage();
    let report = Reader::new().read(&file[..]).unwrap().audit.report().unwrap();
    assert_eq!(report.decks, rows as u64);
    ALLOCATOR.peak_usage() - before
}

#[test]
fn memory_grows_by_at_most_16_bytes_a_row() {
    // One row past a power of two is where a growing list would waste the most.
    let (fewer, more) = (20_000, (1 << 18) + 1);
    let growth = peak_for(more) - peak_for(fewer);
    assert!(growth <= 16 * (more - fewer), "{growth} bytes");
}
