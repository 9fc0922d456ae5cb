//! Runs a hot loop with the widest vectors that the processor has.
//!
//! Wider vectors do the same operations in the same order, so every processor agrees. The loops here
//! are large, and each width is a copy to compile, so the widths between SSE2 and AVX2 are left out.
//!
//! Only inlined code gets the wider instructions, which is what `inline(always)` is for in this
//! crate. All such code is compiled again for each width. So setting up and summing up belong in
//! plain functions, and a large function should be inlined at only one place.

/// `on_vectors!(simd => wide, narrow)` evaluates `wide` where there is AVX2 or better, and
/// otherwise `narrow`. Both may use `simd`, and must inline whatever should be vectorised.
/// `on_vectors!(work)` is for plain loops, which are the same at every width.
#[cfg(target_arch = "x86_64")]
macro_rules! on_vectors {
    ($work:expr) => {
        on_vectors!(simd => $work, $work)
    };
    ($simd:ident => $wide:expr, $narrow:expr) => {{
        use fearless_simd::Simd as _;
        let level = fearless_simd::Level::new();
        if let Some($simd) = level.as_avx512() {
            $simd.vectorize(
                #[inline(always)]
                || $wide,
            )
        } else if let Some($simd) = level.as_avx2() {
            $simd.vectorize(
                #[inline(always)]
                || $wide,
            )
        } else {
            let $simd = level.as_sse2().expect("every x86-64 processor has SSE2");
            let _ = $simd;
            $narrow
        }
    }};
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! on_vectors {
    ($work:expr) => {
        on_vectors!(simd => $work, $work)
    };
    ($simd:ident => $wide:expr, $narrow:expr) => {
        fearless_simd::dispatch!(fearless_simd::Level::new(), $simd => {
            let _ = $simd;
            $wide
        })
    };
}

pub(crate) use on_vectors;
