//! The lab's face in the browser.

use curlscope_live::{Protocol, Session};
use curlscope_scene::Scene;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console)]
    fn error(message: &str);
}

#[wasm_bindgen]
pub struct Lab(Session);

#[wasm_bindgen]
impl Lab {
    #[wasm_bindgen(constructor)]
    #[expect(clippy::new_without_default, reason = "only JavaScript makes one")]
    pub fn new() -> Self {
        std::panic::set_hook(Box::new(|panic| error(&panic.to_string())));
        Self(Session::default())
    }

    /// Takes a request as JSON, and answers in JSON.
    pub fn answer(&mut self, request: &str) -> String {
        self.0.answer(request)
    }

    /// One of the last answer's buffers.
    pub fn floats(&mut self, number: usize) -> Vec<f32> {
        self.0.buffers.0.get_mut(number).map(std::mem::take).unwrap_or_default()
    }

    /// Hands over a file for the next `open` request.
    pub fn give(&mut self, name: String, bytes: Vec<u8>) {
        self.0.files.push((name, bytes));
    }
}

#[wasm_bindgen(js_name = protocolSchema)]
pub fn protocol_schema() -> String {
    Protocol::schema().to_string()
}

#[wasm_bindgen(js_name = sceneSchema)]
pub fn scene_schema() -> String {
    format!("{:#}", Scene::schema())
}
