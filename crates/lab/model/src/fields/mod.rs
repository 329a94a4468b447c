//! A field as a method holds it.

mod divergence;
mod grid_function;
mod reference;

use curlscope_physics::Component;
use curlscope_scene::Quantity;
use nalgebra::{Vector2, Vector3};
use serde::{Deserialize, Serialize};

pub use self::divergence::Divergence;
pub use self::grid_function::{EvaluationPoint, GridFunction};
pub use self::reference::{Errors, ReferenceField, check_finite};
use crate::domain::{Domain, Location};

/// One component of a field.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ComponentField {
    pub component: Component,
    pub map: GridFunction,
}

impl ComponentField {
    /// The square of its energy norm.
    pub fn norm_squared(&self, domain: &Domain) -> f64 {
        let weights = domain
            .weights(self.map.location, |cell| self.component.weight(&domain.materials[cell]));
        weights.iter().zip(&self.map.values).map(|(weight, value)| weight * value * value).sum()
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Fields {
    /// In 1D and 2D the scalar field comes first, then the component or the pair that is in the plane.
    parts: Vec<ComponentField>,
    /// How many of the parts, from the first, the method solves for. The rest are derived from
    /// those.
    solved: usize,
}

impl Fields {
    /// A field from its components, in their order.
    pub fn new(parts: impl IntoIterator<Item = (Component, GridFunction)>) -> Self {
        let parts: Vec<_> =
            parts.into_iter().map(|(component, map)| ComponentField { component, map }).collect();
        Self { solved: parts.len(), parts }
    }

    /// A 2D field from its scalar component and its in-plane vectors. There is a vector for each
    /// cell, or for each quadrature point if that is where the scalar is.
    pub fn new_2d(
        components: [Component; 3],
        scalar: GridFunction,
        in_plane: impl Iterator<Item = Vector2<f64>>,
    ) -> Self {
        let (xs, ys) = in_plane.map(|v| (v.x, v.y)).unzip();
        let location =
            if scalar.location == Location::Points { Location::Points } else { Location::Cells };
        Self::of_grid_functions(
            components,
            [GridFunction { location, values: xs }, GridFunction { location, values: ys }, scalar],
        )
    }

    /// A 2D field from a grid function for each of the components, in their order.
    pub fn of_grid_functions(
        [x, y, out_of_plane]: [Component; 3],
        [along_x, along_y, scalar]: [GridFunction; 3],
    ) -> Self {
        let parts = vec![
            ComponentField { component: out_of_plane, map: scalar },
            ComponentField { component: x, map: along_x },
            ComponentField { component: y, map: along_y },
        ];
        Self { solved: parts.len(), parts }
    }

    /// Marks the in-plane pair as derived from the scalar field, so that errors are measured on the
    /// scalar alone.
    pub fn derived_from_scalar(self) -> Self {
        Self { solved: 1, ..self }
    }

    /// A 3D field from each cell's E and H.
    pub fn new_3d(cells: &[[f64; 6]]) -> Self {
        let part = |(k, component)| ComponentField {
            component,
            map: GridFunction::in_cells(cells.iter().map(|cell| cell[k]).collect()),
        };
        let parts: Vec<_> = Component::MAXWELL.into_iter().enumerate().map(part).collect();
        Self { solved: parts.len(), parts }
    }

    pub fn parts(&self) -> &[ComponentField] {
        &self.parts
    }

    pub fn parts_mut(&mut self) -> &mut [ComponentField] {
        &mut self.parts
    }

    /// The parts that the method solves for, and that errors are measured on.
    pub fn solved(&self) -> &[ComponentField] {
        &self.parts[..self.solved]
    }

    pub fn get(&self, component: Component) -> Option<&ComponentField> {
        self.parts.iter().find(|part| part.component == component)
    }

    /// The scalar field: the out-of-plane component or the potential in 2D, and Ez in 3D.
    pub fn scalar(&self) -> &ComponentField {
        self.get(Component::Ez).unwrap_or(&self.parts[0])
    }

    /// The component that a view asks for, or else the scalar field.
    pub fn shown(&self, wanted: Option<Quantity>) -> &ComponentField {
        let is_wanted = |part: &&ComponentField| wanted == Some(part.component.into());
        self.parts.iter().find(is_wanted).unwrap_or(self.scalar())
    }

    /// In 1D and 2D, the part of a wave that lies in the plane.
    pub fn in_plane(&self, quadrature_point: usize) -> Vector2<f64> {
        if let [_, along_y] = &self.parts[..] {
            return along_y.map.values[quadrature_point] * Vector2::y();
        }
        let [x, y] = [&self.parts[1], &self.parts[2]];
        Vector2::new(x.map.values[quadrature_point], y.map.values[quadrature_point])
    }

    /// The vector E at a point, leaving out any component that is held at nodes.
    pub fn electric(&self, domain: &Domain, point: &EvaluationPoint) -> Vector3<f64> {
        self.vector([Component::Ex, Component::Ey, Component::Ez], domain, point)
    }

    /// The vector H at a point, leaving out any component that is held at nodes.
    pub fn magnetic(&self, domain: &Domain, point: &EvaluationPoint) -> Vector3<f64> {
        self.vector([Component::Hx, Component::Hy, Component::Hz], domain, point)
    }

    fn vector(
        &self,
        components: [Component; 3],
        domain: &Domain,
        point: &EvaluationPoint,
    ) -> Vector3<f64> {
        Vector3::from(components.map(|component| match self.get(component) {
            Some(ComponentField { map, .. }) if map.location != Location::Nodes => {
                map.as_drawn(domain, point)
            }
            _ => 0.0,
        }))
    }

    /// The largest magnitude of any component.
    pub fn peak(&self) -> f64 {
        self.parts.iter().map(|part| part.map.peak()).fold(0.0, f64::max)
    }

    /// The integral of [`Self::energy_density`].
    pub fn energy(&self, domain: &Domain) -> f64 {
        self.energy_density(domain)
            .iter()
            .zip(&domain.measures)
            .map(|(density, area)| density * area)
            .sum()
    }

    /// The mean of [`Self::energy_grid_function`] in each cell.
    pub fn energy_density(&self, domain: &Domain) -> Vec<f64> {
        self.energy_grid_function(domain).moved_to(domain, Location::Cells)
    }

    /// The energy density (epsilon E² + mu H²) / 2 at each quadrature point.
    pub fn energy_grid_function(&self, domain: &Domain) -> GridFunction {
        let mut density = vec![0.0; domain.quadrature_point_count()];
        let count = domain.points_per_cell();
        for part in self.parts.iter().filter(|part| part.component != Component::U) {
            for (quadrature_point, value) in
                part.map.moved_to(domain, domain.quadrature_location()).into_iter().enumerate()
            {
                density[quadrature_point] +=
                    part.component.weight(&domain.materials[quadrature_point / count])
                        * value
                        * value
                        / 2.0;
            }
        }
        GridFunction::at_quadrature_points(domain, density)
    }
}
