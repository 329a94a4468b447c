//! Why a solve or an eigenvalue search failed.

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error("the system of equations is singular, or holds numbers too large to work with")]
    Singular,
    /// Both sizes are in bytes.
    #[error("factoring the matrix would take {:.2} GB, and {:.2} GB can be had", *.needed as f64 / 1e9, *.available as f64 / 1e9)]
    TooLarge { needed: u64, available: u64 },
    #[error("the matrix is too large even to find the size of its factor")]
    TooLargeToOrder,
    #[error("the eigenvalues did not converge")]
    NotConverged,
}
