//! Prints the manual's tables of the audit's false alarms, its power and its intervals.
//!
//! Give `false-alarms`, `power` or `coverage` for one table. A second argument keeps the rows that contain it.

mod coverage;
mod logs;
mod rigged;
mod shufflers;

use cardmix_audit::Cause;
use coverage::Truth;
use logs::Log::{self, Bridge, Chain, Decks, Hands, HiddenChain, Openings, SortedFirst};
use logs::Order::{Falling, Other, Rising};
use rigged::*;
use shufflers::*;

const FAIR_FILES: u64 = 1_000;
const FAULTY_FILES: u64 = 100;

/// The numbers of records that are tried in each decade.
const STEPS: [u64; 6] = [10, 15, 20, 30, 50, 70];

const LOTTERY: Log = SortedFirst("49", 7, (0, 6), Rising);

const FAIR: &[(&str, Log, u64)] = &[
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
    ("Six sorted balls of 49, and a bonus", LOTTERY, 3),
    ("Six sorted balls of 49, and a bonus", LOTTERY, 150),
    ("A bonus, and six sorted balls falling", SortedFirst("49", 7, (1, 7), Falling), 20),
    ("Two sorted balls of 5", SortedFirst("5", 2, (0, 2), Rising), 8),
    ("Two sorted balls of 5", SortedFirst("5", 2, (0, 2), Rising), 100),
    ("Seven of 52, sorted in another order", SortedFirst("52", 7, (0, 7), Other), 5),
    ("Seven of 52, sorted in another order", SortedFirst("52", 7, (0, 7), Other), 100),
    (
        "Seven sorted of `land^24 spell^36`, and three draws",
        SortedFirst("land^24 spell^36", 10, (0, 7), Rising),
        60,
    ),
    ("52 cards in four sorted hands", Hands("52", 4, 13, Rising), 1),
    ("52 cards in four sorted hands", Hands("52", 4, 13, Rising), 100),
    ("52 cards in four hands, sorted in another order", Hands("52", 4, 13, Other), 3),
    ("4 cards in two sorted hands", Hands("4", 2, 2, Rising), 3),
    ("4 cards in two sorted hands", Hands("4", 2, 2, Rising), 30),
    ("`land^24 spell^36` with the top seven sorted", Hands("land^24 spell^36", 1, 7, Rising), 5),
];

const FAULTY: &[(&str, Log, Shuffler, Cause)] = &[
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
    ("In bridge, every board has a 15-point hand", Bridge, a_hand_of::<15>, Cause::Selection),
    ("In bridge, every board has a 12-point hand", Bridge, a_hand_of::<12>, Cause::Selection),
    (
        "In bridge, North-South have 20 points or more",
        Bridge,
        north_south_have_half,
        Cause::Selection,
    ),
    ("In bridge, South has 8 points or more", Bridge, south_has_8, Cause::Selection),
    ("In bridge, South has 7 to 13 points", Bridge, south_has_7_to_13, Cause::Smoothing),
    ("In bridge, each side has 16 to 24 points", Bridge, even_sides, Cause::Smoothing),
    ("In bridge, no hand has under 5 points", Bridge, no_hand_under_5, Cause::Smoothing),
    ("In bridge, no hand has a void or singleton", Bridge, no_voids_or_singletons, Cause::Riffles),
    ("In bridge, South has no void or singleton", Bridge, south_has_no_shortage, Cause::Selection),
    ("In bridge, every board has a nine-card fit", Bridge, a_nine_card_fit, Cause::Selection),
    ("In bridge, one board in five is a goulash", Bridge, some_goulashes, Cause::Selection),
    ("A 16-bit seed, in sorted lottery draws", LOTTERY, small_seed::<16>, Cause::Seed),
    (
        "The better of two hands, sorted",
        SortedFirst("land^24 spell^36", 7, (0, 7), Rising),
        best_of_two_hands,
        Cause::Smoothing,
    ),
];

/// Faults that have no cause of their own.
const UNNAMED: &[(&str, Log, Shuffler)] = &[
    ("In bridge, no board has more kings onside than offside", Bridge, kings_offside),
    ("A ball that comes twice as often, in sorted lottery draws", LOTTERY, heavy_ball),
    ("A ball that never comes, in sorted lottery draws", LOTTERY, missing_ball),
];

const COVERAGE_FILES: u64 = 400;
const COVERAGE_RECORDS: [u64; 4] = [1, 2, 5, 30];

/// A deck, a routine and its true figures. A plain cut of 52 cards varies by √13.
const INTERVALS: &[(&str, &str, &[Truth])] = &[
    ("52", "riffle^4", &[Truth::Riffles(4.0)]),
    ("52", "riffle^7", &[Truth::Riffles(7.0)]),
    ("R^8 B^8", "riffle^2", &[Truth::Riffles(2.0)]),
    (
        "52",
        "riffle",
        &[Truth::Neatness(0.5), Truth::Bias(0.5), Truth::Spread(3.605_551), Truth::Top(0.5)],
    ),
    ("52", "overhand(p=0.05)", &[Truth::CutChance(0.05)]),
];

fn false_alarms(wanted: &str) {
    println!("| Fair records | In a file | Alarms at 0.01 | At 0.05 |\n|---|---|---|---|");
    for (name, log, records) in FAIR.iter().copied().filter(|row| row.0.contains(wanted)) {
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
fn catch(log: Log, shuffler: Shuffler, cause: Option<Cause>, records: u64) -> Option<Outcomes> {
    let mut outcomes = Outcomes::default();
    let mut passed = 0;
    for seed in 0..FAULTY_FILES {
        let report = log.audit(shuffler, records, seed);
        passed += u64::from(report.is_fair());
        if 10 * passed > FAULTY_FILES {
            return None;
        }
        outcomes.named +=
            u64::from(report.suspects.iter().any(|suspect| Some(suspect.cause) == cause));
        outcomes.misnamed +=
            u64::from(report.suspects.iter().any(|suspect| Some(suspect.cause) != cause));
    }
    Some(outcomes)
}

fn power(wanted: &str) {
    println!("| Fault | Records needed | Named then | Another named |\n|---|---|---|---|");
    let named =
        FAULTY.iter().map(|&(name, log, shuffler, cause)| (name, log, shuffler, Some(cause)));
    let unnamed = UNNAMED.iter().map(|&(name, log, shuffler)| (name, log, shuffler, None));
    for (name, log, shuffler, cause) in named.chain(unnamed).filter(|row| row.0.contains(wanted)) {
        let sizes = (0..7).flat_map(|decade| STEPS.map(|step| step * 10_u64.pow(decade)));
        for records in [1, 2, 3, 5, 7].into_iter().chain(sizes) {
            if let Some(Outcomes { named, misnamed }) = catch(log, shuffler, cause, records) {
                println!("| {name} | {records} | {named} | {misnamed} |");
                break;
            }
        }
    }
}

fn coverage(wanted: &str) {
    println!(
        "| Deck | Routine | Interval | 1 record | 2 | 5 | 30 |\n|---|---|---|---|---|---|---|"
    );
    for &(deck, routine, truths) in INTERVALS.iter().filter(|row| row.1.contains(wanted)) {
        let misses = COVERAGE_RECORDS
            .map(|records| coverage::misses(deck, routine, truths, records, COVERAGE_FILES));
        for (index, truth) in truths.iter().enumerate() {
            let cells = misses.each_ref().map(|misses| misses[index].to_string()).join(" | ");
            println!("| `{deck}` | `{routine}` | {} | {cells} |", truth.field());
        }
    }
}

fn main() {
    let mut arguments = std::env::args().skip(1);
    let table = arguments.next();
    let wanted = arguments.next().unwrap_or_default();
    let is_wanted = |name: &str| table.as_deref().is_none_or(|table| table == name);
    if is_wanted("false-alarms") {
        false_alarms(&wanted);
    }
    if is_wanted("power") {
        power(&wanted);
    }
    if is_wanted("coverage") {
        coverage(&wanted);
    }
}
