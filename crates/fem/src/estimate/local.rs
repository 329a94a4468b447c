//! Each cell's own problem for its error, in polynomials two degrees higher than the solution's.

use curlscope_mesh::{NONE, on_side};
use curlscope_polynomial::{Basis, Integrals, Rule, Table, gauss};
use nalgebra::{DMatrix, DVector, Vector2};

use super::fluxes::Fluxes;
use super::{Solved, Source, slopes_at};

pub struct Local<'a> {
    solved: &'a Solved<'a>,
    basis: &'static Basis,
    rule: Rule,
    table: Table,
    /// The functions of each side.
    sides: [Vec<usize>; 3],
    /// Takes values at the solution's nodes to values at this basis's.
    raise: DMatrix<f64>,
    /// Takes a flux's integrals against the solution's functions on a side to those against this basis's.
    raise_flux: DMatrix<f64>,
    /// The reference triangle's integrals of products of derivatives: uu, uv + vu, and vv.
    products: [DMatrix<f64>; 3],
    /// The gradients of the solution's functions, at each of this basis's nodes.
    slopes: Vec<Vec<Vector2<f64>>>,
}

/// The integrals along a side of one basis's functions times another's.
fn side_mass(rows: &Basis, columns: &Basis) -> DMatrix<f64> {
    let line = gauss(rows.degree + 1);
    let points: Vec<_> = line.iter().map(|&(s, _)| on_side(0, s)).collect();
    let values = |basis: &Basis| basis.table(&points).values.select_columns(&basis.side(0));
    let weights = DVector::from_iterator(line.len(), line.iter().map(|&(_, weight)| weight));
    values(rows).transpose() * DMatrix::from_diagonal(&weights) * values(columns)
}

/// Solves `stiffness` w = `load`, with w held at the given values at some nodes.
fn solve(
    mut stiffness: DMatrix<f64>,
    mut load: DVector<f64>,
    held: &[(usize, f64)],
) -> DVector<f64> {
    for &(node, value) in held {
        stiffness.row_mut(node).fill(0.0);
        stiffness[(node, node)] = 1.0;
        load[node] = value;
    }
    stiffness.lu().solve(&load).expect("a cell's stiffness is regular once a node is held")
}

impl<'a> Local<'a> {
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let own = solved.space.basis;
        let basis = Basis::of(own.degree + 2);
        let rule = Rule::exact_to(2 * basis.degree);
        let table = basis.table(&rule.points);
        let reference = Integrals::new(curlscope_mesh::CellMap::REFERENCE, &rule, &table);
        let product = |a: &DMatrix<f64>, b: &DMatrix<f64>| reference.against(a) * b;
        let (u, v) = (&table.along_u, &table.along_v);
        let own_mass = side_mass(own, own).try_inverse().expect("a mass matrix is regular");
        Self {
            sides: [0, 1, 2].map(|side| basis.side(side)),
            raise: own.table(&basis.nodes).values,
            raise_flux: side_mass(basis, own) * own_mass,
            products: [product(u, u), product(u, v) + product(v, u), product(v, v)],
            slopes: slopes_at(solved.space, &basis.nodes),
            solved,
            basis,
            rule,
            table,
        }
    }

    /// The integral of grad wi . grad wj
    fn stiffness(&self, cell: usize) -> DMatrix<f64> {
        let map = self.solved.mesh.map(cell);
        if map.is_curved() {
            return Integrals::new(map, &self.rule, &self.table).stiffness();
        }
        let [a, b, c] = map.corners;
        let (first, second) = (b - a, c - a);
        let twice_area = first.perp(&second);
        let factors = [second.norm_squared(), -first.dot(&second), first.norm_squared()];
        let [uu, uv, vv] = &self.products;
        uu.zip_zip_map(uv, vv, |uu, uv, vv| {
            (factors[0] * uu + factors[1] * uv + factors[2] * vv) / twice_area
        })
    }

    /// The solution at this basis's nodes.
    fn raised(&self, cell: usize) -> DVector<f64> {
        &self.raise * DVector::from_iterator(self.raise.ncols(), self.solved.values(cell))
    }

    /// The integral of f wi, with a column for each cell.
    fn loads(&self) -> DMatrix<f64> {
        let mesh = self.solved.mesh;
        let mut loads = DMatrix::zeros(self.basis.count(), mesh.cells.len());
        let mut add = |cell: usize, point: usize, density: f64| {
            let determinant = mesh.map(cell).jacobian(self.rule.points[point]).determinant();
            let amount = density * self.rule.weights[point] * determinant / 2.0;
            for i in 0..self.basis.count() {
                loads[(i, cell)] += amount * self.table.values[(point, i)];
            }
        };
        match self.solved.source {
            Source::Charge(charge) if charge.as_constant() == Some(0.0) => {}
            Source::Charge(charge) => {
                for (point, &at) in self.rule.points.iter().enumerate() {
                    let place = |cell: usize| mesh.map(cell).place(at).push(0.0);
                    let places: Vec<_> = (0..mesh.cells.len()).map(place).collect();
                    charge.sample(&places).for_each(0.0, |cell, density| add(cell, point, density));
                }
            }
            Source::Proportional(factors) => {
                for (cell, factor) in factors.iter().enumerate() {
                    for (point, value) in
                        (&self.table.values * self.raised(cell)).iter().enumerate()
                    {
                        add(cell, point, factor * value);
                    }
                }
            }
        }
        loads
    }

    /// The integral of f wi - k grad u . grad wi, with a column for each cell.
    pub fn residuals(&self) -> DMatrix<f64> {
        let mut residuals = self.loads();
        for (cell, mut column) in residuals.column_iter_mut().enumerate() {
            // A constant has no gradient, and taking one away saves digits.
            let values = self.raised(cell);
            let varying = values.add_scalar(-values[0]);
            column -= self.solved.coefficient[cell] * (self.stiffness(cell) * varying);
        }
        residuals
    }

    /// The same, against the solution's own functions.
    pub fn in_own_degree(&self, residuals: &DMatrix<f64>) -> DMatrix<f64> {
        self.raise.tr_mul(residuals)
    }

    /// The energy of the error that a cell's residual and the fluxes on its sides drive.
    pub fn error(&self, cell: usize, mut load: DVector<f64>, fluxes: &Fluxes) -> f64 {
        let mut held = Vec::new();
        for (side, nodes) in self.sides.iter().enumerate() {
            if self.solved.held(cell, side).is_some() {
                held.extend(nodes.iter().map(|&node| (node, 0.0)));
            }
            let flux = &self.raise_flux * DVector::from_vec(fluxes.on(cell, side));
            for (&node, integral) in nodes.iter().zip(&flux) {
                load[node] += integral;
            }
        }
        // With fluxes alone, the error is known only up to a constant.
        if held.is_empty() {
            held.push((0, 0.0));
        }
        let error = solve(self.stiffness(cell), load.clone(), &held);
        error.dot(&load).abs() / self.solved.coefficient[cell]
    }

    /// The energy of the error from the cell's sides not being the problem's own: a wall's potential
    /// that is only interpolated, or a chord in place of a curve.
    pub fn slip(&self, cell: usize) -> f64 {
        let Solved { mesh, coefficient, .. } = self.solved;
        let slips =
            |side: &usize| self.solved.held(cell, *side).is_some() || mesh.is_chord(cell, *side);
        if !(0..3).any(|side| slips(&side)) {
            return 0.0;
        }
        let mut held: Vec<_> = self.sides.iter().flatten().map(|&node| (node, 0.0)).collect();
        for side in (0..3).filter(slips) {
            held.extend(self.slips_along(cell, side));
        }
        let stiffness = self.stiffness(cell);
        let error = solve(stiffness.clone(), DVector::zeros(self.basis.count()), &held);
        coefficient[cell] * error.dot(&(stiffness * &error))
    }

    /// How far out the field is at each node inside a side.
    fn slips_along(&self, cell: usize, side: usize) -> Vec<(usize, f64)> {
        let Solved { mesh, coefficient, .. } = self.solved;
        let values = self.raised(cell);
        let contrast = match mesh.neighbour(cell, side) {
            NONE => 1.0,
            other => {
                let [here, there] = [cell, other as usize].map(|cell| coefficient[cell]);
                (here - there).abs() / (here + there)
            }
        };
        let slip = |&node: &usize| {
            let at = self.basis.nodes[node];
            let share =
                (at - on_side(side, 0.0)).norm() / (on_side(side, 1.0) - on_side(side, 0.0)).norm();
            let to_curve = if mesh.is_chord(cell, side) {
                mesh.arc(cell, side).offset(share)
            } else {
                Vector2::zeros()
            };
            let gradient = self.solved.gradient(cell, at, &self.slopes[node]);
            let slip = match self.solved.held(cell, side) {
                Some(potential) => {
                    let place = mesh.map(cell).place(at) + to_curve;
                    potential.at(place.push(0.0), 0.0) - values[node] - gradient.dot(&to_curve)
                }
                None => contrast * gradient.norm() * to_curve.norm(),
            };
            (node, slip)
        };
        self.sides[side][1..self.basis.degree].iter().map(slip).collect()
    }
}
