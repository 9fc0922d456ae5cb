//! Sums of permutations by their rising sequences, which multiply as riffles do.

use crate::RiffleLaw;
use crate::error::{Error, afford_bits, afford_work, within};
use crate::limits::MAX_ALGEBRA_CARDS;
use cardmix_core::counting::{binomial_row, factorial, fraction, lcm, power};
use cardmix_core::work::multiplication_cost;
use cardmix_perm::eulerian_row;
use cardmix_shuffles::Packets;
use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::One;

/// The commutative algebra spanned by A₁ to Aₙ, where Aᵣ is the sum of the permutations with r
/// rising sequences (Bayer and Diaconis, corollaries 2 and 3). Nothing here lists Sₙ.
///
/// Its primitive idempotents e₀ to eₙ₋₁ diagonalise every shuffle: an a-shuffle is Σ eₗ / aˡ.
///
/// # Examples
/// ```
/// use cardmix_distance::RiffleAlgebra;
///
/// let algebra = RiffleAlgebra::new(52)?;
/// let [two, three, six] = ["2", "3", "6"].map(|packets| algebra.shuffle(&packets.parse().unwrap()).unwrap());
/// assert_eq!(algebra.product(&two, &three)?, six);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct RiffleAlgebra {
    /// `[l][r − 1]`: the number that Aᵣ multiplies eₗ by.
    spectra: Vec<Vec<BigInt>>,
    /// `[r − 1][l]`: n! times the coefficient of Aᵣ in eₗ.
    idempotents: Vec<Vec<BigInt>>,
}

/// A combination Σ cᵣ Aᵣ in a [`RiffleAlgebra`]. Each permutation with r rising sequences has the
/// coefficient cᵣ.
///
/// # Examples
/// ```
/// use cardmix_distance::RiffleAlgebra;
/// use cardmix_shuffles::Packets;
///
/// let riffle = RiffleAlgebra::new(3)?.shuffle(&Packets::new(2u32)?)?;
/// let chances: Vec<String> = riffle.coefficients().iter().map(ToString::to_string).collect();
/// assert_eq!(chances, ["1/2", "1/8", "0"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct AlgebraElement {
    coefficients: Vec<BigRational>,
}

impl AlgebraElement {
    /// c₁ to cₙ.
    pub fn coefficients(&self) -> &[BigRational] {
        &self.coefficients
    }
}

/// An eigenvalue of a shuffle's chain on all n! orders.
///
/// # Examples
/// ```
/// use cardmix_distance::RiffleAlgebra;
/// use cardmix_shuffles::Packets;
///
/// let second = &RiffleAlgebra::new(4)?.eigenvalues(&Packets::new(2u32)?)?[1];
/// assert_eq!(second.value.to_string(), "1/2");
/// assert_eq!(second.multiplicity, 6u32.into());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Eigenvalue {
    /// 1/aˡ.
    pub value: BigRational,
    /// The number of permutations with n − l cycles.
    pub multiplicity: BigUint,
}

/// Numerators over one denominator.
type Scaled = (Vec<BigInt>, BigUint);

impl RiffleAlgebra {
    /// The algebra for `cards` cards, in O(n³) big operations.
    ///
    /// # Errors
    /// If `cards` is 0 or above [`MAX_ALGEBRA_CARDS`].
    pub fn new(cards: usize) -> Result<Self, Error> {
        within("cards for the riffle's algebra", cards, MAX_ALGEBRA_CARDS, "use `RiffleLaw`")?;
        if cards == 0 {
            return Err(Error::invalid("the riffle's algebra needs at least 1 card, not 0"));
        }
        // Worpitzky's identity, inverted, writes Aᵣ in the shuffles of up to r packets.
        let signed: Vec<BigInt> = binomial_row(cards + 1)
            .into_iter()
            .zip([1, -1].iter().cycle())
            .map(|(count, sign)| BigInt::from(count) * sign)
            .collect();
        let spectrum = |l: usize| {
            let powers: Vec<BigInt> = (0..=cards).map(|a| power(a, cards - l).into()).collect();
            (1..=cards).map(|r| (0..r).map(|j| &signed[j] * &powers[r - j]).sum()).collect()
        };
        // The elementary symmetric functions of 1 − r, …, n − r.
        let symmetric = |r: usize| {
            let mut functions = vec![BigInt::ZERO; cards];
            functions[0] = BigInt::one();
            for root in (1..=cards).map(|i| i as i64 - r as i64) {
                for l in (1..cards).rev() {
                    let gained = &functions[l - 1] * root;
                    functions[l] += gained;
                }
            }
            functions
        };
        Ok(Self {
            spectra: (0..cards).map(spectrum).collect(),
            idempotents: (1..=cards).map(symmetric).collect(),
        })
    }

    /// The number of cards, which is also the dimension.
    pub fn cards(&self) -> usize {
        self.spectra.len()
    }

    /// The element with coefficients c₁ to cₙ.
    ///
    /// # Errors
    /// Unless there are n of them.
    pub fn element(
        &self,
        coefficients: impl Into<Vec<BigRational>>,
    ) -> Result<AlgebraElement, Error> {
        let element = AlgebraElement { coefficients: coefficients.into() };
        self.check(&element)?;
        Ok(element)
    }

    /// Aᵣ, for r = `rising_sequences`. A₁ is the identity.
    ///
    /// # Errors
    /// Unless r is from 1 to n.
    pub fn class(&self, rising_sequences: usize) -> Result<AlgebraElement, Error> {
        if !(1..=self.cards()).contains(&rising_sequences) {
            return Err(Error::invalid(format!(
                "there are 1 to {} rising sequences, not {rising_sequences}",
                self.cards()
            )));
        }
        Ok(AlgebraElement {
            coefficients: (1..=self.cards())
                .map(|r| fraction(u8::from(r == rising_sequences), 1u32))
                .collect(),
        })
    }

    /// The a-shuffle.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn shuffle(&self, packets: &Packets) -> Result<AlgebraElement, Error> {
        let (weights, total) =
            crate::riffle::riffle_weights(&RiffleLaw::new(self.cards(), packets)?, 8.0)?;
        Ok(AlgebraElement {
            coefficients: weights
                .into_iter()
                .map(|weight| fraction(weight, total.clone()))
                .collect(),
        })
    }

    /// e₀ to eₙ₋₁, where eₗ = Σ σₗ(n−r, …, 1−r) Aᵣ / n!. e₀ is the uniform law.
    pub fn idempotents(&self) -> Vec<AlgebraElement> {
        let orders = factorial(self.cards());
        let idempotent = |l: usize| AlgebraElement {
            coefficients: self
                .idempotents
                .iter()
                .map(|row| fraction(row[l].clone(), orders.clone()))
                .collect(),
        };
        (0..self.cards()).map(idempotent).collect()
    }

    /// The product, in either order, in O(n²) big operations.
    ///
    /// # Errors
    /// If an element is of another algebra, or beyond the [`limits`](crate::limits).
    pub fn product(
        &self,
        first: &AlgebraElement,
        second: &AlgebraElement,
    ) -> Result<AlgebraElement, Error> {
        let ((first, below), (second, also_below)) =
            (self.spectrum(first)?, self.spectrum(second)?);
        let product = first.into_iter().zip(second).map(|(a, b)| a * b).collect();
        Ok(AlgebraElement { coefficients: self.coefficients(&(product, below * also_below)) })
    }

    /// The eigenvalues of an a-shuffle from 1 down. With one packet they are all 1.
    ///
    /// # Errors
    /// Beyond [`MAX_EXACT_BITS`](crate::limits::MAX_EXACT_BITS).
    pub fn eigenvalues(&self, packets: &Packets) -> Result<Vec<Eigenvalue>, Error> {
        afford_bits(self.cards() as f64 * packets.log2())?;
        // A multiplicity is n! times the identity's coefficient in the idempotent.
        let eigenvalue = |(l, count): (usize, &BigInt)| Eigenvalue {
            value: fraction(1, power(packets.count(), l)),
            multiplicity: count.magnitude().clone(),
        };
        Ok(self.idempotents[0].iter().enumerate().map(eigenvalue).collect())
    }

    /// The Markov chain of the number of rising sequences under a-shuffles: entry `[r − 1][s − 1]`
    /// is the chance of going from r to s. O(n³) big operations.
    ///
    /// # Errors
    /// Beyond [`MAX_WORK`](crate::limits::MAX_WORK).
    pub fn rising_sequence_chain(&self, packets: &Packets) -> Result<Vec<Vec<BigRational>>, Error> {
        let n = self.cards() as f64;
        afford_work(
            n * n * (n + 20.0) * multiplication_cost(n * (packets.log2() + 2.0 * n.log2())),
            "use fewer packets",
        )?;
        let (shuffle, sizes) = (self.shuffle(packets)?, eulerian_row(self.cards())?);
        let row = |r: usize| {
            let landed = self.product(&self.class(r + 1)?, &shuffle)?.coefficients;
            Ok(landed
                .into_iter()
                .zip(&sizes)
                .map(|(each, size)| {
                    fraction(
                        each.numer() * BigInt::from(size.clone()),
                        each.denom().magnitude() * &sizes[r],
                    )
                })
                .collect())
        };
        (0..self.cards()).map(row).collect()
    }

    fn check(&self, element: &AlgebraElement) -> Result<(), Error> {
        match element.coefficients.len() {
            found if found == self.cards() => Ok(()),
            found => Err(Error::invalid(format!(
                "this algebra's elements have {} coefficients, not {found}",
                self.cards()
            ))),
        }
    }

    /// What `element` multiplies each idempotent by.
    fn spectrum(&self, element: &AlgebraElement) -> Result<Scaled, Error> {
        self.check(element)?;
        let mut common = BigUint::one();
        for coefficient in &element.coefficients {
            common = lcm(&common, coefficient.denom().magnitude());
            afford_bits(common.bits().max(coefficient.numer().bits()) as f64)?;
        }
        let whole = BigInt::from(common.clone());
        let numerators: Vec<BigInt> =
            element.coefficients.iter().map(|c| c.numer() * (&whole / c.denom())).collect();
        Ok((self.spectra.iter().map(|row| dot(row, &numerators)).collect(), common))
    }

    fn coefficients(&self, (spectrum, denominator): &Scaled) -> Vec<BigRational> {
        let denominator = denominator * factorial(self.cards());
        self.idempotents
            .iter()
            .map(|row| fraction(dot(row, spectrum), denominator.clone()))
            .collect()
    }
}

fn dot(first: &[BigInt], second: &[BigInt]) -> BigInt {
    first.iter().zip(second).map(|(a, b)| a * b).sum()
}
