//! Finite volumes on a line. Each cell holds the means of Hy and Ez, which change by the fluxes at its ends:
//!
//! ```text
//! mu dx dHy/dt = Ez*(right) - Ez*(left)        epsilon dx dEz/dt = Hy*(right) - Hy*(left)
//! ```

use curlscope_physics::line::{Damping, Fluxes, NodeFlux};
use curlscope_physics::{Admittance, BoundaryCondition, Currents, Material, Setup};
use curlscope_stepping::{Loss, Operator};

use crate::scheme::{Flux, Limiter, Scheme};

pub struct LineVolumes {
    widths: Vec<f64>,
    materials: Vec<Material>,
    fluxes: Fluxes,
    damping: Damping,
    currents: Currents,
    limiter: Limiter,
    /// For each node, the distance between the centres on its two sides. `None` where the field has a kink,
    /// so that no slope may be taken across it. The list is empty unless the scheme is MUSCL.
    spans: Vec<Option<f64>>,
    /// Each cell's reconstructed rise, from its centre to its right end.
    rises: Vec<[f64; 2]>,
}

fn spans(widths: &[f64], setup: &Setup, fluxes: &mut Fluxes) -> Vec<Option<f64>> {
    let cells = widths.len();
    let span = |node: usize| {
        let wall = setup.walls.get(usize::from(node > 0)).filter(|_| node == 0 || node == cells);
        let [left, right] = if wall.is_some() {
            [node.min(cells - 1); 2]
        } else {
            [(node + cells - 1) % cells, node % cells]
        };
        let material = &setup.materials[left];
        let is_smooth = *material == setup.materials[right]
            && wall != Some(&BoundaryCondition::Absorbing)
            && !Admittance::new(material, widths[left] / 2.0).is_metal();
        is_smooth.then(|| (widths[left] + widths[right]) / 2.0)
    };
    let mut spans: Vec<_> = (0..=cells).map(span).collect();
    fluxes.sheets.for_each(0.0, |node, _, _| spans[node] = None);
    if setup.walls.is_empty() {
        spans[cells] = spans[0];
    }
    spans
}

impl LineVolumes {
    /// Takes the Godunov, centred and MUSCL fluxes. The rest are Godunov's here.
    pub fn new(nodes: &[f64], setup: &Setup, scheme: &Scheme) -> Self {
        let widths: Vec<_> = nodes.windows(2).map(|ends| ends[1] - ends[0]).collect();
        let mut fluxes =
            Fluxes::new(nodes, setup, if scheme.flux == Flux::Centred { 0.0 } else { 1.0 }, 0);
        Self {
            spans: if scheme.flux == Flux::Muscl {
                spans(&widths, setup, &mut fluxes)
            } else {
                Vec::new()
            },
            rises: vec![[0.0; 2]; widths.len()],
            widths,
            materials: setup.materials.clone(),
            fluxes,
            damping: Damping::new(nodes, setup, &[0.5]),
            currents: setup.currents.clone(),
            limiter: scheme.limiter,
        }
    }

    pub fn state_length(&self) -> usize {
        self.damping.state_length()
    }

    pub fn peak_current(&self) -> f64 {
        self.currents.peak() + self.fluxes.sheets.peak()
    }

    /// MUSCL's central slope. Barth and Jespersen's limiter keeps the values at a cell's ends between the
    /// means beside them, and in 1D is van Leer's monotonised central limiter.
    fn reconstruct(&mut self, means: &[[f64; 2]]) {
        for (cell, spans) in self.spans.windows(2).enumerate() {
            let sides = [cell, cell + 1].map(|node| self.fluxes.sides(node, |cell, _| means[cell]));
            let span: f64 = spans.iter().flatten().sum();
            for k in 0..2 {
                let steps =
                    [0, 1].map(|end| spans[end].map(|_| sides[end][1][k] - sides[end][0][k]));
                let step: f64 = steps.iter().flatten().sum();
                let rise = if span > 0.0 { step / span * self.widths[cell] / 2.0 } else { 0.0 };
                self.rises[cell][k] = match (self.limiter, steps) {
                    (Limiter::None, _) => rise,
                    (_, [Some(left), Some(right)]) if left * right > 0.0 => {
                        rise.abs().min(left.abs()).min(right.abs()).copysign(rise)
                    }
                    _ => 0.0,
                };
            }
        }
    }

    /// The flux at a node, for the state that the operator was last applied to.
    #[inline]
    pub fn flux(&self, q: &[f64], node: usize) -> NodeFlux {
        self.fluxes.at(node, |cell, end| {
            let sign = if end == 0 { -1.0 } else { 1.0 };
            [0, 1].map(|k| q[2 * cell + k] + sign * self.rises[cell][k])
        })
    }
}

impl Operator for LineVolumes {
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        self.fluxes.set_time(t);
        self.reconstruct(q.as_chunks().0);
        let mut left = self.flux(q, 0).stars[1];
        for (cell, (width, material)) in self.widths.iter().zip(&self.materials).enumerate() {
            let [right, next] = self.flux(q, cell + 1).stars;
            out[2 * cell] += factor * (right[1] - left[1]) / (material.mu * width);
            out[2 * cell + 1] += factor * (right[0] - left[0]) / (material.epsilon * width);
            left = next;
        }
        self.damping.add_rate(q, factor, out);
        self.add_currents(t, factor, out);
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        self.currents.for_each(t, |cell, component, density| {
            out[2 * cell + usize::from(component.is_electric())] -=
                factor * density / component.weight(&self.materials[cell]);
        });
    }

    fn losses(&self) -> Vec<Loss> {
        self.damping.rates.iter().map(|&(index, rate)| Loss { index, rate }).collect()
    }

    fn staggered(&self) -> Vec<bool> {
        self.damping.staggered()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let in_cell = |cell: usize| {
            let (Material { epsilon, mu, .. }, [h, e]) =
                (self.materials[cell], [2 * cell, 2 * cell + 1]);
            self.widths[cell] * (mu * a[h] * b[h] + epsilon * a[e] * b[e])
        };
        self.damping.undamped_cells.clone().map(in_cell).sum()
    }
}
