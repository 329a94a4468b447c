//! One mesh and its ports, to be solved at many frequencies.
//!
//! S does not depend on what lies behind the ports. So if no power leaves in any other way, the guides may
//! as well end in mirrors, and the junction is a closed cavity, which is far quicker to sweep.

use std::f64::consts::TAU;

use curlscope_fem::Space;
use curlscope_fem::helmholtz::{Band, Cavity, Helmholtz};
use curlscope_model::Reading;
use curlscope_model::domain::TriangleDomain;
use curlscope_model::problem::Port;
use curlscope_physics::{BoundaryCondition, Setup};
use curlscope_scene::Result;

use super::ports::PortProjectors;
use super::s_matrix;
use crate::elements;
use crate::results::ScatteringMatrix;
use crate::solver::unsolved;

/// The most that closing the openings may change any entry of S, at either end of the band.
const UNCHANGED: f64 = 1e-5;

pub struct Junction {
    domain: TriangleDomain,
    setup: Setup,
    space: Space,
    pub projectors: PortProjectors,
    /// The Helmholtz equation with its open boundaries. It is assembled when it is first needed.
    open: Option<Helmholtz>,
    closed: Option<Cavity>,
    /// The latest reduced basis, with the wavelength at the middle of its band.
    band: Option<(f64, Band)>,
}

impl Junction {
    /// Sets up the ports' projectors, or says why the ports cannot be read.
    pub fn new(
        domain: TriangleDomain,
        setup: Setup,
        ports: &[Port],
    ) -> std::result::Result<Self, String> {
        let space = elements::space(&domain);
        let projectors = PortProjectors::new(&domain, &space, setup.polarisation, ports)?;
        Ok(Self { domain, setup, space, projectors, open: None, closed: None, band: None })
    }

    pub fn unknowns(&self) -> usize {
        curlscope_fem::helmholtz::unknowns(self.domain.mesh(), &self.space, &self.setup)
    }

    pub fn is_closed(&self) -> bool {
        self.closed.is_some()
    }

    /// Goes over to the closed cavity, if that gives the same S.
    pub fn try_closing(&mut self, wavelengths: &[f64]) -> Result<()> {
        let carried = || {
            wavelengths
                .iter()
                .copied()
                .filter(|&wavelength| self.projectors.cut_off(wavelength).is_none())
        };
        let (Some(shortest), Some(longest)) =
            (carried().reduce(f64::min), carried().reduce(f64::max))
        else {
            return Ok(());
        };
        if self.setup.materials.iter().any(|material| material.sigma > 0.0) {
            return Ok(());
        }
        let cavity = Cavity::new(self.domain.mesh(), &self.space, &self.setup);
        if self.setup.pml.is_some() || self.setup.walls.contains(&BoundaryCondition::Absorbing) {
            for wavelength in [shortest, longest] {
                let open = self.solve_directly(wavelength)?;
                let band = cavity.band_around(TAU / wavelength);
                let closed = band.and_then(|mut band| {
                    self.projectors.scattering_in(&cavity, &mut band, wavelength)
                });
                if !closed
                    .is_some_and(|closed| (closed - open).iter().all(|gap| gap.norm() < UNCHANGED))
                {
                    return Ok(());
                }
            }
        }
        self.closed = Some(cavity);
        Ok(())
    }

    fn solve_directly(&mut self, wavelength: f64) -> Result<ScatteringMatrix> {
        let equation = match self.open.take() {
            Some(equation) => equation,
            None => Helmholtz::new(self.domain.mesh(), elements::space(&self.domain), &self.setup)
                .map_err(unsolved)?,
        };
        let equation = self.open.insert(equation);
        equation.tune(TAU / wavelength).map_err(unsolved)?;
        self.projectors.scattering(equation, wavelength)
    }

    fn as_closed(&mut self, wavelength: f64, middle: f64) -> Option<ScatteringMatrix> {
        let cavity = self.closed.as_ref()?;
        if self.band.as_ref().is_none_or(|(known, _)| *known != middle) {
            self.band = Some((middle, cavity.band_around(TAU / middle)?));
        }
        self.projectors.scattering_in(cavity, &mut self.band.as_mut()?.1, wavelength)
    }

    /// The S-matrix at a wavelength above cut-off. Wavelengths that name the same `middle` share a
    /// reduced basis.
    pub fn scattering(
        &mut self,
        wavelength: f64,
        middle: f64,
    ) -> Result<Reading<ScatteringMatrix>> {
        let found = self.as_closed(wavelength, middle);
        found.map_or_else(|| self.solve_directly(wavelength), Ok).map(s_matrix::checked)
    }
}
