//! The renderer with only its WebGL2 back end.

#![cfg(target_arch = "wasm32")]

pub use curlscope_render::Renderer;
