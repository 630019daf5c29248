//! Small containers: lists of lists, cycles and disjoint sets.

use std::ops::{Index, IndexMut, Range};

/// Many short lists in one allocation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lists<T> {
    ends: Vec<usize>,
    items: Vec<T>,
}

impl<T> Lists<T> {
    pub fn new() -> Self {
        Self { ends: Vec::new(), items: Vec::new() }
    }

    /// None unless `ends` rise to the number of items.
    pub fn from_ends(items: Vec<T>, ends: Vec<usize>) -> Option<Self> {
        (ends.is_sorted() && ends.last().map_or(0, |&end| end) == items.len()).then_some(Self { ends, items })
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.ends.push(self.items.len());
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> {
        (0..self.len()).map(|list| &self[list])
    }

    /// All the lists, end to end.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Where a list lies in [`Self::items`].
    pub fn range(&self, list: usize) -> Range<usize> {
        list.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[list]
    }
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, list: usize) -> &[T] {
        &self.items[self.range(list)]
    }
}

impl<T> IndexMut<usize> for Lists<T> {
    fn index_mut(&mut self, list: usize) -> &mut [T] {
        let range = self.range(list);
        &mut self.items[range]
    }
}

impl<T, List: IntoIterator<Item = T>> FromIterator<List> for Lists<T> {
    fn from_iter<I: IntoIterator<Item = List>>(source: I) -> Self {
        let source = source.into_iter();
        let mut lists = Self { ends: Vec::with_capacity(source.size_hint().0), items: Vec::new() };
        source.for_each(|list| lists.push(list));
        lists
    }
}

/// Each item of a cycle with the one after it.
pub(super) fn sides<T: Copy>(cycle: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..cycle.len()).map(|i| [cycle[i], cycle[if i + 1 < cycle.len() { i + 1 } else { 0 }]])
}

/// The distinct items, in increasing order.
pub(super) fn distinct(items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut items: Vec<usize> = items.into_iter().collect();
    items.sort_unstable();
    items.dedup();
    items
}

/// For each list, the first that equals it.
pub(super) fn first_equals(lists: &Lists<usize>) -> Vec<usize> {
    let mut order: Vec<(&[usize], usize)> = lists.iter().zip(0..).collect();
    order.sort_unstable();
    let mut first = vec![0; order.len()];
    for same in order.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|&(_, list)| first[list] = same[0].1);
    }
    first
}

/// A partition of 0..n in which each set is named by its least member.
pub(super) struct DisjointSets {
    parents: Vec<usize>,
    count: usize,
}

impl DisjointSets {
    pub fn new(count: usize) -> Self {
        Self { parents: (0..count).collect(), count }
    }

    pub fn least(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.least(a), self.least(b));
        self.parents[a.max(b)] = a.min(b);
        self.count -= usize::from(a != b);
    }

    pub fn count(&self) -> usize {
        self.count
    }
}
