//! Thumbnails of resonances and of basis functions.

use curlscope_mesh::even_points;
use curlscope_model::domain::Domain;
use curlscope_model::fields::{EvaluationPoint, GridFunction};
use curlscope_polynomial::Basis;
use curlscope_simulation::{Simulation, mode_shapes};
use nalgebra::{Vector2, Vector3};
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Floats;
use crate::coordinates::DrawnCoordinates;

/// A 3D mode is pictured this share of the height above the middle, on which many modes vanish. Any share
/// that is no simple fraction would do.
const SECTION_OFFSET: f64 = 0.17;
const GRAPH_POINTS: usize = 241;

/// Small pictures, of resonances or basis functions, row by row from the top, with NaN outside the domain.
#[derive(Serialize, JsonSchema)]
pub struct Gallery {
    pub side: usize,
    /// In 1D each picture is a graph: `side` values, evenly from the left end to the right.
    pub is_graphs: bool,
    pub pictures: Vec<Floats>,
}

impl Gallery {
    fn of_graphs(pictures: Vec<Floats>) -> Self {
        Self { side: GRAPH_POINTS, is_graphs: true, pictures }
    }
}

/// Where a graph's points are, as shares of its width.
fn graph_shares() -> impl Iterator<Item = f64> {
    (0..GRAPH_POINTS).map(|k| k as f64 / (GRAPH_POINTS - 1) as f64)
}

/// A picture of each resonance that was found.
pub fn resonances(simulation: &mut Simulation) -> Gallery {
    const SIDE: usize = 72;
    let domain = simulation.domain().clone();
    if domain.is_1d() {
        let [left, right] = domain.bounds;
        let points: Vec<_> = graph_shares()
            .map(|share| left.lerp(&right, share))
            .map(|at| EvaluationPoint::new(domain.nearest(at), at))
            .collect();
        let graph = |map: GridFunction| points.iter().map(|at| map.as_drawn(&domain, at)).collect();
        return Gallery::of_graphs(mode_shapes(simulation).into_iter().map(graph).collect());
    }
    let coordinates = DrawnCoordinates::around(simulation.domain());
    let place = |k: usize| {
        let [u, v] = [k % SIDE, k / SIDE].map(|i| (i as f64 + 0.5) / SIDE as f64 - 0.5);

        coordinates.centre
            + Vector3::new(
                u * coordinates.scale,
                -v * coordinates.scale,
                SECTION_OFFSET * (domain.bounds[1] - domain.bounds[0]).z,
            )
    };
    let cells: Vec<_> =
        (0..SIDE * SIDE).map(|k| EvaluationPoint::find(&domain, place(k))).collect();
    let picture = |map: GridFunction| {
        let value = |point: &EvaluationPoint| map.as_drawn(&domain, point) as f32;
        Floats(cells.iter().map(|point| point.as_ref().map_or(f32::NAN, value)).collect())
    };
    Gallery {
        side: SIDE,
        is_graphs: false,
        pictures: mode_shapes(simulation).into_iter().map(picture).collect(),
    }
}

/// A picture of each of a cell's basis functions, if it holds a polynomial.
pub fn basis(domain: &Domain, cell: usize) -> Option<Gallery> {
    const SIDE: usize = 56;
    if let Some(element) = domain.line_element() {
        let table = element.basis.table(&graph_shares().collect::<Vec<_>>());
        let graphs = table.column_iter().map(|values| values.iter().copied().collect());
        return Some(Gallery::of_graphs(graphs.collect()));
    }
    let (polynomials, mesh) = domain.high_order().filter(|_| domain.boundary.is_none())?;
    let basis = Basis::of(polynomials.degree);
    let map = mesh.map(cell);
    let bounds = curlscope_mesh::Bounds::of(even_points(8).into_iter().map(|at| map.place(at)));
    let place = |pixel: usize| {
        let [u, v] = [pixel % SIDE, pixel / SIDE].map(|k| (k as f64 + 0.5) / SIDE as f64 - 0.5);
        bounds.centre() + Vector2::new(u, -v) * bounds.size().max()
    };
    let places: Vec<_> = (0..SIDE * SIDE).map(place).collect();
    let values = basis.table(&places.iter().map(|&p| map.reference(p)).collect::<Vec<_>>()).values;
    let is_inside: Vec<_> = places.iter().map(|&p| map.outside_by(p) <= 0.0).collect();
    let picture = |function: usize| {
        let value =
            |pixel: usize| if is_inside[pixel] { values[(pixel, function)] } else { f64::NAN };
        (0..SIDE * SIDE).map(value).collect()
    };
    Some(Gallery {
        side: SIDE,
        is_graphs: false,
        pictures: (0..basis.count()).map(picture).collect(),
    })
}
