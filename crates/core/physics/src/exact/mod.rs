//! Solutions known in closed form.

mod bessel;
mod cavity;
mod cylinder;
mod layers;
mod plane_wave;
mod prism;
mod radiation;
mod rays;
mod sturm;

use std::cell::RefCell;
use std::rc::Rc;

use nalgebra::Vector2;
use num_complex::Complex64;

pub use self::bessel::{EULER_GAMMA, scaled_hankel};
pub use self::cavity::{Cavity, Mode};
pub use self::cylinder::{Body, Cylinder};
pub use self::layers::{CurrentSheet, End, Layers};
pub use self::plane_wave::{HalfSpace, PlaneWave};
pub use self::prism::Prism;
pub use self::radiation::{GuideMode, line_current};

/// The vector turned a quarter turn anticlockwise: z x v.
fn quarter_turn(v: Vector2<f64>) -> Vector2<f64> {
    Vector2::new(-v.y, v.x)
}

use crate::field::{Field, Polarisation};
use crate::formula::Formula;

/// The complex amplitudes of TM's (Hx, Hy, Ez), which vary as exp(j omega t).
pub type Phasors = [Complex64; 3];

/// The phasors (Hx, Hy, Ez) from Ez and its gradient, by j omega mu H = -curl E.
pub fn phasors(scalar: Complex64, gradient: [Complex64; 2], omega_mu: Complex64) -> Phasors {
    let factor = Complex64::I / omega_mu;
    [factor * gradient[1], -factor * gradient[0], scalar]
}

/// The real field that oscillates with the given amplitudes, in either polarisation.
pub fn harmonic(
    polarisation: Polarisation,
    omega: f64,
    amplitudes: impl Fn(Vector2<f64>) -> Phasors + 'static,
) -> Field {
    // The real and imaginary parts are asked for in turn, at the same batch of points.
    let known = RefCell::new(vec![(Vector2::repeat(f64::NAN), Phasors::default()); 1024]);
    let amplitudes = Rc::new(move |p: Vector2<f64>| {
        let hash =
            (p.x.to_bits() ^ p.y.to_bits().rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let entry = &mut known.borrow_mut()[(hash >> 54) as usize];
        if entry.0 != p {
            *entry = (p, amplitudes(p));
        }
        entry.1
    });
    let phase = || Formula::time() * omega;
    let formula = |k: usize| {
        let sign = polarisation.signs()[k];
        let (a, b) = (amplitudes.clone(), amplitudes.clone());
        Formula::of_place(move |p| sign * a(p.xy())[k].re) * phase().map(libm::cos)
            + Formula::of_place(move |p| -sign * b(p.xy())[k].im) * phase().map(libm::sin)
    };
    polarisation.components().into_iter().zip((0..3).map(formula)).collect()
}

pub fn sum(parts: impl Iterator<Item = Phasors>) -> Phasors {
    parts.fold(Phasors::default(), |sum, part| [0, 1, 2].map(|k| sum[k] + part[k]))
}
