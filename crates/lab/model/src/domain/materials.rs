//! Which material each cell has: that of the topmost region that holds its centre.

use curlscope_mesh::TIE_BREAK;
use curlscope_physics::Material;
use curlscope_scene::{Place, Result, Scene, is_same_name};
use nalgebra::Vector3;

use super::Cells;
use crate::geometry::{Geometry, unknown_region};
use crate::medium::Media;

/// The constants of each cell's medium, at the cell's centre.
pub fn sample(media: &Media, cells: &Cells, cell_regions: &[Option<u8>]) -> Vec<Material> {
    if cell_regions.iter().all(Option::is_none) {
        return vec![Material::VACUUM; cell_regions.len()];
    }
    let material = |(cell, owner): (usize, &Option<u8>)| {
        media.get(media.of_region(owner.map(usize::from))).material_at(cells.centre(cell))
    };
    cell_regions.iter().enumerate().map(material).collect()
}

/// The topmost region that holds each cell.
pub fn cell_regions(
    scene: &Scene,
    geometry: &Geometry,
    cells: &Cells,
    [min, max]: [Vector3<f64>; 2],
) -> Result<Vec<Option<u8>>> {
    let mut cell_regions = vec![None; cells.count()];
    // The PML continues whatever meets it.
    let margin = 1e-9 * (max - min);
    let nudge = TIE_BREAK * (max - min).max();
    let centres = if geometry.regions.is_empty() { Vec::new() } else { cells.centres() };
    let place = |cell: usize| (centres[cell] + nudge).sup(&(min + margin)).inf(&(max - margin));
    for (k, csg) in geometry.regions.iter().enumerate() {
        let members: Vec<usize> = match csg {
            Some(csg) => (0..cells.count()).filter(|&cell| csg.contains(place(cell))).collect(),
            None => {
                let is_named = |name: &str| matches!(&scene.regions[k].place, Place::Name(wanted) if is_same_name(wanted, name));
                let groups: Vec<_> =
                    cells.groups().iter().filter(|group| is_named(&group.name)).collect();
                if groups.is_empty() {
                    return Err(unknown_region(
                        scene,
                        k,
                        cells.groups().iter().map(|group| group.name.as_str()).collect(),
                    ));
                }
                groups.iter().flat_map(|group| &group.cells).map(|&cell| cell as usize).collect()
            }
        };
        // A scene has at most 256 regions.
        members.into_iter().for_each(|cell| cell_regions[cell] = Some(k as u8));
    }
    Ok(cell_regions)
}
