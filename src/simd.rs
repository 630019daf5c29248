//! The choice of vector instructions, made at run time. `DGVEM_SIMD=off` selects plain scalar code.

use std::sync::LazyLock;

use pulp::Arch;

static ENABLED: LazyLock<bool> =
    LazyLock::new(|| !std::env::var("DGVEM_SIMD").is_ok_and(|value| value.eq_ignore_ascii_case("off")));
static ARCH: LazyLock<Arch> = LazyLock::new(|| if enabled() { Arch::new() } else { Arch::Scalar });

pub(crate) fn enabled() -> bool {
    *ENABLED
}

/// Runs `work` with the widest instructions at hand. Only code inlined into it can use them.
#[inline(always)]
pub(crate) fn dispatch<Work: pulp::WithSimd>(work: Work) -> Work::Output {
    ARCH.dispatch(work)
}
