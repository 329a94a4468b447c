//! A domain in one dimension, which the page draws as a graph and not as a surface.

mod curves;
mod diagram;

use curlscope_model::domain::Domain;
use curlscope_physics::{BoundaryCondition, Material};
use curlscope_simulation::Simulation;
use schemars::JsonSchema;
use serde::Serialize;

#[cfg(test)]
pub use self::curves::CurveForm;
pub use self::curves::{Curves, curves};
use crate::arrays::Doubles;

/// The most nodes that are sent. More could not be told apart without zooming far in.
const MAX_NODES: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum EndKind {
    Pec,
    Pmc,
    Absorbing,
    Periodic,
    Pml,
}

#[derive(Serialize, JsonSchema)]
pub struct IntervalEnd {
    pub kind: EndKind,
    /// Where the user's domain ends.
    pub at: f64,
    /// Where the mesh ends, which is further out if there is a PML.
    pub outer: f64,
}

/// A run of cells of one medium other than vacuum.
#[derive(Debug, PartialEq, Serialize, JsonSchema)]
pub struct Layer {
    pub from: f64,
    pub to: f64,
    pub epsilon: f64,
    pub mu: f64,
    pub sigma: f64,
}

/// What stands still behind the curves, in the scene's coordinates.
#[derive(Serialize, JsonSchema)]
pub struct Interval {
    /// The mesh's nodes. It is empty if there are too many to draw.
    pub nodes: Doubles,
    pub ends: [IntervalEnd; 2],
    pub layers: Vec<Layer>,
    /// The two ends of the total-field region. One that reaches the end of the mesh is null.
    pub total_field: Option<[Option<f64>; 2]>,
}

/// The x of each node, if the domain is an interval.
fn nodes_of(domain: &Domain) -> Option<&[f64]> {
    Some(domain.cells.as_rectilinear().filter(|_| domain.is_1d())?.line(0))
}

impl Interval {
    pub fn of(simulation: &Simulation) -> Option<Self> {
        let domain = simulation.domain();
        let nodes = nodes_of(domain)?;
        let region = simulation.problem().setup.total_field.as_ref();
        Some(Self {
            nodes: Doubles(if nodes.len() <= MAX_NODES { nodes.into() } else { Vec::new() }),
            ends: [0, 1].map(|side| end(domain, side)),
            layers: layers(domain, nodes),
            total_field: region
                .map(|region| region.corners.map(|p| p.x.is_finite().then_some(p.x))),
        })
    }
}

/// The left end, 0, or the right one, 1.
fn end(domain: &Domain, side: usize) -> IntervalEnd {
    let outer = domain.cells.bounds()[side].x;
    let wall = domain.walls.iter().find(|wall| domain.cells.facet_centre(wall.facet).x == outer);
    let kind = match wall.map(|wall| (wall.is_pml_backing, wall.kind)) {
        None => EndKind::Periodic,
        Some((true, _)) => EndKind::Pml,
        Some((_, BoundaryCondition::Pec)) => EndKind::Pec,
        Some((_, BoundaryCondition::Pmc)) => EndKind::Pmc,
        Some((_, BoundaryCondition::Absorbing)) => EndKind::Absorbing,
    };
    IntervalEnd { kind, at: domain.bounds[side].x, outer }
}

fn layers(domain: &Domain, nodes: &[f64]) -> Vec<Layer> {
    let cells = domain.cells.count();
    let mut layers = Vec::new();
    let mut first = 0;
    for next in (1..=cells).filter(|&next| next == cells || domain.is_interface(next - 1, next)) {
        if !domain.is_vacuum(first) {
            let Material { epsilon, mu, sigma } = domain.materials[first];
            layers.push(Layer { from: nodes[first], to: nodes[next], epsilon, mu, sigma });
        }
        first = next;
    }
    layers
}
