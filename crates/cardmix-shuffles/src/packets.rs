use crate::error::{Error, within};
use crate::limits::MAX_PACKET_BITS;
use cardmix_core::counting::{ln_quotient, power};
use cardmix_core::scanner::excerpt;
use num_bigint::BigUint;
use num_traits::One;
use std::{fmt, str::FromStr};

/// The number of packets `a` in an a-shuffle, which may exceed 64 bits.
///
/// `k` riffles are one shuffle of 2ᵏ packets, and this type keeps `a` apart from `k`. It prints,
/// parses and is stored as decimal text.
///
/// # Examples
/// ```
/// use cardmix_shuffles::Packets;
///
/// assert_eq!(Packets::from_riffles(7)?, Packets::new(128u32)?);
/// assert_eq!(Packets::new(3u32)?.then(&Packets::from_riffles(2)?)?.to_string(), "12");
/// # Ok::<(), cardmix_shuffles::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Packets {
    pub(crate) doublings: u64,
    /// `None` for 1, so that plain riffles never touch a big number.
    pub(crate) odd: Option<BigUint>,
}

impl Packets {
    pub(crate) const TWO: Self = Self { doublings: 1, odd: None };

    /// This many packets. A literal needs its type, as in `3u32`; [`Riffle::a_shuffle`](crate::Riffle::a_shuffle)
    /// takes a plain one.
    ///
    /// # Errors
    /// If `count` is 0, or above 2 to the power [`MAX_PACKET_BITS`].
    pub fn new(count: impl Into<BigUint>) -> Result<Self, Error> {
        let count = count.into();
        let Some(doublings) = count.trailing_zeros() else {
            return Err(Error::invalid("a shuffle needs at least 1 packet, not 0"));
        };
        check_bits((&count - 1u32).bits())?;
        Ok(Self { doublings, odd: Some(count >> doublings).filter(|odd| !odd.is_one()) })
    }

    /// The 2ᵏ packets that `riffles` ordinary riffles amount to.
    ///
    /// # Errors
    /// If `riffles` is above [`MAX_PACKET_BITS`].
    pub fn from_riffles(riffles: u64) -> Result<Self, Error> {
        check_bits(riffles)?;
        Ok(Self { doublings: riffles, odd: None })
    }

    /// The number `a`.
    pub fn count(&self) -> BigUint {
        self.odd.clone().unwrap_or_else(BigUint::one) << self.doublings
    }

    /// log₂a: the number of riffles that this is worth.
    pub fn log2(&self) -> f64 {
        let odd = self.odd.as_ref().map_or(0.0, |odd| ln_quotient(odd, &BigUint::one()));
        self.doublings as f64 + odd / std::f64::consts::LN_2
    }

    /// One shuffle after another: the counts multiply.
    ///
    /// # Errors
    /// If the product is too large, as for [`new`](Self::new).
    pub fn then(&self, next: &Self) -> Result<Self, Error> {
        Self::new(self.count() * next.count())
    }

    /// This shuffle done `times` times: aᵗⁱᵐᵉˢ.
    ///
    /// # Errors
    /// If the power is too large, as for [`new`](Self::new).
    pub fn times(&self, times: u64) -> Result<Self, Error> {
        check_bits((self.log2() * times as f64) as u64)?;
        match &self.odd {
            None => Self::from_riffles(self.doublings * times),
            Some(_) => Self::new(power(self.count(), times as usize)),
        }
    }
}

fn check_bits(bits: u64) -> Result<(), Error> {
    within("riffles at once", bits, MAX_PACKET_BITS, "any deck is mixed long before that")
}

impl fmt::Display for Packets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.count().fmt(f)
    }
}

impl FromStr for Packets {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        // Each digit is over 3 bits; reading a huge number first would take quadratic time.
        check_bits(3 * text.len() as u64)?;
        match text.parse::<BigUint>() {
            Ok(count) => Self::new(count),
            Err(_) => {
                Err(Error::invalid(format!("`{}` is not a whole number of packets", excerpt(text))))
            }
        }
    }
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text!(Packets);
