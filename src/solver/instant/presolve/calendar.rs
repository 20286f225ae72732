//! When a resource cannot be used. No question costs more because the times are large.

use std::ops::Range;

use num_integer::Integer;

use crate::base::index::merge_ranges;
use crate::model::{Closure, Time};

/// Later than any time in a schedule, and still safe to add to.
pub(crate) const NEVER: Time = Time::MAX / 8;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Calendar {
    /// The closures that do not repeat. They ascend, and no two touch.
    once: Vec<Range<Time>>,
    repeats: Vec<Repeat>,
}

/// Closes `length` steps from each time in `first..=last` that differs from `phase` by a multiple of `every`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Repeat {
    phase: Time,
    length: Time,
    every: Time,
    first: Time,
    last: Time,
}

impl Calendar {
    /// One step here is `scale` steps of the closures, whose times it must divide.
    pub fn new(closures: &[Closure], cycle: Option<Time>, scale: Time) -> Self {
        let mut calendar = Self::default();
        for &Closure { start, end, every, span: _ } in closures {
            let (start, end) = (start / scale, end / scale);
            let first = if cycle.is_some() { -NEVER } else { start };
            match every.map(|every| every / scale) {
                Some(every) => {
                    calendar.repeats.push(Repeat { phase: start, length: end - start, every, first, last: NEVER })
                }
                None => calendar.once.push(start..end),
            }
        }
        merge_ranges(&mut calendar.once);
        calendar
    }

    /// It is closed whenever one of `calendars` is.
    pub fn union<'a>(calendars: impl Iterator<Item = &'a Self>) -> Self {
        let mut union = Self::default();
        for calendar in calendars {
            union.once.extend_from_slice(&calendar.once);
            union.repeats.extend_from_slice(&calendar.repeats);
        }
        merge_ranges(&mut union.once);
        union
    }

    pub fn repeats(&self) -> bool {
        !self.repeats.is_empty()
    }

    pub fn is_always_open(&self) -> bool {
        self.once.is_empty() && self.repeats.is_empty()
    }

    /// The calendar with time running backwards, so that `start..end` becomes `-end..-start`.
    pub fn mirrored(&self) -> Self {
        let mirror = |&Repeat { phase, length, every, first, last }: &Repeat| Repeat {
            phase: -phase - length,
            length,
            every,
            first: -last - length,
            last: -first - length,
        };
        let once = self.once.iter().rev().map(|closed| -closed.end..-closed.start).collect();
        Self { once, repeats: self.repeats.iter().map(mirror).collect() }
    }

    /// The first start from `from` on at which `hold` steps are open, or some time after `latest`.
    pub fn first_open(&self, from: Time, hold: Time, latest: Time) -> Time {
        let mut start = from;
        // Since `since`, only repeats have moved the start. Together they have `period`, and last until `until`.
        let (mut since, mut period, mut until, mut involved) = (from, 1, NEVER, 0_u64);
        while start <= latest {
            if let Some(closed) = self.single_blocker(start, hold) {
                (start, since) = (closed.end, closed.end);
                continue;
            }
            let mut blockers = self.repeats.iter().enumerate();
            let Some((index, closed)) =
                blockers.find_map(|(index, repeat)| Some((index, repeat.blocker(start, hold)?)))
            else {
                break;
            };
            let repeat = self.repeats[index];
            if index >= u64::BITS as usize || involved >> index & 1 == 0 {
                involved |= 1 << (index % u64::BITS as usize);
                period = (period / period.gcd(&repeat.every)).saturating_mul(repeat.every);
                (since, until) = (start, until.min(repeat.last));
            }
            start = closed.end;
            // Sound: these repeats leave no start in one whole period of theirs, and so in none while they last.
            if start - since >= period {
                start = start.max(until - hold);
                (since, period, until, involved) = (start, 1, NEVER, 0);
            }
        }
        start
    }

    /// A closed stretch that `start..start + hold` overlaps.
    pub fn blocker(&self, start: Time, hold: Time) -> Option<Range<Time>> {
        self.single_blocker(start, hold).or_else(|| self.repeats.iter().find_map(|repeat| repeat.blocker(start, hold)))
    }

    fn single_blocker(&self, start: Time, hold: Time) -> Option<Range<Time>> {
        let next = self.once.get(self.once.partition_point(|closed| closed.end <= start))?;
        (next.start < start + hold).then(|| next.clone())
    }

    /// Closed stretches that overlap `window`, ascending and apart. Each repeat gives no more than `most`.
    pub fn stretches(&self, window: Range<Time>, most: usize) -> Vec<Range<Time>> {
        let mut stretches = self.once.clone();
        for repeat in &self.repeats {
            if let Some(first) = repeat.blocker(window.start, window.end - window.start) {
                let starts = (first.start..window.end.min(repeat.last + 1)).step_by(repeat.every as usize);
                stretches.extend(starts.take(most).map(|start| start..start + repeat.length));
            }
        }
        merge_ranges(&mut stretches);
        stretches
    }
}

impl Repeat {
    /// The first repetition that overlaps `start..start + hold`.
    fn blocker(self, start: Time, hold: Time) -> Option<Range<Time>> {
        let least = (start - self.length + 1).max(self.first);
        let begins = least + (self.phase - least).rem_euclid(self.every);
        (begins < start + hold && begins <= self.last).then(|| begins..begins + self.length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn closure(start: Time, end: Time, every: Option<Time>) -> Closure {
        Closure { start, end, every, ..Closure::default() }
    }

    #[test]
    fn the_first_open_start_is_the_one_that_counting_finds() {
        for seed in crate::testing::seeds(2000) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut draw = || {
                let start = rng.i64(0..20);
                closure(start, start + rng.i64(1..4), rng.bool().then(|| rng.i64(2..9)))
            };
            let closures = [draw(), draw(), draw()];
            let is_closed = |step: Time| {
                let since = |closure: &Closure| (step - closure.start) % closure.every.unwrap_or(NEVER);
                closures.iter().any(|closure| step >= closure.start && since(closure) < closure.end - closure.start)
            };
            let (calendar, from, hold) = (Calendar::new(&closures, None, 1), rng.i64(0..300), rng.i64(1..5));
            let fits = |&start: &Time| !(start..start + hold).any(is_closed);
            assert_eq!(
                calendar.first_open(from, hold, 999).min(1000),
                (from..1000).find(fits).unwrap_or(1000),
                "seed {seed}"
            );
            let last = -calendar.mirrored().first_open(-from - hold, hold, 999) - hold;
            assert_eq!(Some(last), (-9..=from).rfind(fits), "seed {seed}");
        }
    }

    #[test]
    fn closures_that_leave_no_gap_are_not_walked_to_the_deadline() {
        let calendar = Calendar::new(&[closure(0, 1, Some(2)), closure(1, 2, Some(2))], None, 1);
        assert!(calendar.first_open(0, 1, NEVER / 2) > NEVER / 2);
    }
}
