//! Finds the fronts that equal an earlier one, as most of the small ones on a grid do. They are factored only once.

use std::collections::HashMap;

use super::dissection::Front;
use super::{Blocks, Dissection};

/// All that a front's entries depend on.
#[derive(PartialEq, Eq, Hash)]
struct Recipe<'a> {
    pivots: usize,
    /// The original of each half, and its rows here.
    halves: Option<[(usize, &'a [u32]); 2]>,
    cells: Vec<CellRecipe<'a>>,
}

/// The original of a cell's block in each matrix, and its rows in the front.
type CellRecipe<'a> = (Vec<usize>, &'a [(u32, u32)]);

/// For each front, the first that is equal to it in any combination of these matrices.
pub(super) fn originals(order: &Dissection, matrices: &[&Blocks]) -> Vec<usize> {
    let is_copy = |cell: usize| matrices.iter().all(|blocks| blocks.original(cell) != cell);
    if !(0..matrices[0].len()).any(is_copy) {
        return (0..order.fronts.len()).collect();
    }
    let (mut originals, mut first_with) = (Vec::with_capacity(order.fronts.len()), HashMap::new());
    for front in &order.fronts {
        let of_half = |half: &Front| (originals[half.index], order.in_parent(half));
        let blocks = |cell: usize| matrices.iter().map(|blocks| blocks.original(cell)).collect();
        let recipe = Recipe {
            pivots: front.pivots,
            halves: order.halves(front).map(|halves| halves.map(of_half)),
            cells: order.cells(front).iter().map(|leaf| (blocks(leaf.cell), &leaf.rows[..])).collect(),
        };
        originals.push(*first_with.entry(recipe).or_insert(front.index));
    }
    originals
}
