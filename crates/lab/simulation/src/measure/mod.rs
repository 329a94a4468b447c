//! Measurements that are read off a run: far fields, reflection at ports, and line cuts.

pub(crate) mod far_field;
pub(crate) mod guide_waves;
mod line;
mod reflection;
mod settling;
mod shares;

pub use self::far_field::{FarField, far_field};
pub use self::line::{LineCut, line_cut};
pub use self::reflection::{Reflection, no_transmission, reflection};
pub use self::shares::{Share, shares};
