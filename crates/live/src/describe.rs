//! What the page is told about a pane once, when it is loaded or when it asks.

use curlscope_analysis::report::MeshReport;
use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Fields;
use curlscope_model::{Note, Reading};
use curlscope_scene::{Dimension, MeshKind, Quantity};
use curlscope_simulation::measure::{far_field, reflection};
use curlscope_simulation::{quantities, readings};
use curlscope_solvers::results::{Capacitance, Capacitances, CoupledPair, Line, Spectrum};
use curlscope_solvers::working::WorkingFigure;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::{Doubles, Floats};
use crate::coordinates::DrawnCoordinates;
use crate::imported::ImportedParts;
use crate::interval::Interval;
use crate::lines::{Lines, outline};
use crate::moments::MomentResults;
use crate::moments::lines::pattern_sphere;
use crate::notes::for_the_page;
use crate::polynomials::nodes;
use crate::rounds::Adapting;
use crate::surface::Surface;

#[derive(Serialize, JsonSchema)]
pub struct Drawing {
    pub vertices: Floats,
    /// The rounding error of each vertex's x and y, if the view may zoom in far enough for it to show.
    pub remainders: Option<Floats>,
    pub lines: Vec<Lines>,
    /// The x and y of the nodes of polynomials, if the view shows unknowns.
    pub nodes: Option<Doubles>,
    /// The corners of the box around everything drawn.
    pub extent: [[f64; 3]; 2],
    /// One cell in this many is drawn, along each axis. It is 1 unless a grid is very large.
    pub stride: usize,
}

/// The PML as it was built, with whatever the scene left to the method filled in.
#[derive(Serialize, JsonSchema)]
pub struct PmlDesign {
    pub cells: f64,
    pub order: f64,
    pub reflection: f64,
}

impl PmlDesign {
    fn of(domain: &Domain) -> Option<Self> {
        let pml = domain.pml?;
        let last = domain.cells.count() - 1;
        let in_pml = [0, last].into_iter().find(|&cell| domain.in_pml(domain.cells.centre(cell)));
        let width = in_pml.filter(|_| domain.is_1d()).map_or(domain.h, |end| domain.measures[end]);
        let cells = (pml.thickness / width).round().max(1.0);
        Some(Self { cells, order: pml.order, reflection: pml.reflection() })
    }
}

/// Which measurements a pane has, whether as a value or as the reason that there is none.
#[derive(Serialize, JsonSchema)]
pub struct Readings {
    pub far_field: bool,
    /// The reflection at a port. A pane that has it can also be swept.
    pub reflection: bool,
    /// Each component's share of the field.
    pub components: bool,
}

#[derive(Serialize, JsonSchema)]
pub struct Description {
    pub mesh: MeshReport,
    pub kind: MeshKind,
    pub h: f64,
    pub bounds: [[f64; 3]; 2],
    pub dimension: Dimension,
    /// Null unless the domain is in 1D.
    pub interval: Option<Interval>,
    pub pml: Option<PmlDesign>,
    pub has_curves: bool,
    pub has_triangles: bool,
    /// The degrees of freedom along one edge of a cell, so that their spacing is h over this.
    pub dofs_per_edge: f64,
    pub unknowns: usize,
    pub dt: f64,
    pub courant: f64,
    pub end_time: f64,
    /// The wavelength of the first source that has one.
    pub wavelength: Option<f64>,

    pub quantities: Vec<Quantity>,
    pub readings: Readings,
    /// The figures of its working that the solver can draw.
    pub figures: Vec<WorkingFigure>,
    /// Whether the exact solution is a steady state, which the run must first reach.
    pub steady: bool,
    pub has_incident: bool,
    /// How large each of the quantities can be expected to get, where that is known.
    pub expected: Vec<Option<f64>>,
    pub capacitance: Option<Reading<Capacitance>>,
    pub line: Option<Reading<Line>>,
    pub coupled_pair: Option<Reading<CoupledPair>>,
    pub capacitances: Option<Reading<Capacitances>>,
    pub spectrum: Option<Spectrum>,
    /// Null unless the method solves an integral equation.
    pub moments: Option<MomentResults>,
    /// The names that walls and regions may use.
    pub wall_names: Vec<String>,
    pub groups: Vec<String>,
    /// Null unless the mesh is imported.
    pub imported: Option<ImportedParts>,
    pub notes: Vec<Note>,
    /// The state of adaptive refinement, if the scene asks for it.
    pub adapting: Option<Adapting>,
    /// The pane's triangles and lines. Null if they have not changed since they were last sent.
    pub drawing: Option<Drawing>,
}

pub fn describe(
    simulation: &mut CheckedSimulation,
    surface: Option<&Surface>,
    coordinates: DrawnCoordinates,
) -> Description {
    let fields = simulation.fields();
    let domain = simulation.domain().clone();
    let quantities = quantities(simulation, &fields);

    let problem = simulation.problem();
    let is_time_domain = simulation.is_time_domain();
    // A wave passes its energy between E and H, so they share a scale.
    let at_start = simulation.start_peak();
    let has_unknown_amplitude =
        problem.expected.is_none() && !simulation.scene().sources.is_empty();
    let amplitude = Some(at_start.max(problem.expected.unwrap_or(0.0)))
        .filter(|&a| a > 0.0 && is_time_domain && !has_unknown_amplitude);
    // A steady wave's size is known, and its scale must not follow the phase. Point sources' peaks are left out.
    let steady_peak = |parts: &[Fields; 2]| {
        let [now, later] = parts.each_ref().map(|fields| &fields.scalar().map.values);
        now.iter().zip(later).map(|(now, later)| now.hypot(*later)).fold(0.0, f64::max)
    };
    let has_point_singularity = !domain.is_1d()
        && !problem.points.is_empty()
        && domain.walls.iter().any(|wall| wall.is_open());
    let of_steady = simulation.phasor_parts().map(|parts| {
        problem.expected.filter(|_| has_point_singularity).unwrap_or(steady_peak(parts))
    });
    let amplitude = amplitude.or(of_steady.filter(|&peak| peak > 0.0));
    let expected = |quantity: &Quantity| match quantity {
        Quantity::Phase => Some(180.0),
        Quantity::Error | Quantity::Estimate | Quantity::DivB => None,
        Quantity::Energy | Quantity::Intensity => {
            amplitude.map(|amplitude| amplitude * amplitude / 2.0)
        }
        _ => amplitude,
    };
    Description {
        mesh: MeshReport::of(&domain),
        kind: domain.mesh_kind,
        h: domain.h,
        bounds: domain.bounds.map(Into::into),
        dimension: domain.dimension(),
        interval: Interval::of(simulation),
        pml: PmlDesign::of(&domain),
        has_curves: domain.has_curves(),
        has_triangles: domain.elements().as_triangles().is_some(),
        dofs_per_edge: if domain.boundary.is_some() { 1.0 } else { domain.dofs_per_edge() },
        unknowns: simulation.unknowns(),
        dt: simulation.dt(),
        courant: simulation.courant(),
        end_time: simulation.end_time(),
        wavelength: problem.signal.map(|signal| signal.wavelength),

        expected: quantities.iter().map(expected).collect(),
        quantities,
        readings: Readings {
            far_field: far_field(simulation).is_some(),
            reflection: reflection(simulation).is_some(),
            components: domain.is_3d() && !domain.cells.is_embedded(),
        },
        figures: simulation.solver().figures(),
        steady: problem
            .exact
            .as_ref()
            .is_some_and(|exact| is_time_domain && exact.steady_from.is_some()),
        has_incident: problem.incident.is_some(),
        capacitance: readings::capacitance(simulation),
        line: readings::transmission_line(simulation),
        coupled_pair: readings::coupled_pair(simulation),
        capacitances: readings::capacitances(simulation),
        spectrum: readings::spectrum(simulation).cloned(),
        moments: MomentResults::of(simulation),
        wall_names: domain.wall_names(),
        groups: domain.cells.groups().iter().map(|group| group.name.clone()).collect(),
        imported: ImportedParts::of(simulation.scene(), &domain),
        notes: for_the_page(simulation.notes()),
        adapting: None,
        drawing: surface.map(|surface| Drawing {
            vertices: Floats(surface.vertices.clone()),
            remainders: surface.remainders.clone().map(Floats),
            lines: outline(simulation, coordinates),
            nodes: domain
                .high_order()
                .filter(|_| simulation.scene().view.unknowns && domain.boundary.is_none())
                .map(|(polynomials, mesh)| nodes(mesh, polynomials, coordinates)),
            extent: extent(&domain).map(|corner| coordinates.drawn(corner)),
            stride: surface.samples.as_ref().map_or(1, |samples| samples.stride),
        }),
    }
}

/// The bounding box of what is drawn, including any curved wall that bulges past the mesh's nodes.
fn extent(domain: &Domain) -> [Vector3<f64>; 2] {
    let [min, max] = domain.cells.bounds();
    if let Some((centre, radius)) = pattern_sphere(domain) {
        return [min.inf(&centre.add_scalar(-radius)), max.sup(&centre.add_scalar(radius))];
    }
    match domain.polynomials {
        Some(polynomials) if polynomials.is_curved => {
            [min.inf(&domain.bounds[0]), max.sup(&domain.bounds[1])]
        }
        _ => [min, max],
    }
}
