//! Running a loop on the widest vectors that the processor has. No product is fused, so no bit depends on them.

use pulp::{Arch, Simd, WithSimd};

struct Work<F>(F);

impl<F: FnMut()> WithSimd for Work<F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) {
        self.0();
    }
}

/// `work` and all that it calls must be `#[inline(always)]`. Whatever is not keeps the narrowest vectors.
#[inline(always)]
pub fn vectorised(work: impl FnMut()) {
    Arch::new().dispatch(Work(work));
}
