//! Where each component is sampled, and where its samples are stored.

use aligned_vec::{AVec, ConstAlign, avec};
use curlscope_mesh::{RectilinearGrid, Site};
use curlscope_physics::Component;
use nalgebra::Vector3;

/// Rows are padded to a multiple of this many numbers, so that SIMD loops have no remainder.
pub(crate) const LANES: usize = 4;

/// One component's samples. They start on a cache line, so that no SIMD load of a whole group straddles two.
pub(crate) type Array = AVec<f64, ConstAlign<CACHE_LINE>>;
const CACHE_LINE: usize = 64;

pub(crate) fn zeros(length: usize) -> Array {
    avec![[CACHE_LINE] | 0.0; length]
}

/// The six components' arrays, in the order of [`Component::MAXWELL`]. One that is not solved for is empty.
pub(crate) type Arrays = [Array; 6];

/// One term of a curl: a difference of two samples of another component, along an axis.
#[derive(Debug, Clone, Copy)]
pub struct Difference {
    pub source: Component,
    pub axis: usize,
    /// The term's sign in the update, over the spacing.
    pub factor: f64,
    /// The offsets of the upper sample and the lower from the one that is updated, in the arrays.
    pub offsets: [isize; 2],
}

/// A component's sample at site (i, j, k) lies on grid lines i, j and k, or half a cell beyond them along the axes
/// that it is staggered in. Every array has x running fastest, and a border of zeros all round.
#[derive(Debug, Clone)]
pub struct Layout {
    pub dimension: usize,
    /// The number of cells along each axis. It is 1 along an axis that the grid lacks.
    pub cells: Site,
    pub origin: Vector3<f64>,
    /// The cells' sides. They are 1 along an axis that the grid lacks.
    pub spacing: Vector3<f64>,
    pub is_periodic: [bool; 3],
    pub components: Vec<Component>,
    pub(crate) strides: [usize; 3],
    /// The zeros before the first sample and after the last.
    margin: usize,
}

impl Layout {
    pub fn new(grid: &RectilinearGrid, components: &[Component]) -> Self {
        let (dimension, cells, [origin, far]) = (grid.dimension(), grid.shape(), grid.bounds());
        let row = (cells[0] + 2).next_multiple_of(LANES);
        let strides = [1, row, row * (cells[1] + 2)];
        let side = |axis: usize| {
            if axis < dimension { (far - origin)[axis] / cells[axis] as f64 } else { 1.0 }
        };
        Self {
            dimension,
            cells,
            origin,
            spacing: Vector3::from([0, 1, 2].map(side)),
            is_periodic: grid.is_periodic,
            components: components.into(),
            strides,
            margin: strides[dimension - 1].max(LANES),
        }
    }

    /// The numbers in one component's array.
    pub fn array_length(&self) -> usize {
        self.index(self.lines().map(|count| count - 1)) + self.row_length() + self.margin
    }

    pub(crate) fn row_length(&self) -> usize {
        self.strides[1]
    }

    /// The number of grid lines across each axis.
    pub(crate) fn lines(&self) -> Site {
        [0, 1, 2].map(|axis| if axis < self.dimension { self.cells[axis] + 1 } else { 1 })
    }

    /// Whether a component's samples lie between the grid lines across an axis: E's along its own direction,
    /// and H's along the other two.
    pub fn is_staggered(&self, component: Component, axis: usize) -> bool {
        axis < self.dimension && (component as usize % 3 == axis) == component.is_electric()
    }

    /// The axes along which a component's samples lie on the grid lines.
    pub(crate) fn aligned_axes(&self, component: Component) -> impl Iterator<Item = usize> {
        (0..self.dimension).filter(move |&axis| !self.is_staggered(component, axis))
    }

    /// The number of a component's samples along each axis.
    pub fn shape(&self, component: Component) -> Site {
        [0, 1, 2].map(|axis| self.lines()[axis] - usize::from(self.is_staggered(component, axis)))
    }

    #[inline]
    pub fn index(&self, [i, j, k]: Site) -> usize {
        self.margin + i + j * self.strides[1] + k * self.strides[2]
    }

    /// The site of a sample, from its index.
    pub fn site(&self, index: usize) -> Site {
        let offset = index - self.margin;
        [
            offset % self.strides[1],
            offset % self.strides[2] / self.strides[1],
            offset / self.strides[2],
        ]
    }

    /// The site that stands for a sample and its periodic images.
    pub fn primary(&self, site: Site) -> Site {
        [0, 1, 2].map(|axis| {
            if self.is_periodic[axis] { site[axis] % self.cells[axis] } else { site[axis] }
        })
    }

    pub fn position(&self, component: Component, site: Site) -> Vector3<f64> {
        let steps = |axis: usize| {
            site[axis] as f64 + if self.is_staggered(component, axis) { 0.5 } else { 0.0 }
        };
        self.origin + Vector3::from([0, 1, 2].map(steps)).component_mul(&self.spacing)
    }

    pub fn cell_volume(&self) -> f64 {
        self.spacing.product()
    }

    /// The sites of a component's samples on one cell: two, or four edges in 3D, or the centre alone.
    pub fn sites_on(&self, component: Component, cell: Site) -> Vec<Site> {
        let mut sites = vec![cell];
        for axis in self.aligned_axes(component) {
            let beyond: Vec<_> =
                sites.iter().map(|&site| with(site, axis, site[axis] + 1)).collect();
            sites.extend(beyond);
        }
        sites
    }

    /// The terms that update a component: curl H for E, and minus curl E for H.
    pub fn differences(&self, component: Component) -> Vec<Difference> {
        let own = component as usize % 3;
        let (other_field, sign) = if component.is_electric() { (3, 1.0) } else { (0, -1.0) };
        let term = |(axis, along, sign): (usize, usize, f64)| {
            let stride = self.strides[axis] as isize;
            Difference {
                source: Component::MAXWELL[other_field + along],
                axis,
                factor: sign / self.spacing[axis],
                offsets: if component.is_electric() { [0, -stride] } else { [stride, 0] },
            }
        };
        let [next, last] = [(own + 1) % 3, (own + 2) % 3];
        let terms = [(next, last, sign), (last, next, -sign)].map(term).into_iter();
        terms
            .filter(|term| term.axis < self.dimension && self.components.contains(&term.source))
            .collect()
    }

    /// The components of E, or of H, that are solved for.
    pub fn field(&self, is_electric: bool) -> impl Iterator<Item = Component> {
        self.components
            .iter()
            .copied()
            .filter(move |component| component.is_electric() == is_electric)
    }

    pub(crate) fn zeros(&self) -> Arrays {
        Component::MAXWELL.map(|component| {
            zeros(if self.components.contains(&component) { self.array_length() } else { 0 })
        })
    }
}

/// A site with another index along one axis.
pub(crate) fn with(mut site: Site, axis: usize, index: usize) -> Site {
    site[axis] = index;
    site
}

/// The first site of each row along x, in a block of this shape.
pub(crate) fn rows([_, ny, nz]: Site) -> impl Iterator<Item = Site> {
    (0..nz).flat_map(move |k| (0..ny).map(move |j| [0, j, k]))
}

/// The sites of a block of this shape that have one index along an axis.
pub(crate) fn plane(shape: Site, axis: usize, index: usize) -> impl Iterator<Item = Site> {
    let flat = with(shape, axis, 1);
    rows(flat).flat_map(move |[_, j, k]| (0..flat[0]).map(move |i| with([i, j, k], axis, index)))
}
