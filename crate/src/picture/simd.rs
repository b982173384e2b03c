//! Lets plain loops use the widest vectors that the processor has.

/// Runs `work`, compiled for AVX2 too on x86-64, whose baseline lacks vector minima and 32-bit
/// products. Only inlined code gains, so mark `work` and what it calls `#[inline(always)]`.
#[inline(always)]
pub(super) fn widest(work: impl FnOnce()) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2(work: impl FnOnce()) {
            work();
        }
        #[allow(unsafe_code, reason = "SIMD")]
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { with_avx2(work) };
    }
    work();
}
