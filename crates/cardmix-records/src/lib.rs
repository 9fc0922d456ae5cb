//! Reads recorded card shuffles in the forms that people keep.
