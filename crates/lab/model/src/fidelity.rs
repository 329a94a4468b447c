//! How faithfully a mesh represents each primitive shape of the scene.
//!
//! The shape is walked round. Where its boundary parts two different things, the mesh should have a
//! wall or an interface there too. Where it has none, the shape must at least be two cells
//! thick, and have about its true area.

use curlscope_scene::MeshKind;
use nalgebra::Vector3;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use std::cell::OnceCell;

use crate::domain::Domain;
use crate::geometry::{BoundaryElement, CsgShape, Geometry, Primitive, low_discrepancy_point};
use crate::medium::MediumId;

/// Two boundaries closer than this fraction of the domain's size are one, parted only by rounding.
/// It is about twice the square root of machine epsilon.
pub const ROUNDING: f64 = 3e-8;
/// The fraction by which a shape's meshed area may be out without a warning. The area is found by
/// counting about 1,500 points, whose scatter is at most a few percent.
const AREA_SLACK: f64 = 0.12;
/// A facet within this fraction of its own size of a boundary lies on it, but for rounding.
const EXACT_OFFSET: f64 = 1e-6;
/// A shape is unresolved if this fraction of its boundary is too thin for the mesh. Any shape is
/// thin at its corners, so some must be allowed.
const MAX_THIN_SHARE: f64 = 0.25;
/// In 2D a shape is also unresolved if a thin part runs for this many cells, which is more than a
/// corner's two sides.
const MAX_THIN_CELLS: f64 = 6.0;
/// A facet stands for a boundary only if the cosine between their normals is over this. A
/// staircase's steps on a diagonal have 0.71.
const MIN_ALIGNMENT: f64 = 0.75;
/// A facet stands for a boundary only within this fraction of its radius. A chord of a 90° arc has
/// 0.41.
const MAX_OFFSET: f64 = 0.45;

/// What is at a point: a material, or nothing if it is outside the domain.
type Zone = Option<MediumId>;

/// How a mesh fails to represent a shape.
pub enum ShapeDefect {
    /// The shape nowhere separates two different media, or the domain from its outside.
    NoEffect,
    /// The shape is about this thick, which is too thin for the cells.
    Unresolved(f64),
    /// The meshed shape has this fraction of its true area or volume.
    WrongMeasure(f64),
}

pub struct Survey<'a> {
    domain: &'a Domain,
    /// The domain's shape, and below it the regions'. Each is `None` for an imported mesh, or a
    /// group of one.
    pub whole: &'a Option<CsgShape>,
    pub regions: &'a [Option<CsgShape>],
    /// The mesh's walls and interfaces, by their centres.
    borders: OnceCell<RTree<GeomWithData<[f64; 3], usize>>>,
    /// How many points to try round each shape.
    elements: usize,
    /// Whether the mesh was made to follow every curve, by chords.
    is_fitted: bool,
}

/// A boundary element that separates two different zones.
struct Border {
    element: BoundaryElement,
    inside: Zone,
    outside: Zone,
}

impl<'a> Survey<'a> {
    pub fn new(domain: &'a Domain) -> Self {
        let Geometry { shape: whole, regions, .. } = &*domain.geometry;

        // Each point is tested against every shape, so a crowded scene gets fewer.
        let primitives = whole
            .iter()
            .chain(regions.iter().flatten())
            .map(|csg| csg.primitives().len())
            .sum::<usize>();
        let elements = (400_000 / primitives.pow(2).max(1)).clamp(12, 240);
        let is_fitted =
            !domain.is_3d() && matches!(domain.mesh_kind, MeshKind::Distmesh | MeshKind::Jittered);
        Self { domain, whole, regions, borders: OnceCell::new(), elements, is_fitted }
    }

    fn borders(&self) -> &RTree<GeomWithData<[f64; 3], usize>> {
        let (domain, regions) = (self.domain, self.regions);
        self.borders.get_or_init(|| {
            let cells = &domain.cells;
            let is_border = |&k: &usize| {
                let (left, right) = cells.facet_cells(k);
                right.is_none_or(|right| domain.is_interface(right, left))
            };
            let borders: Vec<_> = if regions.is_empty() && !domain.is_periodic() {
                domain.walls.iter().map(|wall| wall.facet).collect()
            } else {
                (0..cells.facet_count()).filter(is_border).collect()
            };
            RTree::bulk_load(
                borders
                    .into_iter()
                    .map(|k| GeomWithData::new(cells.facet_centre(k).into(), k))
                    .collect(),
            )
        })
    }

    pub fn defect(&self, primitive: &Primitive) -> Option<ShapeDefect> {
        // A grid that fills its box has the box's own sides.
        let fills_box = self.domain.cells.as_rectilinear().is_some_and(|grid| grid.is_full())
            && primitive.csg.key == "domain";
        if fills_box
            && !primitive.csg.faces(0).1
            && (0..3).all(|axis| primitive.csg.faces(axis).0.len() <= 2)
        {
            return None;
        }
        let borders = self.borders_of(primitive.csg);
        if borders.is_empty() {
            return Some(ShapeDefect::NoEffect);
        }
        let offsets: Vec<_> = borders.iter().map(|border| self.offset(border)).collect();

        if offsets
            .iter()
            .all(|offset| offset.is_some_and(|offset| offset < EXACT_OFFSET || self.is_fitted))
        {
            return None;
        }

        // A thin part may be a small share of a large shape, and still be many cells long.
        let mut lost = 0.0;
        let mut stretch = 0.0;
        let mut longest = 0f64;
        let mut thicknesses = Vec::new();
        for (border, offset) in borders.iter().zip(&offsets) {
            let Some((thickness, spacing)) = self.thinness(primitive.csg, border) else {
                stretch = 0.0;
                continue;
            };
            if offset.is_some_and(|offset| offset < EXACT_OFFSET || self.is_fitted) {
                continue;
            }
            thicknesses.push(thickness);
            lost += border.element.measure;
            stretch += (border.element.measure / spacing).min(2.0);
            longest = longest.max(stretch);
        }
        let whole: f64 = borders.iter().map(|border| border.element.measure).sum();
        if lost > MAX_THIN_SHARE * whole || (longest > MAX_THIN_CELLS && !self.domain.is_3d()) {
            thicknesses.sort_by(f64::total_cmp);
            return Some(ShapeDefect::Unresolved(thicknesses[thicknesses.len() / 2]));
        }

        if self.is_fitted {
            return None;
        }
        let share = self.share_kept(primitive.csg, &borders)?;
        ((share - 1.0).abs() > AREA_SLACK).then_some(ShapeDefect::WrongMeasure(share))
    }

    /// Whether a shape anywhere parts two different things.
    pub fn has_effect(&self, primitive: &Primitive) -> bool {
        !self.borders_of(primitive.csg).is_empty()
    }

    /// Whether much of a shape's boundary has become steps.
    pub fn is_stepped(&self, primitive: &Primitive) -> bool {
        let borders = if self.is_fitted { Vec::new() } else { self.borders_of(primitive.csg) };
        let stepped = borders.iter().filter(|border| self.offset(border).is_none());
        10 * stepped.count() > borders.len()
    }

    /// Whether a hole is what lies beyond some wall. That finds a small bite from a large shape.
    pub fn bounds_a_wall(&self, primitive: &Primitive) -> bool {
        let cells = &self.domain.cells;
        self.domain.walls.iter().any(|wall| {
            let centre = cells.facet_centre(wall.facet);
            let outwards = cells.area_vector(wall.facet).normalize();
            let p = centre + outwards * 1e-3 * cells.facet_size(wall.facet);
            primitive.csg.contains(p) && self.truth(p, Some((primitive.csg, false))).is_some()
        })
    }

    /// What the scene has at a point, perhaps taking it as given whether one shape holds it.
    fn truth(&self, p: Vector3<f64>, given: Option<(&CsgShape, bool)>) -> Zone {
        let given = |csg: &CsgShape| {
            given.filter(|(overridden, _)| std::ptr::eq(*overridden, csg)).map(|(_, holds)| holds)
        };
        let owner = || self.domain.find(p).map(|cell| self.domain.cell_regions[cell]);
        if !self
            .whole
            .as_ref()
            .map_or_else(|| owner().is_some(), |whole| whole.contains_given(p, &given))
        {
            return None;
        }
        let holds = |k: usize| match &self.regions[k] {
            Some(csg) => csg.contains_given(p, &given),
            None => owner() == Some(Some(k as u8)),
        };
        let region = (0..self.regions.len()).rfind(|&k| holds(k));
        Some(self.domain.geometry.media.of_region(region))
    }

    /// The elements of a primitive's boundary that separate two zones. The primitive is taken to
    /// hold the points just inside it, however thin it is.
    fn borders_of(&self, csg: &CsgShape) -> Vec<Border> {
        let hair = ROUNDING * self.domain.size();
        let [min, max] = self.domain.bounds;
        let near = [min.add_scalar(-self.domain.h), max.add_scalar(self.domain.h)];
        let border = |element: BoundaryElement| {
            let [within, beyond] = [-hair, hair].map(|step| element.at + step * element.outwards);
            let inside = self.truth(within, Some((csg, true)));
            let outside = self.truth(beyond, Some((csg, false)));
            // Another shape's boundary may run along this one, where this one has no say.
            let has_a_say = inside != self.truth(within, Some((csg, false)))
                || outside != self.truth(beyond, Some((csg, true)));
            let is_at_pml = self.domain.in_pml(within) || self.domain.in_pml(beyond);
            (inside != outside && has_a_say && !is_at_pml).then_some(Border {
                element,
                inside,
                outside,
            })
        };
        csg.boundary_within(self.elements, near).into_iter().filter_map(border).collect()
    }

    /// How far from a border the mesh has one between the same zones, in sizes of its facet.
    fn offset(&self, Border { element, inside, outside }: &Border) -> Option<f64> {
        let cells = &self.domain.cells;
        let offset_from = |k: usize| {
            let facet = cells.facet(k);
            let centre = cells.facet_centre(k);
            let normal = cells.area_vector(k).normalize();
            let least = if self.domain.is_1d() { cells.facet_size(k) / 2.0 } else { 0.0 };
            let radius = facet
                .nodes
                .iter()
                .map(|&node| (cells.node(node) - centre).norm())
                .fold(least, f64::max);
            let zones = [Some(facet.left), facet.right]
                .map(|cell| cell.map(|cell| self.domain.medium(cell)));
            let facing = normal.dot(&element.outwards);
            let offset = (element.at - centre).dot(&normal).abs() / radius;
            let is_like =
                zones == if facing > 0.0 { [*inside, *outside] } else { [*outside, *inside] };
            (is_like
                && facing.abs() > MIN_ALIGNMENT
                && offset < MAX_OFFSET
                && (element.at - centre).norm() < 1.3 * radius)
                .then_some(offset)
        };
        let near = self.borders().nearest_neighbor_iter(element.at.into()).take(40);
        near.filter_map(|entry| offset_from(entry.data)).reduce(f64::min)
    }

    /// If what lies on either side of a border is too thin for the mesh: how thick, and the cell's size.
    fn thinness(
        &self,
        csg: &CsgShape,
        Border { element, inside, outside }: &Border,
    ) -> Option<(f64, f64)> {
        let cell = self.domain.nearest(element.at);
        let corners =
            self.domain.cells.corners(cell).into_iter().map(|node| self.domain.cells.node(node));
        let spacing = 2.0
            * corners.map(|p| (p - self.domain.cells.centre(cell)).abs().max()).fold(0.0, f64::max);
        let holds_to = |depth: f64| {
            let [within, beyond] = [-depth, depth].map(|step| element.at + step * element.outwards);
            csg.contains(within)
                && self.truth(within, None) == *inside
                && (self.truth(beyond, None) == *outside || self.domain.in_pml(beyond))
        };
        // Under two cells thick, a slanted layer's steps pinch it, or meet only at their corners.
        if holds_to(if self.is_fitted { spacing } else { 2.0 * spacing }) {
            return None;
        }
        let depths = (0..40).map(|k| spacing * 0.5f64.powi(k));
        Some((depths.into_iter().find(|&depth| holds_to(depth)).unwrap_or(0.0), spacing))
    }

    /// The area or volume that the mesh gives a shape, over its true one, by counting points.
    fn share_kept(&self, csg: &CsgShape, borders: &[Border]) -> Option<f64> {
        let zone = borders[borders.len() / 2].inside;
        let margin = self.domain.spacing(self.domain.nearest(borders[0].element.at));
        let min = csg.bounds()[0].add_scalar(-margin).sup(&self.domain.bounds[0]);
        let max = csg.bounds()[1].add_scalar(margin).inf(&self.domain.bounds[1]);
        let mut inside = 0.0;
        let mut gained = 0.0;
        for k in 0..200 * self.elements {
            // A slender shape fills little of its box, and needs more points.
            if inside >= 1500.0 {
                break;
            }
            let p = min + (max - min).component_mul(&low_discrepancy_point(k));
            let is_true = self.truth(p, None) == zone;
            let is_meshed = self.domain.find(p).map(|cell| self.domain.medium(cell)) == zone;
            inside += f64::from(is_true && csg.contains(p));
            gained += f64::from(is_meshed) - f64::from(is_true);
        }
        (inside >= 300.0).then(|| (1.0 + gained / inside).max(0.0))
    }
}

/// Whether the mesh holds every region, so that what is known of its cells is true of the scene.
pub fn resolves_regions(domain: &Domain) -> bool {
    domain.geometry.regions.is_empty() || {
        let survey = Survey::new(domain);
        let mut primitives = survey.regions.iter().flatten().flat_map(CsgShape::primitives);
        primitives.all(|primitive| {
            matches!(survey.defect(&primitive), None | Some(ShapeDefect::NoEffect))
        })
    }
}

/// Which kinds of boundary a mesh has staircased.
pub struct Staircased {
    pub walls: bool,
    pub interfaces: bool,
}

pub fn staircased_boundaries(domain: &Domain) -> Staircased {
    let survey = Survey::new(domain);
    let is_stepped =
        |csg: &CsgShape| csg.primitives().iter().any(|primitive| survey.is_stepped(primitive));
    Staircased {
        walls: domain.mesh_kind == MeshKind::Staircase
            && !domain.is_filled_out
            && survey.whole.iter().any(is_stepped),
        interfaces: !domain.requirements.averages_materials
            && survey.regions.iter().flatten().any(is_stepped),
    }
}
