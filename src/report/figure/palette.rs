//! Pixels as indices into 256 colours, which makes a PNG a third of the work to compress and much smaller.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::Colour;

const MOST_COLOURS: usize = 256;

/// The commonest colours, and each pixel's nearest among them. The rare ones are blends where two edges cross.
pub(super) fn indexed(pixels: &[Colour]) -> (Vec<Colour>, Vec<u8>) {
    let mut numbers: HashMap<u32, usize> = HashMap::new();
    let mut counts: Vec<(Colour, usize)> = Vec::new();
    let mut runs: Vec<(u32, u32)> = Vec::new();
    for run in pixels.chunk_by(|a, b| a == b) {
        let [red, green, blue] = run[0];
        let number = *numbers.entry(u32::from_le_bytes([red, green, blue, 0])).or_insert_with(|| {
            counts.push((run[0], 0));
            counts.len() - 1
        });
        counts[number].1 += run.len();
        runs.push((number as u32, run.len() as u32));
    }
    let mut ranked = counts.clone();
    ranked.sort_by_key(|&(_, count)| Reverse(count));
    let palette: Vec<Colour> = ranked.iter().take(MOST_COLOURS).map(|&(colour, _)| colour).collect();
    let nearest = |colour: Colour| (0..palette.len()).min_by_key(|&index| distance(palette[index], colour));
    let index_of: Vec<u8> = counts.iter().map(|&(colour, _)| nearest(colour).unwrap_or(0) as u8).collect();
    let mut indices = Vec::with_capacity(pixels.len());
    for (number, length) in runs {
        indices.resize(indices.len() + length as usize, index_of[number as usize]);
    }
    (palette, indices)
}

fn distance(a: Colour, b: Colour) -> u32 {
    a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn common_colours_are_kept_and_a_rare_one_takes_its_nearest() {
        let greys = (0..=255).flat_map(|grey| [[grey; 3]; 2]);
        let (palette, indices) = indexed(&[[9, 10, 11]].into_iter().chain(greys.clone()).collect::<Vec<_>>());
        assert!(indices.iter().map(|&index| palette[usize::from(index)]).eq([[10; 3]].into_iter().chain(greys)));
    }
}
