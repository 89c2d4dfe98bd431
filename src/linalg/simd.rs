//! Choosing the width of vector instructions at run time.

use pulp::{Arch, Simd, WithSimd};

/// Runs `kernel` compiled for the widest vectors that this processor has. The closure, and whatever it calls in its
/// loops, must be marked `#[inline(always)]`, or it stays compiled for the narrowest.
///
/// Rust neither reorders sums nor fuses products into them, so every width gives the same bits.
#[inline(always)]
pub fn widest<T>(kernel: impl FnOnce() -> T) -> T {
    struct Kernel<F>(F);

    impl<T, F: FnOnce() -> T> WithSimd for Kernel<F> {
        type Output = T;

        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> T {
            self.0()
        }
    }

    #[cfg(test)]
    if PORTABLE.get() {
        return Arch::Scalar.dispatch(Kernel(kernel));
    }
    Arch::new().dispatch(Kernel(kernel))
}

#[cfg(test)]
thread_local! {
    /// Lets a test take the path that every processor has.
    pub static PORTABLE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}
