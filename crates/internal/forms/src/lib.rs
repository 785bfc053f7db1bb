//! From formulas and models of the graph to what an answer shows: its [`cases`], its [`short`] form and its [`values`].

pub mod cases;
pub mod short;
pub mod values;
