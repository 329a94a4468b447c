//! Why a mesh could not be made.

use curlscope_mesh::MeshError;
use curlscope_scene::SceneError;

/// A failure to mesh. The caller knows the method, and can add fixes that suit it to the first two kinds.
#[derive(Debug)]
pub enum MeshingError {
    /// The mesh would have about `estimate` cells, and may have `limit`.
    TooManyCells {
        estimate: f64,
        limit: usize,
        error: Box<SceneError>,
    },
    /// Only a staircase grid can fill a union, difference or intersection of solids.
    NeedsStaircase(SceneError),
    Other(SceneError),
}

impl MeshingError {
    /// `error` is the mesher's `cause` in the scene's terms.
    pub(super) fn new(cause: &MeshError, error: SceneError) -> Self {
        match *cause {
            MeshError::TooManyCells { estimate, limit } => {
                Self::TooManyCells { estimate, limit, error: error.into() }
            }
            _ => Self::Other(error),
        }
    }
}

impl From<SceneError> for MeshingError {
    fn from(error: SceneError) -> Self {
        Self::Other(error)
    }
}

impl From<MeshingError> for SceneError {
    fn from(failure: MeshingError) -> Self {
        match failure {
            MeshingError::TooManyCells { error, .. } => *error,
            MeshingError::NeedsStaircase(error) | MeshingError::Other(error) => error,
        }
    }
}
