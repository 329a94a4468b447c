//! The DG operator in one cell of any shape, with its own mass, differentiation and lift matrices.
//! Curved cells are stepped this way.
//!
//! A cell's map is a polynomial, and the rules here integrate its derivatives exactly. Integration by
//! parts therefore holds to round-off, and so the energy cannot grow, just as on straight cells.

use curlscope_mesh::{CellMap, Turning, on_side};
use curlscope_polynomial::{Basis, Integrals, MAX_DEGREE, Rule, Table, count, gauss};
use nalgebra::{DMatrix, Vector2};

use crate::flux::{Flux, Trace};
use crate::layout::Layout;

pub const MAX_NODES: usize = count(MAX_DEGREE);

/// One number for each node of a cell, sized for the highest degree.
pub type Nodal = [f64; MAX_NODES];

/// The reference element: the basis and quadrature rules that all cells of one degree share.
pub struct Reference {
    pub basis: &'static Basis,
    rule: Rule,
    table: Table,
    /// The Gauss points and weights along a side.
    line: Vec<(f64, f64)>,
    /// The nodes on each side.
    pub sides: [Vec<usize>; 3],
    /// For each side, the basis functions at its Gauss points.
    pub on_sides: [DMatrix<f64>; 3],
}

impl Reference {
    pub fn new(degree: usize) -> Self {
        let basis = Basis::of(degree);
        let rule = Rule::exact_to(2 * degree + CellMap::DEGREE);
        // Finite volumes sample an incident wave at the midpoint, and degree 0 must equal them.
        let line = gauss(if degree == 0 { 1 } else { degree + CellMap::DEGREE / 2 });
        let on_sides = [0, 1, 2].map(|side| {
            let points: Vec<_> = line.iter().map(|&(s, _)| on_side(side, s)).collect();
            basis.table(&points).values
        });
        let sides = [0, 1, 2].map(|side| basis.side(side));
        Self { basis, table: basis.table(&rule.points), rule, line, sides, on_sides }
    }

    /// The cell and the node that face the kth node of a cell's side.
    pub fn facing(&self, cell: usize, side: usize, flux: &Flux, k: usize) -> (usize, usize) {
        match flux.neighbour {
            Some((other, its_side)) => (other, self.sides[its_side][self.basis.degree - k]),
            None => (cell, self.sides[side][k]),
        }
    }
}

/// One side of a cell, at its quadrature points.
#[derive(Clone)]
pub struct Side {
    pub places: Vec<Vector2<f64>>,
    pub normals: Vec<Vector2<f64>>,
    /// The lift matrix: takes a flux term at the quadrature points to its part of the rate at the
    /// nodes.
    pub lift: DMatrix<f64>,
}

pub struct Cell {
    pub mass: DMatrix<f64>,

    /// The differentiation matrices, which take a polynomial to the L2 projection of its
    /// derivative.
    pub along_x: DMatrix<f64>,
    pub along_y: DMatrix<f64>,
    pub sides: [Side; 3],
}

/// `out += factor` times a column of a matrix.
#[inline(always)]
pub fn add_column(out: &mut [f64], matrix: &DMatrix<f64>, column: usize, factor: f64) {
    let rows = matrix.nrows();
    for (out, entry) in out.iter_mut().zip(&matrix.as_slice()[column * rows..][..rows]) {
        *out += factor * entry;
    }
}

impl Side {
    /// Adds what E* - E and T* - T at one point give to the three equations.
    #[inline(always)]
    pub fn add(&self, point: usize, corrections: Trace, sums: &mut [Nodal; 3]) {
        for (sum, term) in sums.iter_mut().zip(corrections.terms(self.normals[point])) {
            add_column(sum, &self.lift, point, term);
        }
    }
}

impl Cell {
    pub fn new(map: CellMap, reference: &Reference) -> Self {
        let integrals = Integrals::new(map, &reference.rule, &reference.table);
        let mass = integrals.mass();
        let inverse_mass = mass.clone().cholesky().expect("no cell is folded").inverse();
        let fit = &inverse_mass * integrals.against(integrals.values);

        let side = |side: usize| {
            let mut lift = &inverse_mass * reference.on_sides[side].transpose();
            let mut places = Vec::new();
            let mut normals = Vec::new();
            for (point, &(s, weight)) in reference.line.iter().enumerate() {
                let tangent = map.tangent(side, s);
                lift.column_mut(point).scale_mut(weight * tangent.norm());
                places.push(map.place(on_side(side, s)));
                normals.push(-tangent.normalize().quarter_turn());
            }
            Side { places, normals, lift }
        };
        Self {
            sides: [0, 1, 2].map(side),
            along_x: &fit * &integrals.along_x,
            along_y: &fit * &integrals.along_y,
            mass,
        }
    }

    /// Adds the volume terms: the curls inside the cell.
    #[inline(always)]
    pub fn add_curls(&self, layout: Layout, q: &[f64], cell: usize, sums: &mut [Nodal; 3]) {
        for node in 0..layout.nodes {
            let [hx, hy, ez] = layout.read(q, cell, node);
            add_column(&mut sums[0], &self.along_y, node, -ez);
            add_column(&mut sums[1], &self.along_x, node, ez);
            add_column(&mut sums[2], &self.along_x, node, hy);
            add_column(&mut sums[2], &self.along_y, node, -hx);
        }
    }

    /// Adds the surface terms of one side: the lifted flux corrections.
    #[inline(always)]
    pub fn add_side(&self, state: &CellState, side: usize, flux: &Flux, sums: &mut [Nodal; 3]) {
        let CellState { reference, layout, q, cell } = *state;
        let nodes = &reference.sides[side];
        let mut interior = [[0.0; 3]; MAX_DEGREE + 1];
        let mut exterior = interior;
        for (k, &node) in nodes.iter().enumerate() {
            let (other, its_node) = reference.facing(cell, side, flux, k);
            interior[k] = layout.read(q, cell, node);
            exterior[k] = layout.read(q, other, its_node);
        }

        for (point, &normal) in self.sides[side].normals.iter().enumerate() {
            let mut here = [0.0; 3];
            let mut there = [0.0; 3];
            for (k, &node) in nodes.iter().enumerate() {
                let share = reference.on_sides[side][(point, node)];
                for component in 0..3 {
                    here[component] += share * interior[k][component];
                    there[component] += share * exterior[k][component];
                }
            }
            let corrections = flux.corrections(Trace::of(here, normal), Trace::of(there, normal));
            self.sides[side].add(point, corrections, sums);
        }
    }
}

/// One cell of a state, with what is needed to read it and its neighbours.
#[derive(Clone, Copy)]
pub struct CellState<'a> {
    pub reference: &'a Reference,
    pub layout: Layout,
    pub q: &'a [f64],
    pub cell: usize,
}
