//! The choice of vector instructions, made at run time. `DGVEM_SIMD=off` selects plain scalar code.
//!
//! Only code that is inlined into the dispatched work can use the wider instructions.

use std::sync::LazyLock;

use pulp::{Arch, Simd, WithSimd};

static ENABLED: LazyLock<bool> =
    LazyLock::new(|| !std::env::var("DGVEM_SIMD").is_ok_and(|value| value.eq_ignore_ascii_case("off")));
static WIDEST: LazyLock<Arch> = LazyLock::new(|| if enabled() { Arch::new() } else { Arch::Scalar });

/// For each length up to the widest vector, the instructions whose vectors fit in it.
static FITTING: LazyLock<[Arch; 9]> = LazyLock::new(|| {
    let mut choices = vec![*WIDEST];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    choices.extend(pulp::x86::V3::try_new().filter(|_| enabled()).map(Arch::V3));
    choices.push(Arch::Scalar);
    std::array::from_fn(|length| {
        choices.iter().copied().find(|arch| arch.dispatch(Lanes) <= length).unwrap_or(Arch::Scalar)
    })
});

struct Lanes;

impl WithSimd for Lanes {
    type Output = usize;

    fn with_simd<S: Simd>(self, _: S) -> usize {
        S::F64_LANES
    }
}

pub(crate) fn enabled() -> bool {
    *ENABLED
}

/// Runs `work` with the widest instructions at hand.
#[inline(always)]
pub(crate) fn dispatch<Work: WithSimd>(work: Work) -> Work::Output {
    WIDEST.dispatch(work)
}

/// Runs `work` with the widest vectors of at most `length` numbers.
#[inline(always)]
pub(crate) fn dispatch_within<Work: WithSimd>(length: usize, work: Work) -> Work::Output {
    FITTING[length.min(8)].dispatch(work)
}

/// Lets the compiler vectorise plain loops for the widest instructions at hand.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    dispatch(work)
}
