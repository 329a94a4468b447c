//! The field that the surface currents radiate into one medium.
//!
//! With q = du/dn, and the double layer's gradient integrated by parts,
//!
//! ```text
//! u      = int (G q - u dG/dn') dl'
//! grad u = int (q grad G + (du/dl') z x grad G - k² G u n') dl'
//! ```

use std::collections::BTreeMap;

use nalgebra::Vector2;
use num_complex::Complex64;

use super::basis::{FLUX, Face, FaceCurrents, VALUE};
use super::green::Green;
use super::incident::ScalarField;
use crate::Testing;
use crate::segments::element::{Element, QuadraturePoint};

/// The currents on a face, smoothed so that their field stays finite near its ends.
#[derive(Debug, Clone)]
pub struct Radiator {
    pub element: Element,
    pub is_two_sided: bool,
    /// The derivative du/dn, at each end.
    derivative: [Complex64; 2],
    /// The coefficients of u, as a cubic in the fraction along the element.
    value: [Complex64; 4],
    /// The strengths at the element's two Gauss points, which serve every distant observer.
    distant: [Strengths; 2],
}

/// The sources at a quadrature point, times its weight: du/dn, u and du/dl.
#[derive(Debug, Clone, Copy, Default)]
struct Strengths {
    single_layer: Complex64,
    double_layer: Complex64,
    charge: Complex64,
}

impl Radiator {
    fn strengths(&self, y: &QuadraturePoint) -> Strengths {
        let ([start, end], c, s) = (self.derivative, self.value, y.s);
        Strengths {
            single_layer: (start + s * (end - start)) * y.dl,
            double_layer: (c[0] + s * (c[1] + s * (c[2] + s * c[3]))) * y.dl,
            charge: (c[1] + s * (2.0 * c[2] + 3.0 * s * c[3])) * y.ds,
        }
    }
}

/// The field at `p` of the currents on one medium's boundary.
pub fn radiated(radiators: &[Radiator], green: &Green, p: Vector2<f64>) -> ScalarField {
    let mut field = ScalarField::default();
    let mut vector_potential = [Complex64::ZERO; 2];
    let mut add = |y: &QuadraturePoint, r: Vector2<f64>, strengths: &Strengths| {
        let [g, gradient] = green.at(r.norm());
        let (single, charge) = (gradient * strengths.single_layer, gradient * strengths.charge);
        field.value +=
            g * strengths.single_layer + gradient * strengths.double_layer * r.dot(&y.normal);
        field.gradient[0] += single * r.x - charge * r.y;
        field.gradient[1] += single * r.y + charge * r.x;
        vector_potential[0] += g * strengths.double_layer * y.normal.x;
        vector_potential[1] += g * strengths.double_layer * y.normal.y;
    };
    for radiator in radiators {
        let element = &radiator.element;
        let observer = p - element.start;
        let distance = (observer - element.middle.offset).norm();
        if green.quadrature.is_distant(element, distance) {
            for (y, strengths) in element.two_points.iter().zip(&radiator.distant) {
                add(y, observer - y.offset, strengths);
            }
        } else if distance < green.quadrature.reach + element.length {
            green.quadrature.seen_from(observer, element, |y, r| add(y, r, &radiator.strengths(y)));
        }
    }
    for i in 0..2 {
        field.gradient[i] -= green.k * green.k * vector_potential[i];
    }
    field
}

/// The radiators for the faces of one medium.
pub fn radiators(
    faces: &[(&Face, FaceCurrents)],
    is_corner: &[bool],
    green: &Green,
    testing: Testing,
) -> Vec<Radiator> {
    let mut at_node: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
    for (index, (face, _)) in faces.iter().enumerate() {
        for end in 0..2 {
            at_node.entry(face.nodes[end]).or_default().push((index, end));
        }
    }
    let radiator = |(index, &(face, currents)): (usize, &(&Face, FaceCurrents))| {
        let (mut values, mut shifts) = (currents[VALUE], [Complex64::ZERO; 2]);
        for end in 0..2 {
            let here = Side::new(&faces[index], end);
            let other = at_node[&face.nodes[end]].iter().find(|&&other| other != (index, end));
            let other = other.map(|&(index, end)| Side::new(&faces[index], end));
            match (testing, other) {
                (Testing::Point, _) => values[end] = here.between_pulses(other),
                (_, Some(other)) if !is_corner[face.nodes[end]] => {
                    shifts[end] = here.smoothing_shift(&other);
                }
                _ => {}
            }
        }
        let ([u0, u1], [a, b]) = (values, shifts);
        let mut radiator = Radiator {
            element: face.element.clone(),
            is_two_sided: face.boundary.is_two_sided(),
            derivative: currents[FLUX].map(|flux| flux * green.j_omega_mu),
            // The line from u0 to u1, plus a (1 - s)² (1 - 4s) and its mirror image times b.
            value: [u0 + a, u1 - u0 - 6.0 * a, 9.0 * a - 3.0 * b, 4.0 * (b - a)],
            distant: Default::default(),
        };
        radiator.distant = face.element.two_points.map(|y| radiator.strengths(&y));
        radiator
    };
    faces.iter().enumerate().map(radiator).collect()
}

/// The value u on one side of a node.
#[derive(Clone, Copy)]
struct Side {
    end: usize,
    is_dirichlet: bool,
    value: Complex64,
    /// The derivative of u, away from the node.
    slope: Complex64,
    /// The reciprocal of the element's length, as measured by its speed at the node.
    weight: f64,
}

impl Side {
    fn new((face, currents): &(&Face, FaceCurrents), end: usize) -> Self {
        let weight = face.element.path.at(end as f64)[1].norm().recip();
        let (value, far) = (currents[VALUE][end], currents[VALUE][1 - end]);
        let is_dirichlet = face.boundary.is_dirichlet();
        Self { end, is_dirichlet, value, slope: (far - value) * weight, weight }
    }

    /// The value at the node, interpolated between two pulses. It is zero at a free edge.
    fn between_pulses(&self, other: Option<Self>) -> Complex64 {
        let other = other.filter(|other| !self.is_dirichlet && !other.is_dirichlet);
        other.map_or(Complex64::ZERO, |other| {
            // Sheets that meet head to head measure their jumps in opposite directions.
            let sign = if self.end == other.end { -1.0 } else { 1.0 };
            (self.value * self.weight + sign * other.value * other.weight)
                / (self.weight + other.weight)
        })
    }

    /// A kink in u makes the gradient infinite at the node. Adding this multiple of
    /// (1 - s)² (1 - 4s) on each side removes the kink, and keeps the mean on each element.
    fn smoothing_shift(&self, other: &Self) -> Complex64 {
        (self.slope + other.slope) / (6.0 * (self.weight + other.weight))
    }
}
