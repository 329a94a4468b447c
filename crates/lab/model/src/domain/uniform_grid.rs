//! The uniform Cartesian grid of FDTD. It takes no notice of the shapes, but for which of its cells they hold.

use curlscope_mesh::{Body, RectilinearGrid, TIE_BREAK};
use curlscope_physics::Pml;
use curlscope_scene::{Dimension, Fix, LabError, Scene, rounded};
use nalgebra::Vector3;

use super::error::MeshingError;
use super::meshed::{FILLED_OUT, Meshed, check_count, default_h};
use super::{Cells, Resources, line, pml};
use crate::geometry::{Geometry, domain_shape};
use crate::note::Note;
use crate::requirements::MeshRequirements;

/// The box that the grid covers, without any PML.
pub fn bounds(geometry: &Geometry) -> [Vector3<f64>; 2] {
    match (&geometry.outline, &geometry.shape) {
        (Some(outline), _) => {
            [outline.bounds().min, outline.bounds().max].map(|corner| corner.push(0.0))
        }
        (None, shape) => shape.as_ref().map(|shape| shape.bounds()).unwrap_or_default(),
    }
}

/// The number of cells along each axis, and their sides: the nearest to h that fit. Both are 0 along an axis that
/// the domain lacks.
pub fn fitted([min, max]: [Vector3<f64>; 2], h: f64) -> [Vector3<f64>; 2] {
    let counts = (max - min)
        .map(|length| if length > 0.0 { (length / h + 1e-9).round().max(1.0) } else { 0.0 });
    [counts, (max - min).zip_map(&counts, |length, count| length / count.max(1.0))]
}

pub fn least_spacing(grid: &RectilinearGrid) -> f64 {
    let [min, max] = grid.bounds();
    (0..grid.dimension())
        .map(|axis| (max - min)[axis] / grid.shape()[axis] as f64)
        .fold(f64::INFINITY, f64::min)
}

pub fn mesh(
    scene: &Scene,
    geometry: Geometry,
    resources: &Resources,
    requirements: &MeshRequirements,
) -> Result<Meshed, MeshingError> {
    let csg =
        geometry.shape.as_ref().ok_or_else(|| LabError::bug("a grid's geometry has no shape"))?;
    let (axes, bounds) = (geometry.dimension.axes(), bounds(&geometry));
    let h = scene.mesh.h.unwrap_or(default_h(bounds, geometry.dimension));
    let [counts, spacing] = fitted(bounds, h);

    let (mut pml, mut has_pml, mut shape_2d, mut is_filled_out) =
        (None, [[false; 2]; 3], None, false);
    if let Some(outline) = &geometry.outline {
        let shape = shape_2d.insert(domain_shape(scene)?.to_2d("domain")?);
        pml = pml::extend(
            scene,
            requirements,
            outline,
            spacing.max(),
            shape,
            &mut [],
            &mut is_filled_out,
        )?;
        let sides = outline
            .wall_pieces()
            .into_iter()
            .filter(|piece| is_filled_out || pml::is_open(scene, piece));
        let sides: Vec<_> = sides.filter_map(|piece| piece.side).collect();
        for (axis, names) in [["left", "right"], ["bottom", "top"]].into_iter().enumerate() {
            has_pml[axis] = names.map(|name| is_filled_out || sides.contains(&name));
        }
    } else if geometry.dimension == Dimension::One {
        has_pml[0] = pml::open_ends(scene);
        pml = has_pml[0]
            .contains(&true)
            .then(|| pml::on_a_line(scene, requirements, bounds, spacing.x));
    }
    let depth = pml.map_or(0.0, |pml| (pml.thickness / spacing.max()).round());
    let layers = has_pml.map(|ends| ends.map(|has_pml| if has_pml { depth } else { 0.0 }));
    let total = |axis: usize| counts[axis] + layers[axis][0] + layers[axis][1];
    check_count(scene, (h, axes as i32), (0..axes).map(total).product(), resources.max_grid_cells)?;

    let line = |axis: usize| {
        let place = |k: usize| {
            bounds[0][axis]
                + (bounds[1] - bounds[0])[axis] * ((k as f64 - layers[axis][0]) / counts[axis])
        };
        (0..=total(axis) as usize).map(place).collect()
    };
    let nudge = TIE_BREAK * (bounds[1] - bounds[0]).max();
    let [near, far] = [-0.5, 0.5].map(|share| share * spacing.max());
    let is_box = axes == 1 || (axes == 3 && matches!(csg.body(), Some(Body::Box { .. })));
    // Each cell of the PML is present if the one in its first layer is.
    let contains = |p: Vector3<f64>| match &shape_2d {
        Some(shape) => shape.contains(
            (p.sup(&bounds[0].add_scalar(near)).inf(&bounds[1].add_scalar(far)) + nudge).xy(),
        ),
        None => is_box || csg.contains(p + nudge),
    };
    let names_at = |p: Vector3<f64>| match &geometry.outline {
        Some(outline) => outline.wall_within(p.xy(), f64::INFINITY).unwrap_or_default().to_vec(),
        None if axes == 1 => {
            line::end_names(scene, usize::from(p.x > bounds[0].x.midpoint(bounds[1].x)))
        }
        None => csg.names_near(p),
    };
    let grid = RectilinearGrid::new((0..axes).map(line).collect(), contains, names_at);
    if grid.cell_count() == 0 {
        let finer = Fix::mesh_size(scene, rounded(h / 4.0, 2));
        return Err(LabError::new("mesh.h", "no cell of the grid has its centre in the domain")
            .suggest_all([finer])
            .into());
    }
    let thinnest = (0..axes)
        .filter(|&axis| has_pml[axis].contains(&true))
        .map(|axis| depth * spacing[axis])
        .fold(f64::INFINITY, f64::min);
    Ok(Meshed {
        cells: Cells::Rectilinear(grid.into()),
        bounds,
        h,
        pml: pml.map(|pml| Pml { thickness: thinnest, ..pml }),
        is_filled_out,
        has_chords: false,
        geometry,
        notes: is_filled_out.then(|| Note::new(FILLED_OUT)).into_iter().collect(),
    })
}
