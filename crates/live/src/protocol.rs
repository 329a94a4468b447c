//! What the page may ask, and what it gets back. The page's types are generated from these.

use curlscope_analysis::convergence::Refine;
use curlscope_analysis::dispersion::{Branches, Curves, Scale};
use curlscope_analysis::examination::Examination;
use curlscope_analysis::exercise::{Marking, Posed, Statement};
use curlscope_analysis::homework::{Column, LessonFile, Mark, Row, Trial, Variant, Work};
use curlscope_analysis::parameter_sweep::{Crossings, Range, Sample};
use curlscope_analysis::readings::ReadingName;
use curlscope_analysis::report_card::Grades;
use curlscope_analysis::stability::{CflLimit, PairTable, Picture};
use curlscope_analysis::sweep;
use curlscope_model::Reading;
use curlscope_model::mesh_kinds::MeshCatalogue;
use curlscope_scene::si::Measurand;
use curlscope_scene::{LabError, Parameter, Result, Scene, WrittenScene};
use curlscope_simulation::export::Exported;
use curlscope_simulation::pml_reflection::PmlReflection;
use curlscope_solvers::Entry;
use curlscope_solvers::inspect::Inspection;
use curlscope_solvers::working::{Board, Selection, TimeLine};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::analysis::{FinishedRun, PulseSpectrum, StudyResults, SweepPlan};
use crate::frame::{Frame, FrameRequest};
use crate::gallery::Gallery;
use crate::geometry::GeometryFacts;
use crate::measurement::Measurement;
use crate::moments::DenseMatrix;
use crate::panes::{Drawn, Loaded, Prepared};
use crate::parameter_sweep::{ParameterPoint, Swept};
use crate::progress::Progress;
use crate::replay::ReplayFrame;
use crate::working::{AssemblyFigure, Located, MatrixFigure, MatrixZoom};

#[derive(Deserialize, JsonSchema)]
#[serde(tag = "ask", rename_all = "snake_case")]
pub enum Request {
    /// Parses JSON, which may have comments: the text, or else the file that was handed over.
    Parse {
        text: Option<String>,
    },
    Check {
        scene: WrittenScene,
    },
    /// Checks a formula. Of `scene`, here and in the like requests, only the unit and the parameters are read.
    Formula {
        text: String,
        scene: WrittenScene,
    },
    Open,
    /// The boundary conditions and regions of one pane's scene, found without a mesh.
    Geometry {
        scene: WrittenScene,
        /// The names of one wall to ask about, most specific first.
        wall: Vec<String>,
    },
    /// Gets some of a scene's panes ready. What is running goes on until they are committed.
    Prepare {
        scene: WrittenScene,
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
        amplitude: f64,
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
    /// Finds the cell at a point, or else a cell that is worth looking at.
    Locate {
        pane: usize,
        at: Option<[f64; 3]>,
    },
    Update {
        pane: usize,
        cell: usize,
        selection: Selection,
    },
    Stencil {
        pane: usize,
        cell: usize,
        selection: Selection,
    },
    TimeLines,
    /// A stage of assembly, with the basis function of the DOF `hat` raised.
    Assembly {
        pane: usize,
        stage: usize,
        matrix: Option<String>,
        hat: Option<usize>,
        zoom: Option<MatrixZoom>,
    },
    Matrix {
        pane: usize,
        name: Option<String>,
        row: Option<usize>,
        zoom: Option<MatrixZoom>,
    },
    DenseMatrix {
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
        scene: WrittenScene,
    },
    ReplayFrame {
        number: usize,
    },
    Study {
        scene: WrittenScene,
        refine: Refine,
    },
    /// Adds a level to the study. It is solved here, unless another worker's solution is given.
    Level {
        value: f64,
        solution: Option<String>,
    },
    /// Makes a level's mesh while another worker solves that level.
    MeshLevel {
        value: f64,
    },
    SolveLevel {
        scene: WrittenScene,
        refine: Refine,
        value: f64,
    },
    Run {
        scene: WrittenScene,
    },
    /// Checks a lesson's exercise, and says what it asks.
    Exercise {
        exercise: Value,
        posed: Posed,
    },
    MarkNumber {
        exercise: Value,
        posed: Posed,
        answer: String,
    },
    /// Runs one pane's scene to its end, and marks it against an exercise's goals.
    MarkScene {
        exercise: Value,
        posed: Posed,
        scene: WrittenScene,
        pane: usize,
    },
    /// Lists the readings that an exercise may name.
    ReadingNames,
    /// Draws a student's variant of a lesson.
    Variant {
        sheet: LessonFile,
        student: String,
    },
    /// Runs the exercise of a step, by its index, as it is posed.
    Trial {
        sheet: LessonFile,
        step: usize,
    },
    /// Checks a homework sheet, and reads the hand-ins that were handed over.
    Register {
        sheet: LessonFile,
    },
    MarkWork {
        sheet: LessonFile,
        student: String,
        exercise: usize,
        work: Work,
    },
    MarksFile {
        exercises: usize,
        rows: Vec<Row>,
    },
    Limit {
        scene: WrittenScene,
    },
    Spectrum {
        scene: WrittenScene,
        courant: f64,
    },
    Pairs {
        scene: WrittenScene,
    },
    /// Converts a text such as "2 ns" to a scene's own units. A frequency is answered as its wavelength.
    Amount {
        text: String,
        /// Null for a number that takes no unit.
        of: Option<Measurand>,
        scene: WrittenScene,
    },
    Sweep {
        scene: WrittenScene,
        from: String,
        to: String,
        points: usize,
    },
    SweepPoint {
        place: usize,
    },
    /// Sweeps a band with one pulse, by the scene's own method.
    SweepInTime {
        scene: WrittenScene,
        from: String,
        to: String,
        points: usize,
    },
    SweepFile {
        points: Vec<sweep::Point>,
        kind: sweep::Kind,
        is_touchstone: bool,
        is_in_time: bool,
    },
    PmlReflection {
        scene: WrittenScene,
    },
    ParameterValues {
        swept: Swept,
        range: Range,
    },
    ParameterPoint {
        swept: Swept,
        value: f64,
    },
    /// Refines between a sweep's points, to find where a reading meets a target.
    Target {
        swept: Swept,
        of: String,
        target: f64,
        samples: Vec<Sample>,
    },
    /// Evaluates a typed formula across a sweep's range.
    FormulaCurve {
        swept: Swept,
        formula: String,
        ends: [f64; 2],
        log: bool,
    },
    /// Runs a scene from the start to its end time, and gives its history as CSV.
    History {
        scene: WrittenScene,
    },
    /// Examines the user-defined scheme in a scene that needs only its `method` and any parameters.
    Examine {
        scene: WrittenScene,
    },
    Grades {
        scene: WrittenScene,
    },
    Dispersion {
        scene: WrittenScene,
        scale: Scale,
        angle: f64,
    },
    Branches {
        scene: WrittenScene,
        scale: Scale,
        angle: f64,
    },
}

/// The answer to the [`Request`] of the same name.
///
/// Only the value is sent, as the page knows what it asked. The schema keeps the name too, which
/// pairs each request with its answer in the page's types.
#[derive(Serialize, JsonSchema)]
#[serde(untagged)]
#[schemars(!untagged, tag = "ask", content = "value", rename_all = "snake_case")]
pub enum Answer {
    Parse(Value),
    Check(CheckedScene),
    Formula(()),
    Open(CheckedScene),
    Geometry(GeometryFacts),
    Prepare(Prepared),
    Commit(Loaded),
    Refine(Loaded),
    Frame(Frame),
    Pulse(()),
    Measure(Vec<Measurement>),
    /// Each pane's scales for dispersion. Null for a pane that has no wave in two dimensions.
    Scales(Vec<Option<Scale>>),
    Inspect(Inspection),
    /// The cell's basis functions. Null if it holds no polynomial.
    Basis(Option<Gallery>),
    Locate(Located),
    /// The board of a cell or of an edge. Null if the method has none.
    Update(Option<Board>),
    Stencil(Option<Board>),
    /// Each pane's time line. Null for a pane that takes no time steps.
    TimeLines(Vec<Option<TimeLine>>),
    Assembly(Reading<AssemblyFigure>),
    Matrix(Reading<MatrixFigure>),
    /// Null if the pane's matrix is not dense, or has no entries.
    DenseMatrix(Option<DenseMatrix>),
    Gallery(Gallery),
    Export(Option<Vec<Exported>>),
    /// The number of DistMesh iterations that were recorded.
    Replay(usize),
    ReplayFrame(ReplayFrame),
    /// The mesh sizes, time steps or degrees to run.
    Study(Vec<f64>),
    Level(StudyResults),
    MeshLevel(()),
    SolveLevel(Option<String>),
    Run(FinishedRun),
    Exercise(Statement),
    MarkNumber(Marking),
    MarkScene(Marking),
    ReadingNames(Vec<ReadingName>),
    Variant(Variant),
    Trial(Trial),
    Register(Register),
    MarkWork(Mark),
    MarksFile(String),
    Limit(CflLimit),
    Spectrum(Picture),
    Pairs(Option<PairTable>),
    Amount(f64),
    Sweep(SweepPlan),
    SweepPoint(sweep::Point),
    SweepInTime(PulseSpectrum),
    SweepFile(String),
    /// Null if the scene has no PML, or does not ask for it to be measured.
    PmlReflection(Option<Reading<PmlReflection>>),
    ParameterValues(Vec<f64>),
    ParameterPoint(ParameterPoint),
    Target(Crossings),
    FormulaCurve(Vec<Sample>),
    History(String),
    Examine(Examination),
    Grades(Grades),
    Dispersion(Curves),
    Branches(Reading<Branches>),
}

/// A class's hand-ins, before they are marked.
#[derive(Serialize, JsonSchema)]
pub struct Register {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// The seconds that one exercise may take, and the mark for one that takes longer.
    pub time_limit: f64,
    pub past_time_limit: Mark,
}

/// A valid scene in both its forms, each with its defaults filled in and its keys in their standard spelling.
#[derive(Serialize, JsonSchema)]
pub struct CheckedScene {
    /// Amounts and constant formulas are numbers.
    pub scene: Scene,
    /// Amounts and formulas are as their author wrote them.
    pub written: WrittenScene,
    /// The written scene's parameters, evaluated.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parameters: Vec<Parameter>,
}

impl CheckedScene {
    pub(crate) fn new(written: &WrittenScene, scene: Scene) -> Result<Self> {
        let (written, parameters) = written.canonical(&scene)?;
        Ok(Self { scene, written, parameters: parameters.list().into() })
    }
}

#[derive(JsonSchema)]
pub struct Protocol {
    pub request: Request,
    pub answer: Answer,
    pub progress: Progress,
    pub error: LabError,
    /// The catalogue of methods, which the build writes into the page.
    pub methods: Vec<Entry>,
    /// The catalogue of meshes, which the build writes into the page too.
    pub meshes: MeshCatalogue,
}

impl Protocol {
    pub fn schema() -> Value {
        let settings = schemars::generate::SchemaSettings::draft07().for_serialize();
        let mut schema = settings.into_generator().into_root_schema_for::<Self>().to_value();
        // Any JSON may be offered as a scene. Left alone, the page's type for that would be an object.
        schema["definitions"]["WrittenScene"]["tsType"] = "unknown".into();
        schema
    }
}
