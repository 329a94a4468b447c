pub mod inspect;
pub mod plane;
pub mod solid;
