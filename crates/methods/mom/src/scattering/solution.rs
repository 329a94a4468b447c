//! Solves for the surface currents, and gives the fields that follow from them.

use curlscope_mesh::{Bounds, direction};
use curlscope_physics::exact::{Phasors, phasors};
use curlscope_sparse::SolveError;
use nalgebra::Vector2;
use num_complex::Complex64;

use super::assembly::{Assembly, equilibrate};
use super::basis::{Basis, FLUX, Face, FaceCurrents, VALUE};
use super::green::Green;
use super::incident::Sources;
use super::multipole::Stretch;
use super::near_field::{Radiator, radiators};
use super::problem::{Equation, LineCurrent, Medium, Scatterer, Wave};
use crate::dense::Lu;
use crate::segments::element::QuadraturePoint;
use crate::segments::placement::Clearance;
use crate::{MatrixPicture, Progress, Testing};

/// The number of unknowns at which filling the matrix takes as long as factorising it.
const BREAK_EVEN_UNKNOWNS: f64 = 1500.0;
/// The Green's functions are tabulated out to the evaluation points, if there are this many.
const MIN_POINTS_TO_TABULATE: usize = 200;

/// The surface currents at a point of a segment. The normal points to the segment's left, and so
/// out of a conductor. On a sheet, each is the jump from its right to its left.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Traces {
    /// Ez, which is the magnetic current. It is zero on a Dirichlet wall or sheet.
    pub value: Complex64,
    /// (dEz/dn) / (j omega mu), which is the tangential H and the electric current Jz. It is zero
    /// on a Neumann wall or sheet.
    pub flux: Complex64,
}

pub struct Scattering {
    /// The matrix, scaled so that its diagonal has magnitude 1.
    pub picture: MatrixPicture,
    /// The matrix's factors, unless there are no unknowns.
    factors: Option<Lu<Complex64>>,
    basis: Basis,
    /// The currents on each face.
    currents: Vec<FaceCurrents>,
    sources: Sources,
    testing: Testing,
    /// The box round the contour and the line currents.
    bounds: Bounds,
    /// For each medium, its Green's function and the currents on its boundary.
    greens: Vec<Green>,
    radiators: Vec<Vec<Radiator>>,
}

impl Scattering {
    /// Solves a problem that [`super::unsupported`] has passed. `wavenumber` is that of the vacuum.
    /// `is_te` only decides which of the two integral equations is called the EFIE.
    #[expect(clippy::too_many_arguments, reason = "each is a separate choice of the scene")]
    pub fn solve(
        scatterer: Scatterer,
        wavenumber: f64,
        equation: Equation,
        is_te: bool,
        testing: Testing,
        waves: &[Wave],
        currents: &[LineCurrent],
        progress: Progress,
    ) -> Result<Self, SolveError> {
        let basis = Basis::new(scatterer, testing);
        let placed = |current: &LineCurrent| {
            let faces = basis.faces.iter().filter(|face| face.medium == current.medium);
            let elements = faces.map(|face| (&face.element, face.boundary.is_two_sided()));
            LineCurrent { at: Clearance::SOURCES.place(current.at, elements), ..*current }
        };
        let sources =
            Sources { waves: waves.to_vec(), currents: currents.iter().map(placed).collect() };
        let nodes = scatterer.contour.nodes.iter().copied();
        let bounds = Bounds::of(nodes.chain(currents.iter().map(|current| current.at)));
        let range = if basis.faces.is_empty() { 0.0 } else { bounds.size().norm() };
        let green = |medium: &Medium| {
            Green::new(wavenumber * medium.index(), Complex64::I * wavenumber * medium.mu, range)
        };
        let greens: Vec<_> = scatterer.media.iter().map(green).collect();

        let wall_weights = equation.weights(is_te);
        let assembly = Assembly { basis: &basis, greens: &greens, testing, wall_weights };
        let filling = BREAK_EVEN_UNKNOWNS / (BREAK_EVEN_UNKNOWNS + basis.unknowns as f64);
        let mut matrix = assembly.matrix(&mut |done| progress(done * filling))?;
        let scales = equilibrate(&mut matrix);
        let picture = matrix.picture();
        let mut factorising = |done| progress(filling + done * (1.0 - filling));
        let factors =
            (basis.unknowns > 0).then(|| Lu::new(matrix, &mut factorising)).transpose()?;
        let scaled =
            |x: Vec<Complex64>| -> Vec<_> { x.iter().zip(&scales).map(|(x, s)| x * s).collect() };
        let right = scaled(assembly.right_hand_side(&sources));
        let solution = scaled(factors.as_ref().map_or(Vec::new(), |lu| lu.solve(&right)));

        let currents: Vec<_> = basis.faces.iter().map(|face| face.currents(&solution)).collect();
        let radiators_in = |(medium, green): (usize, &Green)| {
            let faces = basis.faces.iter().zip(currents.iter().copied());
            let faces: Vec<_> = faces.filter(|(face, _)| face.medium == medium).collect();
            radiators(&faces, &scatterer.contour.is_corner, green, testing)
        };
        let radiators = greens.iter().enumerate().map(radiators_in).collect();
        Ok(Self { picture, factors, basis, currents, sources, testing, bounds, greens, radiators })
    }

    pub fn unknowns(&self) -> usize {
        self.basis.unknowns
    }

    /// The condition number in the 2-norm, of the matrix scaled to a diagonal of magnitude 1.
    pub fn condition(&self) -> f64 {
        self.factors.as_ref().map_or(1.0, Lu::condition)
    }

    /// The total field at points, each of which comes with the index of the medium that holds it.
    pub fn fields(&self, points: &[(Vector2<f64>, usize)]) -> Vec<Phasors> {
        let mut tabulated = Vec::new();
        if points.len() >= MIN_POINTS_TO_TABULATE {
            let places = points.iter().map(|&(p, _)| p).chain([self.bounds.min, self.bounds.max]);
            let range = Bounds::of(places).size().norm();
            tabulated.extend(self.greens.iter().map(|g| Green::new(g.k, g.j_omega_mu, range)));
        }
        let divided = |(medium, radiators)| match tabulated.get(medium) {
            Some(green) => Stretch::all(radiators, green),
            None => vec![Stretch::whole(radiators)],
        };
        let stretches: Vec<_> =
            self.radiators.iter().map(Vec::as_slice).enumerate().map(divided).collect();
        let clearance = match self.testing {
            Testing::Galerkin => Clearance::CONTINUOUS,
            Testing::Point => Clearance::PULSES,
        };
        let field = |&(p, medium): &(Vector2<f64>, usize)| {
            let green = tabulated.get(medium).unwrap_or(&self.greens[medium]);
            let radiators = &self.radiators[medium];
            let p = clearance.place(p, radiators.iter().map(|r| (&r.element, r.is_two_sided)));
            let mut total = self.sources.field(p, medium, green);
            for part in stretches[medium].iter().map(|stretch| stretch.radiated(green, p)) {
                total.value += part.value;
                total.gradient = [0, 1].map(|i| total.gradient[i] + part.gradient[i]);
            }
            phasors(total.value, total.gradient, green.j_omega_mu / Complex64::I)
        };
        points.iter().map(field).collect()
    }

    /// The amplitude A, where far away the surface currents radiate Ez = A H0(kr), with r measured
    /// from the origin. All that a line current inside a dielectric radiates is part of this.
    pub fn scattered_far_field(&self, angle: f64) -> Complex64 {
        let (green, towards) = (&self.greens[0], direction(angle));
        let k = green.k.re;
        let mut sum = Complex64::ZERO;
        for (face, currents) in self.faces().filter(|(face, _)| face.medium == 0) {
            let add = |y: &QuadraturePoint| {
                let [flux, value] = currents.map(|ends| interpolate(ends, y.s));
                let phase = Complex64::cis(k * towards.dot(&(face.element.start + y.offset)));
                sum += (flux - value * towards.dot(&y.normal)) * phase * y.dl;
            };
            green.quadrature.adaptive(&face.element, |_| f64::MAX, add);
        }
        sum * k / 4.0
    }

    /// As [`Self::scattered_far_field`], with what the line currents in the vacuum radiate.
    pub fn total_far_field(&self, angle: f64) -> Complex64 {
        self.scattered_far_field(angle)
            + self.sources.far_field(self.greens[0].k.re, direction(angle))
    }

    /// The surface currents at a fraction of the way along one of the contour's segments.
    pub fn traces(&self, segment: usize, fraction: f64) -> Traces {
        let first = self.basis.faces.partition_point(|face| face.segment < segment);
        let faces = self.basis.faces[first..].iter().zip(&self.currents[first..]);
        let mut traces = Traces::default();
        for (side, (face, currents)) in faces.take_while(|(f, _)| f.segment == segment).enumerate()
        {
            if side == 0 || !face.boundary.is_interface() {
                // The right face runs backwards, and each face's normal points out of its medium.
                let (s, sign) = if side == 0 { (fraction, 1.0) } else { (1.0 - fraction, -1.0) };
                traces.value += sign * interpolate(currents[VALUE], s);
                traces.flux -= interpolate(currents[FLUX], s);
            }
        }
        traces
    }

    fn faces(&self) -> impl Iterator<Item = (&Face, &FaceCurrents)> {
        self.basis.faces.iter().zip(&self.currents)
    }
}

fn interpolate([start, end]: [Complex64; 2], s: f64) -> Complex64 {
    start + s * (end - start)
}
