//! Newmark's method on a line, written with Hy beside Ez so that no current need be differentiated:
//!
//! ```text
//! mu (Hy(n + 1/2) - Hy(n - 1/2)) / dt = dEz(n)/dx - Ky(n)
//! (T + beta dt² G) (Ez(n + 1) - Ez(n)) / dt + B (Ez(n + 1) + Ez(n)) / 2 = -int Hy(n + 1/2) w' - J(n + 1/2)
//! ```
//!
//! The difference of two such steps is Newmark's three-level recurrence for Ez.

use curlscope_physics::line::CurrentSheets;
use curlscope_physics::{Component, Currents, Field, Setup};
use curlscope_sparse::{Factor, Matrix, SolveError, add_scaled};
use nalgebra::Vector3;

use super::WaveMatrices;

pub struct LineNewmark {
    pub wave: WaveMatrices,
    dt: f64,
    beta: f64,
    factor: Factor,
    currents: Currents,
    sheets: CurrentSheets,
    /// The continuous part of Ez, at the DOFs.
    pub electric: Vec<f64>,
    /// Hy at the present time, at the space's points.
    pub magnetic: Vec<f64>,
}

impl LineNewmark {
    pub fn new(wave: WaveMatrices, setup: &Setup, dt: f64, beta: f64) -> Result<Self, SolveError> {
        let terms = [(1.0 / dt, &wave.mass), (0.5, &wave.damping), (beta * dt, &wave.stiffness)];
        let space = &wave.space;
        Ok(Self {
            factor: Factor::new(&Matrix::sum(&terms).eliminated(&wave.constrained, 1.0))?,
            currents: setup.currents.clone(),
            sheets: CurrentSheets::new(&space.nodes, setup, space.degree()),
            electric: vec![0.0; space.count()],
            magnetic: vec![0.0; space.cells() * space.points.len()],
            wave,
            dt,
            beta,
        })
    }

    /// The jumps in Ez that magnetic current sheets make: a cell, its basis function, and that one's multiple.
    fn jumps(&mut self, t: f64) -> Vec<(usize, usize, f64)> {
        let mut jumps = Vec::new();
        self.sheets.for_each(t, |node, jumping, jump| {
            let (cell, k, sign) = self.wave.lifting(node);
            jumps.extend((jumping == 1).then_some((cell, k, sign * jump)));
        });
        jumps
    }

    /// Ez at each cell's own nodes, with its jumps.
    pub fn electric_by_cell(&mut self, t: f64) -> Vec<f64> {
        let mut values = self.wave.space.by_cell(&self.electric);
        for (cell, k, jump) in self.jumps(t) {
            values[cell * self.wave.space.element.count() + k] += jump;
        }
        values
    }

    /// Takes Hy on by half a step, with its rate at the time of the present Ez.
    fn half_step(&mut self, t: f64) {
        let electric = self.electric_by_cell(t);
        let (space, materials, half) = (&self.wave.space, &self.wave.materials, self.dt / 2.0);
        let points = space.points.len();
        for (point, h) in self.magnetic.iter_mut().enumerate() {
            let cell = point / points;
            *h += half * space.combine(&space.slopes, point % points, &electric, cell)
                / (space.width(cell) * materials[cell].mu);
        }
        self.currents.for_each(t, |point, component, density| {
            if !component.is_electric() {
                self.magnetic[point] -= half * density / materials[point / points].mu;
            }
        });
    }

    /// Each element's part of the currents' load, end to end, half a step after `t`. A jump in Ez counts as the
    /// current that it would take to make it.
    fn element_currents(&mut self, t: f64) -> Vec<f64> {
        let [before, after] = [t, t + self.dt].map(|t| self.jumps(t));
        let (space, middle) = (&self.wave.space, t + self.dt / 2.0);
        let (count, points) = (space.element.count(), space.points.len());
        let mut loads = vec![0.0; count * space.cells()];
        self.currents.for_each(middle, |point, component, density| {
            let (cell, point) = (point / points, point % points);
            for k in (0..count).filter(|_| component.is_electric()) {
                loads[cell * count + k] +=
                    space.weights[point] * space.width(cell) * space.values[(point, k)] * density;
            }
        });
        self.sheets.for_each(middle, |node, jumping, jump| {
            let (cell, k, _) = self.wave.lifting(node);
            loads[cell * count + k] += if jumping == 0 { jump } else { 0.0 };
        });
        for ((cell, k, old), (.., new)) in before.into_iter().zip(after) {
            let [stiffness, mass, _] = self.wave.element_matrices(cell);
            let change = (mass / self.dt + self.beta * self.dt * stiffness) * (new - old)
                + space.mass(cell, self.wave.materials[cell].sigma * (new + old) / 2.0);
            add_scaled(&mut loads[cell * count..][..count], 1.0, change.column(k).as_slice());
        }
        loads
    }

    /// Each element's part of F in the three-level form, T Ez'' + B Ez' + G Ez + F = 0, end to end.
    pub fn element_loads(&mut self, t: f64) -> Vec<f64> {
        let [before, after] = [t - self.dt, t].map(|t| self.element_currents(t));
        let mut loads: Vec<_> =
            after.iter().zip(before).map(|(after, before)| (after - before) / self.dt).collect();
        for (cell, k, jump) in self.jumps(t) {
            let [stiffness, ..] = self.wave.element_matrices(cell);
            add_scaled(
                &mut loads[cell * stiffness.nrows()..][..stiffness.nrows()],
                jump,
                stiffness.column(k).as_slice(),
            );
        }
        loads
    }

    /// The right-hand side for the change in Ez over the step from `t`.
    fn load(&mut self, t: f64) -> Vec<f64> {
        let currents = self.element_currents(t);
        let space = &self.wave.space;
        let (count, points) = (space.element.count(), space.points.len());
        let mut load = vec![0.0; space.count()];
        self.wave.damping.add_product(-1.0, &self.electric, &mut load);
        for (cell, k) in (0..space.cells()).flat_map(|cell| (0..count).map(move |k| (cell, k))) {
            let at_point = |point: usize| {
                space.weights[point]
                    * space.slopes[(point, k)]
                    * self.magnetic[cell * points + point]
            };
            load[space.dof(cell, k)] -=
                (0..points).map(at_point).sum::<f64>() + currents[cell * count + k];
        }
        space
            .ends()
            .into_iter()
            .filter(|&dof| self.wave.constrained[dof])
            .for_each(|dof| load[dof] = 0.0);
        load
    }

    pub fn step(&mut self, t: f64) {
        self.half_step(t);
        let mut change = self.load(t);
        self.factor.solve(&mut change);
        add_scaled(&mut self.electric, 1.0, &change);
        self.half_step(t + self.dt);
    }

    /// Adds a field, as it is at time 0.
    pub fn add(&mut self, field: &Field) {
        let space = &self.wave.space;
        let sampled = |component, places: Vec<f64>| {
            let places: Vec<_> = places.into_iter().map(|x| x * Vector3::x()).collect();
            field.sample_one(component, &places).values(0.0)
        };
        for (dof, value) in sampled(Component::Ez, space.places()).into_iter().enumerate() {
            self.electric[dof] += if self.wave.constrained[dof] { 0.0 } else { value };
        }
        let points = (0..space.cells())
            .flat_map(|cell| space.points.iter().map(move |&share| space.place(cell, share)));
        add_scaled(&mut self.magnetic, 1.0, &sampled(Component::Hy, points.collect()));
    }

    /// The field's energy, and the form of it that the scheme conserves. They are the same at beta = 1/4.
    pub fn energies(&mut self, t: f64) -> [f64; 2] {
        let electric = self.electric_by_cell(t);
        let space = &self.wave.space;
        let [mut whole, mut of_slopes] = [0.0; 2];
        for (cell, material) in self.wave.materials.iter().enumerate() {
            let (width, element) = (space.width(cell), space.element);
            for (point, weight) in element.weights.iter().enumerate() {
                whole += weight
                    * width
                    * material.epsilon
                    * space.combine(&element.values, point, &electric, cell).powi(2);
            }
            for (point, weight) in space.weights.iter().enumerate() {
                whole += weight
                    * width
                    * material.mu
                    * self.magnetic[cell * space.points.len() + point].powi(2);
                of_slopes += weight * space.combine(&space.slopes, point, &electric, cell).powi(2)
                    / (width * material.mu);
            }
        }
        [whole / 2.0, (whole + (self.beta - 0.25) * self.dt * self.dt * of_slopes) / 2.0]
    }

    pub fn peak_current(&self) -> f64 {
        self.currents.peak() + self.sheets.peak()
    }
}
