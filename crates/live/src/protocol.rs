//! What the page may ask, and what it gets back. The page's types are generated from these.

use curlscope_lab::inspect::Inspection;
use curlscope_lab::report::Report;
use curlscope_lab::stability::{Limit, PairTable, Picture};
use curlscope_lab::study::Refine;
use curlscope_scene::{Scene, SceneError};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::analysis::Progress;
use crate::describe::{Gallery, Pattern};
use crate::frame::{Frame, FrameRequest, Measurement};
use crate::panes::Loaded;
use crate::replay::ReplayFrame;

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "ask", rename_all = "snake_case")]
pub enum Request {
    /// The text, or else the file handed over.
    Parse {
        text: Option<String>,
    },
    Check {
        scene: Value,
    },
    Formula {
        text: String,
    },
    Open,
    Load {
        scene: Value,
        restart: bool,
    },
    Frame {
        of: FrameRequest,
    },
    Pulse {
        at: [f64; 3],
        height: f64,
    },
    Measure,
    Inspect {
        pane: usize,
        cell: usize,
    },
    Pattern {
        pane: usize,
    },
    Gallery {
        pane: usize,
    },
    Export {
        pane: usize,
        format: String,
    },
    Replay {
        scene: Value,
    },
    ReplayFrame {
        number: usize,
    },
    Study {
        scene: Value,
        refine: Refine,
    },
    Level {
        value: f64,
    },
    Run {
        scene: Value,
    },
    Limit {
        scene: Value,
    },
    Spectrum {
        scene: Value,
        courant: f64,
    },
    Pairs {
        scene: Value,
    },
}

/// The answer to each request, by its name.
#[derive(JsonSchema)]
pub struct Answers {
    pub parse: Value,
    pub check: Scene,
    pub formula: (),
    pub open: Scene,
    pub load: Loaded,
    pub frame: Frame,
    pub pulse: (),
    pub measure: Vec<Measurement>,
    pub inspect: Inspection,
    pub pattern: Pattern,
    pub gallery: Gallery,
    pub export: Vec<[String; 2]>,
    pub replay: usize,
    pub replay_frame: ReplayFrame,
    pub study: Vec<f64>,
    pub level: Progress,
    pub run: Report,
    pub limit: Limit,
    pub spectrum: Picture,
    pub pairs: Option<PairTable>,
}

#[derive(JsonSchema)]
pub struct Protocol {
    pub request: Request,
    pub answers: Answers,
    pub error: SceneError,
    /// Known when the page is built.
    pub methods: Vec<curlscope_lab::methods::Entry>,
}

impl Protocol {
    pub fn schema() -> Value {
        let settings = schemars::generate::SchemaSettings::draft07().for_serialize();
        settings.into_generator().into_root_schema_for::<Self>().to_value()
    }
}

/// Stands in the JSON for a `Float32Array`, which the worker puts in its place.
#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[schemars(extend("tsType" = "Float32Array<ArrayBuffer>"))]
pub struct Floats {
    #[serde(rename = "$floats")]
    number: usize,
}

#[derive(Default)]
pub struct Buffers(pub Vec<Vec<f32>>);

impl Buffers {
    pub fn add(&mut self, values: Vec<f32>) -> Floats {
        self.0.push(values);
        Floats { number: self.0.len() - 1 }
    }
}
