//! What a scene holds that its method or its mesh makes no use of.

use curlscope_model::Note;
use curlscope_model::mesh_kinds::CellFamily;
use curlscope_model::requirements::Equation;
use curlscope_physics::Component;
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Dimension, Distortion, Edit, FieldSpec, MeshKind, Scene, edit,
};
use curlscope_scene::{PmlSpec, Source};
use curlscope_solvers as solvers;
use curlscope_solvers::{kind_of, support_of};

pub fn check(scene: &Scene) -> Vec<Note> {
    let equation = solvers::equation(scene);
    let is_time_domain = solvers::is_time_domain(scene);
    let is_potential = equation == Equation::Potential;
    let has_boundaries_alone = solvers::capabilities_of(scene).moments;
    let method = match equation {
        _ if has_boundaries_alone => "The method of moments",
        Equation::Potential => "Poisson's equation",
        Equation::Resonances => "Finding resonances",
        Equation::Waves if is_time_domain => "A wave method",
        Equation::Waves => "A solve at one frequency",
    };
    let ignores = |what: &str, removal: Edit| {
        Note::new(format!("{method} makes no use of {what}."))
            .about(removal.path())
            .suggest("Leave it out", [removal])
    };
    let mut notes = Vec::new();

    let has_potential =
        scene.walls.values().any(|wall| matches!(wall, BoundarySpec::Potential { .. }));
    if equation != Equation::Waves && !scene.sources.is_empty() {
        let note = ignores("the sources", edit!(sources = Vec::new()));
        // With nothing else to drive it, the field is zero.
        notes.push(Note {
            warning: is_potential && !has_potential && scene.charge.is_none(),
            ..note
        });
    }
    if !is_potential && scene.charge.is_some() {
        notes.push(ignores("the charge", edit!(charge = None)));
    }
    if !is_potential && has_potential {
        notes.push(
            Note::new("Walls with a Dirichlet potential act as PEC for waves.").about("walls"),
        );
    }
    if !is_potential && scene.walls.values().any(|wall| wall.kind() == BoundaryKind::Floating) {
        notes.push(Note::new("Floating walls act as PEC for waves.").about("walls"));
    }
    if is_potential {
        let conducting = (0..scene.regions.len()).filter(|&k| scene.regions[k].sigma > 0.0);
        let mut lossless = conducting.map(|k| edit!(regions[k].sigma = 0.0));
        if let Some(first) = lossless.next() {
            let mut note = ignores(
                "sigma: a conductor is a hole or a sheet, with a Dirichlet potential",
                first,
            );
            note.fixes[0].extend(lossless);
            notes.push(Note { warning: true, ..note });
        }
        if let Some(k) = scene.regions.iter().position(|region| region.mu != 1.0) {
            notes.push(ignores("mu", edit!(regions[k].mu = 1.0)));
        }
    }

    let has_u = |field: &FieldSpec| field.0.contains_key(&Component::U);
    let has_wave = |field: &FieldSpec| field.0.len() > usize::from(has_u(field));
    if let Some(initial) = scene.initial.as_ref().filter(|field| !is_time_domain || has_u(field)) {
        let removal = if is_time_domain && has_wave(initial) {
            Edit::without_initial_component(Component::U)
        } else {
            edit!(initial = None)
        };
        notes.push(ignores(
            if is_time_domain { "a starting potential" } else { "a starting field" },
            removal,
        ));
    }
    let is_other_kind = |field: &FieldSpec| {
        equation == Equation::Resonances
            || (has_boundaries_alone && scene.dimension() == Some(Dimension::Three))
            || if is_potential { !has_u(field) } else { !has_wave(field) }
    };
    if scene.exact.as_ref().is_some_and(|field| !field.0.is_empty() && is_other_kind(field)) {
        notes.push(ignores("this exact solution", edit!(exact = None)));
    }
    let is_started_otherwise = [&scene.initial, &scene.exact].into_iter().flatten().any(has_wave);
    if scene.mode.is_some() && !is_time_domain {
        notes.push(ignores("the mode's numbers", edit!(mode = None)));
    } else if scene.mode.is_some() && is_started_otherwise {
        notes.push(
            Note::new("The run starts from the formulas, and not from the mode.")
                .about("mode")
                .suggest("Leave it out", [edit!(mode = None)]),
        );
    }
    if scene.method.degree.is_some() && support_of(scene).degrees.is_none() {
        let text =
            "This method has no degree to set. Discontinuous Galerkin and finite elements have.";
        notes.push(
            Note::new(text)
                .about("method.degree")
                .suggest("Leave it out", [edit!(method.degree = None)]),
        );
    }
    let has_pml = scene.walls.values().any(|wall| wall.kind() == BoundaryKind::Pml);
    if scene.method.pml.is_some_and(|design| design != PmlSpec::default())
        && !has_pml
        && !solvers::unused_settings(scene).contains(&"pml".into())
    {
        notes.push(
            Note::new("No wall is a PML, so there is none to design or measure.")
                .about("method.pml")
                .suggest("Leave it out", [edit!(method.pml = None)]),
        );
    }
    let placed = scene
        .sources
        .iter()
        .position(|source| matches!(source, Source::PlaneWave { total_field: Some(_), .. }));
    if let Some(k) = placed.filter(|_| {
        equation == Equation::Waves
            && solvers::mesh_requirements(scene).family != CellFamily::UniformGrid
    }) {
        let text = "Only FDTD has a total-field region to place. This method lights the whole domain, and shows the total field.";
        notes.push(Note::new(text).about(format!("sources.{k}.total_field")));
    }
    notes.extend(method_settings(scene));
    if has_boundaries_alone && scene.mesh.size.is_some() {
        notes.push(ignores("the relative edge length", edit!(mesh.size = None)));
    } else if !has_boundaries_alone {
        notes.extend(mesh_settings(scene));
    }
    notes
}

/// The first words of the note on the method's unused settings.
const UNUSED_SETTINGS_OPENING: &str = "With this method and its other settings";

pub fn is_on_unused_settings(note: &Note) -> bool {
    note.text.starts_with(UNUSED_SETTINGS_OPENING)
}

fn method_settings(scene: &Scene) -> Option<Note> {
    let unused = solvers::unused_settings(scene);
    let (last, others) = unused.split_last()?;
    let (list, verb) = match others {
        [] => (format!("`{last}`"), "is"),
        _ => (format!("`{}` and `{last}`", others.join("`, `")), "are"),
    };
    let text = format!("{UNUSED_SETTINGS_OPENING}, {list} {verb} unused.");
    let removals = unused.iter().map(|key| Edit::without_method_setting(key));
    let label = if others.is_empty() { "Leave it out" } else { "Leave them out" };
    Some(Note::new(text).about("method").suggest(label, removals))
}

fn mesh_settings(scene: &Scene) -> Vec<Note> {
    let kind = kind_of(scene);
    let mesh = &scene.mesh;
    let is_2d = scene.dimension().is_none_or(|dimension| dimension == Dimension::Two);
    let is_file = kind == MeshKind::File;
    let is_distorted = mesh.distortion.is_some_and(|distortion| distortion != Distortion::None);
    let unused = [
        (
            edit!(mesh.size = None),
            mesh.size.is_some()
                && (!is_2d || !matches!(kind, MeshKind::Distmesh | MeshKind::Jittered)),
            "Only DistMesh follows the relative edge length.",
        ),
        (
            edit!(mesh.distortion = None),
            is_distorted
                && kind != MeshKind::Grid
                && solvers::mesh_requirements(scene).family != CellFamily::UniformGrid,
            "Only a grid can be distorted.",
        ),
        (
            edit!(mesh.h = None),
            mesh.h.is_some() && is_file,
            "An imported mesh keeps its own size, unless it is refined.",
        ),
        (
            edit!(mesh.refine = None),
            mesh.refine.is_some_and(|halvings| halvings > 0) && !is_file,
            "Only an imported mesh is refined by halving; this one follows its mesh size.",
        ),
    ];
    let note = |(removal, _, text): (Edit, bool, &str)| {
        Note::new(text).about(removal.path()).suggest("Leave it out", [removal])
    };
    unused.into_iter().filter(|(_, applies, _)| *applies).map(note).collect()
}
