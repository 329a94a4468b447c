//! The panels of a set of conductors.

use nalgebra::Vector3;

use super::conductor::{Conductor3d, PanelError};
use super::contact::are_in_contact;
use super::patch::{Grading, Patch};

/// A flat, convex triangle or quadrilateral.
#[derive(Debug, Clone, PartialEq)]
pub struct Panel {
    /// Three or four nodes, anticlockwise as seen from outside.
    pub corners: Vec<u32>,
    pub conductor: usize,
}

/// Panels, conductor by conductor. Neighbours need not share nodes, as a pulse basis has no
/// continuity.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PanelMesh {
    pub nodes: Vec<Vector3<f64>>,
    pub panels: Vec<Panel>,
}

impl PanelMesh {
    /// The number of panels that [`Self::new`] would make, graded or not, without making them.
    pub fn panel_count(conductors: &[Conductor3d], h: f64) -> f64 {
        conductors.iter().map(|conductor| conductor.panel_count(h)).sum()
    }

    /// Covers conductors with panels about h across. Graded panels crowd towards sharp edges, where
    /// the charge density is singular. Check [`Self::panel_count`] first.
    pub fn new(conductors: &[Conductor3d], h: f64, is_graded: bool) -> Result<Self, PanelError> {
        let mut surfaces: Vec<Vec<Patch>> = Vec::new();
        let mut mesh = Self::default();
        for (index, conductor) in conductors.iter().enumerate() {
            let patches = conductor.patches(index, h)?;
            let touches =
                |&k: &usize| are_in_contact((&conductors[k], &surfaces[k]), (conductor, &patches));
            if let Some(other) = (0..index).find(touches) {
                return Err(PanelError::Contact { conductors: [other, index] });
            }
            patches.iter().for_each(|patch| mesh.add(patch, index, is_graded));
            surfaces.push(patches);
        }
        Ok(mesh)
    }

    fn add(&mut self, patch: &Patch, conductor: usize, is_graded: bool) {
        let [columns, rows] = patch.counts.map(|count| count as u32);
        let gradings = if is_graded { patch.gradings } else { [Grading::Uniform; 2] };
        let place = |axis: usize, k: u32| gradings[axis].place(f64::from(k) / patch.counts[axis]);
        let first = self.nodes.len() as u32;
        for j in 0..=rows {
            self.nodes.extend((0..=columns).map(|i| patch.at(place(0, i), place(1, j))));
        }
        let [a, b, c, d] = patch.corners;
        let node = |(i, j): (u32, u32)| {
            let is_apex = (j == 0 && a == b) || (j == rows && c == d);
            first + j * (columns + 1) + if is_apex { 0 } else { i }
        };
        for j in 0..rows {
            for i in 0..columns {
                let mut corners =
                    [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)].map(node).to_vec();
                corners.dedup();
                self.panels.push(Panel { corners, conductor });
            }
        }
    }

    /// The places of a panel's corners. A triangle's last corner comes twice.
    pub fn corners(&self, panel: usize) -> [Vector3<f64>; 4] {
        let corners = &self.panels[panel].corners;
        [0, 1, 2, corners.len() - 1].map(|k| self.nodes[corners[k] as usize])
    }

    /// A panel's outward normal times its area.
    pub fn vector_area(&self, panel: usize) -> Vector3<f64> {
        let [a, b, c, d] = self.corners(panel);
        (c - a).cross(&(d - b)) / 2.0
    }

    pub fn area(&self, panel: usize) -> f64 {
        self.vector_area(panel).norm()
    }

    pub fn centroid(&self, panel: usize) -> Vector3<f64> {
        let [a, b, c, d] = self.corners(panel);
        let share = (b - a).cross(&(c - a)).norm() / (2.0 * self.area(panel));
        a + ((c - a) + (b - a) * share + (d - a) * (1.0 - share)) / 3.0
    }
}
