//! What a newcomer writes without looking anything up.

use cardmix::distance::{Bounds, Float};
use cardmix::prelude::*;
use cardmix::shuffles::{Mash, Step};

#[test]
fn joined_models_have_a_law_a_chance_and_a_matrix() -> cardmix::Result<()> {
    let (twice, four) = (Riffle::new().then(Riffle::new()), Riffle::a_shuffle(4)?);
    assert_eq!(twice.law(5)?, four.law(5)?);
    assert_eq!(Riffle::new().times(2).card_matrix(4)?, four.card_matrix(4)?);
    let (routine, law): (Routine, _) = ("riffle cut".parse()?, RiffleLaw::new(4, four.packets())?);
    for order in Permutation::all(4)? {
        assert_eq!(routine.chance(&order)?, routine.law(4)?.remove(&order).unwrap_or_default());
        assert_eq!(
            [twice.chance(&order)?, law.chance(&order)?],
            [(); 2].map(|()| four.chance(&order).unwrap())
        );
    }
    assert_eq!(routine.card_matrix(4)?.get(0, 3).unwrap().to_string(), "1/4");
    assert!(law.chance(&Permutation::identity(5)?).is_err());
    assert!(Riffle::new().times(u64::MAX).law(3).is_err() && Riffle::a_shuffle(0).is_err());
    Ok(())
}

#[test]
fn a_question_takes_joined_models() -> cardmix::Result<()> {
    let converted = Question::new(View::distinct(52), Riffle::new().times(7).try_into()?);
    let answer = Question::of_shuffle(View::distinct(52), Riffle::new().times(7)).answer()?;
    assert_eq!(answer, converted.answer()?);
    assert!(format!("{answer}").starts_with("1: 0.3341 (float"));
    Ok(())
}

#[test]
fn floats_and_bounds_can_be_made_and_compared() -> cardmix::Result<()> {
    let seven =
        RiffleLaw::new(52, &Packets::from_riffles(7)?)?.distance_float(Metric::TotalVariation);
    assert!(seven < 0.5 && seven > 0.3 && Float::new(0.25, 0.0)? == 0.25);
    assert_eq!(Bounds::from(Float::new(0.5, 0.25)?), Bounds::new(0.25, 0.75)?);
    assert!(Float::new(f64::NAN, 0.0).is_err() && Float::new(1.0, -1.0).is_err());
    assert!(Bounds::new(0.2, 0.1).is_err() && Bounds::new(0.0, f64::NAN).is_err());
    Ok(())
}

#[test]
fn any_model_is_stored_as_its_notation() {
    let text = serde_json::to_string(&Riffle::new().times(7).then(Cut::new())).unwrap();
    assert_eq!(text, r#""riffle^7 cut""#);
    assert_eq!(serde_json::from_str::<Routine>(&text).unwrap().step_count(), 8);
    let mash = serde_json::to_string(&Mash::new()).unwrap();
    assert_eq!(serde_json::from_str::<Mash>(&mash).unwrap(), Mash::new());
    assert_eq!(serde_json::from_str::<Step>(&mash).unwrap(), Mash::new().into());
    assert!(
        serde_json::from_str::<Riffle>(&mash)
            .unwrap_err()
            .to_string()
            .contains("is not a `Riffle`")
    );
    assert!(serde_json::to_string(&Riffle::new().times(u64::MAX)).is_err());
}

#[test]
fn the_human_riffle_prints_every_setting_that_was_changed() {
    for text in ["human-riffle", "human-riffle(bias=0.5)", "human-riffle(spread=3, top=0.5)"] {
        assert_eq!(text.parse::<Routine>().unwrap().to_string(), text);
    }
}
