use crate::Error;
use cardmix_core::scanner::excerpt;
use std::{fmt, str::FromStr};

/// A distance from uniform, for N outcomes of chance p.
///
/// Where fair outcomes are not equally likely, each 1/N below is the outcome's fair chance. It
/// prints, parses and is stored as `tv`, `separation`, `linf`, `l2` or `entropy`.
///
/// # Examples
/// ```
/// use cardmix_distance::{Metric, RiffleLaw};
/// use cardmix_shuffles::Packets;
///
/// // One riffle cannot reverse three cards, which separation counts as a total failure.
/// let riffle = RiffleLaw::new(3, &Packets::from_riffles(1)?)?;
/// assert_eq!(riffle.distance(Metric::TotalVariation)?.to_string(), "1/3");
/// assert_eq!(riffle.distance(Metric::Separation)?.to_string(), "1");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// ½ Σ |p − 1/N|: the most that the chance of any event is off.
    #[default]
    TotalVariation,
    /// max (1 − Np): how far the rarest outcome falls short.
    Separation,
    /// max |Np − 1|.
    LInfinity,
    /// √(Σ N (p − 1/N)²).
    L2,
    /// log₂N − H(p): the bits still missing.
    Entropy,
}

impl Metric {
    /// Every metric.
    pub const ALL: &[Self] =
        &[Self::TotalVariation, Self::Separation, Self::LInfinity, Self::L2, Self::Entropy];

    /// The greatest value that it can take: 1, or infinity.
    pub fn ceiling(self) -> f64 {
        if matches!(self, Self::TotalVariation | Self::Separation) { 1.0 } else { f64::INFINITY }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TotalVariation => "tv",
            Self::Separation => "separation",
            Self::LInfinity => "linf",
            Self::L2 => "l2",
            Self::Entropy => "entropy",
        })
    }
}

impl FromStr for Metric {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let found =
            Self::ALL.iter().find(|metric| metric.to_string().eq_ignore_ascii_case(text.trim()));
        found.copied().ok_or_else(|| {
            Error::invalid(format!(
                "`{}` is not a metric; the metrics are tv, separation, linf, l2 and entropy",
                excerpt(text)
            ))
        })
    }
}

#[cfg(feature = "serde")]
cardmix_core::serde_as_text!(Metric);
