//! Where the numbers on an axis stand.

use super::lettering::{PLAIN, width};
use crate::model::{Time, TimeUnit, Timing};

/// The round distances within a day, in seconds. The page's script has the same list.
const ON_A_CLOCK: [Time; 16] = [1, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1_800, 3_600, 7_200, 10_800, 21_600, 43_200];

/// 1, 2, 5, 10, 20, and so on.
pub(super) fn round_numbers() -> impl Iterator<Item = i64> {
    (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_i64.pow(power)))
}

/// The least round distance between times that leaves room for their labels, at `step_width` pixels to a step.
pub(super) fn time_stride(timing: Timing, last: Time, step_width: f64) -> Time {
    let room = width(&timing.clock(last.max(1)), PLAIN) + if timing.is_instant() { 36.0 } else { 10.0 };
    let step = timing.unit().map(TimeUnit::seconds);
    let within_a_day =
        ON_A_CLOCK.into_iter().filter_map(|seconds| step.filter(|step| seconds % step == 0).map(|step| seconds / step));
    let day = step.map_or(1, |step| TimeUnit::Days.seconds() / step);
    let mut strides = within_a_day.chain(round_numbers().map(|days| days.saturating_mul(day)));
    strides.find(|&stride| stride as f64 * step_width >= room).unwrap_or(Time::MAX)
}

/// The multiples of `stride` in `first..=last`, of which neither is negative.
pub(super) fn multiples(stride: i64, first: i64, last: i64) -> impl Iterator<Item = i64> {
    (first + (stride - first % stride) % stride..=last).step_by(stride as usize)
}

/// As on a clock, but a midnight is only its day.
pub(super) fn time_label(timing: Timing, time: Time) -> String {
    let clock = timing.clock(time);
    clock.strip_suffix(" 0:00").or(clock.strip_suffix(" 0:00:00")).unwrap_or(&clock).to_owned()
}
