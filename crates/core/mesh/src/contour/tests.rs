use nalgebra::Vector2;

use crate::{Contour, ContourPiece, Form, Outline, SegmentShape, Shape, Zone};

/// The pieces within a frame, which is left out.
fn pieces(holes: &[Shape], regions: &[Shape], sheets: &[Vec<Vector2<f64>>]) -> Vec<ContourPiece> {
    let frame = Shape::rectangle(Vector2::new(-4.0, -5.0), Vector2::new(6.0, 5.0));
    let domain = Form::Difference([&[frame], holes].concat()).into();
    let mut pieces = Outline::with_sheets(&domain, regions, sheets).unwrap().contour_pieces();
    pieces.retain(|piece| piece.curve.at(0.5).norm() < 3.9);
    pieces
}

fn contour(pieces: Vec<ContourPiece>, h: f64, shape: SegmentShape) -> Contour {
    let lengths = vec![h; pieces.len()];
    let count = Contour::segment_count(&pieces, &lengths);
    let contour = Contour::new(pieces, &lengths, shape);
    assert_eq!(contour.segments.len() as f64, count);
    for segment in &contour.segments {
        for end in 0..2 {
            let node = contour.nodes[segment.nodes[end] as usize];
            assert!((segment.curve.at(end as f64) - node).norm() < 1e-12);
        }
    }
    contour
}

fn is_one_chain(contour: &Contour) -> bool {
    contour.segments.windows(2).all(|pair| pair[0].nodes[1] == pair[1].nodes[0])
}

#[test]
fn a_piece_knows_the_zone_on_each_side() {
    let disc = |radius| Shape::disc(Vector2::new(0.5, 0.0), radius);
    let pieces = pieces(&[disc(1.0)], &[disc(2.0)], &[]);
    let wall = pieces.iter().find(|piece| piece.wall.is_some()).unwrap();
    let interface = pieces.iter().find(|piece| piece.wall.is_none()).unwrap();
    assert_eq!((wall.left, wall.right), (Zone::Region(0), Zone::Outside));
    assert_eq!((interface.left, interface.right), (Zone::Region(0), Zone::Background));
    assert!(wall.curve.swept_area() < 0.0 && interface.curve.swept_area() > 0.0);
    assert_eq!(contour(pieces, 100.0, SegmentShape::Curved).segments.len(), 32);
}

#[test]
fn a_square_is_graded_towards_its_corners_and_a_many_sided_polygon_is_not() {
    let spread = |hole: Shape, shape| {
        let contour = contour(pieces(&[hole], &[], &[]), 0.05, shape);
        assert!(is_one_chain(&contour));
        let lengths = contour.segments.iter().map(|segment| segment.curve.length());
        lengths.clone().fold(0.0, f64::max) / lengths.fold(f64::INFINITY, f64::min)
    };
    let square = || Shape::rectangle(Vector2::new(0.0, 0.0), Vector2::new(1.0, 1.0));
    let corners = (0..40).map(|k| crate::direction(f64::from(k) * std::f64::consts::TAU / 40.0));
    assert!(spread(square(), SegmentShape::Curved) > 50.0);
    assert!(spread(square(), SegmentShape::Chords) < 1.0 + 1e-9);
    assert!(spread(Shape::polygon(corners.collect()), SegmentShape::Curved) < 1.0 + 1e-9);
}

#[test]
fn a_zigzag_sheet_runs_head_to_tail() {
    let zigzag = (0..6).map(|k| Vector2::new(f64::from(k % 2), 0.1 * f64::from(k))).collect();
    assert!(is_one_chain(&contour(pieces(&[], &[], &[zigzag]), 0.3, SegmentShape::Curved)));
}
