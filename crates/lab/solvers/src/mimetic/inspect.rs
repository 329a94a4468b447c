//! Inside one triangle, quadrilateral or hexahedron: the sums that keep div B at zero.

use curlscope_mesh::Mesh;
use curlscope_model::domain::{Domain3d, DomainOf};
use curlscope_physics::Polarisation;
use curlscope_scene::brief;
use curlscope_sparse::Matrix;
use nalgebra::Vector3;

use crate::inspect::{Inspection, one_page, outlined, summed, table};

pub fn polygon<const N: usize>(
    domain: &DomainOf<Mesh<N>>,
    cell: usize,
    polarisation: Polarisation,
    [e, b]: &[Vec<f64>; 2],
) -> Inspection {
    let (mut inspection, geometry) = outlined(domain, cell);
    let mesh = domain.mesh();
    let outwards = |values: &[f64], k: usize| {
        mesh.orientation(cell, k) * values[mesh.cell_edges[cell][k] as usize]
    };
    let at = |k: usize| e[mesh.cells[cell][k % N] as usize];
    let sums = if polarisation == Polarisation::Tm {
        let rows = summed((0..N).map(|k| vec![outwards(b, k), at(k + 1) - at(k)]));
        let caption = "Ez's rise along an edge is its circulation round that edge's face, and is minus the flux's rate. Both sums are zero, so div B is and stays zero";
        table(caption, ["Edge", "Flux of B out", "Rise in Ez"], rows)
    } else {
        let turned = |arrow: [f64; 3]| Vector3::z().cross(&Vector3::from(arrow)).into();
        inspection.marks.iter_mut().for_each(|mark| mark.arrow = mark.arrow.map(turned));
        let caption = format!(
            "The sum is minus the rate of change of the cell's flux of B, which is now {}",
            brief(b[cell])
        );
        table(&caption, ["Edge", "Circulation of E"], summed((0..N).map(|k| vec![outwards(e, k)])))
    };
    one_page(inspection, vec![sums, geometry])
}

pub fn hexahedron(
    domain: &Domain3d,
    cell: usize,
    curl: &Matrix,
    [e, b]: &[Vec<f64>; 2],
) -> Inspection {
    let (inspection, geometry) = outlined(domain, cell);
    let mesh = domain.mesh();
    let face = |&face: &u32| {
        let circulation: f64 = curl.row(face as usize).map(|(edge, sign)| sign * e[edge]).sum();
        [b[face as usize], circulation].map(|value| value * mesh.orientation(cell, face)).to_vec()
    };
    let caption = "E's circulation round a face is minus the rate of its flux. Both sums are zero, so div B is and stays zero";
    let sums = table(
        caption,
        ["Face", "Flux of B out", "Circulation of E"],
        summed(mesh.faces_of(cell).iter().map(face)),
    );
    one_page(inspection, vec![sums, geometry])
}
