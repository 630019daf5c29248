//! Large arrays of zeros, and the cost of their first use.
//!
//! The first touch of each page is a trip to the operating system, which can take as long as the arithmetic on it.

use std::marker::PhantomData;

use memmap2::MmapMut;
use pulp::bytemuck::{cast_slice, cast_slice_mut};

use super::Scalar;

/// The size of a huge page. Smaller arrays come from the allocator.
const HUGE_PAGE: usize = 2 << 20;

pub(super) struct Zeroed<T>(Storage, PhantomData<T>);

enum Storage {
    Heap(Vec<f64>),
    Mapped(MmapMut),
}

impl<T: Scalar> Zeroed<T> {
    /// For an array that is soon dropped, or only partly used.
    pub(super) fn new(length: usize) -> Self {
        Self(Storage::Heap(vec![0.0; length * size_of::<T>() / size_of::<f64>()]), PhantomData)
    }

    /// For an array that is filled and then read many times. It asks for huge pages.
    pub(super) fn lasting(length: usize) -> Self {
        let bytes = length * size_of::<T>();
        let Some(Ok(map)) = (bytes > 2 * HUGE_PAGE).then(|| MmapMut::map_anon(bytes)) else { return Self::new(length) };
        #[cfg(target_os = "linux")]
        drop(map.advise(memmap2::Advice::HugePage));
        Self(Storage::Mapped(map), PhantomData)
    }

    pub(super) fn values(&self) -> &[T] {
        match &self.0 {
            Storage::Heap(values) => cast_slice(values),
            Storage::Mapped(bytes) => cast_slice(bytes),
        }
    }

    pub(super) fn values_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Storage::Heap(values) => cast_slice_mut(values),
            Storage::Mapped(bytes) => cast_slice_mut(bytes),
        }
    }
}

/// Stops the vectors of each slab from being handed back to the system and fetched again.
/// glibc keeps freed blocks up to the largest size that it has seen freed, at most 32 MiB (see `mallopt(3)`).
pub(crate) fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(31 << 20)));
}
