//! Current sheets on the nodes of a line. Hy jumps by Jz across one, and Ez by Ky.

use nalgebra::Vector3;

use crate::formula::Sampled;
use crate::setup::Setup;

struct Sheet {
    node: usize,
    /// The index in [Hy, Ez] of the component that jumps.
    jumping: usize,
    formula: Sampled,
}

pub struct CurrentSheets {
    sheets: Vec<Sheet>,
    /// The L2 norm of a unit sheet, were it spread over the shortest DOF spacing.
    unit_norm: f64,
    peak: f64,
}

impl CurrentSheets {
    /// Puts each point current on its nearest node. On a periodic line the last node is the first.
    pub fn new(nodes: &[f64], setup: &Setup, degree: usize) -> Self {
        let distinct = nodes.len() - usize::from(setup.walls.is_empty());
        let sheets = setup.point_currents.iter().map(|current| {
            let above = nodes.partition_point(|&x| x < current.at.x).clamp(1, nodes.len() - 1);
            let is_below = current.at.x - nodes[above - 1] < nodes[above] - current.at.x;
            Sheet {
                node: (above - usize::from(is_below)) % distinct,
                jumping: usize::from(!current.component.is_electric()),
                formula: current.formula.sample(&[Vector3::zeros()]),
            }
        });
        let shortest = nodes.windows(2).map(|ends| ends[1] - ends[0]).fold(f64::INFINITY, f64::min);
        Self {
            sheets: sheets.collect(),
            unit_norm: (degree + 1) as f64 / shortest.sqrt(),
            peak: 0.0,
        }
    }

    /// Calls `visit(node, index in [Hy, Ez], jump)` for each sheet. A jump is the right side less the left.
    pub fn for_each(&mut self, t: f64, mut visit: impl FnMut(usize, usize, f64)) {
        let mut total = 0.0;
        for Sheet { node, jumping, formula } in &mut self.sheets {
            formula.for_each(t, |_, jump| {
                total += jump.abs();
                visit(*node, *jumping, jump);
            });
        }
        self.peak = self.peak.max(total);
    }

    /// Sets the sheets' entries of `jumps`, which has one for each node, to their values at a time.
    pub fn write(&mut self, t: f64, jumps: &mut [[f64; 2]]) {
        self.sheets.iter().for_each(|sheet| jumps[sheet.node] = [0.0; 2]);
        self.for_each(t, |node, jumping, jump| jumps[node][jumping] += jump);
    }

    /// A bound on the L2 norm of the sheets at any time asked for so far.
    pub fn peak(&self) -> f64 {
        self.peak * self.unit_norm
    }
}
