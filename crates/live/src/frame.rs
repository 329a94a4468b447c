//! One animation frame: step, then read off what the page shows.

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::{Domain, Location};
use curlscope_model::fields::{Errors, GridFunction};
use curlscope_model::{Note, Reading};
use curlscope_scene::Quantity;
use curlscope_simulation::{
    ErrorEstimate, Simulation, estimate, quantities, quantity_grid_function, readings,
};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::arrays::{Doubles, Floats};
use crate::arrows::{Arrows, Lattice, arrows};
use crate::coordinates::DrawnCoordinates;
use crate::interval::{Curves, curves};
use crate::pointer::{Pointed, Ray, point};
use crate::polynomials::coefficients;
use crate::surface::Surface;

/// About how many milliseconds it takes to read a frame off one cell of a uniform grid. That is as long as
/// ten of its steps, so a large grid may step for as long again, whatever the budget.
const READING_PER_CELL: f64 = 5e-5;

#[derive(Deserialize, JsonSchema)]
pub struct FrameRequest {
    /// Each pane steps as near to this time as its own step allows.
    pub until: f64,
    /// The milliseconds that stepping may take.
    pub budget: f64,
    pub arrows: Option<Lattice>,
    pub pointer: Option<Ray>,
    pub div_b: bool,
    /// In 1D, the least and the greatest x in view. Null stands for the whole line.
    pub in_view: Option<[f64; 2]>,
}

#[derive(Serialize, JsonSchema)]
pub struct Frame {
    /// The shared clock. It falls short of `until` if the budget ran out or a pane blew up.
    pub clock: f64,
    /// The milliseconds that stepping took.
    pub stepping: f64,
    pub panes: Vec<PaneFrame>,
    pub pointer: Option<Pointed>,
}

#[derive(Serialize, JsonSchema)]
pub struct PaneFrame {
    pub time: f64,
    pub steps: u64,
    pub quantity: Quantity,
    /// 0 if there is a value for each cell, and 1 if for each node. From 2, each cell has the coefficients
    /// of a polynomial.
    pub degree: usize,
    /// The field's values over `peak`, so that they fit f32 at any scale. Null if any is not finite.
    /// In 1D it is empty, and `curves` holds the field.
    pub values: Option<Floats>,
    pub curves: Option<Curves>,
    pub peak: f64,
    pub least: f64,
    pub greatest: f64,
    /// Position and vector, six numbers each. Vectors are divided by `arrow_peak`.
    pub arrows: Doubles,
    pub arrow_peak: f64,
    pub energy: Option<f64>,
    pub errors: Option<Reading<Errors>>,
    /// The error estimate, while it is on show or the mesh adapts to it.
    pub estimate: Option<Reading<ErrorEstimate>>,
    pub div_b: Option<f64>,
    pub blow_up: Option<Note>,
    /// A warning that only running reveals, short of a blow-up: energy that rises with no source to feed it,
    /// or a PML that sends the wave back.
    pub gain: Option<Note>,
    /// Where a blow-up began.
    pub origin: Option<[f64; 3]>,
}

/// Steps whichever pane is furthest behind, so that they stay together even if time runs out.
fn advance(simulations: &mut [CheckedSimulation], request: &FrameRequest) -> f64 {
    let started = Instant::now();
    let grids = simulations.iter().map(|each| each.domain()).filter(|each| each.is_uniform_grid());
    let reading = grids.map(|grid| grid.cells.count() as f64 * READING_PER_CELL).sum::<f64>();
    let budget = if request.budget > 0.0 { request.budget.max(reading) } else { request.budget };
    let due = |simulation: &CheckedSimulation| simulation.time() + simulation.dt() / 2.0;
    loop {
        let is_blown = simulations.iter().any(|simulation| simulation.blow_up().is_some());
        let timed = simulations.iter_mut().filter(|simulation| simulation.is_time_domain());
        match timed
            .min_by(|a, b| due(a).total_cmp(&due(b)))
            .filter(|next| due(next) < request.until)
        {
            None => return request.until,
            Some(next) if is_blown || started.elapsed().as_secs_f64() * 1e3 > budget => {
                return due(next);
            }
            Some(next) => next.step(),
        }
    }
}

pub fn frame(
    simulations: &mut [CheckedSimulation],
    numbers: &[usize],
    surfaces: &[Option<Surface>],
    drawn: DrawnCoordinates,
    request: &FrameRequest,
) -> Frame {
    let started = Instant::now();
    let clock = advance(simulations, request);
    let stepping = started.elapsed().as_secs_f64() * 1e3;
    let mut frame = Frame { clock, stepping, panes: Vec::new(), pointer: None };
    for (pane, simulation) in simulations.iter_mut().enumerate() {
        // A request for no time at all only points at something.
        if request.until > 0.0 {
            simulation.turn_to(frame.clock);
        }
        let whole = simulation.fields();
        let is_scattered =
            simulation.scene().view.scattered && simulation.problem().incident.is_some();
        let scattered = is_scattered.then(|| simulation.scattered_fields());
        let shown = scattered.as_ref().unwrap_or(&whole);

        let offered = quantities(simulation, &whole);
        let wanted = simulation.scene().view.show;
        let quantity = wanted.filter(|wanted| offered.contains(wanted)).unwrap_or(offered[0]);
        let mut map = quantity_grid_function(simulation, quantity, &whole, shown);
        let is_pointed_at = request.pointer.as_ref().is_some_and(|ray| ray.pane == numbers[pane]);
        if let Some(ray) = request.pointer.as_ref().filter(|_| is_pointed_at) {
            frame.pointer = point(simulation.domain(), surfaces[pane].as_ref(), drawn, ray, &map);
        }
        if let Some(pointed) =
            frame.pointer.as_mut().filter(|_| is_pointed_at && quantity == Quantity::Phase)
        {
            pointed.value =
                pointed.value.map(|degrees| (degrees + 180.0).rem_euclid(360.0) - 180.0);
        }
        let in_view = request.in_view.unwrap_or([f64::NEG_INFINITY, f64::INFINITY]);
        let is_1d = simulation.domain().is_1d();
        let curves = is_1d.then(|| curves(simulation, (quantity, &map), shown, in_view)).flatten();
        if quantity != Quantity::Phase {
            fade_in_pml(simulation, &mut map);
        }

        let is_finite = map.values.iter().all(|value| value.is_finite());
        // An error is far larger at a cell's very corners than anywhere that can be seen.
        let outermost = match quantity {
            Quantity::Error | Quantity::DivB => map.values.as_slice().into(),
            _ => map.outermost(simulation.domain()),
        };
        let [mut least, mut greatest] = extremes(&outermost);
        let peak = if is_finite { greatest.max(-least).max(0.0) } else { 0.0 };
        let [below, above] =
            extremes(&curves.iter().flat_map(Curves::other_values).collect::<Vec<_>>());
        let is_scalar = quantity == offered[0] || quantity == Quantity::Error;
        if !is_scalar && simulation.domain().round > 0 {
            [least, greatest] = extremes(&in_visible_cells(simulation.domain(), &outermost));
        }
        let (degree, values) = match surfaces[pane].as_ref().and_then(|kept| kept.samples.as_ref())
        {
            _ if is_1d => (0, Vec::new()),
            Some(samples) => drawn_values(simulation.domain(), samples.of(&map)),
            None => drawn_values(simulation.domain(), map),
        };
        let scale = if peak > 0.0 { 1.0 / peak } else { 0.0 };
        let arrows = match request.arrows.as_ref().filter(|_| !is_1d) {
            Some(lattice) => arrows(simulation, quantity, shown, lattice, drawn),
            None => Arrows::default(),
        };
        let is_estimated = wanted == Some(Quantity::Estimate) || simulation.round().is_some();
        frame.panes.push(PaneFrame {
            time: simulation.time(),
            steps: simulation.steps(),
            quantity,
            degree,
            values: is_finite.then(|| values.iter().map(|value| value * scale).collect()),
            curves,
            peak,
            least: least.min(peak).min(below),
            greatest: greatest.max(-peak).max(above),
            arrows: arrows.numbers,
            arrow_peak: arrows.peak,
            energy: readings::energy(simulation),
            errors: readings::error(simulation, &whole),
            estimate: if is_estimated { estimate(simulation) } else { None },
            div_b: if request.div_b { readings::div_b(simulation) } else { None },
            blow_up: simulation.blow_up().cloned(),
            gain: simulation
                .gain()
                .cloned()
                .or(simulation.pml_warning().filter(|_| simulation.is_time_domain())),
            origin: simulation.blow_up().and(simulation.origin()).map(Into::into),
        });
    }
    frame
}

/// The minimum and maximum. Plain comparisons are much quicker than `f64::min` in WebAssembly.
fn extremes(values: &[f64]) -> [f64; 2] {
    let [mut least, mut greatest] = [f64::INFINITY, f64::NEG_INFINITY];
    for &value in values {
        if value < least {
            least = value;
        }
        if value > greatest {
            greatest = value;
        }
    }
    [least, greatest]
}

/// An adapted mesh follows a gradient towards infinity, in cells too small to see. A colour scale that
/// reached their values would leave all the rest blank. Each cell has the same number of values.
fn in_visible_cells(domain: &Domain, values: &[f64]) -> Vec<f64> {
    let least = domain.mean_spacing().min(domain.size() / 100.0) / 2.0;
    let by_cell = values.chunks(values.len() / domain.cells.count()).enumerate();
    by_cell
        .filter(|&(cell, _)| domain.spacing(cell) > least)
        .flat_map(|(_, values)| values)
        .copied()
        .collect()
}

fn drawn_values(domain: &Domain, map: GridFunction) -> (usize, Vec<f64>) {
    match (map.location, domain.polynomials) {
        (Location::Points, Some(polynomials)) => {
            (polynomials.samples().fitted_degree, coefficients(polynomials, &map))
        }
        (Location::Nodes, _) => (1, map.values),
        _ => (0, map.values),
    }
}

/// A plane wave passes along the PML undamped, and drives any wall that goes into it.
/// None of that is physical, so the picture fades out there. A total-field box keeps the wave out of the PML.
fn fade_in_pml(simulation: &Simulation, map: &mut GridFunction) {
    let problem = simulation.problem();
    let (Some(pml), Some(_), None) =
        (simulation.domain().pml, &problem.incident, &problem.setup.total_field)
    else {
        return;
    };
    for (value, p) in map.values.iter_mut().zip(simulation.domain().places(map.location)) {
        let depth = pml.depth(p.xy()).max();
        *value *= (1.0 - depth).max(0.0).powi(3);
    }
}
