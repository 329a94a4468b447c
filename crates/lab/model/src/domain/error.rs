//! Why a mesh could not be made.

use curlscope_mesh::MeshError;
use curlscope_scene::LabError;

/// A failure to mesh. The caller knows the method, and can add fixes that suit it to the first two kinds.
#[derive(Debug)]
pub enum MeshingError {
    /// The mesh would have about `estimate` cells, and may have `limit`.
    TooManyCells {
        estimate: f64,
        limit: usize,
        error: Box<LabError>,
    },
    /// Only a staircase grid can fill a union, difference or intersection of solids.
    NeedsStaircase(LabError),
    Other(LabError),
}

impl MeshingError {
    /// `error` is the mesher's `cause` in the scene's terms.
    pub(super) fn new(cause: &MeshError, error: LabError) -> Self {
        match *cause {
            MeshError::TooManyCells { estimate, limit } => {
                Self::TooManyCells { estimate, limit, error: error.into() }
            }
            _ => Self::Other(error),
        }
    }
}

impl From<LabError> for MeshingError {
    fn from(error: LabError) -> Self {
        Self::Other(error)
    }
}

impl From<MeshingError> for LabError {
    fn from(failure: MeshingError) -> Self {
        match failure {
            MeshingError::TooManyCells { error, .. } => *error,
            MeshingError::NeedsStaircase(error) | MeshingError::Other(error) => error,
        }
    }
}
