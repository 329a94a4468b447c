//! A field on a line as curves, in the form in which its method holds it.

use std::ops::Range;

use curlscope_model::domain::{Domain, Location};
use curlscope_model::fields::{ComponentField, Fields, GridFunction};
use curlscope_physics::{Component, Field};
use curlscope_scene::Quantity;
use curlscope_simulation::Simulation;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use super::diagram::{Diagram, diagram};
use super::nodes_of;
use crate::arrays::Doubles;

/// With more cells than this in view, a curve has only the extremes of each of `BUCKETS` runs of cells.
const MAX_CELLS: usize = 3000;
const BUCKETS: usize = 1500;
/// The points at which a smooth curve is sampled, across the view.
const SMOOTH_POINTS: usize = 1200;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum CurveForm {
    /// A constant in each cell.
    Steps,
    /// A reconstructed slope in each cell.
    Slopes,
    /// Values at points, with nothing between them. The lines that join them only guide the eye.
    Samples,
    /// A polynomial in each cell, of degree 1 or more.
    Polynomials,
}

#[derive(Serialize, JsonSchema)]
pub struct FieldCurve {
    pub quantity: Quantity,
    pub form: CurveForm,
    /// The x and the value of each point. A value that is NaN parts two pieces.
    pub points: Doubles,
    /// The x and the value of each unknown. It is empty if there are too many in view to draw.
    pub dots: Doubles,
    /// How long before the pane's time these values are held.
    pub lag: f64,
}

#[derive(Serialize, JsonSchema)]
pub struct Curves {
    pub shown: FieldCurve,
    /// The wave's other component, on a staggered grid or if the view shows unknowns.
    pub other: Option<FieldCurve>,
    /// The exact solution at the time of `shown`, as points like a curve's. It is empty if there is none.
    pub exact: Doubles,
    /// The x-t diagram, if the view asks for it and shows a component of a wave.
    pub diagram: Option<Diagram>,
}

impl Curves {
    /// The values of the other component, which share an axis with those on show.
    pub fn other_values(&self) -> impl Iterator<Item = f64> {
        let points = self.other.iter().flat_map(|other| other.points.0.chunks(2));
        points.map(|point| point[1]).filter(|value| value.is_finite())
    }
}

/// The part of a line that is drawn.
struct Window<'a> {
    domain: &'a Domain,
    nodes: &'a [f64],
    cells: Range<usize>,
}

fn flat(points: impl IntoIterator<Item = [f64; 2]>) -> Doubles {
    Doubles(points.into_iter().flatten().collect())
}

impl<'a> Window<'a> {
    /// The cells from `low` to `high`, and one more each way, so that lines run out of the view.
    fn new(domain: &'a Domain, nodes: &'a [f64], [low, high]: [f64; 2], has_pml: bool) -> Self {
        let before = |x: f64| nodes.partition_point(|&node| node < x);
        let slack = 1e-9 * domain.size();
        let [least, most] = match has_pml {
            true => [0, nodes.len() - 1],
            false => domain.bounds.map(|end| before(end.x - slack)),
        };
        let first = before(low).saturating_sub(2).clamp(least, most);
        Self { domain, nodes, cells: first..(before(high) + 1).clamp(first, most) }
    }

    fn at(&self, cell: usize, share: f64) -> f64 {
        self.nodes[cell] + share * (self.nodes[cell + 1] - self.nodes[cell])
    }

    /// The indices of a function's values that are in view.
    fn indices(&self, map: &GridFunction) -> Range<usize> {
        let Range { start, end } = self.cells;
        let count = self.domain.points_per_cell();
        match map.location {
            Location::Nodes => start..end + 1,
            Location::Cells => start..end,
            Location::Points => count * start..count * end,
        }
    }

    fn point(&self, map: &GridFunction, index: usize) -> [f64; 2] {
        let x = match (map.location, self.domain.line_element()) {
            (Location::Nodes, _) => self.nodes[index],
            (Location::Points, Some(element)) => {
                let shares = &element.points.nodes;
                self.at(index / shares.len(), shares[index % shares.len()])
            }
            _ => self.at(index, 0.5),
        };
        [x, map.values[index]]
    }

    /// The least and the greatest value in each short run, so that no peak is lost.
    fn extremes(&self, map: &GridFunction) -> Vec<[f64; 2]> {
        let indices = self.indices(map);
        let length = indices.len().div_ceil(BUCKETS);
        let mut points = Vec::new();
        for first in indices.clone().step_by(length) {
            let [mut least, mut greatest] = [first; 2];
            for index in first..(first + length).min(indices.end) {
                if map.values[index] < map.values[least] {
                    least = index;
                } else if map.values[index] > map.values[greatest] {
                    greatest = index;
                }
            }
            points.extend([least.min(greatest), least.max(greatest)].map(|k| self.point(map, k)));
        }
        points
    }

    /// Each cell's polynomial at some shares of its length.
    fn in_cells(&self, map: &GridFunction, shares: &[f64], is_parted: bool) -> Vec<[f64; 2]> {
        let Some(element) = self.domain.line_element() else { return Vec::new() };
        let table = element.points.table(shares);
        let mut points = Vec::new();
        for cell in self.cells.clone() {
            let own = &map.values[cell * table.ncols()..][..table.ncols()];
            for (row, &share) in table.row_iter().zip(shares) {
                points.push([self.at(cell, share), row.iter().zip(own).map(|(w, v)| w * v).sum()]);
            }
            points.extend(is_parted.then(|| [self.at(cell, 1.0), f64::NAN]));
        }
        points
    }

    /// `rises` are those of a reconstruction, from each cell's centre to its right end.
    fn curve(
        &self,
        quantity: Quantity,
        map: &GridFunction,
        is_sampled: bool,
        rises: Option<&[f64]>,
    ) -> FieldCurve {
        let form = match map.location {
            _ if is_sampled => CurveForm::Samples,
            Location::Cells if rises.is_some() => CurveForm::Slopes,
            Location::Cells => CurveForm::Steps,
            _ => CurveForm::Polynomials,
        };
        let held = || self.indices(map).map(|index| self.point(map, index)).collect::<Vec<_>>();
        let piece = |cell: usize| {
            let (mean, rise) = (map.values[cell], rises.map_or(0.0, |rises| rises[cell]));
            let [left, right] = [self.nodes[cell], self.nodes[cell + 1]];
            let gap = rises.map(|_| [right, f64::NAN]);
            [[left, mean - rise], [right, mean + rise]].into_iter().chain(gap)
        };
        let element = self.domain.line_element().filter(|_| map.location == Location::Points);
        let (points, dots) = if self.cells.len() > MAX_CELLS {
            (self.extremes(map), Vec::new())
        } else if let Some(element) = element {
            let pieces = (SMOOTH_POINTS / self.cells.len().max(1)).max(element.count());
            let shares: Vec<_> = (0..=pieces).map(|k| k as f64 / pieces as f64).collect();
            (self.in_cells(map, &shares, true), self.in_cells(map, &element.basis.nodes, false))
        } else if matches!(form, CurveForm::Steps | CurveForm::Slopes) {
            (self.cells.clone().flat_map(piece).collect(), held())
        } else {
            (held(), held())
        };
        let [points, dots] = match quantity {
            Quantity::Phase => [wrapped(points), Vec::new()],
            _ => [points, dots],
        };
        FieldCurve { quantity, form, points: flat(points), dots: flat(dots), lag: 0.0 }
    }
}

/// Phases brought within 180° of zero, with the curve parted wherever it jumps by a turn.
fn wrapped(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    let mut parted: Vec<[f64; 2]> = Vec::new();
    for [x, degrees] in points {
        let degrees = (degrees + 180.0).rem_euclid(360.0) - 180.0;
        if parted.last().is_some_and(|[_, before]| (degrees - before).abs() > 180.0) {
            parted.push([x, f64::NAN]);
        }
        parted.push([x, degrees]);
    }
    parted
}

fn component_curve(
    simulation: &mut Simulation,
    window: &Window,
    ComponentField { component, map }: &ComponentField,
    is_scattered: bool,
) -> FieldCurve {
    let quantity = Quantity::from(*component);
    let staggered = simulation.solver().staggered_samples(*component).filter(|_| !is_scattered);
    if let Some((samples, lag)) = staggered {
        return FieldCurve { lag, ..window.curve(quantity, &samples, true, None) };
    }
    let t = simulation.time();
    let mut rises = simulation.solver_mut().reconstructed_rises(t, *component);
    // Any part of a plane wave that is added to the solver's field, or taken off it, brings its own slope.
    if let Some((rises, incident)) = rises.as_mut().zip(simulation.problem().incident.as_ref()) {
        let at = |node: usize| {
            let of = |field: &Field| field.at(*component, window.nodes[node] * Vector3::x(), t);
            incident.left_out.as_ref().map_or(0.0, of)
                - f64::from(is_scattered) * of(&incident.wave)
        };
        for cell in window.cells.clone().take(MAX_CELLS) {
            rises[cell] += (at(cell + 1) - at(cell)) / 2.0;
        }
    }
    window.curve(quantity, map, window.domain.is_uniform_grid(), rises.as_deref())
}

/// The exact solution at time `t`, wherever it holds. A steady state is left out until it can be reached.
fn exact_curve(
    simulation: &Simulation,
    window: &Window,
    (component, t): (Component, f64),
    is_scattered: bool,
) -> Option<Doubles> {
    let (problem, domain) = (simulation.problem(), window.domain);
    let exact = problem.exact.as_ref().filter(|exact| exact.field.get(component).is_some())?;
    if simulation.is_time_domain() && exact.steady_from.is_some_and(|from| simulation.time() < from)
    {
        return None;
    }
    let low = window.nodes[window.cells.start].max(domain.bounds[0].x);
    let high = window.nodes[window.cells.end].min(domain.bounds[1].x);
    // The ends are left out, as a periodic formula may jump there.
    let place = |k: usize| low + (high - low) * (k as f64 + 0.5) / SMOOTH_POINTS as f64;
    let places: Vec<_> = (0..SMOOTH_POINTS).map(|k| place(k) * Vector3::x()).collect();
    let values = exact.field.sample_one(component, &places).values(t);
    let point = |(p, value): (Vector3<f64>, f64)| {
        let is_total = problem.setup.total_field.as_ref().is_none_or(|region| region.contains(p));
        let incident = problem.incident.as_ref().filter(|_| is_scattered && is_total);
        let value = value - incident.map_or(0.0, |incident| incident.wave.at(component, p, t));
        [p.x, if exact.holds.as_ref().is_none_or(|holds| holds(p)) { value } else { f64::NAN }]
    };
    (low < high).then(|| flat(places.into_iter().zip(values).map(point)))
}

/// The curves of a quantity between two values of x, if the domain is an interval. `map` is the quantity,
/// and `shown` the total field or the scattered one.
pub fn curves(
    simulation: &mut Simulation,
    (quantity, map): (Quantity, &GridFunction),
    shown: &Fields,
    in_view: [f64; 2],
) -> Option<Curves> {
    let domain = simulation.domain().clone();
    let (problem, view) = (simulation.problem(), simulation.scene().view.clone());
    let is_scattered = view.scattered && problem.incident.is_some();
    // An incident wave that is added to the solver's field is not damped in the PML, and means nothing there.
    let is_added = problem.incident.as_ref().is_some_and(|incident| incident.left_out.is_some());
    let window = Window::new(&domain, nodes_of(&domain)?, in_view, is_scattered || !is_added);

    let Some(part) = shown.parts().iter().find(|part| quantity == part.component.into()) else {
        let is_sampled = domain.is_uniform_grid() && map.location == Location::Nodes;
        let shown = window.curve(quantity, map, is_sampled, None);
        return Some(Curves { shown, other: None, exact: Doubles::default(), diagram: None });
    };
    let curve = component_curve(simulation, &window, part, is_scattered);
    let wants_other = domain.is_uniform_grid() || view.unknowns;
    let other = shown.solved().iter().find(|other| other.component != part.component);
    let held_at = (part.component, simulation.time() - curve.lag);
    Some(Curves {
        shown: curve,
        other: other
            .filter(|_| wants_other)
            .map(|other| component_curve(simulation, &window, other, is_scattered)),
        exact: exact_curve(simulation, &window, held_at, is_scattered).unwrap_or_default(),
        diagram: view.space_time.then(|| diagram(simulation, part.component)).flatten(),
    })
}
