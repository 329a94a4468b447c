//! Element matrices. A straight cell is an affine image of the reference triangle, and needs no
//! quadrature of its own.

use std::sync::OnceLock;

use curlscope_mesh::CellMap;
use nalgebra::{DMatrix, DVector};

use crate::MAX_DEGREE;
use crate::basis::{Basis, Table};
use crate::integrals::{Integrals, weights};
use crate::rule::Rule;

pub struct Reference {
    /// The quadrature rule, the same as that of [`crate::Samples`].
    pub rule: Rule,
    /// The basis at the rule's points.
    pub table: Table,
    /// The reference triangle's integrals of products of derivatives: uu, uv + vu, and vv.
    products: [DMatrix<f64>; 3],
    mass: DMatrix<f64>,
}

fn twice_area(map: CellMap) -> f64 {
    let [a, b, c] = map.corners;
    (b - a).perp(&(c - a))
}

impl Reference {
    pub fn of(degree: usize) -> &'static Self {
        static ALL: [OnceLock<Reference>; MAX_DEGREE + 1] = [const { OnceLock::new() }; _];
        ALL[degree].get_or_init(|| {
            let rule = Rule::exact_to(2 * degree + 2);
            let table = Basis::of(degree).table(&rule.points);
            let integrals = Integrals::new(CellMap::REFERENCE, &rule, &table);
            let product = |a: &DMatrix<f64>, b: &DMatrix<f64>| integrals.against(a) * b;
            let (u, v) = (&table.along_u, &table.along_v);
            let products = [product(u, u), product(u, v) + product(v, u), product(v, v)];
            let mass = integrals.mass();
            Self { rule, table, products, mass }
        })
    }

    /// A cell's stiffness matrix: the integral of grad wi . grad wj.
    pub fn stiffness(&self, map: CellMap) -> DMatrix<f64> {
        if map.is_curved() {
            return Integrals::new(map, &self.rule, &self.table).stiffness();
        }
        let [a, b, c] = map.corners;
        let (first, second) = (b - a, c - a);
        let [on_uu, on_uv, on_vv] =
            [second.norm_squared(), -first.dot(&second), first.norm_squared()]
                .map(|factor| factor / twice_area(map));
        let [uu, uv, vv] = self.products.each_ref().map(DMatrix::as_slice);
        let entries =
            uu.iter().zip(uv).zip(vv).map(|((uu, uv), vv)| on_uu * uu + on_uv * uv + on_vv * vv);
        DMatrix::from_vec(self.mass.nrows(), self.mass.ncols(), entries.collect())
    }

    /// A cell's mass matrix: the integral of wi wj.
    pub fn mass(&self, map: CellMap) -> DMatrix<f64> {
        if map.is_curved() {
            return Integrals::new(map, &self.rule, &self.table).mass();
        }
        twice_area(map) * &self.mass
    }

    /// The integral of a field, given at the nodes, times each wi.
    pub fn against_all(&self, map: CellMap, field: &DVector<f64>) -> DVector<f64> {
        if !map.is_curved() {
            return &self.mass * field * twice_area(map);
        }
        let mut at_points = &self.table.values * field;
        at_points.iter_mut().zip(weights(map, &self.rule)).for_each(|(value, area)| *value *= area);
        self.table.values.tr_mul(&at_points)
    }
}
