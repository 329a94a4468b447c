//! Draws triangles and numbers on a canvas, through WebGPU or WebGL2. It knows no physics.
//!
//! Start with [`Renderer`], which is all that the page calls. `gpu.rs` settles the differences
//! between the back ends, and the shaders are in `shaders/` at the root of the repository.

#![cfg(target_arch = "wasm32")]

mod gpu;
mod pane;
mod pipelines;

use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;

use self::gpu::Gpu;
use self::pane::{Pane, Uniforms};
use self::pipelines::Pipelines;

#[wasm_bindgen]
pub struct Renderer {
    gpu: Gpu,
    pipelines: Pipelines,
    colours: wgpu::TextureView,
    panes: Vec<Pane>,
}

#[wasm_bindgen]
impl Renderer {
    /// Creates a renderer. `colours` is two rows of RGBA: the sequential map, then the diverging
    /// one. The back end is named, as a quick build has both in one module.
    pub async fn create(
        canvas: HtmlCanvasElement,
        colours: Vec<u8>,
        is_webgpu: bool,
    ) -> Result<Self, JsError> {
        let gpu = Gpu::new(canvas, is_webgpu).await?;
        let texture = gpu.texture(wgpu::TextureFormat::Rgba8Unorm, [colours.len() as u32 / 8, 2]);
        gpu.fill(&texture, &colours);
        Ok(Self {
            pipelines: Pipelines::new(&gpu),
            colours: texture.create_view(&Default::default()),
            panes: Vec::new(),
            gpu,
        })
    }

    /// The most pixels that a side of the canvas may have.
    #[wasm_bindgen(js_name = largestSide)]
    pub fn largest_side(&self) -> u32 {
        self.gpu.device.limits().max_texture_dimension_2d
    }

    /// The error or lost device that has stopped this renderer, if any.
    pub fn failure(&self) -> Option<String> {
        self.gpu.failure()
    }

    /// How many frames the GPU may still be drawing.
    pub fn unfinished(&self) -> u32 {
        self.gpu.unfinished()
    }

    /// Sets a pane's triangles. Each corner has eight numbers: x, y, z, node, cell, flags, and its
    /// two reference coordinates.
    #[wasm_bindgen(js_name = setSurface)]
    pub fn set_surface(&mut self, pane: usize, vertices: &[f32]) {
        self.make_room(pane);
        self.panes[pane].surface.write(&self.gpu, vertices);
    }

    #[wasm_bindgen(js_name = setValues)]
    pub fn set_values(&mut self, pane: usize, values: Vec<f32>) {
        self.make_room(pane);
        self.panes[pane].set_values(&self.gpu, &self.pipelines, &self.colours, values);
    }

    /// Sets one of a pane's two lists of strokes; those that change every frame can so be sent
    /// alone. Each stroke has thirteen numbers: each end with its width, then RGBA, then 1 to draw
    /// it on top.
    #[wasm_bindgen(js_name = setStrokes)]
    pub fn set_strokes(&mut self, pane: usize, list: usize, strokes: &[f32]) {
        self.make_room(pane);
        let vertices: Vec<_> = strokes
            .as_chunks::<{ pipelines::STROKE }>()
            .0
            .iter()
            .flat_map(|&stroke| [stroke; 6])
            .collect();
        self.panes[pane].strokes[list].write(&self.gpu, vertices.as_flattened());
    }

    /// Draws a frame. `uniforms` holds the `Pane` of `pane.wgsl` for each pane to draw.
    pub fn draw(&mut self, width: u32, height: u32, background: &[f64], uniforms: &[f32]) {
        let uniforms: &[Uniforms] = bytemuck::cast_slice(uniforms);
        self.gpu.draw([width, height], background, |queue, pass| {
            for (pane, uniforms) in self.panes.iter().zip(uniforms) {
                pane.draw(queue, pass, &self.pipelines, uniforms);
            }
        });
    }

    fn make_room(&mut self, pane: usize) {
        while self.panes.len() <= pane {
            self.panes.push(Pane::new(&self.gpu, &self.pipelines, &self.colours));
        }
    }
}
