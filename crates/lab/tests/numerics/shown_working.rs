//! What the figures of a method's working show at a lesson's step, for its claims to point into.

use curlscope_solvers::working::{Role, Selection};
use curlscope_sparse::Matrix;
use nalgebra::DMatrix;

use super::claims::point;
use super::*;

fn dense(matrix: &Matrix) -> DMatrix<f64> {
    let mut dense = DMatrix::zeros(matrix.rows(), matrix.width());
    matrix.entries().for_each(|(i, j, value)| dense[(i, j)] = value);
    dense
}

fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}

pub fn results(simulation: &mut CheckedSimulation, step: &Value) -> Value {
    let choice = |key: &str, first: u64| {
        step["working"][key].as_u64().map_or(0, |count| (count - first) as usize)
    };
    let name = step["working"]["matrix"].as_str();
    let mut shown = json!({});

    if step["inspect"].is_array() {
        let cell = simulation.domain().find(point(&step["inspect"])).unwrap();
        let [stage, view, side] = ["stage", "view", "side"].map(|key| choice(key, 1));
        let selection = Selection { stage, view, side };
        shown["update"] = json!(simulation.solver_mut().update(0.0, cell, selection));
        if let Some(board) = simulation.solver_mut().stencil(0.0, cell, selection) {
            let shaded =
                board.panels[0].sketch.items.iter().filter(|item| item.role == Role::Weighted);
            let mut weights: Vec<f64> = shaded.filter_map(|item| item.value).collect();
            weights.sort_by(|a, b| b.total_cmp(a));
            shown["weights"] = json!(weights);
        }
    }

    let scene = simulation.scene();
    if let Some(scheme) = curlscope_solvers::of(&scene.method).time_scheme() {
        let arrows = scheme.time_line(scene.polarisation).arrows.into_iter();
        let weighted =
            arrows.filter(|arrow| arrow.stage == choice("stage", 1) && !arrow.label.is_empty());
        shown["rates"] = weighted.map(|arrow| arrow.label).collect();
    }

    if let Some(system) = simulation.solver_mut().element_system(0.0) {
        let stage = system.stage(choice("assembled", 0), name);
        let matrix = dense(&stage.matrix.matrix);
        let vectors: std::collections::BTreeMap<_, _> = stage.vectors.into_iter().collect();
        shown["assembly"] =
            json!({ "size": matrix.nrows(), "matrix": rows(&matrix), "vectors": vectors });
    }

    let matrices = simulation.solver_mut().matrices();
    if let Some(named) = matrices.iter().find(|matrix| Some(matrix.name) == name) {
        let matrix = dense(&named.matrix);
        shown["matrix"] = json!(rows(&matrix));
        shown["largest"] = json!(matrix.amax());
        if named.shows_eigenvalues {
            shown["least_eigenvalue"] = json!(matrix.symmetric_eigenvalues().min());
        }
    }
    shown
}
