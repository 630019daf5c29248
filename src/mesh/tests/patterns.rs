use super::*;
use crate::files;

#[test]
fn a_pattern_takes_its_files_from_coarse_to_fine() {
    let folder = tempfile::tempdir().unwrap();
    let base = folder.path().join("studies [new]");
    std::fs::create_dir(&base).unwrap();
    for n in [10, 2, 4] {
        let mesh = write::Format::Off.bytes(&generate(&format!("squares:{n}"))).unwrap();
        files::write(&folder.path().join(format!("meshes/grid{n}.off")), mesh).unwrap();
    }
    files::write(&folder.path().join("meshes/._grid2.off"), "left by macOS").unwrap();

    assert!(is_pattern("../meshes/*.off") && !is_pattern("voronoi:50"));
    let expected = ["../meshes/grid2.off", "../meshes/grid4.off", "../meshes/grid10.off"];
    assert_eq!(expand_pattern("../meshes/*.off", &base).unwrap(), expected);
    assert!(expand_pattern("*.off", &base).unwrap_err().to_string().starts_with("no file matches `*.off`"));
    assert!(expand_pattern("grid[.off", &base).unwrap_err().to_string().contains("not a pattern"));
}
