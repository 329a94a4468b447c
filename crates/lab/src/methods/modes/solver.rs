use std::f64::consts::PI;
use std::rc::Rc;

use curlscope_fem::modes::{self, Resonator};
use curlscope_mimetic::Operators;
use curlscope_mimetic::solid::Hexahedra;
use curlscope_physics::Setup;
use curlscope_scene::{Basis, Method, Result, Scene, refuse};
use curlscope_sparse::{Matrix, Pencil};
use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::{Domain, Location};
use crate::fields::{Fields, Map};
use crate::inspect::{self, Inspection};
use crate::methods::mimetic;
use crate::problem::exact_wavenumbers;
use crate::solver::{Solver, unsolved};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct Resonance {
    pub wavenumber: f64,
    pub exact: Option<f64>,
    /// Its error, or where that is not known, the share (k h)² / 24 that dispersion typically takes.
    pub uncertainty: f64,
    /// Whether the exact values are known here, and none of them answers to this one.
    pub unmatched: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Spectrum {
    pub resonances: Vec<Resonance>,
    /// The modes of zero frequency, which are left out.
    pub zeros: usize,
}

enum Space {
    Elements(Resonator),
    /// With the pencil, and the matrix that takes its unknowns to all of e.
    Quads(Operators, (Pencil, Matrix)),
    Hexahedra(Hexahedra, (Pencil, Matrix)),
}

pub struct Modes {
    domain: Rc<Domain>,
    setup: Setup,
    method: Method,
    space: Space,
    vectors: Vec<Vec<f64>>,
    spectrum: Spectrum,
    selected: usize,
}

impl Space {
    fn pencil(&self) -> &Pencil {
        match self {
            Self::Elements(resonator) => &resonator.pencil,
            Self::Quads(_, (pencil, _)) | Self::Hexahedra(_, (pencil, _)) => pencil,
        }
    }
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
            let near = resonances.iter_mut().filter(|r| r.exact.is_none() && gap(r) < 0.04);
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

impl Modes {
    pub fn new(scene: &Scene, domain: Rc<Domain>, setup: &Setup) -> Result<Self> {
        let method = scene.method;
        let elements = |basis| Space::Elements(Resonator::new(domain.triangles(), setup, basis));
        let space = match method.basis {
            Basis::Scalar => elements(modes::Basis::Scalar),
            Basis::Edge => elements(modes::Basis::Edge),
            Basis::VectorNodal => elements(modes::Basis::VectorNodal),
            Basis::Mimetic if domain.is_solid() => {
                let grid = Hexahedra::new(domain.solid(), setup, method.diagonal);
                let pencil = grid.operators.pencil();
                Space::Hexahedra(grid, pencil)
            }
            Basis::Mimetic => {
                let operators = mimetic::plane::grid(&domain, setup, &method).operators();
                let pencil = operators.pencil();
                Space::Quads(operators, pencil)
            }
        };
        let densest = domain.materials.iter().map(|material| material.index()).fold(0.0, f64::max);
        let found = space
            .pencil()
            .lowest(method.count, (PI / domain.size() / densest).powi(2))
            .map_err(unsolved)?;
        if found.pairs.is_empty() {
            return refuse("mesh.h", "this mesh is too coarse to hold any resonance");
        }
        let (wavenumbers, vectors) =
            found.pairs.into_iter().map(|(value, vector)| (value.sqrt(), vector)).unzip();
        let mut resonances = matched(
            wavenumbers,
            &exact_wavenumbers(scene, &domain, method.count),
            method.basis == Basis::VectorNodal,
        );
        let span = domain.coarsest_span();
        for resonance in &mut resonances {
            let k = resonance.wavenumber;
            resonance.uncertainty =
                resonance.exact.map_or(k * (k * span).powi(2) / 24.0, |exact| (k - exact).abs());
        }
        let spectrum = Spectrum { resonances, zeros: found.zeros };
        Ok(Self { domain, setup: setup.clone(), method, space, vectors, spectrum, selected: 0 })
    }

    /// A mimetic mode's e at its peak, and its b a quarter period later.
    fn state(&self, operators: &Operators, expansion: &Matrix) -> [Vec<f64>; 2] {
        let e = expansion.apply(&self.vectors[self.selected]);
        let mut b = vec![0.0; operators.curl.rows()];
        operators.curl.add_product(
            -1.0 / self.spectrum.resonances[self.selected].wavenumber,
            &e,
            &mut b,
        );
        [e, b]
    }
}

impl Solver for Modes {
    fn unknowns(&self) -> usize {
        self.space.pencil().mass.rows()
    }

    /// Scaled so that the largest value is 1.
    fn fields(&mut self, _t: f64) -> Fields {
        let mut fields = match &self.space {
            Space::Elements(resonator) => {
                let wavenumber = self.spectrum.resonances[self.selected].wavenumber;
                let pattern = resonator.pattern(
                    self.domain.triangles(),
                    wavenumber,
                    &self.vectors[self.selected],
                );
                let location = if self.method.basis == Basis::Scalar {
                    Location::Nodes
                } else {
                    Location::Cells
                };
                let sign = self.setup.polarisation.signs()[0];
                Fields::plane(
                    self.setup.polarisation.components(),
                    Map { location, values: pattern.scalar },
                    pattern.in_plane.into_iter().map(|v| v * sign),
                )
            }
            Space::Quads(operators, (_, expansion)) => mimetic::plane::fields(
                &mimetic::plane::grid(&self.domain, &self.setup, &self.method),
                &self.state(operators, expansion),
            ),
            Space::Hexahedra(grid, (_, expansion)) => {
                mimetic::solid::fields(&self.domain, grid, &self.state(&grid.operators, expansion))
            }
        };
        let scaled = &fields.parts()[..if self.domain.is_solid() { 3 } else { 1 }];
        let peak = scaled
            .iter()
            .flat_map(|part| &part.map.values)
            .fold(0.0, |peak: f64, &v| if v.abs() > peak.abs() { v } else { peak });
        for part in fields.parts_mut() {
            part.map.values.iter_mut().for_each(|value| *value /= peak);
        }
        fields
    }

    fn energy(&mut self, t: f64) -> f64 {
        curlscope_sparse::dot(&self.fields(t).energy_density(&self.domain), &self.domain.measures)
            / 2.0
    }

    fn spectrum(&self) -> Option<&Spectrum> {
        Some(&self.spectrum)
    }

    fn select(&mut self, resonance: usize) {
        self.selected = resonance.min(self.vectors.len() - 1);
    }

    fn matrices(&mut self) -> Vec<(&'static str, Matrix)> {
        vec![("K", self.space.pencil().stiffness.clone()), ("M", self.space.pencil().mass.clone())]
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        match &self.space {
            Space::Elements(resonator) => {
                let (unknowns, block) = resonator.element_stiffness(self.domain.triangles(), cell);
                inspect::element(&self.domain, cell, &unknowns, &[("K", block, None)])
            }
            Space::Quads(operators, (_, expansion)) => mimetic::inspect::quadrilateral(
                &self.domain,
                cell,
                self.setup.polarisation,
                &self.state(operators, expansion),
            ),
            Space::Hexahedra(grid, (_, expansion)) => mimetic::inspect::hexahedron(
                &self.domain,
                cell,
                &grid.operators.curl,
                &self.state(&grid.operators, expansion),
            ),
        }
    }
}
