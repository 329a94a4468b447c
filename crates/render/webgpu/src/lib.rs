//! The renderer with only its WebGPU back end.

#![cfg(target_arch = "wasm32")]

pub use curlscope_render::Renderer;
