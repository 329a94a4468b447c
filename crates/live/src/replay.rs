//! DistMesh's steps, recorded to be played back.

use curlscope_mesh::{Quality, triangle_quality};
use curlscope_model::domain::Resources;
use curlscope_scene::{Result, Scene};
use curlscope_solvers::{build_domain, replay_distmesh};
use nalgebra::Vector2;
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Floats;
use crate::coordinates::DrawnCoordinates;
use crate::surface::{Corner, Surface};

/// The most cells in a mesh that is replayed. Every iteration's mesh is kept in memory.
const MAX_CELLS: usize = 40_000;
const BINS: usize = 20;

#[derive(Serialize, JsonSchema)]
pub struct ReplayFrame {
    pub vertices: Floats,
    pub qualities: Floats,
    /// Triangles by quality, in equal bins from 0 to 1.
    pub histogram: Vec<usize>,
    pub min: f64,
    pub mean: f64,
}

struct Step {
    nodes: Vec<Vector2<f64>>,
    triangles: Vec<[u32; 3]>,
}

pub struct Replay {
    coordinates: DrawnCoordinates,
    steps: Vec<Step>,
}

impl Replay {
    pub fn new(scene: &Scene) -> Result<Self> {
        let mut steps = Vec::new();
        replay_distmesh(scene, MAX_CELLS, &mut |nodes, triangles| {
            steps.push(Step { nodes: nodes.to_vec(), triangles: triangles.to_vec() })
        })?;
        Ok(Self {
            coordinates: DrawnCoordinates::around(&build_domain(scene, &Resources::default())?),
            steps,
        })
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn frame(&self, number: usize) -> ReplayFrame {
        let Step { nodes, triangles } = &self.steps[number.min(self.steps.len() - 1)];
        let mut surface = Surface::empty(self.coordinates);
        let mut histogram = vec![0; BINS];
        let qualities: Vec<_> = triangles
            .iter()
            .map(|t| triangle_quality(t.map(|node| nodes[node as usize])))
            .collect();
        for (cell, triangle) in triangles.iter().enumerate() {
            surface.polygon(
                &triangle.map(|node| Corner::new(nodes[node as usize].push(0.0), node, cell)),
                0,
            );
            histogram[((qualities[cell] * BINS as f64) as usize).min(BINS - 1)] += 1;
        }
        let Quality { min, mean } = Quality::of(qualities.iter().copied());
        let qualities = qualities.into_iter().collect();
        ReplayFrame { vertices: Floats(surface.vertices), qualities, histogram, min, mean }
    }
}
