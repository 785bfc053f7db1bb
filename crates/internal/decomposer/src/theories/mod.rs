//! The thesis's instances, and the algorithms that several of them share.

mod additive;
mod dense_order;
mod equality;
mod extension;
mod flexible;
mod fourier;
mod gauss;
mod ordered_additive;
mod trees;
mod typing;

pub use additive::AdditiveRationals;
pub use dense_order::DenseOrder;
pub use equality::Equality;
pub use extension::Extension;
pub use ordered_additive::OrderedAdditiveRationals;
pub use trees::Trees;
