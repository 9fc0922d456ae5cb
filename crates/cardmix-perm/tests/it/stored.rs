use cardmix_perm::{Deal, Deck, Facing, Permutation, SignedPermutation};
use serde::de::{self, DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, Serialize};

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

#[test]
fn a_config_file_may_give_a_number() {
    assert_eq!(serde_json::from_str::<Deck>("52").unwrap(), Deck::distinct(52).unwrap());
    assert_eq!(serde_json::from_str::<Deal>("4").unwrap().len(), 4);
    for (json, expected) in
        [("-3", "neither a number of cards"), ("5.5", "`5.5`"), ("true", "a deck")]
    {
        assert!(serde_json::from_str::<Deck>(json).unwrap_err().to_string().contains(expected));
    }
}

#[test]
fn a_binary_format_is_asked_for_text() {
    /// As bincode and postcard do, it cannot tell what kind of value comes next.
    struct Untagged(&'static str);

    impl<'de> Deserializer<'de> for Untagged {
        type Error = de::value::Error;

        fn is_human_readable(&self) -> bool {
            false
        }

        fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Self::Error> {
            Err(de::Error::custom("the format does not describe itself"))
        }

        fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            visitor.visit_str(self.0)
        }

        serde::forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }

    assert_eq!(Deck::deserialize(Untagged("52")).unwrap(), Deck::distinct(52).unwrap());
}
