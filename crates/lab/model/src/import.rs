//! Files that a user brings: scenes, Gmsh meshes, and tables of points and triangles.

pub use curlscope_mesh::files::decode;
use curlscope_mesh::files::{
    Elements, foreign_kind, read_gmsh, read_tables, read_triangle, write_gmsh,
};
use curlscope_scene::{LabError, MeshKind, Result, Scene, edit, parse_json, refuse};
use nalgebra::Vector3;
use serde_json::{Value, json};

use crate::requirements::MeshRequirements;

pub const MAX_BYTES: u64 = 256 << 20;

/// A file's name and its contents.
pub type File<'a> = (&'a str, &'a [u8]);

pub fn check_size(name: &str, bytes: u64) -> Result<()> {
    if bytes <= MAX_BYTES {
        Ok(())
    } else {
        refuse("", format!("{name} is larger than the limit of 256 MB"))
    }
}

/// Refuses a file that is no scene, mesh or table, saying what it is.
pub fn check_kind((name, bytes): File) -> Result<()> {
    foreign_kind(name, bytes).map_or(Ok(()), |kind| {
        refuse(
            "",
            format!(
                "{name} is {kind}. Expected a scene, a Gmsh mesh, or tables of points and cells"
            ),
        )
    })
}

fn has_ending(name: &str, endings: &[&str]) -> bool {
    endings.iter().any(|ending| name.to_lowercase().ends_with(ending))
}

pub fn is_scene((name, bytes): File) -> bool {
    let start = decode(&bytes[..bytes.len().min(256)]).trim_start().chars().next();
    has_ending(name, &[".json", ".jsonc"]) || matches!(start, Some('{' | '/'))
}

/// Reads a mesh from one Gmsh file, Triangle's two files, or two tables.
pub fn read_mesh(files: &[File], max_cells: usize) -> Result<Elements> {
    let is_node = |(name, _): File| has_ending(name, &[".node"]);
    let is_ele = |(name, _): File| has_ending(name, &[".ele"]);
    let read = match *files {
        [only] if is_node(only) || is_ele(only) => {
            return refuse(
                "",
                format!("{}: Triangle's .node and .ele files are needed together", only.0),
            );
        }
        [(name, bytes)] => {
            return read_gmsh(bytes, max_cells).map_err(|error| {
                let is_table = has_ending(name, &[".csv", ".txt", ".dat", ".tsv"]);
                let hint = if is_table {
                    ". A table of points needs its table of triangles with it"
                } else {
                    ""
                };
                LabError::new("", format!("{name}: {error}{hint}"))
            });
        }
        [node, ele] | [ele, node] if is_node(node) && is_ele(ele) => read_triangle(node, ele),
        [points, triangles] => read_tables([points, triangles], max_cells),
        _ => return refuse("", "expected one Gmsh file, or two tables: points and triangles"),
    };
    read.map_err(|error| LabError::new("", error))
}

/// One self-contained scene from files opened together: a scene, a mesh, or a scene and its mesh.
pub fn open(files: &[File], max_cells: usize) -> Result<Scene> {
    files.iter().try_for_each(|(name, bytes)| check_size(name, bytes.len() as u64))?;
    files.iter().copied().try_for_each(check_kind)?;
    let (scenes, meshes): (Vec<File>, Vec<File>) = files.iter().partition(|&&file| is_scene(file));
    let mut value = match scenes[..] {
        [] => json!({ "title": meshes.first().map(|file| file.0) }),
        [(_, bytes)] => parse_json(&decode(bytes))?,
        _ => return refuse("", "open one scene at a time"),
    };
    if meshes.is_empty() {
        return Scene::from_value(value);
    }
    let elements = read_mesh(&meshes, max_cells)?;
    if scenes.is_empty() {
        start_with_pulse(&mut value, &elements, max_cells)?;
    }
    let mut scene = Scene::from_value(value)?;
    scene.mesh = curlscope_scene::MeshSpec {
        kind: Some(curlscope_scene::MeshKind::File),
        gmsh: Some(write_gmsh(&elements)),
        refine: scene.mesh.refine,
        merge: scene.mesh.merge,
        ..Default::default()
    };
    Ok(scene)
}

/// Gives a bare mesh something to show: a pulse in the cell furthest from the walls.
fn start_with_pulse(scene: &mut Value, elements: &Elements, max_cells: usize) -> Result<()> {
    let resources = crate::domain::Resources {
        max_cells,
        imported: Some(elements.clone().into()),
        ..Default::default()
    };
    let domain = crate::domain::Domain::new(
        &Scene::default().edited([edit!(mesh.kind = MeshKind::File)])?,
        &resources,
        MeshRequirements::PLAIN,
    )?;
    let cells = &domain.cells;
    let walls = rstar::RTree::bulk_load(
        domain.walls.iter().map(|w| cells.facet_centre(w.facet)).map(<[f64; 3]>::from).collect(),
    );
    let depth = |p: Vector3<f64>| {
        walls.nearest_neighbor(p.into()).map_or(0.0, |&wall| (p - Vector3::from(wall)).norm())
    };
    let deepest =
        cells.centres().into_iter().map(|p| (depth(p), p)).max_by(|a, b| a.0.total_cmp(&b.0));
    let (depth, p) = deepest.unwrap_or_default();
    let width = (depth / 3.0).max(1.5 * domain.h);
    let along_z = if domain.is_3d() { format!(" + (z - {:e})^2", p.z) } else { String::new() };
    let pulse = format!(
        "exp(-((x - {:e})^2 + (y - {:e})^2{along_z}) / {}^2)",
        p.x,
        p.y,
        curlscope_scene::brief(width)
    );
    scene["initial"] = json!({ "ez": pulse });
    scene["view"] = json!({ "range": 0.5 });
    Ok(())
}
