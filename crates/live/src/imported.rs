//! What Draw needs to know of an imported mesh, whose named parts only the mesh can place.

use std::collections::BTreeMap;

use curlscope_model::domain::Domain;
use curlscope_model::geometry::{boundary_condition, hole_condition, sheet_condition};
use curlscope_scene::{BoundarySpec, Scene};
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Floats;

#[derive(Serialize, JsonSchema)]
pub struct ImportedParts {
    /// For each wall's name, the distinct boundary conditions that the solver uses along it. An inner
    /// curve that is no boundary has none.
    pub wall_conditions: BTreeMap<String, Vec<BoundarySpec>>,
    /// The named curves inside the mesh, which are boundaries only if the scene gives them a condition.
    pub inner_curves: Vec<String>,
    /// The index of the region that fills each cell, or -1. Null in 3D, or if there is no region.
    pub cell_regions: Option<Floats>,
}

impl ImportedParts {
    /// `None` unless the scene's mesh is imported.
    pub fn of(scene: &Scene, domain: &Domain) -> Option<Self> {
        scene.mesh.is_file().then(|| Self {
            wall_conditions: wall_conditions(scene, domain),
            inner_curves: inner_curves(domain),
            cell_regions: (!domain.is_3d() && !scene.regions.is_empty()).then(|| {
                domain.cell_regions.iter().map(|region| region.map_or(-1.0, f64::from)).collect()
            }),
        })
    }
}

/// A curve that has been cut open is still an inner one, though it now bounds cells.
fn inner_curves(domain: &Domain) -> Vec<String> {
    let facets = domain.cells.walls().into_iter().zip(&domain.walls);
    let cut_open = facets
        .filter(|(_, wall)| wall.is_sheet)
        .map(|((_, part), _)| &domain.cells.parts()[part])
        .filter_map(|names| if let [name] = &names[..] { Some(name) } else { None });
    let whole = domain.cells.inner_groups().iter().map(|group| &group.name);
    let names: std::collections::BTreeSet<_> = cut_open.chain(whole).cloned().collect();
    names.into_iter().collect()
}

fn wall_conditions(scene: &Scene, domain: &Domain) -> BTreeMap<String, Vec<BoundarySpec>> {
    let parts = domain.cells.parts();
    // A part with no facet among the walls is periodic, or has a PML beyond it.
    let mut by_part: Vec<_> =
        parts.iter().map(|names| boundary_condition(scene, names).1).collect();
    for ((_, part), wall) in domain.cells.walls().into_iter().zip(&domain.walls) {
        if wall.is_sheet {
            by_part[part] = sheet_condition(scene, &parts[part]).1;
        } else if !wall.is_pml_backing {
            by_part[part] = hole_condition(scene, &parts[part]);
        }
    }
    let mut conditions: BTreeMap<_, _> =
        domain.wall_names().into_iter().map(|name| (name, Vec::new())).collect();
    for (names, condition) in parts.iter().zip(by_part) {
        for name in names {
            let known = conditions.entry(name.clone()).or_default();
            if !known.contains(condition) {
                known.push(condition.clone());
            }
        }
    }
    conditions
}
