//! The convolutional PML (Roden and Gedney, Microw. Opt. Technol. Lett. 27, 2000).
//!
//! In the layer, each difference d across it is divided by s = 1 + damping / (shift + j omega). In time that is
//! d - damping w, where dw/dt = d - (damping + shift) w. The trapezoidal rule steps w, which is stable for any damping,
//! and in 1D is the same as Bérenger's matched losses.

use curlscope_mesh::Site;
use curlscope_physics::{Component, Pml};

use crate::coefficients::Coefficients;
use crate::layout::{Array, Difference, Layout, rows, with};
use crate::update::Equation;

/// The recursion for w at one depth.
#[derive(Clone, Copy)]
struct Recursion {
    damping: f64,
    keep: f64,
    take: f64,
}

/// One difference of one component, in the layer at one end of that difference's axis.
#[derive(Clone)]
pub(crate) struct Slab {
    component: Component,
    difference: Difference,
    /// The slab's first index along the axis, and its shape.
    start: usize,
    shape: Site,
    recursions: Vec<Recursion>,
    /// For each sample, the part of its next w that is already known.
    memory: Vec<f64>,
}

/// The number of the PML's cells at the low end and at the high end of each axis.
pub(crate) fn depths(layout: &Layout, pml: Option<Pml>) -> [[usize; 2]; 3] {
    let mut depths = [[0; 2]; 3];
    let Some(pml) = pml else { return depths };
    for axis in 0..layout.dimension.min(2) {
        let [before, through] = [pml.min, pml.max].map(|corner| {
            ((corner[axis] - layout.origin[axis]) / layout.spacing[axis]).round() as usize
        });
        depths[axis] = [before, layout.cells[axis] - through];
    }
    depths
}

/// The slabs for some equations.
pub(crate) fn slabs(
    layout: &Layout,
    pml: Option<Pml>,
    equations: &[Equation],
    dt: f64,
) -> Vec<Slab> {
    let depths = depths(layout, pml);
    let Some(pml) = pml.filter(|pml| pml.strength > 0.0) else { return Vec::new() };
    let mut slabs = Vec::new();
    for Equation { component, differences } in equations {
        for (&difference, end) in
            differences.iter().flat_map(|difference| [(difference, 0), (difference, 1)])
        {
            let axis = difference.axis;
            let cells = depths[axis][end];
            let shape = layout.shape(*component);
            let half = if layout.is_staggered(*component, axis) { 0.5 } else { 0.0 };
            let recursion = |k: usize| {
                let depth = (if end == 0 { cells - k } else { k + 1 } as f64 - half) / cells as f64;
                let damping =
                    pml.strength / (cells as f64 * layout.spacing[axis]) * pml.grading(depth);
                let rate = (damping + pml.shift) * dt / 2.0;
                Recursion {
                    damping,
                    keep: (1.0 - rate) / (1.0 + rate),
                    take: dt / 2.0 / (1.0 + rate),
                }
            };
            slabs.extend((cells > 0).then(|| Slab {
                component: *component,
                difference,
                start: end * (shape[axis] - cells),
                shape: with(shape, axis, cells),
                recursions: (0..cells).map(recursion).collect(),
                memory: vec![0.0; with(shape, axis, cells).iter().product()],
            }));
        }
    }
    slabs
}

impl Slab {
    /// Adds -damping w to the difference that the plain update takes, and steps w. `changed` and `others` are the
    /// three arrays of this slab's field and of the other.
    pub fn correct(
        &mut self,
        layout: &Layout,
        coefficients: &Coefficients,
        changed: &mut [Array],
        others: &[Array],
    ) {
        let Difference { source, axis, factor, offsets } = self.difference;
        let length = self.shape[0];
        for (within, memory) in rows(self.shape).zip(self.memory.chunks_mut(length)) {
            let first = with(within, axis, within[axis] + self.start);
            let start = layout.index(first);
            let [upper, lower] = offsets.map(|offset| {
                &others[source as usize % 3][start.wrapping_add_signed(offset)..][..length]
            });
            let gain = &coefficients.row(self.component, first).gain[first[0]..][..length];
            let values = &mut changed[self.component as usize % 3][start..][..length];
            for i in 0..length {
                let Recursion { damping, keep, take } =
                    self.recursions[if axis == 0 { i } else { within[axis] }];
                let taken = take * (upper[i] - lower[i]);
                let w = memory[i] + taken;
                memory[i] = keep * w + taken;
                values[i] -= gain[i] * factor * damping * w;
            }
        }
    }
}
