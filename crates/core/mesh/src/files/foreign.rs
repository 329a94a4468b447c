//! Recognising files that are not ours, so that a refusal can say what they are.

use super::text::decode;

/// A file that starts with more control characters than this is binary. It is a margin for stray
/// ones in text.
const MAX_CONTROL_CHARACTERS: usize = 3;

/// How each kind of file begins.
const SIGNATURES: [(&[u8], &str); 19] = [
    (b"\x89PNG", "a PNG picture"),
    (b"\xff\xd8\xff", "a JPEG picture"),
    (b"GIF8", "a GIF picture"),
    (b"RIFF", "a WebP picture or a recording"),
    (b"\x1a\x45\xdf\xa3", "a WebM video"),
    (b"%PDF", "a PDF document"),
    (b"PK\x03\x04", "a ZIP archive, such as an Excel workbook or NumPy's .npz"),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word file"),
    (b"\x1f\x8b", "a gzip archive"),
    (b"\x93NUMPY", "a NumPy array"),
    (b"MATLAB ", "a MATLAB workspace"),
    (b"\x89HDF", "an HDF5 file"),
    (b"# vtk DataFile", "a VTK file"),
    (b"<?xml", "an XML file, such as VTU or SVG"),
    (b"<VTKFile", "a VTK file"),
    (b"<svg", "an SVG drawing"),
    (b"ISO-10303", "a STEP model"),
    (b"MeshVersionFormatted", "a Medit mesh"),
    (b"ply\n", "a PLY model"),
];

const ENDINGS: [(&str, &str); 5] = [
    (".geo", "a Gmsh script, which Gmsh must mesh first"),
    (".poly", "an input for Triangle, which Triangle must mesh first"),
    (".stl", "an STL surface"),
    (".obj", "an OBJ surface"),
    (".dxf", "a DXF drawing"),
];

/// What a file is, if it is no scene, Gmsh mesh or table.
pub fn foreign_kind(name: &str, bytes: &[u8]) -> Option<&'static str> {
    let start = decode(&bytes[..bytes.len().min(2048)]);
    if start.contains("$MeshFormat") {
        return None;
    }
    let by_start = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature));
    let by_ending = ENDINGS.iter().find(|(ending, _)| name.to_lowercase().ends_with(ending));
    let controls = start.chars().filter(|c| c.is_control() && !c.is_whitespace()).count();
    let unknown =
        (controls > MAX_CONTROL_CHARACTERS).then_some("a binary file of a kind that is not known");
    by_start.map(|known| known.1).or(by_ending.map(|known| known.1)).or(unknown)
}

/// A word from a file, for a message: in quotes if it reads as text, and otherwise described.
pub(super) fn shown(word: &[u8]) -> String {
    let is_legible = |c: char| c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric();
    match str::from_utf8(word) {
        Ok(text) if text.chars().all(is_legible) => {
            format!("{:?}", text.chars().take(30).collect::<String>())
        }
        _ => "something that is not text".into(),
    }
}
