//! The lab as the page drives it. A [`Session`] lives in a worker and answers one [`Request`] at
//! a time, in JSON, with bulk numbers in separate buffers.

mod analysis;
mod describe;
mod frame;
mod geometry;
mod panes;
mod protocol;
mod replay;

use curlscope_lab::domain::{Domain, MAX_CELLS, Resources};
use curlscope_lab::import::decode;
use curlscope_scene::{Result, Scene, SceneError, parse_json};
use serde::Serialize;
use serde_json::{Value, json};

use crate::analysis::Analysis;
use crate::panes::Panes;
pub use crate::protocol::{Buffers, Protocol, Request};
use crate::replay::Replay;

#[derive(Default)]
pub struct Session {
    panes: Panes,
    analysis: Analysis,
    replay: Option<Replay>,
    /// Files handed over for the next `open`.
    pub files: Vec<(String, Vec<u8>)>,
    /// Those of the last answer.
    pub buffers: Buffers,
}

impl Session {
    /// Answers `{"ok": ...}` or `{"error": ...}`.
    pub fn answer(&mut self, request: &str) -> String {
        self.buffers.0.clear();
        let request = serde_json::from_str(request).map_err(|error| SceneError::new("", error));
        match request.and_then(|request| self.serve(request)) {
            Ok(answer) => format!("{{\"ok\":{answer}}}"),
            Err(error) => json!({ "error": error }).to_string(),
        }
    }

    fn serve(&mut self, request: Request) -> Result<String> {
        fn text(answer: impl Serialize) -> Result<String> {
            serde_json::to_string(&answer).map_err(|error| SceneError::new("", error))
        }
        let (panes, buffers) = (&mut self.panes, &mut self.buffers);
        match request {
            Request::Parse { text: Some(written) } => text(parse_json(&written)?),
            Request::Parse { text: None } => {
                let (name, bytes) = self.files.pop().unwrap_or_default();
                curlscope_lab::import::check_kind((&name, &bytes))?;
                text(
                    parse_json(&decode(&bytes))
                        .map_err(|error| SceneError::new("", format!("{name}: {error}")))?,
                )
            }
            Request::Check { scene } => text(Scene::from_value(scene)?),
            Request::Formula { text: written } => {
                text(curlscope_scene::Expression::Text(written).compile("").map(|_| Value::Null)?)
            }
            Request::Open => {
                let files = std::mem::take(&mut self.files);
                let files: Vec<_> =
                    files.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())).collect();
                let scene = curlscope_lab::import::open(&files, MAX_CELLS)?;
                // A scene whose mesh cannot be made is refused here, before it replaces anything.
                Domain::new(&scene, &Resources::default())?;
                text(scene)
            }
            Request::Load { scene, restart } => {
                text(panes.load(Scene::from_value(scene)?, restart, buffers)?)
            }
            Request::Frame { of } => text(panes.frame(&of, buffers)),
            Request::Pulse { at, height } => {
                panes
                    .simulations
                    .iter_mut()
                    .for_each(|simulation| simulation.drop_pulse(at.into(), height));
                text(())
            }
            Request::Measure => {
                text(panes.simulations.iter_mut().map(frame::measure).collect::<Vec<_>>())
            }
            Request::Inspect { pane, cell } => {
                let simulation = panes.get(pane)?;
                let cell = cell.min(simulation.domain().cells.count() - 1);
                text(simulation.inspect(cell))
            }
            Request::Pattern { pane } => text(describe::pattern(panes.get(pane)?, buffers)),
            Request::Gallery { pane } => text(describe::gallery(panes.get(pane)?, buffers)),
            Request::Export { pane, format } => text(panes.get(pane)?.export(&format)),
            Request::Replay { scene } => {
                text(self.replay.insert(Replay::new(&Scene::from_value(scene)?)?).len())
            }
            Request::ReplayFrame { number } => {
                text(self.replay.as_ref().map(|replay| replay.frame(number, buffers)))
            }
            Request::Study { scene, refine } => {
                text(self.analysis.begin_study(&Scene::from_value(scene)?, refine)?)
            }
            Request::Level { value } => text(self.analysis.level(value)?),
            Request::Run { scene } => text(analysis::run(&Scene::from_value(scene)?)?),
            Request::Limit { scene } => {
                text(self.analysis.stability(Scene::from_value(scene)?)?.limit()?)
            }
            Request::Spectrum { scene, courant } => {
                text(self.analysis.stability(Scene::from_value(scene)?)?.picture(courant)?)
            }
            Request::Pairs { scene } => {
                text(self.analysis.stability(Scene::from_value(scene)?)?.table()?)
            }
        }
    }
}
