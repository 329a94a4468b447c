//! Yee's update: the loops in which nearly all of a run's time is spent.

use curlscope_physics::Component;
use multiversion::multiversion;
use std::sync::atomic::{Ordering, compiler_fence};

use crate::coefficients::{Coefficients, Row};
use crate::layout::{Array, Arrays, Difference, LANES, Layout, plane, rows, with};

type Lanes = [f64; LANES];

/// A component, and the one or two differences that update it.
#[derive(Clone)]
pub(crate) struct Equation {
    pub component: Component,
    pub differences: Vec<Difference>,
}

/// The equations of H, and then those of E.
pub(crate) fn equations(layout: &Layout) -> [Vec<Equation>; 2] {
    let equation = |component| Equation { component, differences: layout.differences(component) };
    [false, true].map(|is_electric| layout.field(is_electric).map(equation).collect())
}

#[inline(always)]
fn lanes(values: &[f64], count: usize) -> &[Lanes] {
    &values.as_chunks().0[..count]
}

/// gain curl, for one group. It is read whole before any value is written, so that the loop can be vectorised.
#[inline(always)]
fn changes(gain: &Lanes, n: usize, curl: &impl Fn(usize, usize) -> f64) -> Lanes {
    let mut changes = [0.0; LANES];
    for lane in 0..LANES {
        changes[lane] = gain[lane] * curl(n, lane);
    }
    changes
}

#[inline(always)]
fn add(values: &mut Lanes, changes: Lanes) {
    for lane in 0..LANES {
        values[lane] += changes[lane];
    }
}

/// value = decay value + gain curl, along one row. `curl(n, lane)` gives the curl in the row's group n.
#[inline(always)]
fn advance(values: &mut [Lanes], row: &Row, curl: impl Fn(usize, usize) -> f64) {
    let count = values.len();
    let gain = lanes(&row.gain, count);
    match &row.decay {
        None => {
            for (n, values) in values.iter_mut().enumerate() {
                add(values, changes(&gain[n], n, &curl));
            }
        }
        Some(decay) => {
            for (n, (values, &decay)) in values.iter_mut().zip(lanes(decay, count)).enumerate() {
                let changes = changes(&gain[n], n, &curl);
                for lane in 0..LANES {
                    values[lane] = decay[lane] * values[lane] + changes[lane];
                }
            }
        }
    }
}

/// Updates one row of one component. `others` are the three arrays of the other field, and `start` is the row's
/// index in them.
#[inline(always)]
pub(crate) fn update_row(
    values: &mut [f64],
    row: &Row,
    differences: &[Difference],
    others: &[Array],
    start: usize,
) {
    let values = values.as_chunks_mut::<LANES>().0;
    let count = values.len();
    let sides = |difference: &Difference| {
        let source = &others[difference.source as usize % 3];
        let [upper, lower] = difference.offsets;
        (
            lanes(&source[start.wrapping_add_signed(upper)..], count),
            lanes(&source[start.wrapping_add_signed(lower)..], count),
            difference.factor,
        )
    };
    match differences {
        [only] => {
            let (upper, lower, factor) = sides(only);
            advance(values, row, |n, lane| factor * (upper[n][lane] - lower[n][lane]));
        }
        [first, second] => {
            let ((a_upper, a_lower, a), (b_upper, b_lower, b)) = (sides(first), sides(second));
            advance(values, row, |n, lane| {
                a * (a_upper[n][lane] - a_lower[n][lane])
                    + b * (b_upper[n][lane] - b_lower[n][lane])
            });
        }
        _ => {}
    }
}

/// Updates one row of all three components of a field in 3D, where there is no loss. The six differences of the
/// curl share their three samples at the row's own site. `step` is +1 for H, whose differences look forwards, and
/// -1 for E. Both updates are then gain times the same expression.
#[inline(always)]
fn update_rows_3d(
    layout: &Layout,
    values: &mut [Array],
    gains: [&[f64]; 3],
    others: &[Array],
    start: usize,
    step: isize,
) {
    let length = layout.row_length();
    let count = length / LANES;
    let ([x, y, z], [u, v, w]) = (values, others) else { return };
    let [x, y, z] = [&mut x[start..], &mut y[start..], &mut z[start..]];
    let (x, y, z) = (
        &mut x.as_chunks_mut::<LANES>().0[..count],
        &mut y.as_chunks_mut::<LANES>().0[..count],
        &mut z.as_chunks_mut::<LANES>().0[..count],
    );
    let beside = |axis: usize| start.wrapping_add_signed(step * layout.strides[axis] as isize);
    let (u_y, u_z, u) =
        (lanes(&u[beside(1)..], count), lanes(&u[beside(2)..], count), lanes(&u[start..], count));
    let (v_z, v_x, v) =
        (lanes(&v[beside(2)..], count), lanes(&v[beside(0)..], count), lanes(&v[start..], count));
    let (w_x, w_y, w) =
        (lanes(&w[beside(0)..], count), lanes(&w[beside(1)..], count), lanes(&w[start..], count));
    let (gain_x, gain_y, gain_z) =
        (lanes(gains[0], count), lanes(gains[1], count), lanes(gains[2], count));
    let (per_dx, per_dy, per_dz) =
        (1.0 / layout.spacing.x, 1.0 / layout.spacing.y, 1.0 / layout.spacing.z);
    for n in 0..count {
        let (u, v, w) = (u[n], v[n], w[n]);
        // Each result is stored before the next is begun, which spares WebAssembly's few registers.
        let of_x = changes(&gain_x[n], n, &|n, k| {
            per_dz * (v_z[n][k] - v[k]) - per_dy * (w_y[n][k] - w[k])
        });
        add(&mut x[n], of_x);
        let of_y = changes(&gain_y[n], n, &|n, k| {
            per_dx * (w_x[n][k] - w[k]) - per_dz * (u_z[n][k] - u[k])
        });
        add(&mut y[n], of_y);
        let of_z = changes(&gain_z[n], n, &|n, k| {
            per_dy * (u_y[n][k] - u[k]) - per_dx * (v_x[n][k] - v[k])
        });
        add(&mut z[n], of_z);
        // Each group already fills a vector. This emits no code, but keeps the compiler from vectorising across
        // groups too, for which there are too few registers.
        compiler_fence(Ordering::SeqCst);
    }
}

/// Updates H and then E, in one pass through memory. A row of H needs the old E of its own row and of later ones,
/// and a row of E the new H of its own row and of earlier ones. So each row can have both while it is in cache.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn sweep(
    layout: &Layout,
    coefficients: &Coefficients,
    [of_h, of_e]: &[Vec<Equation>; 2],
    arrays: &mut Arrays,
) {
    let (e, h) = arrays.split_at_mut(3);
    let length = layout.row_length();
    for (number, first) in rows(layout.lines()).enumerate() {
        let start = layout.index(first);
        if layout.dimension == 3 {
            let row = |slot: usize| &coefficients.rows[slot][number];
            if (0..6).all(|slot| row(slot).decay.is_none()) {
                update_rows_3d(layout, h, [&row(3).gain, &row(4).gain, &row(5).gain], e, start, 1);
                update_rows_3d(layout, e, [&row(0).gain, &row(1).gain, &row(2).gain], h, start, -1);
                continue;
            }
        }
        for Equation { component, differences } in of_h {
            let slot = *component as usize;
            update_row(
                &mut h[slot - 3][start..][..length],
                &coefficients.rows[slot][number],
                differences,
                e,
                start,
            );
        }
        for Equation { component, differences } in of_e {
            let slot = *component as usize;
            update_row(
                &mut e[slot][start..][..length],
                &coefficients.rows[slot][number],
                differences,
                h,
                start,
            );
        }
    }
}

/// Updates H alone, from the three arrays of E.
pub(crate) fn update_magnetic(
    layout: &Layout,
    coefficients: &Coefficients,
    equations: &[Equation],
    e: &[Array],
    h: &mut [Array],
) {
    for Equation { component, differences } in equations {
        for first in rows(layout.lines()) {
            let start = layout.index(first);
            let values = &mut h[*component as usize - 3][start..][..layout.row_length()];
            update_row(values, coefficients.row(*component, first), differences, e, start);
        }
    }
}

/// Completes the update of E at the low end of each periodic axis. The sweep has read a zero from the border
/// there, in place of the H at the high end.
pub(crate) fn wrap_round(
    layout: &Layout,
    coefficients: &Coefficients,
    equations: &[Equation],
    arrays: &mut Arrays,
) {
    for Equation { component, differences } in equations {
        for &Difference { source, axis, factor, .. } in
            differences.iter().filter(|term| layout.is_periodic[term.axis])
        {
            for site in plane(layout.shape(*component), axis, 0) {
                let behind =
                    arrays[source as usize][layout.index(with(site, axis, layout.cells[axis] - 1))];
                arrays[*component as usize][layout.index(site)] -=
                    coefficients.gain(*component, site) * factor * behind;
            }
        }
    }
}

/// Copies a component's samples at the low end of each periodic axis to their images at the high end.
pub(crate) fn copy_images(layout: &Layout, component: Component, values: &mut [f64]) {
    for axis in layout.aligned_axes(component).filter(|&axis| layout.is_periodic[axis]) {
        for site in plane(layout.shape(component), axis, 0) {
            values[layout.index(with(site, axis, layout.cells[axis]))] = values[layout.index(site)];
        }
    }
}

/// The sum of weight a b over a stretch of a row.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn weighted_product(weight: &[f64], a: &[f64], b: &[f64]) -> f64 {
    let whole = weight.len() / LANES;
    let mut sums = [0.0; LANES];
    for ((weight, a), b) in lanes(weight, whole).iter().zip(lanes(a, whole)).zip(lanes(b, whole)) {
        for lane in 0..LANES {
            sums[lane] += weight[lane] * a[lane] * b[lane];
        }
    }
    sums.iter().sum::<f64>()
        + (LANES * whole..weight.len()).map(|i| weight[i] * a[i] * b[i]).sum::<f64>()
}
