//! A drawing of a few cells, in the scene's coordinates. The page chooses its colours and its view.

use crate::inspect::upright;
use curlscope_model::domain::Domain;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::inspect::rim;

/// A normal is drawn this share of its cell's size long.
const NORMAL_LENGTH: f64 = 0.26;
/// The view of one cell takes in this multiple of it, in 2D and in 3D, and cuts off its neighbours there.
const CELL_MARGINS: [f64; 2] = [1.5, 1.25];

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "SketchForm")]
pub enum Form {
    Polygon,
    Line,
    Arrow,
    Dot,
    /// A label alone, centred on its point.
    Text,
}

/// The meaning of a sketch's item, which decides its colour and line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(rename = "SketchRole")]
pub enum Role {
    /// The cell, edge or DOF that the figure is about.
    Chosen,
    /// A cell that is there to show the surroundings.
    Context,
    /// A cell beyond a wall.
    Ghost,
    /// A cell whose part is done, as in assembly.
    Done,
    /// An edge or face of the chosen cell, or its centre or normal.
    Side,
    /// A line of a geometrical construction.
    Construction,
    /// The direction of a gradient.
    Gradient,
    /// A node whose value a Dirichlet condition fixes.
    Dirichlet,
    /// A part of the dual mesh.
    Dual,
    /// A place where E is kept.
    Electric,
    /// A place where H or B is kept.
    Magnetic,
    /// Something that is coloured by its `weight`.
    Weighted,
    /// A numbered node.
    Node,
    /// A numbered edge.
    Edge,
    /// A numbered face, or in 2D a cell.
    Face,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct SketchItem {
    pub form: Form,
    pub role: Role,
    pub points: Vec<[f64; 3]>,
    pub label: Option<String>,
    /// A number to write after the label.
    pub value: Option<f64>,
    /// A signed number that colours the item, with 1 for the strongest colour.
    pub weight: Option<f64>,
    /// The item lights up with any of these parts. Pointing at it lights the first.
    pub parts: Vec<String>,
    /// The index of the side, node or matrix row that a click on this item chooses.
    pub pick: Option<usize>,
}

impl SketchItem {
    pub fn labelled(&mut self, label: impl Into<String>) -> &mut Self {
        self.label = Some(label.into());
        self
    }

    pub fn valued(&mut self, value: f64) -> &mut Self {
        self.value = Some(value);
        self
    }

    pub fn weighted(&mut self, weight: f64) -> &mut Self {
        self.weight = Some(weight);
        self
    }

    pub fn part(&mut self, part: impl Into<String>) -> &mut Self {
        self.parts.push(part.into());
        self
    }

    pub fn picks(&mut self, choice: impl Into<Option<usize>>) -> &mut Self {
        self.pick = choice.into();
        self
    }
}

#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct Sketch {
    /// Whether the items have depth, so that the view can be turned.
    pub is_3d: bool,
    /// The items, from back to front.
    pub items: Vec<SketchItem>,
    /// The points that the view must take in. If there are none, it takes in every item.
    pub frame: Vec<[f64; 3]>,
    /// A point and the domain's periods. Each item is drawn at its periodic image nearest to that point.
    #[serde(skip)]
    anchor: (Vector3<f64>, Vector3<f64>),
}

impl Sketch {
    pub fn of(domain: &Domain) -> Self {
        Self { is_3d: domain.is_3d(), ..Self::default() }
    }

    /// A sketch of the surroundings of a point, which carry on across any periodic boundary.
    pub fn around(domain: &Domain, point: Vector3<f64>) -> Self {
        Self { anchor: (point, domain.periods.push(0.0)), ..Self::of(domain) }
    }

    pub fn add(
        &mut self,
        form: Form,
        role: Role,
        points: impl IntoIterator<Item = Vector3<f64>>,
    ) -> &mut SketchItem {
        let points: Vec<_> = points.into_iter().collect();
        let (anchor, periods) = self.anchor;
        let offset = anchor - points.iter().sum::<Vector3<f64>>() / points.len() as f64;
        let shift = offset.zip_map(&periods, |offset, period| {
            if period > 0.0 { period * (offset / period).round() } else { 0.0 }
        });
        let place = self.items.len();
        self.items.push(SketchItem {
            form,
            role,
            points: points.into_iter().map(|p| (p + shift).into()).collect(),
            label: None,
            value: None,
            weight: None,
            parts: Vec::new(),
            pick: None,
        });
        &mut self.items[place]
    }

    pub fn dot(&mut self, role: Role, at: Vector3<f64>) -> &mut SketchItem {
        self.add(Form::Dot, role, [at])
    }

    /// Draws a 2D cell.
    pub fn polygon(&mut self, domain: &Domain, role: Role, cell: usize) -> &mut SketchItem {
        self.add(Form::Polygon, role, rim(domain, cell).into_iter().map(Vector3::from))
    }

    /// Draws a cell as a polygon, or in 3D as its faces.
    pub fn cell(&mut self, domain: &Domain, role: Role, cell: usize) {
        if !domain.is_3d() {
            self.polygon(domain, role, cell);
            return;
        }
        for facet in domain.cells.facets_of(cell) {
            self.facet(domain, role, facet as usize);
        }
    }

    /// Draws a node of a 1D mesh, an edge of a 2D one, or a face of a 3D one.
    pub fn facet(&mut self, domain: &Domain, role: Role, facet: usize) -> &mut SketchItem {
        let cells = &domain.cells;
        if domain.is_3d() {
            self.add(Form::Polygon, role, cells.facet(facet).nodes.iter().map(|&n| cells.node(n)))
        } else if domain.is_1d() {
            self.add(Form::Line, role, upright(domain, cells.facet(facet).nodes[0]))
        } else {
            self.add(Form::Line, role, cells.path(facet, 12))
        }
    }

    /// Draws the mirror image of a cell in one of its boundary edges.
    pub fn ghost(&mut self, domain: &Domain, role: Role, edge: usize) -> &mut SketchItem {
        let cells = &domain.cells;
        let normal = cells.area_vector(edge).normalize();
        let mirrored = |&node: &u32| {
            let p = cells.node(node);
            p + 2.0 * (cells.facet_centre(edge) - p).dot(&normal) * normal
        };
        self.add(Form::Polygon, role, cells.corners(cells.facet(edge).left).iter().map(mirrored))
    }

    /// A cell among its neighbours. Its side k, from 0, is the part that [`side_part`] names.
    pub fn of_cell(domain: &Domain, cell: usize) -> Self {
        let cells = &domain.cells;
        let centre = cells.centre(cell);
        let mut sketch = Self::around(domain, centre);
        cells.all_neighbours(cell).for_each(|other| sketch.cell(domain, Role::Context, other));
        if !domain.is_3d() {
            sketch.polygon(domain, Role::Chosen, cell);
        }
        for (side, &facet) in cells.facets_of(cell).iter().enumerate() {
            sketch.facet(domain, Role::Side, facet as usize).part(side_part(side));
        }
        let margin = CELL_MARGINS[usize::from(domain.is_3d())];
        let enlarged = |&node: &u32| (centre + margin * (cells.node(node) - centre)).into();
        sketch.frame = cells.corners(cell).iter().map(enlarged).collect();
        if domain.is_1d() {
            // The view takes in both neighbours.
            sketch.frame_from(0);
        }
        sketch
    }

    /// Marks the centre and the outward normal of each of a cell's sides.
    pub fn normals(&mut self, domain: &Domain, cell: usize) {
        let cells = &domain.cells;
        for (side, &facet) in cells.facets_of(cell).iter().enumerate() {
            let facet = facet as usize;
            let sign = if cells.facet(facet).left == cell { 1.0 } else { -1.0 };
            let normal = sign * cells.area_vector(facet).normalize();
            let path = if domain.is_3d() { Vec::new() } else { cells.path(facet, 2) };
            let centre = if path.len() == 3 { path[1] } else { cells.facet_centre(facet) };
            let tip = centre + NORMAL_LENGTH * domain.spacing(cell) * normal;
            self.dot(Role::Side, centre).part(side_part(side));
            self.add(Form::Arrow, Role::Side, [centre, tip])
                .labelled(format!("n_{{{}}}", side + 1))
                .part(side_part(side));
            self.frame.push(tip.into());
        }
    }

    /// Makes the view take in every item from the one at index `first`.
    pub fn frame_from(&mut self, first: usize) {
        self.frame.extend(self.items[first..].iter().flat_map(|item| &item.points));
    }
}

/// The name of the part that is a cell's side k, from 0.
pub fn side_part(side: usize) -> String {
    format!("side {}", side + 1)
}
