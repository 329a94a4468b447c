//! Links the bindings in `curlscope-wasm` into a WebAssembly module.
//!
//! Link-time optimisation vectorises the kernels only if the last crate is built for speed. This
//! crate is, and holds no code, so that the bindings' serialisers can be built for size.

pub use curlscope_wasm::Lab;
