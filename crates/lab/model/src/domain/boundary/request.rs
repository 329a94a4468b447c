//! What is asked of a mesher of boundaries, and its limit.

use curlscope_scene::{Dimension, Fix, LabError, Scene, brief, rounded};

use crate::requirements::MeshRequirements;

/// A fix for too many unknowns aims at this many, which are solved within about a second.
const QUICK_UNKNOWNS: f64 = 1000.0;
/// On wires, that fix leaves the segments at least this many radii long.
const MIN_SEGMENT_IN_RADII: f64 = 4.0;

pub struct Request<'a> {
    pub scene: &'a Scene,
    pub requirements: &'a MeshRequirements,
    pub max_unknowns: usize,
}

impl Request<'_> {
    /// Refuses a mesh of too many unknowns. `dimension` is that of its elements.
    pub fn check_count(&self, h: f64, unknowns: f64, dimension: Dimension) -> Result<(), LabError> {
        let limit = self.max_unknowns as f64;
        if unknowns <= limit {
            return Ok(());
        }
        let message = format!(
            "the dense matrix would have about {} unknowns, and the limit is {}",
            brief(rounded(unknowns, 4)),
            self.max_unknowns
        );
        let coarser =
            h * (unknowns / QUICK_UNKNOWNS.min(limit / 2.0)).powf(1.0 / dimension.axes() as f64);
        let thickest = self.scene.wires.iter().map(|wire| wire.radius).fold(0.0, f64::max);
        Err(LabError { excess: Some(unknowns / limit), ..LabError::new("mesh.h", message) }
            .suggest_all([Fix::mesh_size(
                self.scene,
                rounded(coarser.max(MIN_SEGMENT_IN_RADII * thickest), 2),
            )]))
    }
}
