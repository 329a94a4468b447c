//! The number of space dimensions of a problem.

use schemars::JsonSchema_repr;
use serde::{Serialize, Serializer};

/// The number of space dimensions. It is written to JSON as the number itself.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, JsonSchema_repr)]
#[repr(u8)]
pub enum Dimension {
    One = 1,
    Two = 2,
    Three = 3,
}

impl Dimension {
    /// The number of coordinates that a point has.
    pub fn axes(self) -> usize {
        self as usize
    }

    /// The word for how much of space a shape fills.
    pub fn measure_name(self) -> &'static str {
        ["length", "area", "volume"][self.axes() - 1]
    }
}

impl Serialize for Dimension {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_u8(*self as u8)
    }
}
