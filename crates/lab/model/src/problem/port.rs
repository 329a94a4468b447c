//! How a port sits in its guide.

use curlscope_physics::BoundaryCondition;
use curlscope_physics::exact::GuideMode;
use curlscope_scene::{Result, Unit, describe_length, rounded};
use nalgebra::Vector2;

use super::barriers::Barriers;
use crate::domain::Domain;

#[derive(Clone, Copy)]
pub struct Port {
    /// The port's index among the scene's sources.
    pub source: usize,
    pub mode: GuideMode,
    /// How far the port's current is smoothed along the guide.
    pub reach: f64,
    /// The DOF spacing at the port.
    pub spacing: f64,
    /// Why the port's mode is not one of the guide's, if it is not.
    pub misfit: Option<PortMismatch>,
    /// How far in front of the port the guide stays straight and evenly filled.
    pub clear: f64,
    /// Whether the guide runs on from there to an open boundary, with nothing to meet.
    pub leads_out: bool,
    /// Whether another material stands in the guide behind the port.
    pub has_material_behind: bool,
    /// The scene's unit of length, for messages.
    unit: Option<Unit>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum PortMismatch {
    /// The port's line meets the guide's plates at these points, and not at its own ends.
    Ends([Vector2<f64>; 2]),
    /// The port's line does not meet a conductor squarely on both sides.
    NoGuide,
    UnlikePlates,
    PartlyFilled,
}

impl PortMismatch {
    /// What is wrong with the port, as the rest of a sentence about it.
    pub fn predicate(self) -> &'static str {
        match self {
            Self::Ends(_) => "does not run from one wall of its guide to the other",
            Self::NoGuide => "does not lie square across a guide",
            Self::UnlikePlates => "has PEC at one end and PMC at the other",
            Self::PartlyFilled => "crosses more than one material",
        }
    }
}

/// Where a line meets a barrier.
#[derive(Clone, Copy)]
pub struct Hit {
    at: Vector2<f64>,
    pub kind: BoundaryCondition,
    is_square: bool,
}

/// The barriers of a 2D domain, as segments.
pub struct Plates(Vec<([Vector2<f64>; 2], BoundaryCondition)>);

impl Plates {
    pub fn new(domain: &Domain, barriers: &Barriers) -> Self {
        let segment = |(facet, kind): (usize, BoundaryCondition)| {
            let nodes = domain.cells.facet(facet).nodes;
            ([0, 1].map(|k| domain.cells.node(nodes[k]).xy()), kind)
        };
        Self(barriers.all().into_iter().map(segment).collect())
    }

    /// The first barrier met each way from the middle of a line: towards its start, then its end.
    pub fn across(&self, [from, to]: [Vector2<f64>; 2]) -> [Option<Hit>; 2] {
        let middle = (from + to) / 2.0;
        [from, to].map(|end| {
            let ray = (end - middle).normalize();
            let hits = self.0.iter().filter_map(|&([a, b], kind)| {
                let share = ray.perp(&(middle - a)) / ray.perp(&(b - a));
                let at = a.lerp(&b, share);
                let is_square = (b - a).normalize().dot(&ray).abs() < 0.2;
                ((-1e-9..1.0 + 1e-9).contains(&share) && ray.dot(&(at - middle)) > 0.0)
                    .then_some(Hit { at, kind, is_square })
            });
            hits.min_by(|a, b| (a.at - middle).norm().total_cmp(&(b.at - middle).norm()))
        })
    }

    /// A port's ends, moved onto the guide's plates if they all but reach them. The mode is then the
    /// guide's own, whose cut-off depends on the guide's width and not on the port's.
    pub fn fitted(&self, ends: [Vector2<f64>; 2]) -> [Vector2<f64>; 2] {
        let rounding = 1e-9 * (ends[0] - ends[1]).norm();
        match self.across(ends) {
            [Some(a), Some(b)] if self.fits(ends).is_ok() => [(ends[0], a.at), (ends[1], b.at)]
                .map(|(end, hit)| if (end - hit).norm() < rounding { end } else { hit }),
            _ => ends,
        }
    }

    /// The boundary condition of the guide's plates, if the guide has this cross-section.
    fn fits(&self, ends: [Vector2<f64>; 2]) -> Result<BoundaryCondition, PortMismatch> {
        let [Some(a), Some(b)] = self.across(ends) else { return Err(PortMismatch::NoGuide) };
        let slack = 0.01 * (ends[0] - ends[1]).norm();
        if [a, b].iter().any(|hit| hit.kind == BoundaryCondition::Absorbing || !hit.is_square) {
            Err(PortMismatch::NoGuide)
        } else if (a.at - ends[0]).norm() > slack || (b.at - ends[1]).norm() > slack {
            Err(PortMismatch::Ends([a.at, b.at]))
        } else if a.kind != b.kind {
            Err(PortMismatch::UnlikePlates)
        } else {
            Ok(a.kind)
        }
    }
}

impl Port {
    /// Surveys the guide around a port. `cell` is the cell at the port's middle.
    pub fn new(
        domain: &Domain,
        plates: &Plates,
        source: usize,
        mode: GuideMode,
        cell: usize,
        reach: f64,
        unit: Option<Unit>,
    ) -> Self {
        let is_within = |across: f64| (0.01..0.99).contains(&across);
        let is_other = |other: &usize| domain.is_interface(*other, cell);
        let fit = plates.fits([mode.from, mode.to]);
        let mut on_line = (1..100)
            .filter_map(|k| domain.find(mode.from.lerp(&mode.to, f64::from(k) / 100.0).push(0.0)));
        let misfit = fit
            .err()
            .or(on_line.any(|other| is_other(&other)).then_some(PortMismatch::PartlyFilled));

        // Whatever stands in the guide, or leaves a plate, ends the clear stretch.
        let mut obstacles: Vec<Vector2<f64>> = Vec::new();
        for other in (0..domain.cells.count()).filter(is_other) {
            if is_within(mode.coordinates(domain.cells.centre(other).xy()).1) {
                obstacles.extend(
                    domain.cells.corners(other).iter().map(|&node| domain.cells.node(node).xy()),
                );
            }
        }
        let has_material_behind = obstacles.iter().any(|&p| mode.coordinates(p).0 < 0.0);
        for &(ends, _) in &plates.0 {
            let [a, b] = ends.map(|end| mode.coordinates(end).1);
            let is_plate =
                !is_within(a) && (a - b).abs() * mode.width() < 0.02 * (ends[0] - ends[1]).norm();
            if !is_plate && a.max(b) > -0.01 && a.min(b) < 1.01 {
                obstacles.extend(ends);
            }
        }
        let ahead =
            obstacles.into_iter().map(|p| mode.coordinates(p).0).filter(|&along| along > 0.0);
        let furthest = ahead.fold(reach + 2.0 * domain.size(), f64::min);

        // A plate may also simply stop, or change its kind.
        let step = domain.dof_spacing(cell);
        let is_guide = |&along: &f64| {
            let ends = [mode.from, mode.to].map(|end| end + mode.forwards() * along);
            along < furthest
                && plates.fits(ends) == fit
                && !domain.in_pml(((ends[0] + ends[1]) / 2.0).push(0.0))
        };
        let clear =
            (0..1000).map(|k| f64::from(k) * step).take_while(is_guide).last().unwrap_or(0.0);
        let middle = (mode.from + mode.to) / 2.0;
        let beyond = clear + 1.5 * step;
        let [_, ahead] = plates.across([middle - mode.forwards(), middle + mode.forwards()]);
        let is_open_end = |hit: Hit| {
            hit.kind == BoundaryCondition::Absorbing && (hit.at - middle).norm() < beyond
        };
        let leads_out = ahead.is_some_and(is_open_end)
            || domain.in_pml((middle + mode.forwards() * beyond).push(0.0));
        Self {
            source,
            mode,
            reach,
            spacing: step,
            misfit,
            clear,
            leads_out,
            has_material_behind,
            unit,
        }
    }

    /// The start of a message which says that the port needs this length of clear guide in front of it.
    pub fn describe_needed_length(&self, length: f64) -> String {
        let length = describe_length(rounded(length, 2), self.unit);
        format!("the guide must be straight and empty for {length}")
    }
}
