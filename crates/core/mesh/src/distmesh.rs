//! DistMesh (Persson and Strang, "A simple mesh generator in MATLAB", SIAM Review 46, 2004): edges
//! are springs that push the nodes apart.
//!
//! Here the boundary is meshed first, from the exact outline, and stays fixed. That is what makes
//! the result valid for any shape. The number of steps is fixed too, so it always ends.

use nalgebra::Vector2;

use crate::boundary::Boundary;
use crate::error::MeshError;
use crate::mesh::TriMesh;
use crate::outline::Outline;
use crate::quality::{Quality, triangle_quality};
use crate::seed::seed;
use crate::size::{SizeField, Sizing};
use crate::triangulation::Triangulation;

/// The number of spring steps for a small uniform mesh. It is a tuning choice, as are the constants
/// below; `ordinary_shapes_get_good_meshes` checks the quality that they give.
const STEPS: usize = 40;
/// The most rounds of adding and removing nodes.
const MAX_REPAIRS: usize = 6;
/// Nodes are added or removed around triangles of lower quality than this.
const POOR_QUALITY: f64 = 0.62;
/// The most starting lattices that a small uniform mesh is tried from.
const MAX_STARTS: usize = 12;
/// A mesh of up to this many cells counts as small.
const SMALL_MESH: usize = 2000;
/// No more starts are tried once a mesh's [`merit`] exceeds this.
const GOOD_MERIT: f64 = 0.965;
/// A later start must better the merit by this margin, so that round-off does not choose between
/// symmetric meshes.
const MIN_IMPROVEMENT: f64 = 1e-6;
/// The final smoothing moves the nodes of triangles of lower quality than this.
const POLISH_QUALITY: f64 = 0.92;
/// The weight, in a mesh's merit, of each poor triangle's squared shortfall in quality.
const POOR_PENALTY: f64 = 100.0;

/// A callback that is shown the nodes and triangles after each step.
pub type Observer<'a> = &'a mut dyn FnMut(&[Vector2<f64>], &[[u32; 3]]);

pub fn distmesh(
    outline: &Outline,
    sizing: Sizing,
    observer: Option<Observer>,
) -> Result<TriMesh, MeshError> {
    let (boundary, relaxed) = relaxed(outline, sizing, observer)?;
    outline.finish(&relaxed.nodes, &relaxed.triangles, boundary.piece_finder())
}

pub(crate) fn relaxed(
    outline: &Outline,
    sizing: Sizing,
    mut observer: Option<Observer>,
) -> Result<(Boundary, Triangulation), MeshError> {
    let is_watched = observer.is_some();
    let size = SizeField::new(outline, sizing)?;
    let boundary = Boundary::new(outline, &size, sizing.max_cells)?;
    let mut show = |mesh: &Triangulation| {
        if let Some(observer) = &mut observer {
            let nodes: Vec<_> = mesh.nodes.iter().map(|&p| outline.world(p)).collect();
            observer(&nodes, &mesh.triangles);
        }
    };
    let from = |start: usize, show: &mut dyn FnMut(&Triangulation)| {
        let seeds = seed(outline, &size, sizing.max_cells, start)?;
        size.check()?;
        settle(outline, &boundary, &size, &seeds, show)
    };

    // In a small mesh, much depends on how the lattice happens to meet the boundary.
    let mut best = from(0, &mut |_| {})?;
    let mut best_start = 0;
    for start in 1..MAX_STARTS {
        if !size.is_uniform() || best.triangles.len() > SMALL_MESH || merit(&best) > GOOD_MERIT {
            break;
        }
        let trial = from(start, &mut |_| {})?;
        if merit(&trial) > merit(&best) + MIN_IMPROVEMENT {
            best = trial;
            best_start = start;
        }
    }
    if is_watched {
        from(best_start, &mut show)?;
    }
    Ok((boundary, best))
}

fn settle(
    outline: &Outline,
    boundary: &Boundary,
    size: &SizeField,
    seeds: &[Vector2<f64>],
    show: &mut dyn FnMut(&Triangulation),
) -> Result<Triangulation, MeshError> {
    let mut best = Triangulation::new(outline, boundary, seeds)?;
    show(&best);
    // A graded mesh starts far from rest, and a large lattice is at rest but for its rim.
    let steps = match (size.is_uniform(), best.triangles.len() > 2 * SMALL_MESH) {
        (false, _) => 2 * STEPS,
        (true, false) => STEPS,
        (true, true) => STEPS / 3,
    };
    relax(&mut best, size, steps, show);

    // A repair can make things worse before it makes them better, so the best mesh is kept.
    let mut trial = None;
    for round in 0..MAX_REPAIRS {
        let Some(interior) = repaired_nodes(trial.as_ref().unwrap_or(&best), round) else { break };
        let Ok(rebuilt) = Triangulation::new(outline, boundary, &interior) else { break };
        let trial = trial.insert(rebuilt);
        relax(trial, size, STEPS / 4, &mut |_| {});
        if merit(trial) > merit(&best) {
            best.clone_from(trial);
            show(&best);
        }
    }
    Ok(best)
}

fn relax(
    mesh: &mut Triangulation,
    size: &SizeField,
    steps: usize,
    show: &mut dyn FnMut(&Triangulation),
) {
    let mut velocity = vec![Vector2::zeros(); mesh.nodes.len()];
    let mut sizes = Vec::new();
    let is_uniform = size.is_uniform();
    for step in 0..steps {
        if is_uniform {
            sizes.resize(mesh.nodes.len(), 1.0);
        } else if step % 16 == 0 {
            sizes = mesh.nodes.iter().map(|&p| size.at(p)).collect();
        }
        mesh.push(&sizes, &mut velocity);
        show(mesh);
    }
    for _ in 0..3 {
        mesh.polish(POLISH_QUALITY);
        show(mesh);
    }
}

/// A score that is higher for a better mesh: the mean quality, less a penalty for each poor
/// triangle.
fn merit(mesh: &Triangulation) -> f64 {
    let qualities = || (0..mesh.triangles.len()).map(|t| triangle_quality(mesh.corners(t)));
    let shortfall: f64 = qualities().map(|q| (POOR_QUALITY - q).max(0.0).powi(2)).sum();
    Quality::of(qualities()).mean - POOR_PENALTY * shortfall
}

/// The interior nodes, with one added or removed at each poor triangle; none if nothing changes.
fn repaired_nodes(mesh: &Triangulation, round: usize) -> Option<Vec<Vector2<f64>>> {
    let mut touched = vec![false; mesh.nodes.len()];
    let mut removed = vec![false; mesh.nodes.len()];
    let mut added = Vec::new();
    for (t, corners) in mesh.triangles.iter().enumerate() {
        let p = mesh.corners(t);
        if triangle_quality(p) >= POOR_QUALITY || corners.iter().any(|&n| touched[n as usize]) {
            continue;
        }
        let side = |k: usize| (p[(k + 1) % 3] - p[(k + 2) % 3]).norm();
        let mut facing = [0, 1, 2];
        facing.sort_by(|&a, &b| side(b).total_cmp(&side(a)));
        let [widest, middle, _] = facing.map(|k| corners[k] as usize);
        let is_flat = side(facing[0]).powi(2) > side(facing[1]).powi(2) + side(facing[2]).powi(2);
        let is_free = |node: &usize| *node >= mesh.fixed;
        // Rounds take turns, as either remedy may be the one that helps.
        let crowded = [widest, middle]
            .into_iter()
            .find(is_free)
            .filter(|_| is_flat == round.is_multiple_of(2));
        if let Some(node) = crowded {
            removed[node] = true;
        } else if is_flat || corners.iter().any(|&n| is_free(&(n as usize))) {
            added.push((p[0] + p[1] + p[2]) / 3.0);
        } else {
            // A sharp corner of the domain, which no node can mend.
            continue;
        }
        corners.iter().for_each(|&n| touched[n as usize] = true);
    }
    let kept = (mesh.fixed..mesh.nodes.len()).filter(|&n| !removed[n]).map(|n| mesh.nodes[n]);
    touched.contains(&true).then(|| kept.chain(added).collect())
}
