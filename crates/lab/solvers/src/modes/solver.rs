use super::on_a_line::LineModes;
use std::cell::OnceCell;
use std::f64::consts::PI;
use std::rc::Rc;

use curlscope_fem::estimate::{Solved, Source};
use curlscope_fem::modes::{self, Resonator};
use curlscope_mesh::TriMesh;
use curlscope_model::domain::Domain;
use curlscope_model::fields::{ComponentField, Fields, GridFunction};
use curlscope_model::problem::exact_wavenumbers;
use curlscope_physics::{BoundaryCondition, Field, Formula, Setup};
use curlscope_scene::{Basis, MethodSpec, Result, Scene, refuse};
use curlscope_sparse::{Eigenpairs, Pencil};
use nalgebra::Vector3;

use super::space::Space;
use super::tracking::TrackedEigenpair;
use crate::elements;
use crate::inspect::{self, Inspection};
use crate::mimetic::modes::{MimeticModes, Mode};
use crate::results::{Estimate, Resonance, Spectrum};
use crate::solver::{Eigenmodes, ErrorEstimator, Solver, unsolved};
use crate::working::{Board, DualMesh, ElementSystem, NamedMatrix, Selection, WorkingFigure};

/// The least error estimate of a mode that means anything. A wavenumber's error is about the square
/// of its mode's, so here it is 1e-13, which is round-off.
const ESTIMATE_FLOOR: f64 = 3e-7;

/// This many higher eigenpairs are tried as competitors, if their k² is under `COMPETITOR_RANGE`
/// times the selected one's.
const MAX_COMPETITORS: usize = 3;
const COMPETITOR_RANGE: f64 = 1.6;
/// Among spurious modes, a computed wavenumber is matched to an exact one only within this
/// fraction, which is about the dispersion error at six DOFs a wavelength.
const MAX_MATCH_GAP: f64 = 0.04;

pub struct ModeSolver {
    domain: Rc<Domain>,
    setup: Setup,
    method: MethodSpec,
    space: Space,
    vectors: Vec<Vec<f64>>,
    spectrum: Spectrum,
    selected: usize,
    /// The error estimate of the selected resonance.
    estimate: OnceCell<Estimate>,
    fields: OnceCell<Fields>,
    competitor: Option<Estimate>,
    /// The eigenpair for the next round of adapting to track.
    tracked: Option<TrackedEigenpair>,
}

/// Pairs computed values with exact ones: in order, unless the basis may have false modes among them.
fn matched(computed: Vec<f64>, exact: &[f64], has_false: bool) -> Vec<Resonance> {
    let in_order = |k: usize| exact.get(k).copied().filter(|_| !has_false);
    let resonance = |(k, wavenumber)| Resonance {
        wavenumber,
        exact: in_order(k),
        uncertainty: 0.0,
        unmatched: false,
    };
    let mut resonances: Vec<_> = computed.into_iter().enumerate().map(resonance).collect();
    if has_false {
        for &exact in exact {
            let gap = |r: &Resonance| (r.wavenumber / exact - 1.0).abs();
            let near =
                resonances.iter_mut().filter(|r| r.exact.is_none() && gap(r) < MAX_MATCH_GAP);
            near.min_by(|a, b| gap(a).total_cmp(&gap(b)))
                .into_iter()
                .for_each(|r| r.exact = Some(exact));
        }
        let known_up_to = exact.last().copied().unwrap_or(0.0);
        resonances
            .iter_mut()
            .for_each(|r| r.unmatched = r.exact.is_none() && r.wavenumber < known_up_to);
    }
    resonances
}

fn lowest(domain: &Domain, pencil: &Pencil, count: usize) -> Result<Eigenpairs> {
    let densest = domain.materials.iter().map(|material| material.index()).fold(0.0, f64::max);
    pencil.lowest(count, (PI / domain.size() / densest).powi(2)).map_err(unsolved)
}

/// Gives each resonance its uncertainty. That of the one that is `estimated` will be replaced.
fn weigh(
    domain: &Domain,
    setup: &Setup,
    resonances: &mut [Resonance],
    estimated: Option<usize>,
) -> Result<()> {
    let mesh_span = domain.max_transit_time() * domain.dofs_per_edge();
    let of_linear = |k: f64| k * (k * mesh_span).powi(2) / 24.0;
    // A corner can leave a high degree far less accurate than dispersion would, so it is set beside the degree below.
    let mut below = Vec::new();
    let is_unknown = |k: usize| resonances[k].exact.is_none() && Some(k) != estimated;
    if let Some((polynomials, mesh)) =
        domain.high_order().filter(|_| !domain.has_chords && (0..resonances.len()).any(is_unknown))
    {
        let space = curlscope_fem::Space::new(mesh, polynomials.degree - 1);
        let resonator = Resonator::new(mesh, space, setup, modes::Basis::Scalar);
        below = lowest(domain, &resonator.pencil, resonances.len())?.pairs;
    }
    for (place, resonance) in resonances.iter_mut().enumerate() {
        let k = resonance.wavenumber;
        resonance.uncertainty = match (resonance.exact, below.get(place)) {
            (Some(exact), _) => (k - exact).abs(),
            (None, Some((square, _))) => (square.sqrt() - k).abs().max(1e-12 * k),
            _ => of_linear(k),
        };
    }
    Ok(())
}

impl ModeSolver {
    /// Solves for the resonances. `tracked` is from the round before, if the mesh is adapting.
    pub fn new(
        scene: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        tracked: Option<TrackedEigenpair>,
    ) -> Result<Self> {
        let method = scene.method.clone();
        let elements = |basis| -> Result<Space> {
            let domain = domain.triangles()?;
            let resonator = Resonator::new(domain.mesh(), elements::space(&domain), setup, basis);
            Ok(Space::Elements(domain, resonator.into()))
        };
        let space = match method.basis {
            _ if domain.is_1d() => Space::Line(LineModes::new(domain.clone(), setup)?.into()),
            Basis::Scalar => elements(modes::Basis::Scalar)?,
            Basis::Edge => elements(modes::Basis::Nedelec)?,
            Basis::VectorNodal => elements(modes::Basis::VectorNodal)?,
            Basis::Mimetic => Space::Mimetic(MimeticModes::new(&domain, setup, &method)?.into()),
        };
        let shown = scene.view.resonance.min(method.count);
        let with_competitors = if scene.mesh.adapt.is_some() { shown + MAX_COMPETITORS } else { 0 };
        let (found, searched_at) = match tracked
            .zip(tracked.and_then(|eigenpair| eigenpair.follow(space.pencil())))
        {
            Some((tracked, found)) => (found, tracked.searched_at),
            None => {
                let found = lowest(&domain, space.pencil(), method.count.max(with_competitors))?;
                (found, space.pencil().mass.rows())
            }
        };
        if found.pairs.is_empty() {
            return refuse("mesh.h", "this mesh is too coarse to hold any resonance");
        }
        let listed = found.pairs.iter().take(method.count);
        let (wavenumbers, vectors) =
            listed.map(|(value, vector)| (value.sqrt(), vector.clone())).unzip();
        let mut resonances = matched(
            wavenumbers,
            &exact_wavenumbers(scene, &domain, method.count),
            method.basis == Basis::VectorNodal,
        );
        let estimated = scene.mesh.adapt.map(|_| shown.min(resonances.len()) - 1);
        weigh(&domain, setup, &mut resonances, estimated)?;
        let spectrum = Spectrum { resonances, zeros: found.zeros };
        let mut solver = Self {
            domain,
            setup: setup.clone(),
            method,
            space,
            vectors,
            spectrum,
            selected: 0,
            estimate: OnceCell::new(),
            fields: OnceCell::new(),
            competitor: None,
            tracked: None,
        };
        solver.select(scene.view.resonance - 1);
        if scene.mesh.adapt.is_some() {
            let is_clear = solver.weigh_by_estimate(&found.pairs[solver.selected + 1..]);
            let wavenumber = solver.spectrum.resonances[0].wavenumber;
            let tracked = TrackedEigenpair { wavenumber, zeros: found.zeros, searched_at };
            solver.tracked = (is_clear && solver.method.count == 1).then_some(tracked);
        }
        Ok(solver)
    }

    /// Sets the selected resonance's uncertainty from its error estimate, as on an adapted mesh the
    /// largest cell says little. True if the higher resonances all lie above it, even allowing for
    /// their errors.
    fn weigh_by_estimate(&mut self, later: &[(f64, Vec<f64>)]) -> bool {
        let (Space::Elements(domain, resonator), Some(selected_estimate)) =
            (&self.space, self.estimate())
        else {
            return false;
        };
        // A computed k² is too high, by about the square of its mode's error.
        let least = |k: f64, estimate: &Estimate| {
            k * (1.0 - estimate.whole.max(estimate.floor).powi(2) / 2.0)
        };
        let wavenumber = self.spectrum.resonances[self.selected].wavenumber;
        let mut lowest = least(wavenumber, selected_estimate);
        let mut competitor = None;
        let mut is_clear = true;
        let is_near =
            |(square, _): &&(f64, _)| *square < COMPETITOR_RANGE * wavenumber * wavenumber;
        for (square, vector) in later.iter().take(MAX_COMPETITORS).filter(is_near) {
            let estimate = self.estimated(domain.mesh(), resonator, square.sqrt(), vector);
            is_clear &= least(square.sqrt(), &estimate) > wavenumber;
            if least(square.sqrt(), &estimate) < lowest {
                lowest = least(square.sqrt(), &estimate);
                competitor = Some(estimate);
            }
        }
        self.competitor = competitor;

        let resonance = &mut self.spectrum.resonances[self.selected];
        let is_missing_curves = self.domain.has_chords && self.domain.polynomials.is_some();
        if resonance.exact.is_none() && !is_missing_curves {
            resonance.uncertainty = wavenumber - lowest;
        }
        is_clear
    }

    fn estimated(
        &self,
        mesh: &TriMesh,
        resonator: &Resonator,
        wavenumber: f64,
        vector: &[f64],
    ) -> Estimate {
        let zero = Formula::constant(0.0);
        let mut dirichlet = vec![None; mesh.edges.len()];
        for wall in &self.domain.walls {
            if self.setup.polarisation.wall_as_tm(wall.kind) == BoundaryCondition::Pec {
                dirichlet[wall.facet] = Some(&zero);
            }
        }
        let (coefficient, factors) = resonator.coefficients(wavenumber);
        let solved = Solved {
            mesh,
            space: &resonator.space,
            field: &resonator.expansion.apply(vector),
            coefficient: &coefficient,
            source: Source::Proportional(&factors),
            dirichlet: &dirichlet,
        };
        elements::estimate(solved, ESTIMATE_FLOOR)
    }

    fn mode(&self, resonance: usize) -> Mode<'_> {
        let wavenumber = self.spectrum.resonances[resonance].wavenumber;
        Mode { wavenumber, vector: &self.vectors[resonance] }
    }

    /// The parts that a mode is known by: the scalar field, or in 3D E.
    fn leading<'a>(&self, fields: &'a Fields) -> &'a [ComponentField] {
        &fields.parts()[..if self.domain.is_3d() { 3 } else { 1 }]
    }

    /// The sign of the strongest lobe. Of lobes that are alike, it is always the same one's, so that
    /// a mode does not turn over from one mesh to the next.
    fn sign_of(&self, fields: &Fields) -> f64 {
        let [low, high] = self.domain.bounds;
        let mut strongest: f64 = 0.0;
        for (k, part) in self.leading(fields).iter().enumerate() {
            for (value, place) in
                part.map.values.iter().zip(self.domain.places(part.map.location).iter())
            {
                let slant = (place - low).dot(&Vector3::new(0.7, 0.45, 0.3)) / (high - low).max();
                let favoured = value * (1.0 - slant / 2.0) * (1.0 - 0.1 * k as f64);
                if favoured.abs() > strongest.abs() {
                    strongest = favoured;
                }
            }
        }
        strongest.signum()
    }

    /// A mode's field, at the scale of its eigenvector.
    fn unscaled_fields(&self, resonance: usize) -> Fields {
        match &self.space {
            Space::Elements(domain, resonator) => {
                let wavenumber = self.spectrum.resonances[resonance].wavenumber;
                let pattern =
                    resonator.pattern(domain.mesh(), wavenumber, &self.vectors[resonance]);
                let scalar = if self.method.basis == Basis::Scalar {
                    elements::map(&self.domain, &resonator.space, &pattern.scalar)
                } else {
                    GridFunction::in_cells(pattern.scalar)
                };
                let sign = self.setup.polarisation.signs()[0];
                Fields::new_2d(
                    self.setup.polarisation.components(),
                    scalar,
                    pattern.in_plane.into_iter().map(|v| v * sign),
                )
            }
            Space::Mimetic(modes) => modes.fields(self.mode(resonance)),
            Space::Line(modes) => modes.fields(self.mode(resonance)),
        }
    }

    /// The value of a mode's strongest lobe, with its sign.
    fn peak(&self, fields: &Fields) -> f64 {
        let peak = self
            .leading(fields)
            .iter()
            .flat_map(|part| part.map.outermost(&self.domain).into_owned())
            .fold(0.0, |peak: f64, v| peak.max(v.abs()));
        peak * self.sign_of(fields)
    }

    /// The selected eigenvector, at the scale of the field on show.
    fn shown_vector(&self) -> Vec<f64> {
        let peak = self.peak(&self.unscaled_fields(self.selected));
        self.vectors[self.selected].iter().map(|value| value / peak).collect()
    }

    /// A mode's field, scaled so that its largest magnitude is 1.
    fn fields_of(&self, resonance: usize) -> Fields {
        let mut fields = self.unscaled_fields(resonance);
        let peak = self.peak(&fields);
        for part in fields.parts_mut() {
            part.map.values.iter_mut().for_each(|value| *value /= peak);
        }
        fields
    }
}

impl Solver for ModeSolver {
    fn unknowns(&self) -> usize {
        self.space.pencil().mass.rows()
    }

    fn fields(&mut self, _t: f64) -> Fields {
        self.fields.get_or_init(|| self.fields_of(self.selected)).clone()
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        self.space.matrices(self.method.basis)
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        match self.method.basis {
            Basis::Scalar => vec![WorkingFigure::Update, WorkingFigure::Assembly],
            Basis::Mimetic => vec![WorkingFigure::Update, WorkingFigure::Operators],
            Basis::Edge | Basis::VectorNodal => Vec::new(),
        }
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        let Space::Mimetic(modes) = &self.space else {
            return Some(self.element_system(t)?.board(cell, wanted));
        };
        let mode = Mode { vector: &self.shown_vector(), ..self.mode(self.selected) };
        Some(modes.board(&self.domain, mode, cell, wanted))
    }

    fn element_system(&mut self, _t: f64) -> Option<ElementSystem<'_>> {
        let mode = Mode { vector: &self.shown_vector(), ..self.mode(self.selected) };
        self.space.element_system(mode).filter(|_| self.method.basis == Basis::Scalar)
    }

    fn dual_mesh(&self) -> Option<DualMesh> {
        let Space::Mimetic(modes) = &self.space else { return None };
        Some(modes.complex().dual)
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        match &self.space {
            Space::Elements(domain, resonator) => {
                let (unknowns, block) = resonator.element_stiffness(domain.mesh(), cell);
                inspect::element(
                    &self.domain,
                    cell,
                    &unknowns,
                    &[("K", elements::rows(block), None)],
                )
            }
            Space::Line(modes) => modes.inspect(cell),
            Space::Mimetic(modes) => modes
                .inspect(Mode { vector: &self.shown_vector(), ..self.mode(self.selected) }, cell),
        }
    }

    fn on_refined_mesh(
        &self,
        scene: &Scene,
        domain: &Rc<Domain>,
        setup: &Setup,
    ) -> Option<Result<Box<dyn Solver>>> {
        Some(
            Self::new(scene, domain.clone(), setup, self.tracked)
                .map(|solver| Box::new(solver) as _),
        )
    }

    fn as_eigenmodes(&self) -> Option<&dyn Eigenmodes> {
        Some(self)
    }

    fn as_eigenmodes_mut(&mut self) -> Option<&mut dyn Eigenmodes> {
        Some(self)
    }

    fn as_error_estimator(&self) -> Option<&dyn ErrorEstimator> {
        (self.method.basis == Basis::Scalar && !self.domain.is_1d()).then_some(self)
    }
}

impl ErrorEstimator for ModeSolver {
    fn estimate(&self) -> Option<&Estimate> {
        match &self.space {
            Space::Elements(domain, resonator) if self.method.basis == Basis::Scalar => {
                let wavenumber = self.spectrum.resonances[self.selected].wavenumber;
                let vector = &self.vectors[self.selected];
                Some(
                    self.estimate.get_or_init(|| {
                        self.estimated(domain.mesh(), resonator, wavenumber, vector)
                    }),
                )
            }
            _ => None,
        }
    }

    /// On the true domain, the share by which k² is too high is the square of the mode's error.
    fn true_error(&self, _: Option<&Field>) -> Option<f64> {
        let Resonance { wavenumber, exact, .. } = self.spectrum.resonances[self.selected];
        let excess = 1.0 - (exact? / wavenumber).powi(2);
        (!self.domain.has_chords && excess > 1e-11).then(|| excess.sqrt())
    }

    fn competitor(&self) -> Option<&Estimate> {
        self.competitor.as_ref()
    }
}

impl Eigenmodes for ModeSolver {
    fn spectrum(&self) -> &Spectrum {
        &self.spectrum
    }

    fn select(&mut self, resonance: usize) {
        let selected = resonance.min(self.vectors.len() - 1);
        if selected != self.selected {
            self.selected = selected;
            self.estimate.take();
            self.fields.take();
            self.competitor = None;
        }
    }

    fn picture(&self, resonance: usize) -> GridFunction {
        let fields = self.fields_of(resonance);
        let square =
            |part: &ComponentField| curlscope_sparse::dot(&part.map.values, &part.map.values);
        let strongest = self.leading(&fields).iter().max_by(|a, b| square(a).total_cmp(&square(b)));
        strongest.unwrap_or(fields.scalar()).map.clone()
    }
}
