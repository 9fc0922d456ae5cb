//! The one serialised shape of an answer, which the command line prints too. It is for reading, and
//! does not load again.
//!
//! Programs rely on two spellings of two things, so both are written: a row has its distance's fields
//! in itself and under `distance`, and `never_mixes` repeats `obstacle`.
//!
//! Each map states its length, because binary formats need it.

use crate::{Answer, Row, Value};
use serde::ser::{Serialize, SerializeMap, SerializeStruct, Serializer};

impl Value {
    /// The fields that [`write_number`](Self::write_number) writes.
    fn number_fields(&self) -> usize {
        if matches!(self, Self::Exact(_)) { 5 } else { 4 }
    }

    fn write_number<M: SerializeMap>(&self, fields: &mut M) -> Result<(), M::Error> {
        fields.serialize_entry("kind", self.kind())?;
        fields.serialize_entry("value", &self.value())?;
        fields.serialize_entry("low", &self.low())?;
        fields.serialize_entry("high", &self.high())?;
        if let Self::Exact(fraction) = self {
            fields.serialize_entry("fraction", &fraction.to_string())?;
        }
        Ok(())
    }
}

/// `kind`, `value`, `low` and `high`; then `fraction` for an exact value, or `confidence`, `trials`,
/// `seed` and `is_approximate` for an estimate.
impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let simulation_fields = if matches!(self, Self::Estimate(_)) { 4 } else { 0 };
        let mut fields =
            serializer.serialize_map(Some(self.number_fields() + simulation_fields))?;
        self.write_number(&mut fields)?;
        if let Self::Estimate(estimate) = self {
            fields.serialize_entry("confidence", &estimate.confidence)?;
            fields.serialize_entry("trials", &estimate.trials)?;
            fields.serialize_entry("seed", &estimate.seed)?;
            fields.serialize_entry("is_approximate", &estimate.is_approximate)?;
        }
        fields.end()
    }
}

/// Every field of the row, with those of its distance beside them.
impl Serialize for Row {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let distance = &self.distance;
        let own_fields = if matches!(distance, Value::Estimate(_)) { 8 } else { 6 };
        let mut fields = serializer.serialize_map(Some(own_fields + distance.number_fields()))?;
        fields.serialize_entry("times", &self.times)?;
        distance.write_number(&mut fields)?;
        fields.serialize_entry("confidence", &self.confidence)?;
        if let Value::Estimate(estimate) = distance {
            fields.serialize_entry("trials", &estimate.trials)?;
            fields.serialize_entry("seed", &estimate.seed)?;
        }
        fields.serialize_entry("is_approximate", &self.is_approximate)?;
        fields.serialize_entry("method", &self.method)?;
        fields.serialize_entry("estimate", &self.estimate)?;
        fields.serialize_entry("distance", distance)?;
        fields.end()
    }
}

/// Every public field, with `shuffle`, `deal`, and the verdict as `summary`. The obstacle is in words.
impl Serialize for Answer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let obstacle = self.obstacle.as_ref().map(ToString::to_string);
        let mut fields = serializer.serialize_struct("Answer", 21)?;
        fields.serialize_field("cards", &self.cards)?;
        fields.serialize_field("metric", &self.metric)?;
        fields.serialize_field("threshold", &self.threshold)?;
        fields.serialize_field("enough", &self.enough)?;
        fields.serialize_field("at_least", &self.at_least)?;
        fields.serialize_field("about", &self.about)?;
        fields.serialize_field("confidence", &self.confidence)?;
        fields.serialize_field("shuffle", &self.shuffle())?;
        fields.serialize_field("deal", &self.deal())?;
        fields.serialize_field("counts_facings", &self.counts_facings)?;
        fields.serialize_field("never_mixes", &obstacle)?;
        fields.serialize_field("advice", &self.advice)?;
        fields.serialize_field("summary", &self.verdict())?;
        fields.serialize_field("is_approximate", &self.is_approximate)?;
        fields.serialize_field("rows", &self.rows)?;
        fields.serialize_field("is_monotone", &self.is_monotone)?;
        fields.serialize_field("obstacle", &obstacle)?;
        fields.serialize_field("milestones", &self.milestones)?;
        fields.serialize_field("tell", &self.tell)?;
        fields.serialize_field("caveats", &self.caveats)?;
        fields.serialize_field("is_finished", &self.is_finished)?;
        fields.end()
    }
}
