//! Which walls make up which conductor, and the potentials of those that float.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use curlscope_fem::Space;
use curlscope_fem::poisson::{self, Solution};
use curlscope_mesh::Turning;
use curlscope_model::domain::{BoundaryFacet, Domain, TriangleDomain};
use curlscope_physics::BoundaryCondition;
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Edit, LabError, Result, Scene, is_same_name, quoted,
};
use curlscope_sparse::{add_scaled, dot};
use nalgebra::{DMatrix, DVector, Vector2, Vector3};

/// The most conductors whose capacitance matrix is found. Each takes a solve, and room for a whole
/// field.
pub const MAX_CONDUCTORS: usize = 64;
/// Plain conductors under these keys are all joined, as the ground.
const GROUND: [&str; 6] = ["default", "left", "right", "bottom", "top", ""];

pub struct Conductor {
    pub name: String,
    pub nodes: Vec<u32>,
    pub floats: bool,
    /// The length of its walls, with both sides of a sheet.
    pub perimeter: f64,
    /// The centroid of its walls.
    pub centroid: Vector3<f64>,
}

impl Conductor {
    /// Whether it is the outer walls or a side of them, and has no name of the user's.
    pub fn is_ground(&self) -> bool {
        self.name == "ground" || GROUND.contains(&self.name.as_str())
    }
}

pub fn floats(scene: &Scene, wall: &BoundaryFacet) -> bool {
    scene.walls.get(&*wall.key).is_some_and(|condition| condition.kind() == BoundaryKind::Floating)
}

fn root(parents: &mut [usize], mut wall: usize) -> usize {
    while parents[wall] != wall {
        parents[wall] = parents[parents[wall]];
        wall = parents[wall];
    }
    wall
}

/// Joins the inner surface of each hollow floating conductor to its outer one, which is the smallest
/// outline of a hole that lies round it.
fn join_hollows(scene: &Scene, domain: &Domain, walls: &[&BoundaryFacet], parents: &mut [usize]) {
    let mut outlines = BTreeMap::<_, Vec<[Vector2<f64>; 2]>>::new();
    for (k, wall) in walls.iter().enumerate().filter(|(_, wall)| floats(scene, wall)) {
        let [a, b] =
            [0, 1].map(|end| domain.cells.node(domain.cells.facet(wall.facet).nodes[end]).xy());
        let is_anticlockwise = domain.cells.area_vector(wall.facet).xy().perp(&(b - a)) > 0.0;
        outlines.entry(root(parents, k)).or_default().push(if is_anticlockwise {
            [a, b]
        } else {
            [b, a]
        });
    }
    // It is negative round a hole.
    let area =
        |edges: &[[Vector2<f64>; 2]]| edges.iter().map(|[a, b]| a.perp(b)).sum::<f64>() / 2.0;
    let surrounds = |edges: &[[Vector2<f64>; 2]], p: Vector2<f64>| {
        edges.iter().map(|[a, b]| (a - p).angle_to(&(b - p))).sum::<f64>().abs() > PI
    };
    for (&inner, edges) in outlines.iter().filter(|(_, edges)| area(edges) > 0.0) {
        let around = outlines.iter().filter(|(other, outer)| {
            **other != inner && area(outer) < 0.0 && surrounds(outer, edges[0][0])
        });
        if let Some((&outer, _)) = around.max_by(|a, b| area(a.1).total_cmp(&area(b.1))) {
            join(parents, inner, outer);
        }
    }
}

fn join(parents: &mut [usize], one: usize, other: usize) {
    let [a, b] = [one, other].map(|wall| root(parents, wall));
    parents[a.max(b)] = a.min(b);
}

/// Groups the PEC walls into conductors. Walls that touch are one conductor, and so are those under
/// one key. Under a floating default, each is its own.
pub fn find(scene: &Scene, domain: &TriangleDomain, space: &Space) -> Result<Vec<Conductor>> {
    let walls: Vec<_> =
        domain.walls.iter().filter(|wall| wall.kind == BoundaryCondition::Pec).collect();
    let is_ground = |wall: &BoundaryFacet| {
        let is_plain = scene
            .walls
            .get(&*wall.key)
            .is_none_or(|condition| *condition == BoundarySpec::Kind(BoundaryKind::Pec));
        is_plain && GROUND.iter().any(|name| is_same_name(name, &wall.key))
    };
    let mut parents: Vec<_> = (0..walls.len()).collect();
    let (mut first_at, mut first_under) = (BTreeMap::new(), BTreeMap::new());
    for (k, wall) in walls.iter().enumerate() {
        // The two sides of a sheet have nodes of their own, in the same places.
        let places = domain
            .cells
            .facet(wall.facet)
            .nodes
            .into_iter()
            .map(|node| <[_; 3]>::from(domain.cells.node(node).map(f64::to_bits)));
        let mut joined: Vec<_> = places.map(|place| *first_at.entry(place).or_insert(k)).collect();
        if !(floats(scene, wall) && is_same_name("default", &wall.key)) {
            joined.push(*first_under.entry((!is_ground(wall)).then_some(&wall.key)).or_insert(k));
        }
        joined.into_iter().for_each(|other| join(&mut parents, k, other));
    }
    join_hollows(scene, domain, &walls, &mut parents);

    let mut groups = BTreeMap::<_, Vec<&BoundaryFacet>>::new();
    (0..walls.len()).for_each(|k| groups.entry(root(&mut parents, k)).or_default().push(walls[k]));
    let mut conductors: Vec<Conductor> = Vec::new();
    for group in groups.values() {
        let floating = group.iter().find(|wall| floats(scene, wall));
        if let Some(wall) = floating.filter(|_| !group.iter().all(|wall| floats(scene, wall))) {
            let key = format!("walls.{}", wall.key);
            let message = format!(
                "{} cannot float, as it touches a conductor whose potential is fixed",
                quoted(&wall.key)
            );
            return Err(LabError::new(&key, message)
                .suggest("Make it insulating", [Edit::wall(&wall.key, BoundaryKind::Pmc)]));
        }
        let mut keys: Vec<&str> = group.iter().map(|wall| &*wall.key).collect();
        keys.sort_unstable();
        keys.dedup();
        let base_name = match keys[..] {
            [key] if !key.is_empty() && key != "default" => key.into(),
            [_] if floating.is_some() => "floating".into(),
            _ if group.iter().all(|wall| is_ground(wall)) => "ground".into(),
            _ => keys.join("+"),
        };
        let mut names =
            [base_name.clone()].into_iter().chain((2..).map(|k| format!("{base_name} {k}")));
        let name = names
            .find(|name| conductors.iter().all(|other| other.name != *name))
            .unwrap_or_default();
        let nodes = group.iter().flat_map(|wall| space.nodes_on(domain.mesh(), wall.facet));
        let length = |wall: &&BoundaryFacet| domain.cells.facet_size(wall.facet);
        let moment = |wall: &&BoundaryFacet| length(wall) * domain.cells.facet_centre(wall.facet);
        let perimeter = group.iter().map(length).sum();
        conductors.push(Conductor {
            name,
            nodes: nodes.collect(),
            floats: floating.is_some(),
            perimeter,
            centroid: group.iter().map(moment).sum::<Vector3<f64>>() / perimeter,
        });
    }
    // The ground comes last, as it is of least interest.
    conductors.sort_by_key(|conductor| (conductor.is_ground(), conductor.name.clone()));
    if conductors.len() > MAX_CONDUCTORS && conductors.iter().any(|conductor| conductor.floats) {
        return Err(grounding(
            scene,
            &format!("floating conductors are for scenes with at most {MAX_CONDUCTORS} conductors"),
        ));
    }
    Ok(conductors)
}

fn grounding(scene: &Scene, reason: &str) -> LabError {
    LabError::new("walls", reason).suggest(
        "Hold them at 0 V",
        Edit::replace_walls(scene, &[BoundaryKind::Floating], BoundaryKind::Pec),
    )
}

/// Takes a solution that has the floating conductors at 0 V, and raises each until it has no net charge.
/// `matrix` is that of all the conductors' capacitances.
pub fn let_float(
    scene: &Scene,
    conductors: &[Conductor],
    matrix: &DMatrix<f64>,
    solution: &mut Solution,
) -> Result<()> {
    let floating: Vec<_> = (0..conductors.len()).filter(|&k| conductors[k].floats).collect();
    if floating.is_empty() {
        return Ok(());
    }
    let among = matrix.select_rows(&floating).select_columns(&floating);
    let least = 1e-10 * among.diagonal().max().max(1.0);
    let Some(factor) = among
        .cholesky()
        .filter(|factor| factor.l().diagonal().iter().all(|pivot| pivot * pivot > least))
    else {
        return Err(grounding(
            scene,
            "no wall near the floating conductors has a Dirichlet potential, so any constant could be added to theirs",
        ));
    };

    let Solution { potential, uncharged, stiffness, load, responses, .. } = solution;
    for (field, has_charge) in [(potential, true), (uncharged, false)] {
        let flux = stiffness.apply(field);
        let charge = |&k: &usize| {
            dot(&responses[k], &flux) - if has_charge { dot(&responses[k], load) } else { 0.0 }
        };
        let levels =
            factor.solve(&-DVector::from_iterator(floating.len(), floating.iter().map(charge)));
        for (&k, level) in floating.iter().zip(&levels) {
            field
                .iter_mut()
                .zip(&responses[k])
                .for_each(|(value, response)| *value += level * response);
        }
    }
    Ok(())
}

/// The nodes of one of a transmission line's two terminals, and those of each floating conductor.
/// Among more than two conductors, those at one potential are one terminal, and one that floats is none.
pub fn terminal<'a>(
    conductors: &'a [Conductor],
    dirichlet: &[Option<f64>],
) -> Option<(Vec<u32>, Vec<&'a [u32]>)> {
    if let [first, _] = conductors {
        return Some((first.nodes.clone(), Vec::new()));
    }
    let (floating, fixed): (Vec<_>, Vec<_>) =
        conductors.iter().partition(|conductor| conductor.floats);
    let potential = |conductor: &Conductor| dirichlet[conductor.nodes[0] as usize];
    let (first, rest) = fixed.split_first()?;
    let (mut signal, others): (Vec<&Conductor>, Vec<&Conductor>) =
        rest.iter().partition(|other| rest.len() > 1 && potential(other) == potential(first));
    signal.push(first);
    let is_a_line =
        others.iter().all(|other| potential(other) == potential(others[0])) && !others.is_empty();
    let nodes = signal.into_iter().flat_map(|conductor| &conductor.nodes).copied().collect();
    is_a_line.then(|| (nodes, floating.into_iter().map(|conductor| &conductor.nodes[..]).collect()))
}

/// The first of some conductors' responses, with each of the others raised until it has no net charge.
pub fn with_rest_floating(
    space: &Space,
    epsilon: &[f64],
    responses: &[Vec<f64>],
) -> Option<Vec<f64>> {
    let (first, rest) = responses.split_first()?;
    let mut potential = first.clone();
    if !rest.is_empty() {
        let matrix = poisson::products(space, epsilon, responses).remove_row(0);
        let charges = matrix.column(0).into_owned();
        let levels = matrix.remove_column(0).cholesky()?.solve(&-charges);
        rest.iter()
            .zip(&levels)
            .for_each(|(response, &level)| add_scaled(&mut potential, level, response));
    }
    Some(potential)
}
