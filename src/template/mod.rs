//! The `{{ }}` expressions of a suite, and the names that they see.

mod budget;
mod direct;
mod dynamic;
mod expr;
mod filters;
mod growth;
mod metering;
mod patterns;
mod roots;
mod scope;
mod size;
#[cfg(test)]
mod tests;
mod tree;
mod values;
mod words;

pub use dynamic::Dyn;
pub use expr::{Expr, collect_expressions, is_global, with_its_expressions};
pub use filters::refusal;
pub use minijinja::Value;
pub use patterns::whole_regex;
pub use scope::{Charge, Scope};
pub use tree::Template;
pub use values::{from_json, to_json, to_json_within};

/// For a thread that reads or runs files. They nest, and so may their expressions.
pub const STACK: usize = 32 << 20;
