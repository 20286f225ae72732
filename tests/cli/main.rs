//! Runs the `mrac` binary as its users do.

mod architecture;
mod commands;
mod diagnostics;
mod discovery;
mod documents;
mod encodings;
mod examples;
mod exchange;
mod explanations;
mod formats;
mod formatting;
mod harness;
mod jobs;
mod language;
mod limits;
mod outputs;
mod replanning;
mod reports;
mod search;
mod signals;
mod tables;
mod testing;
mod tradeoff;
