//! Large arrays of zeros, and the cost of their first use.
//!
//! The first touch of each page is a trip to the operating system, which can take as long as the arithmetic on it.

use std::marker::PhantomData;
use std::ops::Range;

use memmap2::MmapMut;
use pulp::bytemuck::{Pod, cast_slice, cast_slice_mut};

const HUGE_PAGE: usize = 2 << 20;
const CACHE_LINE: usize = 64;
/// The allocator recycles blocks up to this size, once [`keep_freed_memory`] has run.
const LARGEST_RECYCLED: usize = 31 << 20;

/// An array of things that are made of `f64`. It starts on a cache line.
pub(super) struct Zeroed<T>(Storage, PhantomData<T>);

enum Storage {
    /// The array is a range of the vector.
    Heap(Vec<f64>, Range<usize>),
    Mapped(MmapMut),
}

impl<T: Pod> Zeroed<T> {
    /// For an array that is soon dropped. It takes memory that has been touched before, if it can.
    pub(super) fn passing(length: usize) -> Self {
        Self::mapped_above(LARGEST_RECYCLED, length * size_of::<T>())
    }

    /// For an array that is filled and then read many times. It asks for huge pages.
    pub(super) fn lasting(length: usize) -> Self {
        Self::mapped_above(2 * HUGE_PAGE, length * size_of::<T>())
    }

    fn mapped_above(threshold: usize, bytes: usize) -> Self {
        if bytes > threshold
            && let Ok(map) = MmapMut::map_anon(bytes)
        {
            #[cfg(target_os = "linux")]
            drop(map.advise(memmap2::Advice::HugePage));
            return Self(Storage::Mapped(map), PhantomData);
        }
        let values = vec![0.0; (bytes + CACHE_LINE) / size_of::<f64>()];
        let address = values.as_ptr().addr();
        let first = (address.next_multiple_of(CACHE_LINE) - address) / size_of::<f64>();
        Self(Storage::Heap(values, first..first + bytes / size_of::<f64>()), PhantomData)
    }

    #[inline]
    pub(super) fn values(&self) -> &[T] {
        match &self.0 {
            Storage::Heap(values, used) => cast_slice(&values[used.clone()]),
            Storage::Mapped(bytes) => cast_slice(bytes),
        }
    }

    #[inline]
    pub(super) fn values_mut(&mut self) -> &mut [T] {
        match &mut self.0 {
            Storage::Heap(values, used) => cast_slice_mut(&mut values[used.clone()]),
            Storage::Mapped(bytes) => cast_slice_mut(bytes),
        }
    }
}

/// Stops the vectors of each slab from being handed back to the system and fetched again.
/// glibc keeps freed blocks up to the largest size that it has seen freed, at most 32 MiB (see `mallopt(3)`).
pub(crate) fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(LARGEST_RECYCLED)));
}
