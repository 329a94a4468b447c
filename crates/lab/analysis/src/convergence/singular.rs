//! Places where the field is singular: where it keeps growing as the mesh is refined.

use std::collections::HashMap;

use curlscope_model::domain::Domain;
use curlscope_model::fidelity::staircased_boundaries;
use curlscope_physics::BoundaryCondition;
use curlscope_scene::{MeshKind, describe_length};
use curlscope_solvers::kind_of;
use nalgebra::Vector3;

use super::StoredLevel;

/// A point is singular if its energy density grows faster than h to minus this power. The power is
/// 2/3 at a right-angled re-entrant corner, 1 at the edge of a sheet, and 0 where the field is
/// smooth.
const MIN_GROWTH: f64 = 0.15;
/// A point whose energy density is under this fraction of the peak adds too little to the error to
/// be named.
const MIN_DENSITY: f64 = 1e-3;
/// Two wall faces meet in an edge if the cosine between their normals is under this: a turn of over
/// 45°. A meshed curved wall turns by less from face to face.
const MAX_EDGE_COSINE: f64 = 0.7;
/// An interface has a corner where the cosine between two facets' normals is under this: a turn of
/// over 53°. A circle of seven or more chords turns by less.
const MAX_CORNER_COSINE: f64 = 0.6;

/// Two levels' cells at a corner are compared only if their h differs by this factor. Under it, the
/// scatter in the cells' sizes could pass for a lack of refinement.
const MIN_REFINEMENT: f64 = 1.4;

/// One level's energy density: the greatest in each cell, and its integral.
struct Densities<'a> {
    domain: &'a Domain,
    in_cells: Vec<f64>,
    total: f64,
}

impl<'a> Densities<'a> {
    fn new(StoredLevel { domain, whole, .. }: &'a StoredLevel) -> Self {
        let greatest = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
        let in_cells = whole
            .energy_grid_function(domain)
            .values
            .chunks(domain.points_per_cell())
            .map(greatest)
            .collect();
        Self { domain, in_cells, total: whole.energy(domain) }
    }

    fn strongest(&self, at: Vector3<f64>) -> f64 {
        let cells = self.domain.find_all(at).into_iter().chain([self.domain.nearest(at)]);
        cells.map(|cell| self.in_cells[cell]).fold(0.0, f64::max)
    }
}

/// How the energy density changes from one level to the next.
pub struct Growth<'a> {
    coarse: Densities<'a>,
    fine: Densities<'a>,
    peak: f64,
}

impl<'a> Growth<'a> {
    pub fn new(coarse: &'a StoredLevel, fine: &'a StoredLevel) -> Self {
        let fine = Densities::new(fine);
        Self {
            coarse: Densities::new(coarse),
            peak: fine.in_cells.iter().copied().fold(0.0, f64::max),
            fine,
        }
    }

    pub fn strongest(&self, at: Vector3<f64>) -> f64 {
        self.fine.strongest(at)
    }

    /// Whether the energy density at a point grows with refinement. Each level's density is divided
    /// by its total energy, as a resonance has no scale of its own.
    pub fn is_singular(&self, at: Vector3<f64>) -> bool {
        let Self { coarse, fine, peak } = self;
        let detail = |domain: &Domain| domain.fitted_h / domain.dofs_per_edge();
        let needed = (detail(coarse.domain) / detail(fine.domain)).powf(MIN_GROWTH);
        fine.strongest(at) > MIN_DENSITY * peak
            && fine.strongest(at) / fine.total > needed * coarse.strongest(at) / coarse.total
    }
}

/// A sentence for each kind of singularity that the two levels show.
pub fn singularities(coarse: &StoredLevel, fine: &StoredLevel) -> Vec<String> {
    let domain = &fine.domain;
    let growth = Growth::new(coarse, fine);
    let worst = |places: Vec<Vector3<f64>>| {
        let singular = places.into_iter().filter(|&at| growth.is_singular(at));
        singular
            .max_by(|&a, &b| growth.strongest(a).total_cmp(&growth.strongest(b)))
            .map(|at| domain.describe_point(at))
    };

    let corner = if domain.is_3d() {
        worst(re_entrant_edges(coarse)).map(|place| format!("The field is singular along the re-entrant edges, as at {place}. On a uniform mesh a right-angled one holds the order near 4/3 at best."))
    } else {
        worst(domain.re_entrant_corners.iter().map(|p| p.push(0.0)).collect()).map(|place| {
            format!("The field is singular at a re-entrant corner or the edge of a sheet, as at {place}. On a uniform mesh a right-angled corner holds the order near 4/3 at best, and an edge near 1.")
        })
    };
    let meeting = worst(meetings(&coarse.domain)).map(|place| {
        format!("The field is singular at {place}, where two boundary conditions meet, or two potentials. On a uniform mesh that holds the order near 1.")
    });
    let wedge = worst(material_corners(coarse))
        .map(|place| format!("The field is singular at a corner of a material, as at {place}."));
    [corner, meeting, wedge].into_iter().flatten().collect()
}

/// Says that the cells at a singular corner have hardly shrunk between two levels, if so. DistMesh
/// fits the cells at a small feature to that feature, until h is smaller than they are.
pub fn unrefined_corner(
    coarse: &StoredLevel,
    fine: &StoredLevel,
    at: Vector3<f64>,
) -> Option<String> {
    let mean_spacing = |domain: &Domain| {
        let cells = domain.find_all(at);
        cells.iter().map(|&cell| domain.spacing(cell)).sum::<f64>() / cells.len() as f64
    };
    let asked = coarse.domain.fitted_h / fine.domain.fitted_h;
    let found = mean_spacing(&coarse.domain) / mean_spacing(&fine.domain);
    let is_unrefined = kind_of(&fine.scene) == MeshKind::Distmesh
        && asked > MIN_REFINEMENT
        && found < asked.cbrt();
    is_unrefined.then(|| {
        format!(
            "At h = {}, the cells at {} are much the same as on the level before, as a small feature sets their size: a short side, a tight curve or a narrow gap. The error from that corner falls only with a smaller h, or an adapted mesh.",
            describe_length(fine.domain.h, fine.scene.unit),
            fine.domain.describe_point(at)
        )
    })
}

/// The nodes at which walls of different conditions meet.
fn meetings(domain: &Domain) -> Vec<Vector3<f64>> {
    let mut seen = HashMap::new();
    let mut nodes = Vec::new();
    for wall in domain
        .walls
        .iter()
        .filter(|wall| wall.kind != BoundaryCondition::Absorbing && !wall.is_pml_backing)
    {
        for node in domain.cells.facet(wall.facet).nodes {
            let first = seen.entry(node).or_insert(&wall.key);
            nodes.extend((**first != wall.key).then(|| domain.cells.node(node)));
        }
    }
    let is_corner = |p: &Vector3<f64>| {
        domain
            .re_entrant_corners
            .iter()
            .any(|corner| (corner - p.xy()).norm() < 1e-9 * domain.size())
    };
    nodes.into_iter().filter(|p| !is_corner(p)).collect()
}

/// The midpoints of the mesh's edges at which the wall folds sharply into the domain.
fn re_entrant_edges(stored: &StoredLevel) -> Vec<Vector3<f64>> {
    let domain = &stored.domain;
    let cells = &stored.domain.cells;
    // The steps of a staircase are not the domain's own edges.
    if staircased_boundaries(domain).walls {
        return Vec::new();
    }
    let mut first_on = HashMap::new();
    let mut edges = Vec::new();
    for wall in &domain.walls {
        let nodes = cells.facet(wall.facet).nodes;
        for (&a, &b) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
            let Some(other) = first_on.insert([a.min(b), a.max(b)], wall.facet) else { continue };
            let normals = [wall.facet, other].map(|facet| cells.area_vector(facet).normalize());
            let is_concave =
                (cells.facet_centre(other) - cells.facet_centre(wall.facet)).dot(&normals[0]) > 0.0;
            edges.extend(
                (is_concave && normals[0].dot(&normals[1]) < MAX_EDGE_COSINE)
                    .then(|| cells.mean(&[a, b])),
            );
        }
    }
    edges
}

/// The nodes at which an interface that the mesh follows turns sharply.
fn material_corners(stored: &StoredLevel) -> Vec<Vector3<f64>> {
    let domain = &stored.domain;
    let cells = &stored.domain.cells;
    if kind_of(&stored.scene) != MeshKind::Distmesh && staircased_boundaries(domain).interfaces {
        return Vec::new();
    }
    let mut first_at = HashMap::new();
    let mut corners = Vec::new();
    for k in 0..cells.facet_count() {
        let facet = cells.facet(k);
        if facet.right.is_some_and(|right| domain.is_interface(right, facet.left)) {
            let normal = cells.area_vector(k).normalize();
            let turns = |node: &&u32| {
                first_at.entry(**node).or_insert(normal).dot(&normal).abs() < MAX_CORNER_COSINE
            };
            corners.extend(facet.nodes.iter().filter(turns).map(|&node| cells.node(node)));
        }
    }
    corners
}
