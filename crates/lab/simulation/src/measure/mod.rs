//! Measurements that are read off a run: far fields, reflection at ports, and line cuts.

mod far_field;
mod line;
mod reflection;
mod settling;
mod shares;

pub use self::far_field::{FarField, far_field};
pub use self::line::{LineCut, line_cut};
pub use self::reflection::{Reflection, no_transmission, reflection};
pub use self::shares::{Share, shares};
