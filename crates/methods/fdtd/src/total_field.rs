//! The total-field/scattered-field (TF/SF) boundary (Taflove and Hagness, chapter 5).
//!
//! Inside a box the arrays hold the total field, and outside it the scattered field. A difference that spans the
//! box's side would mix the two, so the incident wave is added to its outer sample or taken from its inner one.

use std::collections::BTreeSet;

use curlscope_physics::{Component, Field, TotalField};
use nalgebra::Vector3;

use crate::coefficients::Coefficients;
use crate::currents::Effect;
use crate::incident_line::IncidentLine;
use crate::layout::{Array, Layout, plane};
use crate::update::Equation;

/// The updates of one component that read another across the boundary.
#[derive(Clone)]
struct Crossings {
    component: Component,
    source: Component,
    /// For each update, its effect, and the position of the sample that it reads.
    effects: Vec<Effect>,
    positions: Vec<Vector3<f64>>,
}

#[derive(Clone)]
pub(crate) struct Boundary {
    pub region: TotalField,
    lines: Vec<IncidentLine>,
    /// The waves that meet a half-space, with their reflected and transmitted parts. No one line can carry those,
    /// so they are taken from their formulas.
    formulas: Field,
    crossings: Vec<Crossings>,
}

impl Boundary {
    pub fn new(
        region: &TotalField,
        layout: &Layout,
        coefficients: &Coefficients,
        equations: &[Vec<Equation>; 2],
        dt: f64,
    ) -> Self {
        let mut crossings = Vec::new();
        for &Equation { component, ref differences } in equations.iter().flatten() {
            for difference in differences {
                let (axis, shape) = (difference.axis, layout.shape(component));
                let sides = region
                    .corners
                    .iter()
                    .map(|corner| (corner[axis] - layout.origin[axis]) / layout.spacing[axis]);
                let lines = sides.filter(|line| line.is_finite()).map(|line| line.round() as usize);
                let beside: BTreeSet<_> = lines
                    .flat_map(|line| [line.saturating_sub(1), line])
                    .filter(|&index| index < shape[axis])
                    .collect();
                let mut found = Crossings {
                    component,
                    source: difference.source,
                    effects: Vec::new(),
                    positions: Vec::new(),
                };
                for site in beside.into_iter().flat_map(|index| plane(shape, axis, index)) {
                    let (index, gain) = (layout.index(site), coefficients.gain(component, site));
                    let holds_total = region.contains(layout.position(component, site));
                    for (offset, side) in
                        difference.offsets.into_iter().zip([1.0, -1.0]).filter(|_| gain > 0.0)
                    {
                        let position = layout.position(component, site)
                            + Vector3::ith(axis, side * layout.spacing[axis] / 2.0);
                        if region.contains(position) != holds_total {
                            let stored = if component.is_electric() {
                                coefficients.share(
                                    difference.source,
                                    layout.site(index.wrapping_add_signed(offset)),
                                )
                            } else {
                                1.0
                            };
                            let sign = if holds_total { side } else { -side };
                            found.effects.push((index, sign * gain * difference.factor * stored));
                            found.positions.push(position);
                        }
                    }
                }
                crossings.push(found);
            }
        }
        let (on_half_space, in_vacuum): (Vec<_>, Vec<_>) =
            region.waves.iter().copied().partition(|wave| wave.half_space.is_some());
        Self {
            region: region.clone(),
            lines: in_vacuum.into_iter().map(|wave| IncidentLine::new(wave, layout, dt)).collect(),
            formulas: on_half_space
                .iter()
                .flat_map(|wave| wave.field().formulas().collect::<Vec<_>>())
                .collect(),
            crossings,
        }
    }

    /// The incident wave at some points. See [`IncidentLine::at`] for `is_synchronised`; `t` must agree with it.
    pub fn incident(
        &self,
        component: Component,
        positions: &[Vector3<f64>],
        t: f64,
        is_synchronised: bool,
    ) -> Vec<f64> {
        let mut values = match self.formulas.get(component) {
            Some(formula) => formula.sample(positions).values(t),
            None => vec![0.0; positions.len()],
        };
        for line in &self.lines {
            values
                .iter_mut()
                .zip(positions)
                .for_each(|(value, &p)| *value += line.at(component, p, is_synchronised));
        }
        values
    }

    /// Corrects the update of E, or of H. `t` is the time of the other field, which that update reads.
    pub fn correct(&self, is_electric: bool, t: f64, field: &mut [Array]) {
        for Crossings { component, source, effects, positions } in
            self.crossings.iter().filter(|each| each.component.is_electric() == is_electric)
        {
            for (&(index, change), incident) in
                effects.iter().zip(self.incident(*source, positions, t, false))
            {
                field[*component as usize % 3][index] += change * incident;
            }
        }
    }

    pub fn step(&mut self, t: f64) {
        self.lines.iter_mut().for_each(|line| line.step(t));
    }
}
