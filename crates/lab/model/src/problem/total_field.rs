//! The total-field region of a total-field/scattered-field (TF/SF) split.
//!
//! With a PML the solver holds the field less the plane wave. Inside a metal box, what it
//! holds would then have to cancel the wave exactly, and what the mesh gets wrong would ring the box.
//! So around such a place the wave is faded out, and the solver holds the total field there.

use curlscope_physics::exact::PlaneWave;
use curlscope_physics::{BoundaryCondition, Pml};
use nalgebra::Vector2;

use super::barriers::Barriers;
use crate::domain::Domain;

/// The transition between the two regions is at least this many DOF spacings wide.
const MIN_CELLS: f64 = 4.0;
/// The transition starts this many DOF spacings out, to be clear of the metal's inner surface.
const MARGIN: f64 = 2.5;

/// The solver holds the total field inside the inner box, and the scattered field outside the outer
/// one. Each box is its least and its greatest corner.
#[derive(Clone, Copy)]
pub struct TotalFieldRegion {
    inner: [Vector2<f64>; 2],
    outer: [Vector2<f64>; 2],
}

impl TotalFieldRegion {
    pub fn find(domain: &Domain, pml: Pml, waves: &[PlaneWave]) -> Option<Self> {
        let places: Vec<_> = waves.iter().flat_map(|wave| between_metal(domain, wave)).collect();
        let min = places
            .iter()
            .copied()
            .reduce(|a, b| a.inf(&b))?
            .add_scalar(-MARGIN * domain.nominal_dof_spacing());
        let max = places
            .iter()
            .copied()
            .reduce(|a, b| a.sup(&b))?
            .add_scalar(MARGIN * domain.nominal_dof_spacing());

        // The fade must end before the PML, on the sides that have one.
        let narrowest = MIN_CELLS * domain.nominal_dof_spacing();
        let width = (waves[0].signal.wavelength / 2.0).max(narrowest);
        let mut outer = [min.add_scalar(-width), max.add_scalar(width)];
        for p in domain.cells.centres().into_iter().map(|p| p.xy()) {
            for axis in 0..2 {
                if p[axis] < pml.min[axis] {
                    outer[0][axis] = outer[0][axis].max(pml.min[axis]);
                }
                if p[axis] > pml.max[axis] {
                    outer[1][axis] = outer[1][axis].min(pml.max[axis]);
                }
            }
        }
        let inner =
            [min.sup(&outer[0].add_scalar(narrowest)), max.inf(&outer[1].add_scalar(-narrowest))];
        Some(Self { inner, outer })
    }

    /// The share of the wave that is left at `p`, from 0 inside to 1 outside, and its gradient.
    pub fn fade(&self, p: Vector2<f64>) -> (f64, Vector2<f64>) {
        let (low, low_slope) = smooth_step(p, self.outer[0], self.inner[0]);
        let (high, high_slope) = smooth_step(p, self.outer[1], self.inner[1]);
        let within = low.component_mul(&high);
        let slope = low_slope.component_mul(&high) + low.component_mul(&high_slope);
        (1.0 - within.x * within.y, -slope.component_mul(&within.yx()))
    }
}

/// In x and in y: a step from 0 at `from` to 1 at `to`, and its slope.
fn smooth_step(
    p: Vector2<f64>,
    from: Vector2<f64>,
    to: Vector2<f64>,
) -> (Vector2<f64>, Vector2<f64>) {
    let s = (p - from).component_div(&(to - from)).map(|s| s.clamp(0.0, 1.0));
    let step = s.map(|s| s * s * (3.0 - 2.0 * s));
    let slope = s.map(|s| 6.0 * s * (1.0 - s)).component_div(&(to - from));
    (step, slope)
}

/// The ends of the clear stretches that have metal at both ends, on lines along the axis nearest to
/// the wave's direction.
fn between_metal(domain: &Domain, wave: &PlaneWave) -> Vec<Vector2<f64>> {
    let along = usize::from(wave.direction.y.abs() > wave.direction.x.abs());
    let across = 1 - along;
    let cells = &domain.cells;
    let barriers = Barriers::new(domain, wave.signal.omega(), 4.0 * domain.nominal_dof_spacing());
    // The odd offset keeps the lines off the mesh's own.
    let level = |line: i64| (line as f64 + 0.382) * domain.nominal_dof_spacing();

    let mut crossings: Vec<(i64, Vector2<f64>)> = Vec::new();
    for (facet, _) in
        barriers.all().into_iter().filter(|(_, kind)| *kind != BoundaryCondition::Absorbing)
    {
        let [a, b] = [0, 1].map(|k| cells.node(cells.facet(facet).nodes[k]).xy());
        let low = a[across].min(b[across]);
        let high = a[across].max(b[across]);
        for line in (low / domain.nominal_dof_spacing()).floor() as i64 - 1
            ..=(high / domain.nominal_dof_spacing()).ceil() as i64
        {
            if (low..high).contains(&level(line)) {
                let share = (level(line) - a[across]) / (b[across] - a[across]);
                crossings.push((line, a.lerp(&b, share)));
            }
        }
    }
    crossings.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[along].total_cmp(&b.1[along])));

    let mut ends = Vec::new();
    for pair in crossings.windows(2) {
        let (line, a) = pair[0];
        let (next_line, b) = pair[1];
        let middle = ((a + b) / 2.0).push(0.0);
        if line == next_line
            && (a - b).norm() > 1.5 * domain.nominal_dof_spacing()
            && !domain.in_pml(middle)
            && domain.find(middle).is_some_and(|cell| !barriers.is_metal(cell))
        {
            ends.extend([a, b]);
        }
    }
    ends
}
