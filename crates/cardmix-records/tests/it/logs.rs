//! Logs, lotteries, counts of orders, tuples and LIN.

use crate::{assert_read_alike, assert_refused, read, statistics};
use cardmix_audit::Cause;
use cardmix_records::{Form, Reader};
use itertools::Itertools;
use rand::{SeedableRng, rngs::Xoshiro256PlusPlus, seq::SliceRandom};

type Rng = Xoshiro256PlusPlus;

fn shuffled(cards: usize, rng: &mut Rng) -> Vec<usize> {
    let mut order = (1..=cards).collect_vec();
    order.shuffle(rng);
    order
}

fn orders(cards: usize, count: usize, seed: u64) -> Vec<Vec<usize>> {
    let mut rng = Rng::seed_from_u64(seed);
    (0..count).map(|_| shuffled(cards, &mut rng)).collect()
}

fn as_rows(orders: &[Vec<usize>]) -> String {
    orders.iter().map(|order| order.iter().join(",")).join("\n")
}

fn as_log(runs: &[Vec<usize>], prefix: &str) -> String {
    let plays = runs
        .iter()
        .enumerate()
        .flat_map(|(run, plays)| plays.iter().map(move |track| format!("{run},{prefix}{track}\n")));
    format!("run,track\n{}", plays.collect::<String>())
}

/// Runs of 20 from 1,700 tracks, by a player that passes over the latest so many.
fn short_runs(avoided: usize, seed: u64) -> String {
    let (mut rng, mut played) = (Rng::seed_from_u64(seed), Vec::new());
    for _ in 0..90 {
        let recent = &played[played.len().saturating_sub(avoided)..];
        let run = shuffled(1700, &mut rng)
            .into_iter()
            .filter(|track| !recent.contains(track))
            .take(20)
            .collect_vec();
        played.extend(run);
    }
    as_log(&played.chunks(20).map(Vec::from).collect_vec(), "song ")
}

fn log_reader() -> Reader {
    Reader::new().columns(["track"]).group("run")
}

fn first_of(reader: Reader, cards: usize) -> Reader {
    reader.partial().start(cards.to_string().parse().unwrap())
}

/// Five sorted balls of 69, a ball of 26 from another drum, and the winners.
fn lottery(seed: u64) -> String {
    let draw = |(week, (main, other)): (usize, (Vec<usize>, Vec<usize>))| {
        format!("week {week},{},{},{}\n", main[..5].iter().sorted().join(","), other[0], week % 3)
    };
    let draws: String = orders(69, 150, seed)
        .into_iter()
        .zip(orders(26, 150, !seed))
        .enumerate()
        .map(draw)
        .collect();
    format!("Date,N1,N2,N3,N4,N5,Star,Winners\n{draws}")
}

fn as_counts(orders: &[Vec<usize>], line: impl Fn(&[usize], usize) -> String) -> String {
    orders.iter().sorted().dedup_with_count().map(|(count, order)| line(order, count)).join("\n")
}

fn plain_counts(orders: &[Vec<usize>]) -> String {
    as_counts(orders, |order, count| format!("{}: {count}", order.iter().join("")))
}

fn as_tuples(orders: &[Vec<usize>]) -> String {
    let card = |card: &usize| format!("({}, 'suit{}')", (card - 1) / 2, (card - 1) % 2);
    orders.iter().map(|order| format!("[{}]\n", order.iter().map(card).join(", "))).collect()
}

/// The ranks that a seat holds in each suit, for seats from North.
fn suits(order: &[usize], seat: usize) -> [String; 4] {
    let rank = |card: &usize| char::from(b"A23456789TJQK"[(card - 1) % 13]);
    [0, 1, 2, 3].map(|suit| {
        order[13 * seat..][..13].iter().filter(|&card| (card - 1) / 13 == suit).map(rank).collect()
    })
}

fn as_lin(orders: &[Vec<usize>]) -> String {
    let board = |(index, order): (usize, &Vec<usize>)| {
        let hands = [2, 3, 0]
            .map(|seat| suits(order, seat))
            .map(|[s, h, d, c]| format!("S{s}H{h}D{d}C{c},"));
        format!("pn|a,b,c,d|st||md|3{}|rh||ah|Board {index}|sv|o|mb|p|\n", hands.concat())
    };
    orders.iter().enumerate().map(board).collect()
}

#[test]
fn a_log_is_its_runs_and_is_never_taken_for_one() {
    let runs = orders(20, 12, 1);
    let log = as_log(&runs, "track");
    assert_eq!(statistics(&log_reader(), &log), statistics(&Reader::new(), &as_rows(&runs)));
    assert_eq!(read(&Reader::new().column("track").group("run"), &log).form, Form::Table);
    for reader in [Reader::new(), Reader::new().column("track"), first_of(Reader::new(), 20)] {
        assert_refused(&reader, &log, "--group run");
        assert_refused(&reader, &as_log(&runs, ""), "--group run");
    }
    assert_refused(
        &Reader::new().column("track"),
        &short_runs(0, 1).replace("run,", "evening,"),
        "--group evening",
    );
    assert_refused(&log_reader(), &short_runs(0, 1), "--partial");
    assert_refused(&log_reader().partial(), &short_runs(0, 1), "at least 1");
    assert_refused(&first_of(log_reader(), 100), &short_runs(0, 1), "--start has only 100");
    assert_refused(
        &Reader::new().columns(["track"]).group("day"),
        &log,
        "no column is headed `day`",
    );
}

#[test]
fn a_player_that_avoids_recent_songs_fails() {
    let report = |avoided| {
        read(&first_of(log_reader(), 1700), &short_runs(avoided, 2)).audit.report().unwrap()
    };
    assert!(report(0).is_fair());
    for avoided in [50, 500] {
        assert_eq!(report(avoided).suspects[0].cause, Cause::Smoothing);
    }
}

#[test]
fn a_lottery_is_read_a_drum_at_a_time() {
    let (file, main) = (lottery(1), first_of(Reader::new().columns(["N1,N2,N3,N4,N5"]), 69));
    assert_refused(&first_of(Reader::new(), 69), &file, "name the others with --column");
    assert!(read(&main, &file).audit.report().unwrap().is_fair());
    assert!(
        read(&first_of(Reader::new().columns(["Star"]), 26), &file)
            .audit
            .report()
            .unwrap()
            .is_fair()
    );

    let in_one_cell =
        |line: &str| line.split(',').skip(1).take(5).collect_vec().into_iter().rev().join(" ");
    let joined = format!(
        "Day,Numbers\n{}",
        file.lines().skip(1).map(|line| format!("x,{}\n", in_one_cell(line))).join("")
    );
    let unordered = first_of(Reader::new().columns(["Numbers"]).unordered(), 69);
    assert_eq!(statistics(&unordered, &joined), statistics(&main, &file));
    assert_refused(&Reader::new().unordered(), &file, "needs --partial");
}

#[test]
fn named_cards_are_audited_in_their_kinds() {
    let start = r#""Quiet Pond"^4 Meadow^20 Fox^36"#.parse().unwrap();
    let by_name = Reader::new()
        .partial()
        .start(start)
        .kinds([r#"land=Meadow "Quiet Pond""#.parse().unwrap()]);
    let by_kind = Reader::new().partial().start("land^24 Fox^36".parse().unwrap());
    let hands = "Meadow,Fox,Quiet Pond\nFox,Fox,Meadow\n";
    assert_eq!(statistics(&by_name, hands), statistics(&by_kind, "land,Fox,land\nFox,Fox,land\n"));
}

#[test]
fn counts_are_read_as_programs_print_them() {
    let (reader, all) = (Reader::new().counts(), orders(3, 9_000, 1));
    let clean = plain_counts(&all);
    let pairs = as_counts(&all, |order, count| format!("({}): {count}", order.iter().join(", ")));
    assert_read_alike(
        &reader,
        &clean,
        &[
            as_counts(&all, |order, count| {
                format!("{order:?} -> {},{:03} (16.7%)", count / 1000, count % 1000)
            }),
            as_counts(&all, |order, count| format!("   {count} {}", order.iter().join(" "))),
            format!(
                "order,count\n{}\nTotal,9000",
                as_counts(&all, |order, count| format!("{},{count}", order.iter().join("")))
            ),
            format!("Counter({{{}}})", pairs.replace('\n', ", ")),
            as_counts(&all, |order, count| format!("{}: {count}", order.iter().join("-"))),
            format!("# a test\n{}", clean.replace('\n', "\r\n")),
        ],
    );
    let means = |reader: &Reader, file: &str| statistics(reader, file)[..7].to_vec();
    assert!(
        means(&reader, &clean)
            .iter()
            .zip(means(&Reader::new(), &as_rows(&all)))
            .all(|(a, b)| (a - b).abs() < 1e-9)
    );
    assert_refused(&Reader::new(), &clean, "--counts");
    let with_notes = as_counts(&all, |order, count| format!("{},{count}", order.iter().join(",")));
    assert!(read(&Reader::new(), &with_notes).cautions.concat().contains("--counts"));
    assert_refused(&reader, "12: 5\n21: 4\n12: 1", "line 3: this order is listed already");
    assert_refused(&reader, "123: 5\n124: 4\n321: 1", "line 2");
    assert_refused(&reader, "12 21\n21 12", "first or last");
    assert_refused(&reader, "12: 999999999\n21: 1", "limit");
}

#[test]
fn uneven_orders_fail_though_every_card_is_fair() {
    // The symmetries of a square put each card in each place equally often.
    let favoured = ["1234", "2341", "3412", "4123", "4321", "1432", "2143", "3214"];
    let line = |order: Vec<usize>| {
        let order = order.iter().join("");
        format!("{order}: {}", if favoured.contains(&&*order) { 1200 } else { 1000 })
    };
    let report = read(&Reader::new().counts(), &(1..=4).permutations(4).map(line).join("\n"))
        .audit
        .report()
        .unwrap();
    assert!(report.tests.iter().any(|test| test.name == "counts of orders" && test.p_value < 1e-9));
}

#[test]
fn tuples_are_cards_unless_they_are_decks() {
    let (reader, all) = (Reader::new(), orders(6, 20, 1));
    let tuples = as_tuples(&all);
    assert_read_alike(
        &reader,
        &as_rows(&all),
        &[
            tuples.clone(),
            tuples.replace("), ", "),\n ").replace('[', "Deck 1: ["),
            format!("[{}]", tuples.replace('\n', ", ")),
            tuples.replace('(', "Card(rank=").replace(", 's", ", suit='s"),
            format!("[({})]", as_rows(&all).replace('\n', "), (")),
        ],
    );
    assert_refused(
        &reader,
        &tuples[..tuples.len() - 2],
        "line 20: a list opens here and is never closed",
    );
}

#[test]
fn lin_is_read_as_the_same_deals_in_pbn() {
    let all = orders(52, 8, 1);
    let deal = |order: &Vec<usize>| {
        format!(
            "[Deal \"N:{}\"]\n\n",
            [0, 1, 2, 3].map(|seat| suits(order, seat).join(".")).join(" ")
        )
    };
    let lin = as_lin(&all);
    let links = lin
        .replace('|', "%7C")
        .replace(',', "%2C")
        .replace("pn%", "https://example.org/view?lin=pn%");
    assert_read_alike(
        &Reader::new(),
        &all.iter().map(deal).join(""),
        &[lin.clone(), lin.replace('\n', ""), links, lin.repeat(2)],
    );
    assert_eq!(read(&Reader::new(), &lin.repeat(2)).replayed_deals, 8);
    assert_refused(&Reader::new(), "md|1SAA,SK,SQ,|", "doubled");
}

#[test]
fn a_form_that_is_not_read_is_named() {
    let history =
        "PokerStars Hand #1: Hold'em No Limit\n*** HOLE CARDS ***\nDealt to Hero [Ah Kd]\n";
    assert_refused(
        &Reader::new(),
        history,
        "a poker site's hand history, which is not read. Put your own hole cards",
    );
}

/// For each form, the alarms at the levels 0.01 and 0.05 among so many fair files.
fn false_alarms(files: u64) -> Vec<(&'static str, [usize; 2])> {
    type Form = (&'static str, Reader, fn(u64) -> String);
    let forms: [Form; 8] = [
        ("a log of whole runs", log_reader(), |seed| as_log(&orders(20, 12, seed), "track")),
        ("a log of short runs", first_of(log_reader(), 1700), |seed| short_runs(0, seed)),
        ("a lottery", first_of(Reader::new().columns(["N1,N2,N3,N4,N5"]), 69), lottery),
        ("its other drum", first_of(Reader::new().columns(["Star"]), 26), lottery),
        ("unordered hands", first_of(Reader::new().unordered().header_rows(0), 30), |seed| {
            as_rows(&orders(30, 50, seed).iter().map(|order| order[..6].to_vec()).collect_vec())
        }),
        ("counts", Reader::new().counts(), |seed| plain_counts(&orders(4, 2_000, seed))),
        ("tuples", Reader::new(), |seed| as_tuples(&orders(6, 20, seed))),
        ("LIN", Reader::new(), |seed| as_lin(&orders(52, 24, seed))),
    ];
    let alarms = |(name, reader, file): &Form| {
        let p_value =
            |seed| read(&reader.clone().seed(seed), &file(seed)).audit.report().unwrap().p_value;
        let p_values = (1..=files).map(p_value).collect_vec();
        (
            *name,
            [0.01, 0.05].map(|level| p_values.iter().filter(|&&p_value| p_value <= level).count()),
        )
    };
    forms.iter().map(alarms).collect()
}

#[test]
fn fair_files_seldom_fail() {
    assert!(false_alarms(10).iter().all(|(_, alarms)| alarms[0] <= 1));
}

#[test]
#[ignore = "a long trial"]
fn trial_of_false_alarms() {
    for (name, alarms) in false_alarms(1_000) {
        println!("{name}: {alarms:?} of 1000");
        // Three standard deviations above the levels.
        assert!(alarms[0] <= 19 && alarms[1] <= 70, "{name}");
    }
}

#[test]
fn a_log_may_split_its_cards_and_number_its_rows() {
    let runs = orders(6, 12, 1);
    let rows = runs.iter().enumerate().flat_map(|(game, run)| {
        run.iter().enumerate().map(move |(place, card)| (card - 1, game, place))
    });
    let by_card = rows
        .sorted()
        .map(|(card, game, place)| format!("{game},{place},r{},s{}", card / 2, card % 2))
        .join("\n");
    let reader = Reader::new().columns(["rank", "suit"]).group("game");
    assert_eq!(
        statistics(&reader, &format!("game,pos,rank,suit\n{by_card}")),
        statistics(&Reader::new(), &as_rows(&runs))
    );
}
