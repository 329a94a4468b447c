//! The four boundary integral operators, between the shape functions of two faces.
//!
//! ```text
//! S q  = int G q dl'                                      single layer
//! K u  = int (dG/dn') u dl'                               double layer
//! K' q = int (dG/dn) q dl'                                its adjoint
//! W u  = -d/dl int G (du/dl') dl' - k² int G n.n' u dl'   hypersingular, in mixed-potential form
//! ```

use curlscope_mesh::Turning;
use num_complex::Complex64;

use super::basis::Face;
use super::green::Green;
use crate::Testing;
use crate::segments::element::QuadraturePoint;

/// The derivatives of the two shape functions with respect to the fraction along the element.
const SHAPE_SLOPES: [f64; 2] = [-1.0, 1.0];

/// Each operator applied to one shape function, and tested with another.
#[derive(Debug, Clone, Copy, Default)]
pub struct Operators {
    pub single_layer: Complex64,
    pub double_layer: Complex64,
    pub adjoint: Complex64,
    pub hypersingular: Complex64,
    pub identity: f64,
}

/// The operators, for each shape function of `test` and then each of `source`.
pub fn between(test: &Face, source: &Face, green: &Green, testing: Testing) -> [[Operators; 2]; 2] {
    let mut block = [[Operators::default(); 2]; 2];
    let k_squared = green.k * green.k;
    green.quadrature.outer(testing, &test.element, &source.element, |x| {
        let inner = InnerIntegrals::new(test, x, source, green);
        for (i, shape) in x.shapes().into_iter().enumerate() {
            let weight = shape * x.dl;
            for j in 0..2 {
                // The scalar potential's part of W comes from the charge du/dl'.
                let from_charge = match testing {
                    // A pulse has a line charge at each end.
                    Testing::Point => weight * line_charge_slope(test, x, source, j, green),
                    // The flux's testing functions may jump, so the derivative stays on G.
                    Testing::Galerkin if test.boundary.is_dirichlet() => {
                        -weight * inner.potential_slope
                    }
                    // Otherwise, integration by parts moves it on to the testing function.
                    Testing::Galerkin => SHAPE_SLOPES[i] * x.ds * inner.potential,
                };
                let entry = &mut block[i][j];
                entry.single_layer += weight * inner.single_layer[j];
                entry.double_layer += weight * inner.double_layer[j];
                entry.adjoint += weight * inner.adjoint[j];
                entry.hypersingular +=
                    SHAPE_SLOPES[j] * from_charge - weight * k_squared * inner.vector_potential[j];
                if std::ptr::eq(test, source) {
                    entry.identity += weight * x.shapes()[j];
                }
            }
        }
    });
    block
}

/// The integrals over a source face, for each of its shape functions, at one testing point.
#[derive(Default)]
struct InnerIntegrals {
    single_layer: [Complex64; 2],
    double_layer: [Complex64; 2],
    adjoint: [Complex64; 2],
    /// The integral of G n.n'.
    vector_potential: [Complex64; 2],
    /// The potential of a unit charge spread over the face, and its derivative along the test face.
    potential: Complex64,
    potential_slope: Complex64,
}

impl InnerIntegrals {
    #[inline]
    fn new(test: &Face, x: &QuadraturePoint, source: &Face, green: &Green) -> Self {
        let mut sums = Self::default();
        green.quadrature.inner(&test.element, x, &source.element, |y, r| {
            let [g, gradient] = green.at(r.norm());
            for (j, shape) in y.shapes().into_iter().enumerate() {
                let weight = shape * y.dl;
                sums.single_layer[j] += g * weight;
                sums.double_layer[j] -= gradient * (r.dot(&y.normal) * weight);
                sums.adjoint[j] += gradient * (r.dot(&x.normal) * weight);
                sums.vector_potential[j] += g * (x.normal.dot(&y.normal) * weight);
            }
            sums.potential += g * y.ds;
            sums.potential_slope += gradient * (r.dot(&x.normal.quarter_turn()) * y.ds);
        });
        sums
    }
}

/// The derivative of G along `test` at `x`, for a source at one end of `source`.
fn line_charge_slope(
    test: &Face,
    x: &QuadraturePoint,
    source: &Face,
    end: usize,
    green: &Green,
) -> Complex64 {
    let r =
        test.element.start - source.element.start + x.offset - source.element.chord * end as f64;
    green.at(r.norm())[1] * r.dot(&x.normal.quarter_turn())
}
