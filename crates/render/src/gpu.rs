//! The device and its canvas. Every difference between the two back ends is settled here.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use wasm_bindgen::JsError;
use web_sys::HtmlCanvasElement;
use wgpu::{CurrentSurfaceTexture, TextureFormat, TextureUsages};

pub const DEPTH: TextureFormat = TextureFormat::Depth24Plus;

pub struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    is_webgpu: bool,
    pub configuration: wgpu::SurfaceConfiguration,
    surface: wgpu::Surface<'static>,
    depth: Option<wgpu::Texture>,
    failure: Arc<OnceLock<String>>,
    /// The number of frames that were submitted, and that the browser has not yet said are done.
    unfinished: Arc<AtomicU32>,
}

impl Gpu {
    pub async fn new(canvas: HtmlCanvasElement, is_webgpu: bool) -> Result<Self, JsError> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
            backends: if is_webgpu { wgpu::Backends::BROWSER_WEBGPU } else { wgpu::Backends::GL },
            ..wgpu::InstanceDescriptor::new_without_display_handle()
        });
        let surface = instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = instance.request_adapter(&options).await?;

        // WebGL2's default limits stop at 2,048 pixels, which is less than a projector has.
        let required_limits = wgpu::Limits {
            max_buffer_size: adapter.limits().max_buffer_size,
            ..wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits())
        };
        let (device, queue) = adapter
            .request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() })
            .await?;
        let failure = Arc::new(OnceLock::new());
        let on_loss = failure.clone();
        let on_error = failure.clone();
        device.set_device_lost_callback(move |_, message| _ = on_loss.set(message));
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| {
            _ = on_error.set(error.to_string())
        }));

        // WebGL2 prefers an sRGB format and WebGPU a plain one. The shaders write encoded colours.
        let mut configuration = surface
            .get_default_config(&adapter, 1, 1)
            .ok_or(JsError::new("the canvas cannot be drawn on"))?;
        configuration.format = configuration.format.remove_srgb_suffix();
        Ok(Self {
            device,
            queue,
            is_webgpu,
            configuration,
            surface,
            depth: None,
            failure,
            unfinished: Arc::default(),
        })
    }

    pub fn failure(&self) -> Option<String> {
        self.failure.get().cloned()
    }

    pub fn unfinished(&self) -> u32 {
        self.unfinished.load(Ordering::Relaxed)
    }

    pub fn texture(&self, format: TextureFormat, [width, height]: [u32; 2]) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: if format == DEPTH {
                TextureUsages::RENDER_ATTACHMENT
            } else {
                TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST
            },
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    /// Fills a whole texture of four bytes a pixel.
    pub fn fill(&self, texture: &wgpu::Texture, bytes: &[u8]) {
        let layout = wgpu::TexelCopyBufferLayout {
            bytes_per_row: Some(4 * texture.width()),
            ..Default::default()
        };
        self.queue.write_texture(texture.as_image_copy(), bytes, layout, texture.size());
    }

    pub fn draw(
        &mut self,
        size: [u32; 2],
        background: &[f64],
        record: impl FnOnce(&wgpu::Queue, &mut wgpu::RenderPass),
    ) {
        if self.depth.is_none() || size != [self.configuration.width, self.configuration.height] {
            [self.configuration.width, self.configuration.height] = size;
            self.surface.configure(&self.device, &self.configuration);
            self.depth.replace(self.texture(DEPTH, size)).inspect(wgpu::Texture::destroy);
        }
        let (
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame),
            Some(depth),
        ) = (self.surface.get_current_texture(), &self.depth)
        else {
            self.depth = None;
            return;
        };
        let clear = wgpu::Color { r: background[0], g: background[1], b: background[2], a: 1.0 };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &frame.texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations {
                    load: wgpu::LoadOp::Clear(clear),
                    store: wgpu::StoreOp::Store,
                },
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth.create_view(&Default::default()),
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(1.0),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        record(&self.queue, &mut pass);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.queue.present(frame);
        // WebGL2 holds animation frames back by itself when it falls behind.
        if self.is_webgpu {
            let unfinished = self.unfinished.clone();
            unfinished.fetch_add(1, Ordering::Relaxed);
            self.queue
                .on_submitted_work_done(move || _ = unfinished.fetch_sub(1, Ordering::Relaxed));
        }
    }
}
