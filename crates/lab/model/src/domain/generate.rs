//! From a scene's `domain` and `mesh` to cells.

use super::meshed::{
    FILLED_OUT, Meshed, check_count, default_h, distortion_amount, explain, jitter,
};
use super::{line, uniform_grid};
use crate::mesh_kinds::CellFamily;
use std::rc::Rc;

use curlscope_mesh::files::{Elements, Imported, read_gmsh};
use curlscope_mesh::{
    self as mesh, Body, Bounds, Filling, MeshError, Observer, Outline, Sizing, Surroundings,
    TriMesh,
};
use curlscope_physics::Formula;
use curlscope_scene::{
    Dimension, Distortion, LabError, MeshKind, Result, Scene, brief, edit, quoted, rounded,
};
use nalgebra::{Vector2, Vector3};

use super::error::MeshingError;
use super::{Cells, Resources, extrusion, periodic, pml, sheets};
use crate::geometry::{CsgShape, Geometry, domain_shape, region_shapes};
use crate::note::Note;
use crate::requirements::{Equation, MeshRequirements};

pub fn generate(
    scene: &Scene,
    resources: &Resources,
    requirements: &MeshRequirements,
) -> Result<Meshed, MeshingError> {
    if requirements.mesh_kind(scene) == MeshKind::File {
        return imported(scene, resources, requirements);
    }
    let geometry = Geometry::of_shapes(scene)?;
    if requirements.family == CellFamily::UniformGrid {
        return uniform_grid::mesh(scene, geometry, resources, requirements);
    }
    match geometry.dimension {
        Dimension::Two => mesh_2d(scene, geometry, resources, requirements, None),
        Dimension::Three => mesh_3d(scene, geometry, resources, requirements.mesh_kind(scene)),
        Dimension::One => line::mesh(scene, geometry, resources, requirements),
    }
}

/// Shows the observer every iteration of DistMesh on the scene's domain.
pub fn distmesh_frames(
    scene: &Scene,
    max_cells: usize,
    requirements: &MeshRequirements,
    observer: Observer,
) -> Result<(), MeshingError> {
    let is_2d = scene.domain.as_ref().is_some_and(|shape| shape.dimension() == Dimension::Two);
    if !is_2d || requirements.mesh_kind(scene) != MeshKind::Distmesh {
        return Err(LabError::new("mesh.kind", "only DistMesh has steps to replay").into());
    }
    let resources = Resources { max_cells, ..Resources::default() };
    mesh_2d(scene, Geometry::of_shapes(scene)?, &resources, requirements, Some(observer)).map(drop)
}

pub fn unbent_note(cells: &Cells) -> Option<Note> {
    let Cells::Triangles(mesh) = cells else { return None };
    let [x, y] = mesh.centre(*mesh.unbent.first()?).map(|x| brief(rounded(x, 3))).into();
    let count = mesh.unbent.len();
    let which = if count == 1 { "One cell is".into() } else { format!("{count} cells are") };
    Some(Note::warning(format!("{which} too thin to follow a curve, as at ({x}, {y}). The edges there stay straight, which limits the accuracy.")).about("mesh"))
}

/// Keeps a mesh's curved edges only if the method takes curved cells. Returns whether any edge is
/// then a chord.
pub fn follow_arcs(requirements: &MeshRequirements, mesh: &mut TriMesh) -> bool {
    if requirements.is_curved() {
        return !mesh.unbent.is_empty();
    }
    mesh.straighten();
    !mesh.arcs.is_empty()
}

fn distortion(scene: &Scene, kind: MeshKind, dimension: Dimension) -> mesh::Distortion {
    let amount = distortion_amount(scene, kind, dimension);
    let seed = scene.mesh.seed.unwrap_or(1).into();
    match (kind, scene.mesh.distortion.unwrap_or_default()) {
        (MeshKind::Jittered, _) | (MeshKind::Grid, Distortion::Random) => {
            mesh::Distortion::Random { amount, seed }
        }
        (MeshKind::Grid, Distortion::Sine) => mesh::Distortion::Sine { amount },
        _ => mesh::Distortion::None,
    }
}

fn mesh_2d(
    scene: &Scene,
    geometry: Geometry,
    resources: &Resources,
    requirements: &MeshRequirements,
    observer: Option<Observer>,
) -> Result<Meshed, MeshingError> {
    let user_outline =
        geometry.outline.as_ref().ok_or_else(|| LabError::bug("a 2D shape has no outline"))?;
    let h = scene.mesh.h.unwrap_or(user_outline.bounds().size().max() / 20.0);
    let mut is_filled_out = false;
    let mut shape = domain_shape(scene)?.to_2d("domain")?;
    let mut regions = region_shapes(scene)?;
    // An unstructured mesh would change throughout with its outline, so its margin is added afterwards.
    let kind = requirements.mesh_kind(scene);
    let is_unstructured = matches!(kind, MeshKind::Distmesh | MeshKind::Jittered);
    let pml_margin = if is_unstructured { 0.0 } else { requirements.pml_margin };
    let mut pml = pml::extend(
        scene,
        &MeshRequirements { pml_margin, ..*requirements },
        user_outline,
        h,
        &mut shape,
        &mut regions,
        &mut is_filled_out,
    )?;
    let mut notes: Vec<_> = is_filled_out.then(|| Note::new(FILLED_OUT)).into_iter().collect();

    // Waves are shorter in a denser medium. A static field has no wavelength, and no wave travels in a metal.
    let finer = |r: &curlscope_scene::Region| {
        if requirements.formulation.equation == Equation::Potential || r.material().is_metal_at(h) {
            1.0
        } else {
            (r.epsilon * r.mu).sqrt()
        }
    };
    let rows = pml.map_or(Vec::new(), |pml| pml::rows(scene, requirements, pml, h));
    let refinement: Vec<_> =
        rows.iter().map(|_| 1.0).chain(scene.regions.iter().map(finer)).collect();
    let regions = [rows, regions].concat();
    let formula = scene.mesh.size.as_ref().map(|size| size.compile("mesh.size")).transpose()?;
    let inner = user_outline.bounds();
    let relative = formula.map(|formula| {
        move |p: Vector2<f64>| formula.at(p.sup(&inner.min).inf(&inner.max).push(0.0), 0.0)
    });
    let relative = relative.as_ref().map(|function| function as &dyn Fn(Vector2<f64>) -> f64);
    let sizing = Sizing {
        h,
        relative,
        refinement: &refinement,
        max_cells: requirements.cell_limit(resources.max_cells),
    };

    let amount = if kind == MeshKind::Jittered { jitter(scene, Dimension::Two)? } else { 0.0 };
    let mut outline = Outline::with_sheets(&shape, &regions, &sheets::lines(scene, pml)?)
        .map_err(|error| explain(error, scene, h, 2))?;
    outline.periodic = periodic::asked(scene, user_outline);
    let fill = || {
        let distorted = Bounds { min: inner.min, max: inner.max };
        Ok(match kind {
            MeshKind::Structured => Cells::Triangles(mesh::structured(&outline, sizing)?.into()),
            MeshKind::Crisscross => Cells::Triangles(mesh::crisscross(&outline, sizing)?.into()),
            MeshKind::Jittered => Cells::Triangles(
                mesh::jittered(&outline, sizing, amount, scene.mesh.seed.unwrap_or(1).into())?
                    .into(),
            ),
            MeshKind::Grid => Cells::Quads(
                mesh::grid(&outline, sizing, distortion(scene, kind, Dimension::Two), distorted)?
                    .into(),
            ),
            MeshKind::Staircase => Cells::Quads(mesh::staircase(&outline, sizing)?.into()),
            MeshKind::Distmesh | MeshKind::File => {
                Cells::Triangles(mesh::distmesh(&outline, sizing, observer)?.into())
            }
        })
    };
    let mut cells = fill().map_err(|error: MeshError| {
        MeshingError::new(&error, explain(error.clone(), scene, h, 2))
    })?;
    // A lattice has no nodes on a curve.
    let mut has_chords = outline.has_arcs() && is_unstructured;
    if let Cells::Triangles(mesh) = &mut cells
        && has_chords
        && (requirements.is_curved() || requirements.is_adaptable)
    {
        let mesh = Rc::make_mut(mesh);
        outline.bend(mesh);
        has_chords = follow_arcs(requirements, mesh);
    }
    if let Some(pml) = pml.as_mut().filter(|_| requirements.pml_margin > pml_margin) {
        let rows = (requirements.pml_margin / h).ceil();
        let [width, height] = (inner.size() / h).add_scalar(2.0 * rows).into();
        check_count(scene, (h, 2), 2.0 * width * height, sizing.max_cells)?;
        let elements = extrusion::thickened(&cells, pml, h, rows as i32);
        if let Ok(Imported::TwoD(mut mesh)) = elements.mesh(0, usize::MAX) {
            follow_arcs(requirements, &mut mesh);
            cells = Cells::Triangles(mesh.into());
        } else {
            return Err(LabError::bug("the PML could not be thickened").into());
        }
    }
    notes.extend(unbent_note(&cells));
    let bounds = [inner.min, inner.max].map(|p| p.push(0.0));
    Ok(Meshed { cells, bounds, h, pml, is_filled_out, has_chords, geometry, notes })
}

/// A 2D scene's whole outline, without any PML.
fn outline_of(scene: &Scene) -> Option<Outline> {
    let shape = scene.domain.as_ref()?.to_2d("").ok()?;
    Outline::with_sheets(&shape, &region_shapes(scene).ok()?, &sheets::lines(scene, None).ok()?)
        .ok()
}

/// The value of a size formula at which DistMesh would make edges h long.
pub fn least_size(scene: &Scene, size: &Formula) -> Option<f64> {
    Some(outline_of(scene)?.least_of(&|p| size.at(p.push(0.0), 0.0)))
}

/// The size that the scene's cells have when h is asked for. A lattice fits whole cells between its walls.
pub fn fitted_h(scene: &Scene, requirements: &MeshRequirements, h: f64) -> f64 {
    let kind = requirements.mesh_kind(scene);
    let geometry = || Geometry::of_shapes(scene).ok();
    let in_2d = || {
        let outline = outline_of(scene)?;
        let is_lattice = match kind {
            MeshKind::Grid => outline.is_rectilinear(),
            _ => kind != MeshKind::Jittered,
        };
        is_lattice.then(|| outline.lattice_step(h))
    };
    let in_3d = || {
        let (body, others) = bodies(scene, &geometry()?).ok()?;
        let steps = body.lines(&others).map(|lines| lines.longest_step(h));
        (kind == MeshKind::Staircase || matches!(body, Body::Box { .. }))
            .then(|| Vector3::from(steps).max())
    };
    match &scene.domain {
        _ if matches!(kind, MeshKind::Distmesh | MeshKind::File) => h,
        _ if requirements.family == CellFamily::UniformGrid => geometry().map_or(h, |geometry| {
            uniform_grid::fitted(uniform_grid::bounds(&geometry), h)[1].max()
        }),
        _ if scene.is_1d() => geometry()
            .and_then(|geometry| line::blocks(scene, &geometry, requirements))
            .map_or(h, |blocks| blocks.longest_step(h)),
        Some(spec) if spec.dimension() == Dimension::Three => in_3d().unwrap_or(h),
        _ => in_2d().unwrap_or(h),
    }
}

/// The body that a 3D scene's lattice fills, and all those whose faces it should follow.
fn bodies(scene: &Scene, geometry: &Geometry) -> Result<(Body, Vec<Body>)> {
    let within = |csg: &CsgShape| -> Vec<Body> {
        csg.primitives().iter().filter_map(|primitive| primitive.csg.body()).collect()
    };
    let hull = CsgShape::new(domain_shape(scene)?.hull(), "domain", Dimension::Three)?;
    let corners: Vec<_> = within(&hull).iter().flat_map(Body::bounds).collect();
    let min = corners.iter().copied().reduce(|a, b| a.inf(&b)).unwrap_or_default();
    let max = corners.iter().copied().reduce(|a, b| a.sup(&b)).unwrap_or_default();
    let others =
        geometry.shape.iter().chain(geometry.regions.iter().flatten()).flat_map(within).collect();
    Ok((geometry.shape.as_ref().and_then(CsgShape::body).unwrap_or(Body::Box { min, max }), others))
}

fn mesh_3d(
    scene: &Scene,
    geometry: Geometry,
    resources: &Resources,
    kind: MeshKind,
) -> Result<Meshed, MeshingError> {
    let csg = geometry.shape.as_ref().ok_or_else(|| LabError::bug("a 3D geometry has no shape"))?;
    let nudge = mesh::TIE_BREAK * (csg.bounds()[1] - csg.bounds()[0]).max();
    let contains = |p: Vector3<f64>| csg.contains(p + nudge);
    if csg.body().is_none() && kind != MeshKind::Staircase {
        let message =
            "combined solids can be meshed only as a staircase; for tetrahedra, import a Gmsh file";
        return Err(MeshingError::NeedsStaircase(LabError::new("domain", message)));
    }
    let (body, others) = bodies(scene, &geometry)?;
    let filling = match kind {
        MeshKind::Structured | MeshKind::Jittered => {
            Filling::Tetrahedra(distortion(scene, kind, Dimension::Three))
        }
        MeshKind::Grid => Filling::Hexahedra(distortion(scene, kind, Dimension::Three)),
        MeshKind::Staircase => Filling::Staircase(&contains),
        _ => {
            return Err(LabError::new(
                "mesh.kind",
                "in 3D, expected structured, jittered, grid, staircase or file",
            )
            .suggest("Use structured tetrahedra", [edit!(mesh.kind = MeshKind::Structured)])
            .into());
        }
    };
    let bounds = body.bounds();
    let h = scene.mesh.h.unwrap_or(default_h(bounds, Dimension::Three));
    let sizing = Sizing { max_cells: resources.max_cells, ..Sizing::uniform(h) };
    let names_at = |p: Vector3<f64>| csg.names_near(p);
    let surroundings = Surroundings { others: &others, names_at: &names_at };
    let cells = Cells::Polyhedra(
        mesh::mesh_3d(body, filling, sizing, surroundings)
            .map_err(|error| explain(error, scene, h, 3))?
            .into(),
    );
    Ok(Meshed {
        cells,
        bounds,
        h,
        pml: None,
        is_filled_out: false,
        has_chords: false,
        geometry,
        notes: Vec::new(),
    })
}

fn imported(
    scene: &Scene,
    resources: &Resources,
    requirements: &MeshRequirements,
) -> Result<Meshed, MeshingError> {
    let embedded = scene.mesh.gmsh.as_ref();
    let halvings = scene.mesh.refine.unwrap_or(0);
    let mut has_chords = false;
    let mut mesh_of = |elements: &Elements| {
        let is_2d = elements.dimension == 2;
        let most =
            if is_2d { requirements.cell_limit(resources.max_cells) } else { resources.max_cells };
        let mut elements =
            if scene.mesh.merge == Some(true) { elements.merged() } else { elements.clone() };
        // Halving straight cells keeps their polygon, unless adapting is to go on to the true curve.
        if !requirements.is_curved() && halvings > 0 && scene.mesh.adapt.is_none() {
            has_chords = elements.curves.order() > 1;
            elements = elements.straightened();
        }
        elements.mesh(halvings, most)
    };
    let mesh = match (embedded, &resources.imported, &scene.mesh.path) {
        (Some(text), _, _) => {
            read_gmsh(text.as_bytes(), resources.max_cells).and_then(|e| mesh_of(&e))
        }
        (_, Some(elements), _) => mesh_of(elements),
        (_, _, Some(path)) => {
            let message = format!("open the mesh file {} together with the scene", quoted(path));
            return Err(LabError::new("mesh.path", message).into());
        }
        _ => {
            let message = "this key is missing; a mesh of kind \"file\" needs it";
            return Err(LabError::new("mesh.path", message).into());
        }
    };
    let key = if halvings > 0 {
        "mesh.refine"
    } else if embedded.is_some() {
        "mesh.gmsh"
    } else {
        "mesh.path"
    };
    let mut cells_of = |mesh: Result<Imported, MeshError>| -> Result<Cells, MeshingError> {
        Ok(match mesh.map_err(|error| MeshingError::new(&error, LabError::new(key, &error)))? {
            Imported::TwoD(mut mesh) => {
                has_chords |= follow_arcs(requirements, &mut mesh);
                Cells::Triangles(mesh.into())
            }
            Imported::ThreeD(mesh) => Cells::Polyhedra(mesh.into()),
        })
    };
    let mut cells = cells_of(mesh)?;
    let bounds = cells.bounds();
    let h = cells.spacing(
        (0..cells.count()).map(|cell| cells.measure(cell)).sum::<f64>() / cells.count() as f64,
    );
    let (elements, pml) = extrusion::with_pml(scene, requirements, &cells).unzip();
    if let Some(elements) = elements {
        cells = cells_of(elements.mesh(0, requirements.cell_limit(resources.max_cells)))?;
    }
    let geometry = Geometry::of_imported_mesh(scene, cells.dimension())?;
    Ok(Meshed {
        bounds,
        notes: unbent_note(&cells).into_iter().collect(),
        cells,
        h,
        pml,
        is_filled_out: false,
        has_chords,
        geometry,
    })
}
