//! Filling boxes, cylinders and balls.

use std::f64::consts::TAU;

use nalgebra::Vector3;

use super::{Mesh3d, upright};
use crate::error::{MeshError, check_count};
use crate::grid::{Distortion, grid};
use crate::lines::{Lines, cells_in};
use crate::mesh::NONE;
use crate::outline::Outline;
use crate::shape::Shape;
use crate::size::Sizing;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Body {
    Box {
        min: Vector3<f64>,
        max: Vector3<f64>,
    },
    /// A cylinder that rises along z from the middle of its base.
    Cylinder {
        base: Vector3<f64>,
        radius: f64,
        height: f64,
    },
    Ball {
        centre: Vector3<f64>,
        radius: f64,
    },
}

#[derive(Clone, Copy)]
pub enum Filling<'a> {
    Tetrahedra(Distortion),
    Hexahedra(Distortion),
    /// The cells of a Cartesian grid over the body's box whose centres pass the test.
    Staircase(&'a dyn Fn(Vector3<f64>) -> bool),
}

/// What a body's mesh must know of the rest of the scene.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    /// Holes and regions. The mesh follows their flat faces, where its own shape lets it.
    pub others: &'a [Body],
    /// The names of the wall at a point.
    pub names_at: &'a dyn Fn(Vector3<f64>) -> Vec<String>,
}

impl Surroundings<'_> {
    pub const NONE: Self = Self { others: &[], names_at: &|_| Vec::new() };
}

impl Body {
    /// The lines of a lattice over the body's box, which follow the flat faces of the others.
    pub fn lines(&self, others: &[Self]) -> [Lines; 3] {
        let [min, max] = self.bounds();
        [0, 1, 2].map(|axis| {
            let is_flat = |other: &&Self| match other {
                Self::Box { .. } => true,
                Self::Cylinder { .. } => axis == 2,
                Self::Ball { .. } => false,
            };
            let faces =
                others.iter().filter(is_flat).flat_map(|other| other.bounds().map(|p| p[axis]));
            Lines::new(min[axis], max[axis], faces, (max - min).max())
        })
    }

    /// The signed distance to the body's surface, negative inside. Outside an edge it is a lower
    /// bound.
    pub fn distance(&self, p: Vector3<f64>) -> f64 {
        let [min, max] = self.bounds();
        let beyond = (min - p).sup(&(p - max));
        match *self {
            Self::Box { .. } => beyond.max(),
            Self::Cylinder { base, radius, .. } => beyond.z.max((p - base).xy().norm() - radius),
            Self::Ball { centre, radius } => (p - centre).norm() - radius,
        }
    }
    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        match *self {
            Self::Box { min, max } => [min, max],
            Self::Cylinder { base, radius, height } => [
                base - Vector3::new(radius, radius, 0.0),
                base + Vector3::new(radius, radius, height),
            ],
            Self::Ball { centre, radius } => {
                [centre.add_scalar(-radius), centre.add_scalar(radius)]
            }
        }
    }

    pub fn contains(&self, p: Vector3<f64>) -> bool {
        let [min, max] = self.bounds();
        p.sup(&min).inf(&max) == p
            && match *self {
                Self::Box { .. } => true,
                Self::Cylinder { base, radius, .. } => (p - base).xy().norm() < radius,
                Self::Ball { centre, radius } => (p - centre).norm() < radius,
            }
    }
}

pub fn mesh_3d(
    body: Body,
    filling: Filling,
    sizing: Sizing,
    surroundings: Surroundings,
) -> Result<Mesh3d, MeshError> {
    let lines = body.lines(surroundings.others);
    let places = || lines.each_ref().map(|lines| lines.places(sizing.h));
    let counts = Vector3::from(lines.each_ref().map(|lines| lines.count(sizing.h)));
    let is_tetrahedral = matches!(filling, Filling::Tetrahedra(_));
    check_count(counts.product() * if is_tetrahedral { 6.0 } else { 1.0 }, sizing.max_cells)?;

    let (mut nodes, cells) = match (body, filling) {
        (_, Filling::Staircase(keep)) => {
            let (nodes, mut cells) = lattice(places());
            cells.retain(|cell| keep((nodes[cell[0] as usize] + nodes[cell[7] as usize]) / 2.0));
            (nodes, cells.concat())
        }
        (Body::Cylinder { base, radius, .. }, _) => {
            cylinder(base, radius, &lines[2].places(sizing.h), is_tetrahedral, sizing)?
        }
        (Body::Ball { .. }, Filling::Hexahedra(_)) => return Err(MeshError::NotFittable),
        (Body::Ball { centre, radius }, _) => {
            // A cube, split towards its centre in every octant, and blown up into a ball.
            let count = (cells_in(2.0 * radius, sizing.h) / 2.0).round() * 2.0;
            let side = Lines::new(-1.0, 1.0, [], 2.0).places(2.0 / count);
            let (cube, cells) = lattice([side.clone(), side.clone(), side]);
            let mirror = |cell: &[u32; 8]| {
                let middle = cube[cell[0] as usize] + cube[cell[7] as usize];
                (0..3).map(|axis| u32::from(middle[axis].is_sign_negative()) << axis).sum::<u32>()
            };
            let cells = cells
                .iter()
                .flat_map(|cell| split(cell, mirror(cell) as usize))
                .flatten()
                .collect();
            let round = |p: &Vector3<f64>| {
                centre + radius * p.try_normalize(0.0).unwrap_or_default() * p.abs().max()
            };
            (cube.iter().map(round).collect(), cells)
        }
        (Body::Box { .. }, _) => {
            let (nodes, cells) = lattice(places());
            let split = || cells.iter().flat_map(|cell| split(cell, 0)).flatten().collect();
            (nodes, if is_tetrahedral { split() } else { cells.concat() })
        }
    };
    if cells.is_empty() {
        return Err(MeshError::Empty);
    }

    let mut cells = without_unused(&mut nodes, cells);
    if is_tetrahedral {
        cells.as_chunks_mut().0.iter_mut().for_each(|cell| *cell = upright(&nodes, *cell));
    }
    let middle = |face: &[u32]| {
        face.iter().map(|&node| nodes[node as usize]).sum::<Vector3<f64>>() / face.len() as f64
    };
    let corners = if is_tetrahedral { 4 } else { 8 };
    let build = |nodes, cells| {
        Mesh3d::new(nodes, corners, cells, |face| (surroundings.names_at)(middle(face)))
    };
    match filling {
        Filling::Tetrahedra(how) | Filling::Hexahedra(how) if how != Distortion::None => {
            build(distorted(&build(nodes.clone(), cells.clone())?, how, &lines), cells)
        }
        _ => build(nodes.clone(), cells),
    }
}

fn lattice(lines: [Vec<f64>; 3]) -> (Vec<Vector3<f64>>, Vec<[u32; 8]>) {
    let counts = Vector3::from(lines.each_ref().map(|places| places.len() as u32 - 1));
    let places = |n: Vector3<u32>| {
        (0..n.product()).map(move |k| Vector3::new(k % n.x, k / n.x % n.y, k / n.x / n.y))
    };
    let strides = Vector3::new(1, counts.x + 1, (counts.x + 1) * (counts.y + 1));
    let nodes = places(counts.add_scalar(1))
        .map(|at| Vector3::from([0, 1, 2].map(|k| lines[k][at[k] as usize])));
    let corner =
        |at: Vector3<u32>, k: u32| (at + Vector3::new(k & 1, k >> 1 & 1, k >> 2)).dot(&strides);
    (
        nodes.collect(),
        places(counts).map(|at| std::array::from_fn(|k| corner(at, k as u32))).collect(),
    )
}

/// Kuhn's six tetrahedra: one for each path from corner `start` to the opposite one.
fn split(cell: &[u32; 8], start: usize) -> [[u32; 4]; 6] {
    [(1, 3), (1, 5), (2, 3), (2, 6), (4, 5), (4, 6)]
        .map(|(a, b)| [0, a, b, 7].map(|k| cell[k ^ start]))
}

/// The nodes and cells of a cylinder, by extruding a mesh of the disc.
fn cylinder(
    base: Vector3<f64>,
    radius: f64,
    levels: &[f64],
    is_tetrahedral: bool,
    sizing: Sizing,
) -> Result<(Vec<Vector3<f64>>, Vec<u32>), MeshError> {
    let disc = Outline::new(&Shape::disc(base.xy(), radius), &[])?;
    let (plane, lowest): (_, Vec<u32>) = if is_tetrahedral {
        let mesh = crate::distmesh(&disc, sizing, None)?;
        let n = mesh.nodes.len() as u32;
        // Taking corners in order of number makes neighbouring prisms split their sides alike.
        let prism = |mut corners: [u32; 3]| {
            corners.sort_unstable();
            let [a, b, c] = corners;
            [a, b, c, a + n, b, c, a + n, b + n, c, a + n, b + n, c + n]
        };
        (mesh.nodes, mesh.cells.into_iter().flat_map(prism).collect())
    } else {
        let mesh = grid(&disc, sizing, Distortion::None, disc.bounds())?;
        let n = mesh.nodes.len() as u32;
        (
            mesh.nodes,
            mesh.cells
                .into_iter()
                .flat_map(|[a, b, c, d]| [a, b, d, c, a + n, b + n, d + n, c + n])
                .collect(),
        )
    };
    let slabs = levels.len() as u32 - 1;
    let nodes = levels.iter().flat_map(|&z| plane.iter().map(move |p| p.push(z)));
    let n = plane.len() as u32;
    Ok((
        nodes.collect(),
        (0..slabs).flat_map(|k| lowest.iter().map(move |node| node + k * n)).collect(),
    ))
}

pub(crate) fn without_unused(nodes: &mut Vec<Vector3<f64>>, mut cells: Vec<u32>) -> Vec<u32> {
    let mut numbers = vec![NONE; nodes.len()];
    cells.iter().for_each(|&node| numbers[node as usize] = 0);
    numbers.iter_mut().filter(|number| **number == 0).zip(0..).for_each(|(number, k)| *number = k);
    cells.iter_mut().for_each(|node| *node = numbers[*node as usize]);
    *nodes =
        nodes.iter().zip(numbers).filter(|(_, number)| *number != NONE).map(|(p, _)| *p).collect();
    cells
}

/// The nodes, with those off the walls moved. The sides of each block stay where they are.
fn distorted(mesh: &Mesh3d, distortion: Distortion, lines: &[Lines; 3]) -> Vec<Vector3<f64>> {
    let mut spacing = vec![f64::INFINITY; mesh.nodes.len()];
    for face in &mesh.faces {
        for (&a, &b) in face.nodes().iter().zip(face.nodes().iter().cycle().skip(1)) {
            let length = (mesh.nodes[a as usize] - mesh.nodes[b as usize]).norm();
            let length = if face.right == NONE { 0.0 } else { length };
            [a, b].iter().for_each(|&n| spacing[n as usize] = spacing[n as usize].min(length));
        }
    }
    let mut random =
        fastrand::Rng::with_seed(if let Distortion::Random { seed, .. } = distortion {
            seed
        } else {
            0
        });
    let moved = |(&p, spacing): (&Vector3<f64>, f64)| {
        let blocks = [0, 1, 2].map(|axis| lines[axis].block_at(p[axis]));
        let size = Vector3::from(blocks.map(|(_, length)| length));
        let share = (p - Vector3::from(blocks.map(|(start, _)| start))).component_div(&size);
        match distortion {
            Distortion::Sine { amount } if spacing > 0.0 => {
                p + size * amount * (TAU * share).map(libm::sin).product()
            }
            Distortion::Random { amount, .. } => {
                let step = Vector3::from_fn(|_, _| 2.0 * random.f64() - 1.0);
                let step =
                    step.zip_map(&share, |step, share| if share == 0.0 { 0.0 } else { step });
                p + amount * spacing * step
            }
            _ => p,
        }
    };
    mesh.nodes.iter().zip(spacing).map(moved).collect()
}
