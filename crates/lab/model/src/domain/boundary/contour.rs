//! The contours of the bodies in a 2D scene, cut into segments. The outer walls only frame the picture.

use curlscope_mesh::{Bounds, Contour, ContourPiece, Outline, SegmentShape, Zone};
use curlscope_scene::{
    BoundaryKind, Dimension, Edit, LabError, Result, Scene, brief, edit, rounded,
};
use nalgebra::{Vector2, Vector3};

use super::request::Request;
use super::{BoundaryElements, BoundaryMesh, BoundaryPart, Sharpness};
use crate::domain::embedded::EmbeddedMesh;
use crate::domain::meshed::{default_h, explain};
use crate::domain::{Cells, sheets};
use crate::geometry::{
    Geometry, boundary_condition, domain_shape, hole_condition, region_shapes, sheet_condition,
};
use crate::medium::{Media, MediumId};
use crate::requirements::Equation;

/// A wall lies on the domain's outer shape if it is within this fraction of the domain's size.
const ON_HULL: f64 = 1e-7;
/// A graded sheet has at least this many segments. However short it is, its current goes from edge to edge.
const MIN_SHEET_SEGMENTS: f64 = 10.0;

pub struct ContourElements {
    pub contour: Contour,
    /// The media on the left and the right of each piece. There is none inside a conductor.
    pub media: Vec<[Option<MediumId>; 2]>,
}

fn place(p: Vector2<f64>, size: f64) -> String {
    let [x, y] = p.map(|x| brief(if x.abs() < 1e-9 * size { 0.0 } else { rounded(x, 4) })).into();
    format!("({x}, {y})")
}

/// Which pieces are the outer walls: the loop of walls that reaches furthest to the left.
fn outer_walls(pieces: &[ContourPiece]) -> Vec<bool> {
    let walls = || (0..pieces.len()).filter(|&k| pieces[k].wall.is_some());
    let left_end = |k: &usize| pieces[*k].curve.bounds().min.x;
    let mut is_outer = vec![false; pieces.len()];
    let mut reached: Vec<_> =
        walls().min_by(|a, b| left_end(a).total_cmp(&left_end(b))).into_iter().collect();
    while let Some(k) = reached.pop() {
        is_outer[k] = true;
        reached.extend(
            walls().filter(|&next| !is_outer[next] && pieces[next].ends[0] == pieces[k].ends[1]),
        );
    }
    is_outer
}

fn is_open(scene: &Scene, piece: &ContourPiece) -> bool {
    matches!(
        boundary_condition(scene, &piece.names).1.kind(),
        BoundaryKind::Pml | BoundaryKind::Absorbing
    )
}

/// Refuses outer walls that are not open all round, and a body that reaches them.
fn check_frame(
    scene: &Scene,
    media: &Media,
    frame: &[&ContourPiece],
    bodies: &[ContourPiece],
    size: f64,
) -> Result<()> {
    let hull = domain_shape(scene)?.hull().to_2d("domain")?;
    let middle = |piece: &ContourPiece| piece.curve.at(0.5);
    let reaches_frame = |key: &str, what: &str, at: Vector2<f64>| {
        let message = format!(
            "{what} reaches the outer wall at {}, and so stands for one that goes on for ever. The method of moments takes finite bodies, with open space all round them",
            place(at, size)
        );
        Err(LabError::new(key, message))
    };
    let is_closed = |piece: &&&ContourPiece| !is_open(scene, piece);
    if let Some(piece) =
        frame.iter().find(|piece| hull.distance(middle(piece)).abs() > ON_HULL * size)
    {
        return reaches_frame("domain", "a conductor", piece.curve.at(0.0));
    } else if let Some(piece) = frame.iter().find(is_closed) {
        let message = format!(
            "the method of moments works in open space, and the outer wall at {} is closed",
            place(middle(piece), size)
        );
        let mut keys: Vec<_> = frame
            .iter()
            .filter(is_closed)
            .map(|piece| boundary_condition(scene, &piece.names).0)
            .collect();
        keys.dedup();
        let opened = keys.into_iter().map(|key| Edit::wall(key, BoundaryKind::Pml));
        return Err(LabError::new("walls", message).suggest(
            "Open the outer walls",
            opened.chain(scene.exact.as_ref().map(|_| edit!(exact = None))),
        ));
    } else if let Some(piece) =
        frame.iter().find(|piece| medium(media, piece.left) != Some(MediumId::VACUUM))
    {
        return reaches_frame("regions", "a material, such as a half-space,", middle(piece));
    }
    let around = Bounds::of(
        frame.iter().map(|piece| piece.curve.bounds()).flat_map(|bounds| [bounds.min, bounds.max]),
    );
    let is_beyond =
        |p: &Vector2<f64>| (p - around.max).max().max((around.min - p).max()) > ON_HULL * size;
    if let Some(at) = bodies.iter().map(middle).find(is_beyond).filter(|_| !frame.is_empty()) {
        let message = format!(
            "the domain has a separate part, at {}, and open space is all one",
            place(at, size)
        );
        return Err(LabError::new("domain", message));
    }
    for piece in bodies.iter().filter(|piece| piece.sheet.is_some()) {
        let is_on_frame =
            |end: &usize| frame.iter().any(|wall| wall.ends.contains(&piece.ends[*end]));
        if let Some(end) = (0..2).find(is_on_frame) {
            return reaches_frame("sheets", "a sheet", piece.curve.at(end as f64));
        }
    }
    Ok(())
}

fn medium(media: &Media, zone: Zone) -> Option<MediumId> {
    match zone {
        Zone::Outside => None,
        Zone::Background => Some(MediumId::VACUUM),
        Zone::Region(k) => Some(media.of_region(Some(k))),
    }
}

fn part(scene: &Scene, piece: &ContourPiece) -> Result<BoundaryPart> {
    let (names, key, condition) = match (piece.wall, piece.sheet) {
        (Some(_), _) => {
            let key = boundary_condition(scene, &piece.names).0;
            (piece.names.clone(), key, hole_condition(scene, &piece.names))
        }
        (None, Some(sheet)) => {
            let names = sheets::names_at(&scene.sheets[sheet], piece.curve.at(0.5));
            let (key, condition) = sheet_condition(scene, &names);
            (names, key, condition)
        }
        (None, None) => {
            return Ok(BoundaryPart { names: Vec::new(), key: String::new(), condition: None });
        }
    };
    let part = BoundaryPart { names, key: key.into(), condition: Some(condition.clone()) };
    part.check_closed().map(|()| part)
}

fn sharpness(contour: &Contour) -> Sharpness {
    let mut meeting = vec![0; contour.nodes.len()];
    contour
        .segments
        .iter()
        .flat_map(|segment| segment.nodes)
        .for_each(|node| meeting[node as usize] += 1);
    if meeting.contains(&1) {
        Sharpness::Edge
    } else if contour.is_corner.contains(&true) {
        Sharpness::Corner
    } else {
        Sharpness::Smooth
    }
}

pub(super) fn mesh(request: &Request) -> Result<BoundaryMesh> {
    let scene = request.scene;
    let Geometry { media, .. } = Geometry::of_shapes(scene)?;
    let shape = domain_shape(scene)?.to_2d("domain")?;
    let outline =
        Outline::with_sheets(&shape, &region_shapes(scene)?, &sheets::lines(scene, None)?)
            .map_err(|error| explain(error, scene, 1.0, 2))?;
    let bounds = [outline.bounds().min, outline.bounds().max].map(|p| p.push(0.0));
    let h = scene.mesh.h.unwrap_or(default_h(bounds, Dimension::Two));

    let all = outline.contour_pieces();
    let mut is_outer = outer_walls(&all);
    // In statics, outer walls that are closed all round are one more conductor, as a coaxial line's shield is.
    let is_shielded = request.requirements.formulation.equation == Equation::Potential
        && all.iter().zip(&is_outer).all(|(piece, &is_outer)| !(is_outer && is_open(scene, piece)));
    if is_shielded {
        is_outer.fill(false);
    }
    let sides = |piece: &ContourPiece| [piece.left, piece.right].map(|zone| medium(&media, zone));
    let frame: Vec<_> = all
        .iter()
        .zip(&is_outer)
        .filter(|(_, is_outer)| **is_outer)
        .map(|(piece, _)| piece)
        .collect();
    let scatters =
        |piece: &ContourPiece| piece.sheet.is_some() || sides(piece)[0] != sides(piece)[1];
    let pieces: Vec<_> = all
        .iter()
        .zip(&is_outer)
        .filter(|(piece, is_outer)| !**is_outer && scatters(piece))
        .map(|(piece, _)| piece.clone())
        .collect();
    check_frame(scene, &media, &frame, &pieces, outline.bounds().size().max())?;

    // Waves are shorter in a denser medium, and so are the segments beside it.
    let length = |piece: &ContourPiece| {
        let index = |id: MediumId| media.get(id).material_at(Vector3::zeros()).index();
        let of_sheet = piece.sheet.filter(|_| request.requirements.grades_boundaries).map(|k| {
            scene.sheets[k].line().windows(2).map(|ends| (ends[1] - ends[0]).norm()).sum::<f64>()
                / MIN_SHEET_SEGMENTS
        });
        (h / sides(piece).into_iter().flatten().map(index).fold(1.0, f64::max))
            .min(of_sheet.unwrap_or(h))
    };
    let lengths: Vec<_> = pieces.iter().map(length).collect();
    // An interface carries an electric current and a magnetic one.
    let unknowns = |(piece, &length): (&ContourPiece, &f64)| {
        let currents = if piece.wall.is_none() && piece.sheet.is_none() { 2.0 } else { 1.0 };
        currents * Contour::segment_count(std::slice::from_ref(piece), &[length])
    };
    request.check_count(h, pieces.iter().zip(&lengths).map(unknowns).sum(), Dimension::One)?;
    let segment_shape = if request.requirements.grades_boundaries {
        SegmentShape::Curved
    } else {
        SegmentShape::Chords
    };
    let contour = Contour::new(pieces, &lengths, segment_shape);

    let cells = EmbeddedMesh {
        space: Dimension::Two,
        nodes: contour.nodes.iter().map(|p| p.push(0.0)).collect(),
        cells: contour.segments.iter().map(|segment| segment.nodes.into_iter().collect()).collect(),
        measures: contour.segments.iter().map(|segment| segment.curve.length()).collect(),
    };
    Ok(BoundaryMesh {
        sharpness: sharpness(&contour),
        parts: contour.pieces.iter().map(|piece| part(scene, piece)).collect::<Result<_>>()?,
        elements: BoundaryElements::Contour(ContourElements {
            media: contour.pieces.iter().map(sides).collect(),
            contour,
        }),
        cells: Cells::Embedded(cells.into()),
        h,
    })
}
