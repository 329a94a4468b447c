//! Long lists of numbers, which reach the page as typed arrays.
//!
//! Serde has a bulk type only for bytes, so a list is sent as `{ "f32": bytes }` or
//! `{ "f64": bytes }`. `web/lab/session.ts` views those bytes as numbers again, without copying.

use schemars::JsonSchema;
use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

/// Numbers in single precision, which is what the GPU takes.
#[derive(Default, JsonSchema)]
#[schemars(extend("tsType" = "Float32Array<ArrayBuffer>"))]
pub struct Floats(pub Vec<f32>);

/// Numbers in double precision, for coordinates that may be seen from very close.
#[derive(Default, JsonSchema)]
#[schemars(extend("tsType" = "Float64Array<ArrayBuffer>"))]
pub struct Doubles(pub Vec<f64>);

impl FromIterator<f64> for Floats {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(values.into_iter().map(|value| value as f32).collect())
    }
}

impl Serialize for Floats {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        tagged_bytes("f32", bytemuck::cast_slice(&self.0), serializer)
    }
}

impl Serialize for Doubles {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        tagged_bytes("f64", bytemuck::cast_slice(&self.0), serializer)
    }
}

fn tagged_bytes<S: Serializer>(
    tag: &'static str,
    bytes: &[u8],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    struct Bytes<'a>(&'a [u8]);

    impl Serialize for Bytes<'_> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_bytes(self.0)
        }
    }

    let mut array = serializer.serialize_struct("TypedArray", 1)?;
    array.serialize_field(tag, &Bytes(bytes))?;
    array.end()
}
