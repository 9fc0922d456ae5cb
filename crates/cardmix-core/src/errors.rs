//! Each crate has an error enum of its own, and all of them refuse input in the same two ways.

/// Writes `Error::invalid` for an enum with the variant `Invalid { problem }`. Given `within`, it
/// also writes that check, for the variant `TooLarge { what, size, limit, instead }`.
#[macro_export]
macro_rules! error_helpers {
    ($error:ident) => {
        impl $error {
            pub(crate) fn invalid(problem: impl Into<String>) -> Self {
                Self::Invalid { problem: problem.into() }
            }
        }
    };
    ($error:ident, within) => {
        $crate::error_helpers!($error);

        /// Refuses a `size` above `limit`. `instead` tells the user what would work.
        pub(crate) fn within(
            what: &'static str,
            size: impl TryInto<u64>,
            limit: impl TryInto<u64>,
            instead: &'static str,
        ) -> Result<(), $error> {
            let size = size.try_into().unwrap_or(u64::MAX);
            let limit = limit.try_into().unwrap_or(u64::MAX);
            if size > limit {
                return Err($error::TooLarge { what, size, limit, instead });
            }
            Ok(())
        }
    };
}

/// A size in an error, where `u64::MAX` stands for anything larger too.
pub fn size_in_words(size: u64) -> String {
    if size == u64::MAX { "a number beyond 10^19".to_owned() } else { size.to_string() }
}
