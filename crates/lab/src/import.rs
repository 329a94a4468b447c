//! Files that a user brings: scenes, Gmsh meshes, and tables of points and triangles.

pub use curlscope_mesh::files::decode;
use curlscope_mesh::files::{Elements, read_gmsh, read_tables, write_gmsh};
use serde_json::{Value, json};

use crate::error::{Result, SceneError, refuse};
use crate::scene::{Scene, parse_json};

pub const MOST_BYTES: u64 = 256 << 20;

/// A name and its contents.
pub type File<'a> = (&'a str, &'a [u8]);

pub fn check_size(name: &str, bytes: u64) -> Result<()> {
    if bytes <= MOST_BYTES {
        Ok(())
    } else {
        refuse("", format!("{name} is larger than the limit of 256 MB"))
    }
}

pub fn is_scene((name, bytes): File) -> bool {
    let start = decode(&bytes[..bytes.len().min(256)]).trim_start().chars().next();
    let has_ending = |ending: &str| name.to_lowercase().ends_with(ending);
    has_ending(".json") || has_ending(".jsonc") || matches!(start, Some('{' | '/'))
}

/// One Gmsh file, or two tables.
pub fn read_mesh(files: &[File], max_cells: usize) -> Result<Elements> {
    match *files {
        [(name, bytes)] => read_gmsh(bytes, max_cells).map_err(|error| {
            let is_table = [".csv", ".txt", ".dat", ".tsv"]
                .iter()
                .any(|ending| name.to_lowercase().ends_with(ending));
            let hint = if is_table {
                ". A table of points needs its table of triangles with it"
            } else {
                ""
            };
            SceneError::new("", format!("{name}: {error}{hint}"))
        }),
        [points, triangles] => {
            read_tables([points, triangles], max_cells).map_err(|error| SceneError::new("", error))
        }
        _ => refuse("", "expected one Gmsh file, or two tables: points and triangles"),
    }
}

/// One self-contained scene from files opened together: a scene, a mesh, or a scene and its mesh.
pub fn open(files: &[File], max_cells: usize) -> Result<Scene> {
    files.iter().try_for_each(|(name, bytes)| check_size(name, bytes.len() as u64))?;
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
    scene.mesh = crate::scene::MeshSpec {
        kind: Some(crate::scene::MeshKind::File),
        gmsh: Some(write_gmsh(&elements)),
        refine: scene.mesh.refine,
        merge: scene.mesh.merge,
        ..Default::default()
    };
    Ok(scene)
}

/// Gives a bare mesh something to show: a pulse in the cell furthest from the walls.
fn start_with_pulse(scene: &mut Value, elements: &Elements, max_cells: usize) -> Result<()> {
    let resources = crate::domain::Resources { max_cells, imported: Some(elements.clone().into()) };
    let domain =
        crate::domain::Domain::new(&Scene::parse(r#"{"mesh": {"kind": "file"}}"#)?, &resources)?;
    let cells = &domain.cells;
    let walls = rstar::RTree::bulk_load(
        domain.walls.iter().map(|w| cells.mean(cells.facet(w.facet).nodes).to_array()).collect(),
    );
    let depth = |p: glam::DVec3| {
        walls.nearest_neighbor(p.into()).map_or(0.0, |&wall| p.distance(wall.into()))
    };
    let deepest =
        cells.centres().into_iter().map(|p| (depth(p), p)).max_by(|a, b| a.0.total_cmp(&b.0));
    let (depth, p) = deepest.unwrap_or_default();
    let width = (depth / 3.0).max(1.5 * domain.h);
    let along_z = if domain.is_solid() { format!(" + (z - {:e})^2", p.z) } else { String::new() };
    let pulse = format!(
        "exp(-((x - {:e})^2 + (y - {:e})^2{along_z}) / {}^2)",
        p.x,
        p.y,
        crate::brief(width)
    );
    scene["initial"] = json!({ "ez": pulse });
    scene["view"] = json!({ "range": 0.5 });
    Ok(())
}
