//! From a scene's `domain` and `mesh` to cells.

use curlscope_mesh::files::{Elements, Imported, read_gmsh};
use curlscope_mesh::{
    self as mesh, Body, Bounds, Filling, MeshError, Observer, Outline, Shape, Sizing, Surroundings,
    TriMesh,
};
use curlscope_physics::{Formula, Layer};
use curlscope_scene::{
    Distortion, MeshKind, Result, Scene, SceneError, ShapeSpec, brief, edit, quoted, refuse,
    rounded,
};
use nalgebra::{Vector2, Vector3};

use super::figure::Leaf;
use super::materials::{region_figures, region_shapes};
use super::{Cells, Figure, Resources, layer, periodic, sheets};
use crate::methods::support::Support;
use crate::methods::{self, Equation, degrees};
use crate::note::Note;

pub struct Meshed {
    pub cells: Cells,
    pub bounds: [Vector3<f64>; 2],
    pub h: f64,
    pub layer: Option<Layer>,
    pub is_filled_out: bool,
    pub has_chords: bool,
    /// Of the user's own plane domain, without the layer.
    pub outline: Option<Outline>,
    pub notes: Vec<Note>,
}

pub fn kind_of(scene: &Scene) -> MeshKind {
    scene.mesh.kind.unwrap_or(if scene.mesh.is_file() {
        MeshKind::File
    } else if Support::of(scene).needs_grid() {
        MeshKind::Grid
    } else if scene.domain.as_ref().is_some_and(ShapeSpec::is_solid) {
        MeshKind::Structured
    } else {
        MeshKind::Distmesh
    })
}

pub fn generate(scene: &Scene, resources: &Resources) -> Result<Meshed> {
    match (kind_of(scene), &scene.domain) {
        (MeshKind::File, _) => imported(scene, resources),
        (_, None) => refuse(
            "domain",
            "this key is missing; a scene needs a domain, or a mesh of kind \"file\"",
        ),
        (_, Some(domain)) if domain.is_solid() => solid(scene, domain, resources),
        (_, Some(domain)) => plane(scene, domain, resources, None),
    }
}

/// Shows the observer every step that DistMesh takes on the scene's domain.
pub fn distmesh_frames(scene: &Scene, max_cells: usize, observer: Observer) -> Result<()> {
    match &scene.domain {
        Some(domain) if !domain.is_solid() && kind_of(scene) == MeshKind::Distmesh => {
            plane(scene, domain, &Resources { max_cells, imported: None }, Some(observer)).map(drop)
        }
        _ => refuse("mesh.kind", "only DistMesh has steps to replay"),
    }
}

pub fn is_curved(scene: &Scene) -> bool {
    methods::of(&scene.method).polynomials().is_some_and(|own| own.is_curved)
}

pub fn unbent_note(cells: &Cells) -> Option<Note> {
    let Cells::Triangles(mesh) = cells else { return None };
    let [x, y] = mesh.centre(*mesh.unbent.first()?).map(|x| brief(rounded(x, 3))).into();
    let count = mesh.unbent.len();
    let which = if count == 1 { "One cell is".into() } else { format!("{count} cells are") };
    Some(Note::warning(format!("{which} too thin to follow a curve, as at ({x}, {y}). The edges there stay straight, which limits the accuracy.")).about("mesh"))
}

/// Leaves a bent mesh so only if the method's cells may be. Returns whether any edge is then a chord.
pub fn follow_arcs(scene: &Scene, mesh: &mut TriMesh) -> bool {
    if is_curved(scene) {
        return !mesh.unbent.is_empty();
    }
    mesh.straighten();
    !mesh.arcs.is_empty()
}

/// Names the key at fault, and offers a mesh that works.
fn explain(error: MeshError, h: f64, dimension: i32) -> SceneError {
    let at = |key: &str| SceneError::new(key, &error);
    match error {
        MeshError::TooManyCells { estimate, limit } => {
            // A mesh that every method solves quickly.
            let modest = (limit as f64 / 40.0).min(if dimension == 2 { 50_000.0 } else { 8000.0 });
            let coarser = rounded(h * (estimate / modest).powf(1.0 / f64::from(dimension)), 2);
            at("mesh.h").offer(format!("Use h = {}", brief(coarser)), [edit!(mesh.h = coarser)])
        }
        MeshError::BadSize { .. } => at("mesh.size"),

        MeshError::NotRectilinear => {
            at("mesh.kind").offer("Use DistMesh", [edit!(mesh.kind = MeshKind::Distmesh)])
        }
        MeshError::NotFittable => {
            at("mesh.kind").offer("Use a staircase grid", [edit!(mesh.kind = MeshKind::Staircase)])
        }
        MeshError::NotConvex(_) | MeshError::SolidFlat(_) | MeshError::SolidOverlap(_) => {
            at("mesh.amount").offer(
                "Use a milder distortion",
                [edit!(mesh.amount = if dimension == 2 { 0.1 } else { 0.05 })],
            )
        }
        _ => at("domain"),
    }
}

fn distortion(scene: &Scene, is_solid: bool) -> mesh::Distortion {
    let amount = scene.mesh.amount;
    let seed = scene.mesh.seed.unwrap_or(1).into();
    match (kind_of(scene), scene.mesh.distortion.unwrap_or_default()) {
        (MeshKind::Jittered, _) | (MeshKind::Grid, Distortion::Random) => {
            mesh::Distortion::Random { amount: amount.unwrap_or(0.2), seed }
        }
        (MeshKind::Grid, Distortion::Sine) => {
            mesh::Distortion::Sine { amount: amount.unwrap_or(if is_solid { 0.05 } else { 0.1 }) }
        }
        _ => mesh::Distortion::None,
    }
}

fn plane(
    scene: &Scene,
    spec: &ShapeSpec,
    resources: &Resources,
    observer: Option<Observer>,
) -> Result<Meshed> {
    let own = Outline::new(&spec.plane("domain")?, &[])
        .map_err(|error| SceneError::new("domain", error))?;
    let size = own.bounds().size().max();
    if size < 1e-9 * own.bounds().centre().abs().max() {
        return refuse(
            "domain",
            "it is under 1e-9 of its distance from the origin, which is past the limit of precision",
        );
    }
    let h = scene.mesh.h.unwrap_or(size / 20.0);
    let mut is_filled_out = false;
    let mut shape = spec.plane("domain")?;
    let mut regions = region_shapes(scene)?;
    let layer = layer::extend(scene, &own, h, &mut shape, &mut regions, &mut is_filled_out)?;
    let filling = "The matched layer is rectangular, so the domain is filled out to meet it.";
    let mut notes: Vec<_> = is_filled_out.then(|| Note::new(filling)).into_iter().collect();

    // Waves are shorter in a denser medium; a static field has no wavelength.
    let finer = |r: &curlscope_scene::Region| {
        if methods::equation(scene) == Equation::Potential {
            1.0
        } else {
            (r.epsilon * r.mu).sqrt()
        }
    };
    let refinement: Vec<_> =
        layer.iter().map(|_| 1.0).chain(scene.regions.iter().map(finer)).collect();
    let regions: Vec<_> =
        layer.iter().map(|l| Shape::rectangle(l.min, l.max)).chain(regions).collect();
    let formula = scene.mesh.size.as_ref().map(|size| size.compile("mesh.size")).transpose()?;
    let inner = own.bounds();
    let relative = formula.map(|formula| {
        move |p: Vector2<f64>| formula.at(p.sup(&inner.min).inf(&inner.max).push(0.0), 0.0)
    });
    let relative = relative.as_ref().map(|function| function as &dyn Fn(Vector2<f64>) -> f64);
    let sizing = Sizing {
        h,
        relative,
        refinement: &refinement,
        max_cells: degrees::most_cells(scene, resources),
    };

    let kind = kind_of(scene);
    let amount = scene.mesh.amount.unwrap_or(0.3);
    if kind == MeshKind::Jittered && amount >= 0.5 {
        return Err(SceneError::new(
            "mesh.amount",
            "expected under 0.5, or neighbouring nodes could change places",
        )
        .offer("Use 0.3", [edit!(mesh.amount = 0.3)]));
    }
    let mut outline = Outline::with_sheets(&shape, &regions, &sheets::lines(scene, layer)?)
        .map_err(|error| explain(error, h, 2))?;
    outline.periodic = periodic::asked(scene, &own);
    let fill = || {
        let distorted = Bounds { min: inner.min, max: inner.max };
        Ok(match kind {
            MeshKind::Structured => Cells::Triangles(mesh::structured(&outline, sizing)?),
            MeshKind::Crisscross => Cells::Triangles(mesh::crisscross(&outline, sizing)?),
            MeshKind::Jittered => Cells::Triangles(mesh::jittered(
                &outline,
                sizing,
                amount,
                scene.mesh.seed.unwrap_or(1).into(),
            )?),
            MeshKind::Grid => {
                Cells::Quads(mesh::grid(&outline, sizing, distortion(scene, false), distorted)?)
            }
            MeshKind::Staircase => Cells::Quads(mesh::staircase(&outline, sizing)?),
            MeshKind::Distmesh | MeshKind::File => {
                Cells::Triangles(mesh::distmesh(&outline, sizing, observer)?)
            }
        })
    };
    let mut cells = fill().map_err(|error| {
        let refusal = explain(MeshError::clone(&error), h, 2);
        degrees::crowded(scene, resources, &error, refusal)
    })?;
    // A lattice has no nodes on a curve.
    let mut has_chords =
        outline.has_arcs() && matches!(kind, MeshKind::Distmesh | MeshKind::Jittered);
    if let Cells::Triangles(mesh) = &mut cells
        && has_chords
        && (is_curved(scene) || Support::of(scene).estimates)
    {
        outline.bend(mesh);
        has_chords = follow_arcs(scene, mesh);
    }
    notes.extend(unbent_note(&cells));
    let bounds = [inner.min, inner.max].map(|p| p.push(0.0));
    Ok(Meshed { cells, bounds, h, layer, is_filled_out, has_chords, outline: Some(own), notes })
}

/// A plane scene's whole outline, without any matched layer.
fn outline_of(scene: &Scene) -> Option<Outline> {
    let shape = scene.domain.as_ref()?.plane("").ok()?;
    Outline::with_sheets(&shape, &region_shapes(scene).ok()?, &sheets::lines(scene, None).ok()?)
        .ok()
}

/// The value of a size formula at which DistMesh would make edges h long.
pub fn least_size(scene: &Scene, size: &Formula) -> Option<f64> {
    Some(outline_of(scene)?.least_of(&|p| size.at(p.push(0.0), 0.0)))
}

/// The size that the scene's cells have when h is asked for. A lattice fits whole cells between its walls.
pub fn fitted_h(scene: &Scene, h: f64) -> f64 {
    let kind = kind_of(scene);
    let in_plane = || {
        let outline = outline_of(scene)?;
        let is_lattice = match kind {
            MeshKind::Grid => outline.is_rectilinear(),
            _ => kind != MeshKind::Jittered,
        };
        is_lattice.then(|| outline.lattice_step(h))
    };
    let in_space = |spec: &ShapeSpec| {
        let (body, others) = bodies(scene, spec).ok()?;
        let steps = body.lines(&others).map(|lines| lines.longest_step(h));
        (kind == MeshKind::Staircase || matches!(body, Body::Box { .. }))
            .then(|| Vector3::from(steps).max())
    };
    match &scene.domain {
        _ if matches!(kind, MeshKind::Distmesh | MeshKind::File) => h,
        Some(spec) if spec.is_solid() => in_space(spec).unwrap_or(h),
        _ => in_plane().unwrap_or(h),
    }
}

/// The body that a solid scene's lattice fills, and all those whose faces it should follow.
fn bodies(scene: &Scene, spec: &ShapeSpec) -> Result<(Body, Vec<Body>)> {
    let within = |figure: &Figure| -> Vec<Body> {
        figure.leaves().iter().filter_map(|leaf| leaf.figure.body()).collect()
    };
    let figure = Figure::new(spec, "domain", true)?;
    let corners: Vec<_> =
        within(&Figure::new(spec.hull(), "domain", true)?).iter().flat_map(Body::bounds).collect();
    let min = corners.iter().copied().reduce(|a, b| a.inf(&b)).unwrap_or_default();
    let max = corners.iter().copied().reduce(|a, b| a.sup(&b)).unwrap_or_default();
    let regions = region_figures(scene, true)?;
    let others = [&figure].into_iter().chain(regions.iter().flatten()).flat_map(within).collect();
    Ok((figure.body().unwrap_or(Body::Box { min, max }), others))
}

fn solid(scene: &Scene, spec: &ShapeSpec, resources: &Resources) -> Result<Meshed> {
    let figure = Figure::new(spec, "domain", true)?;
    let kind = kind_of(scene);
    let contains = |p: Vector3<f64>| figure.contains(p);
    if figure.body().is_none() && kind != MeshKind::Staircase {
        return Err(SceneError::new(
            "domain",
            "combined solids can be meshed only as a staircase; for tetrahedra, import a Gmsh file",
        )
        .offer_all([Support::of(scene).to_staircase]));
    }
    let (body, others) = bodies(scene, spec)?;
    let filling = match kind {
        MeshKind::Structured | MeshKind::Jittered => Filling::Tetrahedra(distortion(scene, true)),
        MeshKind::Grid => Filling::Hexahedra(distortion(scene, true)),
        MeshKind::Staircase => Filling::Staircase(&contains),
        _ => {
            return Err(SceneError::new(
                "mesh.kind",
                "in 3D, expected structured, jittered, grid, staircase or file",
            )
            .offer("Use structured tetrahedra", [edit!(mesh.kind = MeshKind::Structured)]));
        }
    };
    let bounds = body.bounds();
    let h = scene.mesh.h.unwrap_or((bounds[1] - bounds[0]).max() / 8.0);
    let sizing = Sizing { max_cells: resources.max_cells, ..Sizing::uniform(h) };
    let leaves = figure.leaves();
    let names_at = |p: Vector3<f64>| {
        let gap =
            |leaf: &&Leaf| leaf.figure.body().map_or(f64::INFINITY, |body| body.distance(p).abs());
        let nearest = leaves.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.map_or(Vec::new(), |leaf| leaf.names.clone())
    };
    let surroundings = Surroundings { others: &others, names_at: &names_at };
    let cells = Cells::Solid(
        mesh::solid(body, filling, sizing, surroundings).map_err(|error| explain(error, h, 3))?,
    );
    Ok(Meshed {
        cells,
        bounds,
        h,
        layer: None,
        is_filled_out: false,
        has_chords: false,
        outline: None,
        notes: Vec::new(),
    })
}

fn imported(scene: &Scene, resources: &Resources) -> Result<Meshed> {
    let embedded = scene.mesh.gmsh.as_ref();
    let halvings = scene.mesh.refine.unwrap_or(0);
    let mut has_chords = false;
    let mut mesh_of = |elements: &Elements| {
        let is_plane = elements.dimension == 2;
        let most =
            if is_plane { degrees::most_cells(scene, resources) } else { resources.max_cells };
        let mut elements =
            if scene.mesh.merge == Some(true) { elements.merged() } else { elements.clone() };
        // Halving straight cells keeps their polygon, unless adapting is to go on to the true curve.
        if !is_curved(scene) && halvings > 0 && scene.mesh.adapt.is_none() {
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
            return refuse(
                "mesh.path",
                format!("open the mesh file {} together with the scene", quoted(path)),
            );
        }
        _ => return refuse("mesh.path", "this key is missing; a mesh of kind \"file\" needs it"),
    };
    let key = if halvings > 0 {
        "mesh.refine"
    } else if embedded.is_some() {
        "mesh.gmsh"
    } else {
        "mesh.path"
    };
    let cells = match mesh
        .map_err(|error| degrees::crowded(scene, resources, &error, SceneError::new(key, &error)))?
    {
        Imported::Plane(mut mesh) => {
            has_chords |= follow_arcs(scene, &mut mesh);
            Cells::Triangles(mesh)
        }
        Imported::Solid(mesh) => Cells::Solid(mesh),
    };
    let h = cells.spacing(
        (0..cells.count()).map(|cell| cells.measure(cell)).sum::<f64>() / cells.count() as f64,
    );
    Ok(Meshed {
        bounds: cells.bounds(),
        notes: unbent_note(&cells).into_iter().collect(),
        cells,
        h,
        layer: None,
        is_filled_out: false,
        has_chords,
        outline: None,
    })
}
