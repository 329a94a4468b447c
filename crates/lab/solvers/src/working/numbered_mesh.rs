//! The mesh beside a matrix: its DOFs numbered and oriented, with those of one row lit.

use std::collections::HashSet;

use curlscope_mesh::circumcentre;
use curlscope_model::domain::Domain;
use nalgebra::Vector3;

use super::{Dof, Dofs, Entity, EntityKind, Form, NamedMatrix, Role, Sketch};

/// A mesh of up to this many cells is drawn whole, in 2D and in 3D. Of a larger one, only the cells
/// near the place of interest are.
const MAX_WHOLE_CELLS: [usize; 2] = [50, 1];
/// The same in 1D, where the cells are all in one row.
const MAX_WHOLE_LINE: usize = 10;
/// The least and greatest radius of the part of a large mesh that is drawn, in cell sizes, in 2D and in 3D.
const LEAST_REACH: [f64; 2] = [1.7, 0.9];
const GREATEST_REACH: [f64; 2] = [3.4, 1.3];
/// Up to this many DOFs are all numbered. Past it, only the lit ones are, if they are few enough.
const MAX_NUMBERS: usize = 72;
const MAX_LIT_NUMBERS: usize = 14;

/// Where the dual mesh has its node in each cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DualMesh {
    Barycentric,
    Circumcentric,
}

impl DualMesh {
    pub fn node(self, domain: &Domain, cell: usize) -> Vector3<f64> {
        match (self, domain.cells.as_triangles()) {
            (Self::Circumcentric, Some(mesh)) => circumcentre(mesh.corners(cell)).push(0.0),
            _ => domain.cells.centre(cell),
        }
    }

    /// The dual edge that crosses a facet, from the cell on its left to that on its right.
    pub fn edge(self, domain: &Domain, facet: usize) -> Vec<Vector3<f64>> {
        let sides = domain.cells.facet(facet);
        let mut path = vec![self.node(domain, sides.left)];
        if self == Self::Barycentric || sides.right.is_none() {
            path.push(domain.cells.facet_centre(facet));
        }
        path.extend(sides.right.map(|cell| self.node(domain, cell)));
        path
    }
}

/// The cells to draw so as to show a place and some points near it.
pub(super) fn cells_near(
    domain: &Domain,
    place: Vector3<f64>,
    points: &[Vector3<f64>],
) -> Vec<usize> {
    let which = usize::from(domain.is_3d());
    let all = 0..domain.cells.count();
    if all.len() <= if domain.is_1d() { MAX_WHOLE_LINE } else { MAX_WHOLE_CELLS[which] } {
        return all.collect();
    }
    let nearest = domain.nearest(place);
    let size = domain.spacing(nearest);
    let furthest = points.iter().map(|p| (p - place).norm()).fold(0.0, f64::max);
    let reach =
        (furthest + 0.1 * size).clamp(LEAST_REACH[which] * size, GREATEST_REACH[which] * size);
    all.filter(|&cell| cell == nearest || (domain.cells.centre(cell) - place).norm() < reach)
        .collect()
}

/// Tells the entities that belong to some cells.
pub(super) struct Patch<'a> {
    domain: &'a Domain,
    cells: HashSet<usize>,
    nodes: HashSet<u32>,
    /// A ball that holds the cells, by which most entities are soon dismissed.
    centre: Vector3<f64>,
    radius: f64,
}

impl<'a> Patch<'a> {
    pub fn new(domain: &'a Domain, cells: &[usize]) -> Self {
        let nodes: Vec<_> = cells.iter().flat_map(|&cell| domain.cells.corners(cell)).collect();
        let centre = domain.cells.mean(&nodes);
        let distances = nodes.iter().map(|&node| (domain.cells.node(node) - centre).norm());
        Self {
            domain,
            cells: cells.iter().copied().collect(),
            radius: 1.2 * distances.fold(0.0, f64::max),
            nodes: nodes.into_iter().collect(),
            centre,
        }
    }

    pub fn contains(&self, entity: Entity) -> bool {
        let domain = self.domain;
        let has_nodes = |nodes: &[u32], cell: &usize| {
            nodes.iter().all(|node| domain.cells.corners(*cell).contains(node))
        };
        match entity {
            _ if (entity.centre(domain) - self.centre).norm() > self.radius => false,
            Entity::Node(node) => self.nodes.contains(&node),
            Entity::Cell(cell) => self.cells.contains(&cell),
            Entity::Point(p) => {
                let mut owners = domain.find_all(p).into_iter().chain([domain.nearest(p)]);
                owners.any(|cell| self.cells.contains(&cell))
            }
            _ => {
                let nodes = entity.nodes(domain);
                self.cells.iter().any(|cell| has_nodes(&nodes, cell))
            }
        }
    }
}

/// An entity with its DOFs in a matrix.
struct Numbered {
    entity: Entity,
    /// The least and the greatest of the DOFs' numbers.
    numbers: [usize; 2],
    /// The first of the matrix's rows that is on the entity.
    row: Option<usize>,
}

/// An entity as this sketch draws it. In 2D the flux through an edge is shown by the edge itself.
fn drawn(domain: &Domain, entity: Entity) -> Entity {
    match entity {
        Entity::Facet(edge) if !domain.is_3d() => {
            let nodes = domain.cells.facet(edge).nodes;
            Entity::Edge([nodes[0], nodes[1]])
        }
        other => other,
    }
}

/// The entities of a patch that have DOFs in some spaces. Each space says whether it is the matrix's rows.
fn numbered(domain: &Domain, patch: &Patch, spaces: &[(&Dofs, bool)]) -> Vec<Numbered> {
    let mut found: Vec<Numbered> = Vec::new();
    for &(dofs, are_rows) in spaces {
        for index in 0..dofs.count() {
            let Dof { entity, number, .. } = dofs.at(index);
            let entity = drawn(domain, entity);
            if !patch.contains(entity) {
                continue;
            }
            match found.iter_mut().find(|known| known.entity == entity) {
                Some(Numbered { numbers: [least, greatest], .. }) => {
                    (*least, *greatest) = (number.min(*least), number.max(*greatest));
                }
                None => found.push(Numbered {
                    entity,
                    numbers: [number; 2],
                    row: are_rows.then_some(index),
                }),
            }
        }
    }
    found
}

/// The mesh with the DOFs of some matrices' rows and columns. If a `row` of the first is given, its own DOF
/// is marked as chosen, and those of its entries are coloured by their signs. Where there is just one
/// matrix, a click on a DOF picks its row.
pub fn numbered_mesh(
    domain: &Domain,
    matrices: &[NamedMatrix],
    row: Option<usize>,
    dual: Option<DualMesh>,
) -> Sketch {
    let named = &matrices[0];
    let own = row.map(|row| drawn(domain, named.rows.at(row).entity));
    let mut lit: Vec<(Entity, f64)> = Vec::new();
    for (dof, value) in row.into_iter().flat_map(|row| named.entries_of(row)) {
        let entity = drawn(domain, dof.entity);
        match lit.iter_mut().find(|known| known.0 == entity) {
            Some(known) if value.abs() > known.1.abs() => known.1 = value,
            None if value != 0.0 || named.factors.is_some() => lit.push((entity, value)),
            _ => {}
        }
    }
    let largest = lit.iter().fold(f64::MIN_POSITIVE, |most, (_, value)| most.max(value.abs()));
    let middle =
        || domain.cells.centre(domain.nearest((domain.bounds[0] + domain.bounds[1]) / 2.0));
    let place = own.map_or_else(middle, |entity| entity.centre(domain));
    let points: Vec<_> = lit.iter().map(|(entity, _)| entity.centre(domain)).collect();
    let mut cells = cells_near(domain, place, &points);
    let spaces: Vec<_> = matrices
        .iter()
        .flat_map(|named| [(&named.rows, matrices.len() == 1), (&named.columns, false)])
        .collect();
    let mut all = numbered(domain, &Patch::new(domain, &cells), &spaces);
    let can_number = |cells: &[usize], all: &[Numbered]| {
        all.len() <= MAX_NUMBERS && !(domain.is_3d() && cells.len() > 1)
    };
    // With no row to show, the numbers are the point, so the patch shrinks until they all fit.
    if row.is_none() {
        let distance = |cell: &usize| (domain.cells.centre(*cell) - place).norm();
        cells.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        while cells.len() > 1 && !can_number(&cells, &all) {
            cells.truncate(cells.len() * 2 / 3);
            let smaller = Patch::new(domain, &cells);
            all.retain(|found| smaller.contains(found.entity));
        }
    }
    let patch = Patch::new(domain, &cells);

    let mut sketch = Sketch::of(domain);
    cells.iter().for_each(|&cell| sketch.cell(domain, Role::Context, cell));
    sketch.frame_from(0);
    for &(entity, value) in lit.iter().filter(|(entity, _)| patch.contains(*entity)) {
        entity.outline(domain, &mut sketch, Role::Weighted).weighted(value / largest);
    }
    if let Some(own) = own {
        own.outline(domain, &mut sketch, Role::Chosen);
    }
    if let Some(dual) = dual.filter(|_| !domain.is_3d()) {
        let mut edges: Vec<_> =
            cells.iter().flat_map(|&cell| domain.cells.facets_of(cell)).collect();
        edges.sort_unstable();
        edges.dedup();
        for edge in edges {
            sketch.add(Form::Line, Role::Dual, dual.edge(domain, edge as usize));
        }
    }

    let has_ranges = all.iter().any(|found| found.numbers[0] < found.numbers[1]);
    let numbers_all = (row.is_none() || !has_ranges) && can_number(&cells, &all);
    let numbers_lit = !has_ranges && lit.len() <= MAX_LIT_NUMBERS;
    for Numbered { entity, numbers: [least, greatest], row } in all {
        let is_lit = own == Some(entity) || lit.iter().any(|known| known.0 == entity);
        let role = match entity.kind(domain) {
            EntityKind::Node => Role::Node,
            EntityKind::Edge => Role::Edge,
            EntityKind::Face | EntityKind::Volume => Role::Face,
        };
        let item = match entity {
            Entity::Cell(_) if numbers_all || is_lit => {
                sketch.add(Form::Text, role, [entity.centre(domain)])
            }
            Entity::Facet(_) if !numbers_all && !is_lit => continue,
            _ => entity.mark(domain, &mut sketch, role),
        };
        item.picks(row);
        if numbers_all || (is_lit && numbers_lit) || own == Some(entity) {
            let last =
                if greatest > least { format!("–{}", greatest + 1) } else { String::new() };
            item.labelled(format!("{}{last}", least + 1));
        }
    }
    sketch
}
