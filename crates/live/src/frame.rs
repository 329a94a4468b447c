//! One animation frame: step, then read off what the page shows.

use curlscope_lab::domain::Location;
use curlscope_lab::measure::{FarField, LineCut, Reflection, Trace};
use curlscope_lab::{Errors, Fields, Map, Note, Reading, Simulation, Spot};
use curlscope_scene::Quantity;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use web_time::Instant;

use crate::geometry::{Frame3, Surface, cutting_plane};
use crate::protocol::{Buffers, Floats};

#[derive(Deserialize, JsonSchema)]
pub struct FrameRequest {
    /// Each pane steps as near to this time as its own step allows.
    pub until: f64,
    /// The milliseconds that stepping may take.
    pub budget: f64,
    /// Where arrows may stand: the corners of a box in drawn coordinates, and their spacing.
    pub arrows: Option<([f64; 2], [f64; 2], f64)>,
    /// A pane, and the origin and direction of a ray in drawn coordinates.
    pub pointer: Option<(usize, [f64; 3], [f64; 3])>,
    pub div_b: bool,
}

#[derive(Serialize, JsonSchema)]
pub struct Frame {
    /// The shared clock. It falls short of `until` if the budget ran out or a pane blew up.
    pub clock: f64,
    pub panes: Vec<PaneFrame>,
    pub pointer: Option<Pointed>,
}

#[derive(Serialize, JsonSchema)]
pub struct PaneFrame {
    pub time: f64,
    pub steps: u64,
    pub quantity: Quantity,
    pub location: Location,
    /// Divided by `peak`, so that they fit f32 at any scale. Null if they are not all finite.
    pub values: Option<Floats>,
    pub peak: f64,
    /// Position and vector, six numbers each. Vectors are divided by `arrow_peak`.
    pub arrows: Floats,
    pub arrow_peak: f64,
    pub energy: Option<f64>,
    pub errors: Option<Reading<Errors>>,
    pub div_b: Option<f64>,
    pub blow_up: Option<Note>,
    /// Why its energy is rising with nothing to feed it, short of a blow-up.
    pub gain: Option<Note>,
    /// Where a blow-up began.
    pub origin: Option<[f64; 3]>,
}

#[derive(Serialize, JsonSchema)]
pub struct Pointed {
    pub at: [f64; 3],
    /// Null outside the domain.
    pub cell: Option<usize>,
    pub value: Option<f64>,
    /// The names of a wall beside the pointer, most specific first.
    pub wall: Option<Vec<String>>,
}

/// Steps whichever pane is furthest behind, so that they stay together even if time runs out.
fn advance(simulations: &mut [Simulation], request: &FrameRequest) -> f64 {
    let started = Instant::now();
    let due = |simulation: &Simulation| simulation.time() + simulation.dt() / 2.0;
    loop {
        let is_blown = simulations.iter().any(|simulation| simulation.blow_up().is_some());
        let timed = simulations.iter_mut().filter(|simulation| simulation.is_timed());
        match timed
            .min_by(|a, b| due(a).total_cmp(&due(b)))
            .filter(|next| due(next) < request.until)
        {
            None => return request.until,
            Some(next) if is_blown || started.elapsed().as_secs_f64() * 1e3 > request.budget => {
                return due(next);
            }
            Some(next) => next.step(),
        }
    }
}

pub fn frame(
    simulations: &mut [Simulation],
    surfaces: &[Option<Surface>],
    request: &FrameRequest,
    buffers: &mut Buffers,
) -> Frame {
    let mut frame =
        Frame { clock: advance(simulations, request), panes: Vec::new(), pointer: None };
    let Some(drawn) = simulations.first().map(|first| Frame3::around(first.domain())) else {
        return frame;
    };
    for (pane, simulation) in simulations.iter_mut().enumerate() {
        let whole = simulation.fields();
        let scattered = (simulation.scene().view.scattered
            && simulation.problem().incident.is_some())
        .then(|| simulation.scattered_fields());
        let shown = scattered.as_ref().unwrap_or(&whole);
        let offered = simulation.quantities(&whole);
        let quantity = simulation
            .scene()
            .view
            .show
            .filter(|wanted| offered.contains(wanted))
            .unwrap_or(offered[0]);
        let mut map = simulation.map(quantity, &whole, shown);
        let (arrows, arrow_peak) = request.arrows.map_or_else(Default::default, |lattice| {
            arrows(simulation, quantity, shown, lattice, drawn)
        });
        if let Some((_, origin, direction)) = request.pointer.filter(|pointer| pointer.0 == pane) {
            frame.pointer = point(
                simulation,
                surfaces[pane].as_ref(),
                drawn,
                [origin.into(), direction.into()],
                &map,
            );
        }
        fade_in_layer(simulation, map.location, &mut map.values);
        let Map { location, values } = map;
        let peak = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let scale = if peak > 0.0 { 1.0 / peak } else { 0.0 };
        let is_finite = values.iter().all(|value| value.is_finite());
        frame.panes.push(PaneFrame {
            time: simulation.time(),
            steps: simulation.steps(),
            quantity,
            location,
            values: is_finite
                .then(|| buffers.add(values.iter().map(|value| (value * scale) as f32).collect())),
            peak: if is_finite { peak } else { 0.0 },
            arrows: buffers.add(arrows),
            arrow_peak,
            energy: simulation.energy(),
            errors: simulation.error(&whole),
            div_b: request.div_b.then(|| simulation.div_b()).flatten(),
            blow_up: simulation.blow_up().cloned(),
            gain: simulation.gain().cloned(),
            origin: simulation.blow_up().and(simulation.origin()).map(Into::into),
        });
    }
    frame
}

/// A plane wave passes along the matched layer undamped, and drives any wall that goes into it.
/// None of that is physical, so the picture fades out there.
fn fade_in_layer(simulation: &Simulation, location: Location, values: &mut [f64]) {
    let (Some(layer), Some(_)) = (simulation.domain().layer, &simulation.problem().incident) else {
        return;
    };
    for (value, p) in values.iter_mut().zip(simulation.domain().places(location)) {
        let depth = layer.depth(p.xy()).max();
        *value *= (1.0 - depth).max(0.0).powi(3);
    }
}

/// The in-plane field; beside the intensity, the mean Poynting vector; in 3D, the field on show.
fn arrows(
    simulation: &Simulation,
    quantity: Quantity,
    fields: &Fields,
    (min, max, spacing): ([f64; 2], [f64; 2], f64),
    frame: Frame3,
) -> (Vec<f32>, f64) {
    let domain = simulation.domain();
    let is_electric = if domain.is_solid() {
        !matches!(quantity, Quantity::Hx | Quantity::Hy | Quantity::Hz)
    } else {
        fields.get(curlscope_physics::Component::Ex).is_some()
    };
    let (axis, level) =
        if domain.is_solid() { cutting_plane(domain, &simulation.scene().view) } else { (2, 0.0) };
    let [columns, rows] = [0, 1].map(|k| {
        let first = (min[k] / spacing).floor() as i32;
        first..((max[k] / spacing).ceil() as i32).min(first.saturating_add(200))
    });
    let mut found = Vec::new();
    for (i, j) in rows.flat_map(|j| columns.clone().map(move |i| (i, j))) {
        let mut p = frame.centre;
        p[(axis + 1) % 3] += (f64::from(i) + 0.5) * spacing * frame.scale;
        p[(axis + 2) % 3] += (f64::from(j) + 0.5) * spacing * frame.scale;
        p[axis] = level;
        let Some(cell) = domain.find(p).filter(|_| !domain.in_layer(p)) else { continue };
        let vector = match (quantity, simulation.monitor().means()) {
            (Quantity::Intensity, means) => {
                means.map_or(Vector3::zeros(), |means| means.poynting(cell).push(0.0))
            }
            _ if is_electric => fields.electric(cell),
            _ => fields.magnetic(cell),
        };
        found.extend(vector.iter().all(|x| x.is_finite()).then_some((p, vector)));
    }
    let peak = found.iter().map(|(_, vector)| vector.norm()).fold(f64::MIN_POSITIVE, f64::max);
    (
        found
            .into_iter()
            .flat_map(|(p, vector)| [frame.drawn(p), (vector / peak).cast::<f32>().into()])
            .flatten()
            .collect(),
        peak,
    )
}

fn point(
    simulation: &Simulation,
    surface: Option<&Surface>,
    frame: Frame3,
    [origin, direction]: [Vector3<f64>; 2],
    map: &Map,
) -> Option<Pointed> {
    let domain = simulation.domain();
    let (at, cell) = match surface {
        Some(surface) => surface.pick(origin, direction).map(|(at, cell)| (at, Some(cell)))?,
        None => {
            let at = (frame.centre + (origin - direction * origin.z / direction.z) * frame.scale)
                .xy()
                .push(0.0);
            (at, at.iter().all(|x| x.is_finite()).then(|| domain.find(at))?)
        }
    };
    let value = cell.map(|cell| map.as_held(domain, &Spot::new(cell, at)));
    Some(Pointed { at: at.into(), cell, value, wall: domain.wall_near(at) })
}

#[derive(Serialize, JsonSchema)]
pub struct Measurement {
    pub traces: Vec<Trace>,
    pub line: Option<LineCut>,
    pub reflection: Option<Reading<Reflection>>,
    pub far_field: Option<Reading<FarField>>,
}

pub fn measure(simulation: &mut Simulation) -> Measurement {
    let (domain, view) = (simulation.domain().clone(), &simulation.scene().view);
    // In 3D the line lies in the cutting plane.
    let (axis, level) = if domain.is_solid() { cutting_plane(&domain, view) } else { (2, 0.0) };
    let place =
        |[u, v]: [f64; 2]| Vector3::from([[level, u, v], [v, level, u], [u, v, level]][axis]);
    let ends = view.line.map(|ends| ends.map(place));
    Measurement {
        traces: simulation.monitor().traces(),
        line: ends.map(|ends| simulation.line_cut(ends)),
        reflection: simulation.reflection(),
        far_field: simulation.far_field(),
    }
}
