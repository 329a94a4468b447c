//! Where on the mesh each DOF, and so each row and column of a matrix, belongs.

use std::rc::Rc;

use curlscope_model::domain::Domain;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use super::{Form, Role, Sketch, SketchItem};

/// The arrow of a DOF is this share of its edge, or of its face's size, long.
const ARROW_LENGTH: f64 = 0.36;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Entity {
    Node(u32),
    /// A node of a polynomial that is not a node of the mesh.
    Point(Vector3<f64>),
    /// The edge from one node to another, along which the DOF is a circulation.
    Edge([u32; 2]),
    /// The edge of a 2D mesh, or face of a 3D one, through which the DOF is a flux.
    Facet(usize),
    Cell(usize),
}

/// The kind of a mesh entity, by which its number is coloured. A 2D cell counts as a face.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum EntityKind {
    Node,
    Edge,
    Face,
    Volume,
}

impl Entity {
    pub fn kind(self, domain: &Domain) -> EntityKind {
        match (self, domain.is_3d()) {
            (Self::Node(_) | Self::Point(_), _) => EntityKind::Node,
            (Self::Edge(_), _) | (Self::Facet(_), false) => EntityKind::Edge,
            (Self::Facet(_), true) | (Self::Cell(_), false) => EntityKind::Face,
            (Self::Cell(_), true) => EntityKind::Volume,
        }
    }

    /// The mesh's nodes that bound the entity.
    pub fn nodes(self, domain: &Domain) -> Vec<u32> {
        match self {
            Self::Node(node) => vec![node],
            Self::Point(_) => Vec::new(),
            Self::Edge(nodes) => nodes.into(),
            Self::Facet(facet) => domain.cells.facet(facet).nodes.to_vec(),
            Self::Cell(cell) => domain.cells.corners(cell).to_vec(),
        }
    }

    pub fn centre(self, domain: &Domain) -> Vector3<f64> {
        let cells = &domain.cells;
        match self {
            Self::Node(node) => cells.node(node),
            Self::Point(point) => point,
            Self::Edge(nodes) => cells.mean(&nodes),
            Self::Facet(facet) => cells.facet_centre(facet),
            Self::Cell(cell) => cells.centre(cell),
        }
    }

    /// Draws the DOF: an arrow in the direction that counts as positive, or a dot.
    pub fn mark<'a>(
        self,
        domain: &Domain,
        sketch: &'a mut Sketch,
        role: Role,
    ) -> &'a mut SketchItem {
        let cells = &domain.cells;
        let centre = self.centre(domain);
        let direction = match self {
            Self::Edge([from, to]) => cells.node(to) - cells.node(from),
            Self::Facet(facet) => cells.area_vector(facet).normalize() * cells.facet_size(facet),
            _ => return sketch.dot(role, centre),
        };
        let half = ARROW_LENGTH / 2.0 * direction;
        sketch.add(Form::Arrow, role, [centre - half, centre + half])
    }

    /// Draws the whole of the edge, face or 2D cell, or a dot for anything else.
    pub fn outline<'a>(
        self,
        domain: &Domain,
        sketch: &'a mut Sketch,
        role: Role,
    ) -> &'a mut SketchItem {
        match self {
            Self::Edge(nodes) => sketch.add(Form::Line, role, nodes.map(|n| domain.cells.node(n))),
            Self::Facet(facet) => sketch.facet(domain, role, facet),
            Self::Cell(cell) if !domain.is_3d() => sketch.polygon(domain, role, cell),
            _ => sketch.dot(role, self.centre(domain)),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Dof {
    pub entity: Entity,
    /// The DOF's number on the mesh, from 0.
    pub number: usize,
    /// The words that go before the DOF's number, such as "Ez at node".
    pub name: &'static str,
}

/// A run of DOFs of one kind.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct DofBlock {
    pub label: &'static str,
    pub size: usize,
}

/// The DOFs that a matrix's rows, or its columns, stand for.
#[derive(Clone)]
pub struct Dofs {
    pub blocks: Vec<DofBlock>,
    at: Rc<dyn Fn(usize) -> Dof>,
}

impl Dofs {
    pub fn new(label: &'static str, size: usize, at: impl Fn(usize) -> Dof + 'static) -> Self {
        Self { blocks: vec![DofBlock { label, size }], at: Rc::new(at) }
    }

    /// DOFs of one name, which are numbered as they come.
    pub fn named(
        [label, name]: [&'static str; 2],
        size: usize,
        entity: impl Fn(usize) -> Entity + 'static,
    ) -> Self {
        Self::new(label, size, move |number| Dof { entity: entity(number), number, name })
    }

    /// The columns of a vector, which stand for nothing on the mesh.
    pub fn none() -> Self {
        Self { blocks: Vec::new(), ..Self::named(["", ""], 0, Entity::Cell) }
    }

    pub fn count(&self) -> usize {
        self.blocks.iter().map(|block| block.size).sum()
    }

    pub fn at(&self, index: usize) -> Dof {
        (self.at)(index)
    }

    /// These DOFs, followed by some others.
    pub fn then(&self, others: &Self) -> Self {
        let (first, second, count) = (self.at.clone(), others.at.clone(), self.count());
        Self {
            blocks: [&self.blocks[..], &others.blocks].concat(),
            at: Rc::new(move |k| if k < count { first(k) } else { second(k - count) }),
        }
    }

    /// The DOFs that an `expansion` from the free DOFs to all of these leaves free.
    pub fn free(&self, expansion: &curlscope_sparse::Matrix) -> Self {
        let mut kept = vec![usize::MAX; expansion.width()];
        expansion.entries().for_each(|(dof, free, _)| kept[free] = kept[free].min(dof));
        let all = self.at.clone();
        Self::new(self.blocks[0].label, kept.len(), move |k| all(kept[k]))
    }
}
