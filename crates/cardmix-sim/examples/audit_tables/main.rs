//! Prints the manual's tables of the audit's false alarms and its power.
//!
//! Give `false-alarms` or `power` for one table. A second argument keeps the rows that contain it.

mod logs;
mod shufflers;

use cardmix_sim::audit::Cause;
use logs::Log::{self, Bridge, Chain, Decks, HiddenChain, Openings};
use shufflers::*;

const FAIR_FILES: u64 = 1_000;
const FAULTY_FILES: u64 = 100;

/// The numbers of records that are tried in each decade.
const STEPS: [u64; 6] = [10, 15, 20, 30, 50, 70];

const FAIR: [(&str, Log, u64); 16] = [
    ("52 cards", Decks("52"), 1),
    ("52 cards", Decks("52"), 20),
    ("52 cards", Decks("52"), 500),
    ("4 cards", Decks("4"), 100),
    ("8 cards, which repeat by chance", Decks("8"), 1_000),
    ("A column of 366", Decks("366"), 1),
    ("A playlist of 2,000", Decks("2000"), 2),
    ("`A^2 B^14`", Decks("A^2 B^14"), 18),
    ("`B^28 A^4 B^28`", Decks("B^28 A^4 B^28"), 18),
    ("`(spell spell land)^20`", Decks("(spell spell land)^20"), 50),
    ("A chain of 52 cards", Chain("52"), 20),
    ("A chain of `blackjack`", Chain("blackjack"), 20),
    ("First cards of `land^24 spell^36`", Openings("land^24 spell^36"), 60),
    ("First cards of 52", Openings("52"), 500),
    ("Bridge deals", Bridge, 8),
    ("Bridge deals", Bridge, 100),
];

const FAULTY: [(&str, Log, Shuffler, Cause); 18] = [
    ("A 16-bit seed", Decks("52"), small_seed::<16>, Cause::Seed),
    ("A 24-bit seed", Decks("52"), small_seed::<24>, Cause::Seed),
    ("Sattolo's off-by-one", Decks("52"), sattolo, Cause::Sattolo),
    ("The naive swap", Decks("52"), naive_swap, Cause::NaiveSwap),
    ("A random comparator in Timsort", Decks("52"), random_timsort, Cause::RandomComparator),
    ("A random comparator in merge sort", Decks("52"), random_merge_sort, Cause::RandomComparator),
    (
        "A random comparator in insertion sort",
        Decks("52"),
        random_insertion_sort,
        Cause::RandomComparator,
    ),
    ("A random byte modulo the range", Decks("52"), modulo_a_byte, Cause::ModuloBias),
    ("A top card that never moves", Decks("52"), stuck_top, Cause::EndCard),
    ("5 riffles", Decks("52"), riffles::<5>, Cause::Riffles),
    ("7 riffles", Decks("52"), riffles::<7>, Cause::Riffles),
    ("10 riffles", Decks("52"), riffles::<10>, Cause::Riffles),
    ("20 overhands", Decks("52"), overhands::<20>, Cause::Overhand),
    (
        "7 riffles from the deck before, with no `--chained`",
        HiddenChain("52"),
        riffles::<7>,
        Cause::PreviousDeck,
    ),
    (
        "One riffle of `(spell spell land)^20`",
        Decks("(spell spell land)^20"),
        riffles::<1>,
        Cause::Riffles,
    ),
    (
        "The better of two hands, in first cards of `land^24 spell^36`",
        Openings("land^24 spell^36"),
        best_of_two_hands,
        Cause::Smoothing,
    ),
    ("A 16-bit seed, in bridge deals", Bridge, small_seed::<16>, Cause::Seed),
    ("2 riffles of a deck in suits, in bridge deals", Bridge, riffles::<2>, Cause::Riffles),
];

fn false_alarms(wanted: &str) {
    println!("| Fair records | In a file | Alarms at 0.01 | At 0.05 |\n|---|---|---|---|");
    for (name, log, records) in FAIR.into_iter().filter(|row| row.0.contains(wanted)) {
        let p_values: Vec<f64> =
            (0..FAIR_FILES).map(|seed| log.audit(fair, records, seed).p_value).collect();
        let alarms = |level: f64| p_values.iter().filter(|&&p_value| p_value <= level).count();
        println!("| {name} | {records} | {} | {} |", alarms(0.01), alarms(0.05));
    }
}

/// How the files of one size fared.
#[derive(Default)]
struct Outcomes {
    named: u64,
    misnamed: u64,
}

/// `None` as soon as more than one file in ten has passed.
fn catch(log: Log, shuffler: Shuffler, cause: Cause, records: u64) -> Option<Outcomes> {
    let mut outcomes = Outcomes::default();
    let mut passed = 0;
    for seed in 0..FAULTY_FILES {
        let report = log.audit(shuffler, records, seed);
        passed += u64::from(report.is_fair());
        if 10 * passed > FAULTY_FILES {
            return None;
        }
        outcomes.named += u64::from(report.suspects.iter().any(|suspect| suspect.cause == cause));
        outcomes.misnamed +=
            u64::from(report.suspects.iter().any(|suspect| suspect.cause != cause));
    }
    Some(outcomes)
}

fn power(wanted: &str) {
    println!("| Fault | Records needed | Named then | Another named |\n|---|---|---|---|");
    for (name, log, shuffler, cause) in FAULTY.into_iter().filter(|row| row.0.contains(wanted)) {
        let sizes = (0..7).flat_map(|decade| STEPS.map(|step| step * 10_u64.pow(decade)));
        for records in [1, 2, 3, 5, 7].into_iter().chain(sizes) {
            if let Some(Outcomes { named, misnamed }) = catch(log, shuffler, cause, records) {
                println!("| {name} | {records} | {named} | {misnamed} |");
                break;
            }
        }
    }
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let table = arguments.next();
    let wanted = arguments.next().unwrap_or_default();
    if table.as_deref() != Some("power") {
        false_alarms(&wanted);
    }
    if table.as_deref() != Some("false-alarms") {
        power(&wanted);
    }
}
