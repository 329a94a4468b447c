//! What is to be solved on a domain: sources, starting field and exact solution.

pub mod barriers;
mod deposit;
mod exact_solutions;
mod illumination;
mod on_a_line;
mod point_currents;
mod port;
pub mod relaxation;
mod smoothing;
mod sources;
mod spread;
mod total_field;
mod total_field_box;

use curlscope_physics::exact::CurrentSheet;
use curlscope_physics::exact::Cylinder;
use curlscope_physics::{Component, Field, Setup, Signal};
use curlscope_scene::{Dimension, Result, Scene};
use nalgebra::Vector3;

pub use self::exact_solutions::exact_wavenumbers;
pub use self::illumination::{Illumination, admits_incident_wave, plane_wave};
pub use self::on_a_line::layers;
pub use self::port::{Port, PortMismatch};
pub use self::sources::{arrival, travel_time};
use crate::domain::Domain;
use crate::note::Note;

pub struct Exact {
    pub field: Field,
    /// For a steady state, the time before which the run cannot have reached it.
    pub steady_from: Option<f64>,
    /// Where the solution holds, if not everywhere.
    pub holds: Option<Box<dyn Fn(Vector3<f64>) -> bool>>,
}

/// A point source as it lies on the mesh.
pub struct PointSource {
    /// The source's index in the scene.
    pub source: usize,
    pub at: Vector3<f64>,
    pub cell: usize,
    /// The distance within which the mesh cannot give the source's field, as it is spread there.
    pub reach: f64,
    /// Whether the source is on a wall in which its image cancels it.
    pub is_shorted: bool,
    pub is_in_metal: bool,
}

pub struct Problem {
    pub setup: Setup,
    pub initial: Field,
    pub exact: Option<Exact>,
    /// Why a problem that has an exact solution has no error to measure.
    pub unmeasured: Option<&'static str>,
    pub incident: Option<Illumination>,
    /// Whether some scatterer lies outside FDTD's total-field region.
    pub is_partly_lit: bool,
    /// In 1D, the point sources and plane waves, as current sheets.
    pub sheets: Vec<CurrentSheet>,
    pub cylinder: Option<Cylinder>,
    pub points: Vec<PointSource>,
    pub ports: Vec<Port>,
    /// The signal of the first active source that has one, or else that of a passive port.
    pub signal: Option<Signal>,
    /// How large the sources make the scalar field, where that is known beforehand.
    pub expected: Option<f64>,
    pub notes: Vec<Note>,
}

/// The components of a wave that are solved for, with the scalar field first in 1D and 2D.
pub fn components(scene: &Scene, dimension: Dimension) -> Vec<Component> {
    let [x, y, scalar] = scene.polarisation.components();
    match dimension {
        Dimension::One => vec![scalar, y],
        Dimension::Two => vec![scalar, x, y],
        Dimension::Three => Component::MAXWELL.into(),
    }
}

impl Problem {
    /// The materials and walls, with nothing to drive them.
    pub fn bare(scene: &Scene, domain: &Domain) -> Setup {
        let walls = domain.walls.iter().map(|wall| wall.kind).collect();
        Setup {
            pml: domain.pml,
            ..Setup::undriven(scene.polarisation, domain.materials.clone(), walls)
        }
    }

    pub fn new(scene: &Scene, domain: &Domain) -> Result<Self> {
        let formulation = domain.requirements.formulation;
        let signal =
            scene.active_sources().chain(&scene.sources).find_map(|source| source.signal());
        let mut setup = Self::bare(scene, domain);
        if let (Some(pml), Some(signal)) = (&mut setup.pml, signal.filter(|_| !domain.is_1d())) {
            pml.shift = 0.1 / signal.wavelength;
        }

        let mut problem = Self {
            setup,
            initial: Field::default(),
            exact: None,
            unmeasured: None,
            incident: None,
            is_partly_lit: false,
            sheets: Vec::new(),
            cylinder: None,
            points: Vec::new(),
            ports: Vec::new(),
            signal,
            expected: None,
            notes: Vec::new(),
        };
        // Wires and panels lie in no meshed space, which sources and exact fields could be laid onto.
        if domain.cells.is_embedded() {
            return Ok(problem);
        }
        if formulation.has_waves() {
            sources::add(scene, domain, &mut problem)?;
        }
        exact_solutions::add(scene, domain, &mut problem)?;
        total_field_box::adjust_exact(&mut problem);

        Ok(problem)
    }
}
