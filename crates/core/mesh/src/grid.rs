//! Grids of quadrilaterals: Cartesian, distorted, body-fitted and staircase.

use std::f64::consts::{FRAC_PI_2, TAU};

use nalgebra::Vector2;

use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::error::{MeshError, check_count};
use crate::lines::cells_in;
use crate::mesh::QuadMesh;
use crate::outline::{Corners, Outline};
use crate::size::Sizing;
use crate::structured::Lattice;
use crate::tolerance::TOLERANCE;
use crate::turning::{Turning, direction};

/// A quadrilateral is not convex if the sine of a corner is under this. It is a margin over zero.
const MIN_CORNER_SINE: f64 = 1e-6;
/// Half the side of a disc's central block, over the disc's radius. The value is a tuning choice.
const CORE_FRACTION: f64 = 0.4;

/// How the nodes inside each block of a grid are moved. A block's own sides stay where they are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Distortion {
    None,
    /// Adds `amount` sin(2 pi u) sin(2 pi v) to both of the block's unit coordinates.
    Sine {
        amount: f64,
    },
    /// Moves each coordinate by up to `amount` of a cell.
    Random {
        amount: f64,
        seed: u64,
    },
}

impl Distortion {
    /// Gives the move of the node at `at` in a unit block whose cells measure `cell`.
    fn mover(self) -> impl FnMut(Vector2<f64>, Vector2<f64>) -> Vector2<f64> {
        let seed = if let Self::Random { seed, .. } = self { seed } else { 0 };
        let mut random = fastrand::Rng::with_seed(seed);
        move |at, cell| match self {
            _ if at.min().min(1.0 - at.max()) < TOLERANCE => Vector2::zeros(),
            Self::None => Vector2::zeros(),
            Self::Sine { amount } => {
                Vector2::repeat(amount * libm::sin(TAU * at.x) * libm::sin(TAU * at.y))
            }
            Self::Random { amount, .. } => {
                (amount * cell).map(|reach| reach * (2.0 * random.f64() - 1.0))
            }
        }
    }
}

/// A grid that follows the walls of a rectilinear domain, a disc or an annulus.
/// Nodes outside `distorted` are not moved.
pub fn grid(
    outline: &Outline,
    sizing: Sizing,
    distortion: Distortion,
    distorted: Bounds,
) -> Result<QuadMesh, MeshError> {
    let (nodes, cells) = if outline.is_rectilinear() {
        let Lattice { mut nodes, cells, lines } = Lattice::fitted(outline, sizing, 1.0)?;
        let mut mover = distortion.mover();
        let h = sizing.h / outline.scale;
        for p in nodes.iter_mut().filter(|p| distorted.contains(outline.world(**p))) {
            let [(x, width), (y, height)] = [0, 1].map(|axis| lines[axis].block_at(p[axis]));
            let size = Vector2::new(width, height);
            let counts = size.map(|length| cells_in(length, h));
            let at = (*p - Vector2::new(x, y)).component_div(&size);
            *p += size.component_mul(&mover(at, counts.map(f64::recip)));
        }
        (nodes, cells)
    } else {
        ring(outline, sizing, distortion)?
    };
    let mesh = outline.finish_nearest(&nodes, &cells).map_err(|error| match error {
        MeshError::TooThin(at) => MeshError::NotConvex(at),
        other => other,
    })?;
    match (0..mesh.cells.len()).find(|&cell| mesh.cell_quality(cell) < MIN_CORNER_SINE) {
        Some(cell) => Err(MeshError::NotConvex(mesh.centre(cell))),
        None => Ok(mesh),
    }
}

/// The cells of a Cartesian grid whose centres lie in the domain. Its lines follow whatever runs
/// along x or y, so that only slanted and curved walls become steps.
pub fn staircase(outline: &Outline, sizing: Sizing) -> Result<QuadMesh, MeshError> {
    let lattice = Lattice::new(outline, sizing, 1.0)?;
    outline.finish_nearest(&lattice.nodes, &lattice.cells).map_err(|error| match error {
        MeshError::Empty => MeshError::TooThin(outline.bounds().centre()),
        other => other,
    })
}

type Cells = (Vec<Vector2<f64>>, Vec<[u32; 4]>);

/// A block-structured grid of a disc or annulus: four blocks round the centre, and for a disc a
/// square one between them. A single block would squeeze its corner cells, and the time step with
/// them.
fn ring(outline: &Outline, sizing: Sizing, distortion: Distortion) -> Result<Cells, MeshError> {
    let centre = outline.extent.centre();
    let radius_of = |curve: &Curve| match *curve {
        Curve::Arc { centre: arc_centre, radius, .. }
            if (arc_centre - centre).norm() < TOLERANCE =>
        {
            Some(radius)
        }
        _ => None,
    };
    let radii: Option<Vec<_>> = outline.walls().map(|piece| radius_of(&piece.curve)).collect();
    let mut radii = radii.ok_or(MeshError::NotFittable)?;
    radii.sort_unstable_by(f64::total_cmp);
    radii.dedup_by(|b, a| *b - *a < TOLERANCE);
    let (hole, outer) = match radii[..] {
        [outer] => (None, outer),
        [inner, outer] => (Some(inner), outer),
        _ => return Err(MeshError::NotFittable),
    };

    let core = CORE_FRACTION * outer;
    let count = |length: f64| (length * outline.scale / sizing.h).round().max(1.0);
    // The disc's two counts keep one ratio, so that its grids are alike at every size.
    let outwards = count(outer - hole.unwrap_or(core));
    let around =
        hole.map_or(2.0 * outwards, |inner| count(FRAC_PI_2 * outer.midpoint(inner)).max(2.0));
    let in_core = if hole.is_some() { 0.0 } else { around * around };
    check_count(4.0 * around * outwards + in_core, sizing.max_cells)?;

    let mut nodes: Vec<Vector2<f64>> = Vec::new();
    let mut cells: Vec<[u32; 4]> = Vec::new();
    let mut joints = Corners::default();
    let mut joint_nodes = Vec::new();
    let mut mover = distortion.mover();
    let mut block = |counts: Vector2<f64>, place: &dyn Fn(Vector2<f64>) -> Vector2<f64>| {
        let row = counts.x as usize + 1;
        let rows = counts.y as usize + 1;
        let mut numbers = Vec::with_capacity(row * rows);
        for k in 0..row * rows {
            let at = Vector2::new((k % row) as f64, (k / row) as f64).component_div(&counts);
            let p = centre + place(at + mover(at, counts.map(f64::recip)));
            let mut number = nodes.len() as u32;
            if at.min().min(1.0 - at.max()) == 0.0 {
                let joint = joints.find(p);
                joint_nodes.resize(joint_nodes.len().max(joint + 1), number);
                number = joint_nodes[joint];
            }
            nodes.push(p);
            numbers.push(number);
        }
        let firsts = (0..row * (rows - 1)).filter(|k| k % row != row - 1);
        cells.extend(firsts.map(|k| [k, k + 1, k + row + 1, k + row].map(|k| numbers[k])));
    };
    for turn in [Vector2::x(), Vector2::y(), -Vector2::x(), -Vector2::y()] {
        block(Vector2::new(outwards, around), &|at| {
            let ray = direction((at.y - 0.5) * FRAC_PI_2);
            let inner =
                hole.map_or(core * Vector2::new(1.0, 2.0 * at.y - 1.0), |radius| radius * ray);
            inner.lerp(&(outer * ray), at.x).turned_by(&turn)
        });
    }
    if hole.is_none() {
        block(Vector2::repeat(around), &|at| core * (2.0 * at).add_scalar(-1.0));
    }
    Ok((nodes, cells))
}
