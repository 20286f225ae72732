//! Finds the cheapest set of agents and resources that meets every deadline.
//!
//! [`compile`] checks a spec, [`solve`] searches for its cheapest schedule, and [`render`] turns
//! the answer into text. None of them reads or writes a file.
//!
//! ```
//! use mrac::{CompileOptions, Format, SolveOptions, Source, Status};
//!
//! let text = "pool cpu price 10; agent ann, bob serial; goal job[2] needs cpu hold 1 by 2;";
//! let spec = mrac::compile(&Source::new("farm.mra", text), &CompileOptions::default())?;
//! let solution = mrac::solve(&spec, &SolveOptions::default());
//! assert_eq!((solution.status(), solution.cost()), (Status::Optimal, Some(20)));
//! println!("{}", mrac::render(&spec, &solution, Format::Text));
//! # Ok::<(), mrac::Diagnostics>(())
//! ```

mod bound;
mod check;
mod cli;
mod compile;
mod diagnostic;
mod exchange;
mod explain;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod graph;
mod heuristic;
mod ide;
mod ir;
mod judge;
mod limits;
mod lower;
mod lsp;
mod maxsat;
mod model;
mod parallel;
mod presolve;
mod report;
mod solve;
mod source;
mod span;
mod syntax;
#[cfg(test)]
mod testing;
mod words;

#[doc(hidden)]
pub use cli::run_command_line;
pub use compile::{CompileOptions, Spec, compile};
pub use diagnostic::Diagnostics;
pub use explain::solve;
pub use report::{Format, render};
pub use solve::{Cancel, Encoding, Progress, Solution, SolveOptions, Status};
pub use source::Source;
