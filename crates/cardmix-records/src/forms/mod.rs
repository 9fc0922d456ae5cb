//! A file for each form of record.

pub(crate) mod card_a_line;
pub(crate) mod column;
mod decks;
mod hands;
pub(crate) mod hints;
mod partial;
pub(crate) mod pbn;
mod rows;

pub(crate) use hands::Hands;
pub(crate) use partial::FirstCards;
pub(crate) use rows::WholeRows;
