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

mod app;
mod base;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod language;
mod model;
mod output;
mod solver;
#[cfg(test)]
mod testing;

#[doc(hidden)]
pub use app::cli::run_command_line;
pub use base::diagnostic::Diagnostics;
pub use base::source::Source;
pub use language::compile::{CompileOptions, Spec, compile, compile_with_tables};
pub use output::report::{Format, render};
pub use solver::search::{Cancel, Encoding, Progress, Solution, SolveOptions, Status, solve};
