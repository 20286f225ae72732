//! How a command ends.

use std::process::ExitCode;

use crate::solver::search::Status;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    Success = 0,
    Failure = 1,
    Usage = 2,
    Infeasible = 3,
    Unknown = 4,
}

/// A command could not do its work.
#[derive(Debug)]
pub(super) enum Failure {
    Error(String),
    Usage(String),
    /// The user has been told why.
    Reported,
}

pub(super) type Outcome<T = Exit> = Result<T, Failure>;

impl Failure {
    pub fn message(&self) -> &str {
        if let Self::Error(message) | Self::Usage(message) = self { message } else { "" }
    }
}

impl Exit {
    pub fn passing_if(passed: bool) -> Self {
        if passed { Self::Success } else { Self::Failure }
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal | Status::Feasible => Self::Success,
            Status::Infeasible => Self::Infeasible,
            Status::Unknown => Self::Unknown,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
    }
}
