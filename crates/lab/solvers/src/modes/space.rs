//! The discrete space in which resonances are sought, and its matrices.

use super::on_a_line::LineModes;
use curlscope_fem::modes::Resonator;
use curlscope_model::domain::TriangleDomain;
use curlscope_scene::Basis;
use curlscope_sparse::Pencil;

use crate::elements;
use crate::mimetic::modes::{MimeticModes, Mode};
use crate::working::{Dof, Dofs, ElementProblem, ElementSystem, Entity, NamedMatrix};

pub enum Space {
    Elements(TriangleDomain, Box<Resonator>),
    Mimetic(Box<MimeticModes>),
    Line(Box<LineModes>),
}

/// All the DOFs of a basis of finite elements, before any is constrained.
fn element_dofs(domain: &TriangleDomain, resonator: &Resonator, basis: Basis) -> Dofs {
    let size = resonator.expansion.rows();
    match basis {
        Basis::Edge => {
            let domain = domain.clone();
            let along = move |edge: usize| Entity::Edge(domain.mesh().edges[edge].nodes);
            Dofs::named(["Edges", "edge"], size, along)
        }
        Basis::VectorNodal => Dofs::new("Components at nodes", size, |dof| Dof {
            entity: Entity::Node(dof as u32 / 2),
            number: dof / 2,
            name: "a component at node",
        }),
        Basis::Scalar | Basis::Mimetic => elements::dofs(domain, &resonator.space),
    }
}

impl Space {
    pub fn pencil(&self) -> &Pencil {
        match self {
            Self::Elements(_, resonator) => &resonator.pencil,
            Self::Mimetic(modes) => &modes.pencil,
            Self::Line(modes) => &modes.pencil,
        }
    }

    /// Any mimetic operators, and then K and M.
    pub fn matrices(&self, basis: Basis) -> Vec<NamedMatrix> {
        let (free, operators) = match self {
            Self::Elements(domain, resonator) => {
                (element_dofs(domain, resonator, basis).free(&resonator.expansion), Vec::new())
            }
            Self::Mimetic(modes) => {
                (modes.complex().e.free(&modes.expansion), modes.complex().matrices())
            }
            Self::Line(modes) => (modes.free_dofs(), Vec::new()),
        };
        let Pencil { stiffness, mass } = self.pencil();
        let of_k = "The stiffness matrix of K x = k² M x, on the DOFs that no wall fixes.";
        let of_m = "The mass matrix of K x = k² M x, on the DOFs that no wall fixes.";
        let pencil = [("K", of_k, stiffness), ("M", of_m, mass)].map(|(name, meaning, matrix)| {
            NamedMatrix::square(name, meaning, matrix.clone(), &free)
        });
        operators.into_iter().chain(pencil).collect()
    }

    /// The scalar basis's element matrices, with a mode as their solution.
    pub fn element_system(&self, Mode { wavenumber, vector }: Mode) -> Option<ElementSystem<'_>> {
        if let Self::Line(modes) = self {
            return Some(modes.element_system(Mode { wavenumber, vector }));
        }
        let Self::Elements(domain, resonator) = self else { return None };
        let expansion = &resonator.expansion;
        let is_fixed = |dof: usize| expansion.row(dof).next().is_none();
        let problem = (ElementProblem::Resonance { wavenumber }, &["K", "M"][..]);
        let matrices = |cell: usize| resonator.scalar_element_matrices(domain.mesh(), cell).into();
        Some(ElementSystem {
            dirichlet: (0..expansion.rows()).map(|dof| is_fixed(dof).then_some(0.0)).collect(),
            solution: expansion.apply(vector),
            ..elements::system(domain, &resonator.space, problem, matrices)
        })
    }
}
