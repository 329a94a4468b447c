//! The scheme as matrices, and its highest frequency, which sets its CFL limit. Both leave out loss and the PML.
//!
//! With C the discrete curl of E, the scheme is leapfrog for  epsilon d²E/dt² + C' (1 / mu) C E = 0.

use std::collections::HashMap;

use curlscope_mesh::Site;
use curlscope_physics::Component;
use curlscope_sparse::{Assembly, Matrix, Pencil, SolveError, symmetric_eigenvalues};

use crate::layout::{Arrays, rows};
use crate::update;
use crate::yee::Yee;

/// The range of the number of Lanczos steps, and about the most updates of a sample that they may take in all.
const LANCZOS_STEPS: [usize; 2] = [12, 200];
const LANCZOS_WORK: usize = 300_000_000;
/// The noise in Lanczos's starting vector, which leaves out no mode by symmetry.
const NOISE: f64 = 1e-3;

pub struct Operators {
    /// The samples of E that are updated, and those of H.
    pub electric: Vec<(Component, Site)>,
    pub magnetic: Vec<(Component, Site)>,
    /// C, with a row for each sample of H.
    pub curl: Matrix,
    /// The diagonal matrices of epsilon and of 1 / mu, each times the share of its sample's box in the domain.
    pub permittivity: Matrix,
    pub reluctivity: Matrix,
}

impl Operators {
    pub fn pencil(&self) -> Pencil {
        Pencil { stiffness: self.reluctivity.within(&self.curl), mass: self.permittivity.clone() }
    }
}

impl Yee {
    fn weight(&self, component: Component, site: Site) -> f64 {
        self.coefficients.row(component, site).weight[site[0]]
    }

    fn free_samples(&self, is_electric: bool) -> impl Iterator<Item = (Component, Site)> {
        let of_component = |component: Component| {
            let shape = self.layout.shape(component);
            rows(shape)
                .flat_map(move |[_, j, k]| (0..shape[0]).map(move |i| (component, [i, j, k])))
        };
        self.layout
            .field(is_electric)
            .flat_map(of_component)
            .filter(|&(component, site)| self.weight(component, site) > 0.0)
    }

    pub fn operators(&self) -> Operators {
        let layout = &self.layout;
        let [electric, magnetic] =
            [true, false].map(|is_electric| self.free_samples(is_electric).collect::<Vec<_>>());
        let columns: HashMap<_, _> =
            electric.iter().map(|&(component, site)| (component as usize, site)).zip(0..).collect();
        let mut curl = Assembly::default();
        for (row, &(component, site)) in magnetic.iter().enumerate() {
            for difference in layout.differences(component) {
                for (offset, sign) in difference.offsets.into_iter().zip([-1.0, 1.0]) {
                    let read =
                        layout.primary(layout.site(layout.index(site).wrapping_add_signed(offset)));
                    columns
                        .get(&(difference.source as usize, read))
                        .inspect(|&&column| curl.add(row, column, sign * difference.factor));
                }
            }
        }
        let diagonal = |samples: &[(Component, Site)], power: i32| {
            Matrix::from_diagonal(
                &samples
                    .iter()
                    .map(|&(component, site)| self.weight(component, site).powi(power))
                    .collect::<Vec<_>>(),
            )
        };
        Operators {
            curl: curl.finish(magnetic.len(), electric.len()),
            permittivity: diagonal(&electric, 1),
            reluctivity: diagonal(&magnetic, -1),
            electric,
            magnetic,
        }
    }

    /// The square of the highest angular frequency on the grid, by Lanczos's method with the update itself as the
    /// operator. It starts from a chequerboard, which is the highest mode of an empty grid or nearly so.
    pub fn highest(&self) -> Result<f64, SolveError> {
        let (layout, lossless) = (&self.layout, self.coefficients.lossless(self.dt));
        let product = |a: &Arrays, b: &Arrays| {
            let along_row = |(component, first): (Component, Site)| {
                let (slot, start) = (component as usize, layout.index(first));
                update::weighted_product(
                    &lossless.row(component, first).weight,
                    &a[slot][start..],
                    &b[slot][start..],
                )
            };
            layout
                .field(true)
                .flat_map(|component| rows(layout.lines()).map(move |first| (component, first)))
                .map(along_row)
                .sum::<f64>()
        };
        let mut random = fastrand::Rng::with_seed(1);
        let [mut before, mut vector, mut next] = [0; 3].map(|_| layout.zeros());
        for (component, site) in self.free_samples(true) {
            // The three components' signs keep the start from being a gradient, which has no curl.
            let sign = if (site.iter().sum::<usize>() + component as usize).is_multiple_of(2) {
                1.0
            } else {
                -1.0
            };
            next[component as usize][layout.index(site)] = sign + NOISE * (random.f64() - 0.5);
        }
        let steps = (LANCZOS_WORK / (layout.array_length() * layout.components.len()))
            .clamp(LANCZOS_STEPS[0], LANCZOS_STEPS[1]);
        let mut tridiagonal = Assembly::default();
        let (mut size, mut scale) = (0, 0.0);
        while size < steps {
            let norm = product(&next, &next).sqrt();
            if norm <= 1e-9 * scale {
                break;
            } else if size > 0 {
                tridiagonal.add_block([size as u32 - 1, size as u32], [[0.0, norm], [norm, 0.0]]);
            }
            (before, vector, next) = (vector, next, before);
            for component in layout.field(true) {
                let values = &mut vector[component as usize];
                values.iter_mut().for_each(|value| *value /= norm);
                update::copy_images(layout, component, values);
                next[component as usize].copy_from_slice(values);
            }
            // From H = 0, a step takes E to E less dt² times the operator times E.
            next[3..].iter_mut().for_each(|values| values.fill(0.0));
            update::sweep(layout, &lossless, &self.equations, &mut next);
            update::wrap_round(layout, &lossless, &self.equations[1], &mut next);
            combine(&mut next, -1.0, &vector, 1.0);
            scale = product(&next, &vector);
            combine(&mut next, 1.0, &vector, -scale);
            combine(&mut next, 1.0, &before, -norm);
            tridiagonal.add(size, size, scale);
            size += 1;
        }
        if size == 0 {
            return Ok(0.0);
        }
        Ok(symmetric_eigenvalues(&tridiagonal.finish(size, size))?.into_iter().fold(0.0, f64::max)
            / self.dt.powi(2))
    }
}

/// x = a x + b y, for the arrays of E.
fn combine(x: &mut Arrays, a: f64, y: &Arrays, b: f64) {
    for (x, y) in x.iter_mut().zip(y).take(3) {
        x.iter_mut().zip(y.iter()).for_each(|(x, y)| *x = a * *x + b * y);
    }
}
