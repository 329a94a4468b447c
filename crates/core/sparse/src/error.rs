//! Why a solve or an eigenvalue search failed.

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error("the system of equations is singular, or holds numbers too large to work with")]
    Singular,
    #[error("the factor of the matrix would take over {0} GB; use a coarser mesh")]
    TooLarge(usize),
    #[error("the eigenvalues did not converge")]
    NotConverged,
}
