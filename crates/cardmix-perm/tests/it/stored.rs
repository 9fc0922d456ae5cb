use cardmix_perm::{Deal, Deck, Facing, Permutation, SignedPermutation};
use serde::{Serialize, de::DeserializeOwned};

fn pinned<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: T, json: &str) {
    assert_eq!(serde_json::to_string(&value).unwrap(), json);
    assert_eq!(serde_json::from_str::<T>(json).unwrap(), value);
}

#[test]
fn forms_are_pinned() {
    let swap = Permutation::from_destinations([1, 0]).unwrap();
    pinned(swap.clone(), r#"{"destinations":[1,0]}"#);
    pinned(
        SignedPermutation::new(swap, [Facing::Up, Facing::Down]).unwrap(),
        r#"{"permutation":{"destinations":[1,0]},"facings":["up","down"]}"#,
    );
    pinned("red-black".parse::<Deck>().unwrap(), r#""R^26 B^26""#);
    pinned("bridge".parse::<Deal>().unwrap(), r#""(N E S W)^13""#);
}

#[test]
fn corrupt_forms_are_errors() {
    assert!(serde_json::from_str::<Permutation>(r#"{"destinations":[1,1]}"#).is_err());
    assert!(
        serde_json::from_str::<SignedPermutation>(
            r#"{"permutation":{"destinations":[0]},"facings":[]}"#
        )
        .is_err()
    );
    assert!(serde_json::from_str::<Deck>(r#""R^""#).is_err());
}
