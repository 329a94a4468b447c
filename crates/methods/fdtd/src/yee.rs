//! The state of a run, its time step, and its energy.

use std::ops::Range;
use std::rc::Rc;

use curlscope_mesh::{RectilinearGrid, Site};
use curlscope_physics::{Component, Setup};

use crate::coefficients::{Coefficients, MaterialRow};
use crate::currents::Drive;
use crate::layout::{Array, Arrays, Layout, rows};
use crate::pml::{self, Slab};
use crate::total_field::Boundary;
use crate::update::{self, Equation};

#[derive(Clone)]
pub struct Yee {
    pub layout: Layout,
    pub dt: f64,
    pub(crate) grid: Rc<RectilinearGrid>,
    pub(crate) coefficients: Coefficients,
    /// The equations of H, and those of E. The PML's slabs are in the same order.
    pub(crate) equations: [Vec<Equation>; 2],
    slabs: [Vec<Slab>; 2],
    pub(crate) pml_depths: [[usize; 2]; 3],
    drive: Drive,
    pub(crate) boundary: Option<Boundary>,
    /// E at the present time, and H half a step before it.
    pub(crate) arrays: Arrays,
    /// H half a step after the present time, if it has been worked out since the state last changed.
    pub(crate) ahead: Option<Vec<Array>>,
}

impl Yee {
    /// A grid with no field in it.
    pub fn new(
        layout: Layout,
        grid: &Rc<RectilinearGrid>,
        setup: &Setup,
        materials: MaterialRow,
        dt: f64,
    ) -> Self {
        let coefficients = Coefficients::new(&layout, grid, setup, materials, dt);
        let equations = update::equations(&layout);
        Self {
            dt,
            grid: grid.clone(),
            slabs: equations
                .each_ref()
                .map(|equations| pml::slabs(&layout, setup.pml, equations, dt)),
            pml_depths: pml::depths(&layout, setup.pml),
            drive: Drive::new(&layout, &coefficients, grid, setup),
            boundary: setup
                .total_field
                .as_ref()
                .map(|region| Boundary::new(region, &layout, &coefficients, &equations, dt)),
            arrays: layout.zeros(),
            ahead: None,
            layout,
            coefficients,
            equations,
        }
    }

    /// Steps from `t` to `t + dt`. The corrections to H need only the old E, so they go before the sweep. Those
    /// to E need the new H, and go after it.
    pub fn step(&mut self, t: f64) {
        let Self { layout, coefficients, equations, slabs, drive, boundary, arrays, .. } = self;
        let problem = (&*layout, &*coefficients, &*self.grid);
        let middle = t + self.dt / 2.0;
        let (e, h) = arrays.split_at_mut(3);
        slabs[0].iter_mut().for_each(|slab| slab.correct(layout, coefficients, h, e));
        drive.add(problem, false, t, h);
        if let Some(boundary) = boundary {
            boundary.correct(false, t, h);
            boundary.step(t);
        }

        update::sweep(layout, coefficients, equations, arrays);

        update::wrap_round(layout, coefficients, &equations[1], arrays);
        let (e, h) = arrays.split_at_mut(3);
        slabs[1].iter_mut().for_each(|slab| slab.correct(layout, coefficients, e, h));
        drive.add(problem, true, middle, e);
        if let Some(boundary) = boundary {
            boundary.correct(true, middle, e);
        }
        for &component in &layout.components {
            update::copy_images(layout, component, &mut arrays[component as usize]);
        }
        self.ahead = None;
    }

    /// Works out H half a step after the present time `t`, and leaves the state as it is.
    pub(crate) fn look_ahead(&mut self, t: f64) {
        if self.ahead.is_some() {
            return;
        }
        let Self { layout, coefficients, equations, .. } = self;
        let (e, mut h) = (&self.arrays[..3], self.arrays[3..].to_vec());
        self.slabs[0].iter().for_each(|slab| slab.clone().correct(layout, coefficients, &mut h, e));
        self.drive.add((layout, coefficients, &self.grid), false, t, &mut h);
        self.boundary.iter().for_each(|boundary| boundary.correct(false, t, &mut h));
        update::update_magnetic(layout, coefficients, &equations[0], e, &mut h);
        layout.field(false).for_each(|component| {
            update::copy_images(layout, component, &mut h[component as usize - 3])
        });
        self.ahead = Some(h);
    }

    /// The indices along each axis of a component's samples that are not in the PML.
    pub(crate) fn outside_pml(&self, component: Component) -> [Range<usize>; 3] {
        let shape = self.layout.shape(component);
        [0, 1, 2].map(|axis| self.pml_depths[axis][0]..shape[axis] - self.pml_depths[axis][1])
    }

    /// The first site of each row of a component's samples that are not in the PML, and the rows' length.
    pub(crate) fn rows_outside_pml(&self, component: Component) -> (Vec<Site>, usize) {
        let [along_x, along_y, along_z] = self.outside_pml(component);
        let firsts = rows([1, along_y.len(), along_z.len()])
            .map(|[_, j, k]| [along_x.start, along_y.start + j, along_z.start + k]);
        (firsts.collect(), along_x.len())
    }

    /// Half the integral, outside the PML, of epsilon E² + mu H H', where H' is the given three arrays.
    fn half_product(&self, other_h: &[Array]) -> f64 {
        let mut sum = 0.0;
        for &component in &self.layout.components {
            let values = &self.arrays[component as usize];
            let others =
                if component.is_electric() { values } else { &other_h[component as usize - 3] };
            let (firsts, length) = self.rows_outside_pml(component);
            for first in firsts {
                let (start, weight) =
                    (self.layout.index(first), &self.coefficients.row(component, first).weight);
                sum += update::weighted_product(
                    &weight[first[0]..][..length],
                    &values[start..],
                    &others[start..],
                );
            }
        }
        sum * self.layout.cell_volume() / 2.0
    }

    /// The energy that the scheme conserves, which has the product of H at the half steps before and after.
    pub fn energy(&mut self, t: f64) -> f64 {
        self.look_ahead(t);
        self.half_product(self.ahead.as_deref().unwrap_or_default())
    }

    /// The energy of the samples as they are held. It is never negative.
    pub fn positive_energy(&self) -> f64 {
        self.half_product(&self.arrays[3..])
    }

    pub fn peak_current(&self) -> f64 {
        self.drive.peak()
    }

    /// The number of samples that are updated, counting periodic images once.
    pub fn unknowns(&self) -> usize {
        let rows = self.coefficients.rows.iter().flatten();
        rows.map(|row| row.weight.iter().filter(|&&weight| weight > 0.0).count()).sum()
    }

    /// A sample as it is held: E at the present time, or H half a step before.
    pub fn value(&self, component: Component, site: Site) -> f64 {
        let stored = self.arrays[component as usize][self.layout.index(site)];
        if component.is_electric() || stored == 0.0 {
            stored
        } else {
            stored / self.coefficients.share(component, site)
        }
    }

    /// The share of a sample's box that is in the domain.
    pub fn share(&self, component: Component, site: Site) -> f64 {
        self.coefficients.share(component, site)
    }

    /// The factors on a sample's old value and on the curl. Away from walls and without loss they are 1, and dt
    /// over epsilon or mu.
    pub fn factors(&self, component: Component, site: Site) -> [f64; 2] {
        let row = self.coefficients.row(component, site);
        let per = if component.is_electric() { 1.0 } else { row.share[site[0]] };
        [row.decay.as_ref().map_or(1.0, |decay| decay[site[0]]), row.gain[site[0]] / per]
    }

    /// The epsilon or mu that a sample has. `None` if the sample is fixed.
    pub fn material(&self, component: Component, site: Site) -> Option<f64> {
        let site = self.layout.primary(site);
        let row = self.coefficients.row(component, site);
        let (weight, share) = (row.weight[site[0]], row.share[site[0]]);
        (weight > 0.0)
            .then(|| if component.is_electric() { weight / share } else { weight * share })
    }
}
