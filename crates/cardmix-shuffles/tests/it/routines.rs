use crate::support::{Law, convolve, rng, routine, seeded};
use cardmix_core::counting::to_f64;
use cardmix_perm::Facing;
use cardmix_shuffles::*;
use proptest::prelude::*;
use std::{rc::Rc, sync::Arc};

fn law(routine: &Routine, cards: usize) -> Law {
    routine
        .steps()
        .fold(Cut::At(0).law(cards).unwrap(), |law, step| convolve(&law, &step.law(cards).unwrap()))
}

/// Rich in steps that collapse.
fn text() -> impl Strategy<Value = String> {
    let step = "(riffle|riffle\\(packets=[136]\\)|unriffle|unriffle\\(packets=3\\)|riffle\\(bias=[12]/4\\)|riffle\\(neatness=0\\.[58]\\)|cut|cut\\(binomial\\)|cut\\(at=[01]\\)|shelf\\(shelves=[12]\\)|faro\\(in\\)|top-in|fisher-yates|hindu|parts\\([12]: (fisher-yates|cut cut|cut\\(at=0\\))\\)|part\\(2\\.\\.4: riffle riffle\\)|restack\\((1 2|2 3 1)\\))(\\^[012])?";
    step.prop_recursive(2, 6, 3, |inner| {
        (prop::collection::vec(inner, 1..4), 1..3)
            .prop_map(|(parts, times)| format!("({})^{times}", parts.join(" ")))
    })
}

#[test]
fn pasted_forms() {
    for (text, expected) in [
        ("  RIFFLE,riffle ,, Strip ", "riffle riffle strip"),
        ("riffle⁷", "riffle^7"),
        ("(riffle cut)^{3}", "(riffle cut)^3"),
        ("riffle ( Bias = 40 % )", "riffle(bias=0.4)"),
        ("riffle (cut=26) (cut riffle)^2", "riffle(cut=26) (cut riffle)^2"),
        ("riffle (cut)", "riffle cut"),
        ("faro (OUT) cut (binomial)", "faro(out) cut(binomial)"),
        (
            "overhand(p=.5) overhand(p=1 / 3) overhand(p=12.5%)",
            "overhand overhand(p=1/3) overhand(p=0.125)",
        ),
        ("top_in fisher–yates riffle() pile", "top-in fisher-yates riffle pile(piles=7)"),
        ("((riffle^2)^3 cut^0)", "riffle^6"),
        ("riffle^0", "()"),
        ("(())^18446744073709551615", "()"),
    ] {
        assert_eq!(routine(text).to_string(), expected, "{text}");
    }
}

#[test]
fn faults_name_their_cause_and_column() {
    let nested = format!("{}riffle{}", "(".repeat(33), ")".repeat(33));
    for (text, expected) in [
        ("", "column 1: expected a step"),
        ("cut rifle", "column 5: `rifle` is not a step; did you mean `riffle`?"),
        ("overhnd", "did you mean `overhand`?"),
        ("fisheryates", "did you mean `fisher-yates`?"),
        ("fisher", "did you mean `fisher-yates`?"),
        ("ctu", "did you mean `cut`?"),
        ("shuffle", "`shuffle` is not a step. The steps are riffle,"),
        ("weave", "`weave` is not a step. The"),
        ("zarrow", "`zarrow` is not a step. The"),
        ("riffle Wash", "column 8: `Wash` has no tested model. Leave it out for the worst case"),
        ("faro", "write `faro(out)` or `faro(in)`"),
        ("riffle(bais=0.4)", "does not take `bais`"),
        ("riffle(bias=0.4, cut=3)", "does not take `bias` with `cut`"),
        ("riffle(bias=0,4)", "does not take `bias` with `4`"),
        ("riffle(bias=1.5)", "`1.5` is not a chance"),
        ("riffle(bias=1/0)", "`1/0` is not a chance"),
        ("riffle(bias)", "`bias` needs a value"),
        ("riffle(packets=0)", "at least 1 packet"),
        ("riffle(packets=2, packets=3)", "column 19: `packets` is given twice"),
        ("riffle(neatness=0.9, bias=0.1)", "cannot go with bias"),
        ("riffle(spread=-1)", "`-1` is not a spread"),
        ("riffle(spread=0.1234567)", "at most 6 decimals"),
        ("riffle(top=2)", "`2` is not a chance"),
        ("riffle(neatness=1, bottom=0.8)", "a chance of at least 1/1000 to drop next"),
        ("mash(bias=0.1)", "cannot go with bias"),
        ("cut(at=-1)", "`-1` is not a whole number"),
        ("cut(binomial=1)", "takes no value"),
        ("swap(position=0)", "count from 1"),
        ("shelf(shelves=1001)", "1 to 1000 shelves"),
        ("riffle(packets=3", "expected `)`"),
        ("(riffle^9999 cut)^9999", "too many steps"),
        ("riffle^9999999 cut^9999999", "column 16: too many steps"),
        (&nested, "at most 32 deep"),
    ] {
        let message = text.parse::<Routine>().unwrap_err().to_string();
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn a_step_parses_alone() {
    assert_eq!(" Cut (at=3) ".parse(), Ok(Step::Cut(Cut::At(3))));
    for (text, expected) in [
        ("", "column 1: expected a step"),
        ("(riffle)", "column 1: expected a step"),
        ("riffle^2", "column 7: one step ends here"),
        ("riffle cut", "column 8: one step ends here"),
    ] {
        assert!(text.parse::<Step>().unwrap_err().to_string().contains(expected), "{text}");
    }
}

#[test]
fn a_step_that_does_not_fit_is_an_error_but_still_shuffles() {
    let message = routine("riffle (cut(at=60) riffle)^2").check(52).unwrap_err().to_string();
    assert_eq!(message, "`cut(at=60)` needs 60 or more cards, but the deck has 52");
    let misfits = routine("cut(at=60) riffle(cut=60) strip(packets=60) swap(position=60)");
    let mut cards = [1, 2, 3];
    misfits.shuffle(&mut cards, &mut rng(1));
    cards.sort_unstable();
    assert_eq!(cards, [1, 2, 3]);
}

#[test]
fn a_pointer_shuffles_as_its_content_does() {
    fn shuffled(shuffle: impl Shuffle) -> Vec<(u16, Facing)> {
        let mut cards: Vec<_> = (0..52).map(|card| (card, Facing::Down)).collect();
        shuffle.shuffle_facing(&mut cards, &mut rng(1));
        cards
    }
    let twice = routine("flip-riffle^2");
    let expected = shuffled(&twice);
    assert_eq!(shuffled(Box::new(twice.clone())), expected);
    assert_eq!(shuffled(Rc::new(twice.clone())), expected);
    assert_eq!(shuffled(Arc::new(twice.clone())), expected);
    assert_eq!(shuffled(Box::new(FlipRiffle::new().times(2))), expected);
    assert_eq!(Routine::try_from(Box::new(FlipRiffle::new()).times(2)), Ok(twice));
}

#[test]
fn a_float_is_read_as_its_decimal() {
    assert_eq!(Chance::try_from(0.35), Chance::new(7, 20));
    assert_eq!(Chance::try_from(-0.0), Chance::new(0, 1));
    for refused in [-0.1, 1.5, f64::NAN, f64::INFINITY, 1e-300] {
        assert!(Chance::try_from(refused).unwrap_err().to_string().contains("is not a chance"));
    }
}

#[test]
fn equivalent_steps_collapse() {
    for (text, expected) in [
        ("riffle riffle", "riffle^2"),
        ("(riffle riffle(packets=3))^2", "riffle(packets=6)^2"),
        ("cut(at=2) cut(binomial) cut^3", "cut"),
        ("shelf(shelves=2) shelf(shelves=3)", "shelf(shelves=12)"),
        ("riffle (fisher-yates cut)^2", "fisher-yates"),
        ("hindu overhand(p=1/8)", "overhand(p=1/8)^2"),
        ("mash(top=0.3)", "riffle(neatness=0.75, spread=2, top=0.3, bottom=0.1)"),
        ("parts(2: cut cut) part(1..3: cut(at=0)) restack(1 2)", "parts(2: cut)"),
        ("riffle parts(1: cut fisher-yates)", "fisher-yates"),
        ("riffle parts(2: cut fisher-yates)", "riffle parts(2: fisher-yates)"),
        ("fisher-yates part(1..2: flip-riffle)", "fisher-yates part(1..2: flip-riffle)"),
        ("fisher-yates flip-riffle", "fisher-yates flip-riffle"),
    ] {
        assert_eq!(routine(text).simplified(), routine(expected));
    }
    assert_eq!(
        routine("(riffle riffle(neatness=1/2))^100").as_riffle(),
        Packets::from_riffles(200).ok()
    );
    assert_eq!(routine("riffle cut").as_riffle(), None);
}

#[test]
fn oversized_questions_are_refused() {
    assert!(
        Packets::from_riffles(u64::MAX).is_err()
            && Packets::new(3u32).unwrap().times(u64::MAX).is_err()
    );
    assert!("9".repeat(1_000_000).parse::<Packets>().is_err());
    assert!(
        Riffle::new().law(usize::MAX).is_err() && Riffle::new().card_matrix(usize::MAX).is_err()
    );
    assert!(routine("riffle(packets=1000000007)").card_matrix_float(52).is_err());
    assert!(routine("riffle").law(9).is_err() && routine("riffle^100000").law(8).is_err());
    assert!(Riffle::new().permutations(usize::MAX).is_err());
    let mut deep = routine("riffle");
    let nest = |inner: &Routine| Routine::sequence([inner.clone(), routine("cut")])?.repeated(2);
    assert!((0..40).any(|_| nest(&deep).map(|deeper| deep = deeper).is_err()));
}

#[cfg(feature = "serde")]
#[test]
fn stored_forms_are_pinned() {
    let value = (
        routine("(riffle(bias=2/5) cut)^3"),
        Packets::from_riffles(70).unwrap(),
        Chance::new(1, 3).unwrap(),
    );
    let json = r#"["(riffle(bias=0.4) cut)^3","1180591620717411303424","1/3"]"#;
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(value, serde_json::from_str(json).unwrap());
    assert!(serde_json::from_str::<Routine>(r#""rifle""#).is_err());
    assert!(serde_json::from_str::<Packets>(r#""0""#).is_err());
    assert!(serde_json::from_str::<Chance>(r#""3/2""#).is_err());
    let typed: [Chance; 3] = serde_json::from_str("[0.4, 1, 1e-3]").unwrap();
    assert_eq!(typed, ["2/5", "1", "1/1000"].map(|text| text.parse().unwrap()));
    assert!(serde_json::from_str::<Chance>("25").is_err());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, ..seeded() })]

    #[test]
    fn printing_round_trips(text in text()) {
        prop_assert_eq!(routine(&routine(&text).to_string()), routine(&text));
    }

    #[cfg(feature = "proptest")]
    #[test]
    fn any_routine_fits_a_pack_and_reads_back(routine: Routine) {
        routine.check(52)?;
        prop_assert_eq!(routine.to_string().parse::<Routine>()?, routine);
    }

    #[test]
    fn collapsing_keeps_the_law(text in text()) {
        let original = routine(&text);
        let expected = law(&original, 4);
        prop_assert_eq!(&original.law(4)?, &expected);
        prop_assert_eq!(&law(&original.simplified(), 4), &expected);
        if let Some(packets) = original.as_riffle() {
            prop_assert_eq!(&Riffle::with_packets(packets).law(4)?, &expected);
        }
        let top_stays: f64 = expected.iter().filter(|(order, _)| order.destinations()[0] == 1).map(|(_, chance)| to_f64(chance)).sum();
        prop_assert!((original.card_matrix_float(4)?.get(0, 1).unwrap() - top_stays).abs() < 1e-12);
    }

    #[test]
    fn a_routine_shuffles_as_its_steps_do(text in text(), times in 0u64..3) {
        let (mut whole, mut stepwise) = ((0..70).collect::<Vec<u8>>(), (0..70).collect::<Vec<u8>>());
        routine(&text).shuffle_times(times, &mut whole, &mut rng(1));
        let mut source = rng(1);
        routine(&text).repeated(times)?.steps().for_each(|step| step.shuffle(&mut stepwise, &mut source));
        prop_assert_eq!(whole, stepwise);
    }
}
