//! Cuts dead time.
//!
//! Sound: drop from a schedule every unit that no goal uses. What is left has at most two
//! actions for each unit of each goal, so at most `busy` steps have an action or lie in a window.
//! A longer stretch without a `from` or a `by` has a quiet step, and deleting that step breaks no
//! rule. Nor does putting idle steps back anywhere in the stretch.

use std::ops::RangeInclusive;

use crate::model::Time;
use crate::model::stepwise::{Goal, Model};

#[derive(Clone, Debug, Default)]
pub(super) struct TimeCompression {
    cuts: Vec<Shortening>,
}

#[derive(Clone, Debug)]
struct Shortening {
    /// The shortened stretch, less its first time.
    stretch: RangeInclusive<Time>,
    /// The steps taken out of it and of those before.
    removed: Time,
}

/// From `time` on, the times of a plan are `removed` steps earlier than those of the model.
struct Gap {
    time: Time,
    removed: Time,
}

impl TimeCompression {
    pub fn new(model: &Model) -> Self {
        let busy = model.busy_steps();
        let mut marks = vec![0];
        for goal in &model.goals {
            // Every field that names a point in time must become a mark, so none is left to a `..`.
            let Goal { earliest, deadline, name: _, span: _, agents: _, needs: _, hold: _, after: _ } = *goal;
            marks.extend([earliest, deadline]);
        }
        marks.sort_unstable();
        let mut cuts = Vec::new();
        let mut removed = 0;
        for pair in marks.windows(2).filter(|pair| pair[1] - pair[0] > busy) {
            let first = pair[0] - removed;
            removed += pair[1] - pair[0] - busy;
            cuts.push(Shortening { stretch: first + 1..=first + busy, removed });
        }
        Self { cuts }
    }

    /// Where a `from` or a `by` of the model lies once the cuts are made.
    pub fn shorten(&self, mark: Time) -> Time {
        let before = self.cuts.partition_point(|cut| cut.stretch.end() + cut.removed <= mark);
        mark - before.checked_sub(1).map_or(0, |last| self.cuts[last].removed)
    }

    /// The way back. Idle steps go in where nothing is held, if one of the ascending ranges
    /// `empty` meets the stretch, so that no unit is kept waiting.
    pub fn stretcher(&self, empty: &[RangeInclusive<Time>]) -> impl Fn(Time) -> Time + use<> {
        let place = |cut: &Shortening| {
            let last = *cut.stretch.end();
            let range = empty[..empty.partition_point(|range| *range.start() <= last)].last();
            let time = range.map(|range| last.min(*range.end()));
            Gap { time: time.filter(|time| cut.stretch.contains(time)).unwrap_or(last), removed: cut.removed }
        };
        let gaps: Vec<_> = self.cuts.iter().map(place).collect();
        move |time| {
            let before = gaps.partition_point(|gap| gap.time <= time);
            time + before.checked_sub(1).map_or(0, |last| gaps[last].removed)
        }
    }
}
