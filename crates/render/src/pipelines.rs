//! The two things that can be drawn: a surface of triangles, and strokes.

use wgpu::{BindingType, ShaderStages, vertex_attr_array};

use crate::gpu::{DEPTH, Gpu};

/// The number of floats in a vertex of the surface.
pub const SURFACE: usize = 8;
/// The number of floats in a vertex of a stroke.
pub const STROKE: usize = 13;

macro_rules! shader {
    ($name:literal) => {
        concat!(
            include_str!("../../../shaders/pane.wgsl"),
            include_str!(concat!("../../../shaders/", $name))
        )
    };
}

pub struct Pipelines {
    pub bindings: wgpu::BindGroupLayout,
    pub surface: wgpu::RenderPipeline,
    pub strokes: wgpu::RenderPipeline,
}

impl Pipelines {
    pub fn new(gpu: &Gpu) -> Self {
        let device = &gpu.device;
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        // Some devices cannot filter float textures, so none is filtered.
        let texture = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: ShaderStages::VERTEX_FRAGMENT,
            ty,
            count: None,
        };
        let entries = [entry(0, uniform), entry(1, texture), entry(2, texture)];
        let bindings = device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: None,
            entries: &entries,
        });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(&bindings)],
            ..Default::default()
        });

        let pipeline = |source: &str,
                        numbers: usize,
                        attributes: &[wgpu::VertexAttribute],
                        is_opaque: bool| {
            let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: None,
                source: wgpu::ShaderSource::Wgsl(source.into()),
            });
            let vertices = wgpu::VertexBufferLayout {
                array_stride: 4 * numbers as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes,
            };
            let target = wgpu::ColorTargetState {
                format: gpu.configuration.format,
                blend: (!is_opaque).then_some(wgpu::BlendState::ALPHA_BLENDING),
                write_mask: wgpu::ColorWrites::ALL,
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: None,
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[Some(vertices)],
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    targets: &[Some(target)],
                }),
                primitive: Default::default(),
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(is_opaque),
                    depth_compare: Some(wgpu::CompareFunction::LessEqual),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        };
        let surface = pipeline(
            shader!("surface.wgsl"),
            SURFACE,
            &vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x2],
            true,
        );
        let attributes =
            vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32];
        let strokes = pipeline(shader!("strokes.wgsl"), STROKE, &attributes, false);
        Self { bindings, surface, strokes }
    }
}
