//! The order that a study should show.

use std::f64::consts::PI;

use curlscope_model::domain::Domain;
use curlscope_model::requirements::Equation;
use curlscope_physics::BoundaryCondition;
use curlscope_scene::{Scene, brief, rounded};
use curlscope_solvers as solvers;
use curlscope_solvers::user_defined;
use curlscope_stepping::Stepper;
use nalgebra::Vector3;

use super::Refine;
use super::singular::Growth;
use super::stored::StoredLevel;

/// A corner explains an observed order that is within this of the order that it allows. It is about
/// half the gap of 2/3 between a right-angled re-entrant corner's 4/3 and a smooth field's 2.
const CORNER_ORDER_TOLERANCE: f64 = 0.35;
/// A corner is singular if its exponent is under 1, by more than rounding.
const MAX_EXPONENT: f64 = 0.99;
/// Where chords stand for a curve, only corners as sharp as this count. It admits a right angle's
/// 2/3.
const MAX_EXPONENT_WITH_CHORDS: f64 = 0.7;
/// A corner's exponent within this of a whole number is taken as smooth. At a right angle it allows
/// about half a degree, for rounded coordinates.
const INTEGER_EXPONENT_TOLERANCE: f64 = 0.01;
/// No result of an integral equation converges at a higher order than this: twice the order 5/2 of the linear
/// functions' error in the energy norm.
const MAX_BOUNDARY_ORDER: f64 = 5.0;

#[derive(Debug, Clone)]
pub struct Expected {
    pub order: f64,
    /// The order that the scheme has on a smooth problem.
    pub at_best: f64,
    /// Why `order` is below `at_best`, if it is.
    pub reason: Option<String>,
    pub is_held_by_corner: bool,
}

impl Expected {
    /// The expected order from the method's settings alone.
    pub fn of_method(scene: &Scene, refine: Refine) -> Self {
        let method = solvers::of(&scene.method);
        let in_time = method.time_scheme().map(|time_scheme| time_scheme.order_in_time());
        let tableau = user_defined::tableau(&scene.method).ok().flatten();
        match (refine, in_time, tableau) {
            (_, Some(0.0), _) => Self::new(0.0),
            (Refine::Dt, Some(order), Some(tableau)) => Self {
                at_best: order.max(tableau.linear_order() as f64),
                reason: Some(format!(
                    "The tableau is of order {order}. {}",
                    user_defined::failure(&tableau)
                )),
                ..Self::new(order)
            },
            (Refine::Dt, Some(order), None) => Self::new(order),
            _ if scene.is_1d() => Self::new(method.order_on_a_line()),
            _ => Self::new(method.order_in_space()),
        }
    }

    /// False for a user-defined scheme that is not consistent, or not conservative.
    pub fn converges(&self) -> bool {
        self.order > 0.0
    }

    pub fn new(order: f64) -> Self {
        Self { order, at_best: order, reason: None, is_held_by_corner: false }
    }

    /// The expected order of an integral equation. Integrals of its solution may well converge faster.
    pub fn on_boundary(order: f64, reason: Option<&str>) -> Self {
        Self {
            at_best: order.max(MAX_BOUNDARY_ORDER),
            reason: reason.map(String::from),
            ..Self::new(order)
        }
    }

    /// The expected order on a given mesh. At a high degree, the stepper or the mesh's chords can
    /// set the order in h.
    pub fn on(scene: &Scene, domain: &Domain, refine: Refine) -> Self {
        if let Some(orders) = solvers::of(&scene.method).orders_on_boundary(scene, domain) {
            return Self::on_boundary(orders.field, orders.reason);
        }
        let mut expected = Self::of_method(scene, refine);
        let is_typed = scene.method.stepper == Some(Stepper::Custom);
        if refine != Refine::H || (domain.polynomials.is_none() && !is_typed && !domain.is_1d()) {
            return expected;
        }
        let at_best = expected.at_best;
        if let Some(time_scheme) =
            solvers::of(&scene.method).time_scheme().filter(|_| scene.method.dt.is_none())
        {
            let order = time_scheme.order_in_time();
            expected.cap_order(order, format!(
                "The time stepper is of order {order}, and its step shrinks only in proportion to h. The order in space, {at_best}, shows only while the error in time is the smaller."
            ));
        }
        expected.allow_for_chords(domain);
        expected
    }

    pub fn allow_for_chords(&mut self, domain: &Domain) {
        if domain.has_chords {
            let reason =
                "Straight cells miss a curve by an amount that falls as h², whatever the degree.";
            self.cap_order(2.0, reason.into());
        }
    }

    pub fn cap_order(&mut self, order: f64, reason: String) {
        if order < self.order {
            self.order = order;
            self.reason = Some(reason);
        }
    }

    /// Allows for a corner at which the field is seen to be singular, or which explains the last slope.
    pub fn allow_for_corners(&mut self, coarse: &StoredLevel, fine: &StoredLevel, slope: f64) {
        let growth = Growth::new(coarse, fine);
        let mut sharpest: Vec<_> = corners(&fine.scene, &fine.domain);
        sharpest.sort_by(|a, b| {
            a.exponent
                .total_cmp(&b.exponent)
                .then(growth.strongest(b.at).total_cmp(&growth.strongest(a.at)))
        });
        for Corner { at, exponent } in sharpest {
            let order = match (solvers::equation(&fine.scene), fine.whole.solved().len()) {
                (Equation::Resonances, _) => 2.0 * exponent,
                // The scalar field is an integral of the others, and so is smoother.
                (_, 1) => exponent + exponent.min(1.0),
                _ => exponent,
            };
            if (exponent < 1.0 && growth.is_singular(at))
                || (slope - order).abs() < CORNER_ORDER_TOLERANCE
            {
                self.is_held_by_corner |= order < self.order;
                self.cap_order(order, format!(
                    "The field is singular at a corner, as at {}. On a uniform mesh that holds the order to {}, whatever the degree.",
                    fine.domain.describe_point(at),
                    brief(rounded(order, 3))
                ));
            }
        }
    }
}

/// The sharpest corner at which the field is singular, by theory or as two levels show.
pub fn singular_corner(coarse: &StoredLevel, fine: &StoredLevel) -> Option<Corner> {
    let mut sharp = corners(&fine.scene, &fine.domain);
    // The slight corners between chords go as the mesh is refined.
    let bluntest = if fine.domain.has_chords { MAX_EXPONENT_WITH_CHORDS } else { MAX_EXPONENT };
    sharp.retain(|corner| corner.exponent < bluntest);
    // Between electrodes a sharp corner is singular, though levels that are alike near it may not show that.
    let is_driven_by_electrodes = solvers::equation(&fine.scene) == Equation::Potential
        && fine.scene.charge.is_none()
        && fine.scene.exact.is_none();
    if !sharp.is_empty() && !is_driven_by_electrodes {
        let growth = Growth::new(coarse, fine);
        sharp.retain(|corner| growth.is_singular(corner.at));
    }
    sharp.into_iter().min_by(|a, b| a.exponent.total_cmp(&b.exponent))
}

/// A corner of the boundary, near which the scalar field goes as r to the power `exponent`.
#[derive(Debug, Clone, Copy)]
pub struct Corner {
    pub at: Vector3<f64>,
    pub exponent: f64,
}

/// The corners of closed walls at which a field is not smooth, unless it happens to be.
pub fn corners(scene: &Scene, domain: &Domain) -> Vec<Corner> {
    let Some(mesh) = domain.cells.as_triangles() else { return Vec::new() };
    let mut angles = vec![0.0; mesh.nodes.len()];
    for (cell, nodes) in mesh.cells.iter().enumerate() {
        for (k, &node) in nodes.iter().enumerate() {
            let leaving = mesh.map(cell).tangent(k, 0.0);
            angles[node as usize] += leaving.angle(&-mesh.map(cell).tangent((k + 2) % 3, 1.0));
        }
    }
    let closed = || {
        domain
            .walls
            .iter()
            .filter(|wall| wall.kind != BoundaryCondition::Absorbing && !wall.is_pml_backing)
    };
    let mut arriving = vec![None; mesh.nodes.len()];
    for wall in closed() {
        arriving[mesh.edges[wall.facet].nodes[1] as usize] = Some(wall.kind);
    }

    let has_charge = solvers::equation(scene) == Equation::Potential && scene.charge.is_some();
    let mut corners = Vec::new();
    for wall in closed() {
        let node = mesh.edges[wall.facet].nodes[0] as usize;
        let Some(before) = arriving[node] else { continue };
        let exponent = PI / angles[node] / if before == wall.kind { 1.0 } else { 2.0 };
        let is_whole = (exponent - exponent.round()).abs() < INTEGER_EXPONENT_TOLERANCE;
        // A charge between two electrodes at a right angle gives r² log r.
        let has_logarithm =
            has_charge && exponent.round() == 2.0 && wall.kind == BoundaryCondition::Pec;
        if !is_whole || has_logarithm {
            corners.push(Corner { at: mesh.nodes[node].push(0.0), exponent });
        }
    }
    corners
}
