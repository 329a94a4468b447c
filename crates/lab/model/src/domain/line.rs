//! Meshes an interval. There is a node on every interface and at every point source, as the field has a kink there.

use curlscope_mesh::{Lines, RectilinearGrid};
use curlscope_scene::{MeshKind, Scene, ShapeSpec, Source};

use super::error::MeshingError;
use super::meshed::{Meshed, check_count, default_h, jitter};
use super::{Cells, Resources, pml};
use crate::geometry::Geometry;
use crate::requirements::MeshRequirements;

/// The names of an interval's left end, 0, or its right end, 1, most specific first.
pub fn end_names(scene: &Scene, end: usize) -> Vec<String> {
    let own = scene.domain.as_ref().and_then(ShapeSpec::name).cloned();
    [["left", "right"][end].to_owned()].into_iter().chain(own).collect()
}

/// The places of the point sources that a method solves with.
pub fn source_places(scene: &Scene, requirements: &MeshRequirements) -> Vec<f64> {
    let sources = scene.sources.iter().filter(|_| requirements.formulation.has_waves());
    sources
        .filter_map(|source| {
            if let Source::Point { at, .. } = source { Some(at.position().x) } else { None }
        })
        .collect()
}

/// The blocks of the interval, each of which is divided evenly.
pub fn blocks(
    scene: &Scene,
    geometry: &Geometry,
    requirements: &MeshRequirements,
) -> Option<Lines> {
    let [min, max] = geometry.shape.as_ref()?.bounds();
    let interfaces = geometry.interfaces_along(0, min, [min.x, max.x]);
    Some(Lines::new(
        min.x,
        max.x,
        interfaces.into_iter().chain(source_places(scene, requirements)),
        max.x - min.x,
    ))
}

pub fn mesh(
    scene: &Scene,
    geometry: Geometry,
    resources: &Resources,
    requirements: &MeshRequirements,
) -> Result<Meshed, MeshingError> {
    let (Some(shape), Some(blocks)) = (&geometry.shape, blocks(scene, &geometry, requirements))
    else {
        return Err(curlscope_scene::LabError::bug("an interval has no shape").into());
    };
    let bounds = shape.bounds();
    let h = scene.mesh.h.unwrap_or(default_h(bounds, geometry.dimension));
    check_count(scene, (h, 1), blocks.count(h), requirements.cell_limit(resources.max_cells))?;
    let mut nodes = blocks.places(h);
    let end_widths = [nodes[1] - nodes[0], nodes[nodes.len() - 1] - nodes[nodes.len() - 2]];
    if requirements.mesh_kind(scene) == MeshKind::Jittered {
        let (amount, mut random) = (
            jitter(scene, geometry.dimension)?,
            fastrand::Rng::with_seed(scene.mesh.seed.unwrap_or(1).into()),
        );
        for node in nodes.iter_mut() {
            let (start, length) = blocks.block_at(*node);
            let is_free = *node != start && *node != bounds[1].x;
            *node += f64::from(is_free) * amount * length / (length / h).round().max(1.0)
                * (2.0 * random.f64() - 1.0);
        }
    }
    // The PML's cells are as long as those beside it. Its two sides must be equally thick.
    let open = pml::open_ends(scene);
    let width = (0..2).filter(|&end| open[end]).map(|end| end_widths[end]).reduce(f64::max);
    let pml = width.map(|width| pml::on_a_line(scene, requirements, bounds, width));
    if let Some((pml, width)) = pml.zip(width) {
        let cells = (pml.thickness / width).round();
        check_count(
            scene,
            (h, 1),
            nodes.len() as f64 + 2.0 * cells,
            requirements.cell_limit(resources.max_cells),
        )?;
        let depths = |end: usize| {
            (1..=cells as usize * usize::from(open[end])).map(move |k| k as f64 * width)
        };
        let before: Vec<_> = depths(0).rev().map(|depth| bounds[0].x - depth).collect();
        nodes = before
            .into_iter()
            .chain(nodes)
            .chain(depths(1).map(|depth| bounds[1].x + depth))
            .collect();
    }
    let middle = bounds[0].x.midpoint(bounds[1].x);
    let grid = RectilinearGrid::new(
        vec![nodes],
        |_| true,
        |p| end_names(scene, usize::from(p.x > middle)),
    );
    Ok(Meshed {
        cells: Cells::Rectilinear(grid.into()),
        bounds,
        h,
        pml,
        is_filled_out: false,
        has_chords: false,
        geometry,
        notes: Vec::new(),
    })
}
