//! The quantities that a run can show over its mesh.

use curlscope_scene::Quantity;

use super::Simulation;
use crate::fields::{Fields, Map};
use crate::solver::AnySolver;

impl Simulation {
    /// Given the present field. The one to show by default comes first.
    pub fn quantities(&self, fields: &Fields) -> Vec<Quantity> {
        let scalar = fields.scalar().component;
        let others = fields.parts().iter().map(|part| part.component).filter(|&own| own != scalar);
        let mut quantities: Vec<_> =
            [scalar].into_iter().chain(others).map(Quantity::from).collect();
        quantities.push(Quantity::Energy);
        if self.problem.exact.is_some() {
            quantities.push(Quantity::Error);
        }
        if self.has_estimate() {
            quantities.push(Quantity::Estimate);
        }
        if let AnySolver::Wave(solver) = &self.solver {
            quantities.extend(solver.own_quantities());
            if !self.domain.is_solid() {
                quantities.push(Quantity::Intensity);
            }
        }
        if self.is_harmonic() {
            quantities.extend([Quantity::Magnitude, Quantity::Phase, Quantity::Intensity]);
        }
        quantities
    }

    /// One of those, or zeros until there is any. `shown` is the whole field or the scattered one.
    pub fn map(&mut self, quantity: Quantity, whole: &Fields, shown: &Fields) -> Map {
        let t = self.time();
        let map = match quantity {
            Quantity::Energy => Some(shown.energy_map(&self.domain)),
            Quantity::Error => {
                self.reference(whole).and_then(|exact| exact.difference(whole.scalar(), t))
            }
            Quantity::Estimate => self.estimated().map(|own| Map::in_cells(own.in_cells.clone())),
            Quantity::Intensity => {
                self.monitor.means().map(|means| Map::at_sites(&self.domain, means.intensity()))
            }
            Quantity::Magnitude => Some(self.magnitude()),
            Quantity::Phase => Some(self.phase()),
            Quantity::DivB | Quantity::Envelope => self.own_map(quantity),
            _ => Some(shown.shown(Some(quantity)).map.clone()),
        };
        map.unwrap_or_else(|| Map::at_sites(&self.domain, vec![0.0; self.domain.site_count()]))
    }

    pub(super) fn own_map(&mut self, quantity: Quantity) -> Option<Map> {
        let t = self.time();
        self.solver.as_wave()?.own_map(quantity, t)
    }

    /// A picture of each resonance, if that is what was solved for.
    pub fn resonance_maps(&self) -> Vec<Map> {
        let AnySolver::Resonance(solver) = &self.solver else { return Vec::new() };
        (0..solver.spectrum().resonances.len()).map(|k| solver.picture(k)).collect()
    }
}
