//! Reads the field off the grid: on its nodes and in its cells, and against an exact solution.

use curlscope_mesh::Site;
use curlscope_physics::{Component, Field, Sampled};
use nalgebra::Vector3;

use crate::layout::{plane, rows, with};
use crate::yee::Yee;

/// An exact solution is sampled at about this many points at a time.
const BATCH: usize = 1 << 14;
/// The most batches whose samples are kept for the next time. That is about 200 MB.
const MAX_KEPT_BATCHES: usize = 500;

/// Which field to read, where a TF/SF boundary parts two. Without one they are all the same.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// The total field inside the boundary, and the scattered field outside it.
    AsHeld,
    Total,
    Scattered,
}

/// An exact solution at the grid's samples, a batch of rows at a time, with whether it holds at each.
#[derive(Default)]
pub struct ExactSamples(Vec<(Sampled, Vec<bool>)>);

impl Yee {
    /// The positions of a component's samples along some rows.
    pub(crate) fn positions(
        &self,
        component: Component,
        firsts: &[Site],
        length: usize,
    ) -> Vec<Vector3<f64>> {
        let layout = &self.layout;
        let half = if layout.is_staggered(component, 0) { 0.5 } else { 0.0 };
        let mut positions = Vec::with_capacity(firsts.len() * length);
        for &first in firsts {
            let start = layout.position(component, first);
            let x = |i: usize| layout.origin.x + (i as f64 + half) * layout.spacing.x;
            positions.extend(
                (first[0]..first[0] + length).map(|i| Vector3::new(x(i), start.y, start.z)),
            );
        }
        positions
    }

    /// A component's array at the present time `t`. For H that is the mean of the half steps before and after.
    fn synchronised(&mut self, component: Component, t: f64) -> Vec<f64> {
        let mut values = self.arrays[component as usize].to_vec();
        if component.is_electric() {
            return values;
        }
        self.look_ahead(t);
        let ahead = &self.ahead.as_deref().unwrap_or_default()[component as usize - 3];
        for first in rows(self.layout.lines()) {
            let (start, shares) =
                (self.layout.index(first), &self.coefficients.row(component, first).share);
            for ((value, ahead), share) in
                values[start..].iter_mut().zip(&ahead[start..]).zip(shares.iter())
            {
                *value = (*value + ahead) / (2.0 * share.max(f64::MIN_POSITIVE));
            }
        }
        values
    }

    /// Turns a synchronised array into the total field or the scattered one, outside the PML.
    fn unite(&self, component: Component, t: f64, is_total: bool, values: &mut [f64]) {
        let Some(boundary) = &self.boundary else { return };
        let (firsts, length) = self.rows_outside_pml(component);
        for first in firsts {
            let (mut indices, mut positions) = (Vec::new(), Vec::new());
            let (start, shares) = (
                self.layout.index(first),
                &self.coefficients.row(component, first).share[first[0]..],
            );
            for (i, p) in self.positions(component, &[first], length).into_iter().enumerate() {
                if boundary.region.contains(p) != is_total && shares[i] > 0.0 {
                    indices.push(start + i);
                    positions.push(p);
                }
            }
            for (index, incident) in
                indices.into_iter().zip(boundary.incident(component, &positions, t, true))
            {
                values[index] += if is_total { incident } else { -incident };
            }
        }
    }

    /// Whether a component is sampled at the grid's nodes, as Ez is in 1D and 2D.
    pub fn is_nodal(&self, component: Component) -> bool {
        self.layout.aligned_axes(component).count() == self.layout.dimension
    }

    /// A component at the present time `t`: at each node if it [`is_nodal`](Self::is_nodal), and otherwise in each
    /// cell, as the mean of its samples there.
    pub fn read(&mut self, component: Component, t: f64, part: Part) -> Vec<f64> {
        let mut values = self.synchronised(component, t);
        if part != Part::AsHeld {
            self.unite(component, t, part == Part::Total, &mut values);
        }
        let (layout, grid) = (&self.layout, &self.grid);
        let mut found = Vec::with_capacity(grid.node_count());
        if self.is_nodal(component) {
            grid.for_each_node_row(|first, length| {
                found.extend(&values[layout.index(first)..][..length])
            });
            return found;
        }
        let corners = layout.sites_on(component, [0; 3]);
        let offsets: Vec<_> =
            corners.iter().map(|&corner| layout.index(corner) - layout.index([0; 3])).collect();
        let share = 1.0 / offsets.len() as f64;
        grid.for_each_cell_row(|first, length| {
            let done = found.len();
            found.resize(done + length, 0.0);
            for offset in &offsets {
                let samples = &values[layout.index(first) + offset..];
                found[done..]
                    .iter_mut()
                    .zip(samples)
                    .for_each(|(mean, value)| *mean += share * value);
            }
        });
        if part == Part::AsHeld {
            self.unmix(component, t, &mut found);
        }
        found
    }

    /// A cell just outside the TF/SF boundary has a sample on it, whose incident wave is taken off its mean.
    fn unmix(&self, component: Component, t: f64, means: &mut [f64]) {
        let Some(boundary) = &self.boundary else { return };
        let layout = &self.layout;
        let share = 1.0 / layout.sites_on(component, [0; 3]).len() as f64;
        for (axis, end) in layout.aligned_axes(component).flat_map(|axis| [(axis, 0), (axis, 1)]) {
            let line =
                (boundary.region.corners[end][axis] - layout.origin[axis]) / layout.spacing[axis];
            if !line.is_finite() {
                continue;
            }
            let on_side =
                plane(layout.shape(component), axis, line.round() as usize).filter_map(|site| {
                    let cell = self.grid.cell_at(with(site, axis, site[axis] + end - 1))?;
                    Some((cell, layout.position(component, site)))
                        .filter(|(_, p)| boundary.region.contains(*p))
                });
            let (cells, positions): (Vec<_>, Vec<_>) = on_side.unzip();
            for (cell, incident) in
                cells.into_iter().zip(boundary.incident(component, &positions, t, true))
            {
                means[cell] -= share * incident;
            }
        }
    }

    /// One value of what [`Self::read`] gives as it is held, for a component of E. `None` if there is a TF/SF
    /// boundary to allow for.
    pub fn read_one(&self, component: Component, node_or_cell: usize) -> Option<f64> {
        if !component.is_electric() || (self.boundary.is_some() && !self.is_nodal(component)) {
            return None;
        } else if self.is_nodal(component) {
            return Some(self.value(component, self.grid.node_site(node_or_cell)));
        }
        let sites = self.layout.sites_on(component, self.grid.cell_site(node_or_cell));
        Some(
            sites.iter().map(|&site| self.value(component, site)).sum::<f64>() / sites.len() as f64,
        )
    }

    /// The squared energy norms of the error and of an exact solution, outside the PML and where it `holds`.
    /// Each sample is compared at its own place and time. `kept` must be for this one solution.
    pub fn error_squares(
        &self,
        exact: &Field,
        holds: &dyn Fn(Vector3<f64>) -> bool,
        t: f64,
        kept: &mut ExactSamples,
    ) -> [f64; 2] {
        let mut squares = [0.0; 2];
        let mut number = 0;
        for &component in &self.layout.components {
            let time = if component.is_electric() { t } else { t - self.dt / 2.0 };
            let (firsts, length) = self.rows_outside_pml(component);
            for firsts in firsts.chunks(BATCH.div_ceil(length)) {
                if number >= kept.0.len() {
                    let positions = self.positions(component, firsts, length);
                    kept.0.push((
                        exact.sample_one(component, &positions),
                        positions.into_iter().map(holds).collect(),
                    ));
                }
                let (sampled, is_counted) = &mut kept.0[number.min(MAX_KEPT_BATCHES)];
                let values = sampled.values(time);
                for (&first, (exact, is_counted)) in
                    firsts.iter().zip(values.chunks(length).zip(is_counted.chunks(length)))
                {
                    let row = self.coefficients.row(component, first);
                    let stored =
                        &self.arrays[component as usize][self.layout.index(first)..][..length];
                    for i in
                        (0..length).filter(|&i| is_counted[i] && row.weight[first[0] + i] > 0.0)
                    {
                        let exact = exact[i]
                            * if component.is_electric() { 1.0 } else { row.share[first[0] + i] };
                        squares[0] += row.weight[first[0] + i] * (stored[i] - exact).powi(2);
                        squares[1] += row.weight[first[0] + i] * exact * exact;
                    }
                }
                kept.0.truncate(MAX_KEPT_BATCHES);
                number += 1;
            }
        }
        squares.map(|square| square * self.layout.cell_volume())
    }

    /// The discrete div B in each cell, which the update leaves as it is. Two kinds of cell have none to report, and
    /// are given zero: those in the PML, whose coordinates are stretched, and those with both fields of a TF/SF boundary.
    pub fn magnetic_divergence(&self) -> Vec<f64> {
        let layout = &self.layout;
        let mut divergence = vec![0.0; self.grid.cell_count()];
        for component in
            layout.field(false).filter(|&component| component as usize - 3 < layout.dimension)
        {
            let axis = component as usize - 3;
            let flux = |site: Site| {
                let site = layout.primary(site);
                self.arrays[component as usize][layout.index(site)]
                    * self.coefficients.row(component, site).weight[site[0]]
            };
            let rises =
                self.grid.map_cells(|site| flux(with(site, axis, site[axis] + 1)) - flux(site));
            divergence
                .iter_mut()
                .zip(rises)
                .for_each(|(sum, rise)| *sum += rise / layout.spacing[axis]);
        }
        if self.boundary.is_some() || self.pml_depths != [[0; 2]; 3] {
            let is_plain =
                self.grid.map_cells(|site| !self.is_in_pml(site) && !self.is_mixed(site));
            divergence
                .iter_mut()
                .zip(is_plain)
                .filter(|(_, is_plain)| !is_plain)
                .for_each(|(value, _)| *value = 0.0);
        }
        divergence
    }

    fn is_in_pml(&self, cell: Site) -> bool {
        (0..self.layout.dimension).any(|axis| {
            let [low, high] = self.pml_depths[axis];
            cell[axis] < low || cell[axis] + high >= self.layout.cells[axis]
        })
    }

    /// Whether a cell has corners on both sides of the TF/SF boundary, in 2D.
    fn is_mixed(&self, [i, j, k]: Site) -> bool {
        let Some(boundary) = &self.boundary else { return false };
        let corners = [[i, j, k], [i + 1, j, k], [i, j + 1, k], [i + 1, j + 1, k]];
        let inside = corners
            .map(|corner| boundary.region.contains(self.layout.position(Component::Ez, corner)));
        inside.contains(&true) && inside.contains(&false)
    }
}
