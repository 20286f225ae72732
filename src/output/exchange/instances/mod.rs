//! Turns the instance files of the field into specs: projects, shops, and the problems of SATMAS.

mod flexible;
mod jobshop;
mod lags;
mod numbers;
mod patterson;
mod project;
mod psplib;
mod shop;
#[cfg(test)]
mod tests;

use super::remark::{Imported, Remark};
use super::satmas;
use crate::base::words::listed;
use crate::language::format::tidied;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum InstanceKind {
    /// A problem of the SATMAS tool, in YAML
    Satmas,
    /// A project in PSPLIB's format (.sm)
    Psplib,
    /// A project in Patterson's format (.rcp)
    Patterson,
    /// A project with time lags, as ProGen/max writes it (.sch)
    Lags,
    /// A job shop, in the standard layout or Taillard's
    Jobshop,
    /// A flexible job shop (.fjs)
    Flexible,
}

impl InstanceKind {
    /// The word for it after `--as`.
    fn word(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    fn by_extension(file: &str) -> Option<Self> {
        Some(match &file.rsplit_once('.')?.1.to_lowercase()[..] {
            "yml" | "yaml" => Self::Satmas,
            "sm" | "mm" => Self::Psplib,
            "rcp" => Self::Patterson,
            "sch" => Self::Lags,
            "jsp" | "jss" => Self::Jobshop,
            "fjs" => Self::Flexible,
            _ => return None,
        })
    }

    /// The kind that a word or a sign in `text` gives away. The others are bare numbers.
    fn by_landmark(text: &str) -> Option<Self> {
        let has = |landmark: &str| text.lines().any(|line| !line.starts_with('#') && line.contains(landmark));
        if has("PRECEDENCE RELATIONS") || has("supersource") {
            Some(Self::Psplib)
        } else if has("agents") {
            Some(Self::Satmas)
        } else if numbers::has_bracketed_number(text) {
            Some(Self::Lags)
        } else {
            None
        }
    }

    fn read(self, text: &str) -> Result<Imported, Remark> {
        let spec = match self {
            Self::Satmas => return satmas::import(text),
            Self::Psplib => psplib::read(text)?.spec()?,
            Self::Patterson => patterson::read(text)?.spec()?,
            Self::Lags => lags::read(text)?.spec()?,
            Self::Jobshop => jobshop::read(text)?.spec()?,
            Self::Flexible => flexible::read(text)?.spec()?,
        };
        Ok(Imported { spec: tidied(spec), warnings: Vec::new() })
    }
}

/// Without a `kind`, the content decides, and the name of the `file` only where the content leaves a doubt.
pub(crate) fn import(file: &str, text: &str, kind: Option<InstanceKind>) -> Result<Imported, Remark> {
    let text = &text.replace("\r\n", "\n").replace('\r', "\n").replace('\u{1a}', "");
    if let Some(kind) = kind.or_else(|| InstanceKind::by_landmark(text)) {
        return kind.read(text);
    }
    let (mut readings, mut faults) = (Vec::new(), Vec::new());
    for kind in [InstanceKind::Patterson, InstanceKind::Flexible, InstanceKind::Jobshop] {
        match kind.read(text) {
            Ok(imported) => readings.push((kind, imported)),
            Err(fault) => faults.push((kind, fault)),
        }
    }
    if readings.len() == 1 {
        return Ok(readings.remove(0).1);
    }
    if let Some(kind) = InstanceKind::by_extension(file) {
        return kind.read(text);
    }
    if !readings.is_empty() {
        let kinds = listed(readings.iter().map(|(kind, _)| format!("`--as {}`", kind.word())), "or");
        return Err(Remark::new(1, format!("these numbers can be read in several ways: say {kinds}")));
    }
    // The reading that got furthest is the likeliest to be meant.
    let furthest = faults.into_iter().max_by_key(|(_, fault)| fault.line).filter(|_| numbers::has_numbers(text));
    let Some((kind, Remark { line, message })) = furthest else {
        // Of the kinds that are left, only this one needs no row of numbers.
        return InstanceKind::Satmas.read(text);
    };
    Err(Remark::new(
        line,
        format!("read as `{}`, {message}; if it is of another kind, name that with `--as`", kind.word()),
    ))
}
