//! The charges on some conductors, and the capacitances between them.

use std::rc::Rc;

use curlscope_model::domain::{BoundaryElements, BoundaryMesh};
use curlscope_mom::statics::{ContourSystem, PanelSystem};
use curlscope_mom::{MatrixPicture, Testing};
use curlscope_scene::{LabError, Result, refuse};
use nalgebra::{DMatrix, DVector, Vector3};

use super::conductors::{Conductor, Conductors, SAME_POTENTIAL};
use crate::solver::unsolved;

/// The most conductors whose capacitance matrix is found. Each takes a solve with the factorised matrix.
const MAX_CONDUCTORS: usize = 64;

enum System {
    Contour(ContourSystem),
    Panels(PanelSystem),
}

/// The factorised matrix of a mesh, and the conductors on it.
pub struct ChargedBodies {
    mesh: Rc<BoundaryMesh>,
    system: System,
    pub conductors: Conductors,
    /// The charge on each conductor, with each in turn at 1 V and the rest at 0.
    pub capacitances: DMatrix<f64>,
}

impl ChargedBodies {
    pub fn new(
        mesh: Rc<BoundaryMesh>,
        testing: Testing,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let conductors = Conductors::find(&mesh)?;
        let count = conductors.list.len();
        if count == 0 {
            return refuse(
                "domain",
                "there is no conductor to carry a charge. Cut a hole in the domain, or add a sheet",
            );
        } else if count > MAX_CONDUCTORS {
            return refuse(
                "walls",
                format!("there are {count} conductors, and the limit is {MAX_CONDUCTORS}"),
            );
        }
        let system = match &mesh.elements {
            BoundaryElements::Contour(elements) => {
                ContourSystem::new(&elements.contour, testing, progress).map(System::Contour)
            }
            BoundaryElements::Panels(panels) => {
                PanelSystem::new(panels, testing, progress).map(System::Panels)
            }
            BoundaryElements::Wires(_) => return Err(LabError::bug("wires have no static charge")),
        }
        .map_err(unsolved)?;
        let mut bodies = Self { mesh, system, conductors, capacitances: DMatrix::zeros(0, 0) };
        let column = |raised: &Conductor| {
            let mut potentials = vec![0.0; bodies.mesh.cells.count()];
            raised.elements.iter().for_each(|&k| potentials[k] = 1.0);
            bodies.charges(&bodies.densities(&potentials))
        };
        let columns: Vec<_> = bodies.conductors.list.iter().map(column).collect();
        // Point matching is not quite symmetric, and reciprocity says that the true matrix is.
        let matrix = DMatrix::from_columns(&columns);
        bodies.capacitances = (&matrix + matrix.transpose()) / 2.0;
        Ok(bodies)
    }

    /// Whether the potential is 0 at infinity, as it is in 3D. In 2D the net charge is 0 instead.
    pub fn is_grounded_at_infinity(&self) -> bool {
        matches!(self.system, System::Panels(_))
    }

    pub fn picture(&self) -> &MatrixPicture {
        match &self.system {
            System::Contour(system) => &system.picture,
            System::Panels(system) => &system.picture,
        }
    }

    pub fn condition(&self) -> f64 {
        match &self.system {
            System::Contour(system) => system.condition(),
            System::Panels(system) => system.condition(),
        }
    }

    /// The charge density on each element, given each one's potential.
    pub fn densities(&self, potentials: &[f64]) -> Vec<f64> {
        match &self.system {
            System::Contour(system) => system.solve(potentials).densities,
            System::Panels(system) => system.densities(potentials),
        }
    }

    /// The potential and the electric field at some points, given each element's potential.
    pub fn fields(&self, potentials: &[f64], points: &[Vector3<f64>]) -> Vec<(f64, Vector3<f64>)> {
        match &self.system {
            System::Contour(system) => {
                let points: Vec<_> = points.iter().map(|p| p.xy()).collect();
                let in_plane = system.potentials_and_fields(&system.solve(potentials), &points);
                in_plane
                    .into_iter()
                    .map(|(potential, field)| (potential, field.push(0.0)))
                    .collect()
            }
            System::Panels(system) => {
                let densities = system.densities(potentials);
                points.iter().map(|&p| system.potential_and_field(&densities, p)).collect()
            }
        }
    }

    /// The net charge on each conductor.
    fn charges(&self, densities: &[f64]) -> DVector<f64> {
        let on = |conductor: &Conductor| {
            conductor.elements.iter().map(|&k| densities[k] * self.mesh.cells.measure(k)).sum()
        };
        DVector::from_vec(self.conductors.list.iter().map(on).collect())
    }

    /// Each element's potential, with every floating conductor raised until it has no net charge.
    pub fn potentials(&self) -> Result<Vec<f64>> {
        let Conductors { list, potentials, .. } = &self.conductors;
        let mut potentials = potentials.clone();
        let floating: Vec<_> = (0..list.len()).filter(|&k| list[k].floats).collect();
        if floating.len() == list.len() {
            return refuse(
                "walls",
                "every conductor floats, so none has any charge. Give one a potential",
            );
        } else if !floating.is_empty() {
            let charges = self.charges(&self.densities(&potentials)).select_rows(&floating);
            let among = self.capacitances.select_rows(&floating).select_columns(&floating);
            let levels = among
                .cholesky()
                .ok_or_else(|| unsolved(curlscope_sparse::SolveError::Singular))?
                .solve(&-charges);
            for (&k, &level) in floating.iter().zip(&levels) {
                list[k].elements.iter().for_each(|&element| potentials[element] = level);
            }
        }
        Ok(potentials)
    }

    /// The terminal that each conductor belongs to, and how many there are. Those at one potential are one terminal,
    /// unless there are just two conductors. One that floats has none.
    fn terminals(&self) -> (Vec<Option<usize>>, usize) {
        let list = &self.conductors.list;
        let peak = list
            .iter()
            .filter_map(|conductor| conductor.potential)
            .fold(0.0, |peak: f64, level| peak.max(level.abs()));
        let mut levels: Vec<f64> = Vec::new();
        let terminal = |conductor: &Conductor| {
            let level = conductor.potential?;
            let known = levels
                .iter()
                .position(|known| list.len() > 2 && (known - level).abs() <= SAME_POTENTIAL * peak);
            Some(known.unwrap_or_else(|| {
                levels.push(level);
                levels.len() - 1
            }))
        };
        let terminals = list.iter().map(terminal).collect();
        (terminals, levels.len())
    }

    /// The capacitance between two terminals that carry equal and opposite charges, or from one to infinity. The
    /// error is the reason that there is none, as a clause.
    pub fn capacitance(&self) -> Result<f64, &'static str> {
        let list = &self.conductors.list;
        if list.iter().any(|conductor| !conductor.floats && conductor.potential.is_none()) {
            return Err("the potential varies over a conductor");
        }
        let (terminals, count) = self.terminals();
        if count > 2 {
            return Err("the conductors have more than two potentials");
        } else if count == 1 && !self.is_grounded_at_infinity() {
            return Err(
                "in two dimensions that takes conductors at two potentials, as a lone line of charge has no finite potential",
            );
        }
        // Each terminal is one node of a circuit, and so is each floating conductor.
        let mut next = count..;
        let nodes: Vec<_> =
            terminals.iter().filter_map(|terminal| terminal.or_else(|| next.next())).collect();
        let joins = DMatrix::from_fn(list.len(), next.start, |k, node| f64::from(nodes[k] == node));
        let mut matrix = joins.transpose() * &self.capacitances * joins;
        // The first terminal has a unit charge, any second one the opposite, and a floating conductor none.
        let mut charges = DVector::from_fn(next.start, |node, _| match node {
            0 => 1.0,
            1 if count == 2 => -1.0,
            _ => 0.0,
        });
        if !self.is_grounded_at_infinity() {
            // The potentials are fixed only up to a constant, so the second terminal is taken as 0 V.
            (matrix, charges) = (matrix.remove_row(1).remove_column(1), charges.remove_row(1));
        }
        let potentials = matrix
            .cholesky()
            .ok_or("the conductors are too well shielded from one another")?
            .solve(&charges);
        Ok(1.0 / potentials.dot(&charges))
    }
}
