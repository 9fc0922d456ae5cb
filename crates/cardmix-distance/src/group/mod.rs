mod abelian;
mod symmetric;
mod translation;

pub use abelian::{Cube, Cyclic};
pub use symmetric::{SignedSymmetric, Symmetric};
pub(crate) use translation::Translation;

use crate::error::{Error, within};
use crate::limits::MAX_GROUP_ORDER;

/// A finite group whose elements are numbered from 0.
///
/// A value outside the group never causes a panic in the groups here: [`index`](Self::index)
/// refuses it, and that is how laws and walks check what they are given.
///
/// # Examples
/// ```
/// use cardmix_distance::{DistanceCurve, Group, Metric, Walk};
/// use num_rational::BigRational;
///
/// /// The residues from 1 to 6, multiplied modulo 7.
/// struct Units;
///
/// impl Group for Units {
///     type Element = usize;
///     fn order(&self) -> usize { 6 }
///     fn identity(&self) -> usize { 1 }
///     fn then(&self, a: &usize, b: &usize) -> usize { a * b % 7 }
///     fn inverse(&self, a: &usize) -> usize { a.pow(5) % 7 }
///     fn index(&self, a: &usize) -> Option<usize> { (1..7).contains(a).then(|| a - 1) }
///     fn element(&self, index: usize) -> usize { index + 1 }
/// }
///
/// let half = BigRational::new(1.into(), 2.into());
/// let mut walk = Walk::new(Units, [(1, half.clone()), (3, half)])?;
/// assert_eq!(walk.mixing_time(Metric::TotalVariation, 0.1)?, 13);
/// # Ok::<(), cardmix_distance::Error>(())
/// ```
pub trait Group {
    /// A member of the group.
    type Element: Clone;

    /// The number of elements.
    fn order(&self) -> usize;

    /// The element that changes nothing.
    fn identity(&self) -> Self::Element;

    /// The product: `first`, and then `second`.
    fn then(&self, first: &Self::Element, second: &Self::Element) -> Self::Element;

    /// The element that undoes `element`.
    fn inverse(&self, element: &Self::Element) -> Self::Element;

    /// The element's number, below the order, or `None` for a value outside the group.
    fn index(&self, element: &Self::Element) -> Option<usize>;

    /// The element with this number. The groups here take it modulo their order.
    fn element(&self, index: usize) -> Self::Element;

    /// A faster way to multiply every element by `by`.
    #[doc(hidden)]
    fn translation(&self, _by: &Self::Element) -> Option<Translation> {
        None
    }
}

pub(crate) fn check_order(order: impl TryInto<u64>) -> Result<(), Error> {
    within("elements in a group", order, MAX_GROUP_ORDER, "use a closed form or a bound")
}

pub(crate) fn index_of<G: Group>(group: &G, element: &G::Element) -> Result<usize, Error> {
    let index = group.index(element).filter(|&index| index < group.order());
    index.ok_or_else(|| {
        Error::invalid(format!("an element is not one of the {} in the group", group.order()))
    })
}
