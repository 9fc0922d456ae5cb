use cardmix_distance::{DistanceCurve, Metric, Walk};
use cardmix_estimate::View;
use cardmix_mixing::{Move, Plan, Planner, Question};
use cardmix_shuffles::Routine;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus, seq::IndexedRandom};
use std::time::Duration;

fn planner(cards: usize, moves: &[&str]) -> Planner {
    Planner::new(View::distinct(cards))
        .with_moves(moves.iter().map(|text| text.parse().unwrap()))
        .quick()
}

#[test]
fn plain_riffles_need_seven_and_no_cut() {
    let plan = planner(52, &["riffle=3", "cut=2"]).with_threshold(0.5).plan().unwrap();
    assert_eq!((plan.best.routine.to_string(), plan.best.seconds), ("riffle^7".to_owned(), 21.0));
    assert!(plan.to_string().contains("1. Riffle 7 times."));
    assert!(plan.frontier.is_sorted_by(|a, b| a.seconds < b.seconds && a.estimate > b.estimate));
}

/// The winner's distance as a question of its own finds it, from trials that the search never saw.
fn measured_again(plan: &Plan) -> f64 {
    let question = Question::new(View::distinct(plan.cards), plan.best.routine.clone());
    question.quick().with_seed(99).with_trials(300_000).row(1).unwrap().estimate.unwrap()
}

#[test]
#[ignore = "a long trial"]
fn trial_of_real_hands_and_of_halves() {
    let hands = planner(52, &["human-riffle=3", "cut=2", "strip=4"]).within(26.0).plan().unwrap();
    let halves = planner(100, &["riffle=3", "restack(1 3 2 4)=3"])
        .with_grip(50)
        .within(90.0)
        .plan()
        .unwrap();
    let found = [&hands, &halves].map(measured_again);
    println!(
        "{} leaves {}; {} leaves {}",
        hands.best.routine, found[0], halves.best.routine, found[1]
    );
    assert!(found[0] < 0.035 && found[1] < 0.025);
}

/// The least distance of any routine that begins with `so_far` and takes at most `seconds` more.
fn best_of_all(cards: usize, moves: &[Move], so_far: &Routine, seconds: f64) -> f64 {
    let onward = moves.iter().filter(|next| next.seconds() <= seconds).map(|next| {
        let longer = Routine::sequence([so_far.clone(), next.routine().clone()]).unwrap();
        best_of_all(cards, moves, &longer, seconds - next.seconds())
    });
    // One more move never does harm, so only the routines that fill the time are walked.
    onward.reduce(f64::min).unwrap_or_else(|| {
        Walk::of_routine(cards, so_far)
            .unwrap()
            .distance_float(1, Metric::TotalVariation)
            .unwrap()
            .value()
    })
}

/// Of so many random questions, how many get a plan within 5% of the best of all routines.
fn near_the_best(questions: usize, sizes: &[usize], longest: u32) -> usize {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let others = ["cut", "strip(packets=3)", "overhand", "top-in", "pile(piles=2)", "mash"];
    let is_near = |_: &usize| {
        let main = ["riffle", "human-riffle", "riffle(neatness=0.8)"].choose(&mut rng).unwrap();
        let names: Vec<&&str> = others.sample(&mut rng, 2).chain([main]).collect();
        let timed = |name: &&&str| format!("{name}={}", rng.random_range(2..=5)).parse().unwrap();
        let moves: Vec<Move> = names.iter().map(timed).collect();
        let (cards, seconds) =
            (*sizes.choose(&mut rng).unwrap(), f64::from(rng.random_range(8..=longest)));
        let plan = planner(cards, &[]).with_moves(moves.clone()).within(seconds).plan().unwrap();
        let best =
            best_of_all(cards, &moves, &Routine::sequence(Vec::<Routine>::new()).unwrap(), seconds);
        assert!(plan.best.seconds <= seconds && plan.best.estimate >= best - 1e-9);
        plan.best.estimate <= 1.05 * best
    };
    (0..questions).filter(is_near).count()
}

#[test]
fn small_decks_get_the_best_of_all_routines() {
    assert_eq!(near_the_best(6, &[5], 12), 6);
}

#[test]
#[ignore = "a long trial"]
fn trial_against_every_routine() {
    let near = near_the_best(40, &[6, 7, 8], 20);
    println!("{near} of 40 plans are within 5% of the best");
    assert!(near >= 38);
}

#[test]
fn slices_change_nothing_and_each_leaves_a_plan() {
    let planner = planner(12, &["riffle=3", "cut=2"]).within(8.0).with_seed(3);
    let mut planning = planner.start().unwrap();
    while !planning.is_finished() {
        planning.refine(Duration::ZERO).unwrap();
        let so_far = planning.plan().unwrap();
        assert!(so_far.best.seconds <= 8.0 && so_far.is_finished == planning.is_finished());
    }
    assert_eq!(planning.plan().unwrap(), planner.plan().unwrap());
}

#[test]
fn a_move_on_parts_takes_its_time_for_each() {
    let plan = planner(6, &["fisher-yates=3", "restack(1 3 2)=1"])
        .with_grip(3)
        .within(13.0)
        .plan()
        .unwrap();
    assert_eq!(
        plan.best.routine.to_string(),
        "parts(2: fisher-yates) restack(1 3 2) parts(2: fisher-yates)"
    );
    assert_eq!(plan.best.seconds, 13.0);
}

#[test]
fn what_cannot_be_planned_is_refused_with_its_cause() {
    for (planner, cause) in [
        (planner(52, &["cut(at=60)=1"]), "60"),
        (planner(52, &["cut=1", "reverse=5"]), "never mix"),
        (planner(100, &["riffle=3"]).with_grip(50), "exchanges cards"),
        (planner(52, &[]).within(0.0), "must be positive"),
        (planner(52, &[]).within(f64::NAN), "must be positive"),
        (planner(52, &[]).within(1.0), "no move fits"),
        (planner(52, &[]).within(f64::INFINITY), "limit"),
        (planner(52, &[]).with_threshold(0.0), "above 0"),
        (planner(52, &[]).with_grip(1), "at least 2"),
        (planner(521, &[]), "520"),
        (planner(52, &["riffle=3"; 13]), "12"),
    ] {
        let message = planner.start().unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    for (text, cause) in [
        ("riffle", "its time"),
        ("riffle=0", "positive"),
        ("riffle=-2", "positive"),
        ("riffle^101=3", "100"),
    ] {
        assert!(text.parse::<Move>().unwrap_err().to_string().contains(cause), "{text}");
    }
}
