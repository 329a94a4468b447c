//! The PML at one frequency, as a complex stretching of the coordinates (Chew and Weedon, Microw. Opt.
//! Technol. Lett. 7, 1994).
//!
//! At a share d of the PML's thickness T, the depth T d is stretched to
//!
//! ```text
//! T d + (R - j I) d^(m + 1) exp(g (d - 1))
//! ```
//!
//! The imaginary part damps travelling waves. An evanescent wave decays only over a real distance, which
//! R adds. Where either must reach far beyond T, the growth g spreads that evenly over the layer's cells. The order m
//! is 2 by default. A PML that the user has designed is the textbook's, with R and g zero.

use std::f64::consts::{PI, TAU};

use curlscope_mesh::TriMesh;
use curlscope_physics::{Pml, Setup};
use nalgebra::Vector2;
use num_complex::Complex64;

/// The e-folds by which the slowest mode of a guide is to decay on its way to the back of the PML. It
/// then returns with 1e-6 of its amplitude.
const MODE_DECAY: f64 = 6.9;
/// At a cut-off no reach is enough, so it is held to this multiple of a free wave's.
const MAX_REACH: f64 = 100.0;
/// A reach of more than this many thicknesses is too steep for cubic grading alone.
const MAX_CUBIC_REACH: f64 = 8.0;

/// A guide, or a periodic cell, that ends in the PML.
#[derive(Clone, Copy, Default)]
struct CrossSection {
    width: f64,
    /// The highest refractive index across it.
    index: f64,
    /// Whether it runs round a corner into another side's PML, and so is open space.
    is_open: bool,
}

pub struct Stretching {
    pml: Pml,
    is_periodic: bool,
    guides: Vec<CrossSection>,
    /// R - j I, at the tuned frequency.
    reach: Complex64,
    growth: f64,
}

impl Stretching {
    /// `None` if there is no PML. It has no effect until [`Self::tune`] is called.
    pub fn new(mesh: &TriMesh, setup: &Setup) -> Option<Self> {
        let pml = setup.pml?;
        let mut sides = [CrossSection::default(); 4];
        for wall in &mesh.walls {
            let [a, b] = mesh.ends(wall.edge as usize);
            let middle = (a + b) / 2.0;
            let depth = pml.depth(middle);
            let Some(axis) = (0..2).find(|&axis| depth[axis] > 0.9999) else { continue };
            let side = &mut sides[2 * axis + usize::from(middle[axis] > pml.max[axis])];
            side.width += (a - b).norm();
            side.index = side
                .index
                .max(setup.materials[mesh.edges[wall.edge as usize].left as usize].index());
            side.is_open |= depth[1 - axis] > 0.0;
        }
        let guides = sides.into_iter().filter(|side| side.width > 0.0 && !side.is_open).collect();
        Some(Self {
            pml,
            is_periodic: mesh.is_periodic(),
            guides,
            reach: Complex64::ZERO,
            growth: 0.0,
        })
    }

    /// Chooses the reach for an angular frequency.
    pub fn tune(&mut self, omega: f64) {
        let thickness = self.pml.thickness;
        let in_free_space = self.pml.strength / (self.pml.order + 1.0) / omega;
        if self.pml.is_designed {
            (self.reach, self.growth) = (Complex64::new(0.0, -in_free_space), 0.0);
            return;
        }
        let [mut real, mut imaginary] = [0.0, in_free_space];
        for guide in &self.guides {
            // The modes on either side of cut-off are the slowest to decay.
            let k = omega * guide.index;
            let spacing = if self.is_periodic { TAU } else { PI } / guide.width;
            let last = (k / spacing).floor();
            let [travelling, evanescent] = [last, last + 1.0].map(|mode| {
                let rate = (k * k - (mode * spacing).powi(2)).abs().sqrt();
                (MODE_DECAY / rate).min(MAX_REACH * in_free_space)
            });
            real = f64::max(real, evanescent - thickness);
            imaginary = imaginary.max(travelling).max(real);
        }
        // In a domain far smaller than a wavelength the field is nearly static, and so is evanescent too.
        let cubic = in_free_space.min(MAX_CUBIC_REACH * thickness);
        real = real.max(imaginary * (in_free_space / cubic).ln().min(1.0));
        self.reach = Complex64::new(real, -imaginary);
        self.growth = (imaginary / cubic).ln();
    }

    /// The stretch factors along x and y, at the depths that [`Pml::depth`] gives.
    pub fn factors(&self, depth: Vector2<f64>) -> [Complex64; 2] {
        let slope = |d: f64| {
            self.pml.grading(d)
                * (self.pml.order + 1.0 + self.growth * d)
                * (self.growth * (d - 1.0)).exp()
        };
        depth.map(|d| 1.0 + self.reach * slope(d) / self.pml.thickness).into()
    }
}
