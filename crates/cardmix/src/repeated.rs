//! Riffles of decks with repeated cards, and better ways to deal.

pub use cardmix_repeated::{
    DealAdvice, DescentPolynomial, Enumeration, Equivalence, Error, Extremes, FirstOrder, HandLaw,
    Likelihood, RatedDeal, Table, chance_from_distinct_top, digraph_balance,
    first_order_coefficient, first_order_error, limits, one_riffle_chance, pair_balance,
    refined_eulerian,
};
