//! Values between the places where a method holds them.

use curlscope_mesh::Locator;
use curlscope_sparse::dot;
use nalgebra::{Matrix3, Vector3};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Cells, Domain};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Location {
    Nodes,
    Cells,
    /// The quadrature points of each cell's polynomial.
    Points,
}

pub enum Finder {
    /// A rectilinear grid needs no search structure.
    ByLines,
    In2d(Locator),
    In3d(RTree<GeomWithData<[f64; 3], usize>>),
}

/// The cells whose centres are nearest. Where cells are thin, many lie nearer than the right one.
fn near(
    tree: &RTree<GeomWithData<[f64; 3], usize>>,
    p: Vector3<f64>,
) -> impl Iterator<Item = usize> {
    tree.nearest_neighbor_iter(p.into()).take(128).map(|entry| entry.data)
}

/// Interpolation weights on a few nodes, cells or quadrature points.
#[derive(Debug, Clone, PartialEq)]
pub struct Stencil(Vec<(usize, f64)>);

impl Stencil {
    pub fn apply<T: std::ops::Mul<f64, Output = T> + std::iter::Sum + Copy>(
        &self,
        values: &[T],
    ) -> T {
        self.0.iter().map(|&(k, weight)| values[k] * weight).sum()
    }

    /// The same sum, of values that are found one at a time. `None` if any cannot be.
    pub fn gather(&self, value: impl Fn(usize) -> Option<f64>) -> Option<f64> {
        self.0.iter().map(|&(k, weight)| Some(value(k)? * weight)).sum()
    }

    /// The transpose of `apply`: shares an amount out by the weights.
    pub fn scatter(&self, amount: f64, into: &mut [f64]) {
        self.0.iter().for_each(|&(k, weight)| into[k] += amount * weight);
    }
}

impl Domain {
    fn finder(&self) -> &Finder {
        self.finder.get_or_init(|| match &self.cells {
            Cells::Triangles(mesh) => Finder::In2d(Locator::new(mesh)),
            Cells::Quads(mesh) => Finder::In2d(Locator::new(mesh)),
            Cells::Rectilinear(_) => Finder::ByLines,
            Cells::Polyhedra(_) | Cells::Embedded(_) => {
                let centres = self.cells.centres().into_iter().enumerate();
                Finder::In3d(RTree::bulk_load(
                    centres.map(|(cell, p)| GeomWithData::new(p.into(), cell)).collect(),
                ))
            }
        })
    }

    pub fn find(&self, p: Vector3<f64>) -> Option<usize> {
        match (self.finder(), &self.cells) {
            (Finder::In2d(locator), Cells::Triangles(mesh)) => locator.find(mesh, p.xy()),
            (Finder::In2d(locator), Cells::Quads(mesh)) => locator.find(mesh, p.xy()),
            (Finder::In3d(tree), Cells::Polyhedra(mesh)) => {
                near(tree, p).find(|&cell| mesh.contains(cell, p))
            }
            (_, Cells::Rectilinear(grid)) => grid.find_all(p).pop(),
            _ => None,
        }
    }

    /// Every cell that holds `p` or has it on its boundary.
    pub fn find_all(&self, p: Vector3<f64>) -> Vec<usize> {
        match (self.finder(), &self.cells) {
            (Finder::In2d(locator), Cells::Triangles(mesh)) => {
                locator.find_all(mesh, p.xy()).collect()
            }
            (Finder::In2d(locator), Cells::Quads(mesh)) => locator.find_all(mesh, p.xy()).collect(),
            (Finder::In3d(tree), Cells::Polyhedra(mesh)) => {
                near(tree, p).filter(|&cell| mesh.contains(cell, p)).collect()
            }
            (_, Cells::Rectilinear(grid)) => grid.find_all(p),
            _ => Vec::new(),
        }
    }

    /// The cell that holds `p`, or else one that it misses only because a curved wall is meshed
    /// by chords, or by steps.
    pub fn find_nearby(&self, p: Vector3<f64>) -> Option<usize> {
        let cell = self.nearest(p);
        let is_close = (self.cells.centre(cell) - p).norm() <= self.spacing(cell);
        self.find(p).or(is_close.then_some(cell))
    }

    /// The cell that holds `p`, or failing that one close by.
    pub fn nearest(&self, p: Vector3<f64>) -> usize {
        match (self.finder(), &self.cells) {
            (Finder::In2d(locator), Cells::Triangles(mesh)) => locator.nearest(mesh, p.xy()),
            (Finder::In2d(locator), Cells::Quads(mesh)) => locator.nearest(mesh, p.xy()),
            (Finder::In3d(tree), Cells::Embedded(mesh)) => {
                let candidates = near(tree, p).map(|cell| (mesh.distance(cell, p), cell));
                candidates.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, cell)| cell)
            }
            (Finder::In3d(tree), _) => {
                self.find(p).or(tree.nearest_neighbor(p.into()).map(|e| e.data)).unwrap_or(0)
            }
            (_, Cells::Rectilinear(grid)) => grid.nearest(p),
            _ => 0,
        }
    }

    pub fn places(&self, location: Location) -> Vec<Vector3<f64>> {
        match location {
            Location::Nodes => self.cells.nodes(),
            Location::Cells => self.cells.centres(),
            Location::Points => self.points().places.clone(),
        }
    }

    /// The integral of `density` over what each node, cell or point stands for.
    pub fn weights(&self, location: Location, density: impl Fn(usize) -> f64) -> Vec<f64> {
        if location == Location::Points {
            let cells = self.points().weights.chunks(self.points_per_cell()).enumerate();
            let weighted = |(cell, areas): (usize, &[f64])| {
                let density = density(cell);
                areas.iter().map(|area| area * density).collect::<Vec<_>>()
            };
            return cells.flat_map(weighted).collect();
        }
        let amounts =
            self.measures.iter().enumerate().map(|(cell, measure)| measure * density(cell));
        if location == Location::Cells {
            return amounts.collect();
        }
        let mut weights = vec![0.0; self.cells.node_count()];
        for (cell, amount) in amounts.enumerate() {
            let corners = self.cells.corners(cell);
            corners
                .iter()
                .for_each(|&node| weights[node as usize] += amount / corners.len() as f64);
        }
        weights
    }

    /// Values moved from nodes or points to cells, or from cells to nodes, by averaging.
    pub fn moved(&self, values: &[f64], from: Location, to: Location) -> Vec<f64> {
        let mean = |cell: usize| {
            let corners = self.cells.corners(cell);
            corners.iter().map(|&node| values[node as usize]).sum::<f64>() / corners.len() as f64
        };
        match (from, to) {
            (Location::Nodes, Location::Cells) => match self.cells.as_rectilinear() {
                Some(grid) => grid.corner_means(values),
                None => (0..self.cells.count()).map(mean).collect(),
            },
            (Location::Cells, Location::Nodes) => {
                let sums = self.weights(to, |cell| values[cell]);
                let areas = self.weights(to, |_| 1.0);
                sums.into_iter().zip(areas).map(|(sum, area)| sum / area).collect()
            }
            (Location::Points, Location::Cells) => {
                let count = self.points_per_cell();
                let cells = values.chunks(count).zip(self.points().weights.chunks(count));
                cells
                    .map(|(values, areas)| dot(values, areas) / areas.iter().sum::<f64>())
                    .collect()
            }
            _ => {
                assert_eq!(from, to, "nothing is moved to points, or from them to nodes");
                values.to_vec()
            }
        }
    }

    /// Interpolation at `p`, in or near `cell`, that is exact for linear fields: a least-squares
    /// fit through the cell's corners, or through it and the cells of its material around it.
    /// From points it is exact for the cell's whole polynomial.
    pub fn stencil(&self, location: Location, cell: usize, p: Vector3<f64>) -> Stencil {
        if let Some((polynomials, mesh)) =
            self.high_order().filter(|_| location == Location::Points)
        {
            let shares = polynomials.samples().shares(mesh.map(cell).reference(p.xy()));
            return Stencil((cell * shares.len()..).zip(shares.iter().copied()).collect());
        }
        let cells = &self.cells;
        if let Some(element) = self.line_element().filter(|_| location == Location::Points) {
            let shares =
                element.points.values((p.x - cells.node(cell as u32).x) / self.measures[cell]);
            return Stencil((cell * shares.len()..).zip(shares).collect());
        } else if let Some(grid) = cells.as_rectilinear().filter(|_| location == Location::Nodes) {
            // Multilinear weights, which at a node give that node's own value.
            let widths = grid.widths(grid.cell_site(cell));
            let weight = |node: u32| {
                let (corner, centre) = (cells.node(node), cells.centre(cell));
                (0..grid.dimension())
                    .map(|axis| {
                        0.5 + (p - centre)[axis] / widths[axis] * (corner - centre)[axis].signum()
                    })
                    .product()
            };
            return Stencil(
                cells.corners(cell).into_iter().map(|node| (node as usize, weight(node))).collect(),
            );
        }
        let mut members: Vec<usize> = Vec::new();
        let (places, origin): (Vec<_>, _) = if location == Location::Nodes {
            members.extend(cells.corners(cell).iter().map(|&node| node as usize));
            (members.iter().map(|&node| cells.node(node as u32)).collect(), cells.centre(cell))
        } else {
            let alike = |&(other, _): &(usize, _)| !self.is_interface(other, cell);
            let mut around: Vec<_> = self.neighbours(cell).filter(alike).collect();
            if around.len() < cells.facets_of(cell).len() {
                for (near, shift) in around.clone() {
                    let further = self
                        .neighbours(near)
                        .filter(|candidate| candidate.0 != cell && alike(candidate));
                    around.extend(further.map(|(other, more)| (other, shift + more)));
                }
            }
            members.extend(around.iter().map(|&(other, _)| other));
            (
                around.iter().map(|&(other, shift)| cells.centre(other) + shift).collect(),
                cells.centre(cell),
            )
        };
        let size = cells.spacing(self.measures[cell]);
        let offsets: Vec<_> = places.iter().map(|&place| (place - origin) / size).collect();
        // The small diagonal leaves out any direction in which the points do not spread.
        let moments = offsets.iter().map(|d| d * d.transpose()).sum::<Matrix3<f64>>();
        let inverse = (moments + Matrix3::identity() * 1e-9).try_inverse().unwrap_or_default();
        let slope = inverse * ((p - origin) / size);
        let share = if location == Location::Nodes { 1.0 / members.len() as f64 } else { 0.0 };
        let mut weights: Vec<_> =
            members.into_iter().zip(offsets).map(|(k, d)| (k, share + slope.dot(&d))).collect();
        if location == Location::Cells {
            weights.push((cell, 1.0 - weights.iter().map(|entry| entry.1).sum::<f64>()));
        }
        Stencil(weights)
    }
}
