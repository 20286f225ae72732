//! How time passes in a spec, and what one step stands for.

use super::quantities::Time;
use crate::base::words::plural;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timing {
    /// An agent takes one unit a step, and a window includes both its ends.
    Stepwise(Strategy),
    /// Taking and releasing units takes no time, and a goal's end is not part of it.
    Instant(Option<TimeUnit>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Strategy {
    #[default]
    Timed,
    Uniform,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TimeUnit {
    Seconds,
    Minutes,
    Hours,
    Days,
}

impl Default for Timing {
    fn default() -> Self {
        Self::Stepwise(Strategy::Timed)
    }
}

impl Timing {
    pub fn is_instant(self) -> bool {
        matches!(self, Self::Instant(_))
    }

    pub fn is_uniform(self) -> bool {
        self == Self::Stepwise(Strategy::Uniform)
    }

    /// The steps between the end of a goal and the first start of one that follows it.
    pub fn handover(self) -> Time {
        Time::from(!self.is_instant())
    }

    pub fn unit(self) -> Option<TimeUnit> {
        match self {
            Self::Instant(unit) => unit,
            Self::Stepwise(_) => None,
        }
    }

    /// A time or a duration for people: `110`, or with a unit of time `1:50` or `2d 8:30`.
    pub fn clock(self, steps: Time) -> String {
        let Some(unit) = self.unit() else { return steps.to_string() };
        let sign = if steps < 0 { "-" } else { "" };
        let seconds = u128::from(steps.unsigned_abs()) * unit.seconds() as u128;
        let (days, hours, minutes) = (seconds / 86_400, seconds / 3_600 % 24, seconds / 60 % 60);
        let day = if days > 0 { format!("{days}d ") } else { String::new() };
        match unit {
            TimeUnit::Seconds => format!("{sign}{day}{hours}:{minutes:02}:{:02}", seconds % 60),
            TimeUnit::Minutes | TimeUnit::Hours => format!("{sign}{day}{hours}:{minutes:02}"),
            TimeUnit::Days => format!("{sign}{days}d"),
        }
    }

    /// What one step is called: `step`, or the unit of time.
    pub fn step(self) -> &'static str {
        self.unit().map_or("step", |unit| unit.name().trim_end_matches('s'))
    }

    /// A length of time in a sentence: `3 steps`, or with a unit of time `3 minutes`.
    pub fn duration(self, steps: Time) -> String {
        plural(steps, self.step())
    }

    /// The time that a goal takes up: `3..=5`, or under `timing instant` `3..5` or `0:03..0:05`.
    pub fn window(self, start: Time, end: Time) -> String {
        format!("{}{}{}", self.clock(start), if self.is_instant() { ".." } else { "..=" }, self.clock(end))
    }

    /// A time as it can be written in a spec: `110`, or with a unit of time `110min` or `2h`.
    pub fn literal(self, steps: Time) -> String {
        let Some(step) = self.unit().filter(|_| steps != 0) else { return steps.to_string() };
        let seconds = i128::from(steps) * i128::from(step.seconds());
        let fits = |unit: &TimeUnit| seconds % i128::from(unit.seconds()) == 0;
        let largest = TimeUnit::ALL.into_iter().rfind(fits).unwrap_or(step);
        format!("{}{}", seconds / i128::from(largest.seconds()), largest.suffix())
    }
}

impl TimeUnit {
    pub const ALL: [Self; 4] = [Self::Seconds, Self::Minutes, Self::Hours, Self::Days];

    /// Its name, as in `timing instant in minutes;`.
    pub fn name(self) -> &'static str {
        ["seconds", "minutes", "hours", "days"][self as usize]
    }

    /// Its suffix, as in `25min`.
    pub fn suffix(self) -> &'static str {
        ["s", "min", "h", "d"][self as usize]
    }

    pub fn with_suffix(suffix: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|unit| unit.suffix() == suffix)
    }

    pub fn seconds(self) -> Time {
        [1, 60, 3_600, 86_400][self as usize]
    }
}

#[cfg(test)]
#[test]
fn times_are_shown_in_the_unit_of_the_spec() {
    let [seconds, minutes, hours, days] = TimeUnit::ALL.map(|unit| Timing::Instant(Some(unit)));
    let clocks = [seconds.clock(3_725), minutes.clock(110), minutes.clock(-5), hours.clock(56), days.clock(3)];
    assert_eq!(clocks, ["1:02:05", "1:50", "-0:05", "2d 8:00", "3d"]);
    assert_eq!([seconds.literal(90), minutes.literal(120), hours.literal(-48)], ["90s", "2h", "-2d"]);
    assert_eq!([Timing::Instant(None).clock(110), Timing::default().literal(110)], ["110", "110"]);
}
