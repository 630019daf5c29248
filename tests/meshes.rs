//! Mesh files from real tools, with the right figures for each in `meshes/expected.csv`.

use std::path::Path;

use approx::assert_relative_eq;
use assert_cmd::cargo::cargo_bin_cmd;
use serde::Deserialize;
use serde_json::Value;

#[derive(Deserialize)]
struct Row {
    file: String,
    /// None for a file that must be refused.
    cells: Option<u64>,
    measure: Option<f64>,
    boundary_measure: Option<f64>,
    refusal_names: String,
}

/// The table allows a refusal for some files that can be mended, and this test does not.
#[test]
fn hard_meshes_have_their_known_figures() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/meshes");
    for row in csv::Reader::from_path(folder.join("expected.csv")).unwrap().deserialize() {
        let Row { file, cells, measure, boundary_measure, refusal_names } = row.unwrap();
        let output = cargo_bin_cmd!("dgvem").args(["mesh", "--json"]).arg(folder.join(&file)).output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr).replace(&file, "").to_lowercase();
        if cells.is_none() {
            assert!(output.status.code() == Some(2) && message.contains(&refusal_names), "{file}: {message}");
            continue;
        }
        assert!(output.status.success() && !message.contains("hole"), "{file}: {message}");
        let found: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(found["cells"].as_u64(), cells, "{file}");
        for (key, expected) in [("measure", measure), ("boundary_measure", boundary_measure)] {
            if let Some(expected) = expected {
                assert_relative_eq!(found[key].as_f64().unwrap(), expected, max_relative = 1e-5);
            }
        }
    }
}
