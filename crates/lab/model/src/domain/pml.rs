//! Grows a domain outwards by a perfectly matched layer (PML), and chooses its thickness and
//! strength.
//!
//! The grading of its damping with depth is in `curlscope_physics`. See Bérenger, J. Comput. Phys.
//! 114 (1994), and Taflove and Hagness, *Computational Electrodynamics* (3rd edition), chapter 7.

use super::line::end_names;
use curlscope_mesh::{Bounds, Form, Outline, Shape, Turning, WallPiece};
use curlscope_physics::Pml;
use curlscope_scene::{BoundaryKind, Result, Scene, Source};
use nalgebra::Vector2;
use nalgebra::Vector3;

use crate::geometry::boundary_condition;
use crate::requirements::{MeshRequirements, TimeStep};

/// The PML is at least this many DOFs thick, the usual choice in FDTD.
const MIN_DOFS_DEEP: f64 = 10.0;

/// At one frequency it is at least this share of the domain's mean side too, so that its own error falls as
/// the mesh is refined.
const MIN_SHARE: f64 = 0.2;

/// The PML's strength at one frequency, for a round trip that leaves 1e-8. There is no time step
/// for so strong a damping to shorten.
const FREQUENCY_DOMAIN_STRENGTH: f64 = Pml::STRENGTH * 4.0 / 3.0;

/// A grating's PML is this many times as thick. Its orders decay at very different rates near a Rayleigh
/// anomaly, and the stretching that serves them all needs more cells.
const GRATING_THICKNESS: f64 = 2.0;
/// A domain is electrically small if its longest side fits this many times in a wavelength.
const ELECTRICALLY_SMALL: f64 = 2.0;
/// The PML of an electrically small domain must stretch out to a wavelength. It is this many DOFs thick,
/// and `DOFS_PER_E_FOLD` more for each factor of e between the domain and the wavelength.
const SMALL_DOMAIN_DOFS_DEEP: f64 = 14.0;
const DOFS_PER_E_FOLD: f64 = 2.0;
/// That PML stops thinning at this many DOFs across the domain, so that its error then falls with the mesh's.
const SMALL_DOMAIN_RESOLUTION: f64 = 40.0;
/// The inradius of an equilateral triangle, over its side.
const INRADIUS: f64 = 0.2887;
/// Damping that is stepped explicitly needs its peak times dt to be under this.
const MAX_DAMPING_PER_STEP: f64 = 0.3;
/// However long the time step, the PML is at most this many cells thick.
const MAX_CELLS_DEEP: f64 = 60.0;
/// The most rows that a PML is cut into, so that a mesh which is far too fine is still refused quickly.
const MAX_ROWS: f64 = 250.0;

fn thickness(requirements: &MeshRequirements, h: f64) -> f64 {
    let (dofs_per_edge, step_divisor) = requirements
        .polynomials
        .map_or((1.0, 1.0), |polynomials| (polynomials.dofs_per_edge, polynomials.step_divisor));
    let cells_for = |step_over_h: f64| step_over_h * Pml::STRENGTH / MAX_DAMPING_PER_STEP;
    let for_the_step = match requirements.explicit_pml_step {
        None => 0.0,
        Some(TimeStep::Courant(courant)) => cells_for(INRADIUS * courant) / step_divisor,
        Some(TimeStep::Fixed(dt)) => cells_for(dt / h),
    };
    h * for_the_step.max(MIN_DOFS_DEEP / dofs_per_edge).ceil().clamp(2.0, MAX_CELLS_DEEP)
}

/// The wavelength over the domain's size, if the domain is electrically small and solved at one frequency.
fn smallness(scene: &Scene, requirements: &MeshRequirements, size: f64) -> Option<f64> {
    let ratio = scene.active_sources().find_map(Source::signal)?.wavelength / size;
    (requirements.formulation.is_frequency_domain() && !scene.is_1d() && ratio > ELECTRICALLY_SMALL)
        .then_some(ratio)
}

/// The rectangles that the mesh is to follow, from the outermost to the PML's inner face.
///
/// Round an electrically small domain the stretching is so anisotropic that the field can vary only with
/// depth. Triangles can hold such a field only if they lie in rows of one depth, and otherwise they lock.
pub fn rows(scene: &Scene, requirements: &MeshRequirements, pml: Pml, h: f64) -> Vec<Shape> {
    let is_small = smallness(scene, requirements, (pml.max - pml.min).max()).is_some();
    let count = if is_small { (pml.thickness / h).round().clamp(1.0, MAX_ROWS) } else { 1.0 };
    let at_depth = |row: usize| {
        let depth = pml.thickness * row as f64 / count;
        Shape::rectangle(pml.min.add_scalar(-depth), pml.max.add_scalar(depth))
    };
    (0..count as usize).rev().map(at_depth).collect()
}

/// The PML for a box, in cells of size `h`.
pub fn sized(scene: &Scene, requirements: &MeshRequirements, inner: Bounds, h: f64) -> Pml {
    let (least, strength) = if requirements.formulation.is_frequency_domain() {
        (
            MIN_SHARE * if scene.is_1d() { inner.size().x } else { inner.size().product().sqrt() },
            FREQUENCY_DOMAIN_STRENGTH,
        )
    } else {
        (0.0, Pml::STRENGTH)
    };
    let dofs_per_edge =
        requirements.polynomials.map_or(1.0, |polynomials| polynomials.dofs_per_edge);
    let is_grating = requirements.formulation.is_frequency_domain()
        && scene.walls.values().any(|wall| wall.kind() == BoundaryKind::Periodic);
    let h_at_most = h.min(inner.size().max());
    let for_a_small_domain =
        smallness(scene, requirements, inner.size().max()).map_or(0.0, |ratio| {
            let spacing = (h_at_most / dofs_per_edge)
                .max(inner.size().product().sqrt() / SMALL_DOMAIN_RESOLUTION);
            spacing * (SMALL_DOMAIN_DOFS_DEEP + DOFS_PER_E_FOLD * ratio.ln())
        });
    let usual = thickness(requirements, h_at_most).max(least);
    let automatic =
        (if is_grating { GRATING_THICKNESS * usual } else { usual }).max(for_a_small_domain);
    let design = requirements.pml;
    let by_default = Pml {
        min: inner.min,
        max: inner.max,
        thickness: design.cells.map_or(automatic, |cells| f64::from(cells) * h_at_most)
            + (requirements.pml_margin / h_at_most).ceil() * h_at_most,
        order: Pml::ORDER,
        is_designed: false,
        strength,
        shift: 0.1 * dofs_per_edge / (20.0 * h),
    };
    if design.order.is_none() && design.reflection.is_none() {
        return by_default;
    }
    let order = design.order.unwrap_or(Pml::ORDER);
    let strength = Pml::strength_for(order, design.reflection.unwrap_or(by_default.reflection()));
    Pml { order, strength, is_designed: true, ..by_default }
}

/// Whether an interval has a PML at its left end, and at its right.
pub fn open_ends(scene: &Scene) -> [bool; 2] {
    [0, 1]
        .map(|end| boundary_condition(scene, &end_names(scene, end)).1.kind() == BoundaryKind::Pml)
}

/// The PML of an interval, in whole cells of length `h`. It needs no frequency shift, as nothing static can creep.
pub fn on_a_line(
    scene: &Scene,
    requirements: &MeshRequirements,
    [min, max]: [Vector3<f64>; 2],
    h: f64,
) -> Pml {
    let pml = sized(scene, requirements, Bounds { min: min.xy(), max: max.xy() }, h);
    Pml { thickness: (pml.thickness / h - 1e-9).ceil() * h, shift: 0.0, ..pml }
}

/// Whether the scene asks for a PML on a piece of wall.
pub fn is_open(scene: &Scene, piece: &WallPiece) -> bool {
    boundary_condition(scene, &piece.names).1.kind() == BoundaryKind::Pml
}

/// Adds the PML to `shape`, and carries on into it the rectangular regions that reach it.
pub fn extend(
    scene: &Scene,
    requirements: &MeshRequirements,
    outline: &Outline,
    h: f64,
    shape: &mut Shape,
    regions: &mut [Shape],
    is_filled_out: &mut bool,
) -> Result<Option<Pml>> {
    let is_open = |piece: &WallPiece| is_open(scene, piece);
    let mut pieces: Vec<_> = outline.wall_pieces().into_iter().filter(is_open).collect();
    let inner = outline.bounds();
    let size = outline.bounds().size().max();

    // The PML is Cartesian, so a rounded domain is first filled out to its box.
    let hull =
        scene.domain.as_ref().map_or(Ok(shape.clone()), |domain| domain.hull().to_2d("domain"))?;
    let on_hull = |piece: &WallPiece| hull.distance(piece.points[1]).abs() < 1e-7 * size;
    if pieces.iter().any(|piece| piece.side.is_none() && on_hull(piece))
        && outline.wall_pieces().iter().filter(|piece| on_hull(piece)).all(is_open)
    {
        let whole = Shape::rectangle(inner.min, inner.max);
        let corners: Shape = Form::Difference(vec![whole.clone(), hull]).into();
        *shape = Form::Union(vec![shape.clone(), corners]).into();
        pieces = Outline::new(&whole, &[]).map_or(Vec::new(), |outline| outline.wall_pieces());
        *is_filled_out = true;
    }
    pieces.retain(|piece| piece.side.is_some());
    if pieces.is_empty() {
        return Ok(None);
    }

    let pml = sized(scene, requirements, inner, h);
    let thickness = pml.thickness;
    let outwards = |piece: &WallPiece| {
        (piece.points[0] - piece.points[2]).normalize().quarter_turn().map(f64::round) * thickness
    };
    let between = |a: Vector2<f64>, b: Vector2<f64>| Shape::rectangle(a.inf(&b), a.sup(&b));
    let mut parts = vec![shape.clone()];
    for piece in &pieces {
        let [start, _, end] = piece.points;
        parts.push(between(start, end + outwards(piece)));
        let turning = pieces
            .iter()
            .find(|next| next.side != piece.side && (next.points[0] - end).norm() < 1e-7 * size);
        parts.extend(turning.map(|next| between(end, end + outwards(piece) + outwards(next))));
    }
    *shape = Form::Union(parts).into();

    for region in regions {
        let extent = region.bounds();
        let gap = 1e-7 * size;
        if *region
            == (Shape { name: region.name.clone(), ..Shape::rectangle(extent.min, extent.max) })
        {
            let min = extent.min.zip_map(&inner.min, |x, side| {
                if x < side + gap { side - 2.0 * thickness } else { x }
            });
            let max = extent.max.zip_map(&inner.max, |x, side| {
                if x > side - gap { side + 2.0 * thickness } else { x }
            });
            *region = between(min, max);
        }
    }
    Ok(Some(pml))
}
