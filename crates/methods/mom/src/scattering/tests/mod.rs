//! Scenes for the tests, built from shapes as the lab builds them.

mod cylinders;
mod identities;

use std::f64::consts::TAU;

use curlscope_mesh::{
    Bounds, Contour, ContourPiece, Form, Outline, SegmentShape, Shape, Zone, direction,
};
use nalgebra::Vector2;
use num_complex::Complex64;

use super::{Boundary, Equation, LineCurrent, Medium, Scatterer, Scattering, Wave, unsupported};
use crate::Testing;

/// A TM problem. Conductors and sheets come with whether they are Dirichlet.
#[derive(Clone, Default)]
pub struct Scene {
    pub conductors: Vec<(Shape, bool)>,
    pub regions: Vec<(Shape, Medium)>,
    pub sheets: Vec<(Vec<Vector2<f64>>, bool)>,
}

#[derive(Debug, Clone, Copy)]
pub struct Method {
    pub wavenumber: f64,
    pub h: f64,
    pub equation: Equation,
    pub is_te: bool,
    pub testing: Testing,
}

/// The default method, at 30 segments to a wavelength of 1.
const GALERKIN: Method = Method {
    wavenumber: TAU,
    h: 1.0 / 30.0,
    equation: Equation::Cfie,
    is_te: false,
    testing: Testing::Galerkin,
};

pub fn disc(x: f64, y: f64, radius: f64) -> Shape {
    Shape::disc(Vector2::new(x, y), radius)
}

pub fn rectangle(left: f64, bottom: f64, right: f64, top: f64) -> Shape {
    Shape::rectangle(Vector2::new(left, bottom), Vector2::new(right, top))
}

pub fn polyline(points: &[[f64; 2]]) -> Vec<Vector2<f64>> {
    points.iter().map(|&p| p.into()).collect()
}

fn dielectric(epsilon: f64) -> Medium {
    Medium { epsilon: epsilon.into(), ..Medium::VACUUM }
}

fn wave(angle: f64) -> Wave {
    Wave { direction: direction(angle), phasor: Complex64::ONE }
}

fn angles(count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| TAU * f64::from(i) / f64::from(count))
}

impl Scene {
    pub fn conductor(mut self, shape: Shape, is_dirichlet: bool) -> Self {
        let name = Some(if is_dirichlet { "dirichlet" } else { "neumann" }.into());
        self.conductors.push((Shape { name, ..shape }, is_dirichlet));
        self
    }

    pub fn region(mut self, shape: Shape, medium: Medium) -> Self {
        self.regions.push((shape, medium));
        self
    }

    pub fn sheet(mut self, points: &[[f64; 2]], is_dirichlet: bool) -> Self {
        self.sheets.push((polyline(points), is_dirichlet));
        self
    }

    pub fn contour(&self, h: f64, testing: Testing) -> Contour {
        let holes = self.conductors.iter().map(|(shape, _)| shape.clone());
        let regions: Vec<_> = self.regions.iter().map(|(shape, _)| shape.clone()).collect();
        let sheets: Vec<_> = self.sheets.iter().map(|(points, _)| points.clone()).collect();
        let boxes = holes.clone().chain(regions.clone()).map(|shape| shape.bounds());
        let corners = boxes.flat_map(|b| [b.min, b.max]).chain(sheets.concat());
        let bounds = Bounds::of(corners);
        let margin = Vector2::repeat(bounds.size().max());
        let frame = Shape::rectangle(bounds.min - margin, bounds.max + margin);
        let frame = Shape { name: Some("frame".into()), ..frame };
        let domain = Form::Difference([frame].into_iter().chain(holes).collect()).into();
        let mut pieces = Outline::with_sheets(&domain, &regions, &sheets).unwrap().contour_pieces();
        pieces.retain(|piece| !piece.names.contains(&"frame".into()));
        let lengths = vec![h; pieces.len()];
        let is_point = testing == Testing::Point;
        Contour::new(
            pieces,
            &lengths,
            if is_point { SegmentShape::Chords } else { SegmentShape::Curved },
        )
    }

    fn boundaries(&self, contour: &Contour) -> Vec<Boundary> {
        let medium = |zone| if let Zone::Region(region) = zone { region + 1 } else { 0 };
        let boundary = |piece: &ContourPiece| {
            let (left, right) = (medium(piece.left), medium(piece.right));
            match (piece.wall, piece.sheet) {
                (Some(_), _) => Boundary::Wall {
                    medium: left,
                    is_dirichlet: piece.names.contains(&"dirichlet".into()),
                },
                (_, Some(sheet)) => {
                    Boundary::Sheet { left, right, is_dirichlet: self.sheets[sheet].1 }
                }
                _ => Boundary::Interface { left, right },
            }
        };
        contour.pieces.iter().map(boundary).collect()
    }

    fn medium_at(&self, p: Vector2<f64>) -> usize {
        self.regions.iter().rposition(|(shape, _)| shape.contains(p)).map_or(0, |region| region + 1)
    }

    fn try_solve(
        &self,
        method: Method,
        waves: &[Wave],
        currents: &[LineCurrent],
    ) -> Result<Scattering, &'static str> {
        let Method { wavenumber, h, equation, is_te, testing } = method;
        let contour = self.contour(h, testing);
        let media: Vec<_> =
            [Medium::VACUUM].into_iter().chain(self.regions.iter().map(|r| r.1)).collect();
        let scatterer =
            Scatterer { contour: &contour, boundaries: &self.boundaries(&contour), media: &media };
        if let Some((reason, _)) = unsupported(scatterer, equation, is_te, testing) {
            return Err(reason);
        }
        let solution = Scattering::solve(
            scatterer,
            wavenumber,
            equation,
            is_te,
            testing,
            waves,
            currents,
            &mut |_| {},
        );
        Ok(solution.unwrap())
    }

    fn under_wave(&self, method: Method, angle: f64) -> Scattering {
        self.try_solve(method, &[wave(angle)], &[]).unwrap()
    }
}

/// The greatest difference between two far fields, relative to the peak of the second.
fn far_field_error(found: &Scattering, exact: impl Fn(f64) -> Complex64) -> f64 {
    let peak = angles(72).map(|a| exact(a).norm()).fold(0.0, f64::max);
    let errors = angles(72).map(|a| (found.scattered_far_field(a) - exact(a)).norm());
    errors.max_by(f64::total_cmp).unwrap() / peak
}

/// The relative error in the 2-norm, of pairs of found and exact values.
fn relative_error(pairs: impl Iterator<Item = (Complex64, Complex64)>) -> f64 {
    let squares =
        pairs.map(|(found, exact)| Vector2::new((found - exact).norm_sqr(), exact.norm_sqr()));
    let sums: Vector2<f64> = squares.sum();
    (sums.x / sums.y).sqrt()
}
