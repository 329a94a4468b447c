//! A plane wave on a 1D grid of its own, which runs along the wave's direction (Taflove and Hagness, 5.8).
//!
//! The incident wave must have the main grid's numerical dispersion, or the difference leaks out of the total-field
//! region. A spacing of sqrt(dx² cos⁴ + dy² sin⁴) of the angle matches it to second order, and exactly along an axis.

use curlscope_physics::exact::PlaneWave;
use curlscope_physics::{Component, Formula, Pml};
use nalgebra::Vector3;

use crate::layout::Layout;

/// The cells before the wave's origin and after the grid's last sample, which interpolation may reach.
const PADDING: usize = 4;
/// The line ends in a matched layer of this many cells, with this order and design reflection. It returns
/// under 1e-8 of a wave of ten cells.
const ABSORBER_CELLS: usize = 100;
const ABSORBER_ORDER: f64 = 4.0;
const ABSORBER_REFLECTION: f64 = 1e-12;

#[derive(Clone)]
pub(crate) struct IncidentLine {
    wave: PlaneWave,
    signal: Formula,
    spacing: f64,
    dt: f64,
    /// E at the nodes, and H between them, half a step earlier. Both equal the signal in a wave that goes forwards.
    electric: Vec<f64>,
    magnetic: Vec<f64>,
}

impl IncidentLine {
    pub fn new(wave: PlaneWave, layout: &Layout, dt: f64) -> Self {
        let spacing =
            wave.direction.map(|cosine| cosine * cosine).component_mul(&layout.spacing.xy()).norm();
        let sides = [0, 1].map(|axis| {
            layout.cells[axis] as f64 * layout.spacing[axis] * wave.direction[axis].abs()
        });
        let cells =
            ((sides[0] + sides[1]) / spacing).ceil() as usize + 2 * PADDING + ABSORBER_CELLS;
        let mut line = Self {
            wave,
            signal: wave.signal.formula(),
            spacing,
            dt,
            electric: vec![0.0; cells + 1],
            magnetic: vec![0.0; cells],
        };
        for node in 0..PADDING {
            line.electric[node] = line.exact(node as f64, 0.0);
            line.magnetic[node] = line.exact(node as f64 + 0.5, -dt / 2.0);
        }
        line
    }

    /// The true wave, so many cells along the line.
    fn exact(&self, cells: f64, t: f64) -> f64 {
        self.signal.at(Vector3::zeros(), t - (cells - PADDING as f64) * self.spacing)
    }

    /// One sample's update, so many cells along the line, from the difference of the other field across it.
    fn advanced(&self, value: f64, cells: f64, difference: f64) -> f64 {
        let depth = (cells - (self.magnetic.len() - ABSORBER_CELLS) as f64) / ABSORBER_CELLS as f64;
        let courant = self.dt / self.spacing;
        if depth <= 0.0 {
            return value - courant * difference;
        }
        let peak = Pml::strength_for(ABSORBER_ORDER, ABSORBER_REFLECTION) / ABSORBER_CELLS as f64;
        let loss = peak * depth.powi(ABSORBER_ORDER as i32) * courant / 2.0;
        ((1.0 - loss) * value - courant * difference) / (1.0 + loss)
    }

    fn next_magnetic(&self, cell: usize) -> f64 {
        self.advanced(
            self.magnetic[cell],
            cell as f64 + 0.5,
            self.electric[cell + 1] - self.electric[cell],
        )
    }

    /// Steps from `t`. The first node is a hard source.
    pub fn step(&mut self, t: f64) {
        for cell in 0..self.magnetic.len() {
            self.magnetic[cell] = self.next_magnetic(cell);
        }
        for node in 1..self.magnetic.len() {
            self.electric[node] = self.advanced(
                self.electric[node],
                node as f64,
                self.magnetic[node] - self.magnetic[node - 1],
            );
        }
        self.electric[0] = self.exact(0.0, t + self.dt);
    }

    /// A component of the wave at a point, by cubic interpolation. H is as it is held, or if `is_synchronised`
    /// the mean of that and the next, which is at the time of E.
    #[inline]
    pub fn at(&self, component: Component, p: Vector3<f64>, is_synchronised: bool) -> f64 {
        let PlaneWave { direction, origin, polarisation, .. } = self.wave;
        let stagger = if component.is_electric() { 0.0 } else { 0.5 };
        let cells = (direction.dot(&(p.xy() - origin)) / self.spacing + PADDING as f64 - stagger)
            .clamp(1.0, self.magnetic.len() as f64 - 3.0);
        let sample = |k: usize| match (component.is_electric(), is_synchronised) {
            (true, _) => self.electric[k],
            (false, false) => self.magnetic[k],
            (false, true) => (self.magnetic[k] + self.next_magnetic(k)) / 2.0,
        };
        let (k, s) = (cells as usize, cells.fract());
        let value = (s - 2.0) * (s - 1.0) * ((s + 1.0) * sample(k) / 2.0 - s * sample(k - 1) / 6.0)
            + s * (s + 1.0) * ((s - 1.0) * sample(k + 2) / 6.0 - (s - 2.0) * sample(k + 1) / 2.0);
        let axis = component as usize % 3;
        value * polarisation.signs()[axis] * [direction.y, -direction.x, 1.0][axis]
    }
}
