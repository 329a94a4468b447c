//! The lab as the page drives it. A [`Session`] lives in a worker and answers one [`Request`] at
//! a time, as JavaScript values, with bulk numbers in typed arrays.

mod analysis;
mod arrows;
mod cut;
mod describe;
mod frame;
mod lines;
mod measurement;
mod panes;
mod pointer;
mod polynomials;
mod protocol;
mod replay;
mod rounds;
mod surface;

use curlscope_lab::dispersion::Scale;
use curlscope_lab::domain::{Domain, MAX_CELLS, Resources};
use curlscope_lab::methods::typed;
use curlscope_lab::{card, import, sweep};
use curlscope_scene::si::{self, Dimension};
use curlscope_scene::{Expression, Result, Scene, SceneError, parse_json};
use serde_json::{Value, json};
use wasm_bindgen::JsValue;

use crate::analysis::Analysis;
use crate::measurement::measure;
use crate::panes::Panes;
pub use crate::protocol::{Protocol, Request, to_js};
use crate::replay::Replay;

struct NamedBytes {
    name: String,
    bytes: Vec<u8>,
}

#[derive(Default)]
pub struct Session {
    panes: Panes,
    analysis: Analysis,
    replay: Option<Replay>,
    files: Vec<NamedBytes>,
}

impl Session {
    /// Hands over a file for the next request that reads one.
    pub fn give(&mut self, name: String, bytes: Vec<u8>) {
        self.files.push(NamedBytes { name, bytes });
    }

    pub fn answer(&mut self, request: Request) -> Result<JsValue> {
        let Self { panes, analysis, .. } = self;
        match request {
            Request::Parse { text: Some(text) } => to_js(parse_json(&text)?),
            Request::Parse { text: None } => to_js(self.parse_file()?),
            Request::Check { scene } => to_js(Scene::from_value(scene)?),
            Request::Formula { text } => to_js(Expression::Text(text).compile("").map(drop)?),
            Request::Amount { text, of: Dimension::Frequency, unit } => {
                to_js(si::wavelength(&text, &[Dimension::Frequency], unit)?)
            }
            Request::Amount { text, of, unit } => to_js(si::amount(&text, &[of], unit)?.1),
            Request::Open => to_js(self.open_files()?),

            Request::Prepare { scene, restart, panes: numbers } => {
                to_js(panes.prepare(Scene::from_value(scene)?, restart, numbers)?)
            }
            Request::Commit { drawn } => to_js(panes.commit(drawn)?),
            Request::Refine => to_js(panes.refine()?),
            Request::Frame { of } => to_js(panes.frame(&of)),
            Request::Pulse { at, height } => {
                for simulation in &mut panes.simulations {
                    simulation.drop_pulse(at.into(), height);
                }
                to_js(())
            }
            Request::Measure => {
                to_js(panes.simulations.iter_mut().map(measure).collect::<Vec<_>>())
            }
            Request::Scales => {
                let scale = |own| Scale::of(own).ok();
                to_js(panes.simulations.iter().map(scale).collect::<Vec<_>>())
            }
            Request::Inspect { pane, cell } => {
                let simulation = panes.get(pane)?;
                let cell = cell.min(simulation.domain().cells.count() - 1);
                to_js(simulation.inspect(cell))
            }
            Request::Basis { pane, cell } => {
                let domain = panes.get(pane)?.domain();
                to_js(polynomials::basis(domain, cell.min(domain.cells.count() - 1)))
            }
            Request::Pattern { pane } => to_js(describe::pattern(panes.get(pane)?)),
            Request::Gallery { pane } => to_js(describe::gallery(panes.get(pane)?)),
            Request::Export { pane, format } => to_js(panes.get(pane)?.export(&format)),

            Request::Replay { scene } => {
                to_js(self.replay.insert(Replay::new(&Scene::from_value(scene)?)?).len())
            }
            Request::ReplayFrame { number } => {
                to_js(self.replay.as_ref().map(|replay| replay.frame(number)))
            }

            Request::Study { scene, refine } => {
                to_js(analysis.begin_study(&Scene::from_value(scene)?, refine)?)
            }
            Request::Level { value, solution } => to_js(analysis.level(value, solution)?),
            Request::MeshLevel { value } => to_js(analysis.study()?.mesh_ahead(value)?),
            Request::SolveLevel { scene, refine, value } => {
                to_js(analysis::solve_level(&Scene::from_value(scene)?, refine, value)?)
            }
            Request::Run { scene } => to_js(analysis::run(&Scene::from_value(scene)?)?),
            Request::Limit { scene } => {
                to_js(analysis.stability(Scene::from_value(scene)?)?.limit()?)
            }
            Request::Spectrum { scene, courant } => {
                to_js(analysis.stability(Scene::from_value(scene)?)?.picture(courant)?)
            }
            Request::Sweep { scene, from, to, points } => {
                to_js(analysis.begin_sweep(&Scene::from_value(scene)?, [&from, &to], points)?)
            }
            Request::SweepPoint { place } => to_js(analysis.sweep_point(place)?),
            Request::SweepFile { points, ports, is_touchstone } => to_js(if is_touchstone {
                sweep::touchstone(&points, ports)
            } else {
                sweep::csv(&points, ports)
            }),
            Request::Examine { method } => {
                to_js(typed::examine(&Scene::from_value(json!({ "method": method }))?.method)?)
            }
            Request::Grades { scene } => to_js(card::grade(&Scene::from_value(scene)?)?),
            Request::Dispersion { scene, scale, angle } => {
                let dispersion = analysis.dispersion(&Scene::from_value(scene)?, scale)?;
                to_js(dispersion.curves(angle, scale.wave.map(|own| own.cells))?)
            }
            Request::Branches { scene, scale, angle } => {
                to_js(analysis.dispersion(&Scene::from_value(scene)?, scale)?.branches(angle)?)
            }
            Request::Pairs { scene } => {
                to_js(analysis.stability(Scene::from_value(scene)?)?.table()?)
            }
        }
    }

    fn parse_file(&mut self) -> Result<Value> {
        let NamedBytes { name, bytes } =
            self.files.pop().ok_or(SceneError::new("", "no file was handed over"))?;
        import::check_kind((&name, &bytes))?;
        parse_json(&import::decode(&bytes))
            .map_err(|error| SceneError::new("", format!("{name}: {error}")))
    }

    fn open_files(&mut self) -> Result<Scene> {
        let files = std::mem::take(&mut self.files);
        let files: Vec<_> =
            files.iter().map(|file| (file.name.as_str(), file.bytes.as_slice())).collect();
        let scene = import::open(&files, MAX_CELLS)?;
        // A scene whose mesh cannot be made is refused here, before it replaces anything.
        Domain::new(&scene, &Resources::default())?;
        Ok(scene)
    }
}
