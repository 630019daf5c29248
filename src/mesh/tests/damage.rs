//! Whatever happens to a file, it is refused or it gives a sound mesh.

use proptest::prelude::*;
use proptest::sample::Index;

use super::*;

fn assert_refused_or_sound(name: &str, bytes: &[u8]) {
    if let Ok(Loaded { mesh, .. }) = load(name, bytes) {
        assert!((0..mesh.cell_count()).all(|cell| mesh.cell_measure(cell) > 0.0) && mesh.h().is_finite(), "{name}");
        assert!(Quality::of(&mesh).star_ratios.iter().all(|ratio| (0.0..=0.5).contains(ratio)), "{name}");
    }
}

#[test]
fn a_truncated_file_is_refused_or_still_whole() {
    for sample in samples::all() {
        let whole = load(sample.name, &sample.bytes).unwrap().mesh;
        for length in 0..sample.bytes.len() {
            assert_refused_or_sound(sample.name, &sample.bytes[..length]);
            // OBJ has no counts, so it cannot show that lines are missing.
            if let (Ok(cut), false) = (load(sample.name, &sample.bytes[..length]), sample.name.ends_with(".obj")) {
                assert_eq!(cycles(&cut.mesh), cycles(&whole), "{} cut to {length} bytes", sample.name);
            }
        }
    }
}

/// Where, how many bytes to take out, and what to put in.
type Splice = (Index, usize, Vec<u8>);

fn splices() -> impl Strategy<Value = Vec<Splice>> {
    let words =
        ["0", "1", "-1", "7", "42", " ", "\n", "nan", "1e308", "1e-320", "999999999999", "18446744073709551615"];
    let word = prop::sample::select(words.to_vec()).prop_map(|word| word.as_bytes().to_vec());
    let in_place = prop::collection::vec(prop_oneof![Just(0), Just(255), any::<u8>()], 1..5);
    let splice = prop_oneof![
        (any::<Index>(), 0..3usize, word),
        (any::<Index>(), in_place).prop_map(|(at, bytes)| (at, bytes.len(), bytes)),
        (any::<Index>(), b'0'..=b'9').prop_map(|(at, digit)| (at, 1, vec![digit])),
        (any::<Index>(), 1..40usize, Just(Vec::new())),
    ];
    prop::collection::vec(splice, 1..4)
}

fn damaged(bytes: &[u8], splices: &[Splice]) -> Vec<u8> {
    let mut bytes = bytes.to_vec();
    for (at, removed, inserted) in splices {
        let start = at.index(bytes.len() + 1);
        bytes.splice(start..bytes.len().min(start + removed), inserted.iter().copied());
    }
    bytes
}

#[test]
fn a_corrupted_file_is_refused_or_sound() {
    let samples = samples::all();
    proptest!(seeded(1000), |(splices in splices())| {
        samples.iter().for_each(|sample| assert_refused_or_sound(sample.name, &damaged(&sample.bytes, &splices)));
    });
}

#[test]
fn a_corrupted_or_truncated_rf_pair_is_refused_or_sound() {
    let folder = tempfile::tempdir().unwrap();
    let cell_path = folder.path().join("house.ele").display().to_string();
    proptest!(seeded(300), |(splices in splices(), which in 0..2usize, cut in any::<Option<Index>>())| {
        let mut files = samples::rf_house().map(String::into_bytes);
        files[which] = damaged(&files[which], &splices);
        let length = files[which].len();
        files[which].truncate(cut.map_or(length, |cut| cut.index(length + 1)));
        std::fs::write(folder.path().join("house.node"), &files[0]).unwrap();
        assert_refused_or_sound(&cell_path, &files[1]);
    });
}
