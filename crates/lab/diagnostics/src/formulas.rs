//! Whether each formula is wide enough for the mesh, and slow enough for the time step.
//!
//! A method sees a formula only at its own places and times. So the formula is also sampled finely
//! where it matters, and compared with what the nearest of those would say.

use curlscope_model::Note;
use curlscope_model::domain::{Domain, least_size};
use curlscope_model::fields::{EvaluationPoint, GridFunction};
use curlscope_model::geometry::low_discrepancy_point;
use curlscope_model::requirements::Equation;
use curlscope_physics::{Component, Formula, with_names_replaced};
use curlscope_scene::{
    Axis, BoundaryKind, BoundarySpec, Edit, Expression, Fix, MeshKind, Scene, Source, SourceEdit,
    brief, edit, quoted, rounded,
};
use curlscope_simulation::Simulation;
use curlscope_solvers as solvers;
use curlscope_solvers::{finer, kind_of, shorter_step};
use nalgebra::Vector3;

use crate::resolution::carrier;
use crate::sampling::{Sample, samples};

/// A formula is unresolved once its L1 error as the mesh samples it is this fraction of its L1
/// norm. Piecewise-constant samples of a sine are out by about 1.6 over the cells a wavelength, so
/// this is four cells.
const MAX_SAMPLING_ERROR: f64 = 0.4;
/// A formula is also unresolved once the integral of its magnitude is out by this fraction, as when
/// a narrow source falls between samples. That changes the total field by as much.
const MAX_INTEGRAL_ERROR: f64 = 0.15;
/// The L1 error that fixes aim for: that of a sine at about ten cells a wavelength.
const TARGET_SAMPLING_ERROR: f64 = 0.15;
/// A cavity mode needs no check if a cell is under this fraction of its half-wave. That is eight
/// cells a wavelength, twice what `MAX_SAMPLING_ERROR` asks.
const WELL_RESOLVED_MODE: f64 = 0.25;
/// A formula under this fraction of its peak elsewhere is only a tail: a Gaussian's, three widths
/// out.
const NEGLIGIBLE: f64 = 1e-4;
/// A formula has a peak if a thousandfold wider range raises its bound by less than this. Even a
/// logarithm doubles.
const MAX_BOUNDED_GROWTH: f64 = 1.5;
/// Local refinement is suggested only if a uniform mesh would need cells under this fraction of
/// their size, and so over 25 times as many.
const MAX_SPOT_REFINEMENT: f64 = 0.2;
/// A feature is a spot if `MIN_SPOT_SHARE` of it is within this many of the refined cells of its
/// peak.
const SPOT_CELLS: f64 = 40.0;
/// The fraction of a formula that a spot must hold.
const MIN_SPOT_SHARE: f64 = 0.9;
/// A current that needs cells under this fraction of their size may have its t in seconds, which
/// makes it at least 3e8 times too fast.
const SUSPICIOUSLY_FAST: f64 = 1e-4;
/// A misplaced peak is looked for over a range this many times wider, which covers millimetres
/// typed for metres.
const SEARCH_WIDENING: f64 = 1e3;
/// No fix asks for an edge under this fraction of the domain. A cell's area would be 1e-14 of the
/// whole, which is near round-off.
const MIN_EDGE_FRACTION: f64 = 1e-7;
/// A formula's t may be in seconds if, read so, its time scale is in this range of multiples of the
/// shortest that the mesh resolves.
const PLAUSIBLE_RATE: std::ops::Range<f64> = 0.03..1e3;
/// A fix for a formula in time aims for this many times `TARGET_SAMPLING_ERROR`, which is still
/// about half of `MAX_SAMPLING_ERROR`.
const TIME_ERROR_ALLOWANCE: f64 = 1.5;
/// The L1 error at which a wall's potential is unresolved. It is interpolated linearly, which at
/// four cells a wavelength gives about half the error of constant samples.
const MAX_POTENTIAL_ERROR: f64 = MAX_SAMPLING_ERROR / 2.0;
/// A fix for a potential aims this many times under `TARGET_SAMPLING_ERROR`, as linear
/// interpolation gains twice the order from refining.
const POTENTIAL_FIX_MARGIN: f64 = 3.0;
/// A potential is zero on a curved wall if its samples there are under this fraction of its values
/// on the chords, and so only round-off.
const ZERO_ON_CURVE: f64 = 1e-9;

/// One of a scene's formulas.
struct SceneFormula {
    key: String,
    /// The formula's name in a sentence, such as "The charge".
    name: String,
    formula: Formula,
    removal: Edit,
    /// Whether the formula is meant to drive the field. Part of an exact solution may be yet to
    /// arrive.
    must_be_present: bool,
}

pub fn check(simulation: &Simulation) -> Vec<Note> {
    let scene = simulation.scene();
    let mut notes = Vec::new();
    if solvers::equation(scene) == Equation::Potential {
        let charge = scene.charge.as_ref().and_then(|charge| charge.compile("").ok());
        let subject = |formula| SceneFormula {
            key: "charge".into(),
            name: "The charge".into(),
            formula,
            removal: edit!(charge = None),
            must_be_present: true,
        };
        notes.extend(charge.and_then(|formula| in_space(simulation, &subject(formula), 0.0)));
        notes.extend(scene.walls.iter().filter_map(|(key, wall)| potential(simulation, key, wall)));
    }
    if !solvers::is_time_domain(scene) {
        return notes;
    }
    notes.extend(starting_field(simulation));
    for (k, source) in scene.sources.iter().enumerate() {
        let Source::Current { jx, jy, jz } = source else { continue };
        for (axis, name, text) in [(Axis::X, "jx", jx), (Axis::Y, "jy", jy), (Axis::Z, "jz", jz)] {
            let Some(formula) = text.as_ref().and_then(|text| text.compile("").ok()) else {
                continue;
            };
            let subject = SceneFormula {
                key: format!("sources.{k}.{name}"),
                name: format!("The current of source {}", k + 1),
                formula,
                removal: Edit::without_source(scene, k),
                must_be_present: true,
            };
            let slowed = |factor: f64| {
                let formula = in_seconds(scene, text.as_ref()?, factor)?;
                Some(Fix::new(
                    "Take its t as seconds",
                    [Edit::source(k, SourceEdit::Current(axis, formula))],
                ))
            };
            notes.extend(current(simulation, &subject, slowed));
        }
    }
    notes
}

fn starting_field(simulation: &Simulation) -> Option<Note> {
    let scene = simulation.scene();
    let (key, removal) = match (&scene.initial, &scene.exact, &scene.mode) {
        (Some(_), _, _) => ("initial", edit!(initial = None)),
        (_, Some(_), _) => ("exact", edit!(exact = None)),
        (_, _, Some(numbers)) => {
            // A mode has no narrow features to look for, unless the mesh is coarse.
            let across = simulation.domain().bounds[1] - simulation.domain().bounds[0];
            let narrowest = across.as_slice()[..simulation.domain().cells.dimension().axes()]
                .iter()
                .copied()
                .fold(f64::MAX, f64::min);
            let half_waves = f64::from(numbers.iter().sum::<u32>());
            if simulation.domain().max_transit_time().max(simulation.dt()) * half_waves
                < WELL_RESOLVED_MODE * narrowest
            {
                return None;
            }
            ("mode", edit!(mode = None))
        }
        _ => return None,
    };
    let of_component = |(component, formula): (Component, Formula)| {
        let path = if key == "mode" { key.into() } else { format!("{key}.{}", component.name()) };
        let subject = SceneFormula {
            key: path,
            name: "The starting field".into(),
            formula,
            removal: removal.clone(),
            must_be_present: key == "initial",
        };
        in_space(simulation, &subject, 0.0)
    };
    simulation
        .problem()
        .initial
        .formulas()
        .filter(|(component, _)| *component != Component::U)
        .find_map(of_component)
}

/// Whether a formula whose peak is `peak` here has a far higher one elsewhere. `range_over` bounds it
/// over this many times the stretch. One that grows for ever, as x² does, has no peak elsewhere.
fn peaks_elsewhere(peak: f64, range_over: impl Fn(f64) -> [f64; 2]) -> bool {
    let tallest = |stretch: f64| range_over(stretch).map(f64::abs).into_iter().fold(0.0, f64::max);
    peak < NEGLIGIBLE * tallest(SEARCH_WIDENING)
        && tallest(SEARCH_WIDENING.powi(2)) < MAX_BOUNDED_GROWTH * tallest(SEARCH_WIDENING)
}

/// A formula's values at the samples that are in the domain, and the cells that they are in.
struct SampledFormula<'a> {
    formula: &'a Formula,
    t: f64,
    samples: Vec<Sample>,
    cells: Vec<usize>,
    values: Vec<f64>,
}

impl<'a> SampledFormula<'a> {
    fn new(domain: &Domain, formula: &'a Formula, t: f64) -> Self {
        let all = samples(domain.bounds, |part| formula.range(part, [t, t]));
        let (samples, cells) =
            all.into_iter().filter_map(|sample| Some((sample, domain.find(sample.at)?))).unzip();
        let mut spread = Self { formula, t, samples, cells, values: Vec::new() };
        spread.values = spread.values_at(|k| spread.samples[k].at);
        spread
    }

    fn values_at(&self, place: impl Fn(usize) -> Vector3<f64>) -> Vec<f64> {
        let places: Vec<_> = (0..self.samples.len()).map(place).collect();
        finite(self.formula.sample(&places).values(self.t))
    }

    /// The formula's values as the method sees them: that at each cell's centre, or that of the
    /// cell's polynomial.
    fn as_seen(&self, domain: &Domain) -> Vec<f64> {
        let places = domain.places(domain.quadrature_location());
        let map = GridFunction::at_quadrature_points(
            domain,
            finite(self.formula.sample(&places).values(self.t)),
        );
        let spots = self.samples.iter().zip(&self.cells);
        spots
            .map(|(sample, &cell)| map.as_drawn(domain, &EvaluationPoint::new(cell, sample.at)))
            .collect()
    }

    /// The relative L1 error if each sample is moved by 0.4 of a length, which is about the mean
    /// distance from a point of a cell to its centre.
    fn error_over(&self, domain: &Domain, length: impl Fn(usize) -> f64) -> f64 {
        let step = |k: usize| {
            domain
                .flattened(low_discrepancy_point(7 * k + 1).add_scalar(-0.5))
                .try_normalize(0.0)
                .unwrap_or_default()
                * 0.4
                * length(self.cells[k])
        };
        relative_l1_error(
            &self.samples,
            &self.values,
            &self.values_at(|k| self.samples[k].at + step(k)),
        )
    }

    /// The fraction of the formula's L1 norm that is within `reach` of its peak.
    fn share_within(&self, reach: f64) -> f64 {
        let centre = self.strongest();
        let near: Vec<_> = (self.samples.iter().zip(&self.values))
            .map(|(sample, &value)| if (sample.at - centre).norm() < reach { value } else { 0.0 })
            .collect();
        total(&self.samples, &near) / total(&self.samples, &self.values)
    }

    fn strongest(&self) -> Vector3<f64> {
        let k = (0..self.values.len())
            .max_by(|&a, &b| self.values[a].abs().total_cmp(&self.values[b].abs()));
        k.map_or(Vector3::zeros(), |k| self.samples[k].at)
    }
}

fn finite(values: Vec<f64>) -> Vec<f64> {
    values.into_iter().map(|value| if value.is_finite() { value } else { 0.0 }).collect()
}

/// The integral of a formula's magnitude.
fn total(samples: &[Sample], values: &[f64]) -> f64 {
    samples.iter().zip(values).map(|(sample, value)| sample.weight * value.abs()).sum()
}

fn relative_l1_error(samples: &[Sample], truth: &[f64], seen: &[f64]) -> f64 {
    let errors: Vec<_> = truth.iter().zip(seen).map(|(truth, seen)| truth - seen).collect();
    total(samples, &errors) / total(samples, truth)
}

/// The largest refinement factor 2^(-k/2) at which the sampling error is under its target.
fn factor_needed(error_at: impl Fn(f64) -> f64) -> f64 {
    (1..100)
        .map(|k| 0.5f64.powf(f64::from(k) / 2.0))
        .find(|&factor| error_at(factor) < TARGET_SAMPLING_ERROR)
        .unwrap_or(0.0)
}

impl SceneFormula {
    fn warning(&self, trouble: &str, fixes: impl IntoIterator<Item = Fix>) -> Note {
        let note =
            Note::warning(format!("{} {trouble}", self.name)).about(&self.key).suggest_all(fixes);
        if note.fixes.is_empty() {
            note.suggest("Leave it out", [self.removal.clone()])
        } else {
            note
        }
    }
}

fn in_space(simulation: &Simulation, subject: &SceneFormula, t: f64) -> Option<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let formula = &subject.formula;
    if formula.as_constant().is_some() {
        return None;
    }
    let spread = SampledFormula::new(domain, formula, t);
    let peak = spread.values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    let around = |stretch: f64| {
        let margin = stretch * domain.size();
        [domain.bounds[0].add_scalar(-margin), domain.bounds[1].add_scalar(margin)]
    };
    if subject.must_be_present
        && peaks_elsewhere(peak, |stretch| formula.range(around(stretch), [t, t]))
    {
        return Some(
            subject.warning("is next to nothing throughout the domain. Does it lie outside?", []),
        );
    }

    let seen = spread.as_seen(domain);
    let counted = total(&spread.samples, &seen) / total(&spread.samples, &spread.values);
    if relative_l1_error(&spread.samples, &spread.values, &seen) > MAX_SAMPLING_ERROR
        || (counted - 1.0).abs() > MAX_INTEGRAL_ERROR
    {
        let factor = factor_needed(|factor| {
            spread.error_over(domain, |cell| factor * domain.dof_spacing(cell))
        });
        let uniform = finer(scene, domain, factor);
        let is_spot = factor < MAX_SPOT_REFINEMENT
            && spread.share_within(SPOT_CELLS * factor * domain.h) > MIN_SPOT_SHARE;
        let graded = is_spot.then(|| graded(simulation, spread.strongest(), factor)).flatten();

        // The samples find the place only to about the width of the feature.
        let rounding = 10f64.powf((factor * domain.h).max(1e-6 * domain.size()).log10().ceil());
        let near =
            domain.describe_point((spread.strongest() / rounding).map(f64::round) * rounding);
        let trouble = format!("is too narrow for this mesh, or varies too fast, near {near}.");
        return Some(subject.warning(&trouble, uniform.into_iter().chain(graded)));
    }

    // A wave moves on by its speed times the step, and the field there must not be much different.
    let stride = |cell: usize| simulation.dt() / domain.materials[cell].index();
    let is_stepped = solvers::is_time_domain(scene)
        && carrier(simulation) == 0.0
        && simulation.dt() > domain.max_transit_time();
    if is_stepped && spread.error_over(domain, stride) > MAX_SAMPLING_ERROR {
        let factor =
            factor_needed(|factor| spread.error_over(domain, |cell| factor * stride(cell)));
        return Some(subject.warning(
            "is too narrow for this time step: a wave crosses it in a step or two.",
            [shorter_step(simulation.domain(), factor * simulation.dt())],
        ));
    }
    None
}

/// A fix that refines the mesh round one point alone. That will do for a charge, which does not
/// travel.
fn graded(simulation: &Simulation, at: Vector3<f64>, factor: f64) -> Option<Fix> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let least = rounded(factor * domain.h, 2);
    if solvers::is_time_domain(scene)
        || kind_of(scene) != MeshKind::Distmesh
        || scene.mesh.size.is_some()
        || least < MIN_EDGE_FRACTION * domain.size()
    {
        return None;
    }
    let [x, y] = [at.x, at.y].map(|x| rounded((x / least).round() * least, 12) + 0.0);
    let size =
        format!("min(max(0.1 hypot(x - {x}, y - {y}), {}), {})", brief(least), brief(domain.h))
            .replace("- -", "+ ");
    let h = rounded(least_size(scene, &Formula::parse(&size).ok()?)?, 3);
    Some(Fix::new(
        "Refine the mesh around it",
        [edit!(mesh.size = Expression::Text(size)), edit!(mesh.h = h)],
    ))
}

/// Checks that a current is resolved in time and in space. `slowed` gives a fix that makes it
/// change more slowly by some factor, if there is one.
fn current(
    simulation: &Simulation,
    subject: &SceneFormula,
    slowed: impl Fn(f64) -> Option<Fix>,
) -> Option<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let formula = &subject.formula;
    let run = [0.0, simulation.end_time()];
    if formula.as_constant().is_some() {
        return None;
    }

    // Its course in time is followed at the place where it is strongest.
    let reach =
        |p: Vector3<f64>| formula.range([p, p], run).map(f64::abs).into_iter().fold(0.0, f64::max);
    let places =
        samples(domain.bounds, |part| formula.range(part, run)).into_iter().map(|sample| sample.at);
    let strongest = places
        .filter(|&p| domain.find(p).is_some())
        .map(|p| (reach(p), p))
        .max_by(|a, b| a.0.total_cmp(&b.0))?
        .1;
    let times = samples(run.map(|t| t * Vector3::x()), |[from, to]| {
        formula.range([strongest; 2], [from.x, to.x])
    });
    let delayed = |by: f64| {
        let value = |(k, sample): (usize, &Sample)| {
            formula.at(strongest, sample.at.x + by * low_discrepancy_point(7 * k + 1).y)
        };
        finite(times.iter().enumerate().map(value).collect())
    };
    let values = delayed(0.0);
    let error_over = |span: f64| relative_l1_error(&times, &values, &delayed(span));
    let loudest = (0..times.len()).max_by(|&a, &b| values[a].abs().total_cmp(&values[b].abs()))?;
    if peaks_elsewhere(values[loudest].abs(), |stretch| {
        formula.range([strongest; 2], [0.0, stretch * run[1]])
    }) {
        return Some(subject.warning("has hardly begun by the end time.", []));
    }

    let span = domain.max_transit_time();
    if error_over(span) > MAX_SAMPLING_ERROR {
        let factor = factor_needed(|factor| error_over(factor * span) / TIME_ERROR_ALLOWANCE);
        let hint = if factor < SUSPICIOUSLY_FAST {
            " Is its t in seconds? Time here is in units of length, as c = 1."
        } else {
            ""
        };
        let trouble = format!("changes too fast for this mesh and its time step to follow.{hint}");
        return Some(
            subject
                .warning(&trouble, finer(scene, domain, factor).into_iter().chain(slowed(factor))),
        );
    } else if carrier(simulation) == 0.0 && error_over(simulation.dt()) > MAX_SAMPLING_ERROR {
        let factor = factor_needed(|factor| error_over(factor * simulation.dt()));
        return Some(subject.warning(
            "changes too fast for this time step to follow.",
            [shorter_step(simulation.domain(), factor * simulation.dt())],
        ));
    }
    in_space(simulation, subject, times[loudest].at.x)
}

/// A formula with its t taken as seconds, if that would make it about `factor` times as fast.
fn in_seconds(scene: &Scene, formula: &Expression, factor: f64) -> Option<Expression> {
    let second = crate::units::second(scene);
    let Expression::Text(text) = formula else { return None };
    let converted = with_names_replaced(text, &|name| {
        (name == "t").then(|| format!("(t / {:e})", rounded(second, 6)))
    })?;
    PLAUSIBLE_RATE.contains(&(factor * second)).then_some(Expression::Text(converted))
}

/// Checks that a Dirichlet potential is resolved. It is sampled at a wall's nodes, and interpolated
/// between them.
fn potential(simulation: &Simulation, key: &str, wall: &BoundarySpec) -> Option<Note> {
    const POINTS: usize = 16;
    let domain = simulation.domain();
    let cells = &simulation.domain().cells;
    let BoundarySpec::Potential { potential } = wall else { return None };
    let formula = potential.compile("").ok().filter(|formula| formula.as_constant().is_none())?;
    let edges = domain.walls.iter().filter(|wall| *wall.key == *key);
    let edges: Vec<_> =
        edges.map(|wall| [0, 1].map(|k| cells.node(cells.facet(wall.facet).nodes[k]))).collect();
    let share = |k: usize| ((k % POINTS) as f64 + low_discrepancy_point(k).x) / POINTS as f64;
    let place = |k: usize, share: f64| edges[k / POINTS][0].lerp(&edges[k / POINTS][1], share);
    let points = 0..POINTS * edges.len();
    let along: Vec<_> = points
        .clone()
        .map(|k| Sample { at: place(k, share(k)), weight: (place(k, 0.0) - place(k, 1.0)).norm() })
        .collect();
    let truth = finite(along.iter().map(|sample| formula.at(sample.at, 0.0)).collect());

    // What is seen when the edges are `factor` times as long.
    let seen = |factor: f64| {
        let factor = factor / domain.dofs_per_edge();
        let value = |k: usize| {
            let start = (share(k) / factor).floor() * factor;
            let [a, b] = [start, start + factor].map(|share| formula.at(place(k, share), 0.0));
            a + (b - a) * (share(k) - start) / factor
        };
        finite(points.clone().map(value).collect())
    };
    // On a curved wall, a formula that is zero there is not zero on the chords.
    let is_curved =
        !domain.geometry.outline.as_ref().is_some_and(|outline| outline.is_rectilinear());
    let is_zero = is_curved && total(&along, &seen(1.0)) < ZERO_ON_CURVE * total(&along, &truth);
    (relative_l1_error(&along, &truth, &seen(1.0)) > MAX_POTENTIAL_ERROR && !is_zero).then(|| {
        let factor = factor_needed(|factor| {
            POTENTIAL_FIX_MARGIN * relative_l1_error(&along, &truth, &seen(factor))
        });
        let path = format!("walls.{key}");
        let subject = SceneFormula {
            key: format!("{path}.potential"),
            name: format!("The potential of the wall {}", quoted(key)),
            formula: formula.clone(),
            removal: Edit::wall(key, BoundaryKind::Pec),
            must_be_present: false,
        };
        subject.warning(
            "varies too fast along it for this mesh.",
            finer(simulation.scene(), domain, factor),
        )
    })
}
