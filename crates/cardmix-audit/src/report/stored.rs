//! The report's serialised form. It is for reading, and does not load again.

use super::AuditReport;
use crate::fit::{OverhandFit, RiffleFit};
use serde::ser::{Serialize, SerializeStruct, Serializer};

/// Either fit, so that `fit.routine` is always the routine to ask about.
#[derive(serde::Serialize)]
#[serde(tag = "model", rename_all = "lowercase")]
enum Fit<'a> {
    Riffle(&'a RiffleFit),
    Overhand(&'a OverhandFit),
}

impl AuditReport {
    /// The fields whose intervals rest on an approximation, and on no bound.
    fn approximate_intervals(&self) -> Vec<&'static str> {
        let mut fields = Vec::from_iter(self.riffles.low.map(|_| "riffles"));
        if self.fit.is_some() {
            fields.extend(["fit.neatness", "fit.bias", "fit.spread"]);
        } else if self.overhand_fit.is_some() {
            fields.push("fit.p");
        }
        fields
    }
}

impl Serialize for AuditReport {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let fit =
            self.fit.as_ref().map(Fit::Riffle).or(self.overhand_fit.as_ref().map(Fit::Overhand));
        let mut fields = serializer.serialize_struct("AuditReport", 15)?;
        fields.serialize_field("decks", &self.decks)?;
        fields.serialize_field("cards", &self.cards)?;
        fields.serialize_field("fair", &self.is_fair())?;
        fields.serialize_field("p_value", &self.p_value)?;
        fields.serialize_field("level", &self.level)?;
        fields.serialize_field("tests", &self.tests)?;
        fields.serialize_field("suspects", &self.suspects)?;
        fields.serialize_field("reach", &self.reach)?;
        fields.serialize_field("riffles", &self.riffles)?;
        fields.serialize_field("odd_records", &self.odd_records)?;
        fields.serialize_field("fit", &fit)?;
        fields.serialize_field("suit_patterns", &self.suit_patterns)?;
        fields.serialize_field("sorted_columns", &self.sorted_columns)?;
        fields.serialize_field("approximate", &self.approximate_intervals())?;
        fields.serialize_field("summary", &self.summary().replace("\n ", "").replace('\n', " "))?;
        fields.end()
    }
}
