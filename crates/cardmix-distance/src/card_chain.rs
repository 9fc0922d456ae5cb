//! One card's position as a Markov chain.
//!
//! Whatever the routine, the position of one card is a chain on n states, and the one-card matrix holds
//! its steps. A law times the matrix says where a card goes. The matrix times a law says where the card
//! in a position came from, since every column adds up to 1 as well.

use cardmix_core::counting::lcm;
use cardmix_shuffles::{CardMatrix, Error, Routine};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::ops::{AddAssign, Mul};

/// The error that one step adds to a row of a matrix in floats, for each card: see
/// [`Model::card_matrix_float`](cardmix_shuffles::Model::card_matrix_float).
pub const STEP_ERROR: f64 = 1e-14;

/// What is followed through a shuffle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CardChain {
    /// The card that starts in this position, forwards to where it ends.
    Card(usize),
    /// The card that ends in this position, backwards to where it started.
    Position(usize),
}

impl CardChain {
    /// The position from which the chain sets out.
    pub fn origin(self) -> usize {
        let (Self::Card(origin) | Self::Position(origin)) = self;
        origin
    }

    /// The rows of a matrix whose errors reach the law. A column may carry those of all the rows.
    pub fn rows_in_error(self, cards: usize) -> usize {
        match self {
            Self::Card(_) => 1,
            Self::Position(_) => cards,
        }
    }

    /// The law of the other end, in O(n²) for each matrix. A matrix is given by its rows, in floats
    /// or in whole weights. They come in the order that the chain meets them, which for a
    /// [`Position`](Self::Position) is the last step first.
    pub fn law<'m, T>(
        self,
        cards: usize,
        matrices: impl Iterator<Item = impl Iterator<Item = &'m [T]>>,
    ) -> Vec<T>
    where
        T: Zero + One + Clone + AddAssign + 'm,
        for<'t> &'t T: Mul<&'t T, Output = T>,
    {
        let mut law = vec![T::zero(); cards];
        law[self.origin()] = T::one();
        for matrix in matrices {
            let mut next = vec![T::zero(); cards];
            for (start, row) in matrix.enumerate() {
                match self {
                    Self::Card(_) => {
                        for (sum, entry) in next.iter_mut().zip(row) {
                            *sum += &law[start] * entry;
                        }
                    }
                    Self::Position(_) => {
                        for (weight, entry) in law.iter().zip(row) {
                            next[start] += weight * entry;
                        }
                    }
                }
            }
            law = next;
        }
        law
    }
}

/// An exact one-card matrix as whole weights over one denominator, so that no product is reduced.
#[derive(Debug, Clone)]
pub struct WholeMatrix {
    weights: Vec<Vec<BigUint>>,
    /// What each row adds up to.
    pub denominator: BigUint,
}

impl WholeMatrix {
    /// `matrix` over its least common denominator.
    pub fn new(matrix: &CardMatrix<BigRational>) -> Self {
        let denominators = matrix.rows().flatten().map(|entry| entry.denom().magnitude());
        let denominator = denominators.fold(BigUint::one(), |common, own| lcm(&common, own));
        let weight = |entry: &BigRational| {
            entry.numer().magnitude() * (&denominator / entry.denom().magnitude())
        };
        let weights = matrix.rows().map(|row| row.iter().map(weight).collect()).collect();
        Self { weights, denominator }
    }

    /// For each card from the top, the weight of each position that it may end in.
    pub fn rows(&self) -> impl Iterator<Item = &[BigUint]> {
        self.weights.iter().map(Vec::as_slice)
    }
}

/// The matrices of 1, 2, 4, … repeats of a routine, in floats. Any count is a product of some of them.
#[derive(Debug, Clone)]
pub struct MatrixSquares {
    cards: usize,
    routine: Routine,
    squares: Vec<CardMatrix<f64>>,
}

impl MatrixSquares {
    /// No matrix is built until it is asked for.
    pub fn new(cards: usize, routine: &Routine) -> Self {
        Self { cards, routine: routine.clone(), squares: Vec::new() }
    }

    /// How many have been built.
    pub fn built(&self) -> usize {
        self.squares.len()
    }

    /// The first `count` of them, in O(n³) for each new one.
    ///
    /// # Errors
    /// As for [`Routine::card_matrix_float`].
    pub fn first(&mut self, count: usize) -> Result<&[CardMatrix<f64>], Error> {
        while self.squares.len() < count {
            self.squares.push(match self.squares.last() {
                Some(last) => last.then(last)?,
                None => self.routine.card_matrix_float(self.cards)?,
            });
        }
        Ok(&self.squares[..count])
    }
}
