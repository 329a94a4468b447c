//! The lab as a WebAssembly module: a [`Session`] whose requests and answers are JavaScript values.
//!
//! Start at [`Lab::answer`], through which every request passes. The work is done in
//! `curlscope_live`, where it is tested natively.

use curlscope_live::{Answer, Progress, Protocol, Session};
use curlscope_scene::{LabError, WrittenScene};
use serde::Serialize;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console)]
    fn error(message: &str);

    /// A JavaScript function that takes a `Progress`.
    #[wasm_bindgen(typescript_type = "(progress: any) => void")]
    pub type ProgressListener;

    #[wasm_bindgen(method)]
    fn call(listener: &ProgressListener, this: JsValue, progress: JsValue);
}

#[derive(Serialize)]
#[serde(rename_all = "lowercase")]
enum Reply<'a> {
    Ok(&'a Answer),
    Error(&'a LabError),
}

#[wasm_bindgen]
pub struct Lab(Session);

#[wasm_bindgen]
impl Lab {
    #[wasm_bindgen(constructor)]
    #[expect(clippy::new_without_default, reason = "only JavaScript makes one")]
    pub fn new() -> Self {
        // A panic is thrown as an exception, so that the page can tell it from a failed allocation, which traps.
        std::panic::set_hook(Box::new(|panic| {
            let message = panic.to_string();
            error(&message);
            wasm_bindgen::throw_str(&message)
        }));
        Self(Session::default())
    }

    /// Answers `{ ok: ... }` or `{ error: ... }`. A long request calls `listener` meanwhile.
    pub fn answer(
        &mut self,
        request: JsValue,
        listener: &ProgressListener,
    ) -> Result<JsValue, JsError> {
        let mut on_progress = |progress: Progress| {
            if let Ok(progress) = serde_wasm_bindgen::to_value(&progress) {
                listener.call(JsValue::NULL, progress);
            }
        };
        let answer = serde_wasm_bindgen::from_value(request)
            // Whatever the user writes travels as free JSON or text, so only the page can malform a request.
            .map_err(|error| LabError::bug(&format!("malformed request: {error}")))
            .and_then(|request| self.0.answer(request, &mut on_progress));
        // `None` becomes null, as the schema says.
        let serializer = serde_wasm_bindgen::Serializer::new().serialize_missing_as_null(true);
        Ok(answer.as_ref().map_or_else(Reply::Error, Reply::Ok).serialize(&serializer)?)
    }

    /// Hands over a file for the next request that reads one.
    pub fn give(&mut self, name: String, bytes: Vec<u8>) {
        self.0.give(name, bytes);
    }
}

// The build writes these four out as files, and then drops them from the module.

#[wasm_bindgen(js_name = protocolSchema)]
pub fn protocol_schema() -> String {
    Protocol::schema().to_string()
}

#[wasm_bindgen(js_name = sceneSchema)]
pub fn scene_schema() -> String {
    format!("{:#}", WrittenScene::schema())
}

#[wasm_bindgen(js_name = methodCatalogue)]
pub fn method_catalogue() -> String {
    serde_json::json!(curlscope_solvers::catalogue()).to_string()
}

#[wasm_bindgen(js_name = meshCatalogue)]
pub fn mesh_catalogue() -> String {
    serde_json::json!(curlscope_model::mesh_kinds::mesh_catalogue()).to_string()
}
