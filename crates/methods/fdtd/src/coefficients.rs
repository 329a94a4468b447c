//! The coefficients of the update, which hold the materials and the boundary conditions.
//!
//! Each sample stands for a box of one cell's size round it. On a wall only a share of that box is in the
//! domain. Weighting by that share gives PMC as the natural boundary condition, on a staircase too. The arrays
//! hold H times its share, so that the update of E needs no special case. PEC makes the gain of tangential E
//! zero, and the Silver-Müller condition is a surface conductance, which in 1D is Mur's first-order condition.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};
use std::rc::Rc;

use curlscope_mesh::{RectilinearGrid, Site};
use curlscope_physics::{BoundaryCondition, Component, Material, Setup};
use nalgebra::Vector3;

use crate::layout::{Layout, rows, with};

/// Gives the materials of a row of one component's samples, from the position of the first. The rest follow
/// along x, a cell apart.
pub type MaterialRow<'a> = &'a dyn Fn(Component, Vector3<f64>, &mut [Material]);

/// The coefficients of one row of samples. Rows that are alike share their memory, which then stays in cache.
#[derive(Clone)]
pub(crate) struct Row {
    /// The factor on the curl. It is zero for a sample that is fixed, or outside the domain.
    pub gain: Rc<[f64]>,
    /// The factor on the sample's old value, if any sample of the row has loss.
    pub decay: Option<Rc<[f64]>>,
    /// The factor on the square of the stored value, in the energy of a unit of volume. It is zero where the
    /// gain is, and for a periodic image.
    pub weight: Rc<[f64]>,
    /// The share of the sample's box that is in the domain.
    pub share: Rc<[f64]>,
}

#[derive(Clone)]
pub(crate) struct Coefficients {
    /// For each component, a row for each pair of grid lines across y and z.
    pub rows: [Vec<Row>; 6],
    rows_in_plane: usize,
}

/// Keeps one copy of each distinct list of numbers.
#[derive(Default)]
struct Pool {
    known: HashMap<u64, Rc<[f64]>>,
    /// The lists last asked for, which the next row most often repeats.
    recent: Vec<Rc<[f64]>>,
}

impl Pool {
    fn shared(&mut self, values: &[f64]) -> Rc<[f64]> {
        if let Some(recent) = self.recent.iter().find(|recent| ***recent == *values) {
            return recent.clone();
        }
        let mut hasher = DefaultHasher::new();
        values.iter().for_each(|value| hasher.write_u64(value.to_bits()));
        let known = self.known.entry(hasher.finish()).or_insert_with(|| values.into());
        let found = if **known == *values { known.clone() } else { values.into() };
        self.recent.truncate(7);
        self.recent.insert(0, found.clone());
        found
    }
}

/// The sums over a sample's box, along a row.
struct Sums {
    share: Vec<f64>,
    /// The share times epsilon for E, and times 1 / mu for H.
    material: Vec<f64>,
    /// The share times sigma, with any absorbing wall's conductance. It is infinite on PEC.
    loss: Vec<f64>,
}

impl Sums {
    fn each(&mut self) -> [&mut Vec<f64>; 3] {
        [&mut self.share, &mut self.material, &mut self.loss]
    }
}

/// A component's index, and the place of one of its rows along y and z.
type RowKey = (usize, [usize; 2]);

struct Builder<'a> {
    layout: &'a Layout,
    materials: MaterialRow<'a>,
    /// 1 for each cell that is in the domain, with x running fastest.
    is_present: Vec<u8>,
    /// What the walls add to `loss`, by component and row: each sample's index along x, and the amount.
    walls: HashMap<RowKey, Vec<(usize, f64)>>,
}

impl Builder<'_> {
    fn add_walls(&mut self, grid: &RectilinearGrid, setup: &Setup) {
        let layout = self.layout;
        for (facet, condition) in
            grid.walls.iter().map(|&(facet, _)| grid.facet(facet)).zip(&setup.walls)
        {
            let conductance = match condition {
                BoundaryCondition::Pec => f64::INFINITY,
                BoundaryCondition::Pmc => continue,
                BoundaryCondition::Absorbing => {
                    setup.materials[facet.left].admittance() / layout.spacing[facet.axis]
                }
            };
            for component in
                layout.field(true).filter(|&component| component as usize != facet.axis)
            {
                let mut sites = layout.sites_on(component, facet.site);
                sites.retain(|site| site[facet.axis] == facet.site[facet.axis]);
                for &[i, j, k] in &sites {
                    self.walls
                        .entry((component as usize, [j, k]))
                        .or_default()
                        .push((i, conductance / sites.len() as f64));
                }
            }
        }
    }

    fn shares(&self, component: Component, first: Site) -> Vec<f64> {
        let layout = self.layout;
        let [nx, ny, nz] = layout.cells;
        let mut cell_rows = vec![first];
        for axis in layout.aligned_axes(component).filter(|&axis| axis > 0) {
            let before: Vec<_> = cell_rows
                .iter()
                .map(|&site| with(site, axis, site[axis].wrapping_sub(1)))
                .collect();
            cell_rows.extend(before);
        }
        let reach = usize::from(!layout.is_staggered(component, 0));
        let part = 1.0 / (cell_rows.len() * (1 + reach)) as f64;
        let mut shares = vec![0.0; layout.row_length()];
        for [_, j, k] in cell_rows.into_iter().filter(|&[_, j, k]| j < ny && k < nz) {
            for shift in 0..=reach {
                let cells = &self.is_present[nx * (j + ny * k)..][..nx];
                shares[shift..]
                    .iter_mut()
                    .zip(cells)
                    .for_each(|(share, &cell)| *share += part * f64::from(cell));
            }
        }
        shares
    }

    /// The sums of a row, counting only the cells on its own side of any periodic boundary.
    fn own_sums(&self, component: Component, first: Site) -> Sums {
        let share = self.shares(component, first);
        let mut materials = vec![Material::VACUUM; share.len()];
        (self.materials)(
            component,
            self.layout.position(component, first),
            &mut materials[..self.layout.shape(component)[0]],
        );
        let times_share = |property: fn(&Material) -> f64| {
            share
                .iter()
                .zip(&materials)
                .map(|(share, material)| share * property(material))
                .collect::<Vec<_>>()
        };
        let (material, mut loss) = if component.is_electric() {
            (times_share(|material| material.epsilon), times_share(|material| material.sigma))
        } else {
            (times_share(|material| 1.0 / material.mu), vec![0.0; share.len()])
        };
        for &(i, conductance) in
            self.walls.get(&(component as usize, [first[1], first[2]])).into_iter().flatten()
        {
            loss[i] += conductance;
        }
        Sums { share, material, loss }
    }

    /// The sums of a row. A sample on a periodic boundary has the half boxes of both its images.
    fn sums(&self, component: Component, first: Site) -> Sums {
        let layout = self.layout;
        let is_seam =
            |axis: usize| layout.is_periodic[axis] && !layout.is_staggered(component, axis);
        let mut sums = self.own_sums(component, first);
        for axis in (1..layout.dimension)
            .filter(|&axis| is_seam(axis) && first[axis].is_multiple_of(layout.cells[axis]))
        {
            let mut image =
                self.own_sums(component, with(first, axis, layout.cells[axis] - first[axis]));
            for (own, other) in sums.each().into_iter().zip(image.each()) {
                own.iter_mut().zip(other).for_each(|(own, other)| *own += *other);
            }
        }
        for values in sums.each().into_iter().filter(|_| is_seam(0)) {
            values[0] += values[layout.cells[0]];
            values[layout.cells[0]] = values[0];
        }
        sums
    }

    fn row(&self, component: Component, first: Site, dt: f64, pool: &mut Pool) -> Row {
        let Sums { share, material, loss } = self.sums(component, first);
        let [mut gain, mut decay, mut weight] =
            [0.0, 1.0, 0.0].map(|value| vec![value; share.len()]);
        for i in (0..share.len()).filter(|&i| share[i] > 0.0 && loss[i].is_finite()) {
            if component.is_electric() {
                // The conduction current is taken at the mean of the old E and the new.
                let inertia = material[i] / dt;
                gain[i] = 1.0 / (inertia + loss[i] / 2.0);
                decay[i] = 1.0 - loss[i] * gain[i];
                weight[i] = material[i];
            } else {
                gain[i] = dt * material[i];
                weight[i] = 1.0 / material[i];
            }
        }
        if self.layout.primary(first) != first {
            weight.fill(0.0);
        } else if self.layout.is_periodic[0] {
            weight[self.layout.cells[0]] = 0.0;
        }
        Row {
            gain: pool.shared(&gain),
            decay: decay.iter().any(|&decay| decay != 1.0).then(|| pool.shared(&decay)),
            weight: pool.shared(&weight),
            share: pool.shared(&share),
        }
    }
}

impl Coefficients {
    pub fn new(
        layout: &Layout,
        grid: &RectilinearGrid,
        setup: &Setup,
        materials: MaterialRow,
        dt: f64,
    ) -> Self {
        let [nx, ny, nz] = layout.cells;
        let mut is_present = vec![0; nx * ny * nz];
        grid.for_each_cell_row(|[i, j, k], length| {
            is_present[i + nx * (j + ny * k)..][..length].fill(1)
        });
        let mut builder = Builder { layout, materials, is_present, walls: HashMap::new() };
        builder.add_walls(grid, setup);
        let mut pool = Pool::default();
        let of_component = |component: Component| {
            let firsts = rows(layout.lines()).filter(|_| layout.components.contains(&component));
            firsts.map(|first| builder.row(component, first, dt, &mut pool)).collect()
        };
        Self { rows: Component::MAXWELL.map(of_component), rows_in_plane: layout.lines()[1] }
    }

    #[inline]
    pub fn row(&self, component: Component, [_, j, k]: Site) -> &Row {
        &self.rows[component as usize][j + k * self.rows_in_plane]
    }

    #[inline]
    pub fn gain(&self, component: Component, site: Site) -> f64 {
        self.row(component, site).gain[site[0]]
    }

    #[inline]
    pub fn share(&self, component: Component, site: Site) -> f64 {
        self.row(component, site).share[site[0]]
    }

    /// The same coefficients with no loss.
    pub fn lossless(&self, dt: f64) -> Self {
        let mut inverses: HashMap<*const [f64], Rc<[f64]>> = HashMap::new();
        let mut without_loss = |row: &Row| {
            let inverse = || {
                row.weight
                    .iter()
                    .map(|&weight| if weight > 0.0 { dt / weight } else { 0.0 })
                    .collect()
            };
            Row {
                gain: inverses.entry(Rc::as_ptr(&row.weight)).or_insert_with(inverse).clone(),
                decay: None,
                ..row.clone()
            }
        };
        Self {
            rows: self.rows.each_ref().map(|rows| rows.iter().map(&mut without_loss).collect()),
            ..*self
        }
    }
}
