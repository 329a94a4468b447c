//! What the page may ask, and what it gets back. The page's types are generated from these.

use curlscope_lab::Reading;
use curlscope_lab::card::Grades;
use curlscope_lab::dispersion::{Branches, Curves, Scale};
use curlscope_lab::export::Exported;
use curlscope_lab::inspect::Inspection;
use curlscope_lab::methods::Entry;
use curlscope_lab::methods::typed::Examination;
use curlscope_lab::report::Report;
use curlscope_lab::stability::{Limit, PairTable, Picture};
use curlscope_lab::study::Refine;
use curlscope_lab::sweep;
use curlscope_scene::si::Dimension;
use curlscope_scene::{Result, Scene, SceneError, Unit};
use js_sys::{Float32Array, Float64Array};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::Value;
use wasm_bindgen::JsValue;

use crate::analysis::{Progress, SweepPlan};
use crate::describe::{Gallery, Pattern};
use crate::frame::{Frame, FrameRequest};
use crate::measurement::Measurement;
use crate::panes::{Drawn, Loaded, Prepared};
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
    /// Gets some of a scene's panes ready. What is running goes on until they are committed.
    Prepare {
        scene: Value,
        restart: bool,
        panes: Vec<usize>,
    },
    Commit {
        drawn: Drawn,
    },
    /// Takes every pane that adapts its mesh on by a round.
    Refine,
    Frame {
        of: FrameRequest,
    },
    Pulse {
        at: [f64; 3],
        height: f64,
    },
    Measure,
    /// Each pane's wave and cells, as dispersion needs them.
    Scales,
    Inspect {
        pane: usize,
        cell: usize,
    },
    Basis {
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
    /// With its solution, if another worker has found that.
    Level {
        value: f64,
        solution: Option<String>,
    },
    /// Makes a level's mesh while that solution is awaited.
    MeshLevel {
        value: f64,
    },
    SolveLevel {
        scene: Value,
        refine: Refine,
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
    /// A text such as "2 ns", in a scene's own units. A frequency comes as its wavelength.
    Amount {
        text: String,
        of: Dimension,
        unit: Option<Unit>,
    },
    Sweep {
        scene: Value,
        from: String,
        to: String,
        points: usize,
    },
    SweepPoint {
        place: usize,
    },
    SweepFile {
        points: Vec<sweep::Point>,
        ports: usize,
        is_touchstone: bool,
    },
    Examine {
        method: Value,
    },
    Grades {
        scene: Value,
    },
    Dispersion {
        scene: Value,
        scale: Scale,
        angle: f64,
    },
    Branches {
        scene: Value,
        scale: Scale,
        angle: f64,
    },
}

/// The answer to each request, by its name.
#[derive(JsonSchema)]
pub struct Answers {
    pub parse: Value,
    pub check: Scene,
    pub formula: (),
    pub open: Scene,
    pub prepare: Prepared,
    pub commit: Loaded,
    pub refine: Loaded,
    pub frame: Frame,
    pub pulse: (),
    pub measure: Vec<Measurement>,
    /// Null for a pane that has no wave in a plane.
    pub scales: Vec<Option<Scale>>,
    pub inspect: Inspection,
    pub basis: Option<Gallery>,
    pub pattern: Pattern,
    pub gallery: Gallery,
    pub export: Option<Vec<Exported>>,
    pub replay: usize,
    pub replay_frame: ReplayFrame,
    pub study: Vec<f64>,
    pub level: Progress,
    pub mesh_level: (),
    pub solve_level: Option<String>,
    pub run: Report,
    pub limit: Limit,
    pub spectrum: Picture,
    pub pairs: Option<PairTable>,
    pub amount: f64,
    pub sweep: SweepPlan,
    pub sweep_point: sweep::Point,
    pub sweep_file: String,
    pub examine: Examination,
    pub grades: Grades,
    pub dispersion: Curves,
    pub branches: Reading<Branches>,
}

#[derive(JsonSchema)]
pub struct Protocol {
    pub request: Request,
    pub answers: Answers,
    pub error: SceneError,
    /// Known when the page is built.
    pub methods: Vec<Entry>,
}

impl Protocol {
    pub fn schema() -> Value {
        let settings = schemars::generate::SchemaSettings::draft07().for_serialize();
        settings.into_generator().into_root_schema_for::<Self>().to_value()
    }
}

/// Arrives as a `Float32Array`, which the worker hands to the page without copying.
#[derive(Default, JsonSchema)]
#[schemars(extend("tsType" = "Float32Array<ArrayBuffer>"))]
pub struct Floats(pub Vec<f32>);

impl Serialize for Floats {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serde_wasm_bindgen::preserve::serialize(&Float32Array::from(self.0.as_slice()), serializer)
    }
}

impl FromIterator<f64> for Floats {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(values.into_iter().map(|value| value as f32).collect())
    }
}

/// The same in full precision, for places that may be seen from very close.
#[derive(Default, JsonSchema)]
#[schemars(extend("tsType" = "Float64Array<ArrayBuffer>"))]
pub struct Doubles(pub Vec<f64>);

impl Serialize for Doubles {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serde_wasm_bindgen::preserve::serialize(&Float64Array::from(self.0.as_slice()), serializer)
    }
}

/// `None` becomes null, as the schema says.
pub fn to_js(answer: impl Serialize) -> Result<JsValue> {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_missing_as_null(true);
    answer.serialize(&serializer).map_err(|error| SceneError::new("", error))
}
