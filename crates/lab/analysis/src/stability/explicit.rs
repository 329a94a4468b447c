//! The CFL limit of dq/dt = L q under an explicit stepper: the largest dt for which every
//! eigenvalue of dt L lies in the stepper's stability region.

use curlscope_model::problem::Problem;
use curlscope_physics::BoundaryCondition;
use curlscope_scene::Result;
use curlscope_solvers::operator::LinearOperator;
use curlscope_solvers::solver::unsolved;
use curlscope_solvers::update::{OperatorBuilder, SchemeTable};
use curlscope_sparse::{eigenvalues, outer_eigenvalues};
use curlscope_stepping::Stepping;
use num_complex::Complex64;

use super::{
    CflLimit, EDGE_POINTS, Eigenvalue, Meshed, Meshes, PairTable, Picture, Stability,
    on_unit_circle,
};

/// A growth a step under this is round-off in the eigenvalues. One under `SLOW_GROWTH` is reported
/// as slow.
const NO_GROWTH: f64 = 1e-6;
const SLOW_GROWTH: f64 = 0.04;

/// A limit is a true one, and not just where slow growth begins to show, if dt lambda gets this large by then.
const TRUE_LIMIT: f64 = 0.3;

/// R(z) - 1: what a step adds to a mode of amplitude 1, given the coefficients of the stability
/// polynomial R from z¹ on.
pub fn change(polynomial: &[f64], z: Complex64) -> Complex64 {
    polynomial.iter().rev().fold(Complex64::ZERO, |sum, term| (sum + term) * z)
}

fn amplification(polynomial: &[f64], z: Complex64) -> Complex64 {
    1.0 + change(polynomial, z)
}

/// One scheme on one mesh, in units where Courant number 1 is dt = 1.
pub struct Spectrum {
    linear: Box<dyn LinearOperator>,
    unit_courant_step: f64,
    cells: usize,
    is_1d: bool,
}

impl Spectrum {
    pub fn new(Meshed { scene, domain }: &Meshed, linear: &OperatorBuilder) -> Result<Self> {
        // The steppers take the loss exponentially, so it sets no limit.
        let mut setup = Problem::bare(scene, domain);
        setup.materials.iter_mut().for_each(|material| material.sigma = 0.0);
        // On a line, upwinding between absorbing ends is a Jordan block, whose eigenvalues say nothing of its growth.
        let ends = setup
            .walls
            .iter_mut()
            .filter(|wall| domain.is_1d() && **wall == BoundaryCondition::Absorbing);
        ends.for_each(|wall| *wall = BoundaryCondition::Pec);
        Ok(Self {
            linear: linear(domain, &setup)?,
            unit_courant_step: domain.unit_courant_step(),
            cells: domain.cells.count(),
            is_1d: domain.is_1d(),
        })
    }

    fn apply(&mut self, x: &[f64]) -> Vec<f64> {
        self.linear.apply(x).into_iter().map(|rate| rate * self.unit_courant_step).collect()
    }

    pub fn all(&mut self) -> Result<Vec<Complex64>> {
        eigenvalues(self.linear.size(), |x| self.apply(x)).map_err(unsolved)
    }

    fn leapfrog(&mut self, courant: f64) -> Result<Vec<Complex64>> {
        eigenvalues(self.linear.size(), |x| {
            let mut x = x.to_vec();
            for half in [true, false] {
                let rates = self.apply(&x);
                (0..x.len())
                    .filter(|&i| self.linear.is_staggered(i) == half)
                    .for_each(|i| x[i] += courant * rates[i]);
            }
            x
        })
        .map_err(unsolved)
    }

    /// Leapfrog fails when a mode changes sign at every step. That makes -2 / dt an eigenvalue
    /// of L with the sign of H's effect on E reversed.
    fn leapfrog_cfl_limit(&mut self) -> Result<f64> {
        let values = outer_eigenvalues(self.linear.size(), 40, |x| {
            let flipped: Vec<_> = (0..x.len())
                .map(|i| if self.linear.is_staggered(i) { -x[i] } else { x[i] })
                .collect();
            let plain = self.apply(x);
            let reversed = self.apply(&flipped);
            (0..x.len())
                .map(|i| if self.linear.is_staggered(i) { plain[i] } else { reversed[i] })
                .collect()
        })
        .map_err(unsolved)?;
        Ok(-2.0 / values.iter().map(|value| value.re).fold(0.0, f64::min))
    }

    /// Computes the CFL limit of each of the steppers, given every eigenvalue on a coarse mesh.
    pub fn cfl_limits(
        &mut self,
        steppers: &[Stepping],
        coarse: &[Complex64],
    ) -> Result<Vec<CflLimit>> {
        // On a line the eigenvalues lie evenly along a curve, and Arnoldi's iteration is slow to reach its end.
        let size = self.linear.size();
        let steps = if self.is_1d { (4_000_000 / size).clamp(50, 200) } else { 50 };
        let mut outer = outer_eigenvalues(size, steps, |x| self.apply(x)).map_err(unsolved)?;
        let radius = outer.iter().map(|value| value.norm()).fold(0.0, f64::max);
        // Where L changes a field and yet has no eigenvalue to speak of, the field grows as a power of t.
        let rough: Vec<_> = (0..self.linear.size()).map(|i| (i as f64).powi(2).sin()).collect();
        if radius
            < 1e-4 * self.apply(&rough).iter().fold(0.0, |most: f64, rate| most.max(rate.abs()))
        {
            return Ok(vec![CflLimit::GrowsSlowly; steppers.len()]);
        }
        outer.retain(|value| value.norm() > 0.5 * radius);
        outer.iter_mut().for_each(|value| value.re = value.re.min(0.0));
        let verdict = |growth: f64, courant: f64| match growth {
            ..NO_GROWTH => CflLimit::UpTo { courant },
            ..SLOW_GROWTH => CflLimit::GrowsSlowly,
            _ => CflLimit::NeverStable,
        };
        let limit = |stepping: &Stepping| {
            let Some(polynomial) = stepping.tableau.map(|tableau| tableau.polynomial()) else {
                let in_space = coarse.iter().map(|value| 0.5 * value.re).fold(0.0, f64::max);
                return Ok(verdict(in_space, self.leapfrog_cfl_limit()?));
            };
            let growth = |values: &[Complex64], courant: f64| {
                values
                    .iter()
                    .map(|value| amplification(&polynomial, value * courant).norm() - 1.0)
                    .fold(0.0, f64::max)
            };
            // No consistent method of eight stages is stable past |z| = 128.
            let trials = (1..=65_000).map(|k| f64::from(k) * 0.002 / radius);
            let courant = trials
                .take_while(|&courant| growth(&outer, courant) < NO_GROWTH)
                .last()
                .unwrap_or(0.0);
            if radius == 0.0 || courant * radius > 129.0 {
                return Ok(CflLimit::AlwaysStable);
            }
            let probe =
                if courant * radius > TRUE_LIMIT { f64::min(0.9 * courant, 0.5) } else { 0.5 };
            Ok(verdict(growth(coarse, probe), courant))
        };
        steppers.iter().map(limit).collect()
    }

    /// The eigenvalues and the stability region at a Courant number, given every eigenvalue on this
    /// mesh.
    fn picture(&mut self, stepping: &Stepping, all: &[Complex64], courant: f64) -> Result<Picture> {
        let cells = self.cells;
        let Some(polynomial) = stepping.tableau.map(|tableau| tableau.polynomial()) else {
            return Ok(Picture::of_factors(self.leapfrog(courant)?, cells));
        };
        let point = |value: &Complex64| {
            let z = value * courant;
            Eigenvalue { re: z.re, im: z.im, growth: amplification(&polynomial, z).norm() }
        };
        let points = all.iter().map(point).collect();
        Ok(Picture {
            points,
            edge: stable_edge(&polynomial),
            is_amplification: false,
            is_lossless: false,
            cells,
        })
    }
}

/// The table of every flux with every stepper is worked out on no more cells than this.
const TABLE_CELLS: usize = 4000;

/// The stability of an explicit scheme, from the eigenvalues of its operator.
pub struct ExplicitStability {
    meshes: Meshes,
    stepping: Stepping,
    linear: OperatorBuilder,
    table: Option<SchemeTable>,
    /// Every eigenvalue on the coarse mesh.
    coarse: Vec<Complex64>,
}

impl ExplicitStability {
    pub fn new(
        meshes: Meshes,
        stepping: Stepping,
        linear: OperatorBuilder,
        table: Option<SchemeTable>,
    ) -> Result<Self> {
        Ok(Self {
            coarse: Spectrum::new(&meshes.coarse, &linear)?.all()?,
            meshes,
            stepping,
            linear,
            table,
        })
    }
}

impl Stability for ExplicitStability {
    fn cfl_limit(&self) -> Result<CflLimit> {
        Ok(Spectrum::new(&self.meshes.actual, &self.linear)?
            .cfl_limits(&[self.stepping], &self.coarse)?[0])
    }

    fn picture(&self, courant: f64) -> Result<Picture> {
        let picture = Spectrum::new(&self.meshes.coarse, &self.linear)?.picture(
            &self.stepping,
            &self.coarse,
            courant,
        )?;
        Ok(Picture { is_lossless: self.meshes.coarse.domain.is_1d(), ..picture })
    }

    fn table(&self) -> Result<Option<PairTable>> {
        let Some(SchemeTable { operators, steppers }) = &self.table else { return Ok(None) };
        let meshed = self.meshes.actual.coarsened(TABLE_CELLS)?;
        let row = |linear: &Option<OperatorBuilder>| {
            let Some(linear) = linear else { return Ok(Vec::new()) };
            let coarse = Spectrum::new(&self.meshes.coarse, linear)?.all()?;
            Spectrum::new(&meshed, linear)?.cfl_limits(steppers, &coarse)
        };
        let limits = operators.iter().map(row).collect::<Result<_>>()?;
        Ok(Some(PairTable { limits, cells: meshed.domain.cells.count() }))
    }
}

/// The edge of the stability region that touches the origin. It follows a root of R(z) = exp(j angle) by
/// Newton's method, which comes back to the origin within a turn for each power of z.
pub fn stable_edge(polynomial: &[f64]) -> Vec<[f64; 2]> {
    const PARTS: u32 = 8;
    let slope = |z: Complex64| {
        let terms = polynomial.iter().enumerate().rev();
        terms.fold(Complex64::ZERO, |sum, (k, term)| sum * z + (k + 1) as f64 * term)
    };
    let mut z = Complex64::ZERO;
    let mut edge = vec![[0.0; 2]];
    for k in 1..=PARTS * EDGE_POINTS * polynomial.len() as u32 {
        let wanted = on_unit_circle(f64::from(k) / f64::from(PARTS));
        for _ in 0..6 {
            z -= (amplification(polynomial, z) - wanted) / slope(z);
        }
        if !z.is_finite() {
            return Vec::new();
        } else if k.is_multiple_of(PARTS) {
            edge.push([z.re, z.im]);
        }
        if z.norm() < 1e-9 {
            break;
        }
    }
    edge
}
