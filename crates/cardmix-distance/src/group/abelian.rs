use super::{Group, check_order};
use crate::Error;

/// Zₙ: the numbers below n, added modulo n.
///
/// # Examples
/// ```
/// use cardmix_distance::{Cyclic, Group};
///
/// assert_eq!(Cyclic::new(12)?.then(&9, &5), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cyclic {
    points: usize,
}

impl Cyclic {
    /// The circle of `points` points.
    ///
    /// # Errors
    /// If `points` is 0 or above [`MAX_GROUP_ORDER`](crate::limits::MAX_GROUP_ORDER).
    pub fn new(points: usize) -> Result<Self, Error> {
        check_order(points)?;
        if points == 0 {
            return Err(Error::invalid("a circle needs at least 1 point, not 0"));
        }
        Ok(Self { points })
    }
}

impl Group for Cyclic {
    type Element = usize;

    fn order(&self) -> usize {
        self.points
    }

    fn identity(&self) -> usize {
        0
    }

    fn then(&self, first: &usize, second: &usize) -> usize {
        (first % self.points + second % self.points) % self.points
    }

    fn inverse(&self, element: &usize) -> usize {
        (self.points - element % self.points) % self.points
    }

    fn index(&self, element: &usize) -> Option<usize> {
        (*element < self.points).then_some(*element)
    }

    fn element(&self, index: usize) -> usize {
        index % self.points
    }
}

/// Z₂ᵈ: the corners of a cube, as numbers of d bits under exclusive or.
///
/// # Examples
/// ```
/// use cardmix_distance::{Cube, Group};
///
/// assert_eq!(Cube::new(3)?.then(&0b110, &0b011), 0b101);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cube {
    dimension: usize,
}

impl Cube {
    /// The cube with `dimension` coordinates.
    ///
    /// # Errors
    /// If it has more than [`MAX_GROUP_ORDER`](crate::limits::MAX_GROUP_ORDER) corners.
    pub fn new(dimension: usize) -> Result<Self, Error> {
        check_order(1u128 << dimension.min(64))?;
        Ok(Self { dimension })
    }
}

impl Group for Cube {
    type Element = usize;

    fn order(&self) -> usize {
        1 << self.dimension
    }

    fn identity(&self) -> usize {
        0
    }

    fn then(&self, first: &usize, second: &usize) -> usize {
        first ^ second
    }

    fn inverse(&self, element: &usize) -> usize {
        *element
    }

    fn index(&self, element: &usize) -> Option<usize> {
        (*element < self.order()).then_some(*element)
    }

    fn element(&self, index: usize) -> usize {
        index % self.order()
    }
}
