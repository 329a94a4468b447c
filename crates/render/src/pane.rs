//! What the GPU holds for one pane.

use bytemuck::{Pod, Zeroable};
use wgpu::{BindingResource, BufferUsages};

use crate::gpu::Gpu;
use crate::pipelines::{Pipelines, STROKE, SURFACE};

/// Values are laid out in rows this long, which every device allows.
const ROW: usize = 2048;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Uniforms {
    clip_from_world: [f32; 16],
    viewport: [f32; 4],
    style: [f32; 12],
}

const _: () = assert!(size_of::<Uniforms>() == 128, "the size of Pane in pane.wgsl");

fn buffer(gpu: &Gpu, size: usize, usage: BufferUsages) -> wgpu::Buffer {
    let usage = usage | BufferUsages::COPY_DST;
    gpu.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: size as u64,
        usage,
        mapped_at_creation: false,
    })
}

#[derive(Default)]
pub struct Vertices {
    buffer: Option<wgpu::Buffer>,
    numbers: usize,
}

impl Vertices {
    /// Uploads the vertices, reusing the buffer while it is of about the right size.
    pub fn write(&mut self, gpu: &Gpu, numbers: &[f32]) {
        let size = size_of_val(numbers).max(1 << 16);
        let misfit =
            self.buffer.take_if(|buffer| !(size..4 * size).contains(&(buffer.size() as usize)));
        misfit.inspect(wgpu::Buffer::destroy);
        let buffer = self.buffer.get_or_insert_with(|| {
            buffer(gpu, (size + size / 8).next_multiple_of(4), BufferUsages::VERTEX)
        });
        gpu.queue.write_buffer(buffer, 0, bytemuck::cast_slice(numbers));
        self.numbers = numbers.len();
    }

    fn draw(&self, pass: &mut wgpu::RenderPass, per_vertex: usize) {
        if let Some(buffer) = self.buffer.as_ref().filter(|_| self.numbers > 0) {
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw(0..(self.numbers / per_vertex) as u32, 0..1);
        }
    }
}

pub struct Pane {
    pub surface: Vertices,
    pub strokes: [Vertices; 2],
    uniforms: wgpu::Buffer,
    values: wgpu::Texture,
    bindings: wgpu::BindGroup,
}

fn bind(
    gpu: &Gpu,
    pipelines: &Pipelines,
    uniforms: &wgpu::Buffer,
    colours: &wgpu::TextureView,
    rows: usize,
) -> (wgpu::Texture, wgpu::BindGroup) {
    let values = gpu.texture(wgpu::TextureFormat::R32Float, [ROW as u32, rows as u32]);
    let view = values.create_view(&Default::default());
    let resources = [
        uniforms.as_entire_binding(),
        BindingResource::TextureView(&view),
        BindingResource::TextureView(colours),
    ];
    let entries: Vec<_> = resources
        .into_iter()
        .zip(0..)
        .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource })
        .collect();
    let bindings = gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipelines.bindings,
        entries: &entries,
    });
    (values, bindings)
}

impl Pane {
    pub fn new(gpu: &Gpu, pipelines: &Pipelines, colours: &wgpu::TextureView) -> Self {
        let uniforms = buffer(gpu, size_of::<Uniforms>(), BufferUsages::UNIFORM);
        let (values, bindings) = bind(gpu, pipelines, &uniforms, colours, 1);
        Self {
            surface: Vertices::default(),
            strokes: Default::default(),
            uniforms,
            values,
            bindings,
        }
    }

    pub fn set_values(
        &mut self,
        gpu: &Gpu,
        pipelines: &Pipelines,
        colours: &wgpu::TextureView,
        mut values: Vec<f32>,
    ) {
        let rows = values.len().div_ceil(ROW).max(1);
        if rows != self.values.height() as usize {
            self.values.destroy();
            (self.values, self.bindings) = bind(gpu, pipelines, &self.uniforms, colours, rows);
        }
        values.resize(rows * ROW, 0.0);
        gpu.fill(&self.values, bytemuck::cast_slice(&values));
    }

    pub fn draw(
        &self,
        queue: &wgpu::Queue,
        pass: &mut wgpu::RenderPass,
        pipelines: &Pipelines,
        uniforms: &Uniforms,
    ) {
        let [x, y, width, height] = uniforms.viewport;
        queue.write_buffer(&self.uniforms, 0, bytemuck::bytes_of(uniforms));
        // The viewport clips by itself. On WebGL2 a scissor would also crop the finished picture.
        pass.set_viewport(x, y, width, height, 0.0, 1.0);

        pass.set_bind_group(0, &self.bindings, &[]);
        pass.set_pipeline(&pipelines.surface);
        self.surface.draw(pass, SURFACE);
        pass.set_pipeline(&pipelines.strokes);
        self.strokes.iter().for_each(|strokes| strokes.draw(pass, STROKE));
    }
}
