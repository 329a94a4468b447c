//! Impressed currents, shared out among the samples that they drive.

use curlscope_mesh::{RectilinearGrid, Site};
use curlscope_physics::{Component, Currents, PointCurrent, Sampled, Setup};
use nalgebra::Vector3;

use crate::coefficients::Coefficients;
use crate::layout::{Array, Layout, with};

/// A sample's index, and the change in it that a unit of something makes in one step.
pub(crate) type Effect = (usize, f64);

#[derive(Clone)]
struct PointDrive {
    component: Component,
    effects: Vec<Effect>,
    formula: Sampled,
}

#[derive(Clone)]
pub(crate) struct Drive {
    /// The currents that are given at the cells' centres.
    currents: Currents,
    points: Vec<PointDrive>,
    /// A bound on the L2 norm of the point currents so far.
    peak_of_points: f64,
}

/// The effect on a sample of a current density that fills a share of one cell's volume.
fn effect(
    layout: &Layout,
    coefficients: &Coefficients,
    component: Component,
    site: Site,
    share: f64,
) -> Effect {
    let site = layout.primary(site);
    // The gain of E is already per share of the sample's box, and that of H is not.
    let per = if component.is_electric() { 1.0 } else { coefficients.share(component, site) };
    (
        layout.index(site),
        if per > 0.0 { -coefficients.gain(component, site) * share / per } else { 0.0 },
    )
}

/// The samples round a point current, with linear weights along each axis. Where a wall leaves no sample on one
/// side, the other takes its part, as the current's image would give it.
fn point_weights(
    layout: &Layout,
    grid: &RectilinearGrid,
    current: &PointCurrent,
) -> Vec<(Site, f64)> {
    let cell = grid.nearest(current.at);
    let site = grid.cell_site(cell);
    let mut weights = vec![(site, 1.0)];
    for axis in 0..layout.dimension {
        let offset = ((current.at - layout.position(current.component, site))[axis]
            / layout.spacing[axis])
            .clamp(-1.0, 1.0);
        let other = if layout.is_staggered(current.component, axis) {
            let end = usize::from(offset > 0.0);
            let sides = grid.facets_of(cell).into_iter().map(|facet| facet as usize);
            let mut sides = sides.filter(|&facet| {
                grid.facet(facet).axis == axis && grid.facet(facet).site[axis] == site[axis] + end
            });
            let is_open = sides.any(|facet| {
                grid.facet(facet).right.is_some() || grid.periodic_partner(facet).is_some()
            });
            if is_open {
                (site[axis] + layout.cells[axis] + 2 * end - 1) % layout.cells[axis]
            } else {
                site[axis]
            }
        } else {
            site[axis] + 1
        };
        let split = |(site, weight): (Site, f64)| {
            [
                (site, weight * (1.0 - offset.abs())),
                (with(site, axis, other), weight * offset.abs()),
            ]
        };
        weights = weights.into_iter().flat_map(split).collect();
    }
    weights
}

impl Drive {
    pub fn new(
        layout: &Layout,
        coefficients: &Coefficients,
        grid: &RectilinearGrid,
        setup: &Setup,
    ) -> Self {
        let point = |current: &PointCurrent| {
            let weights = point_weights(layout, grid, current).into_iter();
            PointDrive {
                component: current.component,
                effects: weights
                    .map(|(site, weight)| {
                        effect(
                            layout,
                            coefficients,
                            current.component,
                            site,
                            weight / layout.cell_volume(),
                        )
                    })
                    .collect(),
                formula: current.formula.sample(&[Vector3::zeros()]),
            }
        };
        Self {
            currents: setup.currents.clone(),
            points: setup.point_currents.iter().map(point).collect(),
            peak_of_points: 0.0,
        }
    }

    /// Adds one step's worth of the electric currents at a time, or of the magnetic ones, to that field's arrays.
    pub fn add(
        &mut self,
        (layout, coefficients, grid): (&Layout, &Coefficients, &RectilinearGrid),
        is_electric: bool,
        t: f64,
        field: &mut [Array],
    ) {
        if is_electric || self.currents.has_magnetic() {
            let corners = Component::MAXWELL.map(|component| layout.sites_on(component, [0; 3]));
            self.currents.for_each(t, |cell, component, density| {
                if component.is_electric() != is_electric {
                    return;
                }
                let (cell, corners) = (grid.cell_site(cell), &corners[component as usize]);
                for corner in corners {
                    let site = [0, 1, 2].map(|axis| cell[axis] + corner[axis]);
                    let (index, change) =
                        effect(layout, coefficients, component, site, 1.0 / corners.len() as f64);
                    field[component as usize % 3][index] += change * density;
                }
            });
        }
        let (mut total, count) = (0.0, self.points.len() as f64);
        for PointDrive { component, effects, formula } in
            self.points.iter_mut().filter(|point| point.component.is_electric() == is_electric)
        {
            formula.for_each(t, |_, current| {
                total = f64::max(total, count * current.abs());
                effects.iter().for_each(|&(index, change)| {
                    field[*component as usize % 3][index] += change * current
                });
            });
        }
        // In a corner, a sample's box is an eighth of a cell.
        self.peak_of_points = self.peak_of_points.max(total * (8.0 / layout.cell_volume()).sqrt());
    }

    /// A bound on the L2 norm of the currents at any time asked for so far.
    pub fn peak(&self) -> f64 {
        self.currents.peak() + self.peak_of_points
    }
}
