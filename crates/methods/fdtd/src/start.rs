//! Puts a field on the grid. It is given at one time, and the grid needs H half a step earlier.

use curlscope_physics::{Component, Field, Formula};
use nalgebra::Vector3;

use crate::layout::{Array, Arrays, rows, zeros};
use crate::update;
use crate::yee::Yee;

/// A formula is sampled at about this many points at a time, which bounds the memory that it needs.
const BATCH: usize = 1 << 14;

impl Yee {
    /// Writes a formula at time 0 into the array of a component. Fixed samples are left as they are.
    fn sample_into(&self, component: Component, formula: &Formula, values: &mut [f64]) {
        let layout = &self.layout;
        let length = layout.shape(component)[0];
        let firsts: Vec<_> = rows(layout.shape(component)).collect();
        for firsts in firsts.chunks(BATCH.div_ceil(length)) {
            let found = formula.sample(&self.positions(component, firsts, length)).values(0.0);
            for (&first, found) in firsts.iter().zip(found.chunks(length)) {
                let row = self.coefficients.row(component, first);
                for (i, value) in values[layout.index(first)..][..length]
                    .iter_mut()
                    .enumerate()
                    .filter(|&(i, _)| row.gain[i] > 0.0)
                {
                    *value = found[i] * if component.is_electric() { 1.0 } else { row.share[i] };
                }
            }
        }
        update::copy_images(layout, component, values);
    }

    /// Hy on a line, half a step before time 0, by d'Alembert's solution in each cell's own medium. It is exact, as
    /// the magic time step needs. A half step of the scheme would leave an error of second order.
    fn earlier_on_a_line(&self, field: &Field) -> Array {
        let layout = &self.layout;
        let medium = |cell: usize| {
            let ends = [cell, cell + 1]
                .into_iter()
                .filter_map(|node| self.material(Component::Ez, [node, 0, 0]));
            (
                ends.reduce(f64::midpoint).unwrap_or(1.0),
                self.material(Component::Hy, [cell, 0, 0]).unwrap_or(1.0),
            )
        };
        let media: Vec<_> = (0..layout.cells[0]).map(medium).collect();
        let at_feet = |component: Component, side: f64| {
            let foot = |(cell, (epsilon, mu)): (usize, &(f64, f64))| {
                layout.position(Component::Hy, [cell, 0, 0])
                    + side * self.dt / 2.0 / (epsilon * mu).sqrt() * Vector3::x()
            };
            field
                .sample_one(component, &media.iter().enumerate().map(foot).collect::<Vec<_>>())
                .values(0.0)
        };
        let [[e_left, e_right], [h_left, h_right]] = [Component::Ez, Component::Hy]
            .map(|component| [-1.0, 1.0].map(|side| at_feet(component, side)));
        let mut values = zeros(layout.array_length());
        for (cell, (epsilon, mu)) in media.into_iter().enumerate() {
            values[layout.index([cell, 0, 0])] = (h_left[cell] + h_right[cell]
                - (epsilon / mu).sqrt() * (e_right[cell] - e_left[cell]))
                / 2.0;
        }
        values
    }

    /// Takes the H of some arrays back by half a step of the scheme.
    fn half_step_back(&self, arrays: &mut Arrays) {
        let (e, h) = arrays.split_at_mut(3);
        // The update is linear, so half a step back is a whole step of -2 H, over -2.
        h.iter_mut().flat_map(|array| array.iter_mut()).for_each(|value| *value *= -2.0);
        update::update_magnetic(&self.layout, &self.coefficients, &self.equations[0], e, h);
        h.iter_mut().flat_map(|array| array.iter_mut()).for_each(|value| *value /= -2.0);
    }

    fn add_arrays(&mut self, added: Arrays) {
        for (own, added) in self.arrays.iter_mut().zip(added) {
            own.iter_mut().zip(added.iter()).for_each(|(own, added)| *own += added);
        }
        self.ahead = None;
    }

    /// Adds a field, as it is at time 0.
    pub fn add(&mut self, field: &Field) {
        if field.formulas().next().is_none() {
            return;
        }
        let mut added = self.layout.zeros();
        for (component, formula) in field.formulas().filter(|(component, formula)| {
            self.layout.components.contains(component) && !formula.starts_at_zero()
        }) {
            self.sample_into(component, &formula, &mut added[component as usize]);
        }
        if self.layout.dimension == 1 {
            added[Component::Hy as usize] = self.earlier_on_a_line(field);
        } else {
            self.half_step_back(&mut added);
        }
        self.add_arrays(added);
    }

    /// Takes over the field of the same grid with another time step, at its present time `t`.
    pub fn continue_from(&mut self, other: &mut Self, t: f64) {
        other.look_ahead(t);
        let mut arrays = other.arrays.clone();
        for (before, after) in arrays[3..].iter_mut().zip(other.ahead.iter().flatten()) {
            before
                .iter_mut()
                .zip(after.iter())
                .for_each(|(before, after)| *before = before.midpoint(*after));
        }
        self.half_step_back(&mut arrays);
        (self.arrays, self.ahead) = (arrays, None);
    }
}
