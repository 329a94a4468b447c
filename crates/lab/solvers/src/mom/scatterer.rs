//! Scattering in 2D. The kernel solves TM, and TE is its dual: epsilon and mu change places, and so do PEC and PMC.

use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::rc::Rc;

use curlscope_model::domain::{
    BoundaryElements, BoundaryMesh, BoundaryPart, ContourElements, Domain, Location,
};
use curlscope_model::fields::{Fields, GridFunction};
use curlscope_model::medium::MediumId;
use curlscope_model::problem::plane_wave;
use curlscope_mom::scattering::{self, Boundary, LineCurrent, Medium, Scatterer, Scattering, Wave};
use curlscope_physics::exact::{Phasors, PlaneWave};
use curlscope_physics::{Component, Polarisation};
use curlscope_scene::{
    Axis, BoundaryKind, Edit, IntegralEquation, LabError, Quantity, Result, Scene, Source, Testing,
    edit,
};
use nalgebra::Vector3;
use num_complex::Complex64;

use super::{inspect, shared};
use crate::inspect::Inspection;
use crate::one_frequency::turned;
use crate::results::MatrixPicture;
use crate::solver::{MomentSolution, Solver, unsolved};
use crate::support::to_finite_elements;
use crate::working::{NamedMatrix, WorkingFigure};

/// A line current is on a boundary if it is within this fraction of the domain's size.
const ON_BOUNDARY: f64 = 1e-7;

pub struct ScattererSolver {
    domain: Rc<Domain>,
    polarisation: Polarisation,
    wavelength: f64,
    /// The kind of boundary on which each segment lies.
    boundaries: Vec<Boundary>,
    solution: Scattering,
    has_plane_wave: bool,
    condition: OnceCell<f64>,
    /// The near field at time 0 and a quarter of a period on. A sweep never asks for it.
    parts: OnceCell<[Fields; 2]>,
}

/// The condition on each piece of the contour, in the TM problem.
fn boundaries(scene: &Scene, mesh: &BoundaryMesh, elements: &ContourElements) -> Vec<Boundary> {
    let boundary = |(part, sides): (&BoundaryPart, &[Option<MediumId>; 2])| {
        let [left, right] = sides.map(|side| side.map(MediumId::index));
        let left = left.unwrap_or_default();
        let is_dirichlet = part.condition.as_ref().map(|condition| {
            (condition.kind() == BoundaryKind::Pmc) == (scene.polarisation == Polarisation::Te)
        });
        match (is_dirichlet, right) {
            (Some(is_dirichlet), None) => Boundary::Wall { medium: left, is_dirichlet },
            (Some(is_dirichlet), Some(right)) => Boundary::Sheet { left, right, is_dirichlet },
            (None, right) => Boundary::Interface { left, right: right.unwrap_or_default() },
        }
    };
    mesh.parts.iter().zip(&elements.media).map(boundary).collect()
}

fn media(scene: &Scene, domain: &Domain, omega: f64) -> Vec<Medium> {
    let as_tm = |medium: &curlscope_model::medium::Medium| {
        let epsilon = medium.permittivity(Vector3::zeros(), omega);
        let mu = medium.material_at(Vector3::zeros()).mu.into();
        match scene.polarisation {
            Polarisation::Tm => Medium { epsilon, mu },
            Polarisation::Te => Medium { epsilon: mu, mu: epsilon },
        }
    };
    domain.geometry.media.all().iter().map(as_tm).collect()
}

fn medium_at(domain: &Domain, p: Vector3<f64>) -> usize {
    domain.geometry.media.of_region(domain.geometry.region_at(p)).index()
}

fn line_currents(
    scene: &Scene,
    domain: &Domain,
    elements: &ContourElements,
) -> Result<Vec<LineCurrent>> {
    let mut currents = Vec::new();
    for (k, source) in scene.sources.iter().enumerate() {
        let (Source::Point { at, axis, .. }, Some(signal)) = (source, source.signal()) else {
            continue;
        };
        let at = domain.flattened(at.position());
        if elements
            .contour
            .pieces
            .iter()
            .any(|piece| piece.curve.distance(at.xy()) < ON_BOUNDARY * domain.size())
        {
            let message = format!(
                "the source at {} lies on a boundary, where the current that it induces is infinite. Move it to one side",
                domain.describe_point(at)
            );
            return Err(LabError::new(format!("sources.{k}.at"), message)
                .suggest("Remove the source", [Edit::without_source(scene, k)]));
        }
        let [x, y, z] = [Axis::X, Axis::Y, Axis::Z].map(|along| {
            signal.phasor() * f64::from(along == *axis) * scene.polarisation.signs()[along as usize]
        });
        currents.push(LineCurrent {
            at: at.xy(),
            medium: medium_at(domain, at),
            electric: z,
            magnetic: [x, y],
        });
    }
    Ok(currents)
}

impl ScattererSolver {
    pub fn new(
        scene: &Scene,
        domain: Rc<Domain>,
        wavelength: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let mesh = shared::boundary_of(&domain)?;
        let BoundaryElements::Contour(elements) = &mesh.elements else {
            return Err(LabError::bug("a scatterer has no contour"));
        };
        shared::check_segments(scene, &domain, wavelength)?;
        let omega = TAU / wavelength;
        let (boundaries, media) =
            (boundaries(scene, &mesh, elements), media(scene, &domain, omega));
        let scatterer =
            Scatterer { contour: &elements.contour, boundaries: &boundaries, media: &media };
        let testing = shared::testing(&scene.method);
        let equation = match scene.method.equation.unwrap_or_default() {
            IntegralEquation::Cfie => scattering::Equation::Cfie,
            IntegralEquation::Efie => scattering::Equation::Efie,
            IntegralEquation::Mfie => scattering::Equation::Mfie,
        };
        let is_te = scene.polarisation == Polarisation::Te;
        if let Some((reason, at)) = scattering::unsupported(scatterer, equation, is_te, testing) {
            let message = format!("at {}, {reason}", domain.describe_point(at.push(0.0)));
            let usual = [
                edit!(method.testing = Testing::Galerkin),
                edit!(method.equation = IntegralEquation::Cfie),
            ];
            return Err(LabError::new("method", message)
                .suggest("Use the CFIE with Galerkin's method", usual)
                .suggest_all([to_finite_elements(false)]));
        }
        let wave = |wave: PlaneWave| Wave {
            direction: wave.direction,
            phasor: wave.steady()(Default::default())[2],
        };
        let waves: Vec<_> = scene
            .sources
            .iter()
            .filter_map(|source| plane_wave(scene, &domain, source))
            .map(wave)
            .collect();
        let currents = line_currents(scene, &domain, elements)?;
        let solution = Scattering::solve(
            scatterer, omega, equation, is_te, testing, &waves, &currents, progress,
        )
        .map_err(unsolved)?;
        Ok(Self {
            boundaries: elements
                .contour
                .segments
                .iter()
                .map(|segment| boundaries[segment.piece])
                .collect(),
            domain,
            polarisation: scene.polarisation,
            wavelength,
            solution,
            has_plane_wave: !waves.is_empty(),
            condition: OnceCell::new(),
            parts: OnceCell::new(),
        })
    }

    fn near_field(&self) -> [Fields; 2] {
        let domain = &self.domain;
        let places = domain.places(Location::Points).into_iter().enumerate();
        let points: Vec<_> =
            places.map(|(k, p)| (p.xy(), domain.medium(domain.cell_of(k)).index())).collect();
        let phasors: Vec<Phasors> = self.solution.fields(&points);
        [Complex64::ONE, Complex64::I].map(|turn| {
            let component = |k: usize| {
                let values =
                    phasors.iter().map(|at| self.polarisation.signs()[k] * (at[k] * turn).re);
                GridFunction::at_quadrature_points(domain, values.collect())
            };
            Fields::of_grid_functions(self.polarisation.components(), [0, 1, 2].map(component))
                .derived_from_scalar()
        })
    }
}

impl Solver for ScattererSolver {
    fn unknowns(&self) -> usize {
        self.solution.unknowns()
    }

    fn fields(&mut self, t: f64) -> Fields {
        turned(self.parts.get_or_init(|| self.near_field()), t / self.wavelength)
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        Vec::new()
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        inspect::element(
            &self.domain,
            cell,
            self,
            "The surface current at the middle of the nearest segment",
        )
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::DenseMatrix]
    }

    fn as_moments(&self) -> Option<&dyn MomentSolution> {
        Some(self)
    }
}

impl MomentSolution for ScattererSolver {
    fn matrix(&self) -> MatrixPicture {
        shared::picture(&self.solution.picture)
    }

    fn condition(&self) -> f64 {
        *self.condition.get_or_init(|| self.solution.condition())
    }

    /// A conductor has one current. Of an interface's two, this is the electric one.
    fn density(&self, segment: usize, fraction: f64) -> Complex64 {
        let traces = self.solution.traces(segment, fraction);
        let is_tangential = match self.boundaries[segment] {
            Boundary::Wall { is_dirichlet, .. } | Boundary::Sheet { is_dirichlet, .. } => {
                is_dirichlet
            }
            Boundary::Interface { .. } => self.polarisation == Polarisation::Tm,
        };
        if is_tangential { traces.flux } else { traces.value }
    }

    fn field_at(
        &self,
        wanted: Option<Quantity>,
        p: Vector3<f64>,
    ) -> Option<(Component, Complex64)> {
        let components = self.polarisation.components();
        let k =
            components.iter().position(|&component| wanted == Some(component.into())).unwrap_or(2);
        let phasors = self.solution.fields(&[(p.xy(), medium_at(&self.domain, p))]);
        Some((components[k], self.polarisation.signs()[k] * phasors.first()?[k]))
    }

    fn far_field(&self, angle: f64) -> Option<Complex64> {
        Some(if self.has_plane_wave {
            self.solution.scattered_far_field(angle)
        } else {
            self.solution.total_far_field(angle)
        })
    }
}
