//! Adaptive refinement of a domain, by bisecting marked triangles.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use curlscope_mesh::Bisected;
use curlscope_scene::{Fix, LabError, MeshKind, Result, Scene, describe_length, edit, rounded};

use super::generate::{follow_arcs, unbent_note};
use super::{BoundaryFacet, Cells, Domain, materials};
use crate::note::Note;

impl Domain {
    pub fn refined(self: &Rc<Self>, scene: &Scene, marked: &[usize]) -> Result<Self> {
        let started = web_time::Instant::now();
        let Bisected { mut mesh, parents, strays } = self
            .triangles()?
            .mesh()
            .bisect(marked)
            .map_err(|error| LabError::new("mesh.adapt", error))?;
        let node_off_curve = self.node_off_curve.or(strays.first().copied());
        let has_chords = follow_arcs(&self.requirements, &mut mesh) || node_off_curve.is_some();
        let cells = Cells::Triangles(mesh.into());

        let parts = self.cells.walls().into_iter().map(|(_, part)| part);
        let by_part: HashMap<_, _> = parts.zip(&self.walls).collect();
        let walls = cells.walls().into_iter();
        let walls =
            walls.map(|(facet, part)| BoundaryFacet { facet, ..by_part[&part].clone() }).collect();

        // Where the mesh was not made to follow the regions, smaller cells can follow them better.
        let cell_regions = match self.mesh_kind {
            MeshKind::Distmesh | MeshKind::Jittered => {
                parents.iter().map(|&parent| self.cell_regions[parent]).collect()
            }
            _ => materials::cell_regions(scene, &self.geometry, &cells, self.bounds)?,
        };

        // Notes about the mesh itself are made afresh.
        let mut notes: Vec<_> =
            self.notes.iter().filter(|note| note.key != "mesh").cloned().collect();
        notes.extend(unbent_note(&cells));
        notes.extend(node_off_curve.map(|at| {
            let place = self.describe_point(at.push(0.0));
            Note::warning(format!("The first mesh was too thin near {place} to be refined onto its curve. An edge stays straight there, and the estimate does not count that. Start from a finer mesh.")).about("mesh").suggest_all([self.finer_start(scene)])
        }));

        Ok(Self {
            measures: cells.true_measures(),
            materials: materials::sample(&self.geometry.media, &cells, &cell_regions),
            cells,
            cell_regions,
            walls,
            has_chords,
            notes,
            node_off_curve,
            round: self.round + 1,
            re_entrant_corners: self.re_entrant_corners.clone(),
            resources: self.resources.clone(),
            geometry: self.geometry.clone(),
            boundary: None,
            seconds: self.seconds + started.elapsed().as_secs_f64(),
            finder: OnceCell::new(),
            points: OnceCell::new(),
            ..**self
        })
    }

    fn finer_start(&self, scene: &Scene) -> Fix {
        if scene.mesh.is_file() {
            let halvings = scene.mesh.refine.unwrap_or(0) + 1;
            return Fix::new("Refine the first mesh", [edit!(mesh.refine = halvings)]);
        }
        let h = rounded(self.h.min(self.size()) / 5.0, 2);
        Fix::new(format!("Start from h = {}", describe_length(h, scene.unit)), [edit!(mesh.h = h)])
    }

    /// Whether refining has left any node off its curve.
    pub fn has_node_off_curve(&self) -> bool {
        self.node_off_curve.is_some()
    }

    /// The h of a regular mesh with as many cells.
    pub fn mean_spacing(&self) -> f64 {
        self.cells.spacing(self.measures.iter().sum::<f64>() / self.cells.count() as f64)
    }
}
