//! Spreads a source that is near a wall or an interface.
//!
//! In open space a point is spread into a Gaussian, which is what diffusion would make of it. Near a
//! wall it is diffused in earnest, on the mesh and under the wall's own condition. That gives it its
//! image in any wall, and nothing gets through. Across an interface it is diffused with the wave
//! equation's own coefficients. Diffusion then commutes with the wave operator, so the result radiates
//! as the point does, less by the same factor exp(-(k width)² / 2) as a Gaussian.

use std::collections::{BTreeMap, HashMap, HashSet};

use curlscope_physics::{BoundaryCondition, Material, Signal};
use curlscope_sparse::{Assembly, Matrix};
use nalgebra::{Matrix3, Vector3};

use super::barriers::Barriers;
use super::smoothing::centred;
use crate::domain::{Cells, Domain};

/// Steps of backward Euler. The spread's variance is right for any number.
const STEPS: usize = 8;
/// Cells are taken in out to this many widths.
const REACH: f64 = 6.0;

/// A current, and where it is before spreading.
pub struct Current<'a> {
    pub points: Vec<PointCurrent>,
    pub is_electric: bool,
    pub width: f64,
    /// How far a place is from the points.
    pub distance: &'a dyn Fn(Vector3<f64>) -> f64,
    /// For a current out of the plane that lies across an interface, the medium in which it is `width`
    /// wide. It is narrower in a denser one.
    pub medium: Option<Material>,
}

impl Current<'_> {
    /// The coefficients of the scalar wave equation in a cell, over those in `medium`: the one of the time
    /// derivative, and the one of the gradient.
    fn coefficients(&self, domain: &Domain, cell: usize) -> [f64; 2] {
        let Some(medium) = self.medium else { return [1.0; 2] };
        let [own, medium] =
            [domain.materials[cell], medium].map(|m| if self.is_electric { m } else { m.dual() });
        [own.epsilon / medium.epsilon, medium.mu / own.mu]
    }

    /// The variance that is added by going from points to nodes and on to cells, and the rest, which
    /// diffusion adds.
    fn variances(&self, domain: &Domain) -> [f64; 2] {
        let of_mesh = (domain.spacing(self.points[0].cell).powi(2) / 3.0).min(self.width.powi(2));
        [of_mesh, self.width.powi(2) - of_mesh]
    }
}

/// The current density in each cell that has any.
pub type Densities = BTreeMap<usize, Vector3<f64>>;

/// The signal that makes up for smoothing, after which a current radiates exp(-(k width)² / 2) times as
/// much as before. With loss, k² is complex. A pulse keeps its phase, or it would leave a charge behind.
pub fn corrected_for_smoothing(domain: &Domain, current: &Current, signal: Signal) -> Signal {
    let PointCurrent { cell, at, .. } = current.points[0];
    let holders =
        domain.find_all(at).into_iter().chain([cell]).map(|holder| domain.materials[holder]);
    let [least, most] = [f64::min, f64::max]
        .map(|pick| holders.clone().map(|m| m.index().powi(2)).reduce(pick).unwrap_or(1.0));
    let own = least.midpoint(most);
    let [of_mesh, diffused] = current.variances(domain);
    let spread =
        own * of_mesh + current.medium.map_or(own, |medium| medium.index().powi(2)) * diffused;
    let omega = signal.omega();
    let relaxation_rate = holders.map(|m| m.sigma / m.epsilon).fold(f64::INFINITY, f64::min);
    let real = omega * omega * spread;
    let imaginary = if signal.is_continuous() { omega * relaxation_rate * spread } else { 0.0 };
    Signal {
        amplitude: signal.amplitude * (real.min(1.0) / 2.0).exp(),
        phase: signal.phase - imaginary.min(1.0) / 2.0,
        ..signal
    }
}

/// The share of a current that its images have left.
pub fn share_left(domain: &Domain, current: &Current, densities: &Densities) -> f64 {
    let left: f64 =
        densities.iter().map(|(&cell, density)| density.norm() * domain.measures[cell]).sum();
    left / current.points.iter().map(|point| point.strength.norm()).sum::<f64>()
}

pub struct PointCurrent {
    pub cell: usize,
    pub at: Vector3<f64>,
    pub strength: Vector3<f64>,
}

/// The density of the current in each cell that it reaches.
pub fn diffuse(domain: &Domain, barriers: &Barriers, current: &Current) -> Densities {
    let patch = Patch::new(domain, barriers, current);
    let mut amounts = vec![Vector3::zeros(); patch.masses.len()];
    for &PointCurrent { cell, at, strength } in &current.points {
        for (node, share) in patch.seeds(domain, cell, at) {
            amounts[patch.numbers[&node]] += share * strength;
        }
    }

    let [_, variance] = current.variances(domain);
    let step = variance / 2.0 / STEPS as f64;
    let system =
        Matrix::sum(&[(1.0, &Matrix::from_diagonal(&patch.masses)), (step, &patch.stiffness)]);
    for _ in 0..STEPS {
        let densities = solve(&system, &patch.allowed, &amounts);
        amounts =
            densities.iter().zip(&patch.masses).map(|(density, &mass)| density * mass).collect();
    }

    let mut densities = BTreeMap::new();
    for (star, amount) in patch.stars.iter().zip(amounts) {
        for (&cell, share) in star.cells.iter().zip(star.shares(domain, current)) {
            *densities.entry(cell).or_default() += amount * share / domain.measures[cell];
        }
    }
    densities
}

/// The cells around a node.
#[derive(Clone, Default)]
struct Star {
    at: Vector3<f64>,
    cells: Vec<usize>,
    walls: Vec<(BoundaryCondition, Vector3<f64>)>,
    /// The normal of an interface through the node, or zero if there is none.
    interface: Vector3<f64>,
}

impl Star {
    /// How the node's current is shared among them. Off the walls, the shares are tilted so that
    /// the current stays centred on the node: its height above a wall sets how much it radiates.
    /// Across an interface the field's slope goes as one over the diffusivity, and distances count so too.
    fn shares(&self, domain: &Domain, current: &Current) -> Vec<f64> {
        let size = domain.spacing(self.cells[0]);
        let diffusivity = |cell: usize| current.coefficients(domain, cell)[1];
        let weight = |&cell: &usize| domain.measures[cell] * diffusivity(cell);
        let total: f64 = self.cells.iter().map(weight).sum();
        let plain = self.cells.iter().map(|cell| weight(cell) / total).collect();
        let offset = |&cell: &usize| {
            let d = (domain.cells.centre(cell) - self.at) / size;
            d + self.interface * d.dot(&self.interface) * (1.0 / diffusivity(cell) - 1.0)
        };
        let offsets: Vec<_> = self.cells.iter().map(offset).collect();
        if self.walls.is_empty() { centred(plain, &offsets) } else { plain }
    }
}

/// The outer product d dᵀ.
fn outer(d: Vector3<f64>) -> Matrix3<f64> {
    d * d.transpose()
}

/// The cells that the current can reach, with the Laplacian on their nodes.
struct Patch {
    numbers: HashMap<u32, usize>,
    stars: Vec<Star>,
    masses: Vec<f64>,
    stiffness: Matrix,
    /// For each node, the projection onto the directions that the walls allow there.
    allowed: Vec<Matrix3<f64>>,
}

impl Patch {
    fn new(domain: &Domain, barriers: &Barriers, current: &Current) -> Self {
        let cells = reached(domain, barriers, current);
        let mut numbers = HashMap::new();
        for node in cells.iter().flat_map(|&cell| domain.cells.corners(cell)) {
            let next = numbers.len();
            numbers.entry(node).or_insert(next);
        }

        let mut masses = vec![0.0; numbers.len()];
        let mut stiffness = Assembly::default();
        let mut stars = vec![Star::default(); numbers.len()];
        for &cell in &cells {
            let corners = domain.cells.corners(cell);
            let share = domain.measures[cell] / corners.len() as f64;
            let [inertia, diffusivity] = current.coefficients(domain, cell);
            for (corner, node) in corners.iter().enumerate() {
                masses[numbers[node]] += share * inertia;
                stars[numbers[node]].at = domain.cells.node(*node);
                stars[numbers[node]].cells.push(cell);
                let gradients = corner_gradients(&domain.cells, cell, corner);
                for (a, b) in gradients.iter().flat_map(|a| gradients.iter().map(move |b| (a, b))) {
                    stiffness.add(
                        numbers[&a.0],
                        numbers[&b.0],
                        share * diffusivity * a.1.dot(&b.1),
                    );
                }
            }
            for facet in domain.cells.facets_of(cell) {
                let sides = domain.cells.facet(facet as usize);
                if sides.right.is_some_and(|right| domain.is_interface(sides.left, right)) {
                    let normal = domain.cells.area_vector(facet as usize).normalize();
                    sides.nodes.iter().for_each(|node| stars[numbers[node]].interface = normal);
                }
            }
            for (facet, kind) in barriers.around(cell) {
                let kind = if current.is_electric { kind } else { kind.dual() };
                let normal = domain.cells.area_vector(facet).normalize();
                for node in domain.cells.facet(facet).nodes {
                    stars[numbers[&node]].walls.push((kind, normal));
                }
            }
        }
        Self {
            stiffness: stiffness.finish(numbers.len(), numbers.len()),
            allowed: stars.iter().map(|star| allowed(&star.walls)).collect(),
            stars,
            numbers,
            masses,
        }
    }

    /// How a point is shared among nodes.
    ///
    /// On a wall, a triangle may have only one corner that is free to carry current, and that can be
    /// half a cell to one side of the point. So there each corner's share slides along the wall,
    /// until it is level with the point.
    fn seeds(&self, domain: &Domain, cell: usize, at: Vector3<f64>) -> Vec<(u32, f64)> {
        let star = |node: &u32| &self.stars[self.numbers[node]];
        let plain = shares(&domain.cells, cell, at);
        let Some(&(_, normal)) = plain.iter().find_map(|(node, _)| star(node).walls.first()) else {
            return plain;
        };
        let mut seeds = Vec::new();
        for (node, share) in plain {
            let level = at + normal * (star(&node).at - at).dot(&normal);
            match domain.find_all(level).into_iter().find(|other| star(&node).cells.contains(other))
            {
                Some(other) => seeds.extend(
                    shares(&domain.cells, other, level)
                        .into_iter()
                        .map(|(node, part)| (node, share * part)),
                ),
                None => seeds.push((node, share)),
            }
        }
        seeds
    }
}

fn reached(domain: &Domain, barriers: &Barriers, current: &Current) -> Vec<usize> {
    let mut seen = HashSet::new();
    let starts = current.points.iter().map(|point| point.cell);
    let mut cells: Vec<_> = starts.filter(|&cell| seen.insert(cell)).collect();
    let mut next = 0;
    while let Some(&cell) = cells.get(next) {
        let is_near =
            |other: usize| (current.distance)(domain.cells.centre(other)) < REACH * current.width;
        for other in domain.cells.neighbours(cell) {
            if barriers.is_metal(other) == barriers.is_metal(cell)
                && is_near(other)
                && seen.insert(other)
            {
                cells.push(other);
            }
        }
        next += 1;
    }
    cells
}

/// The nodes at the other ends of the edges that leave one of a cell's corners.
fn adjacent(cells: &Cells, cell: usize, corner: usize) -> Vec<u32> {
    let corners = cells.corners(cell);
    match (cells.dimension().axes(), corners.len()) {
        (2, 4) => vec![corners[(corner + 1) % 4], corners[(corner + 3) % 4]],
        (3, 8) => [1, 2, 4].map(|bit| corners[corner ^ bit]).into(),
        (_, count) => (1..count).map(|k| corners[(corner + k) % count]).collect(),
    }
}

/// What each node adds to the gradient at a corner: first the adjacent ones, then its own.
fn corner_gradients(cells: &Cells, cell: usize, corner: usize) -> Vec<(u32, Vector3<f64>)> {
    let origin = cells.corners(cell)[corner];
    let others = adjacent(cells, cell, corner);
    let edge = |k: usize| {
        others.get(k).map_or(Vector3::z(), |&node| cells.node(node) - cells.node(origin))
    };
    let edges = Matrix3::from_columns(&[edge(0), edge(1), edge(2)]);
    let duals = edges.try_inverse().expect("a flat cell is refused").transpose();
    let mut gradients: Vec<_> =
        others.iter().enumerate().map(|(k, &node)| (node, duals.column(k).into_owned())).collect();
    gradients.push((origin, -gradients.iter().map(|entry| entry.1).sum::<Vector3<f64>>()));
    gradients
}

/// How a point is shared among its cell's corners. One on a side goes to that side alone.
fn shares(cells: &Cells, cell: usize, at: Vector3<f64>) -> Vec<(u32, f64)> {
    let corners = cells.corners(cell);
    let gap = |&k: &usize| (cells.node(corners[k]) - at).norm();
    let nearest = (0..corners.len()).min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
    let gradients = corner_gradients(cells, cell, nearest);
    let offset = at - cells.node(corners[nearest]);
    let along = |k: usize| gradients[k].1.dot(&offset).clamp(0.0, 1.0);
    let dimension = cells.dimension().axes();
    if corners.len() == dimension + 1 {
        let mut shares: Vec<_> = (0..dimension).map(|k| (gradients[k].0, along(k))).collect();
        shares.push((corners[nearest], 1.0 - shares.iter().map(|share| share.1).sum::<f64>()));
        return shares;
    }
    // The bits of `steps` say which of the edges lead to the corner.
    let share = |steps: usize| {
        let corner =
            if dimension == 2 { (nearest + [0, 1, 3, 2][steps]) % 4 } else { nearest ^ steps };
        let factors =
            (0..dimension).map(|k| if steps >> k & 1 == 1 { along(k) } else { 1.0 - along(k) });
        (corners[corner], factors.product())
    };
    (0..corners.len()).map(share).collect()
}

/// The projection onto the directions in which a current can flow at a node on these walls. An
/// electric current's image cancels its tangential part on PEC, and its normal part on PMC.
fn allowed(walls: &[(BoundaryCondition, Vector3<f64>)]) -> Matrix3<f64> {
    // Facets that turn by under about 50° are one smooth wall.
    let mut smooth: Vec<(BoundaryCondition, Vector3<f64>)> = Vec::new();
    for &(kind, normal) in walls {
        match smooth.iter_mut().find(|(condition, sum)| {
            *condition == kind && sum.normalize().dot(&normal).abs() > 0.64
        }) {
            Some((_, sum)) => *sum += normal * sum.dot(&normal).signum(),
            None => smooth.push((kind, normal)),
        }
    }
    let forbidden = smooth.into_iter().flat_map(|(kind, sum)| match kind {
        BoundaryCondition::Pec => curlscope_mesh::tangents(&sum.normalize()).to_vec(),
        BoundaryCondition::Pmc => vec![sum.normalize()],
        BoundaryCondition::Absorbing => Vec::new(),
    });
    forbidden.fold(Matrix3::identity(), |keep, direction| {
        let new = keep * direction;
        if new.norm() > 0.1 { keep - outer(new.normalize()) } else { keep }
    })
}

/// Conjugate gradients, among the allowed vectors. A factor would be too large in 3D.
fn solve(system: &Matrix, allowed: &[Matrix3<f64>], right: &[Vector3<f64>]) -> Vec<Vector3<f64>> {
    let rows = 0..right.len();
    let diagonal: Vec<_> = rows.clone().map(|i| system.get(i, i)).collect();
    let dot = |a: &[Vector3<f64>], b: &[Vector3<f64>]| {
        a.iter().zip(b).map(|(a, b)| a.dot(b)).sum::<f64>()
    };
    let scaled = |residual: &[Vector3<f64>]| -> Vec<_> {
        residual.iter().zip(&diagonal).map(|(r, &d)| r / d).collect()
    };

    let mut x = vec![Vector3::zeros(); right.len()];
    let mut residual: Vec<_> = rows.clone().map(|i| allowed[i] * right[i]).collect();
    let mut direction = scaled(&residual);
    let mut size = dot(&residual, &direction);
    let enough = 1e-20 * dot(right, &scaled(right));
    for _ in 0..1000 {
        if size <= enough {
            break;
        }
        let row = |i: usize| {
            allowed[i] * system.row(i).map(|(j, value)| value * direction[j]).sum::<Vector3<f64>>()
        };
        let image: Vec<_> = rows.clone().map(row).collect();
        let length = size / dot(&direction, &image);
        for i in rows.clone() {
            x[i] += length * direction[i];
            residual[i] -= length * image[i];
        }
        let fresh = scaled(&residual);
        let before = std::mem::replace(&mut size, dot(&residual, &fresh));
        for i in rows.clone() {
            direction[i] = fresh[i] + direction[i] * (size / before);
        }
    }
    x
}
