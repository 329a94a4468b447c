//! The sectors into which the segments that meet at a node divide the plane round it.

use nalgebra::Vector2;

use super::problem::Scatterer;

/// One end of a segment: 0 is its start, and 1 its end.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SegmentEnd {
    pub segment: usize,
    pub end: usize,
}

impl SegmentEnd {
    /// The side of the segment that faces anticlockwise round the node: 0 is left, and 1 right.
    pub fn anticlockwise_side(self) -> usize {
        self.end
    }

    pub fn clockwise_side(self) -> usize {
        1 - self.end
    }
}

/// For each node, the segments that meet there, in anticlockwise order. A sector lies between each
/// and the next.
pub fn around_nodes(scatterer: Scatterer) -> Vec<Vec<SegmentEnd>> {
    let contour = scatterer.contour;
    let mut around = vec![Vec::new(); contour.nodes.len()];
    for segment in scatterer.active_segments() {
        for end in 0..2 {
            around[contour.segments[segment].nodes[end] as usize].push(SegmentEnd { segment, end });
        }
    }
    for ends in around.iter_mut().filter(|ends| ends.len() > 2) {
        // Curves may leave a node along the same tangent, so compare them a little way along.
        let curve = |end: &SegmentEnd| contour.segments[end.segment].curve;
        let step = ends.iter().map(|end| curve(end).length()).fold(f64::INFINITY, f64::min) / 2.0;
        let angle = |end: &SegmentEnd| {
            let (curve, s) = (curve(end), end.end as f64);
            let along = (s - (step / curve.speed(s)).min(1.0)).abs();
            let away: Vector2<f64> = curve.tangent(along) * (1.0 - 2.0 * s);
            libm::atan2(away.y, away.x)
        };
        ends.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    }
    around
}

/// For each segment, side and end, a number for the value of Ez there, or `None` where it is zero.
///
/// Ez is continuous within a sector and across interfaces, so those share a number. It is zero in
/// any sector that touches a Dirichlet boundary.
pub fn nodal_values(
    scatterer: Scatterer,
    around: &[Vec<SegmentEnd>],
) -> Vec<[[Option<usize>; 2]; 2]> {
    let mut values = vec![[[None; 2]; 2]; scatterer.contour.segments.len()];
    let mut count = 0;
    for ends in around {
        let boundary = |i: usize| scatterer.boundary(ends[i % ends.len()].segment);
        // Each run of sectors goes from one conductor to the next, or all the way round.
        let mut bounds: Vec<_> = (0..ends.len()).filter(|&i| !boundary(i).is_interface()).collect();
        if bounds.is_empty() && !ends.is_empty() {
            bounds.push(0);
        }
        bounds.extend(bounds.first().map(|first| first + ends.len()));
        // Where only sheets in one medium meet, only the jumps radiate, so one value is arbitrary.
        let has_only_jumps = (0..ends.len()).all(|i| boundary(i).is_two_sided())
            && !(0..ends.len()).any(|i| boundary(i).is_dirichlet());
        for run in bounds.windows(2).skip(usize::from(has_only_jumps)) {
            if boundary(run[0]).is_dirichlet() || boundary(run[1]).is_dirichlet() {
                continue;
            }
            for i in run[0]..run[1] {
                let (before, after) = (ends[i % ends.len()], ends[(i + 1) % ends.len()]);
                values[before.segment][before.anticlockwise_side()][before.end] = Some(count);
                values[after.segment][after.clockwise_side()][after.end] = Some(count);
            }
            count += 1;
        }
    }
    values
}
