//! Pixels.

use super::super::picture::{Colour, Picture, WHITE};
use super::*;

const BLACK: Colour = [0; 3];

/// A 40 × 30 plot with a sloping curve that starts at each of the given heights.
fn plot(curves: &[(usize, Colour)]) -> Vec<u8> {
    let colour =
        |x: usize, y: usize| curves.iter().find(|(start, _)| y == start + x / 8).map_or(WHITE, |curve| curve.1);
    Picture::from_fn(40, 30, colour).encode().unwrap()
}

fn differences(golden: &[u8], new: &[u8]) -> Vec<Difference> {
    Folders::with("p.png", golden, new).differences(&["p.png"], &Floors::default())
}

fn encoded(width: u32, kind: png::ColorType, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, 1);
    encoder.set_color(kind);
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    bytes
}

#[test]
fn a_shift_of_one_pixel_or_a_shade_passes() {
    let golden = plot(&[(5, [40; 3])]);
    for same in [(5, [40; 3]), (4, [40; 3]), (6, [40; 3]), (5, [30; 3]), (5, [50; 3])] {
        assert_eq!(differences(&golden, &plot(&[same])), [], "{same:?}");
    }
}

#[test]
fn a_curve_moved_lost_added_or_recoloured_fails() {
    let golden = plot(&[(5, BLACK), (15, BLACK)]);
    let changes: [&[(usize, Colour)]; 4] = [
        &[(5, BLACK), (17, BLACK)],
        &[(5, BLACK)],
        &[(5, BLACK), (15, BLACK), (22, BLACK)],
        &[(5, BLACK), (15, [0, 0, 60])],
    ];
    for changed in changes {
        assert_eq!(differences(&golden, &plot(changed)).len(), 1, "{changed:?}");
    }
}

#[test]
fn a_few_stray_pixels_pass_and_a_marker_does_not() {
    let dots = |count: usize| {
        Picture::from_fn(20, 3, |x, y| if y == 1 && x < count { BLACK } else { WHITE }).encode().unwrap()
    };
    assert_eq!(differences(&dots(0), &dots(8)), []);
    assert!(differences(&dots(0), &dots(9))[0].message.starts_with("9 pixels differ"));
}

#[test]
fn a_hole_in_a_filled_area_fails() {
    let filled = |hole: Colour| Picture::from_fn(20, 5, |_, y| if y == 2 { hole } else { BLACK }).encode().unwrap();
    assert_eq!(differences(&filled(BLACK), &filled([40; 3])).len(), 1);
}

#[test]
fn a_failure_comes_with_the_golden_plot_and_the_changes_marked() {
    let golden = plot(&[(5, BLACK), (22, BLACK)]);
    let evidence = differences(&golden, &plot(&[(15, BLACK), (22, BLACK)])).remove(0).evidence.unwrap();
    assert_eq!(evidence.golden, golden);
    let shown = Picture::decode(&evidence.marked).unwrap();
    assert_eq!([5, 15, 22, 0].map(|y| shown.at(0, y)), [[213, 94, 0], [0, 114, 178], [192; 3], WHITE]);
}

#[test]
fn another_size_fails() {
    let blank = |width, height| Picture::from_fn(width, height, |_, _| WHITE).encode().unwrap();
    assert!(
        differences(&blank(4, 3), &blank(3, 4))[0].message.starts_with("the plot was 4 × 3 pixels, and is now 3 × 4")
    );
}

#[test]
fn every_kind_of_png_is_seen_on_white() {
    use png::ColorType::{Grayscale, GrayscaleAlpha, Rgb, Rgba};
    let seen = |kind, samples: &[u8]| Picture::decode(&encoded(1, kind, samples)).unwrap().at(0, 0);
    assert_eq!(seen(Grayscale, &[7]), [7; 3]);
    assert_eq!(seen(GrayscaleAlpha, &[7, 0]), WHITE);
    assert_eq!(seen(Rgb, &[1, 2, 3]), [1, 2, 3]);
    assert_eq!(seen(Rgba, &[0, 255, 5, 51]), [204, 255, 205]);
}

#[test]
fn a_damaged_or_huge_golden_plot_is_a_difference() {
    let whole = plot(&[(5, BLACK)]);
    let huge = encoded(16_385, png::ColorType::Grayscale, &[0; 16_385]);
    for damaged in [&whole[..whole.len() / 2], b"", b"version https://git-lfs", &huge] {
        assert!(differences(damaged, &whole)[0].message.starts_with("the golden file is damaged"));
    }
}
