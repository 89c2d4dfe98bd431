//! Choosing the width of vector instructions at run time.

use multiversion::multiversion;

/// Runs `kernel` compiled for the widest vectors that this processor has. The closure, and whatever it calls in its
/// loops, must be marked `#[inline(always)]`, or it stays compiled for the narrowest.
///
/// Rust neither reorders sums nor fuses products into them, so every width gives the same bits.
#[inline(always)]
pub fn widest<T, Kernel: FnOnce() -> T>(kernel: Kernel) -> T {
    #[cfg(test)]
    if PORTABLE.get() {
        return narrowest(kernel);
    }
    dispatch(kernel)
}

#[cfg(test)]
#[cold]
#[inline(never)]
fn narrowest<T, Kernel: FnOnce() -> T>(kernel: Kernel) -> T {
    kernel()
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2+fma"))]
fn dispatch<T, Kernel: FnOnce() -> T>(kernel: Kernel) -> T {
    kernel()
}

#[cfg(test)]
thread_local! {
    /// Lets a test take the path that every processor has.
    pub static PORTABLE: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}
