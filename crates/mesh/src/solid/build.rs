//! Filling boxes, cylinders and balls.

use std::f64::consts::TAU;

use curlscope_short::sort_short;
use glam::{DVec3, UVec3};

use super::{Solid, upright};
use crate::error::{MeshError, check_count};
use crate::grid::{Distortion, grid};
use crate::mesh::NONE;
use crate::outline::Outline;
use crate::shape::Shape;
use crate::size::Sizing;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Body {
    Box {
        min: DVec3,
        max: DVec3,
    },
    /// It rises along z from the middle of its base.
    Cylinder {
        base: DVec3,
        radius: f64,
        height: f64,
    },
    Ball {
        centre: DVec3,
        radius: f64,
    },
}

#[derive(Clone, Copy)]
pub enum Filling<'a> {
    Tetrahedra(Distortion),
    Hexahedra(Distortion),
    /// The cells of a Cartesian grid over the body's box whose centres pass the test.
    Staircase(&'a dyn Fn(DVec3) -> bool),
}

impl Body {
    pub fn bounds(&self) -> [DVec3; 2] {
        match *self {
            Self::Box { min, max } => [min, max],
            Self::Cylinder { base, radius, height } => {
                [base - DVec3::new(radius, radius, 0.0), base + DVec3::new(radius, radius, height)]
            }
            Self::Ball { centre, radius } => [centre - radius, centre + radius],
        }
    }

    pub fn contains(&self, p: DVec3) -> bool {
        let [min, max] = self.bounds();
        p.clamp(min, max) == p
            && match *self {
                Self::Box { .. } => true,
                Self::Cylinder { base, radius, .. } => (p - base).truncate().length() < radius,
                Self::Ball { centre, radius } => p.distance(centre) < radius,
            }
    }
}

pub fn solid(
    body: Body,
    filling: Filling,
    sizing: Sizing,
    name: Option<&String>,
) -> Result<Solid, MeshError> {
    let [min, max] = body.bounds();
    let mut counts = ((max - min) / sizing.h + 1e-9).round().max(DVec3::ONE);
    let is_tetrahedral = matches!(filling, Filling::Tetrahedra(_));
    check_count(
        counts.element_product() * if is_tetrahedral { 6.0 } else { 1.0 },
        sizing.max_cells,
    )?;

    let (mut nodes, cells) = match (body, filling) {
        (_, Filling::Staircase(keep)) => {
            let (nodes, mut cells) = lattice(min, max, counts.as_uvec3());
            cells.retain(|cell| keep(nodes[cell[0] as usize].midpoint(nodes[cell[7] as usize])));
            (nodes, cells.concat())
        }
        (Body::Cylinder { base, radius, height }, _) => {
            cylinder(base, radius, height, counts.z as u32, is_tetrahedral, sizing)?
        }
        (Body::Ball { .. }, Filling::Hexahedra(_)) => return Err(MeshError::NotFittable),
        (Body::Ball { centre, radius }, _) => {
            // A cube, split towards its centre in every octant, and blown up into a ball.
            counts = (counts / 2.0).round() * 2.0;
            let (cube, cells) = lattice(DVec3::NEG_ONE, DVec3::ONE, counts.as_uvec3());
            let mirror = |cell: &[u32; 8]| {
                (cube[cell[0] as usize] + cube[cell[7] as usize]).is_negative_bitmask()
            };
            let cells = cells
                .iter()
                .flat_map(|cell| split(cell, mirror(cell) as usize))
                .flatten()
                .collect();
            let round = |p: &DVec3| centre + radius * p.normalize_or_zero() * p.abs().max_element();
            (cube.iter().map(round).collect(), cells)
        }
        (Body::Box { .. }, _) => {
            let (nodes, cells) = lattice(min, max, counts.as_uvec3());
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
    let build = |nodes, cells| {
        Solid::new(nodes, if is_tetrahedral { 4 } else { 8 }, cells, |_| {
            name.cloned().into_iter().collect()
        })
    };
    match filling {
        Filling::Tetrahedra(how) | Filling::Hexahedra(how) if how != Distortion::None => {
            build(distorted(&build(nodes, cells.clone())?, how), cells)
        }
        _ => build(nodes, cells),
    }
}

fn lattice(min: DVec3, max: DVec3, counts: UVec3) -> (Vec<DVec3>, Vec<[u32; 8]>) {
    let places = |n: UVec3| {
        (0..n.element_product()).map(move |k| UVec3::new(k % n.x, k / n.x % n.y, k / n.x / n.y))
    };
    let strides = UVec3::new(1, counts.x + 1, (counts.x + 1) * (counts.y + 1));
    let nodes = places(counts + 1).map(|at| min + (max - min) * at.as_dvec3() / counts.as_dvec3());
    let corner = |at: UVec3, k: u32| (at + UVec3::new(k & 1, k >> 1 & 1, k >> 2)).dot(strides);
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

/// Stacks a mesh of the disc.
fn cylinder(
    base: DVec3,
    radius: f64,
    height: f64,
    layers: u32,
    is_tetrahedral: bool,
    sizing: Sizing,
) -> Result<(Vec<DVec3>, Vec<u32>), MeshError> {
    let disc = Outline::new(&Shape::disc(base.truncate(), radius), &[])?;
    let (plane, lowest): (_, Vec<u32>) = if is_tetrahedral {
        let mesh = crate::distmesh(&disc, sizing, None)?;
        let n = mesh.nodes.len() as u32;
        // Taking corners in order of number makes neighbouring prisms split their sides alike.
        let prism = |mut corners: [u32; 3]| {
            sort_short(&mut corners, |&node| node.into());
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
    let level = |k: u32| base.z + height * f64::from(k) / f64::from(layers);
    let nodes = (0..=layers).flat_map(|k| plane.iter().map(move |p| p.extend(level(k))));
    let n = plane.len() as u32;
    Ok((
        nodes.collect(),
        (0..layers).flat_map(|k| lowest.iter().map(move |node| node + k * n)).collect(),
    ))
}

pub(crate) fn without_unused(nodes: &mut Vec<DVec3>, mut cells: Vec<u32>) -> Vec<u32> {
    let mut numbers = vec![NONE; nodes.len()];
    cells.iter().for_each(|&node| numbers[node as usize] = 0);
    numbers.iter_mut().filter(|number| **number == 0).zip(0..).for_each(|(number, k)| *number = k);
    cells.iter_mut().for_each(|node| *node = numbers[*node as usize]);
    *nodes =
        nodes.iter().zip(numbers).filter(|(_, number)| *number != NONE).map(|(p, _)| *p).collect();
    cells
}

/// The nodes, with those off the walls moved.
fn distorted(mesh: &Solid, distortion: Distortion) -> Vec<DVec3> {
    let mut spacing = vec![f64::INFINITY; mesh.nodes.len()];
    for face in &mesh.faces {
        for (&a, &b) in face.nodes().iter().zip(face.nodes().iter().cycle().skip(1)) {
            let length = mesh.nodes[a as usize].distance(mesh.nodes[b as usize]);
            let length = if face.right == NONE { 0.0 } else { length };
            [a, b].iter().for_each(|&n| spacing[n as usize] = spacing[n as usize].min(length));
        }
    }
    let [min, max] = mesh.bounds();
    let mut random =
        fastrand::Rng::with_seed(if let Distortion::Random { seed, .. } = distortion {
            seed
        } else {
            0
        });
    let moved = |(&p, spacing): (&DVec3, f64)| match distortion {
        Distortion::Sine { amount } if spacing > 0.0 => {
            p + (max - min)
                * amount
                * (TAU * (p - min) / (max - min)).map(libm::sin).element_product()
        }
        Distortion::Random { amount, .. } => {
            p + amount
                * spacing
                * (2.0 * DVec3::new(random.f64(), random.f64(), random.f64()) - 1.0)
        }
        _ => p,
    };
    mesh.nodes.iter().zip(spacing).map(moved).collect()
}
