//! One small mesh in every format: two unit squares side by side, or in 3D a unit cube under a pyramid of height 1.

use std::io::Write;

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;

use super::{DOMINO, off_text, spaced};

pub struct Sample {
    pub name: &'static str,
    pub bytes: Vec<u8>,
    pub dimension: usize,
    pub is_text: bool,
}

pub fn all() -> Vec<Sample> {
    let text = |name, dimension, text: String| Sample { name, bytes: text.into_bytes(), dimension, is_text: true };
    let binary = |name, dimension, bytes| Sample { name, bytes, dimension, is_text: false };
    let polyhedra = |name, arrays: &[(&str, Vec<i64>)]| text(name, 3, vtu_text(&house_cells(arrays)));
    let face_lists = [
        ("face_connectivity", HOUSE_FACES.concat()),
        ("face_offsets", vec![4, 8, 12, 16, 20, 24, 27, 30, 33, 36]),
        ("polyhedron_to_faces", vec![5, 6, 7, 8, 9]),
        ("polyhedron_offsets", vec![0, 5]),
    ];
    vec![
        text("plain.off", 2, off_text(&DOMINO, &[&[0, 1, 4, 3], &[1, 2, 5, 4]])),
        text("coloured.off", 2, COLOURED_OFF.into()),
        text("textured.obj", 2, OBJ.into()),
        text("fortran.typ2", 2, TYP2.into()),
        text("v22.msh", 2, GMSH_22.into()),
        text("v41.msh", 2, GMSH_41.into()),
        binary("v22-little.msh", 2, gmsh_22_binary(false)),
        binary("v22-big.msh", 2, gmsh_22_binary(true)),
        binary("v41-64.msh", 3, gmsh_41_binary(8, false)),
        binary("v41-32-big.msh", 3, gmsh_41_binary(4, true)),
        text("v42.vtk", 2, VTK_42.into()),
        text("polydata.vtk", 2, VTK_POLYDATA.into()),
        binary("v51.vtk", 3, vtk_51_binary()),
        text("pieces.vtu", 2, VTU_PIECES.into()),
        polyhedra("streams.vtu", &house_streams()),
        polyhedra("lists.vtu", &face_lists),
        text("base64.vtu", 3, String::from_utf8(vtu_binary("binary", false)).unwrap()),
        text("appended-zlib.vtu", 3, String::from_utf8(vtu_binary("base64", true)).unwrap()),
        binary("raw.vtu", 3, vtu_binary("raw", false)),
        binary("raw-zlib.vtu", 3, vtu_binary("raw", true)),
        binary("polymesher.mat", 2, mat_file(&[mat_domino("Node"), mat_lists("Element", &DOMINO_CELLS, 0)], false)),
        binary(
            "rows.mat",
            2,
            mat_file(&[mat_domino("node"), mat_numbers("elem", 2, &[1., 2., 2., 3., 5., 6., 4., 5.])], true),
        ),
        binary("lymph.mat", 2, mat_file(&[mat_numbers("results", 1, &[0.0; 9]), mat_region()], true)),
        binary("mvem.mat", 3, mat_file(&mat_house(), true)),
    ]
}

const COLOURED_OFF: &str = "# by hand\nCOFF 6 3\n0 0 0 1 0 0 1\n1 0 0 1 0 0 1\n2 0 0 1 0 0 1 # a corner\n0 1 0 1 0 0 1
1 1 0 1 0 0 1\n2 1 0 1 0 0 1\n4 0 1 4 3 255 0 0\n2 0 1\n4 1 2 5 4 0.5 0.5 0.5\n";

const OBJ: &str = "mtllib a.mtl\no domino\nv 0 0 0\nv 1 0 0 1.0\nv 2 0 0\nv 0 1 0\nv 1 1 0\nvt 0 0\nvn 0 0 1\ns off
f 1/1/1 2/1/1 \\\n 5/1/1 4/1/1\nv 2 1 0\nl 1 2\nf -5//1 -4//1 -1//1 -2//1\n";

const TYP2: &str = " Vertices\n 6\n 0.0D+00 0.1-100\n 1.0d0 0\n 0.2E+001 0\n 0 1\n 1 1\n 2 1\n cells\n 2\n 4 1 2 5 4
 4 2 3\n 6 5\n centers\n 0.5 0.5\n 1.5 0.5\n";

/// The first square is in two physical groups.
const GMSH_22: &str =
    "$Comments\n$Nodes\n$EndComments\n$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 1 0 0
3 2 0 0\n4 0 1 0\n5 1 1 0\n6 2 1 0\n$EndNodes\n$Elements\n4\n1 15 2 0 1 1\n2 3 2 7 1 1 2 5 4\n3 3 2 8 1 1 2 5 4
4 3 4 7 1 1 -2 2 3 6 5\n$EndElements\n";

const GMSH_41: &str =
    "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 \"région\"\n$EndPhysicalNames\n$Nodes
2 6 1 6\n1 1 1 3\n1\n2\n3\n0 0 0 0.0\n1 0 0 0.5\n2 0 0 1.0\n2 1 0 3\n4\n5\n6\n0 1 0\n1 1 0\n2 1 0\n$EndNodes\n$Elements
2 3 1 3\n2 1 3 2\n1 1 2 5 4\n2 2 3 6 5\n1 1 1 1\n3 1 2\n$EndElements\n";

/// The second square is a pixel.
const VTK_42: &str =
    "# vtk DataFile Version 4.2\n\nASCII\nDATASET UNSTRUCTURED_GRID\nFIELD FieldData 1\nTIME 1 1 double\n0.5
POINTS 6 float\n0 0 0 1 0 0 2 0 0\n0 1 0 1 1 0 2 1 0\nMETADATA\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray
DATA 2 0 2.2\n\nCELLS 3 13\n4 0 1 4 3\n4 1 2 4 5\n2 0 1\nCELL_TYPES 3\n9\n8\n3\nCELL_DATA 3\nSCALARS a int\n";

const VTK_POLYDATA: &str = "# vtk DataFile Version 5.1\nBINARY is not meant\nASCII\nDATASET POLYDATA\nPOINTS 6 double
0 0 0 1 0 0 2 0 0 0 1 0 1 1 0 2 1 0\nPOLYGONS 3 8\nOFFSETS vtktypeint64\n0 4 8\nCONNECTIVITY vtktypeint64\n0 1 4 3 1 2 5 4\n";

const VTU_PIECES: &str = r#"<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid"><UnstructuredGrid>
<Piece NumberOfPoints="4" NumberOfCells="1"><Points><DataArray type="Float32" NumberOfComponents="3" format="ascii">
0 0 0 1 0 0 1 1 0 0 1 0</DataArray></Points><Cells>
<DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 3</DataArray>
<DataArray type="Int32" Name="offsets" format="ascii">4</DataArray>
<DataArray type="UInt8" Name="types" format="ascii">9</DataArray></Cells></Piece>
<Piece NumberOfPoints="0" NumberOfCells="0"/>
<Piece NumberOfPoints="4" NumberOfCells="1"><Cells>
<DataArray type="UInt8" Name="types" format="ascii">7</DataArray>
<DataArray type="Float64" Name="offsets" format="ascii">4.0</DataArray>
<DataArray type="Int32" Name="connectivity" format="ascii">3 2 1 0</DataArray></Cells>
<Points><DataArray type="Float64" NumberOfComponents="3">1 1 0 2 1 0 2 0 0 1 0 0</DataArray></Points></Piece>
</UnstructuredGrid></VTKFile>
"#;

pub const HOUSE: [[f64; 3]; 9] = [
    [0., 0., 0.],
    [1., 0., 0.],
    [1., 1., 0.],
    [0., 1., 0.],
    [0., 0., 1.],
    [1., 0., 1.],
    [1., 1., 1.],
    [0., 1., 1.],
    [0.5, 0.5, 2.],
];

/// The cube has the first six, and the pyramid the last five. They turn any which way.
pub const HOUSE_FACES: [&[i64]; 10] = [
    &[0, 1, 2, 3],
    &[0, 1, 5, 4],
    &[2, 1, 5, 6],
    &[2, 3, 7, 6],
    &[0, 3, 7, 4],
    &[4, 5, 6, 7],
    &[4, 5, 8],
    &[6, 5, 8],
    &[6, 7, 8],
    &[4, 7, 8],
];

const DOMINO_CELLS: [&[i64]; 2] = [&[1, 2, 5, 4], &[2, 3, 6, 5]];

fn integers(values: &[i64], size: usize, big_endian: bool) -> Vec<u8> {
    let bytes = |value: &i64| {
        if big_endian { value.to_be_bytes()[8 - size..].to_vec() } else { value.to_le_bytes()[..size].to_vec() }
    };
    values.iter().flat_map(bytes).collect()
}

fn reals(values: &[f64], big_endian: bool) -> Vec<u8> {
    integers(&values.iter().map(|x| x.to_bits() as i64).collect::<Vec<_>>(), 8, big_endian)
}

pub fn zlib(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Tag 10 is a line break, and tag 32 a space.
fn gmsh_22_binary(big: bool) -> Vec<u8> {
    let mut file = [b"$MeshFormat\n2.2 1 8\n", &integers(&[1], 4, big)[..], b"\n$EndMeshFormat\n$Nodes\n6\n"].concat();
    for (tag, [x, y]) in [10, 32, 3, 4, 5, 6].into_iter().zip(DOMINO) {
        file.extend([integers(&[tag], 4, big), reals(&[x, y, 0.0], big)].concat());
    }
    let elements = integers(&[3, 2, 1, 1, 7, 10, 32, 5, 4, 2, 7, 32, 3, 6, 5], 4, big);
    [&file, &b"\n$EndNodes\n$Elements\n2\n"[..], &elements, b"\n$EndElements\n"].concat()
}

fn gmsh_41_binary(size: usize, big: bool) -> Vec<u8> {
    let (ints, sizes) = (|values: &[i64]| integers(values, 4, big), |values: &[i64]| integers(values, size, big));
    let nodes = [
        sizes(&[1, 9, 1, 9]),
        ints(&[3, 1, 0]),
        sizes(&[9, 1, 2, 3, 4, 5, 6, 7, 8, 9]),
        reals(HOUSE.as_flattened(), big),
    ];
    let cube = [ints(&[3, 1, 5]), sizes(&[1, 1, 1, 2, 3, 4, 5, 6, 7, 8])].concat();
    let elements = [sizes(&[2, 2, 1, 2]), cube, ints(&[3, 1, 7]), sizes(&[1, 2, 5, 6, 7, 8, 9])];
    let start = [format!("$MeshFormat\n4.1 1 {size}\n").into_bytes(), ints(&[1])].concat();
    let middle = b"\n$EndNodes\n$Elements\n";
    [&start, &b"\n$EndMeshFormat\n$Nodes\n"[..], &nodes.concat(), middle, &elements.concat(), b"\n$EndElements\n"]
        .concat()
}

fn roof_stream() -> Vec<i64> {
    [5].into_iter().chain(HOUSE_FACES[5..].iter().flat_map(|face| [&[face.len() as i64], *face].concat())).collect()
}

fn house_streams() -> [(&'static str, Vec<i64>); 2] {
    [("faces", roof_stream()), ("faceoffsets", vec![-1, 22])]
}

fn vtk_51_binary() -> Vec<u8> {
    let parts: [&[u8]; 9] = [
        b"# vtk DataFile Version 5.1\nhouse\nBINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS 9 double\n",
        &reals(HOUSE.as_flattened(), true),
        b"\nCELLS 3 30\nOFFSETS vtktypeint64\n",
        &integers(&[0, 8, 30], 8, true),
        b"\nCONNECTIVITY vtktypeint32\n",
        &integers(&(0..8).chain(roof_stream()).collect::<Vec<_>>(), 4, true),
        b"\nCELL_TYPES 2\n",
        &integers(&[12, 42], 4, true),
        b"\n",
    ];
    parts.concat()
}

/// A hexahedron and a polyhedron, whose faces are in `face_arrays`.
fn house_cells<'a>(face_arrays: &[(&'a str, Vec<i64>)]) -> Vec<(&'a str, Vec<i64>)> {
    let common = [("connectivity", (0..8).chain(4..9).collect()), ("offsets", vec![8, 13]), ("types", vec![12, 42])];
    [&common, face_arrays].concat()
}

fn vtu_file(attributes: &str, points: &str, cells: &str) -> String {
    format!(
        "<VTKFile type=\"UnstructuredGrid\" {attributes}>\n<UnstructuredGrid><Piece NumberOfPoints=\"9\" NumberOfCells=\"2\">
<Points><DataArray type=\"Float64\" NumberOfComponents=\"3\" {points}</Points>\n<Cells>\n{cells}</Cells></Piece></UnstructuredGrid>\n"
    )
}

fn vtu_text(arrays: &[(&str, Vec<i64>)]) -> String {
    let array =
        |(name, values): &(&str, Vec<i64>)| format!("<DataArray Name=\"{name}\">{}</DataArray>\n", spaced(values));
    let points = format!(">{}</DataArray>", spaced(HOUSE.as_flattened()));
    vtu_file("", &points, &arrays.iter().map(array).collect::<String>()) + "</VTKFile>\n"
}

/// Big-endian, with blocks of 64 bytes. `place` is `binary`, or the encoding of the appended data.
fn vtu_binary(place: &str, compressed: bool) -> Vec<u8> {
    let mut appended = Vec::new();
    let mut store = |bytes: Vec<u8>| {
        let parts = if compressed {
            let blocks: Vec<Vec<u8>> = bytes.chunks(64).map(zlib).collect();
            let header = [blocks.len(), 64, bytes.len() % 64].into_iter().chain(blocks.iter().map(Vec::len));
            vec![integers(&header.map(|size| size as i64).collect::<Vec<_>>(), 4, true), blocks.concat()]
        } else {
            vec![[integers(&[bytes.len() as i64], 4, true), bytes].concat()]
        };
        let (letters, offset) = (parts.iter().map(|part| BASE64.encode(part)).collect::<String>(), appended.len());
        match place {
            "binary" => return format!("format=\"binary\">\n{letters}\n</DataArray>\n"),
            "raw" => appended.extend(parts.concat()),
            _ => appended.extend(letters.bytes()),
        }
        format!("format=\"appended\" offset=\"{offset}\"/>\n")
    };
    let points = store(reals(HOUSE.as_flattened(), true));
    let array = |(name, values): (&str, Vec<i64>)| {
        format!("<DataArray type=\"Int16\" Name=\"{name}\" {}", store(integers(&values, 2, true)))
    };
    let cells: String = house_cells(&house_streams()).into_iter().map(array).collect();
    let compressor = if compressed { "compressor=\"vtkZLibDataCompressor\"" } else { "" };
    let mut file = vtu_file(&format!("byte_order=\"BigEndian\" {compressor}"), &points, &cells).into_bytes();
    if place != "binary" {
        file.extend(
            [format!("<AppendedData encoding=\"{place}\">\n_").as_bytes(), &appended, b"\n</AppendedData>\n"].concat(),
        );
    }
    [&file, &b"</VTKFile>\n"[..]].concat()
}

fn mat_element(tag: i64, data: &[u8]) -> Vec<u8> {
    let length = data.len() as i64;
    let head = if (1..=4).contains(&length) { vec![length << 16 | tag] } else { vec![tag, length] };
    let mut element = [&integers(&head, 4, false), data].concat();
    element.resize(element.len().next_multiple_of(8), 0);
    element
}

fn mat_array(class: i64, name: &str, sizes: [usize; 2], contents: &[u8]) -> Vec<u8> {
    let flags = mat_element(6, &integers(&[class, 0], 4, false));
    let sizes = mat_element(5, &integers(&sizes.map(|size| size as i64), 4, false));
    mat_element(14, &[&flags, &sizes, &mat_element(1, name.as_bytes()), contents].concat())
}

pub fn mat_numbers(name: &str, rows: usize, by_columns: &[f64]) -> Vec<u8> {
    mat_array(6, name, [rows, by_columns.len() / rows], &mat_element(9, &reals(by_columns, false)))
}

/// A cell array of doubles stored as bytes, as MATLAB stores small integers.
fn mat_lists(name: &str, lists: &[&[i64]], shift: i64) -> Vec<u8> {
    let bytes = |list: &[i64]| list.iter().map(|index| (index + shift) as u8).collect::<Vec<_>>();
    let cells = lists.iter().flat_map(|list| mat_array(6, "", [1, list.len()], &mat_element(2, &bytes(list))));
    mat_array(1, name, [lists.len(), 1], &cells.collect::<Vec<_>>())
}

pub fn mat_domino(name: &str) -> Vec<u8> {
    mat_numbers(name, 6, [0, 1].map(|axis| DOMINO.map(|point| point[axis])).as_flattened())
}

fn mat_region() -> Vec<u8> {
    let names = ["ne", "coord", "connectivity"].map(|name| format!("{name:\0<16}")).concat();
    let header = [mat_element(5, &integers(&[16], 4, false)), mat_element(1, names.as_bytes())];
    let fields = [mat_element(14, &[]), mat_domino(""), mat_lists("", &DOMINO_CELLS, 0)];
    mat_array(2, "region", [1, 1], &[header.concat(), fields.concat()].concat())
}

fn mat_house() -> [Vec<u8>; 2] {
    let cells = [mat_lists("", &HOUSE_FACES[..6], 1), mat_lists("", &HOUSE_FACES[5..], 1)];
    let vertices = mat_numbers("node3", 9, [0, 1, 2].map(|axis| HOUSE.map(|point| point[axis])).as_flattened());
    [mat_array(1, "elem3", [2, 1], &cells.concat()), vertices]
}

pub fn mat_file(variables: &[Vec<u8>], compressed: bool) -> Vec<u8> {
    let mut file = format!("{:124}\0\x01IM", "MATLAB 5.0 MAT-file").into_bytes();
    for variable in variables {
        let packed = zlib(variable);
        file.extend(if compressed {
            [integers(&[15, packed.len() as i64], 4, false), packed].concat()
        } else {
            variable.clone()
        });
    }
    file
}

/// The `.node` and the `.ele` file.
pub fn rf_house() -> [String; 2] {
    let vertices = HOUSE.iter().enumerate().map(|(id, point)| format!("{id} {}\n", spaced(point)));
    let faces = |faces: &[&[i64]]| -> String {
        faces.iter().enumerate().map(|(id, face)| format!("  {id} {}  {}\n", face.len(), spaced(face))).collect()
    };
    let cells = format!("# cells\n2 0\n0 6\n{}1 5\n{}# end\n", faces(&HOUSE_FACES[..6]), faces(&HOUSE_FACES[5..]));
    [format!("# vertices\n9 3 0 0\n{}", vertices.collect::<String>()), cells]
}
