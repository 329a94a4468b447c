//! The Yee cell: its samples as a table, and the update of one of them with the numbers in.

use curlscope_fdtd::{Difference, Yee};
use curlscope_mesh::Site;
use curlscope_model::domain::GridDomain;
use curlscope_physics::Component;
use curlscope_scene::brief;
use nalgebra::Vector3;

use crate::inspect::{Inspection, Mark, one_page, outlined, table, title};
use crate::working::notation::{level, symbol};
use crate::working::{Board, Form, Role, Selection, Sketch, SketchItem, Sum, SumStyle, Term};

/// A sample's arrow is this share of the cell long.
const ARROW_LENGTH: f64 = 0.34;
const AXES: [&str; 3] = ["x", "y", "z"];

/// A sample's place as the textbook writes it, such as "(i+½, j)", where the cell's lowest corner is (i, j, k).
fn indices(yee: &Yee, cell: Site, position: Vector3<f64>) -> String {
    let layout = &yee.layout;
    let along = |axis: usize| {
        let halves = (2.0
            * ((position - layout.origin)[axis] / layout.spacing[axis] - cell[axis] as f64))
            .round();
        let offset = match halves as i32 {
            0 => "",
            1 => "+½",
            2 => "+1",
            3 => "+3/2",
            _ => "−½",
        };
        format!("{}{offset}", ["i", "j", "k"][axis])
    };
    format!("({})", (0..layout.dimension).map(along).collect::<Vec<_>>().join(", "))
}

/// The arrow of a sample, unless it points out of the picture.
fn arrow(yee: &Yee, component: Component) -> Option<Vector3<f64>> {
    let (layout, axis) = (&yee.layout, component as usize % 3);
    (axis < layout.dimension.max(2))
        .then(|| Vector3::ith(axis, ARROW_LENGTH * layout.spacing[axis.min(layout.dimension - 1)]))
}

fn mark<'a>(
    sketch: &'a mut Sketch,
    yee: &Yee,
    (component, at): (Component, Vector3<f64>),
    role: Role,
) -> &'a mut SketchItem {
    match arrow(yee, component) {
        Some(arrow) => sketch.add(Form::Arrow, role, [at - arrow / 2.0, at + arrow / 2.0]),
        None => sketch.dot(role, at),
    }
}

fn role_of(component: Component) -> Role {
    if component.is_electric() { Role::Electric } else { Role::Magnetic }
}

/// The site of the sample on one side of a difference: 0 for its upper one, and 1 for its lower. `None` if it is
/// outside the domain.
fn neighbour(
    yee: &Yee,
    (component, mut site): (Component, Site),
    difference: &Difference,
    side: usize,
) -> Option<Site> {
    let (layout, axis) = (&yee.layout, difference.axis);
    let index = (site[axis] + usize::from(!component.is_electric())) as isize - side as isize;
    let cells = layout.cells[axis] as isize;
    site[axis] =
        usize::try_from(if layout.is_periodic[axis] { index.rem_euclid(cells) } else { index })
            .ok()?;
    (yee.share(difference.source, site) > 0.0).then_some(site)
}

pub fn board(domain: &GridDomain, yee: &Yee, t: f64, cell: usize, wanted: Selection) -> Board {
    let (layout, corner) = (&yee.layout, domain.mesh().cell_site(cell));
    let is_electric = wanted.stage > 0;
    let components: Vec<_> = layout.field(is_electric).collect();
    let component = components[wanted.view.min(components.len() - 1)];
    let sites = layout.sites_on(component, corner);
    let place = |site: Site| indices(yee, corner, layout.position(component, site));
    let sides = sites.iter().filter(|_| sites.len() > 1).map(|&site| place(site)).collect();
    let board = Board::choosing(
        wanted,
        vec!["Update H".into(), "Update E".into()],
        components.iter().map(|&each| title(each)).collect(),
        sides,
    );
    let site = sites[board.selection.side];
    let position = layout.position(component, site);
    let mut after = yee.clone();
    after.step(t);

    let mut sketch = Sketch::of_cell(domain, cell);
    // In 3D the six neighbours' edges would hide the samples.
    sketch.items.retain(|item| !domain.is_3d() || item.role != Role::Context);
    let mut drawn = vec![position];
    let mut terms = Vec::new();
    let first_mark = sketch.items.len();
    for (difference, side) in layout
        .differences(component)
        .iter()
        .flat_map(|difference| [(*difference, 0), (*difference, 1)])
    {
        let Some(other) = neighbour(yee, (component, site), &difference, side) else { continue };
        let direction = 1.0 - 2.0 * side as f64;
        let at = position
            + Vector3::ith(difference.axis, direction * layout.spacing[difference.axis] / 2.0);
        // The curl of E enters H's update with a minus sign. On a wall, E has only its share of the loop of H.
        let (value, scale) = if is_electric {
            (
                after.value(difference.source, other),
                yee.share(difference.source, other) / yee.share(component, site),
            )
        } else {
            (yee.value(difference.source, other), -1.0)
        };
        let factor = direction * difference.factor * scale;
        let name = format!("{}{}", symbol(difference.source), indices(yee, corner, at));
        let multiple = (factor.abs() * layout.spacing[difference.axis] * 100.0).round() / 100.0;
        let written = format!(
            "{}{}{name}/Δ{}",
            if factor < 0.0 { "−" } else { "" },
            if multiple == 1.0 { String::new() } else { format!("{multiple} ") },
            AXES[difference.axis]
        );
        mark(&mut sketch, yee, (difference.source, at), role_of(difference.source))
            .labelled(symbol(difference.source))
            .valued(value)
            .part(&name);
        terms.push(Term::new(written, [factor, value]).of(name));
        drawn.push(at);
    }
    for &each in &layout.components {
        for (k, at) in layout
            .sites_on(each, corner)
            .into_iter()
            .map(|site| layout.position(each, site))
            .enumerate()
        {
            if drawn.iter().all(|known| (known - at).norm() > 1e-3 * layout.spacing.x) {
                mark(&mut sketch, yee, (each, at), role_of(each))
                    .picks((each == component).then_some(k));
            }
        }
    }
    let name = symbol(component);
    mark(&mut sketch, yee, (component, position), Role::Chosen).labelled(&name).part("sample");
    sketch.frame_from(first_mark);

    let (other_field, constant, sign, [from, to]) =
        if is_electric { ("H", "ε", 1.0, [0.0, 1.0]) } else { ("E", "μ", -1.0, [-0.5, 0.5]) };
    let curl_symbol = format!("(∇×{other_field})_{{{}}}", AXES[component as usize % 3]);
    let curl: f64 = terms.iter().map(Term::value).sum();
    let [decay, gain] = yee.factors(component, site);
    let (old, new) = (yee.value(component, site), after.value(component, site));
    let old_symbol = format!("{name}^{{{}}}", level(from));
    let update_terms = if decay == 1.0 {
        [
            Term::new(old_symbol, [old]).of("sample"),
            Term::new(
                format!("{}(Δt/{constant}) {curl_symbol}", if is_electric { "" } else { "−" }),
                [sign * gain, curl],
            ),
        ]
    } else {
        [
            Term::new(format!("C_{{a}} {old_symbol}"), [decay, old]).of("sample"),
            Term::new(format!("C_{{b}} {curl_symbol}"), [gain, curl]),
        ]
    };
    let scale = terms.iter().fold(old.abs(), |most, term| most.max((gain * term.value()).abs()));
    let mut sums = vec![Sum::new(SumStyle::Column, &curl_symbol, "", curl).with(terms)];
    let material = yee.material(component, site);
    if let Some(material) = material {
        sums.extend([Sum::given(constant, material), Sum::given("Δt", yee.dt)]);
        sums.extend(
            [("C_{a}", decay), ("C_{b}", gain)]
                .into_iter()
                .filter(|_| decay != 1.0)
                .map(|(name, value)| Sum::given(name, value)),
        );
        sums.push(
            Sum::new(SumStyle::Row, format!("{name}^{{{}}}", level(to)), "", new)
                .with(update_terms)
                .with_remainder("sources, PML", scale),
        );
    }
    let caption = match (material, decay == 1.0) {
        (None, _) => "This sample lies along a conductor, so it stays zero. Choose another.",
        (_, true) => {
            "E and H are sampled half a cell and half a step apart, so each curl is a central difference about the sample that it updates."
        }
        (_, false) => {
            "With loss, the current is taken at the mean of the old E and the new. That gives the factors Ca and Cb."
        }
    };
    board.showing(format!("Yee cell {}", cell + 1), caption.into(), sketch, sums)
}

pub fn inspection(domain: &GridDomain, yee: &Yee, t: f64, cell: usize) -> Inspection {
    let (layout, corner) = (&yee.layout, domain.mesh().cell_site(cell));
    let (mut inspection, geometry) = outlined(domain, cell);
    inspection.marks.clear();
    let mut of_field = |is_electric: bool| {
        let mut rows = Vec::new();
        for component in layout.field(is_electric) {
            for site in layout.sites_on(component, corner) {
                let at = layout.position(component, site);
                let material = yee.material(component, site);
                let numbers = [
                    &at.as_slice()[..layout.dimension],
                    &[yee.value(component, site)],
                    material.as_slice(),
                ];
                rows.push((
                    format!("{} {}", title(component), indices(yee, corner, at)),
                    numbers.concat(),
                ));
                inspection.marks.push(Mark {
                    label: title(component),
                    at: at.into(),
                    arrow: arrow(yee, component).map(Into::into),
                });
            }
        }
        let (field, time, constant) =
            if is_electric { ("E", t, "ε") } else { ("H", t - yee.dt / 2.0, "μ") };
        let columns = [&["Sample"], &AXES[..layout.dimension], &["Value", constant]].concat();
        table(&format!("The samples of {field}, at t = {}", brief(time)), columns, rows)
    };
    let tables = vec![of_field(true), of_field(false), geometry];
    one_page(inspection, tables)
}
