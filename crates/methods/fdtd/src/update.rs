//! Yee's update: the loops in which nearly all of a run's time is spent.

use curlscope_physics::Component;
use multiversion::multiversion;

use crate::coefficients::{Coefficients, Row};
use crate::layout::{Arrays, Difference, LANES, Layout, plane, rows, with};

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

/// value = decay value + gain curl, along one row. `curl(n, lane)` gives the curl in the row's group n.
#[inline(always)]
fn advance(values: &mut [Lanes], row: &Row, curl: impl Fn(usize, usize) -> f64) {
    let count = values.len();
    let gain = lanes(&row.gain, count);
    match &row.decay {
        None => {
            for n in 0..count {
                values[n] =
                    std::array::from_fn(|lane| values[n][lane] + gain[n][lane] * curl(n, lane));
            }
        }
        Some(decay) => {
            let decay = lanes(decay, count);
            for n in 0..count {
                values[n] = std::array::from_fn(|lane| {
                    decay[n][lane] * values[n][lane] + gain[n][lane] * curl(n, lane)
                });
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
    others: &[Vec<f64>],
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
    e: &[Vec<f64>],
    h: &mut [Vec<f64>],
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
        sums = std::array::from_fn(|lane| sums[lane] + weight[lane] * a[lane] * b[lane]);
    }
    sums.iter().sum::<f64>()
        + (LANES * whole..weight.len()).map(|i| weight[i] * a[i] * b[i]).sum::<f64>()
}
