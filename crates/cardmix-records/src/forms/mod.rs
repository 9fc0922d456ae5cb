//! A file for each form of record.

pub(crate) mod card_a_line;
pub(crate) mod column;
pub(crate) mod counts;
mod decks;
pub(crate) mod foreign;
mod hands;
pub(crate) mod hints;
pub(crate) mod lin;
mod partial;
pub(crate) mod pbn;
mod rows;
pub(crate) mod tuples;

pub(crate) use hands::Hands;
pub(crate) use partial::FirstCards;
pub(crate) use rows::WholeRows;
