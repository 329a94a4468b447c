//! The pieces of an outline in the scene's coordinates, and how they join.

use crate::curve::Curve;
use crate::outline::{Outline, Zone};
use crate::turning::Turning;

/// A joint that turns by less than this, in radians (17°), is not a corner. The field's singularity
/// there is weaker than r^-0.09.
const MIN_CORNER_TURN: f64 = 0.3;

/// A smooth stretch of wall, interface or sheet, in the scene's coordinates.
#[derive(Debug, Clone, PartialEq)]
pub struct ContourPiece {
    pub curve: Curve,
    /// The numbers of the points where the piece starts and ends. Pieces that meet share a number.
    pub ends: [usize; 2],
    /// The zone on the left. A wall has the domain on this side.
    pub left: Zone,
    pub right: Zone,
    /// The sheet that runs along the piece, if one does.
    pub sheet: Option<usize>,
    pub names: Vec<String>,
    /// The piece's [`crate::WallPiece::index`], if it is a wall.
    pub wall: Option<usize>,
}

impl Outline {
    /// Every wall, interface and sheet.
    pub fn contour_pieces(&self) -> Vec<ContourPiece> {
        let origin = self.world(nalgebra::Vector2::zeros());
        let mut pieces: Vec<_> = (self.pieces.iter().zip(0..))
            .map(|(piece, index)| ContourPiece {
                curve: piece.curve.placed(origin, self.scale),
                ends: piece.ends,
                left: piece.left,
                right: piece.right,
                sheet: piece.sheet,
                names: piece.names.clone(),
                wall: piece.is_wall.then_some(index),
            })
            .collect();
        align_sheets(&mut pieces);
        pieces
    }
}

/// Reverses pieces of sheet that lie within one zone, so that each sheet runs head to tail.
fn align_sheets(pieces: &mut [ContourPiece]) {
    let joints = Joints::new(pieces);
    let mut is_settled: Vec<_> = pieces.iter().map(|piece| piece.left != piece.right).collect();
    for first in 0..pieces.len() {
        if std::mem::replace(&mut is_settled[first], true) {
            continue;
        }
        for end in [1, 0] {
            let mut joint = pieces[first].ends[end];
            while let Some(&(next, _)) = (joints.0[joint].iter())
                .find(|&&(next, _)| !is_settled[next] && pieces[next].sheet == pieces[first].sheet)
            {
                let piece = &mut pieces[next];
                if piece.ends[end] == joint {
                    piece.curve = piece.curve.part(1.0, 0.0);
                    piece.ends.reverse();
                }
                is_settled[next] = true;
                joint = piece.ends[end];
            }
        }
    }
}

/// For each number in [`ContourPiece::ends`], the pieces that meet there, and by which end.
pub(super) struct Joints(pub Vec<Vec<(usize, usize)>>);

impl Joints {
    pub fn new(pieces: &[ContourPiece]) -> Self {
        let count = pieces.iter().flat_map(|piece| piece.ends).max().map_or(0, |last| last + 1);
        let mut joints = vec![Vec::new(); count];
        for (index, piece) in pieces.iter().enumerate() {
            for end in 0..2 {
                joints[piece.ends[end]].push((index, end));
            }
        }
        Self(joints)
    }

    /// Whether the field may be singular at a joint: at a sharp turn, a free edge or a junction, or
    /// where the boundary condition may change.
    pub fn is_corner(&self, pieces: &[ContourPiece], joint: usize) -> bool {
        let ([(a, 1), (b, 0)] | [(b, 0), (a, 1)]) = self.0[joint][..] else { return true };
        let (a, b) = (&pieces[a], &pieces[b]);
        (a.left, a.right, a.sheet, &a.names) != (b.left, b.right, b.sheet, &b.names)
            || a.curve.tangent(1.0).angle_to(&b.curve.tangent(0.0)).abs() > MIN_CORNER_TURN
    }

    /// The pieces' indices, ordered so that each starts where the last ended, where one does.
    pub fn chained(&self, pieces: &[ContourPiece]) -> Vec<usize> {
        let is_head = |&i: &usize| self.0[pieces[i].ends[0]].iter().all(|&(_, end)| end == 0);
        let mut is_taken = vec![false; pieces.len()];
        let mut order = Vec::new();
        for first in (0..pieces.len()).filter(is_head).chain(0..pieces.len()) {
            let mut next = Some(first).filter(|&i| !is_taken[i]);
            while let Some(index) = next {
                is_taken[index] = true;
                order.push(index);
                // At a junction, a wall goes on as a wall and a sheet as the same sheet.
                let kind = |i: usize| (pieces[i].wall.is_some(), pieces[i].sheet);
                next = (self.0[pieces[index].ends[1]].iter())
                    .filter(|&&(i, end)| end == 0 && !is_taken[i])
                    .map(|&(i, _)| i)
                    .min_by_key(|&i| kind(i) != kind(index));
            }
        }
        order
    }
}
