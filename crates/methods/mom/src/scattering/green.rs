//! The Green's function of a homogeneous medium, G = H0(kR) / 4j, tabulated for speed.

use std::f64::consts::TAU;

use curlscope_physics::exact::{EULER_GAMMA, scaled_hankel};
use num_complex::Complex64;

use crate::segments::quadrature::Quadrature;

/// Below |k|R = 1, the power series is used. This many terms are good to 1e-10.
const SERIES_TERMS: usize = 7;
/// The table's intervals in each unit of |k|R. Cubics through them are good to 1e-8.
const INTERVALS_PER_RADIAN: f64 = 32.0;
/// The table ends by this |k|R, at 4 MB.
const MAX_TABULATED: f64 = 1024.0;
/// In a lossy medium, G is taken as zero once it has decayed by this many nepers.
const MAX_DECAY: f64 = 20.0;

#[derive(Debug, Clone)]
pub struct Green {
    /// The medium's wavenumber.
    pub k: Complex64,
    /// The medium's j omega mu, which takes tangential H to the normal derivative of Ez.
    pub j_omega_mu: Complex64,
    pub quadrature: Quadrature,
    /// With x = |k|R, the coefficients of x^2m and x^2m ln x in G, and then in R dG/dR.
    series: [[Complex64; 4]; SERIES_TERMS],
    /// For each interval from x = 1, the coefficients of cubics for G and for dG/dx.
    table: Vec<[[Complex64; 4]; 2]>,
}

impl Green {
    /// The Green's function, tabulated for distances up to `range`. Beyond that it is slower.
    pub fn new(k: Complex64, j_omega_mu: Complex64, range: f64) -> Self {
        let quadrature = Quadrature { wavenumber: k.norm(), reach: MAX_DECAY / k.im.abs() };
        let unit = k / k.norm();
        let last = (k.norm() * range.min(quadrature.reach)).min(MAX_TABULATED);
        let nodes: Vec<_> = (0..=((last - 1.0) * INTERVALS_PER_RADIAN).ceil() as usize)
            .map(|i| derivatives(unit, 1.0 + i as f64 / INTERVALS_PER_RADIAN))
            .collect();
        let cubics = |ends: &[[Complex64; 3]]| {
            [0, 1].map(|n| {
                let rise = ends[1][n] - ends[0][n];
                let [a, b] = [0, 1].map(|end| ends[end][n + 1] / INTERVALS_PER_RADIAN);
                [ends[0][n], a, 3.0 * rise - 2.0 * a - b, a + b - 2.0 * rise]
            })
        };
        let table = nodes.windows(2).map(cubics).collect();
        Self { k, j_omega_mu, quadrature, series: series(unit), table }
    }

    /// G and (dG/dR) / R, at a distance R > 0. The second, times the vector R, is G's gradient.
    #[inline]
    pub fn at(&self, distance: f64) -> [Complex64; 2] {
        let x = self.quadrature.wavenumber * distance;
        if x < 1.0 {
            return self.by_series(x, distance);
        }
        let place = (x - 1.0) * INTERVALS_PER_RADIAN;
        let interval = place as u32;
        let [value, slope] = if let Some(cubics) = self.table.get(interval as usize) {
            let t = place - f64::from(interval);
            let cubic = |c: &[Complex64; 4]| c[0] + t * (c[1] + t * (c[2] + t * c[3]));
            [cubic(&cubics[0]), cubic(&cubics[1])]
        } else if distance > self.quadrature.reach {
            [Complex64::ZERO; 2]
        } else {
            let [value, slope, _] = derivatives(self.k / self.quadrature.wavenumber, x);
            [value, slope]
        };
        [value, slope * (self.quadrature.wavenumber / distance)]
    }

    fn by_series(&self, x: f64, distance: f64) -> [Complex64; 2] {
        let mut sums = [Complex64::ZERO; 4];
        for term in self.series.iter().rev() {
            sums = std::array::from_fn(|i| sums[i] * (x * x) + term[i]);
        }
        let log = libm::log(x);
        [sums[0] + sums[1] * log, (sums[2] + sums[3] * log) * (distance * distance).recip()]
    }
}

/// G and its first two derivatives in x = |k|R, where `unit` is k / |k|.
fn derivatives(unit: Complex64, x: f64) -> [Complex64; 3] {
    let factor = (-Complex64::I * unit * x).exp() / Complex64::new(0.0, 4.0);
    let [h0, h1] = scaled_hankel(unit * x);
    let (value, slope) = (factor * h0, -factor * unit * h1);
    [value, slope, -slope / x - unit * unit * value]
}

/// The terms of G = sum (-(kR/2)²)^m / m!² (-j/4 - (ln(kR/2) + gamma - 1 - ... - 1/m) / 2 pi).
fn series(unit: Complex64) -> [[Complex64; 4]; SERIES_TERMS] {
    let mut power = Complex64::ONE;
    let mut bracket = -Complex64::I / 4.0 - ((unit / 2.0).ln() + EULER_GAMMA) / TAU;
    std::array::from_fn(|m| {
        let m = m as f64;
        let (plain, logarithmic) = (power * bracket, -power / TAU);
        power *= -unit * unit / (4.0 * (m + 1.0) * (m + 1.0));
        bracket += 1.0 / (TAU * (m + 1.0));
        [plain, logarithmic, 2.0 * m * plain + logarithmic, 2.0 * m * logarithmic]
    })
}
