//! What the methods of moments for waves and for statics have in common.

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::{BoundaryMesh, Domain};
use curlscope_scene::{
    BoundaryKind, Fix, LabError, MethodSpec, Result, Scene, Testing, brief, rounded,
};

use crate::cost::{Cost, cells_at};
use crate::facts::RunFacts;
use crate::results::MatrixPicture;
use crate::support::{Family, Support, UnsupportedBoundaries, to_finite_elements};

/// A fix may ask for up to this many elements, which are solved within seconds.
pub const COST: Cost = Cost { per_cell: 1e5, max_cells: 2500.0 };

pub fn testing(spec: &MethodSpec) -> curlscope_mom::Testing {
    match spec.testing.unwrap_or_default() {
        Testing::Galerkin => curlscope_mom::Testing::Galerkin,
        Testing::Point => curlscope_mom::Testing::Point,
    }
}

pub fn support(spec: &MethodSpec, is_static: bool) -> Support {
    let periodic = UnsupportedBoundaries {
        kinds: &[BoundaryKind::Periodic],
        reason: "periodic walls repeat the bodies without end, and the method of moments has only the Green's function of open space".into(),
        instead: BoundaryKind::Pml,
        label: "Open them",
    };
    let on_a_line =
        LabError::new("method.name", "the method of moments runs in two and three dimensions only")
            .suggest_all([to_finite_elements(is_static)]);
    Support {
        cells: Family::Boundaries {
            is_graded: spec.testing.unwrap_or_default() == Testing::Galerkin,
        },
        unsupported_boundaries: vec![periodic],
        ..Support::simplices().without_1d(on_a_line)
    }
}

pub fn picture(of_kernel: &curlscope_mom::MatrixPicture) -> MatrixPicture {
    let curlscope_mom::MatrixPicture { size, block, side, magnitudes } = of_kernel.clone();
    MatrixPicture { size, block, side, magnitudes }
}

pub fn boundary_of(domain: &Domain) -> Result<Rc<BoundaryMesh>> {
    domain.boundary.clone().ok_or_else(|| LabError::bug("the boundaries have not been meshed"))
}

/// A warning is due under this many segments a wavelength, the usual rule of
/// thumb. Its fix aims for twice as many.
const MIN_SEGMENTS_IN_WAVELENGTH: f64 = 10.0;

/// Refuses segments that are so long that the current would turn right round within each.
pub fn check_segments(scene: &Scene, domain: &Domain, wavelength: f64) -> Result<()> {
    if domain.elements().count() == 0 || domain.fitted_h <= 2.0 * wavelength {
        return Ok(());
    }
    let message = format!(
        "at {}, each segment is {} wavelengths long, and cannot follow the current at all",
        scene.describe_wavelength(wavelength),
        brief(rounded(domain.fitted_h / wavelength, 2))
    );
    let h = rounded(wavelength / MIN_SEGMENTS_IN_WAVELENGTH, 2);
    let is_affordable = cells_at(domain, h / domain.fitted_h) < COST.max_cells;
    Err(LabError::new("mesh.h", message)
        .suggest_all(is_affordable.then(|| Fix::mesh_size(scene, h))))
}

/// Warns of segments that are too long for the wavelength.
pub fn long_segments(run: &RunFacts, wavelength: f64) -> Option<Note> {
    let cells = run.domain.elements();
    let longest = (0..cells.count()).map(|cell| cells.measure(cell)).reduce(f64::max)?;
    // Grading lengthens the segments in the middle of a side, where the current is smooth.
    let count = wavelength / longest.min(run.domain.h);
    let text = format!(
        "There are only {} segments a wavelength, and the current needs {MIN_SEGMENTS_IN_WAVELENGTH} or more.",
        brief(rounded(count, 2).min(9.9))
    );
    let h = rounded(wavelength / (2.0 * MIN_SEGMENTS_IN_WAVELENGTH), 2);
    let is_affordable = cells_at(run.domain, h / longest) < run.cost.max_cells;
    let fix = is_affordable.then(|| Fix::mesh_size(run.scene, h));
    (count < MIN_SEGMENTS_IN_WAVELENGTH - 0.05)
        .then(|| Note::warning(text).about("mesh.h").suggest_all(fix))
}
