use nalgebra::{Vector2, Vector3};

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum MeshError {
    #[error("the domain is empty: its shapes leave no area to mesh")]
    Empty,
    #[error("the mesh would have about {estimate:.3e} cells, past the limit of {limit}")]
    TooManyCells { estimate: f64, limit: usize },
    #[error("the shapes cross each other more than the limit of {limit} times")]
    TooIntricate { limit: usize },
    #[error("the domain is too thin to mesh near ({:.6}, {:.6})", .0.x, .0.y)]
    TooThin(Vector2<f64>),
    #[error("the size must be positive in the domain, but is {value} at ({:.6}, {:.6})", at.x, at.y)]
    BadSize { at: Vector2<f64>, value: f64 },
    #[error("this kind of mesh needs a domain whose walls all run along x or y")]
    NotRectilinear,
    #[error("a grid can be fitted only to a disc, an annulus, a cylinder, or walls along the axes")]
    NotFittable,
    #[error("the distortion leaves the cell at ({:.6}, {:.6}) not convex", .0.x, .0.y)]
    NotConvex(Vector2<f64>),
    #[error("cells overlap at ({:.6}, {:.6})", .0.x, .0.y)]
    Overlap(Vector2<f64>),
    #[error("cells overlap at ({:.6}, {:.6}, {:.6})", .0.x, .0.y, .0.z)]
    Overlap3d(Vector3<f64>),
    #[error("the cell at ({:.6}, {:.6}, {:.6}) is flat or turned inside out", .0.x, .0.y, .0.z)]
    Flat3d(Vector3<f64>),
    #[error("{0}")]
    File(String),
}

pub(crate) fn check_count(estimate: f64, limit: usize) -> Result<(), MeshError> {
    if estimate <= limit as f64 { Ok(()) } else { Err(MeshError::TooManyCells { estimate, limit }) }
}
