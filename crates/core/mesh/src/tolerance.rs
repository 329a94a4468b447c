//! The tolerance of geometry, in a frame where the domain is about one unit across.

/// Points closer than this are one point. The domain is about 1 across, so it is a margin well
/// above round-off and well below any feature that can be meshed.
pub const TOLERANCE: f64 = 1e-9;
