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

/// Runs `work` with vectors of at most 256 bits. Unlike [`dispatch_within`], it compiles no wider copy.
#[cfg(feature = "wave")]
#[inline(always)]
pub(crate) fn dispatch_lanes<Work: WithSimd>(work: Work) -> Work::Output {
    match FITTING[4] {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        Arch::V3(simd) => Simd::vectorize(simd, work),
        #[cfg(target_arch = "aarch64")]
        Arch::Neon(simd) => Simd::vectorize(simd, work),
        _ => Simd::vectorize(pulp::Scalar, work),
    }
}

/// Asks for as much memory as `items` take, at a distance in bytes from them, to be brought into the cache.
#[cfg(feature = "wave")]
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], distance: isize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        let start = items.as_ptr().cast::<i8>().wrapping_offset(distance);
        for line in 0..size_of_val(items) / 64 {
            sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(start.wrapping_add(64 * line));
        }
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (items, distance);
}

/// Lets the compiler vectorise plain loops for the widest instructions at hand.
#[inline(always)]
pub(crate) fn vectorised<R>(work: impl FnOnce() -> R) -> R {
    dispatch(work)
}
