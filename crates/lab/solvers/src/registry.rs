//! The list of methods, and the questions that are most often asked of a scene's method.

use crate::fdtd;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::Equation;
use curlscope_scene::PmlSpec;
use curlscope_scene::{
    Basis, Edit, Fix, LabError, MethodName, MethodSpec, Result, Scene, Source, edit,
};
use serde_json::json;

use crate::cost::finer_within;
use crate::degrees::Degrees;
use crate::method::Method;
use crate::solver::Capabilities;
use crate::support::Support;
use crate::{dg, fetd, fvtd, helmholtz, mimetic, modes, mom, poisson};

/// The method that some settings name, with those settings.
pub fn of(spec: &MethodSpec) -> Box<dyn Method> {
    let spec = spec.clone();
    match spec.name {
        MethodName::Fdtd => Box::new(fdtd::FiniteDifferences { spec }),
        MethodName::Fvtd => Box::new(fvtd::FiniteVolumes { spec }),
        MethodName::Dg => Box::new(dg::DiscontinuousGalerkin { spec }),
        MethodName::Fetd => Box::new(fetd::FiniteElements { spec }),
        MethodName::Mimetic => Box::new(mimetic::Mimetic { spec }),
        MethodName::Helmholtz => Box::new(helmholtz::Helmholtz::new(spec)),
        MethodName::Poisson => Box::new(poisson::Poisson { spec }),
        MethodName::Modes => Box::new(modes::Modes { spec }),
        MethodName::Mom => Box::new(mom::Moments { spec }),
        MethodName::MomStatic => Box::new(mom::StaticMoments { spec }),
    }
}

/// The default settings of every method.
pub(crate) fn all_with_defaults() -> impl Iterator<Item = MethodSpec> {
    MethodName::ALL.into_iter().map(|name| MethodSpec { name, ..MethodSpec::default() })
}

/// Whether the scene's method steps through time.
pub fn is_time_domain(scene: &Scene) -> bool {
    capabilities_of(scene).time_stepping
}

/// Whether the scene's method solves for a wave, in time or at one frequency.
pub fn has_waves(scene: &Scene) -> bool {
    equation(scene) == Equation::Waves
}

pub fn is_frequency_domain(scene: &Scene) -> bool {
    capabilities_of(scene).phasors
}

/// The scene as its method takes it. A port that only measures does so at the frequency of the rest, and
/// at one frequency every source has always been on.
pub fn as_solved(scene: &Scene) -> Scene {
    let mut solved = scene.clone();
    let driven = scene.active_sources().find_map(Source::signal);
    for source in &mut solved.sources {
        let listens = source.is_passive_port();
        if let Some(signal) = source.signal_mut() {
            signal.is_steady = is_frequency_domain(scene);
            signal.wavelength =
                driven.filter(|_| listens).map_or(signal.wavelength, |driver| driver.wavelength);
        }
    }
    solved
}

/// The same problem, for the method that solves it at one frequency.
pub fn in_frequency(scene: &Scene) -> Result<Scene> {
    let first = Scene { compare: Vec::new(), ..scene.clone() };
    if is_frequency_domain(scene) {
        return Ok(first);
    }
    let kind = scene.mesh.kind.filter(|kind| !kind.is_grid());
    let pml = scene.method.pml.map(|design| PmlSpec { measure: false, ..design });
    let method = MethodSpec { name: MethodName::Helmholtz, pml, ..MethodSpec::default() };
    first.edited([edit!(method = method), edit!(mesh.kind = kind), edit!(mesh.adapt = None)])
}

/// The change to the method that solves thin wires.
fn for_wires() -> Fix {
    Fix::new("Use the method of moments", [edit!(method.name = MethodName::Mom)])
}

/// The change to the method that finds a static field in open space.
pub(crate) fn in_open_space() -> Fix {
    Fix::new("Use moments, which need no outer wall", [edit!(method.name = MethodName::MomStatic)])
}

/// The change to a method that steps through time, on the mesh of one that does not.
pub fn in_time() -> Fix {
    Fix::new(
        "Use discontinuous Galerkin",
        [edit!(method.name = MethodName::Dg), edit!(method.degree = None)],
    )
}

/// The change to the nearest method that has a degree.
pub fn with_degrees(scene: &Scene) -> Option<Fix> {
    match equation(scene) {
        Equation::Waves if scene.has_wires() => None,
        Equation::Waves => {
            Some(Fix::new("Use discontinuous Galerkin", [edit!(method.name = MethodName::Dg)]))
        }
        Equation::Resonances => {
            Some(Fix::new("Use the scalar basis", [edit!(method.basis = Basis::Scalar)]))
        }
        Equation::Potential => None,
    }
}

/// The change to a method that solves the same problem, and estimates its error.
pub(crate) fn with_estimates(scene: &Scene) -> Option<Fix> {
    let scalar = Fix::new("Use the scalar basis", [edit!(method.basis = Basis::Scalar)]);
    (equation(scene) == Equation::Resonances).then_some(scalar)
}

/// The scene's method for a report: its name on the page, its name in a scene, and any degree.
pub fn describe_method(scene: &Scene) -> String {
    let degree = degree_of(scene).map_or(String::new(), |degree| format!(", degree {degree}"));
    format!("{}{degree}", of(&scene.method).profile().label)
}

/// The keys of the scene's `method` that are not at their defaults, and have no effect.
pub fn unused_settings(scene: &Scene) -> Vec<String> {
    let used = [of(&scene.method).settings_used(), vec!["name", "degree"]].concat();
    let [given, default] = [&scene.method, &MethodSpec::default()].map(|spec| json!(spec));
    let entries = given.as_object().into_iter().flatten();
    let unused =
        entries.filter(|(key, value)| default[key] != **value && !used.contains(&key.as_str()));
    unused.map(|(key, _)| key.clone()).collect()
}

pub fn equation(scene: &Scene) -> Equation {
    of(&scene.method).equation()
}

/// The degree that a scene is solved at, if its method has one.
pub fn degree_of(scene: &Scene) -> Option<usize> {
    Some(support_of(scene).degrees?.of(&scene.method))
}

pub fn support_of(scene: &Scene) -> Support {
    of(&scene.method).support()
}

pub fn capabilities_of(scene: &Scene) -> Capabilities {
    of(&scene.method).capabilities()
}

/// The fix that makes the mesh's edges at most `factor` times as long, if the scene's method can afford it.
pub fn finer(scene: &Scene, domain: &Domain, factor: f64) -> Option<Fix> {
    finer_within(of(&scene.method).cost(domain.dimension()), scene, domain, factor)
}

pub(crate) fn check_degree(scene: &Scene) -> Result<()> {
    let (Some(degrees), Some(asked)) = (support_of(scene).degrees, scene.method.degree) else {
        return Ok(());
    };
    let nearest = degrees.of(&scene.method);
    if nearest as i64 == asked {
        return Ok(());
    }
    let Degrees { min, max, owner, .. } = degrees;
    let range = if min == max { format!("{min}") } else { format!("from {min} to {max}") };
    let message = format!("the degree of {owner} must be {range}, not {asked}");
    Err(LabError::new("method.degree", message)
        .suggest(format!("Use degree {nearest}"), [edit!(method.degree = nearest as i64)]))
}

/// Refuses wires and plates under a method that has none, and what belongs on a wire in a scene that has none.
pub(crate) fn check_wires_and_plates(scene: &Scene) -> Result<()> {
    let feed = scene.sources.iter().position(|source| matches!(source, Source::Voltage { .. }));
    let has_plates =
        scene.sheets.iter().flat_map(|sheet| &sheet.points).any(|point| point.0.len() == 3);
    if scene.has_wires() {
        let is_solved = capabilities_of(scene).moments && has_waves(scene);
        let error =
            LabError::new("method.name", "only the method of moments for waves solves wires");
        if is_solved { Ok(()) } else { Err(error.suggest_all([for_wires()])) }
    } else if has_plates
        && !(capabilities_of(scene).moments && equation(scene) == Equation::Potential)
    {
        let error = LabError::new(
            "sheets",
            "only the method of moments in statics takes plates in three dimensions. Otherwise, cut a thin box out of the domain",
        );
        Err(error
            .suggest_all([in_open_space()])
            .suggest("Leave them out", [edit!(sheets = Vec::new())]))
    } else if let Some(k) = feed {
        Err(LabError::new(
            format!("sources.{k}"),
            "a voltage feeds a wire, and the scene has no `wires`",
        )
        .suggest("Remove the source", [Edit::without_source(scene, k)]))
    } else if !scene.loads.is_empty() {
        Err(LabError::new("loads", "a load sits on a wire, and the scene has no `wires`")
            .suggest("Leave them out", [edit!(loads = Vec::new())]))
    } else if scene.ground {
        Err(LabError::new(
            "ground",
            "the ground is for `wires`, and the scene has none. In a domain, make a wall PEC",
        )
        .suggest("Leave it out", [edit!(ground = false)]))
    } else {
        Ok(())
    }
}
