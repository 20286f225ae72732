//! Solutions as text, and the formats that we exchange with other programs and with earlier runs.

pub(crate) mod exchange;
pub(crate) mod report;
