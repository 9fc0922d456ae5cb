//! Any question about a deck, a deal and a routine, answered by the best method known.

pub use cardmix_mixing::{
    Answer, Error, Gives, Kappa, Method, MethodComparison, MethodResult, Milestone, Move, Plan,
    Planner, Planning, Proposal, Question, Ranking, Row, Solving, Tell, Transition, Value, limits,
    transition_chance, transition_trials,
};
