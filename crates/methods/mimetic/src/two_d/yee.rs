//! Leapfrog on a Cartesian grid, which is Yee's FDTD (Yee 1966): no solve and no matrix.
//!
//! The scalar field lives on a rectangular array of points (nodes in TM, cells in TE), and the
//! in-plane field on the links between them. b is kept as S b, so that each update is a difference
//! times one coefficient. Points and links outside the domain have coefficient zero.

use std::borrow::Cow;
use std::ops::Range;

use multiversion::multiversion;
use nalgebra::Vector2;

use super::{Emit, Grid, Space};
use crate::engine::{Engine, Load};
use crate::pml::Stretched;

/// Two rows share their coefficients if these differ by less than this fraction. It is a margin
/// over the round-off in the spacing of even grid lines.
const SAME_COEFFICIENT: f64 = 1e-12;

/// Where a DOF is stored, and the sign that it is stored with.
#[derive(Clone, Copy)]
struct Place {
    index: usize,
    sign: f64,
}

/// A DOF of e in a conductor or in the PML. The loops treat it as any other, and it is corrected
/// afterwards.
#[derive(Clone)]
struct LossyDof {
    index: usize,
    /// dt loss / (2 L)
    damping: f64,
    stretched: Option<Stretched>,
    before: f64,
}

pub struct Yee {
    is_tm: bool,
    dt: f64,
    row: usize,
    /// Three arrays end to end: points, links to the next in x, and links to the next in y.
    values: Vec<f64>,
    /// dt / L for e, and dt S for b.
    coefficients: Vec<f64>,
    /// For each row, the start of an earlier one with the same coefficients, which is in cache.
    matching_rows: Vec<usize>,
    places: [Vec<Place>; 2],
    lossy_dofs: Vec<LossyDof>,
    stretched_b: Vec<Stretched>,
}

impl Yee {
    /// Returns `None` unless every edge runs along x or y, and no two DOFs coincide, as those on
    /// the two sides of a sheet do.
    pub fn new<const N: usize>(grid: &Grid<N>, dt: f64) -> Option<Self> {
        let mesh = grid.mesh;
        let is_tm = grid.is_tm();
        if (0..mesh.edges.len()).map(|edge| mesh.ends(edge)).any(|[a, b]| a.x != b.x && a.y != b.y)
        {
            return None;
        }
        let [xs, ys] = [0, 1].map(|axis| {
            let mut lines: Vec<_> = mesh.nodes.iter().map(|p| p[axis]).collect();
            lines.sort_unstable_by(f64::total_cmp);
            lines.dedup();
            lines
        });
        // A margin of empty points all round spares the loops any special case.
        let row = xs.len() + 2;
        let points = row * (ys.len() + 2);
        let point = |p: Vector2<f64>| {
            xs.partition_point(|&x| x <= p.x) + row * ys.partition_point(|&y| y <= p.y)
        };
        let link = |edge: usize| {
            let [a, b] = mesh.ends(edge);
            let low = point(a.inf(&b));
            let sign = (b - a).sum().signum();
            match (is_tm, a.y == b.y) {
                (true, true) => Place { index: points + low, sign: -sign },
                (true, false) => Place { index: 2 * points + low, sign: -sign },
                (false, true) => Place { index: 2 * points + low - row, sign },
                (false, false) => Place { index: points + low - 1, sign: -sign },
            }
        };
        let places = grid.spaces().map(|space| match space {
            Space::Edges => (0..mesh.edges.len()).map(link).collect::<Vec<_>>(),
            _ => space
                .places(mesh)
                .into_iter()
                .map(|p| Place { index: point(p), sign: 1.0 })
                .collect(),
        });

        let mut is_taken = vec![false; 3 * points];
        if places.iter().flatten().any(|place| std::mem::replace(&mut is_taken[place.index], true))
        {
            return None;
        }

        let diagonal = |size: usize, entries: &dyn Fn(Emit)| {
            let mut diagonal = vec![0.0; size];
            entries(&mut |i, _, value| diagonal[i] += value);
            diagonal
        };
        let [e, b] = places.each_ref();
        let electric = diagonal(e.len(), &|to| grid.electric(to));
        let loss = diagonal(e.len(), &|to| grid.loss(to));
        let magnetic = diagonal(b.len(), &|to| grid.magnetic(to));
        let constrained = grid.constrained();
        let mut coefficients = vec![0.0; 3 * points];
        (0..e.len())
            .filter(|&i| !constrained[i])
            .for_each(|i| coefficients[e[i].index] = dt / electric[i]);
        (0..b.len()).for_each(|i| coefficients[b[i].index] = dt * magnetic[i]);

        let mut matching_rows = vec![0];
        for start in (row..points).step_by(row) {
            let known = matching_rows[matching_rows.len() - 1];
            let mut pairs = (0..3).flat_map(|part| {
                (0..row).map(move |i| [known, start].map(|at| part * points + at + i))
            });
            // Evenly spaced lines differ in their spacing by round-off.
            let is_alike = pairs.all(|[a, b]| {
                (coefficients[a] - coefficients[b]).abs() <= SAME_COEFFICIENT * coefficients[a]
            });
            for part in (0..3).filter(|_| is_alike).map(|part| part * points) {
                coefficients.copy_within(part + known..part + known + row, part + start);
            }
            matching_rows.push(if is_alike { known } else { start });
        }

        let [stretched_e, mut stretched_b] = grid.stretched_dofs(dt);
        stretched_b.iter_mut().for_each(|s| s.unknown = b[s.unknown].index);
        let mut stretched_e = stretched_e.into_iter().peekable();
        let lossy = |i: usize| {
            let stretched = stretched_e.next_if(|s| s.unknown == i);
            let damping = dt * loss[i] / (2.0 * electric[i]);
            let lossy = LossyDof { index: e[i].index, damping, stretched, before: 0.0 };
            (!constrained[i] && (damping > 0.0 || stretched.is_some())).then_some(lossy)
        };
        let lossy_dofs = (0..e.len()).filter_map(lossy).collect();
        Some(Self {
            is_tm,
            dt,
            row,
            values: vec![0.0; 3 * points],
            coefficients,
            matching_rows,
            places,
            lossy_dofs,
            stretched_b,
        })
    }

    fn points(&self) -> usize {
        self.values.len() / 3
    }

    /// Advances b by `steps` time steps, which may be a fraction.
    fn advance_b(&self, values: &mut [f64], steps: f64) {
        let update = if self.is_tm { update_links } else { update_points };
        update(
            values,
            &self.coefficients[self.row..],
            self.row,
            self.row..self.points() - self.row,
            steps,
        );
    }

    /// Adds to e what the loops would have, had the value of b kept at `index` been `extra` more.
    fn spread(&mut self, index: usize, extra: f64) {
        let points = self.points();
        let row = self.row;
        let mut add = |at: usize, amount: f64| self.values[at] += self.coefficients[at] * amount;
        if index < points {
            for (link, stride) in [(points + index, 1), (2 * points + index, row)] {
                add(link, -extra);
                add(link - stride, extra);
            }
        } else {
            add(index % points, extra);
            add(index % points + if index < 2 * points { 1 } else { row }, -extra);
        }
    }

    /// The values, with zeros in the PML.
    fn outside_pml(&self) -> Cow<'_, [f64]> {
        let mut values = Cow::from(&self.values);
        let of_e =
            self.lossy_dofs.iter().filter(|dof| dof.stretched.is_some()).map(|dof| dof.index);
        for index in of_e.chain(self.stretched_b.iter().map(|s| s.unknown)) {
            values.to_mut()[index] = 0.0;
        }
        values
    }

    /// The DOFs of e and b, from values whose b is half a step behind.
    fn synchronised_from(&self, mut values: Vec<f64>) -> [Vec<f64>; 2] {
        self.advance_b(&mut values, 0.5);
        let e = self.places[0].iter().map(|p| p.sign * values[p.index]);
        let b = self.places[1]
            .iter()
            .map(|p| p.sign * values[p.index] * self.dt / self.coefficients[p.index]);
        [e.collect(), b.collect()]
    }

    /// Half the sum of L e e' + S b b' for two sets of values.
    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let mut sums = vec![0.0; self.row];
        for (k, (a, b)) in a.chunks(self.row).zip(b.chunks(self.row)).enumerate() {
            let coefficients = &self.coefficients[k / self.matching_rows.len() * self.points()
                + self.matching_rows[k % self.matching_rows.len()]..];
            for ((sum, &c), (a, b)) in sums.iter_mut().zip(coefficients).zip(a.iter().zip(b)) {
                *sum += if c > 0.0 { a * b / c } else { 0.0 };
            }
        }
        sums.iter().sum::<f64>() * self.dt / 2.0
    }
}

/// link += coefficient (next point - point). The coefficients start with those of `span`.
#[multiversion(targets("x86_64+avx2"))]
fn update_links(
    values: &mut [f64],
    coefficients: &[f64],
    row: usize,
    span: Range<usize>,
    steps: f64,
) {
    let points = values.len() / 3;
    let (u, links) = values.split_at_mut(points);
    for (offset, stride) in [(0, 1), (points, row)] {
        let links = links[offset..][span.clone()].iter_mut().zip(&coefficients[points + offset..]);
        for ((link, c), (here, next)) in
            links.zip(u[span.clone()].iter().zip(&u[stride..][span.clone()]))
        {
            *link += steps * c * (next - here);
        }
    }
}

/// point += coefficient (links leaving - links arriving)
#[multiversion(targets("x86_64+avx2"))]
fn update_points(
    values: &mut [f64],
    coefficients: &[f64],
    row: usize,
    span: Range<usize>,
    steps: f64,
) {
    let points = values.len() / 3;
    let (u, links) = values.split_at_mut(points);
    let run = |start: usize| &links[start..start + span.len()];
    let across = run(span.start).iter().zip(run(span.start - 1));
    let up = run(points + span.start).iter().zip(run(points + span.start - row));
    let u = u[span.clone()].iter_mut().zip(coefficients);
    for ((u, c), ((east, west), (north, south))) in u.zip(across.zip(up)) {
        *u += steps * c * ((east - west) + (north - south));
    }
}

impl Engine for Yee {
    fn step(&mut self, load: &Load) {
        let row = self.row;
        let points = self.points();
        let drive = |yee: &mut Self, field: usize, currents: &[(u32, f64)]| {
            for &(unknown, current) in currents {
                let Place { index, sign } = yee.places[field][unknown as usize];
                yee.values[index] -= sign * yee.coefficients[index] * current;
            }
        };
        self.lossy_dofs.iter_mut().for_each(|lossy| lossy.before = self.values[lossy.index]);
        drive(self, 1, &load.magnetic);

        // Both fields in one sweep, while each row is still in cache.
        let values = &mut self.values;
        let of_row = |j: usize| &self.coefficients[self.matching_rows[j]..];
        for (j, start) in (0..points - row).step_by(row).enumerate() {
            if self.is_tm && j > 0 {
                update_links(values, of_row(j), row, start..start + row, 1.0);
                update_points(values, of_row(j), row, start..start + row, 1.0);
            } else if !self.is_tm {
                if start + 2 * row < points {
                    update_points(values, of_row(j + 1), row, start + row..start + 2 * row, 1.0);
                }
                update_links(values, of_row(j), row, start..start + row, 1.0);
            }
        }

        drive(self, 0, &load.electric);
        for k in 0..self.stretched_b.len() {
            let stretched = &mut self.stretched_b[k];
            stretched.advance(self.values[stretched.unknown]);
            let index = stretched.unknown;
            let excess = stretched.excess;
            self.spread(index, excess);
        }
        for LossyDof { index, damping, stretched, before } in &mut self.lossy_dofs {
            let (gain, memory) =
                stretched.map_or((1.0, 0.0), |s| (s.gain(), s.excess - s.history()));
            let e = (self.values[*index] + memory - *damping * *before) / (gain + *damping);
            self.values[*index] = e;
            stretched.iter_mut().for_each(|s| s.advance(e));
        }
        for &(unknown, value) in &load.prescribed {
            let Place { index, sign } = self.places[0][unknown as usize];
            self.values[index] = sign * value;
        }
    }

    fn trial_step(&mut self, load: &Load) -> [Vec<f64>; 2] {
        let before = (self.values.clone(), self.lossy_dofs.clone(), self.stretched_b.clone());
        self.step(load);
        let after = self.synchronised();
        (self.values, self.lossy_dofs, self.stretched_b) = before;
        after
    }

    fn synchronised(&self) -> [Vec<f64>; 2] {
        self.synchronised_from(self.values.clone())
    }

    fn physical(&self) -> [Vec<f64>; 2] {
        let mut values = self.values.clone();
        self.stretched_b.iter().for_each(|s| values[s.unknown] += s.excess);
        self.synchronised_from(values)
    }

    fn add(&mut self, e: &[f64], b: &[f64]) {
        let mut added = vec![0.0; self.values.len()];
        for (p, e) in self.places[0].iter().zip(e).filter(|(p, _)| self.coefficients[p.index] > 0.0)
        {
            added[p.index] = p.sign * e;
        }
        for (p, b) in self.places[1].iter().zip(b) {
            added[p.index] = p.sign * b * self.coefficients[p.index] / self.dt;
        }
        self.advance_b(&mut added, -0.5);
        self.values.iter_mut().zip(added).for_each(|(value, added)| *value += added);
    }

    fn half_norm_squared(&self) -> f64 {
        self.inner_product(&self.outside_pml(), &self.values)
    }

    fn energy(&self) -> f64 {
        let mut ahead = self.values.clone();
        self.advance_b(&mut ahead, 1.0);
        self.inner_product(&self.outside_pml(), &ahead)
    }
}
