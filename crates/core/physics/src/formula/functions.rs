//! The names that formulas know.

use nalgebra::Vector3;

pub const MAX_BESSEL_ORDER: f64 = 1000.0;

type Named<F> = &'static [(&'static str, F)];

pub const CONSTANTS: Named<f64> = &[("pi", std::f64::consts::PI), ("e", std::f64::consts::E)];

pub const COORDINATES: Named<fn(Vector3<f64>) -> f64> = &[
    ("x", |p| p.x),
    ("y", |p| p.y),
    ("z", |p| p.z),
    ("r", |p| p.xy().norm()),
    ("theta", |p| libm::atan2(p.y, p.x)),
];

pub const UNARY: Named<fn(f64) -> f64> = &[
    ("sin", libm::sin),
    ("cos", libm::cos),
    ("tan", libm::tan),
    ("asin", libm::asin),
    ("acos", libm::acos),
    ("atan", libm::atan),
    ("sinh", libm::sinh),
    ("cosh", libm::cosh),
    ("tanh", libm::tanh),
    ("asinh", libm::asinh),
    ("acosh", libm::acosh),
    ("atanh", libm::atanh),
    ("exp", libm::exp),
    ("log", libm::log),
    ("ln", libm::log),
    ("log2", libm::log2),
    ("log10", libm::log10),
    ("sqrt", f64::sqrt),
    ("cbrt", libm::cbrt),
    ("abs", f64::abs),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("round", f64::round),
    ("erf", libm::erf),
    ("sign", |x| if x == 0.0 { 0.0 } else { x.signum() }),
    ("step", |x| if x.is_nan() { x } else { f64::from(x >= 0.0) }),
];

pub const BINARY: Named<fn(f64, f64) -> f64> = &[
    ("atan2", libm::atan2),
    ("hypot", libm::hypot),
    ("min", f64::min),
    ("max", f64::max),
    ("mod", |a, b| a - b * (a / b).floor()),
    ("pow", power),
    ("besselj", |n, x| if is_bessel_order(n) { libm::jn(n as i32, x) } else { f64::NAN }),
    ("bessely", |n, x| if is_bessel_order(n) { libm::yn(n as i32, x) } else { f64::NAN }),
];

pub fn power(base: f64, exponent: f64) -> f64 {
    if exponent == 2.0 { base * base } else { libm::pow(base, exponent) }
}

pub fn is_bessel_order(n: f64) -> bool {
    n.fract() == 0.0 && n.abs() <= MAX_BESSEL_ORDER
}

pub fn find<F: Copy>(table: Named<F>, name: &str) -> Option<F> {
    table.iter().find(|(known, _)| *known == name).map(|(_, meaning)| *meaning)
}

pub fn names() -> impl Iterator<Item = &'static str> {
    let values = CONSTANTS.iter().map(|c| c.0).chain(COORDINATES.iter().map(|c| c.0));
    UNARY.iter().map(|f| f.0).chain(BINARY.iter().map(|f| f.0)).chain(values).chain(["t"])
}
