//! The CFL limit of a method that is of second order in time. Its modes are independent
//! oscillators, so their frequencies decide it.

use curlscope_diagnostics::CheckedSimulation;
use curlscope_scene::{LabError, Result};
use curlscope_solvers::solver::SecondOrder;
use curlscope_solvers::solver::{TimeEquation, TimeStepping, unsolved};
use curlscope_solvers::update::Recurrence;
use curlscope_sparse::{Factor, Pencil, eigenvalues};
use num_complex::Complex64;

use super::{CflLimit, Meshed, Meshes, PairTable, Picture, Stability};

pub struct SecondOrderStability {
    meshes: Meshes,
    recurrence: Recurrence,
    /// (omega dt)² for every mode of the coarse mesh, at Courant number 1.
    squares: Vec<f64>,
}

pub fn pencil(meshed: &Meshed) -> Result<Pencil> {
    of_solver(meshed, |solver| solver.pencil())
}

fn of_solver<T>(
    Meshed { scene, domain }: &Meshed,
    ask: impl Fn(&dyn SecondOrder) -> T,
) -> Result<T> {
    let mut simulation = CheckedSimulation::on(scene, domain.clone())?;
    match simulation.solver_mut().as_time_stepping().map(TimeStepping::time_equation) {
        Some(TimeEquation::SecondOrder(solver)) => Ok(ask(solver)),
        _ => Err(LabError::bug("this method is not of second order in time")),
    }
}

impl SecondOrderStability {
    pub fn new(meshes: Meshes, recurrence: Recurrence) -> Result<Self> {
        let pencil = pencil(&meshes.coarse)?;
        let mut mass = Factor::new(&pencil.mass).map_err(unsolved)?;
        let scale = meshes.coarse.domain.unit_courant_step().powi(2);
        let values = eigenvalues(pencil.mass.rows(), |x| {
            let mut y = pencil.stiffness.apply(x);
            mass.solve(&mut y);
            y.into_iter().map(|y| y * scale).collect()
        });
        let squares = values.map_err(unsolved)?.iter().map(|value| value.re.max(0.0)).collect();
        Ok(Self { meshes, recurrence, squares })
    }
}

impl Stability for SecondOrderStability {
    /// Computes the CFL limit from the amplification factors, the roots of a z² + b z + c. Their
    /// product is c / a, and one of them passes -1 when a - b + c changes sign.
    fn cfl_limit(&self) -> Result<CflLimit> {
        let [a, _, c] = self.recurrence.quadratic(1.0);
        let limit = self.recurrence.limit();
        if c > a + 1e-12 {
            return Ok(CflLimit::NeverStable);
        } else if limit.is_infinite() {
            return Ok(CflLimit::AlwaysStable);
        }
        let highest =
            of_solver(&self.meshes.actual, |solver| solver.highest())?.map_err(unsolved)?;
        let courant = (limit / highest).sqrt() / self.meshes.actual.domain.unit_courant_step();
        Ok(if courant.is_finite() { CflLimit::UpTo { courant } } else { CflLimit::AlwaysStable })
    }

    fn picture(&self, courant: f64) -> Result<Picture> {
        let roots = |square: &f64| {
            let [a, b, c] = self.recurrence.quadratic(square * courant * courant);
            let root = Complex64::from(b * b - 4.0 * a * c).sqrt();
            [-1.0, 1.0].map(|sign| (sign * root - b) / (2.0 * a))
        };
        let factors = self.squares.iter().flat_map(roots).collect();
        let cells = self.meshes.coarse.domain.cells.count();
        Ok(Picture { is_lossless: true, ..Picture::of_factors(factors, cells) })
    }

    fn table(&self) -> Result<Option<PairTable>> {
        Ok(None)
    }
}
