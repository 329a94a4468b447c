//! Which elements make up which conductor in statics, and the potential of each.

use curlscope_mesh::{ContourSegment, Turning};
use curlscope_model::domain::{BoundaryElements, BoundaryMesh, BoundaryPart, ContourElements};
use curlscope_model::fields::check_finite;
use curlscope_scene::{BoundaryKind, BoundarySpec, LabError, Result, is_same_name, quoted};
use nalgebra::Vector3;

use crate::support::to_finite_elements;

/// Potentials that differ by under this fraction of the largest are the same.
pub const SAME_POTENTIAL: f64 = 1e-9;

/// Two formulas clash where they meet if they differ by this fraction of the largest potential.
const MIN_JUMP: f64 = 1e-3;

pub struct Conductor {
    pub name: String,
    pub elements: Vec<usize>,
    pub floats: bool,
    /// The potential at which it is held. `None` if it floats, or if its potential varies over it.
    pub potential: Option<f64>,
}

pub struct Conductors {
    pub list: Vec<Conductor>,
    /// The potential of each element. On a floating conductor it is 0.
    pub potentials: Vec<f64>,
    /// A point at which two parts at different potentials touch, if there is one.
    pub jump: Option<Vector3<f64>>,
}

/// The pairs of parts that touch, with where they do. Solids and plates in 3D never touch.
fn contacts(mesh: &BoundaryMesh) -> Vec<([usize; 2], Vector3<f64>)> {
    let BoundaryElements::Contour(elements) = &mesh.elements else { return Vec::new() };
    let mut first_at = std::collections::HashMap::new();
    let mut contacts = Vec::new();
    for (k, piece) in elements.contour.pieces.iter().enumerate() {
        for (corner, end) in piece.ends.into_iter().zip([0.0, 1.0]) {
            contacts
                .push(([*first_at.entry(corner).or_insert(k), k], piece.curve.at(end).push(0.0)));
        }
    }
    contacts
}

/// The pairs of parts that face each other through solid metal, as a tube's inner and outer surfaces do. A ray
/// from each wall into its metal finds the next.
fn through_metal(mesh: &BoundaryMesh) -> Vec<[usize; 2]> {
    let BoundaryElements::Contour(ContourElements { contour, .. }) = &mesh.elements else {
        return Vec::new();
    };
    let walls: Vec<_> = contour
        .segments
        .iter()
        .filter(|segment| contour.pieces[segment.piece].wall.is_some())
        .collect();
    let chord = |segment: &ContourSegment| segment.nodes.map(|node| contour.nodes[node as usize]);
    let opposite = |from: &ContourSegment| {
        let [start, end] = chord(from);
        let (origin, inwards) = ((start + end) / 2.0, (start - end).quarter_turn());
        let hit = |segment: &&ContourSegment| {
            let [a, b] = chord(segment);
            let distance = (a - origin).perp(&(b - a)) / inwards.perp(&(b - a));
            let is_crossed = inwards.perp(&(a - origin)) * inwards.perp(&(b - origin)) <= 0.0;
            (is_crossed && distance > 0.0 && segment.nodes != from.nodes)
                .then_some((distance, segment.piece))
        };
        let (_, piece) = walls.iter().filter_map(hit).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some([from.piece, piece])
    };
    walls.chunk_by(|a, b| a.piece == b.piece).filter_map(|piece| opposite(piece[0])).collect()
}

/// For each part, the first part of its conductor. Parts that touch or bound the same metal are one conductor, and
/// so are those under one key, as they are for Poisson's equation. Under a floating default, each body is its own.
fn group(mesh: &BoundaryMesh, floats: &[bool]) -> Vec<usize> {
    let key = |k: usize| {
        Some(mesh.parts[k].key.as_str()).filter(|key| !is_same_name(key, "default")).unwrap_or("")
    };
    let count = mesh.parts.len();
    let alike = (0..count).filter(|&k| !(floats[k] && key(k).is_empty())).filter_map(|k| {
        Some([(0..k).find(|&first| key(first) == key(k) && floats[first] == floats[k])?, k])
    });
    let mut owners: Vec<_> = (0..count).collect();
    for pair in
        contacts(mesh).into_iter().map(|(pair, _)| pair).chain(through_metal(mesh)).chain(alike)
    {
        let [a, b] = pair.map(|k| owners[k]);
        owners
            .iter_mut()
            .filter(|owner| a != b && **owner == a.max(b))
            .for_each(|owner| *owner = a.min(b));
    }
    owners
}

fn name(mesh: &BoundaryMesh, parts: &[usize], floats: bool, taken: &[Conductor]) -> String {
    let mut keys: Vec<_> = parts.iter().map(|&k| mesh.parts[k].key.as_str()).collect();
    keys.retain(|key| !key.is_empty() && !is_same_name(key, "default"));
    keys.sort_unstable();
    keys.dedup();
    let base = if keys.is_empty() {
        if floats { "floating" } else { "ground" }.into()
    } else {
        keys.join("+")
    };
    let mut names = [base.clone()].into_iter().chain((2..).map(|k| format!("{base} {k}")));
    names.find(|name| taken.iter().all(|other| other.name != *name)).unwrap_or_default()
}

impl Conductors {
    pub fn find(mesh: &BoundaryMesh) -> Result<Self> {
        let formula = |part: &BoundaryPart| match &part.condition {
            Some(BoundarySpec::Potential { potential }) => {
                potential.compile(&format!("walls.{}.potential", part.key)).map(Some)
            }
            _ => Ok(None),
        };
        let formulas: Vec<_> = mesh.parts.iter().map(formula).collect::<Result<_>>()?;
        let potential = |part: usize, p: Vector3<f64>| {
            formulas[part].as_ref().map_or(0.0, |formula| formula.at(p, 0.0))
        };
        let part_of = |element: usize| mesh.part_of(element).unwrap_or_default();
        let centres = mesh.cells.centres();
        let potentials: Vec<_> =
            centres.iter().enumerate().map(|(k, &p)| potential(part_of(k), p)).collect();
        check_finite("walls", &potentials, |k| centres[k], 0.0)?;
        let peak = potentials.iter().fold(0.0, |peak: f64, value| peak.max(value.abs()));
        let rounding = SAME_POTENTIAL * peak;

        let is_floating = Some(BoundarySpec::Kind(BoundaryKind::Floating));
        let floats: Vec<_> = mesh.parts.iter().map(|part| part.condition == is_floating).collect();
        let owners = group(mesh, &floats);
        let mut list: Vec<Conductor> = Vec::new();
        for owner in (0..owners.len()).filter(|&k| owners[k] == k) {
            let parts: Vec<_> = (0..owners.len()).filter(|&k| owners[k] == owner).collect();
            if let Some(&part) =
                parts.iter().find(|&&k| floats[k]).filter(|_| parts.iter().any(|&k| !floats[k]))
            {
                let key = &mesh.parts[part].key;
                let message = format!(
                    "{} cannot float, as it touches a conductor whose potential is fixed",
                    quoted(key)
                );
                return Err(LabError::new(format!("walls.{key}"), message));
            }
            let elements: Vec<_> =
                (0..centres.len()).filter(|&k| owners[part_of(k)] == owner).collect();
            let level = potentials[elements[0]];
            let is_uniform = elements.iter().all(|&k| (potentials[k] - level).abs() <= rounding);
            list.push(Conductor {
                name: name(mesh, &parts, floats[owner], &list),
                potential: (is_uniform && !floats[owner]).then_some(level),
                floats: floats[owner],
                elements,
            });
        }
        list.sort_by_key(|conductor| (conductor.name == "ground", conductor.name.clone()));
        let clashes = |([a, b], at): &([usize; 2], Vector3<f64>)| {
            (potential(*a, *at) - potential(*b, *at)).abs() > MIN_JUMP * peak
        };
        let jump = contacts(mesh).into_iter().find(clashes).map(|(_, at)| at);
        let constant = |part: usize| {
            formulas[part].as_ref().map_or(Some(0.0), |formula| formula.as_constant())
        };
        let differ = |[a, b]: &[usize; 2]| {
            constant(*a).zip(constant(*b)).is_some_and(|(a, b)| (a - b).abs() > rounding)
        };
        if let Some(pair) = through_metal(mesh).into_iter().find(differ).filter(|_| jump.is_none())
        {
            let [a, b] = pair.map(|part| quoted(&mesh.parts[part].key));
            let message = format!(
                "the walls under {a} and {b} are two surfaces of one piece of metal, and so must have one potential"
            );
            return Err(LabError::new("walls", message).suggest_all([to_finite_elements(true)]));
        }
        Ok(Self { list, potentials, jump })
    }
}
