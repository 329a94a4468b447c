//! The stability of one flux and stepper, and of every pair.

use curlscope_scene::{Flux, MethodSpec, Result};
use curlscope_stepping::Stepper;

use super::volumes::LinearVolumes;
use super::{scheme, stepping};
use crate::stability::{
    Eigenvalues, Limit, Meshed, Meshes, PairTable, Picture, Spectrum, Stability,
};

/// The table of all pairs is worked out on no more cells than this.
const TABLE_CELLS: usize = 4000;

fn spectrum(meshed: &Meshed, flux: Flux) -> Spectrum {
    let scheme = scheme(&MethodSpec { flux, ..meshed.scene.method.clone() });
    Spectrum::new(meshed, &LinearVolumes::maker(scheme))
}

pub fn stability(meshes: Meshes, spec: &MethodSpec) -> Result<impl Stability + use<>> {
    let flux = spec.flux;
    Eigenvalues::new(meshes, stepping(spec), move |meshed| spectrum(meshed, flux)).map(WithPairs)
}

struct WithPairs<F>(Eigenvalues<F>);

impl<F: Fn(&Meshed) -> Spectrum> Stability for WithPairs<F> {
    fn limit(&self) -> Result<Limit> {
        self.0.limit()
    }

    fn picture(&self, courant: f64) -> Result<Picture> {
        self.0.picture(courant)
    }

    fn table(&self) -> Result<Option<PairTable>> {
        let Meshes { own, coarse } = &self.0.meshes;
        let meshed = own.coarsened(TABLE_CELLS)?;
        let row = |flux| {
            spectrum(&meshed, flux)
                .limits(&Stepper::ALL.map(Into::into), &spectrum(coarse, flux).all()?)
        };
        let limits = Flux::ALL.into_iter().map(row).collect::<Result<_>>()?;
        Ok(Some(PairTable { limits, cells: meshed.domain.cells.count() }))
    }
}
